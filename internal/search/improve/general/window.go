package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
)

func (a *annealer) windowSize() int {
	return max(shortestWindow, windowPerMachine*len(a.Machines))
}

// chooseWindow sweeps the stretch from its start. Every other window lies at a broken limit, while there is one.
func (a *annealer) chooseWindow() (begin, end int32) {
	n, size := int32(len(a.list)), int32(a.windowSize())
	if a.kept.violation > 0 && a.coin() {
		at := int32(a.rng.IntN(int(n)))
		for a.plan.Bookings[a.list[at]].Missed == 0 {
			at = (at + 1) % n
		}
		end = min(n, at+size/4)
		return max(0, end-size<<a.rng.IntN(4)), end
	}
	from, to := a.task.Stretch.Bounds(len(a.list))
	first, last := int32(from), int32(max(to, from+1))
	if a.nextWindow == 0 && a.task.Origin == improve.Elite {
		// A round may be too short for a whole sweep, so it must not always begin at the start.
		a.nextWindow = first + size/2 + int32(a.rng.IntN(int(last-first)))
	}
	if a.nextWindow <= first || a.nextWindow >= last+size/2 {
		a.nextWindow = first + size/2 + int32(a.rng.IntN(int(size/2)))
	}
	begin, end = max(first, a.nextWindow-size), min(last, a.nextWindow)
	a.nextWindow += size / 2
	return min(begin, end-1), end
}

// closeWindow places all that follows the window again, whatever that costs.
func (a *annealer) closeWindow() {
	end := a.end
	for _, op := range a.list[a.begin:end] {
		a.builder.Requests[op].MinEnd = 0
	}
	a.clearEdge()
	a.begin, a.end = 0, int32(len(a.list))
	a.builder.Rechoice, a.builder.Retreats = timetable.OtherResources, timetable.MostRetreats
	if !a.applyNothing(end) {
		a.clearEdit()
		a.placeAnew()
		return
	}
	if _, complete := a.evaluate(0, false); !complete {
		a.reject()
		a.placeAnew()
		return
	}
	a.commit()
	a.noteScore()
}

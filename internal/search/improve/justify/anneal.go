package justify

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// temperature is in mean durations.
	temperature = 0.05
	// criticalShare is the share of moves that put an operation of a critical chain before what holds it up.
	criticalShare = 0.7
	// reach is how many positions another move takes an operation, at most.
	reach = 30
	// checkpointInterval is the number of positions between two kept copies of the profile.
	checkpointInterval = 16
	paceInterval       = 64
)

// annealer is one thread's search.
type annealer struct {
	profile
	// backward says that time runs from the end.
	backward bool
	// list is the current solution, which gives each operation its entry of starts.
	list, position, starts []int32
	makespan               int32
	// checkpoints[i] is the profile before position i*checkpointInterval, and settledEndsAt the current endsAt.
	checkpoints   [][]segment
	settledEndsAt []int32
	// links are the operations of a critical chain, each with what holds it up.
	links [][2]int32

	best         []shop.Time
	bestMakespan int32

	trial, moving, endingAt, endingNext []int32
	dragged                             []bool
}

func newAnnealer(pr *project) *annealer {
	n := len(pr.duration)
	return &annealer{
		profile: newProfile(pr), list: make([]int32, n), position: make([]int32, n), starts: make([]int32, n),
		checkpoints: make([][]segment, n/checkpointInterval+1), settledEndsAt: make([]int32, n), best: make([]shop.Time, n),
		trial: make([]int32, n), endingAt: make([]int32, n+2), endingNext: make([]int32, n), dragged: make([]bool, n),
	}
}

func (a *annealer) direction() *direction {
	if a.backward {
		return &a.directions[1]
	}
	return &a.directions[0]
}

// load schedules a list from the start, and makes that the best.
func (a *annealer) load(list []int32) {
	copy(a.list, list)
	a.backward, a.bestMakespan = false, -1
	a.settle()
}

// settle schedules the whole current list.
func (a *annealer) settle() {
	a.clear()
	predecessors := a.direction().predecessors
	a.makespan, a.links = 0, a.links[:0]
	for i, op := range a.list {
		if i%checkpointInterval == 0 {
			a.checkpoints[i/checkpointInterval] = append(a.checkpoints[i/checkpointInterval][:0], a.segments...)
		}
		a.position[op], a.makespan = int32(i), max(a.makespan, a.place(op, predecessors[op]))
	}
	copy(a.starts, a.start)
	copy(a.settledEndsAt, a.endsAt)
	if a.makespan < a.bestMakespan || a.bestMakespan < 0 {
		a.bestMakespan = a.makespan
		for op, start := range a.starts {
			if a.backward {
				start = a.makespan - start - a.duration[op]
			}
			a.best[op] = shop.Time(start)
		}
	}
}

// turn lists the profile's operations by falling end, and schedules them from the other side.
func (a *annealer) turn(list []int32) {
	for i := range a.segments {
		a.endingAt[i] = shop.None
	}
	for _, op := range slices.Backward(list) {
		a.endingNext[op], a.endingAt[a.endsAt[op]] = a.endingAt[a.endsAt[op]], op
	}
	i := len(list)
	for at := int32(firstSegment); at != closingSegment; at = a.segments[at].next {
		for op := a.endingAt[at]; op != shop.None; op = a.endingNext[op] {
			i--
			a.list[i] = op
		}
	}
	a.backward = !a.backward
	a.settle()
}

func (a *annealer) anneal(t *improve.Task) {
	a.turn(append(a.trial[:0], a.list...))
	trials := 0
	for ; trials < t.Moves && int64(a.bestMakespan) > t.Goal.Target; trials++ {
		if trials%paceInterval == 0 && t.Expired() {
			break
		}
		from, to := a.draw(t.RNG)
		if from == to {
			continue
		}
		a.shift(from, to)
		allowance := int32(cooling.Threshold(temperature*a.meanDuration, t.RNG))
		if a.try(min(from, to), max(from, to), a.makespan+allowance) {
			a.turn(a.trial)
		}
	}
	t.CountMoves(trials)
}

// draw returns the position of an operation, and where it is to go.
func (a *annealer) draw(rng *search.RNG) (from, to int) {
	if rng.Chance(criticalShare) {
		if len(a.links) == 0 {
			a.traceChain(rng)
		}
		if len(a.links) > 0 {
			link := a.links[rng.IntN(len(a.links))]
			from, to = int(a.position[link[0]]), int(a.position[link[1]])
			if rng.IntN(2) == 0 {
				return to, from
			}
			return from, to
		}
	}
	from = rng.IntN(len(a.list))
	return from, min(len(a.list)-1, max(0, from+rng.IntN(2*reach+1)-reach))
}

// traceChain goes back from the makespan through operations that end when the next starts, and keeps the pairs that
// compete for something.
func (a *annealer) traceChain(rng *search.RNG) {
	op, at := shop.None, a.makespan
	for i := len(a.list) - 1; at > 0; {
		blocker, rank, ties := shop.None, 0, 0
		for k := i; k >= 0 && (blocker == shop.None || i-k < 2*reach); k-- {
			other := a.list[k]
			if a.starts[other]+a.duration[other] != at {
				continue
			}
			if r := a.blocks(other, op); r > rank {
				blocker, rank, ties = other, r, 1
			} else if r == rank && r > 0 {
				if ties++; rng.IntN(ties) == 0 {
					blocker = other
				}
			}
		}
		if blocker == shop.None {
			return
		}
		if rank != precedes {
			a.links = append(a.links, [2]int32{op, blocker})
		}
		op, at, i = blocker, a.starts[blocker], int(a.position[blocker])-1
	}
}

// How surely one operation holds up another that starts at its end.
const (
	sharesResource = 1 + iota
	sharesMachine
	precedes
)

func (a *annealer) blocks(first, second int32) int {
	switch {
	case second == shop.None || slices.Contains(a.direction().predecessors[second], first):
		return precedes
	case a.takes[first]&a.takes[second]&a.exclusive != 0:
		return sharesMachine
	case a.takes[first]&a.takes[second] != 0:
		return sharesResource
	}
	return 0
}

// shift writes the trial list, in which an operation has moved with those between that must stay on its side.
func (a *annealer) shift(from, to int) {
	copy(a.trial, a.list)
	step, bound := 1, a.direction().predecessors
	if to < from {
		step, bound = -1, a.direction().successors
	}
	a.moving = append(a.moving[:0], a.list[from])
	free := from
	a.dragged[a.list[from]] = true
	for i := from + step; i != to+step; i += step {
		op := a.list[i]
		if slices.ContainsFunc(bound[op], func(other int32) bool { return a.dragged[other] }) {
			a.dragged[op], a.moving = true, append(a.moving, op)
		} else {
			a.trial[free] = op
			free += step
		}
	}
	for _, op := range a.moving {
		a.trial[free], a.dragged[op] = op, false
		free += step
	}
}

// try schedules the trial list, which differs between two positions. It reports whether that gives another schedule
// within the limit.
func (a *annealer) try(first, last int, limit int32) bool {
	d, checkpoint := a.direction(), first/checkpointInterval
	a.segments = append(a.segments[:0], a.checkpoints[checkpoint]...)
	copy(a.endsAt, a.settledEndsAt)
	same := true
	for i := checkpoint * checkpointInterval; i < len(a.trial); i++ {
		op := a.trial[i]
		if a.place(op, d.predecessors[op])+d.tail[op] > limit {
			return false
		}
		if same = same && a.start[op] == a.starts[op]; same && i == last {
			return false
		}
	}
	return true
}

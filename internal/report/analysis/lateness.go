package analysis

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// How far the search for what makes an order late goes.
const (
	mostFindings = 3
	// mostTried is how many of the longest waits are tried for each finding.
	mostTried = 4
	// mostTogether is how many waits one finding thinks away, where each would only give way to the next.
	mostTogether = 12
	// negligible is how many times shorter than the tardiness a gain may be, before only a first finding reports it.
	negligible = 20
)

// Lateness says what makes an order late. Nothing in it is guessed from the length of a wait: the order was timed again.
type Lateness struct {
	// LeastEnd is an instant before which the order cannot end, even alone in the shop.
	LeastEnd shop.Time
	// AloneEnd is the end of a schedule of the order alone, or Never where none was found.
	AloneEnd shop.Time
	// IdleEnd is its end if it took every idle time that it fits in, with no other order moved. In a tight plan that is its end.
	IdleEnd shop.Time
	// Findings build on each other: each End is without that finding's waits and those of the findings before it.
	Findings []Finding
}

// Finding is a wait without which an order would end sooner.
type Finding struct {
	// Waits begin with one that the order has. Any others are those that it would run into in its place.
	Waits []Wait
	End   shop.Time
	// Faster is set where the wait is a slow option.
	Faster Alternative
}

// Alternative is an option that an operation could have had.
type Alternative struct {
	Choice    int32
	Resources []int32
	// TakenBy is an operation that has its machine or one of its resources at the time, or None.
	TakenBy int32
}

// Timings counts how often Lateness has timed an operation so far: a measure of its work that no clock changes.
func (a *Analysis) Timings() int { return a.ask().timings }

// Lateness finds the waits that make a job late, given its chain, the one that costs most first.
func (a *Analysis) Lateness(job int32, chain Chain) Lateness {
	w, due := a.ask(), a.Problem.Jobs[job].Due
	w.about(job)
	l := Lateness{LeastEnd: a.LeastEnd(job), AloneEnd: w.endAlone()}
	l.IdleEnd = w.endWithout(nil)
	candidates := w.candidates(chain, l.LeastEnd > due)
	var without []Wait
	for end := l.IdleEnd; end > due && len(l.Findings) < mostFindings; {
		best := w.bestFinding(without, candidates, end)
		if best.Waits == nil || l.Findings != nil && best.End > due && (end-best.End)*negligible < a.Tardiness(job) {
			break
		}
		if wait := best.Waits[0]; wait.Cause == Work {
			best.Faster = w.alternative(wait.Op)
		}
		l.Findings, without, end = append(l.Findings, best), append(without, best.Waits...), best.End
		candidates = slices.DeleteFunc(candidates, func(wait Wait) bool { return slices.Contains(without, wait) })
	}
	return l
}

// candidates returns the order's waits, the longest first. Nights and weekends mostly follow from other waits,
// so they are one only for an order that is late even alone.
func (w *whatIf) candidates(chain Chain, lateAlone bool) []Wait {
	var waits []Wait
	lengths := map[Wait]shop.Time{}
	add := func(wait Wait, length shop.Time) {
		if lengths[wait] == 0 {
			waits = append(waits, wait)
		}
		lengths[wait] += length
	}
	for _, share := range w.Sum(chain, ByMachine) {
		if wait, avoidable := WaitOf(share); avoidable && (lateAlone || wait.Cause != OffShift) {
			add(wait, share.Time)
		}
	}
	for _, m := range w.members {
		if m.best.choice == shop.None {
			continue
		}
		if extra := w.p.Option(w.Schedule, m.op).Duration - w.p.Ops[m.op].Options[m.best.choice].Duration; extra > 0 {
			add(Wait{Work, shop.None, shop.None, m.op}, extra)
		}
	}
	slices.SortStableFunc(waits, func(x, y Wait) int { return cmp.Compare(lengths[y], lengths[x]) })
	return waits
}

// bestFinding returns the candidate that gains most for each wait that it thinks away, or none.
func (w *whatIf) bestFinding(without, candidates []Wait, end shop.Time) Finding {
	var best Finding
	var bestGain shop.Time
	due := w.p.Jobs[w.job].Due
	for i, candidate := range candidates {
		if i >= mostTried && best.Waits != nil || i >= 3*mostTried {
			break
		}
		waits, previous := append(slices.Clone(without), candidate), end
		for together := shop.Time(1); together <= mostTogether; together++ {
			sooner := w.endWithout(waits)
			next, more := w.nextWait()
			gain := (end - max(sooner, due)) * mostTogether / together
			if sooner < previous && gain > bestGain && (together == 1 || w.needsFirst(waits, len(without), sooner)) {
				best, bestGain = Finding{Waits: slices.Clone(waits[len(without):]), End: sooner}, gain
			}
			if !more || sooner <= due {
				break
			}
			waits, previous = append(waits, next), min(previous, sooner)
		}
	}
	return best
}

// needsFirst reports whether the order would end later than given, if the wait at an index stayed.
func (w *whatIf) needsFirst(waits []Wait, index int, end shop.Time) bool {
	return w.endWithout(slices.Delete(slices.Clone(waits), index, index+1)) > end
}

// alternative describes how an operation would be done alone, and who has that when the operation is ready.
func (w *whatIf) alternative(op int32) Alternative {
	best := w.members[w.position[op]-1].best
	faster := Alternative{Choice: best.choice, Resources: best.resources, TakenBy: shop.None}
	task := newTask(w.Problem, op, best)
	at := task.from(w.Problem.Ready(op, w.Schedule.End))
	if machine := task.machine(); machine != shop.None {
		queue := w.Queues[machine]
		if i := w.firstEndingAfter(machine, at.Start); i < len(queue) && w.Schedule.Start[queue[i]] < at.End && queue[i] != op {
			faster.TakenBy = queue[i]
			return faster
		}
	}
	wanted := task.appendHolds(w.Analysis, nil, at)
	if short := w.shortage(w.Problem, wanted, nil, func(hold Hold) bool { return hold.Op != op }); short.resource != shop.None {
		faster.TakenBy = short.behind
	}
	return faster
}

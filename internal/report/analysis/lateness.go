package analysis

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Depth says how far the search for what makes an order late goes.
type Depth struct {
	// findings is the most that are made, and tried how many of the longest waits are tried for each.
	findings, tried int
}

// The depths.
var (
	Thorough = Depth{findings: 3, tried: 4}
	Brief    = Depth{findings: 1, tried: 1}
	// AllAtOnce thinks all waits away together.
	AllAtOnce = Depth{findings: 1}
	// Unchecked places nothing again.
	Unchecked = Depth{}
)

const (
	// mostTogether is how many waits one finding names, where each would only give way to the next.
	mostTogether = 12
	// togetherWeight is how many further waits halve what a finding's gain counts.
	togetherWeight = 3
	// negligible is how many times shorter than the tardiness a gain may be, before only a first finding reports it.
	negligible = 20
)

// Lateness says what makes an order late. Nothing in it is guessed from the length of a wait:
// the order was placed again.
type Lateness struct {
	// LeastEnd is an instant before which the order cannot end, even alone in the shop.
	LeastEnd shop.Time
	// AloneEnd is the end of a schedule of the order alone, or Never where none was found.
	AloneEnd shop.Time
	// IdleEnd is its end if it took every idle time that it fits in, with no other order moved. In a tight plan that is its end.
	IdleEnd shop.Time
	// Findings build on each other: each End is without that finding's waits and those of the findings before it.
	Findings []Finding
	// Checked is false where only LeastEnd was worked out.
	Checked bool
}

// Finding is a wait without which an order would end sooner.
type Finding struct {
	// Waits begin with one that the order has, or that keeps it from an earlier turn.
	// Any others are those that it would run into in its place.
	Waits []Wait
	End   shop.Time
	// Everything is true where those are the waits for all that the order takes.
	Everything bool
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

// Lateness finds the waits that make a job late, given its chain, the one that costs most first.
func (a *Analysis) Lateness(job int32, chain Chain, depth Depth) Lateness {
	l := Lateness{LeastEnd: a.LeastEnd(job), AloneEnd: shop.Never, IdleEnd: a.Completion(job)}
	if depth == Unchecked || a.ask().trial == nil {
		return l
	}
	w, due := a.ask(), a.Problem.Jobs[job].Due
	w.about(job)
	l.Checked, l.AloneEnd, l.IdleEnd = true, w.endAlone(), w.endWithout(nil)
	candidates := w.candidates(chain, l.LeastEnd > due || l.AloneEnd > due && l.AloneEnd < shop.Never)
	// A long queue may hide from the chain what the order would wait for next, and that may decide.
	if last, held := w.nextWait(nil); held && !slices.Contains(candidates, last) {
		candidates = slices.Insert(candidates, min(1, len(candidates)), last)
	}
	var without []Wait
	for end := l.IdleEnd; end > due && len(l.Findings) < depth.findings; {
		best := w.bestFinding(without, candidates, end, depth.tried)
		if best.Waits == nil && l.Findings == nil {
			best = w.withoutAnyWait(candidates, end)
		}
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
	for _, op := range w.ops {
		alone := w.members[op].alone
		if alone.choice == shop.None {
			continue
		}
		extra := w.Problem.Option(w.Schedule, op).Duration - w.Problem.Ops[op].Options[alone.choice].Duration
		if extra > 0 {
			add(slowOption(op), extra)
		}
	}
	slices.SortStableFunc(waits, func(x, y Wait) int { return cmp.Compare(lengths[y], lengths[x]) })
	return waits
}

// bestFinding returns the candidate that gains most for the waits that it thinks away, or none.
// It tries so many candidates, and thrice as many while none gains anything.
func (w *whatIf) bestFinding(without, candidates []Wait, end shop.Time, tried int) Finding {
	var best Finding
	var bestGain float64
	due := w.Problem.Jobs[w.job].Due
	for i, candidate := range candidates {
		if i >= tried && best.Waits != nil || i >= 3*tried {
			break
		}
		waits, previous := append(slices.Clone(without), candidate), end
		for further := range mostTogether {
			discount := float64(togetherWeight + further)
			if float64(end-due)/discount <= bestGain {
				break
			}
			sooner := w.endWithout(waits)
			next, more := w.nextWait(waits)
			gain := float64(end-max(sooner, due)) / discount
			if sooner < previous && gain > bestGain && (further == 0 || w.needsFirst(waits, len(without), sooner)) {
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

// withoutAnyWait is the finding for an order that no few waits hold up: it leads with the longest, and has them all.
func (w *whatIf) withoutAnyWait(candidates []Wait, end shop.Time) Finding {
	all := w.everyWait()
	longest := slices.IndexFunc(candidates, func(wait Wait) bool { return slices.Contains(all, wait) })
	if longest < 0 {
		return Finding{}
	}
	i := slices.Index(all, candidates[longest])
	all[0], all[i] = all[i], all[0]
	if sooner := w.endWithout(all); sooner < end {
		return Finding{Waits: all, End: sooner, Everything: true}
	}
	return Finding{}
}

// needsFirst reports whether the order would end later than given, if the wait at an index stayed.
func (w *whatIf) needsFirst(waits []Wait, index int, end shop.Time) bool {
	return w.endWithout(slices.Delete(slices.Clone(waits), index, index+1)) > end
}

// alternative describes how an operation would be done alone, and who has that when the operation is ready.
func (w *whatIf) alternative(op int32) Alternative {
	best := w.members[op].alone
	faster := Alternative{Choice: best.choice, Resources: best.resources, TakenBy: shop.None}
	task := newTask(w.Problem, op, best)
	at := task.from(w.ready(op))
	if machine := task.machine(); machine != shop.None {
		queue := w.Queues[machine]
		if i := w.firstEndingAfter(machine, at.Start); i < len(queue) && w.Schedule.Start[queue[i]] < at.End && queue[i] != op {
			faster.TakenBy = queue[i]
			return faster
		}
	}
	wanted := task.appendHolds(w.Analysis, nil, at)
	if short := w.shortage(wanted, func(hold Hold) bool { return hold.Op != op }); short.resource != shop.None {
		faster.TakenBy = short.behind
	}
	return faster
}

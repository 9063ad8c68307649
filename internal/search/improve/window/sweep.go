package window

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// sweeper improves one large schedule by tabu search in overlapping windows, from its start to its end.
//
// What follows a window is untouched by what came before it, so the tails are computed once a sweep and the ends
// as it goes. Each window then minimises the true longest path, at a cost that does not depend on the shop's size.
type sweeper struct {
	*improver
	effort
	schedule *shop.Schedule
	makespan shop.Time
	sorter   improve.OrderSorter
	// behind holds, for each operation, the longest paths that follow it.
	behind []tails
	// sum is nil for the makespan.
	sum *tabu.Sum
	// late says which jobs were late when the sweep began.
	late []bool
}

type tails struct {
	inJob, onMachine shop.Time
	// longest includes the jobs that wait for this one.
	longest shop.Time
}

// stretch is a part of the order that one thread sweeps.
type stretch struct {
	order         []int32
	before, after tabu.Border
	rng           *search.RNG
	// following is the rest of the order, as it was.
	following []int32
	// gain is how far the stretch has moved the target of all that follows it.
	gain float64
}

func newSweeper(im *improver) *sweeper {
	ops := len(im.problem.Ops)
	return &sweeper{improver: im, sorter: improve.NewOrderSorter(ops), behind: make([]tails, ops)}
}

// sweep makes one pass.
func (w *sweeper) sweep(s *shop.Schedule, e effort, t *improve.Task) {
	p := w.problem
	w.schedule, w.effort = s, e
	w.aim()
	whole := stretch{order: s.Order, after: w.lastBorder()}
	w.measureTails(&whole)
	// From here on End holds each operation's latest start. Sorting by a point between the earliest and the latest,
	// the same share for all, keeps the order topological and lets the windows cut it differently every sweep.
	latest, late := s.End, int64(t.RNG.IntN(5))
	for op, behind := range w.behind {
		latest[op] = w.makespan - behind.longest - (s.End[op] - s.Start[op])
	}
	w.sorter.Sort(s.Order, func(op int32) shop.Time { return (4-late)*s.Start[op] + late*latest[op] })

	all := t.Stretch.Part(0, e.stretches)
	parts := w.cut(all.Count, latest, t.RNG)
	search.Parallel(t.Threads, e.stretches, func(thread, i int) {
		w.sweepStretch(w.workers.Get(t.Thread+thread).tabu, &parts[all.Index+i], t)
	})
	p.Retime(s)
	w.carryGains(parts[all.Index : all.Index+e.stretches])
}

func (w *sweeper) newBorder() tabu.Border {
	p := w.problem
	return tabu.Border{Job: make([]shop.Time, len(p.Jobs)), Machine: make([]shop.Time, len(p.Machines))}
}

// cut splits the order into stretches that can be improved at once.
func (w *sweeper) cut(count int, latest []shop.Time, rng *search.RNG) []stretch {
	s := w.schedule
	parts, order := make([]stretch, count), slices.Clone(s.Order)
	for i := range parts {
		from, to := i*len(order)/count, (i+1)*len(order)/count
		parts[i] = stretch{order: s.Order[from:to], following: order[to:], rng: rng.Split(), before: w.newBorder()}
	}
	if w.sum == nil {
		w.shareSlack(parts, latest)
	} else {
		w.keepBorders(parts)
	}
	return parts
}

// shareSlack hands each job and machine from one stretch to the next half way between the earliest and the latest start
// of its next operation. Neither then uses the other's slack, so the makespan cannot grow.
func (w *sweeper) shareSlack(parts []stretch, latest []shop.Time) {
	p, s := w.problem, w.schedule
	// after is what follows the cut at hand. A machine with no more work is handed over at the makespan.
	after := w.newBorder()
	for i := range slices.Backward(parts) {
		part := &parts[i]
		if part.after = after.Clone(); i == 0 {
			break
		}
		for _, op := range slices.Backward(part.order) {
			job, handover := p.Ops[op].Job, (s.Start[op]+latest[op])/2
			part.before.Job[job] = handover
			after.Job[job], after.Machine[p.Option(s, op).Machine] = w.makespan-handover, w.makespan-handover
		}
		for m, rest := range after.Machine {
			part.before.Machine[m] = w.makespan - rest
		}
	}
}

// keepBorders gives each stretch the true paths on either side. A sum needs the true completions more than a guarantee.
func (w *sweeper) keepBorders(parts []stretch) {
	last := len(parts) - 1
	parts[last].after = w.lastBorder()
	for i := range last {
		parts[i+1].before = parts[i].before.Clone()
		for _, op := range parts[i].order {
			w.leave(op, &parts[i+1].before)
		}
		passed := stretch{order: parts[last-i].order, after: parts[last-i].after.Clone()}
		w.measureTails(&passed)
		parts[last-i-1].after = passed.after
	}
}

func (w *sweeper) sweepStretch(searcher *tabu.Search, part *stretch, t *improve.Task) {
	size, settings := w.size, w.settings
	w.measureTails(part)
	rest := w.weightsAfter(part)
	from, to := 0, 0
	for next := size/2 + part.rng.IntN(size/2+1); to < len(part.order) && !t.Expired(); next += size / 2 {
		for ; from < next-size; from++ {
			w.leave(part.order[from], &part.before)
		}
		for ; to < min(next, len(part.order)); to++ {
			w.enter(part.order[to], &part.after)
			rest.admit(part.order[to])
		}
		window := tabu.Window{Order: part.order[from:to], Choice: w.schedule.Choice, Before: &part.before, After: &part.after}
		var moves int
		if w.sum == nil {
			_, moves = searcher.Improve(window, settings, part.rng, t.Expired)
		} else {
			_, moves = searcher.ImproveSum(window, rest.sum(), settings, part.rng, t.Expired)
		}
		t.CountMoves(moves)
		part.gain = rest.own.Rest.At
	}
}

// measureTails moves the stretch's far border back to its start, and notes what it passes.
func (w *sweeper) measureTails(part *stretch) {
	p := w.problem
	for _, op := range slices.Backward(part.order) {
		option, job := p.Option(w.schedule, op), p.Ops[op].Job
		behind := tails{inJob: part.after.Job[job], onMachine: part.after.Machine[option.Machine]}
		rest := max(behind.inJob, behind.onMachine)
		if op == p.Jobs[job].Last {
			for _, other := range p.Jobs[job].Before {
				rest = max(rest, part.after.Job[other])
			}
		}
		tail := rest + option.Duration
		behind.longest = rest
		w.behind[op], part.after.Job[job], part.after.Machine[option.Machine] = behind, tail, tail
	}
}

// enter moves the window's far border past an operation.
func (w *sweeper) enter(op int32, after *tabu.Border) {
	p := w.problem
	after.Job[p.Ops[op].Job], after.Machine[p.Option(w.schedule, op).Machine] = w.behind[op].inJob, w.behind[op].onMachine
}

// leave moves the window's near border past an operation.
func (w *sweeper) leave(op int32, before *tabu.Border) {
	p := w.problem
	o, option := &p.Ops[op], p.Option(w.schedule, op)
	ready := max(o.Earliest, before.Job[o.Job])
	if job := &p.Jobs[o.Job]; op == job.First {
		for _, other := range job.After {
			ready = max(ready, before.Job[other])
		}
	}
	_, end := p.Slot(op, option, ready, shop.None, before.Machine[option.Machine])
	before.Job[o.Job], before.Machine[option.Machine] = end, end
}

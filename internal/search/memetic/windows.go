package memetic

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// sweeper improves one large schedule by tabu search in overlapping windows, from its start to its end.
//
// What follows a window is untouched by what came before it, so the tails are computed once a sweep and the ends
// as it goes. Each window then minimises the true makespan, at a cost that does not depend on the shop's size.
type sweeper struct {
	run      *search.Run
	workers  []*worker
	schedule *shop.Schedule
	makespan shop.Time
	sorter   orderSorter
	// behind holds, for each operation, the longest paths that follow it.
	behind []tails
}

type tails struct {
	inJob, onMachine shop.Time
}

// stretch is a part of the order that one thread sweeps.
type stretch struct {
	order         []int32
	before, after tabu.Border
	rng           *search.RNG
}

func newSweeper(run *search.Run, workers []*worker, s *shop.Schedule) *sweeper {
	return &sweeper{
		run: run, workers: workers, schedule: s.Clone(), makespan: slices.Max(s.End),
		sorter: newOrderSorter(len(s.Order)), behind: make([]tails, len(s.Order)),
	}
}

// sweep makes one pass, in the given number of stretches, with windows of the given number of operations.
func (w *sweeper) sweep(stretches, size int, settings tabu.Settings) {
	p, s := w.run.Problem, w.schedule
	whole := stretch{order: s.Order, after: w.newBorder()}
	w.measureTails(&whole)
	// From here on End holds each operation's latest start. Sorting by a point between the earliest and the latest,
	// the same share for all, keeps the order topological and lets the windows cut it differently every sweep.
	latest, late := s.End, int64(w.run.RNG.IntN(5))
	for op, behind := range w.behind {
		latest[op] = w.makespan - max(behind.inJob, behind.onMachine) - (s.End[op] - s.Start[op])
	}
	w.sorter.sort(s.Order, func(op int32) shop.Time { return (4-late)*s.Start[op] + late*latest[op] })

	parts := w.cut(stretches, latest)
	search.Parallel(len(w.workers), len(parts), func(thread, i int) {
		w.sweepStretch(w.workers[thread].tabu, &parts[i], size, settings)
	})
	p.Retime(s)
	w.makespan = slices.Max(s.End)
}

func (w *sweeper) newBorder() tabu.Border {
	p := w.run.Problem
	return tabu.Border{Job: make([]shop.Time, len(p.Jobs)), Machine: make([]shop.Time, len(p.Machines))}
}

// cut splits the order into stretches that can be improved at once. Each job and machine is handed from one to the
// next half way between the earliest and the latest start of its next operation, so neither uses the other's slack.
func (w *sweeper) cut(count int, latest []shop.Time) []stretch {
	p, s := w.run.Problem, w.schedule
	parts := make([]stretch, count)
	// after is what follows the cut at hand. A machine with no more work is handed over at the makespan.
	after := w.newBorder()
	for i := range slices.Backward(parts) {
		part := &parts[i]
		part.order, part.rng = s.Order[i*len(s.Order)/count:(i+1)*len(s.Order)/count], w.run.RNG.Split()
		part.before, part.after = w.newBorder(), tabu.Border{Job: slices.Clone(after.Job), Machine: slices.Clone(after.Machine)}
		if i == 0 {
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
	return parts
}

func (w *sweeper) sweepStretch(searcher *tabu.Search, part *stretch, size int, settings tabu.Settings) {
	w.measureTails(part)
	from, to := 0, 0
	for next := size/2 + part.rng.IntN(size/2+1); to < len(part.order) && !w.run.Expired(); next += size / 2 {
		for ; from < next-size; from++ {
			w.leave(part.order[from], &part.before)
		}
		for ; to < min(next, len(part.order)); to++ {
			w.enter(part.order[to], &part.after)
		}
		window := tabu.Window{Order: part.order[from:to], Choice: w.schedule.Choice, Before: &part.before, After: &part.after}
		_, moves := searcher.Improve(window, settings, part.rng, w.run.Expired)
		w.run.CountMoves(moves)
	}
}

// measureTails moves the stretch's far border back to its start, and notes what it passes.
func (w *sweeper) measureTails(part *stretch) {
	p := w.run.Problem
	for _, op := range slices.Backward(part.order) {
		option, job := p.Option(w.schedule, op), p.Ops[op].Job
		behind := tails{part.after.Job[job], part.after.Machine[option.Machine]}
		tail := max(behind.inJob, behind.onMachine) + option.Duration
		w.behind[op], part.after.Job[job], part.after.Machine[option.Machine] = behind, tail, tail
	}
}

// enter moves the window's far border past an operation.
func (w *sweeper) enter(op int32, after *tabu.Border) {
	p := w.run.Problem
	after.Job[p.Ops[op].Job], after.Machine[p.Option(w.schedule, op).Machine] = w.behind[op].inJob, w.behind[op].onMachine
}

// leave moves the window's near border past an operation.
func (w *sweeper) leave(op int32, before *tabu.Border) {
	p := w.run.Problem
	o, option := &p.Ops[op], p.Option(w.schedule, op)
	_, end := p.Slot(op, option, max(o.Earliest, before.Job[o.Job]), shop.None, before.Machine[option.Machine])
	before.Job[o.Job], before.Machine[option.Machine] = end, end
}

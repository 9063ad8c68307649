package window

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// A window starts so many operations deep for each machine that is busy at a time, within these limits.
	makespanDepth, sumDepth       = 12, 45
	smallestWindow, largestWindow = 1000, 30_000

	// For the makespan, the search of a window ends after so many moves without a gain.
	firstPatience, mostPatience = 100, 10_000
	// A sweep that gains less than one part in worthwhileGain is followed by one whose windows are larger by one part
	// in windowGrowth, and more patient by one in patienceGrowth.
	worthwhileGain, windowGrowth, patienceGrowth = 2000, 12, 4
	// A stretch of fewer windows loses more of the makespan at its borders than another thread gains.
	windowsEachStretch = 8

	// For a sum, a window gets a move for every few operations, and the step of the targets falls between these
	// multiples of tabu.UnitStep.
	operationsEachMove  = 3
	firstStep, lastStep = 1, 0.05

	// repeatableStretches is the number of stretches where it may not depend on the threads.
	repeatableStretches = 2
)

// effort says how to make one sweep.
type effort struct {
	// size is the number of operations in a window.
	size, stretches int
	settings        tabu.Settings
	// step is that of a sum's targets.
	step float64
}

// sweeps repeats the sweep of one schedule, and adapts the effort.
type sweeps struct {
	*improver
	size, patience int
	unitStep       float64
	// sweepers has one for each thread that sweeps a copy of its own.
	sweepers []*sweeper
}

func newSweeps(im *improver, s *shop.Schedule) *sweeps {
	values, depth := objective.Measure(im.problem, s), makespanDepth
	if im.dues != nil {
		depth = sumDepth
	}
	busy := int(values[objective.TotalWorkload] / max(1, values[objective.Makespan]))
	return &sweeps{
		improver: im, size: min(max(depth*busy, smallestWindow), largestWindow), patience: firstPatience,
		unitStep: tabu.UnitStep(im.problem, im.dues), sweepers: []*sweeper{newSweeper(im)},
	}
}

// improve makes the sweeps of one generation.
func (w *sweeps) improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	threads := t.Threads
	if t.Repeatable && w.lineage {
		threads = repeatableStretches
	}
	// A seed that has only a stretch sweeps it as often as there are stretches, so that a generation is the same work.
	for range max(1, t.Stretch.Count) {
		if w.dues != nil {
			w.sweepSum(s, threads, t)
		} else {
			s = w.sweepMakespan(s, threads, t)
		}
	}
	return s
}

func (w *sweeps) sweepMakespan(s *shop.Schedule, threads int, t *improve.Task) *shop.Schedule {
	ops := len(s.Order) / max(1, t.Stretch.Count)
	e := effort{size: w.size, stretches: max(1, min(threads, ops/(windowsEachStretch*w.size)))}
	e.settings = tabu.DefaultSettings(w.movesEachWindow(e.size, t.Moves))
	e.settings.Goal, e.settings.Patience = t.Goal.Target, w.patience

	before, copies := slices.Max(s.End), threads/e.stretches
	if t.Repeatable {
		copies = 1
	}
	s = w.sweepCopies(s, copies, e, t)
	if before-slices.Max(s.End) <= before/worthwhileGain {
		w.size = min(w.size+w.size/windowGrowth, largestWindow)
		w.patience = min(w.patience+w.patience/patienceGrowth, mostPatience)
	}
	return s
}

// sweepCopies lets the threads that have no stretch sweep copies of the schedule, and returns the best.
func (w *sweeps) sweepCopies(s *shop.Schedule, count int, e effort, t *improve.Task) *shop.Schedule {
	for len(w.sweepers) < count {
		w.sweepers = append(w.sweepers, newSweeper(w.improver))
	}
	copies, tasks := make([]*shop.Schedule, count), make([]improve.Task, count)
	for i := range count {
		if copies[i], tasks[i] = s, *t; i > 0 {
			copies[i] = s.Clone()
		}
		tasks[i].RNG, tasks[i].Threads, tasks[i].Thread = t.RNG.Split(), t.Threads/count, t.Thread+i*(t.Threads/count)
	}
	search.Parallel(count, count, func(_, i int) { w.sweepers[i].sweep(copies[i], e, &tasks[i]) })
	best := copies[0]
	for _, other := range copies[1:] {
		best = w.better(best, other)
	}
	return best
}

// sweepSum follows the usual windows with the widest, since only a window in which two jobs end can trade one for the other.
func (w *sweeps) sweepSum(s *shop.Schedule, threads int, t *improve.Task) {
	progress, sizes := t.Progress(0), []int{w.size, largestWindow}
	for _, size := range sizes {
		w.sweepers[0].sweep(s, effort{
			size: size, stretches: max(1, min(threads, len(s.Order)/max(1, t.Stretch.Count)/smallestWindow)),
			settings: tabu.DefaultSettings(min(w.movesEachWindow(size, t.Moves/len(sizes)), w.size/operationsEachMove)),
			step:     w.unitStep * tabu.FallingStep(firstStep, lastStep, progress*progress),
		}, t)
	}
}

// movesEachWindow shares a sweep's moves among the windows, which overlap by half.
func (w *sweeps) movesEachWindow(size, moves int) int {
	return max(1, moves/(1+2*len(w.problem.Ops)/size))
}

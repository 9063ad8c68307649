package tabu

import (
	"math"
	"sync"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/priority"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// A population starts from this size, and an offspring from so many moves for each operation.
	baseSize, jobShopMoves, flexibleMoves = 8, 12, 5
	leastMoves                            = 2000
	// baseBudget is the most CPU seconds, over the square of the operations, that those sizes suit.
	baseBudget   = 16e-6
	largestScale = 4

	// A sum gets sumMoves for each operation, while its step falls between these multiples of the UnitStep.
	sumMoves            = 20
	firstStep, lastStep = 0.4, 0.08
	// With fewer operations than this, annealing is surer to find the least sum.
	fewestForSums = 40
)

// Method is tabu search on whole schedules, with path relinking between them. Package simplify restates
// lags, shared calendars and the greatest lateness for it.
var Method = improve.Method{
	Name:       "tabu search",
	Objectives: append([]objective.Objective{objective.Makespan}, improve.TardinessSums...),
	Features:   shop.Assemblies,
	Suits:      suits,
	New:        newImprover,
}

// suits leaves to annealing the sums of a shop with a single route, which turn on the order of whole jobs.
func suits(p *shop.Problem, goal *search.Goal) bool {
	if p.ReleasesMidJob() {
		return false
	}
	return goal.Objective == objective.Makespan || goal.Pareto == nil && len(p.Ops) >= fewestForSums && !IsFlowShop(p)
}

// IsFlowShop reports whether the n-th operations of all jobs have the same first machine.
func IsFlowShop(p *shop.Problem) bool {
	var route []int32
	for op := range p.Ops {
		o := &p.Ops[op]
		step := op - int(p.Jobs[o.Job].First)
		if step == len(route) {
			route = append(route, o.Options[0].Machine)
		}
		if route[step] != o.Options[0].Machine {
			return false
		}
	}
	return true
}

type improver struct {
	problem *shop.Problem
	// dues is nil for the makespan.
	dues    []improve.DueDate
	workers improve.PerThread[*worker]
	weights logWeights

	mutex  sync.Mutex
	trials []weightTrial
}

// worker is the working memory of one thread.
type worker struct {
	dispatcher priority.Dispatcher
	search     *Search
	sorter     improve.OrderSorter
}

func newImprover(p *shop.Problem) improve.Improver {
	im := &improver{problem: p, weights: firstWeights}
	im.workers.New = func() *worker { return &worker{search: New(p), sorter: improve.NewOrderSorter(len(p.Ops))} }
	return im
}

// Plan gives a larger budget in equal factors to the population, the moves of each offspring and the generations.
func (im *improver) Plan(budget improve.Budget) improve.Plan {
	im.dues = improve.DueDates(im.problem, budget.Goal.Objective)
	ops, threads := len(im.problem.Ops), budget.Threads
	scale := min(max(math.Cbrt(budget.Seconds*float64(threads)/float64(ops*ops)/baseBudget), 1), largestScale)
	moves := jobShopMoves
	if im.problem.Flexible() {
		moves = flexibleMoves
	}
	if im.dues != nil {
		moves = sumMoves
	}
	return improve.Plan{
		// Every thread gets as many offspring.
		Population: (int(baseSize*scale) + threads - 1) / threads * threads,
		Moves:      max(leastMoves, int(scale*float64(moves*ops))),
	}
}

func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	return im.workers.Get(t.Thread).dispatcher.Noisy(im.problem, im.dues, t.RNG)
}

func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	order, choice := breed.Relink(x, y, 0.5, t.RNG)
	return &shop.Schedule{Order: order, Choice: choice}
}

// Improve returns a schedule whose order runs by start time, as relinking needs it.
func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	w, weights := im.workers.Get(t.Thread), im.weights.varied(t.RNG)
	settings := DefaultSettings(t.Moves)
	settings.Goal, settings.Weights = t.Goal.Target, weights.linear()
	var cost int64
	var moves int
	if whole := (Window{Order: s.Order, Choice: s.Choice}); im.dues == nil {
		cost, moves = w.search.Improve(whole, settings, t.RNG, t.Expired)
	} else {
		sum, unit := NewSum(im.problem, im.dues, im.problem.Build(s.Order, s.Choice)), UnitStep(im.problem, im.dues)
		sum.FirstStep, sum.LastStep = firstStep*unit, lastStep*unit
		cost, moves = w.search.ImproveSum(whole, sum, settings, t.RNG, t.Expired)
	}
	t.CountMoves(moves)

	im.mutex.Lock()
	im.trials = append(im.trials, weightTrial{weights, cost})
	im.mutex.Unlock()

	s = im.problem.Build(s.Order, s.Choice)
	w.sorter.Sort(s.Order, func(op int32) shop.Time { return s.Start[op] })
	return s
}

func (im *improver) Distance(x, y *shop.Schedule) int {
	return new(breed.NewGenome(im.problem, x)).Distance(new(breed.NewGenome(im.problem, y)))
}

func (im *improver) Learn() {
	im.weights.learn(im.trials)
	im.trials = im.trials[:0]
}

// Package window searches shops that are too large for a population of schedules. One lineage first evolves the
// weights of a priority rule, and then sweeps the best schedule with tabu search in rolling windows of time.
package window

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/priority"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// largeForSums takes the place of improve.LargeShop for tardiness and flow time, whose searches need more moves.
	largeForSums = 700

	// The shares of the budget by which the rules, and then the relaxation, give way.
	ruleShare, relaxationShare = 0.15, 0.6
	// Each also gives way after this many trials, or rounds, without gain.
	rulePatience, relaxationPatience = 100, 100
	roundsEachGeneration             = 10
	// The relaxation runs where the mean load is within one part in tightLoad of the bound, and dispatching is more
	// than one part in closeEnough above it.
	tightLoad, closeEnough = 20, 50
)

// Method is the search for the makespan, tardiness or flow time of a large shop.
var Method = improve.Method{
	Name:       "rolling windows",
	Features:   tabu.Method.Features,
	Objectives: tabu.Method.Objectives,
	Suits:      suits,
	New:        func(p *shop.Problem) improve.Improver { return newImprover(p) },
}

func suits(p *shop.Problem, goal *search.Goal) bool {
	if len(p.Ops) > improve.LargeShop {
		return !p.ReleasesMidJob()
	}
	return goal.Objective != objective.Makespan && len(p.Ops) > largeForSums && tabu.Method.Suits(p, goal)
}

type improver struct {
	problem   *shop.Problem
	objective objective.Objective
	// dues is nil for the makespan.
	dues    []improve.DueDate
	workers improve.PerThread[*worker]
	// lineage is false where the user asked for a population. Each offspring then gets one sweep.
	lineage bool
	// phase makes one generation of the lineage from its best schedule, and replaces itself when its turn is over.
	phase func(best *shop.Schedule, t *improve.Task) *shop.Schedule
	rules *ruleSearch
}

// worker is the working memory of one thread.
type worker struct {
	dispatcher priority.Dispatcher
	tabu       *tabu.Search
}

func newImprover(p *shop.Problem) *improver {
	im := &improver{problem: p}
	im.workers.New = func() *worker { return &worker{tabu: tabu.New(p)} }
	im.phase = im.evolveRules
	return im
}

func (im *improver) Plan(budget improve.Budget) improve.Plan {
	im.lineage, im.objective = budget.Population == 0, budget.Goal.Objective
	im.dues = improve.DueDates(im.problem, im.objective)
	return improve.Plan{Population: 1, Moves: math.MaxInt32}
}

func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	if t.Index > 0 {
		return im.workers.Get(t.Thread).dispatcher.Noisy(im.problem, im.dues, t.RNG)
	}
	im.rules = newRuleSearch(im, t.RNG)
	return im.rules.try(1, t)
}

// Recombine orders the operations by the mean of their starts in the parents. Relinking would take too many swaps.
func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	child, sorter := x.Clone(), improve.NewOrderSorter(len(x.Order))
	sorter.Sort(child.Order, func(op int32) shop.Time { return x.Start[op] + y.Start[op] })
	for op, choice := range y.Choice {
		if choice != child.Choice[op] && t.RNG.Chance(0.5) {
			child.Choice[op] = choice
		}
	}
	im.problem.Retime(child)
	return child
}

func (im *improver) Distance(x, y *shop.Schedule) int {
	return new(breed.NewGenome(im.problem, x)).Distance(new(breed.NewGenome(im.problem, y)))
}

func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	if !im.lineage {
		return newSweeps(im, s).improve(s, t)
	}
	return im.phase(s, t)
}

// better returns the candidate if there is one and it beats the best schedule.
func (im *improver) better(best, candidate *shop.Schedule) *shop.Schedule {
	if candidate != nil && im.objective.AtEnds(im.problem, candidate.End) < im.objective.AtEnds(im.problem, best.End) {
		return candidate
	}
	return best
}

func (im *improver) evolveRules(best *shop.Schedule, t *improve.Task) *shop.Schedule {
	if im.rules == nil {
		im.rules = newRuleSearch(im, t.RNG)
	}
	rules := im.rules
	best = im.better(best, rules.try(rulesEachGeneration, t))
	if rules.tried-rules.lastGain < rulePatience && t.Progress(0) < ruleShare {
		return best
	}
	// The relaxation beats dispatching only where the machines must hardly idle, and dispatching fell well short.
	bound, values := t.Goal.Target, objective.Measure(im.problem, best)
	tight := im.dues == nil && values[objective.TotalWorkload]/int64(len(im.problem.Machines)) >= bound-bound/tightLoad &&
		!im.problem.Features().Has(shop.Assemblies)
	if im.phase = im.startSweeping; tight && values[objective.Makespan] > bound+bound/closeEnough {
		x := newRelaxation(rules.kept[0].routing, bound)
		im.phase = func(best *shop.Schedule, t *improve.Task) *shop.Schedule { return im.relax(x, best, t) }
	}
	return best
}

func (im *improver) relax(x *relaxation, best *shop.Schedule, t *improve.Task) *shop.Schedule {
	for range roundsEachGeneration {
		if t.Expired() {
			return best
		}
		x.round()
	}
	if x.rounds-x.lastGain >= relaxationPatience || t.Progress(0) >= relaxationShare {
		im.phase = im.startSweeping
	}
	return im.better(best, x.schedule())
}

func (im *improver) startSweeping(best *shop.Schedule, t *improve.Task) *shop.Schedule {
	im.phase = newSweeps(im, best).improve
	return im.phase(best, t)
}

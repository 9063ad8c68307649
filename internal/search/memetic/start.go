package memetic

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/general"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// begin finds the schedules that the first step starts from, and opens the seeding that goes before it, if any does.
func (s *solver) begin(goal search.Goal) {
	run, budget := s.run, s.deadline(0)
	repairer := sync.OnceValue(func() *general.Improver { return general.New(run.Problem) })
	s.seeds = givenSeeds(run, goal, repairer)
	if len(run.Problem.Ops) < fewestToSeed || goal.MoveCost > 0 || run.Resume != nil || run.Round.Index > 0 {
		return
	}
	exact := simplify.For(run.Problem, goal)
	if method := methodFor(exact.Problem, &exact.Goal); method != &general.Method {
		if method.Share != nil && method.Share(exact.Problem) < 1 {
			st := newStage(run, s.Algorithm, goal, exact, method.Share(exact.Problem)*budget)
			s.seeding = newSeeding(st, repairer(), budget, 0)
		}
		return
	}
	relaxed := relaxation(run.Problem, goal)
	if relaxed == nil && len(s.seeds) == 0 {
		return
	}
	rival := s.sketch(goal, repairer(), rivalShare*budget)
	s.seeds = slices.DeleteFunc(s.seeds, func(seed *shop.Schedule) bool {
		return penalisedCost(run.Problem, &goal, seed) > rival
	})
	if relaxed != nil && !run.Stopped() {
		st := newStage(run, s.Algorithm, goal, relaxed, seedingEnds*budget)
		s.seeding = newSeeding(st, repairer(), budget, rival)
	}
}

// sketch gives the run a first plan of the general search's own, and returns its penalised cost.
func (s *solver) sketch(goal search.Goal, improver *general.Improver, until float64) float64 {
	st := newStageWith(s.run, s.Algorithm, goal, simplify.Unchanged(s.run.Problem, goal), improver, until)
	st.plan = improve.Plan{Offspring: 1, Moves: cmp.Or(s.TabuMoves, improver.SketchMoves(s.run.ByClock())), Share: 1}
	cost := math.Inf(1)
	st.raise(st.newTasks(1), func(t *task) *shop.Schedule {
		sketch := improver.Sketch(&t.Task)
		cost = penalisedCost(s.run.Problem, &goal, sketch)
		return sketch
	})
	return cost
}

// givenSeeds returns the plans that the run was given to start from, with its hints repaired.
func givenSeeds(run *search.Run, goal search.Goal, repairer func() *general.Improver) []*shop.Schedule {
	seeds := slices.Clone(run.Starts)
	for _, hint := range run.Hints {
		task := &improve.Task{Goal: goal, RNG: search.NewRNG(0)}
		for _, s := range []*shop.Schedule{repairer().Follow(hint, task), repairer().Repair(hint, task)} {
			run.Offer(s)
			seeds = append(seeds, s)
		}
	}
	if goal.MoveCost > 0 {
		// The general search has its own ways to keep to the earlier plan.
		return nil
	}
	return bestFirst(run, goal, seeds)
}

// bestFirst sorts seeds by their penalised costs, and drops those in which an operation has no time.
func bestFirst(run *search.Run, goal search.Goal, seeds []*shop.Schedule) []*shop.Schedule {
	seeds = slices.DeleteFunc(seeds, func(s *shop.Schedule) bool { return slices.Max(s.End) >= shop.Never })
	slices.SortStableFunc(seeds, func(x, y *shop.Schedule) int {
		return cmp.Compare(penalisedCost(run.Problem, &goal, x), penalisedCost(run.Problem, &goal, y))
	})
	return seeds
}

package memetic

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

const machineRules = shoptest.Flexible | shoptest.Releases | shoptest.DueDates | shoptest.Setups | shoptest.Lags |
	shoptest.Assemblies | shoptest.Downtime

func tinyProblem(seed uint64) *shop.Problem {
	return shoptest.Random(seed, shoptest.Shape{Jobs: 3 + int(seed%2), Machines: 1 + int(seed%3), Ops: 6, Features: machineRules})
}

func configWithBounds(p *shop.Problem, iterations int64, objectives ...objective.Objective) search.Config {
	config := configFor(p, iterations, 1)
	config.Objectives, config.Bounds = objectives, bound.Lower(p)
	return config
}

// leastInOrder returns the lexicographic minimum of some objectives over all schedules.
func leastInOrder(p *shop.Problem, order []objective.Objective) (least []int64) {
	shoptest.Each(p, func(s *shop.Schedule) {
		if values := inOrder(objective.Measure(p, s), order); least == nil || slices.Compare(values, least) < 0 {
			least = values
		}
	})
	return least
}

func inOrder(values objective.Values, order []objective.Objective) (listed []int64) {
	for _, o := range order {
		listed = append(listed, values[o])
	}
	return listed
}

func TestTiesGoToTardinessThenMakespanThenSetups(t *testing.T) {
	for seed := range uint64(27) {
		p, first := tinyProblem(seed), objective.Objective(seed%uint64(objective.Count))
		order := []objective.Objective{first, objective.WeightedTardiness, objective.Makespan, objective.TotalSetupTime}
		best := verifiedBest(t, p, search.NewRun(configWithBounds(p, 24, first)).Solve(t.Context(), Algorithm{TabuMoves: 600}))
		if got, want := inOrder(best.Values, order), leastInOrder(p, order); !slices.Equal(got, want) {
			t.Errorf("seed %d: %v are %v, want %v", seed, order, got, want)
		}
	}
}

func TestLexicographicOrderGivesOnePoint(t *testing.T) {
	for seed := range uint64(15) {
		p, order := tinyProblem(seed), []objective.Objective{objective.TotalWorkload, objective.TotalFlowTime, objective.Makespan}
		if seed%2 == 0 {
			order = []objective.Objective{objective.LateJobs, objective.TotalSetupTime, objective.MaxTardiness}
		}
		config := configWithBounds(p, 24, order...)
		config.Lexicographic = true
		outcome := search.NewRun(config).Solve(t.Context(), Algorithm{TabuMoves: 600})
		got, want := inOrder(verifiedBest(t, p, outcome).Values, order), leastInOrder(p, order)
		if !slices.Equal(got, want) || len(outcome.Points) != 1 {
			t.Errorf("seed %d: %v in the first of %d points, want only %v", seed, got, len(outcome.Points), want)
		}
	}
}

func TestFindsTheWholeFrontOfTinyShops(t *testing.T) {
	objectives := []objective.Objective{objective.Makespan, objective.TotalWorkload, objective.WeightedTardiness}
	for seed := range uint64(12) {
		checkWholeFront(t, tinyProblem(seed), objectives)
	}
}

func checkWholeFront(t *testing.T, p *shop.Problem, objectives []objective.Objective) {
	t.Helper()
	outcome := search.NewRun(configWithBounds(p, 50, objectives...)).Solve(t.Context(), Algorithm{TabuMoves: 400})
	verifiedBest(t, p, outcome)
	shoptest.Each(p, func(s *shop.Schedule) {
		values := objective.Measure(p, s)
		if !slices.ContainsFunc(outcome.Points, func(point search.Point) bool { return search.Covers(objectives, &point.Values, &values) }) {
			t.Fatalf("no point covers %v", inOrder(values, objectives))
		}
	})
}

func TestAProvenOptimumEndsTheRunOnceItsTiesAreBroken(t *testing.T) {
	plain := shoptest.JobShop(1, 30, 4)
	outcome := search.NewRun(configWithBounds(plain, 1000, objective.Makespan)).Solve(t.Context(), Algorithm{})
	if outcome.Reason != search.BoundReached || outcome.Iterations != 0 {
		t.Fatalf("a shop without ties ended with %s after %d iterations", outcome.Reason, outcome.Iterations)
	}
	shortest := outcome.Points[0].Values[objective.Makespan]

	loose := shoptest.WithDueDates(shoptest.JobShop(1, 30, 4), 10_000)
	outcome = search.NewRun(configWithBounds(loose, 1000, objective.WeightedTardiness)).Solve(t.Context(), Algorithm{})
	if got := outcome.Points[0].Values[objective.Makespan]; outcome.Reason != search.BoundReached || outcome.Iterations > 100 || got != shortest {
		t.Errorf("loose due dates ended with %s after %d iterations, at makespan %d; want %d", outcome.Reason, outcome.Iterations, got, shortest)
	}
}

func TestAMoveMustGainItsCost(t *testing.T) {
	// The earlier plan has a long job before a short one that is then 9 late. Swapping them moves both.
	p := shoptest.FromRoutes(1, [][][]shop.Option{{{{Duration: 9}}}, {{{Duration: 1}}}})
	p.Jobs[1].Due, p.Baseline = 1, []shop.Placement{{Start: 0, End: 9}, {Start: 9, End: 10}}
	for moveCost, wantMoved := range map[int64]int{0: 2, 4: 2, 5: 0} {
		p.MoveCost = moveCost
		outcome := search.NewRun(configWithBounds(p, 10, objective.WeightedTardiness)).Solve(t.Context(), Algorithm{TabuMoves: 100})
		best := verifiedBest(t, p, outcome)
		if best.Moved != wantMoved || outcome.History[len(outcome.History)-1].Value != best.Values[objective.WeightedTardiness] {
			t.Errorf("at %d a move, %d moved and the history is %v; want %d", moveCost, best.Moved, outcome.History, wantMoved)
		}
	}
}

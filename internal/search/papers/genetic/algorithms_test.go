package genetic_test

import (
	"context"
	"reflect"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/papers/cga"
	"github.com/jobshop-operator/jobshop/internal/search/papers/ega"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genace"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/search/papers/hga"
	"github.com/jobshop-operator/jobshop/internal/search/papers/moga"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// forEachAlgorithm runs a test on the five genetic algorithms, with the given population.
func forEachAlgorithm(t *testing.T, population int, test func(*testing.T, search.Algorithm)) {
	g, e, m, c, h := genace.Paper(), ega.Paper(), moga.Default(), cga.Paper(), hga.Default()
	g.Population, e.Population, m.Population, c.Population, h.Population = population, population, population, population, population
	for name, algorithm := range map[string]search.Algorithm{"genace": g, "ega": e, "moga": m, "cga": c, "hga": h} {
		t.Run(name, func(t *testing.T) { test(t, algorithm) })
	}
}

func config(p *shop.Problem, iterations int64, objectives ...objective.Objective) search.Config {
	return search.Config{Problem: p, Objectives: objectives, Seed: 1, Stop: search.Stop{Iterations: iterations}}
}

func solve(t *testing.T, c search.Config, algorithm search.Algorithm) search.Outcome {
	t.Helper()
	outcome := search.NewRun(c).Solve(t.Context(), algorithm)
	for _, point := range outcome.Points {
		for _, s := range point.Schedules {
			if err := verify.Schedule(c.Problem, s); err != nil {
				t.Fatal(err)
			}
			if !s.Equal(c.Problem.Build(s.Order, s.Choice)) {
				t.Fatal("a schedule is not the one that its order and choices give")
			}
		}
	}
	return outcome
}

func TestEveryProblemGetsAVerifiedSchedule(t *testing.T) {
	forEachAlgorithm(t, 21, func(t *testing.T, algorithm search.Algorithm) {
		for seed := range uint64(300) {
			features := shoptest.All
			if seed%2 == 1 {
				features &= shoptest.Features(search.NewRNG(seed).Uint64())
			}
			jobs := 1 + int(seed%5)
			p := shoptest.Random(seed, shoptest.Shape{Jobs: jobs, Machines: 1 + int(seed%3), Ops: jobs + int(seed%11), Features: features})
			objectives := []objective.Objective{objective.Objective(seed % 6), objective.Objective((seed + 1) % 6)}[:1+seed/6%2]
			outcome := solve(t, config(p, 4, objectives...), algorithm)
			if len(outcome.Points) == 0 {
				outcome = solve(t, config(p, 300, objectives...), algorithm)
			}
			if len(outcome.Points) == 0 {
				t.Errorf("seed %d: %v", seed, bound.NearMiss(p, outcome.NearMiss))
			}
		}
	})
}

func TestTheSmallestPopulationsWork(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 3, Machines: 2, Ops: 9, Features: shoptest.Flexible})
	for _, population := range []int{2, 3} {
		forEachAlgorithm(t, population, func(t *testing.T, algorithm search.Algorithm) {
			if outcome := solve(t, config(p, 20, objective.Makespan), algorithm); outcome.Iterations != 20 {
				t.Errorf("ended after %d iterations: %s", outcome.Iterations, outcome.Reason)
			}
		})
	}
}

func TestEvolutionImprovesTheObjectiveAskedFor(t *testing.T) {
	p := shoptest.Random(2, shoptest.Shape{Jobs: 15, Machines: 4, Ops: 60, Features: shoptest.All &^ shoptest.Pins})
	forEachAlgorithm(t, 20, func(t *testing.T, algorithm search.Algorithm) {
		flowTime := func(iterations int64, o objective.Objective) int64 {
			return solve(t, config(p, iterations, o), algorithm).Points[0].Values[objective.TotalFlowTime]
		}
		first, last, incidental := flowTime(1, objective.TotalFlowTime), flowTime(40, objective.TotalFlowTime), flowTime(40, objective.MaxWorkload)
		if last >= first || last >= incidental {
			t.Errorf("flow time went from %d to %d, and is %d for another objective", first, last, incidental)
		}
	})
}

func TestASeedGivesTheSameResultOnAnyThreads(t *testing.T) {
	p := shoptest.Random(3, shoptest.Shape{Jobs: 8, Machines: 4, Ops: 30, Features: shoptest.All &^ shoptest.Pins})
	forEachAlgorithm(t, 30, func(t *testing.T, algorithm search.Algorithm) {
		c := config(p, 15, objective.Makespan)
		alone := solve(t, c, algorithm)
		c.Threads = 4
		if shared := solve(t, c, algorithm); !reflect.DeepEqual(alone.Points, shared.Points) || !shared.Replayable {
			t.Error("four threads found other schedules than one")
		}
		c.Seed++
		if reflect.DeepEqual(alone.Points, solve(t, c, algorithm).Points) {
			t.Error("another seed found the same schedules")
		}
	})
}

// A first population of ten thousand would reach more than one point.
func TestAStoppedRunBuildsOneScheduleAndNoMore(t *testing.T) {
	p := shoptest.Random(4, shoptest.Shape{Jobs: 20, Machines: 5, Ops: 100, Features: shoptest.Flexible})
	forEachAlgorithm(t, 10_000, func(t *testing.T, algorithm search.Algorithm) {
		c, anything := config(p, 100, objective.Makespan), shop.Never-1
		c.Stop.Target = &anything
		outcome := solve(t, c, algorithm)
		if len(outcome.Points) != 1 || len(outcome.Points[0].Fingerprints) != 1 || outcome.Iterations != 0 {
			t.Errorf("%d points after %d iterations", len(outcome.Points), outcome.Iterations)
		}
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		outcome = search.NewRun(config(p, 1<<40, objective.Makespan)).Solve(ctx, algorithm)
		if len(outcome.Points) == 0 || outcome.Reason != search.Interrupted {
			t.Errorf("an interrupted run has %d points, and ended by %s", len(outcome.Points), outcome.Reason)
		}
	})
}

func TestAResumedPopulationStartsFromTheCheckpoint(t *testing.T) {
	p := shoptest.Random(5, shoptest.Shape{Jobs: 10, Machines: 5, Ops: 50, Features: shoptest.Flexible})
	c := config(p, 30, objective.Makespan)
	checkpoint := solve(t, c, cga.Paper())
	c.Resume, c.Stop.Iterations = &checkpoint, 35
	best := checkpoint.Points[0].Values[objective.Makespan]

	members := genetic.NewPopulation(search.NewRun(c), 4, func(w *genetic.Breeder, c *genetic.Chromosome, _, _ int) {
		c.ShuffleJobs(p, w.RNG)
	}).Members
	if got := members[0].Score.Values[objective.Makespan]; got > best {
		t.Errorf("the first member has makespan %d, and the checkpoint %d", got, best)
	}
	forEachAlgorithm(t, 10, func(t *testing.T, algorithm search.Algorithm) {
		if outcome := solve(t, c, algorithm); outcome.Iterations != 35 || outcome.Points[0].Values[objective.Makespan] > best {
			t.Errorf("makespan %d after %d iterations", outcome.Points[0].Values[objective.Makespan], outcome.Iterations)
		}
	})
}

// replanned returns the problem as it stands at the start of the plan's middle operation.
func replanned(p *shop.Problem, plan *shop.Schedule) *shop.Problem {
	next := *p
	next.Ops, next.Now = slices.Clone(p.Ops), plan.Start[plan.Order[len(p.Ops)/2]]
	for op := range next.Ops {
		o, option := &next.Ops[op], p.Option(plan, int32(op))
		next.Baseline = append(next.Baseline, shop.Placement{Machine: option.Machine, Start: plan.Start[op], End: plan.End[op]})
		if plan.Start[op] < next.Now {
			o.Options, o.Pin, o.Started = []shop.Option{option}, plan.Start[op], true
		} else {
			o.Earliest = max(o.Earliest, next.Now)
		}
	}
	return &next
}

func TestReplanningIsNoWorseThanTheEarlierPlan(t *testing.T) {
	forEachAlgorithm(t, 6, func(t *testing.T, algorithm search.Algorithm) {
		for seed := range uint64(30) {
			features := shoptest.All &^ (shoptest.Pins | shoptest.ZeroDurations)
			p := shoptest.Random(seed, shoptest.Shape{Jobs: 6, Machines: 3, Ops: 24, Features: features})
			plan := solve(t, config(p, 1, objective.Makespan), dispatch.Algorithm{}).Points[0]
			outcome := solve(t, config(replanned(p, plan.Schedules[0]), 2, objective.Makespan), algorithm)
			was, now := plan.Values[objective.Makespan], outcome.Points[0]
			if now.Values[objective.Makespan] > was || now.Values[objective.Makespan] == was && now.Moved > 0 {
				t.Errorf("seed %d: makespan %d became %d, with %d moved", seed, was, now.Values[objective.Makespan], now.Moved)
			}
		}
	})
}

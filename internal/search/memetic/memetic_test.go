package memetic

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const plain = shoptest.Flexible | shoptest.Releases | shoptest.ZeroDurations | shoptest.Assemblies | shoptest.Lags

func configFor(p *shop.Problem, iterations int64, threads int) search.Config {
	return search.Config{
		Problem: p, Objectives: []objective.Objective{objective.Makespan}, Seed: 1, Threads: threads, Stop: search.Stop{Iterations: iterations},
	}
}

func verifiedBest(t *testing.T, p *shop.Problem, outcome search.Outcome) search.Point {
	t.Helper()
	for _, point := range outcome.Points {
		for _, s := range point.Schedules {
			if err := verify.Schedule(p, s); err != nil {
				t.Fatal(err)
			}
		}
	}
	return outcome.Points[0]
}

// packedShop has a schedule of the given length in which no machine idles, and jobs hardly wait.
func packedShop(machines int, length shop.Time) *shop.Problem {
	type piece struct {
		start shop.Time
		shop.Option
	}
	rng := search.NewRNG(1)
	var pieces []piece
	for m := range int32(machines) {
		for at := shop.Time(0); at < length; {
			duration := min(length-at, int64(1+rng.IntN(2000)))
			pieces = append(pieces, piece{at, shop.Option{Machine: m, Duration: duration}})
			at += duration
		}
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return int(a.start - b.start) })
	var routes [][][]shop.Option
	var ends []shop.Time
	for _, next := range pieces {
		job := len(routes)
		for j, end := range ends {
			if end <= next.start && (job == len(routes) || end > ends[job]) {
				job = j
			}
		}
		if job == len(routes) {
			routes, ends = append(routes, nil), append(ends, 0)
		}
		routes[job], ends[job] = append(routes[job], []shop.Option{next.Option}), next.start+next.Duration
	}
	return shoptest.FromRoutes(machines, routes)
}

func TestFindsTheOptimumOfTinyShops(t *testing.T) {
	for seed := range uint64(150) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 1 + int(seed%4), Machines: 1 + int(seed%3), Ops: 7, Features: plain})
		want, _ := shoptest.Optimum(p)
		got := verifiedBest(t, p, search.NewRun(configFor(p, 3, 1)).Solve(t.Context(), Algorithm{}))
		if got.Values[objective.Makespan] != want[objective.Makespan] {
			t.Errorf("seed %d: makespan %d, optimum %d", seed, got.Values[objective.Makespan], want[objective.Makespan])
		}
	}
}

func TestSameScheduleForAnyThreads(t *testing.T) {
	random := func(jobs, machines, ops int, features shoptest.Features) *shop.Problem {
		return shoptest.Random(1, shoptest.Shape{Jobs: jobs, Machines: machines, Ops: ops, Features: features})
	}
	tardiness := []objective.Objective{objective.WeightedTardiness}
	for name, c := range map[string]struct {
		problem    *shop.Problem
		objectives []objective.Objective
	}{
		"job shop":        {problem: shoptest.JobShop(1, 15, 15)},
		"flexible":        {problem: random(15, 8, 150, plain)},
		"tardiness":       {shoptest.WithDueDates(shoptest.JobShop(1, 10, 10), 130), tardiness},
		"large":           {problem: shoptest.JobShop(1, 60, 60)},
		"large flexible":  {problem: random(60, 30, 3000, plain)},
		"large tardiness": {shoptest.WithDueDates(shoptest.JobShop(1, 100, 30), 300), tardiness},
		"machine rules":   {random(15, 5, 60, machineRules), tardiness},
		"front":           {random(15, 5, 60, machineRules), []objective.Objective{objective.Makespan, objective.TotalFlowTime}},
		"every rule":      {random(10, 4, 30, shoptest.Everything&^(shoptest.Pins|shoptest.MaxLags|shoptest.Deadlines)), tardiness},
	} {
		t.Run(name, func(t *testing.T) {
			solve := func(threads int) search.Outcome {
				config := configFor(c.problem, 8, threads)
				if c.objectives != nil {
					config.Objectives = c.objectives
				}
				// A time limit that is never felt changes nothing.
				config.Stop.TimeLimit = time.Duration(threads-1) * time.Hour
				return search.NewRun(config).Solve(t.Context(), Algorithm{TabuMoves: 200})
			}
			one := solve(1)
			if many := solve(3); !many.Replayable || !verifiedBest(t, c.problem, many).Schedules[0].Equal(one.Points[0].Schedules[0]) {
				t.Error("three threads gave another schedule than one")
			}
		})
	}
}

func TestParametersHoldAtEverySize(t *testing.T) {
	const population, moves, iterations = 3, 40, 2
	for name, p := range map[string]*shop.Problem{
		"small":      shoptest.JobShop(1, 10, 10),
		"large":      shoptest.JobShop(1, 55, 55),
		"with rules": shoptest.Random(1, shoptest.Shape{Jobs: 10, Machines: 4, Ops: 40, Features: shoptest.Downtime | shoptest.Lags}),
	} {
		outcome := search.NewRun(configFor(p, iterations, 1)).Solve(t.Context(), Algorithm{Population: population, TabuMoves: moves})
		verifiedBest(t, p, outcome)
		// The founders come before the first iteration.
		if want := int64((1 + iterations) * population * moves); outcome.Moves > want || outcome.Moves < want/2 {
			t.Errorf("%s: %d moves, want about %d", name, outcome.Moves, want)
		}
	}
}

func TestACheckpointJoinsThePopulation(t *testing.T) {
	p := shoptest.JobShop(1, 15, 15)
	config := configFor(p, 1, 1)
	checkpoint := search.NewRun(config).Solve(t.Context(), Algorithm{TabuMoves: 1000})
	config.Resume = &checkpoint
	goal := search.Minimise(objective.Makespan)
	pop := newPopulation(newStage(search.NewRun(config), Algorithm{TabuMoves: 1}, goal, simplify.For(p, goal), 1))
	pop.from = 0
	pop.evolve()
	if got, want := pop.members[0].score.Values[objective.Makespan], checkpoint.Points[0].Values[objective.Makespan]; got > want {
		t.Errorf("the first founder has makespan %d, the checkpoint %d", got, want)
	}
}

func TestAStoppedRunStillGivesASchedule(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, p := range []*shop.Problem{shoptest.JobShop(1, 10, 10), shoptest.JobShop(1, 60, 60)} {
		if outcome := search.NewRun(configFor(p, 1e9, 2)).Solve(ctx, Algorithm{}); len(outcome.Points) == 0 {
			t.Errorf("no schedule for %d operations", len(p.Ops))
		}
	}
}

func TestPacksAShopWithoutSlack(t *testing.T) {
	const length = 100_000
	p := packedShop(40, length)
	config := configFor(p, 30, 1)
	config.Bounds[objective.Makespan] = length
	best := verifiedBest(t, p, search.NewRun(config).Solve(t.Context(), Algorithm{TabuMoves: 1000}))
	if got := best.Values[objective.Makespan]; got > length*105/100 {
		t.Errorf("makespan %d of %d operations is more than 5%% above %d", got, len(p.Ops), length)
	}
}

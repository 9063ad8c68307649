package memetic

import (
	"context"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const plain = shoptest.Flexible | shoptest.Releases | shoptest.ZeroDurations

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

// evenShop is a job shop whose jobs visit every machine once, as in Taillard's instances.
func evenShop(jobs, machines int) *shop.Problem {
	rng, p := search.NewRNG(1), emptyShop(machines)
	for range jobs {
		route := make([]shop.Option, machines)
		for m := range route {
			route[m] = shop.Option{Machine: int32(m), Duration: int64(1 + rng.IntN(99))}
		}
		search.Shuffle(rng, route)
		addJob(p, route)
	}
	return p
}

// packedShop has a schedule of the given length in which no machine idles, and jobs hardly wait.
func packedShop(machines int, length shop.Time) *shop.Problem {
	type piece struct {
		start shop.Time
		shop.Option
	}
	rng, p := search.NewRNG(1), emptyShop(machines)
	var pieces []piece
	for m := range int32(machines) {
		for at := shop.Time(0); at < length; {
			duration := min(length-at, int64(1+rng.IntN(2000)))
			pieces = append(pieces, piece{at, shop.Option{Machine: m, Duration: duration}})
			at += duration
		}
	}
	slices.SortStableFunc(pieces, func(a, b piece) int { return int(a.start - b.start) })
	var routes [][]shop.Option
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
		routes[job], ends[job] = append(routes[job], next.Option), next.start+next.Duration
	}
	for _, route := range routes {
		addJob(p, route)
	}
	return p
}

func emptyShop(machines int) *shop.Problem {
	return &shop.Problem{Scale: 1, WeightScale: 1, Machines: slices.Repeat([]shop.Machine{{InitialFamily: shop.None}}, machines)}
}

func addJob(p *shop.Problem, route []shop.Option) {
	first := int32(len(p.Ops))
	for i := range route {
		p.Ops = append(p.Ops, shop.Operation{Options: route[i : i+1], Job: int32(len(p.Jobs)), Family: shop.None, Pin: shop.Unpinned})
	}
	p.Jobs = append(p.Jobs, shop.Job{First: first, Last: int32(len(p.Ops)) - 1, Due: shop.Never})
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
	for name, p := range map[string]*shop.Problem{
		"job shop":       evenShop(15, 15),
		"flexible":       shoptest.Random(1, shoptest.Shape{Jobs: 15, Machines: 8, Ops: 150, Features: plain}),
		"large":          evenShop(80, 80),
		"large flexible": shoptest.Random(1, shoptest.Shape{Jobs: 60, Machines: 30, Ops: 5000, Features: plain}),
	} {
		t.Run(name, func(t *testing.T) {
			solve := func(threads int) search.Outcome {
				return search.NewRun(configFor(p, 6, threads)).Solve(t.Context(), Algorithm{TabuMoves: 200})
			}
			one := solve(1)
			for _, threads := range []int{2, 5} {
				if many := solve(threads); !many.Replayable || !verifiedBest(t, p, many).Schedules[0].Equal(one.Points[0].Schedules[0]) {
					t.Errorf("%d threads gave another schedule than one", threads)
				}
			}
		})
	}
}

func TestAStoppedRunStillGivesASchedule(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, p := range []*shop.Problem{evenShop(10, 10), evenShop(60, 60)} {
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

package memetic

import (
	"context"
	"slices"
	"testing"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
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

func TestSizesFollowTheBudgetUnlessIterationsLimitIt(t *testing.T) {
	sized := func(a Algorithm, stop search.Stop, threads int) Algorithm {
		config := configFor(evenShop(20, 20), 0, threads)
		config.Stop = stop
		return a.sized(search.NewRun(config))
	}
	brief, long := sized(Algorithm{}, search.Stop{TimeLimit: time.Second}, 1), sized(Algorithm{}, search.Stop{TimeLimit: time.Hour}, 3)
	if long.Population <= brief.Population || long.TabuMoves <= brief.TabuMoves || long.Population%3 != 0 {
		t.Errorf("%+v for a second, %+v for an hour on three threads", brief, long)
	}
	if got := sized(Algorithm{}, search.Stop{TimeLimit: time.Hour, Iterations: 5}, 3); got != brief {
		t.Errorf("%+v with an iteration limit, want %+v", got, brief)
	}
	if own := (Algorithm{Population: 5, TabuMoves: 7}); sized(own, search.Stop{TimeLimit: time.Hour}, 3) != own {
		t.Error("the user's parameters were changed")
	}
}

func TestThriftFollowsTheBetterChildren(t *testing.T) {
	learned := firstThrift
	learned.learn([]*individual{
		{makespan: 10, thrift: thrift{firstThrift.work + octave, firstThrift.scarcity - octave}},
		{makespan: 11, thrift: thrift{firstThrift.work - octave, firstThrift.scarcity + octave}},
	})
	if was, is := firstThrift.weights(), learned.weights(); is.Work <= was.Work || is.Scarcity >= was.Scarcity {
		t.Errorf("%+v became %+v", was, is)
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

func TestACheckpointJoinsThePopulation(t *testing.T) {
	p := evenShop(15, 15)
	config := configFor(p, 3, 1)
	checkpoint := search.NewRun(config).Solve(t.Context(), Algorithm{TabuMoves: 2000})
	config.Resume = &checkpoint
	pop := newPopulation(search.NewRun(config), Algorithm{TabuMoves: 1})
	if got, want := slices.MinFunc(pop.members, compareFitness).makespan, checkpoint.Points[0].Values[objective.Makespan]; got > want {
		t.Errorf("the best founder has makespan %d, the checkpoint %d", got, want)
	}
}

func TestAChildLiesBetweenItsParents(t *testing.T) {
	p, sorter := evenShop(12, 8), newOrderSorter(12*8)
	parent := func(seed uint64) *individual {
		s := shoptest.RandomSchedule(p, seed)
		return newIndividual(p, s.Order, s.Choice, &sorter)
	}
	x, y := parent(1), parent(2)
	order, choice := breed.Relink(x.Schedule, y.Schedule, 0.5, search.NewRNG(1))
	child := newIndividual(p, order, choice, &sorter)
	if err := verify.Schedule(p, child.Schedule); err != nil {
		t.Fatal(err)
	}
	if apart := distance(x, y); min(distance(child, x), distance(child, y)) < apart/4 {
		t.Errorf("the child is %d and %d from parents that are %d apart", distance(child, x), distance(child, y), apart)
	}
	for a := range p.Ops {
		for b := range p.Ops {
			rivals := p.Ops[a].Options[0].Machine == p.Ops[b].Options[0].Machine
			if rivals && x.Start[a] < x.Start[b] && y.Start[a] < y.Start[b] && child.Start[a] > child.Start[b] {
				t.Fatalf("both parents run %d before %d, but the child does not", a, b)
			}
		}
	}
}

func TestSweepsNeverLengthenASchedule(t *testing.T) {
	for seed := range uint64(40) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 3 + int(seed), Machines: 6, Ops: 200, Features: plain})
		run := search.NewRun(configFor(p, 1, 2))
		w := newSweeper(run, newWorkers(run, 2), shoptest.RandomSchedule(p, seed))
		settings, first := tabuSettings(run), w.makespan
		settings.Moves, settings.Patience = 30, 30
		for sweep := range 8 {
			before := w.makespan
			w.sweep(1+sweep%4, 10+5*sweep, settings)
			if err := verify.Schedule(p, w.schedule); err != nil || w.makespan > before {
				t.Fatalf("seed %d, sweep %d: from %d to %d, %v", seed, sweep, before, w.makespan, err)
			}
		}
		if w.makespan == first {
			t.Errorf("seed %d: no sweep improved a random schedule", seed)
		}
	}
}

func TestPacksAShopWithoutSlack(t *testing.T) {
	const length = 100_000
	p := packedShop(40, length)
	config := configFor(p, 30, 1)
	config.Bounds[objective.Makespan] = length
	best := verifiedBest(t, p, search.NewRun(config).Solve(t.Context(), Algorithm{TabuMoves: 100}))
	if got := best.Values[objective.Makespan]; got > length*105/100 {
		t.Errorf("makespan %d of %d operations is more than 5%% above %d", got, len(p.Ops), length)
	}
}

func BenchmarkDispatch(b *testing.B) {
	p := evenShop(1000, 100)
	r, rule := newRouting(p, make([]int32, len(p.Ops))), recipe{weights: classicRecipes[0]}
	var d dispatcher
	d.dispatch(r, &rule)
	b.ReportAllocs()
	for b.Loop() {
		d.dispatch(r, &rule)
	}
}

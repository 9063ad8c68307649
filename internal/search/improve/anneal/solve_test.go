package anneal_test

import (
	"context"
	"flag"
	"fmt"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/memetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

var tinyShops = flag.Int("shops", 20, "how many tiny shops the property tests draw")

// tinyIterations take a few milliseconds on seven operations.
const tinyIterations = 30

func configFor(p *shop.Problem, iterations int64, objectives ...objective.Objective) search.Config {
	return search.Config{Problem: p, Objectives: objectives, Bounds: bound.Lower(p), Seed: 1, Stop: search.Stop{Iterations: iterations}}
}

// solve runs the search and verifies every schedule that it returns.
func solve(t *testing.T, config search.Config) search.Outcome {
	t.Helper()
	outcome := search.NewRun(config).Solve(context.Background(), memetic.Algorithm{})
	if len(outcome.Points) == 0 {
		t.Fatal("no schedule keeps the pins")
	}
	for _, point := range outcome.Points {
		for _, s := range point.Schedules {
			if err := verify.Schedule(config.Problem, s); err != nil {
				t.Fatal(err)
			}
		}
	}
	return outcome
}

func tinyShop(seed uint64) *shop.Problem {
	return shoptest.Random(seed, shoptest.Shape{Jobs: 2 + int(seed%4), Machines: 2 + int(seed/4%2), Ops: 7, Features: shoptest.All})
}

func midShop(seed uint64) *shop.Problem {
	return shoptest.Random(seed, shoptest.Shape{Jobs: 12, Machines: 5, Ops: 60, Features: shoptest.All})
}

func TestTinyShopsReachTheOptimumOfEveryObjective(t *testing.T) {
	for seed := range uint64(*tinyShops) {
		p := tinyShop(seed)
		optimum, _ := shoptest.Optimum(p)
		for o := range objective.Count {
			t.Run(fmt.Sprint(seed, "/", o), func(t *testing.T) {
				config := configFor(p, tinyIterations, o)
				config.Stop.Target = &optimum[o]
				if got := solve(t, config).Points[0].Values[o]; got != optimum[o] {
					t.Errorf("got %d, want %d", got, optimum[o])
				}
			})
		}
	}
}

func TestTinyShopsGetTheirWholeFront(t *testing.T) {
	for seed := range uint64(*tinyShops / 4) {
		p := tinyShop(seed)
		objectives := []objective.Objective{0, 1, 2, 3, 4, 5}
		search.Shuffle(search.NewRNG(seed), objectives)
		objectives = objectives[:2+seed%3]
		t.Run(fmt.Sprint(seed, objectives), func(t *testing.T) {
			exact := search.NewArchive(p, objectives)
			shoptest.Each(p, func(s *shop.Schedule) { exact.Add(search.Point{Values: objective.Measure(p, s)}) })
			got, want := front(solve(t, configFor(p, tinyIterations, objectives...)).Points, objectives), front(exact.Points(), objectives)
			if !slices.Equal(got, want) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func front(points []search.Point, objectives []objective.Objective) []objective.Values {
	values := make([]objective.Values, len(points))
	for i, point := range points {
		for _, o := range objectives {
			values[i][o] = point.Values[o]
		}
	}
	return values
}

func TestPointsGetAlternatives(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 6, Machines: 4, Ops: 20, Features: shoptest.Flexible})
	for _, point := range solve(t, configFor(p, 8, objective.Makespan, objective.TotalWorkload)).Points {
		if len(point.Schedules) < 2 || len(point.Fingerprints) < len(point.Schedules) {
			t.Errorf("%v has %d schedules of %d distinct", point.Values, len(point.Schedules), len(point.Fingerprints))
		}
	}
}

func TestThreadsDoNotChangeTheResult(t *testing.T) {
	for _, objectives := range [][]objective.Objective{{objective.Makespan}, {objective.WeightedTardiness}, {objective.TotalFlowTime, objective.TotalSetupTime}} {
		config := configFor(midShop(3), 2, objectives...)
		one := solve(t, config)
		config.Threads = 3
		three := solve(t, config)
		same := slices.EqualFunc(one.Points, three.Points, func(a, b search.Point) bool { return slices.Equal(a.Fingerprints, b.Fingerprints) })
		if !same || one.Moves != three.Moves || !three.Replayable {
			t.Errorf("%v: one thread and three differ", objectives)
		}
	}
}

func TestAnyPopulationImprovesOnTheRules(t *testing.T) {
	line, calendars := shoptest.JobShop(1, 12, 4), shoptest.JobShop(1, 10, 5)
	for op := range line.Ops {
		line.Ops[op].Options[0].Machine = int32(op % len(line.Machines))
	}
	calendars.Machines[0].Calendar = calendar.New(0, []shop.Span{{Start: 100, End: 200}})
	flexible := shoptest.Random(2, shoptest.Shape{Jobs: 12, Machines: 5, Ops: 60, Features: shoptest.All &^ shoptest.Pins})
	for name, p := range map[string]*shop.Problem{"flow line": line, "calendars": calendars, "flexible": flexible} {
		config := configFor(p, 6, objective.TotalFlowTime)
		rules := search.NewRun(config).Solve(t.Context(), dispatch.Algorithm{}).Points[0].Values[objective.TotalFlowTime]
		for _, population := range []int{1, 3} {
			best := search.NewRun(config).Solve(t.Context(), memetic.Algorithm{Population: population, TabuMoves: 1500}).Points[0]
			if err := verify.Schedule(p, best.Schedules[0]); err != nil || best.Values[objective.TotalFlowTime] >= rules {
				t.Errorf("%s, population %d: got %v and %v, and the rules %d", name, population, best.Values, err, rules)
			}
		}
	}
}

func TestEveryObjectiveBeatsTheRules(t *testing.T) {
	p := shoptest.Random(2, shoptest.Shape{Jobs: 20, Machines: 6, Ops: 100, Features: shoptest.All &^ shoptest.Pins})
	for o := range objective.Count {
		config := configFor(p, 2, o)
		rules := search.NewRun(config).Solve(context.Background(), dispatch.Algorithm{}).Points[0].Values[o]
		if got := solve(t, config).Points[0].Values[o]; got >= rules && got > config.Bounds[o] {
			t.Errorf("%v: got %d, and the best rule %d", o, got, rules)
		}
	}
}

func TestPinsAreKept(t *testing.T) {
	for seed := range uint64(*tinyShops / 4) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			config, anything := configFor(midShop(seed), 40, objective.Objective(seed)%objective.Count), shop.Never-1
			config.Stop.Target = &anything
			solve(t, config)
		})
	}
}

func TestResumedRunGoesOnFromItsCheckpoint(t *testing.T) {
	p := shoptest.Random(2, shoptest.Shape{Jobs: 40, Machines: 8, Ops: 300, Features: shoptest.All &^ shoptest.Pins})
	config := configFor(p, 1, objective.TotalFlowTime)
	checkpoint := solve(t, config)
	config.Resume, config.Stop.Iterations = &checkpoint, 6
	before, after := checkpoint.Points[0].Values[objective.TotalFlowTime], solve(t, config).Points[0].Values[objective.TotalFlowTime]
	if after >= before {
		t.Errorf("went from %d to %d", before, after)
	}
}

func TestInterruptedRunHasASchedule(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 12, Machines: 5, Ops: 60, Features: shoptest.All &^ shoptest.Pins})
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if outcome := search.NewRun(configFor(p, 0, objective.WeightedTardiness)).Solve(ctx, memetic.Algorithm{}); len(outcome.Points) == 0 {
		t.Error("no schedule")
	}
}

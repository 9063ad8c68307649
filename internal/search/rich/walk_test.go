package rich

import (
	"math"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// laneFor returns a lane that holds a rule's schedule, with a price on every objective.
func laneFor(p *shop.Problem, lead objective.Objective) *lane {
	l := newLane(search.NewRun(configFor(p, 1, lead)))
	origin := dispatch.Build(p, dispatch.EDD, nil)
	scales := scalesOf(p, origin)
	c := &child{origin: origin, goal: scales.toward(lead), rng: search.NewRNG(1)}
	c.goal.weights[objective.TotalSetupTime], c.goal.weights[objective.TotalFlowTime] = 0.01, 0.01
	c.goal.limits[objective.Makespan] = objective.Measure(p, c.origin)[objective.Makespan] * 9 / 10
	l.adopt(c)
	l.begin()
	return l
}

func checkTimes(t *testing.T, pl *plan) {
	t.Helper()
	built := pl.p.Build(slices.Clone(pl.Order), slices.Clone(pl.Choice))
	if !built.Equal(&pl.Schedule) || !slices.Equal(built.End, pl.End) {
		t.Fatal("the plan's times are not those of Problem.Build")
	}
}

func TestWalkAgreesWithTimingFromScratch(t *testing.T) {
	for seed := range uint64(12) {
		p := midShop(seed)
		if seed%3 == 0 {
			p = replanned(p, dispatch.Build(p, dispatch.FIFO, nil), 25)
		}
		l := laneFor(p, objective.WeightedTardiness)
		kept := 0
		for trial := range 1000 {
			if !l.propose() {
				l.undo()
			} else if l.try(2, trial%2 == 0) {
				kept++
			}
			checkTimes(t, l.plan)
			if got, want := *l.measure(), (score{objective.Measure(p, &l.Schedule), p.PinDelay(&l.Schedule), p.Moved(&l.Schedule)}); got != want {
				t.Fatalf("seed %d, trial %d: got %v, want %v", seed, trial, got, want)
			}
		}
		accounts := slices.Clone(l.accounts)
		l.reprice()
		for op, want := range l.accounts {
			if got := accounts[op]; got.cause != want.cause || got.worked != want.worked || math.Abs(got.pull-want.pull) > 1e-6 {
				t.Fatalf("seed %d, operation %d: got %+v, want %+v", seed, op, got, want)
			}
		}
		if kept == 0 {
			t.Errorf("seed %d: no edit was kept", seed)
		}
	}
}

func TestGuessesAreNeverWrongWithoutCalendars(t *testing.T) {
	features := shoptest.All &^ (shoptest.Downtime | shoptest.Shifts)
	p := shoptest.Random(1, shoptest.Shape{Jobs: 20, Machines: 6, Ops: 120, Features: features})
	guessing, exact := laneFor(p, objective.WeightedTardiness), laneFor(p, objective.WeightedTardiness)
	for trial := range 5000 {
		for _, l := range []*lane{guessing, exact} {
			if l.propose() {
				l.try(0.3456, l == guessing)
			} else {
				l.undo()
			}
		}
		if !guessing.Equal(&exact.Schedule) {
			t.Fatalf("trial %d was judged differently", trial)
		}
	}
	if guessing.work >= exact.work {
		t.Errorf("guessing took %d units of work, and timing to the end %d", guessing.work, exact.work)
	}
}

func tabuFor(p *shop.Problem) *tabuSearch {
	t := newTabuSearch(laneFor(p, objective.Makespan).plan)
	t.begin(search.NewRNG(1))
	return t
}

func TestTabuSearchAgreesWithTimingFromScratch(t *testing.T) {
	for seed := range uint64(12) {
		search := tabuFor(midShop(seed))
		for range 300 {
			search.advance(search.deadline)
			checkTimes(t, search.plan)
			got := slices.Clone(search.latest)
			search.setLatest(int32(len(search.Order) - 1))
			if !slices.Equal(got, search.latest) {
				t.Fatalf("seed %d: the latest times are stale", seed)
			}
		}
	}
}

func busyShop() *shop.Problem {
	return shoptest.Random(1, shoptest.Shape{Jobs: 60, Machines: 12, Ops: 300, Features: shoptest.All &^ shoptest.Pins})
}

func TestLoopsDoNotAllocate(t *testing.T) {
	l, search := laneFor(busyShop(), objective.WeightedTardiness), tabuFor(busyShop())
	loops := func() {
		l.work = 0
		l.sweep(0.3)
		search.advance(search.deadline)
	}
	for range 20 {
		loops()
	}
	if allocations := testing.AllocsPerRun(20, loops); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkTrial(b *testing.B) {
	l := laneFor(busyShop(), objective.WeightedTardiness)
	b.ReportAllocs()
	for b.Loop() {
		if l.propose() {
			l.try(0.1, true)
		} else {
			l.undo()
		}
	}
}

func BenchmarkTabuMove(b *testing.B) {
	search := tabuFor(busyShop())
	b.ReportAllocs()
	for b.Loop() {
		search.advance(search.deadline)
	}
}

package tabu

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const plain = shoptest.Flexible | shoptest.Releases | shoptest.ZeroDurations | shoptest.Assemblies

func never() bool { return false }

func steps(moves int) Settings {
	return Settings{Moves: moves, Patience: moves, Goal: -1, Tenure: 4, MachineTenure: 6, Weights: Weights{Work: 4, Scarcity: 64}}
}

func whole(s *shop.Schedule) Window { return Window{Order: s.Order, Choice: s.Choice} }

// The graph is repaired in place, so after every move it must agree with a schedule built from nothing.
func TestEveryMoveLeavesAValidSchedule(t *testing.T) {
	for seed := range uint64(150) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 2 + int(seed%5), Machines: 1 + int(seed%4), Ops: 24, Features: plain})
		schedule, s, settings := shoptest.RandomSchedule(p, seed), New(p), steps(0)
		s.Improve(whole(schedule), settings, search.NewRNG(seed), never)
		for move := 0; move < 100 && s.advance(&settings); move++ {
			for i, v := range s.order[:s.size] {
				schedule.Order[i], schedule.Choice[s.operation[v]] = s.operation[v], s.choice[v]
			}
			p.Retime(schedule)
			if err := verify.Schedule(p, schedule); err != nil {
				t.Fatalf("seed %d, move %d: %v", seed, move, err)
			}
			for _, v := range s.order[:s.size] {
				if want := schedule.End[s.operation[v]]; s.end[v] != want {
					t.Fatalf("seed %d, move %d: node %d ends at %d, want %d", seed, move, v, s.end[v], want)
				}
				if want := max(s.tail[v+1], s.tail[s.next[v]]) + s.duration[v]; s.tail[v] != want {
					t.Fatalf("seed %d, move %d: node %d has tail %d, want %d", seed, move, v, s.tail[v], want)
				}
			}
		}
	}
}

func TestImproveReturnsTheMakespanOfWhatItWrote(t *testing.T) {
	for seed := range uint64(30) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 8, Machines: 5, Ops: 60, Features: plain})
		schedule := shoptest.RandomSchedule(p, seed)
		before := slices.Max(schedule.End)
		got, _ := New(p).Improve(whole(schedule), steps(300), search.NewRNG(seed), never)
		p.Retime(schedule)
		if after := slices.Max(schedule.End); got != after || after >= before {
			t.Fatalf("seed %d: from %d to %d, reported as %d", seed, before, after, got)
		}
	}
}

func TestImproveSumReturnsTheCostOfWhatItWrote(t *testing.T) {
	for seed := range uint64(60) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 8, Machines: 4, Ops: 40, Features: plain | shoptest.DueDates})
		o, schedule := improve.TardinessSums[seed%3], shoptest.RandomSchedule(p, seed)
		before, sum := o.AtEnds(p, schedule.End), NewSum(p, improve.DueDates(p, o), schedule)
		sum.FirstStep, sum.LastStep = 2, 1
		got, _ := New(p).ImproveSum(whole(schedule), sum, steps(300), search.NewRNG(seed), never)
		p.Retime(schedule)
		if err := verify.Schedule(p, schedule); err != nil || got != o.AtEnds(p, schedule.End) || got >= before && before > 0 {
			t.Fatalf("seed %d: from %d to %d, reported as %d: %v", seed, before, o.AtEnds(p, schedule.End), got, err)
		}
	}
}

func TestWeightsFollowTheBetterTrials(t *testing.T) {
	learned := firstWeights
	learned.learn([]weightTrial{
		{logWeights{firstWeights.work + doubling, firstWeights.scarcity - doubling}, 10},
		{logWeights{firstWeights.work - doubling, firstWeights.scarcity + doubling}, 11},
	})
	if was, is := firstWeights.linear(), learned.linear(); is.Work <= was.Work || is.Scarcity >= was.Scarcity {
		t.Errorf("%+v became %+v", was, is)
	}
}

func TestThePlanGrowsWithTheBudget(t *testing.T) {
	plan := func(seconds float64, threads int) improve.Plan {
		return newImprover(shoptest.JobShop(1, 20, 20)).Plan(improve.Budget{Seconds: seconds, Threads: threads})
	}
	if brief, long := plan(1, 1), plan(3600, 3); long.Population <= brief.Population || long.Moves <= brief.Moves || long.Population%3 != 0 {
		t.Errorf("%+v for a second, %+v for an hour on three threads", brief, long)
	}
}

func TestResultDoesNotDependOnEarlierSearches(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 15, Machines: 10, Ops: 150, Features: plain})
	used := New(p)
	used.Improve(whole(shoptest.RandomSchedule(p, 1)), steps(500), search.NewRNG(1), never)
	a, b := shoptest.RandomSchedule(p, 2), shoptest.RandomSchedule(p, 2)
	used.Improve(whole(a), steps(500), search.NewRNG(2), never)
	New(p).Improve(whole(b), steps(500), search.NewRNG(2), never)
	if !slices.Equal(a.Order, b.Order) || !slices.Equal(a.Choice, b.Choice) {
		t.Error("a used search and a new one gave different schedules")
	}
}

func BenchmarkMove(b *testing.B) {
	for name, features := range map[string]shoptest.Features{"jobshop": 0, "flexible": shoptest.Flexible} {
		b.Run(name, func(b *testing.B) {
			p := shoptest.Random(1, shoptest.Shape{Jobs: 20, Machines: 20, Ops: 400, Features: features})
			start, s, settings := shoptest.RandomSchedule(p, 1), New(p), steps(0)
			b.ReportAllocs()
			for moved := false; b.Loop(); moved = s.advance(&settings) {
				if !moved {
					s.Improve(whole(start), settings, search.NewRNG(1), never)
				}
			}
		})
	}
}

package general

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/improvetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func taskFor(aim objective.Objective, seed uint64, moves int) *improve.Task {
	return &improve.Task{
		Goal: search.Minimise(aim), RNG: search.NewRNG(seed), Moves: moves, Threads: 1, Repeatable: true,
	}
}

// improvetest verifies every schedule that claims to keep the limits.
func TestFindsAPlanForAShopThatWasBuiltAroundOne(t *testing.T) {
	const shops = 120
	found := 0
	for seed := range uint64(shops) {
		p, planted := shoptest.Planted(seed, 10+int(seed%50))
		if seed%3 == 0 {
			p = shoptest.Replanned(p, planted, planted.Start[planted.Order[len(planted.Order)/3]])
		}
		if improvetest.Run(t, &Method, p, objective.Objective(seed)%objective.Count, 1500).Best < shop.Never {
			found++
		}
	}
	if found < shops*85/100 {
		t.Errorf("found a plan for %d of %d shops", found, shops)
	}
}

// A trial places only a part of the list, and adds up differences. Both must agree with the whole schedule.
func TestTheSolutionStaysTheScheduleThatItClaims(t *testing.T) {
	// In these, an operation goes into a gap before one that has just come to its machine.
	seeds := []uint64{60, 189, 193}
	for seed := range uint64(60) {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		p, planted := shoptest.Planted(seed, 60)
		aim := objective.Objective(seed) % objective.Count
		im, task := New(p), taskFor(aim, seed, 1<<30)
		a := im.annealers.Get(0)
		a.prepare(task, im.units, planted.End)
		a.turns = false
		a.load(planted)
		for range 4 {
			a.round(firstTemperature)
			s := a.builder.ScheduleOf(a.plan, a.list)
			claimed, actual := a.measure(), search.Evaluate(p, s)
			if (claimed.Violation == 0) != (actual.Violation == 0) || claimed.Values[aim] != actual.Values[aim] {
				t.Fatalf("seed %d: claims %s %d and violation %d, but has %d and %d",
					seed, aim, claimed.Values[aim], claimed.Violation, actual.Values[aim], actual.Violation)
			}
			if err := verify.Schedule(p, s); p.Violation(s) == 0 && err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

func TestWindowsImproveALargeShopAndKeepItsDeadlines(t *testing.T) {
	p := shoptest.WithDueDates(shoptest.JobShop(1, 110, 10), 200)
	im, task := New(p), taskFor(objective.WeightedTardiness, 1, 12_000)
	first := im.Construct(task)
	for j := 0; j < len(p.Jobs); j += 4 {
		p.Jobs[j].Deadline = shop.AtMost(first.End[p.Jobs[j].Last])
	}
	task.Origin = improve.Seeded
	best := New(p).Improve(first, task)
	if err := verify.Schedule(p, best); err != nil {
		t.Fatal(err)
	}
	before, after := task.Goal.Objective.AtEnds(p, first.End), task.Goal.Objective.AtEnds(p, best.End)
	if after > before*97/100 {
		t.Errorf("tardiness went from %d to %d", before, after)
	}
}

type expiredHost struct{ improve.Host }

func (expiredHost) Expired() bool { return true }

// Many of this shop's maximum waits take hundreds of retreats.
func TestTheTimeLimitEndsLongRetreats(t *testing.T) {
	p, _ := shoptest.Planted(2, 1200)
	im, task := New(p), taskFor(objective.Makespan, 1, 1)
	task.Host = expiredHost{}
	im.Construct(task)
	if placed := im.annealers.Get(0).builder.Placed; placed > 30_000 {
		t.Errorf("%d placements for %d operations", placed, len(p.Ops))
	}
}

func BenchmarkTrial(b *testing.B) {
	p := shoptest.WithDueDates(shoptest.JobShop(1, 20, 15), 150)
	im := New(p)
	task := taskFor(objective.WeightedTardiness, 1, b.N)
	first := im.Construct(task)
	task.Origin = improve.Seeded
	b.ReportAllocs()
	b.ResetTimer()
	im.Improve(first, task)
}

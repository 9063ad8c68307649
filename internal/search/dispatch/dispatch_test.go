package dispatch

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const x = decodetest.X

type job = decodetest.Job

// Table I and Figs. 4 and 5 of Ho and Tay.
func TestCompositeRulesGiveThePapersSchedules(t *testing.T) {
	j1, j2 := job{{4, 5, x}, {9, 2, 2}, {x, 6, 3}}, job{{6, 5, x}, {3, 3, 5}}
	for want, p := range map[int64]*shop.Problem{9: decodetest.Table(j1, j2), 10: decodetest.Table(j2, j1)} {
		if got := objective.Measure(p, New(p).Composite(FIFO, nil))[objective.Makespan]; got != want {
			t.Errorf("makespan %d, want %d", got, want)
		}
	}
}

func TestEachRuleTakesWhatItsNameSays(t *testing.T) {
	p := decodetest.Table(
		job{{3, x}, {x, 1}, {x, 1}, {x, 1}}, job{{1, x}, {x, 6}}, job{{9, x}}, job{{4, x}, {x, 20}}, job{{2, x}},
		job{{5, x}},
	)
	p.Jobs[2].Weight, p.Jobs[5].Due, p.Jobs[3].Due, p.Jobs[5].Weight = 10, 6, 20, 5
	first := map[Rule]int32{
		FIFO: 0, SPT: 1, LPT: 2, WSPT: 2, MWKR: 3, LWKR: 4, MOPNR: 0, EDD: 5, Slack: 3, ATC: 5, ATCS: 5, SST: 3,
	}
	for _, rule := range Rules {
		if got := p.Ops[Build(p, rule, nil).Order[0]].Job; got != first[rule] {
			t.Errorf("%s starts with job %d, want %d", rule, got, first[rule])
		}
	}
}

// The two heaps must choose as the formula does.
func TestApparentTardinessCostFollowsItsFormula(t *testing.T) {
	rng := search.NewRNG(1)
	var jobs []job
	for range 60 {
		jobs = append(jobs, job{{shop.Time(1 + rng.IntN(50))}})
	}
	p, work := decodetest.Table(jobs...), 0.0
	for j := range p.Jobs {
		p.Jobs[j].Due, p.Jobs[j].Weight = shop.Time(rng.IntN(1200)), int64(1+rng.IntN(9))
		work += float64(jobs[j][0][0])
	}
	s := Build(p, ATC, nil)
	for i, chosen := range s.Order {
		index := func(j int32) float64 {
			duration := jobs[j][0][0]
			slack := max(0, p.Jobs[j].Due-duration-s.Start[chosen])
			return float64(p.Jobs[j].Weight) / float64(duration) * math.Exp(-float64(slack)/(lookAhead*work/60))
		}
		if slices.ContainsFunc(s.Order[i:], func(other int32) bool { return index(other) > 1.0001*index(chosen) }) {
			t.Fatalf("choice %d is not the most urgent", i)
		}
	}
}

func TestSetupsSteerTheRulesThatLookAtThem(t *testing.T) {
	p := decodetest.Table(job{{2}}, job{{3}}, job{{4}})
	p.Families = []string{"a", "b"}
	p.Machines[0].Setups = shop.NewSetups(2, []shop.Changeover{
		{From: 0, To: 1, Duration: 5}, {From: 1, To: 0, Duration: 5},
	})
	for j := range p.Jobs {
		p.Jobs[j].Due, p.Ops[j].Family = 0, int32(j%2)
	}
	for rule, want := range map[Rule][]int32{ATC: {0, 1, 2}, ATCS: {0, 2, 1}, MWKR: {2, 1, 0}, SST: {2, 0, 1}} {
		if got := Build(p, rule, nil).Order; !slices.Equal(got, want) {
			t.Errorf("%s gives %v, want %v", rule, got, want)
		}
	}
}

func TestRulesObeyEveryConstraint(t *testing.T) {
	const problems = 500
	unsolved := 0
	for seed := range uint64(problems) {
		rng := search.NewRNG(seed)
		p := shoptest.Random(seed, shoptest.Shape{
			Jobs: 1 + rng.IntN(6), Machines: 1 + rng.IntN(4), Ops: 6 + rng.IntN(20), Features: shoptest.All,
		})
		d := NewPublished(p)
		for _, rule := range Rules {
			for _, build := range []func(Rule, *search.RNG) *shop.Schedule{d.Build, d.Composite} {
				s := build(rule, rng)
				if err := verify.Schedule(p, s); err != nil && p.PinDelay(s) == 0 ||
					!s.Equal(p.Build(s.Order, s.Choice)) {
					t.Fatalf("seed %d, %s: %v", seed, rule, err)
				}
			}
		}
		run := search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}})
		if len(run.Solve(t.Context(), Algorithm{}).Points) == 0 {
			unsolved++
		}
	}
	// Keeping pins is NP-hard, so rules must fail on some.
	if t.Log(unsolved); unsolved > problems/20 {
		t.Errorf("no rule kept the pins of %d problems", unsolved)
	}
}

func BenchmarkBuild(b *testing.B) {
	for _, n := range []int{10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			features := shoptest.Flexible | shoptest.DueDates | shoptest.Setups
			d := New(shoptest.Random(1, shoptest.Shape{Jobs: n / 10, Machines: 10, Ops: n, Features: features}))
			d.Build(ATCS, nil)
			b.ReportAllocs()
			for b.Loop() {
				d.Build(ATCS, nil)
			}
		})
	}
}

package dispatch

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestEveryRuleKeepsPeopleOvensAndWaits(t *testing.T) {
	valid := 0
	for seed := range uint64(360) {
		features := shoptest.Everything &^ (shoptest.Pins | shoptest.Deadlines)
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 5, Machines: 3, Ops: 18, Features: features})
		s := Build(p, Rules[int(seed)%len(Rules)], search.NewRNG(seed))
		if p.Violation(s) > 0 || objective.Makespan.AtEnds(p, s.End) >= shop.Never {
			continue
		}
		if err := verify.Schedule(p, s); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		valid++
	}
	if valid < 300 {
		t.Errorf("only %d schedules of 360 keep their maximum lags", valid)
	}
}

func TestTheRuleOrdersThoseWhoWaitForAWorker(t *testing.T) {
	var routes [][][]shop.Option
	for machine, duration := range []shop.Time{5, 9, 2} {
		routes = append(routes, [][]shop.Option{{{Machine: int32(machine), Duration: duration}}})
	}
	p := shoptest.FromRoutes(3, routes)
	p.Resources = []shop.Resource{{Name: "welder", Capacity: 1}}
	for op := range p.Ops {
		p.Ops[op].Needs = [][]shop.Need{{{Candidates: []int32{0}, Amount: 1}}}
	}
	for rule, want := range map[Rule][]shop.Time{SPT: {2, 7, 0}, LPT: {9, 0, 14}} {
		if got := Build(p, rule, nil).Start; !slices.Equal(got, want) {
			t.Errorf("%s: starts %v, want %v", rule, got, want)
		}
	}
}

func TestDispatchingKeepsAllRulesOrSaysWhatItMisses(t *testing.T) {
	const shops = 150
	solved := 0
	for seed := range uint64(shops) {
		p, planted := shoptest.Planted(seed, 4+int(seed%40))
		if seed%3 == 0 {
			p = shoptest.Replanned(p, planted, slices.Max(planted.End)/3)
		}
		d := New(p)
		for _, rule := range []Rule{FIFO, MWKR, ATCS} {
			// A narrow view is what a large shop gets.
			if scheme, general := d.scheme.(*nonDelay); general && rule == MWKR {
				scheme.mostLooks, scheme.mostCalled = 2, 1
			}
			if s := d.Build(rule, nil); p.Violation(s) == 0 && verify.Schedule(p, s) != nil {
				t.Fatalf("seed %d, %s: %v", seed, rule, verify.Schedule(p, s))
			}
		}
		run := search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}})
		solved += min(1, len(run.Solve(t.Context(), Algorithm{}).Points))
	}
	// The limits are fitted tightly around one schedule, so rules must fail on some.
	if solved < shops*2/3 {
		t.Errorf("the rules solve only %d of %d shops", solved, shops)
	}
}

func TestWorkThatLacksMaterialLetsOthersGoFirst(t *testing.T) {
	p := decodetest.Table(job{{1, x}}, job{{5, x}}, job{{x, 3}, {x, 4}})
	p.Materials = []shop.Material{{Name: "frame", LeadTime: shop.AtMost(100)}}
	p.Ops[0].EditRules().Consumes = []shop.Flow{{Amount: 1}}
	p.Ops[3].EditRules().Produces = []shop.Flow{{Amount: 1}}
	if got, want := Build(p, SPT, nil).Start, []shop.Time{7, 0, 0, 3}; !slices.Equal(got, want) {
		t.Errorf("starts %v, want %v", got, want)
	}
}

func TestJobsSpreadOverTheirRoutes(t *testing.T) {
	p := decodetest.Table(job{{4, x}, {x, 5}}, job{{4, x}, {x, 5}})
	for op := range p.Ops {
		p.Jobs[op/2].Routes = []string{"laser", "punch"}
		p.Ops[op].EditRules().Routes = 1 << (op % 2)
	}
	p.IndexLinks()
	if got := Build(p, FIFO, nil).Routes; !slices.Equal(got, []int32{0, 1}) {
		t.Errorf("routes %v, want one job on each", got)
	}
}

func TestTheRuleHoldsHoweverLongTheQueue(t *testing.T) {
	const jobs = 2 * lookBudget / leastLooks / 10
	var routes [][][]shop.Option
	for range jobs {
		routes = append(routes, slices.Repeat([][]shop.Option{{{Duration: 1}}}, 5))
	}
	p := shoptest.FromRoutes(1, routes)
	p.Ops[0].Setup = 1
	for j := range p.Jobs {
		p.Jobs[j].Due = shop.Time(5*j + 5 + 50)
	}
	if late := objective.Measure(p, Build(p, EDD, nil))[objective.LateJobs]; late > 0 {
		t.Errorf("%d jobs are late, and in the order of due dates none is", late)
	}
}

package dispatch

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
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

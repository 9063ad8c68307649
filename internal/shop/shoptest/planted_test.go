package shoptest_test

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestPlantedSchedulesKeepEveryRuleAndNoProofOrBoundDeniesThem(t *testing.T) {
	var seen shop.Features
	for seed := range uint64(1000) {
		p, s := shoptest.Planted(seed, 2+int(seed%7*(seed%5)+seed%150/149*600))
		seen |= p.Features()
		if err := verify.Schedule(p, s); err != nil || p.Violation(s) != 0 {
			t.Fatalf("seed %d: violation %d, %v", seed, p.Violation(s), err)
		}
		values := objective.Measure(p, s)
		if q, onRoutes := p.OnRoutes(s); verify.Schedule(q, onRoutes) != nil || objective.Measure(q, onRoutes) != values {
			t.Fatalf("seed %d differs on its routes alone: %v", seed, verify.Schedule(q, onRoutes))
		}
		requireNoDenial(t, seed, p, s)
		replan := shoptest.Replanned(p, s, s.Start[s.Order[int(seed)%len(s.Order)]]+int64(seed%2))
		for _, op := range s.Order {
			s.Choice[op] = min(s.Choice[op], int32(len(replan.Ops[op].Options)-1))
		}
		if err := verify.Schedule(replan, s); err != nil {
			t.Fatalf("seed %d: the plan does not go on: %v", seed, err)
		}
		requireNoDenial(t, seed, replan, s)
	}
	if missing := shop.AllFeatures &^ shop.Replanning &^ seen; missing != 0 {
		t.Errorf("no shop has %s", missing)
	}
}

func requireNoDenial(t *testing.T, seed uint64, p *shop.Problem, s *shop.Schedule) {
	t.Helper()
	if err := bound.Diagnose(p); err != nil {
		t.Fatalf("seed %d has a schedule, but: %v", seed, err)
	}
	values := objective.Measure(p, s)
	for o, least := range bound.Lower(p) {
		if least > values[o] {
			t.Fatalf("seed %d: the bound %d on %v passes the value %d", seed, least, objective.Objective(o), values[o])
		}
	}
}

package bound_test

import (
	"math/rand/v2"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// leastWithin returns each objective's least value among the schedules that end by a horizon, and their number.
func leastWithin(p *shop.Problem, horizon shop.Time) (least objective.Values, schedules int) {
	shoptest.EachTiming(p, horizon, func(s *shop.Schedule, feasible bool) {
		if !feasible {
			return
		}
		for o, value := range objective.Measure(p, s) {
			if schedules == 0 || value < least[o] {
				least[o] = value
			}
		}
		schedules++
	})
	return least, schedules
}

func requireBelow(t *testing.T, seed uint64, bounds, values objective.Values) {
	t.Helper()
	for o := range objective.Count {
		if bounds[o] > values[o] {
			t.Fatalf("seed %d: the bound %d on %v passes the value %d", seed, bounds[o], o, values[o])
		}
	}
}

// tighten draws limits and amounts that may well leave no schedule.
func tighten(p *shop.Problem, rng *rand.Rand) {
	op := &p.Ops[rng.IntN(len(p.Ops))]
	switch rng.IntN(6) {
	case 0:
		p.Jobs[op.Job].Deadline = shop.AtMost(rng.Int64N(12))
	case 1:
		op.MaxLag = shop.AtMost(rng.Int64N(2))
	case 2:
		op.Pin = rng.Int64N(8)
	case 3:
		op.Size += rng.Int64N(3)
	case 4:
		if op.Needs != nil {
			op.Needs[0][0].Amount += rng.Int32N(3)
		}
	}
}

func TestBoundsAndProofsHoldUnderEveryRule(t *testing.T) {
	var solved, tight, proven int
	for seed := range uint64(900) {
		p := shoptest.Random(seed, shoptest.Tiny(seed))
		tighten(p, rand.New(rand.NewPCG(seed, 4)))
		least, schedules := leastWithin(p, 12)
		if err := bound.Diagnose(p); err != nil {
			if proven++; schedules > 0 {
				t.Fatalf("seed %d has a schedule, but: %v", seed, err)
			}
			continue
		}
		options := countOptions(p)
		if bound.DropDeadOptions(p); countOptions(p) < options {
			if _, left := leastWithin(p, 12); left != schedules {
				t.Fatalf("seed %d: dropping options leaves %d of %d schedules", seed, left, schedules)
			}
		}
		if bounds := bound.Lower(p); schedules > 0 {
			requireBelow(t, seed, bounds, least)
			if solved++; bounds[objective.Makespan] == least[objective.Makespan] {
				tight++
			}
		}
	}
	if solved < 300 || tight < solved*2/3 || proven < 50 {
		t.Errorf("%d shops have a schedule, %d of them one at the bound, and %d are proven to have none", solved, tight, proven)
	}
}

func countOptions(p *shop.Problem) (count int) {
	for i := range p.Ops {
		count += len(p.Ops[i].Options)
	}
	return count
}

func TestBoundsHoldOnLargerShopsWithEveryRule(t *testing.T) {
	for seed := range uint64(400) {
		shape := shoptest.Tiny(seed)
		shape.Jobs, shape.Ops, shape.Longest = 4+int(seed%3), 7, 9
		p, witness := shoptest.Solved(seed, shape)
		if err := bound.Diagnose(p); err != nil {
			t.Fatalf("seed %d has a schedule, but: %v", seed, err)
		}
		bounds := bound.Lower(p)
		requireBelow(t, seed, bounds, objective.Measure(p, witness))
		for try := range uint64(25) {
			if s := shoptest.RandomSchedule(p, try); p.Violation(s) == 0 {
				requireBelow(t, seed, bounds, objective.Measure(p, s))
			}
		}
	}
}

package timetable

import (
	"maps"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestFreezingAValidPlanChangesNothing(t *testing.T) {
	for seed := range uint64(300) {
		earlier, plan := shoptest.Planted(seed, 4+int(seed%40))
		if hasTimelessWork(plan) {
			continue
		}
		span := slices.Max(plan.End)
		p := shoptest.Replanned(earlier, plan, span/4)
		frozen, possible := Freeze(p, span*2/3)
		if !possible {
			t.Errorf("seed %d: nothing is frozen", seed)
			continue
		}
		s, q := frozen.Schedule, frozen.Problem
		if err := verify.Schedule(q, s); err != nil || len(frozen.Released) > 0 || q.Moved(s) > 0 {
			t.Errorf("seed %d: %v, %d released, %d moved", seed, err, len(frozen.Released), q.Moved(s))
		}
		for _, op := range plan.Order {
			o := &q.Ops[op]
			if o.Frozen != (p.Ops[op].Pin == shop.Unpinned && plan.Start[op] < span*2/3) || o.Frozen && q.Optional(op) {
				t.Errorf("seed %d: %s is frozen: %t, and optional: %t", seed, p.Label(op), o.Frozen, q.Optional(op))
			}
			if !slices.Equal(s.Handovers[op], plan.Handovers[op]) {
				t.Errorf("seed %d: %s has lost its handovers", seed, p.Label(op))
			}
		}
		// In a batch, any member may name the changeover.
		for op, changeover := range plan.Changeovers {
			same := func(c shop.AttendedChangeover) bool {
				return c.Start == changeover.Start && slices.Equal(c.Resources, changeover.Resources)
			}
			if q.Ops[op].Frozen && !slices.ContainsFunc(slices.Collect(maps.Values(s.Changeovers)), same) {
				t.Errorf("seed %d: %s has lost its changeover", seed, p.Label(op))
			}
		}
	}
}

func TestAFrozenWindowKeepsItsOrderBehindADelay(t *testing.T) {
	const shops = 200
	kept := 0
	for seed := range uint64(shops) {
		earlier, plan := shoptest.Planted(seed, 4+int(seed%40))
		span := slices.Max(plan.End)
		p := shoptest.Replanned(earlier, plan, span/4)
		for op := range p.Ops {
			p.Jobs[p.Ops[op].Job].Deadline = shop.Limit{}
			if o := &p.Ops[op]; op%5 == 0 && o.Pin == shop.Unpinned {
				o.Earliest = max(o.Earliest, plan.Start[op]+3)
			}
		}
		frozen, possible := Freeze(p, span*2/3)
		if !possible {
			continue
		}
		kept++
		s, q := frozen.Schedule, frozen.Problem
		if err := verify.Schedule(q, s); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		for _, a := range plan.Order {
			for _, b := range plan.Order {
				x, y := &p.Baseline[a], &p.Baseline[b]
				inTurn := q.Ops[a].Frozen && q.Ops[b].Frozen && x.Machine == y.Machine && !x.Outside &&
					x.Start < y.Start
				if inTurn && (s.Start[a] > s.Start[b] || s.Start[a] < x.Start || q.Option(s, a).Machine != x.Machine) {
					t.Fatalf("seed %d: %s has lost its place before %s", seed, p.Label(a), p.Label(b))
				}
			}
		}
	}
	// The delays break pins and maximum waits that were fitted tightly.
	if kept < shops/2 {
		t.Errorf("only %d of %d windows are frozen", kept, shops)
	}
}

package bound_test

import (
	"fmt"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// tinyShape varies the size and the mix of constraints with the seed.
func tinyShape(seed uint64) shoptest.Shape {
	shape := shoptest.Shape{Jobs: 2 + int(seed%4), Machines: 1 + int(seed/4%3), Ops: 5 + int(seed/12%3), Features: shoptest.All}
	if seed%5 > 0 {
		shape.Features &= shoptest.Features(seed * 0x9e3779b97f4a7c15 >> 40)
	}
	return shape
}

func TestBoundsNeverPassTheOptimum(t *testing.T) {
	for seed := range uint64(2000) {
		p := shoptest.Random(seed, tinyShape(seed))
		optimum, feasible := shoptest.Optimum(p)
		if err := bound.Diagnose(p); err != nil || !feasible {
			t.Fatalf("seed %d: feasible is %v, and the diagnosis %v", seed, feasible, err)
		}
		for o, bound := range bound.Lower(p) {
			if bound > optimum[o] {
				t.Errorf("seed %d: the bound %d on %v passes the optimum %d", seed, bound, objective.Objective(o), optimum[o])
			}
		}
	}
}

func TestBoundsProveNearlyEveryTinyPlainShop(t *testing.T) {
	const trials = 300
	met := 0
	for seed := range uint64(trials) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 4, Machines: 3, Ops: 8, Features: shoptest.Flexible | shoptest.Releases})
		optimum, _ := shoptest.Optimum(p)
		switch bound := bound.Lower(p)[objective.Makespan]; {
		case bound > optimum[objective.Makespan]:
			t.Errorf("seed %d: the bound %d passes the optimum %d", seed, bound, optimum[objective.Makespan])
		case bound == optimum[objective.Makespan]:
			met++
		}
	}
	if met < trials*95/100 {
		t.Errorf("the bound meets the optimum in only %d of %d shops", met, trials)
	}
}

// oneStepJobs makes a shop too large for refuting, where each job is one operation with the given options.
func oneStepJobs(machines, copies int, kinds ...[]shop.Option) *shop.Problem {
	p := &shop.Problem{Scale: 1, WeightScale: 1, Machines: make([]shop.Machine, machines)}
	for range copies {
		for _, options := range kinds {
			index := int32(len(p.Jobs))
			p.Jobs = append(p.Jobs, shop.Job{First: index, Last: index, Due: shop.Never})
			p.Ops = append(p.Ops, shop.Operation{Job: index, Options: options, Family: shop.None, Pin: shop.Unpinned})
		}
	}
	return p
}

func TestBoundsOfLargeShops(t *testing.T) {
	type options = []shop.Option
	on := func(machine int32, duration shop.Time) shop.Option {
		return shop.Option{Machine: machine, Duration: duration}
	}

	lateRush := oneStepJobs(1, 2000, options{on(0, 1)})
	for op := range 500 {
		lateRush.Ops[op].Earliest = 1900
	}
	brokenDown := oneStepJobs(2, 2000, options{on(0, 1), on(1, 1)})
	brokenDown.Machines[1].Calendar = calendar.New(0, []shop.Span{{Start: 100, End: 700}})

	for name, test := range map[string]struct {
		p    *shop.Problem
		want shop.Time
	}{
		"late arrivals at one machine": {lateRush, 2400},
		"a set inside a larger group":  {oneStepJobs(4, 1000, options{on(0, 9), on(1, 9)}, options{on(1, 1), on(2, 1), on(3, 1)}), 4500},
		"a union of two sets": {oneStepJobs(5, 1000,
			options{on(0, 6), on(1, 6)}, options{on(1, 6), on(2, 6)}, options{on(2, 1), on(3, 1), on(4, 1)}), 4000},
		"one fast machine for all": {oneStepJobs(2, 1200, options{on(0, 1), on(1, 3)}), 900},
		"a multiple of every time": {oneStepJobs(2, 1001, options{on(0, 10), on(1, 10)}), 5010},
		"downtime within a set":    {brokenDown, 1300},
	} {
		if got := bound.Lower(test.p)[objective.Makespan]; got != test.want {
			t.Errorf("%s: the bound is %d, want %d", name, got, test.want)
		}
	}
}

func TestSetupBoundCountsEachFamilyOnce(t *testing.T) {
	p := oneStepJobs(1, 6, []shop.Option{{Duration: 1}})
	var changeovers []shop.Changeover
	for op := range int32(6) {
		p.Ops[op].Family = op % 3
		changeovers = append(changeovers, shop.Changeover{From: op % 3, To: (op + 1 + op/3) % 3, Duration: 4})
	}
	p.Machines[0].Setups = shop.NewSetups(3, changeovers)
	if got := bound.Lower(p)[objective.TotalSetupTime]; got != 8 {
		t.Errorf("the bound is %d, want 8", got)
	}
}

func BenchmarkLowerBounds(b *testing.B) {
	for _, shape := range []shoptest.Shape{
		{Jobs: 10, Machines: 10, Ops: 100},
		{Jobs: 1000, Machines: 100, Ops: 100_000},
		{Jobs: 1000, Machines: 10, Ops: 100_000, Features: shoptest.Flexible},
		{Jobs: 1000, Machines: 100, Ops: 1_000_000},
		{Jobs: 1000, Machines: 10, Ops: 1_000_000, Features: shoptest.Flexible},
	} {
		b.Run(fmt.Sprintf("ops=%d/flexible=%v", shape.Ops, shape.Features != 0), func(b *testing.B) {
			p := shoptest.Random(1, shape)
			for b.Loop() {
				bound.Lower(p)
			}
		})
	}
}

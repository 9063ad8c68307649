package priority

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

var shortestFirst = Rule{Weights: [Traits]int64{OwnDuration: -1}}

func TestAgreesWithPackageDispatch(t *testing.T) {
	for seed := range uint64(20) {
		// No two durations are equal, so neither has a tie to break.
		p, rng := shoptest.JobShop(seed, 8, 5), search.NewRNG(seed)
		for op := range p.Ops {
			p.Ops[op].Options[0].Duration = 1 + int64(rng.IntN(1<<30))
		}
		r := NewRouting(p, make([]int32, len(p.Ops)))
		_, order := new(Dispatcher).Dispatch(r, &shortestFirst)
		if !p.Build(order, r.Choice).Equal(dispatch.Build(p, dispatch.SPT, rng)) {
			t.Fatalf("seed %d: the two dispatchers differ on the shortest processing time", seed)
		}
	}
}

func TestCostIsThatOfTheSchedule(t *testing.T) {
	const features = shoptest.Flexible | shoptest.Releases | shoptest.Assemblies | shoptest.DueDates
	for seed := range uint64(100) {
		p, rng := shoptest.Random(seed, shoptest.Shape{Jobs: 7, Machines: 3, Ops: 20, Features: features}), search.NewRNG(seed)
		for _, o := range slices.Concat(improve.TardinessSums, []objective.Objective{objective.Makespan}) {
			var d Dispatcher
			r := NewRouting(p, ChooseMachines(p, 1, rng))
			r.AimAt(improve.DueDates(p, o))
			cost, order := d.Dispatch(r, &Rule{Weights: DueDateRules[seed%3]})
			if s := p.Build(order, r.Choice); o.AtEnds(p, s.End) != cost {
				t.Fatalf("seed %d: %s is %d, reported as %d", seed, o, o.AtEnds(p, s.End), cost)
			}
			if err := verify.Schedule(p, d.Noisy(p, improve.DueDates(p, o), rng)); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
}

func BenchmarkDispatch(b *testing.B) {
	p := shoptest.JobShop(1, 200, 50)
	b.Run("priority", func(b *testing.B) {
		var d Dispatcher
		r := NewRouting(p, make([]int32, len(p.Ops)))
		for b.Loop() {
			d.Dispatch(r, &shortestFirst)
		}
	})
	b.Run("dispatch", func(b *testing.B) {
		d, rng := dispatch.New(p), search.NewRNG(1)
		for b.Loop() {
			d.Build(dispatch.SPT, rng)
		}
	})
}

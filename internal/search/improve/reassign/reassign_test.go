package reassign

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// The least total workload leaves no operation a slower machine, so no random schedule is near it.
func TestReachesTheTightestCeilingAndShortensTheSchedule(t *testing.T) {
	for seed := range uint64(10) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 8, Machines: 5, Ops: 40, Features: shoptest.Flexible | shoptest.Assemblies})
		goal := search.Minimise(objective.Makespan)
		goal.Ceilings[objective.TotalWorkload] = 0
		for op := range p.Ops {
			goal.Ceilings[objective.TotalWorkload] += p.Ops[op].Shortest()
		}
		start := shoptest.RandomSchedule(p, seed)
		before := search.Evaluate(p, start)
		s := newImprover(p).Improve(start, &improve.Task{Goal: goal, RNG: search.NewRNG(seed), Moves: 500})
		after := search.Evaluate(p, s)
		if err := verify.Schedule(p, s); err != nil || goal.Excess(&after) > 0 || goal.Cost(&after) >= goal.Cost(&before) {
			t.Errorf("seed %d: from %v to %v under %v: %v", seed, before.Values, after.Values, goal.Ceilings, err)
		}
	}
}

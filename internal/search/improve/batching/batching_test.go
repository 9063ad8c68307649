package batching

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/improvetest"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const rules = shoptest.Flexible | shoptest.Releases | shoptest.DueDates | shoptest.Setups | shoptest.Lags | shoptest.Batches

func TestTheCostAfterAnyMovesIsTheSchedules(t *testing.T) {
	for seed := range uint64(120) {
		features := rules | shoptest.Downtime | shoptest.Shifts | shoptest.OperationSetups
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 8, Machines: 1 + int(seed%4), Ops: 30, Features: features})
		aim := Method.Objectives[int(seed)%len(Method.Objectives)]
		task := &improve.Task{Goal: search.Minimise(aim), RNG: search.NewRNG(seed), Moves: 2000}
		a := newAnnealer(p)
		a.load(shoptest.RandomSchedule(p, seed), aim)
		a.anneal(task, func(int) float64 { return 5 })
		a.copyTo(&a.best)
		s := a.best.schedule()
		if err := verify.Schedule(p, s); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if want := objective.Measure(p, s)[aim]; a.cost != want {
			t.Fatalf("seed %d: cost %d, the schedule has %d", seed, a.cost, want)
		}
	}
}

// The limit lies between what the search reaches and what it does without joining batches.
func TestQualityAtFixedTrials(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 100, Machines: 5, Ops: 400, Features: rules})
	if r := improvetest.Run(t, &Method, p, objective.TotalFlowTime, 150_000); r.Best > 6840 {
		t.Errorf("flow time %d, from %d", r.Best, r.First)
	}
}

package reinsert

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/improvetest"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestTinyShopsReachTheOptimumOfEveryObjective(t *testing.T) {
	const horizon = 13
	solved := 0
	for seed := range uint64(tinySeeds) {
		p, aim, optimum := shoptest.Random(seed, shoptest.Tiny(seed)), objective.Objective(seed)%objective.Count, shop.Never
		shoptest.EachTiming(p, horizon, func(s *shop.Schedule, feasible bool) {
			if feasible {
				optimum = min(optimum, objective.Measure(p, s)[aim])
			}
		})
		if optimum == shop.Never {
			continue
		}
		solved++
		// A schedule that ends past the horizon may be better still.
		if got := improvetest.Run(t, &Method, p, aim, 600).Best; got > optimum {
			t.Errorf("seed %d: %v is %d, and %d is possible", seed, aim, got, optimum)
		}
	}
	if solved < tinySeeds/3 {
		t.Errorf("only %d shops end by the horizon", solved)
	}
}

const tinySeeds = 180

func TestHardLimitsAreKept(t *testing.T) {
	for seed := range uint64(25) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 6, Machines: 4, Ops: 20, Features: shoptest.Everything})
		if improvetest.Run(t, &Method, p, objective.WeightedTardiness, 3000).Best == shop.Never {
			t.Errorf("seed %d: no schedule keeps the pins, deadlines and maximum lags", seed)
		}
	}
}

const staffed = shoptest.Flexible | shoptest.DueDates | shoptest.Releases | shoptest.Setups | shoptest.Needs | shoptest.OperationSetups

// The limit lies between what the search reaches and what it does if no operation takes another option or resource.
func TestQualityAtFixedTrials(t *testing.T) {
	var sum int64
	for seed, features := range []shoptest.Features{staffed, staffed | shoptest.Batches, staffed | shoptest.MaxLags} {
		p := shoptest.Random(uint64(seed), shoptest.Shape{Jobs: 20, Machines: 4, Ops: 120, Features: features})
		sum += improvetest.Run(t, &Method, p, objective.TotalFlowTime, 5000).Best
	}
	if sum > 4250 {
		t.Errorf("the flow times sum to %d", sum)
	}
}

// lineage makes a few generations as the default solver would, and returns the first and the last schedule.
func lineage(p *shop.Problem, threads, moves int) (first, last *shop.Schedule) {
	im, rng := newImprover(p).(*improver), search.NewRNG(1)
	im.lineage, im.windows, im.ruleTrials = true, 2, 2
	task := func() *improve.Task {
		return &improve.Task{Goal: search.Minimise(objective.TotalFlowTime), RNG: rng.Split(), Moves: moves, Threads: threads}
	}
	first = im.Construct(task())
	last = first
	for range 3 {
		last = im.Improve(last, task())
	}
	return first, last
}

func TestRuinAndRecreateKeepsEveryRule(t *testing.T) {
	improved := 0
	for seed := range uint64(120) {
		features := shoptest.Everything &^ shoptest.ZeroDurations
		if seed%3 > 0 {
			features &^= shoptest.Pins | shoptest.Deadlines
		}
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 12, Machines: 4, Ops: 40, Features: features})
		first, _ := lineage(p, 1, 0)
		before := search.Evaluate(p, first)
		if before.Violation > 0 || before.Values[objective.Makespan] >= shop.Never {
			continue
		}
		goal := search.Minimise(objective.TotalFlowTime)
		r := &ruiner{facts: newFacts(p), builder: timetable.NewBuilder(p)}
		s := r.improve(first, shop.Span{End: shop.MaxTime}, &improve.Task{Goal: goal}, search.NewRNG(seed), 150, 1)
		if err := verify.Schedule(p, s); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		if objective.Measure(p, s)[goal.Objective] < before.Values[goal.Objective] {
			improved++
		}
	}
	if improved < 40 {
		t.Errorf("only %d shops of 120 gained", improved)
	}
}

func TestWindowsGiveOneScheduleOnAnyThreads(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 100, Machines: 8, Ops: 400, Features: staffed | shoptest.Batches | shoptest.Shifts})
	first, one := lineage(p, 1, 300)
	if _, many := lineage(p, 3, 300); !one.Equal(many) {
		t.Error("three threads gave another schedule than one")
	}
	if err := verify.Schedule(p, one); err != nil {
		t.Error(err)
	}
	if from, to := objective.Measure(p, first), objective.Measure(p, one); to[objective.TotalFlowTime] >= from[objective.TotalFlowTime] {
		t.Errorf("flow time %d, from %d", to[objective.TotalFlowTime], from[objective.TotalFlowTime])
	}
}

func TestALateDeliveryMovesOnlyItsOwnJob(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 30, Machines: 10, Ops: 150, Features: staffed &^ shoptest.Setups})
	_, plan := lineage(p, 1, 100)
	late := int32(slices.IndexFunc(p.Jobs, func(job shop.Job) bool { return job.Last-job.First > 2 }))
	for op := range int32(len(p.Ops)) {
		option := p.Option(plan, op)
		p.Baseline = append(p.Baseline, shop.Placement{Machine: option.Machine, Start: plan.Start[op], End: plan.End[op], Resources: plan.ResourcesOf(op)})
		if p.Ops[op].Job == late {
			p.Ops[op].Earliest = plan.End[p.Jobs[late].Last]
		}
	}
	goal := search.Minimise(objective.TotalFlowTime)
	goal.MoveCost = 1000
	s := newImprover(p).Construct(&improve.Task{Goal: goal, RNG: search.NewRNG(1)})
	if err := verify.Schedule(p, s); err != nil {
		t.Fatal(err)
	}
	if got, want := p.Moved(s), int(p.Jobs[late].Last-p.Jobs[late].First+1); got != want {
		t.Errorf("%d operations moved, and only the %d of one job have to", got, want)
	}
}

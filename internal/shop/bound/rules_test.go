package bound_test

import (
	"math/rand/v2"
	"strings"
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
	for seed := range uint64(600) {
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
	if solved < 200 || tight < solved*2/3 || proven < 30 {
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

// alike returns a shop of jobs with one operation of duration 4 each, on machines of their own or all on the first.
func alike(jobs int32, ownMachines bool) *shop.Problem {
	p := &shop.Problem{Scale: 1, Machines: make([]shop.Machine, jobs), Resources: []shop.Resource{{Capacity: 1}, {Capacity: 1}, {Capacity: 3}}}
	for j := range jobs {
		op := shop.Operation{Job: j, Options: []shop.Option{{Duration: 4}}, Family: shop.None, Pin: shop.Unpinned, Size: 2}
		if ownMachines {
			op.Options[0].Machine = j
		}
		p.Jobs, p.Ops = append(p.Jobs, shop.Job{First: j, Last: j, Due: 8, Weight: 1 + int64(j)}), append(p.Ops, op)
	}
	return p
}

func TestBoundsSeeLoadsAndQueues(t *testing.T) {
	for want, need := range map[shop.Time]shop.Need{
		12: {Candidates: []int32{0, 1}, Amount: 1}, 8: {Candidates: []int32{2}, Amount: 1}, 24: {Candidates: []int32{2}, Amount: 2},
	} {
		p := alike(6, true)
		for op := range p.Ops {
			p.Ops[op].Needs = [][]shop.Need{{need}}
		}
		if got := bound.Lower(p)[objective.Makespan]; got != want {
			t.Errorf("with %+v the bound is %d, want %d", need, got, want)
		}
	}

	oven := alike(5, false)
	oven.Machines[0].BatchCapacity = 4
	if got := bound.Lower(oven); got[objective.Makespan] != 12 || got[objective.TotalWorkload] != 12 || got[objective.MaxWorkload] != 12 {
		t.Errorf("three batches of 4 have the bounds %v", got)
	}

	// The heaviest goes first, so the jobs of weights 4, 3, 2 and 1 end at 4, 8, 12 and 16.
	want := objective.Values{
		objective.Makespan: 16, objective.TotalWorkload: 16, objective.MaxWorkload: 16, objective.TotalFlowTime: 40,
		objective.WeightedFlowTime: 80, objective.WeightedTardiness: 16, objective.MaxTardiness: 8, objective.LateJobs: 3,
	}
	if got := bound.Lower(alike(4, false)); got != want {
		t.Errorf("one queue has the bounds %v, want %v", got, want)
	}
}

func TestNearMissNamesTheJobAndClaimsNoProof(t *testing.T) {
	for want, limit := range map[string]func(*shop.Problem, *shop.Schedule){
		"keep the job's deadline at 7": func(p *shop.Problem, _ *shop.Schedule) { p.Jobs[1].Deadline = shop.AtMost(7) },
		"run it":                       func(_ *shop.Problem, s *shop.Schedule) { s.End[1] = shop.Never },
		"keep its maxLag of 3": func(p *shop.Problem, s *shop.Schedule) {
			p.Jobs[2].After, p.Ops[1].MaxLag, s.Start[2] = []int32{1}, shop.AtMost(3), 12
		},
	} {
		p := alike(3, false)
		p.Jobs[1].Name = "b"
		s := p.Build(p.JobOrder(), make([]int32, 3))
		limit(p, s)
		want = `job "b", operation "": the search found no way to ` + want + ", and no proof"
		if err := bound.NearMiss(p, s); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

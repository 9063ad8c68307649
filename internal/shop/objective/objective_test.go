package objective

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

func TestEveryObjectiveHasOneKindOfTermAndItsOwnName(t *testing.T) {
	names := map[string]bool{"": true}
	for o, d := range definitions {
		if d == nil || names[d.name] || d.label == "" || (d.jobTerm == nil) == (d.machineTerm == nil) {
			t.Fatalf("objective %d is defined as %+v", o, d)
		}
		names[d.name] = true
	}
}

func TestMeasureCountsBatchesSetupsAndOutsideWork(t *testing.T) {
	on := func(machine int32, duration shop.Time) []shop.Option {
		return []shop.Option{{Machine: machine, Duration: duration}}
	}
	p := &shop.Problem{
		Scale: 2, WeightScale: 10,
		Machines: []shop.Machine{{}, {BatchCapacity: 2, InitialFamily: 1, Setups: shop.NewSetups(2, []shop.Changeover{{From: 1, Duration: 3}, {Duration: 50}})}},
		Jobs:     []shop.Job{{Last: 1, Due: 8, Weight: 20}, {First: 2, Last: 3, Release: 2, Due: 20, Weight: 5}},
		Ops: []shop.Operation{
			{Options: on(0, 4), Setup: 1}, {Options: on(1, 5)}, {Job: 1, Options: on(1, 6)}, {Job: 1, Options: on(shop.None, 14), Setup: 2},
		},
	}
	s := &shop.Schedule{Order: []int32{0, 1, 2, 3}, Choice: make([]int32, 4), Start: []shop.Time{0, 5, 5, 11}, End: []shop.Time{5, 11, 11, 27}}
	want := map[Objective]float64{
		Makespan: 13.5, WeightedTardiness: 2*1.5 + 0.5*3.5, TotalFlowTime: 5.5 + 12.5, TotalSetupTime: 3, TotalWorkload: 5, MaxWorkload: 3,
		LateJobs: 2.5, MaxTardiness: 3.5, WeightedFlowTime: 2*5.5 + 0.5*12.5,
	}
	values := Measure(p, s)
	for o := range Count {
		if got := o.Units(p, values[o]); got != want[o] {
			t.Errorf("%v is %v, want %v", o, got, want[o])
		}
	}
}

func TestWeightedSumsStopAtNever(t *testing.T) {
	p := &shop.Problem{Jobs: []shop.Job{{Weight: 1e15}, {Weight: 1e15}, {Weight: 1e15}, {Weight: 1e15}, {Weight: 1e15}}}
	if got := WeightedFlowTime.AtEnds(p, []shop.Time{shop.MaxTime}); got != shop.Never {
		t.Errorf("got %d", got)
	}
}

package store

import (
	"reflect"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

func throughSnapshot(t *testing.T, in compile.Input) *sweep.Task {
	t.Helper()
	data, err := EncodeInput(in)
	if err == nil {
		in, err = DecodeInput(data)
	}
	if err != nil {
		t.Fatal(err)
	}
	return taskOf(t, in)
}

func TestAReplanningIsTheSameInAPod(t *testing.T) {
	in := compile.Input{
		Spec: specOf(t, `
instance:
  machines: [{name: lathe}, {name: vat, setups: [{from: dark, to: pale, duration: 40}]}]
  jobs:
    - {name: a, operations: [{durations: {saw: 10}, actual: {start: 0, remaining: 7}}, {durations: {lathe: 5, mill: 9}}]}
    - {name: b, due: 200, operations: [{durations: {vat: 10}, family: pale}]}
replan: {now: 8, frozenFor: 30, moveCost: 0.5}
objectives: [totalSetupTime]
justInTime: true
stop: {iterations: 1}`),
		Earlier: []v1alpha1.ScheduledOperation{
			{Job: "a", Operation: "O1", Machine: "saw", End: 10}, {Job: "a", Operation: "O2", Machine: "mill", Start: 10, End: 19},
		},
		Machines: []v1alpha1.MachineState{{Name: "vat", Family: "dark"}},
	}
	pod, manager := throughSnapshot(t, in), taskOf(t, in)
	found := pod.NewRun(1, sweep.RunOptions{}).Solve(t.Context())
	outcome, err := Unpack(manager, packed(t, pod, &found, 1<<20))
	merged := manager.NewSweep(sweep.BestScheduleOnly)
	if err == nil {
		err = merged.Add(1, v1alpha1.PhaseSucceeded, outcome)
	}
	if err != nil {
		t.Fatal(err)
	}
	status := merged.Status(1, 1<<20)
	if frozen, late := status.Schedule[1], status.Schedule[2]; frozen.Machine != "mill" || frozen.Start != 15 || late.Start != 190 || *status.Objectives.TotalSetupTime != 40 {
		t.Errorf("got %+v", status.Schedule)
	}
	restored, err := OutcomeOfRows(manager, status.Schedule)
	if err != nil || !reflect.DeepEqual(manager.Rows(restored.Points[0].Schedules[0]), status.Schedule) {
		t.Errorf("the stored rows come back as %+v, %v", restored, err)
	}
}

// Such a snapshot has no `checksPast`, and its outcomes count work on a machine that was down as done.
func TestAReplanningOfTheFirstReleaseKeepsItsRules(t *testing.T) {
	in := compile.Input{
		Spec:    specOf(t, `{instance: {machines: [{name: m, downtime: [{start: 0, end: 50}]}], jobs: [{name: a, operations: [{durations: {m: 5}}]}]}, replan: {now: 9}}`),
		Earlier: []v1alpha1.ScheduledOperation{{Job: "a", Operation: "O1", Machine: "m", End: 5}},
	}
	for _, in.OnTrust = range []bool{false, true} {
		if started := throughSnapshot(t, in).Problem.Ops[0].Started; started != in.OnTrust {
			t.Errorf("on trust %t, started %t", in.OnTrust, started)
		}
	}
}

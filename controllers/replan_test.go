package controllers

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
)

func TestWarningsReachTheStatusAndAnEvent(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	for name, c := range map[string]struct{ spec, warning string }{
		"utc": {`instance: {clock: {start: "2027-05-03T07:00", unit: hour, timeZone: Asia/Tokyo},
			jobs: [{name: a, release: "2027-05-03T09:00:00Z", operations: [{durations: {saw: 1}}]}]}`, "is in UTC"},
		"forgetful": {oneJob + ", replan: {now: 5}", "no earlier plan"},
	} {
		w.create(w.manifest(name, c.spec))
		problem := newProblem(name, 1)
		w.awaitReason(problem, v1alpha1.ReasonStarting)
		w.awaitEvent(problem, corev1.EventTypeWarning, reasonDoubtfulSpec)
		w.solve(w.awaitJob(problem, "1"))
		if w.awaitReady(problem); !strings.Contains(strings.Join(problem.Status.Warnings, ""), c.warning) {
			t.Errorf("%s has the warnings %q", name, problem.Status.Warnings)
		}
	}
}

// Each edit is other work, so it needs a sweep of its own, and must reach the pods.
func TestEachMorningsFieldsReachThePods(t *testing.T) {
	const (
		steel = `{"name":"steel","operations":[{"name":"mill","family":"steel","durations":{"mill":10}%s}]}`
		brass = `{"name":"brass","release":50,"due":200,"operations":[{"name":"mill","family":"brass","durations":{"mill":10}}]}`
	)
	w := newWorld(t)
	w.startManager()
	w.create(w.manifest("week", `stop: {iterations: 2}, instance: {machines: [{name: mill, setups: [{from: steel, to: brass, duration: 30}]}],
		jobs: [`+fmt.Sprintf(steel, "")+","+brass+"]}"))
	problem, job := newProblem("week", 1), &batchv1.Job{}
	w.awaitReason(problem, v1alpha1.ReasonStarting)
	brassAfter := func(edit string) v1alpha1.ScheduledOperation {
		t.Helper()
		w.patch(problem, `{"spec":{`+edit+`}}`)
		job = w.awaitJob(problem, "1", otherThan(job))
		w.solve(job)
		w.awaitReady(problem)
		rows := problem.Status.Schedule
		return rows[slices.IndexFunc(rows, func(row v1alpha1.ScheduledOperation) bool { return row.Job == "brass" })]
	}
	expectStart := func(edit string, want float64) {
		t.Helper()
		if got := brassAfter(edit).Start; got != want {
			t.Errorf("after %s, brass starts at %v, want %v", edit, got, want)
		}
	}

	expectStart("", 50)
	if brassAfter(`"justInTime":true`); !problem.Status.JustInTime {
		t.Errorf("the status is %+v", problem.Status)
	}
	expectStart(`"objectives":["totalFlowTime","makespan"],"justInTime":null`, 50)
	expectStart(`"lexicographic":true`, 50)
	if !problem.Status.Lexicographic || *problem.Status.BestValue != *problem.Status.Objectives.TotalFlowTime {
		t.Errorf("the status is %+v", problem.Status)
	}
	expectStart(`"replan":{"now":40},"instance":{"jobs":[`+fmt.Sprintf(steel, `,"actual":{"machine":"mill","start":0,"end":40}`)+","+brass+`]}`, 70)
	// The mill stays set up for steel, however many plans ago that order was deleted.
	expectStart(`"instance":{"jobs":[`+brass+`]}`, 70)
	expectStart(`"replan":{"moveCost":5}`, 70)
	expectStart(`"replan":{"frozenFor":100}`, 70)
	input, err := store.ReadInput(t.Context(), configMapsOf(admin, w.namespace), problem.Status.Sweep.Input)
	if w.must(err); *input.Spec.Replan != *problem.Spec.Replan {
		t.Errorf("the pods were given %+v", input.Spec.Replan)
	}
}

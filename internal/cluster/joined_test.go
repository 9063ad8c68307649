package cluster

import (
	"reflect"
	"testing"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// testJoined stores a join that is better than the only run, first as a round's start and then as the last schedule.
func testJoined(t *testing.T, c *Client) {
	keep := func(data []byte, err error) (names []string) {
		must(t, err)
		for _, part := range store.Split("joined", data) {
			names = append(names, part.Name)
			must(t, c.api.Create(t.Context(), part))
		}
		return names
	}
	problem := problemOf("joined", "2 2 1\n1 1 1 5\n1 2 1 4 2 4\n")
	problem.Spec.Rounds, problem.Spec.Stop.Iterations = new(int32(2)), new(int64(2))
	input := compile.Input{Spec: problem.Spec}
	task, err := sweep.Prepare(input, compile.Limits{})
	must(t, err)
	joined := task.NewRun(1, sweep.RunOptions{}).Solve(t.Context())
	plan := task.Rows(joined.Points[0].Schedules[0])
	// Both jobs take the first machine.
	slow := search.NewRun(search.Config{Problem: task.Problem, Objectives: task.Objectives})
	slow.Offer(task.Problem.Build([]int32{0, 1}, []int32{0, 0}))

	current := &v1alpha1.SweepStatus{ID: "joined", Input: keep(store.EncodeInput(input))}
	run := &v1alpha1.SolverRun{ObjectMeta: metav1.ObjectMeta{Name: current.RunName(1)}}
	must(t, c.api.Create(t.Context(), run))
	run.Status.Outcome, err = store.Pack(task, new(slow.Snapshot()), 1<<20)
	must(t, err)
	must(t, c.api.UpdateStatus(t.Context(), run))
	problem.Status = v1alpha1.ScheduleProblemStatus{Sweep: current, BestSeed: new(int64(1))}
	expectPlan := func(wanted bool) {
		t.Helper()
		result, err := c.Fetch(t.Context(), problem)
		must(t, err)
		if rows := result.Task.Rows(result.Schedule); reflect.DeepEqual(rows, plan) != wanted {
			t.Errorf("fetched %v, and the join is %v", rows, plan)
		}
	}
	expectPlan(false)
	current.Joined = keep(store.Pack(task, &joined, 1<<20))
	expectPlan(true)
	current.Joined, current.FinishedFor = nil, "good"
	problem.Status.LastSchedule = &v1alpha1.StoredSchedule{Sweep: current.ID, ConfigMaps: keep(store.EncodeRows(plan))}
	expectPlan(true)
}

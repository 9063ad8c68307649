package controllers

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/prometheus/client_golang/prometheus/testutil"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

func taskOf(t *testing.T, jobs, machines int) *sweep.Task {
	task, err := sweep.Prepare(compile.Input{Spec: v1alpha1.ScheduleProblemSpec{Instance: v1alpha1.Instance{Text: shopText(jobs, machines)}}}, compile.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	return task
}

func TestSizePod(t *testing.T) {
	small, large := taskOf(t, 2, 2), taskOf(t, 500, 20)
	staffed, err := sweep.Prepare(compile.Input{Spec: v1alpha1.ScheduleProblemSpec{Instance: v1alpha1.Instance{
		Resources: []v1alpha1.Resource{{Name: "crew"}},
		Jobs: []v1alpha1.Job{{Name: "a", Operations: slices.Repeat([]v1alpha1.Operation{
			{Durations: map[string]float64{"saw": 1}, Needs: []v1alpha1.Need{{Resource: "crew"}}},
		}, 1000)}, {Name: "b", Operations: []v1alpha1.Operation{
			{Durations: map[string]float64{"drill": 1}, Needs: []v1alpha1.Need{{Resource: "crew"}}},
		}}},
	}}}, compile.Limits{})
	if err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		users, defaults string
		task            *sweep.Task
		want            string
	}{
		{"", "", small, "cpu 1/0, memory 64Mi/0, 1 threads"},
		{"", "", large, "cpu 1/0, memory 81Mi/0, 1 threads"},
		{"", "", staffed, "cpu 1/0, memory 68Mi/0, 1 threads"},
		{"requests: {cpu: 100m}", "", small, "cpu 100m/0, memory 64Mi/0, 1 threads"},
		{"requests: {cpu: 2500m}", "", small, "cpu 2500m/0, memory 64Mi/0, 2 threads"},
		{"{requests: {cpu: 1}, limits: {cpu: 4, memory: 20Mi}}", "", small, "cpu 1/4, memory 20Mi/20Mi, 4 threads"},
		{"", "limits: {cpu: 500m, memory: 70Mi}", large, "cpu 500m/500m, memory 70Mi/70Mi, 1 threads"},
		{"requests: {memory: 1Gi}", "{requests: {cpu: 2}, limits: {memory: 70Mi}}", small, "cpu 2/0, memory 1Gi/1Gi, 2 threads"},
	} {
		var users, defaults v1alpha1.Resources
		if yaml.UnmarshalStrict([]byte(c.users), &users) != nil || yaml.UnmarshalStrict([]byte(c.defaults), &defaults) != nil {
			t.Fatal("bad case", c)
		}
		r, threads := sizePod(&users, &defaults, c.task)
		got := fmt.Sprintf("cpu %v/%v, memory %v/%v, %d threads", r.Requests.Cpu(), r.Limits.Cpu(), r.Requests.Memory(), r.Limits.Memory(), threads)
		if got != c.want {
			t.Errorf("%q over %q gives %s, want %s", c.users, c.defaults, got, c.want)
		}
	}
}

func TestClip(t *testing.T) {
	if got := clip("a\x1b[31m\n\n b\xff", 20); got != "a [31m b?" {
		t.Errorf("got %q", got)
	}
	if got := clip(strings.Repeat("é", 20), 10); got != "ééé..." || !utf8.ValidString(got) {
		t.Errorf("got %q", got)
	}
}

func TestStateCacheDropsTheOldestRecords(t *testing.T) {
	m, task := newStateCache(), taskOf(t, 500, 20)
	fitting := recordsBudget / newRunRecords("", task).bytes()
	for i := range fitting + 1 {
		problem := newProblem(fmt.Sprint(i), 1)
		m.take(problem)
		m.keep(client.ObjectKeyFromObject(problem), "", newRunRecords("", task))
	}
	if m.take(newProblem("0", 1)) != nil || m.take(newProblem(fmt.Sprint(fitting), 1)) == nil {
		t.Error("want the first records dropped, and the last kept")
	}
}

// Metrics are global, so this test does not run beside the others.
func TestMetrics(t *testing.T) {
	w := newNamespace(t)
	w.startManager()
	read := func() [3]float64 {
		return [3]float64{
			testutil.ToFloat64(problemsByPhase.WithLabelValues("Succeeded")), testutil.ToFloat64(seedsSucceeded), testutil.ToFloat64(seedsFailed),
		}
	}
	before := read()
	expect := func(want [3]float64) {
		t.Helper()
		w.eventually(func() error {
			for i, value := range read() {
				if value-before[i] != want[i] {
					return fmt.Errorf("the metrics went from %v to %v, want %v more", before, read(), want)
				}
			}
			return nil
		})
	}
	problem := newProblem("counted", 3)
	w.create(problem)
	job := w.awaitJob(problem, "1-3")
	w.solve(job, 0, 1)
	w.endIndexes(job, "0-2", "")
	expect([3]float64{1, 2, 1})
	w.delete(problem)
	expect([3]float64{0, 2, 1})
}

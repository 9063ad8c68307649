package cluster

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/go-logr/logr"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/intstr"
	"sigs.k8s.io/controller-runtime/pkg/envtest"
	"sigs.k8s.io/controller-runtime/pkg/log"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const twoJobs = "2 2 1.5\n2 1 1 5 2 1 3 2 4\n2 2 1 2 2 3 1 2 6\n"

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// connect starts a real API server. It has no operator, so the tests write what that would.
func connect(t *testing.T) *Client {
	if os.Getenv("KUBEBUILDER_ASSETS") == "" {
		t.Skip("needs an API server: run `make test`")
	}
	log.SetLogger(logr.Discard())
	const patience = 3 * time.Minute
	environment := &envtest.Environment{
		CRDInstallOptions:        envtest.CRDInstallOptions{Paths: []string{"../../config/crd/bases"}, ErrorIfPathMissing: true, MaxTime: patience},
		ControlPlaneStartTimeout: patience,
		ControlPlaneStopTimeout:  patience,
		UseExistingCluster:       new(false),
	}
	config, err := environment.Start()
	must(t, err)
	t.Cleanup(func() { must(t, environment.Stop()) })
	c, err := New(config, metav1.NamespaceDefault)
	must(t, err)
	return c
}

func problemOf(name, text string) *v1alpha1.ScheduleProblem {
	return &v1alpha1.ScheduleProblem{
		ObjectMeta: metav1.ObjectMeta{Name: name},
		Spec:       v1alpha1.ScheduleProblemSpec{Instance: v1alpha1.Instance{Text: text}, Stop: v1alpha1.Stop{Iterations: new(int64(1))}},
	}
}

func submit(t *testing.T, c *Client, name, text string) *v1alpha1.ScheduleProblem {
	t.Helper()
	_, err := c.Submit(t.Context(), Submission{Problem: problemOf(name, text)})
	must(t, err)
	problem, err := c.Problem(t.Context(), name)
	must(t, err)
	return problem
}

func setState(t *testing.T, c *Client, problem *v1alpha1.ScheduleProblem, holding, reason string) {
	t.Helper()
	condition := func(kind string, status metav1.ConditionStatus) metav1.Condition {
		return metav1.Condition{Type: kind, Status: status, Reason: reason, LastTransitionTime: metav1.Now()}
	}
	problem.Status.ObservedGeneration, problem.Status.Conditions = problem.Generation, []metav1.Condition{condition(holding, metav1.ConditionTrue)}
	if holding != v1alpha1.ConditionReady {
		problem.Status.Conditions = append(problem.Status.Conditions, condition(v1alpha1.ConditionReady, metav1.ConditionFalse))
	}
	must(t, c.api.UpdateStatus(t.Context(), problem))
}

// solve stores the input, the run and the schedule of one seed, and returns that run.
func solve(t *testing.T, c *Client, problem *v1alpha1.ScheduleProblem) *v1alpha1.SolverRun {
	t.Helper()
	keep := func(data []byte, err error) (names []string) {
		must(t, err)
		for _, part := range store.Split(problem.Name, data) {
			part.Namespace, names = c.namespace, append(names, part.Name)
			must(t, c.api.Create(t.Context(), part))
		}
		return names
	}
	input := compile.Input{Spec: problem.Spec}
	task, err := sweep.Prepare(input, compile.Limits{})
	must(t, err)
	outcome, merged := task.NewRun(1, sweep.RunOptions{}).Solve(t.Context()), task.NewSweep(sweep.BestScheduleOnly)
	must(t, merged.Add(1, v1alpha1.PhaseSucceeded, &outcome))
	status := merged.Status(1, 1<<20)
	status.Sweep = &v1alpha1.SweepStatus{ID: problem.Name, StartTime: metav1.Now(), Input: keep(store.EncodeInput(input))}
	status.LastSchedule = &v1alpha1.StoredSchedule{PlanOrigin: v1alpha1.PlanOrigin{SolvedAt: new(metav1.Now())}, Sweep: problem.Name, ConfigMaps: keep(store.EncodeRows(status.Schedule))}

	run := &v1alpha1.SolverRun{
		ObjectMeta: metav1.ObjectMeta{Namespace: c.namespace, Name: status.Sweep.RunName(1)},
		Spec:       v1alpha1.SolverRunSpec{Problem: problem.Name, Seed: 1},
	}
	must(t, c.api.Create(t.Context(), run))
	run.Status.Phase = v1alpha1.PhaseRunning
	run.Status.Outcome, err = store.Pack(task, &outcome, 1<<20)
	must(t, err)
	must(t, c.api.UpdateStatus(t.Context(), run))
	problem.Status = status
	setState(t, c, problem, v1alpha1.ConditionReady, v1alpha1.ReasonBudgetSpent)
	return run
}

func TestClient(t *testing.T) {
	c := connect(t)
	for name, test := range map[string]func(*testing.T, *Client){
		"submit": testSubmit, "carry over": testCarryOver, "wait": testWait, "fetch": testFetch, "joined": testJoined,
	} {
		t.Run(name, func(t *testing.T) { test(t, c) })
	}
}

func testSubmit(t *testing.T, c *Client) {
	large := strings.Repeat(twoJobs, 2*maxInlineBytes/len(twoJobs))
	problem := submit(t, c, "large", large)
	ref := problem.Spec.Instance.ConfigMapKeyRef
	var configMap corev1.ConfigMap
	must(t, c.api.Get(t.Context(), ref.Name, &configMap))
	if problem.Spec.Instance.Text != "" || configMap.Labels[v1alpha1.InstanceLabel] != "true" || configMap.OwnerReferences[0].UID != problem.UID {
		t.Errorf("the instance is in %+v", configMap.ObjectMeta)
	}
	if again := submit(t, c, "large", large); again.Generation != problem.Generation {
		t.Error("the same instance changed the spec")
	}
	if small := submit(t, c, "large", twoJobs); small.Spec.Instance.ConfigMapKeyRef != nil || c.api.Get(t.Context(), ref.Name, &configMap) == nil {
		t.Error("the replaced instance is still there")
	}

	plan, replan := problemOf("replanned", twoJobs), problemOf("replanned", twoJobs)
	plan.Spec.Objectives, replan.Spec.Replan = []v1alpha1.Objective{v1alpha1.ObjectiveTotalFlowTime}, &v1alpha1.Replan{}
	for _, next := range []*v1alpha1.ScheduleProblem{plan, replan} {
		_, err := c.Submit(t.Context(), Submission{Problem: next})
		must(t, err)
	}
	if got, err := c.Problem(t.Context(), plan.Name); err != nil || !reflect.DeepEqual(got.Spec.Objectives, plan.Spec.Objectives) {
		t.Errorf("the replanning is %+v (%v)", got, err)
	}

	var noise []byte
	for random := rand.New(rand.NewPCG(1, 2)); len(noise) < 3*partBytes; {
		noise = fmt.Appendf(noise, "%x", random.Uint64())
	}
	countFiles := func() int {
		files, err := c.api.ListMetadata(t.Context(), &corev1.ConfigMap{}, v1alpha1.InstanceLabel)
		must(t, err)
		return len(files)
	}
	if submit(t, c, "huge", string(noise)); countFiles() != 2 {
		t.Errorf("the instance takes %d ConfigMaps, want 2", countFiles())
	}
	if submit(t, c, "huge", twoJobs); countFiles() != 0 {
		t.Error("parts of the replaced instance are still there")
	}
	if _, _, err := splitFile(problem, "instance", make([]byte, maxFileBytes+1)); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a file past the limit gave %v", err)
	}
}

func testCarryOver(t *testing.T, c *Client) {
	var warning string
	resubmit := func(text string, replan *v1alpha1.Replan, afresh bool) (*v1alpha1.Replan, error) {
		next := problemOf("nightly", text)
		next.Spec.Replan = replan
		warning = ""
		_, err := c.Submit(t.Context(), Submission{Problem: next, Afresh: afresh, Warn: func(w string) { warning = w }})
		stored, readErr := c.Problem(t.Context(), next.Name)
		if must(t, readErr); stored.Spec.Guard == nil {
			t.Error("the guard is gone")
		}
		return stored.Spec.Replan, err
	}
	fixed := &v1alpha1.Replan{Now: v1alpha1.Instant{Number: 5}, MoveCost: 2}
	latest := &v1alpha1.Replan{Now: v1alpha1.Instant{Date: v1alpha1.NowLatest}, FrozenFor: 60}
	first := problemOf("nightly", twoJobs)
	first.Spec.Guard = &v1alpha1.Guard{MaxVanished: new(intstr.FromString("25%"))}
	_, err := c.Submit(t.Context(), Submission{Problem: first})
	must(t, err)
	for i, step := range []struct {
		text        string
		given, want *v1alpha1.Replan
		afresh      bool
		warns       bool
		err         error
	}{
		{text: twoJobs, given: fixed, want: fixed},
		{text: twoJobs, want: fixed},
		{text: twoJobs + "\n", warns: true},
		{text: twoJobs, given: fixed, want: fixed},
		{text: twoJobs, given: &v1alpha1.Replan{From: &v1alpha1.PlanSource{Revision: 1}}, want: fixed, err: ErrNoRevision},
		{text: twoJobs, given: latest, want: latest},
		{text: twoJobs + "\n", want: latest},
		{text: twoJobs, afresh: true},
	} {
		if got, err := resubmit(step.text, step.given, step.afresh); !errors.Is(err, step.err) || !reflect.DeepEqual(got, step.want) {
			t.Errorf("step %d left %+v (%v), want %+v (%v)", i, got, err, step.want, step.err)
		}
		if strings.Contains(warning, "planned afresh") != step.warns {
			t.Errorf("step %d warned %q", i, warning)
		}
	}

	first.Spec.Replan, first.TypeMeta = latest, metav1.TypeMeta{APIVersion: v1alpha1.GroupVersion.String(), Kind: problemKind}
	must(t, c.api.Apply(t.Context(), first, metav1.PatchOptions{FieldManager: "flux"}))
	if _, err := resubmit(twoJobs, nil, true); err == nil || !strings.Contains(err.Error(), "flux") {
		t.Errorf("dropping another tool's replanning gave %v", err)
	}
}

func testWait(t *testing.T, c *Client) {
	problem := submit(t, c, "awaited", twoJobs)
	var seen []string
	_, err := c.Wait(t.Context(), problem, func(state State) {
		if seen = append(seen, state.Reason); len(seen) == 1 {
			setState(t, c, problem, v1alpha1.ConditionReconciling, v1alpha1.ReasonQueued)
		} else {
			setState(t, c, problem, v1alpha1.ConditionReady, v1alpha1.ReasonOptimal)
		}
	})
	if err != nil || !reflect.DeepEqual(seen, []string{ReasonSubmitted, v1alpha1.ReasonQueued}) {
		t.Errorf("waiting showed %v, and gave %v", seen, err)
	}

	// The old Ready does not answer a new spec.
	problem = submit(t, c, "awaited", twoJobs+"\n")
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := c.Wait(ctx, problem, func(State) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled wait gave %v", err)
	}
	_, err = c.Wait(t.Context(), problem, func(State) { setState(t, c, problem, v1alpha1.ConditionStalled, v1alpha1.ReasonInvalidSpec) })
	if stalled, ok := errors.AsType[*StalledError](err); !ok || stalled.Reason != v1alpha1.ReasonInvalidSpec {
		t.Errorf("a stalled problem gave %v", err)
	}

	must(t, c.api.Delete(t.Context(), problem))
	submit(t, c, "awaited", twoJobs)
	if _, err := c.Wait(t.Context(), problem, func(State) { t.Fatal("it waits for another problem") }); err == nil || !strings.Contains(err.Error(), "deleted") {
		t.Errorf("a problem that was made again gave %v", err)
	}
}

func testFetch(t *testing.T, c *Client) {
	problem := submit(t, c, "fetched", twoJobs)
	if _, err := c.Fetch(t.Context(), problem); !errors.Is(err, ErrNoSchedule) {
		t.Errorf("an unsolved problem gave %v", err)
	}
	run := solve(t, c, problem)
	plan := problem.Status.Schedule
	expectPlan := func(stale, fromRuns bool) {
		t.Helper()
		result, err := c.Fetch(t.Context(), problem)
		must(t, err)
		if rows := result.Task.Rows(result.Schedule); !reflect.DeepEqual(rows, plan) || Stale(problem) != stale || len(result.Points) > 0 != fromRuns {
			t.Errorf("fetched %v with %d points (stale: %v), want %v", rows, len(result.Points), Stale(problem), plan)
		}
	}
	expectPlan(false, true)

	run.Status.Outcome = []byte("damaged")
	must(t, c.api.UpdateStatus(t.Context(), run))
	if _, err := c.Fetch(t.Context(), problem); err == nil || !strings.Contains(err.Error(), run.Name) {
		t.Errorf("a damaged run gave %v", err)
	}
	must(t, c.api.Delete(t.Context(), run))
	expectPlan(false, false)

	problem.Status = v1alpha1.ScheduleProblemStatus{Sweep: problem.Status.Sweep, LastSchedule: problem.Status.LastSchedule}
	setState(t, c, problem, v1alpha1.ConditionStalled, v1alpha1.ReasonInvalidSpec)
	expectPlan(true, false)
	setState(t, c, problem, v1alpha1.ConditionReconciling, v1alpha1.ReasonStarting)
	if _, err := c.Fetch(t.Context(), problem); !errors.Is(err, ErrNoSchedule) {
		t.Errorf("a sweep that is on its way gave %v", err)
	}
}

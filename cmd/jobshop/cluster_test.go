package main

import (
	"os"
	"reflect"
	"strings"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/envtest"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// testCluster is a real API server. It has no nodes, so the test solves in place of the operator and its pods.
type testCluster struct {
	client.Client
	flag string
}

func startCluster(t *testing.T) *testCluster {
	if os.Getenv("KUBEBUILDER_ASSETS") == "" {
		t.Skip("needs an API server: run `make test`")
	}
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
	scheme := runtime.NewScheme()
	must(t, corev1.AddToScheme(scheme))
	must(t, v1alpha1.AddToScheme(scheme))
	api, err := client.New(config, client.Options{Scheme: scheme})
	must(t, err)
	return &testCluster{client.NewNamespacedClient(api, "default"), "--kubeconfig=" + save(t, "kubeconfig", string(environment.KubeConfig))}
}

func (c *testCluster) problem(t *testing.T, name string) *v1alpha1.ScheduleProblem {
	t.Helper()
	var problem v1alpha1.ScheduleProblem
	must(t, c.Get(t.Context(), client.ObjectKey{Name: name}, &problem))
	return &problem
}

func (c *testCluster) instances(t *testing.T) []corev1.ConfigMap {
	t.Helper()
	var list corev1.ConfigMapList
	must(t, c.List(t.Context(), &list, client.MatchingLabels{v1alpha1.InstanceLabel: "true"}))
	return list.Items
}

func (c *testCluster) conclude(t *testing.T, problem *v1alpha1.ScheduleProblem, reason string, conditions map[string]metav1.ConditionStatus) {
	t.Helper()
	problem.Status.ObservedGeneration = problem.Generation
	for kind, status := range conditions {
		problem.Status.Conditions = append(problem.Status.Conditions,
			metav1.Condition{Type: kind, Status: status, Reason: reason, Message: "as the test says", LastTransitionTime: metav1.Now()})
	}
	must(t, c.Status().Update(t.Context(), problem))
}

// solve stores what the operator and its pods would.
func (c *testCluster) solve(t *testing.T, name string) {
	t.Helper()
	problem := c.problem(t, name)
	in := compile.Input{Spec: problem.Spec}
	if ref := problem.Spec.Instance.ConfigMapKeyRef; ref != nil {
		in.File = c.instances(t)[0].BinaryData[ref.Key]
	}
	task, err := sweep.Prepare(in, compile.Limits{})
	must(t, err)
	snapshot, err := store.EncodeInput(in)
	must(t, err)
	names := &v1alpha1.SweepStatus{ID: name, StartTime: metav1.Now()}
	for _, part := range store.Split(name, snapshot) {
		must(t, c.Create(t.Context(), part))
		names.Input = append(names.Input, part.Name)
	}

	merged := task.NewSweep(sweep.BestScheduleOnly)
	first, count := sweep.Seeds(&problem.Spec)
	for seed := first; seed < first+int64(count); seed++ {
		outcome := task.NewRun(seed, sweep.RunOptions{}).Solve(t.Context())
		must(t, merged.Add(seed, v1alpha1.PhaseSucceeded, &outcome))
		run := &v1alpha1.SolverRun{ObjectMeta: metav1.ObjectMeta{Name: names.RunName(seed)}, Spec: v1alpha1.SolverRunSpec{Problem: name, Seed: seed}}
		must(t, c.Create(t.Context(), run))
		run.Status.Phase = v1alpha1.PhaseSucceeded
		run.Status.Outcome, err = store.Pack(task, &outcome, 500_000)
		must(t, err)
		must(t, c.Status().Update(t.Context(), run))
	}
	problem.Status = merged.Status(count, 200_000)
	problem.Status.Sweep = names
	c.conclude(t, problem, v1alpha1.ReasonBudgetSpent, map[string]metav1.ConditionStatus{v1alpha1.ConditionReady: metav1.ConditionTrue})
}

func TestCluster(t *testing.T) {
	c := startCluster(t)

	t.Run("gives the schedules that this machine finds", func(t *testing.T) {
		contains(t, succeed(t, "submit", bakery, "--seeds=3", c.flag), "/bakery submitted")
		fail(t, exitNoSchedule, "no schedule yet", "get", "bakery", c.flag)
		fail(t, exitFailure, "timed out", "get", "bakery", "--wait", "--timeout=0.3", c.flag)
		c.solve(t, "bakery")

		got := decode(t, succeed(t, "submit", bakery, "--seeds=3", "-o=json", c.flag))
		want := decode(t, succeed(t, "solve", bakery, "--seeds=3", "-o=json"))
		if !reflect.DeepEqual(got.Schedule, want.Schedule) || !reflect.DeepEqual(got.ParetoSet, want.ParetoSet) {
			t.Errorf("got %s\nwant %s", encode(t, got), encode(t, want))
		}
		if generation := c.problem(t, "bakery").Generation; generation != 1 {
			t.Errorf("submitting the same again made generation %d", generation)
		}
		if point := decode(t, succeed(t, "get", "bakery", "--point=2", "-o=json", c.flag)); !reflect.DeepEqual(point.Schedule, want.ParetoSet[1].Schedule) {
			t.Errorf("point 2 is %v", point.Schedule)
		}
		contains(t, succeed(t, "get", "sp/bakery", "-o=html", c.flag), "<html")
		contains(t, succeed(t, "__complete", "get", c.flag, ""), "bakery")
		fail(t, exitFailure, "in namespace other", "get", "bakery", "-n", "other", c.flag)

		// The old status must not pass for the result of a new spec.
		fail(t, exitFailure, "timed out", "submit", bakery, "--seeds=4", "--wait", "--timeout=0.3", c.flag)
		contains(t, run(t, command(t, "get", "bakery", c.flag)).stderr, "has changed")
	})

	t.Run("takes a large instance through a ConfigMap", func(t *testing.T) {
		large := save(t, "large.jsp", squareShop(70))
		succeed(t, "submit", save(t, "large.json", succeed(t, "convert", save(t, "large.jsp", squareShop(69)), "-o=json")), c.flag)
		succeed(t, "submit", large, "--algorithm=dispatch", "--param=rule=spt", c.flag)
		problem, instances := c.problem(t, "large"), c.instances(t)
		if len(instances) != 1 || instances[0].Name != problem.Spec.Instance.ConfigMapKeyRef.Name || instances[0].OwnerReferences[0].UID != problem.UID {
			t.Fatalf("%d ConfigMaps for instance %+v", len(instances), problem.Spec.Instance)
		}

		c.solve(t, "large")
		fail(t, exitBadInput, "jobshop get", "verify", large, save(t, "problem.json", encode(t, c.problem(t, "large"))))
		contains(t, succeed(t, "verify", large, save(t, "r.json", succeed(t, "get", "large", "-o=json", c.flag))), "4900 operations")

		fail(t, exitBadInput, "metadata.name", "submit", large, "--name=Not_A_Name", c.flag)
		succeed(t, "submit", bakery, "--name=large", c.flag)
		if left := c.instances(t); len(left) != 0 {
			t.Errorf("ConfigMap %s is left over", left[0].Name)
		}
	})

	t.Run("runs an experiment", func(t *testing.T) { testExperiment(t, c) })

	t.Run("reports a stalled problem", func(t *testing.T) {
		succeed(t, "submit", bakery, "--name=stalled", c.flag)
		c.conclude(t, c.problem(t, "stalled"), v1alpha1.ReasonSeedsFailed,
			map[string]metav1.ConditionStatus{v1alpha1.ConditionReady: metav1.ConditionFalse, v1alpha1.ConditionStalled: metav1.ConditionTrue})
		fail(t, exitNoSchedule, "stalled (SeedsFailed): as the test says", "submit", bakery, "--name=stalled", "--wait", c.flag)
	})

	t.Run("tells of warnings, and of a stale plan", func(t *testing.T) {
		utc := save(t, "utc.yaml", `{apiVersion: jobshop.dev/v1alpha1, kind: ScheduleProblem, metadata: {name: utc}, spec: {instance: {
  clock: {start: "2027-05-03T07:00", unit: hour, timeZone: Asia/Tokyo},
  jobs: [{name: a, release: "2027-05-03T09:00:00Z", operations: [{durations: {saw: 1}}]}]}}}`)
		contains(t, run(t, command(t, "submit", utc, c.flag)).stderr, "is in UTC")
		c.solve(t, "utc")
		contains(t, run(t, command(t, "get", "utc", "-o=csv", c.flag)).stderr, "is in UTC")

		problem := c.problem(t, "utc")
		rows, err := store.EncodeRows(problem.Status.Schedule)
		must(t, err)
		stored := store.Split("utc", rows)[0]
		must(t, c.Create(t.Context(), stored))
		problem.Status = v1alpha1.ScheduleProblemStatus{Sweep: problem.Status.Sweep, LastSchedule: &v1alpha1.StoredSchedule{Sweep: "utc", ConfigMaps: []string{stored.Name}}}
		c.conclude(t, problem, v1alpha1.ReasonInvalidSpec,
			map[string]metav1.ConditionStatus{v1alpha1.ConditionReady: metav1.ConditionFalse, v1alpha1.ConditionStalled: metav1.ConditionTrue})
		contains(t, run(t, command(t, "get", "utc", "--quiet", c.flag)).stderr, "stale")
		for _, format := range []string{"table", "csv", "json", "html", "svg"} {
			contains(t, succeed(t, "get", "utc", "-o", format, c.flag), map[bool]string{true: "akespan", false: "saw"}[format == "table"])
		}
	})

	t.Run("says what it makes of the past", func(t *testing.T) {
		submit := func(flags ...string) []string {
			return append([]string{"submit", bakery, "--name=past", c.flag}, flags...)
		}
		succeed(t, submit("--now=5", "--max-vanished=25%", "--history-limit=0")...)
		contains(t, run(t, command(t, submit()...)).stderr, "--afresh")
		if spec := c.problem(t, "past").Spec; spec.Replan.Now.Number != 5 || spec.Guard.MaxVanished.StrVal != "25%" || *spec.HistoryLimit != 0 {
			t.Errorf("the spec became %s", encode(t, spec))
		}
		if got := run(t, command(t, "submit", save(t, "other.jsp", squareShop(3)), "--name=past", c.flag, "--quiet")); got.code != 0 || !strings.Contains(got.stderr, "planned afresh") {
			t.Errorf("a new instance without --now gave %+v", got)
		}
		fail(t, exitUsage, "keeps none", submit("--now=5", "--replan=revision:2")...)
		fail(t, exitUsage, "is not a revision", submit("--now=5", "--replan=revision:last")...)
		fail(t, exitUsage, "needs --now", submit("--replan=revision:2")...)
		fail(t, exitUsage, "takes neither", submit("--afresh", "--now=5")...)
		fail(t, exitUsage, "--max-vanished", submit("--max-vanished=101%")...)
		fail(t, exitUsage, "keeps none", "get", "past", "--revision=1", c.flag)
		contains(t, succeed(t, "history", "past", "-o=json", c.flag), "[]")
		succeed(t, submit("--now=5")...)
		if succeed(t, submit("--afresh")...); c.problem(t, "past").Spec.Replan != nil {
			t.Error("it still replans")
		}
	})

	t.Run("leaves the fields of other tools alone", func(t *testing.T) {
		succeed(t, "submit", bakery, "--name=shared", c.flag)
		problem := c.problem(t, "shared")
		problem.Spec.Seeds = new(int32(7))
		must(t, c.Update(t.Context(), problem))
		fail(t, exitFailure, "--force-conflicts", "submit", bakery, "--name=shared", "--seeds=2", c.flag)
		succeed(t, "submit", bakery, "--name=shared", "--seeds=2", "--force-conflicts", c.flag)

		elsewhere := save(t, "b.yaml", strings.Replace(load(t, bakery), "{name: bakery}", "{name: bakery, namespace: shop}", 1))
		fail(t, exitUsage, "the manifest says shop", "submit", elsewhere, "-n", "default", c.flag)
	})
}

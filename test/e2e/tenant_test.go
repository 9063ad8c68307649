//go:build e2e

package e2e

import (
	"context"
	"encoding/json"
	"fmt"
	"os/exec"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	coreinformers "k8s.io/client-go/informers/core/v1"
	"k8s.io/client-go/tools/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// A tenant is one test's namespace, under the restricted Pod Security level.
type tenant struct {
	t         *testing.T
	namespace string
	// podsMade counts deleted pods too, which shows whether anything was solved twice.
	podsMade atomic.Int32
}

func newTenant(t *testing.T) *tenant {
	t.Helper()
	namespace := &corev1.Namespace{ObjectMeta: metav1.ObjectMeta{
		GenerateName: "jobshop-e2e-",
		Labels:       map[string]string{"pod-security.kubernetes.io/enforce": "restricted"},
	}}
	must(t, cluster.Create(t.Context(), namespace))
	n := &tenant{t: t, namespace: namespace.Name}
	t.Cleanup(func() {
		if t.Failed() {
			n.logState()
		}
		must(t, cluster.Delete(context.WithoutCancel(t.Context()), namespace))
	})

	pods := coreinformers.NewPodInformer(clientset, n.namespace, 0, nil)
	_, err := pods.AddEventHandler(cache.ResourceEventHandlerFuncs{AddFunc: func(any) { n.podsMade.Add(1) }})
	must(t, err)
	go pods.RunWithContext(t.Context())
	cache.WaitForCacheSync(t.Context().Done(), pods.HasSynced)
	return n
}

func (n *tenant) logState() {
	for _, args := range [][]string{
		{"get", "scheduleproblems,solverruns,jobs,pods", "--output=wide", "--namespace", n.namespace},
		{"events", "--namespace", n.namespace},
		{"logs", "--prefix", "--tail=10", "--selector", v1alpha1.ProblemLabel, "--namespace", n.namespace},
		{"logs", "--prefix", "--tail=20", "--selector=app.kubernetes.io/component=manager", "--namespace", operatorNamespace},
	} {
		output, _ := exec.Command("kubectl", args...).CombinedOutput()
		n.t.Logf("kubectl %s\n%s", args[0], output)
	}
}

// run runs kubectl or jobshop in the namespace.
func (n *tenant) run(args ...string) string {
	n.t.Helper()
	return run(n.t, append(args, "--namespace", n.namespace)...)
}

func (n *tenant) expectPodsMade(want int32) {
	n.t.Helper()
	eventually(n.t, func() error {
		if got := n.podsMade.Load(); got < want {
			return fmt.Errorf("%d solver pods were made, want %d", got, want)
		}
		return nil
	})
	if got := n.podsMade.Load(); got > want {
		n.t.Errorf("%d solver pods were made, want %d", got, want)
	}
}

// awaitLivePods waits until exactly that many pods have not ended.
func (n *tenant) awaitLivePods(want int) {
	n.t.Helper()
	eventually(n.t, func() error {
		var pods corev1.PodList
		err := cluster.List(n.t.Context(), &pods, client.InNamespace(n.namespace),
			&client.ListOptions{Raw: &metav1.ListOptions{FieldSelector: "status.phase!=Succeeded,status.phase!=Failed"}})
		if err == nil && len(pods.Items) != want {
			return fmt.Errorf("%d live pods, want %d", len(pods.Items), want)
		}
		return err
	})
}

// awaitPod returns a pod that is as wanted, and is not being deleted.
func (n *tenant) awaitPod(what string, wanted func(*corev1.Pod) bool) (found *corev1.Pod) {
	n.t.Helper()
	eventually(n.t, func() error {
		var pods corev1.PodList
		if err := cluster.List(n.t.Context(), &pods, client.InNamespace(n.namespace)); err != nil {
			return err
		}
		for i := range pods.Items {
			if found = &pods.Items[i]; found.DeletionTimestamp == nil && wanted(found) {
				return nil
			}
		}
		return fmt.Errorf("want %s among %d pods", what, len(pods.Items))
	})
	return found
}

// awaitNone waits until kubectl finds no object of these kinds that the operator made.
func (n *tenant) awaitNone(kinds string) {
	n.t.Helper()
	eventually(n.t, func() error {
		if left := n.run("kubectl", "get", kinds, "--selector", v1alpha1.ProblemLabel, "--output=name"); left != "" {
			return fmt.Errorf("still there:\n%s", left)
		}
		return nil
	})
}

// quickSpec is solved in a moment, and the same on every run.
func quickSpec(seeds int32) v1alpha1.ScheduleProblemSpec {
	return v1alpha1.ScheduleProblemSpec{
		Instance: v1alpha1.Instance{Text: smallShop},
		Seeds:    &seeds,
		Stop:     v1alpha1.Stop{Iterations: new(int64(3))},
	}
}

// slowSpec keeps each seed busy for the whole limit.
func slowSpec(seeds int32, limit time.Duration) v1alpha1.ScheduleProblemSpec {
	return v1alpha1.ScheduleProblemSpec{
		Instance: v1alpha1.Instance{Text: hardShop},
		Seeds:    &seeds,
		Stop:     v1alpha1.Stop{TimeLimit: &metav1.Duration{Duration: limit}},
	}
}

// A problem holds the state in which the last wait saw it.
type problem struct {
	v1alpha1.ScheduleProblem
	t      *testing.T
	tenant *tenant
}

func (n *tenant) problem(name string) *problem {
	p := &problem{t: n.t, tenant: n}
	p.Namespace, p.Name = n.namespace, name
	return p
}

func (n *tenant) create(name string, spec v1alpha1.ScheduleProblemSpec) *problem {
	n.t.Helper()
	p := n.problem(name)
	p.Spec = spec
	must(n.t, cluster.Create(n.t.Context(), &p.ScheduleProblem))
	return p
}

func (p *problem) edit(change func(*v1alpha1.ScheduleProblemSpec)) {
	p.t.Helper()
	before := p.DeepCopy()
	change(&p.Spec)
	must(p.t, cluster.Patch(p.t.Context(), &p.ScheduleProblem, client.MergeFrom(before)))
}

func (p *problem) ready() metav1.Condition {
	if condition := meta.FindStatusCondition(p.Status.Conditions, v1alpha1.ConditionReady); condition != nil {
		return *condition
	}
	return metav1.Condition{}
}

// await waits until the status describes the current spec and is as wanted.
func (p *problem) await(what string, wanted func() bool) {
	p.t.Helper()
	eventually(p.t, func() error {
		var latest v1alpha1.ScheduleProblem
		if err := cluster.Get(p.t.Context(), client.ObjectKeyFromObject(p), &latest); err != nil {
			return err
		}
		p.ScheduleProblem = latest
		if p.Status.ObservedGeneration != p.Generation || !wanted() {
			return fmt.Errorf("want %s, have %+v", what, p.ready())
		}
		return nil
	})
}

// awaitReady waits for a result, from that many seeds.
func (p *problem) awaitReady(succeeded int32) {
	p.t.Helper()
	p.await("an end", func() bool { return p.ready().Status == metav1.ConditionTrue || p.Status.Phase == v1alpha1.PhaseFailed })
	if p.Status.Phase != v1alpha1.PhaseSucceeded || p.Status.Seeds.Succeeded != succeeded {
		p.t.Fatalf("want %d seeds to succeed, have %+v: %+v", succeeded, p.Status.Seeds, p.ready())
	}
}

// awaitReason waits until the Ready condition, and then an event, give the reason and mention the cause.
func (p *problem) awaitReason(reason, cause string) {
	p.t.Helper()
	start := time.Now()
	p.await(reason+" about "+cause, func() bool { return p.ready().Reason == reason && strings.Contains(p.ready().Message, cause) })
	p.t.Logf("%s after %.1f s: %s", reason, time.Since(start).Seconds(), p.ready().Message)
	eventually(p.t, func() error {
		events, err := clientset.CoreV1().Events(p.Namespace).List(p.t.Context(), metav1.ListOptions{
			FieldSelector: fmt.Sprintf("involvedObject.uid=%s,reason=%s", p.UID, reason),
		})
		if err == nil && len(events.Items) == 0 {
			return fmt.Errorf("no %s event", reason)
		}
		return err
	})
}

// awaitRun waits until a seed's SolverRun is as wanted, and returns its status.
func (p *problem) awaitRun(seed int64, what string, wanted func(v1alpha1.SolverRunStatus) bool) v1alpha1.SolverRunStatus {
	p.t.Helper()
	p.await("a sweep", func() bool { return p.Status.Sweep != nil })
	var solverRun v1alpha1.SolverRun
	eventually(p.t, func() error {
		solverRun = v1alpha1.SolverRun{}
		err := cluster.Get(p.t.Context(), client.ObjectKey{Namespace: p.Namespace, Name: p.Status.Sweep.RunName(seed)}, &solverRun)
		if err == nil && !wanted(solverRun.Status) {
			return fmt.Errorf("seed %d: want %s, have %s in pod %q", seed, what, solverRun.Status.Phase, solverRun.Status.Pod)
		}
		return err
	})
	return solverRun.Status
}

func (p *problem) awaitCheckpoint(seed int64) v1alpha1.SolverRunStatus {
	p.t.Helper()
	return p.awaitRun(seed, "a checkpoint", func(s v1alpha1.SolverRunStatus) bool { return s.Value != nil })
}

// expectResumed checks that another pod takes up the seed, and that its first report builds on the checkpoint.
func (p *problem) expectResumed(seed int64, checkpoint v1alpha1.SolverRunStatus) v1alpha1.SolverRunStatus {
	p.t.Helper()
	taken := p.awaitRun(seed, "another pod", func(s v1alpha1.SolverRunStatus) bool { return s.Pod != checkpoint.Pod })
	next := p.awaitRun(seed, "a new report", func(s v1alpha1.SolverRunStatus) bool { return s.Seconds != taken.Seconds || s.Finished() })
	if next.Value == nil {
		p.t.Fatalf("seed %d lost its schedule: %s", seed, next.Message)
	}
	if *next.Value > *checkpoint.Value || next.Seconds < checkpoint.Seconds {
		p.t.Errorf("seed %d went from %v after %v s back to %v after %v s", seed, *checkpoint.Value, checkpoint.Seconds, *next.Value, next.Seconds)
	}
	return next
}

// fetch returns the result as `jobshop get` prints it, once `jobshop verify` has accepted it for the instance file.
func (p *problem) fetch(instance string) v1alpha1.ScheduleProblemStatus {
	p.t.Helper()
	result := p.tenant.run("jobshop", "get", p.Name, "-o", "json")
	run(p.t, "jobshop", "verify", instance, tempFile(p.t, "result.json", result))
	return parseResult(p.t, result)
}

func parseResult(t *testing.T, text string) (result v1alpha1.ScheduleProblemStatus) {
	t.Helper()
	must(t, json.Unmarshal([]byte(text), &result))
	return result
}

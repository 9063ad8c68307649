//go:build e2e

package e2e

import (
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	policyv1 "k8s.io/api/policy/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func testEviction(t *testing.T) {
	const limit = 25 * time.Second
	n := newTenant(t)
	p := n.create("evicted", slowSpec(1, limit))
	checkpoint := p.awaitRun(1, "a second checkpoint", func(s v1alpha1.SolverRunStatus) bool { return s.Seconds > 4 })

	eviction := &policyv1.Eviction{ObjectMeta: metav1.ObjectMeta{Namespace: n.namespace, Name: checkpoint.Pod}}
	must(t, clientset.PolicyV1().Evictions(n.namespace).Evict(t.Context(), eviction))
	checkpoint = p.expectResumed(1, checkpoint)
	var jobs batchv1.JobList
	must(t, cluster.List(t.Context(), &jobs, client.InNamespace(n.namespace)))
	if len(jobs.Items) != 1 || jobs.Items[0].Status.Failed != 0 {
		t.Errorf("the eviction used a retry: %+v", jobs.Items)
	}

	n.run("kubectl", "delete", "pod", checkpoint.Pod, "--force", "--grace-period=0")
	p.expectResumed(1, checkpoint)
	p.awaitReady(1)
	n.expectPodsMade(3)
	if result := p.Status.Runs[0]; result.Seconds < limit.Seconds()-1 || result.Replayable {
		t.Errorf("want the whole budget spent and no claim of a replay, have %+v", result)
	}
}

func testRepeatedEvictions(t *testing.T) {
	n := newTenant(t)
	p := n.create("spot", slowSpec(1, time.Hour))
	run := p.awaitRun(1, "a pod", func(s v1alpha1.SolverRunStatus) bool { return s.Pod != "" })
	for range 4 {
		evicted, start := run.Pod, time.Now()
		must(t, clientset.PolicyV1().Evictions(n.namespace).Evict(t.Context(), &policyv1.Eviction{ObjectMeta: metav1.ObjectMeta{Namespace: n.namespace, Name: evicted}}))
		run = p.awaitRun(1, "another pod", func(s v1alpha1.SolverRunStatus) bool { return s.Pod != evicted })
		t.Logf("resumed after %.1f s", time.Since(start).Seconds())
	}
	// The Job controller's wait doubles with this count.
	pod := n.awaitPod("the last pod", func(pod *corev1.Pod) bool { return pod.Name == run.Pod })
	if count := pod.Annotations[batchv1.JobIndexIgnoredFailureCountAnnotation]; count == "4" || len(run.CrashedPods) > 0 {
		t.Errorf("the pod follows %s evictions in its Job, and the crashes are %v", count, run.CrashedPods)
	}
}

// testLostNode stages a Node without a kubelet. Only this test's pods tolerate it.
func testLostNode(t *testing.T) {
	if os.Getenv("JOBSHOP_CLUSTER_PID") == "" {
		t.Skip("only the local cluster gets a Node that does not exist")
	}
	const pool = "example.com/lost-node-test"
	n := newTenant(t)
	room := corev1.ResourceList{corev1.ResourceCPU: resource.MustParse("1"), corev1.ResourceMemory: resource.MustParse("1Gi"), corev1.ResourcePods: resource.MustParse("1")}
	node := &corev1.Node{
		ObjectMeta: metav1.ObjectMeta{Name: "lost", Labels: map[string]string{pool: "true"}},
		Spec:       corev1.NodeSpec{Taints: []corev1.Taint{{Key: pool, Effect: corev1.TaintEffectNoSchedule}}},
		Status:     corev1.NodeStatus{Capacity: room, Allocatable: room},
	}
	must(t, cluster.Create(t.Context(), node))
	t.Cleanup(func() { run(t, "kubectl", "delete", "node/lost") })
	spec := quickSpec(1)
	spec.Pod.NodeSelector = map[string]string{pool: "true"}
	spec.Pod.Tolerations = []corev1.Toleration{{Operator: corev1.TolerationOpExists, Effect: corev1.TaintEffectNoSchedule}}
	p := n.create("stranded", spec)

	pod := n.awaitPod("a pod on the node", func(pod *corev1.Pod) bool { return pod.Spec.NodeName == node.Name })
	n.run("kubectl", "patch", "pod", pod.Name, "--subresource=status", "--patch", `{"status":{"phase":"Running"}}`)
	run(t, "kubectl", "label", "node/lost", pool+"-")
	run(t, "kubectl", "label", "node/local", pool+"=true")
	// Kubernetes deletes the pod in the same way, once its toleration has run out.
	start := time.Now()
	must(t, cluster.Delete(t.Context(), pod, client.GracePeriodSeconds(5)))
	p.awaitReady(1)
	t.Logf("solved elsewhere %.1f s after the grace period", time.Since(start).Seconds()-5)
	n.awaitNone("pods")
}

func testFailingSeeds(t *testing.T) {
	n := newTenant(t)
	spec := slowSpec(1, time.Second)
	spec.Instance.Text = randomShop(300, 100, 1)
	p := n.create("starved", spec)
	p.awaitReady(1)
	makespan := *p.Status.BestMakespan

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) {
		spec.Seeds = new(int32(2))
		spec.Pod.Resources.Limits.Memory = new(resource.MustParse("12Mi"))
	})
	p.awaitReady(1)
	if p.Status.Seeds.Failed != 1 || *p.Status.BestMakespan != makespan || !strings.Contains(p.ready().Message, "OOMKilled") {
		t.Errorf("want the first seed's result and the second's fate, have %+v: %+v", p.Status.Runs, p.ready())
	}

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.MaxFailedSeeds = new(int32(0)) })
	p.awaitReason(v1alpha1.ReasonSeedsFailed, "OOMKilled")

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Pod.Resources = v1alpha1.Resources{} })
	p.awaitReady(2)
}

func testQuota(t *testing.T) {
	n := newTenant(t)
	n.run("kubectl", "create", "quota", "no-pods", "--hard=pods=0")
	n.run("kubectl", "wait", "quota/no-pods", "--for=jsonpath={.status.hard.pods}=0", "--timeout", patience.String())
	spec := quickSpec(3)
	spec.Parallelism = new(int32(1))
	p := n.create("over-quota", spec)
	p.awaitReason(v1alpha1.ReasonPodRefused, "exceeded quota")

	// This quota counts the pods that have ended, too.
	n.run("kubectl", "create", "quota", "two-pods", "--hard=count/pods=2")
	n.run("kubectl", "delete", "quota/no-pods")
	p.awaitReady(3)
	n.awaitNone("pods")
}

func testNoNodeFits(t *testing.T) {
	n := newTenant(t)
	spec := quickSpec(1)
	spec.Pod.NodeSelector = map[string]string{"example.com/pool": "absent"}
	p := n.create("homeless", spec)
	p.awaitReason(v1alpha1.ReasonUnschedulable, "selector")
	for range 3 {
		must(t, cluster.Delete(t.Context(), n.awaitPod("a pending pod", func(pod *corev1.Pod) bool { return pod.Status.Phase == corev1.PodPending })))
	}
	n.awaitPod("a fourth pod", func(pod *corev1.Pod) bool { return pod.Status.Phase == corev1.PodPending })

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Pod.NodeSelector = nil })
	p.awaitReady(1)
}

func testBadImageAndUpgrade(t *testing.T) {
	solvedTenant := newTenant(t)
	solved := solvedTenant.create("solved", quickSpec(1))
	solved.awaitReady(1)
	revision := solved.ResourceVersion

	const absent = "localhost/jobshop/solver:absent"
	installChart(t, "solver.image="+absent)
	p := newTenant(t).create("imageless", quickSpec(1))
	p.awaitReason(v1alpha1.ReasonImagePullFailed, absent)

	installChart(t)
	p.awaitReady(1)

	solved.awaitReady(1)
	solvedTenant.expectPodsMade(1)
	if solved.ResourceVersion != revision {
		t.Error("the upgrades wrote to a finished problem")
	}
}

func testManagerKilled(t *testing.T) {
	n := newTenant(t)
	spec := slowSpec(4, 3*time.Second)
	spec.Parallelism, spec.SeedsPerPod = new(int32(2)), new(int32(1))
	p := n.create("orphaned", spec)
	killLeader := func() { must(t, cluster.Delete(t.Context(), awaitManager(t), client.GracePeriodSeconds(0))) }

	killLeader()
	p.await("a finished seed", func() bool { return p.Status.Seeds != nil && p.Status.Seeds.Succeeded > 0 })
	killLeader()
	p.awaitReady(4)
	n.expectPodsMade(4)
}

// testAPIServerAway also costs the manager its lease.
func testAPIServerAway(t *testing.T) {
	const limit, outage = 20 * time.Second, time.Minute
	supervisor := os.Getenv("JOBSHOP_CLUSTER_PID")
	if _, err := strconv.ParseUint(supervisor, 10, 32); err != nil {
		t.Skip("only the local cluster's API server can be stopped")
	}
	n := newTenant(t)
	p := n.create("cut-off", slowSpec(1, limit))
	checkpoint := p.awaitCheckpoint(1)

	run(t, "bash", "-c", "kill -USR1 "+supervisor)
	time.Sleep(outage)
	probe := func() error { return exec.Command("kubectl", "get", "--raw=/readyz").Run() }
	if probe() == nil {
		t.Error("the API server did not stop")
	}
	run(t, "bash", "-c", "kill -USR2 "+supervisor)
	eventually(t, probe)

	p.awaitReady(1)
	final := p.awaitCheckpoint(1)
	if final.Pod != checkpoint.Pod || final.Seconds < limit.Seconds()-1 || final.Iterations <= checkpoint.Iterations && *final.Value >= *checkpoint.Value {
		t.Errorf("want pod %s to have solved on, have pod %s after %v s and %d iterations", checkpoint.Pod, final.Pod, final.Seconds, final.Iterations)
	}
}

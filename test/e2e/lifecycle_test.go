//go:build e2e

package e2e

import (
	"slices"
	"strings"
	"testing"
	"time"

	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

func testSpecChange(t *testing.T) {
	n := newTenant(t)
	p := n.create("changing", slowSpec(1, time.Hour))
	p.await("a schedule while it runs", func() bool { return p.Status.Phase == v1alpha1.PhaseRunning && p.Status.BestMakespan != nil })

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { *spec = quickSpec(1) })
	n.expectPodsMade(2)
	n.awaitLivePods(0)
	p.awaitReady(1)
	p.fetch(tempFile(t, "small.fjs", smallShop))
}

func testConfigMap(t *testing.T) {
	n := newTenant(t)
	spec := slowSpec(1, time.Hour)
	spec.Instance = v1alpha1.Instance{ConfigMapKeyRef: &v1alpha1.ConfigMapKeyRef{Name: "orders", Key: "shop.fjs"}}
	p := n.create("late", spec)
	p.awaitReason(v1alpha1.ReasonWaitingForConfigMap, v1alpha1.InstanceLabel)

	orders := &corev1.ConfigMap{
		ObjectMeta: metav1.ObjectMeta{Namespace: n.namespace, Name: "orders", Labels: map[string]string{v1alpha1.InstanceLabel: "true"}},
		Data:       map[string]string{"shop.fjs": hardShop},
	}
	must(t, cluster.Create(t.Context(), orders))
	p.awaitCheckpoint(1)

	// One job meets its lower bound at once, so the hour's limit does not matter.
	orders.Data["shop.fjs"] = "1 2 1\n2 1 1 5 1 2 4\n"
	must(t, cluster.Update(t.Context(), orders))
	n.expectPodsMade(2)
	n.awaitLivePods(0)
	p.awaitReady(1)
	if *p.Status.BestMakespan != 9 || !p.Status.Optimal {
		t.Errorf("makespan %v, optimal %v; want a proven 9", *p.Status.BestMakespan, p.Status.Optimal)
	}
}

func testSuspend(t *testing.T) {
	n := newTenant(t)
	p := n.create("pausing", slowSpec(2, time.Hour))
	p.awaitCheckpoint(1)
	p.awaitCheckpoint(2)

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Suspend = true })
	p.await("Suspended", func() bool { return p.Status.Phase == v1alpha1.PhaseSuspended })
	n.awaitLivePods(0)
	first, second := p.awaitCheckpoint(1), p.awaitCheckpoint(2)

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Suspend, spec.Parallelism = false, new(int32(1)) })
	p.expectResumed(1, first)
	n.expectPodsMade(3)

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Parallelism = new(int32(2)) })
	p.expectResumed(2, second)

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Parallelism = new(int32(1)) })
	n.awaitLivePods(1)
	p.await("one seed running and none failed", func() bool { return p.Status.Seeds.Running == 1 && p.Status.Seeds.Failed == 0 })
}

// testMoreSeeds also cleans up the finished Jobs and pods, which must not make their seeds run again.
func testMoreSeeds(t *testing.T) {
	n := newTenant(t)
	p := n.create("growing", quickSpec(2))
	p.awaitReady(2)
	before := p.Status.DeepCopy().Runs
	n.run("kubectl", "delete", "jobs,pods", "--all")

	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Seeds = new(int32(3)) })
	p.awaitReady(3)
	n.expectPodsMade(3)
	sameRun := func(a, b v1alpha1.RunSummary) bool { return a.Seed == b.Seed && a.Seconds == b.Seconds }
	if !slices.EqualFunc(before, p.Status.Runs[:2], sameRun) {
		t.Errorf("the first runs changed from %+v to %+v", before, p.Status.Runs)
	}
}

// testLongName also deletes a running problem, makes it again at once, and then deletes it for good.
func testLongName(t *testing.T) {
	n := newTenant(t)
	name := strings.Repeat("plant.week-12.", 18) + "x" // 253 characters
	p := n.create(name, slowSpec(1, time.Hour))
	p.awaitCheckpoint(1)
	must(t, cluster.Delete(t.Context(), &p.ScheduleProblem))

	spec := quickSpec(1)
	spec.ResultConfigMap = "plan"
	p = n.create(name, spec)
	p.awaitReady(1)
	p.fetch(tempFile(t, "small.fjs", smallShop))

	must(t, cluster.Delete(t.Context(), &p.ScheduleProblem))
	n.awaitNone("solverruns,jobs,pods,configmaps,serviceaccounts,roles,rolebindings")
}

// testOrphansAndDeadline takes a running sweep from its problem, as a restore does, and then ends it by its deadline.
func testOrphansAndDeadline(t *testing.T) {
	n := newTenant(t)
	spec := slowSpec(1, time.Hour)
	p := n.create("adopted", spec)
	checkpoint, sweep := p.awaitCheckpoint(1), p.Status.Sweep.ID
	n.run("kubectl", "delete", "scheduleproblem/adopted", "--cascade=orphan")

	p = n.create("adopted", spec)
	if p.expectResumed(1, checkpoint); p.Status.Sweep.ID != sweep {
		t.Errorf("sweep %s began in place of %s", p.Status.Sweep.ID, sweep)
	}
	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.SweepDeadline = &metav1.Duration{Duration: time.Second} })
	p.awaitReason(v1alpha1.ReasonDeadlineExceeded, "1 stopped")
	n.awaitLivePods(0)
	instance := tempFile(t, "hard.fjs", hardShop)
	if best := *p.fetch(instance).BestMakespan; best != *p.Status.BestValue {
		t.Errorf("fetched a makespan of %v, and the status says %v", best, *p.Status.BestValue)
	}

	best := *p.Status.BestValue
	p.edit(func(spec *v1alpha1.ScheduleProblemSpec) { spec.Instance.Text = "nonsense" })
	p.awaitReason(v1alpha1.ReasonInvalidSpec, "spec.instance.text")
	if stale := *p.fetch(instance).BestMakespan; stale != best {
		t.Errorf("the last good plan has a makespan of %v, want %v", stale, best)
	}
	must(t, cluster.Delete(t.Context(), &p.ScheduleProblem))
	n.awaitNone("solverruns,jobs,pods,configmaps,serviceaccounts,roles,rolebindings")
}

package controllers

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

const (
	reasonOOMKilled = "OOMKilled"
	// exitKilled is the exit code of a process that outlasted its grace period.
	exitKilled = 137
	// strandedAfter is how long past a pod's grace period a living kubelet may take to report its end.
	strandedAfter = 10 * time.Second

	// The Job controller doubles its wait before each new pod of an index, whatever ended the last.
	firstJobBackoff   = 10 * time.Second
	longestJobBackoff = 10 * time.Minute
)

func ended(pod *corev1.Pod) bool {
	return pod.Status.Phase == corev1.PodSucceeded || pod.Status.Phase == corev1.PodFailed
}

// solverEnd returns how the solver ended, or nil if it has not, or never ran.
func solverEnd(pod *corev1.Pod) *corev1.ContainerStateTerminated {
	for _, container := range pod.Status.ContainerStatuses {
		// The kubelet makes up an end for a container that it never started.
		if end := container.State.Terminated; container.Name == solverContainer && end != nil && end.Reason != "ContainerStatusUnknown" {
			return end
		}
	}
	return nil
}

func endTime(pod *corev1.Pod) time.Time {
	for _, container := range pod.Status.ContainerStatuses {
		if end := container.State.Terminated; end != nil && !end.FinishedAt.IsZero() {
			return end.FinishedAt.Time
		}
	}
	return pod.CreationTimestamp.Time
}

func disrupted(pod *corev1.Pod) bool {
	return slices.ContainsFunc(pod.Status.Conditions, func(condition corev1.PodCondition) bool {
		return condition.Type == corev1.DisruptionTarget && condition.Status == corev1.ConditionTrue
	})
}

// crashed reports whether a pod failed through the solver's own fault, which uses one of its seed's tries.
func crashed(pod *corev1.Pod) bool {
	end := solverEnd(pod)
	if pod.Status.Phase != corev1.PodFailed || end == nil || disrupted(pod) {
		return false
	}
	killedOnDeletion := pod.DeletionTimestamp != nil && end.ExitCode == exitKilled && end.Reason != reasonOOMKilled
	return !killedOnDeletion && end.ExitCode != worker.ExitInterrupted && end.ExitCode != exitTerminated
}

// tracked reports whether the Job controller still needs a pod: to count it, or to time its replacement.
func tracked(pod *corev1.Pod) bool {
	return slices.Contains(pod.Finalizers, batchv1.JobTrackingFinalizer)
}

// indexOf returns a pod's index in its Job, or -1.
func indexOf(pod *corev1.Pod) int {
	index, err := strconv.Atoi(pod.Annotations[batchv1.JobCompletionIndexAnnotation])
	if err != nil {
		return -1
	}
	return index
}

func (j *job) seedsOf(pod *corev1.Pod) []int64 {
	return worker.Share(j.seeds, j.seedsPerPod, indexOf(pod))
}

// seedInWork returns the seed that a pod is at, or was at when it ended: it solves its seeds in order.
func (p *pass) seedInWork(j *job, pod *corev1.Pod) (seed int64, found bool) {
	for _, seed := range j.seedsOf(pod) {
		if p.needsPod(seed) {
			return seed, true
		}
	}
	return 0, false
}

func (j *job) lastPod(index int, wanted func(*corev1.Pod) bool) (last *corev1.Pod) {
	for _, pod := range j.pods {
		if indexOf(pod) == index && wanted(pod) && (last == nil || last.CreationTimestamp.Before(&pod.CreationTimestamp)) {
			last = pod
		}
	}
	return last
}

// backoff is the Job controller's wait before it replaces a failed pod.
type backoff struct {
	pod   *corev1.Pod
	seeds []int64
	delay time.Duration
}

func (b backoff) until() time.Time {
	return endTime(b.pod).Add(b.delay)
}

// backoffs returns the waits that are under way, by seed.
func (j *job) backoffs() []backoff {
	var waits []backoff
	for _, pod := range j.pods {
		seeds := j.seedsOf(pod)
		if len(seeds) == 0 || pod.Status.Phase != corev1.PodFailed || !tracked(pod) || j.ended[indexOf(pod)] {
			continue
		}
		// An absent count is 0.
		counted, _ := strconv.ParseUint(pod.Annotations[batchv1.JobIndexFailureCountAnnotation], 10, 16)
		ignored, _ := strconv.ParseUint(pod.Annotations[batchv1.JobIndexIgnoredFailureCountAnnotation], 10, 16)
		wait := backoff{pod, seeds, firstJobBackoff}
		for range counted + ignored {
			wait.delay = min(2*wait.delay, longestJobBackoff)
		}
		if time.Now().Before(wait.until()) {
			waits = append(waits, wait)
		}
	}
	slices.SortFunc(waits, func(a, b backoff) int { return indexOf(a.pod) - indexOf(b.pod) })
	return waits
}

// releaseStrandedPods ends the pods that a lost node will never report on. Their Job would wait for them for good.
func (p *pass) releaseStrandedPods(ctx context.Context, c *children) error {
	for _, j := range c.jobs {
		for _, pod := range j.pods {
			if pod.DeletionTimestamp == nil || ended(pod) {
				continue
			}
			if wait := time.Until(pod.DeletionTimestamp.Add(strandedAfter)); wait > 0 {
				p.lookAgainIn(wait)
				continue
			}
			if seed, found := p.seedInWork(j, pod); found && p.records.bySeed[seed].pod == pod.Name {
				if err := p.shutOut(ctx, seed, pod.Name); err != nil {
					return err
				}
			}
			if err := p.failPod(ctx, pod); client.IgnoreNotFound(err) != nil {
				return fmt.Errorf("ending pod %s of a lost node: %w", pod.Name, err)
			}
		}
	}
	return nil
}

// shutOut takes a run from a pod, which can then no longer write to it, should it still live.
func (p *pass) shutOut(ctx context.Context, seed int64, pod string) error {
	run, err := p.readRun(ctx, seed)
	if err != nil || run.Status.Pod != pod || !p.runNeedsPod(run) {
		return err
	}
	run.Status.Phase, run.Status.Reason, run.Status.Pod = v1alpha1.PhaseSuspended, "NodeLost", ""
	if err := p.client.Status().Update(ctx, run); err != nil {
		return fmt.Errorf("taking seed %d from pod %s: %w", seed, pod, err)
	}
	return p.record(ctx, seed, run)
}

// failPod does what Kubernetes does once the Node is deleted. Deleting the pod alone would not do: the Job's finalizer
// holds it until it has ended.
func (p *pass) failPod(ctx context.Context, pod *corev1.Pod) error {
	failed := pod.DeepCopy()
	failed.Status.Phase, failed.Status.Message = corev1.PodFailed, "its node did not answer within its grace period"
	if !disrupted(pod) {
		failed.Status.Conditions = slices.DeleteFunc(failed.Status.Conditions, func(c corev1.PodCondition) bool { return c.Type == corev1.DisruptionTarget })
		failed.Status.Conditions = append(failed.Status.Conditions, corev1.PodCondition{
			Type: corev1.DisruptionTarget, Status: corev1.ConditionTrue, Reason: "NodeLost", LastTransitionTime: metav1.Now(),
		})
	}
	if err := p.client.Status().Patch(ctx, failed, client.StrategicMergeFrom(pod, client.MergeFromWithOptimisticLock{})); err != nil {
		return err
	}
	return p.client.Delete(ctx, failed, client.GracePeriodSeconds(0), client.Preconditions{UID: &pod.UID})
}

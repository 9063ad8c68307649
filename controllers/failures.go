package controllers

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	maxFailureBytes = 400
	// maxCrashedPods is what a SolverRun's status.crashedPods takes.
	maxCrashedPods = 8
)

// validReason is what a SolverRun's status.reason takes.
var validReason = regexp.MustCompile(`^[A-Za-z0-9]{1,32}$`)

// attemptHash identifies all whose change may mend a failed seed, and so earns it another attempt.
func (p *pass) attemptHash() string {
	return digest([]string{p.settingsHash(), p.defaultsHash(), p.limitRanges, p.problem.Annotations[v1alpha1.RetryAnnotation]})
}

// readLimitRanges notes the namespace's own defaults for pods, such as a memory limit.
func (p *pass) readLimitRanges(ctx context.Context) error {
	var list corev1.LimitRangeList
	if err := p.client.List(ctx, &list, client.InNamespace(p.problem.Namespace)); err != nil {
		return fmt.Errorf("listing LimitRanges: %w", err)
	}
	specs := map[string]corev1.LimitRangeSpec{}
	for i := range list.Items {
		specs[list.Items[i].Name] = list.Items[i].Spec
	}
	p.limitRanges = digest(specs)
	return nil
}

// recordCrashes names each crashed pod in its run. A Job's own count will not do: it includes pods that never ran.
func (p *pass) recordCrashes(ctx context.Context, c *children) error {
	for _, j := range c.jobs {
		for _, pod := range j.pods {
			if j.superseded || !p.crashIsNews(j, pod) {
				continue
			}
			seed, _ := p.seedInWork(j, pod)
			run, err := p.readRun(ctx, seed)
			if err != nil {
				return err
			}
			if status := &run.Status; p.runNeedsPod(run) && isNewCrash(status.CrashedPods, pod) {
				status.CrashedPods = append(status.CrashedPods, pod.Name)
				if err := p.client.Status().Update(ctx, run); err != nil {
					return fmt.Errorf("recording a crash of seed %d: %w", seed, err)
				}
			}
			if err := p.record(ctx, seed, run); err != nil {
				return err
			}
		}
	}
	return nil
}

// crashIsNews reports whether a pod has crashed, and has yet to use a try of the seed that it was at.
func (p *pass) crashIsNews(j *job, pod *corev1.Pod) bool {
	if !crashed(pod) {
		return false
	}
	blamed := func(seed int64) bool { return slices.Contains(p.records.bySeed[seed].crashedPods, pod.Name) }
	seed, found := p.seedInWork(j, pod)
	return found && !slices.ContainsFunc(j.seedsOf(pod), blamed) && isNewCrash(p.records.bySeed[seed].crashedPods, pod)
}

func isNewCrash(known []string, pod *corev1.Pod) bool {
	return len(known) < maxCrashedPods && !slices.Contains(known, pod.Name)
}

// failLostSeeds fails the runs that a Job has given up on for good reason. It records that in the run, since Jobs and
// pods may be cleaned up. The other seeds that a Job has given up on get a new Job.
func (p *pass) failLostSeeds(ctx context.Context, c *children) error {
	open := map[int64]bool{}
	for _, j := range c.jobs {
		for index, seed := range j.indexedSeeds() {
			open[seed] = open[seed] || !j.ended[index]
		}
	}
	// The newest Job knows the latest cause.
	for _, j := range slices.Backward(c.jobs) {
		for index, seed := range j.indexedSeeds() {
			if open[seed] || !p.needsPod(seed) || p.getsAnotherJob(j, index, seed) {
				continue
			}
			// The Job's news may have overtaken the run's.
			run, err := p.readRun(ctx, seed)
			if err != nil {
				return err
			}
			if !p.runNeedsPod(run) {
				err = p.record(ctx, seed, run)
			} else {
				reason, message := p.causeOfFailure(j, index, seed)
				err = p.failRun(ctx, seed, run, reason, message)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// getsAnotherJob reports whether an index has ended without using up its seed's tries.
func (p *pass) getsAnotherJob(j *job, index int, seed int64) bool {
	return j.ended[index] && j.superseded || j.failed[index] && len(p.records.bySeed[seed].crashedPods) <= retriesEachSeed
}

func (p *pass) failRun(ctx context.Context, seed int64, run *v1alpha1.SolverRun, reason, message string) error {
	if !validReason.MatchString(reason) {
		reason = "PodFailed"
	}
	status := &run.Status
	status.Phase, status.Reason, status.Message = v1alpha1.PhaseFailed, reason, clip(message, maxFailureBytes)
	status.FailedWith = p.attemptHash()
	if err := p.client.Status().Update(ctx, run); err != nil {
		return fmt.Errorf("recording the failure of seed %d: %w", seed, err)
	}
	p.records.record(seed, run)
	return nil
}

// causeOfFailure goes by the index's last crashed pod.
func (p *pass) causeOfFailure(j *job, index int, seed int64) (reason, message string) {
	if last := j.lastPod(index, crashed); last != nil {
		return p.causeOfEnd(last)
	}
	if crashes := len(p.records.bySeed[seed].crashedPods); crashes > retriesEachSeed {
		return "Crashed", fmt.Sprintf("%d of its pods crashed, and have been deleted since", crashes)
	}
	if end := endOf(j.Job); end != nil && end.Type == batchv1.JobFailed && end.Reason != batchv1.JobReasonFailedIndexes {
		return end.Reason, fmt.Sprintf("Job %s failed: %s", j.Name, end.Message)
	}
	return "NoResult", fmt.Sprintf("the pods of index %d of Job %s ended without a result", index, j.Name)
}

// causeOfEnd says what became of a failed pod.
func (p *pass) causeOfEnd(pod *corev1.Pod) (reason, message string) {
	switch end := solverEnd(pod); {
	case end == nil:
		return pod.Status.Reason, fmt.Sprintf("pod %s never ran: %s", pod.Name, cmp.Or(pod.Status.Message, "it was deleted"))
	case end.Reason == reasonOOMKilled:
		return end.Reason, fmt.Sprintf("pod %s ran out of memory %s", pod.Name, p.memoryAdvice(pod))
	case !crashed(pod):
		return pod.Status.Reason, fmt.Sprintf("pod %s was evicted or stopped", pod.Name)
	default:
		return cmp.Or(pod.Status.Reason, end.Reason), fmt.Sprintf("pod %s exited with code %d: %s", pod.Name, end.ExitCode, cmp.Or(pod.Status.Message, lastLine(end.Message)))
	}
}

// memoryAdvice names whoever set a pod's memory limit.
func (p *pass) memoryAdvice(pod *corev1.Pod) string {
	const field = "spec.pod.resources.limits.memory"
	if len(pod.Spec.Containers) == 0 || pod.Spec.Containers[0].Resources.Limits.Memory().IsZero() {
		return "on its node; raise spec.pod.resources.requests.memory"
	}
	at := "at its limit of " + pod.Spec.Containers[0].Resources.Limits.Memory().String()
	switch {
	case p.problem.Spec.Pod.Resources.Limits.Memory != nil:
		return at + "; raise " + field
	case p.SolverResources.Limits.Memory != nil:
		return at + "; raise the administrator's default for solver pods, or set " + field
	default:
		return at + "; raise the default of the namespace's LimitRange or policy, or set " + field
	}
}

var lastLinePattern = regexp.MustCompile(`[^\n]*\n*$`)

// lastLine finds the solver's error, which ends the log that a termination message quotes.
func lastLine(text string) string {
	return lastLinePattern.FindString(text)
}

// retryIfMended reopens a run that failed in another attempt, such as one with less memory. Its checkpoint stays.
func (p *pass) retryIfMended(ctx context.Context, run *v1alpha1.SolverRun, attempt string) error {
	if status := &run.Status; status.Phase != v1alpha1.PhaseFailed || status.FailedWith == "" || status.FailedWith == attempt {
		return nil
	}
	if run.Spec.Rejected {
		if err := p.setRejected(ctx, run, false); err != nil {
			return err
		}
		run.Status = v1alpha1.SolverRunStatus{}
	}
	status := &run.Status
	status.Phase, status.Reason, status.Message, status.FailedWith, status.CrashedPods = v1alpha1.PhasePending, "", "", "", nil
	if err := p.client.Status().Update(ctx, run); err != nil {
		return fmt.Errorf("reopening seed %d: %w", run.Spec.Seed, err)
	}
	return nil
}

func (p *pass) setRejected(ctx context.Context, run *v1alpha1.SolverRun, rejected bool) error {
	before := run.DeepCopy()
	run.Spec.Rejected = rejected
	if err := p.client.Patch(ctx, run, client.MergeFromWithOptions(before, client.MergeFromWithOptimisticLock{})); err != nil {
		return fmt.Errorf("changing the run of seed %d: %w", run.Spec.Seed, err)
	}
	return nil
}

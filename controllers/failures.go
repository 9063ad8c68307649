package controllers

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"strconv"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const maxFailureBytes = 400

// validReason is what a SolverRun's status.reason takes.
var validReason = regexp.MustCompile(`^[A-Za-z0-9]{1,32}$`)

// failLostSeeds fails the runs that a Job has given up on. It records that in the run, since Jobs and pods may be
// cleaned up.
func (p *pass) failLostSeeds(ctx context.Context, c *children) error {
	for _, j := range c.jobs {
		for index, seed := range j.seeds {
			if !j.ended[index] || p.ledger.isFinished(seed) {
				continue
			}
			// The Job's news may have overtaken the run's.
			run, err := p.readRun(ctx, seed)
			if err != nil {
				return err
			}
			if status := &run.Status; !status.Finished() {
				reason, message := j.causeOfFailure(index)
				if !validReason.MatchString(reason) {
					reason = "PodFailed"
				}
				status.Phase, status.Reason, status.Message = v1alpha1.PhaseFailed, reason, clip(message, maxFailureBytes)
				status.FailedWith = p.settingsHash()
				if err := p.client.Status().Update(ctx, run); err != nil {
					return fmt.Errorf("recording the failure of seed %d: %w", seed, err)
				}
			}
			p.ledger.enter(seed, run)
		}
	}
	return nil
}

// causeOfFailure goes by the index's last failed pod.
func (j *job) causeOfFailure(index int) (reason, message string) {
	var last *corev1.Pod
	for _, pod := range j.pods {
		if pod.Annotations[batchv1.JobCompletionIndexAnnotation] == strconv.Itoa(index) && pod.Status.Phase == corev1.PodFailed &&
			(last == nil || last.CreationTimestamp.Before(&pod.CreationTimestamp)) {
			last = pod
		}
	}
	if last == nil {
		if end := endOf(j.Job); end != nil && end.Type == batchv1.JobFailed && end.Reason != batchv1.JobReasonFailedIndexes {
			return end.Reason, fmt.Sprintf("Job %s failed: %s", j.Name, end.Message)
		}
		return "NoResult", fmt.Sprintf("the pods of index %d of Job %s ended without a result", index, j.Name)
	}
	for _, container := range last.Status.ContainerStatuses {
		end := container.State.Terminated
		if container.Name != solverContainer || end == nil {
			continue
		}
		if end.Reason == "OOMKilled" {
			return end.Reason, fmt.Sprintf("pod %s ran out of memory; raise spec.pod.resources", last.Name)
		}
		return cmp.Or(last.Status.Reason, end.Reason), fmt.Sprintf("pod %s exited with code %d: %s", last.Name, end.ExitCode, cmp.Or(last.Status.Message, lastLine(end.Message)))
	}
	return last.Status.Reason, fmt.Sprintf("pod %s failed: %s", last.Name, last.Status.Message)
}

var lastLinePattern = regexp.MustCompile(`[^\n]*\n*$`)

// lastLine finds the solver's error, which ends the log that a termination message quotes.
func lastLine(text string) string {
	return lastLinePattern.FindString(text)
}

// retryIfSettingsChanged reopens a run that failed under another spec.pod, such as one with less memory. Its
// checkpoint stays.
func (p *pass) retryIfSettingsChanged(ctx context.Context, run *v1alpha1.SolverRun, settings string) error {
	status := &run.Status
	if status.Phase != v1alpha1.PhaseFailed || status.FailedWith == "" || status.FailedWith == settings {
		return nil
	}
	status.Phase, status.Reason, status.Message, status.FailedWith = v1alpha1.PhasePending, "", "", ""
	if err := p.client.Status().Update(ctx, run); err != nil {
		return fmt.Errorf("reopening seed %d: %w", run.Spec.Seed, err)
	}
	return nil
}

package controllers

import (
	"errors"
	"fmt"
	"log/slog"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/go-logr/logr"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

func exited(code int32, reason string) corev1.PodStatus {
	return podStatus(corev1.PodFailed, corev1.ContainerState{Terminated: &corev1.ContainerStateTerminated{ExitCode: code, Reason: reason}})
}

// after gives a pod what the Job controller gives one that follows so many evictions.
func after(evictions int) func(*corev1.Pod) {
	return func(pod *corev1.Pod) {
		pod.Finalizers = []string{batchv1.JobTrackingFinalizer}
		pod.Annotations[batchv1.JobIndexIgnoredFailureCountAnnotation] = strconv.Itoa(evictions)
	}
}

func onNode(pod *corev1.Pod) { pod.Spec.NodeName = "node" }

func TestPodOfALostNodeIsEnded(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("stranded", 1)
	w.create(problem)
	job := w.awaitJob(problem, "1")
	pod := w.addPod(job, 0, running, onNode, after(0))
	run := w.runOf(job, 1)
	run.Status = v1alpha1.SolverRunStatus{Phase: v1alpha1.PhaseRunning, Pod: pod.Name}
	w.must(admin.Status().Update(t.Context(), run))
	w.awaitReason(problem, v1alpha1.ReasonSolving, "1 running")

	w.must(admin.Delete(t.Context(), pod, client.GracePeriodSeconds(1)))
	w.eventually(func() error {
		w.must(admin.Get(t.Context(), w.key(pod.Name), pod))
		if pod.Status.Phase != corev1.PodFailed || !disrupted(pod) || *pod.DeletionGracePeriodSeconds != 0 {
			return fmt.Errorf("the Job would still wait for the pod, or count it: %+v", pod.Status)
		}
		return nil
	})
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool { return status.Seeds.Running == 0 })
	if status := w.runOf(job, 1).Status; status.Pod != "" || len(status.CrashedPods) > 0 {
		t.Errorf("the run is %+v", status)
	}
}

func TestPodsThatNeverRanUseNoRetry(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("unlucky", 1)
	w.create(problem)
	first := w.awaitJob(problem, "1")
	crash := w.addPod(first, 0, outOfMemory)
	rejected := w.addPod(first, 0, corev1.PodStatus{Phase: corev1.PodFailed, Reason: "OutOfcpu"})
	deleted := w.addPod(first, 0, exited(exitKilled, "ContainerStatusUnknown"))
	w.endIndexes(first, "", "0")

	// Pods that are deleted before they have a node leave no trace.
	second := w.awaitJob(problem, "1", otherThan(first))
	w.endIndexes(second, "", "0")
	w.solve(w.awaitJob(problem, "1", otherThan(first), otherThan(second)))
	w.awaitSucceeded(problem, 1)
	if crashes := w.runOf(first, 1).Status.CrashedPods; !slices.Equal(crashes, []string{crash.Name}) {
		t.Errorf("the crashes on record are %v, want only %s", crashes, crash.Name)
	}
	w.awaitGone(rejected, deleted)
}

func TestRepeatedEvictions(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("spot", 2)
	w.create(problem)
	job := w.awaitJob(problem, "1-2")
	working := w.addPod(job, 1, running)
	w.addPod(job, 0, exited(worker.ExitInterrupted, "Error"), after(5))
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool {
		return strings.Contains(readyCondition(status).Message, "seed 1 waits out the Job controller's back-off of 5m20s")
	})
	if !w.exists(job) {
		t.Error("a pod that works was disturbed")
	}

	// With no pod to disturb, a new Job does without the wait.
	w.delete(working)
	if next := w.awaitJob(problem, "1-2", otherThan(job)); next.Name == job.Name {
		t.Error("the Job controller would take the new Job for the old")
	}
}

func TestEndedPodsGo(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("tidy", 2)
	w.create(problem)
	job := w.awaitJob(problem, "1-2")
	old := exited(1, "Error")
	old.ContainerStatuses[0].State.Terminated.FinishedAt = metav1.NewTime(time.Now().Add(-2 * w.options.KeepFailedPods))
	recent, expired := w.addPod(job, 1, exited(1, "Error")), w.addPod(job, 1, old)
	unreported := w.addPod(job, 1, corev1.PodStatus{Phase: corev1.PodSucceeded})
	var log strings.Builder
	c := w.newContainer(job, 0)
	w.must(worker.Run(logr.NewContext(t.Context(), logr.FromSlogHandler(slog.NewTextHandler(&log, nil))), c.api, c.config))
	if want := fmt.Sprintf("value=%v ", *w.runOf(job, 1).Status.Value); !strings.Contains(log.String(), want) {
		t.Errorf("the log is %s, want %s", log.String(), want)
	}
	w.awaitGone(w.addPod(job, 0, corev1.PodStatus{Phase: corev1.PodSucceeded}), expired)
	if crashes := w.runOf(job, 2).Status.CrashedPods; !w.exists(recent) || !w.exists(unreported) || len(crashes) != 2 {
		t.Errorf("a pod went too soon, or unrecorded: %v", crashes)
	}

	w.create(&corev1.Event{
		ObjectMeta:     metav1.ObjectMeta{Name: "refusal"},
		InvolvedObject: corev1.ObjectReference{Kind: "Job", Namespace: w.namespace, Name: job.Name, UID: job.UID},
		Reason:         "FailedCreate",
		Message:        `Error creating: pods "tidy-1-abcde" is forbidden: exceeded quota: objects, requested: count/pods=1`,
	})
	w.awaitGone(recent)
}

func TestDeadlineEndsTheSweepWithTheBestSoFar(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := endless(newProblem("hurried", 2))
	problem.Spec.SweepDeadline = &metav1.Duration{Duration: time.Second}
	w.create(problem)
	w.awaitReason(problem, v1alpha1.ReasonDeadlineExceeded, "before any seed")
	w.awaitJobCount(problem, 0)

	w.patch(problem, `{"spec":{"sweepDeadline":"1h"}}`)
	job := w.awaitJob(problem, "1-2")
	pod := w.addPod(job, 0, running)
	terminate := w.newContainer(job, 0).start(t.Context())
	w.await(problem, func(status *v1alpha1.ScheduleProblemStatus) bool { return status.BestSeed != nil })
	w.patch(problem, `{"spec":{"sweepDeadline":"2s"}}`)
	w.awaitGone(job)
	if err := terminate(); !errors.Is(err, worker.ErrInterrupted) {
		t.Fatal(err)
	}
	w.delete(pod)
	w.awaitReady(problem)
	status := problem.Status
	if readyCondition(&status).Reason != v1alpha1.ReasonDeadlineExceeded || *status.BestValue != *w.runOf(job, 1).Status.Value ||
		!reflect.DeepEqual(w.fetchRows(problem), status.Schedule) || status.LastSchedule == nil {
		t.Errorf("the status is %+v", status)
	}
}

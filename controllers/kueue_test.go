package controllers

import (
	"net/http"
	"strings"
	"testing"

	batchv1 "k8s.io/api/batch/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// These tests make the changes to a Job that Kueue's controller makes.

func TestKueueOwnsSuspendAndParallelism(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("queued", 4)
	problem.Labels = map[string]string{queueLabel: "batch"}
	w.create(problem)
	job := w.awaitJob(problem, "1-4")
	if job.Labels[queueLabel] != "batch" || job.Annotations[minParallelismAnnotation] != "1" {
		t.Errorf("the Job has %v and %v", job.Labels, job.Annotations)
	}
	w.patch(job, `{"spec":{"suspend":true}}`)
	w.awaitReason(problem, v1alpha1.ReasonQueued, "batch")

	w.patch(job, `{"spec":{"suspend":false,"parallelism":2}}`)
	w.solve(job, 0)
	w.endIndexes(job, "0", "")
	w.awaitReason(problem, v1alpha1.ReasonSolving, "1 of 4")
	w.patch(problem, `{"spec":{"parallelism":1}}`)
	job = w.awaitJob(problem, "2-4", otherThan(job))
	if _, set := job.Annotations[minParallelismAnnotation]; set || *job.Spec.Parallelism != 1 {
		t.Errorf("Kueue would refuse %v for a parallelism of %d", job.Annotations, *job.Spec.Parallelism)
	}

	w.patch(problem, `{"spec":{"suspend":true}}`)
	w.awaitJobCount(problem, 0)
	w.patch(problem, `{"spec":{"suspend":false}}`)
	w.solve(w.awaitJob(problem, "2-4"))
	w.awaitReady(problem)
	w.checkNoJobPatched()
}

func (w *world) checkNoJobPatched() {
	w.Helper()
	for _, write := range w.takeWrites() {
		if strings.HasPrefix(write, http.MethodPatch) && strings.Contains(write, "/jobs/") {
			w.Errorf("the manager changed a Job: %s", write)
		}
	}
}

func TestDefaultQueueMayAdmitPartOfASweep(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("defaulted", 3)
	w.create(problem)
	w.patch(w.awaitJob(problem, "1-3"), `{"metadata":{"labels":{"kueue.x-k8s.io/queue-name":"default"}},"spec":{"suspend":true}}`)
	w.awaitJob(problem, "1-3", func(job *batchv1.Job) bool {
		return job.Annotations[minParallelismAnnotation] == "1" && *job.Spec.Suspend
	})
}

func TestQueuedGangStaysOneAndCanBeRetried(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("gang", 3)
	problem.Spec.Job.Labels = map[string]string{queueLabel: "batch"}
	problem.Spec.Job.Annotations = map[string]string{minParallelismAnnotation: "3"}
	w.create(problem)
	job := w.awaitJob(problem, "1-3")
	w.patch(job, `{"spec":{"suspend":true}}`)
	w.awaitReason(problem, v1alpha1.ReasonQueued, "Kueue is not installed")
	if least, set := w.awaitJob(problem, "1-3").Annotations[minParallelismAnnotation]; set {
		t.Errorf("Kueue may admit %s of the 3 pods", least)
	}
	w.patch(problem, `{"metadata":{"annotations":{"jobshop.dev/retry":"1"}}}`)
	w.awaitJob(problem, "1-3", otherThan(job))
}

func TestOutsideSuspendStands(t *testing.T) {
	w := newWorld(t)
	w.startManager()
	problem := newProblem("held", 1)
	w.create(problem)
	job := w.awaitJob(problem, "1")
	w.patch(job, `{"spec":{"suspend":true}}`)
	w.awaitReason(problem, v1alpha1.ReasonJobSuspended, job.Name)
	w.patch(problem, `{"spec":{"suspend":true}}`)
	w.awaitReason(problem, v1alpha1.ReasonSuspended)
	w.patch(problem, `{"spec":{"suspend":false}}`)
	w.awaitReason(problem, v1alpha1.ReasonJobSuspended)
	w.checkNoJobPatched()
}

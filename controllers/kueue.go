package controllers

import (
	"cmp"
	"strconv"

	batchv1 "k8s.io/api/batch/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/utils/ptr"
)

// Kueue owns the suspend and the parallelism of a queued Job, and stops one that no longer matches what it admitted.
// So the operator changes neither: it replaces the Job.

const (
	queueLabel = "kueue.x-k8s.io/queue-name"
	// minParallelismAnnotation lets Kueue admit a Job with as many pods as its quota has room for.
	minParallelismAnnotation = "kueue.x-k8s.io/job-min-parallelism"
)

func (p *pass) queue() string {
	return cmp.Or(p.problem.Spec.Job.Labels[queueLabel], p.problem.Spec.Pod.Labels[queueLabel], p.problem.Labels[queueLabel])
}

// queued reports whether Kueue manages the Job. Kueue itself may have added the label.
func (j *job) queued() bool {
	return j.Labels[queueLabel] != ""
}

// allowPartialAdmission keeps seeds, which need not run together, from being one gang. It leaves the user's minimum.
func allowPartialAdmission(job *batchv1.Job) {
	if _, set := job.Annotations[minParallelismAnnotation]; !set && ptr.Deref(job.Spec.Parallelism, 1) > 1 && ptr.Deref(job.Spec.Completions, 1) > 1 {
		metav1.SetMetaDataAnnotation(&job.ObjectMeta, minParallelismAnnotation, "1")
	}
}

// prepareForKueue fits a new Job to Kueue's webhook. That refuses a minimum that is not below the parallelism, and any
// change to the parallelism of a running Job that has one, queued or not.
func (p *pass) prepareForKueue(job *batchv1.Job) {
	if queue := p.queue(); queue != "" {
		job.Labels[queueLabel] = queue
		allowPartialAdmission(job)
	}
	if least, err := strconv.Atoi(job.Annotations[minParallelismAnnotation]); err == nil && least >= int(*job.Spec.Parallelism) {
		delete(job.Annotations, minParallelismAnnotation)
	}
}

// needsOtherQuota reports whether the sweep's parallelism has changed in a way that matters to a queued Job.
func (p *pass) needsOtherQuota(j *job) bool {
	asked, err := strconv.Atoi(j.Annotations[parallelismAnnotation])
	if err != nil {
		asked = int(ptr.Deref(j.Spec.Parallelism, 1))
	}
	return min(asked, j.open()) != min(p.parallelism(), j.open())
}

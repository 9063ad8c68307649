package controllers

import (
	"cmp"
	"context"
	"fmt"
	"strconv"

	batchv1 "k8s.io/api/batch/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/apis/meta/v1/unstructured"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"k8s.io/utils/ptr"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Kueue owns the suspend and the parallelism of a queued Job, and stops one that no longer matches what it admitted.
// So the operator changes neither: it replaces the Job.

const (
	queueLabel = v1alpha1.QueueLabel
	// minParallelismAnnotation lets Kueue admit a Job with as many pods as its quota has room for.
	minParallelismAnnotation = "kueue.x-k8s.io/job-min-parallelism"
	queuePriorityLabel       = "kueue.x-k8s.io/priority-class"
	workloadJobLabel         = "kueue.x-k8s.io/job-uid"
)

var workloadKind = schema.GroupKind{Group: "kueue.x-k8s.io", Kind: "Workload"}

// workload is what every version of Kueue's Workload says of a wait.
type workload struct {
	Spec struct {
		Active *bool `json:"active"`
	} `json:"spec"`
	Status struct {
		Conditions []metav1.Condition `json:"conditions"`
	} `json:"status"`
}

func (p *pass) queue() string {
	return cmp.Or(p.problem.Spec.Job.Labels[queueLabel], p.problem.Spec.Pod.Labels[queueLabel], p.problem.Labels[queueLabel])
}

// queued reports whether Kueue manages the Job. Kueue itself may have added the label.
func (j *job) queued() bool {
	return j.Labels[queueLabel] != ""
}

// allowPartialAdmission keeps seeds, which need not run together, from being one gang, unless the user gives a minimum.
func (p *pass) allowPartialAdmission(job *batchv1.Job) {
	_, asked := p.problem.Spec.Job.Annotations[minParallelismAnnotation]
	_, set := job.Annotations[minParallelismAnnotation]
	if !asked && !set && ptr.Deref(job.Spec.Parallelism, 1) > 1 && ptr.Deref(job.Spec.Completions, 1) > 1 {
		metav1.SetMetaDataAnnotation(&job.ObjectMeta, minParallelismAnnotation, "1")
	}
}

// prepareForKueue fits a new Job to Kueue's webhook. That refuses a minimum that is not below the parallelism, and any
// change to the parallelism of a running Job that has one, queued or not.
func (p *pass) prepareForKueue(job *batchv1.Job) {
	if queue := p.queue(); queue != "" {
		job.Labels[queueLabel] = queue
		p.allowPartialAdmission(job)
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

// queueObstacle says that a Job waits for its queue, and why if Kueue tells.
func (p *pass) queueObstacle(ctx context.Context, j *job) (obstacle, error) {
	message := fmt.Sprintf("waiting for the queue %s to admit Job %s", j.Labels[queueLabel], j.Name)
	cause, err := p.pollCause(ctx, j, v1alpha1.ReasonQueued, p.causeOfQueueing)
	if cause != "" {
		message += ": " + cause
	}
	return obstacle{v1alpha1.ReasonQueued, message}, err
}

func (p *pass) causeOfQueueing(ctx context.Context, j *job) (string, error) {
	found, err := p.workloadOf(ctx, j)
	switch {
	case meta.IsNoMatchError(err) || apierrors.IsNotFound(err):
		return "Kueue is not installed", nil
	case apierrors.IsForbidden(err):
		return "", nil
	case err != nil:
		return "", fmt.Errorf("reading the Workload of Job %s: %w", j.Name, err)
	case found == nil:
		return p.causeOfNoWorkload(), nil
	case !ptr.Deref(found.Spec.Active, true):
		return "its Workload is deactivated; change the annotation " + v1alpha1.RetryAnnotation + " to queue again", nil
	}
	conditions := found.Status.Conditions
	switch reserved := meta.FindStatusCondition(conditions, "QuotaReserved"); {
	case reserved == nil || meta.IsStatusConditionTrue(conditions, "Admitted"):
		return "", nil
	case reserved.Status == metav1.ConditionTrue:
		return "its quota is reserved, and the queue's admission checks have not passed yet", nil
	default:
		return reserved.Message, nil
	}
}

// causeOfNoWorkload names the likely cause, since Kueue tells of a missing priority class only in its log.
func (p *pass) causeOfNoWorkload() string {
	const none = "Kueue has made no Workload for it; check that "
	if class := p.problem.Spec.Job.Labels[queuePriorityLabel]; class != "" {
		return fmt.Sprintf("%sthe WorkloadPriorityClass %q exists", none, class)
	}
	if class := p.problem.Spec.Pod.PriorityClassName; class != "" {
		return fmt.Sprintf("%sthe PriorityClass %q exists", none, class)
	}
	return none + "Kueue runs, and manages this namespace's Jobs"
}

// workloadOf returns nil for a Job without one.
func (p *pass) workloadOf(ctx context.Context, j *job) (*workload, error) {
	served, err := p.client.RESTMapper().RESTMapping(workloadKind)
	if err != nil {
		return nil, err
	}
	var list unstructured.UnstructuredList
	list.SetGroupVersionKind(served.GroupVersionKind)
	ofJob := client.MatchingLabels{workloadJobLabel: string(j.UID)}
	err = p.live.List(ctx, &list, client.InNamespace(j.Namespace), ofJob)
	if err != nil || len(list.Items) == 0 {
		return nil, err
	}
	found := &workload{}
	return found, runtime.DefaultUnstructuredConverter.FromUnstructured(list.Items[0].Object, found)
}

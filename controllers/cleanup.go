package controllers

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// keptFailedPods is the most failed pods of a problem that stay for their logs.
const keptFailedPods = 20

var errNotOwned = errors.New("it exists and does not belong to this problem")

// deleteObsolete removes the children that the stored status no longer needs, Jobs first. Deleting the problem itself
// is left to the garbage collector.
func (p *pass) deleteObsolete(ctx context.Context) error {
	obsolete, err := p.findObsolete(ctx)
	if err != nil || len(obsolete) == 0 {
		return err
	}
	// A manager that has lost its lease unawares must not delete what its successor has made since.
	latest := metadataOf(problemKind)
	if err := p.live.Get(ctx, client.ObjectKeyFromObject(p.problem), latest); err != nil {
		return client.IgnoreNotFound(err)
	}
	if latest.ResourceVersion != p.problem.ResourceVersion {
		return errYield
	}
	deadline := time.Now().Add(timeSlice)
	for _, child := range obsolete {
		if time.Now().After(deadline) {
			return errYield
		}
		remove := p.delete
		if child.GetObjectKind().GroupVersionKind() == runKind && p.inSweep(child) {
			remove = p.keepIfFinished
		}
		if err := remove(ctx, child); err != nil {
			return err
		}
	}
	return nil
}

// keepIfFinished settles the run of a seed that the spec no longer asks for. A result stays, for when it does again.
func (p *pass) keepIfFinished(ctx context.Context, listed client.Object) error {
	run := &v1alpha1.SolverRun{}
	if err := p.live.Get(ctx, client.ObjectKeyFromObject(listed), run); err != nil {
		return client.IgnoreNotFound(err)
	}
	if !run.Status.Finished() {
		return p.delete(ctx, listed)
	}
	before := run.DeepCopy()
	metav1.SetMetaDataAnnotation(&run.ObjectMeta, keptAnnotation, "true")
	return client.IgnoreNotFound(p.client.Patch(ctx, run, client.MergeFrom(before)))
}

func (p *pass) findObsolete(ctx context.Context) ([]client.Object, error) {
	var obsolete []client.Object
	var jobs batchv1.JobList
	if err := p.client.List(ctx, &jobs, p.ofProblem()...); err != nil {
		return nil, err
	}
	var pods corev1.PodList
	if err := p.client.List(ctx, &pods, p.ofProblem()...); err != nil {
		return nil, err
	}
	var needed []*job
	for i := range jobs.Items {
		if !p.owns(&jobs.Items[i]) {
			continue
		}
		if j := newJob(&jobs.Items[i], pods.Items); p.needsJob(j) {
			needed = append(needed, j)
		} else {
			obsolete = append(obsolete, j.Job)
		}
	}
	obsolete = append(obsolete, p.obsoletePods(needed)...)
	for _, kind := range metadataKinds {
		owned, err := p.listOwned(ctx, p.client, kind)
		if err != nil {
			return nil, err
		}
		for _, child := range owned {
			if !p.needs(child) {
				obsolete = append(obsolete, child)
			}
		}
	}
	return slices.DeleteFunc(obsolete, func(child client.Object) bool { return child.GetDeletionTimestamp() != nil }), nil
}

// obsoletePods are the ended ones, which a quota may count. Those with a log of a failure stay for a while.
func (p *pass) obsoletePods(jobs []*job) []client.Object {
	var obsolete []client.Object
	var failed []*corev1.Pod
	for _, j := range jobs {
		for _, pod := range j.pods {
			switch {
			case !ended(pod) || tracked(pod):
			case p.records != nil && j.Annotations[attemptAnnotation] == p.attemptHash() && p.crashIsNews(j, pod):
			case pod.Status.Phase == corev1.PodFailed && solverEnd(pod) != nil:
				failed = append(failed, pod)
			case pod.Status.Phase == corev1.PodFailed || p.records == nil || !slices.ContainsFunc(j.seedsOf(pod), p.needsPod):
				obsolete = append(obsolete, pod)
			}
		}
	}
	room := keptFailedPods
	if message := readyCondition(p.status).Message; strings.Contains(message, "exceeded quota") && strings.Contains(message, "count/pods") {
		room = 0
	}
	slices.SortFunc(failed, func(a, b *corev1.Pod) int {
		return cmp.Or(endTime(b).Compare(endTime(a)), strings.Compare(a.Name, b.Name))
	})
	for i, pod := range failed {
		if left := time.Until(endTime(pod).Add(p.KeepFailedPods)); left > 0 && i < room {
			p.lookAgainIn(left)
		} else {
			obsolete = append(obsolete, pod)
		}
	}
	return obsolete
}

func (p *pass) inSweep(child client.Object) bool {
	return p.status.Sweep != nil && child.GetLabels()[v1alpha1.SweepLabel] == p.status.Sweep.ID
}

// needsJob stops pods whose work nobody waits for. A Job that has only to wind up stays, for its pods' logs.
func (p *pass) needsJob(j *job) bool {
	counts := p.status.Seeds
	switch end := endOf(j.Job); {
	case !p.inSweep(j):
		return false
	case end != nil:
		return end.Reason != batchv1.JobReasonFailedIndexes || len(j.pods) > 0
	case counts == nil:
		return false
	default:
		return !p.finished() || counts.Succeeded+counts.Failed == counts.Total
	}
}

func (p *pass) needs(child *metav1.PartialObjectMetadata) bool {
	switch child.GroupVersionKind() {
	case configMapKind:
		return child.Name == p.problem.Spec.ResultConfigMap || p.statusNames(child.Name) ||
			// A spec that is refused costs nothing that the one before it had.
			p.status.Seeds == nil && p.inSweep(child)
	case runKind:
		if !p.inSweep(child) {
			return false
		}
		_, wanted := p.seedOf(child)
		return wanted || p.status.Seeds == nil || child.Annotations[keptAnnotation] != ""
	default:
		return p.inSweep(child)
	}
}

// statusNames reports whether the status refers to a ConfigMap.
func (p *pass) statusNames(configMap string) bool {
	inPlan := func(plan v1alpha1.StoredSchedule) bool {
		return slices.Contains(plan.ConfigMaps, configMap) || slices.Contains(plan.Input, configMap)
	}
	current := p.status.Sweep
	return current != nil && slices.Contains(slices.Concat(current.Input, current.Joined), configMap) ||
		slices.ContainsFunc(p.status.Plans(), inPlan)
}

// delete removes this very object, and not a later one of its name.
func (p *pass) delete(ctx context.Context, child client.Object) error {
	err := p.client.Delete(ctx, child, client.Preconditions{UID: new(child.GetUID())}, client.PropagationPolicy(metav1.DeletePropagationBackground))
	if err != nil && !apierrors.IsNotFound(err) && !apierrors.IsConflict(err) {
		return fmt.Errorf("deleting %s: %w", child.GetName(), err)
	}
	return nil
}

package controllers

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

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
		if err := p.delete(ctx, child); err != nil {
			return err
		}
	}
	return nil
}

func (p *pass) findObsolete(ctx context.Context) ([]client.Object, error) {
	var obsolete []client.Object
	var jobs batchv1.JobList
	if err := p.client.List(ctx, &jobs, p.ofProblem()...); err != nil {
		return nil, err
	}
	for i := range jobs.Items {
		if job := &jobs.Items[i]; p.owns(job) && !p.needsJob(job) {
			obsolete = append(obsolete, job)
		}
	}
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

func (p *pass) inSweep(child client.Object) bool {
	return p.status.Sweep != nil && child.GetLabels()[v1alpha1.SweepLabel] == p.status.Sweep.ID
}

// needsJob stops pods whose work nobody waits for. A Job that has only to wind up stays, for its pods' logs.
func (p *pass) needsJob(job *batchv1.Job) bool {
	counts := p.status.Seeds
	switch {
	case !p.inSweep(job):
		return false
	case endOf(job) != nil:
		return true
	case counts == nil:
		return false
	default:
		return !p.finished() || counts.Succeeded+counts.Failed == counts.Total
	}
}

func (p *pass) needs(child *metav1.PartialObjectMetadata) bool {
	switch child.GroupVersionKind() {
	case configMapKind:
		last := p.status.LastSchedule
		return child.Name == p.problem.Spec.ResultConfigMap ||
			p.status.Sweep != nil && slices.Contains(p.status.Sweep.Input, child.Name) ||
			last != nil && slices.Contains(last.ConfigMaps, child.Name) ||
			// A spec that is refused costs nothing that the one before it had.
			p.status.Seeds == nil && p.inSweep(child)
	case runKind:
		if !p.inSweep(child) {
			return false
		}
		_, wanted := p.seedOf(child)
		return wanted || p.status.Seeds == nil
	default:
		return p.inSweep(child)
	}
}

// delete removes this very object, and not a later one of its name.
func (p *pass) delete(ctx context.Context, child client.Object) error {
	err := p.client.Delete(ctx, child, client.Preconditions{UID: new(child.GetUID())}, client.PropagationPolicy(metav1.DeletePropagationBackground))
	if err != nil && !apierrors.IsNotFound(err) && !apierrors.IsConflict(err) {
		return fmt.Errorf("deleting %s: %w", child.GetName(), err)
	}
	return nil
}

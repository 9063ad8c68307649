package controllers

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
)

// A restore drops owner references, and so does `kubectl delete --cascade=orphan`. Data is adopted once it is verified.
// What grants rights or runs code cannot be verified, so it is deleted and made again.

// isOrphan reports whether an object has no owner, and all the marks of a child of a problem of this name.
func (p *pass) isOrphan(object client.Object) bool {
	labels := object.GetLabels()
	hash, named := strings.CutPrefix(labels[v1alpha1.SweepLabel], sweepPrefix(p.problem.Name))
	return len(object.GetOwnerReferences()) == 0 && object.GetDeletionTimestamp() == nil && named && len(hash) == sweepHashLength &&
		labels[managedByLabel] == managerName && labels[v1alpha1.ProblemLabel] == problemLabelValue(p.problem.Name) &&
		object.GetAnnotations()[problemAnnotation] == p.problem.Name
}

// adoptOrphans settles the orphans that the cache knows. Those that fail their check stay as they are.
func (p *pass) adoptOrphans(ctx context.Context) error {
	orphans, err := p.listOrphans(ctx)
	if err != nil {
		return err
	}
	deadline := time.Now().Add(timeSlice)
	adopted := false
	for _, orphan := range orphans {
		if adopted && time.Now().After(deadline) {
			return errYield
		}
		err := p.adopt(ctx, orphan)
		if client.IgnoreNotFound(err) != nil && !errors.Is(err, errNotOwned) {
			return fmt.Errorf("adopting %s %s: %w", orphan.Kind, orphan.Name, err)
		}
		adopted = adopted || err == nil
	}
	return nil
}

func (p *pass) listOrphans(ctx context.Context) ([]*metav1.PartialObjectMetadata, error) {
	var jobs batchv1.JobList
	var pods corev1.PodList
	if err := errors.Join(p.client.List(ctx, &jobs, p.ofProblem()...), p.client.List(ctx, &pods, p.ofProblem()...)); err != nil {
		return nil, err
	}
	var orphans []*metav1.PartialObjectMetadata
	add := func(kind schema.GroupVersionKind, metadata *metav1.ObjectMeta) {
		object := metadataOf(kind)
		if object.ObjectMeta = *metadata; p.isOrphan(object) {
			orphans = append(orphans, object)
		}
	}
	for i := range jobs.Items {
		add(jobKind, &jobs.Items[i].ObjectMeta)
	}
	for i := range pods.Items {
		add(podKind, &pods.Items[i].ObjectMeta)
	}
	for _, kind := range metadataKinds {
		found, err := p.list(ctx, p.client, kind, p.isOrphan)
		if err != nil {
			return nil, err
		}
		orphans = append(orphans, found...)
	}
	return orphans, nil
}

// adopt makes an orphan the problem's, or clears it away. For any other object it returns errNotOwned.
func (p *pass) adopt(ctx context.Context, object *metav1.PartialObjectMetadata) error {
	if !p.isOrphan(object) {
		return errNotOwned
	}
	var err error
	switch object.GroupVersionKind() {
	case configMapKind:
		err = p.verifyConfigMap(ctx, object.Name)
	case runKind:
		err = p.verifyRun(ctx, object)
	default:
		if !strings.HasPrefix(object.Name, object.Labels[v1alpha1.SweepLabel]) {
			return errNotOwned
		}
		return p.delete(ctx, object)
	}
	if err != nil {
		return err
	}
	// The lock ties the adoption to the version that was ownerless, and so to the content that was verified.
	owned := object.DeepCopy()
	owned.OwnerReferences = p.childMetadata("", "").OwnerReferences
	return p.client.Patch(ctx, owned, client.MergeFromWithOptions(object, client.MergeFromWithOptimisticLock{}))
}

// verifyConfigMap accepts stored data that matches the digest in its name, and a result that holds nothing else.
func (p *pass) verifyConfigMap(ctx context.Context, name string) error {
	if name != p.problem.Spec.ResultConfigMap {
		if !p.statusNames(name) {
			return errNotOwned
		}
		_, err := store.Read(ctx, p.configMap, []string{name})
		if errors.Is(err, store.ErrReplaced) {
			return errNotOwned
		}
		return err
	}
	var configMap corev1.ConfigMap
	if err := p.live.Get(ctx, p.key(name), &configMap); err != nil {
		return err
	}
	if !holdsOnlyAResult(&configMap) {
		return errNotOwned
	}
	return nil
}

// verifyRun accepts a run of the current sweep that is what its name says. Its outcome is verified as every run's is.
func (p *pass) verifyRun(ctx context.Context, object client.Object) error {
	if !p.inSweep(object) {
		return errNotOwned
	}
	var run v1alpha1.SolverRun
	if err := p.live.Get(ctx, client.ObjectKeyFromObject(object), &run); err != nil {
		return err
	}
	if run.Spec.Problem != p.problem.Name || run.Name != p.status.Sweep.RunName(run.Spec.Seed) {
		return errNotOwned
	}
	return nil
}

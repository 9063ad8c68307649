package controllers

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/sync/errgroup"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/worker"
)

// concurrentCreates is how many SolverRuns a pass creates at once.
const concurrentCreates = 8

// children are the current sweep's runs, Jobs and pods.
type children struct {
	// runs holds those of the seeds that the spec asks for.
	runs map[int64]*metav1.PartialObjectMetadata
	// jobs are fit to go on, oldest first. No two share an unfinished seed.
	jobs []*job
	// outdated Jobs are to be replaced.
	outdated []*batchv1.Job
	pods     []corev1.Pod
}

// through runs steps on the children, up to the first that fails.
func (c *children) through(ctx context.Context, steps ...func(context.Context, *children) error) error {
	for _, step := range steps {
		if err := step(ctx, c); err != nil {
			return err
		}
	}
	return nil
}

// observe lists the children. A cache may lag, so whatever seems to be missing is looked for on the API server before
// anything is made in its place.
func (p *pass) observe(ctx context.Context) (*children, error) {
	cached, err := p.listChildren(ctx, p.client)
	if err != nil || len(cached.runs) == p.seeds().count && len(p.seedsWithoutJob(cached)) == 0 {
		return cached, err
	}
	return p.listChildren(ctx, p.live)
}

// listChildren lists runs last: what a pod wrote is then seen even where the pod or its Job is gone.
func (p *pass) listChildren(ctx context.Context, reader client.Reader) (*children, error) {
	var jobs batchv1.JobList
	if err := reader.List(ctx, &jobs, p.ofProblem()...); err != nil {
		return nil, fmt.Errorf("listing Jobs: %w", err)
	}
	var pods corev1.PodList
	if err := p.client.List(ctx, &pods, client.InNamespace(p.problem.Namespace), client.MatchingLabels{v1alpha1.SweepLabel: p.status.Sweep.ID}); err != nil {
		return nil, fmt.Errorf("listing pods: %w", err)
	}
	runs, err := p.listOwned(ctx, reader, runKind)
	if err != nil {
		return nil, err
	}

	c := &children{runs: map[int64]*metav1.PartialObjectMetadata{}, pods: pods.Items}
	for _, run := range runs {
		if seed, wanted := p.seedOf(run); wanted {
			c.runs[seed] = run
		}
	}
	p.sortJobs(c, jobs.Items)
	return c, nil
}

// seedOf returns a run's seed, and whether the current sweep asks for it.
func (p *pass) seedOf(run client.Object) (int64, bool) {
	suffix, current := strings.CutPrefix(run.GetName(), p.status.Sweep.ID+"-")
	seed, err := strconv.ParseInt(suffix, 10, 64)
	return seed, current && err == nil && p.seeds().has(seed)
}

func (p *pass) ofProblem() []client.ListOption {
	return []client.ListOption{client.InNamespace(p.problem.Namespace), client.MatchingLabels{v1alpha1.ProblemLabel: problemLabelValue(p.problem.Name)}}
}

func (p *pass) listOwned(ctx context.Context, reader client.Reader, kind schema.GroupVersionKind) ([]*metav1.PartialObjectMetadata, error) {
	return p.list(ctx, reader, kind, p.owns)
}

func (p *pass) list(ctx context.Context, reader client.Reader, kind schema.GroupVersionKind, wanted func(client.Object) bool) ([]*metav1.PartialObjectMetadata, error) {
	var list metav1.PartialObjectMetadataList
	list.SetGroupVersionKind(kind.GroupVersion().WithKind(kind.Kind + "List"))
	if err := reader.List(ctx, &list, p.ofProblem()...); err != nil {
		return nil, fmt.Errorf("listing %ss: %w", kind.Kind, err)
	}
	var found []*metav1.PartialObjectMetadata
	for i := range list.Items {
		if item := &list.Items[i]; wanted(item) {
			item.SetGroupVersionKind(kind)
			found = append(found, item)
		}
	}
	return found, nil
}

func (p *pass) owns(object client.Object) bool {
	return metav1.IsControlledBy(object, p.problem)
}

func (p *pass) key(name string) client.ObjectKey {
	return client.ObjectKey{Namespace: p.problem.Namespace, Name: name}
}

// childMetadata takes no label or annotation from the problem: a GitOps tool would take the child for its own.
func (p *pass) childMetadata(name, sweep string) metav1.ObjectMeta {
	return metav1.ObjectMeta{
		Namespace: p.problem.Namespace,
		Name:      name,
		Labels: map[string]string{
			managedByLabel:        managerName,
			v1alpha1.ProblemLabel: problemLabelValue(p.problem.Name),
			v1alpha1.SweepLabel:   sweep,
		},
		Annotations:     map[string]string{problemAnnotation: p.problem.Name},
		OwnerReferences: []metav1.OwnerReference{*metav1.NewControllerRef(p.problem, problemKind)},
	}
}

// create makes a child. One that exists already will do only if it is this problem's, or can be adopted.
func (p *pass) create(ctx context.Context, kind schema.GroupVersionKind, child client.Object) error {
	err := p.client.Create(ctx, child)
	if apierrors.IsAlreadyExists(err) {
		existing := metadataOf(kind)
		if err = p.live.Get(ctx, client.ObjectKeyFromObject(child), existing); err == nil && !p.owns(existing) {
			existing.SetGroupVersionKind(kind)
			err = cmp.Or(p.adopt(ctx, existing), errYield)
		}
	}
	if err != nil {
		return fmt.Errorf("creating %s %s: %w", kind.Kind, child.GetName(), err)
	}
	return nil
}

// createRunsAndAccess makes what pods need before they start. The runs come first, so that the Role names nothing
// that is another's.
func (p *pass) createRunsAndAccess(ctx context.Context, children *children) error {
	if err := p.createRuns(ctx, children); err != nil {
		return err
	}
	sweep := p.status.Sweep.ID
	if err := p.createUnlessCached(ctx, serviceAccountKind, &corev1.ServiceAccount{ObjectMeta: p.childMetadata(sweep, sweep)}); err != nil {
		return err
	}
	if err := p.applyRole(ctx); err != nil {
		return err
	}
	return p.createUnlessCached(ctx, roleBindingKind, &rbacv1.RoleBinding{
		ObjectMeta: p.childMetadata(sweep, sweep),
		RoleRef:    rbacv1.RoleRef{APIGroup: rbacv1.GroupName, Kind: roleKind.Kind, Name: sweep},
		Subjects:   []rbacv1.Subject{{Kind: rbacv1.ServiceAccountKind, Namespace: p.problem.Namespace, Name: sweep}},
	})
}

func (p *pass) createUnlessCached(ctx context.Context, kind schema.GroupVersionKind, child client.Object) error {
	if cached := metadataOf(kind); p.client.Get(ctx, client.ObjectKeyFromObject(child), cached) == nil && p.owns(cached) {
		return nil
	}
	return p.create(ctx, kind, child)
}

func (p *pass) buildRun(seed int64) *v1alpha1.SolverRun {
	return &v1alpha1.SolverRun{
		ObjectMeta: p.childMetadata(p.status.Sweep.RunName(seed), p.status.Sweep.ID),
		Spec:       v1alpha1.SolverRunSpec{Problem: p.problem.Name, Seed: seed},
	}
}

func (p *pass) createRuns(ctx context.Context, children *children) error {
	var runs []*v1alpha1.SolverRun
	group, groupCtx := errgroup.WithContext(ctx)
	group.SetLimit(concurrentCreates)
	deadline := time.Now().Add(timeSlice)
	for seed := range p.seeds().all() {
		if children.runs[seed] != nil || time.Now().After(deadline) || groupCtx.Err() != nil {
			continue
		}
		run := p.buildRun(seed)
		runs = append(runs, run)
		group.Go(func() error { return p.create(groupCtx, runKind, run) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for _, run := range runs {
		if run.ResourceVersion == "" {
			// It existed after all, and may hold a result.
			return errYield
		}
		p.records.record(run.Spec.Seed, run)
	}
	if len(children.runs)+len(runs) < p.seeds().count {
		return errYield
	}
	return nil
}

// applyRole lets the pods read the sweep's input and write the status of its runs, by name.
func (p *pass) applyRole(ctx context.Context) error {
	sweep, seeds := p.status.Sweep, slices.Collect(p.seeds().all())
	role := &rbacv1.Role{ObjectMeta: p.childMetadata(sweep.ID, sweep.ID)}
	role.Annotations[seedsAnnotation] = worker.FormatRanges(seeds)
	p.markRound(&role.ObjectMeta)
	existing := metadataOf(roleKind)
	upToDate := func() bool {
		return p.owns(existing) && existing.Annotations[seedsAnnotation] == role.Annotations[seedsAnnotation] &&
			existing.Annotations[roundAnnotation] == p.roundName()
	}
	if p.client.Get(ctx, p.key(role.Name), existing) == nil && upToDate() {
		return nil
	}

	runs := make([]string, len(seeds))
	for i, seed := range seeds {
		runs[i] = sweep.RunName(seed)
	}
	readable := slices.Concat(sweep.Input, sweep.Joined)
	role.Rules = []rbacv1.PolicyRule{
		{APIGroups: []string{corev1.GroupName}, Resources: []string{"configmaps"}, ResourceNames: readable, Verbs: []string{"get"}},
		{APIGroups: []string{runKind.Group}, Resources: []string{"solverruns/status"}, ResourceNames: runs, Verbs: []string{"get", "update"}},
	}
	existing = metadataOf(roleKind)
	err := p.live.Get(ctx, p.key(role.Name), existing)
	switch {
	case apierrors.IsNotFound(err):
		return p.create(ctx, roleKind, role)
	case err != nil || upToDate():
	case !p.owns(existing):
		existing.SetGroupVersionKind(roleKind)
		err = cmp.Or(p.adopt(ctx, existing), errYield)
	default:
		role.ResourceVersion = existing.ResourceVersion
		err = p.client.Update(ctx, role)
	}
	if err != nil {
		return fmt.Errorf("updating Role %s: %w", role.Name, err)
	}
	return nil
}

package cluster

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/equality"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/kube"
)

const (
	fieldOwner  = "jobshop"
	problemKind = "ScheduleProblem"
)

// Submission is a problem to create or update.
type Submission struct {
	Problem *v1alpha1.ScheduleProblem
	// File, where set, is what the problem's configMapKeyRef stands for. Where the problem spells out its jobs, it is
	// a file that reads as that whole instance, and is likely smaller than the instance's JSON.
	File []byte
	// Earlier, where set, is the plan that the problem's replanning continues.
	Earlier *v1alpha1.ScheduleProblemStatus
	// Afresh drops the replanning that the problem has in the cluster.
	Afresh bool
	// Force takes over fields that another tool has set.
	Force bool
	// Warn, where set, is told that the problem has lost its replanning unasked.
	Warn func(warning string)
}

// Submit applies a problem, and returns what it has applied. A large instance and an earlier plan go into ConfigMaps,
// which are deleted with the problem.
func (c *Client) Submit(ctx context.Context, s Submission) (*v1alpha1.ScheduleProblem, error) {
	problem := &v1alpha1.ScheduleProblem{
		TypeMeta:   metav1.TypeMeta{APIVersion: v1alpha1.GroupVersion.String(), Kind: problemKind},
		ObjectMeta: metav1.ObjectMeta{Name: s.Problem.Name, Namespace: c.namespace, Labels: s.Problem.Labels, Annotations: s.Problem.Annotations},
		Spec:       s.Problem.Spec,
	}
	problem.Spec.Replan = problem.Spec.Replan.DeepCopy()
	files, err := moveInstanceOut(problem, s.File)
	if err != nil {
		return nil, err
	}
	if s.Earlier != nil {
		plan, err := attachEarlierPlan(problem, s.Earlier)
		if err != nil {
			return nil, err
		}
		files = append(files, plan...)
		keepObjectives(&problem.Spec, s.Earlier.Minimised, s.Earlier.Lexicographic)
	}
	previous, err := c.Problem(ctx, problem.Name)
	if apierrors.IsNotFound(err) {
		previous, err = &v1alpha1.ScheduleProblem{}, nil
	}
	if err != nil {
		return nil, err
	}
	if err := carryOver(&problem.Spec, previous, s.Afresh); err != nil {
		return nil, err
	}
	if err := c.applyWithFiles(ctx, problem, files, s.Force); err != nil {
		return nil, err
	}
	dropped := previous.Spec.Replan != nil && problem.Spec.Replan == nil && otherOwnerOfReplan(previous) == ""
	if dropped && !s.Afresh && s.Warn != nil {
		s.Warn(describeDroppedReplan(previous))
	}
	return problem, c.deleteReplacedFiles(ctx, previous, problem)
}

func describeDroppedReplan(previous *v1alpha1.ScheduleProblem) string {
	now, flags := previous.Spec.Replan.Now, "--now"
	if plans := previous.Status.Plans(); len(plans) > 0 {
		flags += fmt.Sprintf(" and --replan revision:%d", plans[0].Revision)
	}
	return fmt.Sprintf("%s was replanned at %s, and without --now this input is planned afresh, as if no work had "+
		"started; to continue the earlier plan, submit it again with %s, and if this is meant, give --afresh",
		previous.Name, cmp.Or(now.Date, fmt.Sprint(now.Number)), flags)
}

// carryOver keeps what links a problem to its earlier plans, which applying would drop. A fixed present is not kept for
// another instance, which would be planned in the past.
func carryOver(spec *v1alpha1.ScheduleProblemSpec, previous *v1alpha1.ScheduleProblem, afresh bool) error {
	was := &previous.Spec
	spec.Guard, spec.HistoryLimit = cmp.Or(spec.Guard, was.Guard), cmp.Or(spec.HistoryLimit, was.HistoryLimit)
	switch owner := otherOwnerOfReplan(previous); {
	case afresh && owner != "":
		return fmt.Errorf("--afresh cannot remove spec.replan of %s, as %s has set it: remove it there",
			previous.Name, owner)
	case afresh:
		spec.Replan = nil
	case spec.Replan != nil || was.Replan == nil:
	case equality.Semantic.DeepEqual(&spec.Instance, &was.Instance):
		spec.Replan = was.Replan
	case was.Replan.Now.Date == v1alpha1.NowLatest:
		spec.Replan = was.Replan.DeepCopy()
		spec.Replan.From = nil
	}
	if spec.Replan != nil {
		keepObjectives(spec, was.Objectives, was.Lexicographic)
	}
	if revision := spec.EarlierPlan().Revision; revision > 0 && previous.Status.Plan(revision) == nil {
		return noSuchRevision(previous, revision)
	}
	return nil
}

// keepObjectives gives a replanning those of the plan before it, unless it names its own.
func keepObjectives(spec *v1alpha1.ScheduleProblemSpec, objectives []v1alpha1.Objective, lexicographic bool) {
	if len(spec.Objectives) == 0 {
		spec.Objectives, spec.Lexicographic = objectives, spec.Lexicographic || lexicographic
	}
}

// otherOwnerOfReplan names a tool whose spec.replan would outlast an apply without one.
func otherOwnerOfReplan(problem *v1alpha1.ScheduleProblem) string {
	i := slices.IndexFunc(problem.ManagedFields, func(entry metav1.ManagedFieldsEntry) bool {
		return entry.Manager != fieldOwner && entry.Subresource == "" && entry.FieldsV1 != nil &&
			bytes.Contains(entry.FieldsV1.GetRawBytes(), []byte(`"f:replan"`))
	})
	if i < 0 {
		return ""
	}
	return problem.ManagedFields[i].Manager
}

// applyWithFiles applies the files first so that the operator never misses them, but only for a problem that
// will be accepted.
func (c *Client) applyWithFiles(
	ctx context.Context, problem *v1alpha1.ScheduleProblem, files []*corev1.ConfigMap, force bool,
) error {
	if len(files) > 0 {
		dryRun := metav1.PatchOptions{Force: &force, DryRun: []string{metav1.DryRunAll}}
		if err := c.apply(ctx, problem.DeepCopy(), dryRun); err != nil {
			return err
		}
	}
	for _, file := range files {
		if err := c.apply(ctx, file.DeepCopy(), metav1.PatchOptions{}); err != nil {
			return err
		}
	}
	if err := c.apply(ctx, problem, metav1.PatchOptions{Force: &force}); err != nil {
		return err
	}
	owner := metav1.OwnerReference{
		APIVersion: problem.APIVersion, Kind: problemKind, Name: problem.Name, UID: problem.UID,
	}
	for _, file := range files {
		file.OwnerReferences = []metav1.OwnerReference{owner}
		if err := c.apply(ctx, file, metav1.PatchOptions{}); err != nil {
			return err
		}
	}
	return nil
}

// apply sends an object by server-side apply, and updates its UID and generation.
func (c *Client) apply(ctx context.Context, object kube.Object, options metav1.PatchOptions) error {
	options.FieldManager = fieldOwner
	err := c.api.Apply(ctx, object, options)
	if apierrors.IsConflict(err) {
		return fmt.Errorf("%w\n--force-conflicts takes those fields over, and --name makes another problem", err)
	}
	return c.explained(err)
}

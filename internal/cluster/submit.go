package cluster

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/kube"
)

const (
	fieldOwner  = "jobshop"
	problemKind = "ScheduleProblem"
	instanceKey = "instance.gz"
	// submittedAnnotation marks a ConfigMap that Submit made, and so may delete.
	submittedAnnotation = "jobshop.dev/submitted"
	// maxInlineBytes keeps a problem small enough to read with kubectl, and leaves the object room for its status.
	maxInlineBytes = 128 << 10
	// maxFileBytes is a little under the 1 MiB that a ConfigMap holds.
	maxFileBytes = 1<<20 - 1<<10
)

// ErrTooLarge marks an instance that no ConfigMap holds.
var ErrTooLarge = errors.New("the instance is too large for a cluster")

// Submission is a problem to create or update.
type Submission struct {
	Problem *v1alpha1.ScheduleProblem
	// File, where set, is what the problem's configMapKeyRef stands for. Where the problem spells out its jobs, it is
	// a file that reads as that whole instance, and is likely smaller than the instance's JSON.
	File []byte
	// Force takes over fields that another tool has set.
	Force bool
}

// Submit applies a problem, and returns it as the server holds it. A large instance goes into a ConfigMap that is
// named after its content, so that instance and spec change in one step, and that is deleted with the problem.
func (c *Client) Submit(ctx context.Context, s Submission) (*v1alpha1.ScheduleProblem, error) {
	problem := &v1alpha1.ScheduleProblem{
		TypeMeta:   metav1.TypeMeta{APIVersion: v1alpha1.GroupVersion.String(), Kind: problemKind},
		ObjectMeta: metav1.ObjectMeta{Name: s.Problem.Name, Namespace: c.namespace, Labels: s.Problem.Labels, Annotations: s.Problem.Annotations},
		Spec:       s.Problem.Spec,
	}
	configMap, err := moveInstanceOut(problem, s.File)
	if err != nil {
		return nil, err
	}
	previous, err := c.Problem(ctx, problem.Name)
	if err != nil && !apierrors.IsNotFound(err) {
		return nil, err
	}

	if spec := &problem.Spec; previous != nil && spec.Replan != nil && len(spec.Objectives) == 0 {
		// A replanning keeps the objectives of the plan before it, which applying would drop.
		spec.Objectives, spec.Lexicographic = previous.Spec.Objectives, spec.Lexicographic || previous.Spec.Lexicographic
	}

	options := metav1.PatchOptions{Force: &s.Force}
	if configMap != nil {
		// The ConfigMap comes first so that the operator never misses it, but only for a problem that will be accepted.
		dryRun := metav1.PatchOptions{Force: &s.Force, DryRun: []string{metav1.DryRunAll}}
		if err := c.apply(ctx, problem.DeepCopy(), dryRun); err != nil {
			return nil, err
		}
		if err := c.apply(ctx, configMap.DeepCopy(), metav1.PatchOptions{}); err != nil {
			return nil, err
		}
	}
	if err := c.apply(ctx, problem, options); err != nil {
		return nil, err
	}
	if configMap != nil {
		configMap.OwnerReferences = []metav1.OwnerReference{{APIVersion: problem.APIVersion, Kind: problemKind, Name: problem.Name, UID: problem.UID}}
		if err := c.apply(ctx, configMap, metav1.PatchOptions{}); err != nil {
			return nil, err
		}
	}
	return problem, c.deleteReplacedInstance(ctx, previous, problem)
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

// moveInstanceOut makes the problem refer to the ConfigMap that it returns, unless the instance can stay inline.
func moveInstanceOut(problem *v1alpha1.ScheduleProblem, file []byte) (*corev1.ConfigMap, error) {
	instance := &problem.Spec.Instance
	inline, err := json.Marshal(instance)
	switch {
	case err != nil:
		return nil, err
	case instance.ConfigMapKeyRef != nil:
		if file == nil {
			return nil, nil
		}
	case len(inline) <= maxInlineBytes:
		return nil, nil
	case instance.Text != "":
		file, instance.Text = []byte(instance.Text), ""
	default:
		if file == nil {
			file = inline
		}
		*instance = v1alpha1.Instance{}
	}

	if file, err = gzipped(file); err != nil {
		return nil, err
	}
	if len(file) > maxFileBytes {
		return nil, fmt.Errorf("%w: it takes %d KiB gzipped, and a ConfigMap holds 1 MiB; `jobshop solve` has no such limit", ErrTooLarge, len(file)>>10)
	}
	sum := sha256.Sum256(slices.Concat([]byte(problem.Name), file))
	suffix := fmt.Sprintf("-instance-%x", sum[:5])
	prefix := problem.Name[:min(len(problem.Name), validation.DNS1123SubdomainMaxLength-len(suffix))]
	instance.ConfigMapKeyRef = &v1alpha1.ConfigMapKeyRef{Name: strings.TrimRight(prefix, ".") + suffix, Key: instanceKey}
	return &corev1.ConfigMap{
		TypeMeta: metav1.TypeMeta{APIVersion: "v1", Kind: "ConfigMap"},
		ObjectMeta: metav1.ObjectMeta{
			Name:        instance.ConfigMapKeyRef.Name,
			Namespace:   problem.Namespace,
			Labels:      map[string]string{v1alpha1.InstanceLabel: "true"},
			Annotations: map[string]string{submittedAnnotation: "true"},
		},
		BinaryData: map[string][]byte{instanceKey: file},
	}, nil
}

func gzipped(data []byte) ([]byte, error) {
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		return data, nil
	}
	var out bytes.Buffer
	zipper := gzip.NewWriter(&out)
	_, err := zipper.Write(data)
	err = errors.Join(err, zipper.Close())
	return out.Bytes(), err
}

// deleteReplacedInstance deletes the ConfigMap that an earlier Submit made for the problem, if that no longer uses it.
func (c *Client) deleteReplacedInstance(ctx context.Context, previous, current *v1alpha1.ScheduleProblem) error {
	if previous == nil || previous.Spec.Instance.ConfigMapKeyRef == nil {
		return nil
	}
	name := previous.Spec.Instance.ConfigMapKeyRef.Name
	if ref := current.Spec.Instance.ConfigMapKeyRef; ref != nil && ref.Name == name {
		return nil
	}
	var old corev1.ConfigMap
	err := c.api.Get(ctx, name, &old)
	ownedByProblem := slices.ContainsFunc(old.OwnerReferences, func(owner metav1.OwnerReference) bool { return owner.UID == current.UID })
	if err == nil && ownedByProblem && old.Annotations[submittedAnnotation] != "" {
		err = c.api.Delete(ctx, &old)
	}
	// One that stays goes with the problem.
	if err == nil || apierrors.IsNotFound(err) || apierrors.IsForbidden(err) {
		return nil
	}
	return fmt.Errorf("the problem is applied, but its earlier ConfigMap %s is not deleted: %w", name, err)
}

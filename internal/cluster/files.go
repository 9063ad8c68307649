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
	"github.com/jobshop-operator/jobshop/internal/store"
)

const (
	// submittedAnnotation marks a ConfigMap that Submit made, and so may delete.
	submittedAnnotation = "jobshop.dev/submitted"
	// maxInlineBytes keeps a problem small enough to read with kubectl, and leaves the object room for its status.
	maxInlineBytes = 128 << 10
	// partBytes is a little under the 1 MiB that a ConfigMap holds.
	partBytes = 1<<20 - 1<<10
	// maxFileBytes is the size of a gzipped file whose content is far past any manager's cap.
	maxFileBytes = 32 << 20
)

// ErrTooLarge marks a file that is too large for a cluster.
var ErrTooLarge = errors.New("it is too large for a cluster")

// moveInstanceOut makes the problem refer to the ConfigMaps that it returns, unless the instance can stay inline.
func moveInstanceOut(problem *v1alpha1.ScheduleProblem, file []byte) (parts []*corev1.ConfigMap, err error) {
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
	instance.ConfigMapKeyRef, parts, err = splitFile(problem, "instance", file)
	return parts, err
}

// attachEarlierPlan makes a replanning refer to the ConfigMaps that it returns.
func attachEarlierPlan(
	problem *v1alpha1.ScheduleProblem, plan *v1alpha1.ScheduleProblemStatus,
) ([]*corev1.ConfigMap, error) {
	file, err := store.EncodeEarlier(plan)
	if err != nil {
		return nil, err
	}
	ref, parts, err := splitFile(problem, "plan", file)
	problem.Spec.Replan.From = &v1alpha1.PlanSource{ConfigMapKeyRef: ref}
	return parts, err
}

// splitFile names a file's ConfigMaps after its content, so that the file and the spec change in one step.
func splitFile(
	problem *v1alpha1.ScheduleProblem, what string, file []byte,
) (*v1alpha1.ConfigMapKeyRef, []*corev1.ConfigMap, error) {
	if len(file) > maxFileBytes {
		return nil, nil, fmt.Errorf("the %s takes %d MiB gzipped, of %d at most: %w; use `jobshop solve`",
			what, len(file)>>20, maxFileBytes>>20, ErrTooLarge)
	}
	sum, key := sha256.Sum256(slices.Concat([]byte(problem.Name), file)), what+".gz"
	var parts []*corev1.ConfigMap
	var names []string
	for part := range slices.Chunk(file, partBytes) {
		suffix := fmt.Sprintf("-%s-%x", what, sum[:5])
		if len(parts) > 0 {
			suffix += fmt.Sprintf("-%d", len(parts)+1)
		}
		prefix := problem.Name[:min(len(problem.Name), validation.DNS1123SubdomainMaxLength-len(suffix))]
		name := strings.TrimRight(prefix, ".") + suffix
		names = append(names, name)
		parts = append(parts, &corev1.ConfigMap{
			TypeMeta: metav1.TypeMeta{APIVersion: "v1", Kind: "ConfigMap"},
			ObjectMeta: metav1.ObjectMeta{
				Name:        name,
				Namespace:   problem.Namespace,
				Labels:      map[string]string{v1alpha1.InstanceLabel: "true"},
				Annotations: map[string]string{submittedAnnotation: "true"},
			},
			BinaryData: map[string][]byte{key: part},
		})
	}
	if len(parts) > 1 {
		parts[0].Annotations[v1alpha1.PartsAnnotation] = strings.Join(names, ",")
	}
	return &v1alpha1.ConfigMapKeyRef{Name: names[0], Key: key}, parts, nil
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

// deleteReplacedFiles deletes the ConfigMaps that an earlier Submit made for the problem, and that it no longer uses.
func (c *Client) deleteReplacedFiles(ctx context.Context, previous, current *v1alpha1.ScheduleProblem) error {
	for _, name := range previous.Spec.ConfigMaps() {
		if slices.Contains(current.Spec.ConfigMaps(), name) {
			continue
		}
		// One that stays goes with the problem.
		err := c.deleteFile(ctx, name, current)
		if err != nil && !apierrors.IsNotFound(err) && !apierrors.IsForbidden(err) {
			return fmt.Errorf("the problem is applied, but its earlier ConfigMap %s is not deleted: %w", name, err)
		}
	}
	return nil
}

func (c *Client) deleteFile(ctx context.Context, name string, problem *v1alpha1.ScheduleProblem) error {
	part, err := c.api.ConfigMap(ctx, name)
	isProblem := func(owner metav1.OwnerReference) bool { return owner.UID == problem.UID }
	if err != nil || !slices.ContainsFunc(part.OwnerReferences, isProblem) ||
		part.Annotations[submittedAnnotation] == "" {
		return err
	}
	if err := c.api.Delete(ctx, part); err != nil {
		return err
	}
	for _, next := range strings.Split(part.Annotations[v1alpha1.PartsAnnotation], ",")[1:] {
		if err := c.deleteFile(ctx, next, problem); err != nil {
			return err
		}
	}
	return nil
}

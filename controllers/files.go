package controllers

import (
	"context"
	"fmt"
	"strings"

	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// maxFileParts bounds the requests that one file costs.
const maxFileParts = 64

// files are the ConfigMap entries that a spec names. Each is nil where it names none.
type files struct {
	instance, earlierPlan []byte
}

// digest ends a sweep's sourceHash.
func (f files) digest() string {
	if f.earlierPlan == nil {
		return digest(f.instance)
	}
	return digest(f.instance) + digest(f.earlierPlan)
}

func (p *pass) readFiles(ctx context.Context) (files, error) {
	instance, err := p.readFile(ctx, p.problem.Spec.Instance.ConfigMapKeyRef)
	if err != nil {
		return files{}, err
	}
	earlierPlan, err := p.readFile(ctx, p.problem.Spec.EarlierPlan().ConfigMapKeyRef)
	return files{instance, earlierPlan}, err
}

// readFile joins the parts of a file that takes several ConfigMaps.
func (p *pass) readFile(ctx context.Context, ref *v1alpha1.ConfigMapKeyRef) ([]byte, error) {
	if ref == nil {
		return nil, nil
	}
	file, parts, err := p.readEntry(ctx, ref.Name, ref.Key)
	if err != nil || parts == "" {
		return file, err
	}
	names := strings.Split(parts, ",")
	if names[0] != ref.Name || len(names) > maxFileParts {
		return nil, invalidError{fmt.Errorf("the annotation %s of ConfigMap %q must list it first, of %d at most",
			v1alpha1.PartsAnnotation, ref.Name, maxFileParts)}
	}
	if err := p.lockLarge(); err != nil {
		return nil, err
	}
	for _, name := range names[1:] {
		part, _, err := p.readEntry(ctx, name, ref.Key)
		if err != nil {
			// Only the first part is watched.
			p.lookAgainIn(longestBackoff)
			return nil, err
		}
		file = append(file, part...)
	}
	return file, nil
}

// readEntry lists by label, so that the content of an unlabelled ConfigMap never reaches the manager, and the
// message does not tell one from a missing one.
func (p *pass) readEntry(ctx context.Context, name, key string) (entry []byte, parts string, err error) {
	var found corev1.ConfigMapList
	err = p.live.List(ctx, &found, client.InNamespace(p.problem.Namespace),
		client.MatchingLabels{v1alpha1.InstanceLabel: "true"}, client.MatchingFields{"metadata.name": name})
	if err != nil {
		return nil, "", fmt.Errorf("reading ConfigMap %s: %w", name, err)
	}
	if len(found.Items) == 0 {
		err := fmt.Errorf(`waiting for a ConfigMap %q with the label %s: "true"`, name, v1alpha1.InstanceLabel)
		return nil, "", waitingError{err}
	}
	configMap := &found.Items[0]
	parts = configMap.Annotations[v1alpha1.PartsAnnotation]
	if text, ok := configMap.Data[key]; ok {
		return []byte(text), parts, nil
	}
	if data, ok := configMap.BinaryData[key]; ok {
		return data, parts, nil
	}
	return nil, "", waitingError{fmt.Errorf("waiting for the key %q in ConfigMap %q", key, name)}
}

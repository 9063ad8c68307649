package controllers

import (
	"context"

	corev1 "k8s.io/api/core/v1"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/internal/store"
)

// configMap is the store.Source of the problem's namespace. It reads past the cache.
func (p *pass) configMap(ctx context.Context, name string) (*corev1.ConfigMap, error) {
	return configMapsOf(p.live, p.problem.Namespace)(ctx, name)
}

func configMapsOf(reader client.Reader, namespace string) store.Source {
	return func(ctx context.Context, name string) (*corev1.ConfigMap, error) {
		configMap := &corev1.ConfigMap{}
		return configMap, reader.Get(ctx, client.ObjectKey{Namespace: namespace, Name: name}, configMap)
	}
}

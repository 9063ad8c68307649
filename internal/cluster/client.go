// Package cluster is the command's side of a cluster: it submits problems, waits for them and fetches their results.
package cluster

import (
	"context"
	"errors"
	"fmt"

	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Client works on the problems of one namespace.
type Client struct {
	api       client.Client
	namespace string
}

// New returns a client. It does not connect yet.
func New(config *rest.Config, namespace string) (*Client, error) {
	scheme := runtime.NewScheme()
	if err := errors.Join(corev1.AddToScheme(scheme), v1alpha1.AddToScheme(scheme)); err != nil {
		return nil, err
	}
	config = rest.CopyConfig(config)
	config.QPS = -1 // Requests go one at a time, so there is nothing to throttle.
	api, err := client.New(config, client.Options{Scheme: scheme})
	if err != nil {
		return nil, err
	}
	return &Client{api: api, namespace: namespace}, nil
}

// Problem reads a problem.
func (c *Client) Problem(ctx context.Context, name string) (*v1alpha1.ScheduleProblem, error) {
	problem := &v1alpha1.ScheduleProblem{}
	if err := c.api.Get(ctx, c.key(name), problem); err != nil {
		return nil, c.explained(err)
	}
	return problem, nil
}

// Names lists the problems.
func (c *Client) Names(ctx context.Context) ([]string, error) {
	var list metav1.PartialObjectMetadataList
	list.SetGroupVersionKind(v1alpha1.GroupVersion.WithKind("ScheduleProblemList"))
	if err := c.api.List(ctx, &list, client.InNamespace(c.namespace)); err != nil {
		return nil, c.explained(err)
	}
	names := make([]string, len(list.Items))
	for i := range list.Items {
		names[i] = list.Items[i].Name
	}
	return names, nil
}

func (c *Client) key(name string) client.ObjectKey {
	return client.ObjectKey{Namespace: c.namespace, Name: name}
}

// explained adds what a user needs to know to the API server's errors.
func (c *Client) explained(err error) error {
	switch {
	case meta.IsNoMatchError(err):
		return fmt.Errorf("the jobshop operator is not installed in this cluster: %w", err)
	case apierrors.IsNotFound(err):
		return fmt.Errorf("in namespace %s: %w", c.namespace, err)
	default:
		return err
	}
}

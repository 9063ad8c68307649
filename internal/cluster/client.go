// Package cluster is the command's side of a cluster: it submits problems, waits for them and fetches their results.
package cluster

import (
	"context"
	"fmt"

	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/client-go/rest"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/kube"
)

// Client works on the problems of one namespace.
type Client struct {
	api       *kube.Client
	namespace string
}

// New returns a client. It does not connect yet.
func New(config *rest.Config, namespace string) (*Client, error) {
	api, err := kube.New(config, namespace)
	if err != nil {
		return nil, err
	}
	return &Client{api: api, namespace: namespace}, nil
}

// Problem reads a problem.
func (c *Client) Problem(ctx context.Context, name string) (*v1alpha1.ScheduleProblem, error) {
	problem := &v1alpha1.ScheduleProblem{}
	if err := c.api.Get(ctx, name, problem); err != nil {
		return nil, c.explained(err)
	}
	return problem, nil
}

// Names lists the problems.
func (c *Client) Names(ctx context.Context) ([]string, error) {
	problems, err := c.api.ListMetadata(ctx, &v1alpha1.ScheduleProblem{}, "")
	if err != nil {
		return nil, c.explained(err)
	}
	names := make([]string, len(problems))
	for i := range problems {
		names[i] = problems[i].Name
	}
	return names, nil
}

// explained adds what a user needs to know to the API server's errors.
func (c *Client) explained(err error) error {
	if apierrors.IsNotFound(err) {
		return fmt.Errorf("in namespace %s: %w", c.namespace, err)
	}
	return err
}

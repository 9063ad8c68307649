package worker

import (
	"context"
	"errors"
	"time"

	"github.com/go-logr/logr"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/client-go/rest"

	"github.com/jobshop-operator/jobshop/internal/kube"
	"github.com/jobshop-operator/jobshop/internal/store"
)

const (
	requestTimeout = 20 * time.Second
	// refusalPatience covers a Role that has not reached the authoriser yet, as after the API server's restart.
	refusalPatience = time.Minute
)

// NewClient returns the client of a pod in a namespace.
func NewClient(config *rest.Config, namespace string) (*kube.Client, error) {
	config = rest.CopyConfig(config)
	config.Timeout = requestTimeout
	return kube.New(config, namespace)
}

// persist repeats a request until it succeeds, cannot succeed, or ctx ends. Once pod has ended, a refusal is final:
// the operator takes an old sweep's rights away as it stops its pods.
func persist(ctx, pod context.Context, request func(context.Context) error) error {
	backoff := wait.Backoff{Duration: 100 * time.Millisecond, Factor: 2, Jitter: 0.5, Steps: 10, Cap: 4 * time.Second}
	lastUnrefused := time.Now()
	for {
		err := request(ctx)
		switch {
		case err == nil || final(err):
			return err
		case !apierrors.IsForbidden(err) && !apierrors.IsUnauthorized(err):
			lastUnrefused = time.Now()
		case pod.Err() != nil || time.Since(lastUnrefused) > refusalPatience:
			return err
		}
		logr.FromContextOrDiscard(ctx).Info("Trying again", "cause", err.Error())
		select {
		case <-ctx.Done():
			return err
		case <-time.After(backoff.Step()):
		}
	}
}

func final(err error) bool {
	return errors.Is(err, ErrInterrupted) || errors.Is(err, store.ErrReplaced) ||
		apierrors.IsNotFound(err) || apierrors.IsInvalid(err) || apierrors.IsRequestEntityTooLargeError(err)
}

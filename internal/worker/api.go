package worker

import (
	"context"
	"errors"
	"time"

	"github.com/go-logr/logr"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/apimachinery/pkg/api/meta"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/util/wait"
	"k8s.io/client-go/rest"
	"sigs.k8s.io/controller-runtime/pkg/client"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/store"
)

const (
	requestTimeout = 20 * time.Second
	// refusalPatience covers a Role that has not reached the authoriser yet, as after the API server's restart.
	refusalPatience = time.Minute
)

// NewClient returns a client that knows its two resources, so that a thousand pods make no discovery requests.
func NewClient(config *rest.Config) (client.Client, error) {
	scheme := runtime.NewScheme()
	if err := errors.Join(corev1.AddToScheme(scheme), v1alpha1.AddToScheme(scheme)); err != nil {
		return nil, err
	}
	mapper := meta.NewDefaultRESTMapper(nil)
	mapper.Add(corev1.SchemeGroupVersion.WithKind("ConfigMap"), meta.RESTScopeNamespace)
	mapper.Add(v1alpha1.GroupVersion.WithKind("SolverRun"), meta.RESTScopeNamespace)
	config = rest.CopyConfig(config)
	config.Timeout = requestTimeout
	return client.New(config, client.Options{Scheme: scheme, Mapper: mapper})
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

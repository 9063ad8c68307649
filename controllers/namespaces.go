package controllers

import (
	"context"
	"errors"
	"net/http"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/util/wait"
	toolscache "k8s.io/client-go/tools/cache"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/log"
)

const (
	// namespacePoll is how often the manager checks its access to each watched namespace.
	namespacePoll = 15 * time.Second
	// informerRetry is the pause before asking again for a kind that the API server does not serve yet.
	informerRetry = 2 * time.Second
)

type informerFactory = func(toolscache.ListerWatcher, runtime.Object, time.Duration, toolscache.Indexers) toolscache.SharedIndexInformer

// newInformer keeps one watched namespace from holding up the others. The manager's Role goes with a deleted namespace,
// so a first list that is forbidden counts as empty. The informer keeps trying, and fills once the Role is back.
func newInformer(namespaces []string) informerFactory {
	if len(namespaces) == 0 {
		return nil
	}
	return func(source toolscache.ListerWatcher, object runtime.Object, resync time.Duration, indexers toolscache.Indexers) toolscache.SharedIndexInformer {
		strict := toolscache.ToListerWatcherWithContext(source)
		var informer toolscache.SharedIndexInformer
		informer = toolscache.NewSharedIndexInformer(&toolscache.ListWatch{
			ListWithContextFunc: func(ctx context.Context, options metav1.ListOptions) (runtime.Object, error) {
				list, err := strict.ListWithContext(ctx, options)
				if apierrors.IsForbidden(err) && !informer.HasSynced() {
					return &metav1.List{}, nil
				}
				return list, err
			},
			WatchFuncWithContext: strict.WatchWithContext,
		}, object, resync, indexers)
		return informer
	}
}

// namespaceMonitor reports the watched namespaces that the manager cannot serve, in its log and metrics.
type namespaceMonitor struct {
	api        client.Reader
	namespaces []string
}

func (namespaceMonitor) NeedLeaderElection() bool { return false }

func (m namespaceMonitor) Start(ctx context.Context) error {
	logger, missing := log.Log.WithName("namespaces"), map[string]bool{}
	wait.UntilWithContext(ctx, func(ctx context.Context) {
		for _, namespace := range m.namespaces {
			list := &metav1.PartialObjectMetadataList{}
			list.SetGroupVersionKind(problemKind.GroupVersion().WithKind(problemKind.Kind + "List"))
			switch err := m.api.List(ctx, list, client.InNamespace(namespace), client.Limit(1)); {
			case err == nil:
				if missing[namespace] {
					logger.Info("A watched namespace is served again", "namespace", namespace)
				}
				missing[namespace] = false
				namespaceServed.WithLabelValues(namespace).Set(1)
			case apierrors.IsForbidden(err):
				if !missing[namespace] {
					logger.Error(err, "A watched namespace is not served: it is missing, or the manager's Role in it is", "namespace", namespace)
				}
				missing[namespace] = true
				namespaceServed.WithLabelValues(namespace).Set(0)
			}
		}
	}, namespacePoll)
	return nil
}

// cacheSync fills the caches in every replica, so that one that is ready can take over at once.
type cacheSync struct {
	children, instances cache.Cache
	synced              atomic.Bool
}

func (*cacheSync) NeedLeaderElection() bool { return false }

func (s *cacheSync) Start(ctx context.Context) error {
	group, ctx := errgroup.WithContext(ctx)
	group.Go(func() error { return s.instances.Start(ctx) })
	if wait.PollUntilContextCancel(ctx, informerRetry, true, s.fill) == nil {
		s.synced.Store(s.children.WaitForCacheSync(ctx) && s.instances.WaitForCacheSync(ctx))
	}
	return group.Wait()
}

func (s *cacheSync) fill(ctx context.Context) (done bool, _ error) {
	objects := []client.Object{metadataOf(problemKind), &batchv1.Job{}, &corev1.Pod{}, &corev1.LimitRange{}}
	for _, kind := range metadataKinds {
		objects = append(objects, metadataOf(kind))
	}
	_, failure := s.instances.GetInformer(ctx, metadataOf(configMapKind), cache.BlockUntilSynced(false))
	for _, object := range objects {
		_, err := s.children.GetInformer(ctx, object, cache.BlockUntilSynced(false))
		failure = errors.Join(failure, err)
	}
	if failure != nil {
		log.Log.Error(failure, "Waiting to fill the caches")
	}
	return failure == nil, nil
}

func (s *cacheSync) check(*http.Request) error {
	if !s.synced.Load() {
		return errors.New("the caches are not synced")
	}
	return nil
}

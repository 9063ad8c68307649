// Package controllers reconciles ScheduleProblems: it turns each into Indexed Jobs of solver pods, verifies what the
// pods report, and merges it into the problem's status.
package controllers

import (
	"context"
	"errors"
	"fmt"
	"time"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/client-go/rest"
	"k8s.io/client-go/tools/events"
	"k8s.io/client-go/util/workqueue"
	"sigs.k8s.io/controller-runtime/pkg/builder"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/controller"
	"sigs.k8s.io/controller-runtime/pkg/event"
	"sigs.k8s.io/controller-runtime/pkg/handler"
	"sigs.k8s.io/controller-runtime/pkg/manager"
	"sigs.k8s.io/controller-runtime/pkg/predicate"
	"sigs.k8s.io/controller-runtime/pkg/reconcile"
	"sigs.k8s.io/controller-runtime/pkg/source"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
)

// +kubebuilder:rbac:groups=jobshop.dev,resources=scheduleproblems,verbs=get;list;watch
// +kubebuilder:rbac:groups=jobshop.dev,resources=scheduleproblems/status,verbs=patch
// +kubebuilder:rbac:groups=jobshop.dev,resources=scheduleproblems/finalizers,verbs=update
// +kubebuilder:rbac:groups=jobshop.dev,resources=solverruns,verbs=get;list;watch;create;patch;delete
// +kubebuilder:rbac:groups=jobshop.dev,resources=solverruns/status,verbs=get;update
// +kubebuilder:rbac:groups=batch,resources=jobs,verbs=get;list;watch;create;patch;delete
// +kubebuilder:rbac:groups="",resources=pods,verbs=list;watch;delete
// +kubebuilder:rbac:groups="",resources=pods/status,verbs=patch
// +kubebuilder:rbac:groups="",resources=limitranges,verbs=list;watch
// +kubebuilder:rbac:groups="",resources=resourcequotas,verbs=list
// +kubebuilder:rbac:groups=kueue.x-k8s.io,resources=workloads,verbs=list
// +kubebuilder:rbac:groups="",resources=configmaps,verbs=get;list;watch;create;update;patch;delete
// +kubebuilder:rbac:groups="",resources=serviceaccounts,verbs=get;list;watch;create;delete
// +kubebuilder:rbac:groups="",resources=events,verbs=list
// +kubebuilder:rbac:groups=events.k8s.io,resources=events,verbs=create;patch
// +kubebuilder:rbac:groups=rbac.authorization.k8s.io,resources=roles,verbs=get;list;watch;create;update;delete
// +kubebuilder:rbac:groups=rbac.authorization.k8s.io,resources=rolebindings,verbs=get;list;watch;create;delete

const (
	// gatherDelay lets one reconcile answer a burst of changes to a problem's children.
	gatherDelay = 250 * time.Millisecond
	// longestBackoff is how soon a problem recovers once the cause of an error is mended.
	longestBackoff = 15 * time.Second
	// reconcileTimeout frees a worker from a request that hangs.
	reconcileTimeout = 2 * time.Minute
)

type reconciler struct {
	Options
	// client reads from the cache, and live from the API server.
	client   client.Client
	live     client.Reader
	recorder events.EventRecorder
	states   *stateCache
	// largeLock is held by the one pass that may work on a large instance.
	largeLock chan struct{}
}

// NewManager returns a manager that runs the controller, and is ready once its caches are synced. It sets the scheme and
// the cache of managerOptions.
func NewManager(config *rest.Config, managerOptions manager.Options, options Options) (manager.Manager, error) {
	if err := options.validate(); err != nil {
		return nil, err
	}
	scheme := runtime.NewScheme()
	err := errors.Join(corev1.AddToScheme(scheme), batchv1.AddToScheme(scheme), rbacv1.AddToScheme(scheme), v1alpha1.AddToScheme(scheme))
	if err != nil {
		return nil, err
	}
	managerOptions.Scheme, managerOptions.Cache = scheme, childCacheOptions(options.Namespaces)
	mgr, err := manager.New(config, managerOptions)
	if err != nil {
		return nil, fmt.Errorf("creating the manager: %w", err)
	}
	instances, err := cache.New(config, instanceCacheOptions(mgr, options.Namespaces))
	if err != nil {
		return nil, fmt.Errorf("creating the cache of instances: %w", err)
	}
	synced := &cacheSync{children: mgr.GetCache(), instances: instances}
	namespaces := namespaceMonitor{mgr.GetAPIReader(), options.Namespaces}
	if err := errors.Join(mgr.Add(synced), mgr.AddReadyzCheck("caches", synced.check), mgr.Add(namespaces)); err != nil {
		return nil, err
	}
	r := &reconciler{
		Options:   options,
		client:    client.WithFieldOwner(mgr.GetClient(), managerName),
		live:      mgr.GetAPIReader(),
		recorder:  mgr.GetEventRecorder(managerName),
		states:    newStateCache(),
		largeLock: make(chan struct{}, 1),
	}
	return mgr, r.watch(mgr, instances)
}

func (r *reconciler) watch(mgr manager.Manager, instances cache.Cache) error {
	recreated := predicate.Funcs{UpdateFunc: func(e event.UpdateEvent) bool { return e.ObjectOld.GetUID() != e.ObjectNew.GetUID() }}
	edited := predicate.Or[client.Object](predicate.GenerationChangedPredicate{}, predicate.LabelChangedPredicate{}, predicate.AnnotationChangedPredicate{}, recreated)
	readers := handler.EnqueueRequestsFromMapFunc(func(_ context.Context, configMap client.Object) []reconcile.Request {
		return r.states.readersOf(client.ObjectKeyFromObject(configMap))
	})
	neighbours := handler.EnqueueRequestsFromMapFunc(func(_ context.Context, limits client.Object) []reconcile.Request {
		return r.states.problemsIn(limits.GetNamespace())
	})
	b := builder.ControllerManagedBy(mgr).
		For(&v1alpha1.ScheduleProblem{}, builder.OnlyMetadata, builder.WithPredicates(edited)).
		WatchesRawSource(source.Kind[client.Object](instances, metadataOf(configMapKind), readers)).
		Watches(&batchv1.Job{}, enqueueProblem()).
		Watches(&corev1.Pod{}, enqueueProblem()).
		Watches(&corev1.LimitRange{}, neighbours).
		WithOptions(controller.Options{
			// The priority queue serves the problems that were there at the start only when no other is due. With some
			// hundred Jobs that wait for pods, one always is.
			UsePriorityQueue:        new(false),
			MaxConcurrentReconciles: r.Workers,
			ReconciliationTimeout:   reconcileTimeout,
			RateLimiter:             workqueue.NewTypedItemExponentialFailureRateLimiter[reconcile.Request](50*time.Millisecond, longestBackoff),
		})
	for _, kind := range metadataKinds {
		b = b.Watches(metadataOf(kind), enqueueProblem())
	}
	return b.Complete(r)
}

// enqueueProblem answers a change of a child. Pods belong to a Job, so an annotation names the problem.
func enqueueProblem() handler.EventHandler {
	type queue = workqueue.TypedRateLimitingInterface[reconcile.Request]
	enqueue := func(child client.Object, q queue) {
		if name := child.GetAnnotations()[problemAnnotation]; name != "" {
			q.AddAfter(reconcile.Request{NamespacedName: client.ObjectKey{Namespace: child.GetNamespace(), Name: name}}, gatherDelay)
		}
	}
	return handler.Funcs{
		CreateFunc: func(_ context.Context, e event.CreateEvent, q queue) { enqueue(e.Object, q) },
		UpdateFunc: func(_ context.Context, e event.UpdateEvent, q queue) { enqueue(e.ObjectNew, q) },
		DeleteFunc: func(_ context.Context, e event.DeleteEvent, q queue) { enqueue(e.Object, q) },
	}
}

func (r *reconciler) limits() compile.Limits {
	return compile.Limits{MaxOperations: r.MaxOperations, MaxBytes: r.MaxInstanceBytes}
}

package controllers

import (
	"maps"

	batchv1 "k8s.io/api/batch/v1"
	corev1 "k8s.io/api/core/v1"
	rbacv1 "k8s.io/api/rbac/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/labels"
	"k8s.io/apimachinery/pkg/runtime/schema"
	"sigs.k8s.io/controller-runtime/pkg/cache"
	"sigs.k8s.io/controller-runtime/pkg/client"
	"sigs.k8s.io/controller-runtime/pkg/manager"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// The caches hold labelled objects only, and of most only the metadata. So their size does not follow that of
// instances and schedules, and an object that cannot be decoded stops no informer.

var (
	problemKind        = v1alpha1.GroupVersion.WithKind("ScheduleProblem")
	runKind            = v1alpha1.GroupVersion.WithKind("SolverRun")
	configMapKind      = corev1.SchemeGroupVersion.WithKind("ConfigMap")
	serviceAccountKind = corev1.SchemeGroupVersion.WithKind("ServiceAccount")
	roleKind           = rbacv1.SchemeGroupVersion.WithKind("Role")
	roleBindingKind    = rbacv1.SchemeGroupVersion.WithKind("RoleBinding")
	podKind            = corev1.SchemeGroupVersion.WithKind("Pod")
	jobKind            = batchv1.SchemeGroupVersion.WithKind("Job")

	// metadataKinds are the children of which only the metadata is cached, in the order in which they are deleted.
	metadataKinds = []schema.GroupVersionKind{roleBindingKind, roleKind, serviceAccountKind, configMapKind, runKind}
)

func metadataOf(kind schema.GroupVersionKind) *metav1.PartialObjectMetadata {
	object := &metav1.PartialObjectMetadata{}
	object.SetGroupVersionKind(kind)
	return object
}

func childCacheOptions(namespaces []string) cache.Options {
	children := labels.NewSelector()
	// The key is a constant, so it parses.
	if requirements, err := labels.ParseToRequirements(v1alpha1.ProblemLabel); err == nil {
		children = children.Add(requirements...)
	}
	return cache.Options{
		DefaultNamespaces:    namespaceConfigs(namespaces),
		DefaultLabelSelector: children,
		DefaultTransform:     trim,
		NewInformer:          newInformer(namespaces),
		ByObject: map[client.Object]cache.ByObject{
			metadataOf(problemKind): {Label: labels.Everything()},
			&corev1.LimitRange{}:    {Label: labels.Everything()},
		},
	}
}

func instanceCacheOptions(mgr manager.Manager, namespaces []string) cache.Options {
	return cache.Options{
		HTTPClient:           mgr.GetHTTPClient(),
		Scheme:               mgr.GetScheme(),
		Mapper:               mgr.GetRESTMapper(),
		DefaultNamespaces:    namespaceConfigs(namespaces),
		DefaultLabelSelector: labels.SelectorFromSet(labels.Set{v1alpha1.InstanceLabel: "true"}),
		DefaultTransform:     trim,
		NewInformer:          newInformer(namespaces),
	}
}

func namespaceConfigs(namespaces []string) map[string]cache.Config {
	if len(namespaces) == 0 {
		return nil
	}
	configs := map[string]cache.Config{}
	for _, namespace := range namespaces {
		configs[namespace] = cache.Config{}
	}
	return configs
}

// trim drops what the controller never reads. Its signature is client-go's.
func trim(object any) (any, error) {
	switch o := object.(type) {
	case *metav1.PartialObjectMetadata:
		trimMetadata(&o.ObjectMeta)
	case *batchv1.Job:
		trimMetadata(&o.ObjectMeta)
		o.Spec.Template, o.Spec.PodFailurePolicy, o.Spec.Selector = corev1.PodTemplateSpec{}, nil, nil
	case *corev1.Pod:
		trimMetadata(&o.ObjectMeta)
		o.Spec, o.Status = trimPodSpec(o), trimPodStatus(&o.Status)
	}
	return object, nil
}

func trimMetadata(metadata *metav1.ObjectMeta) {
	metadata.ManagedFields = nil
	metadata.Labels = reservedOnly(metadata.Labels)
	metadata.Annotations = reservedOnly(metadata.Annotations)
}

// reservedOnly makes a new map, since an emptied one keeps its memory.
func reservedOnly(entries map[string]string) map[string]string {
	return maps.Collect(func(yield func(string, string) bool) {
		for key, value := range entries {
			if (reserved(key) || key == queueLabel || key == minParallelismAnnotation) && !yield(key, value) {
				return
			}
		}
	})
}

// trimPodSpec keeps a failed pod's limits, which explain a lack of memory.
func trimPodSpec(pod *corev1.Pod) corev1.PodSpec {
	trimmed := corev1.PodSpec{NodeName: pod.Spec.NodeName}
	for _, container := range pod.Spec.Containers {
		if pod.Status.Phase == corev1.PodFailed && container.Name == solverContainer {
			trimmed.Containers = []corev1.Container{{Resources: corev1.ResourceRequirements{Limits: container.Resources.Limits}}}
		}
	}
	return trimmed
}

func trimPodStatus(status *corev1.PodStatus) corev1.PodStatus {
	trimmed := corev1.PodStatus{Phase: status.Phase, Reason: status.Reason, Message: status.Message}
	if status.Phase == corev1.PodSucceeded {
		return trimmed
	}
	for _, condition := range status.Conditions {
		if condition.Type == corev1.PodScheduled && condition.Status == corev1.ConditionFalse || condition.Type == corev1.DisruptionTarget {
			trimmed.Conditions = append(trimmed.Conditions, condition)
		}
	}
	for _, container := range status.ContainerStatuses {
		trimmed.ContainerStatuses = append(trimmed.ContainerStatuses, corev1.ContainerStatus{Name: container.Name, State: container.State})
	}
	return trimmed
}

// Package v1alpha1 holds the jobshop.dev resources: ScheduleProblem, which users write, and SolverRun, which the
// operator makes for each seed.
// +kubebuilder:object:generate=true
// +groupName=jobshop.dev
package v1alpha1

import (
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
	"k8s.io/apimachinery/pkg/runtime/schema"
)

var (
	// GroupVersion names this API.
	GroupVersion = schema.GroupVersion{Group: "jobshop.dev", Version: "v1alpha1"}

	// SchemeBuilder collects the functions that register this API's types.
	SchemeBuilder = runtime.NewSchemeBuilder(func(scheme *runtime.Scheme) error {
		metav1.AddToGroupVersion(scheme, GroupVersion)
		return nil
	})

	// AddToScheme registers this API's types.
	AddToScheme = SchemeBuilder.AddToScheme
)

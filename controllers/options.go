package controllers

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	corev1 "k8s.io/api/core/v1"
	metavalidation "k8s.io/apimachinery/pkg/apis/meta/v1/validation"
	"k8s.io/apimachinery/pkg/util/validation/field"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// mostSeeds is how many names of runs fit into one Role.
const mostSeeds = 20_000

// Options are the administrator's settings.
type Options struct {
	SolverImage      string
	SolverPullPolicy corev1.PullPolicy
	// SolverPullSecrets name Secrets in each problem's own namespace.
	SolverPullSecrets []string
	// SolverResources apply where spec.pod.resources says nothing.
	SolverResources v1alpha1.Resources
	// SolverNodeSelector applies for the keys that spec.pod.nodeSelector lacks.
	SolverNodeSelector map[string]string
	// SolverTolerations are added to those of spec.pod.
	SolverTolerations []corev1.Toleration
	// PriorityClasses are those that problems may ask for. Without any, all but Kubernetes' own system classes are.
	PriorityClasses []string
	// KeepFailedPods is how long a failed pod stays for its log.
	KeepFailedPods time.Duration

	// Namespaces are the only ones to watch. Without any, all are watched.
	Namespaces []string

	MaxSeeds       int
	MaxParallelism int
	MaxOperations  int
	// MaxInstanceBytes bounds an instance's text after decompression.
	MaxInstanceBytes int64

	// Workers is the number of problems that are reconciled at once.
	Workers int
}

// DefaultOptions returns all settings but the image. Its caps suit a manager with a limit of 1 GiB.
func DefaultOptions() Options {
	return Options{
		SolverPullPolicy: corev1.PullIfNotPresent,
		KeepFailedPods:   time.Hour,
		MaxSeeds:         10_000,
		MaxParallelism:   1000,
		MaxOperations:    200_000,
		MaxInstanceBytes: 32 << 20,
		Workers:          4,
	}
}

func (o *Options) validate() error {
	switch {
	case o.SolverImage == "":
		return errors.New("the solver image is required")
	case !slices.Contains([]corev1.PullPolicy{corev1.PullAlways, corev1.PullIfNotPresent, corev1.PullNever}, o.SolverPullPolicy):
		return fmt.Errorf("the pull policy %q is none of Always, IfNotPresent and Never", o.SolverPullPolicy)
	case o.MaxSeeds < 1 || o.MaxSeeds > mostSeeds:
		return fmt.Errorf("the cap on seeds must be from 1 to %d", mostSeeds)
	case o.MaxParallelism < 1 || o.MaxOperations < 1 || o.MaxInstanceBytes < 1 || o.Workers < 1:
		return errors.New("the workers and the caps on parallelism, operations and bytes must be at least 1")
	}
	return metavalidation.ValidateLabels(o.SolverNodeSelector, field.NewPath("the solver's node selector")).ToAggregate()
}

// checkPriorityClass keeps solver pods from preempting what the cluster itself needs.
func (o *Options) checkPriorityClass(name string) error {
	switch {
	case name == "" || slices.Contains(o.PriorityClasses, name):
		return nil
	case len(o.PriorityClasses) > 0:
		return fmt.Errorf("%q is not one of those that the administrator allows: %s",
			name, strings.Join(o.PriorityClasses, ", "))
	case strings.HasPrefix(name, "system-"):
		return fmt.Errorf("%q is a system class, which only the administrator can allow", name)
	default:
		return nil
	}
}

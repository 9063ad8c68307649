package controllers

import (
	"fmt"

	apivalidation "k8s.io/apimachinery/pkg/api/validation"
	metavalidation "k8s.io/apimachinery/pkg/apis/meta/v1/validation"
	"k8s.io/apimachinery/pkg/util/validation/field"
)

// validate checks what the CRD cannot: the administrator's caps, and the settings that package sweep does not read.
// The API server checks the rest of spec.pod when it is given the Job.
func (p *pass) validate() error {
	if count := p.seeds().count; count > p.MaxSeeds {
		return invalidError{fmt.Errorf("spec.seeds: %d is over this cluster's cap of %d", count, p.MaxSeeds)}
	}
	if p.statusRoom() < leastStatusBytes {
		return invalidError{fmt.Errorf("spec.instance: the problem takes %d KiB, which leaves no room for a result; put the instance in a ConfigMap, gzipped", p.sizeWithoutStatus()>>10)}
	}
	if err := p.checkPriorityClass(p.problem.Spec.Pod.PriorityClassName); err != nil {
		return invalidError{fmt.Errorf("spec.pod.priorityClassName: %w", err)}
	}
	settings, path := &p.problem.Spec.Pod, field.NewPath("spec", "pod")
	faults := metavalidation.ValidateLabels(settings.Labels, path.Child("labels"))
	faults = append(faults, metavalidation.ValidateLabels(settings.NodeSelector, path.Child("nodeSelector"))...)
	faults = append(faults, apivalidation.ValidateAnnotations(settings.Annotations, path.Child("annotations"))...)
	path = field.NewPath("spec", "job")
	faults = append(faults, metavalidation.ValidateLabels(p.problem.Spec.Job.Labels, path.Child("labels"))...)
	faults = append(faults, apivalidation.ValidateAnnotations(p.problem.Spec.Job.Annotations, path.Child("annotations"))...)
	if len(faults) > 0 {
		return invalidError{faults.ToAggregate()}
	}
	return nil
}

package v1alpha1

import (
	"slices"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/util/intstr"
)

// Guard keeps a doubtful input, such as an export that was cut short, from replacing the last plan.
type Guard struct {
	// MaxVanished is how many of the earlier plan's unfinished operations a new input may lack: a count, or a share
	// such as 25%. Beyond it the problem stalls, and the earlier plan stands.
	// +kubebuilder:validation:XIntOrString
	// +kubebuilder:validation:XValidation:rule="type(self) == int ? self >= 0 && self <= 2147483647 : self.matches('^(100|[0-9]{1,2})%$')",message="must be a count, or a whole share from 0% to 100%"
	// +optional
	MaxVanished *intstr.IntOrString `json:"maxVanished,omitempty"`
}

// PlanSource names the plan to continue, in place of the problem's last one.
// +kubebuilder:validation:ExactlyOneOf=revision;configMapKeyRef
type PlanSource struct {
	// Revision is one of the problem's own plans. It is kept for as long as it is named here.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	Revision int32 `json:"revision,omitempty"`

	// ConfigMapKeyRef names a plan that `jobshop submit --replan` has stored.
	// +optional
	ConfigMapKeyRef *ConfigMapKeyRef `json:"configMapKeyRef,omitempty"`
}

// PendingInput is an input for which no sweep has begun, as it is refused or its ConfigMap is missing.
type PendingInput struct {
	// SourceHash identifies the input as it is written.
	SourceHash string `json:"sourceHash"`

	// FirstSeen is when the operator first saw it.
	FirstSeen metav1.Time `json:"firstSeen"`
}

// PlanOrigin says when and from what a plan was made.
type PlanOrigin struct {
	// Revision counts a problem's plans from 1. More seeds for the same input improve a plan under its revision.
	// +optional
	Revision int32 `json:"revision,omitempty"`

	// MadeAt is when the operator first saw the plan's input.
	// +optional
	MadeAt *metav1.Time `json:"madeAt,omitempty"`

	// SolvedAt is when the plan was finished.
	// +optional
	SolvedAt *metav1.Time `json:"solvedAt,omitempty"`

	// Generation is that of the spec at the time.
	// +optional
	Generation int64 `json:"generation,omitempty"`

	// InstanceHash identifies the instance.
	// +optional
	InstanceHash string `json:"instanceHash,omitempty"`

	// Source is the instance's ConfigMap and key, as NAME/KEY, where it had one.
	// +optional
	Source string `json:"source,omitempty"`

	// Now is the present of a replanning: a date where there is a clock, and else a number.
	// +optional
	Now string `json:"now,omitempty"`

	// Operations counts the plan's rows.
	// +optional
	Operations int32 `json:"operations,omitempty"`

	// Objective is the first one.
	// +optional
	Objective Objective `json:"objective,omitempty"`

	// Value is the plan's in that objective.
	// +optional
	Value *float64 `json:"value,omitempty"`
}

// Plans lists the stored plans, the last one first. Each has its revision, and names its input.
func (s *ScheduleProblemStatus) Plans() []StoredSchedule {
	if s.LastSchedule == nil {
		return nil
	}
	last := *s.LastSchedule
	// Releases without a history did not number their plan.
	last.Revision = max(last.Revision, 1)
	if s.Sweep != nil && s.Sweep.ID == last.Sweep {
		last.Input = s.Sweep.Input
	}
	return slices.Concat([]StoredSchedule{last}, s.Revisions)
}

// Plan returns a revision, or nil if that is not kept.
func (s *ScheduleProblemStatus) Plan(revision int32) *StoredSchedule {
	plans := s.Plans()
	for i := range plans {
		if plans[i].Revision == revision {
			return &plans[i]
		}
	}
	return nil
}

// IsFromEarlierRelease reports whether a version without a history stored the plan.
func (o *PlanOrigin) IsFromEarlierRelease() bool {
	return o.SolvedAt == nil
}

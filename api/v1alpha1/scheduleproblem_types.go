package v1alpha1

import (
	corev1 "k8s.io/api/core/v1"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
)

// Objective is a quantity to minimise.
// +kubebuilder:validation:Enum=makespan;weightedTardiness;totalFlowTime;totalSetupTime;totalWorkload;maxWorkload
type Objective string

// The objectives.
const (
	ObjectiveMakespan          Objective = "makespan"
	ObjectiveWeightedTardiness Objective = "weightedTardiness"
	ObjectiveTotalFlowTime     Objective = "totalFlowTime"
	ObjectiveTotalSetupTime    Objective = "totalSetupTime"
	ObjectiveTotalWorkload     Objective = "totalWorkload"
	ObjectiveMaxWorkload       Objective = "maxWorkload"
)

// ScheduleProblemSpec says what to schedule and how hard to search. Only instance is required.
type ScheduleProblemSpec struct {
	// Instance describes the machines and the jobs.
	Instance Instance `json:"instance"`

	// Algorithm selects the search and sets its parameters.
	// +optional
	Algorithm Algorithm `json:"algorithm,omitzero"`

	// Objectives are minimised. With several, the search looks for their Pareto set. The default is makespan.
	// +optional
	Objectives []Objective `json:"objectives,omitempty"`

	// Seeds is the number of independent runs. The default is 1.
	// +kubebuilder:validation:Minimum=1
	// +optional
	Seeds *int32 `json:"seeds,omitempty"`

	// FirstSeed is the seed of the first run; the others count up from it. The default is 1.
	// +kubebuilder:validation:Minimum=0
	// +optional
	FirstSeed *int64 `json:"firstSeed,omitempty"`

	// Parallelism is the most solver pods that run at once.
	// +kubebuilder:validation:Minimum=1
	// +optional
	Parallelism *int32 `json:"parallelism,omitempty"`

	// Stop says when each run ends.
	// +optional
	Stop Stop `json:"stop,omitzero"`

	// Replan keeps what has started in the problem's last result, and moves as little else as it can.
	// +optional
	Replan *Replan `json:"replan,omitempty"`

	// Suspend stops the solver pods. They resume from their checkpoints when it is cleared.
	// +optional
	Suspend bool `json:"suspend,omitempty"`

	// Pod places and sizes the solver pods.
	// +optional
	Pod PodSettings `json:"pod,omitzero"`
}

// Stop says when a run ends: at the first rule that it meets. A time or iteration limit replaces the algorithm's own rule.
type Stop struct {
	// TimeLimit is the time that each seed may take, such as 30s or 5m.
	// +optional
	TimeLimit *metav1.Duration `json:"timeLimit,omitempty"`

	// Iterations is the number of generations that each seed may take.
	// +kubebuilder:validation:Minimum=1
	// +optional
	Iterations *int64 `json:"iterations,omitempty"`

	// Target ends a run once its first objective is at most this.
	// +optional
	Target *float64 `json:"target,omitempty"`

	// OnFirstHit ends the whole sweep when one seed reaches the target.
	// +optional
	OnFirstHit bool `json:"onFirstHit,omitempty"`
}

// Replan asks for a plan that stays close to the last one.
type Replan struct {
	// Now is the present: a number, or with a clock a date. What started before it stays, and nothing else starts before it.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	Now Instant `json:"now"`
}

// PodSettings are the parts of a solver pod that users may set.
type PodSettings struct {
	// Resources of the solver container.
	// +optional
	Resources *corev1.ResourceRequirements `json:"resources,omitempty"`

	// NodeSelector limits the nodes that run solver pods.
	// +optional
	NodeSelector map[string]string `json:"nodeSelector,omitempty"`

	// Tolerations of the solver pods.
	// +optional
	Tolerations []corev1.Toleration `json:"tolerations,omitempty"`

	// Labels are added to the solver pods.
	// +optional
	Labels map[string]string `json:"labels,omitempty"`

	// Annotations are added to the solver pods.
	// +optional
	Annotations map[string]string `json:"annotations,omitempty"`

	// PriorityClassName of the solver pods.
	// +optional
	PriorityClassName string `json:"priorityClassName,omitempty"`
}

// ScheduleProblem is a job shop or flexible job shop to schedule. Its status holds the best schedule found.
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
type ScheduleProblem struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitzero"`

	Spec ScheduleProblemSpec `json:"spec"`

	// +optional
	Status ScheduleProblemStatus `json:"status,omitzero"`
}

// ScheduleProblemList is a list of problems.
// +kubebuilder:object:root=true
type ScheduleProblemList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`

	Items []ScheduleProblem `json:"items"`
}

func init() {
	SchemeBuilder.Register(func(scheme *runtime.Scheme) error {
		scheme.AddKnownTypes(GroupVersion, &ScheduleProblem{}, &ScheduleProblemList{})
		return nil
	})
}

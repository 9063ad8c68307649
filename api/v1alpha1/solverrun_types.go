package v1alpha1

import (
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
)

// SolverRunSpec says which seed of which problem a run is.
// +kubebuilder:validation:XValidation:rule="self.problem == oldSelf.problem && self.seed == oldSelf.seed",message="problem and seed are immutable"
type SolverRunSpec struct {
	// Problem is the name of the ScheduleProblem.
	// +kubebuilder:validation:MaxLength=253
	Problem string `json:"problem"`

	// Seed starts the run's random numbers.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=9007199254740991
	Seed int64 `json:"seed"`

	// Rejected is set by the operator when the run claims success without a schedule that verifies. Pods cannot set it,
	// and only with it can a run that succeeded be marked as failed.
	// +optional
	Rejected bool `json:"rejected,omitempty"`
}

// The schema calls an outcome a string. As bytes, the API server's CEL would read it as URL-safe base64, and so fail
// on every change to the metadata of a run that succeeded.

// SolverRunStatus is what the seed's pod reports. The operator believes only the schedules that it has verified:
// the problem's status.runs has its verdict.
type SolverRunStatus struct {
	// Phase says where the run stands. It is Suspended between an interrupted pod and the next, and between rounds.
	// +optional
	Phase Phase `json:"phase,omitempty"`

	// Reason says in one word why the run stopped or failed.
	// +kubebuilder:validation:MaxLength=32
	// +kubebuilder:validation:Pattern=`^[A-Za-z0-9]*$`
	// +optional
	Reason string `json:"reason,omitempty"`

	// Message explains a failure.
	// +kubebuilder:validation:MaxLength=1024
	// +optional
	Message string `json:"message,omitempty"`

	// Pod is the pod that took up the run last. An earlier one stops writing when it sees that.
	// +kubebuilder:validation:MaxLength=253
	// +optional
	Pod string `json:"pod,omitempty"`

	// FailedWith identifies the pod settings, defaults and retry annotation under which the run failed. Under others,
	// it is tried again.
	// +kubebuilder:validation:MaxLength=64
	// +optional
	FailedWith string `json:"failedWith,omitempty"`

	// CrashedPods are the pods that used one of the run's tries. Evicted pods, and those that never ran, use none.
	// +kubebuilder:validation:MaxItems=8
	// +kubebuilder:validation:items:MaxLength=253
	// +listType=atomic
	// +optional
	CrashedPods []string `json:"crashedPods,omitempty"`

	// FinishedRound is the last round that a cooperating seed has finished.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=1000
	// +optional
	FinishedRound int32 `json:"finishedRound,omitempty"`

	// Value is the run's best in the first objective.
	// +optional
	Value *float64 `json:"value,omitempty"`

	// Iterations counts finished generations.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=9007199254740991
	// +optional
	Iterations int64 `json:"iterations,omitempty"`

	// Seconds is the time spent searching, by all of the run's pods.
	// +optional
	Seconds float64 `json:"seconds,omitempty"`

	// Outcome is the last checkpoint, and at the end the result, in the packed form that `jobshop get` reads.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:validation:Type=string
	// +kubebuilder:validation:Pattern=`^[A-Za-z0-9+/]*={0,2}$`
	// +kubebuilder:validation:XValidation:rule="size(self) % 4 == 0",message="must be base64"
	// +kubebuilder:validation:MaxLength=1400000
	// +optional
	Outcome []byte `json:"outcome,omitempty"`
}

// The reasons of a run, beside those for which a search stops or a pod fails.
const (
	// ReasonRoundFinished marks a run that waits for the next round.
	ReasonRoundFinished = "RoundFinished"
	// ReasonNoSchedule marks a run that has used its budget without finding a schedule.
	ReasonNoSchedule = "NoSchedule"
)

// Finished reports whether the run has ended, well or badly.
func (s *SolverRunStatus) Finished() bool {
	return s.Phase == PhaseSucceeded || s.Phase == PhaseFailed
}

// SolverRun is one seed of a ScheduleProblem. The operator creates it, and the seed's pod writes its status.
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
// +kubebuilder:resource:shortName=srun,categories=jobshop
// +kubebuilder:validation:XValidation:rule="!has(oldSelf.status) || !has(oldSelf.status.phase) || oldSelf.status.phase != 'Succeeded' || (has(self.spec.rejected) && self.spec.rejected) || (has(self.status) && self.status == oldSelf.status)",message="the status of a run that succeeded is final"
// +kubebuilder:printcolumn:name="Problem",type=string,JSONPath=`.spec.problem`
// +kubebuilder:printcolumn:name="Seed",type=integer,JSONPath=`.spec.seed`
// +kubebuilder:printcolumn:name="Phase",type=string,JSONPath=`.status.phase`
// +kubebuilder:printcolumn:name="Value",type=number,JSONPath=`.status.value`
// +kubebuilder:printcolumn:name="Seconds",type=number,JSONPath=`.status.seconds`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.reason`
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
// +kubebuilder:printcolumn:name="Pod",type=string,JSONPath=`.status.pod`,priority=1
// +kubebuilder:printcolumn:name="Message",type=string,JSONPath=`.status.message`,priority=1
type SolverRun struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// Spec says which seed of which problem this is.
	Spec SolverRunSpec `json:"spec"`

	// Status is what the seed's pod reports.
	// +optional
	Status SolverRunStatus `json:"status,omitzero"`
}

// SolverRunList is a list of runs.
// +kubebuilder:object:root=true
type SolverRunList struct {
	metav1.TypeMeta `json:",inline"`
	metav1.ListMeta `json:"metadata,omitzero"`

	Items []SolverRun `json:"items"`
}

func init() {
	SchemeBuilder.Register(func(scheme *runtime.Scheme) error {
		scheme.AddKnownTypes(GroupVersion, &SolverRun{}, &SolverRunList{})
		return nil
	})
}

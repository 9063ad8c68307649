package v1alpha1

import (
	corev1 "k8s.io/api/core/v1"
	"k8s.io/apimachinery/pkg/api/resource"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
	"k8s.io/apimachinery/pkg/runtime"
)

// Objective is a quantity to minimise.
// +kubebuilder:validation:Enum=makespan;weightedTardiness;totalFlowTime;totalSetupTime;totalWorkload;maxWorkload;lateJobs;maxTardiness;weightedFlowTime
type Objective string

// The objectives.
const (
	ObjectiveMakespan          Objective = "makespan"
	ObjectiveWeightedTardiness Objective = "weightedTardiness"
	ObjectiveTotalFlowTime     Objective = "totalFlowTime"
	ObjectiveTotalSetupTime    Objective = "totalSetupTime"
	ObjectiveTotalWorkload     Objective = "totalWorkload"
	ObjectiveMaxWorkload       Objective = "maxWorkload"
	ObjectiveLateJobs          Objective = "lateJobs"
	ObjectiveMaxTardiness      Objective = "maxTardiness"
	ObjectiveWeightedFlowTime  Objective = "weightedFlowTime"
)

// ScheduleProblemSpec says what to schedule and how hard to search. Only instance is required.
type ScheduleProblemSpec struct {
	// Instance describes the machines and the jobs.
	Instance Instance `json:"instance"`

	// Algorithm selects the search and sets its parameters.
	// +optional
	Algorithm Algorithm `json:"algorithm,omitzero"`

	// Objectives are minimised. With several, the search looks for their Pareto set. The default is makespan.
	// +kubebuilder:validation:MaxItems=9
	// +kubebuilder:validation:XValidation:rule="self.all(a, self.exists_one(b, a == b))",message="an objective may be named only once"
	// +listType=atomic
	// +optional
	Objectives []Objective `json:"objectives,omitempty"`

	// Lexicographic minimises the objectives in their order, in place of a Pareto set.
	// +optional
	Lexicographic bool `json:"lexicographic,omitempty"`

	// JustInTime starts work as late as it can without making any order late, or a late one later.
	// +optional
	JustInTime bool `json:"justInTime,omitempty"`

	// Seeds is the number of runs. Without rounds they are independent: raising it runs only the new ones, and
	// lowering it keeps the finished ones for later.
	// +kubebuilder:default=1
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=100000
	// +optional
	Seeds *int32 `json:"seeds,omitempty"`

	// FirstSeed is the seed of the first run; the others count up from it.
	// +kubebuilder:default=1
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=9007199254640991
	// +optional
	FirstSeed *int64 `json:"firstSeed,omitempty"`

	// Rounds cuts each seed's budget into so many parts, between which the seeds build on each other's best. With more
	// than one, the seeds are not independent, and a change to them starts afresh.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=1000
	// +optional
	Rounds *int32 `json:"rounds,omitempty"`

	// SeedsPerPod is how many seeds a pod solves, one after another. By default only seeds that are known to be short
	// share a pod. A change applies to the next Job.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=100000
	// +optional
	SeedsPerPod *int32 `json:"seedsPerPod,omitempty"`

	// Parallelism is the most solver pods that run at once. The default is all seeds. The administrator's cap
	// applies on top.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	Parallelism *int32 `json:"parallelism,omitempty"`

	// MaxFailedSeeds is how many seeds may fail before the problem does. By default it fails only when all do.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	MaxFailedSeeds *int32 `json:"maxFailedSeeds,omitempty"`

	// SweepDeadline is the time that the whole sweep may take, waiting included, such as 30m. It then ends with the best
	// schedule so far. The time counts from status.sweep.startTime, and not while the problem is suspended.
	// +kubebuilder:validation:Type=string
	// +kubebuilder:validation:MaxLength=32
	// +kubebuilder:validation:XValidation:rule="self.matches('^([0-9]*[.]?[0-9]+(ns|us|µs|ms|s|m|h))+$') && duration(self) > duration('0s')",message="must be a positive duration such as 30s, 5m or 1h30m"
	// +optional
	SweepDeadline *metav1.Duration `json:"sweepDeadline,omitempty"`

	// Stop says when each run ends.
	// +optional
	Stop Stop `json:"stop,omitzero"`

	// Replan keeps what has started in the problem's last result, and moves as little else as it can.
	// +optional
	Replan *Replan `json:"replan,omitempty"`

	// Guard refuses an input that lacks too much of the last plan.
	// +optional
	Guard *Guard `json:"guard,omitempty"`

	// HistoryLimit is how many plans are kept besides the last one. The default is 3.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=50
	// +optional
	HistoryLimit *int32 `json:"historyLimit,omitempty"`

	// Suspend stops the solver pods. They resume from their checkpoints when it is cleared.
	// +optional
	Suspend bool `json:"suspend,omitempty"`

	// ResultConfigMap names a ConfigMap for the operator to create, with schedule.csv, result.json and origin.json.
	// One that exists and does not belong to this problem is never overwritten.
	// +kubebuilder:validation:MaxLength=253
	// +kubebuilder:validation:Pattern=`^[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*$`
	// +optional
	ResultConfigMap string `json:"resultConfigMap,omitempty"`

	// Pod places and sizes the solver pods.
	// +optional
	Pod PodSettings `json:"pod,omitzero"`

	// Job labels and annotates the Kubernetes Jobs that run the solver pods, for instance for Kueue.
	// +optional
	Job JobSettings `json:"job,omitzero"`
}

// ConfigMaps names those that hold the spec's instance and its earlier plan.
func (s *ScheduleProblemSpec) ConfigMaps() []string {
	var names []string
	for _, ref := range []*ConfigMapKeyRef{s.Instance.ConfigMapKeyRef, s.EarlierPlan().ConfigMapKeyRef} {
		if ref != nil {
			names = append(names, ref.Name)
		}
	}
	return names
}

// EarlierPlan returns replan.from, which is empty where the spec names no plan.
func (s *ScheduleProblemSpec) EarlierPlan() PlanSource {
	if s.Replan == nil || s.Replan.From == nil {
		return PlanSource{}
	}
	return *s.Replan.From
}

// Stop says when a run ends: at the first rule that it meets. A time or iteration limit replaces the algorithm's own rule.
// +kubebuilder:validation:XValidation:rule="!has(self.onFirstHit) || !self.onFirstHit || has(self.target)",message="onFirstHit needs a target"
type Stop struct {
	// TimeLimit is the time that each seed may take, such as 30s or 5m.
	// +kubebuilder:validation:Type=string
	// +kubebuilder:validation:MaxLength=32
	// +kubebuilder:validation:XValidation:rule="self.matches('^([0-9]*[.]?[0-9]+(ns|us|µs|ms|s|m|h))+$') && duration(self) > duration('0s')",message="must be a positive duration such as 30s, 5m or 1h30m"
	// +optional
	TimeLimit *metav1.Duration `json:"timeLimit,omitempty"`

	// Iterations is the number of generations that each seed may take.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=9007199254740991
	// +optional
	Iterations *int64 `json:"iterations,omitempty"`

	// Target ends a run once its first objective is at most this.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Target *float64 `json:"target,omitempty"`

	// OnFirstHit ends the whole sweep when one seed reaches the target.
	// +optional
	OnFirstHit bool `json:"onFirstHit,omitempty"`
}

// Replan asks for a plan that stays close to the last one.
type Replan struct {
	// Now is the present: a number, or with a clock a date or `latest`, which is when the input is first seen.
	// What started before it stays, and nothing else starts before it.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	Now Instant `json:"now"`

	// FrozenFor is the time from now within which planned operations keep their machine and order, unless that is impossible.
	// +kubebuilder:validation:Minimum=0
	// +optional
	FrozenFor float64 `json:"frozenFor,omitempty"`

	// MoveCost is what a moved operation must gain, in the first objective.
	// +kubebuilder:validation:Minimum=0
	// +optional
	MoveCost float64 `json:"moveCost,omitempty"`

	// Unreported says what became of work that was to start before now, and of which nothing is reported: it went
	// asPlanned, which is the default, or it has notStarted.
	// +optional
	Unreported Unreported `json:"unreported,omitempty"`

	// From names the plan to continue. The default is the problem's last one. Only a cluster reads it.
	// +optional
	From *PlanSource `json:"from,omitempty"`
}

// JobSettings are the parts of a sweep's Kubernetes Jobs that users may set.
type JobSettings struct {
	// Labels are added to the Jobs, but for those that the operator and the Job controller set.
	// +kubebuilder:validation:MaxProperties=64
	// +optional
	Labels map[string]string `json:"labels,omitempty"`

	// Annotations are added to the Jobs, but for those that the operator and the Job controller set.
	// +kubebuilder:validation:MaxProperties=64
	// +optional
	Annotations map[string]string `json:"annotations,omitempty"`
}

// PodSettings are the parts of a solver pod that users may set.
type PodSettings struct {
	// Resources of the solver container. By default it requests one CPU, and memory by the instance's size.
	// The solver runs a thread for each whole CPU of its limit, or without a limit of its request.
	// +optional
	Resources Resources `json:"resources,omitzero"`

	// NodeSelector limits the nodes that run solver pods. It is laid over the administrator's.
	// +kubebuilder:validation:MaxProperties=64
	// +optional
	NodeSelector map[string]string `json:"nodeSelector,omitempty"`

	// Tolerations of the solver pods, beside the administrator's.
	// +kubebuilder:validation:MaxItems=64
	// +listType=atomic
	// +optional
	Tolerations []corev1.Toleration `json:"tolerations,omitempty"`

	// Affinity of the solver pods.
	// +kubebuilder:validation:XValidation:rule="!has(self.nodeAffinity) || !has(self.nodeAffinity.preferredDuringSchedulingIgnoredDuringExecution) || self.nodeAffinity.preferredDuringSchedulingIgnoredDuringExecution.all(t, t.weight >= 1 && t.weight <= 100)",message="a weight of nodeAffinity is from 1 to 100"
	// +kubebuilder:validation:XValidation:rule="!has(self.podAffinity) || !has(self.podAffinity.preferredDuringSchedulingIgnoredDuringExecution) || self.podAffinity.preferredDuringSchedulingIgnoredDuringExecution.all(t, t.weight >= 1 && t.weight <= 100)",message="a weight of podAffinity is from 1 to 100"
	// +kubebuilder:validation:XValidation:rule="!has(self.podAntiAffinity) || !has(self.podAntiAffinity.preferredDuringSchedulingIgnoredDuringExecution) || self.podAntiAffinity.preferredDuringSchedulingIgnoredDuringExecution.all(t, t.weight >= 1 && t.weight <= 100)",message="a weight of podAntiAffinity is from 1 to 100"
	// +optional
	Affinity *corev1.Affinity `json:"affinity,omitempty"`

	// TopologySpreadConstraints of the solver pods. One without a labelSelector spreads the pods of this sweep.
	// +kubebuilder:validation:MaxItems=16
	// +kubebuilder:validation:XValidation:rule="self.all(c, [c.maxSkew, has(c.minDomains) ? c.minDomains : 1].all(n, n >= 1 && n <= 2147483647))",message="maxSkew and minDomains are from 1 to 2147483647"
	// +listType=atomic
	// +optional
	TopologySpreadConstraints []corev1.TopologySpreadConstraint `json:"topologySpreadConstraints,omitempty"`

	// Labels are added to the solver pods, but for those that the operator and the Job controller set.
	// kueue.x-k8s.io/queue-name also reaches the Job.
	// +kubebuilder:validation:MaxProperties=64
	// +optional
	Labels map[string]string `json:"labels,omitempty"`

	// Annotations are added to the solver pods, but for those that the operator and the Job controller set.
	// +kubebuilder:validation:MaxProperties=64
	// +optional
	Annotations map[string]string `json:"annotations,omitempty"`

	// PriorityClassName of the solver pods.
	// +kubebuilder:validation:MaxLength=253
	// +optional
	PriorityClassName string `json:"priorityClassName,omitempty"`
}

// Resources are what a solver container asks for and may use.
type Resources struct {
	// Requests are reserved for the container.
	// +optional
	Requests ResourceAmounts `json:"requests,omitzero"`

	// Limits are the most that the container may use.
	// +optional
	Limits ResourceAmounts `json:"limits,omitzero"`
}

// The patterns are narrower than Kubernetes' own, which admits quantities such as 1e-999999999 that take hours to parse.

// ResourceAmounts are quantities of the resources that a solver uses.
type ResourceAmounts struct {
	// CPU in cores, such as 2 or 500m.
	// +kubebuilder:validation:XIntOrString
	// +kubebuilder:validation:Pattern=`^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$`
	// +optional
	CPU *resource.Quantity `json:"cpu,omitempty"`

	// Memory in bytes, such as 256Mi.
	// +kubebuilder:validation:XIntOrString
	// +kubebuilder:validation:Pattern=`^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$`
	// +optional
	Memory *resource.Quantity `json:"memory,omitempty"`

	// EphemeralStorage in bytes. The solver writes no files, but a quota may ask for it.
	// +kubebuilder:validation:XIntOrString
	// +kubebuilder:validation:Pattern=`^[0-9]{0,15}[.]?[0-9]{1,9}([KMGTP]i|[mkMGTP]|[eE][0-9])?$`
	// +optional
	EphemeralStorage *resource.Quantity `json:"ephemeral-storage,omitempty"`
}

// ScheduleProblem is a job shop or flexible job shop to schedule. Its status holds the best schedule found.
// +kubebuilder:object:root=true
// +kubebuilder:subresource:status
// +kubebuilder:resource:shortName=sp,categories=jobshop
// +kubebuilder:printcolumn:name="Phase",type=string,JSONPath=`.status.phase`
// +kubebuilder:printcolumn:name="Ready",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].status`
// +kubebuilder:printcolumn:name="Objective",type=string,JSONPath=`.status.minimised[0]`
// +kubebuilder:printcolumn:name="Best",type=number,JSONPath=`.status.bestValue`
// +kubebuilder:printcolumn:name="Makespan",type=number,JSONPath=`.status.bestMakespan`
// +kubebuilder:printcolumn:name="Bound",type=number,JSONPath=`.status.lowerBound`
// +kubebuilder:printcolumn:name="Optimal",type=boolean,JSONPath=`.status.optimal`
// +kubebuilder:printcolumn:name="Done",type=integer,JSONPath=`.status.seeds.succeeded`
// +kubebuilder:printcolumn:name="Seeds",type=integer,JSONPath=`.spec.seeds`
// +kubebuilder:printcolumn:name="Reason",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].reason`
// +kubebuilder:printcolumn:name="Age",type=date,JSONPath=`.metadata.creationTimestamp`
// +kubebuilder:printcolumn:name="Algorithm",type=string,JSONPath=`.status.algorithm`,priority=1
// +kubebuilder:printcolumn:name="Failed",type=integer,JSONPath=`.status.seeds.failed`,priority=1
// +kubebuilder:printcolumn:name="Message",type=string,JSONPath=`.status.conditions[?(@.type=="Ready")].message`,priority=1
type ScheduleProblem struct {
	metav1.TypeMeta   `json:",inline"`
	metav1.ObjectMeta `json:"metadata,omitzero"`

	// Spec says what to schedule and how hard to search.
	Spec ScheduleProblemSpec `json:"spec"`

	// Status is the result so far. Until the operator has seen the problem, its observedGeneration is -1.
	// +kubebuilder:default={"observedGeneration":-1}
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

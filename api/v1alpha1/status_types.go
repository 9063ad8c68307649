package v1alpha1

import (
	"strconv"

	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"
)

// Phase sums up where a problem or one of its runs stands.
// +kubebuilder:validation:Enum=Pending;Running;Suspended;Succeeded;Failed
type Phase string

// The phases.
const (
	PhasePending   Phase = "Pending"
	PhaseRunning   Phase = "Running"
	PhaseSuspended Phase = "Suspended"
	PhaseSucceeded Phase = "Succeeded"
	PhaseFailed    Phase = "Failed"
)

// ScheduleProblemStatus is the result so far. `jobshop solve -o json` prints the same object.
type ScheduleProblemStatus struct {
	// FormatVersion is the version of this result's layout.
	// +optional
	FormatVersion int32 `json:"formatVersion,omitempty"`

	// SolverVersion is the version of jobshop that searched.
	// +optional
	SolverVersion string `json:"solverVersion,omitempty"`

	// InstanceHash identifies the instance, whatever format it was written in.
	// +optional
	InstanceHash string `json:"instanceHash,omitempty"`

	// Algorithm is the search that ran.
	// +optional
	Algorithm AlgorithmName `json:"algorithm,omitempty"`

	// Minimised lists the requested objectives, in order.
	// +optional
	Minimised []Objective `json:"minimised,omitempty"`

	// Lexicographic is true where the objectives were minimised in their order.
	// +optional
	Lexicographic bool `json:"lexicographic,omitempty"`

	// JustInTime is true where the work was then moved as late as its due dates allow.
	// +optional
	JustInTime bool `json:"justInTime,omitempty"`

	// ReplannedAt is the `now` of a replanned result.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	ReplannedAt *Instant `json:"replannedAt,omitempty"`

	// MadeAt is when the plan was made, by the calendar on the wall. No replanning takes the plan's word for work that
	// was to run before then.
	// +optional
	MadeAt *metav1.Time `json:"madeAt,omitempty"`

	// Replan says at which instant a replanned result was made, and what it took to have happened.
	// +optional
	Replan *ReplanStatus `json:"replan,omitempty"`

	// TimeZone has the offsets from UTC that the plan was made with. Verifying it and replanning from it use these.
	// +optional
	TimeZone *ZoneOffsets `json:"timeZone,omitempty"`

	// Warnings name what is probably not as its author meant, though it did not stop the plan.
	// +optional
	Warnings []string `json:"warnings,omitempty"`

	// ObservedGeneration is the generation of the spec that this status describes.
	// +optional
	ObservedGeneration int64 `json:"observedGeneration,omitempty"`

	// Phase sums up the conditions.
	// +optional
	Phase Phase `json:"phase,omitempty"`

	// Conditions are Ready, Reconciling and Stalled.
	// +listType=map
	// +listMapKey=type
	// +optional
	Conditions []metav1.Condition `json:"conditions,omitempty"`

	// BestMakespan is the makespan of `schedule`.
	// +optional
	BestMakespan *float64 `json:"bestMakespan,omitempty"`

	// BestValue is the first objective of `schedule`. Only a cluster sets it.
	// +optional
	BestValue *float64 `json:"bestValue,omitempty"`

	// BestSeed is the seed that found `schedule`. Where that joins the gains of several seeds, it is the best of them.
	// +optional
	BestSeed *int64 `json:"bestSeed,omitempty"`

	// LowerBound is a makespan that no schedule can beat.
	// +optional
	LowerBound *float64 `json:"lowerBound,omitempty"`

	// ObjectiveBound is a value of the first objective that no schedule can beat.
	// +optional
	ObjectiveBound *float64 `json:"objectiveBound,omitempty"`

	// Optimal is true only with a proof that no schedule is better in the first objective.
	// +optional
	Optimal bool `json:"optimal"`

	// Objectives are the values of `schedule`.
	// +optional
	Objectives *ObjectiveValues `json:"objectives,omitempty"`

	// MovedOperations counts, after replanning, the operations whose machine or start differs from the earlier plan.
	// +optional
	MovedOperations *int32 `json:"movedOperations,omitempty"`

	// Schedule is the best one in the first objective, in order of start. One too big for the status is left out:
	// see lastSchedule, or use `jobshop get`.
	// +optional
	Schedule []ScheduledOperation `json:"schedule,omitempty"`

	// ParetoSet holds the trade-offs that no other schedule found beats in every objective.
	// +optional
	ParetoSet []ParetoPoint `json:"paretoSet,omitempty"`

	// Seeds counts the runs by state.
	// +optional
	Seeds *SeedCounts `json:"seeds,omitempty"`

	// Rounds says how far cooperating seeds have come.
	// +optional
	Rounds *RoundCounts `json:"rounds,omitempty"`

	// Statistics describe the first objective over the seeds that succeeded.
	// +optional
	Statistics *Statistics `json:"statistics,omitempty"`

	// History shows how the best seed's first objective fell over time.
	// +optional
	History []Improvement `json:"history,omitempty"`

	// Runs has a row for each seed, as far as the status has room.
	// +optional
	Runs []RunSummary `json:"runs,omitempty"`

	// Sweep names the objects that hold the input and each seed's schedules. Only a cluster sets it.
	// +optional
	Sweep *SweepStatus `json:"sweep,omitempty"`

	// LastSchedule says where the best schedule of the last sweep that succeeded is stored, whatever its size.
	// Replanning starts from it. Only a cluster sets it.
	// +optional
	LastSchedule *StoredSchedule `json:"lastSchedule,omitempty"`

	// Revisions are the plans before lastSchedule, the latest first. Only a cluster sets it.
	// +optional
	Revisions []StoredSchedule `json:"revisions,omitempty"`

	// PendingInput is set while the spec's input has no sweep. Only a cluster sets it.
	// +optional
	PendingInput *PendingInput `json:"pendingInput,omitempty"`
}

// SweepStatus identifies the runs of one instance, algorithm and stop rule.
type SweepStatus struct {
	// ID is the value of the label jobshop.dev/sweep on the sweep's objects. Their names start with it.
	ID string `json:"id"`

	// StartTime is when the sweep began, or was last resumed or took up more seeds.
	StartTime metav1.Time `json:"startTime"`

	// FirstSeen is when the operator first saw the sweep's input, which is what `replan.now: latest` stands for.
	// +optional
	FirstSeen *metav1.Time `json:"firstSeen,omitempty"`

	// Input names the immutable ConfigMaps that hold what the pods solve.
	Input []string `json:"input"`

	// SourceHash identifies the instance, algorithm and stop rule as they are written.
	SourceHash string `json:"sourceHash"`

	// WorkHash identifies what they mean. Another one starts another sweep.
	WorkHash string `json:"workHash"`

	// FinishedFor is set once the sweep has ended, and identifies the seeds and rules under which it did.
	// +optional
	FinishedFor string `json:"finishedFor,omitempty"`

	// EndedBy is DeadlineExceeded or Restored for a sweep that ends with a checkpoint, before its seeds have finished.
	// +optional
	EndedBy string `json:"endedBy,omitempty"`

	// Round is the round that cooperating seeds are in, counted from 1.
	// +optional
	Round int32 `json:"round,omitempty"`

	// Joined names the immutable ConfigMaps that hold what the round begins from.
	// +optional
	Joined []string `json:"joined,omitempty"`
}

// RunName returns the name of a seed's SolverRun.
func (s *SweepStatus) RunName(seed int64) string {
	return s.ID + "-" + strconv.FormatInt(seed, 10)
}

// StoredSchedule says where a schedule's rows are kept.
type StoredSchedule struct {
	PlanOrigin `json:",inline"`

	// Sweep is the ID of the sweep that found the schedule.
	Sweep string `json:"sweep"`

	// ConfigMaps hold the rows as gzipped JSON lines: join their entries named `data`, in this order.
	ConfigMaps []string `json:"configMaps"`

	// Input names the immutable ConfigMaps that hold what the schedule solves, once another sweep has begun.
	// +optional
	Input []string `json:"input,omitempty"`

	// Machines are those of the schedule's status.replan, which the next replanning starts from.
	// +optional
	Machines []MachineState `json:"machines,omitempty"`

	// TimeZone is the schedule's status.timeZone.
	// +optional
	TimeZone *ZoneOffsets `json:"timeZone,omitempty"`
}

// ObjectiveValues holds makespan, both workloads and every requested objective.
type ObjectiveValues struct {
	// Makespan is the end of the last operation.
	// +optional
	Makespan *float64 `json:"makespan,omitempty"`

	// WeightedTardiness sums, over the jobs, weight times the time past due.
	// +optional
	WeightedTardiness *float64 `json:"weightedTardiness,omitempty"`

	// TotalFlowTime sums, over the jobs, completion minus release.
	// +optional
	TotalFlowTime *float64 `json:"totalFlowTime,omitempty"`

	// TotalSetupTime sums all changeovers and the operations' setups.
	// +optional
	TotalSetupTime *float64 `json:"totalSetupTime,omitempty"`

	// TotalWorkload sums the processing time of all machines.
	// +optional
	TotalWorkload *float64 `json:"totalWorkload,omitempty"`

	// MaxWorkload is the processing time of the busiest machine.
	// +optional
	MaxWorkload *float64 `json:"maxWorkload,omitempty"`

	// LateJobs sums the weights of the jobs that end past due.
	// +optional
	LateJobs *float64 `json:"lateJobs,omitempty"`

	// MaxTardiness is the longest time by which a job ends past due.
	// +optional
	MaxTardiness *float64 `json:"maxTardiness,omitempty"`

	// WeightedFlowTime sums, over the jobs, weight times completion minus release.
	// +optional
	WeightedFlowTime *float64 `json:"weightedFlowTime,omitempty"`
}

// ScheduledOperation is one row of a schedule.
type ScheduledOperation struct {
	// Job is the job's name.
	Job string `json:"job"`

	// Operation is the operation's name within its job.
	Operation string `json:"operation"`

	// Machine runs the operation. It is empty for a mode without one.
	// +optional
	Machine string `json:"machine"`

	// Start counts units from time 0.
	Start float64 `json:"start"`

	// End counts units from time 0. It includes any pause.
	End float64 `json:"end"`

	// StartTime is start as an RFC 3339 date, where the instance has a clock.
	// +optional
	StartTime string `json:"startTime,omitempty"`

	// EndTime is end as an RFC 3339 date, where the instance has a clock.
	// +optional
	EndTime string `json:"endTime,omitempty"`

	// Mode counts from 0, and is present whenever the operation has modes.
	// +optional
	Mode *int32 `json:"mode,omitempty"`

	// Resources name who or what meets each need: the operation's needs first, then the mode's.
	// +optional
	Resources []string `json:"resources,omitempty"`

	// Step is the operation's, by which a replanning knows it again.
	// +optional
	Step string `json:"step,omitempty"`

	// Family is what the operation leaves its machine set up for. It is present on a machine with changeovers.
	// +optional
	Family string `json:"family,omitempty"`

	// State says, after replanning, whether the operation is done, running or new.
	// +optional
	State OperationState `json:"state,omitempty"`

	// Work is all the working time of an operation that was reported as running, or of a resumed one's rest.
	// +optional
	Work *float64 `json:"work,omitempty"`

	// MovedFrom is, after replanning, where the earlier plan had an operation that now has another machine or start.
	// +optional
	MovedFrom *Placement `json:"movedFrom,omitempty"`

	// Actual is what a planner has added to the row, for the next replanning. A solver never sets it.
	// +optional
	Actual *Actual `json:"actual,omitempty"`

	// Pinned is a pin that a planner has added to the row, for the next replanning. A solver never sets it.
	// +optional
	Pinned *Pin `json:"pinned,omitempty"`

	// Edited is true where a planner has changed the row's machine or start. A solver never sets it.
	// +optional
	Edited bool `json:"edited,omitempty"`

	// Route is the one that the job takes, where it has routes.
	// +optional
	Route string `json:"route,omitempty"`

	// HeldFrom is when the machine is taken, for an operation with takesMachine.
	// +optional
	HeldFrom *float64 `json:"heldFrom,omitempty"`

	// HeldUntil is when the machine is let go, for an operation with holdsMachine. Any teardown follows.
	// +optional
	HeldUntil *float64 `json:"heldUntil,omitempty"`

	// Handovers say who takes over from the people in resources, and when.
	// +optional
	Handovers []Handover `json:"handovers,omitempty"`

	// Changeover is the one before this operation, on a machine with changeoverNeeds.
	// +optional
	Changeover *Changeover `json:"changeover,omitempty"`

	// Labels are the operation's.
	// +optional
	Labels map[string]string `json:"labels,omitempty"`
}

// ParetoPoint is one trade-off between the objectives.
type ParetoPoint struct {
	// Objectives are the point's values.
	Objectives ObjectiveValues `json:"objectives"`

	// Seed found the point.
	Seed int64 `json:"seed"`

	// DistinctSchedules counts the different schedules that were met with these values.
	DistinctSchedules int32 `json:"distinctSchedules"`

	// Schedule reaches these values. Only the command's output has it; in a cluster, `jobshop get` fetches it.
	// +optional
	Schedule []ScheduledOperation `json:"schedule,omitempty"`

	// Alternatives are other schedules with the same values. Only the command's output has them.
	// +optional
	Alternatives []Alternative `json:"alternatives,omitempty"`
}

// Alternative is another schedule for a Pareto point.
type Alternative struct {
	// Schedule has the point's values.
	Schedule []ScheduledOperation `json:"schedule"`
}

// SeedCounts counts a sweep's runs by state.
type SeedCounts struct {
	// Total is the number of seeds asked for.
	Total int32 `json:"total"`

	// Running seeds are being solved.
	Running int32 `json:"running"`

	// Succeeded seeds gave a verified schedule.
	Succeeded int32 `json:"succeeded"`

	// Failed seeds gave none, and will not be tried again.
	Failed int32 `json:"failed"`

	// Cooperating seeds have built on each other's plans. They are not independent, so their statistics are no sample.
	// +optional
	Cooperating bool `json:"cooperating,omitempty"`
}

// RoundCounts says how far cooperating seeds have come.
type RoundCounts struct {
	// Current is the round that is under way, or in which the seeds ended. It counts from 1.
	Current int32 `json:"current"`

	// Total is the number of rounds asked for.
	Total int32 `json:"total"`
}

// Statistics describe the first objective over seeds.
type Statistics struct {
	// Best is the least value.
	Best float64 `json:"best"`

	// Mean is the average value.
	Mean float64 `json:"mean"`

	// Median is the middle value.
	Median float64 `json:"median"`

	// Worst is the greatest value.
	Worst float64 `json:"worst"`

	// StandardDeviation is that of the sample, and 0 for one seed.
	StandardDeviation float64 `json:"standardDeviation"`

	// Hits counts the seeds that reached the best value.
	Hits int32 `json:"hits"`
}

// Improvement is a moment at which a run found a better schedule.
type Improvement struct {
	// Seconds since the run began.
	Seconds float64 `json:"seconds"`

	// Value of the first objective.
	Value float64 `json:"value"`
}

// RunSummary is what one seed achieved.
type RunSummary struct {
	// Seed identifies the run.
	Seed int64 `json:"seed"`

	// Phase says where the run stands.
	Phase Phase `json:"phase"`

	// Value is the run's best in the first objective.
	// +optional
	Value *float64 `json:"value,omitempty"`

	// Iterations counts finished generations.
	// +optional
	Iterations int64 `json:"iterations,omitempty"`

	// Seconds is the time spent searching.
	// +optional
	Seconds float64 `json:"seconds,omitempty"`

	// Reason says why the run stopped or failed.
	// +optional
	Reason string `json:"reason,omitempty"`

	// Replayable is true when the same version, seed and stop rule give the same schedule again.
	Replayable bool `json:"replayable"`
}

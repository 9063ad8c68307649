package v1alpha1

// NowLatest is the date of Replan.Now that stands for the instant at which the input is first seen.
const NowLatest = "latest"

// Unreported says what became of work that was to start before now, and of which nothing is reported.
// +kubebuilder:validation:Enum=asPlanned;notStarted
type Unreported string

// The assumptions about unreported work.
const (
	UnreportedAsPlanned  Unreported = "asPlanned"
	UnreportedNotStarted Unreported = "notStarted"
)

// OperationState says what a replanning made of an operation. It is empty for one that waits and was in the earlier plan.
// +kubebuilder:validation:Enum=done;running;assumedDone;assumedRunning;new;resumed
type OperationState string

// The states.
const (
	// StateDone and StateRunning were reported in an `actual`.
	StateDone    OperationState = "done"
	StateRunning OperationState = "running"
	// StateAssumedDone and StateAssumedRunning rest on the earlier plan alone.
	StateAssumedDone    OperationState = "assumedDone"
	StateAssumedRunning OperationState = "assumedRunning"
	// StateNew waits, and was not in the earlier plan.
	StateNew OperationState = "new"
	// StateResumed is the waiting rest of an operation that began on another machine.
	StateResumed OperationState = "resumed"
)

// Placement is where and when an earlier plan had an operation.
type Placement struct {
	// Machine is empty for a mode without one.
	// +optional
	Machine string `json:"machine,omitempty"`

	// Start is in the instance's unit.
	Start float64 `json:"start"`

	// End is in the instance's unit.
	End float64 `json:"end"`

	// StartTime is start as an RFC 3339 date, where there is a clock.
	// +optional
	StartTime string `json:"startTime,omitempty"`
}

// ReplanStatus says what a replanning took for granted. The rows of the schedule name the operations.
type ReplanStatus struct {
	// Now is the present, in the instance's unit.
	Now float64 `json:"now"`

	// NowTime is now as an RFC 3339 date, where there is a clock.
	// +optional
	NowTime string `json:"nowTime,omitempty"`

	// Reported counts the operations that an `actual` says are done or running.
	Reported int32 `json:"reported"`

	// AssumedDone counts the operations that are taken as done, though nobody has reported them.
	AssumedDone int32 `json:"assumedDone"`

	// AssumedRunning counts the operations that are taken as running, though nobody has reported them.
	AssumedRunning int32 `json:"assumedRunning"`

	// Frozen counts the operations that frozenFor holds to their machine and order.
	// +optional
	Frozen int32 `json:"frozen,omitempty"`

	// Pinned counts the rows that were pinned in the earlier plan's workbook or CSV.
	// +optional
	Pinned int32 `json:"pinned,omitempty"`

	// LiftedWaits counts the started operations whose maxLag could no longer hold.
	// +optional
	LiftedWaits int32 `json:"liftedWaits,omitempty"`

	// Unreported is that of the spec.
	// +optional
	Unreported Unreported `json:"unreported,omitempty"`

	// Unfinished counts the earlier plan's operations that were not to have ended by now.
	// +optional
	Unfinished int32 `json:"unfinished,omitempty"`

	// Vanished counts those of the unfinished operations that the instance no longer has.
	// +optional
	Vanished int32 `json:"vanished,omitempty"`

	// Machines say what the machines with changeovers were set up for, which outlasts the orders that left them so.
	// +optional
	Machines []MachineState `json:"machines,omitempty"`
}

// MachineState is what a machine was set up for when a plan was made.
type MachineState struct {
	// Name is the machine's.
	Name string `json:"name"`

	// Family is that of the last operation that had started on the machine.
	Family string `json:"family"`

	// Since is when that operation ends, in the instance's unit.
	Since float64 `json:"since"`

	// SinceTime is since as an RFC 3339 date, where there is a clock.
	// +optional
	SinceTime string `json:"sinceTime,omitempty"`
}

package v1alpha1

import (
	"encoding/json"
	"strconv"
)

// Instance describes the shop and its work. Give exactly one of jobs, text and configMapKeyRef.
// +kubebuilder:validation:ExactlyOneOf=jobs;text;configMapKeyRef
type Instance struct {
	// Clock ties time 0 to a date. With it, instants may be dates, and machines may have shifts and holidays.
	// +optional
	Clock *Clock `json:"clock,omitempty"`

	// Shifts are the weekly working hours of every machine that has none of its own. Needs a clock.
	// +optional
	Shifts []Shift `json:"shifts,omitempty"`

	// Holidays are the days, such as 2027-12-24, on which no machine works. Needs a clock.
	// +optional
	Holidays []string `json:"holidays,omitempty"`

	// Machines gives machines their calendars and setups. A machine that only `durations` names needs no entry.
	// +optional
	Machines []Machine `json:"machines,omitempty"`

	// Resources are the people, crews and tools that operations need besides a machine.
	// +optional
	Resources []Resource `json:"resources,omitempty"`

	// Jobs are the orders to schedule.
	// +kubebuilder:validation:MinItems=1
	// +optional
	Jobs []Job `json:"jobs,omitempty"`

	// Text is an instance in any text format that the jobshop command reads.
	// +kubebuilder:validation:MinLength=1
	// +optional
	Text string `json:"text,omitempty"`

	// ConfigMapKeyRef names an instance file, gzipped or not, in a ConfigMap of the same namespace.
	// The ConfigMap must carry the label jobshop.dev/instance: "true".
	// +optional
	ConfigMapKeyRef *ConfigMapKeyRef `json:"configMapKeyRef,omitempty"`

	// Mapping says how to read the text or the ConfigMap's file.
	// +optional
	Mapping *Mapping `json:"mapping,omitempty"`

	// Materials are what operations consume and produce.
	// +optional
	Materials []Material `json:"materials,omitempty"`

	// ShiftPatterns are named shifts, to which an entry in any list of shifts may refer. Needs a clock.
	// +optional
	ShiftPatterns []ShiftPattern `json:"shiftPatterns,omitempty"`
}

// ConfigMapKeyRef names one entry of a ConfigMap.
type ConfigMapKeyRef struct {
	// Name is the ConfigMap's name.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=253
	Name string `json:"name"`

	// Key is the entry in the ConfigMap's data or binaryData.
	// +kubebuilder:validation:MinLength=1
	// +kubebuilder:validation:MaxLength=253
	Key string `json:"key"`
}

// Clock ties the problem's numbers to dates.
type Clock struct {
	// Start is the date of time 0, such as 2027-03-01T06:00. Without an offset it is read in timeZone.
	Start string `json:"start"`

	// Unit is what a duration of 1 means: second, minute, hour or day, in the singular or the plural.
	// The default is minute.
	// +optional
	Unit string `json:"unit,omitempty"`

	// TimeZone is an IANA name such as Europe/Berlin. The default is the offset written in start, or else UTC.
	// +optional
	TimeZone string `json:"timeZone,omitempty"`
}

// Machine runs one operation at a time, or with a batchCapacity one batch.
type Machine struct {
	// Name is how operations refer to the machine.
	// +kubebuilder:validation:MinLength=1
	Name string `json:"name"`

	// AvailableFrom is the instant from which the machine works: a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	AvailableFrom *Instant `json:"availableFrom,omitempty"`

	// Downtime lists the periods in which the machine does not work.
	// +optional
	Downtime []Period `json:"downtime,omitempty"`

	// Shifts are the machine's weekly working hours, in place of the shop's. Needs a clock.
	// +optional
	Shifts []Shift `json:"shifts,omitempty"`

	// Holidays are the days on which this machine does not work, besides the shop's. Needs a clock.
	// +optional
	Holidays []string `json:"holidays,omitempty"`

	// InitialFamily is the family that the machine is set up for at the start.
	// +optional
	InitialFamily string `json:"initialFamily,omitempty"`

	// Setups are the changeover times between families. An unlisted pair takes 0.
	// +optional
	Setups []Setup `json:"setups,omitempty"`

	// Overtime lists periods in which the machine works besides its shifts.
	// +optional
	Overtime []Period `json:"overtime,omitempty"`

	// BatchCapacity makes the machine an oven: operations of one family whose sizes sum to at most this may run as one
	// batch, which takes the longest of their durations.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +optional
	BatchCapacity *float64 `json:"batchCapacity,omitempty"`

	// ChangeoverNeeds are the people and tools that each changeover takes. It then pauses like an operation.
	// +kubebuilder:validation:MaxItems=32
	// +optional
	ChangeoverNeeds []Need `json:"changeoverNeeds,omitempty"`

	// WeeklyDowntime is taken out of the machine's shifts, or of the shop's. Needs a clock.
	// +optional
	WeeklyDowntime []WeeklyPeriod `json:"weeklyDowntime,omitempty"`
}

// Period is the time from start, included, to end, excluded.
type Period struct {
	// Start is a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	Start Instant `json:"start"`

	// End is a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	End Instant `json:"end"`

	// Amount is how much of a resource the period concerns. The default is all of it. Only for a resource's periods.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	Amount *int32 `json:"amount,omitempty"`
}

// Setup is the working time that a machine needs between operations of two families. The exact pair wins, then
// an entry with from alone, one with to alone, and one with neither.
// +kubebuilder:validation:XValidation:rule="has(self.duration) || has(self.forbidden) && self.forbidden",message="give a duration, or forbidden: true"
type Setup struct {
	// From is the family of the earlier operation. Without it the entry is for every other family.
	// +kubebuilder:validation:MinLength=1
	// +optional
	From string `json:"from,omitempty"`

	// To is the family of the later operation. Without it the entry is for every other family.
	// +kubebuilder:validation:MinLength=1
	// +optional
	To string `json:"to,omitempty"`

	// Duration is the changeover's working time. A forbidden one needs none.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Duration float64 `json:"duration" requiredUnless:"forbidden"`

	// Forbidden says that the later family never follows the earlier one directly.
	// +optional
	Forbidden bool `json:"forbidden,omitempty"`
}

// Job is an order: operations that run one after another, unless it is parallel.
// +kubebuilder:validation:XValidation:rule="!(has(self.routes) && has(self.parallel) && self.parallel)",message="a parallel job has no routes"
type Job struct {
	// Name identifies the job in results and in other jobs' `after`.
	// +kubebuilder:validation:MinLength=1
	Name string `json:"name"`

	// Release is the earliest start of the job: a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	Release *Instant `json:"release,omitempty"`

	// Due is when the job should end: a number, or with a clock a date. It may lie before time 0.
	// A day without a time lasts until its end.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	Due *Instant `json:"due,omitempty"`

	// Weight multiplies the job's tardiness. The default is 1.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Weight *float64 `json:"weight,omitempty"`

	// After names the jobs that must end before this one starts.
	// +optional
	After []string `json:"after,omitempty"`

	// Operations are the job's steps, in order.
	// +kubebuilder:validation:MinItems=1
	Operations []Operation `json:"operations"`

	// Deadline is the latest end of the job: a number, or with a clock a date. Unlike due, it holds or there is no plan.
	// A day without a time lasts until its end.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	Deadline *Instant `json:"deadline,omitempty"`

	// Labels, such as the customer or the part, are carried into tables, the workbook and the page.
	// +optional
	Labels map[string]string `json:"labels,omitempty"`

	// Quantity is the number of pieces in the lot. Durations are those of the whole lot.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +optional
	Quantity *float64 `json:"quantity,omitempty"`

	// Routes name the ways to make the job, of which the plan takes one.
	// +kubebuilder:validation:MaxItems=32
	// +kubebuilder:validation:items:MinLength=1
	// +optional
	Routes []string `json:"routes,omitempty"`

	// Parallel lets operations follow only what their after names. Such a job has no routes.
	// +optional
	Parallel bool `json:"parallel,omitempty"`
}

// Operation is one step of a job, which runs on one of its eligible machines.
// +kubebuilder:validation:XValidation:rule="has(self.durations) != has(self.modes)",message="give exactly one of durations and modes"
type Operation struct {
	// Name identifies the operation within its job. The default is O1, O2 and so on.
	// +optional
	Name string `json:"name,omitempty"`

	// Step is the operation's number in its routing, such as 0030. A replan knows the operation by it, whatever its name.
	// +optional
	Step string `json:"step,omitempty"`

	// Durations maps each eligible machine to the working time that the operation takes on it. Give this or modes.
	// +kubebuilder:validation:MinProperties=1
	// +optional
	Durations map[string]float64 `json:"durations,omitempty"`

	// Family decides the setups before and after the operation.
	// +optional
	Family string `json:"family,omitempty"`

	// Lag is the least time between this operation's end and the start of what follows it, such as cooling.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Lag float64 `json:"lag,omitempty"`

	// Uninterrupted forbids pausing: the operation must fit into one working stretch.
	// +optional
	Uninterrupted bool `json:"uninterrupted,omitempty"`

	// Pinned fixes the machine, the start, or both.
	// +optional
	Pinned *Pin `json:"pinned,omitempty"`

	// Modes are the ways to run the operation, in place of durations.
	// +kubebuilder:validation:MinItems=1
	// +optional
	Modes []Mode `json:"modes,omitempty"`

	// Needs are the people and tools that the operation takes in every mode.
	// +kubebuilder:validation:MaxItems=32
	// +optional
	Needs []Need `json:"needs,omitempty"`

	// Setup is the working time of the operation's first part, before its duration. It needs the job.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Setup float64 `json:"setup,omitempty"`

	// MaxLag is the most time between this operation's end and the start of what follows it. 0 means no wait.
	// +kubebuilder:validation:Minimum=0
	// +optional
	MaxLag *float64 `json:"maxLag,omitempty"`

	// Size is the room that the operation takes in a batch. The default is 1.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Size *float64 `json:"size,omitempty"`

	// Release is the earliest start of the operation: a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	Release *Instant `json:"release,omitempty"`

	// Actual is what really happened. It outranks the earlier plan, and needs none.
	// +optional
	Actual *Actual `json:"actual,omitempty"`

	// Routes are those of the job's routes that have this operation. The default is all.
	// +kubebuilder:validation:MaxItems=32
	// +optional
	Routes []string `json:"routes,omitempty"`

	// After names further operations, or whole jobs, that this operation follows.
	// +optional
	After []Predecessor `json:"after,omitempty"`

	// Consumes is what the operation takes from stock at its start.
	// +optional
	Consumes []MaterialAmount `json:"consumes,omitempty"`

	// Produces is what the operation adds to stock at its end.
	// +optional
	Produces []MaterialAmount `json:"produces,omitempty"`

	// Transfer is how many pieces of the job's quantity move on to its next step at a time.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:ExclusiveMinimum=true
	// +optional
	Transfer *float64 `json:"transfer,omitempty"`

	// HoldsMachine keeps the machine taken until all that follows has started (untilNextStart) or ended (untilNextEnd).
	// +optional
	HoldsMachine MachineHold `json:"holdsMachine,omitempty"`

	// TakesMachine is atPreviousStart for a machine that is taken from the start of the step before, which fills it.
	// +optional
	TakesMachine MachineTake `json:"takesMachine,omitempty"`

	// Teardown is the machine's working time after the operation and any hold. The job does not wait for it.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Teardown float64 `json:"teardown,omitempty"`

	// Labels, such as a work instruction, are carried into the operation's row of the schedule.
	// +optional
	Labels map[string]string `json:"labels,omitempty"`
}

// Predecessor names an operation, or a whole job, that an operation follows.
// +kubebuilder:validation:MinProperties=1
type Predecessor struct {
	// Job is by default the operation's own.
	// +optional
	Job string `json:"job,omitempty"`

	// Operation is one of that job's. Without it the whole job is meant.
	// +optional
	Operation string `json:"operation,omitempty"`
}

// MachineHold says until when an operation keeps its machine after its end.
// +kubebuilder:validation:Enum=untilNextStart;untilNextEnd
type MachineHold string

// The holds.
const (
	HoldUntilNextStart MachineHold = "untilNextStart"
	HoldUntilNextEnd   MachineHold = "untilNextEnd"
)

// MachineTake says from when an operation has its machine before its start.
// +kubebuilder:validation:Enum=atPreviousStart
type MachineTake string

// TakeAtPreviousStart takes the machine when the step before starts.
const TakeAtPreviousStart MachineTake = "atPreviousStart"

// Actual says that an operation is done (start and end), running (start, and remaining or doneQuantity) or has
// not started.
type Actual struct {
	// Started is false for an operation that has not started, whatever the earlier plan said.
	// +optional
	Started *bool `json:"started,omitempty"`

	// Machine is where the operation ran.
	// +optional
	Machine string `json:"machine,omitempty"`

	// Mode is the one in which it ran, counted from 0, where the machine does not tell.
	// +kubebuilder:validation:Minimum=0
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	Mode *int32 `json:"mode,omitempty"`

	// Resources name who or what met each need, as in a row of the schedule.
	// +optional
	Resources []string `json:"resources,omitempty"`

	// Start is a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	Start *Instant `json:"start,omitempty"`

	// End is a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	End *Instant `json:"end,omitempty"`

	// Remaining is the working time that a running operation still needs from now on.
	// +kubebuilder:validation:Minimum=0
	// +optional
	Remaining *float64 `json:"remaining,omitempty"`

	// DoneQuantity counts the pieces of the job's quantity that are finished. The rest runs from now, unless end or
	// remaining says otherwise. Alone, 0 means that the operation has not started.
	// +kubebuilder:validation:Minimum=0
	// +optional
	DoneQuantity *float64 `json:"doneQuantity,omitempty"`
}

// Pin fixes an operation's machine, its start, or both.
type Pin struct {
	// Machine is one of the operation's eligible machines.
	// +optional
	Machine string `json:"machine,omitempty"`

	// Start is a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	Start *Instant `json:"start,omitempty"`
}

// Instant is a point in time, written as a number or as a date.
// +kubebuilder:validation:Type=""
type Instant struct {
	// Number counts units from time 0. It holds when Date is empty.
	Number float64 `json:"-"`

	// Date is the text that the user wrote in place of a number.
	Date string `json:"-"`
}

// MarshalJSON writes the number or the date.
func (i Instant) MarshalJSON() ([]byte, error) {
	if i.Date != "" {
		return json.Marshal(i.Date)
	}
	return json.Marshal(i.Number)
}

// UnmarshalJSON takes any value. The API server cannot check a schemaless field, and one object that failed to
// decode would stop the manager from listing all others; so a wrong value is kept as a date that will not parse.
func (i *Instant) UnmarshalJSON(data []byte) error {
	*i = Instant{}
	if number, err := strconv.ParseFloat(string(data), 64); err == nil {
		i.Number = number
	} else if json.Unmarshal(data, &i.Date) != nil || i.Date == "" {
		i.Date = string(data)
	}
	return nil
}

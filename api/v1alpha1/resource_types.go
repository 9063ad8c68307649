package v1alpha1

// ResourceKind says whether a resource is let go while its operation pauses.
// +kubebuilder:validation:Enum=worker;tool
type ResourceKind string

// The kinds of resource.
const (
	ResourceWorker ResourceKind = "worker"
	ResourceTool   ResourceKind = "tool"
)

// Resource is a person, a crew or a tool.
type Resource struct {
	// Name is how needs and results refer to the resource.
	// +kubebuilder:validation:MinLength=1
	Name string `json:"name"`

	// Kind is worker, the default, or tool. A worker without shifts has the shop's shifts and holidays, and is let go in
	// a pause. A tool has only its own calendar, and stays with a paused operation.
	// +optional
	Kind ResourceKind `json:"kind,omitempty"`

	// Capacity is how many there are. The default is 1.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	Capacity *int32 `json:"capacity,omitempty"`

	// Skills are the needs by skill that the resource can meet.
	// +kubebuilder:validation:items:MinLength=1
	// +optional
	Skills []string `json:"skills,omitempty"`

	// AvailableFrom is the instant from which the resource works: a number, or with a clock a date.
	// +kubebuilder:validation:Schemaless
	// +kubebuilder:pruning:PreserveUnknownFields
	// +optional
	AvailableFrom *Instant `json:"availableFrom,omitempty"`

	// Downtime lists the periods in which all of the resource, or an amount of it, is away.
	// +optional
	Downtime []Period `json:"downtime,omitempty"`

	// Shifts are the resource's weekly working hours. Needs a clock.
	// +optional
	Shifts []Shift `json:"shifts,omitempty"`

	// Holidays are the days on which this resource does not work. Needs a clock.
	// +optional
	Holidays []string `json:"holidays,omitempty"`

	// Overtime lists periods in which the resource works besides its shifts.
	// +optional
	Overtime []Period `json:"overtime,omitempty"`

	// WeeklyDowntime is taken out of the resource's shifts, or of the shop's. Needs a clock.
	// +optional
	WeeklyDowntime []WeeklyPeriod `json:"weeklyDowntime,omitempty"`
}

// NeedSpan is the part of an operation for which a need holds.
// +kubebuilder:validation:Enum=setup
type NeedSpan string

// DuringSetup limits a need to the operation's setup.
const DuringSetup NeedSpan = "setup"

// Need takes an amount of one resource: the named one, or any one with the skill.
// +kubebuilder:validation:XValidation:rule="has(self.resource) != has(self.skill)",message="give exactly one of resource and skill"
// +kubebuilder:validation:XValidation:rule="has(self.skill) || !has(self.handover) || !self.handover",message="only a need by skill can be handed over"
type Need struct {
	// Resource names the resource. Give this or skill.
	// +kubebuilder:validation:MinLength=1
	// +optional
	Resource string `json:"resource,omitempty"`

	// Skill lets any one resource that has it meet the need.
	// +kubebuilder:validation:MinLength=1
	// +optional
	Skill string `json:"skill,omitempty"`

	// Amount is how much of the resource is taken. The default is 1.
	// +kubebuilder:validation:Minimum=1
	// +kubebuilder:validation:Maximum=2147483647
	// +optional
	Amount *int32 `json:"amount,omitempty"`

	// During is setup for a need that ends with the operation's setup. By default it holds for the whole operation.
	// +optional
	During NeedSpan `json:"during,omitempty"`

	// Handover lets another person with the skill take over, when the first stops working or the operation pauses.
	// +optional
	Handover bool `json:"handover,omitempty"`
}

// Mode is one way to run an operation.
type Mode struct {
	// Machine runs the operation. Without one it is done outside, any number at once.
	// +optional
	Machine string `json:"machine,omitempty"`

	// Duration is the working time in this mode.
	// +kubebuilder:validation:Minimum=0
	Duration float64 `json:"duration"`

	// Needs come on top of the operation's.
	// +kubebuilder:validation:MaxItems=32
	// +optional
	Needs []Need `json:"needs,omitempty"`
}

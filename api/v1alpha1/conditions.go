package v1alpha1

// The conditions of a ScheduleProblem, as kstatus reads them. Ready is always present. Reconciling and Stalled are
// present only while they are true, and never together.
const (
	ConditionReady       = "Ready"
	ConditionReconciling = "Reconciling"
	ConditionStalled     = "Stalled"
)

// The reasons of a problem that is Ready.
const (
	// ReasonBudgetSpent means that the seeds ran to their stop rules.
	ReasonBudgetSpent = "BudgetSpent"
	// ReasonOptimal means that no schedule is better in the first objective.
	ReasonOptimal = "Optimal"
	// ReasonTargetReached means that a seed reached stop.target.
	ReasonTargetReached = "TargetReached"
	// ReasonDeadlineExceeded means that spec.sweepDeadline ended the sweep. Without a schedule, the problem is Stalled.
	ReasonDeadlineExceeded = "DeadlineExceeded"
	// ReasonRestored means that the schedule comes from a backup that lacks the runs' own results.
	ReasonRestored = "Restored"
)

// The reasons of a problem that is Reconciling. It goes on by itself once the cause is gone.
const (
	ReasonStarting            = "Starting"
	ReasonSolving             = "Solving"
	ReasonWaitingForConfigMap = "WaitingForConfigMap"
	ReasonQueued              = "Queued"
	ReasonJobSuspended        = "JobSuspended"
	ReasonJobRefused          = "JobRefused"
	ReasonBackingOff          = "BackingOff"
	ReasonPodRefused          = "PodRefused"
	ReasonUnschedulable       = "Unschedulable"
	ReasonImagePullFailed     = "ImagePullFailed"
	ReasonContainerFailed     = "ContainerFailed"
	// ReasonRetrying means that the API server refused a request of the operator.
	ReasonRetrying = "Retrying"
)

// ReasonSuspended is the reason of a problem that spec.suspend holds.
const ReasonSuspended = "Suspended"

// The reasons of a problem that is Stalled.
const (
	ReasonInvalidSpec      = "InvalidSpec"
	ReasonSeedsFailed      = "SeedsFailed"
	ReasonResultNotWritten = "ResultNotWritten"
	// ReasonTooManyVanished means that spec.guard refuses the input.
	ReasonTooManyVanished = "TooManyVanished"
)

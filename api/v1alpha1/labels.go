package v1alpha1

const (
	// InstanceLabel lets the problems of a namespace read a ConfigMap on which it is "true".
	InstanceLabel = "jobshop.dev/instance"
	// ProblemLabel holds the problem's name on all that the operator makes for it. A name of over 63 characters is
	// cut and hashed.
	ProblemLabel = "jobshop.dev/problem"
	// SweepLabel holds status.sweep.id on the objects of one sweep.
	SweepLabel = "jobshop.dev/sweep"
	// PartsAnnotation names, in order and with commas between, all ConfigMaps of a file that takes several.
	PartsAnnotation = "jobshop.dev/parts"
	// StaleAnnotation says why the plan in a result ConfigMap does not answer the present spec.
	StaleAnnotation = "jobshop.dev/stale"
	// ExperimentLabel holds the name under which `jobshop compare --cluster` has submitted a problem.
	ExperimentLabel = "jobshop.dev/experiment"
	// QueueLabel is Kueue's. On a problem, it names the queue that admits the solver's Jobs.
	QueueLabel = "kueue.x-k8s.io/queue-name"
	// RetryAnnotation on a problem tries its failed seeds again whenever its value changes.
	RetryAnnotation = "jobshop.dev/retry"
)

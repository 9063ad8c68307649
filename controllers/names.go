package controllers

import (
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"strings"
	"unicode"

	batchv1 "k8s.io/api/batch/v1"
	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

const (
	managerName    = "jobshop"
	managedByLabel = "app.kubernetes.io/managed-by"

	// problemAnnotation holds the problem's whole name, which a label has no room for.
	problemAnnotation = "jobshop.dev/problem"
	// seedsAnnotation holds the seeds of a Job, or those that a Role reaches.
	seedsAnnotation = "jobshop.dev/seeds"
	// seedsPerPodAnnotation says how many of them each index has. Without it, that is one.
	seedsPerPodAnnotation = "jobshop.dev/seeds-per-pod"
	// roundAnnotation holds the roundName that a Job or a Role was made for.
	roundAnnotation = "jobshop.dev/round"
	// settingsAnnotation identifies the user's settings that a Job was made with.
	settingsAnnotation = "jobshop.dev/settings"
	// defaultsAnnotation identifies the administrator's.
	defaultsAnnotation = "jobshop.dev/defaults"
	// attemptAnnotation holds the attemptHash under which a Job's failures count.
	attemptAnnotation = "jobshop.dev/attempt"
	// suspendAnnotation is the suspend that the operator last gave a Job. Any other was given from outside.
	suspendAnnotation = "jobshop.dev/suspend"
	// parallelismAnnotation is the sweep's parallelism when a Job was made.
	parallelismAnnotation = "jobshop.dev/parallelism"
	// sequenceAnnotation numbers a sweep's Jobs as they are made. Their creation times go only by the second.
	sequenceAnnotation = "jobshop.dev/sequence"
	// originAnnotation holds the PlanOrigin of stored data as JSON, for a restore without statuses.
	originAnnotation = "jobshop.dev/origin"
	// contentAnnotation identifies a result ConfigMap's content together with the result that it was made from.
	contentAnnotation = "jobshop.dev/content"
	// keptAnnotation marks a finished run that outlives the lowering of spec.seeds.
	keptAnnotation = "jobshop.dev/kept"

	// namePrefixLength leaves room in a pod's host name, <prefix>-<sweep hash>-<job hash>-<index>, of 63 characters.
	namePrefixLength = 32
	sweepHashLength  = 10
	jobHashLength    = 6
)

// reserved reports whether a label or annotation is the operator's or the Job controller's to set.
func reserved(key string) bool {
	return strings.HasPrefix(key, "jobshop.dev/") || strings.HasPrefix(key, batchv1.GroupName+".kubernetes.io/") ||
		key == managedByLabel || key == "controller-uid" || key == "job-name"
}

// digest returns 20 hexadecimal digits that identify a value of the API's types.
func digest[T any](value T) string {
	hash := sha256.New()
	// What came from JSON goes back to it without an error.
	_ = json.NewEncoder(hash).Encode(value)
	return hex.EncodeToString(hash.Sum(nil)[:10])
}

// sweepID differs for a problem made again under its name, and for work that returns after other work. So nothing
// that an old pod writes can reach a new sweep. It is the same when a manager repeats a step after a crash.
func sweepID(problem *v1alpha1.ScheduleProblem, workHash string) string {
	previous := ""
	if problem.Status.Sweep != nil {
		previous = problem.Status.Sweep.ID
	}
	return sweepPrefix(problem.Name) + digest([]string{string(problem.UID), workHash, previous})[:sweepHashLength]
}

func sweepPrefix(name string) string {
	return strings.ReplaceAll(cutName(name, namePrefixLength), ".", "-") + "-"
}

func problemLabelValue(name string) string {
	if len(name) <= validation.LabelValueMaxLength {
		return name
	}
	return cutName(name, validation.LabelValueMaxLength-1-sweepHashLength) + "-" + digest(name)[:sweepHashLength]
}

func cutName(name string, length int) string {
	return strings.TrimRight(name[:min(len(name), length)], ".-")
}

// maxMessageBytes is what an event's note holds.
const maxMessageBytes = 1024

// clip makes text from users and pods fit for a condition or an event: one line, of bounded length.
func clip(text string, maxBytes int) string {
	const ellipsis = "..."
	text = strings.Join(strings.FieldsFunc(strings.ToValidUTF8(text, "?"), func(r rune) bool { return r == ' ' || unicode.IsControl(r) }), " ")
	if len(text) <= maxBytes {
		return text
	}
	return strings.ToValidUTF8(text[:maxBytes-len(ellipsis)], "") + ellipsis
}

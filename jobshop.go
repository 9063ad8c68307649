// Package jobshop schedules job shops in this process. A problem is the spec of a ScheduleProblem and a result is its
// status, as package api/v1alpha1 defines them for a cluster.
//
// [Read] makes a spec of a file, [Solve] searches, [Verify] checks a result from anywhere, and [Explain] says why an
// order is late. All are safe to call from several goroutines, and none changes its arguments.
package jobshop

import (
	"errors"
	"fmt"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// Each error of Read, ReadResult, Solve and Verify is one of these to [errors.Is].
var (
	// ErrInvalid marks a file or a spec that is malformed, too large, or proven to have no schedule.
	ErrInvalid = errors.New("the input is invalid")
	// ErrNoSchedule marks a search that ended without a schedule.
	ErrNoSchedule = errors.New("no schedule was found")
	// ErrWrongResult marks a result that breaks a rule of its problem, or claims what its schedules do not bear out.
	ErrWrongResult = sweep.ErrWrongResult
)

// markedError has its cause's message alone.
type markedError struct{ cause, mark error }

func (e markedError) Error() string { return e.cause.Error() }

func (e markedError) Unwrap() []error { return []error{e.cause, e.mark} }

// ReadOptions settle what a file leaves open. The zero value detects everything.
type ReadOptions struct {
	// Mapping names the format, the sheets and the columns.
	Mapping *v1alpha1.Mapping
	// Clock gives a table its time 0, unit and time zone.
	Clock v1alpha1.Clock
}

// File is what [Read] found.
type File struct {
	// Problem has its jobs spelled out. It has a name only where a manifest gave one.
	Problem v1alpha1.ScheduleProblem
	// Summary says in one line how a table was read.
	Summary string
	// Notes say what was left unread, rounded or assumed.
	Notes []string
}

// Read recognises a manifest, a workbook, a CSV or a benchmark file by its content, gzipped or not.
func Read(data []byte, options ReadOptions) (*File, error) {
	document, err := format.Read(data, format.Options{Mapping: options.Mapping, Clock: options.Clock})
	if err != nil {
		return nil, markedError{err, ErrInvalid}
	}
	file := &File{Problem: document.Problem, Notes: document.Notes}
	if document.Inspection != nil {
		file.Summary = document.Inspection.Totals.String()
	}
	in := compile.Input{Spec: file.Problem.Spec}
	if ref := in.Spec.Instance.ConfigMapKeyRef; ref != nil {
		in.File, _ = document.Entry(*ref)
	}
	instance, notes, err := resolve(in)
	if err != nil {
		return nil, err
	}
	file.Problem.Spec.Instance, file.Notes = *instance, append(file.Notes, notes...)
	return file, nil
}

func resolve(in compile.Input) (*v1alpha1.Instance, []string, error) {
	if ref := in.Spec.Instance.ConfigMapKeyRef; ref != nil && in.File == nil {
		return nil, nil, markedError{fmt.Errorf(
			"spec.instance.configMapKeyRef: ConfigMap %q with key %q is not at hand: read a file that has it as another document, or the instance file itself",
			ref.Name, ref.Key), ErrInvalid}
	}
	instance, notes, err := in.Resolve(compile.Limits{})
	if err != nil {
		return nil, nil, markedError{err, ErrInvalid}
	}
	return instance, notes, nil
}

// ReadResult reads a result in JSON or YAML, a problem as kubectl prints it, or a plan's workbook or CSV with what a
// planner has typed into it. It checks nothing that the result claims: [Verify] does.
func ReadResult(data []byte) (*v1alpha1.ScheduleProblemStatus, error) {
	status, err := result.Read(data)
	if err != nil {
		return nil, markedError{err, ErrInvalid}
	}
	return status, nil
}

// VerifyOptions are what [Verify] may know besides the spec.
type VerifyOptions struct {
	// Earlier is the result that a replanned one continues. Without it, what had started is taken on trust.
	Earlier *v1alpha1.ScheduleProblemStatus
}

// Verify checks every schedule of a result against every rule of the spec, and all that the result claims. The status
// may hold rows alone. The error lists the broken rules.
func Verify(spec *v1alpha1.ScheduleProblemSpec, status *v1alpha1.ScheduleProblemStatus, options VerifyOptions) (*Result, error) {
	in, _, err := inputOf(spec, options.Earlier)
	if err != nil {
		return nil, err
	}
	checked, err := sweep.Check(in, status)
	switch {
	case errors.Is(err, ErrWrongResult):
		return nil, err
	case err != nil:
		return nil, markedError{err, ErrInvalid}
	}
	return &Result{result: checked}, nil
}

func inputOf(spec *v1alpha1.ScheduleProblemSpec, earlier *v1alpha1.ScheduleProblemStatus) (in compile.Input, notes []string, err error) {
	in.Spec = *spec
	instance, notes, err := resolve(in)
	if err != nil {
		return in, nil, err
	}
	if in.Spec.Instance = *instance; earlier != nil {
		sweep.Continue(&in, earlier)
	}
	return in, notes, nil
}

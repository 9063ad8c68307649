package jobshop

import (
	"fmt"
	"io"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/output"
	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// Format is a way to write a result.
type Format string

// The formats.
const (
	Table Format = "table" // a summary for a terminal
	JSON  Format = "json"  // the status, with a schedule for each Pareto point
	YAML  Format = "yaml"  // the same
	CSV   Format = "csv"   // the schedule's rows
	SVG   Format = "svg"   // a Gantt chart
	XLSX  Format = "xlsx"  // a workbook with work lists, which ReadResult reads back
	HTML  Format = "html"  // an interactive page
)

// Result holds verified schedules. They become rows only when asked for, since there may be millions.
type Result struct {
	// Name is the title of tables and pages.
	Name string

	result      *sweep.Result
	seedFailure error
}

// Status returns the result with the rows of its schedule, as a cluster would. [Result.Select] gives the schedules of
// the Pareto set.
func (r *Result) Status() *v1alpha1.ScheduleProblemStatus {
	status := r.result.Status.DeepCopy()
	status.Schedule = r.result.Task.Rows(r.result.Schedule)
	return status
}

// Select returns the result with a point of the Pareto set, counted from 1, as its schedule.
// Alternative 0 is the point's own schedule, and those from 1 on have the same values.
func (r *Result) Select(point, alternative int) (*Result, error) {
	selected := *r
	selected.result = new(*r.result)
	if err := selected.result.Select(point, alternative); err != nil {
		return nil, err
	}
	return &selected, nil
}

// Write writes the result in a format.
func (r *Result) Write(w io.Writer, format Format) error {
	return output.Write(w, output.Format(format), r.Name, r.result)
}

// Advice names the objectives that would serve the due dates or the weights, where those of the result do not.
func (r *Result) Advice() []string {
	return report.Advice(output.Plan(r.Name, r.result))
}

// SeedError says why a seed of [Solve] gave no schedule. It is nil where all gave one.
func (r *Result) SeedError() error {
	if r.seedFailure == nil {
		return nil
	}
	seeds := r.result.Status.Seeds
	return fmt.Errorf("%d of %d seeds gave no schedule: %w", seeds.Failed, seeds.Total, r.seedFailure)
}

// String says in a few sentences what was verified, and what was taken on trust.
func (r *Result) String() string {
	return r.result.Verdict()
}

// Explanation is what `jobshop explain -o json` prints. Times are in the instance's unit.
type Explanation = report.Explanation

// Explain says why the named jobs end when they do or, without names, why the makespan is no shorter and why each late
// job is late.
func Explain(r *Result, jobs ...string) (*Explanation, error) {
	return report.Explain(output.Plan(r.Name, r.result), jobs...)
}

// WriteExplanation writes what [Explain] finds as text.
func WriteExplanation(w io.Writer, r *Result, jobs ...string) error {
	return report.WriteExplanation(w, output.Plan(r.Name, r.result), jobs...)
}

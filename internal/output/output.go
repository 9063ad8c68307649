// Package output writes a result in any format, and says how long that will take.
package output

import (
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// Format is a way to write a result, and the extension of a file that holds it.
type Format string

// The formats.
const (
	Table Format = "table"
	JSON  Format = "json"
	YAML  Format = "yaml"
	CSV   Format = "csv"
	SVG   Format = "svg"
	XLSX  Format = "xlsx"
	HTML  Format = "html"
)

// Write writes the result of the named problem.
func Write(w io.Writer, format Format, name string, r *sweep.Result) error {
	if r.Schedule == nil {
		return writeAsStored(w, format, r)
	}
	switch format {
	case Table:
		return report.WriteSummary(w, Plan(name, r))
	case JSON:
		return result.WriteJSON(w, r)
	case YAML:
		return result.WriteYAML(w, r)
	case CSV:
		return result.WriteCSV(w, r.Task.Rows(r.Schedule), result.LabelsOf(r.Task.Problem))
	case SVG:
		return report.WriteSVG(w, Plan(name, r))
	case XLSX:
		return report.WriteWorkbook(w, Plan(name, r))
	case HTML:
		return report.WritePage(w, Plan(name, r))
	}
	return fmt.Errorf("there is no format %q", format)
}

// Plan returns a result as reports take it.
func Plan(name string, r *sweep.Result) report.Plan {
	plan := report.Plan{
		Name:       name,
		Problem:    r.Task.Problem,
		Objectives: r.Task.Objectives,
		Status:     &r.Status,
		Schedule:   r.Schedule,
		Points:     make([]*shop.Schedule, len(r.Points)),
	}
	for i, schedules := range r.Points {
		if len(schedules) > 0 {
			plan.Points[i] = schedules[0]
		}
	}
	return plan
}

// timeEachRow is about what it takes to verify an operation and write it in a format.
var timeEachRow = map[Format]time.Duration{
	Table: time.Microsecond, JSON: 750 * time.Nanosecond, YAML: time.Microsecond, CSV: 3 * time.Microsecond,
	SVG: 3 * time.Microsecond, HTML: 3 * time.Microsecond, XLSX: 45 * time.Microsecond,
}

// What the checking of late orders takes for an operation, and at most.
const (
	timeToExplain     = 25 * time.Microsecond
	mostTimeToExplain = 2 * time.Second
)

// Time estimates how long a task's result will take to verify, and to write in all the formats.
func Time(task *sweep.Task, formats []Format) time.Duration {
	operations := len(task.Problem.Ops)
	frontRows := operations
	if len(task.Objectives) > 1 || task.Problem.Flexible() {
		// A front has about ten points, and on a large shop room for no more than three.
		frontRows = max(3*operations, min(10*operations, 200_000))
	}
	needs := 0
	for op := range task.Problem.Ops {
		needs += len(task.Problem.Ops[op].NeedsOf(0))
	}
	dueDates := slices.ContainsFunc(task.Problem.Jobs, func(job shop.Job) bool { return job.Due != shop.Never })
	var total time.Duration
	for _, format := range formats {
		rows := operations
		if format == SVG || format == HTML || format == XLSX {
			// A need is a bar or a row of its own, and is timed on several calendars.
			rows += needs + needs/2
		}
		if format == XLSX && task.Problem.Clock != nil {
			// Dates take longer than numbers, and the schedule's sheet has both.
			rows += 2 * operations / 3
		}
		if dueDates && (format == HTML || format == XLSX) {
			total += min(timeToExplain*time.Duration(operations), mostTimeToExplain)
		}
		if format == JSON || format == YAML || format == HTML {
			rows += frontRows
		}
		total += timeEachRow[format] * time.Duration(rows)
	}
	return total
}

package main

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/jobshop-operator/jobshop/internal/format/result"
	"github.com/jobshop-operator/jobshop/internal/report"
	"github.com/jobshop-operator/jobshop/internal/report/schedulecsv"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

var resultFormats = []outputFormat{formatTable, formatJSON, formatYAML, formatCSV, formatSVG, formatXLSX, formatHTML}

// outputFlags say in which formats a result is written, and where.
type outputFlags struct {
	outputs []string
	page    string
	formats []outputFormat
	// fallback is the format where no flag names one.
	fallback     outputFormat
	destinations []destination
}

func (f *outputFlags) register(cmd *cobra.Command, fallback outputFormat) {
	f.formats, f.fallback = resultFormats, fallback
	cmd.Flags().StringArrayVarP(&f.outputs, "output", "o", nil,
		"a `format` to print ("+listed(resultFormats)+"), or a file to write, such as plan.xlsx; may be repeated (default "+string(fallback)+")")
	cmd.Flags().StringVar(&f.page, "report", "", "write the interactive report to this HTML `file`")
	completes(cmd, "output", resultFormats)
}

func (f *outputFlags) given() bool {
	return len(f.outputs) > 0 || f.page != ""
}

// check settles the destinations. Where all are files, the summary goes to standard output.
func (f *outputFlags) check(inputs ...string) error {
	printed := destination{format: formatTable}
	if !f.given() {
		printed.format = f.fallback
	}
	var files []destination
	for i, output := range f.outputs {
		d, err := parseDestination(output, f.formats)
		switch {
		case err != nil:
			return err
		case d.path != "":
			files = append(files, d)
		case len(files) < i:
			return usageError(errors.New("only one -o can go to standard output: give the others file names, such as -o plan.csv"))
		default:
			printed = d
		}
	}
	if f.page != "" {
		files = append(files, destination{format: formatHTML, path: f.page})
	}
	// Files come first, since a reader that closes the pipe ends the process.
	f.destinations = slices.Concat(files, []destination{printed})
	for _, d := range f.destinations {
		if err := d.check(inputs...); err != nil {
			return err
		}
	}
	return nil
}

// timeEachRow is about what it takes to verify an operation and write it in a format.
var timeEachRow = map[outputFormat]time.Duration{
	formatTable: time.Microsecond, formatJSON: 750 * time.Nanosecond, formatYAML: time.Microsecond, formatCSV: 1500 * time.Nanosecond,
	formatSVG: 3 * time.Microsecond, formatHTML: 3 * time.Microsecond, formatXLSX: 20 * time.Microsecond,
}

// writingTime estimates how long a task's result will take to verify and write.
func (f *outputFlags) writingTime(task *sweep.Task) time.Duration {
	operations := len(task.Problem.Ops)
	frontRows := operations
	if len(task.Objectives) > 1 || task.Problem.Flexible() {
		// A front has about ten points, and on a large shop room for no more than three.
		frontRows = max(3*operations, min(10*operations, 200_000))
	}
	var total time.Duration
	for _, d := range f.destinations {
		rows := operations
		if d.format == formatJSON || d.format == formatYAML || d.format == formatHTML {
			rows += frontRows
		}
		total += timeEachRow[d.format] * time.Duration(rows)
	}
	return total
}

// write goes on after a failure, so that the other destinations still get the result.
func (f *outputFlags) write(name string, r *sweep.Result) error {
	var failures []error
	for _, d := range f.destinations {
		failures = append(failures, d.write(func(w io.Writer) error { return writeResult(w, d.format, name, r) }))
	}
	return errors.Join(failures...)
}

func writeResult(w io.Writer, format outputFormat, name string, r *sweep.Result) error {
	switch format {
	case formatJSON:
		return result.WriteJSON(w, r)
	case formatYAML:
		return result.WriteYAML(w, r)
	case formatCSV:
		return schedulecsv.Write(w, r.Task.Rows(r.Schedule))
	case formatSVG:
		return report.WriteSVG(w, planOf(name, r))
	case formatXLSX:
		return report.WriteWorkbook(w, planOf(name, r))
	case formatHTML:
		return report.WritePage(w, planOf(name, r))
	default:
		return report.WriteSummary(w, planOf(name, r))
	}
}

func planOf(name string, r *sweep.Result) report.Plan {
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

// pointFlags pick a schedule from the Pareto set.
type pointFlags struct {
	flags       *pflag.FlagSet
	point       int
	alternative int
}

func (f *pointFlags) register(cmd *cobra.Command) {
	f.flags = cmd.Flags()
	f.flags.IntVar(&f.point, "point", 0, "use the Pareto point with this `number`, counted from 1, in place of the best schedule")
	f.flags.IntVar(&f.alternative, "alternative", 0, "use the point's alternative schedule with this `number`, counted from 1")
}

func (f *pointFlags) apply(r *sweep.Result) error {
	if !f.flags.Changed("point") {
		if !f.flags.Changed("alternative") {
			return nil
		}
		f.point = 1
	}
	if err := r.Select(f.point, f.alternative); err != nil {
		return usageError(err)
	}
	return nil
}

package main

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"unicode/utf8"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/jobshop-operator/jobshop"
	"github.com/jobshop-operator/jobshop/internal/output"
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
	for i, value := range f.outputs {
		d, err := parseDestination(value, f.formats)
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

// resultFormats returns the format of each destination.
func (f *outputFlags) resultFormats() []jobshop.Format {
	var formats []jobshop.Format
	for _, d := range f.destinations {
		formats = append(formats, jobshop.Format(d.format))
	}
	return formats
}

// write writes a result that was fetched from a cluster.
func (f *outputFlags) write(name string, r *sweep.Result) error {
	return f.writeWith(func(w io.Writer, format jobshop.Format) error { return output.Write(w, output.Format(format), name, r) })
}

// writeWith goes on after a failure, so that the other destinations still get the result.
func (f *outputFlags) writeWith(write func(io.Writer, jobshop.Format) error) error {
	var failures []error
	for _, d := range f.destinations {
		failures = append(failures, d.write(func(w io.Writer) error {
			if d.format != formatCSV || d.path == "" {
				return write(w, jobshop.Format(d.format))
			}
			var text bytes.Buffer
			if err := write(&text, jobshop.CSV); err != nil {
				return err
			}
			_, err := w.Write(withByteOrderMark(text.Bytes()))
			return err
		}))
	}
	return errors.Join(failures...)
}

// withByteOrderMark marks a text that is not ASCII, which a spreadsheet would otherwise read in a local encoding.
func withByteOrderMark(text []byte) []byte {
	if utf8.RuneCount(text) == len(text) {
		return text
	}
	return append([]byte("\ufeff"), text...)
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

func (f *pointFlags) given() bool {
	if !f.flags.Changed("point") {
		f.point = 1
	}
	return f.flags.Changed("point") || f.flags.Changed("alternative")
}

// apply is for a result that was fetched from a cluster.
func (f *pointFlags) apply(r *sweep.Result) error {
	if !f.given() {
		return nil
	}
	if err := r.Select(f.point, f.alternative); err != nil {
		return usageError(err)
	}
	return nil
}

func (f *pointFlags) selectFrom(r *jobshop.Result) (*jobshop.Result, error) {
	if !f.given() {
		return r, nil
	}
	selected, err := r.Select(f.point, f.alternative)
	if err != nil {
		return nil, usageError(err)
	}
	return selected, nil
}

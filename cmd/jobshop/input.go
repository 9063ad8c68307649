package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"k8s.io/apimachinery/pkg/util/validation"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/result"
)

const (
	stdinPath       = "-"
	maxMappingBytes = 1 << 20
)

// readFlags settle how FILE is read.
type readFlags struct {
	options format.Options
	mapping string // the path of a saved one
	quiet   bool
}

func (f *readFlags) register(cmd *cobra.Command) {
	flags, o := newFlagGroup("Reading FILE"), &f.options
	flags.StringVar((*string)(&o.Format), "format", "", "the `format`, where the content leaves doubt: "+listed(format.Formats()))
	flags.StringVar(&o.Instance, "instance", "", "the `name` of the instance, in a file that holds several")
	flags.StringVar(&o.Sheet, "sheet", "", "the `name` of the workbook's sheet of operations")
	flags.StringArrayVar(&o.Columns, "column", nil, "map a column as `ROLE=HEADER`, or ROLE:UNIT=SHEET!HEADER; roles are "+listed(format.ColumnRoles()))
	flags.StringArrayVar(&o.SheetRoles, "sheet-role", nil, "map a sheet as `ROLE=NAME`; roles are "+listed(format.SheetRoles()))
	flags.StringVar(&o.Layout, "layout", "", "the `meaning` of several times in a row: route or alternatives")
	flags.StringVar(&o.MostUrgent, "most-urgent", "", "which `priority` is the most urgent: lowest or highest")
	flags.StringArrayVar(&o.Statuses, "status", nil, "map a status as `MEANING=TEXT`, with open, done or "+input.StatusCancelled)
	flags.StringArrayVar(&o.Machines, "machine", nil, "map a machine's cell as `TEXT=M1|M2`, or as TEXT=outside")
	flags.StringVar(&o.HiddenRows, "hidden-rows", "", "`what` to do with hidden and struck-out rows: skip or read")
	flags.StringVar(&f.mapping, "mapping", "", "a `file` from inspect --save-mapping; the other flags outrank it")
	flags.StringVar(&o.DateOrder, "date-order", "", "the `order` of dates such as 03/04/2027: dmy or mdy")
	flags.StringVar(&o.Decimal, "decimal", "", "the decimal `mark`: point or comma")
	flags.StringVar(&o.Encoding, "encoding", "", "the text's `encoding`, such as windows-1250")
	flags.StringVar(&o.Clock.Start, "start", "", "the `date` of time 0, such as 2027-03-01T06:00")
	flags.StringVar(&o.Clock.Unit, "unit", "", "the `unit` of durations: second, minute, hour or day")
	flags.StringVar(&o.Clock.TimeZone, "time-zone", "", "the shop's time `zone`, such as Europe/Berlin")
	flags.addTo(cmd)
	registerQuiet(cmd, &f.quiet)
	completes(cmd, "format", format.Formats())
	completes(cmd, "layout", []string{input.LayoutRoute, input.LayoutAlternatives})
	completes(cmd, "most-urgent", []string{input.LowestFirst, input.HighestFirst})
	completes(cmd, "hidden-rows", []string{input.SkipHidden, input.ReadHidden})
	completes(cmd, "date-order", []string{"dmy", "mdy"})
	completes(cmd, "decimal", []string{"point", "comma"})
	completes(cmd, "unit", []string{"second", "minute", "hour", "day"})
}

func registerQuiet(cmd *cobra.Command, quiet *bool) {
	cmd.Flags().BoolVarP(quiet, "quiet", "q", false, "show neither notes nor progress")
}

// problemFile is FILE as a manifest.
type problemFile struct {
	problem *v1alpha1.ScheduleProblem
	// entry is the ConfigMap entry that the manifest refers to, where the file has that too.
	entry []byte
	// selfContained is the file itself, where it is text that gives the same instance without any flag.
	selfContained []byte
}

// load returns a file with the options to read it by.
func (f *readFlags) load(path string) ([]byte, format.Options, error) {
	options := f.options
	if err := onlyOneStdin(path, f.mapping); err != nil {
		return nil, options, err
	}
	if f.mapping != "" {
		saved, err := readFile(f.mapping, maxMappingBytes)
		if err != nil {
			return nil, options, err
		}
		if options.Mapping, err = format.ReadMapping(saved); err != nil {
			return nil, options, badInput(f.mapping, err)
		}
	}
	data, err := readFileOrFolder(path)
	return data, options, err
}

// readFileOrFolder returns a folder as a zip archive of its tables.
func readFileOrFolder(path string) ([]byte, error) {
	if info, err := os.Stat(path); path == stdinPath || err != nil || !info.IsDir() {
		return readFile(path, format.DefaultMaxBytes)
	}
	data, err := format.ZipFolder(os.DirFS(path), format.DefaultMaxBytes)
	if err != nil {
		return nil, badInput(path, err)
	}
	return data, nil
}

func (f *readFlags) read(path string) (*problemFile, error) {
	data, options, err := f.load(path)
	if err != nil {
		return nil, err
	}
	document, err := format.Read(data, options)
	if err != nil {
		return nil, badInput(path, err)
	}
	if document.Inspection != nil && !f.quiet {
		tell(document.Inspection.Totals.String())
	}
	f.note(document.Notes)
	file := &problemFile{problem: &document.Problem}
	if ref := document.Problem.Spec.Instance.ConfigMapKeyRef; ref != nil {
		file.entry, _ = document.Entry(*ref)
	}
	isText := !slices.Contains([]format.Format{format.Manifest, format.XLSX, format.Zip}, document.Format)
	if isText && reflect.ValueOf(options).IsZero() {
		file.selfContained = data
	}
	if file.problem.Name == "" {
		file.problem.Name = nameAfter(path)
	}
	return file, nil
}

// readInput reads a FILE that must hold its whole instance.
func (f *readFlags) readInput(path string) (*v1alpha1.ScheduleProblem, compile.Input, error) {
	file, err := f.readWhole(path)
	if err != nil {
		return nil, compile.Input{}, err
	}
	return file.problem, compile.Input{Spec: file.problem.Spec, File: file.entry}, nil
}

// readWhole refuses a manifest whose instance is elsewhere.
func (f *readFlags) readWhole(path string) (*problemFile, error) {
	file, err := f.read(path)
	if err != nil {
		return nil, err
	}
	if ref := file.problem.Spec.Instance.ConfigMapKeyRef; ref != nil && file.entry == nil {
		return nil, badInput(path, fmt.Errorf(
			"spec.instance.configMapKeyRef: the file has no ConfigMap %q with key %q: add it as another document, or give the instance file itself",
			ref.Name, ref.Key))
	}
	return file, nil
}

func (f *readFlags) note(notes []string) {
	for _, note := range notes {
		if !f.quiet {
			tell("Note: " + note)
		}
	}
}

func readResult(path string) (*v1alpha1.ScheduleProblemStatus, error) {
	data, err := readFile(path, result.MaxBytes)
	if err != nil {
		return nil, err
	}
	status, err := result.Read(data)
	if err != nil {
		return nil, badInput(path, err)
	}
	return status, nil
}

func readFile(path string, limit int64) ([]byte, error) {
	file := os.Stdin
	if path != stdinPath {
		var err error
		if file, err = os.Open(path); err != nil {
			return nil, badInput(path, withoutPath(err))
		}
		defer file.Close()
	}
	var size int64
	if info, err := file.Stat(); err == nil && info.Mode().IsRegular() {
		size = info.Size()
	}
	var data bytes.Buffer
	if size <= limit {
		data.Grow(int(size) + bytes.MinRead)
		if _, err := data.ReadFrom(io.LimitReader(file, limit+1)); err != nil {
			return nil, badInput(path, withoutPath(err))
		}
	}
	if max(size, int64(data.Len())) > limit {
		return nil, badInput(path, fmt.Errorf("the file is larger than the limit of %d MiB", limit>>20))
	}
	return data.Bytes(), nil
}

// onlyOneStdin refuses to read standard input twice.
func onlyOneStdin(paths ...string) error {
	if first := slices.Index(paths, stdinPath); first >= 0 && slices.Contains(paths[first+1:], stdinPath) {
		return usageError(errors.New("only one file can be standard input"))
	}
	return nil
}

func withoutPath(err error) error {
	if pathError, ok := errors.AsType[*fs.PathError](err); ok {
		return pathError.Err
	}
	return err
}

func badInput(path string, err error) error {
	return exitError{inFile(path, err), exitBadInput}
}

func inFile(path string, err error) error {
	if path == stdinPath {
		path = "standard input"
	}
	return fmt.Errorf("%s: %w", path, err)
}

var notInNames = regexp.MustCompile(`[^a-z0-9]+`)

// nameAfter makes a Kubernetes name from a file's.
func nameAfter(path string) string {
	name := strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".gz")
	name = notInNames.ReplaceAllString(strings.TrimSuffix(name, filepath.Ext(name)), "-")
	return cmp.Or(strings.Trim(name[:min(len(name), validation.DNS1123LabelMaxLength)], "-"), "problem")
}

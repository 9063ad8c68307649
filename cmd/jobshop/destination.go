package main

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/jobshop-operator/jobshop/internal/format"
)

// outputFormat is a value of -o, and the extension of a file in that format.
type outputFormat string

const (
	formatTable outputFormat = "table"
	formatJSON  outputFormat = "json"
	formatYAML  outputFormat = "yaml"
	formatCSV   outputFormat = "csv"
	formatSVG   outputFormat = "svg"
	formatXLSX  outputFormat = "xlsx"
	formatHTML  outputFormat = "html"
)

var otherExtensions = map[string]outputFormat{"txt": formatTable, "yml": formatYAML, "htm": formatHTML}

// destination is a format and where it goes.
type destination struct {
	format outputFormat
	// path is empty for standard output.
	path string
}

// parseDestination reads a value of -o: a format, or a file whose extension names one.
func parseDestination(value string, formats []outputFormat) (destination, error) {
	d := destination{format: outputFormat(strings.ToLower(value))}
	if extension := filepath.Ext(value); extension != "" {
		d = destination{format: outputFormat(strings.ToLower(extension[1:])), path: value}
	}
	if format, ok := otherExtensions[string(d.format)]; ok {
		d.format = format
	}
	if !slices.Contains(formats, d.format) {
		return d, usageError(fmt.Errorf("-o %s: give one of %s, or a file name that ends in one", value, listed(formats)))
	}
	return d, nil
}

// check finds out, before any work is done, whether writing would fail or would replace one of the inputs.
func (d destination) check(inputs ...string) error {
	if d.path == "" {
		if (d.format == formatXLSX || d.format == formatHTML) && term.IsTerminal(int(os.Stdout.Fd())) {
			return usageError(fmt.Errorf("%[1]s is not for a terminal: name a file, as in -o plan.%[1]s, or redirect the output", d.format))
		}
		return nil
	}
	if folder := slices.IndexFunc(inputs, d.isTableIn); folder >= 0 {
		return usageError(fmt.Errorf("%s would be among the input files in %s: write it elsewhere", d.path, inputs[folder]))
	}
	if existing, err := os.Stat(d.path); err == nil {
		for _, input := range inputs {
			if info, err := os.Stat(input); err == nil && existing.Mode().IsRegular() && os.SameFile(info, existing) {
				return usageError(fmt.Errorf("%s is an input: the output would replace it", d.path))
			}
		}
		if existing.IsDir() {
			return d.failed(errors.New("it is a directory"))
		}
		if !existing.Mode().IsRegular() {
			return nil
		}
		file, err := os.OpenFile(d.path, os.O_WRONLY, 0)
		if err != nil {
			return d.failed(err)
		}
		file.Close()
	}
	draft, err := createBeside(d.target())
	if err != nil {
		return d.failed(err)
	}
	return d.failed(errors.Join(draft.Close(), os.Remove(draft.Name())))
}

// isTableIn reports whether reading a folder would take the output for one of its tables.
func (d destination) isTableIn(folder string) bool {
	info, err := os.Stat(folder)
	if err != nil || !info.IsDir() || !format.IsTableName(d.path) {
		return false
	}
	folder, _ = filepath.Abs(folder)
	output, _ := filepath.Abs(d.path)
	within, err := filepath.Rel(folder, output)
	return err == nil && filepath.IsLocal(within)
}

// write replaces a file only once all of its content is written.
func (d destination) write(content func(io.Writer) error) error {
	if d.path == "" {
		return content(os.Stdout)
	}
	existing, err := os.Stat(d.path)
	if err == nil && !existing.Mode().IsRegular() {
		device, err := os.OpenFile(d.path, os.O_WRONLY, 0)
		if err != nil {
			return d.failed(err)
		}
		return d.failed(errors.Join(content(device), device.Close()))
	}

	draft, err := createBeside(d.target())
	if err != nil {
		return d.failed(err)
	}
	defer os.Remove(draft.Name())
	if existing != nil {
		_ = draft.Chmod(existing.Mode().Perm()) // Some file systems have no modes.
	}
	if err := errors.Join(content(draft), draft.Close()); err != nil {
		return d.failed(err)
	}
	return d.failed(os.Rename(draft.Name(), d.target()))
}

// target is the file behind any symbolic link.
func (d destination) target() string {
	if target, err := filepath.EvalSymlinks(d.path); err == nil {
		return target
	}
	return d.path
}

func (d destination) failed(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", d.path, withoutPath(err))
}

// createBeside makes a new file that can be renamed to path. Unlike os.CreateTemp, it leaves the mode to the umask.
func createBeside(path string) (*os.File, error) {
	return os.OpenFile(filepath.Join(filepath.Dir(path), ".jobshop-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
}

// registerOutput adds the -o of a command with one output. The first format is the default.
func registerOutput(cmd *cobra.Command, value *string, formats []outputFormat) {
	cmd.Flags().StringVarP(value, "output", "o", string(formats[0]), "a `format` to print ("+listed(formats)+"), or a file to write")
	completes(cmd, "output", formats)
}

func checkedDestination(value string, formats []outputFormat, inputs ...string) (destination, error) {
	d, err := parseDestination(value, formats)
	if err != nil {
		return d, err
	}
	return d, d.check(inputs...)
}

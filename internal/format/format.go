// Package format turns the files that people have into ScheduleProblem manifests, and writes manifests and the
// workbook template. It reads untrusted input inside the manager, so every reader works within Limits.
// This package recognises the file; benchmark, manifest and table read it.
package format

import (
	"errors"
	"fmt"
	"io"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/benchmark"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/manifest"
	"github.com/jobshop-operator/jobshop/internal/format/table"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
	"github.com/jobshop-operator/jobshop/internal/format/table/template"
)

type (
	// Format names a kind of file.
	Format = input.Format
	// Options settle what a file leaves open.
	Options = input.Options
	// Limits bound the memory and time that a file can claim.
	Limits = input.Limits
	// Document is what a file holds.
	Document = input.Document
	// Inspection shows how a table was read.
	Inspection = input.Inspection
)

// The formats that callers tell apart, and the default limits.
const (
	Manifest = input.Manifest
	CSV      = input.CSV
	XLSX     = input.XLSX
	Zip      = input.Zip

	DefaultMaxBytes      = input.DefaultMaxBytes
	DefaultMaxOperations = input.DefaultMaxOperations
)

// ErrTooLarge marks a file that is past a limit.
var ErrTooLarge = input.ErrTooLarge

// Formats lists the values of Options.Format.
func Formats() []string { return input.Formats() }

// ColumnRoles lists the roles that Options.Columns can give to a column.
func ColumnRoles() []string { return mapping.ColumnRoles() }

// SheetRoles lists the roles that Options.SheetRoles can give to a sheet.
func SheetRoles() []string { return mapping.SheetRoles() }

// Read recognises a file, gzipped or not, by its content and returns it as a manifest.
// An error names the line, field or cell at fault, but not the file.
func Read(data []byte, opts Options) (*Document, error) {
	document, err := Inspect(data, opts)
	if err != nil {
		return nil, err
	}
	return document, nil
}

// Inspect is Read, but with an error it still returns the notes so far, and the inspection of a table.
func Inspect(data []byte, opts Options) (*Document, error) {
	r, err := input.NewReading(opts)
	if err == nil {
		err = read(r, data)
	}
	if err != nil {
		return r.Doc, err
	}
	return r.Finish(), nil
}

func read(r *input.Reading, data []byte) error {
	data, err := r.Decompress(data)
	if err != nil {
		return err
	}
	if r.Format == Zip || r.Format == "" && cells.IsWorkbook(data) {
		if files, isArchive := filesIn(data); isArchive {
			return readArchive(r, files)
		}
	}
	if r.Format == XLSX || r.Format == Zip || cells.IsWorkbook(data) {
		return readWorkbook(r, data)
	}
	text, err := r.DecodeText(data)
	if err != nil {
		return err
	}
	switch {
	case r.Format == "" && benchmark.IsProject(text):
		return benchmark.Read(r, text)
	case r.Format == Manifest, r.Format == input.JSON, r.Format == "" && manifest.LooksStructured(text):
		return readStructured(r, text)
	case r.Format == CSV, r.Format == "" && looksTabular(text):
		return readCSV(r, text)
	default:
		return benchmark.Read(r, text)
	}
}

func readWorkbook(r *input.Reading, data []byte) error {
	if r.Format == Zip {
		return fmt.Errorf("the file is no zip archive of tables, so it does not fit %s",
			r.SpellWith(input.FormatOption, "zip"))
	}
	if r.Format != "" && r.Format != XLSX {
		return fmt.Errorf("the file is a workbook or another zip archive, which does not fit %s",
			r.SpellWith(input.FormatOption, string(r.Format)))
	}
	r.Doc.Format = XLSX
	sheets, err := cells.FromXLSX(r, data)
	if err != nil {
		return err
	}
	return table.Read(r, sheets)
}

func readCSV(r *input.Reading, text string) error {
	r.Doc.Format = CSV
	sheet, err := cells.FromCSV(r, text)
	if err != nil {
		return err
	}
	return table.Read(r, []*cells.Sheet{sheet})
}

// readStructured reads a manifest or another project's instance. What is neither may be a table's records.
func readStructured(r *input.Reading, text string) error {
	untouched := *r
	err := manifest.Read(r, text)
	if err == nil || r.Format == Manifest || errors.Is(err, ErrTooLarge) {
		return err
	}
	untouched.Doc = &Document{Format: input.JSON}
	sheets, recordsErr := manifest.Records(&untouched, text)
	if recordsErr != nil || sheets == nil {
		return err
	}
	if recordsErr = table.Read(&untouched, sheets); errors.Is(recordsErr, mapping.ErrNoOperations) && r.Choices.Columns == nil {
		return err
	}
	*r = untouched
	return recordsErr
}

// ReadMapping reads a saved mapping.
func ReadMapping(data []byte) (*v1alpha1.Mapping, error) {
	text, err := Text(data)
	if err != nil {
		return nil, err
	}
	return manifest.ReadMapping(text)
}

// Text returns a text file, gzipped or not and in any encoding that Read detects, as UTF-8.
func Text(data []byte) (string, error) {
	r, err := input.NewReading(Options{})
	if err == nil {
		data, err = r.Decompress(data)
	}
	if err != nil {
		return "", err
	}
	return r.DecodeText(data)
}

// WriteYAML writes a manifest as YAML with one operation a line.
func WriteYAML(w io.Writer, problem *v1alpha1.ScheduleProblem) error {
	return manifest.WriteYAML(w, problem)
}

// WriteJSON writes a manifest as indented JSON with one operation a line.
func WriteJSON(w io.Writer, problem *v1alpha1.ScheduleProblem) error {
	return manifest.WriteJSON(w, problem)
}

// WriteTemplate writes a workbook with a small shop in it, for a planner to overwrite.
func WriteTemplate(w io.Writer) error { return template.Write(w) }

// Package formattest checks how files are read.
package formattest

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Sketch writes jobs in short, as "A due=9: cut(mill=6 saw=4) face(mill=2); B: ...".
func Sketch(instance v1alpha1.Instance) string {
	instant := func(i *v1alpha1.Instant) string {
		if i.Date != "" {
			return i.Date
		}
		return fmt.Sprint(i.Number)
	}
	var jobs []string
	for _, job := range instance.Jobs {
		text := job.Name
		if job.Release != nil {
			text += " release=" + instant(job.Release)
		}
		if job.Due != nil {
			text += " due=" + instant(job.Due)
		}
		if job.Weight != nil {
			text += fmt.Sprint(" weight=", *job.Weight)
		}
		if job.After != nil {
			text += " after=" + strings.Join(job.After, "+")
		}
		text += ":"
		for _, op := range job.Operations {
			var parts []string
			for _, machine := range slices.Sorted(maps.Keys(op.Durations)) {
				parts = append(parts, machine+"="+input.FormatNumber(op.Durations[machine]))
			}
			text += " " + op.Name + "(" + strings.Join(parts, " ") + ")" + op.Family
		}
		jobs = append(jobs, text)
	}
	return strings.Join(jobs, "; ")
}

// Case is a file with either the jobs and a note that it must give, or a part of its error.
type Case struct {
	Name, File string
	Opts       format.Options
	Want, Note string
	Err        string
}

// Check reads the file and compares.
func (c Case) Check(t *testing.T) *format.Document {
	t.Helper()
	doc, err := format.Read([]byte(c.File), c.Opts)
	if c.Err != "" {
		if err == nil || !strings.Contains(err.Error(), c.Err) {
			t.Fatalf("error = %v, want one with %q", err, c.Err)
		}
		return nil
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := Sketch(doc.Problem.Spec.Instance); got != c.Want {
		t.Errorf("jobs:\n got %s\nwant %s", got, c.Want)
	}
	if notes := strings.Join(doc.Notes, "\n"); !strings.Contains(notes, c.Note) || c.Note == "" && notes != "" {
		t.Errorf("notes = %q, want %q", notes, c.Note)
	}
	return doc
}

// CheckAll checks each case as a subtest.
func CheckAll(t *testing.T, cases []Case) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.Name, func(t *testing.T) { c.Check(t) })
	}
}

// Gzipped compresses a file.
func Gzipped(tb testing.TB, text string) string {
	tb.Helper()
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	if _, err := w.Write([]byte(text)); err != nil {
		tb.Fatal(err)
	}
	if err := w.Close(); err != nil {
		tb.Fatal(err)
	}
	return out.String()
}

// Tight keeps a fuzzed file small.
var Tight = format.Options{Limits: format.Limits{Bytes: 1 << 20, Operations: 1000}}

// ReadAnything holds for any input: no panic, and what is read can be written, and read again as the same jobs.
func ReadAnything(t *testing.T, data []byte) {
	doc, err := format.Read(data, Tight)
	if err != nil {
		return
	}
	instance := doc.Problem.Spec.Instance
	for _, job := range instance.Jobs {
		for _, op := range job.Operations {
			for _, duration := range op.Durations {
				if doc.Format != format.Manifest && input.CheckDuration(duration) != nil {
					t.Fatalf("let the duration %v pass", duration)
				}
			}
		}
	}
	var out bytes.Buffer
	if err := format.WriteJSON(&out, &doc.Problem); err != nil {
		t.Fatal(err)
	}
	again, err := format.Read(out.Bytes(), format.Options{})
	if doc.Format != format.Manifest && (err != nil || Sketch(again.Problem.Spec.Instance) != Sketch(instance)) {
		t.Fatalf("the manifest reads back differently (%v):\n%s", err, &out)
	}
}

// FuzzFrom fuzzes the readers, starting from the files of cases.
func FuzzFrom(f *testing.F, cases []Case) {
	for _, c := range cases {
		f.Add([]byte(c.File))
	}
	f.Fuzz(ReadAnything)
}

// Template reads the workbook template.
func Template(t *testing.T) *format.Document {
	t.Helper()
	var out bytes.Buffer
	if err := format.WriteTemplate(&out); err != nil {
		t.Fatal(err)
	}
	doc, err := format.Read(out.Bytes(), format.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

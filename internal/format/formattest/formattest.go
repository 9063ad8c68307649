// Package formattest checks how files are read.
package formattest

import (
	"bytes"
	"compress/gzip"
	"encoding/json"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/format"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Case is a file with either the jobs and a note that it must give, or a part of its error.
type Case struct {
	Name, File string
	Opts       format.Options
	Want, Note string
	Err        string
	// Shop is a part of the instance's JSON, without its jobs and quotes.
	Shop string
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
	instance := doc.Problem.Spec.Instance
	instance.Jobs = nil
	if text, err := json.Marshal(instance); err != nil || !strings.Contains(strings.ReplaceAll(string(text), `"`, ""), c.Shop) {
		t.Errorf("shop (%v):\n got %s\nwant %s", err, strings.ReplaceAll(string(text), `"`, ""), c.Shop)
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

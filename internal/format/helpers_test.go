package format

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// sketch writes jobs in short, as "A due=9: cut(mill=6 saw=4) face(mill=2); B: ...".
func sketch(instance v1alpha1.Instance) string {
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
				parts = append(parts, machine+"="+formatNumber(op.Durations[machine]))
			}
			text += " " + op.Name + "(" + strings.Join(parts, " ") + ")" + op.Family
		}
		jobs = append(jobs, text)
	}
	return strings.Join(jobs, "; ")
}

// reading is a file with either the jobs and a note that it must give, or a part of its error.
type reading struct {
	name, file string
	opts       Options
	want, note string
	err        string
}

func (c reading) check(t *testing.T) *Document {
	t.Helper()
	doc, err := Read([]byte(c.file), c.opts)
	if c.err != "" {
		if err == nil || !strings.Contains(err.Error(), c.err) {
			t.Fatalf("error = %v, want one with %q", err, c.err)
		}
		return nil
	}
	if err != nil {
		t.Fatal(err)
	}
	if got := sketch(doc.Problem.Spec.Instance); got != c.want {
		t.Errorf("jobs:\n got %s\nwant %s", got, c.want)
	}
	if notes := strings.Join(doc.Notes, "\n"); !strings.Contains(notes, c.note) || c.note == "" && notes != "" {
		t.Errorf("notes = %q, want %q", notes, c.note)
	}
	return doc
}

func checkAll(t *testing.T, cases []reading) {
	t.Helper()
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { c.check(t) })
	}
}

func gzipped(tb testing.TB, text string) string {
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

package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"strconv"
	"strings"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// The libraries encode all of a result but its rows. Those are streamed, one a line: there may be millions.

// WriteJSON writes the status, with a schedule for each Pareto point.
func WriteJSON(w io.Writer, r *sweep.Result) error {
	head, err := json.MarshalIndent(headOf(r), "", "  ")
	if err != nil {
		return err
	}
	out := newRowWriter(w, r.Task.Problem, appendJSONString, `"`)
	out.text(string(bytes.TrimSuffix(head, []byte("\n}"))), ",\n  \"schedule\": ")
	out.jsonRows(r.Schedule, "  ")
	separator := ",\n  \"paretoSet\": [\n    "
	for i, schedules := range r.Points {
		point, err := json.MarshalIndent(r.Status.ParetoSet[i], "    ", "  ")
		if err != nil {
			return err
		}
		out.text(separator, string(bytes.TrimSuffix(point, []byte("\n    }"))))
		for k, s := range schedules {
			switch k {
			case 0:
				out.text(",\n      \"schedule\": ")
			case 1:
				out.text(",\n      \"alternatives\": [{\"schedule\": ")
			default:
				out.text("}, {\"schedule\": ")
			}
			out.jsonRows(s, "      ")
		}
		if len(schedules) > 1 {
			out.text("}]")
		}
		out.text("\n    }")
		separator = ",\n    "
	}
	if len(r.Points) > 0 {
		out.text("\n  ]")
	}
	out.text("\n}\n")
	return out.Flush()
}

// WriteYAML writes the same as WriteJSON.
func WriteYAML(w io.Writer, r *sweep.Result) error {
	head, err := yaml.Marshal(headOf(r))
	if err != nil {
		return err
	}
	// Go's escapes are all YAML's too, and cover the characters that YAML forbids and JSON does not.
	out := newRowWriter(w, r.Task.Problem, strconv.AppendQuote, "")
	out.text(string(head), "schedule:\n")
	out.rows(r.Schedule, "- ", "\n")
	if len(r.Points) > 0 {
		out.text("paretoSet:\n")
	}
	for i, schedules := range r.Points {
		point, err := yaml.Marshal(r.Status.ParetoSet[i : i+1])
		if err != nil {
			return err
		}
		out.text(string(point))
		for k, s := range schedules {
			if k == 0 {
				out.text("  schedule:\n")
				out.rows(s, "  - ", "\n")
				continue
			}
			if k == 1 {
				out.text("  alternatives:\n")
			}
			out.text("  - schedule:\n")
			out.rows(s, "    - ", "\n")
		}
	}
	return out.Flush()
}

func headOf(r *sweep.Result) *v1alpha1.ScheduleProblemStatus {
	head := r.Status
	head.ParetoSet = nil
	return &head
}

// rowWriter leaves errors to Flush, as bufio.Writer keeps the first.
type rowWriter struct {
	*bufio.Writer
	problem *shop.Problem
	quote   func([]byte, string) []byte
	// keys holds what precedes each value of a row.
	keys struct{ job, operation, machine, start, end, startTime, endTime string }

	// The best schedule is written twice, and sorted once.
	sorted *shop.Schedule
	order  []int32
}

func newRowWriter(w io.Writer, p *shop.Problem, quote func([]byte, string) []byte, keyQuote string) *rowWriter {
	out := &rowWriter{Writer: bufio.NewWriterSize(w, 1<<16), problem: p, quote: quote}
	key := func(name string) string { return ", " + keyQuote + name + keyQuote + ": " }
	k := &out.keys
	k.job = "{" + strings.TrimPrefix(key("job"), ", ")
	k.operation, k.machine, k.start, k.end = key("operation"), key("machine"), key("start"), key("end")
	k.startTime, k.endTime = key("startTime"), key("endTime")
	return out
}

func (w *rowWriter) text(parts ...string) {
	for _, part := range parts {
		_, _ = w.WriteString(part)
	}
}

func (w *rowWriter) jsonRows(s *shop.Schedule, indent string) {
	w.text("[\n")
	w.rows(s, indent+"  ", ",\n")
	w.text(indent, "]")
}

func (w *rowWriter) rows(s *shop.Schedule, prefix, separator string) {
	if s != w.sorted {
		w.sorted, w.order = s, s.ByStart()
	}
	var line []byte
	for i, op := range w.order {
		if i == len(w.order)-1 {
			separator = "\n"
		}
		line = append(w.appendRow(append(line[:0], prefix...), s, op), separator...)
		_, _ = w.Write(line)
	}
}

func (w *rowWriter) appendRow(b []byte, s *shop.Schedule, op int32) []byte {
	p, k := w.problem, &w.keys
	b = w.quote(append(b, k.job...), p.Jobs[p.Ops[op].Job].Name)
	b = w.quote(append(b, k.operation...), p.Ops[op].Name)
	b = w.quote(append(b, k.machine...), p.Machines[p.Option(s, op).Machine].Name)
	b = w.appendTime(append(b, k.start...), s.Start[op])
	b = w.appendTime(append(b, k.end...), s.End[op])
	if p.Clock != nil {
		b = w.quote(append(b, k.startTime...), p.Date(s.Start[op]).Format(sweep.DateLayout))
		b = w.quote(append(b, k.endTime...), p.Date(s.End[op]).Format(sweep.DateLayout))
	}
	return append(b, '}')
}

func (w *rowWriter) appendTime(b []byte, t shop.Time) []byte {
	if w.problem.Scale == 1 {
		return strconv.AppendInt(b, t, 10)
	}
	return strconv.AppendFloat(b, w.problem.Units(t), 'f', -1, 64)
}

func appendJSONString(b []byte, s string) []byte {
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(s) // Every string has a JSON form.
			return append(b, quoted...)
		}
	}
	return append(append(append(b, '"'), s...), '"')
}

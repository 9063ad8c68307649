package result

import (
	"bufio"
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strconv"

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
	out := newRowWriter(w, r.Task, appendJSONString, `"`)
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
	out := newRowWriter(w, r.Task, strconv.AppendQuote, "")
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
	task  *sweep.Task
	quote func([]byte, string) []byte
	// keyQuote stands around each key.
	keyQuote string

	// The best schedule is written twice, and sorted once.
	sorted *shop.Schedule
	order  []int32
}

func newRowWriter(w io.Writer, task *sweep.Task, quote func([]byte, string) []byte, keyQuote string) *rowWriter {
	return &rowWriter{Writer: bufio.NewWriterSize(w, 1<<16), task: task, quote: quote, keyQuote: keyQuote}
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
		row := w.task.Row(s, op)
		line = append(w.appendRow(append(line[:0], prefix...), &row), separator...)
		_, _ = w.Write(line)
	}
}

func (w *rowWriter) appendRow(b []byte, row *v1alpha1.ScheduledOperation) []byte {
	b = w.quote(w.key(b, "{", "job"), row.Job)
	b = w.quote(w.key(b, ", ", "operation"), row.Operation)
	b = w.quote(w.key(b, ", ", "machine"), row.Machine)
	b = appendNumber(w.key(b, ", ", "start"), row.Start)
	b = appendNumber(w.key(b, ", ", "end"), row.End)
	b = w.optional(b, "startTime", row.StartTime)
	b = w.optional(b, "endTime", row.EndTime)
	if row.Mode != nil {
		b = strconv.AppendInt(w.key(b, ", ", "mode"), int64(*row.Mode), 10)
	}
	b = w.resources(b, row.Resources)
	b = w.optional(b, "step", row.Step)
	b = w.optional(b, "family", row.Family)
	b = w.optional(b, "state", string(row.State))
	b = w.optionalNumber(b, "work", row.Work)
	if was := row.MovedFrom; was != nil {
		b = w.quote(w.key(w.key(b, ", ", "movedFrom"), "{", "machine"), was.Machine)
		b = appendNumber(w.key(b, ", ", "start"), was.Start)
		b = appendNumber(w.key(b, ", ", "end"), was.End)
		b = append(w.optional(b, "startTime", was.StartTime), '}')
	}
	b = w.optional(b, "route", row.Route)
	b = w.optionalNumber(b, "heldFrom", row.HeldFrom)
	b = w.optionalNumber(b, "heldUntil", row.HeldUntil)
	b = w.handovers(b, row.Handovers)
	if changeover := row.Changeover; changeover != nil {
		b = appendNumber(w.key(w.key(b, ", ", "changeover"), "{", "start"), changeover.Start)
		b = appendNumber(w.key(b, ", ", "end"), changeover.End)
		b = append(w.resources(b, changeover.Resources), '}')
	}
	return append(w.labels(b, row.Labels), '}')
}

func (w *rowWriter) resources(b []byte, names []string) []byte {
	if len(names) == 0 {
		return b
	}
	b = w.quote(append(w.key(b, ", ", "resources"), '['), names[0])
	for _, name := range names[1:] {
		b = w.quote(append(b, ", "...), name)
	}
	return append(b, ']')
}

func (w *rowWriter) handovers(b []byte, handovers []v1alpha1.Handover) []byte {
	if len(handovers) == 0 {
		return b
	}
	b = w.key(b, ", ", "handovers")
	opening := "[{"
	for _, handover := range handovers {
		b = appendNumber(w.key(b, opening, "at"), handover.At)
		b = strconv.AppendInt(w.key(b, ", ", "need"), int64(handover.Need), 10)
		b = w.quote(w.key(b, ", ", "resource"), handover.Resource)
		opening = "}, {"
	}
	return append(b, "}]"...)
}

func (w *rowWriter) labels(b []byte, labels map[string]string) []byte {
	if len(labels) == 0 {
		return b
	}
	b = w.key(b, ", ", "labels")
	separator := "{"
	for _, name := range slices.Sorted(maps.Keys(labels)) {
		b = w.quote(append(b, separator...), name)
		b = w.quote(append(b, ": "...), labels[name])
		separator = ", "
	}
	return append(b, '}')
}

func (w *rowWriter) optionalNumber(b []byte, name string, value *float64) []byte {
	if value == nil {
		return b
	}
	return appendNumber(w.key(b, ", ", name), *value)
}

func (w *rowWriter) key(b []byte, before, name string) []byte {
	b = append(append(append(b, before...), w.keyQuote...), name...)
	return append(append(b, w.keyQuote...), ": "...)
}

// optional leaves out a field that is empty.
func (w *rowWriter) optional(b []byte, name, value string) []byte {
	if value == "" {
		return b
	}
	return w.quote(w.key(b, ", ", name), value)
}

func appendNumber(b []byte, value float64) []byte {
	if whole := int64(value); float64(whole) == value {
		return strconv.AppendInt(b, whole, 10)
	}
	return strconv.AppendFloat(b, value, 'f', -1, 64)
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

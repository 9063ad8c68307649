package result

import (
	"cmp"
	"encoding/csv"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Labels are the jobs' own columns, by the job's name.
type Labels map[string]map[string]string

const quantityTitle = "quantity"

// LabelsOf returns those of a problem's jobs, and their quantities.
func LabelsOf(p *shop.Problem) Labels {
	labels := Labels{}
	for j := range p.Jobs {
		job := &p.Jobs[j]
		own := job.Labels
		if job.Quantity > 0 {
			own = map[string]string{quantityTitle: p.Quantity(job.Quantity)}
			maps.Copy(own, job.Labels)
		}
		if len(own) > 0 {
			labels[job.Name] = own
		}
	}
	return labels
}

// WriteCSV writes a header and then the rows. A column past the first five is there only where some row needs it.
// The labels of jobs and of operations come last.
func WriteCSV(w io.Writer, rows []v1alpha1.ScheduledOperation, labels Labels) error {
	columns, keys := columnsFor(rows), labels.keys(rows)
	var record []string
	for _, c := range columns {
		record = append(record, titles[c])
	}
	for _, key := range keys {
		if columnOf(key) != noColumn {
			key = "label: " + key
		}
		record = append(record, Guard(key))
	}
	out := csv.NewWriter(w)
	if err := out.Write(record); err != nil {
		return err
	}
	for i := range rows {
		record = record[:0]
		for _, c := range columns {
			record = append(record, cellOf(&rows[i], c))
		}
		for _, key := range keys {
			record = append(record, Guard(cmp.Or(rows[i].Labels[key], labels[rows[i].Job][key])))
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (l Labels) keys(rows []v1alpha1.ScheduledOperation) []string {
	keys := map[string]string{}
	for _, labels := range l {
		maps.Copy(keys, labels)
	}
	for i := range rows {
		maps.Copy(keys, rows[i].Labels)
	}
	return slices.Sorted(maps.Keys(keys))
}

func columnsFor(rows []v1alpha1.ScheduledOperation) []column {
	var needed [columnCount]bool
	for i := range rows {
		row := &rows[i]
		for c, needs := range [...]bool{
			startTimeColumn: row.StartTime != "", endTimeColumn: row.StartTime != "", modeColumn: row.Mode != nil,
			resourcesColumn: len(row.Resources) > 0, routeColumn: row.Route != "",
			// The other states follow from a row's times.
			stateColumn: row.State == v1alpha1.StateDone || row.State == v1alpha1.StateRunning ||
				row.State == v1alpha1.StateResumed,
			workColumn: row.State == v1alpha1.StateResumed, heldFromColumn: row.HeldFrom != nil,
			heldUntilColumn: row.HeldUntil != nil,
			handoversColumn: len(row.Handovers) > 0, changeoverColumn: row.Changeover != nil,
			// Only the step tells such a name from its namesakes once rows are deleted.
			stepColumn: row.Step != "" && strings.HasSuffix(row.Operation, ")"),
		} {
			needed[c] = needed[c] || needs
		}
	}
	var columns []column
	for c := range columnCount {
		if c <= endColumn || needed[c] {
			columns = append(columns, c)
		}
	}
	return columns
}

func cellOf(row *v1alpha1.ScheduledOperation, c column) string {
	switch c {
	case jobColumn:
		return Guard(row.Job)
	case operationColumn:
		return Guard(row.Operation)
	case machineColumn:
		return Guard(row.Machine)
	case startColumn:
		return numberCell(&row.Start)
	case endColumn:
		return numberCell(&row.End)
	case startTimeColumn:
		return row.StartTime
	case endTimeColumn:
		return row.EndTime
	case resourcesColumn:
		return Guard(strings.Join(row.Resources, "; "))
	case stepColumn:
		return Guard(row.Step)
	case stateColumn:
		return string(row.State)
	case routeColumn:
		return Guard(row.Route)
	case heldFromColumn:
		return numberCell(row.HeldFrom)
	case heldUntilColumn:
		return numberCell(row.HeldUntil)
	case workColumn:
		return numberCell(row.Work)
	case handoversColumn:
		return Guard(handoversCell(row))
	case changeoverColumn:
		return Guard(changeoverCell(row))
	}
	if row.Mode == nil {
		return ""
	}
	return strconv.Itoa(int(*row.Mode))
}

func numberCell(value *float64) string {
	if value == nil {
		return ""
	}
	return strconv.FormatFloat(*value, 'f', -1, 64)
}

func handoversCell(row *v1alpha1.ScheduledOperation) string {
	if len(row.Handovers) == 0 {
		return ""
	}
	// A row holds no value that JSON lacks.
	data, _ := json.Marshal(row.Handovers)
	return string(data)
}

func changeoverCell(row *v1alpha1.ScheduledOperation) string {
	if row.Changeover == nil {
		return ""
	}
	data, _ := json.Marshal(row.Changeover)
	return string(data)
}

// cellBreaks are where a spreadsheet that expects another separator may begin a cell, whatever the quotes say.
const cellBreaks = ";\t\r\n"

// Guard keeps a spreadsheet from running a text as a formula, by an apostrophe wherever a cell could begin with one.
func Guard(text string) string {
	return eachCell(text, func(rest string) (string, int) {
		if needsGuard(rest) {
			return "'", 0
		}
		return "", 0
	})
}

func unguard(text string) string {
	return eachCell(text, func(rest string) (string, int) {
		if strings.HasPrefix(rest, "'") && needsGuard(rest) {
			return "", 1
		}
		return "", 0
	})
}

// eachCell changes a text wherever a cell could begin: change is given the rest, and says what to add and how much to
// drop.
func eachCell(text string, change func(rest string) (add string, drop int)) string {
	var done strings.Builder
	for {
		add, drop := change(text)
		text = text[drop:]
		end := strings.IndexAny(text, cellBreaks)
		if end < 0 {
			return done.String() + add + text
		}
		done.WriteString(add + text[:end+1])
		text = text[end+1:]
	}
}

// needsGuard looks past apostrophes, so that '=x and =x are written differently and both read back.
func needsGuard(text string) bool {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeft(text, `' "`))
	return strings.ContainsRune("=+-@\t\r\n＝＋－＠", first)
}

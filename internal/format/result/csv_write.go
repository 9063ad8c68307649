package result

import (
	"encoding/csv"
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

// LabelsOf returns those of a problem's jobs.
func LabelsOf(p *shop.Problem) Labels {
	labels := Labels{}
	for j := range p.Jobs {
		if job := &p.Jobs[j]; len(job.Labels) > 0 {
			labels[job.Name] = job.Labels
		}
	}
	return labels
}

// WriteCSV writes a header and then the rows. A column past the first five is there only where some row needs it.
func WriteCSV(w io.Writer, rows []v1alpha1.ScheduledOperation, labels Labels) error {
	columns, keys := columnsFor(rows), labels.keys()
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
			record = append(record, Guard(labels[rows[i].Job][key]))
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

func (l Labels) keys() []string {
	keys := map[string]string{}
	for _, labels := range l {
		maps.Copy(keys, labels)
	}
	return slices.Sorted(maps.Keys(keys))
}

func columnsFor(rows []v1alpha1.ScheduledOperation) []column {
	var needed [columnCount]bool
	for i := range rows {
		row := &rows[i]
		for c, needs := range [...]bool{
			startTimeColumn: row.StartTime != "", endTimeColumn: row.StartTime != "", modeColumn: row.Mode != nil,
			resourcesColumn: len(row.Resources) > 0, stateColumn: stateOf(string(row.State)) != "",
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
		return strconv.FormatFloat(row.Start, 'f', -1, 64)
	case endColumn:
		return strconv.FormatFloat(row.End, 'f', -1, 64)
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
	}
	if row.Mode == nil {
		return ""
	}
	return strconv.Itoa(int(*row.Mode))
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

// eachCell changes a text wherever a cell could begin: change is given the rest, and says what to add and how much to drop.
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

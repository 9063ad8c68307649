// Package schedulecsv writes a schedule's rows as CSV, and reads them back.
package schedulecsv

import (
	"encoding/csv"
	"io"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// The columns, in the order in which they are written. The last two exist only where the rows have dates.
const (
	jobColumn = iota
	operationColumn
	machineColumn
	startColumn
	endColumn
	startTimeColumn
	endTimeColumn
	columnCount
)

var header = [columnCount]string{"job", "operation", "machine", "start", "end", "startTime", "endTime"}

// Write writes a header and then the rows. A name that a spreadsheet would run as a formula gets a leading apostrophe.
func Write(w io.Writer, rows []v1alpha1.ScheduledOperation) error {
	columns := startTimeColumn
	if len(rows) > 0 && rows[0].StartTime != "" {
		columns = columnCount
	}
	out := csv.NewWriter(w)
	if err := out.Write(header[:columns]); err != nil {
		return err
	}
	for i := range rows {
		row := &rows[i]
		record := [columnCount]string{
			Guard(row.Job), Guard(row.Operation), Guard(row.Machine),
			strconv.FormatFloat(row.Start, 'f', -1, 64), strconv.FormatFloat(row.End, 'f', -1, 64),
			row.StartTime, row.EndTime,
		}
		if err := out.Write(record[:columns]); err != nil {
			return err
		}
	}
	out.Flush()
	return out.Error()
}

// Guard keeps a spreadsheet from running a name as a formula.
func Guard(name string) string {
	if needsGuard(name) {
		return "'" + name
	}
	return name
}

func unguard(cell string) string {
	if name, guarded := strings.CutPrefix(cell, "'"); guarded && needsGuard(name) {
		return name
	}
	return cell
}

// needsGuard looks past apostrophes, so that '=x and =x are written differently and both read back.
func needsGuard(name string) bool {
	return strings.IndexAny(strings.TrimLeft(name, "' "), "=+-@\t\r\n＝＋－＠") == 0
}

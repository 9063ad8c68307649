package result

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// column is one that means something in a schedule's CSV or workbook.
type column int

// Every table has the columns up to endColumn.
const (
	jobColumn column = iota
	operationColumn
	machineColumn
	startColumn
	endColumn
	startTimeColumn
	endTimeColumn
	modeColumn
	resourcesColumn
	stepColumn
	stateColumn
	familyColumn
	routeColumn
	heldFromColumn
	heldUntilColumn
	handoversColumn
	changeoverColumn
	workColumn
	settingUpColumn
	asSolvedColumn
	startNumberColumn
	endNumberColumn
	actualStartColumn
	actualEndColumn
	remainingColumn
	piecesDoneColumn
	actualMachineColumn
	pinColumn
	columnCount
)

var titles = [columnCount]string{
	"job", "operation", "machine", "start", "end", "startTime", "endTime", "mode", "resources", "step", "state",
	"family",
	"route", "heldFrom", "heldUntil", "handovers", "changeover", "work", "setting up", "as solved",
	"start number", "end number", "actual start", "actual end", "remaining", "pieces done", "actual machine", "pin",
}

var otherTitles = map[string]column{"order": jobColumn, "pinned": pinColumn, "donequantity": piecesDoneColumn}

const noColumn column = -1

// simplified leaves out what a title or a word may differ in: case, spaces, and a remark in brackets.
func simplified(text string) string {
	text, _, _ = strings.Cut(strings.ToLower(text), "(")
	return withoutSpaces.Replace(text)
}

var withoutSpaces = strings.NewReplacer(" ", "", "_", "", "-", "", "\t", "")

func columnOf(title string) column {
	title = simplified(title)
	if c, known := otherTitles[title]; known {
		return c
	}
	return column(slices.IndexFunc(titles[:], func(own string) bool { return simplified(own) == title }))
}

// cells are one row's, by column.
type cells [columnCount]string

// layout says where a table keeps each column, and how it writes numbers and dates.
type layout struct {
	// index is -1 for a column that the table lacks.
	index        [columnCount]int
	decimalComma bool
	// dayZero is the date that a workbook with a clock writes as 0. It is the zero time in any other table.
	dayZero time.Time
}

func readHeader(record []string) (*layout, error) {
	l := &layout{}
	for c := range l.index {
		l.index[c] = -1
	}
	for i, title := range record {
		c := columnOf(title)
		_, byOtherTitle := otherTitles[simplified(title)]
		switch {
		case c == noColumn, byOtherTitle && l.index[c] >= 0:
		case l.index[c] >= 0 && simplified(record[l.index[c]]) == simplified(title):
			return nil, fmt.Errorf("two columns are named %q", titles[c])
		default:
			l.index[c] = i
		}
	}
	if missing := slices.Index(l.index[:endColumn+1], -1); missing >= 0 {
		return nil, fmt.Errorf("no column %q: a schedule has the columns %s", titles[missing],
			strings.Join(titles[:endColumn+1], ", "))
	}
	return l, nil
}

func isBlank(record []string) bool {
	return !slices.ContainsFunc(record, func(cell string) bool { return strings.TrimSpace(cell) != "" })
}

func (l *layout) cellsOf(record []string) (c cells) {
	for column, i := range l.index {
		if i >= 0 && i < len(record) {
			c[column] = record[i]
		}
	}
	return c
}

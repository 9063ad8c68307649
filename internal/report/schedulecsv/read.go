package schedulecsv

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// Read is the inverse of Write. It also takes the file as a spreadsheet saves it again: with a byte order mark,
// semicolons or tabs, decimal commas, empty rows, and columns moved or added.
func Read(r io.Reader) ([]v1alpha1.ScheduledOperation, error) {
	text := bufio.NewReader(transform.NewReader(r, unicode.BOMOverride(transform.Nop)))
	in := csv.NewReader(text)
	in.Comma, in.FieldsPerRecord, in.ReuseRecord = separator(text), -1, true

	var columns *layout
	var rows []v1alpha1.ScheduledOperation
	for {
		record, err := in.Read()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(record, func(cell string) bool { return strings.TrimSpace(cell) != "" }) {
			continue
		}
		if columns == nil {
			columns, err = readHeader(record, in.Comma != ',')
		} else {
			rows = append(rows, v1alpha1.ScheduledOperation{})
			err = columns.readRow(record, &rows[len(rows)-1])
		}
		if err != nil {
			line, _ := in.FieldPos(0)
			return nil, fmt.Errorf("line %d: %w", line, err)
		}
	}
	if len(rows) == 0 {
		return nil, errors.New("the schedule has no rows")
	}
	return rows, nil
}

// separator returns the first one in the text, which lies in the header.
func separator(text *bufio.Reader) rune {
	// A short or failing input shows again when it is read.
	head, _ := text.Peek(text.Size())
	if i := strings.IndexAny(string(head), ",;\t"); i >= 0 {
		return rune(head[i])
	}
	return ','
}

// layout says where a file keeps each column; -1 stands for nowhere.
type layout struct {
	index        [columnCount]int
	decimalComma bool
}

func readHeader(record []string, decimalComma bool) (*layout, error) {
	l := &layout{decimalComma: decimalComma}
	for column, name := range header {
		named := func(cell string) bool { return strings.EqualFold(strings.TrimSpace(cell), name) }
		i := slices.IndexFunc(record, named)
		if i < 0 && column <= endColumn {
			return nil, fmt.Errorf("no column %q: a schedule has the columns %s", name, strings.Join(header[:startTimeColumn], ", "))
		}
		if slices.ContainsFunc(record[i+1:], named) {
			return nil, fmt.Errorf("two columns are named %q", name)
		}
		l.index[column] = i
	}
	return l, nil
}

func (l *layout) readRow(record []string, row *v1alpha1.ScheduledOperation) (err error) {
	var cells [columnCount]string
	for column, i := range l.index {
		if i >= 0 && i < len(record) {
			cells[column] = record[i]
		}
		if cells[column] == "" && column <= endColumn {
			return fmt.Errorf("%s is empty", header[column])
		}
	}
	row.Job, row.Operation, row.Machine = unguard(cells[jobColumn]), unguard(cells[operationColumn]), unguard(cells[machineColumn])
	row.StartTime, row.EndTime = cells[startTimeColumn], cells[endTimeColumn]
	if row.Start, err = l.number(startColumn, cells[startColumn]); err != nil {
		return err
	}
	row.End, err = l.number(endColumn, cells[endColumn])
	return err
}

func (l *layout) number(column int, cell string) (float64, error) {
	text := strings.TrimSpace(cell)
	if l.decimalComma {
		text = strings.Replace(text, ",", ".", 1)
	}
	value, err := strconv.ParseFloat(text, 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%s is %q, which is not a number", header[column], cell)
	}
	return value, nil
}

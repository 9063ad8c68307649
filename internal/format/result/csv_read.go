package result

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"strings"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
)

// ReadCSV is the inverse of WriteCSV. It also takes the file as a spreadsheet saves it again: with a byte order mark,
// semicolons or tabs, decimal commas, empty rows, and columns moved or added.
func ReadCSV(r io.Reader) ([]v1alpha1.ScheduledOperation, error) {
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
		if isBlank(record) {
			continue
		}
		if columns == nil {
			if columns, err = readHeader(record); err == nil {
				columns.decimalComma = in.Comma != ','
			}
		} else {
			cells := columns.cellsOf(record)
			for c := range cells {
				cells[c] = unguard(cells[c])
			}
			rows = append(rows, v1alpha1.ScheduledOperation{})
			rows[len(rows)-1], err = columns.readRow(&cells)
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

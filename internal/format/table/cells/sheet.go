// Package cells is the first step in reading a table. It turns a CSV file or a workbook into rows of typed cells,
// and knows nothing of shops.
package cells

import (
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// MaxColumns is how many columns may be in use.
const MaxColumns = 16384

// MaxSheets is how many sheets a file may have.
const MaxSheets = 100

// valuesPerRow is what a row counts against the limit, besides its cells.
const valuesPerRow = 2

// Sheet is a CSV file, a workbook's sheet or a list of records. It holds no empty row.
type Sheet struct {
	Name      string
	File      string // the one that holds it, in a folder or archive
	Rows      []Row
	Delimiter rune // of a CSV file, and 0 otherwise
	Records   bool // the rows are records of a JSON file, counted from 1 under a header of their keys
	Hidden    bool
	// OneOfSeveral says that the file has other sheets that hold something.
	OneOfSeveral bool
	// Naming is that of the reading, for messages about the sheet.
	Naming   input.Naming
	From1904 bool // the year from which the workbook counts days

	hiddenColumns [][2]int // the first and the last of each run
}

// Hides reports whether a column is hidden.
func (s *Sheet) Hides(column int) bool {
	return slices.ContainsFunc(s.hiddenColumns[:min(len(s.hiddenColumns), MaxColumns/16)], func(run [2]int) bool {
		return run[0] <= column && column <= run[1]
	})
}

// Row is a row with its number in the file.
type Row struct {
	Number int
	Cells  []Cell
	Hidden bool // by hand or by a filter; a folded group is not hidden
}

// Cell holds tidy text. A workbook's dates and times are spelled as 2027-03-01T06:00 and 1:30:00.
type Cell struct {
	Text   string
	Kind   Kind
	Struck bool
	// Unit is the one that the cell's format shows after a number, in seconds.
	Unit int32
}

// Kind is how a file stores a cell.
type Kind uint8

// The kinds of cell.
const (
	Text   Kind = iota
	Number      // its decimal mark is a point, and it may end with %
	Date
	Time   // of day, or a length of time
	Broken // an error value, or a formula whose result is not known
)

// Cell returns the cell in a column, which may lie past the row's end.
func (r *Row) Cell(column int) Cell {
	if column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Text returns the text in a column.
func (r *Row) Text(column int) string { return r.Cell(column).Text }

// Filled counts the cells that hold something.
func (r *Row) Filled() (n int) {
	for _, c := range r.Cells {
		if c.Text != "" {
			n++
		}
	}
	return n
}

// Number returns what a cell of that kind stores, which is 0.8 where it shows 80%.
func (c Cell) Number() float64 {
	digits, isPercent := strings.CutSuffix(c.Text, "%")
	number, _ := input.ParseNumber(digits)
	if isPercent {
		return significant(number / 100)
	}
	return number
}

// ShownUnit is the unit of time that the cell's format shows, or 0.
func (c Cell) ShownUnit() time.Duration { return time.Duration(c.Unit) * time.Second }

// Tidy drops stray and invisible characters, and spells accents, digits and spaces in one way.
func Tidy(text string) string {
	text = strings.TrimSpace(text)
	plain := true
	for i := 0; i < len(text) && plain; i++ {
		plain = ' ' < text[i] && text[i] <= '~' || text[i] == ' ' && text[i+1] != ' '
	}
	if plain {
		return text
	}
	text = strings.Map(func(c rune) rune {
		if c == '\u200b' || c == '\ufeff' || c == '\u00ad' || unicode.Is(unicode.Bidi_Control, c) ||
			unicode.IsControl(c) && !unicode.IsSpace(c) {
			return -1
		}
		if '０' <= c && c <= '９' {
			return c - '０' + '0'
		}
		return c
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

// Letters names a column, counted from 0, as a spreadsheet does.
func Letters(index int) string {
	letters, err := excelize.ColumnNumberToName(index + 1)
	if err != nil {
		return fmt.Sprint(index + 1)
	}
	return letters
}

// InWorkbook reports whether the sheet's cells have names such as C2.
func (s *Sheet) InWorkbook() bool { return s.Delimiter == 0 && !s.Records }

// RowWord is what the file's kind calls a row.
func (s *Sheet) RowWord() string {
	switch {
	case s.Delimiter != 0:
		return "line"
	case s.Records:
		return "record"
	}
	return "row"
}

// Where names a row for a message.
func (s *Sheet) Where(r *Row) string {
	if s.File != "" && !s.InWorkbook() {
		return fmt.Sprintf("file %s, %s", input.Quote(s.File), s.whereInFile(r))
	}
	return s.whereInFile(r)
}

func (s *Sheet) whereInFile(r *Row) string {
	switch {
	case s.Delimiter != 0:
		return fmt.Sprintf("line %d", r.Number)
	case s.Records && r.Number == 0:
		return "list " + input.Quote(s.Name)
	case s.Records:
		return fmt.Sprintf("list %s, record %d", input.Quote(s.Name), r.Number)
	}
	return fmt.Sprintf("sheet %s, row %d", input.Quote(s.Name), r.Number)
}

// Errorf blames a row.
func (s *Sheet) Errorf(r *Row, format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.Where(r), fmt.Errorf(format, args...))
}

// Prefix starts a note about the sheet.
func (s *Sheet) Prefix() string {
	switch {
	case s.InWorkbook():
		return "sheet " + input.Quote(s.Name) + ": "
	case s.File != "":
		return "file " + input.Quote(s.File) + ": "
	}
	return ""
}

// Area bounds the work of looking through columns, which sparse rows do not make less.
func (s *Sheet) Area() int {
	width := 0
	for _, r := range s.Rows {
		width = max(width, len(r.Cells))
	}
	return width * len(s.Rows)
}

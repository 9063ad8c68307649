package table

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// sheet is the cells of a CSV file or of a workbook's sheet. It holds no empty row.
type sheet struct {
	name      string
	rows      []row
	delimiter rune // 0 in a workbook
	hidden    bool
}

// valuesPerRow is what a row counts against the limit, besides its cells.
const valuesPerRow = 2

type row struct {
	number int
	cells  []cell
}

// cell holds tidy text. A workbook's dates and times are spelled as 2027-03-01T06:00:00 and 1:30:00.
type cell struct {
	text string
	kind cellKind
}

type cellKind uint8

const (
	textCell   cellKind = iota
	numberCell          // stored as a number, so its decimal mark is a point
	brokenCell          // an error value, or a formula without a saved result
)

func (r *row) text(column int) string {
	if column >= len(r.cells) {
		return ""
	}
	return r.cells[column].text
}

func (r *row) filled() (n int) {
	for _, c := range r.cells {
		if c.text != "" {
			n++
		}
	}
	return n
}

// tidy drops stray and invisible characters, and spells accents, digits and spaces in one way.
func tidy(text string) string {
	text = strings.TrimSpace(text)
	plain := true
	for i := 0; i < len(text) && plain; i++ {
		plain = ' ' < text[i] && text[i] <= '~' || text[i] == ' ' && text[i+1] != ' '
	}
	if plain {
		return text
	}
	text = strings.Map(func(c rune) rune {
		if c == '\u200b' || c == '\ufeff' || c == '\u00ad' || unicode.Is(unicode.Bidi_Control, c) || unicode.IsControl(c) && !unicode.IsSpace(c) {
			return -1
		}
		if '０' <= c && c <= '９' {
			return c - '０' + '0'
		}
		return c
	}, text)
	return norm.NFC.String(strings.Join(strings.Fields(text), " "))
}

func columnLetters(index int) string {
	letters, err := excelize.ColumnNumberToName(index + 1)
	if err != nil {
		return fmt.Sprint(index + 1)
	}
	return letters
}

// where names a row for a message.
func (s *sheet) where(r *row) string {
	if s.delimiter != 0 {
		return fmt.Sprintf("line %d", r.number)
	}
	return fmt.Sprintf("sheet %s, row %d", input.Quote(s.name), r.number)
}

func (s *sheet) errorf(r *row, format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.where(r), fmt.Errorf(format, args...))
}

// prefix starts a note about the sheet.
func (s *sheet) prefix() string {
	if s.delimiter != 0 {
		return ""
	}
	return "sheet " + input.Quote(s.name) + ": "
}

// table is the part of a sheet under its header, up to an empty column.
type table struct {
	*sheet
	above   []row
	header  *row
	body    []row
	columns []*column
	outside []*column // beyond an empty column
	skipped []int     // the numbers of rows that hold totals or remarks
}

type column struct {
	heading
	table *table
	index int
	title string
	role  role
	rank  int  // among the columns that could have the role; lower is better
	used  bool // for a reading
	empty bool // below the header

	// What has been inferred from the column's cells so far.
	decimalMark byte
	dateOrder   string
	codedDates  *bool
	dates       map[string]date
}

func (c *column) label() string {
	return cmp.Or(c.title, "column "+columnLetters(c.index))
}

// texts yields the column's cells that are not empty.
func (c *column) texts(yield func(string) bool) {
	for i := range c.table.body {
		if text := c.table.body[i].text(c.index); text != "" && !yield(text) {
			return
		}
	}
}

// isNumbered reports whether nearly all cells are numbers, so that any other is a slip.
func (c *column) isNumbered() bool {
	numbers, others := 0, 0
	for text := range c.texts {
		if input.IsDigit(text[0]) {
			numbers++
		} else {
			others++
		}
	}
	return numbers > 4*others
}

func (c *column) all(holds func(string) bool) bool {
	for text := range c.texts {
		if !holds(text) {
			return false
		}
	}
	return true
}

// place is a cell of a table. One without a column is empty.
type place struct {
	*column
	row *row
}

func (p place) text() string {
	if p.column == nil {
		return ""
	}
	return p.row.text(p.index)
}

// name returns a cell's text as a name. Programs that export numbers as decimals turn machine 3 into 3.0.
func (p place) name() (string, error) {
	text, err := p.value()
	if whole, ok := strings.CutSuffix(text, ".0"); ok && whole != "" && strings.Trim(whole, "0123456789") == "" {
		return whole, err
	}
	return text, err
}

func (p place) where() string {
	if p.table.delimiter != 0 {
		return fmt.Sprintf("line %d, column %s", p.row.number, input.Quote(cmp.Or(p.title, columnLetters(p.index))))
	}
	return fmt.Sprintf("sheet %s, cell %s%d (row %[3]d, %s)", input.Quote(p.table.name), columnLetters(p.index), p.row.number, input.Quote(p.label()))
}

func (p place) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", p.where(), fmt.Errorf(format, args...))
}

// column returns the best column for a role and marks it as used, or returns nil.
func (t *table) column(want role) *column {
	best := t.peek(want)
	if best != nil {
		best.used = true
	}
	return best
}

// peek prefers a column that has values to a better-named one that has none.
func (t *table) peek(want role) *column {
	var best *column
	for _, c := range t.columns {
		if c.role == want && (best == nil || c.rank < best.rank && !c.empty || best.empty && !c.empty) {
			best = c
		}
	}
	return best
}

func (t *table) has(roles ...role) bool {
	return !slices.ContainsFunc(roles, func(want role) bool { return t.peek(want) == nil })
}

func (t *table) titles() []string {
	var titles []string
	for _, c := range t.columns {
		titles = append(titles, c.label())
	}
	return titles
}

// finishTable refuses two columns that tie for a role, and names what was not read.
func (r *reader) finishTable(t *table) error {
	var unused, outside []string
	for _, c := range t.columns {
		if c.used || c.role == roleIgnore || c.empty {
			continue
		}
		if rival := t.peek(c.role); c.role != "" && rival.used && rival.rank == c.rank {
			return t.errorf(t.header, "columns %s and %s both give the %s; choose one with --column %[3]s=%[1]s",
				columnLetters(rival.index), columnLetters(c.index), c.role)
		}
		unused = append(unused, c.label())
	}
	for _, c := range t.outside {
		outside = append(outside, c.label())
	}
	if len(t.above) > 0 {
		r.Notef("%s%s above the header not used", t.prefix(), input.Count(len(t.above), "row"))
	}
	if len(unused) > 0 {
		r.Notef("%scolumns not used: %s", t.prefix(), input.List(unused))
	}
	if len(outside) > 0 {
		r.Notef("%sthe table ends at an empty column; not used: %s", t.prefix(), input.List(outside))
	}
	for _, number := range t.skipped {
		r.Notef("%s is a total or a remark and was not used", t.where(&row{number: number}))
	}
	return nil
}

package format

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/unicode/norm"
)

// sheet is the cells of a CSV file or of a workbook's sheet. It holds no empty row.
type sheet struct {
	name      string
	rows      []row
	delimiter rune // 0 in a workbook
	hidden    bool
}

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

// tidy drops stray and invisible characters, and spells accents and spaces in one way.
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
	return fmt.Sprintf("sheet %s, row %d", quote(s.name), r.number)
}

func (s *sheet) errorf(r *row, format string, args ...any) error {
	return fmt.Errorf("%s: %w", s.where(r), fmt.Errorf(format, args...))
}

// prefix starts a note about the sheet.
func (s *sheet) prefix() string {
	if s.delimiter != 0 {
		return ""
	}
	return "sheet " + quote(s.name) + ": "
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

func (c *column) isEmpty() bool {
	for range c.texts {
		return false
	}
	return true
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

func (p place) where() string {
	if p.table.delimiter != 0 {
		return fmt.Sprintf("line %d, column %s", p.row.number, quote(cmp.Or(p.title, columnLetters(p.index))))
	}
	return fmt.Sprintf("sheet %s, cell %s%d (row %[3]d, %s)", quote(p.table.name), columnLetters(p.index), p.row.number, quote(p.label()))
}

func (p place) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", p.where(), fmt.Errorf(format, args...))
}

// headerDepth is how many rows may stand above a header, and maxColumns how many columns may be in use.
const (
	headerDepth = 50
	maxColumns  = 16384
)

// findTable takes the row that knows most of the vocabulary's words as the header. The sheet has a row.
func findTable(s *sheet, words vocabulary) *table {
	at := findHeader(s.rows[:min(len(s.rows), headerDepth)], words)
	t := &table{sheet: s, above: s.rows[:at], header: &s.rows[at], body: s.rows[at+1:]}
	var inUse []bool
	for _, r := range s.rows[at:] {
		for i, c := range r.cells {
			if c.text != "" {
				inUse = append(inUse, make([]bool, max(0, i+1-len(inUse)))...)
				inUse[i] = true
			}
		}
	}
	var block []*column
	for i, used := range append(inUse, false) {
		if used {
			c := &column{table: t, index: i, title: t.header.text(i), heading: parseHeading(t.header.text(i))}
			c.role, c.rank = words.match(c.heading)
			block = append(block, c)
			continue
		}
		// The first block is the table, unless it is a mere remark in the margin.
		if known := countRoles(t.columns); len(t.columns) < 2 && len(block) > len(t.columns) || known == 0 && countRoles(block) > 1 {
			t.columns, block = block, t.columns
		}
		t.outside, block = append(t.outside, block...), nil
	}
	t.dropOtherRows()
	return t
}

func countRoles(columns []*column) (n int) {
	for _, c := range columns {
		if c.role != "" {
			n++
		}
	}
	return n
}

func findHeader(rows []row, words vocabulary) int {
	best, bestScore, widest := 0, 0, 0
	for i := range rows {
		roles := map[role]bool{}
		const titlesToJudge = 64
		for _, c := range rows[i].cells[:min(len(rows[i].cells), titlesToJudge)] {
			if c.text == "" || c.kind != textCell {
				continue
			}
			if found, _ := words.match(parseHeading(c.text)); found != "" {
				roles[found] = true
			}
		}
		filled := rows[i].filled()
		widest = max(widest, filled)
		if score := len(roles)*maxColumns + filled; score > bestScore && len(roles) > 0 {
			best, bestScore = i, score
		}
	}
	// One known word on a short line is a title or a remark.
	if bestScore >= 2*maxColumns || bestScore > 0 && 2*rows[best].filled() > widest {
		return best
	}
	return max(0, slices.IndexFunc(rows, func(r row) bool { return r.filled() >= max(widest-1, min(widest, 2)) }))
}

var totalWords = []string{"total", "totals", "sum", "grandtotal", "subtotal", "summe", "gesamt"}

// dropOtherRows leaves only data in the body: no repeated header, row of units, total or closing remark.
func (t *table) dropOtherRows() {
	body := make([]row, 0, len(t.body))
	lastNumber := t.header.number
	for i := range t.body {
		r := &t.body[i]
		first, filled, repeats := "", 0, 0
		for _, c := range t.columns {
			if c.index >= len(r.cells) {
				break
			}
			if text := r.text(c.index); text != "" {
				first, filled = cmp.Or(first, text), filled+1
				if strings.EqualFold(text, c.title) {
					repeats++
				}
			}
		}
		switch {
		case filled == 0, filled > 1 && repeats == filled && !startsWithDigit(first) && filled == len(t.columns):
		case strings.Trim(first, "-:= ") == "" && len(first) > 2:
		case len(body) == 0 && t.takeUnits(r):
		case t.isTotal(r, first, i == len(t.body)-1), t.isRemark(first, filled, r.number > lastNumber+1):
			t.skipped = append(t.skipped, r.number)
			continue
		default:
			body = append(body, *r)
		}
		if filled > 0 {
			lastNumber = r.number
		}
	}
	t.body = body
}

// isTotal tells a row of sums from an order that happens to be called Total, which would name its machine or step.
func (t *table) isTotal(r *row, first string, isLast bool) bool {
	if len(first) > len("grand total:") || !slices.ContainsFunc(totalWords, func(word string) bool { return strings.EqualFold(word[:2], first[:min(2, len(first))]) }) {
		return false
	}
	if !slices.Contains(totalWords, parseHeading(first).full) {
		return false
	}
	named := 0
	for _, c := range t.columns {
		if text := r.text(c.index); text != "" && (c.role == roleMachine || c.role == roleOperation) && text != first {
			if _, isNumber := parseNumber(text); !isNumber || !isLast {
				named++
			}
		}
	}
	return named == 0
}

func (t *table) isRemark(first string, filled int, afterGap bool) bool {
	if strings.HasPrefix(first, "# ") {
		return true
	}
	// An order's name may stand on a row of its own, so a remark is a sentence, and stands apart.
	return filled == 1 && len(t.columns) > 2 && afterGap && strings.Count(first, " ") >= 3
}

// takeUnits reads a row that holds nothing but units, such as "min" under "Duration".
func (t *table) takeUnits(r *row) bool {
	found := false
	for _, c := range t.columns {
		text := r.text(c.index)
		h := parseHeading(text)
		isUnit := h.core == "" && h.unit > 0 && (c.role != roleDays && c.role != roleJob && c.role != roleMachine && c.role != roleFrom)
		if found = found || isUnit; !isUnit && h.core != "" && !slices.Contains(otherUnits, h.full) {
			return false
		}
	}
	for _, c := range t.columns {
		if h := parseHeading(r.text(c.index)); found && h.unit > 0 {
			c.unit, c.perPiece = h.unit, c.perPiece || h.perPiece
		}
	}
	return found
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
		if c.role == want && (best == nil || c.rank < best.rank && !c.isEmpty() || best.isEmpty() && !c.isEmpty()) {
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
		if c.used || c.role == roleIgnore || c.isEmpty() {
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
		r.notef("%s%s above the header not used", t.prefix(), count(len(t.above), "row"))
	}
	if len(unused) > 0 {
		r.notef("%scolumns not used: %s", t.prefix(), list(unused))
	}
	if len(outside) > 0 {
		r.notef("%sthe table ends at an empty column; not used: %s", t.prefix(), list(outside))
	}
	for _, number := range t.skipped {
		r.notef("%s is a total or a remark and was not used", t.where(&row{number: number}))
	}
	return nil
}

package mapping

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// evidence gathers what cells show of a convention that has two forms.
type evidence[T comparable] struct {
	inColumn map[*Column]T
	inFile   T
	mixed    bool // columns disagree
}

func (e *evidence[T]) add(c *Column, found T) {
	var none T
	if found == none {
		return
	}
	if e.inColumn == nil {
		e.inColumn = map[*Column]T{}
	}
	e.inColumn[c], e.mixed, e.inFile = found, e.mixed || e.inFile != none && e.inFile != found, found
}

// of prefers what the column's own cells show. It returns nothing if no cell decides.
func (e *evidence[T]) of(c *Column) (found T) {
	if !e.mixed {
		found = e.inFile
	}
	return cmp.Or(e.inColumn[c], found)
}

// DecimalMark is the mark that the user gave, or else that the column's or the file's numbers show, or else 0.
func (f *File) DecimalMark(c *Column) byte { return cmp.Or(f.givenMark, f.marks.of(c)) }

// MarksDisagree reports whether some columns have decimal points and others commas.
func (f *File) MarksDisagree() bool { return f.marks.mixed }

// DateOrder is the order that the user gave, or else that the column's or the file's dates show. The column may be nil.
func (f *File) DateOrder(c *Column) dates.Order { return cmp.Or(f.givenOrder, f.orders.of(c)) }

// gatherEvidence looks in all tables for numbers that only one decimal mark explains, and dates that only one order
// does.
// Columns that are not read count too, where those that are read decide nothing.
func (m *mapper) gatherEvidence() {
	f := m.file
	f.givenMark = map[string]byte{input.DecimalPoint: '.', input.DecimalComma: ','}[m.Choices.Decimal]
	f.givenOrder = dates.Order(m.Choices.DateOrder)
	for _, read := range []bool{true, false} {
		needsMark, needsOrder := f.marks.inFile == 0, f.orders.inFile == ""
		for _, t := range f.tables {
			for _, c := range t.Columns {
				spare := !read && (!c.Used || c.Role == Label) && c.Role != Step
				holdsNumbers := c.Role.isLength() || c.Role.isAmount() || c.Unit > 0 ||
					f.Operations != nil && slices.Contains(f.Operations.MachineColumns, c)
				if needsMark && (read && c.Used && holdsNumbers || spare && c.All(LooksLikeNumber)) {
					f.marks.add(c, c.shownMark())
				}
				if needsOrder && (read && c.Used && c.Role.IsInstant() || spare && c.most(LooksLikeDate)) {
					f.orders.add(c, c.shownOrder())
				}
			}
		}
	}
}

func (c *Column) shownMark() byte {
	for i := range c.Table.Body {
		r := &c.Table.Body[i]
		cell := r.Cell(c.Index)
		// Beside a list of machines, 4,6 may be a list too.
		if cell.Kind != cells.Text || !strings.ContainsAny(cell.Text, ".,") ||
			strings.Contains(c.Table.At(Machine, r).Text(), ",") {
			continue
		}
		text := cell.Text
		if match := NumberWithUnit.FindStringSubmatch(text); match != nil {
			text = match[1]
		}
		_, point := ReadNumber(text, '.')
		if _, comma := ReadNumber(text, ','); point && !comma {
			return '.'
		} else if comma && !point {
			return ','
		}
	}
	return 0
}

func (c *Column) shownOrder() dates.Order {
	seen := map[string]bool{}
	for text := range c.Texts {
		if seen[text] || len(text) > 4 && isDigits(text[:4]) {
			continue
		}
		seen[text] = true
		if full, ok := WithYear(text, leapYear); ok && !LooksLikeNumber(text) {
			text = full
		}
		_, notDMY := dates.Parse(text, dates.DayFirst)
		if _, notMDY := dates.Parse(text, dates.MonthFirst); notDMY == nil && notMDY != nil {
			return dates.DayFirst
		} else if notMDY == nil && notDMY != nil {
			return dates.MonthFirst
		}
	}
	return dates.AnyOrder
}

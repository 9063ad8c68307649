package mapping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// Table is the part of a sheet under its header.
type Table struct {
	*cells.Sheet
	Header  *cells.Row
	Body    []cells.Row // the rows of data
	Columns []*Column
	LeftOut []input.LeftOut
	// Rows counts all rows under the header: those of the Body, and those that never came into it.
	Rows int

	words  vocabulary
	jobs   []string // each row's job, in a table of operations or of orders
	own    *ownNames
	above  []cells.Row
	beside []*Column // another table or a remark, beyond an empty column
	byRole map[Role][]*Column
	notes  []string // for the user, if the table comes to be read
}

// Column is a table's column. It is read only if it is Used.
type Column struct {
	heading
	Table *Table
	Index int
	Title string
	Role  Role
	Used  bool
	// Units is the column that gives each row's unit, or nil.
	Units *Column
	// Name is the word of the vocabulary that gave the role.
	Name string

	// OfJob says of a label that each job has one value.
	OfJob bool
	// NamesSteps says of a link that its cells name steps sooner than orders.
	NamesSteps bool

	proposed Role // by the title, for the cells to confirm
	why      string
	rank     int // among the columns that could have the role; lower is better
	empty    bool
}

// Place is a cell of a table. One without a column is empty.
type Place struct {
	*Column
	Row *cells.Row
}

// Label names the column for a message.
func (c *Column) Label() string {
	if c.Title == "" {
		return "column " + cells.Letters(c.Index)
	}
	return c.Title
}

// Chosen reports whether the user gave the column its role.
func (c *Column) Chosen() bool { return c != nil && c.rank == chosenRank }

// Mentions reports whether one of the words is part of the title.
func (c *Column) Mentions(words ...string) bool { return wordList(words).occursIn(c.full) }

// Texts yields the column's cells that are not empty.
func (c *Column) Texts(yield func(string) bool) {
	for i := range c.Table.Body {
		if text := c.Table.Body[i].Text(c.Index); text != "" && !yield(text) {
			return
		}
	}
}

// All reports whether every cell that is not empty passes the test.
func (c *Column) All(holds func(string) bool) bool {
	for text := range c.Texts {
		if !holds(text) {
			return false
		}
	}
	return true
}

// Any reports whether some cell that is not empty passes the test.
func (c *Column) Any(holds func(string) bool) bool {
	return !c.All(func(text string) bool { return !holds(text) })
}

// most reports whether more than half of the cells that are not empty pass the test.
func (c *Column) most(holds func(string) bool) bool {
	const enough = 1000
	balance, seen := 0, 0
	for text := range c.Texts {
		if balance--; holds(text) {
			balance += 2
		}
		if seen++; seen == enough {
			break
		}
	}
	return balance > 0
}

// repeats reports whether some row has no value of its own.
func (c *Column) repeats() bool {
	seen := map[string]bool{}
	for text := range c.Texts {
		seen[text] = true
	}
	return len(seen) < len(c.Table.Body)
}

// use has the column read in a role, and says why, unless the user or the title gave the role.
func (c *Column) use(role Role, why string) *Column {
	c.Role, c.Used, c.why = role, true, why
	return c
}

// drop takes a column's role away, as one that cannot matter.
func (c *Column) drop(why string) { c.Role, c.Used, c.why = "", false, why }

// Cell returns the cell.
func (p Place) Cell() cells.Cell {
	if p.Column == nil {
		return cells.Cell{}
	}
	return p.Row.Cell(p.Index)
}

// Text returns the cell's text.
func (p Place) Text() string { return p.Cell().Text }

// Blank reports whether the cell is empty or holds a dash.
func (p Place) Blank() bool {
	text := p.Text()
	return text == "" || text == "-" || text == "–" || text == "—"
}

// Value returns the cell's text, unless the cell is broken.
func (p Place) Value() (string, error) {
	cell := p.Cell()
	if cell.Text != "" && cell.Kind == cells.Broken {
		return "", p.Errorf("%s is an error or a formula without a saved result: open the workbook, mend it "+
			"and save it", input.Quote(cell.Text))
	}
	return cell.Text, nil
}

// AsName returns the cell's text as a name.
func (p Place) AsName() (string, error) {
	text, err := p.Value()
	return asName(text), err
}

// asName undoes what programs do that export numbers as decimals: they turn machine 3 into 3.0.
func asName(text string) string {
	if whole, ok := strings.CutSuffix(text, ".0"); ok && isDigits(whole) {
		return whole
	}
	return text
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

// Where names the cell for a message.
func (p Place) Where() string {
	if !p.Table.InWorkbook() {
		return fmt.Sprintf("%s, column %s", p.Table.Where(p.Row), input.Quote(cmp.Or(p.Title, cells.Letters(p.Index))))
	}
	return fmt.Sprintf("sheet %s, cell %s%d (row %[3]d, %s)", input.Quote(p.Table.Name), cells.Letters(p.Index),
		p.Row.Number, input.Quote(p.Label()))
}

// Errorf blames the cell.
func (p Place) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %w", p.Where(), fmt.Errorf(format, args...))
}

// Column returns the column that is read in a role, or nil.
func (t *Table) Column(role Role) *Column {
	if columns := t.byRole[role]; columns != nil {
		return columns[0]
	}
	return nil
}

// Reads reports whether some column is read in one of the roles.
func (t *Table) Reads(roles ...Role) bool {
	return slices.ContainsFunc(roles, func(role Role) bool { return t.byRole[role] != nil })
}

// Each returns the columns that are read in a role.
func (t *Table) Each(role Role) []*Column { return t.byRole[role] }

// At returns a row's cell in a role.
func (t *Table) At(role Role, row *cells.Row) Place { return Place{t.Column(role), row} }

// LeaveOut accounts for a row that is no part of the shop.
func (t *Table) LeaveOut(row *cells.Row, reason string) {
	t.LeftOut = append(t.LeftOut, input.LeftOut{Row: row.Number, Reason: reason})
}

func (t *Table) notef(format string, args ...any) {
	t.notes = append(t.notes, t.Prefix()+fmt.Sprintf(format, args...))
}

// take has the best column for each role read, and returns that of the first.
func (t *Table) take(roles ...Role) *Column {
	for _, role := range roles {
		if best := t.best(role); best != nil {
			best.Used = true
		}
	}
	return t.best(roles[0])
}

// takeEvery has all columns of the roles read.
func (t *Table) takeEvery(roles ...Role) {
	for _, c := range t.Columns {
		c.Used = c.Used || slices.Contains(roles, c.Role)
	}
}

// best prefers a column that has values to a better-named one that has none.
func (t *Table) best(role Role) *Column {
	var best *Column
	for _, c := range t.Columns {
		if c.Role == role && (best == nil || c.rank < best.rank && !c.empty || best.empty && !c.empty) {
			best = c
		}
	}
	return best
}

// filled returns the columns that have the role and some value.
func (t *Table) filled(role Role) []*Column {
	return t.where(func(c *Column) bool { return c.Role == role && !c.empty })
}

func (t *Table) where(holds func(*Column) bool) (columns []*Column) {
	for _, c := range t.Columns {
		if holds(c) {
			columns = append(columns, c)
		}
	}
	return columns
}

func (t *Table) has(role Role) bool { return t.best(role) != nil }

func (t *Table) hasAny(roles ...Role) bool { return slices.ContainsFunc(roles, t.has) }

func labels(columns []*Column) []string {
	var titles []string
	for _, c := range columns {
		titles = append(titles, c.Label())
	}
	return titles
}

// Plural reports whether the title speaks of several.
func (c *Column) Plural() bool { return strings.HasSuffix(c.core, "s") && c.core != "process" }

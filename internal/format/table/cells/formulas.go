package cells

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/efp"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// The result that a spreadsheet program saved is the truth. A formula is worked out only where that is missing, or
// where the workbook asks for it, as those do that a script wrote. The file is untrusted, so the work is bounded.
const (
	maxFormulaSteps = 20_000_000 // bytes parsed and cells visited, in a workbook
	maxFormulaBytes = 1000
	maxFormulaDepth = 200 // formulas that wait for one another
)

// formulas gathers what it takes to work out a workbook's formulas.
type formulas struct {
	stale  bool // the workbook asks to be calculated when it is opened
	manual bool // it is calculated only on request

	list    []*formula
	shared  map[sharedKey]*formula // the first of the cells that were filled with one formula
	pending map[*Cell]*formula
	sheets  map[string]*Sheet // by their names in lower case

	steps, depth, changed int
}

type sharedKey struct {
	sheet *Sheet
	index string
}

type address struct {
	sheet       *Sheet
	row, column int // indices
}

func (a address) cell() *Cell { return &a.sheet.Rows[a.row].Cells[a.column] }

type formula struct {
	address
	storedCell
	tokens  []efp.Token
	working bool
}

func (f *formulas) record(at address, stored storedCell) {
	x := &formula{address: at, storedCell: stored}
	f.list = append(f.list, x)
	if stored.sharedAs != "" && stored.formula != "=" {
		if f.shared == nil {
			f.shared = map[sharedKey]*formula{}
		}
		f.shared[sharedKey{at.sheet, stored.sharedAs}] = x
	}
}

// source returns the formula that holds the text: the first of those that share it.
func (f *formulas) source(x *formula) *formula {
	if first := f.shared[sharedKey{x.sheet, x.sharedAs}]; first != nil && x.formula == "=" {
		return first
	}
	return x
}

// settle fills in the results that are missing or out of date. One that is missing and cannot be worked out stays
// broken.
func (f *formulas) settle(r *input.Reading, sheets []*Sheet) {
	f.pending, f.sheets = map[*Cell]*formula{}, map[string]*Sheet{}
	for _, s := range sheets {
		f.sheets[strings.ToLower(s.Name)] = s
	}
	// Scripts save 0 in place of every result. Where the workbook does not ask, a 0 that cannot be checked stands.
	allZero := !slices.ContainsFunc(f.list, func(x *formula) bool { return x.value != "0" && x.value != "" })
	for _, x := range f.list {
		missing := x.value == "0" && allZero && f.stale || x.value == "" && x.cell().Kind == Broken
		if missing {
			*x.cell() = Cell{Text: Tidy(f.source(x).formula), Kind: Broken}
		}
		if missing || f.stale || allZero {
			f.pending[x.cell()] = x
		}
	}
	for _, x := range f.list {
		if f.pending[x.cell()] != nil {
			f.workOut(x)
		}
	}
	if f.changed > 0 {
		r.Notef("worked out %s whose saved result was missing or out of date", input.Count(f.changed, "formula"))
	}
	if f.manual && len(f.list) > 0 {
		r.Notef("the workbook is set to manual calculation, so its formulas' saved results may be out of date")
	}
}

// workOut puts a formula's result into its cell, and leaves the cell as it is where that is not known.
func (f *formulas) workOut(x *formula) {
	x.working = true
	f.depth++
	result := f.evaluate(x)
	f.depth--
	delete(f.pending, x.cell())

	c := Cell{Text: result.text}
	switch result.kind {
	case unknownValue:
		return
	case errorValue:
		c.Kind = Broken
	case truthValue:
		c.Text = strconv.FormatBool(result.number != 0)
	case numberValue, blankValue:
		c = x.style.numberCell(significant(result.number), x.sheet.From1904)
		saved, wasNumber := input.ParseNumber(x.value)
		if wasNumber && x.cell().Kind != Broken && significant(saved) == significant(result.number) {
			return
		}
	case textValue, areaValue:
	}
	c.Struck = x.style.struck
	if c != *x.cell() {
		*x.cell() = c
		f.changed++
	}
}

func (f *formulas) evaluate(x *formula) (result value) {
	source := f.source(x)
	if len(source.formula) > maxFormulaBytes || !f.spend(len(source.formula)) {
		return value{}
	}
	defer func() {
		if recover() != nil { // a malformed formula can make the tokenizer panic
			result = value{}
		}
	}()
	tokens := source.tokens
	if tokens == nil {
		parser := efp.ExcelParser()
		tokens = parser.Parse(source.formula)
	}
	if source.sharedAs != "" {
		source.tokens = tokens
	}
	e := expression{
		formulas: f, sheet: x.sheet, tokens: tokens,
		rowsDown: x.sheet.Rows[x.row].Number - x.sheet.Rows[source.row].Number, columnsRight: x.column - source.column,
	}
	return e.whole()
}

func (f *formulas) spend(steps int) bool {
	f.steps += steps
	return f.steps <= maxFormulaSteps
}

// valueAt returns what a cell holds, once its formula is worked out. The row counts from 1.
func (f *formulas) valueAt(s *Sheet, row, column int) value {
	if !f.spend(1) {
		return value{}
	}
	at, found := slices.BinarySearchFunc(s.Rows, row, func(r Row, number int) int { return r.Number - number })
	if !found || column >= len(s.Rows[at].Cells) {
		return value{kind: blankValue}
	}
	c := &s.Rows[at].Cells[column]
	if x := f.pending[c]; x != nil {
		if x.working || f.depth >= maxFormulaDepth {
			return value{}
		}
		f.workOut(x)
	}
	return c.value(s.From1904)
}

// value undoes the spelling of a cell.
func (c Cell) value(from1904 bool) value {
	switch {
	case c.Text == "":
		return value{kind: blankValue}
	case c.Kind == Broken && c.Text[0] == '#':
		return value{kind: errorValue, text: c.Text}
	case c.Kind == Broken:
		return value{}
	case c.Kind == Date:
		date, _ := dates.Parse(c.Text, dates.AnyOrder)
		return numeric(serialOf(date.Wall, from1904))
	case c.Kind == Time:
		length, _ := time.ParseDuration(strings.Replace(strings.Replace(c.Text, ":", "h", 1), ":", "m", 1) + "s")
		return numeric(length.Seconds() / dates.Day.Seconds())
	case c.Kind == Number:
		return numeric(c.Number())
	case c.Text == "true", c.Text == "false":
		return truth(c.Text == "true")
	}
	return value{kind: textValue, text: c.Text}
}

// serialOf is a spreadsheet's count of days, for dates from March 1900 on.
func serialOf(date time.Time, from1904 bool) float64 {
	origin := time.Date(1899, time.December, 30, 0, 0, 0, 0, time.UTC)
	if from1904 {
		origin = time.Date(1904, time.January, 1, 0, 0, 0, 0, time.UTC)
	}
	return float64(date.Unix()-origin.Unix()) / dates.Day.Seconds()
}

// significant keeps the 15 digits that a spreadsheet does, so that 100 times 1.1 is 110.
func significant(number float64) float64 {
	if number == math.Trunc(number) {
		return number
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(number, 'g', 15, 64), 64)
	return rounded
}

package cells

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/efp"
	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Programs that write workbooks save no result with a formula, or 0, or the one from before a change. So formulas are
// worked out again, by excelize, in a copy of the cells. The file is untrusted, so the copy and the work are bounded.
const (
	maxCopiedCells  = 200_000   // with the empty ones above and to the left of a cell
	maxFormulas     = 10_000    // in a workbook
	maxCellsVisited = 1_000_000 // by all references together
	maxFormulaBytes = 1000
)

// plainFunctions take time in proportion to their references, pass errors on, and do not depend on the day.
var plainFunctions = strings.Fields(`ABS AND AVERAGE CEILING DATE FLOOR HLOOKUP IF INDEX INT MATCH MAX MIN MOD NOT OR PRODUCT
	ROUND ROUNDDOWN ROUNDUP SUM TIME VLOOKUP`)

// formulas gathers what it takes to work out a workbook's formulas.
type formulas struct {
	stale    bool // the workbook asks to be calculated when it is opened
	circular bool // its formulas may refer to themselves
	manual   bool // it is calculated only on request

	constants []constant
	list      []formula
	tooLarge  bool
}

type address struct {
	sheet       *Sheet
	row, column int // indices
}

func (a address) cell() *Cell { return &a.sheet.Rows[a.row].Cells[a.column] }

func (a address) name() string { return Letters(a.column) + strconv.Itoa(a.sheet.Rows[a.row].Number) }

type constant struct {
	address
	value string
	kind  Kind
}

type formula struct {
	address
	storedCell
}

func (f *formulas) record(at address, stored storedCell, c Cell) {
	switch {
	case stored.formula != "":
		f.list = append(f.list, formula{at, stored})
	case len(f.constants) == maxCopiedCells:
		f.tooLarge = true
	case c.Kind == Text:
		f.constants = append(f.constants, constant{at, c.Text, c.Kind})
	default:
		f.constants = append(f.constants, constant{at, stored.value, c.Kind})
	}
}

// settle replaces the saved results that are wrong, and marks as broken those that may be and cannot be checked.
func (f *formulas) settle(r *input.Reading, sheets []*Sheet) {
	if len(f.list) == 0 {
		return
	}
	// Where no formula has any result but 0, none was ever calculated.
	placeholders := !slices.ContainsFunc(f.list, func(x formula) bool { return x.value != "0" && x.value != "" })
	for _, x := range f.list {
		if x.value == "0" && placeholders && (f.stale || len(f.list) > 1) {
			*x.cell() = Cell{Text: Tidy(x.formula), Kind: Broken}
		}
	}
	results := f.calculate(sheets)
	changed := 0
	for i, result := range results {
		x := f.list[i]
		number, isNumber := input.ParseNumber(result)
		saved, wasNumber := input.ParseNumber(x.value)
		const noise = 1e-9
		switch c := x.cell(); {
		case result == "", c.Kind != Broken && (!isNumber || !wasNumber || math.Abs(number-saved) <= noise*max(1, math.Abs(saved))):
			continue
		case isNumber:
			*c = x.style.numberCell(number, x.sheet.From1904)
		default:
			*c = Cell{Text: Tidy(result)}
		}
		x.cell().Struck = x.style.struck
		changed++
	}
	if changed > 0 {
		r.Notef("worked out %s whose saved result was missing or out of date", input.Count(changed, "formula"))
	}
	if f.manual && (results == nil || slices.Contains(results, "")) {
		r.Notef("the workbook is set to manual calculation, so its formulas' saved results may be out of date")
	}
}

// calculate returns each formula's result, or nothing for one that it cannot work out.
func (f *formulas) calculate(sheets []*Sheet) (results []string) {
	area, longest := 0, 0
	for _, s := range sheets {
		if n := len(s.Rows); n > 0 {
			rows := min(s.Rows[n-1].Number, maxCopiedCells+1)
			area, longest = area+rows*(s.Area()/n), max(longest, rows)
		}
	}
	if f.tooLarge || f.circular || area > maxCopiedCells || len(f.list) > maxFormulas {
		return nil
	}
	defer func() {
		if recover() != nil { // a malformed formula can make the library panic
			results = nil
		}
	}()
	book := excelize.NewFile()
	defer book.Close()
	plain, err := f.copyInto(book, sheets, longest)
	if err != nil {
		return nil
	}
	results = make([]string, len(f.list))
	for _, i := range plain {
		result, err := book.CalcCellValue(f.list[i].sheet.Name, f.list[i].name(), excelize.Options{RawCellValue: true})
		if err == nil && !strings.HasPrefix(result, "#") {
			results[i] = result
		}
	}
	return results
}

// copyInto returns the indices of the formulas that it copied as such. The others stand as their saved results.
func (f *formulas) copyInto(book *excelize.File, sheets []*Sheet, rows int) (plain []int, err error) {
	for _, s := range sheets {
		if _, err := book.NewSheet(s.Name); err != nil {
			return nil, err
		}
	}
	set := func(c constant) error {
		switch number, _ := input.ParseNumber(c.value); c.kind {
		case Broken:
			return book.SetCellFormula(c.sheet.Name, c.name(), "NA()")
		case Text:
			return book.SetCellStr(c.sheet.Name, c.name(), c.value)
		default:
			return book.SetCellFloat(c.sheet.Name, c.name(), number, -1, 64)
		}
	}
	for _, c := range f.constants {
		if err := set(c); err != nil {
			return nil, err
		}
	}
	visits := 0
	for i, x := range f.list {
		if cost, ok := cellsVisited(x.formula, rows); ok && visits+cost <= maxCellsVisited {
			visits, plain = visits+cost, append(plain, i)
			err = book.SetCellFormula(x.sheet.Name, x.name(), x.formula[1:])
		} else {
			err = set(constant{x.address, x.value, x.cell().Kind})
		}
		if err != nil {
			return nil, err
		}
	}
	return plain, nil
}

var reference = regexp.MustCompile(`^(?:[^!:\[]+!)?([A-Z]{1,3})(\d{0,7})(?::([A-Z]{1,3})(\d{0,7}))?$`)

// cellsVisited counts the cells that a formula refers to, and reports whether it is one of arithmetic and plain functions.
func cellsVisited(text string, rows int) (cost int, ok bool) {
	if len(text) < len("=1") || len(text) > maxFormulaBytes {
		return 0, false
	}
	parser := efp.ExcelParser()
	for _, token := range parser.Parse(text) {
		switch {
		case token.TType == efp.TokenTypeFunction && token.TSubType == efp.TokenSubTypeStart && !slices.Contains(plainFunctions, token.TValue),
			token.TSubType == efp.TokenSubTypeConcatenation, token.TSubType == efp.TokenSubTypeIntersection, token.TSubType == efp.TokenSubTypeUnion:
			return 0, false
		case token.TSubType == efp.TokenSubTypeRange:
			size := referenceSize(strings.ReplaceAll(token.TValue, "$", ""), rows)
			if cost += size; size <= 0 || cost > maxCellsVisited {
				return 0, false
			}
		}
	}
	return cost, true
}

// referenceSize is 0 for a defined name, and for anything else that is no cell or rectangle.
func referenceSize(text string, rows int) int {
	match := reference.FindStringSubmatch(text)
	switch {
	case match == nil || match[3] == "" && match[2] == "":
		return 0
	case match[3] == "":
		return 1
	}
	left, _ := excelize.ColumnNameToNumber(match[1])
	right, _ := excelize.ColumnNameToNumber(match[3])
	if match[2] != "" || match[4] != "" {
		top, _ := strconv.Atoi(match[2])
		bottom, _ := strconv.Atoi(match[4])
		rows = bottom - top + 1
	}
	return max(0, right-left+1) * max(0, rows)
}

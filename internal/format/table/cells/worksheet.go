package cells

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// sheetParser is the state of the walk through one sheet.
type sheetParser struct {
	*workbook
	sheet       *Sheet
	row, column int // from 1
	hidden      bool
	stored      storedCell
	inline      richText
	merges      []string
}

// storedCell is a cell as the file has it.
type storedCell struct {
	kind, value string
	style       style
	formula     string // with its =
	sharedAs    string // the number of a formula that several cells share
	saved       bool   // it has a value, even if an empty one
}

// readSheets reads the cells, then settles formulas, and only then spreads merged cells, which may hold one.
func (w *workbook) readSheets(sheets []*Sheet, parts []string) error {
	parsers := make([]sheetParser, len(sheets))
	for i, s := range sheets {
		parsers[i] = sheetParser{workbook: w, sheet: s}
		if err := w.walk(parts[i], parsers[i].visit); err != nil {
			return err
		}
	}
	w.formulas.settle(w.Reading, sheets)
	for i := range parsers {
		p := &parsers[i]
		for _, area := range p.merges {
			if err := p.merge(area); err != nil {
				return err
			}
		}
		p.sheet.Rows = slices.DeleteFunc(p.sheet.Rows, func(r Row) bool { return r.Filled() == 0 })
	}
	return nil
}

func (p *sheetParser) visit(e *element) error {
	switch p.inline.visit(e); {
	case e.opens("c"):
		return p.openCell(e)
	case e.closes("v"):
		p.stored.value, p.stored.saved = string(e.text), true
	case e.opens("f") && e.attr("t") == "shared":
		p.stored.sharedAs = e.attr("si")
	case e.closes("f"):
		p.stored.formula = "=" + string(e.text)
	case e.closes("c") && p.column > 0:
		return p.store(p.cell())
	case e.opens("row"):
		p.row, p.column = max(e.number("r"), p.row+1), 0
		p.hidden = isHidden(e) || e.attr("ht") == "0"
	case e.opens("col") && isHidden(e):
		p.sheet.hiddenColumns = append(p.sheet.hiddenColumns, [2]int{e.number("min") - 1, e.number("max") - 1})
		return p.CountValues(1)
	case e.opens("mergeCell"):
		p.merges = append(p.merges, e.attr("ref"))
		return p.CountValues(1)
	}
	return nil
}

// isHidden passes over a folded group.
func isHidden(e *element) bool { return e.flag("hidden") && e.number("outlineLevel") == 0 }

func (p *sheetParser) openCell(e *element) (err error) {
	p.column, p.stored = p.column+1, storedCell{kind: e.attr("t")}
	if index := e.number("s"); 0 <= index && index < len(p.styles) {
		p.stored.style = p.styles[index]
	}
	if name := e.attr("r"); name != "" {
		p.column, _, err = excelize.CellNameToCoordinates(name)
	}
	if err != nil || p.column > MaxColumns {
		return fmt.Errorf("sheet %s is damaged: %s is no cell", input.Quote(p.sheet.Name), input.Quote(e.attr("r")))
	}
	return nil
}

func (p *sheetParser) cell() Cell {
	stored := &p.stored
	switch stored.kind {
	case "s":
		if index, err := strconv.Atoi(strings.TrimSpace(stored.value)); err == nil && 0 <= index &&
			index < len(p.strings) {
			return Cell{Text: p.strings[index]}
		}
		return Cell{Text: stored.value, Kind: Broken}
	case "inlineStr":
		return Cell{Text: p.inline.take()}
	case "str", "d":
		if stored.formula != "" && !stored.saved {
			return Cell{Text: Tidy(stored.formula), Kind: Broken}
		}
		return Cell{Text: Tidy(stored.value)}
	case "b":
		return Cell{Text: strconv.FormatBool(stored.value == "1")}
	case "e":
		return Cell{Text: stored.value, Kind: Broken}
	}
	number, ok := input.ParseNumber(strings.TrimSpace(stored.value))
	if !ok {
		return Cell{Text: Tidy(stored.formula + stored.value), Kind: Broken}
	}
	return stored.style.numberCell(number, p.from1904)
}

func (p *sheetParser) store(c Cell) error {
	if c.Text == "" && (p.stored.formula == "" || !p.formulas.stale) {
		return nil
	}
	rows := &p.sheet.Rows
	if last := len(*rows) - 1; last < 0 || (*rows)[last].Number != p.row {
		row := Row{Number: p.row, Hidden: p.hidden}
		if last >= 0 {
			const usualWidth = 32
			row.Cells = make([]Cell, 0, min(len((*rows)[last].Cells), usualWidth))
		}
		*rows = append(*rows, row)
		if err := p.CountValues(valuesPerRow); err != nil {
			return err
		}
	}
	c.Struck = p.stored.style.struck
	if p.stored.formula != "" {
		p.formulas.record(address{p.sheet, len(*rows) - 1, p.column - 1}, p.stored)
	}
	return p.set(&(*rows)[len(*rows)-1], p.column-1, c)
}

// set counts the empty cells before c against the limit too, and the text that shared strings and merges repeat.
func (p *sheetParser) set(r *Row, index int, c Cell) error {
	missing := max(0, index+1-len(r.Cells))
	const bytesPerValue = 64
	if err := p.CountValues(max(missing, 1) + len(c.Text)/bytesPerValue); err != nil {
		return err
	}
	r.Cells = append(r.Cells, make([]Cell, missing)...)
	r.Cells[index] = c
	return nil
}

// merge repeats a merged cell down the rows that hold something. Only a number also spreads sideways:
// text that does is a title.
func (p *sheetParser) merge(area string) error {
	from, to, _ := strings.Cut(area, ":")
	left, top, fromErr := excelize.CellNameToCoordinates(from)
	right, bottom, toErr := excelize.CellNameToCoordinates(to)
	rows := p.sheet.Rows
	at, found := slices.BinarySearchFunc(rows, top, func(r Row, number int) int { return r.Number - number })
	if valid := fromErr == nil && toErr == nil && found; !valid || rows[at].Text(left-1) == "" {
		return nil
	}
	value := rows[at].Cells[left-1]
	if right = max(left, right); value.Kind != Number {
		right = left
	}
	for ; at < len(rows) && rows[at].Number <= bottom; at++ {
		for column := left; column <= right; column++ {
			if err := p.set(&rows[at], column-1, value); err != nil {
				return err
			}
		}
	}
	return nil
}

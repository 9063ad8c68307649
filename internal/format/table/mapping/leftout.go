package mapping

import (
	"cmp"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// The reasons for which a row is no data.
const (
	reasonHidden  = "hidden"
	reasonStruck  = "struck out"
	reasonTotal   = "a total"
	reasonRemark  = "a heading or a remark"
	reasonHeader  = "the header again"
	reasonZeros   = "nothing but zeros"
	reasonRule    = "a ruled line"
	reasonUnits   = "the units"
	reasonOutside = "only beside the table"
	// ReasonUnknownMachine has a note of its own, which names the machine.
	ReasonUnknownMachine = "no operation uses its machine"
)

var (
	totalWords = words(`total totals sum subtotal result summe zwischensumme gesamt gesamtsumme ergebnis gesamtergebnis
		totale totaux somme suma average mean mittelwert 合计 小计 总计 汇总`)
	pageMark   = regexp.MustCompile(`(?i)^(page|seite|página|pagina) \d+|^\W*(end of|printed|gedruckt)\b`)
	otherUnits = words(`pcs pieces units date text id no`)
)

// rowFilter walks a table's rows and tells data from all else.
type rowFilter struct {
	*Table
	readHidden bool
	job        *Column
	keys       []*Column // a row of work names its machine or step in one of them
	spacedJobs bool      // some job's name has a space in it
	data       []cells.Row
	sinceTotal int // the index in data at which the last total stood
	sums       []columnSums
}

// columnSums are what a row of totals could hold in a column.
type columnSums struct{ all, sinceTotal, job float64 }

// keepData leaves only data in the body, and accounts for every other row.
func (m *mapper) keepData(t *Table) {
	f := rowFilter{Table: t, readHidden: m.Choices.HiddenRows == input.ReadHidden,
		job: cmp.Or(t.best(Job), t.best(Part))}
	f.keys = t.where(func(c *Column) bool {
		return c.Role == Machine && !c.Chosen() || c.Role == Operation || c.Role == Step
	})
	if chosen := t.filled(Machine); len(chosen) == 1 && chosen[0].Chosen() {
		f.keys = append(f.keys, chosen[0])
	}
	f.data, f.sums = make([]cells.Row, 0, len(t.Body)), make([]columnSums, len(t.Columns))
	f.spacedJobs = f.job != nil && slices.ContainsFunc(t.Body, func(r cells.Row) bool {
		return r.Filled() > 1 && strings.Contains(r.Text(f.job.Index), " ")
	})
	for i := range t.Body {
		r := &t.Body[i]
		reason := f.judge(i)
		if reason == "" {
			f.keep(r)
			continue
		}
		if t.LeaveOut(r, reason); reason == reasonTotal {
			f.sinceTotal = len(f.data)
			for k := range f.sums {
				f.sums[k].sinceTotal = 0
			}
		}
	}
	t.Body = f.data
}

func (f *rowFilter) keep(r *cells.Row) {
	newJob := f.job != nil && r.Text(f.job.Index) != "" && len(f.data) > 0 &&
		r.Text(f.job.Index) != f.data[len(f.data)-1].Text(f.job.Index)
	for k, c := range f.Columns {
		if c.Index >= len(r.Cells) && !newJob {
			break
		}
		sums, value := &f.sums[k], roughNumber(r.Text(c.Index))
		if newJob {
			sums.job = 0
		}
		sums.all, sums.sinceTotal, sums.job = sums.all+value, sums.sinceTotal+value, sums.job+value
	}
	f.data = append(f.data, *r)
}

// roughNumber is good enough to check a sum, and is 0 for a text.
func roughNumber(text string) float64 {
	value, _ := input.ParseNumber(strings.Replace(text, ",", ".", 1))
	return value
}

// judge returns why the row at an index is no data, or nothing.
func (f *rowFilter) judge(index int) string {
	r := &f.Body[index]
	var first cells.Cell
	filled, repeats, struck := 0, 0, 0
	for _, c := range f.Columns {
		if c.Index >= len(r.Cells) {
			break
		}
		if cell := r.Cells[c.Index]; cell.Text != "" {
			first, filled = cmp.Or(first, cell), filled+1
			if strings.EqualFold(cell.Text, c.Title) {
				repeats++
			}
			if cell.Struck {
				struck++
			}
		}
	}
	switch {
	case filled == 0:
		return reasonOutside
	case filled > 1 && repeats == filled && !input.IsDigit(first.Text[0]) && filled == len(f.Columns):
		return reasonHeader
	case len(first.Text) > 2 && strings.Trim(first.Text, "-:=_ ") == "":
		return reasonRule
	case len(f.data) == 0 && f.takeUnits(r):
		return reasonUnits
	case f.holdsOnlyZeros(r):
		return reasonZeros
	case f.isTotal(index):
		return reasonTotal
	case f.isRemark(index, first.Text, filled):
		return reasonRemark
	}
	return f.judgeLooks(r, first, struck, filled)
}

// holdsOnlyZeros tells a template's unused row, whose formulas give 0. It may have its step and its unit filled in.
// A 0 is a name only in a table whose jobs are numbers.
func (f *rowFilter) holdsOnlyZeros(r *cells.Row) bool {
	if f.job == nil || len(f.data) == 0 || r.Text(f.job.Index) != "" && isDigits(f.data[0].Text(f.job.Index)) {
		return false
	}
	zeros := false
	for _, c := range f.Columns {
		text := r.Text(c.Index)
		isZero := text != "" && strings.Trim(text, "0.,:%") == ""
		isName := c.Role == Machine && isZero && isDigits(f.data[0].Text(c.Index)) && r.Text(f.job.Index) == ""
		if isName || !isZero && text != "" && text != "-" && c.Role != Step && c.Role != Unit {
			return false
		}
		zeros = zeros || isZero && c.Role != Step
	}
	return zeros
}

func (f *rowFilter) judgeLooks(r *cells.Row, first cells.Cell, struck, filled int) string {
	switch {
	case f.readHidden:
	case r.Hidden:
		return reasonHidden
	case first.Struck || 2*struck > filled:
		return reasonStruck
	case struck > 0 && len(f.notes) == 0:
		f.notef("row %d has a cell that is struck out, and was read all the same", r.Number)
	}
	return ""
}

// isTotalLabel tells "Total", and with other words "A Total" or "Sum of order 7".
func isTotalLabel(text string) (is, alone bool) {
	const longest = 60
	if len(text) < len("sum") || len(text) > longest ||
		input.IsDigit(text[len(text)-1]) && !strings.Contains(text, " ") {
		return text == "*" || text == "**", true
	}
	parts := splitWords(text)
	is = len(parts) > 0 && (totalWords.has(parts[0]) || totalWords.has(parts[len(parts)-1]))
	return is, len(parts) == 1 || len(parts) == 2 && (parts[0] == "grand" || parts[0] == "sub")
}

// isTotal tells a row of sums by its label or by its numbers. An order called Total names its machine or step.
func (f *rowFilter) isTotal(index int) bool {
	r := &f.Body[index]
	named, summed := f.countKeys(r)
	if named > 0 && summed == 0 && !f.has(Machine) && f.job != nil && r.Text(f.job.Index) == "" &&
		index == len(f.Body)-1 && r.Filled() > 2 {
		return f.addsUp(r) // under machines, whatever it is called
	}
	if named > 0 && (named > summed || index < len(f.Body)-1) { // a last row of sums may have added up the steps too
		return false
	}
	labelled, alone := false, false
	for _, c := range f.Columns {
		if is, only := isTotalLabel(r.Text(c.Index)); is {
			labelled, alone = true, alone || only
		}
	}
	switch {
	case labelled:
		return alone || f.keys != nil && named == 0 || f.addsUp(r)
	case named > 0:
		return false
	case f.keys == nil: // each row is a job, unless it has no name
		return r.Text(cmp.Or(f.job, f.Columns[0]).Index) == "" && f.addsUp(r)
	}
	return f.addsUp(r) || f.sumsRowsBelow(index)
}

// countKeys counts the cells in which a row names its machine or step, and those of them that are numbers.
func (f *rowFilter) countKeys(r *cells.Row) (named, numbers int) {
	if machine := f.best(Machine); slices.Contains(f.keys, machine) && f.job != nil && r.Text(machine.Index) == "" {
		if is, _ := isTotalLabel(r.Text(f.job.Index)); is { // its steps may be counted
			return 0, 0
		}
	}
	for _, c := range f.keys {
		if text := r.Text(c.Index); text != "" && text != "-" {
			if is, _ := isTotalLabel(text); !is {
				named++
			}
			if isDigits(text) {
				numbers++
			}
		}
	}
	return named, numbers
}

// sumsRowsBelow tells a job's own row that has the sum of its steps' times.
func (f *rowFilter) sumsRowsBelow(index int) bool {
	times := cmp.Or(f.best(Duration), f.best(PerPiece))
	if f.job == nil || times == nil {
		return false
	}
	name, rest := f.Body[index].Text(f.job.Index), roughNumber(f.Body[index].Text(times.Index))
	if name == "" || rest == 0 || f.Body[index].Filled() > 2 {
		return false
	}
	for i := index + 1; i < len(f.Body) && f.Body[i].Text(f.job.Index) == name && f.Body[i].Filled() > 2; i++ {
		rest -= roughNumber(f.Body[i].Text(times.Index))
	}
	return math.Abs(rest) < 1e-6
}

// addsUp reports whether the row has times, and each of its numbers is a sum of the rows above.
func (f *rowFilter) addsUp(r *cells.Row) bool {
	numbers := 0
	for k, c := range f.Columns {
		value := roughNumber(r.Text(c.Index))
		if value == 0 || c == f.job {
			continue
		}
		near := func(sum float64) bool { return math.Abs(sum-value) <= 1e-6*math.Abs(value) }
		if sums := f.sums[k]; !near(sums.all) && !near(sums.sinceTotal) && !near(sums.job) {
			return false
		}
		if c.Role.isLength() || !f.hasAny(Duration, PerPiece) && (c.Role == "" || c.Role == Machine) {
			numbers++
		}
	}
	return numbers > 0 && (len(f.data) > 1 || f.keys != nil && f.has(Machine))
}

// isRemark tells a comment, a page's foot or a section's heading from an order's name on a row of its own.
func (f *rowFilter) isRemark(index int, first string, filled int) bool {
	r := &f.Body[index]
	if strings.HasPrefix(first, "# ") || filled <= 2 && pageMark.MatchString(first) {
		return true
	}
	if filled > 1 || len(f.Columns) <= 2 {
		return false
	}
	above := f.Header.Number
	if index > 0 {
		above = f.Body[index-1].Number
	}
	isTitle := slices.ContainsFunc(f.above, func(title cells.Row) bool {
		return title.Text(f.Columns[0].Index) == first
	})
	if isTitle || r.Number > above+1 && strings.Count(first, " ") >= 3 {
		return true
	}
	if f.job == nil || f.keys == nil || (f.spacedJobs || !strings.Contains(first, " ")) &&
		!strings.Contains(first, ": ") {
		return false
	}
	return index == len(f.Body)-1 || f.Body[index+1].Text(f.job.Index) != ""
}

// takeUnits reads a row that holds nothing but units, such as "min" under "Duration".
func (t *Table) takeUnits(r *cells.Row) bool {
	found := false
	for _, c := range t.Columns {
		text := r.Text(c.Index)
		_, isUnit := ParseMeasure(text)
		isUnit = isUnit && (len(text) > 1 && !doubtfulUnits.has(strings.ToLower(text)) || c.Role.isLength())
		h := parseHeading(text)
		if found = found || isUnit || text == "-"; !isUnit && h.core != "" && !otherUnits.has(h.full) &&
			!pieceWords.has(h.full) || h.full == "" && len(text) > 1 {
			return false
		}
	}
	for _, c := range t.Columns {
		if measure, ok := ParseMeasure(r.Text(c.Index)); found && ok {
			measure.Pieces = cmp.Or(measure.Pieces, c.Pieces)
			c.Measure = measure
		}
	}
	return found
}

// NoteFor says whether the rows that were left out for a reason are worth a note, and how the note ends.
func NoteFor(reason string, naming input.Naming) (worthNote bool, advice string) {
	switch reason {
	case reasonHeader, reasonRule, reasonUnits, reasonOutside, ReasonUnknownMachine:
		return false, ""
	case reasonHidden, reasonStruck:
		return true, "; " + naming.SpellWith(input.HiddenRowsOption, input.ReadHidden) + " plans such rows"
	}
	return true, ""
}

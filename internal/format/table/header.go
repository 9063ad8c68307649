package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// headerDepth is how many rows may stand above a header, and maxColumns how many columns may be in use.
const (
	headerDepth = 50
	maxColumns  = 16384
)

// findTable takes the row that knows most of the vocabulary's words as the header. The sheet has a row.
func findTable(s *sheet, words vocabulary) *table {
	at := findHeader(s.rows[:min(len(s.rows), headerDepth)], words)
	t := &table{sheet: s, above: s.rows[:at], header: &s.rows[at], body: s.rows[at+1:]}
	if len(t.body) > 1 && continuesHeader(t.header, &t.body[0]) {
		t.header, t.body = joinHeader(t.header, &t.body[0]), t.body[1:]
	}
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
	for _, c := range t.columns {
		c.empty = c.all(func(string) bool { return false })
	}
	return t
}

// continuesHeader tells the second line of a header, such as M1 and M2 under one "Processing time".
func continuesHeader(upper, lower *row) bool {
	first := slices.IndexFunc(upper.cells, func(c cell) bool { return c.text != "" })
	if below := lower.text(first); below != "" && below != upper.text(first) {
		return false
	}
	underBlank := false
	for i, c := range lower.cells {
		if c.text != "" && looksLikeTime(c.text) {
			return false
		}
		underBlank = underBlank || c.text != "" && upper.text(i) == "" && i > first
	}
	return underBlank
}

func joinHeader(upper, lower *row) *row {
	joined := &row{number: lower.number, cells: make([]cell, max(len(upper.cells), len(lower.cells)))}
	for i := range joined.cells {
		joined.cells[i].text = cmp.Or(lower.text(i), upper.text(i))
	}
	return joined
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
	if bestScore >= 2*maxColumns || bestScore > 0 && 2*rows[best].filled() >= widest {
		return best
	}
	return max(0, slices.IndexFunc(rows, func(r row) bool { return r.filled() >= max(widest-1, min(widest, 2)) }))
}

var totalWords = []string{"total", "totals", "sum", "grand total", "subtotal", "summe", "gesamt"}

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
		case filled == 0, filled > 1 && repeats == filled && !input.IsDigit(first[0]) && filled == len(t.columns):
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
	first = strings.TrimSuffix(first, ":")
	if !slices.ContainsFunc(totalWords, func(word string) bool { return strings.EqualFold(word, first) }) {
		return false
	}
	named := 0
	for _, c := range t.columns {
		if text := r.text(c.index); text != "" && (c.role == roleMachine || c.role == roleOperation) && !strings.HasPrefix(text, first) {
			if _, isNumber := input.ParseNumber(text); !isNumber || !isLast {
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
		isUnit := h.core == "" && h.full != "" && (len(text) > 1 || c.role == roleDuration || c.role == rolePerPiece)
		if found = found || isUnit || text == "-"; !isUnit && h.core != "" && !slices.Contains(otherUnits, h.full) || h.full == "" && len(text) > 1 {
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

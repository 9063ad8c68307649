package mapping

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// headerDepth is how many rows may stand above a header.
const headerDepth = 50

// findTable takes the row that knows most of the vocabulary's words as the header. The sheet has a row.
func (m *mapper) findTable(s *cells.Sheet, words vocabulary) *Table {
	at := 0
	if !s.Records {
		at = findHeader(s.Rows[:min(len(s.Rows), headerDepth)], words, m.chosenTitles())
	}
	t := &Table{Sheet: s, words: words, above: s.Rows[:at], Header: &s.Rows[at], Body: s.Rows[at+1:]}
	switch {
	case s.Records:
	case m.holdsChosenTime(s, t.Header): // the table has no header
		for at > 0 && m.holdsChosenTime(s, &s.Rows[at-1]) {
			at--
		}
		t.above, t.Body = s.Rows[:at], s.Rows[at:]
		t.Header = &cells.Row{Number: s.Rows[at].Number, Cells: make([]cells.Cell, s.Area()/len(s.Rows))}
	case len(t.Body) > 1 && continuesHeader(t.Header, &t.Body[0]):
		t.Header, t.Body = joinHeader(t.Header, &t.Body[0]), t.Body[1:]
	}
	var inUse []bool
	for _, r := range s.Rows[at:] {
		inUse = append(inUse, make([]bool, max(0, len(r.Cells)-len(inUse)))...)
		for i, c := range r.Cells {
			inUse[i] = inUse[i] || c.Text != ""
		}
	}
	for i, used := range inUse {
		if used {
			c := &Column{Table: t, Index: i, Title: t.Header.Text(i), heading: parseHeading(t.Header.Text(i))}
			c.Role, c.Name, c.rank = words.match(&c.heading)
			t.Columns = append(t.Columns, c)
		}
	}
	m.applyChoices(t)
	t.separateBlocks()
	t.Rows = len(t.Body)
	m.keepData(t)
	for _, c := range slices.Concat(t.Columns, t.beside) {
		c.empty = !c.Any(func(string) bool { return true })
	}
	return t
}

// separateBlocks sets aside the columns beyond an empty one, unless they go on with the same table.
func (t *Table) separateBlocks() {
	var blocks [][]*Column
	for i, c := range t.Columns {
		if i == 0 || c.Index > t.Columns[i-1].Index+1 {
			blocks = append(blocks, nil)
		}
		blocks[len(blocks)-1] = append(blocks[len(blocks)-1], c)
	}
	t.Columns = nil
	const mostJoined = 16
	for i, block := range blocks {
		switch known := countRoles(t.Columns); {
		case known > 0 && i < mostJoined && t.goesOnWith(block):
			t.Columns = append(t.Columns, block...)
		case len(t.Columns) < 2 && len(block) > len(t.Columns), known == 0 && countRoles(block) > 1: // a remark in the margin came first
			t.Columns, t.beside = block, append(t.beside, t.Columns...)
		default:
			t.beside = append(t.beside, block...)
		}
	}
}

// goesOnWith reports whether a block brings new roles to the same rows. A table of its own would repeat a key, or run
// on below.
func (t *Table) goesOnWith(block []*Column) bool {
	if slices.ContainsFunc(block, func(c *Column) bool { return c.Chosen() && c.Role != Ignore }) {
		return true
	}
	if countRoles(block) == 0 || slices.ContainsFunc(block, func(c *Column) bool {
		return c.Role != "" && t.has(c.Role)
	}) {
		return false
	}
	return !slices.ContainsFunc(t.Body, func(r cells.Row) bool {
		filled := func(c *Column) bool { return r.Text(c.Index) != "" }
		return slices.ContainsFunc(block, filled) && !slices.ContainsFunc(t.Columns, filled)
	})
}

// continuesHeader tells the second line of a header, such as M1 and M2 under one "Processing time".
func continuesHeader(upper, lower *cells.Row) bool {
	first := slices.IndexFunc(upper.Cells, func(c cells.Cell) bool { return c.Text != "" })
	if below := lower.Text(first); below != "" && below != upper.Text(first) {
		return false
	}
	underBlank := false
	for i, c := range lower.Cells {
		if c.Text != "" && LooksLikeTime(c.Text) {
			return false
		}
		underBlank = underBlank || c.Text != "" && upper.Text(i) == "" && i > first
	}
	return underBlank
}

// joinHeader takes the lower titles. A unit that the upper title gives holds for all columns under it.
func joinHeader(upper, lower *cells.Row) *cells.Row {
	joined := &cells.Row{Number: lower.Number, Cells: make([]cells.Cell, max(len(upper.Cells), len(lower.Cells)))}
	over := ""
	for i := range joined.Cells {
		over = cmp.Or(upper.Text(i), over)
		title := cmp.Or(lower.Text(i), upper.Text(i))
		if unit := unitInTitle.FindString(over); lower.Text(i) != "" && parseHeading(unit).Unit > 0 &&
			parseHeading(title).Unit == 0 {
			title += unit
		}
		joined.Cells[i].Text = title
	}
	return joined
}

func countRoles(columns []*Column) (n int) {
	for _, c := range columns {
		if c.Role != "" {
			n++
		}
	}
	return n
}

// findHeader counts each chosen title as a role of its own, and several in one row as more than any other titles.
func findHeader(rows []cells.Row, words vocabulary, chosen wordList) int {
	best, bestScore, widest := 0, 0, 0
	for i := range rows {
		roles := map[Role]bool{}
		const titlesToJudge = 64
		data, named := 0, map[string]bool{}
		for _, c := range rows[i].Cells[:min(len(rows[i].Cells), titlesToJudge)] {
			if c.Text == "" {
				continue
			}
			if c.Kind != cells.Text || isDigits(c.Text[:1]) {
				data++
				continue
			}
			h := parseHeading(c.Text)
			if found, _, _ := words.match(&h); found != "" {
				roles[found] = true
			} else if chosen.has(h.full) {
				roles[Role(h.full)], named[h.full] = true, true
			}
		}
		if !saysWhatRowsAre(roles) {
			clear(roles)
		}
		filled := rows[i].Filled()
		widest = max(widest, filled)
		known := len(roles) + titlesToJudge*max(0, len(named)-1)
		// Data has words of the vocabulary too, such as "Assembly" and "done", but beside numbers.
		if score := known*cells.MaxColumns + filled; score > bestScore && known > 0 &&
			(data == 0 || bestScore == 0 || 2*rows[best].Filled() <= filled) {
			best, bestScore = i, score
		}
	}
	// One known word on a short line is a title or a remark.
	if bestScore >= 2*cells.MaxColumns || bestScore > 0 && 2*rows[best].Filled() >= widest {
		return best
	}
	return max(0, slices.IndexFunc(rows, func(r cells.Row) bool { return r.Filled() >= max(widest-1, min(widest, 2)) }))
}

// saysWhatRowsAre is false for words such as "done" and "forbidden" alone, which are more likely the marks of data.
func saysWhatRowsAre(roles map[Role]bool) bool {
	for role := range roles {
		if role != Done && role != Active {
			return true
		}
	}
	return false
}

// checkFieldCounts catches a delimiter within a value, which shifts the cells after it, and a last line that was cut
// off.
func (t *Table) checkFieldCounts(wide bool) error {
	if t.Delimiter == 0 {
		return nil
	}
	want, short := len(t.Header.Cells), 0
	for i := range t.Body {
		r := &t.Body[i]
		if r.Text(want) != "" {
			return t.Errorf(r, "the line has %d fields, but the header has %d: put a value that contains %q in quotes",
				len(r.Cells), want, t.Delimiter)
		}
		if len(r.Cells) < want {
			short++
		}
	}
	if last := len(t.Body) - 1; short == 1 && last > 2 && len(t.Body[last].Cells) < len(t.Columns) && wide {
		return t.Errorf(&t.Body[last], "the line has %d fields, and all others %d: is the file truncated?",
			len(t.Body[last].Cells), want)
	}
	return nil
}

package mapping

import (
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// Changeovers come as a list (from, to, duration), or as a matrix with the earlier family in rows and the later in
// columns.

var wildcards = words(`* .* any all other others else default alle andere sonstige übrige tous toutes autres todos
	otros tutti altri beliebig jede tout toute autre cualquier cualquiera otro qualsiasi altro`)

// IsWildcard tells the marks for every other family.
func IsWildcard(text string) bool {
	parts := splitWords(text)
	return wildcards.has(text) || len(parts) > 0 &&
		!slices.ContainsFunc(parts, func(word string) bool { return !wildcards.has(word) })
}

// findSetups is findTable for changeovers, among which a star or a time that equals those above it makes no total.
func (m *mapper) findSetups(s *cells.Sheet) *Table {
	t := m.findTable(s, setupWords)
	t.LeftOut = slices.DeleteFunc(t.LeftOut, func(left input.LeftOut) bool {
		at, found := slices.BinarySearchFunc(s.Rows, left.Row, func(r cells.Row, number int) int {
			return r.Number - number
		})
		isData := found && left.Reason == reasonTotal &&
			!slices.ContainsFunc(s.Rows[at].Cells, func(c cells.Cell) bool {
				return totalWords.hasAny(splitWords(c.Text))
			})
		if isData {
			t.Body = append(t.Body, s.Rows[at])
		}
		return isData
	})
	slices.SortFunc(t.Body, func(a, b cells.Row) int { return a.Number - b.Number })
	for _, c := range t.Columns {
		c.empty = !c.Any(func(string) bool { return true })
	}
	return t
}

// matrixRows returns the column whose cells are the titles of others, or nil.
func (t *Table) matrixRows() *Column {
	titles := knownNames{}
	for _, c := range t.Columns[min(1, len(t.Columns)):] {
		titles[JoinKey(c.Title)] = true
	}
	rows, most := titles.bestAmong(t.Columns[:min(2, len(t.Columns))])
	if most < 2 && (t.has(From) && t.has(To) || len(t.Columns) < 3) {
		return nil
	}
	return rows
}

// pairs reports whether the table gives something for pairs of the names, as a matrix or as a list.
func (t *Table) pairs(known knownNames) bool {
	if rows := t.matrixRows(); rows != nil {
		return known.count(rows) > 1
	}
	sides := t.where(func(c *Column) bool {
		return c.mayName(From, To, Machine) &&
			c.most(func(text string) bool { return known.has(text) || IsWildcard(text) })
	})
	timed := slices.ContainsFunc(t.Columns, func(c *Column) bool {
		return !slices.Contains(sides, c) && c.Any(LooksLikeTime)
	})
	return len(sides) == 2 && timed && len(namesIn(sides...)) > 1
}

func (m *mapper) families() knownNames {
	var columns []*Column
	for _, t := range m.jobTables() {
		columns = append(columns, t.filled(Family)...)
	}
	return namesIn(columns...)
}

// judgePairs tells changeovers and transport times by their cells, and reports whether the sheet is either.
func (m *mapper) judgePairs(s *cells.Sheet) (judged bool, doubt error) {
	t, families := m.findSetups(s), m.families()
	switch {
	case t.pairs(families) || len(families) > 0 && t.has(From) && t.has(To) && families.count(t.best(From)) > 0 &&
		!t.best(From).most(LooksLikeTime):
		m.assign(s, SetupsSheet, "it pairs the operations' families")
		m.Notef("sheet %s was read as the changeovers between families", input.Quote(s.Name))
	case t.pairs(m.machineNames()):
		m.leaveOutTransport(s)
	case len(families) > 0 || !t.pairs(namesIn(m.jobColumns(Part, Label)...)):
		return false, nil
	case t.speaksOfTimes():
		m.assign(s, SetupsSheet, "it has a time for each pair of the jobs' values")
	default:
		return true, t.AskSheet("the sheet has a value for each pair of the jobs' parts or labels",
			As(SetupsSheet, "if those are changeover times"))
	}
	return true, nil
}

// speaksOfTimes tells times from distances and the like, by a unit or by the sheet's name.
func (t *Table) speaksOfTimes() bool {
	name := sheetKey(t.Sheet)
	return timeStems.occursIn(name) || cleaningStems.occursIn(name) || t.unitAbove().Unit > 0 || t.Columns[0].Unit > 0
}

func (m *mapper) leaveOutTransport(s *cells.Sheet) {
	m.assign(s, IgnoredSheet, "it pairs machines")
	m.Notef("sheet %s was not used, as times between machines are not planned; a column Lag of the operations gives "+
		"a wait after a step",
		input.Quote(s.Name))
}

// takeSetups returns what the table lacks. It may find that the sheet is of no use.
func (m *mapper) takeSetups(t *Table) (lacks string) {
	families := m.families()
	switch {
	case !t.pairs(families) && t.pairs(m.machineNames()):
		m.leaveOutTransport(t.Sheet)
		return ""
	case len(families) > 0:
	case m.findFamilies(t):
		families = namesIn(m.file.Families)
	case t.has(Duration) && !t.hasAny(From, To) && t.best(Duration).All(LooksLikeTime):
		return "a column of machines, or the columns from and to; times by part belong beside the operations"
	default:
		m.assign(t.Sheet, IgnoredSheet, "no operation has a family")
		m.Notef("sheet %s was not used, as no operation has a family; %s names its column, and %s reads pairs of jobs",
			input.Quote(t.Name), m.SpellWith(input.ColumnOption, "family=HEADER"),
			m.SpellWith(input.SheetOption, "setups="+t.Name))
		return ""
	}
	rows := t.matrixRows()
	if rows == nil && len(t.Body) == 1 && len(t.Columns) > 1 && !t.hasAny(To, Duration) {
		rows = t.Columns[0]
	}
	if rows != nil {
		m.takeMatrix(t, rows)
		return ""
	}
	return m.takeSetupList(t, families)
}

// findFamilies looks for the column whose names a sheet of changeovers pairs, where no column is titled as the family.
func (m *mapper) findFamilies(t *Table) bool {
	paired := namesIn(t.naming(From, To)...)
	if rows := t.matrixRows(); rows != nil {
		paired = namesIn(rows)
	}
	columns := m.jobColumns(Part, Label)
	if m.roles[t.Sheet].chosen {
		columns = m.jobColumns(Part, Label, Job, Operation)
	}
	c, _ := paired.bestAmong(columns)
	if c == nil || m.file.Families != nil && m.file.Families != c {
		return false
	}
	if !t.pairs(namesIn(c)) && (!c.All(paired.has) || c.most(LooksLikeNumber)) {
		return false
	}
	m.file.Families = c
	m.Notef("%s was read as the family, as sheet %s pairs its values", input.Quote(c.Label()), input.Quote(t.Name))
	return true
}

func (m *mapper) takeSetupList(t *Table, families knownNames) (lacks string) {
	m.takeMachineAndNeeds(t, t.Columns)
	for _, side := range []Role{From, To} {
		free := t.where(func(c *Column) bool { return c.mayName() && (families.count(c) > 0 || c.All(IsWildcard)) })
		if !t.has(side) && len(free) > 0 && (side == To || len(free) > 1 || t.has(To)) {
			free[0].use(side, "its cells are families")
			t.notef("%s was read as the family that the machine changes %s", input.Quote(free[0].Label()), side)
		}
	}
	times := t.where(func(c *Column) bool { return c.isFree() && c.Any(LooksLikeTime) })
	if len(times) == 1 && !t.has(Duration) {
		times[0].use(Duration, "the only times")
	}
	if t.take(To, From, Duration, Active, Done) == nil || !t.has(Duration) {
		return "the columns from, to and duration, or a row and a column for each family"
	}
	return ""
}

// takeMachineAndNeeds finds among some columns those that name machines, and people or tools.
func (m *mapper) takeMachineAndNeeds(t *Table, columns []*Column) {
	people := m.cellsOfSheets(PeopleSheet)
	for _, c := range columns {
		switch {
		case c.Role == Machine && !c.Chosen() && m.knownMachines(c) == 0 && c.Any(people.lists):
			c.use(SetupNeeds, "its cells are people or tools")
		case c.Role == SetupNeeds, c.Role == Machine && c == t.best(Machine):
			c.Used = true
		case !c.mayName():
		case c.Any(people.lists):
			c.use(SetupNeeds, "its cells are people or tools")
		case !t.has(Machine) && m.knownMachines(c) > 0:
			c.use(Machine, "its cells are machines")
		}
	}
}

func (m *mapper) takeMatrix(t *Table, rows *Column) {
	families := namesIn(rows)
	m.takeMachineAndNeeds(t, t.where(func(c *Column) bool { return c != rows && !families.has(c.Title) }))
	corner := splitWords(strings.ReplaceAll(rows.Title, "_", " "))
	says := func(role Role) int {
		return slices.IndexFunc(corner, func(word string) bool {
			found, _, _ := setupWords.lookUp(word)
			return found == role
		})
	}
	switch {
	case rows.Chosen():
		rows.Used = true
	case 0 <= says(To) && says(To) < says(From):
		rows.use(To, "the first column of a matrix, whose corner begins with to")
	default:
		rows.use(From, "the first column of a matrix")
	}
	for _, c := range t.where(func(c *Column) bool { return !c.Used && c.Role != Ignore && c.Title != "" }) {
		c.use(Duration, "the time for the family in its title")
		c.heading = heading{Measure: Measure{Unit: rows.Unit}} // a family's name holds no unit, but the corner may
	}
}

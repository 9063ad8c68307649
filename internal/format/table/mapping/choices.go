package mapping

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// checkChoices refuses the roles, units and sheets that do not exist.
func (m *mapper) checkChoices() error {
	var errs []error
	for _, choice := range m.Choices.Columns {
		if !slices.Contains(ColumnRoles(), choice.Role) || cells.Tidy(choice.Header) == "" {
			return fmt.Errorf("%s: %s is not ROLE=HEADER with a role among %s", m.Spell(input.ColumnOption),
				input.Quote(choice.Role+"="+choice.Header), strings.Join(ColumnRoles(), ", "))
		}
		if _, ok := ParseMeasure(choice.Unit); choice.Unit != "" && !ok {
			errs = append(errs,
				fmt.Errorf("%s: %s is none of second, minute, hour and day", m.Spell(input.ColumnOption),
					input.Quote(choice.Unit)))
		}
	}
	for _, choice := range m.Choices.Sheets {
		errs = append(errs, input.OneOf(m.Spell(input.SheetOption), cmp.Or(choice.Role, "="), SheetRoles()...))
		if m.sheetNamed(choice.Name) == nil && choice.Role != string(IgnoredSheet) {
			errs = append(errs, m.noSuchSheet(input.SheetOption, choice.Name))
		}
	}
	return errors.Join(errs...)
}

// checkColumnsFound refuses a chosen column that no table has. One that is to be ignored may well be gone from a saved
// mapping.
func (m *mapper) checkColumnsFound() error {
	saved := len(m.Choices.Columns) - len(m.Columns)
	for i, choice := range m.Choices.Columns {
		if m.found[i] == nil && (i >= saved || choice.Role != string(Ignore)) {
			return fmt.Errorf("%s: the table has no column %s", m.Spell(input.ColumnOption),
				input.Quote(choice.Header))
		}
	}
	return nil
}

// checkChoicesUsed refuses a role that was given to a column and then not read, and notes the options without a use.
func (m *mapper) checkChoicesUsed() error {
	for i, columns := range m.found {
		role := Role(m.Choices.Columns[i].Role)
		isSettled := func(c *Column) bool { return c.Used || c.empty || c.Role != role }
		if role != Ignore && columns != nil && !slices.ContainsFunc(columns, isSettled) {
			c := columns[len(columns)-1]
			return c.Table.Errorf(c.Table.Header,
				"column %s cannot be read as the %s here: take that choice back, or give %s", input.Quote(c.Label()),
				role, c.Flag(Ignore))
		}
	}
	isRead := func(role Role) bool {
		return slices.ContainsFunc(m.file.tables, func(t *Table) bool { return t.Column(role) != nil })
	}
	if l := m.file.Operations; m.Layout != "" && (l == nil || len(l.Groups) == 1) {
		m.Notef("%s was not used: no row has several times", m.Spell(input.LayoutOption))
	}
	if m.MostUrgent != "" && !isRead(Priority) {
		m.Notef("%s was not used: no column gives priorities; %s names one", m.Spell(input.MostUrgentOption),
			m.SpellWith(input.ColumnOption, "priority=HEADER"))
	}
	if m.Statuses != nil && !slices.ContainsFunc([]Role{Status, Done, Active, Period, Pattern}, isRead) {
		m.Notef("%s was not used: no column gives statuses; %s names one", m.Spell(input.StatusOption),
			m.SpellWith(input.ColumnOption, "status=HEADER"))
	}
	return nil
}

// chosenTitles count in the search for the header. A single letter names a column by its place.
func (m *mapper) chosenTitles() (titles wordList) {
	for _, choice := range m.Choices.Columns {
		_, header, _ := strings.Cut(choice.Header, "!")
		if key := parseHeading(cmp.Or(header, choice.Header)).full; len(key) > 1 {
			titles = append(titles, key)
		}
	}
	return titles
}

// holdsChosenTime reports whether a row has a time in a column that was chosen for times by its letter.
func (m *mapper) holdsChosenTime(s *cells.Sheet, r *cells.Row) bool {
	for _, choice := range m.Choices.Columns {
		sheet, letter := m.placeOf(choice)
		applies := m.sheetNamed(sheet) == s && sheet != "" || sheet == "" && m.lettersApply(s)
		if applies && Role(choice.Role).isLength() && len(letter) == 1 && 'A' <= letter[0] && letter[0] <= 'Z' {
			return LooksLikeTime(r.Text(int(letter[0] - 'A')))
		}
	}
	return false
}

// placeOf returns the sheet that a choice names, if any, and the column's title or letter.
func (m *mapper) placeOf(choice v1alpha1.ColumnMapping) (sheet, header string) {
	header = cells.Tidy(choice.Header)
	if before, after, ok := strings.Cut(header, "!"); ok && choice.Sheet == "" && m.sheetNamed(before) != nil {
		return before, after
	}
	return choice.Sheet, header
}

// applyChoices gives columns the roles that the user chose, by title or else by letter.
func (m *mapper) applyChoices(t *Table) {
	for i, choice := range m.Choices.Columns {
		sheet, header := m.placeOf(choice)
		key := parseHeading(header).full
		named := sheet != "" && m.sheetNamed(sheet) == t.Sheet
		if sheet != "" && t.OneOfSeveral && !named {
			continue
		}
		for _, matches := range []func(*Column) bool{
			func(c *Column) bool { return strings.EqualFold(c.Title, header) },
			func(c *Column) bool { return key != "" && (c.full == key || c.core == key) },
			func(c *Column) bool { return cells.Letters(c.Index) == header && (named || m.lettersApply(t.Sheet)) },
		} {
			if at := slices.IndexFunc(t.Columns, matches); at >= 0 {
				if named || m.takesRole(t.Sheet, Role(choice.Role)) {
					t.choose(t.Columns[at], choice)
					m.found[i] = append(m.found[i], t.Columns[at])
				}
				break
			}
		}
	}
}

func (t *Table) choose(c *Column, choice v1alpha1.ColumnMapping) {
	role := Role(choice.Role)
	for _, rival := range t.Columns {
		if !rival.Chosen() &&
			(role == Duration && rival.Role == PerPiece || role == PerPiece && rival.Role == Duration) {
			rival.drop("another column was chosen for the time")
		}
	}
	c.Role, c.rank, c.why = role, chosenRank, ""
	if role == Duration {
		c.Pieces, c.IsRate = 0, false
	}
	if measure, ok := ParseMeasure(choice.Unit); ok {
		c.Unit, c.MinutesSeconds, c.Pieces = measure.Unit, measure.MinutesSeconds, cmp.Or(measure.Pieces, c.Pieces)
	}
}

// lettersApply reports whether a column's letter, given without a sheet, means this sheet.
func (m *mapper) lettersApply(s *cells.Sheet) bool { return m.operations == nil || m.operations == s }

// takesRole keeps a choice that is meant for the operations from a sheet with a column of the same title.
func (m *mapper) takesRole(s *cells.Sheet, role Role) bool {
	kind := kindOf(m.roles[s].role)
	if kind == nil || role == Ignore {
		return true
	}
	return slices.ContainsFunc(kind.words, func(entry roleNames) bool { return entry.role == role })
}

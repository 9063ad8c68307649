package mapping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// SheetRole is what a sheet holds.
type SheetRole string

// The roles of sheets.
const (
	OperationsSheet SheetRole = "operations"
	TimesSheet      SheetRole = "times"
	OrdersSheet     SheetRole = "orders"
	MachinesSheet   SheetRole = "machines"
	PeopleSheet     SheetRole = "people"
	ShiftsSheet     SheetRole = "shifts"
	OvertimeSheet   SheetRole = "overtime"
	DowntimeSheet   SheetRole = "downtime"
	HolidaysSheet   SheetRole = "holidays"
	SetupsSheet     SheetRole = "setups"
	SettingsSheet   SheetRole = "settings"
	IgnoredSheet    SheetRole = "ignore"
)

// HelpSheet is the template's own text, which needs no note when it goes unread.
const HelpSheet = "How to use"

// SheetRoles lists the roles that a user can give to a sheet.
func SheetRoles() []string {
	roles := []string{string(OperationsSheet), string(TimesSheet), string(OrdersSheet)}
	for _, kind := range sheetKinds {
		roles = append(roles, string(kind.role))
	}
	return append(roles, string(IgnoredSheet))
}

// sheetKind is an optional sheet, whose name says what it holds.
type sheetKind struct {
	role  SheetRole
	names wordList // one of which the sheet's name contains
	words vocabulary
}

// sheetKinds has the narrower names first: a "Maintenance calendar" is downtime.
var sheetKinds = []sheetKind{
	{SetupsSheet, words(`setup changeover rüst`), setupWords},
	{DowntimeSheet, words(`downtime maintenance breakdown outage unavailab absence repair stoppage shutdown service wartung stillstand instandhalt abwesen
		mantenimiento manutenzione`), calendarWords},
	{HolidaysSheet, words(`holiday closure closed vacation daysoff nonworking feiertag ferien urlaub férié festiv`), calendarWords},
	{OvertimeSheet, words(`overtime extrashift extrahours überstunden sonderschicht`), calendarWords},
	{ShiftsSheet, words(`shift workinghours workingtime workhours openinghours calendar schicht arbeitszeit kalender calendrier horaire turno turni`), calendarWords},
	{PeopleSheet, words(`people worker staff operators employee crew personnel tools mitarbeiter personal werkzeug`), peopleWords},
	{MachinesSheet, words(`machines resources workcent workstation equipment capacit maschinen arbeitspl kapazit máquinas macchine`), machineSheetWords},
	{SettingsSheet, words(`setting clock einstellung`), nil},
}

func kindOf(role SheetRole) *sheetKind {
	for i := range sheetKinds {
		if sheetKinds[i].role == role {
			return &sheetKinds[i]
		}
	}
	return nil
}

func roleByName(s *cells.Sheet) SheetRole {
	name := sheetKey(s)
	for _, kind := range sheetKinds {
		if kind.names.occursIn(name) {
			return kind.role
		}
	}
	return ""
}

var outdatedWords = words(`old backup bak copy archive archived obsolete previous draft alt kopie archiv ancien antiguo vecchio`)

func isOutdated(s *cells.Sheet) bool { return outdatedWords.hasAny(splitWords(s.Name)) }

// nameOtherSheets gives the sheets that are left their roles: by name, or else by their columns.
func (m *mapper) nameOtherSheets() {
	for _, s := range m.sheets {
		role := roleByName(s)
		hasSuccessor := slices.ContainsFunc(m.sheets, func(other *cells.Sheet) bool { return !other.Hidden && !isOutdated(other) && roleByName(other) == role })
		switch {
		case m.roles[s].role != "":
		case s.Hidden, isOutdated(s) && hasSuccessor:
			why := "hidden"
			if !s.Hidden {
				why = "named as an old copy"
			}
			m.assign(s, IgnoredSheet, why)
			m.Notef("sheet %s is %s and was not used; %s reads it", input.Quote(s.Name), why, Flag("--sheet-role", string(cmp.Or(role, "ROLE"))+"="+s.Name))
		case role == MachinesSheet && m.findTable(s, peopleWords).hasPeople():
			m.assign(s, PeopleSheet, "its name, and its skills")
		case role != "":
			m.assign(s, role, "its name")
		}
	}
}

func (t *Table) hasPeople() bool {
	kind := t.best(Kind)
	return t.has(Skills) || kind != nil && !kind.empty && kind.All(func(text string) bool { return words(`worker person crew tool`).has(strings.ToLower(text)) })
}

// judgeUnnamed reads a sheet whose columns leave no doubt, and returns a doubt for one that may be a calendar.
func (m *mapper) judgeUnnamed(s *cells.Sheet) error {
	t := m.findTable(s, calendarWords)
	machines := m.findTable(s, machineSheetWords)
	timed := t.has(Start) && t.has(End) || t.has(Date) && t.hasAny(LastDate, Machine)
	switch {
	case len(t.Body) == 0 || len(t.weekdayColumns()) < 5 && m.findTable(s, operationWords).hasAny(Job, Part, Operation, Step):
	case timed && t.has(Days) && !t.has(Date) && !t.best(Days).Any(LooksLikeDate), len(t.weekdayColumns()) >= 5:
		m.assign(s, ShiftsSheet, "its weekdays and hours")
	case timed:
		return m.askKind(t)
	case machines.hasAny(Count, BatchCapacity) && machines.has(Machine) && m.knownMachines(machines.best(Machine)) > 0:
		m.assign(s, MachinesSheet, "its machines and their numbers")
	case m.findTable(s, setupWords).has(From) && m.findTable(s, setupWords).has(To) && m.hasFamilies():
		m.assign(s, SetupsSheet, "its families, from and to")
	}
	return nil
}

// mapOther has the columns of an optional sheet read.
func (m *mapper) mapOther(s *cells.Sheet, kind *sheetKind) (doubts []error) {
	if kind.role == SettingsSheet {
		m.file.Settings = append(m.file.Settings, s)
		return nil
	}
	t := m.findTable(withHeader(s), kind.words)
	if kind.role == ShiftsSheet && !m.roles[s].chosen && strings.Contains(sheetKey(s), "alend") {
		if kind = t.calendarKind(); kind == nil {
			return []error{m.askKind(t)}
		} else if kind.role != ShiftsSheet {
			m.assign(s, kind.role, "the words in its rows")
		}
	}
	var lacks string
	switch {
	case len(t.Body) == 0:
		return nil
	case kind.role == SetupsSheet && !m.hasFamilies():
		m.assign(s, IgnoredSheet, "no operation has a family")
		return m.doubtSetupsWithoutFamilies(t)
	case kind.role == SetupsSheet:
		lacks = t.takeSetups()
	case kind.role == MachinesSheet:
		lacks = m.takeMachines(t)
	case kind.role == PeopleSheet:
		if t.take(Machine, Kind, Count, Skills, Start) == nil {
			lacks = "a column of names"
		}
	default:
		lacks = t.takeCalendar(kind.role)
	}
	if lacks != "" {
		m.file.tables = append(m.file.tables, t)
		return []error{t.Errorf(t.Header, "a sheet of %s needs %s: add that, or give %s", kind.role, lacks, Flag("--sheet-role", "ignore="+s.Name))}
	}
	m.file.Others[kind.role] = append(m.file.Others[kind.role], t)
	return append(t.settleUnits(), m.finish(t)...)
}

// doubtSetupsWithoutFamilies refuses setup times by machine or by part, which belong beside the operations.
// Changeovers cannot matter where no operation has a family.
func (m *mapper) doubtSetupsWithoutFamilies(t *Table) []error {
	if t.has(Duration) && !t.hasAny(From, To) && t.best(Duration).All(LooksLikeTime) {
		return []error{t.Errorf(t.Header, "these setup times are read only as a column of the operations: move them there, or give %s", Flag("--sheet-role", "ignore="+t.Name))}
	}
	m.Notef("sheet %s was not used, as no operation has a family; --column family=HEADER names its column", input.Quote(t.Name))
	return nil
}

// takeSetups takes a list (from, to, duration), or a matrix with the earlier family in rows and the later in columns.
func (t *Table) takeSetups() (lacks string) {
	machine := t.take(Machine)
	if t.has(From) && t.has(To) && t.has(Duration) {
		t.take(From, To, Duration)
		return ""
	}
	columns := t.where(func(c *Column) bool { return c != machine && c.Role != Ignore })
	if len(columns) < 2 || !columns[0].Any(func(family string) bool {
		return slices.ContainsFunc(columns[1:], func(c *Column) bool { return strings.EqualFold(c.Title, family) })
	}) && len(t.Body) > 1 {
		return "the columns from, to and duration, or a row and a column for each family"
	}
	columns[0].use(From, "the first column of a matrix")
	for _, c := range columns[1:] {
		if c.Title != "" {
			c.use(Duration, "the time to the family in its title")
			c.heading = heading{Measure: Measure{Unit: columns[0].Unit}} // a family's name holds no unit, but the corner may
		}
	}
	return ""
}

func (m *mapper) hasFamilies() bool {
	tables := m.operationTables()
	for _, orders := range m.file.Orders {
		tables = append(tables, orders.Table)
	}
	return slices.ContainsFunc(tables, func(t *Table) bool { return len(t.filled(Family)) > 0 })
}

func (m *mapper) hasBatches() bool {
	return slices.ContainsFunc(m.sheets, func(s *cells.Sheet) bool {
		return m.roles[s].role == MachinesSheet && m.findTable(s, machineSheetWords).has(BatchCapacity)
	})
}

func (m *mapper) noSuchSheet(flag, name string) error {
	return fmt.Errorf("%s: no sheet %s holds anything; there are %s", flag, input.Quote(name), input.List(sheetNames(m.sheets)))
}

func sheetNames(sheets []*cells.Sheet) []string {
	var names []string
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	return names
}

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
	BreaksSheet     SheetRole = "breaks"
	SetupsSheet     SheetRole = "setups"
	BillSheet       SheetRole = "bom"
	StockSheet      SheetRole = "stock"
	ReceiptsSheet   SheetRole = "receipts"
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
	{DowntimeSheet, words(`downtime maintenance breakdown outage unavailab absence repair stoppage shutdown service
		wartung stillstand instandhalt abwesen mantenimiento manutenzione`), calendarWords},
	{HolidaysSheet, words(`holiday closure closed vacation daysoff nonworking feiertag ferien urlaub férié festiv`),
		calendarWords},
	{OvertimeSheet, words(`overtime extrashift extrahours überstunden sonderschicht`), calendarWords},
	{BreaksSheet, words(`breaks breaktime pause pausa descanso`), calendarWords},
	{ShiftsSheet, words(`shift workinghours workingtime workhours openinghours calendar schicht arbeitszeit kalender
		calendrier horaire turno turni`), calendarWords},
	{PeopleSheet, words(`people worker staff operators employee crew personnel tools mitarbeiter personal werkzeug
		outil herramienta utensili opérateur operario`), peopleWords},
	{MachinesSheet, words(`machines resources workcent workstation equipment capacit maschinen arbeitspl kapazit
		máquinas macchine`), machineSheetWords},
	{SettingsSheet, words(`setting clock einstellung`), nil},
	{BillSheet, nil, billWords}, // these three go by their cells
	{StockSheet, nil, stockWords},
	{ReceiptsSheet, nil, stockWords},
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

var outdatedWords = words(`old backup bak copy archive archived obsolete previous draft alt kopie archiv ancien antiguo
	vecchio`)

func isOutdated(s *cells.Sheet) bool { return outdatedWords.hasAny(splitWords(s.Name)) }

// nameOtherSheets gives the sheets that are left their roles: by name, or else by their columns.
func (m *mapper) nameOtherSheets() {
	for _, s := range m.sheets {
		role := roleByName(s)
		hasSuccessor := slices.ContainsFunc(m.sheets, func(other *cells.Sheet) bool {
			return !other.Hidden && !isOutdated(other) && roleByName(other) == role
		})
		switch {
		case m.roles[s].role != "":
		case s.Hidden, isOutdated(s) && hasSuccessor:
			why := "hidden"
			if !s.Hidden {
				why = "named as an old copy"
			}
			m.assign(s, IgnoredSheet, why)
			m.Notef("sheet %s is %s and was not used; %s reads it", input.Quote(s.Name), why,
				m.SpellWith(input.SheetOption, string(cmp.Or(role, "ROLE"))+"="+s.Name))
		case role == MachinesSheet && m.findTable(s, peopleWords).hasPeople():
			m.assign(s, PeopleSheet, "its name, and its skills")
		case role == BreaksSheet && !m.findTable(s, calendarWords).allShort():
			m.assign(s, ShiftsSheet, "its rows are too long for breaks")
		case role == SetupsSheet && m.findSetups(s).givesSetupsByMachine():
			m.assign(s, MachinesSheet, "a setup for each machine")
		case role != "":
			m.assign(s, role, "its name")
		}
	}
	m.nameMaterialSheets()
}

func (t *Table) hasPeople() bool {
	kind := t.best(Kind)
	return t.has(Skills) || kind != nil && !kind.empty &&
		kind.All(func(text string) bool { return words(`worker person crew tool`).has(strings.ToLower(text)) })
}

func (t *Table) givesSetupsByMachine() bool {
	return t.has(Machine) && t.has(Duration) && !t.hasAny(From, To) && t.naming() == nil
}

// mapOtherSheets gives the sheets that are left their roles, and has the columns of all optional sheets read.
func (m *mapper) mapOtherSheets() (doubts []error) {
	var unused []*cells.Sheet
	for _, s := range m.sheets {
		if m.roles[s].role == "" {
			doubts = append(doubts, m.judgeUnnamed(s))
		}
		if m.roles[s].role == "" {
			unused = append(unused, s)
		}
	}
	var tables []*Table
	for i := range sheetKinds { // a bill of materials comes before the stock
		for _, s := range m.sheets {
			if m.roles[s].role != sheetKinds[i].role {
				continue
			}
			t, doubt := m.takeOther(s, &sheetKinds[i])
			doubts = append(doubts, doubt)
			if t != nil {
				tables = append(tables, t)
			}
		}
	}
	m.linkPatterns()
	for _, t := range tables {
		doubts = slices.Concat(doubts, t.settleUnits(), m.finish(t))
	}
	if unused != nil {
		m.Notef("sheets not used: %s", input.List(sheetNames(unused)))
	}
	return doubts
}

// judgeUnnamed gives a sheet the role that its cells leave no doubt of, and asks about one that may change the plan.
func (m *mapper) judgeUnnamed(s *cells.Sheet) error {
	t := m.findTable(s, calendarWords)
	isRoster := t.has(Machine) && m.hasSheet(ShiftsSheet)
	weekdays := len(t.weekdayColumns()) >= 5 || isRoster && len(t.weekdayColumns()) > 1
	if len(t.Body) == 0 {
		return nil
	}
	if judged, doubt := m.judgePairs(s); judged {
		return doubt
	}
	machines := m.findTable(s, machineSheetWords)
	timed := t.has(Start) && t.has(End) || t.has(Date) && t.hasAny(LastDate, Machine)
	weekly := timed && t.has(Days) && !t.has(Date) && !t.best(Days).Any(LooksLikeDate)
	switch {
	case !weekdays && m.findTable(s, operationWords).hasAny(Job, Part, Operation, Step):
	case weekdays, weekly && !t.allShort():
		m.assign(s, ShiftsSheet, "its weekdays and hours")
	case timed:
		return m.askKind(t)
	case machines.hasAny(Count, BatchCapacity, Setup, Teardown, Pattern) && machines.has(Machine) &&
		m.knownMachines(machines.best(Machine)) > 0:
		m.assign(s, MachinesSheet, "its machines and their numbers")
	case isRoster && t.has(Pattern):
		m.assign(s, ShiftsSheet, "it says who works which shift")
	}
	return nil
}

// takeOther has the columns of an optional sheet read. It returns no table for a sheet that is not.
func (m *mapper) takeOther(s *cells.Sheet, kind *sheetKind) (*Table, error) {
	var t *Table
	switch kind.role {
	case SettingsSheet:
		m.file.Settings = append(m.file.Settings, s)
		return nil, nil
	case SetupsSheet:
		t = m.findSetups(s)
	default:
		t = m.findTable(withHeader(s), kind.words)
	}
	if kind.role == ShiftsSheet && !m.roles[s].chosen && strings.Contains(sheetKey(s), "alend") {
		if kind = t.calendarKind(); kind == nil {
			return nil, m.askKind(t)
		} else if kind.role != ShiftsSheet {
			m.assign(s, kind.role, "the words in its rows")
		}
	}
	if len(t.Body) == 0 {
		return nil, nil
	}
	if lacks := m.takeColumns(t, kind.role); lacks != "" {
		m.file.tables = append(m.file.tables, t)
		return nil, t.AskSheet(fmt.Sprintf("a sheet of %s needs %s", kind.role, lacks))
	}
	if m.roles[s].role == IgnoredSheet {
		return nil, nil
	}
	m.file.Others[kind.role] = append(m.file.Others[kind.role], t)
	return t, nil
}

func (m *mapper) takeColumns(t *Table, role SheetRole) (lacks string) {
	switch role {
	case SetupsSheet:
		return m.takeSetups(t)
	case MachinesSheet:
		return m.takeMachines(t)
	case BillSheet:
		return m.takeBill(t)
	case StockSheet, ReceiptsSheet:
		return m.takeSupply(t, role)
	case PeopleSheet:
		if t.take(Machine, Kind, Count, Skills, Start) == nil {
			return "a column of names"
		}
		return ""
	default:
		return m.takeCalendar(t, role)
	}
}

func (m *mapper) hasBatches() bool {
	return slices.ContainsFunc(m.sheets, func(s *cells.Sheet) bool {
		return m.roles[s].role == MachinesSheet && m.findTable(s, machineSheetWords).has(BatchCapacity)
	})
}

func (m *mapper) noSuchSheet(option input.Option, name string) error {
	return fmt.Errorf("%s: no sheet %s holds anything; there are %s", m.Spell(option), input.Quote(name),
		input.List(sheetNames(m.sheets)))
}

func sheetNames(sheets []*cells.Sheet) []string {
	var names []string
	for _, s := range sheets {
		names = append(names, s.Name)
	}
	return names
}

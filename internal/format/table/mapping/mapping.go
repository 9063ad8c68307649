// Package mapping is the second step in reading a table. It decides what each sheet and column means, and why, and
// which rows are data. A title that is known whole gives a role if the cells fit it. The cells decide whether any other
// column matters: then it is asked about, and else it becomes a label.
package mapping

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// File is the meaning of a file's sheets. One of Operations and Pair is set.
type File struct {
	Operations *Layout
	Pair       *Pair
	Orders     []*Orders
	Settings   []*cells.Sheet
	Others     map[SheetRole][]*Table
	Bills      []*Bill
	// Families is the column whose values the changeovers pair, where no column has that role.
	Families *Column

	sheets []*cells.Sheet
	roles  map[*cells.Sheet]assignment
	tables []*Table

	givenMark  byte
	givenOrder dates.Order
	marks      evidence[byte]
	orders     evidence[dates.Order]
}

type assignment struct {
	role   SheetRole
	why    string
	chosen bool
}

// mapper is the state of one call of Map.
type mapper struct {
	*input.Reading
	file       *File
	sheets     []*cells.Sheet
	roles      map[*cells.Sheet]assignment
	operations *cells.Sheet    // once it is known
	found      [][]*Column     // for each choice of a column
	machines   map[string]bool // of the operations, by JoinKey
}

// ErrNoOperations marks a file in which no sheet has the columns of operations.
var ErrNoOperations = errors.New("no operations")

type noOperationsError struct{ error }

func (e noOperationsError) Is(target error) bool { return target == ErrNoOperations }

func (e noOperationsError) Unwrap() error { return e.error }

// Map decides what the sheets mean. With an error, the file still shows how far it came.
func Map(r *input.Reading, sheets []*cells.Sheet) (*File, error) {
	sheets = slices.DeleteFunc(slices.Clone(sheets), func(s *cells.Sheet) bool {
		return len(s.Rows) == 0 || s.Name == HelpSheet
	})
	file := &File{sheets: sheets, roles: map[*cells.Sheet]assignment{}, Others: map[SheetRole][]*Table{}}
	m := &mapper{Reading: r, file: file, sheets: sheets, roles: file.roles,
		found: make([][]*Column, len(r.Choices.Columns))}
	area := 0
	for _, s := range sheets {
		s.Naming = r.Naming
		s.OneOfSeveral, area = len(sheets) > 1, area+s.Area()
	}
	switch {
	case len(sheets) == 0:
		return file, errors.New("the file is empty")
	case area > 2*r.Limits.Values():
		return file, r.Limits.TooManyValues()
	}
	for _, step := range []func() error{m.checkChoices, m.assignChosen, m.findOperations, m.mapAll} {
		if err := step(); err != nil {
			return file, err
		}
	}
	return file, nil
}

func (m *mapper) sheetNamed(name string) *cells.Sheet {
	for _, s := range m.sheets {
		if strings.EqualFold(s.Name, cells.Tidy(name)) {
			return s
		}
	}
	return nil
}

func (m *mapper) assign(s *cells.Sheet, role SheetRole, why string) {
	if !m.roles[s].chosen || m.roles[s].role != role {
		m.roles[s] = assignment{role: role, why: why}
	}
}

func (m *mapper) hasSheet(role SheetRole) bool {
	return slices.ContainsFunc(m.sheets, func(s *cells.Sheet) bool { return m.roles[s].role == role })
}

func (m *mapper) assignChosen() error {
	choose := func(s *cells.Sheet, role SheetRole) {
		for other, earlier := range m.roles {
			if earlier.role == role && role == OperationsSheet {
				delete(m.roles, other)
			}
		}
		m.roles[s] = assignment{role, "chosen", true}
	}
	for _, choice := range m.Choices.Sheets {
		if s := m.sheetNamed(choice.Name); s != nil {
			choose(s, SheetRole(choice.Role))
		}
	}
	if m.Sheet != "" && (m.sheets[0].Delimiter == 0 || m.sheets[0].File != "") {
		s := m.sheetNamed(m.Sheet)
		if s == nil {
			return m.noSuchSheet(input.MainSheetOption, m.Sheet)
		}
		if timeSheetNames.occursIn(sheetKey(s)) && !m.findTable(s, operationWords).hasAny(Machine, Step, Operation) {
			choose(s, TimesSheet)
		} else {
			choose(s, OperationsSheet)
		}
	}
	return nil
}

// findOperations picks the sheet, or the pair of sheets, that holds the operations. A hidden one counts only if no
// other does.
func (m *mapper) findOperations() error {
	long, others, failure := m.tryLayouts(false)
	if long == nil && len(m.sheets) > 1 {
		pair, err := m.findPair()
		if pair != nil {
			m.file.Pair, m.operations = pair, pair.Machines.Sheet
			m.assign(pair.Machines.Sheet, OperationsSheet, "the machine of each step")
			m.assign(pair.Times.Sheet, TimesSheet, "the time of each step")
			return pair.settle()
		}
		if err != nil {
			return err
		}
	}
	if long == nil && others == nil {
		long, others, _ = m.tryLayouts(true)
	}
	if long == nil {
		long = others
	}
	switch len(long) {
	case 0:
		return cmp.Or(m.checkColumnsFound(), failure,
			error(noOperationsError{errors.New("no sheet holds operations; " + tableLayout(m.Naming))}))
	case 1:
		l := long[0]
		m.file.Operations, m.operations, m.file.tables = l, l.Sheet, nil
		if m.assign(l.Sheet, OperationsSheet, l.why); l.Hidden && !m.roles[l.Sheet].chosen {
			l.notef("the sheet is hidden, but no other holds operations")
		}
		return nil
	}
	var names []string
	for _, l := range long {
		names = append(names, l.Name)
	}
	return fmt.Errorf("several sheets hold operations; choose one with %s: %s", m.Spell(input.MainSheetOption),
		input.List(names))
}

// tryLayouts returns the sheets that have machines and times in columns of their own, those of another layout, and the
// error of the sheet that came closest.
func (m *mapper) tryLayouts(hidden bool) (long, others []*Layout, failure error) {
	mostRoles := -1
	for _, s := range m.sheets {
		role := m.roles[s]
		isChosen := role.role == OperationsSheet || role.role == TimesSheet && !m.hasSheet(OperationsSheet)
		if !isChosen && (role.chosen || m.hasSheet(OperationsSheet) || s.Hidden != hidden) {
			continue
		}
		t := m.findTable(s, operationWords)
		if !isChosen && s.OneOfSeveral && roleByName(s) != "" && !t.hasAny(Job, Part) {
			continue
		}
		titled := countRoles(t.Columns) // before a layout takes any columns of numbers for machines
		switch l, err := m.recognise(t); {
		case err == nil && l.Groups != nil:
			long = append(long, l)
		case err == nil:
			others = append(others, l)
		case titled > mostRoles && !hidden:
			failure, mostRoles, m.file.tables = err, titled, []*Table{t}
			if !t.has(Machine) || !t.hasAny(Duration, PerPiece) {
				failure = noOperationsError{err}
			}
		}
	}
	return long, others, failure
}

func (m *mapper) operationTables() []*Table {
	if p := m.file.Pair; p != nil {
		return []*Table{p.Machines, p.Times}
	}
	return []*Table{m.file.Operations.Table}
}

// mapAll gives every sheet and column its role, and gathers all doubts, so that the user can settle them in one go.
func (m *mapper) mapAll() error {
	m.file.tables = nil
	m.nameOtherSheets()
	var doubts []error
	if m.file.Pair != nil {
		doubts = m.mapPair(m.file.Pair)
	} else if err := m.file.Operations.checkFieldCounts(m.file.Operations.MachineColumns != nil); err != nil {
		return err
	} else {
		doubts = m.mapLayout(m.file.Operations)
	}
	for _, orders := range m.file.Orders {
		orders.takeRoute(m.file.Operations)
		orders.takeLinks(orders.values(cmp.Or(orders.Order, orders.Key)), nil)
		doubts = append(doubts, m.finish(orders.Table)...)
	}
	doubts = append(doubts, m.mapOtherSheets()...)
	m.gatherEvidence()
	err := cmp.Or(m.checkColumnsFound(), m.AskAmong(doubts...))
	if err != nil || m.Doc.Questions != nil {
		return err
	}
	return m.checkChoicesUsed()
}

func (m *mapper) mapLayout(l *Layout) []error {
	m.takeJobAttributes(l.Table)
	m.takeOperationAttributes(l)
	doubts := l.settleUnits(slices.Concat(l.MachineColumns, l.Routes)...)
	doubts = append(doubts, l.findKeys()...)
	jobs := make([]string, len(l.Keys))
	for i, key := range l.Keys {
		jobs[i] = key.Job
	}
	doubts = append(doubts, m.findOrders(jobs, l.Job)...)
	doubts = append(doubts, m.settlePieces(l), l.doubtTotalWithSetup())
	l.takeLinks(jobs, l)
	return append(doubts, m.finish(l.Table)...)
}

// doubtTotalWithSetup asks where a total time may hold the setup already.
func (l *Layout) doubtTotalWithSetup() error {
	setup, total := l.best(Setup), l.best(Duration)
	if setup == nil || total == nil || setup.All(isNothing) || setup.Chosen() ||
		!total.Mentions("total", "gesamt", "capacityneed") || l.hasAny(PerPiece, Rate) {
		return nil
	}
	return setup.Ask("may be part of "+input.Quote(total.Title), As(Ignore, "if it is"),
		As(Setup, "if it comes on top"))
}

func (m *mapper) mapPair(p *Pair) (doubts []error) {
	for _, t := range m.operationTables() {
		m.takeJobAttributes(t)
		doubts = append(doubts, t.settleUnits(p.TimeColumns...)...)
	}
	doubts = append(doubts, m.findOrders(p.jobNames(), p.MachineJobs)...)
	return slices.Concat(doubts, m.finish(p.Machines), m.finish(p.Times))
}

// Tables lists the tables that are read.
func (f *File) Tables() []*Table { return f.tables }

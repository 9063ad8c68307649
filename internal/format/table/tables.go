// Package table reads shops from CSV files and workbooks, and writes the workbook template.
package table

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// reader adds this package's steps to a reading.
type reader struct{ *input.Reading }

// ReadCSV fills the reading's document from a table in text.
func ReadCSV(reading *input.Reading, text string) error { return (&reader{reading}).readCSV(text) }

// ReadXLSX fills the reading's document from a workbook.
func ReadXLSX(reading *input.Reading, data []byte) error { return (&reader{reading}).readXLSX(data) }

// IsWorkbook tells a workbook, old or new, by its first bytes.
func IsWorkbook(data []byte) bool { return hasPrefix(data, zipMagic) || hasPrefix(data, oleMagic) }

func hasPrefix(data []byte, prefix string) bool {
	return len(data) >= len(prefix) && string(data[:len(prefix)]) == prefix
}

// shopReader gathers a shop from the tables of a CSV file or a workbook.
type shopReader struct {
	*reader
	choices []columnChoice
	unread  []*sheet

	jobNames, machineNames, families nameSet
	jobTitle                         string // of the column that names jobs among the operations
	jobs                             map[string]*draftJob
	machines                         map[string]*v1alpha1.Machine

	clock                     v1alpha1.Clock
	unit                      float64 // in seconds
	unitGiven                 bool    // by a flag, the settings or a header
	unitMatters               bool    // some time was converted
	bareNumbers               bool    // some time had no unit
	timesPerPiece             bool
	hasCalendar               bool
	earliest, earliestRelease date
	timeWithoutDate           error // holds only if the plan turns out to have dates
}

// source is a layout of the operations that has been recognised, but not yet read.
type source struct {
	sheets []*sheet
	times  []*column
	read   func() error
}

const tableLayout = "lay the table out with a row for each operation and machine:\n" +
	"  job,operation,machine,duration\n  A,1,saw,4\n  A,2,mill,6\n" +
	"or name your columns with --column ROLE=HEADER; `jobshop template` writes a workbook to fill in"

func (r *reader) readSheets(sheets []*sheet) error {
	choices, err := parseColumnChoices(r.Columns)
	if err != nil {
		return err
	}
	s := &shopReader{
		reader: r, choices: choices, clock: r.Clock,
		jobs: map[string]*draftJob{}, machines: map[string]*v1alpha1.Machine{},
		unread: slices.DeleteFunc(sheets, func(s *sheet) bool { return len(s.rows) == 0 || s.name == helpSheet }),
	}
	if len(s.unread) == 0 {
		return errors.New("the file is empty")
	}
	if area(s.unread) > 2*r.Limits.Values() {
		return r.Limits.TooManyValues()
	}
	operations, err := s.findOperations()
	if err != nil {
		return err
	}
	s.markRead(operations.sheets...)
	for _, step := range []func() error{
		s.readSettings, func() error { return s.setUnit(operations.times) }, operations.read,
		s.readOrderSheets, s.checkChoices, s.buildJobs, s.readMachineSheets, s.setClock,
	} {
		if err := step(); err != nil {
			return err
		}
	}
	for _, name := range s.machineNames.order {
		s.Shop().Machines = append(s.Shop().Machines, *s.machine(name))
	}
	if len(s.unread) > 0 {
		s.Notef("sheets not used: %s", input.List(sheetNames(s.unread)))
	}
	return nil
}

// area bounds the work of looking through columns, which sparse rows do not make less.
func area(sheets []*sheet) (cells int) {
	for _, s := range sheets {
		width := 0
		for _, r := range s.rows {
			width = max(width, len(r.cells))
		}
		cells += width * len(s.rows)
	}
	return cells
}

func (s *shopReader) markRead(sheets ...*sheet) {
	s.unread = slices.DeleteFunc(slices.Clone(s.unread), func(other *sheet) bool { return slices.Contains(sheets, other) })
}

func sheetNames(sheets []*sheet) []string {
	var names []string
	for _, s := range sheets {
		names = append(names, s.name)
	}
	return names
}

// isNamed reports whether the sheet's name contains one of the words.
func (s *sheet) isNamed(words ...string) bool {
	name := strings.Join(splitWords(s.name), "")
	return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(name, word) })
}

func (s *shopReader) machine(name string) *v1alpha1.Machine {
	if s.machines[name] == nil {
		s.machines[name] = &v1alpha1.Machine{Name: name}
	}
	return s.machines[name]
}

func (s *shopReader) operationTable(sh *sheet) *table {
	t := findTable(sh, operationWords.withChoices(s.choices))
	t.applyChoices(s.choices)
	if weight := t.peek(roleWeight); weight != nil && isPriority(weight) && !weight.all(looksLikeTime) {
		weight.role = "" // such as High and Low
	}
	return t
}

// findOperations picks the sheet, or the pair of sheets, that holds the operations.
func (s *shopReader) findOperations() (*source, error) {
	candidates, err := s.candidateSheets()
	if err != nil {
		return nil, err
	}
	var long, others []*source
	var failure error
	mostRoles := -1
	for _, sh := range candidates {
		t := s.operationTable(sh)
		layout, err := s.recognise(t)
		switch {
		case err == nil && layout.machine != nil:
			long = append(long, layout.source(s))
		case err == nil:
			others = append(others, layout.source(s))
		case countRoles(t.columns) > mostRoles:
			failure, mostRoles = err, countRoles(t.columns)
		}
	}
	if paired := s.findPair(); paired != nil && long == nil && (s.Sheet == "" || slices.Contains(paired.sheets, candidates[0])) {
		return paired, nil
	}
	if long == nil {
		long = others
	}
	switch len(long) {
	case 0:
		return nil, cmp.Or(s.checkChoices(), failure)
	case 1:
		return long[0], nil
	}
	var names []string
	for _, found := range long {
		names = append(names, found.sheets[0].name)
	}
	return nil, fmt.Errorf("several sheets hold operations; choose one with --sheet: %s", input.List(names))
}

func (s *shopReader) candidateSheets() ([]*sheet, error) {
	if s.Sheet != "" && s.Doc.Format == input.XLSX {
		at := slices.IndexFunc(s.unread, func(sh *sheet) bool { return strings.EqualFold(sh.name, tidy(s.Sheet)) })
		if at < 0 {
			return nil, fmt.Errorf("--sheet: no sheet %s holds anything; there are %s", input.Quote(s.Sheet), input.List(sheetNames(s.unread)))
		}
		return []*sheet{s.unread[at]}, nil
	}
	likely := slices.DeleteFunc(slices.Clone(s.unread), func(sh *sheet) bool {
		named := func(kind machineSheet) bool { return sh.isNamed(kind.names...) }
		describesMachines := named(setupSheet) || slices.ContainsFunc(machineSheets, named)
		return sh.hidden || describesMachines && !s.operationTable(sh).has(roleJob)
	})
	if len(likely) == 0 {
		return s.unread, nil
	}
	return likely, nil
}

func (s *shopReader) checkChoices() error {
	for _, choice := range s.choices {
		if !choice.found {
			return fmt.Errorf("--column: the table has no column %s", input.Quote(choice.title))
		}
	}
	return nil
}

// readSettings takes the clock from a sheet of names and values. Flags outrank it.
func (s *shopReader) readSettings() error {
	at := slices.IndexFunc(s.unread, func(sh *sheet) bool { return sh.isNamed("setting", "clock") })
	if at < 0 {
		return nil
	}
	sh := s.unread[at]
	s.markRead(sh)
	for i := range sh.rows {
		r := &sh.rows[i]
		index := slices.IndexFunc(r.cells, func(c cell) bool { return c.text != "" })
		value := place{&column{table: &table{sheet: sh}, index: index + 1, title: r.text(index)}, r}
		switch key := parseHeading(value.title).core; {
		case value.text() == "", key == "setting":
		case key == "start", key == "planstart", key == "startdate":
			start, err := s.date(value)
			if err != nil {
				return err
			}
			s.clock.Start = cmp.Or(s.clock.Start, start.text)
		case key == "unit", key == "timeunit":
			if cellUnit(strings.ToLower(value.text())) == 0 {
				return value.errorf("%s is none of seconds, minutes, hours and days", input.Quote(value.text()))
			}
			s.clock.Unit = cmp.Or(s.clock.Unit, value.text())
		case key == "timezone":
			s.clock.TimeZone = cmp.Or(s.clock.TimeZone, value.text())
		default:
			s.Notef("%ssetting not used: %s", sh.prefix(), input.Quote(value.title))
		}
	}
	return nil
}

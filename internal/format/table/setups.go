package table

import (
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// setupReader gathers changeovers from lists (from, to, duration) and from matrices (from in rows, to in columns).
type setupReader struct {
	*shopReader
	given map[setupKey]givenSetup
}

type setupKey struct{ machine, from, to string }

type givenSetup struct {
	index  int // among the machine's setups
	forAll bool
	row    int
}

func (s *shopReader) readSetupSheets(sheets []*sheet) error {
	r := setupReader{s, map[setupKey]givenSetup{}}
	for _, sh := range sheets {
		s.markRead(sh)
		t := findTable(sh, setupSheet.words)
		read := r.readList
		switch {
		case len(t.body) == 0:
			continue
		case len(s.families.order) == 0:
			s.Notef("sheet %s was not used, as no operation has a family; --column family=HEADER names its column", input.Quote(sh.name))
			continue
		case t.has(setupSheet.required...):
		case slices.ContainsFunc(t.columns, r.namesFamily):
			read = r.readMatrix
		default:
			s.Notef("sheet %s was not used: it needs the columns %v, or a row and a column for each family", input.Quote(sh.name), setupSheet.required)
			continue
		}
		if err := read(t); err != nil {
			return err
		}
		if err := s.finishTable(t); err != nil {
			return err
		}
	}
	return nil
}

func (r setupReader) namesFamily(c *column) bool {
	_, known := r.families.find(c.title)
	return known
}

func (r setupReader) readList(t *table) error {
	for i := range t.body {
		row := &t.body[i]
		if err := r.add(t.at(roleMachine, row), t.at(roleFrom, row).text(), t.at(roleTo, row).text(), t.at(roleDuration, row)); err != nil {
			return err
		}
	}
	return nil
}

func (r setupReader) readMatrix(t *table) error {
	machine := t.column(roleMachine)
	columns := slices.DeleteFunc(slices.Clone(t.columns), func(c *column) bool { return c == machine })
	from := columns[0]
	from.used = true
	for i := range t.body {
		row := &t.body[i]
		for _, to := range columns[1:] {
			if to.index >= len(row.cells) {
				break
			}
			if to.used = to.title != ""; !to.used || isNotEligible(row.text(to.index)) {
				continue
			}
			to.unit = from.unit // a family's name holds no unit, but the corner may
			if err := r.add(place{machine, row}, row.text(from.index), to.title, place{to, row}); err != nil {
				return err
			}
		}
	}
	return nil
}

// add gives a changeover to machines. One for a named machine outranks one for all.
func (r setupReader) add(machine place, from, to string, time place) error {
	if from == "" || to == "" {
		return time.table.errorf(time.row, "a setup needs the families before and after it")
	}
	duration, err := r.duration(time)
	if err != nil {
		return err
	}
	setup := v1alpha1.Setup{From: r.family(time.table, from), To: r.family(time.table, to), Duration: r.Round(duration)}
	_, forAll := r.machinesAt(machine)
	machines, err := r.eachMachineAt(machine, 3)
	if err != nil {
		return err
	}
	for _, m := range machines {
		key := setupKey{m.Name, setup.From, setup.To}
		switch earlier, twice := r.given[key]; {
		case !twice:
			r.given[key], m.Setups = givenSetup{len(m.Setups), forAll, time.row.number}, append(m.Setups, setup)
		case earlier.forAll && !forAll:
			r.given[key], m.Setups[earlier.index] = givenSetup{earlier.index, forAll, time.row.number}, setup
		case earlier.forAll == forAll && m.Setups[earlier.index] != setup:
			return time.errorf("row %d gives another time for the setup from %s to %s", earlier.row, input.Quote(from), input.Quote(to))
		}
	}
	return nil
}

func (r setupReader) family(t *table, text string) string {
	if name, known := r.families.find(text); known {
		return name
	}
	r.Notef("%sno operation has the family %s", t.prefix(), input.Quote(text))
	return text
}

package table

import (
	"cmp"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// setupReader gathers changeovers from lists (from, to, duration) and from matrices (from in rows, to in columns).
type setupReader struct {
	*builder
	given map[setupKey]givenSetup
}

type setupKey struct{ machine, from, to string }

type givenSetup struct {
	index  int // among the machine's setups
	forAll bool
	row    int
}

func (b *builder) readSetups() error {
	r := setupReader{b, map[setupKey]givenSetup{}}
	for _, t := range b.file.Others[mapping.SetupsSheet] {
		for i := range t.Body {
			if err := r.readRow(t, &t.Body[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (r setupReader) readRow(t *mapping.Table, row *cells.Row) error {
	owners, forAll := r.ownersAt(t.At(mapping.Machine, row))
	if forAll {
		owners = r.everyone(false)
	}
	for _, c := range t.Each(mapping.Duration) {
		to := t.At(mapping.To, row).Text()
		if isMatrix := t.Column(mapping.To) == nil; isMatrix && mapping.IsNotEligible(row.Text(c.Index)) {
			continue
		} else if isMatrix {
			to = c.Title
		}
		time := place{Column: c, Row: row}
		from := t.At(mapping.From, row).Text()
		if from == "" || to == "" {
			return t.Errorf(row, "a setup needs the families before and after it")
		}
		w, err := r.work(time)
		if err := cmp.Or(err, r.CountValues(3*len(owners))); err != nil {
			return err
		}
		setup := v1alpha1.Setup{From: r.family(t, from), To: r.family(t, to), Duration: r.Round(w.time)}
		for _, o := range owners {
			if err := r.add(o.name, setup, forAll, time); err != nil {
				return err
			}
		}
	}
	return nil
}

// add gives a changeover to a machine. One for a named machine outranks one for all.
func (r setupReader) add(machine string, setup v1alpha1.Setup, forAll bool, time place) error {
	spec, key := r.machines.spec(machine), setupKey{machine, setup.From, setup.To}
	switch earlier, twice := r.given[key]; {
	case !twice:
		r.given[key], spec.setups = givenSetup{len(spec.setups), forAll, time.Row.Number}, append(spec.setups, setup)
	case earlier.forAll && !forAll:
		r.given[key], spec.setups[earlier.index] = givenSetup{earlier.index, forAll, time.Row.Number}, setup
	case earlier.forAll == forAll && spec.setups[earlier.index] != setup:
		return time.Errorf("row %d gives another time for the setup from %s to %s", earlier.row, input.Quote(setup.From), input.Quote(setup.To))
	}
	return nil
}

func (r setupReader) family(t *mapping.Table, text string) string {
	if name, known := r.families.find(text); known {
		return name
	}
	r.Notef("%sno operation has the family %s", t.Prefix(), input.Quote(text))
	return text
}

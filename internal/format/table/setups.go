package table

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// setupReader gathers changeovers from lists (from, to, duration) and from matrices (from in rows, to in columns).
type setupReader struct {
	*builder
	given map[setupKey]givenSetup

	// Of the table that is being read:
	table    *mapping.Table
	named    []owner // by the sheet's name
	hasZeros bool
	// blankIsAny says that a blank family cannot repeat the one above: the first row has one, or a later family is one.
	blankIsAny bool
	diagonal   map[string]bool // the marks between a family and itself
	unknown    string          // the one mark of no known meaning
}

type setupKey struct{ machine, from, to string }

type givenSetup struct {
	index  int // among the machine's setups
	forAll bool
	row    int
	needs  needList
}

// setupCell is a time or a mark for a pair of families. An empty name stands for every other family.
type setupCell struct {
	place
	from, to string
}

// takeFamilies gives the operations their families from the column that the changeovers pair, where no title names it.
func (b *builder) takeFamilies() {
	c := b.file.Families
	for i := 0; c != nil && i < len(b.jobs.order); i++ {
		job := b.jobs.drafts[b.jobs.order[i]]
		job.family = b.jobCell(job, c)
		for _, op := range job.operations {
			if c.Table == b.operationsTable() {
				op.family = filled(place{Column: c, Row: op.row})
			}
		}
	}
}

func (b *builder) readSetups() error {
	r := setupReader{builder: b, given: map[setupKey]givenSetup{}}
	for _, t := range b.file.Others[mapping.SetupsSheet] {
		r.survey(t)
		for i := range t.Body {
			if err := r.readRow(&t.Body[i]); err != nil {
				return err
			}
		}
	}
	b.noteFreeBridges()
	return r.settleNeeds()
}

// noteFreeBridges names the work that a machine's changeovers say nothing of, as a plan would put it between two
// families to save their changeover. Compile warns of that where a change is forbidden.
func (b *builder) noteFreeBridges() {
	listed := map[string]map[string]bool{} // by machine
	for _, machine := range b.machines.all() {
		setups, families := b.machines.spec(machine).setups, map[string]bool{}
		for _, setup := range setups {
			families[setup.From], families[setup.To] = true, true
		}
		if slices.ContainsFunc(setups, func(s v1alpha1.Setup) bool { return s.Duration > 0 }) &&
			!slices.ContainsFunc(setups, func(s v1alpha1.Setup) bool { return s.Forbidden }) {
			listed[machine] = families
		}
	}
	var unlisted, without nameSet
	for j := 0; j < len(b.Shop().Jobs) && len(listed) > 0; j++ {
		job := &b.Shop().Jobs[j]
		for _, op := range job.Operations {
			machines := slices.Collect(maps.Keys(op.Durations))
			for _, mode := range op.Modes {
				machines = append(machines, mode.Machine)
			}
			for _, machine := range machines {
				switch families := listed[machine]; {
				case families == nil:
				case op.Family == "":
					without.add(job.Name)
				case !families[op.Family] && !families[""]:
					unlisted.add(op.Family)
				}
			}
		}
	}
	const effect = "so changing to and from them takes no time, and a plan may use them to save a changeover"
	if unlisted.order != nil {
		b.Notef("a machine's changeovers do not list these families, %s: %s", effect, input.List(unlisted.order))
	}
	if without.order != nil {
		b.Notef("these jobs have a step with no family on a machine with changeovers, %s: %s", effect,
			input.List(without.order))
	}
}

// survey looks at how a table writes that a changeover takes no time.
func (r *setupReader) survey(t *mapping.Table) {
	*r = setupReader{builder: r.builder, given: r.given, table: t, diagonal: map[string]bool{}}
	for i := range t.Body {
		from, to := t.At(mapping.From, &t.Body[i]), t.At(mapping.To, &t.Body[i])
		if from.Column != nil && to.Column != nil && (to.Text() == "" || i == 0 && from.Text() == "") {
			r.blankIsAny = true
			r.Notef("%sa blank family stands for every other", t.Prefix())
		}
		for _, cell := range r.cellsOf(&t.Body[i]) {
			r.hasZeros = r.hasZeros || cell.Text() == "0"
			if cell.from != "" && strings.EqualFold(cell.from, cell.to) {
				r.diagonal[cell.Text()] = true
			}
		}
	}
	words := strings.Fields(strings.NewReplacer("_", " ", "/", " ", "(", " ", ")", " ").Replace(t.Name))
	for i := 1; i < len(words) && r.named == nil && t.Column(mapping.Machine) == nil; i++ {
		for _, text := range []string{strings.Join(words[i:], " "), strings.Join(words[:len(words)-i], " ")} {
			if machine, known := r.machines.find(text); known && !isDigits(text) && r.named == nil {
				r.named = r.ownersOfMachine(machine)
				r.Notef("%sthe changeovers were given to machine %s alone, which the name has", t.Prefix(),
					input.Quote(machine))
			}
		}
	}
}

func (r *setupReader) cellsOf(row *cells.Row) (list []setupCell) {
	t := r.table
	isMatrix := len(t.Each(mapping.Duration)) > 1 || t.Column(mapping.To) == nil
	for _, c := range t.Each(mapping.Duration) {
		cell := setupCell{place{Column: c, Row: row}, t.At(mapping.From, row).Text(), t.At(mapping.To, row).Text()}
		if isMatrix && t.Column(mapping.To) == nil {
			cell.to = c.Title
		} else if isMatrix {
			cell.from = c.Title
		}
		cell.from, cell.to = r.unlessWildcard(cell.from), r.unlessWildcard(cell.to)
		if !isMatrix || cell.Text() != "" {
			list = append(list, cell)
		}
	}
	return list
}

func (r *setupReader) unlessWildcard(text string) string {
	if _, isFamily := r.families.find(text); !isFamily && mapping.IsWildcard(text) {
		return ""
	}
	return text
}

func (r *setupReader) readRow(row *cells.Row) error {
	t := r.table
	owners, forAll := r.ownersAt(t.At(mapping.Machine, row))
	if r.named != nil {
		owners, forAll = r.named, false
	} else if forAll {
		owners = r.everyone(false)
	}
	for _, side := range []place{t.At(mapping.From, row), t.At(mapping.To, row)} {
		if side.Column != nil && side.Text() == "" && !r.blankIsAny {
			return side.Errorf("a changeover needs the families before and after it; * stands for every other")
		}
	}
	needs, err := r.changeoverNeeds(t.Each(mapping.SetupNeeds), row)
	if err != nil {
		return err
	}
	for _, cell := range r.cellsOf(row) {
		setup, listed, err := r.readCell(cell)
		if err := cmp.Or(err, r.CountValues(3*len(owners))); err != nil {
			return err
		}
		for i := 0; listed && i < len(owners); i++ {
			given := givenSetup{forAll: forAll, row: row.Number, needs: needs}
			if err := r.add(owners[i].name, setup, given, cell.place); err != nil {
				return err
			}
		}
	}
	return nil
}

var (
	forbiddenMarks = strings.Fields(`x xx xxx × ✗ ✘ inf ∞ forbidden never notallowed prohibited impossible verboten
		gesperrt nichterlaubt interdit prohibido vietato 禁止`)
	noTimeMarks = strings.Fields(`none nil keine kein aucun ninguno nessuno 无`)
)

// readCell reports false for a mark that says no more than an empty cell.
func (r *setupReader) readCell(cell setupCell) (setup v1alpha1.Setup, listed bool, err error) {
	setup = v1alpha1.Setup{From: r.family(cell.from), To: r.family(cell.to)}
	setup.Forbidden, err = isClosedRow(r.table, cell.Row)
	text := cell.Text()
	switch {
	case err != nil || setup.Forbidden:
		return setup, true, err
	case text == "" || strings.ContainsAny(text, "0123456789") || cell.Cell().Kind == cells.Broken:
		w, err := r.work(cell.place)
		setup.Duration = r.Round(w.time)
		return setup, true, err
	case setup.From == setup.To && setup.From != "":
		return setup, false, nil
	case isMark(forbiddenMarks, text):
	case isMark(noTimeMarks, text):
		return setup, true, nil
	case cell.Blank() && (!r.hasZeros || r.diagonal[text]):
		return setup, false, nil
	case r.unknown != "" && !strings.EqualFold(r.unknown, text):
		return setup, false, cell.Errorf("%s is not a time: write one, 0 for none, or X where the change is "+
			"forbidden", input.Quote(text))
	default:
		// A plan that avoids the change holds whatever the mark means.
		r.unknown = text
		r.Notef("%s%s is not a time, so such changes were forbidden; write 0 where one takes no time",
			r.table.Prefix(), input.Quote(text))
	}
	setup.Forbidden = true
	return setup, true, nil
}

// add gives a changeover to a machine. One for a named machine outranks one for all.
func (r *setupReader) add(machine string, setup v1alpha1.Setup, given givenSetup, time place) error {
	spec, key := r.machines.spec(machine), setupKey{machine, setup.From, setup.To}
	switch earlier, twice := r.given[key]; {
	case !twice:
		given.index = len(spec.setups)
		r.given[key], spec.setups = given, append(spec.setups, setup)
	case earlier.forAll && !given.forAll:
		given.index = earlier.index
		r.given[key], spec.setups[earlier.index] = given, setup
	case earlier.forAll == given.forAll && spec.setups[earlier.index] != setup:
		return time.Errorf("row %d gives another time for the setup from %s to %s",
			earlier.row, input.Quote(cmp.Or(setup.From, "*")), input.Quote(cmp.Or(setup.To, "*")))
	}
	return nil
}

func (r *setupReader) family(text string) string {
	if name, known := r.families.find(text); known || text == "" {
		return name
	}
	r.Notef("%sno operation has the family %s", r.table.Prefix(), input.Quote(text))
	return text
}

// changeoverNeeds reads needs that hold for the whole of a changeover.
func (b *builder) changeoverNeeds(columns []*mapping.Column, row *cells.Row) (all needList, err error) {
	for _, c := range columns {
		needs, err := b.needsIn(place{Column: c, Row: row})
		if err != nil {
			return nil, err
		}
		for _, need := range needs {
			need.During = ""
			all = append(all, need)
		}
	}
	return all, nil
}

// settleNeeds gives each machine all that its changeovers need, since the needs are a machine's and not a pair's.
func (r *setupReader) settleNeeds() error {
	for _, machine := range r.machines.all() {
		spec := r.machines.spec(machine)
		if p := spec.needs; p.Column != nil {
			var err error
			if spec.changeoverNeeds, err = r.changeoverNeeds([]*mapping.Column{p.Column}, p.Row); err != nil {
				return err
			}
		}
		own, fewest := len(spec.changeoverNeeds), -1
		for _, setup := range spec.setups {
			needs := r.given[setupKey{machine, setup.From, setup.To}].needs
			for i := 0; i < len(needs) && setup.Duration > 0; i++ {
				if !slices.ContainsFunc(spec.changeoverNeeds, func(other v1alpha1.Need) bool {
					return sameNeed(needs[i], other)
				}) {
					spec.changeoverNeeds = append(spec.changeoverNeeds, needs[i])
				}
			}
			if setup.Duration > 0 && (fewest < 0 || len(needs) < fewest) {
				fewest = len(needs)
			}
		}
		if 0 <= fewest && own+fewest < len(spec.changeoverNeeds) {
			r.Notef("the changeovers of machine %s differ in their needs, and each was given them all",
				input.Quote(machine))
		}
	}
	return nil
}

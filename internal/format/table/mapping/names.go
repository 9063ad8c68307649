package mapping

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// This file finds the columns whose cells name the file's own orders, steps, machines, people or families.

// ownNames are the orders and steps of a table.
type ownNames struct {
	layout *Layout // nil on a sheet of orders
	orders map[string]bool
	rows   map[string][]int          // of each job
	steps  map[string]map[string]int // the first row of a job's steps, by their numbers and by their names
}

// SplitNames cuts a cell that lists orders or steps. A 0 or a dash names none.
func SplitNames(text string) (names []string) {
	for name := range strings.FieldsFuncSeq(text, func(c rune) bool { return strings.ContainsRune(",;|", c) }) {
		if name = asName(strings.TrimSpace(name)); !IsNotEligible(name) || strings.EqualFold(name, "x") {
			names = append(names, name)
		}
	}
	return names
}

// SplitLinks cuts a cell of links into names. What the file knows as a whole stays whole.
func SplitLinks(text string, isKnown func(string) bool) (names []string) {
	if isKnown(text) {
		return []string{text}
	}
	isUnknown := func(name string) bool { return !isKnown(name) }
	for _, name := range SplitNames(text) {
		bySigns := SplitNames(linkSigns.Replace(name))
		bySpaces := strings.Fields(name)
		switch {
		case len(bySigns) > 1 && isUnknown(name) && slices.ContainsFunc(bySigns, isKnown):
			names = append(names, bySigns...)
		case len(bySpaces) > 1 && isUnknown(name) && !slices.ContainsFunc(bySpaces, isUnknown):
			names = append(names, bySpaces...)
		default:
			names = append(names, name)
		}
	}
	return names
}

var linkSigns = strings.NewReplacer("+", ",", "&", ",")

func (t *Table) indexNames() {
	if t.own.orders != nil {
		return
	}
	t.own.orders, t.own.rows, t.own.steps = map[string]bool{}, rowsByJob(t.jobs), map[string]map[string]int{}
	for job := range t.own.rows {
		order, _, _ := strings.Cut(job, PartMark)
		t.own.orders[JoinKey(job)], t.own.orders[JoinKey(order)] = true, true
	}
}

// stepRow returns the first row of a job's step.
func (o *ownNames) stepRow(job, name string) (row int, found bool) {
	l := o.layout
	if l == nil || name == "" {
		return 0, false
	}
	if o.steps[job] == nil {
		steps := map[string]int{}
		for _, i := range slices.Backward(o.rows[job]) {
			steps[StepKey(l.Keys[i].Step)], steps[StepKey(Place{l.Operation, &l.Body[i]}.Text())] = i, i
		}
		o.steps[job] = steps
	}
	row, found = o.steps[job][StepKey(name)]
	return row, found
}

// references counts what the cells of a column name.
type references struct {
	all, orders, own int // all names, those of other orders, and those of the row's own order or step
	earlier, later   int // steps of the row's job
	lists, blanks    bool
	distinct         bool // some order's name is too long to be met by chance
	shared           bool // several orders name the same one
}

func (r references) steps() int { return r.earlier + r.later }

func (t *Table) referencesIn(c *Column) (r references) {
	const longestCount, enough = 3, 5000
	t.indexNames()
	namedBy := map[string]string{}
	for i, job := range t.jobs {
		if r.all > enough && r.orders+r.steps() == 0 || r.orders+r.steps() > enough {
			break
		}
		text := t.Body[i].Text(c.Index)
		if text == "" {
			r.blanks = true
			continue
		}
		names := SplitLinks(text, func(name string) bool {
			_, isStep := t.own.stepRow(job, name)
			return isStep || t.own.orders[JoinKey(name)]
		})
		r.lists, r.blanks = r.lists || len(names) > 1, r.blanks || isNothing(text)
		order, _, isPart := strings.Cut(job, PartMark)
		for _, name := range names {
			key := JoinKey(name)
			isOrder := key != "" && t.own.orders[key] || isPart && t.own.orders[JoinKey(order+PartMark+name)]
			isStep := r.countStep(t, i, name)
			if isOrder && key != JoinKey(order) {
				r.orders++
				r.distinct = r.distinct || len(name) > longestCount || len(name) > 1 && !isDigits(name)
				r.shared, namedBy[key] = r.shared || namedBy[key] != "" && namedBy[key] != job, job
			} else if isOrder && !isStep {
				r.own++
			}
			if isOrder || isStep || !isNothing(name) {
				r.all++
			}
		}
	}
	return r
}

// countStep reports whether a name in a row is that of a step of its job.
func (r *references) countStep(t *Table, row int, name string) bool {
	at, isStep := t.own.stepRow(t.jobs[row], name)
	if !isStep {
		return false
	}
	named, own := t.own.layout.Keys[at].Step, t.own.layout.Keys[row].Step
	order := at - row
	if isDigits(named) && isDigits(own) {
		order = compareSteps(named, own)
	}
	switch {
	case named == own:
		r.own++
	case order < 0:
		r.earlier++
	default:
		r.later++
	}
	return true
}

// takeLinks has the columns read whose titles say what a row follows or precedes, and whose cells name that.
func (t *Table) takeLinks(jobs []string, l *Layout) {
	t.jobs, t.own = jobs, &ownNames{layout: l}
	for _, c := range t.where(func(c *Column) bool { return !c.empty && (!c.Used || c.Role == After) }) {
		role := cmp.Or(c.Role, c.proposed)
		if role != After && role != Before || c.Role == "" && c.why != "" {
			continue
		}
		r := t.referencesIn(c)
		if c.Role == "" && r.orders+r.steps() == 0 {
			continue
		}
		ofOrders := c.Role == After || c.Mentions("order", "job", "auftrag", "parent")
		c.use(role, c.why).NamesSteps = r.steps() > r.orders || r.steps() == r.orders && r.orders > 0 && !ofOrders
	}
}

// doubtNames asks about a column that names what the file has elsewhere, and offers the role that its cells fit.
func (m *mapper) doubtNames(c *Column) *input.Question {
	t := c.Table
	if q := t.doubtLinks(c); q != nil {
		return q
	}
	switch {
	case t.own.layout != nil && t.namesMachines(c) && !t.repeatsRouting(c):
		return c.Ask("names machines", As(Alternative, "if either will do"), As(Needs, "if a step takes both"))
	case c.most(LooksLikeNumber), c.All(isFlag):
	case t.own.layout != nil && c.All(m.cellsOfSheets(PeopleSheet).lists):
		return c.Ask("names people, tools or skills", As(Needs, "if the step needs them"),
			As(Label, "to only show them"))
	}
	return nil
}

func (t *Table) doubtLinks(c *Column) *input.Question {
	after, before := As(After, "if they come first"), As(Before, "if they wait for this row, as an assembly does")
	r := t.referencesIn(c)
	byChance := c.most(LooksLikeNumber) && (c.isHarmless() || c.Unit > 0 || c.isShare())
	exact := r.blanks && r.own == 0 && !byChance
	switch {
	case r.orders > 0 && (r.distinct && !byChance || exact && r.orders == r.all):
		// Many parts go into one assembly, and an assembly lists many parts.
		if r.shared && !r.lists {
			return c.Ask("names other orders", before)
		}
		return c.Ask("names other orders", after, before)
	case exact && r.all > 0 && r.earlier == r.all:
		return c.Ask("names earlier steps", after)
	case exact && r.all > 0 && r.later == r.all:
		return c.Ask("names later steps", before)
	case c.proposed == After, c.proposed == Before && t.has(Part) && c.Any(namesIn(t.best(Part)).has):
		return c.Ask("looks like a link, but names no order or step of the file")
	}
	return nil
}

// namesMachines reports whether a column looks like a second machine: by its title, or as its cells are other rows'
// machines, or sisters of the row's own, as Oven B is of Oven A.
func (t *Table) namesMachines(c *Column) bool {
	machine := t.best(Machine)
	if machine == nil || !t.hasAny(Duration, PerPiece, Rate) {
		return false
	}
	isSecond := words(`second secondary other additional extra co helper`).hasAny(c.words) ||
		c.Mentions("altern", "ausweich")
	ofMachines := machineNames.hasAny(c.words) ||
		c.Mentions("machin", "maschin", "macchin", "máquin", "cent", "platz", "plätze")
	if role, _ := c.numberedRole(); role == Machine || isSecond && ofMachines && !c.most(LooksLikeTime) {
		return true
	}
	known, differs := namesIn(machine), false
	for i := range t.Body {
		own := t.Body[i].Text(machine.Index)
		for _, name := range SplitNames(t.Body[i].Text(c.Index)) {
			if !known.has(name) && !AreSisters(name, own) || LooksLikeNumber(name) {
				return false
			}
			differs = differs || !strings.EqualFold(name, own)
		}
	}
	return differs
}

// repeatsRouting tells a column such as "Next work centre", which only has the machine of the job's next or last row.
func (t *Table) repeatsRouting(c *Column) bool {
	title, machine := unaccented(c.core), t.best(Machine)
	offset := 1
	if !laterWords.occursIn(title) {
		offset = -1
	}
	if offset < 0 && !earlierWords.occursIn(title) {
		return false
	}
	for i := max(0, -offset); i < len(t.Body)-max(0, offset); i++ {
		text, sameJob := t.Body[i].Text(c.Index), t.jobs[i] == t.jobs[i+offset]
		if sameJob && !strings.EqualFold(text, t.Body[i+offset].Text(machine.Index)) {
			return false
		}
	}
	return t.own.layout.Job != nil && t.own.layout.Job.repeats()
}

// AreSisters reports whether two names differ only in the number or the letter at their end.
func AreSisters(a, b string) bool {
	stem := func(name string) string {
		if last := len(name) - 1; last > 1 && strings.ContainsRune(" -_", rune(name[last-1])) {
			return name[:last-1]
		}
		if trimmed := strings.TrimRight(name, "0123456789"); trimmed != name {
			return strings.TrimRight(trimmed, " -_")
		}
		return ""
	}
	return a != b && stem(a) != "" && strings.EqualFold(stem(a), stem(b))
}

// NameOneWork reports whether two operations have one name, but for their machines, a remark or a word such as "alt".
func NameOneWork(first, firstMachine, second, secondMachine string) bool {
	work := func(name, machine string) []string {
		parts := splitWords(unitInTitle.ReplaceAllString(name, ""))
		return slices.DeleteFunc(parts, func(word string) bool {
			return otherWords.hasInflected(unaccented(word)) ||
				word != parts[0] && slices.Contains(splitWords(machine), word)
		})
	}
	saysSo := slices.ContainsFunc(splitWords(second),
		func(word string) bool { return otherWords.hasInflected(unaccented(word)) })
	return saysSo || slices.Equal(work(first, firstMachine), work(second, secondMachine))
}

package mapping

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// This file holds the rule that a column which looks as if it changes the plan is read, or else the file is refused.

// finish fixes what is read of a table. It returns a doubt for each other column that may matter, and notes the rest.
func (m *mapper) finish(t *Table) (doubts []error) {
	t.byRole = map[Role][]*Column{}
	var unused []*Column
	for _, c := range t.Columns {
		if c.Used {
			t.byRole[c.Role] = append(t.byRole[c.Role], c)
			if t.Hides(c.Index) && !c.Chosen() && !c.empty {
				t.notef("column %s is hidden, and was read all the same; %s leaves it out", input.Quote(c.Label()), c.Flag(Ignore))
			}
		} else if doubt := t.doubt(c); doubt != nil {
			c.why, doubts = "may change the plan", append(doubts, doubt)
		} else if c.Role != Ignore && !c.empty {
			unused = append(unused, c)
		}
	}
	beside := slices.DeleteFunc(slices.Clone(t.beside), func(c *Column) bool { return c.Role == Ignore })
	ownTable := slices.ContainsFunc(beside, func(c *Column) bool { return c.Role == Machine || c.Role == Job })
	for _, c := range beside {
		if c.Role != "" && !t.has(c.Role) && !c.empty && (!ownTable || c.Role.IsInstant() || c.Role == Count) {
			doubts = append(doubts, t.Errorf(t.Header, "column %s stands beyond an empty column, so it may belong to another table: give %s or %s",
				input.Quote(c.Label()), c.Flag(c.Role), c.Flag(Ignore)))
		}
	}
	if len(t.above) > 0 {
		t.notef("%s above the header not used", input.Count(len(t.above), "row"))
	}
	if len(unused) > 0 {
		t.notef("columns not used: %s", input.List(labels(unused)))
	}
	if len(beside) > 0 {
		t.notef("the table ends at an empty column; not used: %s", input.List(labels(beside)))
	}
	for _, note := range t.notes {
		m.Notef("%s", note)
	}
	m.file.tables = append(m.file.tables, t)
	return doubts
}

func (t *Table) doubt(c *Column) error {
	if c.Role == Ignore || c.why != "" && c.Role == "" || c.empty {
		return nil
	}
	if c.Role == Unit || c.holdsUnits() {
		bare := t.where(func(other *Column) bool {
			return other.Used && other.Role.isLength() && other.Unit == 0 && other.Units == nil && !other.empty
		})
		if bare == nil || !c.holdsUnits() {
			return nil
		}
		return t.Errorf(t.Header, "column %s has units, but it is not clear of which time: move it next to that, or give %s and %s",
			cells.Letters(c.Index), c.Flag(Ignore), bare[0].Flag(bare[0].Role+":UNIT"))
	}
	rival := t.where(func(other *Column) bool { return other.Used && other.Role == c.Role })
	if c.Role != "" && len(rival) > 0 {
		return t.doubtBetween(rival[0], c)
	}
	role := t.concern(c)
	if role == "" {
		return nil
	}
	if role == Ignore {
		return t.Errorf(t.Header, "column %s looks as if it changes the plan, but has no role that can be read: give it one with --column, or give %s",
			input.Quote(c.Label()), c.Flag(Ignore))
	}
	return t.Errorf(t.Header, "column %s looks as if it changes the plan: give it a role, such as %s, or give %s", input.Quote(c.Label()), c.Flag(role), c.Flag(Ignore))
}

// doubtBetween judges a column whose role another has taken.
func (t *Table) doubtBetween(used, c *Column) error {
	same := !slices.ContainsFunc(t.Body, func(r cells.Row) bool { return !isNothing(r.Text(c.Index)) && r.Text(c.Index) != r.Text(used.Index) })
	switch {
	case used.Chosen() && !c.Chosen(), same:
		return nil
	case used.rank == c.rank:
		return t.Errorf(t.Header, "columns %s and %s both give the %s; choose one with %s", cells.Letters(used.Index), cells.Letters(c.Index), c.Role, used.Flag(c.Role))
	case c.Role == Machine && !t.groupsMachines(used, c):
		return t.Errorf(t.Header, "columns %s and %s both name a machine: give %s if either will do, %s if a step takes both, or %s",
			input.Quote(used.Label()), input.Quote(c.Label()), c.Flag(Alternative), c.Flag(Needs), c.Flag(Ignore))
	case !c.Role.isLength() && !c.Role.IsInstant() && c.Role != Quantity && c.Role != Count, harmlessWords.hasAny(c.words):
		return nil
	case c.Role.IsInstant() && used.rank < 2*forms && c.Name != "deadline", c.Role == Quantity && !t.countsPieces():
		return nil
	}
	other := c.Role
	if c.Name == "deadline" {
		other = Deadline
	} else if c.Role == Quantity {
		other = BaseQuantity
	}
	return t.Errorf(t.Header, "columns %s and %s differ, and both look like the %s: give %s, or %s",
		input.Quote(used.Label()), input.Quote(c.Label()), c.Role, c.Flag(other), c.Flag(Ignore))
}

// groupsMachines reports whether a second column only describes the first one's machines: their names, or their work centres.
func (t *Table) groupsMachines(machine, c *Column) bool {
	if c.Name == machine.Name || workCentreNames.has(c.Name) || machineGroupNames.has(c.Name) || anonymousKeys.has(c.Name) || c.Name == "code" {
		return true
	}
	return machine.repeats() && determines(t.values(machine), t.values(c))
}

func (t *Table) countsPieces() bool {
	return !t.hasAny(Duration, Machine) || slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Used && c.Pieces > 0 })
}

// concern returns the role that a column may have although nothing gave it, Ignore if it may matter in a way that has
// no role, and nothing if it cannot matter.
func (t *Table) concern(c *Column) Role {
	switch {
	case c.All(isNothing):
		return ""
	case c.Role == Remaining, c.Role == "" && c.Name == "remaining":
		return OpenQuantity
	case c.Role == Rate, c.Role == Alternative:
		return c.Role
	case c.Role != "", c.full == "orderdate", harmlessWords.hasAny(c.words) && !c.Mentions("standardvalue", "runrate"):
		return ""
	case c.most(LooksLikeDate):
		return t.dateConcern(c)
	case t.namesMachines(c):
		return Alternative
	case linkStems.occursIn(c.core):
		return t.linkConcern(c)
	case statusStems.occursIn(c.core):
		return Status
	case calendarStems.occursIn(c.core) && !t.hasAny(Job, Part, Days, Date, End), c.Mentions("break", "pause", "lunch"):
		return Ignore
	case c.most(LooksLikeTime):
		return t.numberConcern(c)
	}
	return ""
}

// dateConcern lets a planned start or end pass where the release or the due date is read, since the new plan replaces it.
func (t *Table) dateConcern(c *Column) Role {
	isStart, isEnd := startStems.occursIn(c.core), endStems.hasAny(c.words) || strings.HasSuffix(c.core, "ende")
	switch {
	case !t.hasAny(Job, Part, Step, Operation):
		return Date
	case isStart && !t.has(Release):
		return Release
	case isStart, isEnd && t.has(Due):
		return ""
	}
	return Due
}

// linkConcern lets a column of predecessors pass if each is the step in the row above.
func (t *Table) linkConcern(c *Column) Role {
	step := cmp.Or(t.best(Step), t.best(Operation))
	for i := range t.Body {
		if text := t.Body[i].Text(c.Index); !isNothing(text) && (i == 0 || step == nil || text != t.Body[i-1].Text(step.Index)) {
			return After
		}
	}
	return ""
}

func (t *Table) numberConcern(c *Column) Role {
	isCode := slices.ContainsFunc(c.words, func(word string) bool { return numberSuffixes.has(word) && word != "number" && word != "no" })
	neutral := c.All(func(text string) bool {
		return isNothing(text) || text == "1" || strings.TrimRight(text, "% ") == "100"
	})
	switch {
	case isCode:
		return ""
	case setupStems.occursIn(c.core) && !c.Mentions("crew"):
		return Setup
	case countStems.occursIn(c.core) && c.Unit == 0 && !neutral:
		return Count
	case quantityStems.occursIn(c.core) && t.countsPieces() && !neutral && t.hasAny(Job, Part):
		return Quantity
	case !t.hasAny(Job, Part, Step, Operation), c.Mentions("standard") && t.has(Duration):
		return ""
	case c.Pieces > 0:
		return PerPiece
	case c.Unit > 0 && c.full != "day" || timeStems.occursIn(c.core):
		return Lag
	case startStems.occursIn(c.core) || endStems.hasAny(c.words) || c.Mentions("date", "due", "termin", "datum"):
		return t.dateConcern(c)
	}
	return ""
}

// namesMachines reports whether a column looks like a second machine: by its title, or because its cells are machines of other rows.
func (t *Table) namesMachines(c *Column) bool {
	machine := t.best(Machine)
	if machine == nil || !t.hasAny(Duration, PerPiece, Rate) || !t.hasAny(Job, Part, Step, Operation) {
		return false
	}
	if role, _ := c.numberedRole(); role == Machine || slices.ContainsFunc(c.words, machineNames.has) && words(`second secondary other additional extra co helper`).hasAny(c.words) {
		return true
	}
	known := map[string]bool{}
	for name := range machine.Texts {
		known[name] = true
	}
	return c.All(func(text string) bool { return known[text] && !LooksLikeNumber(text) }) &&
		slices.ContainsFunc(t.Body, func(r cells.Row) bool { return r.Text(c.Index) != "" && r.Text(c.Index) != r.Text(machine.Index) })
}

// checkFieldCounts catches a delimiter within a value, which shifts the cells after it, and a last line that was cut off.
func (t *Table) checkFieldCounts(wide bool) error {
	if t.Delimiter == 0 {
		return nil
	}
	want, short := len(t.Header.Cells), 0
	for i := range t.Body {
		r := &t.Body[i]
		if r.Text(want) != "" {
			return t.Errorf(r, "the line has %d fields, but the header has %d: put a value that contains %q in quotes", len(r.Cells), want, t.Delimiter)
		}
		if len(r.Cells) < want {
			short++
		}
	}
	if last := len(t.Body) - 1; short == 1 && last > 2 && len(t.Body[last].Cells) < len(t.Columns) && wide {
		return t.Errorf(&t.Body[last], "the line has %d fields, and all others %d: is the file truncated?", len(t.Body[last].Cells), want)
	}
	return nil
}

package mapping

import (
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// finish fixes what is read of a table. It returns a doubt for each other column that may matter, makes labels of
// those that cannot, and notes the rest.
func (m *mapper) finish(t *Table) (doubts []error) {
	t.dropOldPlan()
	var spare []*Column
	for _, c := range t.Columns {
		c.Used = c.Used || c.Role == Label && t.jobs != nil
		if c.Used || c.empty || c.Role == Ignore || c.why == inDoubt {
			continue
		}
		if doubt := m.doubt(c); doubt != nil {
			c.why, doubts = inDoubt, append(doubts, doubt)
		} else {
			spare = append(spare, c)
		}
	}
	if len(t.above) > 0 {
		t.notef("%s above the header not used", input.Count(len(t.above), "row"))
	}
	t.takeLabels(spare)
	t.byRole = map[Role][]*Column{}
	for _, c := range t.where(func(c *Column) bool { return c.Used }) {
		t.byRole[c.Role] = append(t.byRole[c.Role], c)
		if t.Hides(c.Index) && !c.Chosen() && !c.empty {
			t.notef("column %s is hidden, and was read all the same; %s leaves it out", input.Quote(c.Label()),
				c.Flag(Ignore))
		}
	}
	doubts = append(doubts, t.doubtBeside()...)
	for _, note := range t.notes {
		m.Notef("%s", note)
	}
	m.file.tables = append(m.file.tables, t)
	return doubts
}

// inDoubt is why a column is not read while a question about it is open.
const inDoubt = "may change the plan"

// takeLabels has the columns carried into the result that have no effect on the plan, and notes what is left.
func (t *Table) takeLabels(spare []*Column) {
	const mostOfOneKind = 12
	var ofJobs, others, unused []*Column
	for _, c := range t.filled(Label) {
		c.OfJob = t.jobs != nil && t.isOfJob(c)
	}
	for _, c := range spare {
		describes := c.Role == "" && c.why == "" || c.Role == Part || c.Role == Job || c.Role == Operation
		if t.jobs == nil || c.Title == "" || !describes || c.hasBrokenCell() {
			unused = append(unused, c)
			continue
		}
		c.OfJob = t.isOfJob(c)
		isName := c.Role != "" || textWords.hasAny(c.words) ||
			!c.most(LooksLikeTime) && !c.most(LooksLikeDate) && !c.All(isFlag)
		switch {
		case c.OfJob && isName && len(ofJobs) < mostOfOneKind:
			ofJobs = append(ofJobs, c.use(Label, "each job has one value"))
		case len(others) < mostOfOneKind:
			others = append(others, c.use(Label, "its cells cannot change the plan"))
		default:
			unused = append(unused, c)
		}
	}
	if others != nil {
		t.notef("columns kept as labels, and not used in planning: %s", input.List(labels(others)))
	}
	if unused != nil {
		t.notef("columns not used: %s", input.List(labels(unused)))
	}
}

// isOfJob reports whether no job has two values. On a sheet of orders each row is a job.
func (t *Table) isOfJob(c *Column) bool {
	return t.own.layout == nil || determines(t.jobs, t.values(c))
}

func (c *Column) hasBrokenCell() bool {
	return slices.ContainsFunc(c.Table.Body, func(r cells.Row) bool {
		return r.Cell(c.Index).Kind == cells.Broken && r.Text(c.Index) != ""
	})
}

// doubtBeside asks about the columns beyond an empty one that would bring the table a new role.
func (t *Table) doubtBeside() (doubts []error) {
	beside := slices.DeleteFunc(slices.Clone(t.beside), func(c *Column) bool { return c.Role == Ignore })
	ownTable := slices.ContainsFunc(beside, func(c *Column) bool { return c.Role == Machine || c.Role == Job })
	for _, c := range beside {
		if c.Role != "" && !t.has(c.Role) && !c.empty && (!ownTable || c.Role.IsInstant() || c.Role == Count) {
			doubts = append(doubts, c.Ask("stands beyond an empty column",
				As(c.Role, "if it belongs to these rows"), As(Ignore, "if it belongs to another table")))
		}
	}
	if len(beside) > 0 {
		t.notef("the table ends at an empty column; not used: %s", input.List(labels(beside)))
	}
	return doubts
}

// doubt judges a column that is not read.
func (m *mapper) doubt(c *Column) error {
	t := c.Table
	rivals := t.where(func(other *Column) bool { return other.Used && other.Role == c.Role })
	switch {
	case c.Role == "" && c.why != "", c.All(isNothing):
		return nil
	case c.Role == Unit || c.holdsUnits():
		return t.doubtUnits(c)
	case c.Role != "" && rivals != nil:
		return t.doubtBetween(rivals[0], c)
	case c.Chosen():
		return nil
	case c.Role == Remaining:
		return c.Ask("may be pieces or time, and time needs an actual start", As(OpenQuantity, "if it counts pieces"))
	case c.Role == Rate:
		return c.Ask("is a rate, beside a time per piece", As(Ignore, "to plan by that time"))
	case c.Role == Alternative:
		return c.Ask("names other machines, which this layout has no place for")
	case c.Role != "":
		return nil
	}
	return m.doubtUnknown(c)
}

// doubtBetween judges a column whose role another has taken.
func (t *Table) doubtBetween(used, c *Column) error {
	same := !slices.ContainsFunc(t.Body, func(r cells.Row) bool {
		return !isNothing(r.Text(c.Index)) && r.Text(c.Index) != r.Text(used.Index)
	})
	both := fmt.Sprintf("looks like the %s, as %s in column %s does", c.Role, input.Quote(used.Title),
		cells.Letters(used.Index))
	switch {
	case used.Chosen() && !c.Chosen(), same:
		return nil
	case used.rank == c.rank && c.Chosen():
		return t.Errorf(t.Header, "columns %s and %s were both chosen for the %s: give %s or %s",
			cells.Letters(used.Index), cells.Letters(c.Index), c.Role, used.Flag(Ignore), c.Flag(Ignore))
	case used.rank == c.rank:
		return c.Ask(both, As(c.Role, "to read this one"), As(Ignore, "to read the other"))
	case c.Role == Machine && !t.groupsMachines(used, c):
		return c.Ask(both, As(Alternative, "if either will do"), As(Needs, "if a step takes both"))
	case c.Role == Quantity && (t.countsPieces() || c.Name == "batchsize" || t.variesWithStep(c)):
		return c.Ask(both, TimeForSoMany()...)
	case c.Name == "deadline":
		return c.Ask(both, As(Deadline, "if a plan must meet it"))
	case c.isHarmless(), c.Role.IsInstant() && used.rank < 2*forms:
		return nil
	case c.Role.isLength(), c.Role.IsInstant(), c.Role == Count:
		return c.Ask(both, As(c.Role, "to read this one"), As(Ignore, "to read the other"))
	}
	return nil
}

// TimeForSoMany are the answers for a number of pieces that a routing's time may be for.
func TimeForSoMany() []input.Answer {
	return []input.Answer{
		As(BatchSize, "if the time is for each batch of so many pieces, full or not"),
		As(BaseQuantity, "if the time is for so many pieces, and in proportion for others"),
	}
}

// groupsMachines reports whether a second column only describes the first one's machines: their names, or their work
// centres.
func (t *Table) groupsMachines(machine, c *Column) bool {
	if c.Name == machine.Name || workCentreNames.has(c.Name) || machineGroupNames.has(c.Name) ||
		anonymousKeys.has(c.Name) ||
		c.Name == "code" {
		return true
	}
	return machine.repeats() && determines(t.values(machine), t.values(c))
}

func (t *Table) countsPieces() bool {
	return !t.hasAny(Duration, Machine) ||
		slices.ContainsFunc(t.Columns, func(c *Column) bool { return c.Used && c.Pieces > 0 })
}

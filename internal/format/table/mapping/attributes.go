package mapping

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// takeJobAttributes has the columns read that describe a whole job, where their cells fit the role.
func (m *mapper) takeJobAttributes(t *Table) {
	t.proposeRoles()
	t.acceptProposals(DoneQuantity, OpenQuantity, Transfer)
	for _, c := range t.where(func(c *Column) bool { return !c.Used && !c.empty && !c.Chosen() }) {
		c.settleByCells()
	}
	t.take(Release, Due, Deadline, Quantity, DoneQuantity, OpenQuantity, Progress, Family, After, Transfer)
	for _, c := range t.filled(Priority) {
		if c.Name == "rank" && !c.Chosen() && m.Choices.MostUrgent == "" {
			c.drop("a priority only with " + m.Spell(input.MostUrgentOption))
		}
	}
	t.takeEvery(Status, Done, Active)
	if weight := t.best(Weight); weight != nil && m.Choices.MostUrgent != "" && !t.has(Priority) {
		weight.Role = Priority
	}
	if weights := t.filled(Weight); len(weights) == 0 || t.best(Priority).Chosen() {
		t.take(Priority)
	} else {
		t.take(Weight)
	}
	if due := t.best(Due); due != nil && due.Name == "deadline" && !due.Chosen() && !due.empty {
		t.notef("%s was read as a due date, which a plan may miss; %s makes it binding",
			input.Quote(due.Title), due.Flag(Deadline))
	}
	if c := t.best(Transfer); c != nil && c.core == "transfer" && !c.Chosen() {
		t.notef("%s was read as the pieces that move on together; %s reads it as a time",
			input.Quote(c.Title), c.Flag(Lag))
	}
}

// settleByCells changes a role that only the title gave, where the cells show another.
func (c *Column) settleByCells() {
	numbers := c.most(LooksLikeNumber)
	c.settleProgress(numbers)
	switch {
	case c.Role == Setup && !c.most(func(text string) bool { return LooksLikeTime(text) || IsNotEligible(text) }):
		c.Role, c.rank, c.why = Family, qualifiedRank, "names, and no times"
	case c.Role == Quantity && (c.Name == "units" || c.Name == "amount") && !numbers:
		c.Role = Unit
	case c.Role == DoneQuantity && !numbers:
		c.drop("no numbers")
	case c.Role == DoneQuantity && c.Name == "yield" && c.isYieldShare():
		c.Role = ""
	case c.Role == DoneQuantity && c.isShare() && c.Mentions("complet", "done", "finish"):
		c.Role, c.why = Progress, "percentages"
	case (c.Role == Quantity || c.Role == OpenQuantity || c.Role == DoneQuantity || c.Role.isLength()) && c.isShare(),
		c.Role == Active && c.Unit > 0:
		c.Role = ""
	}
}

// isYieldShare tells the share of good pieces from their number: by its sign, by fractions, or by passing the quantity.
func (c *Column) isYieldShare() bool {
	const perCent = 100
	quantity := c.Table.best(Quantity)
	isFraction := func(text string) bool { return 0 < roughNumber(text) && roughNumber(text) < 1 }
	passes := func(r cells.Row) bool {
		ordered := roughNumber(r.Text(quantity.Index))
		return ordered > 0 && roughNumber(r.Text(c.Index)) > 1.2*ordered
	}
	nearAll := c.All(func(text string) bool { return perCent/2 < roughNumber(text) && roughNumber(text) <= perCent })
	return c.isShare() || c.most(isFraction) ||
		nearAll && (quantity == nil || slices.ContainsFunc(c.Table.Body, passes))
}

// settleProgress tells apart the ways to say how far work has come.
func (c *Column) settleProgress(numbers bool) {
	isClosed := func(text string) bool { return StatusOf(text) != input.StatusOpen }
	switch {
	case c.isTimeOfCompletion(numbers):
		c.Role = ""
	case c.Role == Done && c.isShare():
		c.Role, c.why = Progress, "percentages"
	case c.Role == Done && numbers && !c.All(isFlag):
		c.Role, c.why = DoneQuantity, "numbers of pieces"
	case c.Role == Release && c.All(isFlag) && !numbers && !c.All(isNothing):
		c.Role, c.why = Active, "yes and no"
	case c.Role == Status && c.Name == "state" && !c.Any(func(text string) bool { return StatusOf(text) != "" }):
		c.drop("no status that is known")
	case c.Role == "" && c.why == "" && c.All(isKnownStatus) && c.Any(isClosed) && !c.isHarmless():
		c.Role, c.why = Status, "its cells are statuses"
	}
}

// isTimeOfCompletion tells the end in an old plan from the progress that its title suggests.
func (c *Column) isTimeOfCompletion(numbers bool) bool {
	isStart := func(other *Column) bool {
		return other.Role == "" && other.soundsLikeStart() && c.Table.spansDuration(other, c)
	}
	passesAll := func(text string) bool { return roughNumber(text) > 100 }
	return (c.Role == Done || c.Role == Progress) && slices.ContainsFunc(c.Table.Columns, isStart) ||
		c.Role == Progress && !c.isShare() && (!numbers || c.Any(passesAll))
}

// takeOperationAttributes has the columns read that describe a step.
func (m *mapper) takeOperationAttributes(l *Layout) {
	t := l.Table
	t.acceptProposals(MaxWait, Teardown, HoldsMachine, TakesMachine, Handover, ActualStart, ActualEnd)
	l.findLeadTime()
	t.take(LeadTime, BatchSize, Efficiency, Overlap, HoldsMachine, TakesMachine, Handover)
	if len(l.Groups) < 2 || l.Groups[0].Setup == nil {
		t.take(Setup)
	}
	t.take(Teardown, BaseQuantity, Outside, Count, OperationRelease, MaxWait, Uninterrupted, ActualStart, ActualEnd,
		ActualMachine)
	if t.hasAny(ActualStart, ActualEnd) || t.best(Remaining).Chosen() {
		t.take(Remaining)
	}
	t.takeEvery(Lag)
	l.takeAlternatives()
	for _, c := range slices.Concat(t.filled(Needs), t.filled(SetupNeeds), t.filled(Tool)) {
		c.Used = c.Used || c.Chosen() || strings.HasSuffix(c.Name, "needs") ||
			m.hasSheet(PeopleSheet) && !c.most(LooksLikeNumber)
		if !c.Used {
			t.notef("%s does not limit the plan; %s keeps each from being in two places at once",
				input.Quote(c.Label()), c.Flag(c.Role))
			c.drop("no sheet lists people and tools")
		}
	}
	if size := t.best(Size); size != nil && !size.Chosen() && !m.hasBatches() {
		size.drop("no machine has a batch capacity")
	}
	t.take(Size)
}

// findLeadTime looks for a column of lengths that has them only on the steps which take no working time.
func (l *Layout) findLeadTime() {
	if len(l.Groups) != 1 {
		return
	}
	g := l.Groups[0]
	isWork := func(r *cells.Row) bool {
		return !isNothing(Place{g.Duration, r}.Text()) || !isNothing(Place{g.PerPiece, r}.Text())
	}
	if !slices.ContainsFunc(l.Body, func(r cells.Row) bool { return !isWork(&r) }) {
		return
	}
	for _, c := range l.where(func(c *Column) bool {
		return (c.Role == "" || c.Role == Due) && !c.Chosen() && c.why == ""
	}) {
		hasUnit := c.Unit > 0 && c.Pieces == 0 || !c.Any(LooksLikeNumber)
		beside := func(r cells.Row) bool { return !isNothing(r.Text(c.Index)) && isWork(&r) }
		if hasUnit && !c.All(isNothing) && c.fits(LeadTime) && !c.isHarmless() && !slices.ContainsFunc(l.Body, beside) {
			c.use(LeadTime, "only steps without working time have one")
			l.notef("%s was read as the time that a step takes outside", input.Quote(c.Label()))
		}
	}
}

// settleAlternatives tells the main machine from the others. Alone, a column that lists alternatives has them all.
func (t *Table) settleAlternatives() {
	if !t.has(Machine) && t.hasAny(Duration, PerPiece, Rate) {
		t.acceptProposals(Machine)
	}
	main := t.where(func(c *Column) bool {
		return c.Role == Machine && !c.empty && (c.proposed != Alternative || c.Chosen())
	})
	for _, c := range t.where(func(c *Column) bool { return c.proposed == Alternative && c.Role != Alternative }) {
		switch {
		case main == nil && (c.Role == Machine || c.Any(func(text string) bool { return len(SplitNames(text)) > 1 })):
			c.Role = Machine
		case c.Role != Machine || !t.namesMembers(c, main[0]):
			c.Role = Alternative
		}
	}
}

// namesMembers reports whether every row lists several machines, none of which is like the row's work centre.
func (t *Table) namesMembers(list, centre *Column) bool {
	return !slices.ContainsFunc(t.Body, func(r cells.Row) bool {
		names := SplitNames(r.Text(list.Index))
		return len(names) < 2 ||
			slices.ContainsFunc(names, func(name string) bool { return AreSisters(name, r.Text(centre.Index)) })
	})
}

const numbersAlternatives = "it numbers the alternatives"

// takeAlternatives pairs each column of alternative machines with the time that follows it, or else with the first
// machine's.
func (l *Layout) takeAlternatives() {
	for i, c := range l.Columns {
		if role, _ := c.numberedRole(); c.Role != Alternative && role != Alternative || len(l.Groups) == 0 ||
			l.InOrder {
			continue
		}
		if c.All(isFlag) || c.All(LooksLikeNumber) && !l.Groups[0].Machine.most(LooksLikeNumber) {
			c.drop(numbersAlternatives)
			continue
		}
		g := l.Groups[0]
		g.Machine = c.use(Alternative, "")
		if next := l.Columns[min(i+1, len(l.Columns)-1)]; !next.Used && next.Mentions("alt", "backup", "ausweich") &&
			next.All(LooksLikeTime) &&
			next.Role == "" {
			first := cmp.Or(g.Duration, g.PerPiece)
			next.use(first.Role, "the time on the alternative machine")
			next.Measure = cmp.Or(next.Measure, first.Measure)
			g.Duration, g.PerPiece = next, nil
		}
		l.Groups = append(l.Groups, g)
	}
}

// TimeColumns are those that give the length of the work, with the main one first.
func (l *Layout) TimeColumns() []*Column {
	var times []*Column
	for _, g := range l.Groups {
		times = append(times, g.Duration, g.PerPiece)
	}
	times = slices.Concat(times, l.MachineColumns, l.Routes, l.Each(Setup))
	return slices.DeleteFunc(times, func(c *Column) bool { return c == nil || c.empty })
}

// settlePieces decides whether a time is for one piece or for the whole order.
func (m *mapper) settlePieces(l *Layout) (doubt error) {
	quantities := slices.Concat(l.filled(Quantity), l.filled(OpenQuantity))
	sharedRoutes := false
	for _, orders := range m.file.Orders {
		own := slices.Concat(orders.filled(Quantity), orders.filled(OpenQuantity))
		quantities, sharedRoutes = append(quantities, own...), sharedRoutes || orders.OfParts && own != nil
	}
	quantities = slices.DeleteFunc(quantities,
		func(c *Column) bool { return !c.Used || c.All(func(text string) bool { return text == "1" }) })
	base := slices.Concat(l.filled(BatchSize), l.filled(BaseQuantity))
	for _, g := range l.Groups {
		c := g.Duration
		switch {
		case c == nil || c.Pieces > 0 || g.PerPiece != nil && !g.PerPiece.empty:
		case base != nil && (!c.Chosen() || base[0].Chosen()):
			c.Pieces, c.why = 1, "for the pieces in "+input.Quote(base[0].Label())
		case c.Chosen():
		case len(quantities) == 0 || !runNames.has(c.Name) || c.Mentions("total"):
		case sharedRoutes || quantities[0].Name == "inputquantity" || c.Units != nil && c.Units.Mentions("ofmeas"):
			c.Pieces, c.why = 1, "a run time, beside the orders' quantities"
			l.notef("%s was read as the time for one piece; %s takes it for the whole order", input.Quote(c.Title),
				c.Flag(Duration))
		default:
			answers := []input.Answer{
				As(PerPiece, "if it is for one piece"),
				As(Duration, "if it is for the whole order"),
			}
			q := c.Ask(
				"stands beside "+input.Quote(quantities[0].Label())+", and may be a time for each piece",
				answers...)
			q.Answers, doubt = answers, q
		}
	}
	for _, c := range l.where(func(c *Column) bool { return c.Role == PerPiece || c.Role == Rate }) {
		c.Pieces, c.IsRate = cmp.Or(c.Pieces, 1), c.IsRate || c.Role == Rate
	}
	return doubt
}

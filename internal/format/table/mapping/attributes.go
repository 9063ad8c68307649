package mapping

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
)

// takeJobAttributes has the columns read that describe a whole job, where their cells fit the role.
func (m *mapper) takeJobAttributes(t *Table) {
	for _, c := range t.where(func(c *Column) bool { return !c.Used && !c.empty && !c.Chosen() }) {
		c.settleByCells()
	}
	t.take(Release, Due, Deadline, Quantity, DoneQuantity, OpenQuantity, Progress, Family, After)
	for _, c := range t.filled(Priority) {
		if c.Name == "rank" && !c.Chosen() && m.Choices.MostUrgent == "" {
			c.drop("a priority only with --most-urgent")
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
		t.notef("%s was read as a due date, which a plan may miss; %s makes it binding", input.Quote(due.Title), due.Flag(Deadline))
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
	case c.Role == Remaining && c.Unit == 0 && !c.Table.has(ActualStart) && c.Table.has(Quantity):
		c.Role = "" // pieces or time: left for a doubt
	case c.Role == DoneQuantity && !numbers:
		c.drop("no numbers")
	}
}

// settleProgress tells apart the ways to say how far work has come.
func (c *Column) settleProgress(numbers bool) {
	isPercent := func(text string) bool { return strings.Contains(text, "%") }
	isClosed := func(text string) bool { return StatusOf(text) != input.StatusOpen }
	switch {
	case c.Role == Done && (c.Mentions("percent") || isPercent(c.Title) || c.Any(isPercent)):
		c.Role, c.why = Progress, "percentages"
	case c.Role == Done && numbers && !c.All(isFlag):
		c.Role, c.why = DoneQuantity, "numbers of pieces"
	case c.Role == Release && c.All(isFlag) && !numbers && !c.All(isNothing):
		c.Role, c.why = Active, "yes and no"
	case c.Role == Status && c.Name == "state" && !c.Any(func(text string) bool { return StatusOf(text) != "" }):
		c.drop("no status that is known")
	case c.Role == "" && c.why == "" && c.All(isKnownStatus) && c.Any(isClosed) && !harmlessWords.hasAny(c.words):
		c.Role, c.why = Status, "its cells are statuses"
	}
}

// takeOperationAttributes has the columns read that describe a step.
func (m *mapper) takeOperationAttributes(l *Layout) {
	t := l.Table
	if len(l.Groups) < 2 || l.Groups[0].Setup == nil {
		t.take(Setup)
	}
	t.take(Teardown, BaseQuantity, Outside, Count, OperationRelease, MaxWait, Uninterrupted, ActualStart, ActualEnd, ActualMachine)
	if t.hasAny(ActualStart, ActualEnd) || t.best(Remaining).Chosen() {
		t.take(Remaining)
	}
	t.takeEvery(Lag)
	l.takeAlternatives()
	for _, c := range slices.Concat(t.filled(Needs), t.filled(SetupNeeds), t.filled(Tool)) {
		c.Used = c.Used || c.Chosen() || strings.HasSuffix(c.Name, "needs") || m.hasSheet(PeopleSheet) && !c.most(LooksLikeNumber)
		if !c.Used {
			t.notef("%s does not limit the plan; %s keeps each from being in two places at once", input.Quote(c.Label()), c.Flag(c.Role))
			c.drop("no sheet lists people and tools")
		}
	}
	if size := t.best(Size); size != nil && !size.Chosen() && !m.hasBatches() {
		size.drop("no machine has a batch capacity")
	}
	t.take(Size)
}

// takeAlternatives pairs each column of alternative machines with the time that follows it, or else with the first machine's.
func (l *Layout) takeAlternatives() {
	for i, c := range l.Columns {
		if role, _ := c.numberedRole(); c.Role != Alternative && role != Alternative || len(l.Groups) == 0 || l.InOrder {
			continue
		}
		if c.All(isFlag) || c.All(LooksLikeNumber) && !l.Groups[0].Machine.most(LooksLikeNumber) {
			c.drop("it numbers the alternatives")
			continue
		}
		g := l.Groups[0]
		g.Machine = c.use(Alternative, "")
		if next := l.Columns[min(i+1, len(l.Columns)-1)]; !next.Used && next.Mentions("alt", "backup", "ausweich") && next.All(LooksLikeTime) && next.Role == "" {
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
	quantities = slices.DeleteFunc(quantities, func(c *Column) bool { return !c.Used || c.All(func(text string) bool { return text == "1" }) })
	for _, g := range l.Groups {
		c := g.Duration
		switch {
		case c == nil || c.Chosen() || c.Pieces > 0 || g.PerPiece != nil && !g.PerPiece.empty:
		case len(l.filled(BaseQuantity)) > 0:
			c.Pieces, c.why = 1, "for the base quantity"
		case len(quantities) == 0 || !runNames.has(c.Name) || c.Mentions("total"):
		case sharedRoutes || quantities[0].Name == "inputquantity" || c.Units != nil && c.Units.Mentions("ofmeas"):
			c.Pieces, c.why = 1, "a run time, beside the orders' quantities"
			l.notef("%s was read as the time for one piece; %s takes it for the whole order", input.Quote(c.Title), c.Flag(Duration))
		default:
			doubt = l.Errorf(l.Header, "beside %s, %s may be the time for one piece or for the whole order: give %s or %s",
				input.Quote(quantities[0].Label()), input.Quote(c.Title), c.Flag(PerPiece), c.Flag(Duration))
		}
	}
	for _, c := range l.where(func(c *Column) bool { return c.Role == PerPiece || c.Role == Rate }) {
		c.Pieces, c.IsRate = cmp.Or(c.Pieces, 1), c.IsRate || c.Role == Rate
	}
	return doubt
}

// settleUnits finds the unit of each column of times: in its title, in a column of units, or above the header.
func (t *Table) settleUnits(others ...*Column) (doubts []error) {
	times := t.where(func(c *Column) bool { return c.Used && c.Role.isLength() || slices.Contains(others, c) })
	units := t.where(func(c *Column) bool { return !c.empty && c.Role != Ignore && !c.Used && c.holdsUnits() })
	for _, c := range units {
		for _, target := range c.measures(times, len(units)) {
			target.Units = c.use(Unit, "its cells are units of time")
		}
	}
	above := t.unitAbove()
	for _, c := range times {
		if c.Unit == 0 && c.Units == nil && above.Unit > 0 {
			c.Unit, c.why = above.Unit, "the unit stands above the header"
		}
		if c.Name == "expectedduration" && c.Unit == 0 && c.Units == nil && slices.ContainsFunc(t.Columns, func(other *Column) bool { return other.Name == "manufacturingorder" }) {
			c.Unit, c.why = time.Minute, "Odoo's title, which is in minutes"
		}
		if c.Unit == time.Minute && !c.MinutesSeconds && !c.empty && c.All(func(text string) bool { return strings.Count(text, ":") == 1 }) {
			c.MinutesSeconds = true
			t.notef("the times in %s were read as minutes and seconds; %s reads hours and minutes", input.Quote(c.Label()), c.Flag(c.Role+":hour"))
		}
		if c.hasUnknownUnit() && !slices.Contains(others, c) {
			doubts = append(doubts, t.Errorf(t.Header, "the unit of %s is unknown: name it, as in %s", input.Quote(c.Title), c.Flag(c.Role+":hour")))
		}
	}
	return doubts
}

var notUnits = words(`hh mm h m ss hhmm decimal dec optional approx ca brutto netto gross machine plan ist fixed whole`)

func (c *Column) hasUnknownUnit() bool {
	return c.Unit == 0 && c.Units == nil && !c.Chosen() && !c.empty && len(c.remark) == 1 && !qualifiers.has(c.remark[0]) &&
		!notUnits.has(c.remark[0]) && !pieceWords.has(c.remark[0]) && !isDigits(c.remark[0]) && c.Any(LooksLikeNumber)
}

func (c *Column) holdsUnits() bool {
	isUnit := func(text string) bool { _, ok := ParseMeasure(text); return ok }
	if c.Role == Unit && (c.Chosen() || c.Mentions("time", "zeit")) {
		return true
	}
	if c.Role == Unit || c.Mentions("unit", "uom", "einh", "unid", "vge") {
		// M alone is more likely the metres of a quantity.
		return c.Any(func(text string) bool { return isUnit(text) && !strings.EqualFold(text, "m") })
	}
	return c.Role == "" && c.All(func(text string) bool { return len(text) < 20 && isUnit(text) }) &&
		c.Any(func(text string) bool {
			return len(text) > 1 && !doubtfulUnits.has(strings.ToLower(text)) || strings.EqualFold(text, "h") && c.Title == ""
		})
}

// measures returns the columns of times whose unit this one gives: the one that its title names, else all if it is alone,
// else the nearest on its left.
func (c *Column) measures(times []*Column, unitColumns int) []*Column {
	for _, target := range times {
		if len(target.words) > 0 && len(c.words) > 1 && target.words[0] != "time" && target.words[0] != "unit" && slices.Contains(c.words, target.words[0]) {
			return []*Column{target}
		}
	}
	if unitColumns == 1 && len(c.words) <= 3 && !slices.ContainsFunc(c.Table.Columns, func(other *Column) bool { return other.Index == c.Index-1 && other.namedBy(c) }) {
		return slices.DeleteFunc(slices.Clone(times), func(target *Column) bool { return target.Unit > 0 && len(times) > 1 })
	}
	for _, left := range slices.Backward(times) {
		if left.Index == c.Index-1 {
			return []*Column{left}
		}
	}
	return nil
}

// namedBy reports whether a column of units has this column's name in its title.
func (c *Column) namedBy(units *Column) bool {
	return len(c.words) > 0 && len(units.words) > 1 && c.words[0] != "time" && units.words[0] == c.words[0]
}

// takeLabels has the user's own columns carried along, where each job has one value. Numbers need a title that names a label.
func (t *Table) takeLabels(jobs []string) {
	const mostLabels = 12
	taken := 0
	for _, c := range t.where(func(c *Column) bool { return !c.empty && c.Title != "" && (!c.Used || c.Role == Part) }) {
		isKey := c.Role == Part || c.Role == Job && c.Name != cmp.Or(t.best(Job), c).Name
		isText := c.Role == "" && c.why == "" && t.concern(c) == "" && (labelWords.hasAny(c.words) || !c.most(LooksLikeTime) && !c.most(LooksLikeDate) && !c.All(isFlag))
		if c.Role == Label || taken < mostLabels && (isKey && !c.Used || isText) && !c.hasBrokenCell() && determines(jobs, t.values(c)) {
			if taken++; c.Role != Label {
				c.why = "each job has one value"
			}
			c.use(Label, c.why)
		}
	}
}

func (c *Column) hasBrokenCell() bool {
	return slices.ContainsFunc(c.Table.Body, func(r cells.Row) bool { return r.Cell(c.Index).Kind == cells.Broken && r.Text(c.Index) != "" })
}

package mapping

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// Layout says which columns of a table give the operations. Exactly one of Groups, MachineColumns and Routes is set.
type Layout struct {
	*Table
	// Job names the jobs, or the parts whose routes the table holds. It is nil where one column gives job and step.
	Job, Step, Operation *Column
	// Keys has the job and the step of each row of the body.
	Keys []Key
	// Strand is the column of routes or of branches, or nil. Strands has its value for each row.
	Strand  *Column
	Strands []string

	Groups         []ColumnGroup // a machine and its times; a plain table has one group
	MachineColumns []*Column     // a column of times for each machine
	Routes         []*Column     // cells such as "M7[8] -> M4[20]"
	// InOrder says that a row's groups or machine columns are the steps of a route, and not alternatives.
	InOrder bool

	why string
}

// Key places a row: in a job, and at a step as the file writes it, if it does.
type Key struct{ Job, Step string }

// ColumnGroup is a column of machines with the columns of their times. Only Machine is always there.
type ColumnGroup struct {
	Machine, Duration, PerPiece, Setup, Operation *Column
}

func tableLayout(naming input.Naming) string {
	return "lay the table out with a row for each operation and machine:\n" +
		"  job,operation,machine,duration\n  A,1,saw,4\n  A,2,mill,6\n" +
		"or name your columns with " + naming.SpellWith(input.ColumnOption, "ROLE=HEADER") +
		"; `jobshop template` writes a workbook to fill in"
}

// recognise finds the layout of the operations in a table. It says no more than it takes to choose among sheets.
func (m *mapper) recognise(t *Table) (*Layout, error) {
	t.proposeRoles()
	t.settleAlternatives()
	t.settleOrderColumn()
	t.settleMachineTime()
	t.settleMachineCount()
	l := &Layout{Table: t, InOrder: m.Choices.Layout == input.LayoutRoute}
	l.takeJobAndStep()
	chosenMachines := t.where(func(c *Column) bool { return c.Role == Machine && c.Chosen() })
	hasTime := t.hasAny(Duration, PerPiece, Rate)
	switch {
	case l.findGroups():
	case t.has(Machine) && hasTime && len(chosenMachines) < 2:
		l.Groups, l.InOrder, l.why = []ColumnGroup{t.takeGroup()}, false, "a row for each operation"
	case l.Job != nil && l.findRoutes():
	case hasTime && !l.InOrder && len(chosenMachines) < 2:
		return nil, l.missing(Machine)
	case t.has(Machine) && chosenMachines == nil && !l.InOrder,
		t.has(Machine) && len(chosenMachines) == 1 && !chosenMachines[0].most(LooksLikeTime):
		return nil, l.missing(Duration)
	default:
		if err := l.findMachineColumns(); err != nil {
			return nil, err
		}
	}
	if len(t.Body) == 0 {
		return nil, l.noRows()
	}
	return l, l.findJobs(m.Choices.Layout)
}

func (l *Layout) noRows() error {
	if slices.ContainsFunc(l.LeftOut, func(row input.LeftOut) bool {
		return row.Reason == reasonHidden || row.Reason == reasonStruck
	}) {
		return l.Errorf(l.Header, "every row is hidden or struck out: give %s",
			l.Naming.SpellWith(input.HiddenRowsOption, "read"))
	}
	return l.Errorf(l.Header, "no row follows the header")
}

func (l *Layout) missing(what Role) error {
	beyond := ""
	if len(l.beside) > 0 {
		beyond = " (the table ends at an empty column)"
	}
	err := l.Errorf(l.Header, "no column gives the %s among %s%s; %s", what, input.List(labels(l.Columns)), beyond,
		tableLayout(l.Naming))
	return errors.Join(append([]error{err}, l.askForColumns()...)...)
}

// askForColumns asks which column has each role that a table cannot do without, if each has one whose cells fit.
func (l *Layout) askForColumns() (questions []error) {
	const mostOffered = 12
	for _, role := range []Role{Job, Machine, Duration} {
		if l.has(role) || role == Job && l.has(Part) || role == Duration && l.hasAny(PerPiece, Rate) {
			continue
		}
		q := &input.Question{Where: l.Where(l.Header), Doubt: "which column gives the " + string(role) + "?"}
		if role == Duration {
			q.Doubt += " For a time per piece, give " + l.Naming.SpellWith(input.ColumnOption, "time-per-piece=HEADER")
		}
		for _, c := range l.where(func(c *Column) bool { return c.couldBe(role) }) {
			q.About = c.subject()
			if len(q.Answers) < mostOffered {
				q.Answers = append(q.Answers, input.Answer{Value: q.About.Name, When: "with " + input.List(c.sample())})
			}
		}
		if times := l.best(Duration); q.Answers == nil && role == Machine && times != nil {
			q.About = times.subject()
			q.Answers = []input.Answer{{Value: q.About.Name, When: "if all jobs run on one machine"}}
		}
		if q.Answers == nil {
			return nil
		}
		q.About.Name, q.About.Role = "", string(role)
		questions = append(questions, q)
	}
	return questions
}

// couldBe reports whether a column without a role has the cells of a job, a machine or a duration.
func (c *Column) couldBe(role Role) bool {
	if c.Role != "" || c.empty || c.isHarmless() || c.most(LooksLikeDate) {
		return false
	}
	if role == Duration {
		return c.fits(Duration)
	}
	return !c.most(LooksLikeTime) || c.All(isDigits) && c.repeats()
}

// settleMachineTime finds SAP's "Machine", which beside a work centre is the machine's time.
func (t *Table) settleMachineTime() {
	machines := t.filled(Machine)
	if len(machines) < 2 || t.hasAny(Duration, PerPiece, Rate) {
		return
	}
	for _, c := range machines {
		if (c.core == "machine" || c.core == "maschine") && !c.Chosen() && c.All(LooksLikeTime) {
			c.Role, c.Name, c.why = Duration, runNames[0], "numbers, beside a work centre"
			return
		}
	}
}

func (t *Table) takeGroup() ColumnGroup {
	g := ColumnGroup{Machine: t.take(Machine), Duration: t.take(Duration), PerPiece: t.take(PerPiece)}
	if g.PerPiece == nil {
		g.PerPiece = t.take(Rate)
	}
	return g
}

var (
	numberInTitle = regexp.MustCompile(`^(\D*?)[ #_.-]*(\d{1,3})((?:[^\d].*)?)$`)
	ordinalEnding = regexp.MustCompile(`^(st|nd|rd|th)\b`)
	shortTitles   = map[string]Role{"m": Machine, "t": Duration, "d": Duration, "p": Duration}
)

// numberedRole reads a title such as "Machine 2", "T2" or "Op 2 time".
func (c *Column) numberedRole() (Role, string) {
	match := numberInTitle.FindStringSubmatch(c.Title)
	if c.Role != "" || match == nil {
		return "", ""
	}
	h := parseHeading(match[1] + " " + ordinalEnding.ReplaceAllString(match[3], ""))
	if len(h.words) > 1 && h.words[0] == "step" {
		h.words = h.words[1:]
	}
	role, _, _ := operationWords.match(&h)
	if short, ok := shortTitles[strings.ToLower(match[1])]; ok && match[3] == "" {
		role = short
	} else if role.isLength() {
		c.Measure = h.Measure
	}
	return role, match[2]
}

// findGroups looks for several machines in a row, each with its time: numbered, or under titles that repeat.
func (l *Layout) findGroups() bool {
	groups := map[string]map[Role]*Column{}
	var order []string
	seen := map[string]int{}
	for _, c := range l.Columns {
		role, number := c.numberedRole()
		if role == "" && !c.Chosen() && c.Role != "" && c != l.Step {
			seen[c.full]++
			role, number = c.Role, fmt.Sprint(seen[c.full])
		}
		if role == Step {
			role = Operation
		}
		if !slices.Contains([]Role{Machine, Operation, Duration, PerPiece, Setup}, role) {
			continue
		}
		if groups[number] == nil {
			groups[number], order = map[Role]*Column{}, append(order, number)
		}
		groups[number][role] = cmp.Or(groups[number][role], c)
	}
	slices.SortStableFunc(order, compareSteps)
	var found []ColumnGroup
	for _, number := range order {
		g := groups[number]
		if g[Machine] == nil { // "Step 1" beside "Time 1" names the machine
			g[Machine], g[Operation] = g[Operation], nil
		}
		if g[Machine] == nil || g[Duration] == nil && g[PerPiece] == nil {
			return false
		}
		found = append(found, ColumnGroup{g[Machine], g[Duration], g[PerPiece], g[Setup], g[Operation]})
	}
	if len(found) < 2 {
		return false
	}
	l.useGroups(found)
	return true
}

func (l *Layout) useGroups(groups []ColumnGroup) {
	if groups[1].Operation == nil && groups[0].Operation == l.Operation { // it is the row's, and not the first group's
		groups[0].Operation = nil
	} else if groups[0].Operation == l.Operation {
		l.Operation = nil
	}
	if groups[1].Setup == nil && groups[0].Setup != nil && groups[0].Setup.Role == Setup {
		groups[0].Setup = nil
	}
	for _, g := range groups {
		for role, c := range map[Role]*Column{Machine: g.Machine, Duration: g.Duration, PerPiece: g.PerPiece,
			Setup: g.Setup, Operation: g.Operation} {
			if c != nil {
				c.use(role, "one of several machines in a row, with its times")
			}
		}
	}
	l.Groups, l.why = groups, "several machines in a row, each with its time"
}

// RouteStep matches the start of a route in a cell: M7[8], M7 (8) or M7: 8.
var RouteStep = regexp.MustCompile(`^([^\[\]():=]+?) ?(?:[\[(]([^\[\]()]+)[\])]|[:=] ?(\d+(?:\.\d+)?(?: ?\pL+)?)) ?(?:->|→|=>|>|,|;|\||$) ?`)

// findRoutes looks for a column of whole routes, or for numbered columns with a step each.
func (l *Layout) findRoutes() bool {
	for _, c := range l.Columns {
		first := ""
		for first = range c.Texts {
			break
		}
		match := RouteStep.FindStringSubmatch(first)
		if match == nil || c == l.Job || c.Role == Ignore || LooksLikeTime(match[1]) ||
			!LooksLikeTime(match[2]+match[3]) || LooksLikeDate(first) {
			continue
		}
		if l.Routes == nil || numberInTitle.MatchString(c.Title) {
			l.Routes = append(l.Routes, c.use(Route, "its cells are machines with times"))
		}
	}
	if slices.Contains(l.Routes, l.Operation) {
		l.Operation = nil
	}
	l.why = "a route in a cell"
	return l.Routes != nil
}

// findJobs settles what names the jobs where no column is called so.
func (l *Layout) findJobs(given string) error {
	first := l.Columns[max(0, slices.IndexFunc(l.Columns, func(c *Column) bool { return c.Title == "" }))]
	if !l.Columns[0].Used && l.Columns[0].Role == "" {
		first = l.Columns[0]
	}
	if l.Job == nil && first.Title == "" && first == l.Columns[0] && len(l.Columns) > 1 && l.Columns[1].Title == "" &&
		l.Step == nil {
		l.Step = l.Columns[1].use(Step, "the second column, without a title")
	}
	hasSteps := l.Step != nil || l.Operation != nil
	if l.Job == nil || !hasSteps && l.MachineColumns != nil && !l.Job.repeats() {
		if !l.InOrder && l.takeKeyLabels(first, given) {
			return nil
		}
	}
	if l.Job == nil && !first.Used && first.namesRows(l.InOrder || len(l.Groups) > 1) {
		l.Job = first.use(Job, "the first column, which groups the rows")
	}
	if l.Job == nil {
		return l.missing(Job)
	}
	if given != "" {
		return nil
	}
	return l.settleInOrder(hasSteps)
}

// settleInOrder decides whether a row's several times are a route or alternatives, or asks.
func (l *Layout) settleInOrder(hasSteps bool) error {
	switch {
	case len(l.Groups) > 1:
		l.InOrder = !l.Job.repeats() && (!hasSteps || l.Groups[1].Operation != nil)
	case l.MachineColumns != nil && (!hasSteps || l.Operation == nil && !l.Step.repeats() && len(l.Body) > 1 &&
		!l.Job.repeats()) && !l.MachineColumns[0].Chosen() && l.mayBeRoutes():
		return l.askLayout()
	}
	return nil
}

// askLayout asks what a row's several times are, unless they are more likely the data of a product.
func (l *Layout) askLayout() error {
	isNamed := slices.ContainsFunc(l.MachineColumns, func(c *Column) bool { return c.Unit > 0 || c.isNumbered() })
	hasSizes := slices.ContainsFunc(l.MachineColumns, func(c *Column) bool { return c.isHarmless() })
	describes := l.has(Quantity) && slices.ContainsFunc(l.Columns, func(c *Column) bool {
		return !c.Used && c.Role == "" && !c.empty && !c.most(LooksLikeTime)
	})
	if !isNamed && l.isFull() && l.unitAbove().Unit == 0 && (hasSizes || describes) {
		return l.Errorf(l.Header, "no column gives a machine or a time among %s; %s", input.List(labels(l.Columns)),
			tableLayout(l.Naming))
	}
	return &input.Question{
		Where: l.Where(l.Header),
		Doubt: "each job has one row, with times under " + input.List(labels(l.MachineColumns)),
		About: input.Subject{Option: input.LayoutOption},
		Answers: []input.Answer{
			{Value: input.LayoutRoute, When: "if a job passes them all, from left to right"},
			{Value: input.LayoutAlternatives, When: "if it takes one of them"},
		},
	}
}

func (c *Column) isNumbered() bool { return strings.ContainsAny(c.Title, "0123456789") }

// namesRows reports whether a column without a role can stand for the job.
func (c *Column) namesRows(oneRowEach bool) bool {
	if oneRowEach {
		return c.Role == ""
	}
	return (c.Title == "" || anonymousKeys.has(c.core)) && c.repeats()
}

var anonymousKeys = words(`id parent reference ref name no number nr`)

// mayBeRoutes reports whether the rows could be whole jobs: each has its own name, or those of one name have the same
// times, or every row has a time under every title and the titles are not those of numbered machines.
func (l *Layout) mayBeRoutes() bool {
	jobs, names := l.Job.filledDown(), map[string]bool{}
	for text := range l.Job.Texts {
		names[text] = true
	}
	differs := slices.ContainsFunc(l.MachineColumns, func(c *Column) bool {
		times := l.values(c)
		return !determines(jobs, joined(times, times)) // in which a blank counts
	})
	numbered := slices.ContainsFunc(l.MachineColumns, (*Column).isNumbered)
	return !differs || l.isFull() && (!numbered || 3*len(names) > 2*len(l.Body))
}

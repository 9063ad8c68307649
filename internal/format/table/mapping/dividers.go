package mapping

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// This file finds the columns that tell apart rows which would otherwise merge: an order's positions, its assemblies,
// its routes or its branches.

// division is what the cells show of how a column divides the rows of jobs into groups.
type division struct {
	long     bool // some job has several groups, and one of them several steps
	overlaps bool // two groups of a job have the same step
	restarts bool // some job's groups follow each other, and each begins its steps anew
	repeats  bool // and one begins with the very step and machine of another, so it cannot be an alternative
	novel    bool // a later group has a step or an operation that its job's first lacks
}

// divisionBy looks at a column of groups beside one of steps. A blank goes on with the group above.
func (l *Layout) divisionBy(c *Column, jobs, steps []string) (d division) {
	machines, names := l.values(l.best(Machine)), l.values(l.Operation)
	groups := l.filledWithin(c, jobs)
	for _, rows := range rowsByJob(jobs) {
		if !slices.ContainsFunc(rows, func(i int) bool { return groups[i] != groups[rows[0]] }) {
			continue
		}
		first := map[string]int{} // each step's first row
		inOrder, goesBack, repeats := true, false, false
		for k, i := range rows {
			step, above := StepKey(steps[i]), rows[max(k-1, 0)]
			earlier, seen := first[step]
			if !seen {
				first[step], earlier = i, i
			}
			d.overlaps = d.overlaps || groups[earlier] != groups[i]
			d.long = d.long || slices.ContainsFunc(rows[max(k-mostGroups, 0):k], func(other int) bool {
				return groups[other] == groups[i] && steps[other] != steps[i]
			})
			d.novel = d.novel || groups[i] != groups[rows[0]] && (!seen || names[i] != names[earlier])
			if groups[i] != groups[above] {
				same := seen && machines[i] != "" && machines[i] == machines[earlier]
				back := seen || isDigits(step) && compareSteps(steps[i], steps[above]) < 0
				inOrder, repeats = inOrder && back, repeats || same
				goesBack = goesBack || same || step != StepKey(steps[above])
			}
		}
		if inOrder && goesBack && groups[rows[0]] != "" {
			d.restarts, d.repeats = true, d.repeats || repeats
		}
	}
	return d
}

// mostGroups is how many groups of a job may take turns in its rows.
const mostGroups = 32

func rowsByJob(jobs []string) map[string][]int {
	rows := map[string][]int{}
	for i, job := range jobs {
		rows[job] = append(rows[job], i)
	}
	return rows
}

// filledWithin returns a column's value for each row. A blank repeats the value in the job's row above.
func (l *Layout) filledWithin(c *Column, jobs []string) []string {
	values, above := l.values(c), map[string]string{}
	for i, job := range jobs {
		values[i] = cmp.Or(asName(values[i]), above[job])
		above[job] = values[i]
	}
	return values
}

func (l *Layout) keyColumns() (jobs, steps []string) {
	jobs, steps = make([]string, len(l.Keys)), make([]string, len(l.Keys))
	for i, key := range l.Keys {
		jobs[i], steps[i] = key.Job, key.Step
	}
	return jobs, steps
}

// settleOuterStep takes the role of the step from a position or a sequence within which the operations begin anew.
func (l *Layout) settleOuterStep() {
	for _, c := range l.filled(Step) {
		inner := slices.DeleteFunc(
			slices.Concat(l.filled(Step), l.filled(Operation)),
			func(other *Column) bool { return other == c },
		)
		if c.Chosen() || len(inner) == 0 ||
			c.proposed != Part && !words(`sequence seq folge séquence secuencia sequenza`).has(c.Name) {
			continue
		}
		if d := l.divisionBy(
			c,
			l.Job.filledDown(),
			l.values(inner[0]),
		); d.overlaps && d.long &&
			(c.proposed == Part || d.restarts) {
			c.Role = c.proposed
		}
	}
}

// takeOrderNumber makes the job of a column that tells apart the orders for one part, where no title names orders.
func (l *Layout) takeOrderNumber() {
	if l.Job.Role != Part || l.Job.Chosen() || l.Groups == nil {
		return
	}
	parts, steps := l.keyColumns()
	for _, c := range l.where(func(c *Column) bool { return c.Role == "" && c.why == "" && c.proposed == "" && !c.empty }) {
		isNumber := anonymousKeys.has(c.core) || numberSuffixes.has(c.core)
		own := steps
		if l.Step == nil && l.Operation == nil && isNumber && c.repeats() {
			own = l.values(l.best(Machine))
		}
		orders := c.filledDown()
		if own[0] == "" || orders[0] == "" || !determines(orders, parts) {
			continue
		}
		if d := l.divisionBy(c, parts, own); d.restarts && (d.repeats && !c.isHarmless() || isNumber) {
			l.Job.Used, l.Job = false, c.use(Job, "it tells apart the orders for one "+input.Quote(l.Job.Label()))
			for i := range l.Keys {
				l.Keys[i].Job = orders[i]
			}
			return
		}
	}
}

// isAssembly reports whether a column numbers the assemblies of orders, with 0 for the finished product.
func (l *Layout) isAssembly(c *Column) bool {
	return c.proposed == Assembly && c.All(isDigits) && c.Any(func(text string) bool { return StepKey(text) == "0" })
}

// takeDividers reads the columns that divide a job, where the user or the title and the cells say how. It asks about
// any other column that does.
func (l *Layout) takeDividers() (doubts []error) {
	for _, c := range l.where(func(c *Column) bool { return !c.Used && !c.empty && c.Role != Ignore }) {
		var doubt *input.Question
		switch {
		case c.Role == Assembly, l.isAssembly(c) && !determines(l.Job.filledDown(), l.values(c)):
			l.splitAssemblies(c)
		case c.Role == Route, c.Role == Branch:
			l.takeStrands(c, c.Role)
		case c.Role == "" && (c.why == "" || c.why == numbersAlternatives) && c.proposed != After && c.proposed != Before:
			doubt = l.judgeDivider(c)
		}
		if doubt != nil {
			c.why, doubts = inDoubt, append(doubts, doubt)
		}
	}
	if doubts == nil {
		doubts = l.doubtDescriptions()
	}
	return doubts
}

func (l *Layout) judgeDivider(c *Column) *input.Question {
	jobs, steps := l.keyColumns()
	if determines(jobs, l.values(c)) || c.Mentions("machine", "center", "centre", "resource") {
		return nil
	}
	hasSteps := l.Step != nil || l.Operation != nil
	if !hasSteps {
		steps = rowNames(l.Body)
	}
	d := l.divisionBy(c, jobs, steps)
	onOneMachine := l.Groups != nil && determines(l.filledWithin(c, jobs), l.values(l.Groups[0].Machine)) && !d.repeats
	switch {
	case l.namesRoutes(c, d):
		l.takeStrands(c, Route)
	case c.proposed == Branch && d.long:
		l.takeStrands(c, Branch)
	case c.proposed == Part && d.restarts && !onOneMachine:
		c.Role = Part
		l.splitBy(c)
	case c.proposed == Route, d.restarts && !onOneMachine && (c.why == "" || d.novel), d.long && l.marksSomeSteps(c):
		return c.Ask("divides the steps of an order into groups", l.waysToDivide(c)...)
	}
	return nil
}

// namesRoutes asks more of the cells under a title such as "Variant", which may as well number alternative machines.
func (l *Layout) namesRoutes(c *Column, d division) bool {
	if c.proposed == Route {
		return d.long || d.overlaps
	}
	variants := words(`alternative alternate version variant variante versione option`)
	rest := slices.DeleteFunc(slices.Clone(c.words), func(word string) bool {
		return numberSuffixes.has(word) || qualifiers.has(word)
	})
	return len(rest) == 1 && variants.has(rest[0]) && d.long &&
		(d.overlaps && d.novel || !d.overlaps && l.leavesSomeBlank(c))
}

// marksSomeSteps reports whether a column of letters, such as A and B, leaves other steps blank.
func (l *Layout) marksSomeSteps(c *Column) bool {
	isLetter := func(text string) bool { return len(text) == 1 && !isDigits(text) }
	return l.leavesSomeBlank(c) && c.All(isLetter) && !c.All(isFlag) && !c.isHarmless()
}

func (l *Layout) leavesSomeBlank(c *Column) bool {
	return slices.Contains(l.values(c), "") && !slices.Contains(l.values(l.Job), "")
}

// settleRouting tells an order's routings, of which it takes one, from the names of its parts' routings: they leave
// shared steps blank, or are no more than 1 and 2, or differ while the order's part does not.
func (l *Layout) settleRouting() {
	jobs, _ := l.keyColumns()
	onePart := slices.ContainsFunc(
		l.filled(Part),
		func(c *Column) bool { return c != l.Job && determines(jobs, l.values(c)) },
	)
	for _, c := range l.filled(Part) {
		isRouting := (c.Name == "routing" || c.Name == "arbeitsplan") && !c.Chosen() && !c.Used &&
			!determines(jobs, l.values(c))
		if isRouting &&
			(onePart || l.leavesSomeBlank(c) || c.All(func(text string) bool { return len(text) <= len("01") })) {
			c.Role, c.proposed = "", Route
		}
	}
}

func (l *Layout) waysToDivide(c *Column) []input.Answer {
	answers := []input.Answer{
		As(Part, "if each group is made by itself"),
		As(Route, "if the order takes one of them"),
		As(Branch, "if they are one order's work, done side by side"),
	}
	if c.All(isDigits) {
		answers = append(answers, As(Assembly, "if the lowest number is assembled after the others"))
	}
	return append(answers, As(Ignore, "if rows with the same step are alternative machines"))
}

// splitAssemblies makes a job of each assembly of an order that has several.
func (l *Layout) splitAssemblies(c *Column) {
	jobs, _ := l.keyColumns()
	assemblies := l.filledWithin(c, jobs)
	for _, rows := range rowsByJob(jobs) {
		if slices.ContainsFunc(rows, func(i int) bool { return assemblies[i] != assemblies[rows[0]] }) {
			for _, i := range rows {
				l.Keys[i].Job += PartMark + cmp.Or(assemblies[i], "0")
			}
		}
	}
	c.use(Assembly, "an order has several, each with its own steps")
}

// takeStrands gives each row its route or branch. A blank belongs to all, unless only first rows are filled in.
func (l *Layout) takeStrands(c *Column, role Role) {
	if l.Strand != nil {
		return
	}
	jobs, steps := l.keyColumns()
	l.Strand, l.Strands = c.use(role, "it divides the steps of an order"), l.values(c)
	for i := 1; i < len(jobs); i++ {
		beginsAnew := l.Strands[i] != "" && l.Strands[i-1] == "" && compareSteps(steps[i], steps[i-1]) < 0
		if jobs[i] == jobs[i-1] && beginsAnew {
			l.Strands = l.filledWithin(c, jobs)
			return
		}
	}
}

// doubtDescriptions asks where the rows that share a step have different descriptions.
func (l *Layout) doubtDescriptions() (doubts []error) {
	if l.Step == nil || l.Operation != nil || l.Groups == nil || l.Strand != nil {
		return nil
	}
	machines := l.values(l.Groups[0].Machine)
	for _, c := range l.where(func(c *Column) bool { return !c.Used && c.Role == "" && descriptionWords.hasAny(c.words) }) {
		values, first, differ, agree := l.values(
			c,
		), map[Key]int{}, false, c.Mentions(
			"machine",
			"center",
			"centre",
			"resource",
		)
		for i, key := range l.Keys {
			earlier, seen := first[key]
			if !seen || key.Step == "" {
				first[key] = i
				continue
			}
			namesMachine := strings.Contains(strings.ToLower(values[i]), strings.ToLower(machines[i]))
			agree = agree || values[i] == values[earlier]
			differ = differ || values[i] != "" && values[earlier] != "" && !namesMachine
		}
		if differ && !agree {
			c.why = inDoubt
			doubts = append(doubts, c.Ask("differs between rows that share a step",
				As(Operation, "if they are done one after the other"), As(Ignore, "if they are alternatives")))
		}
	}
	return doubts
}

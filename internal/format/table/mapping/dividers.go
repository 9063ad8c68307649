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
	adjoins  bool // some row names another group than the row above it names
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
				d.adjoins = d.adjoins || l.Body[above].Text(c.Index) != ""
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

var (
	sequenceNames = words(`sequence seq folge séquence secuencia sequenza`)
	variantWords  = words(`alternative alternate variant variante`)
	versionWords  = words(`version versione option`)
	// lineWords may mean an order's positions or the plant's production lines.
	lineWords = words(`line ligne linea línea`)
	// allRoutes stand for a blank in a column of routes or branches.
	allRoutes = words(`* - all both common alle beide tous toutes todas ambas tutti`)
)

// mostGroups is how many groups of a job may take turns in its rows.
const mostGroups = 32

func rowsByJob(jobs []string) map[string][]int {
	rows := map[string][]int{}
	for i := 0; i < len(jobs); {
		job := jobs[i]
		own := rows[job]
		for ; i < len(jobs) && jobs[i] == job; i++ {
			own = append(own, i)
		}
		rows[job] = own
	}
	return rows
}

// filledWithin returns a column's value for each row. A blank repeats the value in the job's row above.
func (l *Layout) filledWithin(c *Column, jobs []string) []string {
	values, above := l.values(c), map[string]string{}
	for i, job := range jobs {
		values[i] = asName(values[i])
		if values[i] == "" && i > 0 && jobs[i-1] == job {
			values[i] = values[i-1]
		} else if values[i] == "" {
			values[i] = above[job]
		}
		if i+1 < len(jobs) && jobs[i+1] != job {
			above[job] = values[i]
		}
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
		inner := slices.Concat(l.filled(Step), l.filled(Operation))
		inner = slices.DeleteFunc(inner, func(other *Column) bool { return other == c })
		if c.Chosen() || len(inner) == 0 || c.proposed != Part && !sequenceNames.has(c.Name) {
			continue
		}
		d := l.divisionBy(c, l.Job.filledDown(), l.values(inner[0]))
		if d.overlaps && d.long && (c.proposed == Part || d.restarts) {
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
	for _, c := range l.where(func(c *Column) bool {
		return c.Role == "" && c.why == "" && c.proposed == "" && !c.empty
	}) {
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
		case c.Role == "" && (c.why == "" || c.why == numbersAlternatives) && c.proposed != After &&
			c.proposed != Before:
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
	if determines(jobs, l.values(c)) || c.speaksOfMachines() {
		return nil
	}
	hasSteps := l.Step != nil || l.Operation != nil
	if !hasSteps {
		steps = rowNames(l.Body)
	}
	d := l.divisionBy(c, jobs, steps)
	onOneMachine := d.restarts && !d.repeats && l.Groups != nil &&
		determines(l.filledWithin(c, jobs), l.values(l.Groups[0].Machine))
	switch role := l.strandRole(c, d); {
	case role != "":
		l.takeStrands(c, role)
	case c.proposed == Part && d.restarts && !onOneMachine && (!lineWords.has(c.core) || c.All(LooksLikeNumber)):
		c.Role = Part
		l.splitBy(c)
	case c.proposed == Route, c.proposed == Branch && d.long,
		d.restarts && !onOneMachine && (c.why == "" || d.novel),
		d.long && d.adjoins && l.leavesSomeBlank(c) && (c.isTitledAs(versionWords) || c.holdsLetters()):
		return c.Ask("divides the steps of an order into groups", l.waysToDivide(c)...)
	}
	return nil
}

// strandRole returns Route or Branch where both title and cells say so. The groups must share a step's number, or stand
// together among steps that belong to all. Else a "Branch" may be a site, and a "Version" that of a drawing.
func (l *Layout) strandRole(c *Column, d division) Role {
	amidShared := (d.long || c.Any(belongsToAll)) && d.adjoins && l.leavesSomeBlank(c)
	spelledOut := d.long && len(c.plainWords()) > 1
	switch {
	case c.proposed == Route && (d.overlaps || amidShared || spelledOut || d.long && d.adjoins && c.All(isShortCode)),
		c.isTitledAs(variantWords) && amidShared && !d.overlaps,
		(c.isTitledAs(variantWords) || c.isTitledAs(versionWords)) && d.long && d.overlaps && d.novel:
		return Route
	case c.proposed == Branch && (d.long && d.overlaps || amidShared || spelledOut):
		return Branch
	}
	return ""
}

// plainWords are those of the title without qualifiers and endings such as "No.".
func (c *Column) plainWords() []string {
	return slices.DeleteFunc(slices.Clone(c.words), func(word string) bool {
		return numberSuffixes.has(word) || qualifiers.has(word)
	})
}

func (c *Column) isTitledAs(names wordList) bool {
	plain := c.plainWords()
	return len(plain) == 1 && names.has(plain[0])
}

func isShortCode(text string) bool { return len(text) <= len("01") }

// holdsLetters reports whether the cells are marks such as A and B.
func (c *Column) holdsLetters() bool {
	isLetter := func(text string) bool { return len(text) == 1 && !isDigits(text) }
	return c.All(isLetter) && !c.All(isFlag) && !c.isHarmless()
}

func (l *Layout) leavesSomeBlank(c *Column) bool {
	return slices.ContainsFunc(l.values(c), belongsToAll) && !slices.Contains(l.values(l.Job), "")
}

func belongsToAll(strand string) bool { return strand == "" || allRoutes.has(strings.ToLower(strand)) }

// settleRouting tells an order's routings, of which it takes one, from the names of its parts' routings: they leave
// shared steps blank, or are no more than 1 and 2, or differ while the order's part does not.
func (l *Layout) settleRouting() {
	jobs, _ := l.keyColumns()
	onePart := slices.ContainsFunc(l.filled(Part), func(c *Column) bool {
		return c != l.Job && determines(jobs, l.values(c))
	})
	for _, c := range l.filled(Part) {
		isRouting := (c.Name == "routing" || c.Name == "arbeitsplan") && !c.Chosen() && !c.Used
		if isRouting && !determines(jobs, l.values(c)) && (onePart || l.leavesSomeBlank(c) || c.All(isShortCode)) {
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
			break
		}
	}
	for i, strand := range l.Strands {
		if belongsToAll(strand) {
			l.Strands[i] = ""
		}
	}
	if !c.Chosen() {
		meaning := "routes, of which an order takes one"
		if role == Branch {
			meaning = "branches, which run side by side"
		}
		l.notef("%s was read as %s; %s plans without it", input.Quote(c.Label()), meaning, c.Flag(Ignore))
	}
}

func (c *Column) speaksOfMachines() bool {
	return c.Mentions("machine", "center", "centre", "resource")
}

// doubtDescriptions asks where the rows that share a step have different descriptions.
func (l *Layout) doubtDescriptions() (doubts []error) {
	if l.Step == nil || l.Operation != nil || l.Groups == nil || l.Strand != nil {
		return nil
	}
	machines := l.values(l.Groups[0].Machine)
	for _, c := range l.where(func(c *Column) bool {
		return !c.Used && c.Role == "" && descriptionWords.hasAny(c.words)
	}) {
		values, first := l.values(c), make(map[Key]int, len(l.Keys))
		differ, agree := false, c.speaksOfMachines()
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

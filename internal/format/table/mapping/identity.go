package mapping

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// This file decides which columns say what job and step a row belongs to. Titles propose, and the cells decide.

// PartMark stands between the order and the part in the name of a job.
const PartMark = " / "

// filledDown returns the column's value for each row. A blank or a ditto mark repeats the value above.
func (c *Column) filledDown() []string {
	values, above := make([]string, len(c.Table.Body)), ""
	for i := range values {
		if text := c.Table.Body[i].Text(c.Index); text != "" && text != `"` {
			above = asName(text)
		}
		values[i] = above
	}
	return values
}

// values returns the column's text for each row, and blanks for no column.
func (t *Table) values(c *Column) []string {
	values := make([]string, len(t.Body))
	for i := 0; i < len(values) && c != nil; i++ {
		values[i] = t.Body[i].Text(c.Index)
	}
	return values
}

// determines reports whether rows with the same key never have different values. Blanks say nothing.
func determines(keys, values []string) bool {
	seen := map[string]string{}
	for i, key := range keys {
		if values[i] == "" || i > 0 && key == keys[i-1] && values[i] == values[i-1] {
			continue
		}
		if earlier, ok := seen[key]; !ok {
			seen[key] = values[i]
		} else if !strings.EqualFold(earlier, values[i]) {
			return false
		}
	}
	return true
}

func joined(a, b []string) []string {
	both := make([]string, len(a))
	for i := range a {
		both[i] = a[i] + "\x00" + b[i]
	}
	return both
}

// settleOrderColumn decides whether "Order" names jobs, or counts the steps within those of another column.
func (t *Table) settleOrderColumn() {
	at := slices.IndexFunc(t.Columns, func(c *Column) bool { return c.full == "order" && !c.Chosen() })
	if at < 0 {
		return
	}
	order := t.Columns[at]
	order.Role = ""
	job := cmp.Or(t.best(Job), t.best(Part))
	if order.Role = Job; job == nil || !order.All(LooksLikeNumber) {
		return
	}
	first, varies := map[string]float64{}, false
	for i, name := range job.filledDown() {
		number, ok := input.ParseNumber(t.Body[i].Text(order.Index))
		if least, seen := first[name]; ok && seen {
			first[name], varies = min(least, number), varies || least != number
		} else if ok {
			first[name] = number
		}
	}
	starts := map[float64]bool{}
	for _, number := range first {
		starts[number] = true
	}
	if varies && (job.Role == Job && job.rank < order.rank || len(first) > 1 && len(starts) == 1) {
		order.Role, order.rank, order.why = Step, borrowedRank-1, "it counts up within each job"
	}
}

func (l *Layout) takeJobAndStep() {
	l.settleWorkOrder()
	if l.Job = l.best(Job); l.Job == nil || l.Job.empty && l.has(Part) {
		l.Job = l.best(Part)
	}
	if l.Job != nil {
		l.Job.Used = true
		l.settleOuterStep()
		l.dropIdleSteps()
	}
	if l.Operation = l.take(Operation); l.best(Step) != nil && !l.best(Step).empty {
		l.Step = l.take(Step)
	}
	// Beside a sequence that several operations share, their numbers tell them apart.
	if l.Operation == nil && l.Step != nil && l.Job != nil {
		for _, c := range l.filled(Step) {
			if c != l.Step && c.rank >= borrowedRank &&
				!determines(joined(l.Job.filledDown(), l.values(l.Step)), l.values(c)) {
				l.Operation = c.use(Operation, "it differs between rows of one step")
				break
			}
		}
	}
}

var outerKeys = words(`reference ref source origin parent project id`)

// settleWorkOrder handles two columns of orders. In Odoo and others, a work order is one step of a manufacturing order.
// It is taken so if it has one step, and either stands under a production order or returns in several orders.
func (l *Layout) settleWorkOrder() {
	inner := l.best(Job)
	if inner == nil || inner.Chosen() || inner.empty {
		return
	}
	inners, candidates := inner.filledDown(), l.filled(Job)
	// Where each "job" is always on one machine, the true job may be under any title.
	if len(candidates) == 1 && !l.hasAny(Step, Operation) && l.has(Machine) &&
		determines(inners, l.values(l.best(Machine))) {
		candidates = l.where(func(c *Column) bool { return c.Role == "" && outerKeys.hasAny(c.words) })
	}
	for _, outer := range candidates {
		if outer == inner || outer.Name == inner.Name || !outer.repeats() {
			continue
		}
		outers := outer.filledDown()
		returns := !determines(inners, outers)
		oneStep := determines(joined(outers, inners),
			l.values(cmp.Or(l.best(Step), l.best(Operation), l.best(Machine))))
		switch isWorkOrder := !productionOrderNames.has(inner.Name) && !determines(outers, inners); {
		case oneStep && isWorkOrder && (returns || productionOrderNames.has(outer.Name)):
			outer.Role = Job
			inner.Role, inner.rank, inner.why = Operation, qualifiedRank,
				"each is one step of the "+input.Quote(outer.Title)
			l.notef("%s was read as the operation, within the job %s; %s changes that", input.Quote(inner.Title),
				input.Quote(outer.Title), inner.Flag(Job))
			return
		case returns && isWorkOrder && l.best(Step) != nil &&
			!determines(joined(inners, l.values(l.best(Step))), outers):
			inner.Role, inner.why = Part, "its names return in several orders"
			return
		}
	}
}

// dropIdleSteps takes the role from a column of steps that stands still while a job's operations change, such as SAP's
// Sequence.
func (l *Layout) dropIdleSteps() {
	jobs := l.Job.filledDown()
	varies := func(c *Column) bool { return !determines(jobs, l.values(c)) }
	steps := l.filled(Step)
	others := slices.Concat(steps, l.filled(Operation))
	for _, c := range steps {
		isOuter := words(`sequence seq position pos folge`).has(c.Name)
		// Beside other names, rows with one step may be alternatives.
		anotherVaries := slices.ContainsFunc(others, func(other *Column) bool {
			return varies(other) && (isOuter || other.Role == Step || other.most(LooksLikeNumber))
		})
		// Alone, a step, a stage or a sequence of ones that stands still makes a shop of parallel machines.
		ordersLines := isOuter && len(others) == 1 && l.Job.repeats() &&
			c.Any(func(text string) bool { return text != "1" })
		if !c.Chosen() && (ordersLines || anotherVaries) && !varies(c) {
			c.drop("it is the same on all rows of a job")
			if ordersLines {
				l.notef("%s never changes within a job, so each row was read as an operation; %s makes them "+
					"alternatives", input.Quote(c.Title), c.Flag(Step))
			}
		}
	}
}

// findKeys gives each row its job and step. An order that has several parts, each with its own route, is a job for
// each.
func (l *Layout) findKeys() (doubts []error) {
	if l.Keys != nil {
		return nil
	}
	jobs, steps := l.Job.filledDown(), l.values(cmp.Or(l.Step, l.Operation))
	l.Keys = make([]Key, len(jobs))
	for i := range jobs {
		l.Keys[i] = Key{jobs[i], asName(steps[i])}
	}
	l.takeOrderNumber()
	l.settleRouting()
	for _, c := range slices.Concat(l.filled(Part), l.filled(Job)) {
		if c != l.Job && (c.Chosen() || !l.Job.Chosen()) && (c.Role == Part || c.Name != l.Job.Name) &&
			!l.isAssembly(c) {
			l.splitBy(c)
		}
	}
	switch hasSteps := l.Step != nil || l.Operation != nil; {
	case l.InOrder && !hasSteps:
		l.numberRepeats()
	case !l.InOrder && l.Routes == nil:
		doubts = l.takeDividers()
	}
	return doubts
}

// numberRepeats makes a job of each row that names one and has a whole route.
func (l *Layout) numberRepeats() {
	seen := map[string]int{}
	for i, key := range l.Keys {
		if l.Body[i].Text(l.Job.Index) != "" {
			seen[key.Job]++
		}
		if n := seen[key.Job]; n > 1 {
			l.Keys[i].Job = fmt.Sprintf("%s (%d)", key.Job, n)
			if len(seen) == i && n == 2 {
				l.notef("%s has several rows, each with a whole route: they were read as orders of their own",
					input.Quote(key.Job))
			}
		}
	}
}

// splitBy gives each value of a column its own job, within the jobs where the values have routes of their own.
func (l *Layout) splitBy(part *Column) {
	parts := l.values(part)
	if jobs, _ := l.keyColumns(); determines(jobs, parts) {
		return
	}
	last := map[string]int{}    // each job's row so far
	owner := map[Key]string{}   // the part that has a step
	split := map[string]bool{}  // the jobs to split
	unsure := map[string]bool{} // those that stay whole although their parts differ
	sureToBePart := part.Role == Part && (!materialNames.has(part.Name) && part.Name != "component" || part.Chosen())
	for i, key := range l.Keys {
		above, continues := last[key.Job]
		if last[key.Job] = i; parts[i] == "" && continues {
			parts[i] = parts[above]
		}
		step := Key{key.Job, StepKey(key.Step)}
		if earlier := owner[step]; key.Step != "" && earlier != "" && !strings.EqualFold(earlier, parts[i]) {
			split[key.Job] = true
		}
		if owner[step] = parts[i]; continues && parts[above] != "" && !strings.EqualFold(parts[above], parts[i]) {
			_, numbered := ParseStep(key.Step)
			goesOn := numbered && compareSteps(l.Keys[above].Step, key.Step) < 0
			split[key.Job] = split[key.Job] || sureToBePart && !goesOn || l.InOrder || l.Routes != nil
			unsure[key.Job] = part.Role == Part
		}
	}
	for i, key := range l.Keys {
		if split[key.Job] && parts[i] != "" {
			l.Keys[i].Job += PartMark + parts[i]
			if !part.Used {
				l.notef("an order with several values of %s is a job for each, such as %s", input.Quote(part.Label()),
					input.Quote(l.Keys[i].Job))
				part.use(Part, "an order has several, each with its own route")
			}
		} else if unsure[key.Job] {
			l.notef("%s changes within job %s, whose rows were read as one route; %s makes a job of each",
				input.Quote(part.Label()), input.Quote(key.Job), part.Flag(Job))
			clear(unsure)
		}
	}
}

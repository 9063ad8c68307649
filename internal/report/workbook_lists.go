package report

import (
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// readBack are the titles that mean something in the sheet Schedule when it is read as an earlier plan.
var readBack = []string{
	"Order", "Job", "Operation", "Step", "Machine", "Start", "End", "Actual start", "Actual end", "Remaining", "Actual machine",
	"Pin", "Mode", "Resources", "Family", "State", "Start number", "End number", "Pieces done", "Route",
	"As solved", "Handovers", "Changeover", "Work", "Setting up", "Done quantity",
}

// workLists makes the sheets that have a row for each operation.
type workLists struct {
	*view
	b        *book
	features shop.Features
	batches  map[int32]int
}

func newWorkLists(v *view, b *book) workLists {
	return workLists{v, b, v.Problem.Features(), v.batchNumbers()}
}

func (l workLists) jobOf(op int32) int32 { return l.Problem.Ops[op].Job }

func (l workLists) anyOperation(has func(o *shop.Operation) bool) bool {
	for op := range l.Problem.Ops {
		if has(&l.Problem.Ops[op]) {
			return true
		}
	}
	return false
}

// names are the columns that say which operation a row is about.
func (l workLists) names() []column {
	ops := l.Problem.Ops
	columns := []column{
		textColumn("Order", func(op int32) string { return l.jobName(ops[op].Job) }),
		textColumn("Operation", func(op int32) string { return ops[op].Name }),
	}
	if l.anyOperation(func(o *shop.Operation) bool { return o.Step != "" }) {
		columns = append(columns, textColumn("Step", func(op int32) string { return ops[op].Step }))
	}
	return columns
}

// labelled puts an order's quantity and route at an index, then the operation's labels, and then the order's.
func (l workLists) labelled(columns []column, index int) []column {
	p := l.Problem
	var ofOrder []column
	if hasQuantities(p) {
		ofOrder = append(ofOrder, l.b.quantityColumn(l.jobOf))
	}
	if hasRoutes(p) {
		ofOrder = append(ofOrder, textColumn("Route", func(op int32) string { return l.route(l.jobOf(op)) }))
	}
	columns, index = slices.Insert(columns, index, ofOrder...), index+len(ofOrder)
	columns = withLabels(columns, index, l.labelKeys,
		func(op int32) map[string]string { return p.Jobs[l.jobOf(op)].Labels })
	return withLabels(columns, index, l.operationLabelKeys,
		func(op int32) map[string]string { return p.Ops[op].Labels() })
}

func (l workLists) machine(title string) column {
	return textColumn(title, func(op int32) string { return l.machineName(l.Machine(op)) })
}

func (l workLists) times() []column {
	return []column{
		l.b.instantColumn("Start", func(op int32) shop.Time { return l.Schedule.Start[op] }),
		l.b.instantColumn("End", func(op int32) shop.Time { return l.Schedule.End[op] }),
	}
}

func (l workLists) setupStart() []column {
	if !l.features.Has(shop.Changeovers) {
		return nil
	}
	return []column{l.b.instantColumn("Setup starts", func(op int32) shop.Time {
		if l.Changeover(op) == 0 {
			return shop.Never
		}
		return l.ChangeoverSpan(op).Start
	})}
}

// details say what an operation takes.
func (l workLists) details() []column {
	p, b := l.Problem, l.b
	columns := []column{b.durationColumn("Work", func(op int32) shop.Time { _, work := l.Active(op); return work })}
	if l.features.Has(shop.OperationSetups) {
		columns = append(columns, b.durationColumn("Setting up", func(op int32) shop.Time { setup, _ := l.Active(op); return setup }))
	}
	if len(p.Families) > 0 {
		columns = append(columns,
			textColumn("Family", func(op int32) string { return l.familyName(p.Ops[op].Family) }),
			b.durationColumn("Setup before", l.Changeover))
	}
	if len(p.Resources) > 0 {
		columns = append(columns, l.resources())
	}
	columns = slices.Concat(columns, l.handovers(), l.attendance(), l.holding())
	if len(l.batches) > 0 {
		columns = append(columns, column{title: "Batch", cell: func(op int32) excelize.Cell {
			if l.batches[op] == 0 {
				return excelize.Cell{}
			}
			return excelize.Cell{Value: l.batches[op]}
		}})
	}
	return columns
}

func (l workLists) handovers() []column {
	if len(l.Schedule.Handovers) == 0 {
		return nil
	}
	return []column{l.b.wrapped(44, textColumn("Taken over by", l.handoverNotes))}
}

// attendance says who does the changeover before an operation.
func (l workLists) attendance() []column {
	if len(l.Schedule.Changeovers) == 0 {
		return nil
	}
	return []column{
		l.b.instantColumn("Setup ends", func(op int32) shop.Time {
			if l.Changeover(op) == 0 {
				return shop.Never
			}
			return l.ChangeoverSpan(op).End
		}),
		textColumn("Setup by", func(op int32) string {
			attended, _ := l.Attended(op)
			return l.resourceNames(attended.Resources, "; ")
		}),
	}
}

// holding says from when and until when an operation has its machine, where that is not just while it runs.
func (l workLists) holding() []column {
	var columns []column
	add := func(title string, instant, usual func(op int32) shop.Time) {
		unusual := func(op int32) bool { return instant(op) != usual(op) }
		if !slices.ContainsFunc(l.Schedule.Order, unusual) {
			return
		}
		columns = append(columns, l.b.instantColumn(title, func(op int32) shop.Time {
			if !unusual(op) {
				return shop.Never
			}
			return instant(op)
		}))
	}
	heldUntil := func(op int32) shop.Time { return l.Held(op).End }
	add("Held from", func(op int32) shop.Time { return l.Held(op).Start },
		func(op int32) shop.Time { return l.Span(op).Start })
	add("Held until", heldUntil, func(op int32) shop.Time { return l.Span(op).End })
	add("Teardown ends", l.Freed, heldUntil)
	return columns
}

func (l workLists) resources() column {
	return textColumn("Resources", func(op int32) string { return l.resourceNames(l.Schedule.ResourcesOf(op), "; ") })
}

// standing says how an operation's order stands, and what a replanning did with the operation.
func (l workLists) standing() []column {
	var columns []column
	if hasDueDates(l.Problem) {
		columns = append(columns,
			l.b.limitColumn("Order due", func(op int32) limit { return l.dueOf(l.jobOf(op)) }),
			flagColumn("Order late", func(op int32) bool { return l.Tardiness(l.jobOf(op)) > 0 }))
	}
	critical := l.criticalSet()
	columns = append(columns, flagColumn("Critical", func(op int32) bool { return critical[op] }))
	if l.Problem.Baseline != nil {
		columns = append(columns, textColumn("State", l.state))
	}
	return columns
}

// inputs are the columns for what really happened. They repeat what has been reported, so that it is typed only once.
func (l workLists) inputs() []column {
	p, s, b := l.Problem, l.Schedule, l.b
	reported := func(title string, instant func(op int32) (shop.Time, bool)) column {
		c := b.filledInstants(title, inputFill, func(op int32) shop.Time {
			if t, known := instant(op); known && p.Ops[op].Reported {
				return t
			}
			return shop.Never
		})
		if c.input = b.style(style{fill: inputFill}); p.Clock != nil {
			c.input = b.style(style{format: b.dateFormat(), fill: inputFill})
		}
		return c
	}
	text := b.style(style{format: "@", fill: inputFill})
	columns := []column{
		reported("Actual start", func(op int32) (shop.Time, bool) { return s.Start[op], true }),
		reported("Actual end", func(op int32) (shop.Time, bool) { return s.End[op], s.End[op] <= p.Now }),
		{title: b.withUnit("Remaining"), input: b.style(style{fill: inputFill})},
	}
	if hasQuantities(p) {
		columns = append(columns, column{title: "Pieces done", input: b.style(style{fill: inputFill})})
	}
	return append(columns, column{title: "Actual machine", input: text}, column{title: "Pin", width: 9, input: text})
}

// schedule is the sheet that can be read back. Its hidden numbers are exact, and tell the two hours of an autumn night apart.
func (l workLists) schedule() sheet {
	p, s := l.Problem, l.Schedule
	columns := slices.Concat(l.names(), []column{l.machine("Machine")}, l.times(), l.inputs())
	labelsAt := len(columns)
	columns = slices.Concat(columns, l.setupStart(), l.details(), l.standing())
	if l.anyOperation(func(o *shop.Operation) bool { return o.HasModes }) {
		columns = append(columns, column{title: "Mode", cell: func(op int32) excelize.Cell {
			if !p.Ops[op].HasModes {
				return excelize.Cell{}
			}
			return excelize.Cell{Value: p.Option(s, op).Mode}
		}})
	}
	if p.Clock != nil {
		columns = append(columns,
			hidden(numberColumn("Start number", func(op int32) float64 { return p.Units(s.Start[op]) })),
			hidden(numberColumn("End number", func(op int32) float64 { return p.Units(s.End[op]) })))
	}
	columns = append(columns, l.forReplanning()...)
	return sheet{name: "Schedule", items: s.ByStart(), columns: l.labelled(columns, labelsAt)}
}

// moved also lists the operations that have kept their place and end later.
func (l workLists) moved() sheet {
	was, s, names := l.Problem.Baseline, l.Schedule, l.names()
	return sheet{name: "Moved", items: slices.Concat(l.view.moved(), l.slipped()), columns: l.labelled(append(names,
		textColumn("From machine", func(op int32) string { return l.machineName(was[op].Machine) }),
		l.b.instantColumn("From start", func(op int32) shop.Time { return was[op].Start }),
		l.machine("To machine"),
		l.b.instantColumn("To start", func(op int32) shop.Time { return s.Start[op] }),
		l.b.durationColumn("Later by", func(op int32) shop.Time { return s.Start[op] - was[op].Start }),
		l.b.durationColumn("Ends later by", func(op int32) shop.Time { return s.End[op] - was[op].PlannedEnd }),
	), len(names))}
}

func (l workLists) ofMachines(machines []int32) []sheet {
	names := l.names()
	columns := slices.Concat(names, []column{l.machine("Machine")}, l.setupStart(), l.times(),
		l.details(), l.standing())
	columns = l.labelled(columns, len(names))
	var sheets []sheet
	for _, machine := range machines {
		sheets = append(sheets, sheet{name: l.machineName(machine), items: l.Queues[machine], columns: columns})
	}
	sheets = shareIfMany("Work lists", sheets)
	if ops := l.withoutMachine(); len(ops) > 0 {
		sheets = append(sheets, sheet{name: noMachine, items: ops, columns: columns})
	}
	return sheets
}

// ofResources lists for each person, crew and tool when it is needed, which is not always the whole operation.
func (l workLists) ofResources(resources []int32) []sheet {
	var tasks []analysis.Hold
	names := l.names()
	purpose := func(title string, purpose analysis.Purpose) column {
		return flagColumn(title, func(task int32) bool { return tasks[task].Purpose == purpose })
	}
	columns := slices.Concat(
		[]column{textColumn("Name", func(task int32) string { return l.resourceName(tasks[task].Resource) })},
		l.forTasks(&tasks, l.labelled(append(names, l.machine("Machine")), len(names))),
		[]column{
			l.b.instantColumn("From", func(task int32) shop.Time { return tasks[task].Start }),
			l.b.instantColumn("Until", func(task int32) shop.Time { return tasks[task].End }),
			purpose("Setup only", analysis.ForSetup),
		})
	if len(l.Schedule.Changeovers) > 0 {
		columns = append(columns, purpose("Changeover", analysis.ForChangeover))
	}
	columns = slices.Concat(columns,
		[]column{
			textColumn("Skill", func(task int32) string { return tasks[task].Skill }),
			numberColumn("How many", func(task int32) float64 { return float64(tasks[task].Amount) }),
		},
		l.forTasks(&tasks, slices.Concat([]column{l.resources()}, l.handovers(), l.standing())))
	var sheets []sheet
	for _, resource := range resources {
		list := sheet{name: l.resourceName(resource), columns: columns}
		for _, task := range l.tasksOf(resource) {
			list.items, tasks = append(list.items, int32(len(tasks))), append(tasks, task)
		}
		sheets = append(sheets, list)
	}
	return shareIfMany("Lists of people and tools", sheets)
}

// forTasks turns columns about an operation into columns about a task of it.
func (l workLists) forTasks(tasks *[]analysis.Hold, columns []column) []column {
	for i, c := range columns {
		columns[i].cell = func(task int32) excelize.Cell { return c.cell((*tasks)[task].Op) }
	}
	return columns
}

// tasksOf returns one hold for each operation or changeover that takes a resource, from its first need of it to its
// last. Whoever hands an operation over and later takes it back has a task for each turn.
func (v *view) tasksOf(resource int32) []analysis.Hold {
	type turn struct {
		op, handedOver int32
		changeover     bool
	}
	var tasks []analysis.Hold
	index := map[turn]int{}
	for _, hold := range v.Holds[resource] {
		key := turn{op: hold.Op, changeover: hold.Purpose == analysis.ForChangeover}
		for _, handover := range v.Handovers(hold.Op) {
			if handover.From == resource && handover.At <= hold.Start {
				key.handedOver++
			}
		}
		i, seen := index[key]
		if !seen {
			index[key], tasks = len(tasks), append(tasks, hold)
			continue
		}
		task := &tasks[i]
		task.End, task.Purpose = max(task.End, hold.End), min(task.Purpose, hold.Purpose)
		if hold.Start == task.Start {
			task.Amount += hold.Amount
		}
	}
	return tasks
}

func shareIfMany(name string, sheets []sheet) []sheet {
	if len(sheets) <= listSheets {
		return sheets
	}
	shared := sheet{name: name, columns: sheets[0].columns}
	for _, s := range sheets {
		shared.items = append(shared.items, s.items...)
	}
	return []sheet{shared}
}

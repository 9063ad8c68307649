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
	"Pin", "Mode", "Resources", "Family", "State", "Start number", "End number",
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
		textColumn("Order", 20, func(op int32) string { return l.jobName(ops[op].Job) }),
		textColumn("Operation", 16, func(op int32) string { return ops[op].Name }),
	}
	if l.anyOperation(func(o *shop.Operation) bool { return o.Step != "" }) {
		columns = append(columns, textColumn("Step", 8, func(op int32) string { return ops[op].Step }))
	}
	return columns
}

func (l workLists) machine(title string) column {
	return textColumn(title, 16, func(op int32) string { return l.machineName(l.Machine(op)) })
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
			textColumn("Family", 14, func(op int32) string { return l.familyName(p.Ops[op].Family) }),
			b.durationColumn("Setup before", l.Changeover))
	}
	if len(p.Resources) > 0 {
		columns = append(columns, l.resources())
	}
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

func (l workLists) resources() column {
	return textColumn("Resources", 24, func(op int32) string { return l.resourceNames(l.Schedule.ResourcesOf(op), "; ") })
}

// standing says how an operation's order stands, and what a replanning did with the operation.
func (l workLists) standing() []column {
	var columns []column
	if hasDueDates(l.Problem) {
		columns = append(columns,
			l.b.dueColumn("Order due", l.jobOf),
			flagColumn("Order late", func(op int32) bool { return l.Tardiness(l.jobOf(op)) > 0 }))
	}
	critical := l.criticalSet()
	columns = append(columns, flagColumn("Critical", func(op int32) bool { return critical[op] }))
	if l.Problem.Baseline != nil {
		columns = append(columns, textColumn("State", 17, l.state))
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
	return []column{
		reported("Actual start", func(op int32) (shop.Time, bool) { return s.Start[op], true }),
		reported("Actual end", func(op int32) (shop.Time, bool) { return s.End[op], s.End[op] <= p.Now }),
		{title: b.withUnit("Remaining"), input: b.style(style{fill: inputFill})},
		{title: "Actual machine", input: text},
		{title: "Pin", width: 9, input: text},
	}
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
	return sheet{"Schedule", s.ByStart(), l.b.withLabels(columns, labelsAt, l.jobOf)}
}

func (l workLists) moved(ops []int32) sheet {
	was, s := l.Problem.Baseline, l.Schedule
	return sheet{"Moved", ops, l.b.withLabels(append(l.names(),
		textColumn("From machine", 16, func(op int32) string { return l.machineName(was[op].Machine) }),
		l.b.instantColumn("From start", func(op int32) shop.Time { return was[op].Start }),
		l.machine("To machine"),
		l.b.instantColumn("To start", func(op int32) shop.Time { return s.Start[op] }),
		l.b.durationColumn("Later by", func(op int32) shop.Time { return s.Start[op] - was[op].Start }),
	), 1, l.jobOf)}
}

func (l workLists) ofMachines(machines []int32) []sheet {
	columns := slices.Concat(l.names(), []column{l.machine("Machine")}, l.setupStart(), l.times(), l.details(), l.standing())
	columns = l.b.withLabels(columns, 1, l.jobOf)
	var sheets []sheet
	for _, machine := range machines {
		sheets = append(sheets, sheet{l.machineName(machine), l.Queues[machine], columns})
	}
	sheets = shareIfMany("Work lists", sheets)
	if ops := l.withoutMachine(); len(ops) > 0 {
		sheets = append(sheets, sheet{noMachine, ops, columns})
	}
	return sheets
}

// ofResources lists for each person, crew and tool when it is needed, which for a setup is not the whole operation.
func (l workLists) ofResources(resources []int32) []sheet {
	var tasks []analysis.Hold
	columns := slices.Concat(
		[]column{textColumn("Name", 16, func(task int32) string { return l.resourceName(tasks[task].Resource) })},
		l.forTasks(&tasks, l.b.withLabels(append(l.names(), l.machine("Machine")), 1, l.jobOf)),
		[]column{
			l.b.instantColumn("From", func(task int32) shop.Time { return tasks[task].Start }),
			l.b.instantColumn("Until", func(task int32) shop.Time { return tasks[task].End }),
			flagColumn("Setup only", func(task int32) bool { return l.SetupOnly(tasks[task].Op, tasks[task].Resource) }),
			textColumn("Skill", 14, func(task int32) string { return l.Skill(tasks[task].Op, tasks[task].Resource) }),
			numberColumn("How many", func(task int32) float64 { return float64(tasks[task].Amount) }),
		},
		l.forTasks(&tasks, append([]column{l.resources()}, l.standing()...)))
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

// tasksOf returns one hold for each operation that takes a resource, from its first need of it to its last.
func (v *view) tasksOf(resource int32) []analysis.Hold {
	var tasks []analysis.Hold
	index := map[int32]int{}
	for _, hold := range v.Holds[resource] {
		i, seen := index[hold.Op]
		switch {
		case !seen:
			index[hold.Op], tasks = len(tasks), append(tasks, hold)
		case hold.Start == tasks[i].Start:
			tasks[i].Amount, tasks[i].End = tasks[i].Amount+hold.Amount, max(tasks[i].End, hold.End)
		default:
			tasks[i].End = max(tasks[i].End, hold.End)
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

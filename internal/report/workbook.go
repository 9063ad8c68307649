package report

import (
	"errors"
	"io"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// machineSheets is the most machines that get a sheet each. More tabs than that nobody can use, so they share one.
const machineSheets = 250

// WriteWorkbook writes an Excel workbook: the headline figures, the schedule, the orders, the machines,
// and a work list for each machine.
func WriteWorkbook(w io.Writer, plan Plan) error {
	return writeWorkbook(w, plan, excelize.TotalRows)
}

func writeWorkbook(w io.Writer, plan Plan, rowLimit int) (err error) {
	v := newView(plan)
	b, err := newBook(v.wording, rowLimit)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, b.file.Close()) }()

	work := v.workColumns(b)
	sheets := []sheet{
		v.summarySheet(),
		{"Schedule", v.Schedule.ByStart(), work},
		{"Orders", indexes(len(v.Problem.Jobs)), v.orderColumns(b)},
		{"Machines", indexes(len(v.Problem.Machines)), v.machineColumns(b)},
	}
	if len(v.Queues) > machineSheets {
		sheets = append(sheets, sheet{"Work lists", slices.Concat(v.Queues...), work})
	} else {
		for machine, queue := range v.Queues {
			sheets = append(sheets, sheet{v.Problem.Machines[machine].Name, queue, work})
		}
	}
	for _, sheet := range sheets {
		if err := b.add(sheet); err != nil {
			return err
		}
	}
	return b.file.Write(w)
}

func indexes(n int) []int32 {
	all := make([]int32, n)
	for i := range all {
		all[i] = int32(i)
	}
	return all
}

func (v *view) summarySheet() sheet {
	facts := slices.Concat([]fact{{"Plan", v.name, v.size()}}, v.scheduleFacts(), v.searchFacts())
	if clock := v.Problem.Clock; clock != nil {
		facts = append(facts, fact{"Time zone", clock.Start.Location().String(), "of every date in this workbook"})
	}
	return sheet{"Summary", indexes(len(facts)), []column{
		textColumn("Figure", 22, func(i int32) string { return facts[i].Label }),
		textColumn("Value", 22, func(i int32) string { return facts[i].Value }),
		textColumn("Note", 70, func(i int32) string { return facts[i].Note }),
	}}
}

// workColumns describe an operation.
func (v *view) workColumns(b *book) []column {
	p, s, critical := v.Problem, v.Schedule, v.criticalSet()
	columns := []column{
		textColumn("Order", 20, func(op int32) string { return v.jobName(p.Ops[op].Job) }),
		textColumn("Operation", 16, func(op int32) string { return p.Ops[op].Name }),
		textColumn("Machine", 16, func(op int32) string { return v.machineName(v.Machine(op)) }),
		b.instantColumn("Start", func(op int32) shop.Time { return s.Start[op] }),
		b.instantColumn("End", func(op int32) shop.Time { return s.End[op] }),
		b.durationColumn("Work", v.Work),
	}
	if len(p.Families) > 0 {
		columns = append(columns,
			textColumn("Family", 14, func(op int32) string { return v.familyName(p.Ops[op].Family) }),
			b.durationColumn("Setup before", v.Setup))
	}
	if v.hasDueDates() {
		columns = append(columns,
			b.instantColumn("Order due", func(op int32) shop.Time { return p.Jobs[p.Ops[op].Job].Due }),
			flagColumn("Order late", func(op int32) bool { return v.Tardiness(p.Ops[op].Job) > 0 }))
	}
	return append(columns, flagColumn("Critical", func(op int32) bool { return critical[op] }))
}

func (v *view) orderColumns(b *book) []column {
	p := v.Problem
	columns := []column{
		textColumn("Order", 20, v.jobName),
		b.instantColumn("Release", func(job int32) shop.Time { return p.Jobs[job].Release }),
		b.instantColumn("Start", func(job int32) shop.Time { return v.Schedule.Start[p.Jobs[job].First] }),
		b.instantColumn("End", v.Completion),
	}
	if !v.hasDueDates() {
		return columns
	}
	return append(columns,
		b.instantColumn("Due", func(job int32) shop.Time { return p.Jobs[job].Due }),
		column{"Weight", 9, func(job int32) excelize.Cell {
			return excelize.Cell{Value: v.weight(&p.Jobs[job])}
		}},
		b.durationColumn("Late by", v.Tardiness),
		textColumn("Why it is late", 110, v.reason))
}

func (v *view) machineColumns(b *book) []column {
	uses := v.Uses()
	return []column{
		textColumn("Machine", 20, v.machineName),
		{"Operations", 12, func(m int32) excelize.Cell { return excelize.Cell{Value: len(v.Queues[m])} }},
		{"Busy", 9, func(m int32) excelize.Cell { return excelize.Cell{StyleID: b.percentStyle, Value: uses[m].Busy()} }},
		b.durationColumn("Work", func(m int32) shop.Time { return uses[m].Work }),
		b.durationColumn("Setup", func(m int32) shop.Time { return uses[m].Setup }),
		b.durationColumn("Idle", func(m int32) shop.Time { return uses[m].Idle }),
		b.durationColumn("Downtime", func(m int32) shop.Time { return uses[m].Downtime }),
		b.durationColumn("Off shift", func(m int32) shop.Time { return uses[m].OffShift }),
	}
}

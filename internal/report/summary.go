package report

import (
	"io"
	"slices"
	"strconv"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The most rows that the summary lists.
const (
	summaryOperations = 40
	summaryPoints     = 10
	summaryLateOrders = 5
	summaryMoves      = 10
	summaryLabels     = 3
)

// WriteSummary writes a short text for a terminal. It lists the schedule only where that is small.
func WriteSummary(w io.Writer, plan Plan) error {
	v := newView(plan)
	var out terminal
	out.paragraph("%s: %s", v.name, v.size())
	var rows [][]string
	for _, f := range slices.Concat(v.scheduleFacts(), v.searchFacts()) {
		rows = append(rows, []string{f.Label, f.Value, f.Note})
	}
	out.table(nil, rows)
	v.summariseLateOrders(&out)
	for _, advice := range Advice(plan) {
		out.paragraph("Note: %s", advice)
	}
	v.summariseNewOrders(&out)
	v.summariseMoves(&out)
	v.summariseParetoSet(&out)
	v.summariseSchedule(&out)
	return out.writeTo(w)
}

func (v *view) summariseLateOrders(out *terminal) {
	late := v.LateJobs()
	if len(late) == 0 {
		return
	}
	columns := []listColumn{{title: "Order", cell: v.shortJobName}}
	columns = append(columns, v.labelColumns(func(job int32) int32 { return job })...)
	out.paragraph("Late orders")
	out.list(first(late, summaryLateOrders), append(columns,
		listColumn{title: "Due", numeric: true, cell: v.due},
		listColumn{title: "Ends", numeric: true, cell: func(job int32) string { return v.Problem.When(v.Completion(job)) }},
		listColumn{title: "Late by", numeric: true, cell: func(job int32) string { return v.duration(v.Tardiness(job)) }}))
	out.more(len(late), summaryLateOrders, "`jobshop explain` says why each is late")
}

func (v *view) shortJobName(job int32) string { return shorten(v.jobName(job), nameWidth) }

func (v *view) labelColumns(jobOf func(item int32) int32) []listColumn {
	var columns []listColumn
	for _, key := range first(v.labelKeys, summaryLabels) {
		columns = append(columns, listColumn{title: shorten(key, labelWidth), optional: true, cell: func(item int32) string {
			return shorten(v.Problem.Jobs[jobOf(item)].Labels[key], labelWidth)
		}})
	}
	return columns
}

func (v *view) operationColumns() []listColumn {
	return []listColumn{
		{title: "Order", cell: func(op int32) string { return v.shortJobName(v.Problem.Ops[op].Job) }},
		{title: "Operation", cell: func(op int32) string { return shorten(v.Problem.Ops[op].Name, nameWidth) }},
	}
}

func (v *view) summariseMoves(out *terminal) {
	moved := v.moved()
	if len(moved) == 0 {
		return
	}
	was := v.Problem.Baseline
	out.paragraph("Moved")
	out.list(first(moved, summaryMoves), append(v.operationColumns(),
		listColumn{title: "From", cell: func(op int32) string { return v.place(was[op].Machine, was[op].Start) }},
		listColumn{title: "To", cell: func(op int32) string { return v.place(v.Machine(op), v.Schedule.Start[op]) }}))
	out.more(len(moved), summaryMoves, "the workbook and the page list all")
}

func (v *view) summariseParetoSet(out *terminal) {
	points := v.status.ParetoSet
	if len(points) < 2 {
		return
	}
	objectives := v.paretoObjectives()
	header, numeric := []string{"Point"}, []int{0}
	for i, o := range objectives {
		header, numeric = append(header, o.Label()), append(numeric, i+1)
	}
	var rows [][]string
	for i, point := range first(points, summaryPoints) {
		row := []string{strconv.Itoa(i + 1)}
		for _, o := range objectives {
			row = append(row, number(*valueIn(&point.Objectives, o)))
		}
		rows = append(rows, row)
	}
	out.paragraph("Pareto set")
	out.table(header, rows, numeric...)
	out.more(len(points), len(rows), "-o json lists all")
}

func (v *view) summariseSchedule(out *terminal) {
	if len(v.Problem.Ops) > summaryOperations {
		out.paragraph("For the schedule, add --report plan.html, or -o csv, xlsx, svg or json.")
		return
	}
	p, s := v.Problem, v.Schedule
	batches := v.batchNumbers()
	out.paragraph("Schedule")
	out.list(s.ByStart(), slices.Concat(v.operationColumns(), []listColumn{
		{title: "Machine", cell: func(op int32) string { return v.ownerName(v.Machine(op), shop.None) }},
		{title: "Start", numeric: true, cell: func(op int32) string { return p.When(s.Start[op]) }},
		{title: "End", numeric: true, cell: func(op int32) string { return p.When(s.End[op]) }},
		{title: "With", optional: true, cell: func(op int32) string { return shorten(v.staff(op), nameWidth) }},
		{title: "Batch", optional: true, numeric: true, cell: func(op int32) string {
			if batches[op] == 0 {
				return ""
			}
			return strconv.Itoa(batches[op])
		}},
		{title: "Route", optional: true, cell: func(op int32) string {
			return shorten(v.route(p.Ops[op].Job), labelWidth)
		}},
		{title: "State", optional: true, cell: v.state},
	}, v.labelColumns(func(op int32) int32 { return p.Ops[op].Job })))
}

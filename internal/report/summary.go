package report

import (
	"io"
	"slices"
	"strconv"
)

// The most rows that the summary lists.
const (
	summaryOperations = 40
	summaryPoints     = 10
	summaryLateOrders = 5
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
	v.summariseParetoSet(&out)
	v.summariseSchedule(&out)
	return out.writeTo(w)
}

func (v *view) summariseLateOrders(out *terminal) {
	late := v.LateJobs()
	if len(late) == 0 {
		return
	}
	var rows [][]string
	for _, job := range first(late, summaryLateOrders) {
		rows = append(rows, []string{
			shorten(v.jobName(job), nameWidth), v.Problem.When(v.Problem.Jobs[job].Due), v.Problem.When(v.Completion(job)), v.duration(v.Tardiness(job)),
		})
	}
	out.paragraph("Late orders")
	out.table([]string{"Order", "Due", "Ends", "Late by"}, rows, 1, 2, 3)
	out.more(len(late), len(rows), "`jobshop explain` says why each is late")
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
	s := v.Schedule
	var rows [][]string
	for _, op := range v.Schedule.ByStart() {
		o := &v.Problem.Ops[op]
		rows = append(rows, []string{
			shorten(v.jobName(o.Job), nameWidth), shorten(o.Name, nameWidth), shorten(v.machineName(v.Machine(op)), nameWidth),
			v.Problem.When(s.Start[op]), v.Problem.When(s.End[op]),
		})
	}
	out.paragraph("Schedule")
	out.table([]string{"Order", "Operation", "Machine", "Start", "End"}, rows, 3, 4)
}

package report

import (
	"io"

	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The most rows that the text lists.
const (
	explainedMachines = 5
	explainedOrders   = 20
	explainedPath     = 20
	explainedSteps    = 200
)

// WriteExplanation writes what Explain returns as text for a terminal.
func WriteExplanation(w io.Writer, plan Plan, jobNames ...string) error {
	jobs, err := findJobs(plan.Problem, jobNames)
	if err != nil {
		return err
	}
	v := newView(plan)
	var out terminal
	if len(jobs) == 0 {
		v.writeMakespan(&out)
		v.writeLateOrders(&out)
	}
	for _, job := range jobs {
		v.writeOrder(&out, job)
	}
	return out.writeTo(w)
}

func (v *view) writeMakespan(out *terminal) {
	out.paragraph("Why is the makespan no shorter?")
	for _, sentence := range v.verdict() {
		out.line("  %s", sentence)
	}
	out.paragraph("The critical path of %s, by cause", count(len(v.critical), "operation"))
	v.writeCauses(out, v.path, v.Makespan())
	if len(v.path) > explainedPath {
		out.line("  -o json lists its %d steps.", len(v.path))
	} else {
		v.writeChain(out, v.path)
	}
}

func (v *view) writeLateOrders(out *terminal) {
	late := v.LateJobs()
	if len(late) == 0 {
		if hasDueDates(v.Problem) {
			out.paragraph("No order is late.")
		}
		return
	}
	out.paragraph("Why are orders late? %d of %d miss their due date; --job NAME shows all waits of one.", len(late), len(v.Problem.Jobs))
	var rows [][]string
	for _, job := range first(late, explainedOrders) {
		name, lateBy := shorten(v.jobName(job), nameWidth), v.duration(v.Tardiness(job))
		for _, reason := range v.reasons(v.lateOrder(job, analysis.Thorough)) {
			rows, name, lateBy = append(rows, []string{name, lateBy, reason}), "", ""
		}
	}
	out.table([]string{"Order", "Late by", "Why"}, rows, 1)
	out.more(len(late), explainedOrders, "-o json lists all")
}

func (v *view) writeOrder(out *terminal, job int32) {
	p, name, end, due, chain := v.Problem, v.jobName(job), v.Completion(job), v.Problem.Jobs[job].Due, v.OrderChain(job)
	switch {
	case due == shop.Never:
		out.paragraph("%s has no due date. It ends at %s.", name, p.When(end))
	case end <= due:
		out.paragraph("%s is on time: %s, it ends at %s.", name, v.dueClause(job), p.When(end))
	default:
		out.paragraph("%s is late by %s: %s, it ends at %s.", name, v.duration(end-due), v.dueClause(job), p.When(end))
		for _, reason := range v.reasons(v.lateOrder(job, analysis.Thorough)) {
			out.line("  %s", reason)
		}
	}
	if deadline := p.Jobs[job].Deadline; deadline.IsSet() && end <= deadline.Time() {
		out.line("It meets its hard deadline, %s, with %s to spare.",
			v.asWritten(v.deadlineOf(job)), v.duration(deadline.Time()-end))
	} else if deadline.IsSet() {
		out.line("It misses its hard deadline, %s, with work that had already started.", v.asWritten(v.deadlineOf(job)))
	}
	if route := v.route(job); route != "" {
		out.line("It takes the route %s.", route)
	}
	out.paragraph("Its time from %s to its end, by cause", v.Problem.When(0))
	v.writeCauses(out, chain, end)
	v.writeChain(out, chain)
}

func (v *view) dueClause(job int32) string {
	if v.Problem.Jobs[job].DueIsDay {
		return "due on " + v.due(job)
	}
	return "due at " + v.due(job)
}

// writeCauses lists each cause, and beneath it the machines or resources that it divides into.
func (v *view) writeCauses(out *terminal, chain analysis.Chain, total shop.Time) {
	byMachine, byJob := v.Sum(chain, analysis.ByMachine), v.Sum(chain, analysis.ByJob)
	var rows [][]string
	for _, cause := range v.Sum(chain, analysis.ByCause) {
		rows = append(rows, []string{causes[cause.Cause].alone, v.duration(cause.Time), percent(shareOf(cause.Time, total)), ""})
		listed, rest := 0, cause.Time
		for _, share := range byMachine {
			if share.Cause == cause.Cause && v.shareOwner(share) != "" && listed < explainedMachines {
				owner := "  " + v.shareOwner(share)
				if share.Machine != shop.None {
					owner = "  on" + owner[1:]
				}
				rows = append(rows, []string{owner, v.duration(share.Time), "", v.behind(share, byJob)})
				listed, rest = listed+1, rest-share.Time
			}
		}
		if listed > 0 && rest > 0 {
			rows = append(rows, []string{"  elsewhere", v.duration(rest), "", ""})
		}
	}
	out.table([]string{"Cause", "Time", "Share", ""}, append(rows, []string{"total", v.duration(total), "", ""}), 1, 2)
}

func (v *view) writeChain(out *terminal, chain analysis.Chain) {
	if len(chain) == 0 {
		return
	}
	var rows [][]string
	for _, step := range first(chain, explainedSteps) {
		op := &v.Problem.Ops[step.Op]
		rows = append(rows, []string{
			v.Problem.When(step.Start), v.duration(step.End - step.Start),
			shorten(v.jobName(op.Job), nameWidth), shorten(op.Name, nameWidth), v.describe(step),
		})
	}
	out.paragraph("Step by step")
	out.table([]string{"From", "For", "Order", "Operation", "Cause"}, rows, 0, 1)
	out.more(len(chain), len(rows), "-o json lists all")
}

package report

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// summaryNewOrders is the most new orders that the summary lists.
const summaryNewOrders = 50

// newOrders returns the jobs that the earlier plan did not have, by their end.
func (v *view) newOrders() []int32 {
	p := v.Problem
	jobs := slices.DeleteFunc(indexes(len(p.Jobs)), func(job int32) bool {
		for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
			if was := &p.Baseline[op]; was.PlannedEnd > 0 || was.Planned() && !p.Ops[op].Started {
				return true
			}
		}
		return v.Completion(job) <= p.Now
	})
	slices.SortStableFunc(jobs, func(a, b int32) int { return cmp.Compare(v.Completion(a), v.Completion(b)) })
	return jobs
}

// summariseNewOrders gives the dates that can be promised.
func (v *view) summariseNewOrders(out *terminal) {
	if !v.replansEarlier {
		return
	}
	jobs := v.newOrders()
	if len(jobs) == 0 {
		return
	}
	out.paragraph("New orders")
	out.list(first(jobs, summaryNewOrders), []listColumn{
		{title: "Order", cell: v.shortJobName},
		{title: "Ends", numeric: true, cell: func(job int32) string { return v.Problem.When(v.Completion(job)) }},
		{title: "Due", numeric: true, optional: true, cell: func(job int32) string {
			if v.Problem.Jobs[job].Due == shop.Never {
				return ""
			}
			return v.due(job)
		}},
		{title: "Late by", numeric: true, optional: true, cell: func(job int32) string {
			if v.Tardiness(job) == 0 {
				return ""
			}
			return v.duration(v.Tardiness(job))
		}},
	})
	out.more(len(jobs), summaryNewOrders, "the workbook and `jobshop diff` list all")
}

package improve

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// TardinessSums are the objectives that DueDates restates.
var TardinessSums = []objective.Objective{objective.WeightedTardiness, objective.TotalFlowTime, objective.WeightedFlowTime}

// IsTardinessSum reports whether an objective is one of the TardinessSums.
func IsTardinessSum(o objective.Objective) bool {
	return slices.Contains(TardinessSums, o)
}

// DueDate is what a job's completion costs: Weight for each tick past Time.
type DueDate struct {
	Time   shop.Time
	Weight int64
}

// Cost returns what the job costs if it ends at the given time.
func (d DueDate) Cost(end shop.Time) int64 {
	return d.Weight * max(0, end-d.Time)
}

// DueDates restates one of the TardinessSums as a weighted tardiness, by job: flow time is tardiness from the release on.
// It returns nil for the makespan.
func DueDates(p *shop.Problem, o objective.Objective) []DueDate {
	if o == objective.Makespan {
		return nil
	}
	dues := make([]DueDate, len(p.Jobs))
	for j := range p.Jobs {
		job := &p.Jobs[j]
		due := job.Release
		if o.UsesDueDates() {
			due = job.Due
		}
		if dues[j].Time = due; due < shop.Never {
			dues[j].Weight = o.Term(job, due+1)
		}
	}
	return dues
}

package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// weightedTardiness sums, over the jobs, weight times the time past due.
var weightedTardiness = definition{
	name: "weightedTardiness", label: "Weighted tardiness", weighted: true, dueDates: true,
	jobTerm: func(job *shop.Job, end shop.Time) int64 { return job.Weighted(job.Tardiness(end)) },
}

package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// lateJobs sums the weights of the jobs that end past due.
var lateJobs = definition{
	name: "lateJobs", label: "Late jobs", weighted: true, counted: true, dueDates: true,
	jobTerm: func(job *shop.Job, end shop.Time) int64 { return job.Weight * min(1, job.Tardiness(end)) },
}

package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// maxTardiness is the longest time by which a job is late, whatever its weight.
var maxTardiness = definition{
	name: "maxTardiness", label: "Max tardiness", greatest: true, dueDates: true,
	jobTerm: func(job *shop.Job, end shop.Time) int64 { return job.Tardiness(end) },
}

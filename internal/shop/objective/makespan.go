package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// makespan is the end of the last job.
var makespan = definition{
	name: "makespan", label: "Makespan", greatest: true,
	jobTerm: func(_ *shop.Job, end shop.Time) int64 { return end },
}

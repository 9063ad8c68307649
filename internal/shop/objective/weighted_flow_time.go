package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// weightedFlowTime sums, over the jobs, weight times the time from release to end.
var weightedFlowTime = definition{
	name: "weightedFlowTime", label: "Weighted flow time", weighted: true,
	jobTerm: func(job *shop.Job, end shop.Time) int64 { return job.Weighted(job.FlowTime(end)) },
}

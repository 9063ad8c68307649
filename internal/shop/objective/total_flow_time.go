package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// totalFlowTime sums, over the jobs, the time from release to end.
var totalFlowTime = definition{
	name: "totalFlowTime", label: "Total flow time",
	jobTerm: func(job *shop.Job, end shop.Time) int64 { return job.FlowTime(end) },
}

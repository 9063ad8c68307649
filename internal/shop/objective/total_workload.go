package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// totalWorkload sums the working time of the machines, without setups.
var totalWorkload = definition{
	name: "totalWorkload", label: "Total workload",
	machineTerm: func(usage shop.Usage) int64 { return usage.Work },
}

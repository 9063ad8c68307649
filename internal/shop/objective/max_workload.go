package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// maxWorkload is the working time of the busiest machine, without setups.
var maxWorkload = definition{
	name: "maxWorkload", label: "Max workload", greatest: true,
	machineTerm: func(usage shop.Usage) int64 { return usage.Work },
}

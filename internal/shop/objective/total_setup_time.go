package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// totalSetupTime sums the changeovers and the operations' own setups.
var totalSetupTime = definition{
	name: "totalSetupTime", label: "Total setup time",
	machineTerm: func(usage shop.Usage) int64 { return usage.Setup },
}

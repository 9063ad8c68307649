package bound

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// optionsToPrice is the effort for prices, in rounds times options.
	optionsToPrice = 1_000_000
	mostRounds     = 300
	topPrice       = 1 << 20
	// mostPricedTime keeps sums of price times time from overflowing.
	mostPricedTime = shop.Never / topPrice
)

// boundByPrices gives each machine's time a price, and returns the prices. Whatever they are, the longest load is at
// least the loads' mean weighted by price, and that is least with every operation on its cheapest machine. Raising the
// prices of overloaded machines, round by round, approaches the bound of the linear programme for assigning machines.
// Unlike a machine set, it sees that not every operation can have its fastest machine.
func (r *relaxation) boundByPrices() []int64 {
	p := r.p
	options, total := 0, shop.Time(0)
	// A machine waits at least so long before its first operation and after its last.
	before, after := slices.Repeat([]shop.Time{shop.Never}, len(p.Machines)),
		slices.Repeat([]shop.Time{shop.Never}, len(p.Machines))
	for op := 0; op < len(p.Ops) && options <= optionsToPrice/10; op++ {
		for _, option := range p.Ops[op].Options {
			options, total = options+1, min(total+option.Duration, shop.Never)
			before[option.Machine] = min(before[option.Machine], r.head[op])
			after[option.Machine] = min(after[option.Machine], r.tail[op])
		}
	}
	if options > optionsToPrice/10 || max(total, r.makespan) > mostPricedTime/shop.Time(len(p.Machines)) {
		return nil
	}
	idle := make([]shop.Time, len(p.Machines))
	for machine := range idle {
		// The tail of an operation that has started may hold a delay that no longer counts.
		if before[machine] != shop.Never && p.Baseline == nil {
			idle[machine] = before[machine] + after[machine]
		}
	}
	rounds := min(mostRounds, optionsToPrice/2/(options+len(p.Machines)))
	workload, _ := price(p, make([]shop.Time, len(p.Machines)), rounds)
	makespan, prices := price(p, idle, rounds)
	r.maxWorkload = max(r.maxWorkload, workload)
	// Operations that have started may have overlapped.
	if !slices.ContainsFunc(p.Ops, func(o shop.Operation) bool { return o.Started }) {
		r.makespan = max(r.makespan, workload, makespan)
	}
	return prices
}

// price bounds the greatest sum of a machine's load and idle time, and returns the prices that prove it.
func price(p *shop.Problem, idle []shop.Time, rounds int) (bound shop.Time, best []int64) {
	prices, loads := slices.Repeat([]int64{topPrice}, len(idle)), make([]shop.Time, len(idle))
	for round := range rounds {
		copy(loads, idle)
		for op := range p.Ops {
			cheapest := p.Ops[op].Options[0]
			for _, option := range p.Ops[op].Options[1:] {
				if prices[option.Machine]*option.Duration < prices[cheapest.Machine]*cheapest.Duration {
					cheapest = option
				}
			}
			loads[cheapest.Machine] += cheapest.Duration
		}
		var cost, priceSum int64
		for machine, price := range prices {
			cost, priceSum = cost+price*loads[machine], priceSum+price
		}
		mean := max(1, ceilDiv(cost, priceSum))
		if proven := ceilDiv(cost, priceSum); proven >= bound {
			bound, best = proven, append(best[:0], prices...)
		}
		// The steps shrink, so that the prices settle.
		damping := int64(2 + round*round/rounds/4)
		for machine, load := range loads {
			prices[machine] += prices[machine] * min(load-mean, mean) / mean / damping
		}
		top := slices.Max(prices)
		for machine := range prices {
			prices[machine] = max(prices[machine]*topPrice/top, topPrice>>10)
		}
	}
	return bound, best
}

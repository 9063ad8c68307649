package general

import (
	"github.com/jobshop-operator/jobshop/internal/search"
)

// The parameters of a priority rule. The first few decide the sequence of the orders.
const (
	// lookAhead is the slack, as a share of the span, that divides an order's urgency by e.
	lookAhead = iota
	// leadTime is the time that an order is expected to take, for each unit of its longest chain of work.
	leadTime
	// loyalty is the logarithm of the factor by which an order is more urgent behind one of its family.
	loyalty
	// scarcity is how much more the time of a busier machine or resource counts: the power of its utilisation.
	scarcity
	// span is the time in which the shop is expected to do all orders, as a share of the first schedule's makespan.
	span
	// lead is how far ahead of its order's turn an operation is listed, for each unit of the work that follows it.
	lead
	// fairness is the odds with which the time at which an operation is ready counts against its order's turn.
	fairness
	// queueing, above 1, lets operations wait for their machines, which then take the one whose order is first.
	queueing
	// caution is how far ahead of its latest start an operation with a hard limit is listed, as a share of the span.
	caution
	// workPrice is the timetable's WorkWeight.
	workPrice
	parameters
)

var firstValues = [parameters]float64{
	lookAhead: 0.04, leadTime: 1.5, loyalty: 0.3, scarcity: 3, span: 0.65,
	lead: 1, fairness: 0.2, queueing: 0.3, caution: 2, workPrice: 6,
}

// valueRange is the factor by which a parameter may differ from its first value.
const valueRange = 100

// listingStyles counts the first styles, which decide how a sequence becomes a list.
const listingStyles = 5

// styles are ways to list the operations that lie too far apart for mutations to get from one to another soon.
var styles = []func(values *[parameters]float64){
	// Whatever is ready first, from a steady stream of orders.
	func(v *[parameters]float64) { v[fairness] = 20 },
	func(v *[parameters]float64) { v[fairness], v[span] = 20, v[span]/16 },
	nonDelay,
	func(v *[parameters]float64) { nonDelay(v); v[span] /= 16 },
	// One order after the other.
	func(v *[parameters]float64) { v[fairness], v[lead], v[queueing] = 0.002, 0.01, 0.3 },
	func(v *[parameters]float64) { v[workPrice] *= 5 },
	func(v *[parameters]float64) { v[loyalty] *= 5 },
	func(v *[parameters]float64) { v[caution] /= 20 },
}

// nonDelay lets no machine wait while it has work.
func nonDelay(v *[parameters]float64) {
	v[fairness], v[queueing] = 20, 3
}

// rule makes a list of all operations from a sequence of the orders. An order is a job that no other waits for, with
// its parts.
type rule struct {
	values   [parameters]float64
	sequence []int32
	// routes holds each job's.
	routes []int32
}

func (r *rule) copy(from *rule) {
	r.values = from.values
	r.sequence = append(r.sequence[:0], from.sequence...)
	r.routes = append(r.routes[:0], from.routes...)
}

// mutateValues changes some of the parameters from first on.
func (r *rule) mutateValues(first int, rng *search.RNG) {
	const mostFactor, changeShare = 4, 0.3
	surely := first + rng.IntN(parameters-first)
	for i := first; i < parameters; i++ {
		if i != surely && !rng.Chance(changeShare) {
			continue
		}
		factor := 1 + float64((mostFactor-1)*float64(rng.Float64()*rng.Float64()))
		if i == fairness || i == caution {
			factor = float64(factor * factor)
		}
		if rng.IntN(2) == 0 {
			factor = 1 / factor
		}
		r.values[i] = min(max(r.values[i]*factor, firstValues[i]/valueRange), firstValues[i]*valueRange)
	}
}

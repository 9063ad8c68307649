package bound

import (
	"cmp"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// supply is the most of a material that can have come by each instant.
type supply struct {
	// totals are in order of time, and each holds the amounts before it.
	totals   []shop.Receipt
	leadTime shop.Time
}

// newSupplies takes what operations produce at their earliest ends, or without those at time 0.
func newSupplies(p *shop.Problem, earliestEnd []shop.Time) []supply {
	if len(p.Materials) == 0 {
		return nil
	}
	supplies := make([]supply, len(p.Materials))
	for m := range p.Materials {
		material := &p.Materials[m]
		receipts := append([]shop.Receipt{{Amount: material.Stock}}, material.Receipts...)
		supplies[m] = supply{receipts, material.LeadTime.Time()}
	}
	for op := range p.Ops {
		for _, flow := range p.Ops[op].Produces() {
			receipt := shop.Receipt{Amount: flow.Amount}
			if earliestEnd != nil {
				receipt.At = earliestEnd[op]
			}
			supplies[flow.Material].totals = append(supplies[flow.Material].totals, receipt)
		}
	}
	for _, s := range supplies {
		slices.SortFunc(s.totals, func(a, b shop.Receipt) int { return cmp.Compare(a.At, b.At) })
		for i := 1; i < len(s.totals); i++ {
			s.totals[i].Amount += s.totals[i-1].Amount
		}
	}
	return supplies
}

// arrival returns the earliest instant by which so much can have come, or Never.
func (s *supply) arrival(amount int64) shop.Time {
	i := sort.Search(len(s.totals), func(i int) bool { return s.totals[i].Amount >= amount })
	if i == len(s.totals) {
		return s.leadTime
	}
	return min(s.totals[i].At, s.leadTime)
}

// depart hands the material out by priority. A visit's work is its amount, and it leaves when it has that.
func (s *supply) depart(visits []visit, priority func(visit) shop.Time) []departure {
	departures := make([]departure, len(visits))
	for i, v := range visits {
		departures[i].visit = v
	}
	slices.SortStableFunc(departures, func(a, b departure) int {
		return cmp.Compare(priority(b.visit), priority(a.visit))
	})
	var taken int64
	for i := range departures {
		taken += departures[i].work
		departures[i].at = s.arrival(taken)
	}
	return departures
}

// demand is the operations that take a material. Tails count from an operation's start.
type demand struct {
	supply
	// byOperation has tails to the makespan, and byJob to the job's own end.
	byOperation, byJob []visit
}

func (r *relaxation) demands(earliestEnd []shop.Time) []demand {
	p := r.p
	demands := make([]demand, len(p.Materials))
	for m, s := range newSupplies(p, earliestEnd) {
		demands[m].supply = s
	}
	for op := 0; op < len(p.Ops) && len(demands) > 0; op++ {
		for _, flow := range p.Ops[op].Consumes() {
			d, job := &demands[flow.Material], p.Ops[op].Job
			d.byOperation = append(d.byOperation, visit{task{work: flow.Amount, tail: r.work[op] + r.tail[op]}, job})
			d.byJob = addVisit(d.byJob, visit{task{work: flow.Amount, tail: r.work[op] + r.ownTail[op]}, job})
		}
	}
	return demands
}

// boundByMaterials bounds the makespan by each material alone, which is best given to the longest tail first.
func (r *relaxation) boundByMaterials(demands []demand) {
	for i := range demands {
		for _, d := range demands[i].depart(demands[i].byOperation, func(v visit) shop.Time { return v.tail }) {
			r.makespan = max(r.makespan, d.at+d.tail)
		}
	}
}

// raiseByMaterials bounds an objective of completions by the queue for each material.
func raiseByMaterials(o objective.Objective, r *relaxation, demands []demand, earliestEnd []shop.Time) (bound int64) {
	if len(demands) == 0 {
		return 0
	}
	alone := o.AtEnds(r.p, earliestEnd)
	for i := range demands {
		q := queue{p: r.p, earliestEnd: earliestEnd, visits: demands[i].byJob, depart: demands[i].depart}
		bound = max(bound, q.bound(o, alone))
	}
	return bound
}

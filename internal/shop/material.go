package shop

import (
	"slices"
	"strconv"
)

// Material is something that operations take from stock and give to it. Amounts are in Problem.AmountScale.
type Material struct {
	Name  string
	Stock int64
	// Receipts are in order of time, and none is before time 0.
	Receipts []Receipt
	// LeadTime is the instant from which any amount can be bought.
	LeadTime Limit
}

// Receipt is a delivery.
type Receipt struct {
	At     Time
	Amount int64
}

// Flow is an amount of a material that an operation takes or gives.
type Flow struct {
	Material int32
	Amount   int64
}

// ScarceMaterials reports, for each material, whether an operation may have to wait for it.
func (p *Problem) ScarceMaterials() []bool {
	if len(p.Materials) == 0 {
		return nil
	}
	demand := make([]int64, len(p.Materials))
	for op := range p.Ops {
		for _, flow := range p.Ops[op].Consumes() {
			demand[flow.Material] += flow.Amount
		}
	}
	scarce := make([]bool, len(p.Materials))
	for m := range p.Materials {
		scarce[m] = demand[m] > p.Materials[m].Stock && p.Materials[m].LeadTime.Time() > 0
	}
	return scarce
}

// FinalStocks returns, for each material, the most that can be left once all is received and all work is done, with
// nothing bought. Each job takes the route that leaves the most of it.
func (p *Problem) FinalStocks() []int64 {
	left := make([]int64, len(p.Materials))
	for m := range p.Materials {
		left[m] = p.Materials[m].Stock
		for _, receipt := range p.Materials[m].Receipts {
			left[m] += receipt.Amount
		}
	}
	for j := 0; j < len(p.Jobs) && len(left) > 0; j++ {
		for material, change := range p.NetChanges(int32(j)) {
			left[material] += change
		}
	}
	return left
}

// NetChanges returns what a job gives less what it takes, by material, on the open route that is best for each.
func (p *Problem) NetChanges(j int32) map[int32]int64 {
	job := &p.Jobs[j]
	var byRoute map[int32][]int64
	add := func(o *Operation, flows []Flow, sign int64) {
		for _, flow := range flows {
			if byRoute == nil {
				byRoute = map[int32][]int64{}
			}
			if byRoute[flow.Material] == nil {
				byRoute[flow.Material] = make([]int64, job.RouteCount())
			}
			for route := range job.RouteCount() {
				if o.Routes().Has(route) {
					byRoute[flow.Material][route] += sign * flow.Amount
				}
			}
		}
	}
	for op := job.First; op <= job.Last; op++ {
		add(&p.Ops[op], p.Ops[op].Consumes(), -1)
		add(&p.Ops[op], p.Ops[op].Produces(), 1)
	}
	if byRoute == nil {
		return nil
	}
	best := make(map[int32]int64, len(byRoute))
	for material, changes := range byRoute {
		for route := range job.RouteCount() {
			if !job.OpenRoutes.Has(route) {
				changes[route] = -Never
			}
		}
		best[material] = slices.Max(changes)
	}
	return best
}

// Quantity words an amount of a material, or a number of pieces, for a message.
func (p *Problem) Quantity(amount int64) string {
	return strconv.FormatFloat(float64(amount)/float64(max(1, p.AmountScale)), 'f', -1, 64)
}

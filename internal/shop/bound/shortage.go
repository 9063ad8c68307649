package bound

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// shortage finds a material of which there is too little, in all or before the work that would make more.
func shortage(p *shop.Problem) error {
	for m, left := range p.FinalStocks() {
		if left < 0 && !p.Materials[m].LeadTime.IsSet() {
			return shortageError(p, int32(m), -left)
		}
	}
	return starvation(withoutRoutes(p))
}

func shortageError(p *shop.Problem, material int32, missing int64) error {
	const mostNames = 10
	var names []string
	var needed int64
	takers := 0
	for j := range int32(len(p.Jobs)) {
		taken := -p.NetChanges(j)[material]
		if taken <= 0 {
			continue
		}
		needed += taken
		takers++
		if takers <= mostNames {
			names = append(names, fmt.Sprintf("%s (%s)", strconv.Quote(p.Jobs[j].Name), p.Quantity(taken)))
		}
	}
	if takers > mostNames {
		names = append(names, fmt.Sprintf("%d more", takers-mostNames))
	}
	return fmt.Errorf("materials[%d] (material %q): %s too few, and this is proven: the orders take %s, and stock, "+
		"receipts and production give %s. It is taken by %s. Add a receipt or a `leadTime`, or leave out an order",
		material, p.Materials[material].Name, p.Quantity(missing), p.Quantity(needed), p.Quantity(needed-missing),
		strings.Join(names, ", "))
}

// starvation lets every operation run that can, as if taking used nothing up. One that is left can never start.
func starvation(p *shop.Problem) error {
	r := newReach(p)
	for len(r.ready) > 0 {
		op := r.ready[len(r.ready)-1]
		r.ready = r.ready[:len(r.ready)-1]
		for next := range p.Successors(op) {
			if !p.Ops[next].Started {
				r.release(next)
			}
		}
		if !takesNoTime(&p.Ops[op]) {
			r.give(p.Ops[op].Produces())
		}
	}
	for _, op := range p.LinkOrder() {
		for _, flow := range p.Ops[op].Consumes() {
			material := &p.Materials[flow.Material]
			if most := r.there[flow.Material]; flow.Amount > most && !material.LeadTime.IsSet() {
				return fmt.Errorf("%s.consumes (%s): it can never start, and this is proven: "+
					"it takes %s of material %q, and at most %s can be there before it. "+
					"Add stock, a receipt or a `leadTime`",
					p.Field(op), p.Label(op), p.Quantity(flow.Amount), material.Name, p.Quantity(most))
			}
		}
	}
	return nil
}

// reach follows which operations can run at all.
type reach struct {
	// there is by material, and waiting counts the predecessors and materials that an operation lacks.
	there   []int64
	waiting []int32
	// takers are, by material, the operations that still wait for it, from the smallest amount on.
	takers [][]taker
	ready  []int32
}

type taker struct {
	op     int32
	amount int64
}

func newReach(p *shop.Problem) *reach {
	r := &reach{there: make([]int64, len(p.Materials)), waiting: make([]int32, len(p.Ops))}
	r.takers = make([][]taker, len(p.Materials))
	for link := range p.Links() {
		if !p.Ops[link.To].Started {
			r.waiting[link.To]++
		}
	}
	for op := range int32(len(p.Ops)) {
		for _, flow := range p.Ops[op].Consumes() {
			if !p.Materials[flow.Material].LeadTime.IsSet() {
				r.waiting[op]++
				r.takers[flow.Material] = append(r.takers[flow.Material], taker{op, flow.Amount})
			}
		}
		if r.waiting[op] == 0 {
			r.ready = append(r.ready, op)
		}
	}
	for m := range p.Materials {
		slices.SortFunc(r.takers[m], func(a, b taker) int { return cmp.Compare(a.amount, b.amount) })
		given := shop.Flow{Material: int32(m), Amount: p.Materials[m].Stock}
		for _, receipt := range p.Materials[m].Receipts {
			given.Amount += receipt.Amount
		}
		r.give([]shop.Flow{given})
	}
	// What takes no time can give at the instant at which it takes.
	for op := range p.Ops {
		if takesNoTime(&p.Ops[op]) {
			r.give(p.Ops[op].Produces())
		}
	}
	return r
}

func (r *reach) give(flows []shop.Flow) {
	for _, flow := range flows {
		m := flow.Material
		r.there[m] += flow.Amount
		for ; len(r.takers[m]) > 0 && r.takers[m][0].amount <= r.there[m]; r.takers[m] = r.takers[m][1:] {
			r.release(r.takers[m][0].op)
		}
	}
}

func (r *reach) release(op int32) {
	r.waiting[op]--
	if r.waiting[op] == 0 {
		r.ready = append(r.ready, op)
	}
}

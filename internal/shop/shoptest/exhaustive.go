package shoptest

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Optimum returns the least value of each objective, each on its own, and whether there is a feasible schedule.
// It tries every schedule, so it suits about eight operations.
func Optimum(p *shop.Problem) (best objective.Values, feasible bool) {
	Each(p, func(s *shop.Schedule) {
		for o, value := range objective.Measure(p, s) {
			if !feasible || value < best[o] {
				best[o] = value
			}
		}
		feasible = true
	})
	return best, feasible
}

// Each visits the earliest timing of every feasible choice of machines and turns. It reuses the schedule.
// It suits the features in All; EachTiming suits every one.
func Each(p *shop.Problem, visit func(*shop.Schedule)) {
	n := len(p.Ops)
	e := enumeration{p: p, visit: visit, placed: make([]bool, n), last: make([]int32, len(p.Machines))}
	e.s = &shop.Schedule{Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	for machine := range e.last {
		e.last[machine] = shop.None
	}
	e.extend(shop.None)
}

type enumeration struct {
	p      *shop.Problem
	s      *shop.Schedule
	visit  func(*shop.Schedule)
	placed []bool
	last   []int32
}

func (e *enumeration) extend(newest int32) {
	p, s := e.p, e.s
	if len(s.Order) == len(p.Ops) {
		e.visit(s)
		return
	}
	for op := range int32(len(p.Ops)) {
		ready, follows := !e.placed[op], false
		for before := range p.Predecessors(op) {
			ready, follows = ready && e.placed[before], follows || before == newest
		}
		if !ready {
			continue
		}
		for choice, option := range p.Ops[op].Options {
			// Two neighbours in the order that do not depend on each other give the same schedule either way round.
			if op > newest || follows || e.last[option.Machine] == newest {
				s.Choice[op] = int32(choice)
				e.try(op, option)
			}
		}
	}
}

func (e *enumeration) try(op int32, option shop.Option) {
	p, s := e.p, e.s
	prev, prevEnd := e.last[option.Machine], shop.Time(0)
	if prev != shop.None {
		prevEnd = s.End[prev]
	}
	s.Start[op], s.End[op] = p.Slot(op, option, p.Ready(op, s.End), prev, prevEnd)
	if pin := p.Ops[op].Pin; s.Start[op] >= shop.Never || (pin != shop.Unpinned && s.Start[op] != pin) {
		return
	}
	s.Order, e.placed[op], e.last[option.Machine] = append(s.Order, op), true, op
	e.extend(op)
	s.Order, e.placed[op], e.last[option.Machine] = s.Order[:len(s.Order)-1], false, prev
}

package reinsert

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	unlimited = math.MaxFloat64
	// earlinessWeight is what a mean end that is one mean duration later adds to the energy, where the goal's cost has
	// wide plateaus.
	earlinessWeight = 0.25
	// The weight of what breaks a hard limit or a ceiling starts at firstPenalty. After each sweep it grows by
	// penaltyGrowth while the current solution breaks one, and else shrinks by penaltyDecay, within its range.
	firstPenalty  = 4
	penaltyGrowth = 1.5
	penaltyDecay  = 0.9
	leastPenalty  = 0.5
	mostPenalty   = 1e4
)

// unitOf returns how much one move typically changes an objective. Energies count in such units.
func (f *facts) unitOf(o objective.Objective) float64 {
	unit := 1.0
	if o.IsTime() {
		unit = float64(f.meanWork)
	}
	if o.IsWeighted() {
		unit *= float64(f.meanWeight)
	}
	return unit
}

// rate scores the builder's full list in the objectives that the goal involves.
func (a *annealer) rate() rating {
	b, goal := a.builder, &a.task.Goal
	s := shop.Schedule{Choice: b.Choice, Start: b.Start, End: b.End}
	var r rating
	var ends float64
	for _, end := range b.End {
		if end >= shop.Never {
			r.Violation = min(r.Violation+shop.MaxTime, shop.Never)
		}
		ends += float64(end)
	}
	if r.Violation > 0 {
		for o := range r.Values {
			r.Values[o] = shop.Never
		}
		return r
	}
	r.meanEnd = ends / float64(len(b.End))
	if a.ratesMachines {
		s.Order = b.ByMachine(a.byMachine[:0])
		for op := range int32(len(a.Ops)) {
			if a.Option(&s, op).Machine == shop.None {
				s.Order = append(s.Order, op)
			}
		}
		a.byMachine, r.Values = s.Order, objective.Measure(a.Problem, &s)
	} else {
		for o := range objective.Count {
			if o == objective.Makespan || goal.Involves(o) {
				r.Values[o] = o.AtEnds(a.Problem, b.End)
			}
		}
	}
	if a.features.Has(shop.Pins | shop.Deadlines | shop.MaxLags) {
		r.Violation = min(a.Violation(&s)+b.Overrun(), shop.Never)
	}
	r.Moved = a.Moved(&s)
	return r
}

// energy is what the annealing minimises: the goal's cost, plus penalties.
func (a *annealer) energy(r *rating) float64 {
	energy := float64(a.task.Goal.Cost(&r.Score))/a.unit + float64(a.penalty*a.breach(r))
	return energy + float64(a.earliness*r.meanEnd)/float64(a.meanWork)
}

// breach measures how far a rating is from keeping the hard limits and the ceilings.
func (a *annealer) breach(r *rating) float64 {
	goal, breach := &a.task.Goal, 0.0
	if r.Violation > 0 {
		breach = 1 + float64(r.Violation)/float64(a.meanWork)
	}
	if goal.Excess(&r.Score) == 0 {
		return breach
	}
	breach += 1 + float64(max(0, r.Moved-goal.MaxMoved))
	for o := range objective.Count {
		if r.Values[o] > goal.Ceilings[o] {
			breach += float64(r.Values[o]-goal.Ceilings[o]) / a.unitOf(o)
		}
	}
	return breach
}

func (a *annealer) adaptPenalty() {
	if a.breach(&a.current.rating) > 0 {
		a.penalty = min(mostPenalty, a.penalty*penaltyGrowth)
	} else {
		a.penalty = max(leastPenalty, a.penalty*penaltyDecay)
	}
}

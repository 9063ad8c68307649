package search

import (
	"cmp"
	"math"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Unlimited is a ceiling that every value keeps.
const Unlimited = math.MaxInt64

// Goal is what one local search minimises: an objective, under ceilings on the others. A Ranking is reached by a
// series of goals.
type Goal struct {
	Objective objective.Objective
	// MoveCost is what each moved operation adds to the objective.
	MoveCost int64
	// FewestMoved minimises the number of moved operations instead. Objective then has a ceiling.
	FewestMoved bool
	// Ceilings holds the most that each objective may be, or Unlimited. MaxMoved is the ceiling on moved operations.
	Ceilings objective.Values
	MaxMoved int
	// Target is a Cost that is good enough to stop at, or -1.
	Target int64
	// Pareto lists the objectives whose trade-offs are worth offering on the way. It is nil where only the best counts.
	Pareto []objective.Objective
}

// Minimise returns the goal of one objective, without ceilings or a target.
func Minimise(o objective.Objective) Goal {
	g := Goal{Objective: o, MaxMoved: math.MaxInt, Target: -1}
	for i := range g.Ceilings {
		g.Ceilings[i] = Unlimited
	}
	return g
}

// HasCeilings reports whether anything but the hard limits constrains the search.
func (g *Goal) HasCeilings() bool {
	free := Minimise(g.Objective)
	return g.Ceilings != free.Ceilings || g.MaxMoved != free.MaxMoved
}

// Involves reports whether an objective's value matters to the goal.
func (g *Goal) Involves(o objective.Objective) bool {
	for _, traded := range g.Pareto {
		if traded == o {
			return true
		}
	}
	return o == g.Objective || g.Ceilings[o] != Unlimited
}

// Cost returns the number to minimise.
func (g *Goal) Cost(s *Score) int64 {
	if g.FewestMoved {
		return int64(s.Moved)
	}
	return s.cost(g.Objective, g.MoveCost)
}

// Excess sums how far a score is above the ceilings.
func (g *Goal) Excess(s *Score) int64 {
	excess := int64(max(0, s.Moved-g.MaxMoved))
	for o, ceiling := range &g.Ceilings {
		if s.Values[o] > ceiling {
			excess = min(shop.Never, excess+s.Values[o]-ceiling)
		}
	}
	return excess
}

// Compare ranks two scores, the better first: by hard limits, ceilings and cost. Among equals, a plan that moves
// less, ends sooner and takes less work leaves more room to improve.
func (g *Goal) Compare(a, b *Score) int {
	if order := cmp.Or(cmp.Compare(a.Violation, b.Violation), cmp.Compare(g.Excess(a), g.Excess(b))); order != 0 {
		return order
	}
	return cmp.Or(
		cmp.Compare(g.Cost(a), g.Cost(b)),
		cmp.Compare(a.Values[g.Objective], b.Values[g.Objective]),
		cmp.Compare(a.Moved, b.Moved),
		cmp.Compare(a.Values[objective.Makespan], b.Values[objective.Makespan]),
		cmp.Compare(a.Values[objective.TotalWorkload], b.Values[objective.TotalWorkload]),
	)
}

// Reached reports whether a score keeps every limit and meets the target.
func (g *Goal) Reached(s *Score) bool {
	return s.Violation == 0 && g.Cost(s) <= g.Target && g.Excess(s) == 0
}

package search

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Score is what a schedule achieves.
type Score struct {
	Values objective.Values
	// Moved counts the operations that it moves from the baseline.
	Moved int
	// Violation is the time by which it misses pins, deadlines and maximum lags. It is feasible only where that is 0.
	Violation shop.Time
}

// Evaluate scores a schedule.
func Evaluate(p *shop.Problem, s *shop.Schedule) Score {
	return Score{Values: objective.Measure(p, s), Moved: p.Moved(s), Violation: p.Violation(s)}
}

// cost returns an objective's value plus the price of the moved operations.
func (s *Score) cost(o objective.Objective, moveCost int64) int64 {
	if s.Moved > 0 && moveCost > shop.Never/int64(s.Moved) {
		return s.Values[o] + shop.Never
	}
	return s.Values[o] + moveCost*int64(s.Moved)
}

// Covers is the one dominance rule: it reports whether v is as good as w in each of the objectives.
func Covers(objectives []objective.Objective, v, w *objective.Values) bool {
	for _, o := range objectives {
		if v[o] > w[o] {
			return false
		}
	}
	return true
}

// TieBreakers decide, in this order, between schedules that are equal in what was asked for.
var TieBreakers = []objective.Objective{objective.WeightedTardiness, objective.Makespan, objective.TotalSetupTime}

var workloads = []objective.Objective{objective.TotalWorkload, objective.MaxWorkload}

// Ranking is the user's order of preference among schedules.
type Ranking struct {
	// Requested holds at least one objective.
	Requested []objective.Objective
	// Lexicographic asks for the one best schedule, in place of a Pareto set.
	Lexicographic bool
	// Front holds the objectives that tell the points of the Pareto set apart.
	Front []objective.Objective

	moveCost int64
}

// NewRanking returns the ranking of a problem's schedules.
func NewRanking(p *shop.Problem, requested []objective.Objective, lexicographic bool) Ranking {
	return Ranking{
		Requested: requested, Lexicographic: lexicographic && len(requested) > 1, Front: FrontObjectives(requested),
		moveCost: p.MoveCost,
	}
}

// FrontObjectives returns the objectives over which a search keeps a Pareto set: the requested ones, and with
// only one of those, makespan and the two workloads behind it.
func FrontObjectives(requested []objective.Objective) []objective.Objective {
	front := slices.Clone(requested)
	if len(requested) == 1 {
		for _, o := range append([]objective.Objective{objective.Makespan}, workloads...) {
			if o != requested[0] {
				front = append(front, o)
			}
		}
	}
	return front
}

// Pareto reports whether the user asked for a set of trade-offs.
func (r *Ranking) Pareto() bool {
	return len(r.Requested) > 1 && !r.Lexicographic
}

// CompareRequested ranks two scores, the better first, by what the user asked for: the hard limits, the first
// objective plus the price of moved operations, the other objectives, and fewer moved operations.
func (r *Ranking) CompareRequested(a, b *Score) int {
	if a.Violation != b.Violation {
		return cmp.Compare(a.Violation, b.Violation)
	}
	if x, y := a.cost(r.Requested[0], r.moveCost), b.cost(r.Requested[0], r.moveCost); x != y {
		return cmp.Compare(x, y)
	}
	return cmp.Or(compareIn(r.Requested[1:], a, b), cmp.Compare(a.Moved, b.Moved))
}

// Compare is CompareRequested, with ties broken by the TieBreakers and then the workloads.
func (r *Ranking) Compare(a, b *Score) int {
	if order := r.CompareRequested(a, b); order != 0 {
		return order
	}
	return cmp.Or(compareIn(TieBreakers, a, b), compareIn(workloads, a, b))
}

func compareIn(objectives []objective.Objective, a, b *Score) int {
	for _, o := range objectives {
		if a.Values[o] != b.Values[o] {
			return cmp.Compare(a.Values[o], b.Values[o])
		}
	}
	return 0
}

// SamePoint reports whether two schedules are one point of the Pareto set.
func (r *Ranking) SamePoint(v, w *objective.Values) bool {
	return Covers(r.Front, v, w) && Covers(r.Front, w, v)
}

// Covers reports whether a Pareto set that holds a has no use for b.
func (r *Ranking) Covers(a, b *Score) bool {
	if r.Lexicographic {
		return r.Compare(a, b) <= 0
	}
	return Covers(r.Front, &a.Values, &b.Values)
}

// Supersedes reports whether a point makes another one not worth keeping. A dominated point stays if it ranks
// first all the same, as one that moves fewer operations can.
func (r *Ranking) Supersedes(a, b *Score) bool {
	return r.Covers(a, b) && !r.SamePoint(&a.Values, &b.Values) && r.Compare(a, b) < 0
}

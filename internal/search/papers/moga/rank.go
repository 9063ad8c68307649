package moga

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// With diverse machines, a repeated assignment of machines costs so many fronts, and so many new ones cost one.
const (
	frontsEachRepeat     = 4
	assignmentsEachFront = 4
)

// ranking puts the better of parents and offspring first. The paper does not say what better is among several
// objectives. Here it is the number of the non-dominated front, plus a penalty for the newer chromosomes with the same
// values: otherwise the many schedules of one point would crowd out all others.
type ranking struct {
	objectives []objective.Objective
	// diverseMachines makes the penalty depend on the machines. Without it, each newer chromosome costs one front.
	diverseMachines bool
	sorter          decode.Sorter
	unsorted        []*chromosome
	// assignments counts the chromosomes of the point at hand by their machines.
	assignments map[uint64]int
}

func (r *ranking) sort(all []*chromosome, parents int) {
	r.unsorted = append(append(r.unsorted[:0], all[parents:]...), all[:parents]...)
	copy(all, r.unsorted)
	r.sortBy(all, func(c *chromosome) int64 { return int64(c.score.Moved) })
	for _, o := range slices.Backward(r.objectives) {
		r.sortBy(all, func(c *chromosome) int64 { return c.score.Values[o] })
	}
	r.sortBy(all, func(c *chromosome) int64 { return c.score.Violation })

	// In this order, only earlier chromosomes can dominate one. If a front does not, no later front does.
	var fronts [][]*chromosome
	var front, first int
	for i, c := range all {
		if i == 0 || !r.covers(c, all[i-1]) || c.score.Moved != all[i-1].score.Moved {
			if front, first = r.frontOf(c, fronts), i; front == len(fronts) {
				fronts = append(fronts, nil)
			}
			fronts[front] = append(fronts[front], c)
			clear(r.assignments)
		}
		c.standing = front + r.penalty(c, i-first)
	}
	r.sortBy(all, func(c *chromosome) int64 { return int64(c.standing) })
}

func (r *ranking) frontOf(c *chromosome, fronts [][]*chromosome) int {
	number, _ := slices.BinarySearchFunc(fronts, c, func(front []*chromosome, c *chromosome) int {
		if slices.ContainsFunc(front, func(other *chromosome) bool { return r.covers(other, c) }) {
			return -1
		}
		return 1
	})
	return number
}

// penalty is called for each chromosome of a point in turn, with the number of those before it.
func (r *ranking) penalty(c *chromosome, newer int) int {
	if !r.diverseMachines {
		return newer
	}
	assignment := c.assignment()
	repeats := r.assignments[assignment]
	r.assignments[assignment]++
	return repeats*frontsEachRepeat + len(r.assignments)/assignmentsEachFront
}

// sortBy is stable.
func (r *ranking) sortBy(all []*chromosome, key func(*chromosome) int64) {
	copy(r.unsorted, all)
	for i, c := range all {
		r.sorter.Keys()[i] = uint64(key(c))
	}
	for place, i := range r.sorter.Sort() {
		all[place] = r.unsorted[i]
	}
}

// covers reports whether a misses pins by less than b, or by as much and is worse in no objective.
func (r *ranking) covers(a, b *chromosome) bool {
	if a.score.Violation != b.score.Violation {
		return a.score.Violation < b.score.Violation
	}
	return search.Covers(r.objectives, &a.score.Values, &b.score.Values)
}

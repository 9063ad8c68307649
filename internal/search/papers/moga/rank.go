package moga

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// ranking puts the better of parents and offspring first. The paper does not say what better is among several
// objectives. Here it is the number of the non-dominated front, plus one for each newer chromosome with the same
// values: otherwise the many schedules of one point would crowd out all others.
type ranking struct {
	objectives []objective.Objective
	sorter     decode.Sorter
	unsorted   []*chromosome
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
	for i, c := range all {
		if i > 0 && r.covers(c, all[i-1]) && c.score.Moved == all[i-1].score.Moved {
			c.standing = all[i-1].standing + 1
			continue
		}
		c.standing, _ = slices.BinarySearchFunc(fronts, c, func(front []*chromosome, c *chromosome) int {
			if slices.ContainsFunc(front, func(other *chromosome) bool { return r.covers(other, c) }) {
				return -1
			}
			return 1
		})
		if c.standing == len(fronts) {
			fronts = append(fronts, nil)
		}
		fronts[c.standing] = append(fronts[c.standing], c)
	}
	r.sortBy(all, func(c *chromosome) int64 { return int64(c.standing) })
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

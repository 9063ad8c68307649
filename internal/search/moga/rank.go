package moga

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// rank sorts parents and offspring so that the better come first. The paper does not say what better is among
// several objectives. Here it is the number of the non-dominated front, plus one for each newer chromosome with the
// same values: otherwise the many schedules of one point would crowd out all others.
func rank(all []*chromosome, parents int, objectives []shop.Objective) {
	type entry struct {
		*chromosome
		age int
	}
	entries := make([]entry, len(all))
	for i, c := range all {
		entries[i] = entry{c, (i + len(all) - parents) % len(all)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if order := compare(a.chromosome, b.chromosome, objectives); order != 0 {
			return order
		}
		return a.age - b.age
	})
	// In this order, only earlier chromosomes can dominate one. If a front does not, no later front does.
	var fronts [][]*chromosome
	for i, e := range entries {
		c := e.chromosome
		all[i] = c
		if i > 0 && compare(c, all[i-1], objectives) == 0 {
			c.standing = all[i-1].standing + 1
			continue
		}
		c.standing, _ = slices.BinarySearchFunc(fronts, c, func(front []*chromosome, c *chromosome) int {
			if slices.ContainsFunc(front, func(other *chromosome) bool { return dominates(other, c, objectives) }) {
				return -1
			}
			return 1
		})
		if c.standing == len(fronts) {
			fronts = append(fronts, nil)
		}
		fronts[c.standing] = append(fronts[c.standing], c)
	}
	slices.SortStableFunc(all, func(a, b *chromosome) int { return a.standing - b.standing })
}

func compare(a, b *chromosome, objectives []shop.Objective) int {
	if a.score.PinDelay != b.score.PinDelay {
		return cmp.Compare(a.score.PinDelay, b.score.PinDelay)
	}
	for _, o := range objectives {
		if a.score.Values[o] != b.score.Values[o] {
			return cmp.Compare(a.score.Values[o], b.score.Values[o])
		}
	}
	return cmp.Compare(a.score.Moved, b.score.Moved)
}

// dominates reports whether a, which sorts before b, misses pins by less or is nowhere worse.
func dominates(a, b *chromosome, objectives []shop.Objective) bool {
	if a.score.PinDelay < b.score.PinDelay {
		return true
	}
	for _, o := range objectives {
		if a.score.Values[o] > b.score.Values[o] {
			return false
		}
	}
	return true
}

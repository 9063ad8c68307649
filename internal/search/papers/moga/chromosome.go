package moga

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// one is 1 in the fixed point of fractions, which gives the same result on every processor.
const one = 1 << 22

// chromosome has a gene for each operation, whose integer part is its machine and whose fraction is its priority.
type chromosome struct {
	choices, fractions []int32
	score              search.Score
	// standing is the place that the last selection gave it; 0 is the best.
	standing int
}

func (c *chromosome) set(from *chromosome) {
	c.choices, c.fractions = append(c.choices[:0], from.choices...), append(c.fractions[:0], from.fractions...)
}

// assignment is a hash of the machines.
func (c *chromosome) assignment() (hash uint64) {
	const oddMultiplier, fold = 0x9e3779b97f4a7c15, 29
	for _, choice := range c.choices {
		hash = (hash + uint64(choice) + 1) * oddMultiplier
		hash ^= hash >> fold
	}
	return hash
}

func (c *chromosome) encode(s *shop.Schedule) {
	copy(c.choices, s.Choice)
	for rank, op := range s.Order {
		c.fractions[op] = evenly(len(s.Order)-1-rank, len(s.Order))
	}
}

func evenly(rank, count int) int32 {
	return int32(int64(rank) * one / int64(count))
}

// draw gives an operation a machine by the probability table, and a random fraction.
func (c *chromosome) draw(p *shop.Problem, op int, rng *search.RNG) {
	c.choices[op], c.fractions[op] = machineAt(p.Ops[op].Options, rng.Float64()), int32(rng.IntN(one))
}

// machineAt returns the option at a point from 0 to 1 of the probability table, in which each has a share in
// proportion to one over its duration. A duration of 0 counts as half a tick.
func machineAt(options []shop.Option, point float64) int32 {
	share := func(option shop.Option) float64 { return 1 / max(0.5, float64(option.Duration)) }
	var total, reached float64
	for _, option := range options {
		total += share(option)
	}
	for choice, option := range options {
		if reached += share(option); point < reached/total {
			return int32(choice)
		}
	}
	return int32(len(options) - 1)
}

// blend is equation 1, exploration, for a positive alpha in fixed point, and equation 2, exploitation, for a negative.
func blend(child, better, worse []int32, alpha int64) {
	for i := range child {
		child[i] = better[i] + int32(alpha*int64(better[i]-worse[i])/one)
	}
}

// normalize spaces the fractions evenly from 0, in the order that they have (section 5.4).
func (c *chromosome) normalize(sorter *decode.Sorter) {
	for op, fraction := range c.fractions {
		sorter.Keys()[op] = uint64(fraction + one)
	}
	for rank, op := range sorter.Sort() {
		c.fractions[op] = evenly(rank, len(c.fractions))
	}
}

// sortWithinJobs deals each job's fractions out to its operations from the largest to the smallest.
func (c *chromosome) sortWithinJobs(p *shop.Problem) {
	for j := range p.Jobs {
		fractions := c.fractions[p.Jobs[j].First : p.Jobs[j].Last+1]
		slices.Sort(fractions)
		slices.Reverse(fractions)
	}
}

// clamp keeps fractions from reaching into the integer part where nothing normalizes them.
func (c *chromosome) clamp() {
	for op, fraction := range c.fractions {
		c.fractions[op] = min(max(fraction, 0), one-1)
	}
}

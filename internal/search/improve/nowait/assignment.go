package nowait

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// reduce takes the dual prices of the assignment problem off the arcs, by shortest augmenting paths. Every tour gets
// shorter by the same amount, no arc is negative, and the arcs of good tours are near 0.
func (g *graph) reduce() {
	n := int32(g.size)
	leaving, entering := make([]shop.Time, n), make([]shop.Time, n+1)
	// source is the city that is assigned to enter each city. The last entry is the root of a path.
	source, via := slices.Repeat([]int32{shop.None}, g.size+1), make([]int32, n)
	slack, reached := make([]shop.Time, n), make([]bool, n+1)
	for root := range n {
		source[n] = root
		clear(reached)
		for to := range slack {
			slack[to] = shop.Never
		}
		at := n
		for source[at] != shop.None {
			from, least, nearest := source[at], shop.Never, shop.None
			reached[at] = true
			for to := range n {
				if reached[to] {
					continue
				}
				if arc := g.length(from, to) - leaving[from] - entering[to]; to != from && arc < slack[to] {
					slack[to], via[to] = arc, at
				}
				if slack[to] < least {
					least, nearest = slack[to], to
				}
			}
			for to := range n + 1 {
				if reached[to] {
					leaving[source[to]] += least
					entering[to] -= least
				} else if to < n {
					slack[to] -= least
				}
			}
			at = nearest
		}
		for ; at != n; at = via[at] {
			source[at] = source[via[at]]
		}
	}
	for from := range g.size {
		g.reduction += leaving[from] + entering[from]
		for to := range g.size {
			g.lengths[from*g.size+to] -= leaving[from] + entering[to]
		}
	}
}

// Package breed crosses schedules and measures how far apart they are.
package breed

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Genome is a schedule that can tell how far it is from another.
type Genome struct {
	*shop.Schedule
	// turn is each operation's place on its machine.
	turn []int32
	// reassigned is the number of turns that another machine counts as.
	reassigned int
}

// NewGenome keeps the schedule.
func NewGenome(p *shop.Problem, s *shop.Schedule) Genome {
	g := Genome{Schedule: s, turn: make([]int32, len(s.Order)), reassigned: 1 + len(p.Ops)/len(p.Machines)/8}
	turns := make([]int32, len(p.Machines))
	for _, op := range s.Order {
		machine := p.Option(s, op).Machine
		g.turn[op] = turns[machine]
		turns[machine]++
	}
	return g
}

// Distance sums how far each operation's turn on its machine differs.
func (g *Genome) Distance(other *Genome) int {
	sum := 0
	for op, turn := range g.turn {
		if g.Choice[op] != other.Choice[op] {
			sum += g.reassigned
		} else {
			sum += int(max(turn-other.turn[op], other.turn[op]-turn))
		}
	}
	return sum
}

// Relink returns a schedule part of the way from x to y. It gets there by swapping neighbours in x's order that y
// has the other way round, so the child keeps all that the parents agree on and never needs repair.
func Relink(x, y *shop.Schedule, share float64, rng *search.RNG) (order, choice []int32) {
	choice = slices.Clone(x.Choice)
	for op := range choice {
		if choice[op] != y.Choice[op] && rng.Chance(share) {
			choice[op] = y.Choice[op]
		}
	}
	// The swaps sort x's order, written in y's positions.
	position := make([]int32, len(x.Order))
	for i, op := range y.Order {
		position[op] = int32(i)
	}
	order = make([]int32, len(x.Order))
	for i, op := range x.Order {
		order[i] = position[op]
	}
	for swaps := int(share * float64(inversions(order))); swaps > 0; {
		var coins uint64
		for i := rng.IntN(2); i+1 < len(order); i += 2 {
			if coins <= 1 {
				coins = rng.Uint64() | 1<<63
			}
			a, b := order[i], order[i+1]
			swap := (b - a) >> 31 & -int32(coins&1)
			order[i], order[i+1] = a^(a^b)&swap, b^(a^b)&swap
			swaps += int(swap)
			coins >>= 1
		}
	}
	for i, at := range order {
		order[i] = y.Order[at]
	}
	return order, choice
}

// inversions counts the pairs of a permutation that are out of order, with a Fenwick tree.
func inversions(permutation []int32) int {
	seen := make([]int32, len(permutation)+1)
	count := 0
	for i, value := range permutation {
		count += i
		for at := value; at > 0; at &= at - 1 {
			count -= int(seen[at])
		}
		for at := int(value) + 1; at < len(seen); at += at & -at {
			seen[at]++
		}
	}
	return count
}

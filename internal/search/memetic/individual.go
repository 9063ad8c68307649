package memetic

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// individual is a schedule whose order runs by start time.
type individual struct {
	*shop.Schedule
	makespan shop.Time
	workload shop.Time
	// turn is each operation's place on its machine.
	turn []int32
}

func newIndividual(p *shop.Problem, order, choice []int32, sorter *orderSorter) *individual {
	s := p.Build(order, choice)
	sorter.sort(order, func(op int32) shop.Time { return s.Start[op] })
	x := &individual{Schedule: s, makespan: slices.Max(s.End), turn: make([]int32, len(order))}
	turns := make([]int32, len(p.Machines))
	for _, op := range order {
		option := p.Option(s, op)
		x.turn[op] = turns[option.Machine]
		x.workload += option.Duration
		turns[option.Machine]++
	}
	return x
}

func compareFitness(x, y *individual) int {
	return cmp.Or(cmp.Compare(x.makespan, y.makespan), cmp.Compare(x.workload, y.workload))
}

// distance sums how far each operation's turn differs. Another machine counts as reassigned turns.
func (x *individual) distance(y *individual, reassigned int) int {
	sum := 0
	for op, turn := range x.turn {
		if x.Choice[op] != y.Choice[op] {
			sum += reassigned
		} else {
			sum += int(max(turn-y.turn[op], y.turn[op]-turn))
		}
	}
	return sum
}

// relink returns a schedule part of the way from x to y. It walks there by swapping neighbours in x's order that y
// has the other way round, so the child keeps all that the parents agree on and never needs repair.
func relink(x, y *individual, share float64, rng *search.RNG) (order, choice []int32) {
	choice = slices.Clone(x.Choice)
	for op := range choice {
		if choice[op] != y.Choice[op] && rng.Chance(share) {
			choice[op] = y.Choice[op]
		}
	}
	// The walk sorts x's order, written in y's positions.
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

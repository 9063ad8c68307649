package memetic

import (
	"cmp"
	"math"

	"github.com/jobshop-operator/jobshop/internal/search"
)

const (
	// A population starts from this size, and a child from so many moves for each operation.
	baseSize, jobShopMoves, flexibleMoves = 8, 12, 5
	leastMoves                            = 2000
	// baseBudget is the most CPU seconds, over the square of the operations, that those sizes suit.
	baseBudget   = 16e-6
	largestScale = 4
)

// sized fills in the parameters that the user left open. A larger budget goes in equal factors to the population, the
// moves of each child and the generations.
func (a Algorithm) sized(run *search.Run) Algorithm {
	ops, scale, threads := len(run.Problem.Ops), 1.0, 1
	if run.Stop.Iterations == 0 {
		threads = run.Threads
		seconds := (1 - run.Progress()) * run.Stop.TimeLimit.Seconds() * float64(threads)
		scale = min(max(math.Cbrt(seconds/float64(ops*ops)/baseBudget), 1), largestScale)
	}
	moves := jobShopMoves
	if run.Problem.Flexible() {
		moves = flexibleMoves
	}
	// Every thread gets as many children.
	size := (int(baseSize*scale) + threads - 1) / threads * threads
	return Algorithm{
		Population: cmp.Or(a.Population, size),
		TabuMoves:  cmp.Or(a.TabuMoves, max(leastMoves, int(scale*float64(moves*ops)))),
	}
}

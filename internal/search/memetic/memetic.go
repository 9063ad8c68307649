// Package memetic is the default solver: a genetic algorithm whose children are each improved by local search.
// It searches plain shops for makespan itself, and hands all other problems to package rich.
package memetic

import (
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
)

// Algorithm holds the parameters. One that is 0 follows from the problem's size and the budget.
type Algorithm struct {
	Population, TabuMoves int
}

// DefaultStop gives each run ten seconds.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{TimeLimit: 10 * time.Second}
}

// Start builds the first population.
func (a Algorithm) Start(run *search.Run) search.Population {
	return newPopulation(run, a)
}

// Package rich is the default solver's search for everything but the makespan of a plain shop: calendars, setups,
// pins and assemblies, every objective, Pareto fronts and replanning.
//
// It is a genetic algorithm. Each child gets a goal, and is improved towards it by annealing, or by tabu search
// where that suits the makespan. On a large shop a child takes many generations to grow up.
package rich

import (
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
)

// Algorithm holds the parameters. One that is 0 follows from the problem's size and the budget.
type Algorithm struct {
	Population int
	// TabuMoves is the length of a child's tabu search. Annealing tries trialsPerTabuMove times as many edits.
	TabuMoves int
}

// DefaultStop gives each run ten seconds.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{TimeLimit: 10 * time.Second}
}

// Start offers the earlier plan, if there is one, and the schedules of the dispatching rules.
func (a Algorithm) Start(run *search.Run) search.Population {
	return newPopulation(run, a)
}

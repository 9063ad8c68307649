// Package memetic is the default solver: a genetic algorithm whose children are each improved by local search.
// It searches plain shops for makespan itself, and hands all other problems to package rich.
package memetic

import (
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/rich"
	"github.com/jobshop-operator/jobshop/internal/search/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// largeShop is the number of operations beyond which one lineage gains more than a population.
const largeShop = 2500

// tenure is the least number of steps for which tabu search may not undo a move.
const tenure = 5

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
	switch {
	case run.Problem.Features() != 0 || len(run.Objectives) > 1 || run.Objectives[0] != objective.Makespan:
		return rich.Algorithm(a).Start(run)
	case len(run.Problem.Ops) > largeShop:
		return newLineage(run, a)
	default:
		return newPopulation(run, a)
	}
}

// worker is the working memory of one thread.
type worker struct {
	dispatcher
	tabu   *tabu.Search
	sorter orderSorter
}

func newWorkers(run *search.Run, most int) []*worker {
	workers := make([]*worker, min(run.Threads, most))
	for i := range workers {
		workers[i] = &worker{tabu: tabu.New(run.Problem)}
	}
	return workers
}

func tabuSettings(run *search.Run) tabu.Settings {
	return tabu.Settings{Goal: run.Goal(), Tenure: tenure, MachineTenure: tenure, Thrift: firstThrift.weights()}
}

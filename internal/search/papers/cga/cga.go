// Package cga is the cultural genetic algorithm of Wang and Li (2011) for job shops.
//
// The paper knows no choice of machine. Here a chromosome also has a string of machines, in which a gene may leave
// an operation to the machine where it ends first.
package cga

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The paper gives none of these sizes.
const (
	tournament = 2
	// goodBeliefs is the size of the belief space, whose first member is the paper's best chromosome belief space.
	goodBeliefs = 4
	// neighbours is the number of beliefs that the best member brings into each generation.
	neighbours = 1
)

var heuristics = [...]dispatch.Rule{dispatch.MWKR, dispatch.SPT, dispatch.LWKR}

// Algorithm holds the parameters.
type Algorithm struct {
	genetic.Scope
	Population int
	// Crossover is the probability for a pair, and Mutation that for a chromosome.
	Crossover, Mutation float64
	// LearningInterval is the number of generations between two updates of the belief space.
	LearningInterval int
	// Beliefs switches the belief space on, and HeuristicStart the dispatching rules in the first population. Without
	// both, this is the canonical algorithm that the paper compares with.
	Beliefs, HeuristicStart bool
}

// Paper returns the paper's parameters.
func Paper() Algorithm {
	return Algorithm{Population: 20, Crossover: 0.7, Mutation: 0.1, LearningInterval: 5, Beliefs: true, HeuristicStart: true}
}

// DefaultStop is the paper's for a shop of ten jobs and ten machines.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{Iterations: 5000}
}

type population struct {
	Algorithm
	run        *search.Run
	p          *shop.Problem
	flexible   bool
	members    *genetic.Population
	beliefs    *genetic.Beliefs
	generation int
}

// Start builds the first population, from three dispatching rules and at random.
func (a Algorithm) Start(run *search.Run) search.Population {
	p := run.Problem
	g := &population{Algorithm: a, run: run, p: p, flexible: p.Flexible()}
	g.members = genetic.NewPopulation(run, a.Population, func(w *genetic.Breeder, c *genetic.Chromosome, number, _ int) {
		if a.HeuristicStart && number < len(heuristics) {
			c.Encode(p, dispatch.NewPublished(p).Build(heuristics[number], w.RNG))
			return
		}
		c.ShuffleJobs(p, w.RNG)
		for op := range p.Ops {
			if len(p.Ops[op].Options) > 1 {
				c.Choices[op] = decode.EarliestEnd
			}
		}
	})
	if !run.Stopped() {
		g.beliefs = genetic.NewBeliefs(g.members, goodBeliefs)
	}
	return g
}

// Evolve is one round of Fig. 1.
func (g *population) Evolve() bool {
	g.members.Select(tournament)
	if g.Beliefs {
		g.beliefs.Influence(g.members, neighbours)
	}
	if !g.members.Vary(g.Crossover, g.cross, g.mutate) {
		return true
	}
	if g.generation++; g.generation%g.LearningInterval == 0 {
		g.beliefs.Accept(g.members, goodBeliefs)
	}
	return true
}

func (g *population) cross(w *genetic.Breeder, x, y *genetic.Chromosome) {
	w.Tools.CrossJobs(w.RNG, x.Jobs, y.Jobs)
	if g.flexible {
		genetic.ExchangePart(w.RNG, genetic.TwoPoints, x.Choices, y.Choices)
	}
}

// Package genace is the cultural algorithm of Ho and Tay (2004) for flexible job shops.
package genace

import (
	"slices"
	"sync"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// The paper names no method of selection.
	tournament = 2

	chromosomeBeliefs = 10
	// The numbers of a generation's best chromosomes that each belief space learns from.
	chromosomeTeachers = 5
	operationTeachers  = 10
	// neighbours is the number of beliefs that the best member brings into each generation.
	neighbours = 2
)

var compositeRules = [...]dispatch.Rule{dispatch.SPT, dispatch.LPT, dispatch.FIFO}

// Algorithm holds the parameters.
type Algorithm struct {
	genetic.Scope
	Population int
	// Crossover is the probability for a pair, and Mutation that for a chromosome.
	Crossover, Mutation float64
	// LearningInterval is the number of generations between two updates of the belief spaces.
	LearningInterval int
	// Bootstrap is the share of the first population that composite dispatching rules make.
	Bootstrap float64
	// OperationBeliefs and ChromosomeBeliefs switch the two belief spaces on.
	OperationBeliefs, ChromosomeBeliefs bool
	// InnerCuts keeps a string's two ends out of the exchange of machines and the inversion of jobs.
	InnerCuts bool
}

// Paper returns the paper's parameters.
func Paper() Algorithm {
	return Algorithm{
		Population: 100, Crossover: 0.75, Mutation: 0.3, LearningInterval: 5, Bootstrap: 0.5,
		OperationBeliefs: true, ChromosomeBeliefs: true, InnerCuts: true,
	}
}

// DefaultStop is the paper's.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{Iterations: 200}
}

type population struct {
	Algorithm
	p           *shop.Problem
	members     *genetic.Population
	operations  *operationBeliefs
	chromosomes *genetic.Beliefs
	generation  int
}

// Start builds the first population, and both belief spaces from it.
func (a Algorithm) Start(run *search.Run) search.Population {
	p := run.Problem
	dispatchers := sync.Pool{}
	members := genetic.NewPopulation(run, a.Population, func(w *genetic.Breeder, c *genetic.Chromosome, number, size int) {
		if number >= genetic.Share(a.Bootstrap, size) {
			c.ShuffleJobs(p, w.RNG)
			c.RandomChoices(p, w.RNG)
			return
		}
		d, _ := dispatchers.Get().(*dispatch.Dispatcher)
		if d == nil {
			d = dispatch.NewPublished(p)
		}
		// The paper's example gives a job's first operation the first idle machine. Its results for the rules alone
		// are those of the machine with the least wait. So the two take turns.
		build := d.Build
		if number%2 == 1 {
			build = d.Composite
		}
		c.Encode(p, build(compositeRules[number%len(compositeRules)], w.RNG))
		dispatchers.Put(d)
	})
	g := &population{Algorithm: a, p: p, members: members}
	if !run.Stopped() {
		g.chromosomes = genetic.NewBeliefs(members, chromosomeBeliefs)
		g.operations = newOperationBeliefs(p)
		g.operations.learn(g.best(operationTeachers))
	}
	return g
}

// Evolve is one round of Fig. 10.
func (g *population) Evolve() bool {
	g.members.Select(tournament)
	if g.ChromosomeBeliefs {
		g.chromosomes.Influence(g.members, neighbours)
	}
	if !g.members.Vary(g.Crossover, g.cross, g.mutate) {
		return true
	}
	if g.generation++; g.generation%g.LearningInterval == 0 {
		g.chromosomes.Accept(g.members, chromosomeTeachers)
		g.operations.learn(g.best(operationTeachers))
	}
	return true
}

func (a Algorithm) cut(rng *search.RNG, n int) (from, to int) {
	if a.InnerCuts {
		return genetic.InnerPoints(rng, n)
	}
	return genetic.TwoPoints(rng, n)
}

func (g *population) best(count int) []*genetic.Chromosome {
	ranked := g.members.Ranked()
	return ranked[:min(count, len(ranked))]
}

// cross and mutate are section V.D.
func (g *population) cross(w *genetic.Breeder, x, y *genetic.Chromosome) {
	w.Tools.CrossJobs(w.RNG, x.Jobs, y.Jobs)
	genetic.ExchangePart(w.RNG, g.cut, x.Choices, y.Choices)
}

func (g *population) mutate(w *genetic.Breeder, c *genetic.Chromosome) bool {
	if !w.RNG.Chance(g.Mutation) {
		return false
	}
	from, to := g.cut(w.RNG, len(c.Jobs))
	slices.Reverse(c.Jobs[from:to])
	if g.OperationBeliefs {
		g.operations.influence(w.RNG, c.Choices)
	} else {
		op := w.RNG.IntN(len(c.Choices))
		c.Choices[op] = int32(w.RNG.IntN(len(g.p.Ops[op].Options)))
	}
	return true
}

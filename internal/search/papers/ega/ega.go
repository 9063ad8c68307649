// Package ega is the effective genetic algorithm of Zhang, Gao and Shi (2011) for flexible job shops.
package ega

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const tournament = 3

// Algorithm holds the parameters.
type Algorithm struct {
	genetic.Scope
	Population int
	// Crossover is the probability for a pair, and Mutation that for a gene.
	Crossover, Mutation float64
	// GlobalSelection and LocalSelection are shares of the first population. The rest chooses machines at random.
	GlobalSelection, LocalSelection float64
}

// Paper returns the paper's parameters, with the largest population that it uses on Brandimarte's instances.
func Paper() Algorithm {
	return Algorithm{Population: 300, Crossover: 0.7, Mutation: 0.01, GlobalSelection: 0.6, LocalSelection: 0.3}
}

// DefaultStop is the paper's.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{Iterations: 100}
}

type population struct {
	Algorithm
	p       *shop.Problem
	members *genetic.Population
}

// Start builds the first population.
func (a Algorithm) Start(run *search.Run) search.Population {
	members := genetic.NewPopulation(run, a.Population, func(w *genetic.Breeder, c *genetic.Chromosome, number, size int) {
		a.Create(run.Problem, w.RNG, c, number, size)
	})
	return &population{a, run.Problem, members}
}

// Create fills in the member with the given number of a first population of the given size (section 4.3).
func (a Algorithm) Create(p *shop.Problem, rng *search.RNG, c *genetic.Chromosome, number, size int) {
	switch {
	case number < genetic.Share(a.GlobalSelection, size):
		GlobalSelection(p, rng, c.Choices)
	case number < genetic.Share(a.GlobalSelection+a.LocalSelection, size):
		LocalSelection(p, rng, c.Choices)
	default:
		c.RandomChoices(p, rng)
	}
	c.ShuffleJobs(p, rng)
}

// Evolve is the outer loop of Fig. 10. The children replace their parents: the paper keeps no elite.
func (e *population) Evolve() bool {
	e.members.Select(tournament)
	e.members.Vary(e.Crossover, cross, e.mutate)
	return true
}

// cross is section 4.5.
func cross(w *genetic.Breeder, x, y *genetic.Chromosome) {
	if w.RNG.Chance(0.5) {
		genetic.ExchangePart(w.RNG, genetic.TwoPoints, x.Choices, y.Choices)
	} else {
		genetic.ExchangeUniformly(w.RNG, x.Choices, y.Choices)
	}
	sets, children := w.Tools.PerJob[0], w.Tools.Children
	for job := range sets {
		sets[job] = int32(w.RNG.IntN(2))
	}
	pox(children[0], x.Jobs, y.Jobs, sets, 0)
	pox(children[1], y.Jobs, x.Jobs, sets, 1)
	copy(x.Jobs, children[0])
	copy(y.Jobs, children[1])
}

// pox keeps the genes of the jobs of one set where the first parent has them, and fills the other places with the
// other jobs in the order of the second.
func pox(child, first, second, sets []int32, kept int32) {
	next := 0
	for i, job := range first {
		if sets[job] != kept {
			for sets[second[next]] == kept {
				next++
			}
			job = second[next]
			next++
		}
		child[i] = job
	}
}

// mutate is section 4.6.
func (e *population) mutate(w *genetic.Breeder, c *genetic.Chromosome) (changed bool) {
	for i := range c.Jobs {
		if w.RNG.Chance(e.Mutation) {
			c.Choices[i], changed = fastest(&e.p.Ops[i]), true
		}
		if w.RNG.Chance(e.Mutation) {
			j := w.RNG.IntN(len(c.Jobs))
			c.Jobs[i], c.Jobs[j], changed = c.Jobs[j], c.Jobs[i], true
		}
	}
	return changed
}

func fastest(o *shop.Operation) int32 {
	best := 0
	for choice, option := range o.Options {
		if option.Duration < o.Options[best].Duration {
			best = choice
		}
	}
	return int32(best)
}

// Package moga is the multi-objective genetic algorithm of Hsieh and others (2016) for flexible job shops.
package moga

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const paperSolutions = 10_000

// Algorithm holds the parameters.
type Algorithm struct {
	genetic.Scope
	Population int
	// Crossover and Mutation are the shares of the population that have offspring in each way.
	Crossover, Mutation float64
	// Solutions ends the run once the repository holds so many. Where it is 0, the paper's 10,000 apply to a run
	// without limits of its own.
	Solutions int
	// Normalization switches on the even spacing of each chromosome's fractions.
	Normalization bool
	// SortedPriorities makes each job's fractions fall along the job. Otherwise one low priority holds back all that
	// follows it.
	SortedPriorities bool
	// DiverseMachines favours, among chromosomes of equal values, those with other machines than the rest.
	DiverseMachines bool
}

// Paper returns the parameters of the paper's text.
func Paper() Algorithm {
	return Algorithm{Population: 1000, Crossover: 0.95, Mutation: 0.05, Normalization: true}
}

// Default departs from the paper's text by sorting priorities, and keeps machines diverse where the text is silent.
func Default() Algorithm {
	a := Paper()
	a.SortedPriorities, a.DiverseMachines = true, true
	return a
}

// DefaultStop is the paper's.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{Iterations: 1000}
}

type tools struct {
	decoder *decode.Priority
	sorter  *decode.Sorter
}

type worker = genetic.Worker[tools]

type population struct {
	Algorithm
	run        *search.Run
	evaluator  *genetic.Evaluator[tools]
	repository *repository
	ranking    ranking
	// all holds the members and then their offspring; members and offspring are its two parts.
	all, members, offspring []*chromosome
	pairs                   int
}

// Start draws the first population from the probability table (section 5.1).
func (a Algorithm) Start(run *search.Run) search.Population {
	p := run.Problem
	if a.Solutions == 0 && run.OwnStop {
		a.Solutions = paperSolutions
	}
	size := genetic.Size(p, a.Population)
	m := &population{Algorithm: a, run: run, repository: newRepository(run), pairs: genetic.Share(a.Crossover, size) / 2}
	m.all = make([]*chromosome, size+2*m.pairs+genetic.Share(a.Mutation, size))
	for i := range m.all {
		m.all[i] = &chromosome{}
	}
	m.ranking = ranking{
		objectives: m.repository.objectives, diverseMachines: a.DiverseMachines,
		sorter: decode.NewSorter(len(m.all)), assignments: map[uint64]int{},
	}
	m.members, m.offspring = m.all[:size], m.all[size:]
	m.evaluator = genetic.NewEvaluator(run, func() tools {
		sorter := decode.NewSorter(len(p.Ops))
		return tools{decode.NewPriority(p), &sorter}
	})
	m.evaluator.Keep = m.repository.deposit

	inherited := genetic.Inherited(run, size)
	m.evaluator.Each(size, func(w *worker, i int) {
		c := m.members[i]
		c.choices, c.fractions = make([]int32, len(p.Ops)), make([]int32, len(p.Ops))
		if i < len(inherited) {
			c.encode(inherited[i])
		} else {
			for op := range p.Ops {
				c.draw(p, op, w.RNG)
			}
		}
		m.evaluate(w, c)
	})
	return m
}

// Evolve is one round of Fig. 15. The evaluator passes each schedule that no other dominates to the repository.
func (m *population) Evolve() bool {
	mutants := m.offspring[2*m.pairs:]
	if m.evaluator.Each(m.pairs, m.cross) && m.evaluator.Each(len(mutants), func(w *worker, i int) { m.mutate(w, mutants[i]) }) {
		m.ranking.sort(m.all, len(m.members))
	}
	return m.Solutions == 0 || m.repository.size < m.Solutions
}

func (m *population) anyMember(rng *search.RNG) *chromosome {
	return m.members[rng.IntN(len(m.members))]
}

// cross is section 5.2: the machines are exchanged, and the fractions explore in one child and exploit in the other.
func (m *population) cross(w *worker, pair int) {
	better, worse := m.anyMember(w.RNG), m.anyMember(w.RNG)
	if worse.standing < better.standing {
		better, worse = worse, better
	}
	explorer, exploiter := m.offspring[2*pair], m.offspring[2*pair+1]
	explorer.set(better)
	exploiter.set(worse)
	genetic.ExchangeUniformly(w.RNG, explorer.choices, exploiter.choices)
	blend(explorer.fractions, better.fractions, worse.fractions, int64(w.RNG.IntN(one)))
	blend(exploiter.fractions, better.fractions, worse.fractions, -int64(w.RNG.IntN(one)))
	m.evaluate(w, explorer)
	m.evaluate(w, exploiter)
}

// mutate is section 5.3: one gene, and each time with even odds one more, is drawn anew.
func (m *population) mutate(w *worker, c *chromosome) {
	c.set(m.anyMember(w.RNG))
	for more := true; more; more = w.RNG.Chance(0.5) {
		c.draw(m.run.Problem, w.RNG.IntN(len(c.choices)), w.RNG)
	}
	m.evaluate(w, c)
}

func (m *population) evaluate(w *worker, c *chromosome) {
	if m.Normalization {
		c.normalize(w.Tools.sorter)
	} else {
		c.clamp()
	}
	if m.SortedPriorities {
		c.sortWithinJobs(m.run.Problem)
	}
	c.score = w.Submit(c.decode(w.Tools.decoder))
}

func (c *chromosome) decode(decoder *decode.Priority) *shop.Schedule {
	return decoder.Decode(c.fractions, c.choices)
}

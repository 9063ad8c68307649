package genetic

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Tools are what one thread needs to breed chromosomes.
type Tools struct {
	Decoder *decode.Sequence
	// Children and PerJob are scratch space, with an item for each operation and each job.
	Children, PerJob [2][]int32
}

// NewTools returns the tools for a problem.
func NewTools(p *shop.Problem) *Tools {
	t := &Tools{Decoder: decode.NewSequence(p)}
	for i := range t.Children {
		t.Children[i], t.PerJob[i] = make([]int32, len(p.Ops)), make([]int32, len(p.Jobs))
	}
	return t
}

// Breeder is a thread that works on chromosomes.
type Breeder = Worker[*Tools]

// Population is a generation of chromosomes, and the steps of a canonical genetic algorithm on it.
type Population struct {
	*Evaluator[*Tools]
	Members []*Chromosome
	pool    []*Chromosome
}

// NewPopulation makes and evaluates a first population. Past the inherited schedules, create fills in each member,
// given its number and the size. The result is incomplete where the run has stopped.
func NewPopulation(run *search.Run, wanted int, create func(w *Breeder, c *Chromosome, number, size int)) *Population {
	p := run.Problem
	size := Size(p, wanted)
	pop := &Population{
		Evaluator: NewEvaluator(run, func() *Tools { return NewTools(p) }),
		Members:   make([]*Chromosome, size),
		pool:      make([]*Chromosome, size),
	}
	inherited := Inherited(run, size)
	pop.Each(size, func(w *Breeder, i int) {
		c := &Chromosome{Jobs: make([]int32, len(p.Ops)), Choices: make([]int32, len(p.Ops))}
		if i < len(inherited) {
			c.Encode(p, inherited[i])
		} else {
			create(w, c, i-len(inherited), size-len(inherited))
		}
		evaluate(w, c)
		pop.Members[i], pop.pool[i] = c, &Chromosome{}
	})
	return pop
}

func evaluate(w *Breeder, c *Chromosome) {
	c.Score = w.Submit(w.Tools.Decoder.Decode(c.Jobs, c.Choices))
}

// Select replaces the members by the winners of as many tournaments of the given size.
func (pop *Population) Select(tournament int) {
	draw := func() *Chromosome { return pop.Members[pop.run.RNG.IntN(len(pop.Members))] }
	for _, place := range pop.pool {
		winner := draw()
		for range tournament - 1 {
			if rival := draw(); pop.Compare(&rival.Score, &winner.Score) < 0 {
				winner = rival
			}
		}
		place.Set(winner)
	}
	pop.Members, pop.pool = pop.pool, pop.Members
}

// Vary crosses each pair of neighbours with the given probability, lets mutate at each member, and evaluates those
// that changed, which mutate reports. It returns false where the run has stopped.
func (pop *Population) Vary(crossover float64, cross func(w *Breeder, x, y *Chromosome), mutate func(w *Breeder, c *Chromosome) bool) bool {
	return pop.Each((len(pop.Members)+1)/2, func(w *Breeder, i int) {
		pair := pop.Members[2*i : min(2*i+2, len(pop.Members))]
		crossed := len(pair) == 2 && w.RNG.Chance(crossover) && !pair[0].equal(pair[1])
		if crossed {
			cross(w, pair[0], pair[1])
		}
		for _, c := range pair {
			if mutated := mutate(w, c); mutated || crossed {
				evaluate(w, c)
			}
		}
	})
}

// Ranked returns the members from the best to the worst.
func (pop *Population) Ranked() []*Chromosome {
	ranked := slices.Clone(pop.Members)
	slices.SortStableFunc(ranked, pop.compareMembers)
	return ranked
}

func (pop *Population) compareMembers(a, b *Chromosome) int {
	return pop.Compare(&a.Score, &b.Score)
}

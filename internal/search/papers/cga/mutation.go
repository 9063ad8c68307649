package cga

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
)

// searchBudget bounds the neighbour searches of one mutation, times the operations. It binds past 770 operations,
// where the paper's rule would make a mutation cost the square of their number.
const searchBudget = 200_000

// arrangements are the orders of three genes, the present one first.
var arrangements = [...][3]int{{0, 1, 2}, {0, 2, 1}, {1, 0, 2}, {1, 2, 0}, {2, 0, 1}, {2, 1, 0}}

// mutate searches the places at which a chromosome differs from the best of the beliefs.
func (g *population) mutate(w *genetic.Breeder, c *genetic.Chromosome) bool {
	if !w.RNG.Chance(g.Mutation) {
		return false
	}
	n := len(c.Jobs)
	if g.flexible {
		op := w.RNG.IntN(n)
		c.Choices[op] = int32(w.RNG.IntN(len(g.p.Ops[op].Options)))
	}
	if !g.Beliefs || n < 3 {
		swap(c.Jobs, w.RNG.IntN(n), w.RNG.IntN(n))
		return true
	}
	differing := w.Tools.Children[0][:0]
	for i, job := range g.beliefs.Held[0].Jobs {
		if c.Jobs[i] != job {
			differing = append(differing, int32(i))
		}
	}
	switch len(differing) {
	case 0:
		g.searchNeighbours(w.Tools, c, threePlaces(w.RNG, n))
	case 2:
		swap(c.Jobs, int(differing[0]), int(differing[1]))
	default:
		search.Shuffle(w.RNG, differing)
		for i := 0; i < min(len(differing)/3, max(1, searchBudget/n)) && !g.run.Expired(); i++ {
			g.searchNeighbours(w.Tools, c, [3]int32(differing[3*i:]))
		}
	}
	return true
}

func swap(jobs []int32, i, j int) {
	jobs[i], jobs[j] = jobs[j], jobs[i]
}

func threePlaces(rng *search.RNG, n int) [3]int32 {
	for {
		if a, b, c := rng.IntN(n), rng.IntN(n), rng.IntN(n); a != b && b != c && a != c {
			return [3]int32{int32(a), int32(b), int32(c)}
		}
	}
}

// searchNeighbours puts the genes at three places into the best of their orders; among equals, the last tried.
func (g *population) searchNeighbours(tools *genetic.Tools, c *genetic.Chromosome, places [3]int32) {
	put := func(genes [3]int32) {
		for i, place := range places {
			c.Jobs[place] = genes[i]
		}
	}
	were := [3]int32{c.Jobs[places[0]], c.Jobs[places[1]], c.Jobs[places[2]]}
	best, bestScore := were, search.Score{}
	for i, order := range arrangements {
		genes := [3]int32{were[order[0]], were[order[1]], were[order[2]]}
		if i > 0 && genes == best || g.run.Expired() {
			continue
		}
		put(genes)
		if score := g.members.Measure(tools.Decoder.Decode(c.Jobs, c.Choices)); i == 0 || g.members.Compare(&score, &bestScore) <= 0 {
			best, bestScore = genes, score
		}
	}
	put(best)
}

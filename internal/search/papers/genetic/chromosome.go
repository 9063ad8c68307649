package genetic

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Chromosome is the pair of strings that decode.Sequence reads.
type Chromosome struct {
	// Jobs names each job once for each of its operations.
	Jobs []int32
	// Choices holds an index into its options for each operation.
	Choices []int32
	Score   search.Score
}

// Set makes the chromosome a copy of another.
func (c *Chromosome) Set(from *Chromosome) {
	c.Jobs, c.Choices, c.Score = append(c.Jobs[:0], from.Jobs...), append(c.Choices[:0], from.Choices...), from.Score
}

// Encode sets the strings to those of a schedule.
func (c *Chromosome) Encode(p *shop.Problem, s *shop.Schedule) {
	for i, op := range s.Order {
		c.Jobs[i] = p.Ops[op].Job
	}
	copy(c.Choices, s.Choice)
}

// ShuffleJobs draws a random string of jobs.
func (c *Chromosome) ShuffleJobs(p *shop.Problem, rng *search.RNG) {
	for op := range p.Ops {
		c.Jobs[op] = p.Ops[op].Job
	}
	search.Shuffle(rng, c.Jobs)
}

// RandomChoices draws a machine for each operation.
func (c *Chromosome) RandomChoices(p *shop.Problem, rng *search.RNG) {
	for op := range p.Ops {
		c.Choices[op] = int32(rng.IntN(len(p.Ops[op].Options)))
	}
}

// Similarity counts the places at which two chromosomes have the same gene.
func (c *Chromosome) Similarity(other *Chromosome) int {
	same := 0
	for i := range c.Jobs {
		if c.Jobs[i] == other.Jobs[i] {
			same++
		}
		if c.Choices[i] == other.Choices[i] {
			same++
		}
	}
	return same
}

func (c *Chromosome) equal(other *Chromosome) bool {
	return slices.Equal(c.Jobs, other.Jobs) && slices.Equal(c.Choices, other.Choices)
}

// Cut draws the bounds of a part of a string of length n.
type Cut func(rng *search.RNG, n int) (from, to int)

// TwoPoints is the Cut of any non-empty part.
func TwoPoints(rng *search.RNG, n int) (from, to int) {
	a, b := rng.IntN(n), rng.IntN(n)
	return min(a, b), max(a, b) + 1
}

// InnerPoints is the Cut that leaves out the first and the last gene. The part is empty where there is no other.
func InnerPoints(rng *search.RNG, n int) (from, to int) {
	if n <= 2 {
		return 0, 0
	}
	from, to = TwoPoints(rng, n-2)
	return from + 1, to + 1
}

// ExchangePart is two-point crossover for strings in which a gene keeps its place.
func ExchangePart(rng *search.RNG, cut Cut, x, y []int32) {
	from, to := cut(rng, len(x))
	for i := from; i < to; i++ {
		x[i], y[i] = y[i], x[i]
	}
}

// ExchangeUniformly is uniform crossover for strings in which a gene keeps its place.
func ExchangeUniformly(rng *search.RNG, x, y []int32) {
	for i := range x {
		difference := (x[i] ^ y[i]) & -int32(rng.Uint64()&1)
		x[i], y[i] = x[i]^difference, y[i]^difference
	}
}

// CrossJobs is the two-point crossover for strings of jobs (Varela and others 2003). It replaces both parents.
func (t *Tools) CrossJobs(rng *search.RNG, x, y []int32) {
	from, to := TwoPoints(rng, len(x))
	t.implant(t.Children[0], x, y, from, to)
	t.implant(t.Children[1], y, x, from, to)
	copy(x, t.Children[0])
	copy(y, t.Children[1])
}

// implant takes the operations of donor[from:to] out of the receiver, and puts them in at the donor's place.
func (t *Tools) implant(child, donor, receiver []int32, from, to int) {
	before, within := t.PerJob[0], t.PerJob[1]
	clear(before)
	clear(within)
	for _, job := range donor[:from] {
		before[job]++
	}
	for _, job := range donor[from:to] {
		within[job]++
	}
	copy(child[from:], donor[from:to])
	i := 0
	for _, job := range receiver {
		if before[job] == 0 && within[job] > 0 {
			within[job]--
			continue
		}
		before[job] = max(0, before[job]-1)
		if i == from {
			i = to
		}
		child[i] = job
		i++
	}
}

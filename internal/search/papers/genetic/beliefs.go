package genetic

import "slices"

// Beliefs is a belief space of good chromosomes, which a cultural algorithm keeps beside its population.
type Beliefs struct {
	// Held are distinct, and the best comes first.
	Held     []*Chromosome
	capacity int
}

// NewBeliefs returns a space that holds a population's best, up to the capacity or the population's size.
func NewBeliefs(pop *Population, capacity int) *Beliefs {
	b := &Beliefs{capacity: min(capacity, len(pop.Members))}
	b.Accept(pop, capacity)
	return b
}

// Accept merges the population's best count members into the space. A newcomer goes ahead of its equals in score.
func (b *Beliefs) Accept(pop *Population, count int) {
	for _, c := range pop.Ranked()[:min(count, len(pop.Members))] {
		at, _ := slices.BinarySearchFunc(b.Held, c, pop.compareMembers)
		if at == b.capacity || slices.ContainsFunc(b.Held, c.equal) {
			continue
		}
		place := &Chromosome{}
		if last := b.capacity - 1; len(b.Held) > last {
			place, b.Held = b.Held[last], b.Held[:last]
		}
		place.Set(c)
		b.Held = slices.Insert(b.Held, at, place)
	}
}

// Influence copies the given number of beliefs, those most like the population's best member, over its worst
// members. The papers leave open how many good members bring in beliefs; with more than one, the population
// converges too soon.
func (b *Beliefs) Influence(pop *Population, neighbours int) {
	ranked := pop.Ranked()
	similarity := make([]int, len(b.Held))
	for i, belief := range b.Held {
		similarity[i] = belief.Similarity(ranked[0])
	}
	for i := range min(neighbours, len(b.Held), len(ranked)-1) {
		nearest := slices.Index(similarity, slices.Max(similarity))
		ranked[len(ranked)-1-i].Set(b.Held[nearest])
		similarity[nearest] = -1
	}
}

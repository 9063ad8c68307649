package nowait

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// neighbourCount is how many of a city's shortest arcs a move may add.
	neighbourCount = 12
	// kickReach is the most cities in each of the three stretches that a kick reorders.
	kickReach = 25
	// temperatureShare is the temperature at which a longer tour is accepted, as a share of the mean arc.
	temperatureShare = 0.01
)

// graph holds the arcs between all cities.
type graph struct {
	size       int
	lengths    []shop.Time
	neighbours [][]int32
	// reduction is what reduce has taken off every tour.
	reduction shop.Time
}

func newGraph(size int, length func(from, to int) shop.Time) graph {
	g := graph{size: size, lengths: make([]shop.Time, size*size), neighbours: make([][]int32, size)}
	for from := range size {
		for to := range size {
			g.lengths[from*size+to] = length(from, to)
		}
	}
	g.reduce()
	others := make([]int32, 0, size)
	for from := range int32(size) {
		others = others[:0]
		for to := range int32(size) {
			if to != from {
				others = append(others, to)
			}
		}
		slices.SortFunc(others, func(a, b int32) int {
			return cmp.Or(cmp.Compare(g.length(from, a), g.length(from, b)), cmp.Compare(a, b))
		})
		g.neighbours[from] = slices.Clone(others[:min(neighbourCount, len(others))])
	}
	return g
}

func (g *graph) length(from, to int32) shop.Time {
	return g.lengths[int(from)*g.size+int(to)]
}

func (g *graph) nearestNeighbours(first int32) []int32 {
	tour := make([]int32, g.size)
	for i := range tour {
		tour[i] = (first + int32(i)) % int32(g.size)
	}
	for i := 1; i < g.size; i++ {
		for j := i + 1; j < g.size; j++ {
			if g.length(tour[i-1], tour[j]) < g.length(tour[i-1], tour[i]) {
				tour[i], tour[j] = tour[j], tour[i]
			}
		}
	}
	return tour
}

// tour is a cycle under local search.
type tour struct {
	*graph
	cities, position []int32
	total            shop.Time
	// active lists the cities from which an improving move may start.
	active, scratch []int32
}

// shorten is an iterated local search: it kicks the tour, descends by or-opt, and goes back if that is much longer.
func (g *graph) shorten(cities []int32, t *improve.Task) []int32 {
	current := &tour{graph: g, cities: cities, position: make([]int32, g.size), active: slices.Clone(cities), total: g.reduction}
	for i, city := range cities {
		current.position[city] = int32(i)
		current.total += g.length(city, cities[(i+1)%g.size])
	}
	current.descend()
	best, bestTotal := slices.Clone(cities), current.total
	kept, keptPositions, keptTotal := slices.Clone(cities), slices.Clone(current.position), current.total
	temperature := temperatureShare * float64(current.total) / float64(g.size)
	kicks := 0
	for ; kicks < t.Moves && g.size > 3 && bestTotal > t.Goal.Target && !t.Expired(); kicks++ {
		current.kick(t.RNG)
		current.descend()
		if current.total > keptTotal+shop.Time(cooling.Threshold(temperature, t.RNG)) {
			copy(cities, kept)
			copy(current.position, keptPositions)
			current.total = keptTotal
			continue
		}
		copy(kept, cities)
		copy(keptPositions, current.position)
		if keptTotal = current.total; keptTotal < bestTotal {
			copy(best, cities)
			bestTotal = keptTotal
		}
	}
	t.CountMoves(kicks)
	return best
}

// at returns the city so many steps after another, for up to a whole round.
func (t *tour) at(city int32, steps int) int32 {
	i := int(t.position[city]) + steps
	if i >= t.size {
		i -= t.size
	}
	return t.cities[i]
}

func (t *tour) steps(from, to int32) int {
	steps := int(t.position[to] - t.position[from])
	if steps <= 0 {
		steps += t.size
	}
	return steps
}

func (t *tour) descend() {
	for len(t.active) > 0 {
		a := t.active[len(t.active)-1]
		t.active = t.active[:len(t.active)-1]
		t.improveFrom(a)
	}
}

// improveFrom makes the first exchange of two stretches after a city that shortens the tour.
func (t *tour) improveFrom(a int32) {
	afterA := t.at(a, 1)
	for _, afterB := range t.neighbours[a] {
		toB := t.steps(a, afterB) - 1
		if t.length(a, afterB) >= t.length(a, afterA) {
			return
		}
		b := t.at(a, toB)
		gain := t.length(a, afterA) - t.length(a, afterB) + t.length(b, afterB)
		for _, afterC := range t.neighbours[b] {
			if t.length(b, afterC) >= gain {
				break
			}
			if toC := t.steps(a, afterC) - 1; toC > toB {
				if c := t.at(a, toC); gain-t.length(b, afterC)+t.length(c, afterC)-t.length(c, afterA) > 0 {
					t.exchange(a, toB, toC)
					return
				}
			}
		}
	}
}

// exchange swaps the stretch that ends so many steps after a city with the one that follows it.
func (t *tour) exchange(a int32, toB, toC int) {
	b, c := t.at(a, toB), t.at(a, toC)
	afterA, afterB, afterC := t.at(a, 1), t.at(b, 1), t.at(c, 1)
	t.total += t.length(a, afterB) + t.length(c, afterA) + t.length(b, afterC) - t.length(a, afterA) - t.length(b, afterB) - t.length(c, afterC)
	t.scratch = t.scratch[:0]
	for i := range toC {
		t.scratch = append(t.scratch, t.at(a, 1+(toB+i)%toC))
	}
	i := int(t.position[a])
	for _, city := range t.scratch {
		if i++; i == t.size {
			i = 0
		}
		t.cities[i], t.position[city] = city, int32(i)
	}
	t.active = append(t.active, a, b, c)
}

// kick reverses the order of three stretches in a row, which no single exchange undoes.
func (t *tour) kick(rng *search.RNG) {
	reach, a := min(kickReach, (t.size-1)/3), int32(rng.IntN(t.size))
	x, y, z := 1+rng.IntN(reach), 1+rng.IntN(reach), 1+rng.IntN(reach)
	t.exchange(a, x, x+y)
	t.exchange(a, x+y, x+y+z)
}

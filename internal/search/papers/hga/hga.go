// Package hga is the hybrid genetic algorithm of Gonçalves, Mendes and Resende (2005) for job shops.
//
// The paper knows no choice of machine. On a flexible shop a chromosome has a third key for each operation.
package hga

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Schedules is the class of schedules that chromosomes decode into. Its value is the name that manifests use.
type Schedules string

// The classes, from the smallest to the largest.
const (
	NonDelay      Schedules = "nonDelay"
	Parameterized Schedules = "parameterized"
	Active        Schedules = "active"
)

// Eligibility says what an operation must do within the delay to be eligible. Its value is the name that manifests use.
type Eligibility string

const (
	// JobReady is the letter of Fig. 6: the operation's predecessors end.
	JobReady Eligibility = "job"
	// MachineReady asks that it can also start on its machine. Only this gives the paper's non-delay makespans.
	MachineReady Eligibility = "machine"
)

// Algorithm holds the parameters.
type Algorithm struct {
	genetic.Scope
	// Population is twice the number of operations where it is 0.
	Population int
	// Elites and Immigrants are shares of each generation. The rest are children.
	Elites, Immigrants float64
	// Parents is the share of a generation, from the best on, that parents are drawn from.
	Parents float64
	// Bias is the probability that a child's gene is its better parent's.
	Bias      float64
	Schedules Schedules
	// DelayFactor times the longest duration is the greatest delay in a parameterized active schedule.
	DelayFactor float64
	// DelayExponent is the power of a delay key that gives its share of the greatest delay. Above 1, long delays are rare.
	DelayExponent int
	// Eligibility applies to parameterized active schedules. Non-delay ones always wait for the machine.
	Eligibility Eligibility
	LocalSearch bool
}

// Paper returns the parameters of the paper's text.
func Paper() Algorithm {
	return Algorithm{
		Elites: 0.1, Immigrants: 0.2, Parents: 1, Bias: 0.7,
		Schedules: Parameterized, DelayFactor: 1.5, DelayExponent: 1, Eligibility: JobReady, LocalSearch: true,
	}
}

// Default departs from the paper's text, which does not give the paper's results.
func Default() Algorithm {
	a := Paper()
	a.Eligibility, a.DelayFactor, a.DelayExponent, a.Parents = MachineReady, 1, 3, 0.8
	return a
}

// DefaultStop is the paper's.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{Iterations: 400}
}

type individual struct {
	keys  []key
	score search.Score
}

type tools struct {
	generate func(keys []key) *shop.Schedule
	improver *improver
}

type worker = genetic.Worker[tools]

type population struct {
	Algorithm
	evaluator *genetic.Evaluator[tools]
	genes     int
	// members are sorted, the best first.
	members, next []individual
}

// Start builds the first population at random.
func (a Algorithm) Start(run *search.Run) search.Population {
	p := run.Problem
	if a.Population == 0 {
		a.Population = 2 * len(p.Ops)
	}
	size := genetic.Size(p, a.Population)
	h := &population{Algorithm: a, genes: 2 * len(p.Ops), members: make([]individual, size), next: make([]individual, size)}
	if p.Flexible() {
		h.genes += len(p.Ops)
	}
	h.evaluator = genetic.NewEvaluator(run, func() tools {
		if classic := newClassicGenerator(p, a); classic != nil {
			return tools{classic.generate, newImprover(run)}
		}
		return tools{newGenerator(p, a).generate, newImprover(run)}
	})
	inherited := genetic.Inherited(run, size)
	h.fill(0, func(w *worker, place int, keys []key) {
		if place < len(inherited) {
			encode(p, inherited[place], keys)
		} else {
			randomize(w.RNG, keys)
		}
	})
	return h
}

// Evolve is the transition of Fig. 5.
func (h *population) Evolve() bool {
	size := len(h.members)
	elites := min(size-1, genetic.Share(h.Elites, size))
	parents := max(1, genetic.Share(h.Parents, size))
	for i, elite := range h.members[:elites] {
		h.next[i] = individual{append(h.next[i].keys[:0], elite.keys...), elite.score}
	}
	h.fill(elites, func(w *worker, place int, keys []key) {
		if place < size-genetic.Share(h.Immigrants, size) {
			// The paper does not say which of the two random parents is the first. Here it is the better.
			i, j := w.RNG.IntN(parents), w.RNG.IntN(parents)
			cross(keys, h.members[min(i, j)].keys, h.members[max(i, j)].keys, w.RNG, h.Bias)
		} else {
			randomize(w.RNG, keys)
		}
	})
	return true
}

// fill creates and evaluates the next generation from a place on, and makes it the present one.
func (h *population) fill(from int, create func(w *worker, place int, keys []key)) {
	h.evaluator.Each(len(h.next)-from, func(w *worker, task int) {
		child := &h.next[from+task]
		if child.keys == nil {
			child.keys = make([]key, h.genes)
		}
		create(w, from+task, child.keys)
		child.score = w.Submit(h.schedule(w.Tools, child.keys))
	})
	slices.SortStableFunc(h.next, func(a, b individual) int { return h.evaluator.Compare(&a.score, &b.score) })
	h.members, h.next = h.next, h.members
}

// schedule is Fig. 2: decoding, schedule generation, improvement.
func (h *population) schedule(t tools, keys []key) *shop.Schedule {
	s := t.generate(keys)
	if h.LocalSearch {
		t.improver.improve(s)
	}
	return s
}

package memetic

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/tabu"
)

// firstSpread is the first spread, as a share of the founders' mean distance.
const firstSpread = 0.4

// population evolves whole schedules.
type population struct {
	run      *search.Run
	size     int
	settings tabu.Settings
	workers  []*worker
	members  []*individual
	// spread is the least distance between survivors at the start. It shrinks to nothing as the budget is spent.
	spread float64
	thrift thrift
}

func newPopulation(run *search.Run, a Algorithm) *population {
	a = a.sized(run)
	pop := &population{run: run, size: a.Population, settings: tabuSettings(run), thrift: firstThrift}
	pop.settings.Moves, pop.settings.Patience = a.TabuMoves, a.TabuMoves
	pop.workers = newWorkers(run, pop.size)
	for _, w := range pop.workers {
		w.sorter = newOrderSorter(len(run.Problem.Ops))
	}
	pop.members = pop.raise(pop.found)
	pop.spread = firstSpread * breed.MeanDistance(pop.members, distance)
	return pop
}

// found makes a founder: a schedule of the checkpoint, if there is one, or else by a recipe with some noise.
func (pop *population) found(w *worker, i int, rng *search.RNG) (order, choice []int32) {
	if points := pop.run.Archive().Points(); i == 0 && len(points) > 0 {
		best := points[0].Schedules[0]
		return slices.Clone(best.Order), slices.Clone(best.Choice)
	}
	p := pop.run.Problem
	r := newRouting(p, chooseMachines(p, 1<<rng.IntN(4), rng))
	rule := recipe{backward: rng.Chance(0.5), bias: make([]int64, len(p.Jobs))}
	rule.weights[workLeft], rule.weights[jobSlope] = 16, 32
	typical := slices.Max(r.load) * int64(len(p.Machines)) / int64(len(p.Jobs))
	for j := range rule.bias {
		rule.bias[j] = int64(rng.IntN(int(1 + 8*typical)))
	}
	_, order = w.dispatch(r, &rule)
	return slices.Clone(order), r.choice
}

// Evolve crosses each member with another, and keeps the best of parents and children that are far enough apart.
func (pop *population) Evolve() bool {
	search.Shuffle(pop.run.RNG, pop.members)
	children := pop.raise(func(_ *worker, i int, rng *search.RNG) (order, choice []int32) {
		x, y := pop.members[i], pop.members[(i+1)%len(pop.members)]
		return breed.Relink(x.Schedule, y.Schedule, 0.5, rng)
	})
	if !pop.run.Stopped() {
		candidates := slices.Concat(children, pop.members)
		slices.SortStableFunc(candidates, compareFitness)
		pop.members = breed.Survivors(candidates, pop.size, max(1, int(pop.spread*(1-pop.run.Progress()))), distance)
	}
	return true
}

// raise makes a generation's children, improves each by tabu search, and offers them to the run.
func (pop *population) raise(conceive func(w *worker, i int, rng *search.RNG) (order, choice []int32)) []*individual {
	run := pop.run
	children, rngs := make([]*individual, pop.size), make([]*search.RNG, pop.size)
	for i := range rngs {
		rngs[i] = run.RNG.Split()
	}
	search.Parallel(len(pop.workers), pop.size, func(thread, i int) {
		if i > 0 && run.Expired() {
			return
		}
		w := pop.workers[thread]
		order, choice := conceive(w, i, rngs[i])
		thrift, settings := pop.thrift.varied(rngs[i]), pop.settings
		settings.Thrift = thrift.weights()
		_, moves := w.tabu.Improve(tabu.Window{Order: order, Choice: choice}, settings, rngs[i], run.Expired)
		run.CountMoves(moves)
		children[i] = newIndividual(run.Problem, order, choice, &w.sorter)
		children[i].thrift = thrift
	})
	children = slices.DeleteFunc(children, func(x *individual) bool { return x == nil })
	for _, child := range children {
		run.Offer(child.Schedule)
	}
	pop.thrift.learn(children)
	return children
}

package memetic

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// recipesEachGeneration is small because one dispatch of a large shop is slow.
	recipesEachGeneration = 2
	recipesKept           = 4
)

// classicRecipes start the evolution: most work left, tempered by short operations, by the hunger of the next
// machine, and by the bottlenecks.
var classicRecipes = [][traits]int64{
	{workLeft: 64, ownDuration: -256, nextQueue: -256},
	{workLeft: 64, ownDuration: 64},
	{workLeft: 16, ownDuration: -256, nextQueue: -256, nextLoad: 64, scarceWorkLeft: 16, jobSlope: 16},
}

// trial is a recipe and the makespan it gave.
type trial struct {
	recipe
	routing  *routing
	makespan shop.Time
}

// cookbook evolves dispatching recipes for one shop. On a large shop, a better recipe gains more than any
// local search could in the same time.
type cookbook struct {
	run     *search.Run
	workers []*worker
	untried []trial
	// kept holds the best trials, best first.
	kept []trial
	// tried counts all trials, and lastGain those up to the best.
	tried, lastGain int
}

func newCookbook(run *search.Run, workers []*worker) *cookbook {
	p := run.Problem
	thrifts := []int64{1}
	if p.Flexible() {
		thrifts = []int64{4, 1, 16}
	}
	c := &cookbook{run: run, workers: workers}
	for _, thrift := range thrifts {
		r := newRouting(p, chooseMachines(p, thrift, run.RNG))
		for _, backward := range []bool{false, true} {
			for _, weights := range classicRecipes {
				c.untried = append(c.untried, trial{recipe: recipe{weights: weights, backward: backward}, routing: r})
			}
		}
	}
	return c
}

// try dispatches more recipes, and offers the run each schedule that beats all before it.
func (c *cookbook) try(count int) {
	for len(c.untried) < count {
		c.untried = append(c.untried, c.child())
	}
	trials := c.untried[:count]
	c.untried = c.untried[count:]
	record := shop.Never
	if len(c.kept) > 0 {
		record = c.kept[0].makespan
	}
	schedules := make([]*shop.Schedule, count)
	search.Parallel(len(c.workers), count, func(thread, i int) {
		t := &trials[i]
		if t.makespan = shop.Never; len(c.kept) > 0 && c.run.Expired() {
			return
		}
		var order []int32
		if t.makespan, order = c.workers[thread].dispatch(t.routing, &t.recipe); t.makespan < record {
			schedules[i] = c.run.Problem.Build(slices.Clone(order), t.routing.choice)
		}
	})
	c.tried += count
	for _, s := range schedules {
		if s != nil {
			c.run.Offer(s)
			c.lastGain = c.tried
		}
	}
	c.kept = append(c.kept, trials...)
	slices.SortStableFunc(c.kept, func(a, b trial) int { return cmp.Compare(a.makespan, b.makespan) })
	c.kept = c.kept[:min(len(c.kept), recipesKept)]
}

// child crosses two kept recipes, and changes a weight or two.
func (c *cookbook) child() trial {
	rng := c.run.RNG
	child, other := c.kept[min(rng.IntN(len(c.kept)), rng.IntN(len(c.kept)))], c.kept[rng.IntN(len(c.kept))]
	for i, weight := range other.weights {
		if rng.Chance(0.25) {
			child.weights[i] = weight
		}
	}
	if rng.Chance(0.1) {
		child.backward = !child.backward
	}
	for range 1 + rng.IntN(2) {
		weight := &child.weights[rng.IntN(traits)]
		switch factor := int64(10 + rng.IntN(20)); {
		case *weight == 0 || rng.Chance(0.15):
			*weight = int64(2*rng.IntN(2)-1) << rng.IntN(9)
		case rng.Chance(0.5):
			*weight = min(max(*weight*factor/8, -maxWeight), maxWeight)
		default:
			*weight = *weight * 8 / factor
		}
	}
	return child
}

const maxWeight = 1 << 16

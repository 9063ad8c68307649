package window

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/priority"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// rulesEachGeneration is small because one dispatch of a large shop is slow.
	rulesEachGeneration = 2
	rulesKept           = 4

	// A child takes each weight from its other parent at crossoverRate, and changes direction at reversalRate.
	crossoverRate, reversalRate = 0.25, 0.1
	// A mutation multiplies or divides a weight by so many eighths, or at resetRate draws a power of two of up to resetBits.
	leastEighths, mostEighths = 10, 30
	resetRate, resetBits      = 0.15, 9
	maxWeight                 = 1 << 16
)

// trial is a rule and the cost it gave.
type trial struct {
	priority.Rule
	routing *priority.Routing
	cost    int64
}

// ruleSearch evolves dispatching rules for one shop. On a large shop, a better rule gains more than any
// local search could in the same time.
type ruleSearch struct {
	*improver
	untried []trial
	// kept holds the best trials, best first.
	kept []trial
	// tried counts all trials, and lastGain those up to the best.
	tried, lastGain int
}

func newRuleSearch(im *improver, rng *search.RNG) *ruleSearch {
	p := im.problem
	durationWeights := []int64{1}
	if p.Flexible() {
		durationWeights = []int64{4, 1, 16}
	}
	classics, directions := priority.MakespanRules, []bool{false, true}
	if im.dues != nil {
		classics, directions = priority.DueDateRules, directions[:1]
	}
	c := &ruleSearch{improver: im}
	for _, durationWeight := range durationWeights {
		r := priority.NewRouting(p, priority.ChooseMachines(p, durationWeight, rng))
		r.AimAt(im.dues)
		for _, backward := range directions {
			for _, weights := range classics {
				c.untried = append(c.untried, trial{Rule: priority.Rule{Weights: weights, Backward: backward}, routing: r})
			}
		}
	}
	return c
}

// try dispatches more rules, and returns the best of their schedules if it beats all before it.
func (c *ruleSearch) try(count int, task *improve.Task) *shop.Schedule {
	for len(c.untried) < count {
		c.untried = append(c.untried, c.child(task.RNG))
	}
	trials := c.untried[:count]
	c.untried = c.untried[count:]
	record := shop.Never
	if len(c.kept) > 0 {
		record = c.kept[0].cost
	}
	schedules := make([]*shop.Schedule, count)
	search.Parallel(task.Threads, count, func(thread, i int) {
		t := &trials[i]
		if t.cost = shop.Never; len(c.kept) > 0 && task.Expired() {
			return
		}
		var order []int32
		if t.cost, order = c.workers.Get(task.Thread+thread).dispatcher.Dispatch(t.routing, &t.Rule); t.cost < record {
			schedules[i] = c.problem.Build(slices.Clone(order), slices.Clone(t.routing.Choice))
		}
	})
	c.tried += count
	var best *shop.Schedule
	for _, s := range schedules {
		if s != nil {
			best, c.lastGain = c.better(cmp.Or(best, s), s), c.tried
		}
	}
	c.kept = append(c.kept, trials...)
	slices.SortStableFunc(c.kept, func(a, b trial) int { return cmp.Compare(a.cost, b.cost) })
	c.kept = c.kept[:min(len(c.kept), rulesKept)]
	return best
}

// child crosses two kept rules, and changes a weight or two.
func (c *ruleSearch) child(rng *search.RNG) trial {
	child, other := c.kept[min(rng.IntN(len(c.kept)), rng.IntN(len(c.kept)))], c.kept[rng.IntN(len(c.kept))]
	for i, weight := range other.Weights {
		if rng.Chance(crossoverRate) {
			child.Weights[i] = weight
		}
	}
	traits := priority.Traits
	if c.dues == nil {
		traits = priority.TargetLead
		child.Backward = child.Backward != rng.Chance(reversalRate)
	}
	for range 1 + rng.IntN(2) {
		weight := &child.Weights[rng.IntN(traits)]
		switch eighths := int64(leastEighths + rng.IntN(mostEighths-leastEighths)); {
		case *weight == 0 || rng.Chance(resetRate):
			*weight = int64(2*rng.IntN(2)-1) << rng.IntN(resetBits)
		case rng.Chance(0.5):
			*weight = min(max(*weight*eighths/8, -maxWeight), maxWeight)
		default:
			*weight = *weight * 8 / eighths
		}
	}
	return child
}

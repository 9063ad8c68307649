package memetic

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// firstSpread is the least distance between survivors at the start, as a share of the founders' mean distance.
	// It shrinks to nothing as the budget is spent.
	firstSpread = 0.4
	// foundingEnds is the stage's progress after which offspring have two parents, however few the members are.
	foundingEnds = 0.4
)

// population evolves schedules towards the goal of a stage.
type population struct {
	*stage
	members []*individual
	spread  float64
	// origin is that of a lineage's member.
	origin improve.Origin
}

func newPopulation(st *stage) *population {
	st.makePlan(false)
	return &population{stage: st}
}

// evolve makes one generation: select, recombine, improve, replace.
func (pop *population) evolve() {
	switch {
	case pop.plan.Population == 1:
		pop.continueLineage()
	case pop.founding():
		pop.found()
	default:
		search.Shuffle(pop.run.RNG, pop.members)
		tasks := pop.newTasks(pop.plan.Offspring)
		offspring := pop.raise(tasks, func(t *task) *shop.Schedule {
			x, y := pop.selectParents(t.Index - tasks[0].Index)
			t.Origin = improve.Recombined
			child := pop.improver.Recombine(x.Schedule, y.Schedule, &t.Task)
			return pop.improver.Improve(child, &t.Task)
		})
		pop.selectSurvivors(offspring)
	}
}

// selectParents pairs each of the shuffled members with the next.
func (pop *population) selectParents(i int) (x, y *individual) {
	return pop.members[i%len(pop.members)], pop.members[(i+1)%len(pop.members)]
}

// selectSurvivors picks from offspring and members, each time the fittest that is far enough from those already
// picked, or else the farthest.
func (pop *population) selectSurvivors(offspring []*individual) {
	if pop.run.Stopped() {
		return
	}
	candidates := slices.Concat(offspring, pop.members)
	slices.SortStableFunc(candidates, func(x, y *individual) int { return pop.goal.Compare(&x.score, &y.score) })
	farEnough := max(1, int(pop.spread*(1-pop.progress())))
	nearest := slices.Repeat([]int{math.MaxInt}, len(candidates))
	pop.members = nil
	for len(pop.members) < pop.plan.Population && len(candidates) > 0 {
		at := slices.IndexFunc(nearest, func(d int) bool { return d >= farEnough })
		if at < 0 {
			at = slices.Index(nearest, slices.Max(nearest))
		}
		picked := candidates[at]
		pop.members = append(pop.members, picked)
		candidates, nearest = slices.Delete(candidates, at, at+1), slices.Delete(nearest, at, at+1)
		for i, other := range candidates {
			nearest[i] = min(nearest[i], pop.improver.Distance(picked.Schedule, other.Schedule))
		}
	}
}

// founding reports whether the population wants more members without parents. One that keeps no hard limits gets
// them every other generation.
func (pop *population) founding() bool {
	if len(pop.members) < 2 || len(pop.members) < pop.plan.Population && pop.progress() < foundingEnds {
		return true
	}
	return len(pop.run.Archive().Points()) == 0 && pop.generations%2 == 0
}

func (pop *population) found() {
	founders := pop.raise(pop.newTasks(pop.plan.Offspring), func(t *task) *shop.Schedule {
		return pop.improver.Improve(pop.founder(t), &t.Task)
	})
	if len(pop.members)+len(founders) > pop.plan.Population {
		pop.selectSurvivors(founders)
	} else {
		pop.members = append(pop.members, founders...)
	}
	if !pop.run.Stopped() {
		pop.spread = firstSpread * pop.meanDistance()
	}
}

// founder returns a schedule without parents: a seed, the best that a checkpoint or a round has left, or a new one.
func (pop *population) founder(t *task) *shop.Schedule {
	run := pop.run
	continues := run.Resume != nil || run.Round.Index > 0
	switch {
	case t.Index == 0 && continues && t.Incumbent != nil && pop.from == 0:
		t.Origin = improve.Elite
		return t.Incumbent.Clone()
	case t.Index >= len(pop.seeds) && run.Round.Index > 0 && len(pop.seeds) > 0:
		// A round is too short for a new schedule to catch up, so this one has a seed for a parent.
		seed := pop.simple.Reduce(pop.seeds[t.Index%len(pop.seeds)])
		fresh := pop.improver.Construct(&t.Task)
		t.Origin = improve.Recombined
		return pop.improver.Recombine(seed, fresh, &t.Task)
	case t.Index < len(pop.seeds):
		t.Origin = improve.Seeded
		return pop.simple.Reduce(pop.seeds[t.Index]).Clone()
	}
	s := pop.improver.Construct(&t.Task)
	if t.Index == 0 && pop.plan.Population > 1 {
		t.Offer(s)
	}
	return s
}

func (pop *population) meanDistance() float64 {
	sum, pairs := 0, 0
	for i, x := range pop.members {
		for _, y := range pop.members[:i] {
			sum += pop.improver.Distance(x.Schedule, y.Schedule)
			pairs++
		}
	}
	return float64(sum) / float64(max(1, pairs))
}

// continueLineage makes the founder of a population of one, or improves its only member further.
func (pop *population) continueLineage() {
	offspring := pop.raise(pop.newTasks(1), func(t *task) *shop.Schedule {
		if pop.members == nil {
			founder := pop.founder(t)
			pop.origin = t.Origin
			return founder
		}
		t.Origin, pop.origin = pop.origin, improve.Elite
		return pop.improver.Improve(pop.members[0].Schedule, &t.Task)
	})
	if offspring != nil {
		pop.members = offspring
	}
}

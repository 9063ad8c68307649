package rich

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// A child anneals for trialsPerPair times the square of the number of operations, down to usualChill. Its tabu
	// search ends after tabuPatience moves without a gain.
	trialsPerPair     = 20
	usualChill        = 0.05
	tabuPatience      = 10_000
	trialsPerTabuMove = 20
	// The shares of the budget that a child may take. On a small shop its length ends it much sooner. The first is
	// quick, so that an interrupted run has something to show.
	quickShare     = 0.02
	founderShare   = 0.7
	offspringShare = 0.1
	// foundingEnds is the progress after which children have two parents, however few the members are.
	foundingEnds = 0.25
	// refiningBegins is the progress from which only ties are improved, where there are any to improve.
	refiningBegins = 0.85
	// largestCrossed is the number of operations beyond which one lineage gains more than a population.
	largestCrossed = 2500
	// randomStarts is the number of operations up to which a founder may be a random schedule.
	randomStarts = 200
)

// conceive decides on the next child.
func (pop *population) conceive() *child {
	c := &child{rng: pop.run.RNG.Split(), began: pop.progress, chill: usualChill}
	feasible := len(pop.run.Archive().Points()) > 0
	end := 1.0
	if feasible && pop.hasTies() {
		if pop.atBound() || pop.progress+pop.pace > refiningBegins || 2*pop.refined+2*len(pop.lanes) <= pop.born {
			pop.refine(c)
			pop.refined++
			return pop.complete(c, 1)
		}
		end = refiningBegins
	}
	if feasible && len(pop.run.Objectives) > 1 {
		pop.explore(c)
	} else {
		pop.descend(c)
	}
	pop.born++
	return pop.complete(c, end)
}

// complete fits a child into the budget that is left up to the given progress, and to the grain of the shop's times.
func (pop *population) complete(c *child, end float64) *child {
	if left := max(end-c.began, 1e-6); left < 1.5*c.share {
		c.share = left
	}
	if pop.TabuMoves > 0 {
		c.length = pop.TabuMoves
		if !c.tabu {
			c.length *= trialsPerTabuMove
		}
	}
	if !c.goal.settle {
		// Any colder, and no edit that loses a single tick would ever be kept.
		c.chill = max(c.chill, min(0.15, 0.15/pop.scales[c.goal.lead]))
	}
	c.heat = max(c.heat, c.chill)
	return c
}

// length returns a number of trials that grows with the square of the shop's size, and with the run's age.
func (pop *population) length() int {
	n := float64(min(max(len(pop.p.Ops), 10), 10_000))
	return int(trialsPerPair * n * n * float64(min(4*defaultSize+pop.born, 32*defaultSize)) / (4 * defaultSize))
}

// descend makes a child for the first objective alone.
func (pop *population) descend(c *child) {
	c.goal, c.member, c.length = pop.guided(c.rng), true, pop.length()
	c.tabu = pop.suitsTabu()
	switch round := pop.born / len(pop.lanes); {
	case round == 0:
		c.origin, c.heat, c.share, c.length = pop.fittest(), 0.1, quickShare, c.length/8
		if pop.baseline != nil && pop.born == 0 {
			c.origin = pop.baseline
		}
	case round == 1:
		c.origin, c.heat, c.share = pop.fittest(), 1, founderShare
		if pop.run.Resume != nil {
			// A checkpoint's schedule is as far on as the run.
			c.heat = between(1, c.chill, pop.progress)
		}
	case pop.founding(c.rng):
		c.origin, c.heat, c.share = pop.founder(c.rng), 1, founderShare
	default:
		c.origin, c.heat, c.share = pop.offspring(c), between(0.15, 0.6, c.rng.Float64()), offspringShare
	}
	if c.tabu {
		c.length, c.share = tabuPatience, 1
	} else if c.goal.lead == objective.Makespan {
		// Many jobs overrun the limit at once, and heat only scatters them.
		c.heat /= 2
	}
}

func (pop *population) founding(rng *search.RNG) bool {
	if len(pop.members) == 0 || pop.members[0].score.pinDelay > 0 || len(pop.p.Ops) <= smallShop {
		// Hard pins and tiny shops are best served by fresh starts.
		return len(pop.members) == 0 || rng.IntN(2) == 0
	}
	return len(pop.members) < pop.Population && len(pop.p.Ops) <= largestCrossed && pop.progress < foundingEnds
}

// guided returns the goal of the first objective, with a random touch of others that lead the way to it.
func (pop *population) guided(rng *search.RNG) goal {
	g, touch := pop.rank, between(0.5, 2, rng.Float64())
	if len(pop.p.Ops) <= smallShop && rng.IntN(2) == 0 {
		return g
	}
	// Time saved on any machine makes room for what is urgent.
	switch g.lead {
	case objective.Makespan:
		g.weights[objective.TotalWorkload] = touch * 3 / float64(max(4, len(pop.p.Machines))) / pop.scales[objective.Makespan]
		g.weights[objective.TotalSetupTime] = g.weights[objective.TotalWorkload]
	case objective.WeightedTardiness, objective.TotalFlowTime:
		g.weights[objective.TotalWorkload] = touch * 0.3 / pop.scales[objective.TotalFlowTime]
		g.weights[objective.TotalSetupTime] = g.weights[objective.TotalWorkload]
	case objective.MaxWorkload:
		g.weights[objective.TotalWorkload] = touch / 4 / pop.scales[objective.TotalWorkload]
		fallthrough
	default:
		// These objectives ignore time, and would leave the plan ever more stretched.
		g.weights[objective.TotalFlowTime] = touch / 8 / float64(len(pop.p.Jobs)) / pop.scales[objective.TotalFlowTime]
	}
	return g
}

// fittest returns the run's best schedule, which misses a pin where all do.
func (pop *population) fittest() *shop.Schedule {
	if points := pop.run.Archive().Points(); len(points) > 0 {
		return points[0].Schedules[0]
	}
	return pop.run.Snapshot().NearMiss
}

// founder returns a schedule without parents.
func (pop *population) founder(rng *search.RNG) *shop.Schedule {
	p := pop.p
	if len(p.Ops) > randomStarts || rng.IntN(2) == 0 {
		return dispatch.Build(p, dispatch.Rules[rng.IntN(len(dispatch.Rules))], rng)
	}
	jobs, choices := make([]int32, len(p.Ops)), make([]int32, len(p.Ops))
	for op := range p.Ops {
		jobs[op], choices[op] = p.Ops[op].Job, int32(rng.IntN(len(p.Ops[op].Options)))
	}
	search.Shuffle(rng, jobs)
	return decode.NewSequence(p).Decode(jobs, choices)
}

// offspring returns a schedule on the path between two members.
func (pop *population) offspring(c *child) *shop.Schedule {
	rng, size := c.rng, len(pop.members)
	if size < 2 || len(pop.p.Ops) > largestCrossed || !c.tabu && size < min(4, pop.Population) {
		// A budget that raised so few has no time to mend a crossing of far-apart parents.
		return pop.members[0].Schedule
	}
	first := rng.IntN(size)
	second := (first + 1 + rng.IntN(size-1)) % size
	share := 0.5
	if !c.tabu {
		first, second, share = min(first, second), max(first, second), rng.Float64()/2
	}
	order, choice := breed.Relink(pop.members[first].Schedule, pop.members[second].Schedule, share, rng)
	return &shop.Schedule{Order: order, Choice: choice}
}

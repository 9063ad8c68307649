package rich

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	defaultSize = 8
	// countedLanes is the number of lanes in a run that counts iterations, whose result may not depend on threads.
	countedLanes = 2
	// lanesBudget bounds the lanes' memory, in operations.
	lanesBudget = 1_000_000
	// firstSpread is the least distance between members at the start, as a share of the founders' mean distance.
	// It shrinks to nothing as the budget is spent.
	firstSpread = 0.4
)

// population holds the grown children, and the lanes in which others grow. In a Pareto search the run's archive
// takes the members' place as parents.
type population struct {
	Algorithm
	run    *search.Run
	p      *shop.Problem
	scales scales
	// rank orders the members by the first objective.
	rank    goal
	members []*individual
	spread  float64
	lanes   []*lane
	// predictable says whether tabu search can rate moves in this shop.
	predictable bool
	// visits counts the children of each region of the front.
	visits map[objective.Values]int
	// born counts the children that sought better values, and refined those that sought a better tie.
	born, refined int
	// progress is the run's at the start of this generation, and pace what one generation adds to it.
	progress, pace float64

	// baseline is the earlier plan when replanning, and leastMoved the number of its operations that cannot stay.
	baseline   *shop.Schedule
	leastMoved int
}

type individual struct {
	breed.Genome
	score score
}

func distance(x, y *individual) int {
	return x.Distance(&y.Genome)
}

func newPopulation(run *search.Run, a Algorithm) *population {
	p := run.Problem
	a.Population = cmp.Or(a.Population, defaultSize)
	pop := &population{Algorithm: a, run: run, p: p, progress: -1, predictable: predictable(p), visits: map[objective.Values]int{}}
	if p.Baseline != nil {
		pop.leastMoved = leastMoved(p)
		if pop.baseline = followBaseline(p); pop.baseline != nil {
			run.Offer(pop.baseline)
		}
	}
	if len(run.Archive().Points()) == 0 || !run.Stopped() {
		dispatch.Algorithm{}.Start(run)
	}
	pop.rescale()
	return pop
}

func (pop *population) rescale() {
	pop.scales = scalesOf(pop.p, pop.fittest())
	pop.rank = pop.scales.toward(pop.run.Objectives[0])
}

// Evolve gives each idle lane a new child, grows all children for a while, and takes in those that are done.
func (pop *population) Evolve() bool {
	if pop.settled() {
		return false
	}
	pop.keepPace()
	if pop.lanes == nil {
		pop.openLanes()
	}
	for _, l := range pop.lanes {
		if l.child == nil {
			l.adopt(pop.conceive())
		}
	}
	search.Parallel(pop.run.Threads, len(pop.lanes), func(_, i int) {
		pop.lanes[i].grow(pop.progress, pop.progress+pop.pace)
	})
	for _, l := range pop.lanes {
		l.offer()
		if l.grown {
			if l.child.member {
				pop.admit(&individual{breed.NewGenome(pop.p, l.best.Clone()), l.bestScore})
			}
			l.child = nil
		}
	}
	return !pop.settled()
}

func (pop *population) keepPace() {
	progress := pop.run.Progress()
	if iterations := pop.run.Stop.Iterations; iterations > 0 {
		pop.pace = 1 / float64(iterations)
	} else if pop.progress >= 0 {
		pop.pace = progress - pop.progress
	}
	pop.progress = progress
}

// openLanes makes one lane for each thread, since one long search beats two of half the length.
func (pop *population) openLanes() {
	lanes := pop.run.Threads
	if pop.run.Stop.Iterations > 0 {
		lanes = countedLanes
	}
	for range max(1, min(lanes, lanesBudget/len(pop.p.Ops))) {
		pop.lanes = append(pop.lanes, newLane(pop.run))
	}
}

// admit lets a grown child compete with the members. They stay in order of fitness as far as their distances allow.
func (pop *population) admit(x *individual) {
	if len(pop.members) == 0 {
		pop.rescale()
	}
	candidates := append(pop.members, x) //nolint:gocritic // The survivors replace the members.
	slices.SortStableFunc(candidates, func(x, y *individual) int { return pop.rank.compare(&x.score, &y.score) })
	if len(candidates) <= pop.Population {
		pop.spread = firstSpread * breed.MeanDistance(candidates, distance)
	}
	least := max(1, int(pop.spread*(1-pop.progress)))
	pop.members = breed.Survivors(candidates, pop.Population, least, distance)
}

// atBound reports whether the only objective can get no better.
func (pop *population) atBound() bool {
	points, lead := pop.run.Archive().Points(), pop.rank.lead
	return len(pop.run.Objectives) == 1 && len(points) > 0 && points[0].Values[lead] <= pop.run.Bounds[lead]
}

// settled reports whether the best plan is at the bound and moves only what cannot stay.
func (pop *population) settled() bool {
	return pop.atBound() && pop.run.Archive().Points()[0].Moved <= pop.leastMoved
}

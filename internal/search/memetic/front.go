package memetic

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// regionShare is the most of the stage's time that one task may take.
	regionShare = 0.025
	// A task gets the least visited of regionDraws regions. Visits are counted for up to mostRegions.
	regionDraws = 8
	mostRegions = 10_000
	// Up to tinyShop operations, every freshStartPeriod-th task starts from a constructed schedule.
	tinyShop = 24
)

// front fills in a Pareto front. Each task aims at a region that no point covers yet, from a point beside it.
type front struct {
	*stage
	// visits counts the tasks of each region, by its ceilings.
	visits map[objective.Values]int
}

// frontGoal stands for the goals of all regions, whose ceilings differ.
func frontGoal(run *search.Run) search.Goal {
	g := search.Minimise(run.Objectives[0])
	g.Pareto = run.Objectives
	for _, o := range run.Objectives {
		g.Ceilings[o] = shop.Never
	}
	return g
}

func newFront(st *stage) *front {
	st.makePlan(true)
	return &front{stage: st, visits: map[objective.Values]int{}}
}

func (f *front) evolve() {
	tasks := f.newTasks(f.plan.Offspring)
	for _, t := range tasks {
		f.aim(t)
	}
	f.raise(tasks, func(t *task) *shop.Schedule {
		if len(f.problem.Ops) <= tinyShop && t.Index%freshStartPeriod == 0 {
			return f.improver.Improve(f.improver.Construct(&t.Task), &t.Task)
		}
		t.Origin = improve.Elite
		return f.improver.Improve(t.Incumbent.Clone(), &t.Task)
	})
}

// aim gives a task its region, and the schedule to start from.
func (f *front) aim(t *task) {
	objectives, rng := f.run.Objectives, t.RNG
	var parent *search.Point
	fewest := math.MaxInt
	for range regionDraws {
		o := objectives[rng.IntN(len(objectives))]
		point := f.parent(o, rng)
		region := f.region(point, o, rng)
		if visits := f.visitsOf(&region); visits < fewest || parent == nil {
			parent, t.Goal.Objective, t.Goal.Ceilings, fewest = point, o, region, visits
		}
	}
	if len(f.visits) >= mostRegions {
		clear(f.visits)
	}
	// A new region is often easy, and one that held out gets longer searches.
	t.Moves, t.share = f.movesAfter(f.visits[t.Goal.Ceilings]), regionShare
	f.visits[t.Goal.Ceilings]++
	t.Incumbent = f.simple.Reduce(parent.Schedules[rng.IntN(len(parent.Schedules))])
}

// extreme returns the point that is best in an objective.
func (f *front) extreme(o objective.Objective) *search.Point {
	points := f.run.Archive().Points()
	best := &points[0]
	for i := range points {
		if points[i].Values[o] < best.Values[o] {
			best = &points[i]
		}
	}
	return best
}

// parent draws a point, such that each part of the front's range in some objective gets its share of tasks
// however few points it has yet.
func (f *front) parent(lead objective.Objective, rng *search.RNG) *search.Point {
	points, objectives := f.run.Archive().Points(), f.run.Objectives
	switch draw := rng.IntN(8); {
	case draw == 0:
		return f.extreme(lead)
	case draw > 2:
		return &points[rng.IntN(len(points))]
	}
	o := objectives[rng.IntN(len(objectives))]
	nearest := f.extreme(o)
	low, high := nearest.Values[o], nearest.Values[o]
	for i := range points {
		high = max(high, points[i].Values[o])
	}
	aim := low + int64(rng.Float64()*float64(high-low))
	gap := func(point *search.Point) int64 { return max(point.Values[o]-aim, aim-point.Values[o]) }
	for i := range points {
		if gap(&points[i]) < gap(nearest) {
			nearest = &points[i]
		}
	}
	return nearest
}

// region returns ceilings under which every schedule is a new point: better than the parent in the lead, and in
// each other objective as loose as the points of the front allow.
func (f *front) region(parent *search.Point, lead objective.Objective, rng *search.RNG) objective.Values {
	ceilings := search.Minimise(lead).Ceilings
	objectives := slices.Clone(f.run.Objectives)
	for _, o := range objectives {
		ceilings[o] = parent.Values[o]
	}
	ceilings[lead]--
	search.Shuffle(rng, objectives)
	points := f.run.Archive().Points()
	for _, o := range objectives {
		if o == lead {
			continue
		}
		ceilings[o] = search.Unlimited
		for i := range points {
			if search.Covers(objectives, &points[i].Values, &ceilings) {
				ceilings[o] = points[i].Values[o] - 1
			}
		}
	}
	return ceilings
}

// visitsOf counts the tasks that a region has had. One that the lower bounds show to be empty needs no more.
func (f *front) visitsOf(ceilings *objective.Values) int {
	if !search.Covers(f.run.Objectives, &f.run.Bounds, ceilings) {
		return math.MaxInt
	}
	return f.visits[*ceilings]
}

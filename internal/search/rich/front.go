package rich

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// extremesShare is the part of the budget for the best schedule in each objective, and regionShare that for
	// each later child of a Pareto search.
	extremesShare = 0.4
	regionShare   = 0.015
	// A child gets the least visited of regionDraws regions. Visits are counted for up to mostRegions.
	regionDraws = 8
	mostRegions = 10_000
)

// explore makes a child of a Pareto search: first one for each objective's extreme, then each for a region that
// no point of the front covers yet.
func (pop *population) explore(c *child) {
	objectives, rng := pop.run.Objectives, c.rng
	if pop.born < len(objectives) && pop.progress < extremesShare {
		lead := objectives[pop.born]
		c.goal, c.origin = pop.balanced(lead, 0.02, rng), pop.extreme(lead).Schedules[0]
		c.heat, c.length = 1, pop.length()
		c.share = extremesShare * min(1, float64(len(pop.lanes))/float64(len(objectives)))
		return
	}
	var parent *search.Point
	var lead objective.Objective
	var limits objective.Values
	fewest := math.MaxInt
	for range regionDraws {
		o := objectives[rng.IntN(len(objectives))]
		point := pop.parentPoint(o, rng)
		region := pop.region(point, o, rng)
		if visits := pop.visitsOf(&region); visits < fewest || parent == nil {
			parent, lead, limits, fewest = point, o, region, visits
		}
	}
	if len(pop.visits) >= mostRegions {
		clear(pop.visits)
	}
	visits := pop.visits[limits]
	pop.visits[limits]++

	c.goal = pop.balanced(lead, between(0.03, 0.3, rng.Float64()), rng)
	c.goal.limits = limits
	if lead == objective.WeightedTardiness || lead == objective.TotalFlowTime {
		c.goal.limits[lead] = unlimited
	} else {
		c.goal.weights[lead] /= 8
	}
	c.origin = parent.Schedules[rng.IntN(len(parent.Schedules))]
	c.heat, c.share = between(0.175, 0.7, rng.Float64()), regionShare
	// A new region is often easy, and one that held out gets longer children.
	c.length = min(1+visits, 12) * len(pop.p.Ops) * max(len(pop.p.Ops), 40)
	if len(pop.p.Ops) <= smallShop && rng.IntN(3) == 0 {
		c.origin, c.heat = pop.founder(rng), 1
	}
}

// balanced returns the goal of a lead objective, with about the given weight on the others of the front.
func (pop *population) balanced(lead objective.Objective, weight float64, rng *search.RNG) goal {
	g := pop.scales.toward(lead)
	for _, o := range pop.run.Objectives {
		if o == lead {
			continue
		}
		g.penalties[o] *= between(0.7, 3, rng.Float64())
		if !isMaximum(o) {
			g.weights[o] = weight / pop.scales[o]
		}
	}
	return g
}

// extreme returns the point that is best in an objective.
func (pop *population) extreme(o objective.Objective) *search.Point {
	points := pop.run.Archive().Points()
	best := &points[0]
	for i := range points {
		if points[i].Values[o] < best.Values[o] {
			best = &points[i]
		}
	}
	return best
}

// parentPoint draws a point, such that each part of the front's range in some objective gets its share of children
// however few points it has yet.
func (pop *population) parentPoint(lead objective.Objective, rng *search.RNG) *search.Point {
	points, objectives := pop.run.Archive().Points(), pop.run.Objectives
	switch draw := rng.IntN(8); {
	case draw == 0:
		return pop.extreme(lead)
	case draw > 2:
		return &points[rng.IntN(len(points))]
	}
	o := objectives[rng.IntN(len(objectives))]
	nearest := pop.extreme(o)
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

// region returns limits within which every schedule is a new point: better than the parent in the lead, and in
// each other objective as loose as the points of the front allow.
func (pop *population) region(parent *search.Point, lead objective.Objective, rng *search.RNG) objective.Values {
	limits := pop.rank.limits
	objectives := slices.Clone(pop.run.Objectives)
	for _, o := range objectives {
		limits[o] = parent.Values[o]
	}
	limits[lead]--
	search.Shuffle(rng, objectives)
	for _, o := range objectives {
		if o == lead {
			continue
		}
		limits[o] = unlimited
		for _, point := range pop.run.Archive().Points() {
			if !slices.ContainsFunc(objectives, func(q objective.Objective) bool { return point.Values[q] > limits[q] }) {
				limits[o] = point.Values[o] - 1
			}
		}
	}
	return limits
}

// visitsOf counts the children that a region has had. One that the lower bounds show to be empty needs no more.
func (pop *population) visitsOf(limits *objective.Values) int {
	for o, limit := range limits {
		if limit < pop.run.Bounds[o] {
			return math.MaxInt
		}
	}
	return pop.visits[*limits]
}

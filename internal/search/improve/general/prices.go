package general

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// prices turn a goal into one cost, whose unit is that of temperature.
type prices struct {
	p     *shop.Problem
	goal  search.Goal
	units units
	// weights price each unit of the sums, and penalties each unit above a ceiling. A maximum has no weight: where it
	// is minimised, its ceiling tightens whenever it is met.
	weights, penalties, usualPenalties [measures]float64
	ceilings                           [measures]int64
	// rates are what the operations pay for their terms: the weights, plus the penalties of binding ceilings.
	rates   [measures]float64
	binding [measures]bool

	violationPrice float64
	smoothing      smoothing

	// completionSums and completionMaxima are the objectives of the jobs' ends that matter, and capped the sums over
	// operations that have a ceiling.
	completionSums, completionMaxima, capped []objective.Objective
	dueDates, countsLoads, countsMoves       bool
}

// setGoal prices a goal. The random touch on the weights that only guide makes the offspring differ.
func (c *prices) setGoal(m *primitive.Model, goal *search.Goal, u units, rng *search.RNG) {
	c.p, c.goal, c.units, c.weights = m.Problem, *goal, u, [measures]float64{}
	c.countsMoves = countsMoves(c.p, goal)
	copy(c.ceilings[:], goal.Ceilings[:])
	c.ceilings[moved] = search.Unlimited
	if goal.MaxMoved < math.MaxInt {
		c.ceilings[moved] = int64(goal.MaxMoved)
	}
	for o := range measures {
		c.usualPenalties[o] = 1 / u.of[o]
	}
	lead := goal.Objective
	switch {
	case goal.FewestMoved:
		c.weights[moved] = 1 / u.of[moved]
	case goal.Pareto != nil && goal.HasCeilings():
		c.weighFront(rng)
	default:
		c.guide(m, rng)
		if !lead.IsMax() {
			c.weights[lead] = 1 / u.of[lead]
		}
	}
	if !goal.FewestMoved {
		c.weights[moved] = float64(goal.MoveCost) / u.of[lead]
	}
	c.penalties, c.violationPrice = c.usualPenalties, firstViolationPrice/u.of[objective.Makespan]
	c.smoothing.width = 0
	c.listMeasures()
}

func (c *prices) weighFront(rng *search.RNG) {
	side, lead := cooling.Geometric(leastSideWeight, mostSideWeight, rng.Float64()), c.goal.Objective
	for _, o := range c.goal.Pareto {
		weight := side
		switch {
		case o != lead:
			c.usualPenalties[o] *= cooling.Geometric(1, frontPenaltyRange, rng.Float64())
		case o.OfCompletions() && !o.IsMax():
			weight, c.ceilings[o] = 1, search.Unlimited
		default:
			weight = cappedWeight
		}
		if !o.IsMax() {
			c.weights[o] = weight / c.units.of[o]
		}
	}
}

// guide prices the time that is saved on a machine, which makes room for what is urgent.
func (c *prices) guide(m *primitive.Model, rng *search.RNG) {
	if len(m.Steps) <= tinyShop && rng.IntN(2) == 0 || c.countsMoves {
		return
	}
	touch, lead, unit := cooling.Geometric(1/guideRange, guideRange, rng.Float64()), c.goal.Objective, &c.units.of
	switch {
	case !lead.OfCompletions():
		if lead == objective.MaxWorkload {
			c.weights[objective.TotalWorkload] = touch * savingForMaxWorkload / unit[objective.TotalWorkload]
		}
		jobs := float64(len(c.p.Jobs))
		c.weights[objective.TotalFlowTime] = touch * compactness / jobs / unit[objective.TotalFlowTime]
		return
	case lead.IsMax():
		const fewMachines = 4
		machines := float64(max(fewMachines, len(m.Machines)))
		c.weights[objective.TotalWorkload] = touch * savingForMaximum / machines / unit[lead]
	case c.units.clock != nil:
		c.weights[objective.TotalWorkload] = touch * savingBeforeBreaks / unit[objective.TotalFlowTime]
	default:
		c.weights[objective.TotalWorkload] = touch * savingForSum / unit[objective.TotalFlowTime]
	}
	c.weights[objective.TotalSetupTime] = c.weights[objective.TotalWorkload]
}

func (c *prices) listMeasures() {
	c.completionSums, c.completionMaxima, c.capped = c.completionSums[:0], c.completionMaxima[:0], c.capped[:0]
	c.dueDates, c.countsLoads = false, c.goal.Involves(objective.MaxWorkload)
	for o := range objective.Count {
		switch {
		case !o.OfCompletions() || !c.goal.Involves(o) && c.weights[o] == 0:
		case o.IsMax():
			c.completionMaxima = append(c.completionMaxima, o)
		default:
			c.completionSums, c.dueDates = append(c.completionSums, o), c.dueDates || o.UsesDueDates()
			if c.ceilings[o] != search.Unlimited {
				c.capped = append(c.capped, o)
			}
		}
	}
	if c.p.Baseline != nil && c.ceilings[moved] != search.Unlimited {
		c.capped = append(c.capped, moved)
	}
	c.rates, c.binding = c.weights, [measures]bool{}
}

// countsMoves reports whether the goal cares how many operations move.
func countsMoves(p *shop.Problem, goal *search.Goal) bool {
	return p.Baseline != nil && (goal.FewestMoved || goal.MoveCost > 0 || goal.MaxMoved < math.MaxInt)
}

func valueOf(score *search.Score, measure objective.Objective) int64 {
	if measure == moved {
		return int64(score.Moved)
	}
	return score.Values[measure]
}

// adjust presses harder on what the current schedule breaks, and asks for more where the best has met its ceiling.
func (c *prices) adjust(current, best *search.Score) {
	usualPrice := firstViolationPrice / c.units.of[objective.Makespan]
	if current.Violation > 0 {
		// Any higher, and the search could not climb out of a schedule that misses a little.
		c.violationPrice = min(c.violationPrice*penaltyGrowth, usualPrice*highestViolationPrice)
	} else {
		c.violationPrice = max(c.violationPrice/penaltyDecay, usualPrice)
	}
	lead, onFront := c.goal.Objective, c.goal.Pareto != nil && c.goal.HasCeilings()
	minimised := func(o objective.Objective) bool { return o == lead && !c.goal.FewestMoved }
	for o := range measures {
		usual, broken := c.usualPenalties[o], valueOf(current, o) > c.ceilings[o]
		switch {
		case onFront && broken:
			c.penalties[o] = min(c.penalties[o]*frontPenaltyGrowth, usual*frontPenaltyRange)
		case onFront:
			c.penalties[o] = max(c.penalties[o]/penaltyDecay, usual/frontPenaltyRange)
		case broken && !minimised(o):
			c.penalties[o] = min(c.penalties[o]*penaltyGrowth, usual*highestPenalty)
		default:
			c.penalties[o] = max(c.penalties[o]/penaltyDecay, usual)
		}
	}
	tightens := minimised(lead) && (c.ceilings[lead] != search.Unlimited || lead.IsMax())
	if tightens && best.Violation == 0 && c.goal.Excess(best) == 0 {
		c.ceilings[lead] = max(0, min(c.ceilings[lead], best.Values[lead]-1))
	}
	for _, sum := range c.capped {
		c.rates[sum], c.binding[sum] = c.weights[sum], valueOf(current, sum) >= c.ceilings[sum]
		if c.binding[sum] {
			c.rates[sum] += c.penalties[sum]
		}
	}
}

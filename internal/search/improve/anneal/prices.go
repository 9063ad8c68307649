package anneal

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// The number of moved operations is priced like one more objective.
const (
	moved    = objective.Count
	measures = objective.Count + 1
)

// Prices are multiples of one over a measure's unit.
const (
	// firstViolationPrice is for each tick past a pin or a deadline. It doubles for as long as there is any.
	firstViolationPrice = 8
	// highestPrice stops a price from drowning all other costs in rounding.
	highestPrice = 1e6
	// A penalty grows by firmGrowth while a ceiling that must hold is broken, and shrinks by decay while it is kept.
	firmGrowth, decay = 1.5, 1.25
	// In a Pareto search it grows by looseGrowth and stays within a factor of looseRange, so that the search swings
	// about the corner of its region.
	looseGrowth, looseRange = 1.1, 3
	// The objectives of a front that are not minimised get a weight between these two.
	leastSideWeight, mostSideWeight = 0.02, 0.3
	// cappedWeight is left to an objective that is pushed down by its ceiling.
	cappedWeight = 0.125
)

// Time saved on a machine makes room for what is urgent, so it has a price beside the objectives of time.
const (
	// savingForMaximum is divided by the number of machines, or by fewMachines.
	savingForMaximum, fewMachines = 3.0, 4
	savingForSum                  = 1.0
	// Time is worth more where the jobs that it speeds up may make it before a break.
	savingBeforeBreaks   = 2.5
	savingForMaxWorkload = 0.25
	// Objectives that ignore time would leave the plan ever more stretched without this weight on the mean flow time.
	compactness = 0.125
	// Each search varies these by up to this factor.
	touchRange = 1.5
)

// prices turn a goal into one cost, whose unit is that of temperature.
type prices struct {
	goal  search.Goal
	units units
	// weights price each unit of the sums, and penalties each unit above a ceiling. A maximum has no weight: where it is
	// minimised, its ceiling tightens whenever it is met.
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
	hardLimits, dueDates, loads              bool
}

// setGoal prices a goal. The random touch on the weights that only guide makes the offspring differ.
func (c *prices) setGoal(p *shop.Problem, goal *search.Goal, u *units, rng *search.RNG) {
	c.goal, c.units, c.weights = *goal, *u, [measures]float64{}
	copy(c.ceilings[:], goal.Ceilings[:])
	if c.ceilings[moved] = search.Unlimited; goal.MaxMoved < math.MaxInt {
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
		c.guide(p, rng)
		if !lead.IsMax() {
			c.weights[lead] = 1 / u.of[lead]
		}
	}
	if !goal.FewestMoved {
		c.weights[moved] = float64(goal.MoveCost) / u.of[lead]
	}
	c.penalties, c.violationPrice = c.usualPenalties, firstViolationPrice/u.of[objective.Makespan]
	c.listMeasures(p)
}

func (c *prices) weighFront(rng *search.RNG) {
	side, lead := cooling.Geometric(leastSideWeight, mostSideWeight, rng.Float64()), c.goal.Objective
	for _, o := range c.goal.Pareto {
		weight := side
		switch {
		case o != lead:
			c.usualPenalties[o] *= cooling.Geometric(1, looseRange, rng.Float64())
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

func (c *prices) guide(p *shop.Problem, rng *search.RNG) {
	if len(p.Ops) <= tinyShop && rng.IntN(2) == 0 || countsMoves(p, &c.goal) {
		return
	}
	touch, lead, unit := cooling.Geometric(1/touchRange, touchRange, rng.Float64()), c.goal.Objective, &c.units.of
	switch {
	case !lead.OfCompletions():
		if lead == objective.MaxWorkload {
			c.weights[objective.TotalWorkload] = touch * savingForMaxWorkload / unit[objective.TotalWorkload]
		}
		c.weights[objective.TotalFlowTime] = touch * compactness / float64(len(p.Jobs)) / unit[objective.TotalFlowTime]
		return
	case lead.IsMax():
		c.weights[objective.TotalWorkload] = touch * savingForMaximum / float64(max(fewMachines, len(p.Machines))) / unit[lead]
	case c.units.features.Has(shop.Calendars):
		c.weights[objective.TotalWorkload] = touch * savingBeforeBreaks / unit[objective.TotalFlowTime]
	default:
		c.weights[objective.TotalWorkload] = touch * savingForSum / unit[objective.TotalFlowTime]
	}
	c.weights[objective.TotalSetupTime] = c.weights[objective.TotalWorkload]
}

func (c *prices) listMeasures(p *shop.Problem) {
	c.completionSums, c.completionMaxima, c.capped = c.completionSums[:0], c.completionMaxima[:0], c.capped[:0]
	c.dueDates, c.loads = false, c.goal.Involves(objective.MaxWorkload)
	c.hardLimits = c.units.features.Has(shop.Pins | shop.Deadlines)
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
	if p.Baseline != nil && c.ceilings[moved] != search.Unlimited {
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
	if current.Violation > 0 {
		c.violationPrice = min(2*c.violationPrice, highestPrice/c.units.of[objective.Makespan])
	}
	lead, loose := c.goal.Objective, c.goal.Pareto != nil && c.goal.HasCeilings()
	minimised := func(o objective.Objective) bool { return o == lead && !c.goal.FewestMoved }
	for o := range measures {
		usual, broken := c.usualPenalties[o], valueOf(current, o) > c.ceilings[o]
		switch {
		case loose && broken:
			c.penalties[o] = min(c.penalties[o]*looseGrowth, usual*looseRange)
		case loose:
			c.penalties[o] = max(c.penalties[o]/decay, usual/looseRange)
		case broken && !minimised(o):
			c.penalties[o] = min(c.penalties[o]*firmGrowth, usual*highestPrice)
		default:
			c.penalties[o] = max(c.penalties[o]/decay, usual)
		}
	}
	if minimised(lead) && (c.ceilings[lead] != search.Unlimited || lead.IsMax()) {
		if best.Violation == 0 && c.goal.Excess(best) == 0 {
			c.ceilings[lead] = max(0, min(c.ceilings[lead], best.Values[lead]-1))
		}
	}
	for _, sum := range c.capped {
		c.rates[sum] = c.weights[sum]
		if c.binding[sum] = valueOf(current, sum) >= c.ceilings[sum]; c.binding[sum] {
			c.rates[sum] += c.penalties[sum]
		}
	}
}

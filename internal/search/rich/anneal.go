package rich

import "github.com/jobshop-operator/jobshop/internal/shop/objective"

const (
	// firstPinPressure is the price of missing a pin, as a multiple of that of overrunning the makespan. It doubles
	// for as long as a pin is missed.
	firstPinPressure = 8
	// mostPressure stops prices from drowning all other costs in rounding.
	mostPressure = 1e6
	// freezing is the part of a child's life in which its temperature falls to nothing.
	freezing = 0.08
	// ampleTrials for each operation let a child recover from any heat.
	ampleTrials = 1000
	// One in doubt edits is timed to the end against the guess, which cannot see a job slip in before a break.
	doubt = 16
	// smallShop is the number of operations up to which every edit is timed to the end.
	smallShop = 24
)

// anneal tries random edits, and keeps each that costs no more than a random allowance, which falls with the
// temperature. The child's share of the budget is spent from one fraction to another meanwhile.
func (l *lane) anneal(from, to float64) {
	c := l.child
	for l.busy() {
		spent := from + float64((min(1, to)-from)*(float64(l.work)/generationWork))
		age := max(spent, float64(l.steps)/float64(c.length))
		if age >= 1 {
			l.grown = true
			return
		}
		l.tiltRamps(age)
		l.adjustPrices()
		l.sortByStart()
		l.reprice()
		// The last moments freeze out what is left of the noise.
		l.sweep(between(l.affordableHeat(age), c.chill, age) * min(1, (1-age)/freezing))
	}
	if !l.grown {
		l.finds.consider(l.plan, l.measure())
	}
}

// tiltRamps sets the ramps for the child's age. Those of a child that starts cool start steep.
func (l *lane) tiltRamps(age float64) {
	before := l.steepness
	sumsTimes := l.goal.weights[objective.WeightedTardiness] > 0 || l.goal.weights[objective.TotalFlowTime] > 0
	if !l.calendars || !sumsTimes || l.goal.settle || len(l.nodes) <= smallShop || age > rampsEnd {
		l.steepness = 0
		return
	}
	l.steepness = int64(between(firstSteepness/l.child.heat, lastSteepness, age/rampsEnd))
	if l.steepness == before {
		return
	}
	horizon := 2 * l.makespan()
	for m := range l.ramps {
		l.ramps[m] = rampsOf(l.p.Machines[m].Calendar, horizon, l.ramps[m])
		l.ramps[m].tilt(l.steepness)
	}
}

// affordableHeat lowers the starting temperature where the child will get too few trials to recover from it.
func (l *lane) affordableHeat(age float64) float64 {
	c := l.child
	trials := float64(l.steps)
	if l.steps == 0 {
		return c.chill
	}
	ample := min(ampleTrials*float64(len(l.nodes)), float64(c.length)/2)
	return max(c.chill, min(c.heat, between(1, trials/max(age, 1e-9)/ample, 0.5)))
}

// sweep tries each operation about twice at one temperature.
func (l *lane) sweep(temperature float64) {
	canGuess := len(l.nodes) > smallShop && !l.goal.settle
	for trial := range 2*len(l.nodes) + 32 {
		if trial%16 == 0 && !l.busy() {
			return
		}
		l.steps++
		l.work += 8
		if !l.propose() {
			l.undo()
			continue
		}
		guess := canGuess && (!l.calendars || l.steps%doubt != 0)
		if l.try(float64(-temperature*log2(1-l.rng.Float64())), guess) {
			l.record()
		}
	}
}

// record notes what is good about the kept plan.
func (l *lane) record() {
	s, g := l.measure(), &l.goal
	if l.finds.everywhere {
		l.finds.consider(l.plan, s)
	}
	if g.compare(s, &l.bestScore) < 0 {
		l.keepBest(s)
	}
}

// adjustPrices presses harder on what is still broken, and asks for more where the lead has met its limit.
func (l *lane) adjustPrices() {
	s, g := l.measure(), &l.goal
	if s.pinDelay > 0 {
		l.pinPrice = min(2*l.pinPrice, mostPressure*g.penalties[objective.Makespan])
	}
	least, most := 1.0, 1.0
	if len(l.run.Objectives) > 1 {
		// The walk swings about the corner of its region.
		least, most = 0.3, 3
	}
	for o, limit := range g.limits {
		usual := g.penalties[o]
		switch {
		case s.values[o] <= limit:
			l.penalties[o] = max(l.penalties[o]/1.25, usual*least)
		case g.firm && (objective.Objective(o) != g.lead || g.settle):
			l.penalties[o] = min(l.penalties[o]*1.5, usual*mostPressure)
		default:
			l.penalties[o] = min(l.penalties[o]*1.1, usual*most)
		}
	}
	best := &l.bestScore
	tightens := isMaximum(g.lead) || g.limits[g.lead] != unlimited
	if tightens && !g.settle && best.pinDelay == 0 && g.excess(best) == 0 {
		g.limits[g.lead] = min(g.limits[g.lead], best.values[g.lead]-1)
	}
}

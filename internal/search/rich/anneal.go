package rich

import "github.com/jobshop-operator/jobshop/internal/shop"

const (
	// firstPinPressure is the price of missing a pin, as a multiple of that of overrunning the makespan. It doubles
	// for as long as a pin is missed.
	firstPinPressure = 8
	// mostPressure stops prices from drowning all other costs in rounding.
	mostPressure = 1e6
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
		l.sweep(between(l.affordableHeat(age), c.chill, age))
		l.adjustPrices()
		l.sortByStart()
		l.reprice()
	}
	if !l.grown {
		l.finds.consider(l.plan, l.measure())
	}
}

// affordableHeat lowers the starting temperature where the child will get too few trials to recover from it.
func (l *lane) affordableHeat(age float64) float64 {
	c := l.child
	trials := float64(l.steps)
	if l.steps == 0 {
		return c.chill
	}
	ample := min(K[10]*float64(len(l.nodes)), float64(c.length)/2)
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
		// Now and then an edit is timed to the end against the guess, which cannot see a job slip in before a break.
		guess := canGuess && (!l.calendars || l.steps%int(K[13]) != 0)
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
		l.pinPrice = min(2*l.pinPrice, mostPressure*g.penalties[shop.Makespan])
	}
	if g.firm && g.excess(s) > 0 {
		l.pressure = min(l.pressure*1.5, mostPressure)
	} else {
		l.pressure = max(l.pressure/1.25, 1)
	}
	best := &l.bestScore
	if isMaximum(g.lead) && !g.settle && best.pinDelay == 0 && g.excess(best) == 0 {
		g.limits[g.lead] = min(g.limits[g.lead], best.values[g.lead]-1)
	}
}

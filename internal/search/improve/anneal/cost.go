package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// reassignedSurcharge is what an operation on another machine than in the baseline costs beyond a moved one, as a
	// share: the old machine is the first step back to the old start.
	reassignedSurcharge = 0.25
	// A late job and a moved operation pay these shares of their price at once, and the rest by degrees.
	lateStep, movedStep = 0.3, 0.7
)

// byDegrees gives a count a slope for the search to follow. It rises from step towards 1, half of the way at half.
func byDegrees(step float64, miss shop.Time, half float64) float64 {
	return step + float64((1-step)*(float64(miss)/(float64(miss)+float64(half))))
}

// totals are what a schedule's operations add up to.
type totals struct {
	// sums holds the moved operations, and the objectives that are sums and that the goal involves.
	sums      [measures]int64
	violation shop.Time
	// overload sums the machines' loads above the ceiling.
	overload shop.Time
}

// priceAll prices every operation anew, after the graph was loaded or a price has changed.
func (e *evaluator) priceAll() {
	e.totals = totals{}
	for i := range e.p.Ops {
		op, n, o := int32(i), &e.nodes[i], &e.p.Ops[i]
		e.totals.sums[objective.TotalSetupTime] += o.Setup + n.changeover
		if n.priced = n.last || o.Pin != shop.Unpinned || e.p.Baseline != nil; n.priced {
			e.count(op, e.Choice[op], e.Start[op], n.end, 1)
			e.settlePrice(op, n)
		}
	}
	for m := range e.machines {
		load := e.machines[m].load
		e.totals.sums[objective.TotalWorkload] += load
		e.totals.overload += max(0, load-e.ceilings[objective.MaxWorkload])
	}
	e.keptTotals, e.known = e.totals, int32(len(e.Order))
}

// count adds an operation to the totals, or with the sign -1 takes it out.
func (e *evaluator) count(op, choice int32, start, end shop.Time, sign int64) {
	o := &e.p.Ops[op]
	e.totals.violation += sign * e.violationOf(op, start, end)
	if e.isMoved(op, choice, start) {
		e.totals.sums[moved] += sign
	}
	if e.nodes[op].last {
		for _, sum := range e.completionSums {
			e.totals.sums[sum] += sign * sum.Term(&e.p.Jobs[o.Job], end)
		}
	}
}

func (e *evaluator) violationOf(op int32, start, end shop.Time) (violation shop.Time) {
	if !e.hardLimits {
		return 0
	}
	o := &e.p.Ops[op]
	if o.Pin != shop.Unpinned {
		violation = start - o.Pin
	}
	if e.nodes[op].last && !o.Started {
		violation += max(0, end-e.p.Jobs[o.Job].Deadline.Time())
	}
	return violation
}

func (e *evaluator) isMoved(op, choice int32, start shop.Time) bool {
	return e.p.Baseline != nil && e.p.Baseline[op].Planned() && (start != e.p.Baseline[op].Start || !e.wasOn(op, choice))
}

// reprice enters a placed operation's new time in the trial's totals and rise.
func (e *evaluator) reprice(op int32, n *node, choice int32) {
	var start shop.Time
	if e.hardLimits || e.p.Baseline != nil {
		start = e.startOf(n)
	}
	e.count(op, e.Choice[op], e.Start[op], n.kept.end, -1)
	e.count(op, choice, start, n.end, 1)
	e.rise += e.costOf(op, choice, start, 0) - n.cost
	e.completed = e.completed || n.last
}

// settlePrice sets a kept operation's cost, and how that grows with a delay.
func (e *evaluator) settlePrice(op int32, n *node) {
	choice, start := e.Choice[op], e.Start[op]
	n.cost = e.costOf(op, choice, start, 0)
	n.slope, n.ownSlack = e.costOf(op, choice, start, 1)-n.cost, shop.Never
	if !n.last {
		return
	}
	if limit := e.nextLimit(e.jobOf(op), n.end); limit < shop.Never {
		n.ownSlack = e.machines[n.machine].calendar.Worked(limit) - n.finish
		n.ownRise = max(0, e.costOf(op, choice, start, n.ownSlack+1)-e.costOf(op, choice, start, n.ownSlack)-n.slope)
	}
}

// nextLimit returns the first instant after end beyond which a job's cost grows faster, or Never.
func (e *evaluator) nextLimit(job *shop.Job, end shop.Time) shop.Time {
	next := shop.Never
	consider := func(limit shop.Time) {
		if limit > end {
			next = min(next, limit)
		}
	}
	consider(job.Deadline.Time())
	if e.dueDates {
		consider(job.Due)
	}
	for _, maximum := range e.completionMaxima {
		if ceiling := min(e.ceilings[maximum], shop.Never); maximum.UsesDueDates() {
			consider(job.Due + ceiling)
		} else {
			consider(ceiling)
		}
	}
	return next
}

// costOf returns the cost of a placed operation's own time, were it later by so much working time. Breaks in that time
// count only while they are smoothed, since a step is no slope.
func (e *evaluator) costOf(op, choice int32, start, later shop.Time) (cost float64) {
	n := &e.nodes[op]
	end, finish := n.end+later, n.finish+later
	if c := e.machines[n.machine].calendar; later > 0 && c != nil && e.smoothing.width > 0 {
		end = c.Reach(finish)
	}
	if e.hardLimits {
		cost = cooling.Product(e.violationPrice, e.violationOf(op, start+later, end))
	}
	if price := e.rates[moved]; price > 0 && e.isMoved(op, choice, start) {
		share := 1 + reassignedSurcharge
		if e.wasOn(op, choice) {
			off := start + later - e.p.Baseline[op].Start
			share = byDegrees(movedStep, max(off, -off), e.units.step)
		}
		cost += float64(share * price)
	}
	if !n.last {
		return cost
	}
	job, smooth := e.jobOf(op), e.smoothing.end(n.machine, end, finish)
	for _, sum := range e.completionSums {
		term := cooling.Product(e.rates[sum], sum.Term(job, smooth))
		if term > 0 && !sum.IsTime() {
			term = float64(term * byDegrees(lateStep, job.Tardiness(smooth), e.units.jobLength/2))
		}
		cost += term
	}
	// Each job beyond the ceiling of a maximum pays, which slopes the plateaus that a maximum has. It pays for working
	// time, so that a night between the ceiling and its end is no cliff.
	for _, maximum := range e.completionMaxima {
		if over := maximum.Term(job, end) - e.ceilings[maximum]; over > 0 {
			cost += cooling.Product(e.penalties[maximum], max(1, finish-e.machines[n.machine].calendar.Worked(end-over)))
		}
	}
	return cost
}

// leastCostOfTotals returns the cost of setups and workloads.
func (e *evaluator) leastCostOfTotals(t *totals) float64 {
	cost := cooling.Product(e.penalties[objective.MaxWorkload], t.overload)
	for _, sum := range [...]objective.Objective{objective.TotalSetupTime, objective.TotalWorkload} {
		cost += cooling.Product(e.weights[sum], t.sums[sum]) + cooling.Product(e.penalties[sum], max(0, t.sums[sum]-e.ceilings[sum]))
	}
	return cost
}

// costOfTotals returns the part of the cost that is no single operation's. A binding ceiling's penalty is in the
// operations' rates, as if it held on both sides of the ceiling, and the side below is paid back here.
func (e *evaluator) costOfTotals(t *totals) float64 {
	cost := e.leastCostOfTotals(t)
	for _, sum := range e.capped {
		excess := t.sums[sum] - e.ceilings[sum]
		if e.binding[sum] {
			excess = -excess
		}
		cost += cooling.Product(e.penalties[sum], max(0, excess))
	}
	return cost
}

// measure updates a score to the graph as it is, in all that the goal involves. Unless all is set, the score must be
// that of the kept schedule.
func (e *evaluator) measure(score *search.Score, all bool) {
	score.Violation, score.Moved = e.totals.violation, int(e.totals.sums[moved])
	for _, sum := range e.completionSums {
		score.Values[sum] = e.totals.sums[sum]
	}
	score.Values[objective.TotalSetupTime] = e.totals.sums[objective.TotalSetupTime]
	score.Values[objective.TotalWorkload] = e.totals.sums[objective.TotalWorkload]
	if all || e.completed {
		for _, maximum := range e.completionMaxima {
			var value int64
			for j := range e.p.Jobs {
				value = max(value, maximum.Term(&e.p.Jobs[j], e.nodes[e.p.Jobs[j].Last].end))
			}
			score.Values[maximum] = value
		}
	}
	if e.loads {
		score.Values[objective.MaxWorkload] = 0
		for m := range e.machines {
			score.Values[objective.MaxWorkload] = max(score.Values[objective.MaxWorkload], e.machines[m].load)
		}
	}
}

package rich

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// retimedPrice is the cost of another start than in the baseline, when settling.
	retimedPrice = 2.0
	// reassignedPrice is higher, since the old machine is the first step back to the old start.
	reassignedPrice = 2.5
)

// price returns the cost of an operation's own time, and what each further tick adds to it.
func (w *walk) price(op int32) (charge, slope float64) {
	o, n, g := &w.p.Ops[op], &w.nodes[op], &w.goal
	if o.Pin != shop.Unpinned && w.Start[op] > o.Pin {
		charge, slope = product(w.pinPrice, w.Start[op]-o.Pin), w.pinPrice
	}
	if g.settle && w.isMoved(op) {
		if n.machine == w.p.Baseline[op].Machine {
			charge += retimedPrice
		} else {
			charge += reassignedPrice
		}
	}
	if !n.last {
		return charge, slope
	}
	job, end := &w.p.Jobs[o.Job], w.End[op]
	eased := end
	if w.steepness > 0 {
		eased = w.ramps[n.machine].ease(end, n.worked, w.steepness)
	}
	charge += product(g.weights[objective.TotalFlowTime], eased-job.Release)
	slope += g.weights[objective.TotalFlowTime]
	if eased > job.Due {
		rate := product(g.weights[objective.WeightedTardiness], job.Weight)
		charge, slope = charge+product(rate, eased-job.Due), slope+rate
	}
	if end > g.limits[objective.Makespan] {
		// In working time, a night between the limit and the end is no cliff.
		rate := w.penalties[objective.Makespan]
		charge, slope = charge+product(rate, max(1, n.worked-w.deadlines[n.machine])), slope+rate
	}
	return charge, slope
}

// recharge enters an operation's new time in the trial's score, and returns the rise in its charge.
func (w *walk) recharge(op int32) float64 {
	o, a := &w.p.Ops[op], &w.accounts[op]
	if o.Pin != shop.Unpinned {
		w.trial.pinDelay += w.Start[op] - a.start
	}
	w.trial.moved += count(w.isMoved(op)) - count(a.moved)
	if w.nodes[op].last {
		job, end := &w.p.Jobs[o.Job], w.End[op]
		w.trial.values[objective.TotalFlowTime] += end - a.end
		w.trial.values[objective.WeightedTardiness] += job.Weight * (max(end, job.Due) - max(a.end, job.Due))
	}
	charge, _ := w.price(op)
	return charge - a.charge
}

func (w *walk) isMoved(op int32) bool {
	if w.p.Baseline == nil {
		return false
	}
	was := w.p.Baseline[op]
	return was.Machine != none && (was.Machine != w.nodes[op].machine || was.Start != w.Start[op])
}

// priceOverhead returns the cost of the plan's setups and workloads.
func (w *walk) priceOverhead() float64 {
	g := &w.goal
	cost := product(g.weights[objective.TotalSetupTime], w.setupTime) + w.fine(objective.TotalSetupTime, w.setupTime) +
		product(g.weights[objective.TotalWorkload], w.workload) + w.fine(objective.TotalWorkload, w.workload)
	if limit := g.limits[objective.MaxWorkload]; limit != unlimited {
		var overload shop.Time
		for _, load := range w.loads {
			overload += max(0, load-limit)
		}
		cost += product(w.penalties[objective.MaxWorkload], overload)
	}
	return cost
}

// priceFines returns the trial's penalties for tardiness and flow time beyond their limits.
func (w *walk) priceFines() float64 {
	v := &w.trial.values
	return w.fine(objective.WeightedTardiness, v[objective.WeightedTardiness]) + w.fine(objective.TotalFlowTime, v[objective.TotalFlowTime])
}

func (w *walk) fine(o objective.Objective, value int64) float64 {
	if value <= w.goal.limits[o] {
		return 0
	}
	return product(w.penalties[o], value-w.goal.limits[o])
}

func count(yes bool) int {
	if yes {
		return 1
	}
	return 0
}

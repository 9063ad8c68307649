// Package bound has the lower bounds, and the proofs that a problem has no schedule.
package bound

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Lower returns, for each objective, a value that no schedule beats. It needs a problem that Diagnose accepts.
// Its effort is counted in steps, never in time, so a problem always gets the same bounds.
// Where objectives are named, the others may get weaker bounds.
func Lower(p *shop.Problem, wanted ...objective.Objective) objective.Values {
	setupTime := leastSetupTime(p)
	p = withoutRoutes(p)
	order, heads, features := p.LinkOrder(), newHeads(p), p.Features()
	for _, op := range order {
		heads.place(op)
	}
	var bounds objective.Values
	for o := range objective.Count {
		if o.OfCompletions() {
			bounds[o] = o.AtEnds(p, heads.end)
		}
	}
	r := relax(p, heads, order)
	r.makespan = bounds[objective.Makespan]
	if features.Has(shop.ResourceNeeds) {
		r.boundByResources()
	}
	ovenTime := r.boundByOvens()
	demands := r.demands(heads.end)
	r.boundByMaterials(demands)

	// In a flexible job shop, an operation's time on a machine is also its workload.
	exclusive, workloads := r, r
	if features.Has(beyondMachines) || slices.ContainsFunc(p.Ops, func(o shop.Operation) bool { return o.HasModes }) {
		exclusive, workloads = r.onMachines(r.exclusiveTime), r.onMachines(r.workloadShare)
		workloads.boundByMachineSets()
	}
	exclusive.boundByMachineSets()

	queued := slices.DeleteFunc(slices.Clone(queuedObjectives), func(o objective.Objective) bool {
		return len(wanted) > 0 && !slices.Contains(wanted, o)
	})
	views := []*relaxation{exclusive}
	if features.Has(shop.Batches) {
		// Only as shares of full batches does an oven's work make a queue.
		views = append(views, workloads)
	}
	for i := 0; i < len(views) && len(queued) > 0; i++ {
		q := newQueues(r, views[i], heads.end)
		for _, o := range queued {
			bounds[o] = max(bounds[o], q.raise(o, o.AtEnds(p, heads.end)))
		}
	}

	for _, o := range queued {
		bounds[o] = max(bounds[o], raiseByMaterials(o, r, demands, heads.end))
	}

	timeStep, workStep := steps(p)
	if features.Has(shop.Transfers | shop.Materials) {
		timeStep = 1
	}
	bounds[objective.Makespan] = exclusive.refute(ceilDiv(exclusive.makespan, timeStep)*timeStep, timeStep)
	maxWorkload := max(r.maxWorkload, workloads.maxWorkload, slices.Max(workloads.work))
	bounds[objective.MaxWorkload] = ceilDiv(maxWorkload, workStep) * workStep
	bounds[objective.TotalWorkload] = leastWorkload(p, workloads.work, ovenTime)
	bounds[objective.TotalSetupTime] = setupTime
	return bounds
}

// leastWorkload takes each operation's least share, and a bound on the ovens' workloads that may or may not hold the
// shares of those who can go there.
func leastWorkload(p *shop.Problem, shares []shop.Time, ovenTime shop.Time) shop.Time {
	var outside, inOvens shop.Time
	bakes := func(option shop.Option) bool { return isOven(p, option.Machine) }
	for op, share := range shares {
		if ovenTime > 0 && slices.ContainsFunc(p.Ops[op].Options, bakes) {
			inOvens += share
		} else {
			outside += share
		}
	}
	return outside + max(inOvens, ovenTime)
}

// steps returns what the best makespan and every workload are multiples of.
func steps(p *shop.Problem) (timeStep, workStep shop.Time) {
	for i := 0; i < len(p.Ops) && workStep != 1; i++ {
		o := &p.Ops[i]
		for _, option := range o.Options {
			workStep = shop.GCD(option.Duration, workStep)
		}
		times := [...]shop.Time{o.Earliest, p.Delay(int32(i)), max(o.Pin, 0), o.Setup, o.MaxLag.Time() % shop.Never}
		for _, time := range times {
			timeStep = shop.GCD(time, timeStep)
		}
	}
	timeStep = shop.GCD(timeStep, workStep)
	varies := func(r shop.Resource) bool { return r.Calendar != nil || r.Profile != nil }
	if p.Baseline != nil || slices.ContainsFunc(p.Resources, varies) {
		timeStep = 1
	}
	for i := 0; i < len(p.Machines) && timeStep != 1; i++ {
		if p.Machines[i].Calendar != nil {
			timeStep = 1
		}
		timeStep = shop.GCD(p.Machines[i].Setups.Step(), timeStep)
	}
	return max(timeStep, 1), max(workStep, 1)
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

// Package bound has the lower bounds, and the proofs that a problem has no schedule.
package bound

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Lower returns, for each objective, a value that no schedule beats. It needs a problem that Diagnose accepts.
// Its effort is counted in steps, never in time, so a problem always gets the same bounds.
func Lower(p *shop.Problem) objective.Values {
	r := relax(p)
	r.boundByMachineSets()
	r.bounds[objective.TotalSetupTime] = leastSetupTime(p)
	timeStep, workStep := steps(p)
	r.bounds[objective.MaxWorkload] = ceilDiv(r.bounds[objective.MaxWorkload], workStep) * workStep
	r.bounds[objective.Makespan] = r.refute(ceilDiv(r.bounds[objective.Makespan], timeStep)*timeStep, timeStep)
	return r.bounds
}

// relaxation is a problem without setups, where each operation takes its shortest duration.
type relaxation struct {
	p *shop.Problem
	// head is an operation's earliest start, and tail the least time from its end to the makespan.
	head, work, tail []shop.Time
	jobOrder         []int32
	bounds           objective.Values
}

// relax also finds the bounds that follow from each job's own chain of operations.
func relax(p *shop.Problem) *relaxation {
	heads := newHeads(p)
	r := &relaxation{p: p, head: heads.start, work: make([]shop.Time, len(p.Ops)), jobOrder: p.JobOrder()}
	v := &r.bounds
	for _, j := range r.jobOrder {
		job := &p.Jobs[j]
		for op := job.First; op <= job.Last; op++ {
			heads.place(op)
			r.work[op] = p.Ops[op].Shortest()
			v[objective.TotalWorkload] += r.work[op]
			v[objective.MaxWorkload] = max(v[objective.MaxWorkload], r.work[op])
		}
	}
	for o := range objective.Count {
		if o.OfCompletions() {
			v[o] = o.AtEnds(p, heads.end)
		}
	}
	r.tail = heads.end // The ends have served, and a large shop is spared another array.
	for _, j := range slices.Backward(r.jobOrder) {
		job := &p.Jobs[j]
		r.tail[job.Last] = 0
		for _, next := range job.Before {
			first := p.Jobs[next].First
			r.tail[job.Last] = max(r.tail[job.Last], p.Ops[job.Last].Lag+r.work[first]+r.tail[first])
		}
		for op := job.Last - 1; op >= job.First; op-- {
			r.tail[op] = p.Ops[op].Lag + r.work[op+1] + r.tail[op+1]
		}
	}
	return r
}

// steps returns what the best makespan and every workload are multiples of.
func steps(p *shop.Problem) (timeStep, workStep shop.Time) {
	for i := 0; i < len(p.Ops) && workStep != 1; i++ {
		o := &p.Ops[i]
		for _, option := range o.Options {
			workStep = shop.GCD(option.Duration, workStep)
		}
		timeStep = shop.GCD(shop.GCD(shop.GCD(o.Earliest, o.Lag), max(o.Pin, 0)), timeStep)
	}
	timeStep = shop.GCD(timeStep, workStep)
	for i := 0; i < len(p.Machines) && timeStep != 1; i++ {
		if p.Machines[i].Calendar != nil || p.Baseline != nil {
			timeStep = 1
		}
		for changeover := range p.Machines[i].Setups.All() {
			timeStep = shop.GCD(changeover.Duration, timeStep)
		}
	}
	return max(timeStep, 1), max(workStep, 1)
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

package shop

import "slices"

// LowerBounds returns, for each objective, a value that no schedule beats. It needs a problem that Diagnose accepts.
// Its effort is counted in steps, never in time, so a problem always gets the same bounds.
func LowerBounds(p *Problem) Values {
	r := relax(p)
	r.boundByMachineSets()
	r.bounds[TotalSetupTime] = p.leastSetupTime()
	timeStep, workStep := p.steps()
	r.bounds[MaxWorkload] = ceilDiv(r.bounds[MaxWorkload], workStep) * workStep
	r.bounds[Makespan] = r.refute(ceilDiv(r.bounds[Makespan], timeStep)*timeStep, timeStep)
	return r.bounds
}

// relaxation is a problem without setups, where each operation takes its shortest duration.
type relaxation struct {
	p *Problem
	// head is an operation's earliest start, and tail the least time from its end to the makespan.
	head, work, tail []Time
	jobOrder         []int32
	bounds           Values
}

// relax also finds the bounds that follow from each job's own chain of operations.
func relax(p *Problem) *relaxation {
	heads := p.newHeads()
	r := &relaxation{p: p, head: heads.start, work: make([]Time, len(p.Ops)), jobOrder: p.JobOrder()}
	v := &r.bounds
	for _, j := range r.jobOrder {
		job := &p.Jobs[j]
		for op := job.First; op <= job.Last; op++ {
			heads.place(op)
			r.work[op] = p.Ops[op].Shortest()
			v[TotalWorkload] += r.work[op]
			v[MaxWorkload] = max(v[MaxWorkload], r.work[op])
		}
		end := heads.end[job.Last]
		v[Makespan] = max(v[Makespan], end)
		v[WeightedTardiness] += job.Weight * max(0, end-job.Due)
		v[TotalFlowTime] += end - job.Release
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
func (p *Problem) steps() (timeStep, workStep Time) {
	for i := 0; i < len(p.Ops) && workStep != 1; i++ {
		o := &p.Ops[i]
		for _, option := range o.Options {
			workStep = GCD(option.Duration, workStep)
		}
		timeStep = GCD(GCD(GCD(o.Earliest, o.Lag), max(o.Pin, 0)), timeStep)
	}
	timeStep = GCD(timeStep, workStep)
	for i := 0; i < len(p.Machines) && timeStep != 1; i++ {
		if p.Machines[i].Calendar != nil || p.Baseline != nil {
			timeStep = 1
		}
		for changeover := range p.Machines[i].Setups.All() {
			timeStep = GCD(changeover.Duration, timeStep)
		}
	}
	return max(timeStep, 1), max(workStep, 1)
}

func ceilDiv(a, b int64) int64 { return (a + b - 1) / b }

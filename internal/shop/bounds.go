package shop

// LowerBounds returns, for each objective, a value that no schedule beats. It needs a problem that Diagnose accepts.
func LowerBounds(p *Problem) Values {
	var v Values
	heads := p.newHeads()
	for _, j := range p.JobOrder() {
		job := &p.Jobs[j]
		for op := job.First; op <= job.Last; op++ {
			heads.place(op)
			v[TotalWorkload] += p.Ops[op].Shortest()
			v[MaxWorkload] = max(v[MaxWorkload], p.Ops[op].Shortest())
		}
		end := heads.end[job.Last]
		v[Makespan] = max(v[Makespan], end)
		v[WeightedTardiness] += job.Weight * max(0, end-job.Due)
		v[TotalFlowTime] += end - job.Release
	}
	return v
}

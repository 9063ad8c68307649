package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// changeoverSamples is the number of other operations that stand for all that may come before one.
	changeoverSamples = 3
	// paidChangeovers is the share of the changeovers that a good schedule still has.
	paidChangeovers = 0.25
	// A delay passes on to each job whose critical path it lies on. The share of such jobs is about
	// pathPerMachine / machines + pathPerJob / jobs.
	pathPerMachine, pathPerJob = 1.25, 1.9
	// movedUnit is the unit of the moved operations.
	movedUnit = 0.5
	// lateJobsUnit is that of the late jobs, in mean weights.
	lateJobsUnit = 0.5
)

// units describe the size of a shop's numbers, so that prices and temperatures mean the same in every shop.
type units struct {
	// of holds, for each measure, the change that counts as large for one move.
	of [measures]float64
	// step is an operation's mean time on its machine, jobLength a job's, and weight the mean of the jobs that can be late.
	step, jobLength, weight float64
	features                shop.Features
}

func mean(sum, count int64) float64 {
	return max(1, float64(sum)/float64(max(1, count)))
}

func unitsOf(p *shop.Problem) units {
	var work, changeovers, sampled, weights, allWeights, dated int64
	for i := range p.Ops {
		o := &p.Ops[i]
		work += o.Setup + o.Shortest()
		for sample := 1; sample <= changeoverSamples; sample++ {
			other := (i + sample*len(p.Ops)/(changeoverSamples+1)) % len(p.Ops)
			if changeover := p.Setup(o.Options[sample%len(o.Options)].Machine, int32(other), int32(i)); changeover > 0 {
				changeovers, sampled = changeovers+changeover, sampled+1
			}
		}
	}
	for i := range p.Jobs {
		job := &p.Jobs[i]
		if allWeights += job.Weight; job.Due < shop.Never && job.Weight > 0 {
			weights, dated = weights+job.Weight, dated+1
		}
	}
	ops, jobs := int64(len(p.Ops)), int64(len(p.Jobs))
	paid := cooling.Product(paidChangeovers, changeovers/max(1, sampled)*min(sampled, ops))
	u := units{step: mean(work+int64(paid), ops), jobLength: mean(work, jobs), weight: mean(weights, dated), features: p.Features()}
	for o := range objective.Count {
		u.of[o] = u.step / 2
	}
	u.of[objective.TotalFlowTime] = u.step * delayed(p, jobs)
	u.of[objective.WeightedFlowTime] = u.of[objective.TotalFlowTime] * mean(allWeights, jobs)
	u.of[objective.TotalSetupTime], u.of[moved] = mean(changeovers, sampled)/2, movedUnit
	return u
}

// delayed estimates how many of some jobs a delay passes on to.
func delayed(p *shop.Problem, jobs int64) float64 {
	return max(1, cooling.Product(pathPerMachine/float64(max(1, len(p.Machines)))+pathPerJob/float64(len(p.Jobs)), jobs))
}

// withLateJobs completes the units with those that depend on how many jobs a good schedule leaves late.
func (u units) withLateJobs(p *shop.Problem, ends []shop.Time) *units {
	var late int64
	for i := range p.Jobs {
		if job := &p.Jobs[i]; job.Weight > 0 && ends[job.Last] > job.Due {
			late++
		}
	}
	u.of[objective.WeightedTardiness] = u.step * u.weight * delayed(p, late)
	u.of[objective.LateJobs] = u.weight * lateJobsUnit
	return &u
}

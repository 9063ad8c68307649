package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// The number of moved operations is measured like one more objective.
const (
	moved    = objective.Count
	measures = objective.Count + 1
)

// units describe the size of a shop's numbers, so that prices and temperatures mean the same in every shop.
type units struct {
	// of holds, for each measure, the change that counts as large for one move.
	of [measures]float64
	// step is an operation's mean time on its machine, jobLength a job's, and weight the mean of the jobs that can be
	// late.
	step, jobLength, weight float64
	// clock is the calendar that most work follows, or nil. Delays and slacks count in its working time, since a delay
	// that crosses a night is no longer for that.
	clock *calendar.Calendar
}

func mean(sum, count int64) float64 {
	return max(1, float64(sum)/float64(max(1, count)))
}

func unitsOf(m *primitive.Model) units {
	const changeoverSamples = 3
	p := m.Problem
	var changeovers, sampled, weights, allWeights, dated int64
	for op := range p.Ops {
		options := p.Ops[op].Options
		for sample := 1; sample <= changeoverSamples; sample++ {
			other := (op + sample*len(p.Ops)/(changeoverSamples+1)) % len(p.Ops)
			changeover := p.Setup(options[sample%len(options)].Machine, int32(other), int32(op))
			changeovers, sampled = changeovers+changeover, sampled+min(1, changeover)
		}
	}
	for j := range p.Jobs {
		job := &p.Jobs[j]
		allWeights += job.Weight
		if job.Due < shop.Never && job.Weight > 0 {
			weights, dated = weights+job.Weight, dated+1
		}
	}
	ops, jobs := int64(len(p.Ops)), int64(len(p.Jobs))
	paid := cooling.Product(paidChangeovers, changeovers/max(1, sampled)*min(sampled, ops))
	u := units{
		step: mean(m.MeanWork*ops+int64(paid), ops), jobLength: mean(m.MeanWork*ops, jobs),
		weight: mean(weights, dated),
		clock:  commonCalendar(m),
	}
	for o := range objective.Count {
		u.of[o] = u.step / 2
	}
	u.of[objective.TotalFlowTime] = u.step * delayed(p, jobs)
	u.of[objective.WeightedFlowTime] = u.of[objective.TotalFlowTime] * mean(allWeights, jobs)
	u.of[objective.TotalSetupTime], u.of[moved] = mean(changeovers, sampled)/2, movedUnit
	return u
}

// commonCalendar returns the calendar that the most operations have on their first option.
func commonCalendar(m *primitive.Model) *calendar.Calendar {
	counts := map[*calendar.Calendar]int{}
	var commonest *calendar.Calendar
	for op := range m.Steps {
		step := &m.Steps[op]
		own := m.Problem.CalendarOf(step.Options[0].Machine)
		if needs := step.NeedsOf(0); own == nil && len(needs) > 0 && len(needs[0].Candidates) == 1 {
			own = m.Problem.Resources[needs[0].Candidates[0]].Calendar
		}
		counts[own]++
		if counts[own] > counts[commonest] {
			commonest = own
		}
	}
	if counts[commonest]*rareCalendar < len(m.Steps) {
		return nil
	}
	return commonest
}

// delayed estimates how many of some jobs a delay passes on to.
func delayed(p *shop.Problem, jobs int64) float64 {
	share := pathPerMachine/float64(max(1, len(p.Machines), len(p.Resources))) + pathPerJob/float64(len(p.Jobs))
	return max(1, cooling.Product(share, jobs))
}

// withLateJobs completes the units with those that depend on how many jobs a good schedule leaves late.
func (u units) withLateJobs(p *shop.Problem, ends []shop.Time) units {
	var late int64
	for j := range p.Jobs {
		if job := &p.Jobs[j]; job.Weight > 0 && p.Completion(int32(j), ends) > job.Due {
			late++
		}
	}
	u.of[objective.WeightedTardiness] = u.step * u.weight * delayed(p, late)
	u.of[objective.LateJobs] = u.weight * lateJobsUnit
	return u
}

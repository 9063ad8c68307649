// Package objective defines the quantities to minimise, one in each file.
package objective

import "github.com/jobshop-operator/jobshop/internal/shop"

// Objective is a quantity to minimise.
type Objective int

// The objectives. Stored outcomes list values in this order, so a new one goes last.
const (
	Makespan Objective = iota
	WeightedTardiness
	TotalFlowTime
	TotalSetupTime
	TotalWorkload
	MaxWorkload
	LateJobs
	MaxTardiness
	WeightedFlowTime
	// Count is the number of objectives.
	Count
)

// definition has either a jobTerm or a machineTerm. No term is negative.
type definition struct {
	// name is what manifests and results use, and label what a reader sees.
	name, label string
	// jobTerm is a job's share, given its completion. It never falls as the completion grows.
	jobTerm     func(job *shop.Job, end shop.Time) int64
	machineTerm func(usage shop.Usage) int64
	// greatest makes the value the greatest term, in place of their sum.
	greatest bool
	// weighted says that terms hold Job.Weight as a factor, and counted that they hold no time.
	weighted, counted bool
	dueDates          bool
}

var definitions = [Count]*definition{
	Makespan:          &makespan,
	WeightedTardiness: &weightedTardiness,
	TotalFlowTime:     &totalFlowTime,
	TotalSetupTime:    &totalSetupTime,
	TotalWorkload:     &totalWorkload,
	MaxWorkload:       &maxWorkload,
	LateJobs:          &lateJobs,
	MaxTardiness:      &maxTardiness,
	WeightedFlowTime:  &weightedFlowTime,
}

// String returns the name that manifests and results use.
func (o Objective) String() string { return definitions[o].name }

// Label returns the name in plain words, with a capital.
func (o Objective) Label() string { return definitions[o].label }

// OfCompletions reports whether the value follows from the jobs' completions alone, through Term and Add.
func (o Objective) OfCompletions() bool { return definitions[o].jobTerm != nil }

// IsMax reports whether the value is the greatest of its terms, and not their sum.
func (o Objective) IsMax() bool { return definitions[o].greatest }

// UsesDueDates reports whether only late jobs count.
func (o Objective) UsesDueDates() bool { return definitions[o].dueDates }

// IsWeighted reports whether a job counts by its weight.
func (o Objective) IsWeighted() bool { return definitions[o].weighted }

// IsTime reports whether the value is a length of time, weighted or not, and not a count.
func (o Objective) IsTime() bool { return !definitions[o].counted }

// Term returns the share of a job that ends at the given time, for an objective of completions.
// It is not negative, and never falls as the end grows.
func (o Objective) Term(job *shop.Job, end shop.Time) int64 { return definitions[o].jobTerm(job, end) }

// Add takes a term into a value, which starts at 0 and stops at shop.Never.
func (o Objective) Add(value, term int64) int64 { return definitions[o].add(value, term) }

func (d *definition) add(value, term int64) int64 {
	if d.greatest {
		return max(value, term)
	}
	return min(value+term, shop.Never)
}

// AtEnds returns the value of an objective of completions, given every operation's end.
func (o Objective) AtEnds(p *shop.Problem, ends []shop.Time) int64 {
	d := definitions[o]
	var value int64
	for i := range p.Jobs {
		job := &p.Jobs[i]
		value = d.add(value, d.jobTerm(job, p.Completion(int32(i), ends)))
	}
	return value
}

// Scale returns the value that stands for the user's 1.
func (o Objective) Scale(p *shop.Problem) int64 {
	scale := int64(1)
	if o.IsTime() {
		scale = p.Scale
	}
	if o.IsWeighted() {
		scale *= p.WeightScale
	}
	return scale
}

// Units converts a value to the user's unit.
func (o Objective) Units(p *shop.Problem, value int64) float64 {
	return float64(value) / float64(o.Scale(p))
}

// Values holds a value for each objective, in the unit of its Scale.
type Values [Count]int64

// Measure returns a schedule's value in every objective.
func Measure(p *shop.Problem, s *shop.Schedule) Values {
	var v Values
	if Makespan.AtEnds(p, s.End) >= shop.Never {
		// An operation missed the last stretch long enough for it.
		for o := range v {
			v[o] = shop.Never
		}
		return v
	}
	usages := p.Usages(s)
	for o, d := range definitions {
		if d.jobTerm != nil {
			v[o] = Objective(o).AtEnds(p, s.End)
			continue
		}
		for _, usage := range usages {
			v[o] = d.add(v[o], d.machineTerm(usage))
		}
	}
	return v
}

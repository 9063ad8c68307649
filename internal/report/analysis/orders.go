package analysis

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Completion returns when a job ends.
func (a *Analysis) Completion(job int32) shop.Time { return a.Problem.Completion(job, a.Schedule.End) }

// Begin returns when a job starts.
func (a *Analysis) Begin(job int32) shop.Time {
	j := &a.Problem.Jobs[job]
	return slices.Min(a.Schedule.Start[j.First : j.Last+1])
}

// LastOf returns the operation with which a job ends.
func (a *Analysis) LastOf(job int32) int32 {
	op, end := a.Problem.Jobs[job].Last, a.Completion(job)
	for a.Schedule.End[op] != end {
		op--
	}
	return op
}

// Tardiness returns how long after its due date a job ends, or 0.
func (a *Analysis) Tardiness(job int32) shop.Time {
	return a.Problem.Jobs[job].Tardiness(a.Completion(job))
}

// LateJobs returns the jobs that miss their due dates, the latest first.
func (a *Analysis) LateJobs() []int32 {
	var late []int32
	for job := range int32(len(a.Problem.Jobs)) {
		if a.Tardiness(job) > 0 {
			late = append(late, job)
		}
	}
	slices.SortStableFunc(late, func(x, y int32) int { return cmp.Compare(a.Tardiness(y), a.Tardiness(x)) })
	return late
}

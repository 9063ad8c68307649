// Package report presents a schedule to people: as a summary, an explanation, a picture, a workbook and a web page.
package report

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Plan is what every writer presents.
type Plan struct {
	Name    string
	Problem *shop.Problem
	// Objectives are those that were asked for. None stands for makespan.
	Objectives []objective.Objective
	// Status describes the search, and may be nil. Its rows are not read.
	Status *v1alpha1.ScheduleProblemStatus
	// Schedule is the verified one to show: the best, or a point of the Pareto set.
	Schedule *shop.Schedule
	// Points are the schedules of Status.ParetoSet, in its order. Only the page uses them, and any may be missing.
	Points []*shop.Schedule
}

func (plan Plan) objectives() []objective.Objective {
	if len(plan.Objectives) == 0 {
		return []objective.Objective{objective.Makespan}
	}
	return plan.Objectives
}

// view is a plan with the analysis of one of its schedules.
type view struct {
	*analysis.Analysis
	wording
	name string
	// whole has the operations of every route.
	whole                         *shop.Problem
	labelKeys, operationLabelKeys []string
	objectives                    []objective.Objective
	status                        *v1alpha1.ScheduleProblemStatus
	// bounds are values that no schedule beats, in the user's unit: of the makespan, and where known of the first objective.
	bounds map[objective.Objective]float64
	// replansEarlier is true where the problem's baseline holds an earlier plan.
	replansEarlier bool
	// movedCount includes the operations that a change of route took out of the plan.
	movedCount int
	// allowance is how many placements may go to checking late orders.
	allowance int
	path      analysis.Chain
	critical  []int32
}

func newView(plan Plan) *view {
	v := view{
		whole: plan.Problem, name: cmp.Or(plan.Name, "Schedule"), objectives: plan.objectives(), status: plan.Status,
	}
	v.labelKeys, v.operationLabelKeys = labelKeys(plan.Problem)
	if v.status == nil {
		v.status = &v1alpha1.ScheduleProblemStatus{}
	}
	v.bounds, v.allowance = map[objective.Objective]float64{}, mostPlacements
	if v.status.LowerBound != nil {
		v.bounds[objective.Makespan] = *v.status.LowerBound
	} else {
		lower := bound.Lower(plan.Problem)
		for _, o := range []objective.Objective{objective.Makespan, v.objectives[0]} {
			v.bounds[o] = o.Units(plan.Problem, lower[o])
		}
	}
	if minimised := v.status.Minimised; v.status.ObjectiveBound != nil && (len(minimised) == 0 || string(minimised[0]) == v.objectives[0].String()) {
		v.bounds[v.objectives[0]] = max(v.bounds[v.objectives[0]], *v.status.ObjectiveBound)
	}
	return v.of(plan.Schedule)
}

// of returns the view of another schedule for the same problem.
func (v view) of(schedule *shop.Schedule) *view {
	v.Analysis = analysis.New(v.whole, schedule)
	v.problem, v.movedCount = v.Problem, v.whole.Moved(schedule)
	v.JustInTime, v.replansEarlier = v.status.JustInTime, v.hasEarlierPlan()
	v.path, v.critical = v.CriticalPath()
	return &v
}

func (v *view) value(o objective.Objective) float64 { return o.Units(v.Problem, v.Values[o]) }

// optimal reports whether no schedule is better in an objective. The status's proof holds only for the value it was made for.
func (v *view) optimal(o objective.Objective) bool {
	if bound, known := v.bound(o); known && v.value(o) <= bound {
		return true
	}
	if !v.status.Optimal || o != v.objectives[0] || v.status.Objectives == nil {
		return false
	}
	best := valueIn(v.status.Objectives, o)
	return best != nil && *best == v.value(o)
}

func (v *view) bound(o objective.Objective) (float64, bool) {
	bound, known := v.bounds[o]
	return bound, known
}

// gap returns how far an objective lies above its lower bound, as a share of the bound. It is 0 without a positive bound.
func (v *view) gap(o objective.Objective) float64 {
	if v.bounds[o] <= 0 {
		return 0
	}
	return max(0, v.value(o)/v.bounds[o]-1)
}

// paretoObjectives returns those that the Pareto set's points have values for, the requested ones first.
func (v *view) paretoObjectives() []objective.Objective {
	objectives := slices.Clone(v.objectives)
	for o := range objective.Count {
		if !slices.Contains(objectives, o) {
			objectives = append(objectives, o)
		}
	}
	return slices.DeleteFunc(objectives, func(o objective.Objective) bool {
		return slices.ContainsFunc(v.status.ParetoSet, func(point v1alpha1.ParetoPoint) bool { return valueIn(&point.Objectives, o) == nil })
	})
}

// bestRun returns the row of the best seed, or nil.
func (v *view) bestRun() *v1alpha1.RunSummary {
	for i, run := range v.status.Runs {
		if v.status.BestSeed != nil && run.Seed == *v.status.BestSeed {
			return &v.status.Runs[i]
		}
	}
	return nil
}

func hasDeadlines(p *shop.Problem) bool {
	return slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Deadline.IsSet() })
}

func hasRoutes(p *shop.Problem) bool {
	return slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return len(job.Routes) > 0 })
}

func hasQuantities(p *shop.Problem) bool {
	return slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Quantity > 0 })
}

func hasDueDates(p *shop.Problem) bool {
	return slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Due != shop.Never })
}

// finish returns when the last machine is free, which a teardown puts past the makespan.
func (v *view) finish() shop.Time {
	finish := v.Makespan()
	for _, queue := range v.Queues {
		if len(queue) > 0 {
			finish = max(finish, v.Freed(queue[len(queue)-1]))
		}
	}
	return finish
}

// criticalSet says for each operation whether it lies on the critical path.
func (v *view) criticalSet() []bool {
	set := make([]bool, len(v.Problem.Ops))
	for _, op := range v.critical {
		set[op] = true
	}
	return set
}

func valueIn(values *v1alpha1.ObjectiveValues, o objective.Objective) *float64 {
	return values.Of(v1alpha1.Objective(o.String()))
}

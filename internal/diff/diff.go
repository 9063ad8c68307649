// Package diff compares two plans, which may have been made for different versions of a shop.
package diff

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Difference says how a plan differs from the one before it. Times are in the instance's unit.
type Difference struct {
	// Name is the title of tables and pages.
	Name string `json:"-"`
	// Objectives has those that either plan minimised first.
	Objectives []Objective `json:"objectives"`
	// Orders has every order of either plan: those that end later, new ones, those that end sooner, and the rest.
	Orders []Order `json:"orders"`
	// Moved has the operations with another machine or start, by their new start.
	Moved []Operation `json:"moved"`
	// Added and Removed have the operations that only one plan has.
	Added   []Operation `json:"added"`
	Removed []Operation `json:"removed"`
	// Notes say what the figures leave out.
	Notes []string `json:"notes,omitempty"`

	problem *shop.Problem
}

// Objective is one objective's value in both plans.
type Objective struct {
	Name   v1alpha1.Objective `json:"name"`
	Before float64            `json:"before"`
	After  float64            `json:"after"`
	// Change is After minus Before.
	Change float64 `json:"change"`

	objective objective.Objective
}

// Order says when a job ends in both plans. An end is nil where the plan lacks the job.
type Order struct {
	Job    string   `json:"job"`
	Due    *float64 `json:"due,omitempty"`
	Before *End     `json:"before,omitempty"`
	After  *End     `json:"after,omitempty"`
	// Change is how much later the job ends, and 0 unless both plans have it.
	Change float64 `json:"change"`

	// job is None for an order that the instance lacks.
	job    int32
	change shop.Time
}

// End is when a job ends in a plan.
type End struct {
	End float64 `json:"end"`
	// EndTime is End as an RFC 3339 date, where there is a clock.
	EndTime string `json:"endTime,omitempty"`
	// LateBy is the time past the job's due date.
	LateBy float64 `json:"lateBy"`

	end, lateBy shop.Time
}

// Operation says where both plans have an operation. A placement is nil where the plan lacks it.
type Operation struct {
	Job       string              `json:"job"`
	Operation string              `json:"operation"`
	Before    *v1alpha1.Placement `json:"before,omitempty"`
	After     *v1alpha1.Placement `json:"after,omitempty"`

	before, after *row
}

// Compare measures both plans by the spec, whose jobs are spelled out.
func Compare(spec *v1alpha1.ScheduleProblemSpec, before, after *v1alpha1.ScheduleProblemStatus) (*Difference, error) {
	if before == nil || after == nil || len(before.Schedule) == 0 || len(after.Schedule) == 0 {
		return nil, errors.New("a plan to compare holds no schedule")
	}
	p, plans, err := readPlans(&spec.Instance, [2]*v1alpha1.ScheduleProblemStatus{before, after})
	if err != nil {
		return nil, err
	}
	d := &Difference{problem: p, Moved: []Operation{}, Added: []Operation{}, Removed: []Operation{}}
	if err := d.compareOrders(plans[0], plans[1]); err != nil {
		return nil, err
	}
	d.compareOperations(plans[0], plans[1])
	d.compareObjectives(slices.Concat(after.Minimised, before.Minimised, spec.Objectives), before.Objectives,
		after.Objectives)
	return d, nil
}

func (d *Difference) compareOrders(before, after []row) error {
	p := d.problem
	endsBefore, endsAfter := jobEnds(before), jobEnds(after)
	listed := map[string]bool{}
	add := func(name string, job int32) {
		order := Order{Job: name, job: job, Before: d.end(endsBefore, name, job), After: d.end(endsAfter, name, job)}
		if listed[name] || order.Before == nil && order.After == nil {
			return
		}
		if order.Before != nil && order.After != nil {
			order.change = order.After.end - order.Before.end
			order.Change = p.Units(order.change)
		}
		if job != shop.None && p.Jobs[job].Due != shop.Never {
			order.Due = new(p.Units(p.Jobs[job].Due))
		}
		listed[name], d.Orders = true, append(d.Orders, order)
	}
	for job := range int32(len(p.Jobs)) {
		add(p.Jobs[job].Name, job)
	}
	known := len(d.Orders)
	if known == 0 {
		return errors.New("neither plan has any of its orders")
	}
	for _, r := range slices.Concat(after, before) {
		if !listed[r.Job] {
			add(r.Job, shop.None)
		}
	}
	if unknown := d.Orders[known:]; len(unknown) > 0 {
		d.Notes = append(d.Notes,
			fmt.Sprintf("the instance lacks %d of the plans' orders, such as %q; only the makespan counts them",
				len(unknown), unknown[0].Job))
	}
	slices.SortStableFunc(d.Orders, func(a, b Order) int {
		return cmp.Or(cmp.Compare(a.outcome(), b.outcome()),
			cmp.Compare(max(b.change, -b.change), max(a.change, -a.change)))
	})
	return nil
}

func jobEnds(rows []row) map[string]shop.Time {
	ends := map[string]shop.Time{}
	for _, r := range rows {
		if end, known := ends[r.Job]; !known || r.end > end {
			ends[r.Job] = r.end
		}
	}
	return ends
}

func (d *Difference) end(ends map[string]shop.Time, name string, job int32) *End {
	end, planned := ends[name]
	if !planned {
		return nil
	}
	e := &End{End: d.problem.Units(end), EndTime: d.date(end), end: end}
	if job != shop.None {
		e.lateBy = max(0, end-d.problem.Jobs[job].Due)
		e.LateBy = d.problem.Units(e.lateBy)
	}
	return e
}

// outcome is what a new plan means for an order.
type outcome int

const (
	endsLater outcome = iota
	isNew
	endsSooner
	isGone
	unchanged
	outcomeCount
)

func (o *Order) outcome() outcome {
	switch {
	case o.Before == nil:
		return isNew
	case o.After == nil:
		return isGone
	case o.change > 0:
		return endsLater
	case o.change < 0:
		return endsSooner
	}
	return unchanged
}

func (d *Difference) compareOperations(before, after []row) {
	earlier := match(before, after)
	matched := make(map[*row]bool, len(before))
	for i := range after {
		was, is := earlier[i], &after[i]
		matched[was] = true
		switch {
		case was == nil:
			d.Added = append(d.Added, d.operation(nil, is))
		case was.Machine != is.Machine || was.start != is.start:
			d.Moved = append(d.Moved, d.operation(was, is))
		}
	}
	for i := range before {
		if !matched[&before[i]] {
			d.Removed = append(d.Removed, d.operation(&before[i], nil))
		}
	}
}

func (d *Difference) operation(before, after *row) Operation {
	placement := func(r *row) *v1alpha1.Placement {
		if r == nil {
			return nil
		}
		p := d.problem
		return &v1alpha1.Placement{
			Machine: r.Machine, Start: p.Units(r.start), End: p.Units(r.end), StartTime: d.date(r.start),
		}
	}
	named := cmp.Or(after, before)
	return Operation{
		Job: named.Job, Operation: named.Operation, Before: placement(before), After: placement(after),
		before: before, after: after,
	}
}

// compareObjectives works out those that follow from the orders' ends. It takes the others as the plans claim them.
func (d *Difference) compareObjectives(minimised []v1alpha1.Objective, before, after *v1alpha1.ObjectiveValues) {
	p := d.problem
	hasDueDates := slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Due != shop.Never })
	usual := []objective.Objective{objective.Makespan, objective.TotalFlowTime, objective.TotalWorkload}
	if hasDueDates {
		usual = append(usual, objective.WeightedTardiness, objective.LateJobs, objective.MaxTardiness)
	}
	for o := range objective.Count {
		entry := Objective{Name: v1alpha1.Objective(o.String()), objective: o}
		asked := slices.Contains(minimised, entry.Name)
		switch {
		case !asked && !slices.Contains(usual, o):
			continue
		case o.OfCompletions():
			was := d.value(o, func(order *Order) *End { return order.Before })
			is := d.value(o, func(order *Order) *End { return order.After })
			entry.Before, entry.After, entry.Change = o.Units(p, was), o.Units(p, is), o.Units(p, is-was)
		case before != nil && after != nil && before.Of(entry.Name) != nil && after.Of(entry.Name) != nil:
			entry.Before, entry.After = *before.Of(entry.Name), *after.Of(entry.Name)
			entry.Change = sixDecimals(entry.After - entry.Before)
		default:
			if asked {
				d.Notes = append(d.Notes,
					fmt.Sprintf("%s is left out, as not both plans state it; a plan in JSON does", o))
			}
			continue
		}
		d.Objectives = append(d.Objectives, entry)
	}
	rank := func(entry Objective) int { return slices.Index(append(slices.Clip(minimised), entry.Name), entry.Name) }
	slices.SortStableFunc(d.Objectives, func(a, b Objective) int { return cmp.Compare(rank(a), rank(b)) })
}

func (d *Difference) value(o objective.Objective, endOf func(*Order) *End) (value int64) {
	for i := range d.Orders {
		order := &d.Orders[i]
		switch end := endOf(order); {
		case end == nil:
		case o == objective.Makespan:
			value = max(value, end.end)
		case order.job != shop.None:
			value = o.Add(value, max(0, o.Term(&d.problem.Jobs[order.job], end.end)))
		}
	}
	return value
}

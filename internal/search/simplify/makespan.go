package simplify

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// restateAsMakespan turns a goal that depends on one longest path into the makespan of a shop whose only rules are
// assemblies and the releases of whole jobs:
//
//   - Where all machines share a calendar, times count in working time.
//   - A lag becomes an operation on a machine that nothing else uses.
//   - So does a delivery time, which is the longer the sooner a job is due. The makespan is then the greatest
//     lateness plus a constant.
func (s *Shop) restateAsMakespan() {
	p, features := s.Problem, s.Problem.Features()
	if !features.Within(shop.Calendars|shop.Assemblies|shop.Lags) || s.Goal.HasCeilings() {
		return
	}
	if features == 0 && s.Goal.Objective == objective.Makespan && !p.ReleasesMidJob() {
		return
	}
	deliveries, ok := deliveriesFor(p, &s.Goal)
	if !ok {
		return
	}
	var hours *calendar.Calendar
	if features.Has(shop.Calendars) {
		// Lags and the differences between due dates run on through a pause.
		if hours = sharedCalendar(p); hours == nil || features.Has(shop.Lags) || deliveries.earliestDue != deliveries.latestDue {
			return
		}
	}
	m := newChainMapping(p, hours, deliveries.times, nil)
	goal := search.Minimise(objective.Makespan)
	if s.Goal.Target >= 0 {
		goal.Target = hours.Worked(max(0, deliveries.latestDue+deliveries.allowedLateness)) + deliveries.margin
	}
	s.Problem, s.Goal, s.mappings = m.simple, goal, append(s.mappings, m)
}

// deliveries restate a goal on lateness as one on the makespan.
type deliveries struct {
	// times holds what follows each job's end. It is nil for the makespan itself.
	times                  []shop.Time
	earliestDue, latestDue shop.Time
	// margin is in every delivery time, so that no job without a due date is ever the last.
	margin shop.Time
	// allowedLateness is the most that meets the goal's target.
	allowedLateness shop.Time
}

// deliveriesFor reports false for an objective that does not follow from the greatest lateness.
func deliveriesFor(p *shop.Problem, goal *search.Goal) (deliveries, bool) {
	o := goal.Objective
	if !o.UsesDueDates() {
		return deliveries{allowedLateness: goal.Target}, o == objective.Makespan
	}
	counts := func(job *shop.Job) bool { return job.Due < shop.Never && o.Term(job, job.Due+1) > 0 }
	d := deliveries{times: make([]shop.Time, len(p.Jobs)), earliestDue: shop.Never, latestDue: -shop.Never}
	dated, looseEnds := 0, false
	for j := range p.Jobs {
		if job := &p.Jobs[j]; counts(job) {
			dated, d.earliestDue, d.latestDue = dated+1, min(d.earliestDue, job.Due), max(d.latestDue, job.Due)
			if o.IsTime() {
				d.allowedLateness = goal.Target / o.Term(job, job.Due+1)
			}
		} else if len(job.Before) == 0 {
			looseEnds = true
		}
	}
	if dated == 0 || dated > 1 && o != objective.MaxTardiness {
		return d, false
	}
	if looseEnds {
		d.margin = serialLength(p)
	}
	for j := range p.Jobs {
		if job := &p.Jobs[j]; counts(job) {
			d.times[j] = d.latestDue - job.Due + d.margin
		}
	}
	return d, d.margin+d.latestDue-d.earliestDue <= shop.MaxTime
}

// sharedCalendar returns the calendar of all machines in use, or nil where they differ or an operation cannot pause.
func sharedCalendar(p *shop.Problem) *calendar.Calendar {
	hours, shared := calendarClasses{}, p.Machines[p.Ops[0].Options[0].Machine].Calendar
	for op := range p.Ops {
		o := &p.Ops[op]
		differs := func(option shop.Option) bool { return !hours.same(shared, p.Machines[option.Machine].Calendar) }
		if o.Uninterrupted || slices.ContainsFunc(o.Options, differs) {
			return nil
		}
	}
	return shared
}

// Package simplify restates a problem with fewer rules, so that a faster search can take it, and maps schedules
// between the two. No simplification loses a schedule that is best for the goal.
package simplify

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// understood lists the rules that the simplifications allow for. A problem with another is left as it is.
const understood = shop.Calendars | shop.Changeovers | shop.Assemblies | shop.Lags | shop.Pins | shop.Replanning |
	shop.OperationSetups | shop.MachinelessModes | shop.ResourceNeeds | shop.Batches | shop.MaxLags | shop.Deadlines

// Shop is a problem and a goal in their simplest form.
type Shop struct {
	Problem *shop.Problem
	Goal    search.Goal
	// mappings lead from the original problem to this one.
	mappings []mapping
}

// mapping converts the schedules of a problem and of its simpler form. Neither way changes its argument.
type mapping interface {
	reduce(s *shop.Schedule) *shop.Schedule
	restore(s *shop.Schedule) *shop.Schedule
}

// For simplifies a problem as far as a goal allows. The problem is left as it is.
func For(p *shop.Problem, goal search.Goal) *Shop {
	s := Unchanged(p, goal)
	if !p.Features().Within(understood) {
		return s
	}
	s.Problem = withoutIdleRules(p)
	// An earlier plan names the machines and resources as they are.
	if p.Baseline == nil {
		s.restateOptions()
		s.restateAsMakespan()
	}
	return s
}

// Unchanged returns a problem and a goal as they are.
func Unchanged(p *shop.Problem, goal search.Goal) *Shop {
	return &Shop{Problem: p, Goal: goal}
}

// Reduce converts a schedule of the original problem. The result may be the argument.
func (s *Shop) Reduce(schedule *shop.Schedule) *shop.Schedule {
	for _, m := range s.mappings {
		schedule = m.reduce(schedule)
	}
	return schedule
}

// Restore converts a schedule of the simple problem. The result may share memory with the argument.
func (s *Shop) Restore(schedule *shop.Schedule) *shop.Schedule {
	for _, m := range slices.Backward(s.mappings) {
		schedule = m.restore(schedule)
	}
	return schedule
}

// editable returns a copy whose machines, jobs and operations may be changed, though not the slices within them.
func editable(p *shop.Problem) *shop.Problem {
	q := *p
	q.Machines, q.Jobs, q.Ops = slices.Clone(p.Machines), slices.Clone(p.Jobs), slices.Clone(p.Ops)
	return &q
}

// addMachine returns the index of a new machine without changeovers.
func addMachine(p *shop.Problem, machine shop.Machine) int32 {
	machine.InitialFamily = shop.None
	p.Machines = append(p.Machines, machine)
	return int32(len(p.Machines) - 1)
}

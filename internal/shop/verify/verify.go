// Package verify is the checker of schedules. It works from the rules themselves: it calls nothing that places
// operations, and none of a calendar's arithmetic.
package verify

import (
	"fmt"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Report is what Check found.
type Report struct {
	// Faults are the broken rules, each with the job and operation at fault.
	Faults []error
	// More is true where there are faults beyond the limit.
	More bool
	// Trusted counts the operations that had started before a replanning. What has happened is held against no
	// duration, calendar, release, predecessor or changeover.
	Trusted int
}

// Schedule returns a schedule's first fault, or nil.
func Schedule(p *shop.Problem, s *shop.Schedule) error {
	if report := Check(p, s, 1); len(report.Faults) > 0 {
		return report.Faults[0]
	}
	return nil
}

// Check holds a schedule against every rule, and lists up to limit faults. The schedule may come from anywhere.
func Check(p *shop.Problem, s *shop.Schedule, limit int) Report {
	turns, err := checkShape(p, s)
	if err != nil {
		return Report{Faults: []error{err}}
	}
	v := verifier{
		p: p, s: s, turns: turns, limit: limit, clock: wallClock{p: p}, machines: make([]turn, len(p.Machines)),
		holds: make([][]hold, len(p.Resources)), staffing: make([]*staffing, len(p.Resources)),
	}
	for m := range v.machines {
		v.machines[m] = turn{holder: shop.None, family: p.Machines[m].InitialFamily}
	}
	v.findLinkedSteps()
	v.findHeldTimes()
	for _, op := range s.Order {
		if p.Ops[op].Started {
			v.report.Trusted++
		}
		if !v.report.More {
			v.operation(op)
		}
	}
	for m := range int32(len(p.Machines)) {
		v.closeTurn(m)
	}
	for resource := range int32(len(p.Resources)) {
		v.capacity(resource)
	}
	v.stock()
	v.routes()
	return v.report
}

type verifier struct {
	p      *shop.Problem
	s      *shop.Schedule
	turns  []int32
	limit  int
	report Report
	clock  wallClock
	// machines has each machine's latest turn among the operations checked.
	machines []turn
	// holds and staffing are by resource.
	holds    [][]hold
	staffing []*staffing
	// parallelEnds has, for each parallel job, the operations that none of its others follows.
	parallelEnds map[int32][]int32
	// held has the spans of the operations that take their machine early or hold it.
	held map[int32]shop.Span
	// before is scratch space for predecessors.
	before []int32
}

func (v *verifier) fault(op int32, format string, args ...any) {
	if len(v.report.Faults) >= v.limit {
		v.report.More = true
		return
	}
	v.report.Faults = append(v.report.Faults, fmt.Errorf("%s: %s", v.p.Label(op), fmt.Sprintf(format, args...)))
}

func (v *verifier) operation(op int32) {
	v.ownTimes(op)
	v.precedences(op)
	machine := v.p.Option(v.s, op).Machine
	if machine != shop.None {
		v.turnOnMachine(op, machine)
	}
	o := &v.p.Ops[op]
	switch {
	case len(o.NeedsOf(v.s.Choice[op]))+len(v.s.ResourcesOf(op))+len(v.s.Handovers[op]) > 0:
		v.workWithNeeds(op)
	case !o.Started && (machine == shop.None || v.p.Machines[machine].BatchCapacity == 0):
		v.work(op, o.Uninterrupted)
	}
}

func (v *verifier) ownTimes(op int32) {
	p, o, start, end := v.p, &v.p.Ops[op], v.s.Start[op], v.s.End[op]
	job := &p.Jobs[o.Job]
	if o.Started {
		if start != o.Pin || end != p.Baseline[op].End {
			v.fault(op, "has already started, and must run from %s to %s", p.When(o.Pin), p.When(p.Baseline[op].End))
		}
		return
	}
	switch {
	case o.Pin != shop.Unpinned && start != o.Pin:
		v.fault(op, "starts at %s, but is pinned to %s", p.When(start), p.When(o.Pin))
	case start < job.Release:
		v.fault(op, "starts at %s, before the job's release at %s", p.When(start), p.When(job.Release))
	case start < p.Now:
		v.fault(op, "starts at %s, in the past: it is now %s", p.When(start), p.When(p.Now))
	case start < o.Earliest:
		v.fault(op, "starts at %s, before its release at %s", p.When(start), p.When(o.Earliest))
	}
	if end > job.Deadline.Time() && (job.Parallel || v.lastOnRoute(o.Job) == op || p.Baseline != nil) {
		v.fault(op, "ends at %s, after the job's deadline at %s", p.When(end), p.When(job.Deadline.Time()))
	}
}

// work checks the times of an operation that waits for its machine alone.
func (v *verifier) work(op int32, uninterrupted bool) {
	p, option, start, end := v.p, v.p.Option(v.s, op), v.s.Start[op], v.s.End[op]
	hours, machine, work := p.CalendarOf(option.Machine), p.MachineName(option.Machine), p.Ops[op].Setup+option.Duration
	switch {
	case v.clock.count(hours, shop.Span{Start: start, End: start + 1}, 1) == 0:
		v.fault(op, "starts at %s, when machine %q does not work", p.When(start), machine)
	case v.clock.count(hours, shop.Span{Start: start, End: end}, work+1) != work,
		end > start && v.clock.count(hours, shop.Span{Start: end - 1, End: end}, 1) == 0:
		v.wrongEnd(op)
	case uninterrupted && end-start != work:
		v.fault(op, "is uninterrupted, but machine %q pauses between %s and %s", machine, p.When(start), p.When(end))
	}
}

func (v *verifier) wrongEnd(op int32) {
	p, option := v.p, v.p.Option(v.s, op)
	work := "duration of " + p.Amount(option.Duration)
	if setup := p.Ops[op].Setup; setup > 0 {
		work = "setup of " + p.Amount(setup) + " and " + work
	}
	if option.Machine != shop.None {
		work += fmt.Sprintf(" on machine %q", p.Machines[option.Machine].Name)
	}
	v.fault(op, "runs from %s to %s, which does not match its %s", p.When(v.s.Start[op]), p.When(v.s.End[op]), work)
}

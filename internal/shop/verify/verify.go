// Package verify is the checker of schedules. It works from the rules themselves: it calls nothing that places
// operations, and none of a calendar's arithmetic.
package verify

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Report is what Check found.
type Report struct {
	// Faults are the broken rules, each with the job and operation at fault.
	Faults []error
	// More is true where there are faults beyond the limit.
	More bool
	// Trusted counts the operations that had started before a replanning. What has happened is held against no
	// duration, calendar, release, lag or changeover.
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
	for _, op := range s.Order {
		if p.Ops[op].Started {
			v.report.Trusted++
		}
		if !v.report.More {
			v.operation(op)
		}
	}
	for m := range int32(len(p.Machines)) {
		v.closeBatch(m)
	}
	for resource := range int32(len(p.Resources)) {
		v.capacity(resource)
	}
	return v.report
}

// checkShape makes the schedule safe to index and to calculate with. It returns each operation's place in Order.
func checkShape(p *shop.Problem, s *shop.Schedule) ([]int32, error) {
	n := len(p.Ops)
	if s == nil {
		return nil, errors.New("there is no schedule")
	}
	lengths := []int{len(s.Order), len(s.Choice), len(s.Start), len(s.End)}
	if s.Resources != nil {
		lengths = append(lengths, len(s.Resources))
	}
	for _, length := range lengths {
		if length != n {
			return nil, fmt.Errorf("the schedule has %d operations, and the problem %d", length, n)
		}
	}
	turns, lastInstant := make([]int32, n), p.LastInstant()
	unknown := func(resource int32) bool { return resource < 0 || int(resource) >= len(p.Resources) }
	for turn, op := range s.Order {
		switch {
		case op < 0 || int(op) >= n:
			return nil, fmt.Errorf("the schedule lists operation number %d, which the problem does not have", op)
		case turns[op] != 0:
			return nil, fmt.Errorf("%s: is in the schedule twice", p.Label(op))
		case s.Choice[op] < 0 || int(s.Choice[op]) >= len(p.Ops[op].Options):
			return nil, fmt.Errorf("%s: is on a machine that cannot run it", p.Label(op))
		case s.Start[op] < 0:
			return nil, fmt.Errorf("%s: starts before time 0", p.Label(op))
		case s.End[op] < s.Start[op]:
			return nil, fmt.Errorf("%s: ends before it starts", p.Label(op))
		case s.End[op] > lastInstant:
			return nil, fmt.Errorf("%s: ends beyond any horizon", p.Label(op))
		case slices.ContainsFunc(s.ResourcesOf(op), unknown):
			return nil, fmt.Errorf("%s: uses a resource that the problem does not have", p.Label(op))
		}
		turns[op] = int32(turn) + 1
	}
	return turns, nil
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
	case len(o.NeedsOf(v.s.Choice[op]))+len(v.s.ResourcesOf(op)) > 0:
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
	if op == job.Last && end > job.Deadline.Time() {
		v.fault(op, "ends at %s, after the job's deadline at %s", p.When(end), p.When(job.Deadline.Time()))
	}
}

func (v *verifier) precedences(op int32) {
	p, start, started := v.p, v.s.Start[op], v.p.Ops[op].Started
	for before := range p.Predecessors(op) {
		end, least, most := v.s.End[before], p.Ops[before].Lag, p.Ops[before].MaxLag.Time()
		switch {
		case start < end:
			v.fault(op, "starts at %s, before %s ends at %s", p.When(start), p.Label(before), p.When(end))
		case start-end < least && !started:
			v.fault(op, "starts at %s, within the lag of %s after %s, which ends at %s", p.When(start), p.Amount(least), p.Label(before), p.When(end))
		case start-end > most && !started:
			v.fault(op, "starts at %s, which is %s after %s ends, and the maxLag is %s", p.When(start), p.Amount(start-end), p.Label(before), p.Amount(most))
		case v.turns[before] > v.turns[op]:
			v.fault(op, "takes its turn before %s, which precedes it", p.Label(before))
		}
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

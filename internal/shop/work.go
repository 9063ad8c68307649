package shop

import (
	"iter"

	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Work is when an operation runs. Without a setup, SetupEnd is Start. An operation that can never run ends at Never.
type Work struct {
	Start, SetupEnd, End Time
}

// fewCalendars is how many calendars an operation can wait for without an allocation.
const fewCalendars = 4

// jointCalendars returns the calendars that must work in an operation's setup and in its run, appended to the given ones.
func (p *Problem) jointCalendars(op, option int32, resources []int32, setup, run calendar.Joint) (_, _ calendar.Joint) {
	o := &p.Ops[op]
	machine := p.CalendarOf(o.Options[option].Machine)
	setup, run = setup.With(machine), run.With(machine)
	for i, need := range o.NeedsOf(option) {
		if resources[i] == None {
			continue
		}
		own := p.Resources[resources[i]].Calendar
		if setup = setup.With(own); !need.SetupOnly {
			run = run.With(own)
		}
	}
	return setup, run
}

// EarliestWork times an operation from ready on, by the calendars of its machine and of the resources that meet its
// needs, whatever else they have to do. A need whose resource is None is left out.
func (p *Problem) EarliestWork(op, option int32, resources []int32, ready Time) Work {
	var room [2][fewCalendars]*calendar.Calendar
	setup, run := p.jointCalendars(op, option, resources, room[0][:0], room[1][:0])
	o := &p.Ops[op]
	duration := o.Options[option].Duration
	var start Time
	switch {
	case o.Setup+duration == 0:
		start = p.CalendarOf(o.Options[option].Machine).Stretch(ready).Start
	case o.Uninterrupted && o.Setup > 0:
		start = setup.FitBefore(ready, o.Setup, run, duration)
	case o.Uninterrupted:
		start = run.Fit(ready, duration)
	case o.Setup > 0:
		start = setup.Stretch(ready).Start
	default:
		start = run.Stretch(ready).Start
	}
	setupEnd := min(setup.Advance(start, o.Setup), Never)
	return Work{start, setupEnd, min(run.Advance(setupEnd, duration), Never)}
}

// Holds yields the spans in which some work takes the resource of one of its needs. A tool has one span, in which it
// is taken whenever any of it is there.
func (p *Problem) Holds(op, option int32, resources []int32, need int, work Work) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		end := work.End
		if p.Ops[op].NeedsOf(option)[need].SetupOnly {
			end = work.SetupEnd
		}
		if p.Resources[resources[need]].Tool {
			_ = end > work.Start && yield(Span{Start: work.Start, End: end})
			return
		}
		setup, run := p.jointCalendars(op, option, resources, nil, nil)
		for t := work.Start; t < end; {
			joint, until := run, end
			if t < work.SetupEnd {
				joint, until = setup, min(end, work.SetupEnd)
			}
			span := joint.Stretch(t)
			if t = min(span.End, until); span.Start < t && !yield(Span{Start: span.Start, End: t}) {
				return
			}
		}
	}
}

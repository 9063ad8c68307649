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

// jointCalendars returns the calendars that must work in an operation's setup and in its run, appended to the given
// ones.
func (p *Problem) jointCalendars(op, option int32, resources []int32, setup, run calendar.Joint) (_, _ calendar.Joint) {
	o := &p.Ops[op]
	machine := p.CalendarOf(o.Options[option].Machine)
	setup, run = setup.With(machine), run.With(machine)
	for i, need := range o.NeedsOf(option) {
		if resources[i] == None {
			continue
		}
		own := p.Resources[resources[i]].Calendar
		setup = setup.With(own)
		if !need.SetupOnly {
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
	if o.Setup+o.Options[option].Duration == 0 {
		run = run[:0].With(p.CalendarOf(o.Options[option].Machine))
	}
	working := Working{o.Setup, o.Options[option].Duration, o.Uninterrupted, setup, run}
	return working.From(ready)
}

// Working is what an operation's times follow from, once its machine and its resources are chosen.
type Working struct {
	Setup, Duration Time
	Uninterrupted   bool
	// SettingUp and Running hold the calendars that must work in the two parts. The first includes the second.
	SettingUp, Running calendar.Joint
}

// From returns the earliest work from an instant on.
func (w *Working) From(ready Time) Work {
	first := w.Running
	if w.Setup > 0 {
		first = w.SettingUp
	}
	stretch := first.Stretch(ready)
	start := stretch.Start
	switch {
	case start+w.Setup+w.Duration <= stretch.End:
		return Work{start, start + w.Setup, start + w.Setup + w.Duration}
	case w.Uninterrupted && w.Setup > 0:
		start = w.SettingUp.FitBefore(start, w.Setup, w.Running, w.Duration)
	case w.Uninterrupted:
		start = w.Running.Fit(start, w.Duration)
	}
	setupEnd := min(w.SettingUp.Advance(start, w.Setup), Never)
	return Work{start, setupEnd, min(w.Running.Advance(setupEnd, w.Duration), Never)}
}

// Holds yields the spans in which some work takes the resource of one of its needs. A tool has one span, in which it
// is taken whenever any of it is there.
func (p *Problem) Holds(op, option int32, resources []int32, need int, work Work) iter.Seq[Span] {
	if p.Ops[op].NeedsOf(option)[need].SetupOnly {
		work.End = work.SetupEnd
	}
	if !p.Resources[resources[need]].Tool {
		return p.WorkingSpans(op, option, resources, work)
	}
	return func(yield func(Span) bool) {
		if work.End > work.Start {
			yield(Span{Start: work.Start, End: work.End})
		}
	}
}

// WorkingSpans yields the parts of some work between its pauses. The setup's end also ends a part.
func (p *Problem) WorkingSpans(op, option int32, resources []int32, work Work) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		setup, run := p.jointCalendars(op, option, resources, nil, nil)
		for t := work.Start; t < work.End; {
			joint, until := run, work.End
			if t < work.SetupEnd {
				joint, until = setup, min(work.End, work.SetupEnd)
			}
			span := joint.Stretch(t)
			t = min(span.End, until)
			if span.Start < t && !yield(Span{Start: span.Start, End: t}) {
				return
			}
		}
	}
}

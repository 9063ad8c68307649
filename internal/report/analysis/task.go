package analysis

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// assignment is an option, and a resource for each of its needs.
type assignment struct {
	choice    int32
	resources []int32
}

// task is one way to do an operation. In a batch, its duration and whether it may pause are the batch's.
type task struct {
	assignment
	p             *shop.Problem
	op            int32
	duration      shop.Time
	uninterrupted bool
}

func newTask(p *shop.Problem, op int32, as assignment) task {
	return task{as, p, op, p.Ops[op].Options[as.choice].Duration, p.Ops[op].Uninterrupted}
}

func (a *Analysis) assignment(op int32) assignment {
	return assignment{a.Schedule.Choice[op], a.Schedule.ResourcesOf(op)}
}

// planned returns an operation's task in the schedule.
func (a *Analysis) planned(op int32) task {
	p := a.Problem
	t := newTask(p, op, a.assignment(op))
	if machine := a.Machine(op); machine != shop.None && p.Machines[machine].BatchCapacity > 0 {
		for _, member := range a.Batch(op) {
			t.duration = max(t.duration, p.Option(a.Schedule, member).Duration)
			t.uninterrupted = t.uninterrupted || p.Ops[member].Uninterrupted
		}
	}
	return t
}

func (t task) machine() int32 { return t.p.Ops[t.op].Options[t.choice].Machine }

func (t task) needs() []shop.Need { return t.p.Ops[t.op].NeedsOf(t.choice) }

// from times a task by the calendars alone. A task without resources is timed as if it had no needs.
func (t task) from(ready shop.Time) shop.Work {
	if len(t.resources) > 0 {
		return t.p.EarliestWork(t.op, t.choice, t.resources, ready)
	}
	var room [1]*calendar.Calendar
	hours := calendar.Joint(room[:0]).With(t.p.CalendarOf(t.machine()))
	working := shop.Working{Setup: t.p.Ops[t.op].Setup, Duration: t.duration, Uninterrupted: t.uninterrupted, SettingUp: hours, Running: hours}
	return working.From(ready)
}

// appendHolds appends what a task takes when it runs as given.
func (t task) appendHolds(a *Analysis, holds []Hold, work shop.Work) []Hold {
	if len(t.resources) == 0 {
		return holds
	}
	var stints []shop.Stint
	for span := range t.p.WorkingSpans(t.op, t.choice, t.resources, work) {
		stints = append(stints, shop.Stint{Span: span, Setup: span.Start < work.SetupEnd, Resources: t.resources})
	}
	return a.appendHolds(holds, t.op, ForWork, t.needs(), stints)
}

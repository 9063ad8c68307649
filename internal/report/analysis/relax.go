package analysis

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// relaxation is a calendar without its downtime, or without its shifts and holidays.
type relaxation struct {
	of    *calendar.Calendar
	cause Cause
}

func (w *whatIf) relaxed(c *calendar.Calendar, cause Cause) *calendar.Calendar {
	relaxed, known := w.calendars[relaxation{c, cause}]
	if !known {
		hours := c.Hours()
		if cause == Downtime {
			hours.From, hours.Downtime = 0, nil
		} else {
			hours.Shifts, hours.Holidays = nil, nil
		}
		relaxed = hours.Calendar()
		w.calendars[relaxation{c, cause}] = relaxed
	}
	return relaxed
}

// relax takes from the problem the rules behind the waits that are thought away, until restore.
func (w *whatIf) relax() {
	machines, resources := w.p.Machines, w.p.Resources
	if w.lacks(waitOn(OffShift, shop.None, shop.None)) {
		copy(machines, w.withoutShifts().Machines)
		copy(resources, w.withoutShifts().Resources)
	}
	for _, wait := range w.without {
		switch wait.Cause {
		case Downtime:
			machines[wait.Machine].Calendar = w.relaxed(machines[wait.Machine].Calendar, Downtime)
		case Absence:
			resources[wait.Resource].Calendar, resources[wait.Resource].Profile = nil, nil
		case Uninterrupted:
			if w.interruptible == nil {
				w.interruptible = slices.Clone(w.Problem.Ops)
				for op := range w.interruptible {
					w.interruptible[op].Uninterrupted = false
				}
			}
			w.p.Ops = w.interruptible
		}
	}
}

func (w *whatIf) withoutShifts() *shop.Problem {
	if w.aroundTheClock == nil {
		machines, resources := slices.Clone(w.Problem.Machines), slices.Clone(w.Problem.Resources)
		for i := range machines {
			machines[i].Calendar = w.relaxed(machines[i].Calendar, OffShift)
		}
		for i := range resources {
			resources[i].Calendar, resources[i].Profile = w.relaxed(resources[i].Calendar, OffShift), nil
		}
		w.aroundTheClock = &shop.Problem{Machines: machines, Resources: resources}
	}
	return w.aroundTheClock
}

func (w *whatIf) restore() {
	w.p.Ops = w.Problem.Ops
	if slices.ContainsFunc(w.without, func(wait Wait) bool { return wait.Cause == Downtime || wait.Cause == Absence || wait.Cause == OffShift }) {
		copy(w.p.Machines, w.Problem.Machines)
		copy(w.p.Resources, w.Problem.Resources)
	}
}

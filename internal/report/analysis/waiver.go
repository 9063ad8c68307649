package analysis

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/timetable"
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

// waiver tells the placer what lies behind some waits.
func (w *whatIf) waiver(waits []Wait) *timetable.Waiver {
	p := w.Problem
	waiver := &timetable.Waiver{
		MachineHours: map[int32]*calendar.Calendar{}, ResourceHours: map[int32]*calendar.Calendar{},
		Ends: map[int32]shop.Time{},
		Pins: slices.Contains(waits, waitFor(Pin)), Uninterrupted: slices.Contains(waits, waitFor(Uninterrupted)),
	}
	if slices.Contains(waits, waitFor(OffShift)) {
		w.waiveShifts(waiver)
	}
	for _, wait := range waits {
		switch wait.Cause {
		case Queue:
			waiver.Machines = append(waiver.Machines, wait.Machine)
		case Worker:
			waiver.Resources = append(waiver.Resources, wait.Resource)
		case Material:
			waiver.Materials = append(waiver.Materials, wait.Material)
		case Work:
			faster := w.members[wait.Op].alone
			waiver.Resources = append(waiver.Resources, faster.resources...)
			if machine := p.Ops[wait.Op].Options[faster.choice].Machine; machine != shop.None {
				waiver.Machines = append(waiver.Machines, machine)
			}
		case Downtime:
			hours, relaxed := waiver.MachineHours[wait.Machine]
			if !relaxed {
				hours = p.CalendarOf(wait.Machine)
			}
			waiver.MachineHours[wait.Machine] = w.relaxed(hours, Downtime)
		case Absence:
			waiver.ResourceHours[wait.Resource] = nil
		}
	}
	for _, op := range w.running {
		rest := shop.Span{Start: max(p.Now, w.Schedule.Start[op]), End: w.Schedule.End[op]}
		hours, relaxed := waiver.MachineHours[w.Machine(op)]
		if work := w.worked(w.Machine(op), rest); relaxed && work > 0 {
			waiver.Ends[op] = hours.Advance(rest.Start, work)
		}
	}
	return waiver
}

// waiveShifts lets all that the order takes, in the schedule or alone, work around the clock.
func (w *whatIf) waiveShifts(waiver *timetable.Waiver) {
	p := w.Problem
	waive := func(machine int32, resources []int32) {
		if machine != shop.None {
			waiver.MachineHours[machine] = w.relaxed(p.CalendarOf(machine), OffShift)
		}
		for _, resource := range resources {
			waiver.ResourceHours[resource] = w.relaxed(p.Resources[resource].Calendar, OffShift)
		}
	}
	for _, op := range slices.Concat(w.ops, w.running) {
		waive(w.Machine(op), w.resourcesOf(op))
		if m := w.members[op]; m != nil && m.alone.choice != shop.None {
			waive(p.Ops[op].Options[m.alone.choice].Machine, m.alone.resources)
		}
	}
}

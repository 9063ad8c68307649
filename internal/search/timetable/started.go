package timetable

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// bookStarted books the work that has started, as it ran. It may overlap, so each machine's shares one slot.
func (t *Timetable) bookStarted(started []int32) {
	if len(started) == 0 {
		return
	}
	past := t.pastOf(started)
	for _, op := range started {
		step, pl := &t.Steps[op], t.best
		pl.clear()
		pl.Booking = Booking{
			Start: past.Start[op], End: past.End[op], Machine: shop.None, Previous: shop.None, HeldBy: shop.None,
		}
		pl.resources = append(pl.resources, past.Resources[op]...)
		pl.handovers = append(pl.handovers, past.Handovers[op]...)
		if len(pl.resources) > 0 && pl.End > t.Problem.Now || step.Parted {
			t.addPastHolds(op, t.Problem.Stints(past, op))
		}
		t.enter(op, pl, booked)
		for _, flow := range step.Gives {
			t.changeStock(flow.Material, stockEvent{pl.End, flow.Amount, op})
		}
		t.Bookings[op].Machine = step.Options[0].Machine
		if step.Options[0].Machine != shop.None {
			t.holdPastMachine(op, t.Problem.Freed(past, op))
		}
		t.front = max(t.front, pl.Start)
	}
}

// pastOf returns a schedule that holds only the work that has started.
func (t *Timetable) pastOf(started []int32) *shop.Schedule {
	n := len(t.Steps)
	past := &shop.Schedule{
		Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n), Resources: make([][]int32, n),
		Handovers: map[int32][]shop.Handover{}, Routes: t.Routes,
	}
	for _, op := range started {
		was, needs := &t.Problem.Baseline[op], t.Steps[op].NeedsOf(0)
		past.Start[op], past.End[op], past.Resources[op] = t.Steps[op].Earliest, was.End, was.Resources
		if len(was.Resources) != len(needs) {
			past.Resources[op] = nil
			for _, need := range needs {
				past.Resources[op] = append(past.Resources[op], need.Candidates[0])
			}
		}
		if len(was.Handovers) > 0 {
			past.Handovers[op] = was.Handovers
		}
	}
	return past
}

// addPastHolds gives the placement of started work its spans, and its holds from the present on.
func (t *Timetable) addPastHolds(op int32, stints []shop.Stint) {
	step, pl := &t.Steps[op], t.best
	pausedAt := pl.Start
	for _, stint := range stints {
		for k, need := range step.NeedsOf(0) {
			h := hold{stint.Resources[k], need.Amount, stint.Start, stint.End}
			if t.resources[h.resource].tool {
				h.from = pausedAt
			}
			h.from = max(h.from, t.Problem.Now)
			if h.from < h.to && (stint.Setup || !need.SetupOnly) {
				pl.holds = append(pl.holds, h)
			}
		}
		pl.spans, pausedAt = append(pl.spans, stint.Span), stint.End
	}
}

// holdPastMachine makes an operation the last of the started work on its machine, which other started work may keep
// held beyond its end.
func (t *Timetable) holdPastMachine(op int32, free shop.Time) {
	step, booking := &t.Steps[op], &t.Bookings[op]
	line := &t.machines[booking.Machine]
	past := slot{booking.Start, free, op, step.Family}
	if len(line.slots) > 0 {
		former := line.slots[0]
		past.from, past.free = min(past.from, former.from), max(past.free, former.free)
		t.log = append(t.log, change{
			kind: slotRemoved, id: line.id, other: former.op, from: former.from, to: former.free,
		})
		line.remove(0)
	}
	if line.BatchCapacity > 0 {
		t.batches[op] = batch{last: op, members: 1}
	}
	t.log = append(t.log, change{kind: slotAdded, id: line.id})
	line.insert(0, past)
}

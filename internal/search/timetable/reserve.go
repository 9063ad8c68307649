package timetable

import (
	"cmp"
	"slices"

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
		pl.Booking = Booking{Start: past.Start[op], End: past.End[op], Machine: shop.None, Previous: shop.None, HeldBy: shop.None}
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
		t.log = append(t.log, change{kind: slotRemoved, id: line.id, other: former.op, from: former.from, to: former.free})
		line.remove(0)
	}
	if line.BatchCapacity > 0 {
		t.batches[op] = batch{last: op, members: 1}
	}
	t.log = append(t.log, change{kind: slotAdded, id: line.id})
	line.insert(0, past)
}

// fixedOperations returns the operations that have started, in the order of their turns, and the other pinned ones.
func (t *Timetable) fixedOperations() (started, pinned []int32) {
	for _, op := range t.Order {
		switch step := &t.Steps[op]; {
		case step.Started:
			started = append(started, op)
		case step.Pinned && step.Routes.Has(t.Routes[step.Job]) && !t.Problem.Optional(op):
			pinned = append(pinned, op)
		}
	}
	slices.SortStableFunc(started, func(a, b int32) int {
		x, y := &t.Problem.Baseline[a], &t.Problem.Baseline[b]
		return cmp.Or(cmp.Compare(t.Steps[a].Earliest, t.Steps[b].Earliest), cmp.Compare(x.End, y.End))
	})
	slices.SortStableFunc(pinned, func(a, b int32) int {
		return cmp.Or(cmp.Compare(t.Steps[a].Earliest, t.Steps[b].Earliest), cmp.Compare(t.LeastWork(b), t.LeastWork(a)))
	})
	return started, pinned
}

// reservation is the place that is kept for a pinned operation.
type reservation struct {
	Booking
	loggedAt int32
}

// reserve keeps the time of a pinned operation free, if it has any and can have it.
func (b *Builder) reserve(op int32) {
	request := b.Requests[op]
	request.NotBefore, request.MinEnd, request.Batch, request.rigid, request.reserving = 0, 0, OpenBatch, true, true
	b.amended = request
	pl := b.Find(op, &b.amended)
	if pl.Start == b.Steps[op].Earliest && pl.End > pl.Start && !pl.Joined && !pl.Forbidden {
		b.enter(op, pl, reserved)
		b.reserved[op] = reservation{b.Bookings[op], b.loggedAt[op]}
		b.reservations++
	}
}

// release gives up the reservations in the way of an operation: its own, and that of a batch that it is to be in.
// It notes the machines on which the neighbours then rely on the operation coming back.
func (b *Builder) release(op int32) {
	b.relying = b.relying[:0]
	if b.states[op] == reserved {
		b.cancel(op)
	}
	for _, option := range b.Steps[op].Options {
		if option.Machine == shop.None || b.Machines[option.Machine].BatchCapacity == 0 {
			continue
		}
		line, pin := &b.machines[option.Machine], max(b.Steps[op].Earliest, b.request.NotBefore)
		i := line.firstFrom(pin, 0, len(line.slots))
		if i < len(line.slots) && line.slots[i].from == pin && b.states[line.slots[i].op] == reserved &&
			line.slots[i].family == b.Steps[op].Family {
			b.cancel(line.slots[i].op)
		}
	}
}

func (b *Builder) cancel(op int32) {
	kept := b.reserved[op]
	b.Bookings[op], b.loggedAt[op] = kept.Booking, kept.loggedAt
	if kept.Machine == shop.None {
		b.TakeOut(op)
		return
	}
	line, i := &b.machines[kept.Machine], b.slotOf(op)
	if line.BatchCapacity > 0 {
		b.batches[op].members = 1
	}
	b.TakeOut(op)
	var free shop.Time
	if i > 0 {
		free = line.slots[i-1].free
	}
	if i >= 0 && i < len(line.slots) && !b.allowsNext(line, i, line.familyBefore(i), free) {
		b.relying = append(b.relying, kept.Machine)
	}
}

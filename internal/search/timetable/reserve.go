package timetable

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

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
		return cmp.Or(
			cmp.Compare(t.Steps[a].Earliest, t.Steps[b].Earliest),
			cmp.Compare(t.LeastWork(b), t.LeastWork(a)),
		)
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

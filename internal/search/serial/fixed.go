package serial

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// A fixed operation stays as it is while others are booked around it. Unlike bookings, fixed operations come and go in
// any order, but only while there is no booking to undo. All of them have to take time.

// Fix replaces all that the builder holds by the operations of a schedule.
func (b *Builder) Fix(s *shop.Schedule) {
	b.list, b.turns, b.bookings, b.holds = b.list[:0], b.turns[:0], b.bookings[:0], b.holds[:0]
	clear(b.reserved)
	b.settled = b.calendarsSettled
	for m := range b.machines {
		b.machines[m] = timeline{slots: b.machines[m].slots[:0]}
	}
	for r := range b.profiles {
		b.profiles[r] = append(b.profiles[r][:0], step{})
	}
	for _, op := range s.Order {
		b.Put(op, s.Choice[op], s.ResourcesOf(op), s.Start[op], s.End[op])
	}
}

// Commit fixes the operations of the list, and empties it.
func (b *Builder) Commit() {
	for _, op := range b.list {
		b.fixed[op] = true
	}
	b.list, b.turns, b.bookings, b.holds = b.list[:0], b.turns[:0], b.bookings[:0], b.holds[:0]
}

// Put fixes an operation at a time that is known to be free for it.
func (t *Timetable) Put(op, option int32, resources []int32, start, end shop.Time) {
	o := &t.p.Ops[op]
	pl := Placement{Option: option, Resources: resources, Work: shop.Work{Start: start, End: end}}
	if machine := o.Options[option].Machine; machine != shop.None {
		line := &t.machines[machine]
		pl.slot = line.after(start)
		if pl.joins = pl.slot < len(line.slots) && line.slots[pl.slot].start == start && !o.Started; o.Started {
			pl.slot = len(line.slots)
		}
	}
	t.Book(op, &pl)
	t.bookings, t.holds, t.fixed[op] = t.bookings[:0], t.holds[:0], true
}

// Remove takes a fixed operation out. It reports false, and leaves it, where others could not stay without it: its batch
// would be shorter, or its neighbours would lack the time for their changeover.
func (t *Timetable) Remove(op int32) bool {
	if machine := t.p.Ops[op].Options[t.Choice[op]].Machine; machine != shop.None && !t.vacate(op, machine) {
		return false
	}
	if resources := t.Resources(op); len(resources) > 0 {
		t.eachHold(t.workOf(op), func(h hold) bool {
			t.profiles[h.resource].add(h.from, h.to, -h.amount)
			return true
		})
	}
	t.booked[op], t.fixed[op] = false, false
	return true
}

func (t *Timetable) vacate(op, machine int32) bool {
	line := &t.machines[machine]
	i := line.after(t.Start[op])
	batch := &line.slots[i]
	if batch.op == op && t.mate[op] == shop.None {
		if i+1 < len(line.slots) {
			t.op = line.slots[i+1].op
			if free, _ := t.freeFor(machine, i); free > line.slots[i+1].start {
				return false
			}
		}
		line.slots = slices.Delete(line.slots, i, i+1)
		return true
	}
	link, longest := &batch.op, shop.Time(0)
	for member := batch.op; member != shop.None; member = t.mate[member] {
		if member != op {
			longest = max(longest, t.p.Ops[member].Options[t.Choice[member]].Duration)
		}
		if t.mate[member] == op {
			link = &t.mate[member]
		}
	}
	if longest < batch.work {
		return false
	}
	*link, batch.load = t.mate[op], batch.load-t.p.Ops[op].Size
	return true
}

// Holds reports whether an operation is booked or fixed.
func (t *Timetable) Holds(op int32) bool {
	return t.booked[op]
}

// OnMachine returns the latest member of what a machine runs at an instant, or so many slots from there. It is None
// where there is no such slot.
func (t *Timetable) OnMachine(machine int32, at shop.Time, offset int) int32 {
	line := &t.machines[machine]
	if i := line.after(at) + offset; i >= 0 && i < len(line.slots) {
		return line.slots[i].op
	}
	return shop.None
}

package timetable

import (
	"sort"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// nearEnd is how many entries a look-up tries from the end of a timeline before it bisects. Lists run by time.
const nearEnd = 8

// timeline is what a machine holds, in order of time.
type timeline struct {
	primitive.Machine
	id int32
	// ordinary says that it has no batches, and that its changeovers need nothing but time.
	ordinary bool
	slots    []slot
}

// slot is the time for which an operation, or the batch that it opened, has a machine. The changeover comes before it.
type slot struct {
	from, free shop.Time
	op, family int32
}

func (l *timeline) insert(i int, s slot) {
	l.slots = append(l.slots, s)
	if i < len(l.slots)-1 {
		copy(l.slots[i+1:], l.slots[i:])
		l.slots[i] = s
	}
}

func (l *timeline) remove(i int) {
	last := len(l.slots) - 1
	if i < last {
		copy(l.slots[i:], l.slots[i+1:])
	}
	l.slots = l.slots[:last]
}

// firstFrom returns the first index from low to high whose slot begins at an instant or later, or else high.
func (l *timeline) firstFrom(at shop.Time, low, high int) int {
	for near := max(low, high-nearEnd); high > near; high-- {
		if l.slots[high-1].from < at {
			return high
		}
	}
	if high == low {
		return low
	}
	return low + sort.Search(high-low, func(i int) bool { return l.slots[low+i].from >= at })
}

// slotOf returns the index of the slot of an operation or of its batch, or -1 where it has none.
func (t *Timetable) slotOf(op int32) int {
	line, booking := &t.machines[t.Bookings[op].Machine], &t.Bookings[op]
	i := line.firstFrom(booking.Start+1, 0, len(line.slots)) - 1
	for ; i >= 0 && line.slots[i].free >= booking.Start; i-- {
		holder := line.slots[i].op
		if holder == op || booking.Joined && t.Bookings[holder].Start == booking.Start {
			return i
		}
	}
	return -1
}

// behindLast returns the index behind the last slot that is not a reservation.
func (t *Timetable) behindLast(line *timeline) int {
	i := len(line.slots)
	if t.reservations == 0 {
		return i
	}
	return t.skipReserved(line, line.firstFrom(t.front+1, 0, i))
}

// skipReserved goes back from an index over the reservations before it.
func (t *Timetable) skipReserved(line *timeline, i int) int {
	for t.reservations > 0 && i > 0 && t.states[line.slots[i-1].op] == reserved {
		i--
	}
	return i
}

func (l *timeline) familyBefore(i int) int32 {
	if i == 0 {
		return l.InitialFamily
	}
	return l.slots[i-1].family
}

// lastBefore returns the latest operation that is booked before an index, or None.
func (t *Timetable) lastBefore(line *timeline, i int) int32 {
	i = t.skipReserved(line, i)
	switch {
	case i == 0:
		return shop.None
	case line.BatchCapacity > 0:
		return t.batches[line.slots[i-1].op].last
	}
	return line.slots[i-1].op
}

// addedChangeover returns the time by which a machine's changeovers grow when a family goes before an index.
func (t *Timetable) addedChangeover(line *timeline, i int, family int32) shop.Time {
	before := line.familyBefore(t.skipReserved(line, i))
	added := t.Changeover(&line.Machine, before, family)
	for end := t.behindLast(line); i < end; i++ {
		if next := &line.slots[i]; t.states[next.op] != reserved {
			added += t.Changeover(&line.Machine, family, next.family)
			return added - t.Changeover(&line.Machine, before, next.family)
		}
	}
	return added
}

// allowsNext reports whether the slot at an index can stay where it is behind a family that frees the machine at an
// instant. A changeover with needs has booked them, so it must keep its time.
func (t *Timetable) allowsNext(line *timeline, i int, family int32, free shop.Time) bool {
	next := &line.slots[i]
	// A plan that is placed again knows what is still to come before a pinned operation.
	if line.Setups == nil || t.request.exact && t.states[next.op] == reserved {
		return free <= next.from
	}
	if line.Setups.Forbids(family, next.family) {
		return false
	}
	changeover := t.Changeover(&line.Machine, family, next.family)
	if line.ChangeoverNeeds != nil && t.Details != nil && t.states[next.op] == booked {
		if detail := &t.Details[next.op]; changeover > 0 || detail.changeoverWork > 0 {
			return free <= detail.Changeover.Start && changeover == detail.changeoverWork
		}
	}
	if changeover > 0 {
		free = line.Calendar.Advance(t.Problem.ChangeoverFrom(line.id, next.op, free), changeover)
	}
	return free <= next.from
}

func (t *Timetable) holdMachine(op int32, pl *Placement) {
	line, step := &t.machines[pl.Machine], &t.Steps[op]
	booking := &t.Bookings[op]
	booking.Previous = t.lastBefore(line, pl.slot)
	if pl.Joined {
		booking.InGap = pl.slot+1 < t.behindLast(line)
		t.joinBatch(op, line.slots[pl.slot].op)
		return
	}
	booking.InGap = pl.slot < t.behindLast(line)
	if line.BatchCapacity > 0 {
		t.batches[op] = batch{load: step.Size, last: op, members: 1}
	}
	t.log = append(t.log, change{kind: slotAdded, id: pl.Machine, index: int32(pl.slot)})
	line.insert(pl.slot, slot{pl.takenFrom, pl.free, op, step.Family})
}

func (t *Timetable) freeMachine(op int32) {
	line, i := &t.machines[t.Bookings[op].Machine], t.slotOf(op)
	if i < 0 {
		return
	}
	s := line.slots[i]
	if line.BatchCapacity > 0 && t.batches[s.op].members > 1 {
		t.leaveBatch(op, s.op)
		return
	}
	t.log = append(t.log, change{
		kind: slotRemoved, id: line.id, index: int32(i), other: s.op, from: s.from, to: s.free,
	})
	line.remove(i)
}

// MachineFree returns when a machine is free of all that is booked.
func (t *Timetable) MachineFree(machine int32) shop.Time {
	line := &t.machines[machine]
	if i := t.behindLast(line); i > 0 {
		return line.slots[i-1].free
	}
	return 0
}

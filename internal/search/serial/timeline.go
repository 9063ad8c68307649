package serial

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// timeline is what a machine runs, in order of time.
type timeline struct {
	slots []slot
	// frontier is the latest end of what was booked in its turn, and not reserved ahead.
	frontier shop.Time
}

// slot is one operation, or one batch.
type slot struct {
	start, end shop.Time
	// op is the latest member; Timetable.mate leads to the others.
	op, family int32
	// work is the longest duration among the members, and load the sum of their sizes.
	work, load int64
}

// after returns the index of the first slot that ends after t.
func (l *timeline) after(t shop.Time) int {
	low, high := 0, len(l.slots)
	if high == 0 || l.slots[high-1].end <= t {
		return high
	}
	for low < high {
		if middle := (low + high) / 2; l.slots[middle].end > t {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// freeFor returns when a machine is ready for the operation in the gap before slot i, and the changeover that this takes.
func (t *Timetable) freeFor(machine int32, i int) (free, changeover shop.Time) {
	m, from := &t.p.Machines[machine], t.p.Machines[machine].InitialFamily
	if i > 0 {
		before := &t.machines[machine].slots[i-1]
		free, from = before.end, before.family
	}
	if changeover = m.Setups.Between(from, t.p.Ops[t.op].Family); changeover > 0 {
		free = m.Calendar.Advance(t.p.ChangeoverFrom(machine, t.op, free), changeover)
	}
	return free, changeover
}

// leavesTime reports whether work of a family that ends at an instant lets a slot start when it does.
func (t *Timetable) leavesTime(machine, family int32, end shop.Time, next *slot) bool {
	m := &t.p.Machines[machine]
	return end <= next.start && (m.Setups == nil || m.Calendar.Advance(end, m.Setups.Between(family, next.family)) <= next.start)
}

// mostShortShifts is how many shifts with too few of a resource a search for room passes before it gives up.
const mostShortShifts = 5000

// earliest returns the demand's first timing from an instant on at which the machine and all claims are free, and the
// index of the slot before which it lies. It is never where that would not end before limit.
func (t *Timetable) earliest(machine, family int32, from, limit shop.Time) (shop.Work, int) {
	work := t.demand.Setup + t.demand.Duration
	var slots []slot
	i, startLimit, batches := 0, limit-work, false
	if machine != shop.None {
		slots, i, batches = t.machines[machine].slots, t.machines[machine].after(from), t.p.Machines[machine].BatchCapacity > 0
	}
	// A booking blocks at most two starts. The count ends a search whose horizon an exception puts centuries ahead.
	horizon, refusals := t.horizon(from), 2*len(t.holds)+mostShortShifts
	for start := from; start < startLimit; {
		if machine != shop.None {
			if i > 0 {
				start = max(start, slots[i-1].end)
			}
			// Work that takes no time goes behind what has its instant already, so that the order of booking settles turns.
			if i < len(slots) && (start+work > slots[i].start || start >= slots[i].end) {
				i++
				continue
			}
		}
		free := start
		if machine != shop.None {
			free, _ = t.freeFor(machine, i)
			if batches && work == 0 && i > 0 && slots[i-1].start >= max(start, free) {
				// The same start and end would make it a member of that batch.
				free = slots[i-1].start + 1
			}
		}
		at := t.time(max(start, free))
		if i < len(slots) && (at.Start >= slots[i].end || !t.leavesTime(machine, family, at.End, &slots[i])) {
			i++
			continue
		}
		if at.End >= limit {
			break
		}
		if len(t.demand.claims) == 0 {
			return at, i
		}
		if start = t.blockedUntil(at); start == 0 {
			return at, i
		}
		if refusals--; refusals < 0 || at.Start >= max(horizon, t.horizon(free)) {
			break
		}
	}
	return never, 0
}

func (t *Timetable) bookMachine(op, machine int32, pl *Placement) {
	o, line, b := &t.p.Ops[op], &t.machines[machine], &t.bookings[len(t.bookings)-1]
	b.slot, b.joined, b.frontier = int32(pl.slot), pl.joins, line.frontier
	if o.Pin == shop.Unpinned {
		line.frontier = max(line.frontier, pl.End)
	}
	booked := slot{pl.Start, pl.End, op, o.Family, o.Options[pl.Option].Duration, o.Size}
	if !pl.joins {
		if o.Started && pl.slot > 0 {
			// What really happened may overlap.
			booked.end = max(booked.end, line.slots[pl.slot-1].end)
		}
		line.slots = slices.Insert(line.slots, pl.slot, booked)
		return
	}
	b.former = line.slots[pl.slot]
	booked.work, booked.load = max(booked.work, b.former.work), booked.load+b.former.load
	t.mate[op], line.slots[pl.slot] = b.former.op, booked
	if booked.start != b.former.start || booked.end != b.former.end {
		t.timeMembers(&booked)
	}
}

func (t *Timetable) undoMachine(b *booking) {
	line := &t.machines[t.p.Ops[b.op].Options[t.Choice[b.op]].Machine]
	line.frontier = b.frontier
	if !b.joined {
		line.slots = append(line.slots[:b.slot], line.slots[b.slot+1:]...)
		return
	}
	batch := &line.slots[b.slot]
	if batch.start != b.former.start || batch.end != b.former.end {
		t.timeMembers(&b.former)
	}
	*batch = b.former
}

func (t *Timetable) timeMembers(batch *slot) {
	for member := batch.op; member != shop.None; member = t.mate[member] {
		t.Start[member], t.End[member] = batch.start, batch.end
	}
}

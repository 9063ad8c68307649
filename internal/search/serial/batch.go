package serial

import "github.com/jobshop-operator/jobshop/internal/shop"

// tryBatches considers the batches on an option's machine that an operation could join. It reports whether the
// request leaves it no batch of its own to consider.
func (t *Timetable) tryBatches(o *shop.Operation, option int32, from shop.Time) (settled bool) {
	mode := o.Options[option]
	line := &t.machines[mode.Machine]
	switch t.request.Insertion {
	case Last:
		return false
	case JoinLast:
		if i := line.after(line.frontier) - 1; i >= 0 {
			if at, _ := t.join(o, option, i, from); at.End < shop.Never {
				t.consider(at.End+t.pinMiss(o, at.Start), Placement{Option: option, Work: at, slot: i, joins: true})
				return true
			}
		}
	}
	first := line.after(from)
	if first > 0 && line.slots[first-1].start >= from {
		first-- // a batch that takes no time
	}
	for i := first; i < len(line.slots) && line.slots[i].end < t.bestCost; i++ {
		if line.slots[i].family != o.Family {
			continue
		}
		if at, members := t.join(o, option, i, from); at.End < shop.Never {
			delay := min((at.End-line.slots[i].end), shop.MaxTime/members) * members
			t.consider(at.End+delay+t.pinMiss(o, at.Start), Placement{Option: option, Work: at, slot: i, joins: true})
		}
	}
	return false
}

// join returns the timing of batch i with one more member, or never, and how many members it has now. A batch starts
// later or takes longer only while nothing that follows its members is booked.
func (t *Timetable) join(o *shop.Operation, option int32, i int, from shop.Time) (at shop.Work, members int64) {
	mode := o.Options[option]
	machine, slots := &t.p.Machines[mode.Machine], t.machines[mode.Machine].slots
	batch := &slots[i]
	if batch.family != o.Family || batch.load+o.Size > machine.BatchCapacity || t.p.Ops[batch.op].Started {
		return never, 0
	}
	if from <= batch.start && mode.Duration <= batch.work && t.request.MinEnd <= batch.end &&
		(!o.Uninterrupted || batch.end-batch.start == batch.work) {
		return shop.Work{Start: batch.start, SetupEnd: batch.start, End: batch.end}, 1
	}
	d := &t.demand
	t.describe(o, option, nil)
	d.Duration = max(mode.Duration, batch.work)
	pinned := false
	for member := batch.op; member != shop.None; member = t.mate[member] {
		if t.fixed[member] {
			return never, 0
		}
		for next := range t.p.Successors(member) {
			if t.booked[next] || next == t.op {
				return never, 0
			}
		}
		members++
		d.Uninterrupted = d.Uninterrupted || t.p.Ops[member].Uninterrupted
		pinned = pinned || t.p.Ops[member].Pin != shop.Unpinned
	}
	from = t.startEndingAt(max(from, batch.start), t.request.MinEnd)
	at = t.time(from)
	if pinned && at.Start != batch.start ||
		i+1 < len(slots) && (at.Start >= slots[i+1].end || !t.leavesTime(mode.Machine, o.Family, at.End, &slots[i+1])) {
		return never, 0
	}
	return at, members
}

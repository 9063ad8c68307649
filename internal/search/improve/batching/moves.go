package batching

import "github.com/jobshop-operator/jobshop/internal/shop"

const (
	// joinShare is the share of insertions on an oven that look for a batch to join, among joinReach to either side.
	joinShare = 0.7
	joinReach = 2
	// wholeShare is the share of moves that take an operation's whole batch along.
	wholeShare = 0.3
	// ejectShare is the share of moves that also move what lay in the new place.
	ejectShare = 0.15
	// reach is how far in time an operation goes, in mean durations.
	reach = 6
)

// propose edits the graph by a random move. It reports false for one that changes nothing, or would close a cycle.
func (a *annealer) propose() bool {
	op := int32(a.rng.IntN(len(a.steps)))
	displaced, moved := a.relocate(op)
	if moved && displaced != none && a.rng.Chance(ejectShare) {
		_, moved = a.relocate(displaced)
	}
	return moved
}

// relocate moves an operation to a random machine and time. It returns an operation that it is in the way of, or none.
func (a *annealer) relocate(op int32) (displaced int32, moved bool) {
	s, o := &a.steps[op], &a.p.Ops[op]
	choice := int32(a.rng.IntN(len(o.Options)))
	machine, at := o.Options[choice].Machine, a.drawTime(op)
	behind := a.locate(op, choice, at)
	from := &a.batches[s.batch]
	whole := from.first == op && s.sibling == none || a.rng.Chance(wholeShare)
	if whole && behind == s.batch {
		behind = from.prev
	}
	if capacity := a.p.Machines[machine].BatchCapacity; capacity > 0 {
		if s.size > capacity {
			return none, false
		}
		if a.rng.Chance(joinShare) {
			if id := a.findBatch(op, behind); id != none {
				return a.enter(op, choice, id)
			}
		}
	}
	ahead := a.batches[behind].next
	if whole && ahead == s.batch || !a.fitsBetween(op, behind, ahead) {
		return none, false
	}
	id, old := a.open(machine, behind, o.Family, at), s.batch
	a.leave(op)
	a.join(op, choice, id)
	for whole && a.batches[old].first != none {
		mate := a.batches[old].first
		choice = a.p.Ops[mate].OptionOn(machine)
		if choice == none || a.batches[id].load+a.steps[mate].size > a.p.Machines[machine].BatchCapacity ||
			a.p.Machines[machine].BatchCapacity == 0 || !a.fitsBetween(mate, behind, ahead) {
			return none, false
		}
		a.leave(mate)
		a.join(mate, choice, id)
	}
	// The key of the new batch lies between those of its neighbours, so that it is timed between them.
	b := &a.batches[id]
	if b.start, b.end = max(at, a.batches[b.prev].start+1), -1; a.batches[b.next].first != none {
		b.start = min(b.start, a.batches[b.next].start-1)
	}
	if a.rng.IntN(2) == 0 {
		return a.batches[b.prev].first, true
	}
	return a.batches[b.next].first, true
}

// drawTime returns a time near an operation's start, and mostly between its neighbours in its job.
func (a *annealer) drawTime(op int32) shop.Time {
	s := &a.steps[op]
	start, ready := a.batches[s.batch].start, s.release
	if s.before != none {
		ready = max(ready, a.steps[s.before].end+s.wait)
	}
	low, high := ready-a.meanWork/2, start+reach*a.meanWork
	if a.rng.IntN(4) > 0 {
		low = max(low, start-reach*a.meanWork)
	}
	if s.after != none {
		high = min(high, a.steps[s.after].end)
	}
	return low + shop.Time(a.rng.IntN(int(max(1, high-low))))
}

// locate returns the last batch on an option's machine that starts before a time, or the list head.
func (a *annealer) locate(op, choice int32, at shop.Time) int32 {
	machine, hint := a.p.Ops[op].Options[choice].Machine, &a.hints[op][choice]
	id := *hint
	if a.batches[id].machine != machine {
		id = machine
	}
	for id != machine && a.batches[id].start >= at {
		id = a.batches[id].prev
	}
	for next := a.batches[id].next; next != machine && a.batches[next].start < at; next = a.batches[id].next {
		id = next
	}
	*hint = id
	return id
}

// fitsBetween reports whether the times show that an operation can follow one batch and precede another without a cycle.
func (a *annealer) fitsBetween(op, behind, ahead int32) bool {
	s := &a.steps[op]
	if s.after != none && (a.steps[s.after].batch == behind || a.batches[behind].start >= a.steps[s.after].end) {
		return false
	}
	if s.before == none || a.batches[ahead].first == none {
		return true
	}
	before := a.steps[s.before].batch
	return before != ahead && a.batches[ahead].end > a.batches[before].start
}

// findBatch returns another batch of an operation's family near a given one, or none.
func (a *annealer) findBatch(op, near int32) int32 {
	earlier, later := near, a.batches[near].next
	for range joinReach {
		for _, id := range [2]int32{earlier, later} {
			if b := &a.batches[id]; b.first != none && b.family == a.p.Ops[op].Family && id != a.steps[op].batch && a.fitsBetween(op, id, id) {
				return id
			}
		}
		if a.batches[earlier].first != none {
			earlier = a.batches[earlier].prev
		}
		if a.batches[later].first != none {
			later = a.batches[later].next
		}
	}
	return none
}

// enter puts an operation into a batch. Where that is full, one of its members trades places with it.
func (a *annealer) enter(op, choice, id int32) (displaced int32, moved bool) {
	s, b := &a.steps[op], &a.batches[id]
	capacity, old := a.p.Machines[b.machine].BatchCapacity, s.batch
	if b.load+s.size <= capacity {
		a.leave(op)
		a.join(op, choice, id)
		return none, true
	}
	other, members := none, 0
	for member := b.first; member != none; member = a.steps[member].sibling {
		if members++; a.rng.IntN(members) == 0 {
			other = member
		}
	}
	from, size := &a.batches[old], a.steps[other].size
	otherChoice, room := a.p.Ops[other].OptionOn(from.machine), a.p.Machines[from.machine].BatchCapacity
	if otherChoice == none || b.load+s.size-size > capacity || room > 0 && from.load+size-s.size > room || !a.fitsBetween(other, old, old) {
		return none, false
	}
	a.trade(op, choice, other, otherChoice)
	return none, true
}

// trade has two operations of one family take each other's batches.
func (a *annealer) trade(x, xChoice, y, yChoice int32) {
	xBatch, yBatch := a.steps[x].batch, a.steps[y].batch
	a.part(x)
	a.part(y)
	a.join(x, xChoice, yBatch)
	a.join(y, yChoice, xBatch)
}

package anneal

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// longestJump bounds the operations that a tabu move passes, and innerJump those that it passes inside a block, where
// only changeovers make a difference.
const longestJump, innerJump = 30, 4

// latest says how late an operation may be for all jobs to keep their targets. It only rates moves, so it may overlook
// that an operation must not pause.
type latest struct {
	// start is an instant. The others are in the machine's working time: due is the end that the job alone allows, and
	// begin the start that job and machine allow.
	start, due, begin shop.Time
}

// blockOp is one of a run of critical operations on a machine, in that machine's working time.
type blockOp struct {
	op, family       int32
	ready, work, due shop.Time
}

// workedBy is Calendar.Worked, continued below 0.
func workedBy(c *calendar.Calendar, t shop.Time) shop.Time {
	if c == nil || t < 0 {
		return t
	}
	return c.Worked(t)
}

// updateLatest works out the latest times from a position back.
func (t *tabuSearch) updateLatest(position int32) {
	for _, op := range slices.Backward(t.Order[:position+1]) {
		n, l := &t.nodes[op], &t.latest[op]
		due := t.latest[n.successor].start - t.nodes[n.successor].wait
		if n.last {
			due = t.targets[t.p.Ops[op].Job]
			for _, assembly := range t.jobOf(op).Before {
				due = min(due, t.latest[t.p.Jobs[assembly].First].start-t.p.Delay(op))
			}
		}
		c := t.machines[n.machine].calendar
		l.due = workedBy(c, due)
		l.begin = l.due - n.work
		if next := &t.nodes[n.next]; next.position >= 0 {
			l.begin = min(l.due, t.latest[n.next].begin-next.changeover) - n.work
		}
		if l.start = l.begin; c != nil && l.begin >= 0 {
			l.start = c.Reach(l.begin+1) - 1
		}
	}
}

// rateBlocks rates the moves within each run of the path that stays on one machine.
func (t *tabuSearch) rateBlocks() {
	t.block = t.block[:0]
	for i, op := range slices.Backward(t.path) {
		n := &t.nodes[op]
		m := &t.machines[n.machine]
		_, ready := t.supplier(op)
		t.block = append(t.block, blockOp{op, n.family, m.calendar.Worked(max(ready, n.floor)), n.work, t.latest[op].due})
		if i == 0 || t.path[i-1] != n.next {
			t.unseen = t.lateness - (n.begin() - t.latest[op].begin)
			t.rateBlock(m.setups)
			t.block = t.block[:0]
		}
	}
}

// rateBlock rates moving an operation to either end of the block, and those at the ends into it.
func (t *tabuSearch) rateBlock(setups *shop.Setups) {
	last := len(t.block) - 1
	rate := func(from, to int) {
		t.rateLater(setups, from, to)
		if to > from+1 {
			t.rateEarlier(setups, from, to)
		}
	}
	for i := 1; i <= min(last, longestJump); i++ {
		rate(0, i)
		if i < last {
			rate(last-i, last)
		}
	}
	for from := 1; setups != nil && from < last; from++ {
		for to := from + 1; to < min(last, from+1+innerJump); to++ {
			rate(from, to)
		}
	}
}

// estimate follows a changed sequence on one machine.
type estimate struct {
	setups         *shop.Setups
	family         int32
	free, lateness shop.Time
}

func (t *tabuSearch) estimateFrom(setups *shop.Setups, prev int32) estimate {
	return estimate{setups, t.nodes[prev].family, t.nodes[prev].finish, -shop.Never}
}

func (e *estimate) add(b *blockOp) {
	e.free = max(e.free+e.setups.Between(e.family, b.family), b.ready) + b.work
	e.family, e.lateness = b.family, max(e.lateness, e.free-b.due)
}

// closing returns the lateness of a sequence that next follows.
func (t *tabuSearch) closing(e *estimate, next int32) shop.Time {
	if !t.movable(next) {
		return e.lateness + t.unseen
	}
	return t.unseen + max(e.lateness, e.free+e.setups.Between(e.family, t.nodes[next].family)-t.latest[next].begin)
}

// mayLead reports whether a path may lead from one operation to another, by their times.
func (t *tabuSearch) mayLead(from, to int32) bool {
	a, b := &t.nodes[from], &t.nodes[to]
	return from == to || a.position >= 0 && a.position < b.position && a.end <= b.end-b.work && t.latest[from].start < t.latest[to].start
}

// rateLater rates moving the block's operation at from behind that at to.
func (t *tabuSearch) rateLater(setups *shop.Setups, from, to int) {
	shifted, target := &t.block[from], t.block[to].op
	if t.mayLead(t.nodes[shifted.op].successor, target) {
		return
	}
	e, forbidden := t.estimateFrom(setups, t.nodes[shifted.op].prev), false
	for i := from + 1; i <= to; i++ {
		if e.add(&t.block[i]); e.lateness+t.unseen > t.chosen.lateness {
			return
		}
		forbidden = forbidden || t.isForbidden(t.block[i].op, shifted.op)
	}
	e.add(shifted)
	t.consider(insertion{shifted.op, target, t.closing(&e, t.nodes[target].next)}, forbidden)
}

// rateEarlier rates moving the block's operation at to ahead of that at from.
func (t *tabuSearch) rateEarlier(setups *shop.Setups, from, to int) {
	shifted, target := &t.block[to], t.block[from].op
	if t.mayLead(target, t.nodes[shifted.op].predecessor) {
		return
	}
	e, forbidden := t.estimateFrom(setups, t.nodes[target].prev), false
	e.add(shifted)
	for i := from; i < to; i++ {
		if e.add(&t.block[i]); e.lateness+t.unseen > t.chosen.lateness {
			return
		}
		forbidden = forbidden || t.isForbidden(shifted.op, t.block[i].op)
	}
	t.consider(insertion{shifted.op, t.nodes[target].prev, t.closing(&e, t.nodes[shifted.op].next)}, forbidden)
}

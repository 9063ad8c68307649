package rich

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const (
	// longestJump bounds the operations that a tabu move passes, and innerJump those that it passes inside a block,
	// where only setups make a difference.
	longestJump = 40
	innerJump   = 4
)

// latest says how late an operation may be for the plan to keep its deadline and pins. It only rates moves, so it
// may overlook that an operation must not pause.
type latest struct {
	// start is an instant. The others are in the machine's working time: due is the end that the job alone allows,
	// and begin the start that job and machine allow.
	start, due, begin shop.Time
}

// blockOp is an operation of a run of critical ones on one machine, in that machine's working time.
type blockOp struct {
	op                   int32
	ready, duration, due shop.Time
}

// workedBy is Calendar.Worked, continued below 0.
func workedBy(c *calendar.Calendar, t shop.Time) shop.Time {
	if c == nil {
		return t
	}
	return c.Worked(max(0, t)) + min(0, t)
}

func (t *tabuSearch) aimAt(deadline shop.Time) {
	if deadline != t.deadline {
		t.deadline = deadline
		t.setLatest(int32(len(t.Order) - 1))
	}
}

// dueAt returns the latest end that op's successors in its job, its pin and the deadline allow, in a machine's
// working time.
func (t *tabuSearch) dueAt(op int32, option shop.Option) shop.Time {
	o, calendar := &t.p.Ops[op], t.p.Machines[option.Machine].Calendar
	due := t.deadline
	if !t.nodes[op].last {
		due = t.latest[op+1].start - o.Lag
	} else {
		for _, job := range t.jobsAfter(op) {
			due = min(due, t.latest[t.p.Jobs[job].First].start-o.Lag)
		}
	}
	due = workedBy(calendar, due)
	if o.Pin != shop.Unpinned {
		due = min(due, workedBy(calendar, o.Pin)+option.Duration)
	}
	return due
}

// setLatest works out the latest times from a position in the order back.
func (t *tabuSearch) setLatest(position int32) {
	for _, op := range slices.Backward(t.Order[:position+1]) {
		n, l := &t.nodes[op], &t.latest[op]
		calendar := t.p.Machines[n.machine].Calendar
		if n.last || calendar != nil || len(t.pinned) > 0 {
			l.due = t.dueAt(op, shop.Option{Machine: n.machine, Duration: n.duration})
		} else {
			l.due = t.latest[op+1].start - t.nodes[op+1].wait
		}
		end := l.due
		if n.next != none {
			end = min(end, t.latest[n.next].begin-t.nodes[n.next].setup)
		}
		l.begin = end - n.duration
		l.start = l.begin + n.idle
		if calendar != nil && (l.start < n.stretch.Start || l.start >= n.stretch.End) {
			l.start = calendar.Advance(0, max(0, l.begin)+1) - 1 + min(0, l.begin)
		}
	}
}

// rateBlocks rates the moves within each run of the path that stays on one machine.
func (t *tabuSearch) rateBlocks() {
	t.block = t.block[:0]
	for i, op := range slices.Backward(t.path) {
		n := &t.nodes[op]
		ready := workedBy(t.p.Machines[n.machine].Calendar, t.ready(op))
		t.block = append(t.block, blockOp{op, ready, n.duration, t.latest[op].due})
		if i == 0 || t.path[i-1] != n.next {
			t.rateBlock(t.p.Machines[n.machine].Setups != nil)
			t.block = t.block[:0]
		}
	}
}

// rateBlock rates moving an operation to either end of the block, and those at the ends into it.
func (t *tabuSearch) rateBlock(setups bool) {
	last := len(t.block) - 1
	rate := func(from, to int) {
		t.rateLater(from, to)
		if to > from+1 {
			t.rateEarlier(from, to)
		}
	}
	for i := 1; i <= min(last, longestJump); i++ {
		rate(0, i)
		if i < last {
			rate(last-i, last)
		}
	}
	for from := 1; setups && from < last; from++ {
		for to := from + 1; to < min(last, from+1+innerJump); to++ {
			rate(from, to)
		}
	}
}

// run follows a changed sequence on one machine, in its working time.
type run struct {
	machine, prev  int32
	free, lateness shop.Time
}

func (t *tabuSearch) runFrom(machine, prev int32) run {
	r := run{machine: machine, prev: prev, lateness: -shop.Never}
	if prev != none {
		r.free = t.nodes[prev].worked
	}
	return r
}

func (r *run) add(p *shop.Problem, b *blockOp) {
	if p.Machines[r.machine].Setups != nil {
		r.free += p.Setup(r.machine, r.prev, b.op)
	}
	r.free = max(r.free, b.ready) + b.duration
	r.prev, r.lateness = b.op, max(r.lateness, r.free-b.due)
}

// finish returns the lateness of a run that next follows.
func (t *tabuSearch) finish(r *run, next int32) shop.Time {
	if next == none {
		return r.lateness
	}
	return max(r.lateness, r.free+t.p.Setup(r.machine, r.prev, next)-t.latest[next].begin)
}

// rateLater rates moving the block's operation at from behind that at to.
func (t *tabuSearch) rateLater(from, to int) {
	moved, target := &t.block[from], t.block[to].op
	n := &t.nodes[moved.op]
	if !n.last && (moved.op+1 == target || t.End[moved.op+1] <= t.Start[target] && t.latest[moved.op+1].start < t.latest[target].start) {
		return // The target may wait for the moved operation's job.
	}
	r, forbidden := t.runFrom(n.machine, n.prev), false
	for i := from + 1; i <= to; i++ {
		r.add(t.p, &t.block[i])
		if r.lateness > t.chosen.lateness {
			return
		}
		forbidden = forbidden || t.banned(t.block[i].op, moved.op)
	}
	r.add(t.p, moved)
	t.weigh(tabuMove{moved.op, t.Choice[moved.op], target, t.finish(&r, t.nodes[target].next)}, forbidden)
}

// rateEarlier rates moving the block's operation at to ahead of that at from.
func (t *tabuSearch) rateEarlier(from, to int) {
	moved, target := &t.block[to], t.block[from].op
	n := &t.nodes[moved.op]
	if !n.first && (moved.op-1 == target || t.End[target] <= t.Start[moved.op-1] && t.latest[target].start < t.latest[moved.op-1].start) {
		return // The moved operation's job may wait for the target.
	}
	r, forbidden := t.runFrom(n.machine, t.nodes[target].prev), false
	r.add(t.p, moved)
	for i := from; i < to; i++ {
		r.add(t.p, &t.block[i])
		if r.lateness > t.chosen.lateness {
			return
		}
		forbidden = forbidden || t.banned(moved.op, t.block[i].op)
	}
	t.weigh(tabuMove{moved.op, t.Choice[moved.op], t.nodes[target].prev, t.finish(&r, n.next)}, forbidden)
}

// rateMachines rates giving each operation of the path to each of its other machines.
func (t *tabuSearch) rateMachines() {
	for _, op := range t.path {
		options := t.p.Ops[op].Options
		if len(options) == 1 {
			continue
		}
		// The path that closes the gap which op leaves.
		n := &t.nodes[op]
		gap := t.runFrom(n.machine, n.prev)
		left, ready := t.finish(&gap, n.next), t.ready(op)
		for choice, option := range options {
			if option.Machine != n.machine && left <= t.chosen.lateness {
				t.rateMachine(op, int32(choice), ready, left)
			}
		}
	}
}

// rateMachine rates the slots of another machine that lie between op's neighbours in its job.
func (t *tabuSearch) rateMachine(op, choice int32, ready, left shop.Time) {
	option := t.p.Ops[op].Options[choice]
	b := blockOp{op, workedBy(t.p.Machines[option.Machine].Calendar, ready), option.Duration, t.dueAt(op, option)}
	if b.ready+b.duration-b.due > t.chosen.lateness {
		return
	}
	forbidden := t.banned(op, ^option.Machine)
	prev := t.lastBefore(op, option.Machine, ready)
	if prev != none && t.End[prev] > ready && (t.nodes[op].first || prev != op-1) {
		prev = t.nodes[prev].prev
	}
	for {
		r, next := t.runFrom(option.Machine, prev), t.behind(option.Machine, prev)
		if r.free+b.duration-b.due > t.chosen.lateness {
			return
		}
		r.add(t.p, &b)
		t.weigh(tabuMove{op, choice, prev, max(left, t.finish(&r, next))}, forbidden)
		if next == none || !t.nodes[op].last && (next == op+1 || t.Start[next] >= t.End[op+1]) {
			return
		}
		prev = next
	}
}

package bound

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// mostOpsToRefute is the size up to which refuting is tried; machines must fit the bits of a word.
	mostOpsToRefute      = 1000
	mostMachinesToRefute = 64
	// stepsToRefute is the effort, in visits to an operation.
	stepsToRefute = 2_000_000
)

// window is what a trial makespan leaves to an operation.
type window struct {
	// margin holds the head and the tail. Every rule holds for both, with time running the other way.
	margin [2]shop.Time
	work   shop.Time
	// machines has a bit for each machine that is still possible.
	machines uint64
}

// refuter proves that a small shop has no schedule within a trial makespan, by narrowing windows until one is empty.
type refuter struct {
	*relaxation
	makespan shop.Time
	windows  []window
	// stale has a bit for each machine whose operations' windows have changed.
	stale uint64
	// users are the operations that each machine can run.
	users [][]int32
	steps int

	saved            []window
	queue, onMachine []int32
	tasks            []task
	raised, end      []shop.Time
}

// refute raises a bound on the makespan, which is a multiple of step, past the values that it can rule out.
func (r *relaxation) refute(bound, step shop.Time) shop.Time {
	p := r.p
	if len(p.Ops) > mostOpsToRefute || len(p.Machines) > mostMachinesToRefute || p.Baseline != nil {
		return bound
	}
	f := refuter{relaxation: r, users: make([][]int32, len(p.Machines)), steps: stepsToRefute,
		onMachine: make([]int32, len(p.Ops)), raised: make([]shop.Time, len(p.Ops)), end: make([]shop.Time, len(p.Ops))}
	for op := range p.Ops {
		for _, option := range p.Ops[op].Options {
			f.users[option.Machine] = append(f.users[option.Machine], int32(op))
		}
	}
	for _, shaving := range []bool{false, true} {
		// Strides double until a trial stands, and then halve.
		stands := shop.Never
		for stride := step; bound < stands && f.steps > 0; {
			trial := min(bound+stride-step, bound+(stands-bound)/step/2*step)
			if f.open(trial) && (!shaving || f.shave()) {
				stands = trial
			} else {
				bound, stride = trial+step, min(2*stride, shop.MaxTime/step*step)
			}
		}
	}
	return bound
}

// open starts a trial. Like every method here that returns a bool, it reports false once the trial is refuted.
func (f *refuter) open(makespan shop.Time) bool {
	f.makespan, f.windows, f.stale = makespan, f.windows[:0], 1<<len(f.p.Machines)-1
	f.queue = f.queue[:0]
	for op := range f.p.Ops {
		w := window{margin: [2]shop.Time{f.head[op], f.tail[op]}, work: f.work[op]}
		for _, option := range f.p.Ops[op].Options {
			w.machines |= 1 << option.Machine
		}
		f.windows, f.queue = append(f.windows, w), append(f.queue, int32(op))
	}
	return f.propagate()
}

// raise lifts an operation's head (side 0) or tail (side 1).
func (f *refuter) raise(op int32, side int, margin shop.Time) {
	if w := &f.windows[op]; margin > w.margin[side] {
		w.margin[side], f.queue = margin, append(f.queue, op)
	}
}

func (f *refuter) propagate() bool {
	for f.steps > 0 {
		if last := len(f.queue) - 1; last >= 0 {
			op := f.queue[last]
			f.queue = f.queue[:last]
			if !f.passOn(op) {
				return false
			}
			continue
		}
		if f.stale == 0 {
			break
		}
		machine := bits.TrailingZeros64(f.stale)
		f.stale &^= 1 << machine
		if !f.sequence(machine, 0) || !f.sequence(machine, 1) {
			return false
		}
	}
	return true
}

// passOn drops the machines that are too slow for a changed window, and tells the operation's neighbours.
func (f *refuter) passOn(op int32) bool {
	p, w := f.p, &f.windows[op]
	o := &p.Ops[op]
	f.steps -= 2 + len(o.Options)
	w.work = shop.Never
	for _, option := range o.Options {
		if w.margin[0]+option.Duration+w.margin[1] > f.makespan {
			w.machines &^= 1 << option.Machine
		} else if w.machines&(1<<option.Machine) != 0 {
			w.work = min(w.work, option.Duration)
		}
	}
	if w.machines == 0 {
		return false
	}
	if bits.OnesCount64(w.machines) == 1 {
		f.stale |= w.machines
	}
	// Over transfer batches, the first heads and tails are all that is known.
	for before := range p.Predecessors(op) {
		if p.TransferSize(before, op) == 0 {
			f.raise(before, 1, f.wait(before)+w.work+w.margin[1])
		}
	}
	ready := w.margin[0] + w.work + f.wait(op)
	for next := range p.Successors(op) {
		if p.Ops[next].Job != o.Job || !p.Chains() {
			f.steps--
		}
		if p.TransferSize(op, next) == 0 {
			f.raise(next, 0, ready)
		}
	}
	return true
}

// sequence raises the heads (or tails) of the operations bound to a machine, by the orders that are forced on them.
func (f *refuter) sequence(machine, side int) bool {
	ops := f.onMachine[:0]
	for _, op := range f.users[machine] {
		if f.windows[op].machines == 1<<machine {
			ops = append(ops, op)
		}
	}
	slices.SortFunc(ops, func(a, b int32) int {
		return cmp.Compare(f.windows[a].margin[side], f.windows[b].margin[side])
	})
	f.tasks = f.tasks[:0]
	for i, op := range ops {
		w := &f.windows[op]
		f.tasks, f.raised[i] = append(f.tasks, task{w.margin[side], w.work, w.margin[1-side]}), 0
	}
	f.steps -= len(f.users[machine]) + len(ops)*len(ops)
	for k := range f.tasks {
		if !f.findEdges(f.tasks[k].tail) {
			return false
		}
		f.detectPrecedences(k)
	}
	for i, op := range ops {
		f.raise(op, side, f.raised[i])
	}
	return true
}

// findEdges looks at the tasks with the given tail or a longer one, which share a deadline. Another task that cannot
// be fitted in among some of them comes after those (edge finding, Carlier and Pinson 1989).
func (f *refuter) findEdges(tail shop.Time) bool {
	deadline := f.makespan - tail
	var work, end shop.Time
	for i, t := range slices.Backward(f.tasks) {
		if t.tail >= tail {
			work += t.work
			end = max(end, t.head+work)
		}
		f.end[i] = end
	}
	if end > deadline {
		return false
	}
	earlierEnd := -shop.Never
	for i, t := range f.tasks {
		switch {
		case t.tail >= tail:
			earlierEnd = max(earlierEnd, t.head+work)
			work -= t.work
		case earlierEnd+t.work > deadline:
			f.raised[i] = max(f.raised[i], end)
		case t.head+work+t.work > deadline:
			f.raised[i] = max(f.raised[i], f.end[i])
		}
	}
	return true
}

// detectPrecedences puts a task after all those that could not wait for it.
func (f *refuter) detectPrecedences(k int) {
	var end shop.Time
	room := f.makespan - f.tasks[k].head - f.tasks[k].work
	for i, t := range f.tasks {
		if i != k && t.work+t.tail > room {
			end = max(end, t.head) + t.work
		}
	}
	f.raised[k] = max(f.raised[k], end)
}

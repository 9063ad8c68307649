package rich

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

const none = shop.None

// node is an operation's place in a plan.
type node struct {
	// floor is the earliest start whatever the predecessors do, and wait is the lag of the job's previous operation.
	floor, wait     shop.Time
	duration, setup shop.Time
	// worked is the machine's working time up to the operation's end.
	worked shop.Time
	// stretch is a working stretch of the machine that the operation was lately in, and idle the time off before it.
	stretch shop.Span
	idle    shop.Time

	machine, prev, next, position int32
	first, last                   bool
	// held keeps the operation from starting before it did in the baseline.
	held bool
}

// plan is a schedule that can be edited and restored: a sequence for each machine, and one order of all
// operations that respects both machines and jobs.
type plan struct {
	shop.Schedule
	p     *shop.Problem
	nodes []node
	// heads holds each machine's first operation.
	heads []int32
	loads []shop.Time
	// calendars says whether any machine has one.
	calendars bool
	// setupTime and workload are always up to date. Starts and ends are so only after timing.
	setupTime, workload shop.Time

	journal
	// dragged marks, with the current stamp, the operations that a move takes along in the order.
	dragged []uint64
	stamp   uint64
	carried []int32
}

func newPlan(p *shop.Problem) *plan {
	n := len(p.Ops)
	pl := &plan{
		Schedule: shop.Schedule{
			Order: make([]int32, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
		},
		p:       p,
		nodes:   make([]node, n),
		heads:   make([]int32, len(p.Machines)),
		loads:   make([]shop.Time, len(p.Machines)),
		dragged: make([]uint64, n),

		calendars: slices.ContainsFunc(p.Machines, func(m shop.Machine) bool { return m.Calendar != nil }),
	}
	for i := range p.Ops {
		op, job := int32(i), &p.Jobs[p.Ops[i].Job]
		pl.nodes[i].first, pl.nodes[i].last = op == job.First, op == job.Last
		if op != job.First {
			pl.nodes[i].wait = p.Ops[i-1].Lag
		}
	}
	return pl
}

// load takes over a schedule's order and choices. With hold, operations stay held back to their starts in the
// baseline where the schedule has them there. It reports whether every operation found a time.
func (pl *plan) load(s *shop.Schedule, hold bool) bool {
	copy(pl.Order, s.Order)
	pl.setupTime, pl.workload = 0, 0
	clear(pl.loads)
	for m := range pl.heads {
		pl.heads[m] = none
	}
	for at, op := range slices.Backward(pl.Order) {
		n := &pl.nodes[op]
		n.position, n.machine = int32(at), none
		n.held = hold && s.Start[op] == pl.p.Baseline[op].Start
		pl.link(op, s.Choice[op], none)
	}
	pl.forget()
	if !pl.timeFrom(0) {
		return false
	}
	slices.SortStableFunc(pl.Order, func(a, b int32) int { return cmp.Compare(pl.Start[a], pl.Start[b]) })
	pl.sortByStart()
	return true
}

// sortByStart keeps the order close to that of time, which keeps the reach of a move short.
func (pl *plan) sortByStart() {
	order := pl.Order
	for i, op := range order {
		for ; i > 0 && pl.Start[order[i-1]] > pl.Start[op]; i-- {
			order[i] = order[i-1]
		}
		order[i] = op
	}
	for at, op := range order {
		pl.nodes[op].position = int32(at)
	}
}

// behind returns the operation that follows prev on a machine, or the first where prev is none.
func (pl *plan) behind(machine, prev int32) int32 {
	if prev == none {
		return pl.heads[machine]
	}
	return pl.nodes[prev].next
}

// join makes two operations neighbours on a machine. Either may be none.
func (pl *plan) join(machine, prev, next int32) {
	if prev == none {
		pl.heads[machine] = next
	} else {
		pl.nodes[prev].next = next
	}
	if next != none {
		n := &pl.nodes[next]
		setup := pl.p.Setup(machine, prev, next)
		pl.setupTime += setup - n.setup
		n.prev, n.setup = prev, setup
	}
}

func (pl *plan) unlink(op int32) {
	n := &pl.nodes[op]
	pl.join(n.machine, n.prev, n.next)
	pl.setupTime -= n.setup
	pl.workload -= n.duration
	pl.loads[n.machine] -= n.duration
}

func (pl *plan) link(op, choice, prev int32) {
	n, o := &pl.nodes[op], &pl.p.Ops[op]
	option := o.Options[choice]
	if option.Machine != n.machine {
		n.stretch, n.idle = shop.Span{}, 0
		if pl.p.Machines[option.Machine].Calendar == nil && !o.Started {
			n.stretch.End = shop.Never
		}
	}
	pl.Choice[op], n.machine, n.duration, n.setup = choice, option.Machine, option.Duration, 0
	n.floor = max(o.Earliest, o.Pin)
	if n.held && pl.p.Baseline[op].Machine == n.machine {
		n.floor = max(n.floor, pl.p.Baseline[op].Start)
	}
	next := pl.behind(n.machine, prev)
	pl.join(n.machine, prev, op)
	pl.join(n.machine, op, next)
	pl.workload += n.duration
	pl.loads[n.machine] += n.duration
}

// lastBefore returns the machine's last operation other than op that starts before t, or none. It looks from op's
// place in the order, so t should be near op's start.
func (pl *plan) lastBefore(op, machine int32, t shop.Time) int32 {
	prev := none
	if pl.heads[machine] != none {
		for _, other := range slices.Backward(pl.Order[:pl.nodes[op].position]) {
			if pl.nodes[other].machine == machine {
				prev = other
				break
			}
		}
	}
	for prev != none && pl.Start[prev] >= t {
		prev = pl.nodes[prev].prev
	}
	for next := pl.behind(machine, prev); next != none && pl.Start[next] < t; next = pl.nodes[next].next {
		if next != op {
			prev = next
		}
	}
	return prev
}

// jobsAfter returns the jobs that wait for op.
func (pl *plan) jobsAfter(op int32) []int32 {
	return pl.p.Jobs[pl.p.Ops[op].Job].Before
}

// jobsBefore returns the jobs that op waits for.
func (pl *plan) jobsBefore(op int32) []int32 {
	return pl.p.Jobs[pl.p.Ops[op].Job].After
}

// copyInto overwrites a schedule with the plan, and reuses its memory.
func (pl *plan) copyInto(s *shop.Schedule) {
	s.Order, s.Choice = append(s.Order[:0], pl.Order...), append(s.Choice[:0], pl.Choice...)
	s.Start, s.End = append(s.Start[:0], pl.Start...), append(s.End[:0], pl.End...)
}

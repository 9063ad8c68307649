package analysis

import (
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// How many of a machine's idle times an operation looks at, and in how many of them it is timed.
const (
	mostGaps     = 256
	mostGapTries = 8
)

// gap is idle time on a machine, with its working time, before the operation at an index of its queue.
type gap struct {
	next   int32
	length shop.Time
}

// placeAmongOthers places a member with its planned machine and resources: in an earlier idle time that is long enough,
// or else in its turn. Other orders do not count on a machine or resource whose wait is thought away.
func (w *whatIf) placeAmongOthers(m *member, from shop.Time) shop.Work {
	p, op, machine := w.p, m.op, w.Machine(m.op)
	m.heldBy = Wait{}
	if chosen := waitOn(m.chosen, shop.None, shop.None); m.chosen != "" && !w.lacks(chosen) {
		from, m.heldBy = max(from, w.Schedule.Start[op]), chosen
	}
	if w.lacks(Wait{Work, shop.None, shop.None, op}) {
		return w.book(m, newTask(p, op, m.best), w.afterMembers(op, m.best.choice, from), func(Hold) bool { return false })
	}
	counts := func(hold Hold) bool {
		return w.position[hold.Op] == 0 && !w.lacks(waitOn(Worker, shop.None, hold.Resource))
	}
	single, queue := newTask(p, op, w.assignment(op)), waitOn(Queue, machine, shop.None)
	afterOwn := w.afterMembers(op, single.choice, from)
	if machine == shop.None || w.lacks(queue) {
		return w.book(m, single, afterOwn, counts)
	}
	task, ready := single, w.firstGap(m, single, afterOwn, counts)
	inTurn := ready == shop.Never
	if inTurn {
		task, ready = w.planned(p, op), w.inTurn(op)
	}
	if last, used := w.lastOn[machine]; !inTurn || !used || !p.SameBatch(w.Schedule, last, op) {
		from = afterOwn
	}
	if ready > from {
		m.heldBy = queue
	}
	return w.book(m, task, max(from, ready), counts)
}

// inTurn returns when an operation's machine is ready for it after the other orders ahead, and its batch is full.
func (w *whatIf) inTurn(op int32) shop.Time {
	ahead, free := w.ahead(op)
	for ahead != shop.None && w.position[ahead] > 0 && len(w.Batch(ahead)) == 1 {
		ahead, free = w.ahead(ahead)
	}
	ready := changeoverSpan(w.p, w.Machine(op), ahead, op, free).End
	if len(w.Batch(op)) > 1 {
		for _, member := range w.Batch(op) {
			ready = max(ready, w.Problem.Ready(member, w.end), w.Problem.Ops[member].Pin)
		}
	}
	// The order's own work ahead may have spared it a changeover.
	return min(ready, w.Schedule.Start[op])
}

// firstGap returns when the machine is ready for a task in the first idle time before its turn that holds it, or Never.
func (w *whatIf) firstGap(m *member, task task, from shop.Time, counts func(Hold) bool) shop.Time {
	p, s, machine := w.p, w.Schedule, task.machine()
	queue, gaps, work := w.Queues[machine], w.gapsOf(machine), p.Ops[m.op].Setup+task.duration
	gaps = gaps[sort.Search(len(gaps), func(i int) bool { return s.Start[queue[gaps[i].next]] >= from+work }):]
	tries, turn, heldBy := 0, w.turn[m.op], m.heldBy
	defer func() { m.heldBy = heldBy }()
	for _, gap := range gaps[:min(len(gaps), mostGaps)] {
		if gap.next >= turn || tries == mostGapTries {
			break
		}
		if gap.length < work {
			continue
		}
		next := queue[gap.next]
		ahead, free := w.ahead(next)
		// The order's own work may move, and then says nothing of the changeovers around it.
		if s.Start[next] < from+work || w.position[next] > 0 || ahead != shop.None && w.position[ahead] > 0 {
			continue
		}
		ready := changeoverSpan(p, machine, ahead, m.op, free).End
		at, _ := w.fit(m, task, max(from, ready), counts)
		if at.End <= s.Start[next] && changeoverSpan(p, machine, m.op, next, at.End).End <= s.Start[next] {
			return ready
		}
		from, tries = max(from, min(at.Start, shop.MaxTime)), tries+1
	}
	return shop.Never
}

// gapsOf lists a machine's idle times.
func (w *whatIf) gapsOf(machine int32) []gap {
	gaps, listed := w.gaps[machine]
	if listed {
		return gaps
	}
	for i, op := range w.Queues[machine] {
		if _, free := w.ahead(op); w.Leads(op) && w.Schedule.Start[op] > free {
			gaps = append(gaps, gap{int32(i), w.worked(machine, shop.Span{Start: free, End: w.Schedule.Start[op]})})
		}
	}
	w.gaps[machine] = gaps
	return gaps
}

package compile

import (
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Bookings may overlap, and steps may have been done out of order. That stands, and only the work ahead keeps the
// rules.

// queueRunningWork makes a running operation end later where it has to wait: for pieces that the step before has yet
// to finish, or for other running work on its machine.
func (c *compiler) queueRunningWork() {
	p := c.p
	running := slices.DeleteFunc(slices.Clone(c.past.order), func(op int32) bool { return !c.isRunning(op) })
	busyUntil, turns := map[int32]shop.Time{}, c.turnsInQueues(running)
	for _, op := range running {
		was := &p.Baseline[op]
		if _, queues := turns[op]; !queues {
			busyUntil[was.Machine] = max(busyUntil[was.Machine], was.End)
		}
	}
	for _, op := range running {
		was, r, row := &p.Baseline[op], c.past.reportOf[op], c.past.rowOf[op]
		if r != nil && r.end != unknown || c.takesBatches(was.Machine) {
			continue
		}
		end := c.endBehindPredecessors(op)
		from, queues := turns[op]
		if busy := busyUntil[was.Machine]; queues && was.Machine != shop.None && busy > from {
			end = max(end, c.endOfWork(op, busy, c.workAfter(op, from)))
		}
		if c.past.OnTrust && row != nil && row.start == was.Start {
			end = max(was.End, row.end)
		}
		if was.End < end && end < shop.Never {
			c.markStarted(op, was.Start, end)
			c.takeFreeParts(op)
		}
		busyUntil[was.Machine] = max(busyUntil[was.Machine], was.End)
	}
}

// turnsInQueues returns, for the running operations that may have to wait for their machine, from when their present
// end takes them to have it. That is now, or the end of the work behind which the earlier plan has queued them.
func (c *compiler) turnsInQueues(running []int32) map[int32]shop.Time {
	turns, plannedUntil := map[int32]shop.Time{}, map[int32]shop.Time{}
	for _, op := range running {
		machine, r, row := c.p.Baseline[op].Machine, c.past.reportOf[op], c.past.rowOf[op]
		ran := row != nil && row.State == v1alpha1.StateRunning && row.machine == machine
		switch ahead, follows := plannedUntil[machine]; {
		case c.mayQueue(op):
			turns[op] = c.p.Now
		case ran && follows && ahead < row.end && (r == nil || r.end == unknown):
			turns[op] = max(ahead, c.p.Now)
		}
		if ran {
			plannedUntil[machine] = max(plannedUntil[machine], row.end)
		}
	}
	return turns
}

// mayQueue reports whether a running operation's end follows from today's report, as if it had its machine to itself.
func (c *compiler) mayQueue(op int32) bool {
	r, row := c.past.reportOf[op], c.past.rowOf[op]
	if r == nil || r.end != unknown {
		return false
	}
	return r.remaining != unknown || r.DoneQuantity != nil || row == nil || row.State != v1alpha1.StateRunning
}

// workAfter returns the working time of a started operation from an instant on.
func (c *compiler) workAfter(op int32, from shop.Time) shop.Time {
	end := c.p.Baseline[op].End
	return shop.Time(sort.Search(int(end-from), func(work int) bool {
		return c.endOfWork(op, from, shop.Time(work)) >= end
	}))
}

// endBehindPredecessors returns the earliest end that a running operation's running predecessors allow.
func (c *compiler) endBehindPredecessors(op int32) shop.Time {
	p, o := c.p, &c.p.Ops[op]
	end := p.Baseline[op].End
	for before := range c.before(op) {
		if !c.isRunning(before) {
			continue
		}
		arrival, size := p.Baseline[before].End+p.Ops[before].Lag, p.TransferSize(before, op)
		switch {
		case size > 0:
			quantity := p.Jobs[o.Job].Quantity
			lastBatch := float64((quantity-1)%size+1) / float64(quantity)
			work := min(shop.Time(float64(o.Options[0].Duration)*lastBatch), c.workAfter(op, p.Now))
			end = max(end, c.endOfWork(op, arrival, work))
		case p.Baseline[op].End < arrival:
			end = max(end, c.endOfWork(op, arrival, c.workAfter(op, p.Now)))
		}
	}
	return end
}

// bypassStartedWork makes waiting work follow an unfinished operation that a later step has overtaken.
func (c *compiler) bypassStartedWork() {
	p := c.p
	var bypasses []shop.Link
	var overtaken operationList
	for _, op := range c.past.order {
		for next := range c.after(op) {
			if !p.Ops[next].Started {
				continue
			}
			was, later := &p.Baseline[op], &p.Baseline[next]
			if !p.Ops[op].Started || later.Start < was.End && p.TransferSize(op, next) == 0 {
				c.findings.outOfOrder.addOnce(next)
			}
			if !p.Ops[op].Started || was.End > max(later.End, p.Now) {
				bypasses = c.appendBypasses(bypasses, op, next)
				overtaken.addOnce(op)
			}
		}
	}
	for _, link := range bypasses {
		rules := p.Ops[link.To].EditRules()
		rules.After = slices.Concat(rules.After, []shop.StepRef{{Job: p.Ops[link.From].Job, Op: link.From}})
	}
	for _, op := range overtaken {
		// These were meant for the step that has gone ahead.
		rules := p.Ops[op].EditRules()
		p.Ops[op].MaxLag, rules.Transfer, rules.HoldsMachine = shop.Limit{}, 0, shop.HoldNone
	}
	if len(bypasses) > 0 {
		p.IndexLinks()
	}
}

// appendBypasses links an unfinished operation to the first waiting ones behind a started one.
func (c *compiler) appendBypasses(links []shop.Link, op, started int32) []shop.Link {
	seen := map[int32]bool{}
	for open := []int32{started}; len(open) > 0; open = open[1:] {
		for next := range c.p.Successors(open[0]) {
			switch {
			case seen[next]:
			case c.p.Ops[next].Started:
				open = append(open, next)
			default:
				links = append(links, shop.Link{From: op, To: next})
			}
			seen[next] = true
		}
	}
	return links
}

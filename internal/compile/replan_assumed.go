package compile

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// startAssumed takes the earlier plan to have happened where it can have. The rest is planned again.
func (c *compiler) startAssumed() error {
	p, r := c.p, c.past
	type plannedBatch struct {
		machine    int32
		start, end shop.Time
	}
	var assumed []int32
	reportedBatches := map[plannedBatch]int32{}
	for _, op := range c.inRouteOrder() {
		switch row := r.rowOf[op]; {
		case row == nil:
		case p.Ops[op].Started && c.takesBatches(row.machine) && p.Baseline[op].Machine == row.machine:
			reportedBatches[plannedBatch{row.machine, row.start, row.end}] = op
		case !p.Ops[op].Started && r.reportOf[op] == nil && row.began(r.now):
			assumed = append(assumed, op)
		}
	}
	slices.SortStableFunc(assumed, func(a, b int32) int {
		return cmp.Or(cmp.Compare(r.rowOf[a].start, r.rowOf[b].start), cmp.Compare(r.rowOf[a].end, r.rowOf[b].end))
	})
	var started []int32
	for _, op := range assumed {
		row := r.rowOf[op]
		if err := c.checkPlannedOrder(op); err != nil {
			return err
		}
		mate, inBatch := reportedBatches[plannedBatch{row.machine, row.start, row.end}]
		if !inBatch {
			mate = shop.None
		}
		if c.tryAssuming(op, mate) {
			started = append(started, op)
		} else {
			c.findings.plannedAgain.add(op)
		}
	}
	c.chooseResources(started)
	return nil
}

// checkPlannedOrder refuses work that was put before an operation after that had started.
func (c *compiler) checkPlannedOrder(op int32) error {
	p, r := c.p, c.past
	for before := range p.Predecessors(op) {
		if row := r.rowOf[before]; r.reportOf[before] == nil && (row == nil || row.end > r.rowOf[op].start) {
			return c.operationError(op, fmt.Errorf("it has already started, but now follows %s, which had not ended by then; "+
				"if it has not started, give it `actual: {started: false}`", p.Label(before)))
		}
	}
	return nil
}

// tryAssuming starts an operation as its row says, or with the mate of its batch that an actual speaks of. It leaves
// one that cannot have started as it was.
func (c *compiler) tryAssuming(op, mate int32) bool {
	p, o, row := c.p, &c.p.Ops[op], c.past.rowOf[op]
	waiting, planned := *o, p.Baseline[op]
	listed := c.narrow(op, row.machine, row.Mode, row.Resources)
	span, possible := shop.Span{Start: planned.Start}, true
	if mate != shop.None {
		span = shop.Span{Start: p.Baseline[mate].Start, End: p.Baseline[mate].End}
	} else {
		span.End, possible = c.assumedEnd(op, row, listed)
	}
	for before := range p.Predecessors(op) {
		possible = possible && p.Ops[before].Started && p.Baseline[before].End <= span.Start
	}
	if possible && span.End < shop.Never && (row.wasReported() || !c.resourceIsBusy(op, span)) {
		c.markStarted(op, span.Start, span.End)
		if c.takeMachine(op) == shop.None {
			// That running work has ended since is assumed.
			o.Reported = row.State == v1alpha1.StateDone || row.State == v1alpha1.StateRunning && span.End > p.Now
			c.noteDeviation(op)
			c.noteLongPause(op, &waiting)
			return true
		}
	}
	*o, p.Baseline[op] = waiting, planned
	return false
}

// assumedEnd returns when an operation ends that started as planned, and false where it cannot have.
func (c *compiler) assumedEnd(op int32, row *plannedRow, listed bool) (end shop.Time, possible bool) {
	p, start, plannedEnd := c.p, max(row.start, 0), max(row.end, 0)
	switch {
	case row.State == v1alpha1.StateRunning:
		return c.endOfRunningRow(op, row), true
	case row.State == v1alpha1.StateDone, row.start < 0, c.past.OnTrust && plannedEnd <= p.Now:
		return plannedEnd, true
	case plannedEnd > p.Now:
		return c.endOfRunning(op, row, listed)
	case c.wasClosed(op, shop.Span{Start: start, End: start + 1}):
		return 0, false
	case !listed:
		return plannedEnd, true
	}
	work := c.workFrom(op, start)
	switch {
	case work.End <= plannedEnd:
		return plannedEnd, true
	case work.Start > start || p.CalendarOf(row.machine).Stretch(max(start, plannedEnd-1)).Start >= max(start+1, plannedEnd) &&
		!c.wasClosed(op, shop.Span{Start: start, End: plannedEnd}):
		// Shifts and availableFrom are often rewritten for the days ahead, and say nothing of the past.
		if p.CalendarOf(row.machine).Hours().From > p.Now {
			c.findings.unavailable.add(op)
		}
		return plannedEnd, true
	case work.End > p.Now || c.wasClosed(op, shop.Span{Start: start, End: plannedEnd}):
		c.findings.overrun.add(op)
		return work.End, true
	}
	c.findings.ignoredDurations.add(op)
	return plannedEnd, true
}

// endOfRunning is assumedEnd for an operation that was to end after now. It takes its present duration.
func (c *compiler) endOfRunning(op int32, row *plannedRow, listed bool) (end shop.Time, possible bool) {
	work := c.workFrom(op, row.start)
	if pin := c.specOf(op).Pinned; !listed && !c.past.OnTrust &&
		(pin != nil && pin.Machine != "" || c.wasClosed(op, shop.Span{Start: row.start, End: row.end})) {
		// The planner has taken it off its machine.
		return 0, false
	}
	if !listed {
		return row.end, work.Start == row.start
	}
	return work.End, work.Start == row.start
}

// endOfRunningRow returns when an operation ends whose remaining work was reported for the earlier plan.
func (c *compiler) endOfRunningRow(op int32, row *plannedRow) shop.Time {
	if row.Work == nil || row.start < 0 || c.past.OnTrust {
		return max(row.end, 0)
	}
	return max(row.end, c.endAfter(op, row.start, row.work))
}

// wasClosed reports whether downtime or a holiday of a narrowed operation's machine or resources lies in a span.
func (c *compiler) wasClosed(op int32, span shop.Span) bool {
	return c.p.CalendarOf(c.p.Ops[op].Options[0].Machine).ClosedIn(span) ||
		slices.ContainsFunc(c.p.Baseline[op].Resources, func(resource int32) bool {
			return resource != shop.None && c.p.Resources[resource].Calendar.ClosedIn(span)
		})
}

// noteDeviation remembers an operation that holds its resources at other times than planned.
func (c *compiler) noteDeviation(op int32) {
	was, row := &c.p.Baseline[op], c.past.rowOf[op]
	if row != nil && row.start == was.Start && row.end == was.End && len(c.past.reportOf[op].names()) == 0 {
		return
	}
	for _, resource := range was.Resources {
		if resource != shop.None && !slices.Contains(c.past.deviating[resource], op) {
			c.past.deviating[resource] = append(c.past.deviating[resource], op)
		}
	}
}

func (r *report) names() []string {
	if r == nil {
		return nil
	}
	return r.Resources
}

// resourceIsBusy reports whether work that did not go as planned left too little of what a narrowed operation needs.
func (c *compiler) resourceIsBusy(op int32, span shop.Span) bool {
	p := c.p
	for i, resource := range p.Baseline[op].Resources {
		need := p.Ops[op].NeedsOf(0)[i]
		if resource == shop.None || c.past.OnTrust {
			continue
		}
		held := span
		if need.SetupOnly {
			held.End = min(held.End, held.Start+p.Ops[op].Setup)
		}
		if need.Amount+c.takenBy(c.past.deviating[resource], resource, held) > p.Resources[resource].Capacity {
			return true
		}
	}
	return false
}

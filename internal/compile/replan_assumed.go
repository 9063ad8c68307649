package compile

import (
	"cmp"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// startAssumed takes the earlier plan to have happened where it can have. The rest is planned again.
func (c *compiler) startAssumed() {
	p, r := c.p, c.past
	type plannedBatch struct {
		machine    int32
		start, end shop.Time
	}
	reportedBatches := map[plannedBatch]int32{}
	for op, row := range r.rowOf {
		if row != nil && p.Ops[op].Started && c.takesBatches(row.machine) && p.Baseline[op].Machine == row.machine {
			reportedBatches[plannedBatch{row.machine, row.start, row.end}] = int32(op)
		}
	}
	assumed := c.believedOperations()
	slices.SortStableFunc(assumed, func(a, b int32) int {
		return cmp.Or(cmp.Compare(r.rowOf[a].start, r.rowOf[b].start), cmp.Compare(r.rowOf[a].end, r.rowOf[b].end))
	})
	var started []int32
	c.indexFlows()
	for _, op := range assumed {
		row := r.rowOf[op]
		mate, inBatch := reportedBatches[plannedBatch{row.machine, row.start, row.end}]
		if !inBatch {
			mate = shop.None
		}
		if c.tryAssuming(op, mate) {
			started = append(started, op)
		} else {
			row.believed = false
			c.findings.plannedAgain.add(op)
		}
		c.noteLateOutput(op)
	}
	c.chooseResources(started)
}

// believedOperations lists, each after its predecessors, those for whose start the earlier plan's word is taken.
func (c *compiler) believedOperations() []int32 {
	p, r := c.p, c.past
	var believed []int32
	for _, op := range slices.Backward(r.order) {
		row := r.rowOf[op]
		if row == nil || p.Ops[op].Started || r.reportOf[op] != nil || !row.began(r.now) || !c.onRoute(op) {
			continue
		}
		if r.KeepsOrder && row.edited && !row.wasReported() {
			// Its start only says that it goes first.
			continue
		}
		row.believed = r.OnTrust || row.wasReported()
		for next := range c.after(op) {
			nextRow := r.rowOf[next]
			row.believed = row.believed || nextRow != nil && nextRow.believed && row.wasAssumed()
		}
		switch {
		case row.believed:
		case r.Unreported == v1alpha1.UnreportedNotStarted:
			continue
		case c.plannedTooLate(row):
			c.findings.plannedTooLate.add(op)
			continue
		}
		row.believed, believed = true, append(believed, op)
	}
	slices.Reverse(believed)
	slices.Reverse(c.findings.plannedTooLate)
	return believed
}

// lateStartGrace is how long before a plan was made one of its operations may have begun, if that still ran then.
// A plan for the shift is often made once the shift is under way.
const lateStartGrace = time.Hour

// plannedTooLate reports whether a row's work was to run before anybody could know of it. A present that lies before
// the plan was made is a look back, in which the plan is taken at its word.
func (c *compiler) plannedTooLate(row *plannedRow) bool {
	p, r := c.p, c.past
	// What a plan left where it was rests on the word of the plan before it.
	inherited := row.wasAssumed() || r.continuesAnother && !row.isChange()
	if inherited || p.Clock == nil || r.MadeAt.IsZero() || p.Date(p.Now).Before(r.MadeAt) {
		return false
	}
	return p.Date(row.end).Before(r.MadeAt) || p.Date(row.start).Before(r.MadeAt.Add(-lateStartGrace))
}

// tryAssuming starts an operation as its row says, or with the mate of its batch that an actual speaks of. It leaves
// one that cannot have started as it was. What was reported for the earlier plan stands, whatever else happened.
func (c *compiler) tryAssuming(op, mate int32) bool {
	p, o, row := c.p, &c.p.Ops[op], c.past.rowOf[op]
	waiting, planned := *o, p.Baseline[op]
	listed := c.narrowAsPlanned(op, row)
	span, possible := shop.Span{Start: planned.Start}, true
	if mate != shop.None {
		span = shop.Span{Start: p.Baseline[mate].Start, End: p.Baseline[mate].End}
	} else {
		span.End, possible = c.assumedEnd(op, row, listed)
	}
	possible = possible && span.End < shop.Never
	if !row.wasReported() {
		possible = possible && c.predecessorsAllow(op, span) && !c.resourceIsBusy(op, span) &&
			!c.machinesAreHeld(op, span.Start) && !c.lacksParts(op)
	}
	if possible {
		c.markStarted(op, span.Start, span.End)
		if row.wasReported() {
			c.bookMachine(op)
		} else {
			possible = c.takeMachine(op) == shop.None
		}
	}
	if !possible {
		*o, p.Baseline[op] = waiting, planned
		return false
	}
	// That running work has ended since is assumed.
	stillRuns := c.isRunning(op) && (row.State == v1alpha1.StateRunning || waiting.Resumed)
	o.Reported = row.State == v1alpha1.StateDone || stillRuns
	if !listed && c.isRunning(op) && !row.wasReported() {
		c.findings.unlisted.add(op)
	}
	c.joinRoute(op)
	c.noteDeviation(op)
	c.noteLongPause(op, &waiting)
	return true
}

// predecessorsAllow reports whether what an operation followed in the earlier plan let it run in a span.
func (c *compiler) predecessorsAllow(op int32, span shop.Span) bool {
	p, r := c.p, c.past
	for before := range c.before(op) {
		was, row, started := &p.Baseline[before], r.rowOf[before], p.Ops[before].Started
		allows := started && was.End <= span.Start
		switch {
		case row == nil:
			// A step that was added since changes nothing about the past.
			allows = allows || r.reportOf[before] == nil
		case row.end <= r.rowOf[op].start:
		case p.TransferSize(before, op) > 0:
			own := r.rowOf[op]
			knownOutOfOrder := own.wasAssumed() && (row.start > own.start || row.end > own.end)
			allows = knownOutOfOrder || started && was.Start <= span.Start && (was.End <= span.End || span.End > p.Now)
		default:
			allows = allows || r.reportOf[before] == nil || r.rowOf[op].wasAssumed()
		}
		if !allows {
			return false
		}
	}
	return true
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
	case !listed, row.State == v1alpha1.StateAssumedDone && !c.wasClosed(op, shop.Span{Start: start, End: plannedEnd}):
		return plannedEnd, true
	}
	work, lastTick := c.workFrom(op, start), max(start, plannedEnd-1)
	endsOffShift := p.CalendarOf(row.machine).Stretch(lastTick).Start > lastTick
	closed := c.wasClosed(op, shop.Span{Start: start, End: plannedEnd})
	switch {
	case work.End <= plannedEnd:
		return plannedEnd, true
	case work.Start > start || endsOffShift && !closed:
		// Shifts and availableFrom are often rewritten for the days ahead, and say nothing of the past.
		if p.CalendarOf(row.machine).Hours().From > p.Now {
			c.findings.unavailable.add(op)
		}
		return plannedEnd, true
	case work.End > p.Now || closed:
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
	p := c.p
	for resources, part := range c.crews(op, span) {
		for _, resource := range resources {
			if resource != shop.None && p.Resources[resource].Calendar.ClosedIn(part) {
				return true
			}
		}
	}
	return p.CalendarOf(p.Ops[op].Options[0].Machine).ClosedIn(span)
}

// noteDeviation remembers an operation that holds its resources at other times than planned.
func (c *compiler) noteDeviation(op int32) {
	was, row := &c.p.Baseline[op], c.past.rowOf[op]
	if row != nil && row.start == was.Start && row.end == was.End && len(c.past.reportOf[op].names()) == 0 {
		return
	}
	for _, resource := range c.everyResource(op) {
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

// resourceIsBusy reports whether work that did not go as planned left too little of what a narrowed operation begins
// with. Those who take it over later have no bearing on its start.
func (c *compiler) resourceIsBusy(op int32, span shop.Span) bool {
	if c.past.OnTrust || len(c.past.deviating) == 0 {
		return false
	}
	if handovers := c.p.Baseline[op].Handovers; len(handovers) > 0 {
		span.End = min(span.End, handovers[0].At)
	}
	return slices.ContainsFunc(c.holdsOf(op, span), func(h hold) bool {
		return c.overtaxes(h, c.past.deviating[h.resource])
	})
}

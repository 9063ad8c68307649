package compile

import (
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// startImplied takes as done what comes before an operation that is reported as started, and places what is done at
// no known time. Each gets the time that the earlier plan or its duration suggests, as far as the actuals leave room.
func (c *compiler) startImplied() error {
	p := c.p
	// earliest is the latest end of the reported work before an operation.
	earliest := make([]shop.Time, len(p.Ops))
	for _, op := range c.past.order {
		for before := range c.before(op) {
			end := earliest[before]
			if p.Ops[before].Started && p.TransferSize(before, op) == 0 {
				end = p.Baseline[before].End
			}
			earliest[op] = max(earliest[op], end)
		}
	}
	var implied []int32
	for _, op := range slices.Backward(c.past.order) {
		r := c.past.reportOf[op]
		if p.Ops[op].Started || r != nil && !c.isDoneWithoutTimes(op) {
			continue
		}
		startsBy, endsBy := c.limitsBySuccessors(op)
		if r != nil {
			startsBy, endsBy = min(startsBy, p.Now), min(endsBy, p.Now)
		}
		if startsBy == shop.Never {
			continue
		}
		if err := c.placeImplied(op, shop.Span{Start: min(earliest[op], startsBy), End: endsBy}, startsBy); err != nil {
			return c.actualError(op, err)
		}
		implied = append(implied, op)
	}
	c.chooseResources(implied)
	return nil
}

// limitsBySuccessors returns by when an operation must have started and ended for the work after it that has begun.
// One that hands on transfer batches may still be running.
func (c *compiler) limitsBySuccessors(op int32) (startsBy, endsBy shop.Time) {
	p, row := c.p, c.past.rowOf[op]
	startsBy, endsBy = shop.Never, shop.Never
	for next := range c.after(op) {
		start, begun := c.past.resumedFrom[next]
		if p.Ops[next].Started {
			start, begun = p.Baseline[next].Start, true
		}
		// The earlier plan already knew of steps that were done out of order.
		nextRow := c.past.rowOf[next]
		hadBegun := nextRow != nil && (nextRow.wasReported() || nextRow.wasAssumed())
		if !begun || hadBegun && row != nil && !row.began(nextRow.start) {
			continue
		}
		startsBy = min(startsBy, start)
		switch {
		case p.TransferSize(op, next) == 0:
			endsBy = min(endsBy, start)
		case c.isDone(next):
			endsBy = min(endsBy, p.Baseline[next].End)
		}
	}
	return startsBy, endsBy
}

func (c *compiler) placeImplied(op int32, room shop.Span, startsBy shop.Time) error {
	o, row, r := &c.p.Ops[op], c.past.rowOf[op], c.past.reportOf[op]
	switch {
	case r != nil:
		if _, err := c.chooseReportedOption(op, r); err != nil {
			return err
		}
	case row != nil:
		c.narrowAsPlanned(op, row)
	default:
		c.narrow(op, o.Options[0].Machine, nil, nil)
	}
	span := c.likelySpan(op, room, startsBy)
	c.joinRoute(op)
	c.markStarted(op, span.Start, span.End)
	c.bookMachine(op)
	asPlanned := row != nil && row.start == span.Start && row.end == span.End
	o.Reported = r != nil || asPlanned && row.wasReported() && (row.State == v1alpha1.StateDone || c.isRunning(op))
	if r == nil && !asPlanned {
		c.findings.implied.add(op)
	}
	return nil
}

// likelySpan returns when a narrowed operation most likely ran within some room, beside its machine's other work.
func (c *compiler) likelySpan(op int32, room shop.Span, startsBy shop.Time) shop.Span {
	o, row := &c.p.Ops[op], c.past.rowOf[op]
	machine, work := o.Options[0].Machine, o.Setup+o.Options[0].Duration
	wanted := shop.Span{Start: startsBy - work, End: startsBy}
	switch {
	case row != nil && row.start <= startsBy && row.end >= room.Start:
		wanted = shop.Span{Start: row.start, End: row.end}
	case room.End > startsBy && o.Transfer() > 0:
		firstBatch := float64(o.Transfer()) / float64(c.p.Jobs[o.Job].Quantity)
		wanted.Start = max(room.Start, startsBy-o.Setup-shareOf(o.Options[0].Duration, firstBatch))
		wanted.End = c.workFrom(op, wanted.Start).End
	}
	wanted = shop.Span{Start: max(wanted.Start, room.Start), End: min(wanted.End, room.End)}
	if span, found := c.freePart(machine, wanted); found && span.Start <= startsBy {
		return span
	}
	span, found := c.freePart(machine, shop.Span{Start: room.Start, End: startsBy})
	if !found {
		return shop.Span{Start: startsBy, End: startsBy}
	}
	return shop.Span{Start: max(span.Start, span.End-(wanted.End-wanted.Start)), End: span.End}
}

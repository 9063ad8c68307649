package compile

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// postponeHandovers makes a running operation wait where the person who was to take it over is still at other work.
func (c *compiler) postponeHandovers() {
	p := c.p
	if c.past.OnTrust || len(c.past.deviating) == 0 {
		return
	}
	type planned struct {
		op    int32
		index int
		at    shop.Time
	}
	var handovers []planned
	for op := range int32(len(p.Ops)) {
		if r := c.past.reportOf[op]; !c.isRunning(op) || r != nil && r.end != unknown {
			continue
		}
		for i, handover := range p.Baseline[op].Handovers {
			// What is reported of an operation covers its past handovers.
			if handover.At >= p.Now || !p.Ops[op].Reported {
				handovers = append(handovers, planned{op, i, handover.At})
			}
		}
	}
	slices.SortStableFunc(handovers, func(a, b planned) int { return cmp.Compare(a.at, b.at) })
	holders := c.holders()
	for _, h := range handovers {
		// Each turn passes the end of another holder's part.
		for h.index < len(p.Baseline[h.op].Handovers) {
			taker := p.Baseline[h.op].Handovers[h.index].Resource
			free, busy := c.takerIsFreeAt(h.op, h.index, holders[taker])
			if !busy || !c.postponeHandover(h.op, h.index, free) {
				break
			}
		}
	}
}

// takerIsFreeAt returns when the taker of a handover leaves the other work that is in its way, if there is any.
func (c *compiler) takerIsFreeAt(op int32, index int, holders []int32) (free shop.Time, busy bool) {
	was := &c.p.Baseline[op]
	handover := was.Handovers[index]
	others := slices.DeleteFunc(slices.Clone(holders), func(other int32) bool { return other == op })
	clashes := func(h hold) bool {
		return h.resource == handover.Resource && h.Start >= handover.At && c.overtaxes(h, others)
	}
	if !slices.ContainsFunc(c.holdsOf(op, shop.Span{Start: was.Start, End: was.End}), clashes) {
		return 0, false
	}
	free = shop.Never
	for _, other := range others {
		span := shop.Span{Start: c.p.Baseline[other].Start, End: c.p.Baseline[other].End}
		for resources, part := range c.crews(other, span) {
			if part.Start <= handover.At && handover.At < part.End && slices.Contains(resources, handover.Resource) {
				free = min(free, part.End)
			}
		}
	}
	return free, free < shop.Never
}

// postponeHandover moves a handover, and the operation's end with it. If it would pass the next handover, the
// operation stays with its person. It reports false, and changes nothing, where the operation would never end.
func (c *compiler) postponeHandover(op int32, index int, to shop.Time) bool {
	was := &c.p.Baseline[op]
	planned, from := was.Handovers, was.Handovers[index].At
	work := c.workAfter(op, from)
	was.Handovers = slices.Clone(planned)
	was.Handovers[index].At = to
	if index+1 < len(planned) && planned[index+1].At <= to {
		was.Handovers = was.Handovers[:index]
	}
	end := max(c.endOfWork(op, from, work), was.End)
	if end >= shop.Never {
		was.Handovers = planned
		return false
	}
	c.markStarted(op, was.Start, end)
	c.takeFreeParts(op)
	return true
}

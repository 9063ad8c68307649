package compile

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// pastFlows are the operations that the earlier plan had take or give a material by now.
type pastFlows struct {
	taken, given []operationFlow
	// late says that one of them gives its share later than planned.
	late bool
}

type operationFlow struct {
	op     int32
	amount int64
}

// indexFlows lists the past's flows, and notes the late output of work that is not left to be assumed.
func (c *compiler) indexFlows() {
	p, r := c.p, c.past
	r.flows = make([]pastFlows, len(p.Materials))
	for op := range int32(len(p.Ops)) {
		o, row := &p.Ops[op], r.rowOf[op]
		if !o.Started && (row == nil || !row.began(r.now)) {
			continue
		}
		for _, flow := range o.Consumes() {
			r.flows[flow.Material].taken = append(r.flows[flow.Material].taken, operationFlow{op, flow.Amount})
		}
		for _, flow := range o.Produces() {
			r.flows[flow.Material].given = append(r.flows[flow.Material].given, operationFlow{op, flow.Amount})
		}
		if o.Started || !row.believed {
			c.noteLateOutput(op)
		}
	}
}

// noteLateOutput marks what an operation makes, if it has not ended when it was to.
func (c *compiler) noteLateOutput(op int32) {
	o, row := &c.p.Ops[op], c.past.rowOf[op]
	if row == nil || o.Started && c.p.Baseline[op].End <= row.end {
		return
	}
	for _, flow := range o.Produces() {
		c.past.flows[flow.Material].late = true
	}
}

// lacksParts reports whether late work left an operation without a material at its planned start. What was in stock
// then is not known. So it lacks one only where both the earlier plan and today's stock speak against it.
func (c *compiler) lacksParts(op int32) bool {
	p, start := c.p, c.past.rowOf[op].start
	return !c.past.OnTrust && slices.ContainsFunc(p.Ops[op].Consumes(), func(flow shop.Flow) bool {
		material := &p.Materials[flow.Material]
		if !c.past.flows[flow.Material].late || material.LeadTime.IsSet() {
			return false
		}
		planned, actual := c.balanceBefore(op, flow.Material)
		supply := material.Stock
		for _, receipt := range material.Receipts {
			if receipt.At <= start {
				supply += receipt.Amount
			}
		}
		return actual < planned && actual+supply < flow.Amount
	})
}

// balanceBefore returns what other work has given of a material, less what it has taken, by an operation's planned
// start: in the earlier plan, and as it went.
func (c *compiler) balanceBefore(op, material int32) (planned, actual int64) {
	p, r := c.p, c.past
	start := r.rowOf[op].start
	add := func(flow operationFlow, sign int64, instant func(start, end shop.Time) shop.Time) {
		if row := r.rowOf[flow.op]; row != nil && instant(row.start, row.end) <= start {
			planned += sign * flow.amount
		}
		if was := &p.Baseline[flow.op]; p.Ops[flow.op].Started && instant(was.Start, was.End) <= start {
			actual += sign * flow.amount
		}
	}
	for _, flow := range r.flows[material].taken {
		if flow.op != op {
			add(flow, -1, func(start, _ shop.Time) shop.Time { return start })
		}
	}
	for _, flow := range r.flows[material].given {
		add(flow, 1, func(_, end shop.Time) shop.Time { return end })
	}
	return planned, actual
}

package compile

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// settleStock takes each material's stock as counted now: what has begun has taken its share, and what is done has
// given its own. A lead time counts from now.
func (c *compiler) settleStock() {
	p := c.p
	if len(p.Materials) == 0 {
		return
	}
	// made is what the past has left of its own output.
	// Nobody can have booked that into the stock unless some of it is reported.
	made, reported := make([]int64, len(p.Materials)), make([]bool, len(p.Materials))
	c.warnOfUnbookedUse()
	add := func(flows []shop.Flow, sign int64) {
		for _, flow := range flows {
			made[flow.Material] += sign * flow.Amount
		}
	}
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		if c.hasBegun(op) && len(o.Consumes()) > 0 {
			add(o.Consumes(), -1)
			o.EditRules().Consumes = nil
		}
		if c.isDone(op) && len(o.Produces()) > 0 {
			add(o.Produces(), 1)
			for _, flow := range o.Produces() {
				reported[flow.Material] = reported[flow.Material] || o.Reported
			}
			o.EditRules().Produces = nil
		}
	}
	for m, left := range p.FinalStocks() {
		material := &p.Materials[m]
		overdue := slices.IndexFunc(material.Receipts, func(receipt shop.Receipt) bool { return receipt.At < p.Now })
		if overdue >= 0 {
			c.warnf("the receipt of %q at %s is in the past, and counts on top of the stock: "+
				"remove it if the stock has it, "+
				"and move it if it is late", material.Name, p.When(material.Receipts[overdue].At))
		}
		short := left < 0 && left+made[m] >= 0 && !material.LeadTime.IsSet()
		if short || !reported[m] && material.Stock < made[m] {
			material.Stock += made[m]
			c.warnf("the stock of %q seems to lack the %s that finished work has made, so that is added: "+
				"give the stock as counted now", material.Name, p.Quantity(made[m]))
		}
		if material.LeadTime.IsSet() {
			material.LeadTime = shop.AtMost(material.LeadTime.Time() + p.Now)
		}
	}
	c.warnOfUnorderedPurchases()
}

// warnOfUnorderedPurchases names the materials that the earlier plan takes sooner than they can now be bought. Unless a
// purchase becomes a receipt, each new plan puts it off again.
func (c *compiler) warnOfUnorderedPurchases() {
	p := c.p
	changes := make([]int64, len(p.Materials))
	add := func(flows []shop.Flow, at shop.Time, sign int64) {
		for _, flow := range flows {
			if at < p.Materials[flow.Material].LeadTime.Time() {
				changes[flow.Material] += sign * flow.Amount
			}
		}
	}
	for op := range p.Ops {
		if was := &p.Baseline[op]; was.Planned() {
			add(p.Ops[op].Consumes(), was.Start, -1)
			add(p.Ops[op].Produces(), was.End, 1)
		}
	}
	for m := range p.Materials {
		material := &p.Materials[m]
		left, bought := material.Stock+changes[m], material.LeadTime.Time()
		for _, receipt := range material.Receipts {
			if receipt.At < bought {
				left += receipt.Amount
			}
		}
		if left < 0 && material.LeadTime.IsSet() && bought > p.Now {
			c.warnf("the earlier plan takes %s more of %q than there is before %s, when its leadTime from now ends, "+
				"so work waits; if it has been ordered, add the receipt",
				p.Quantity(-left), material.Name, p.When(bought))
		}
	}
}

// warnOfUnbookedUse names the work that is only assumed to have taken scarce stock. If the stock is still the figure
// from before, the plan uses that twice.
func (c *compiler) warnOfUnbookedUse() {
	p := c.p
	scarce := p.ScarceMaterials()
	isScarce := func(flow shop.Flow) bool { return scarce[flow.Material] }
	var ops operationList
	for op := range int32(len(p.Ops)) {
		o, row := &p.Ops[op], c.past.rowOf[op]
		newlyAssumed := o.Started && !o.Reported && row != nil && !row.wasAssumed() && !row.wasReported()
		if newlyAssumed && slices.ContainsFunc(o.Consumes(), isScarce) {
			ops.add(op)
		}
	}
	c.warnOf(ops, "is assumed to have started, and so to have taken its materials: "+
		"check that the stock is as counted now, or the plan uses them twice")
}

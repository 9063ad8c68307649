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
	made := make([]int64, len(p.Materials))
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
			o.EditRules().Produces = nil
		}
	}
	for m, left := range p.FinalStocks() {
		material := &p.Materials[m]
		overdue := slices.IndexFunc(material.Receipts, func(receipt shop.Receipt) bool { return receipt.At < p.Now })
		if overdue >= 0 {
			c.warnf("the receipt of %q at %s is in the past, and counts on top of the stock: remove it if the stock has it, "+
				"and move it if it is late", material.Name, p.When(material.Receipts[overdue].At))
		}
		switch {
		case material.LeadTime.IsSet():
			material.LeadTime = shop.AtMost(material.LeadTime.Time() + p.Now)
		case left < 0 && left+made[m] >= 0:
			material.Stock += made[m]
			c.warnf("the stock of %q cannot cover the orders without the %s that finished work has made, so that is added: "+
				"give the stock as counted now", material.Name, p.Quantity(made[m]))
		}
	}
}

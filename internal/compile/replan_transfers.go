package compile

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// awaitFirstBatches holds back the steps after a running operation whose pieces done do not fill a transfer batch yet.
// Spread evenly from its start to its end, the pieces of one that has fallen behind would seem to be there already.
func (c *compiler) awaitFirstBatches() {
	p := c.p
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		left, counted := c.shareLeft(op, c.past.reportOf[op])
		if !counted || o.Transfer() == 0 || !c.isRunning(op) {
			continue
		}
		missing := float64(o.Transfer())/float64(p.Jobs[o.Job].Quantity) - (1 - left)
		if missing <= 0 {
			continue
		}
		arrival := c.endOfWork(op, p.Now, shareOf(c.workAfter(op, p.Now), min(1, missing/left))) + o.Lag
		for next := range p.Successors(op) {
			taker := &p.Ops[next]
			if p.TransferSize(op, next) > 0 && !c.hasBegun(next) && taker.Pin == shop.Unpinned {
				taker.Earliest = max(taker.Earliest, arrival)
			}
		}
	}
}

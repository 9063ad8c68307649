package compile

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// setAsideWaits lifts the maximum waits after started work, and returns a function that puts them back. Such a wait
// that cannot hold is no fault of the input, so no proof is to rest on it.
func (c *compiler) setAsideWaits() (restore func()) {
	p, limits := c.p, map[int32]shop.Limit{}
	for op := range int32(len(p.Baseline)) {
		o := &p.Ops[op]
		if !o.Started || !o.MaxLag.IsSet() {
			continue
		}
		limits[op], o.MaxLag = o.MaxLag, shop.Limit{}
		for next := range c.after(op) {
			if p.Ops[next].Resumed {
				// The wait ended when that operation first began.
				delete(limits, op)
			}
		}
	}
	return func() {
		for op, limit := range limits {
			p.Ops[op].MaxLag = limit
		}
	}
}

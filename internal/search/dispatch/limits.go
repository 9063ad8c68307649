package dispatch

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// helperReach is how many operations the placer may choose from, to supply one or to bridge its forbidden changeover.
const helperReach = 1024

// placeLimited books the operations with a pin or a deadline, the most pressing first, and all that they follow.
func (d *nonDelay) placeLimited() {
	b := d.builder
	latestStart := func(op int32) shop.Time {
		if b.Steps[op].Pinned {
			return b.Steps[op].Earliest
		}
		return b.Steps[op].LatestEnd - b.LeastWork(op)
	}
	limited := slices.DeleteFunc(slices.Clone(b.Order), func(op int32) bool {
		return !b.Steps[op].Pinned && b.Steps[op].LatestEnd >= shop.Never
	})
	slices.SortStableFunc(limited, func(x, y int32) int { return cmp.Compare(latestStart(x), latestStart(y)) })
	for _, op := range limited {
		b.Append(op, d.helpersFor(op))
	}
}

// endDeadlock places an operation that waits for a booking which will not come by itself, and reports whether there
// is one. The placer then brings forward what helps it, or notes what it misses.
func (d *nonDelay) endDeadlock() bool {
	for index := d.waitForMaterial(0); int(index) < len(d.waits); index++ {
		w := &d.waits[index]
		if len(w.deferred) > 0 {
			op := w.deferred[0]
			w.called, w.deferred = w.called-1, slices.Delete(w.deferred, 0, 1)
			d.place(op)
			d.callContenders(index)
			return true
		}
	}
	return false
}

// helpersFor returns operations that the placer may bring forward for one.
func (d *nonDelay) helpersFor(op int32) []int32 {
	b := d.builder
	if len(b.Steps[op].Takes) == 0 && !b.Traits.Has(primitive.Sequences) {
		return nil
	}
	for len(d.unbooked) > 0 && b.IsBooked(d.unbooked[0]) {
		d.unbooked = d.unbooked[1:]
	}
	return d.unbooked[:min(len(d.unbooked), helperReach)]
}

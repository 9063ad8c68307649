package general

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Construct starts from the earlier plan where there is one, and otherwise from a priority rule.
func (im *Improver) Construct(t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.prepare(t, im.units, nil)
	if a.p.Baseline != nil && (t.Index == 0 || a.countsMoves) {
		a.keepEarlierPlan(t.Index == 0)
		if a.countsMoves && !startsAfresh(t) && a.resultScore.Violation == 0 {
			return a.result
		}
	}
	a.beginOrders(0, t.Index > 0)
	return a.result
}

// Sketch is the coarse part of the search alone, for as long as the task lasts.
func (im *Improver) Sketch(t *improve.Task) *shop.Schedule {
	t.Offer(im.Construct(t))
	a := im.annealers.Get(t.Thread)
	a.orders.ends = 1
	for a.ordering && t.Age(a.trials) < 1 && !t.Expired() {
		a.searchOrders(t.Age(a.trials))
	}
	t.CountMoves(a.trials)
	return a.result
}

// SketchMoves returns the moves for a Sketch.
func (im *Improver) SketchMoves(byClock bool) int {
	if byClock {
		return math.MaxInt32
	}
	return mostCountedTrials
}

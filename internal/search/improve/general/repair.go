package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Follow makes a schedule in which each operation that can keeps its very place in one that may break rules or lack
// operations. A plan that was good is seldom as good once all its work is brought forward.
func (im *Improver) Follow(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.prepare(t, im.units, nil)
	a.follow(s)
	return a.builder.Schedule()
}

// Repair makes a schedule that keeps the order, and as far as they serve the choices, of one that may break rules or
// lack operations. It is the best of a few ways to place that.
func (im *Improver) Repair(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.prepare(t, im.units, nil)
	s = a.orders.withinLimits(s)
	list := a.plan.Load(s)
	a.placeLoosely(list, timetable.OtherResources)
	a.keepSchedule(a.builder.Schedule(), &a.goal)
	if a.Traits.Has(primitive.OptionChoices) {
		a.placeLoosely(list, timetable.OtherOptions)
		a.keepSchedule(a.builder.Schedule(), &a.goal)
	}
	if a.Traits.Has(primitive.Ties) {
		a.placeLoosely(a.WithTies(list), timetable.OtherResources)
		a.keepSchedule(a.builder.Schedule(), &a.goal)
	}
	if len(list) > wholeShop {
		// In a long list each delay holds up all that follows, unless other work can go first.
		a.builder.Truncate(0)
		a.orders.placeNonDelay(s.Start, a.builder)
		a.keepSchedule(a.builder.Schedule(), &a.goal)
	}
	return a.result
}

// placeLoosely places a list with the options of the plan, and with whatever batches and resources suit.
func (a *annealer) placeLoosely(list []int32, rechoice timetable.Rechoice) {
	b := a.builder
	b.Adopt(a.plan, timetable.FarLookback)
	for op := range b.Requests {
		r := &b.Requests[op]
		r.Batch, r.Detail = timetable.BestBatch, nil
		if a.lookback == 0 {
			r.Lookback = 0
		}
	}
	b.Rechoice, b.Retreats = rechoice, timetable.MostRetreats
	b.AppendAll(list)
}

package general

import (
	"slices"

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
		keys := slices.Clone(s.Start)
		for range deadlineRepairs {
			a.builder.Truncate(0)
			a.orders.placeNonDelay(keys, a.builder)
			a.keepSchedule(a.builder.Schedule(), &a.goal)
			if a.resultScore.Violation == 0 || !a.hastenLateJobs(keys) {
				break
			}
		}
	}
	return a.result
}

// hastenLateJobs lowers the keys of each job that the builder ends past its deadline, and reports whether there is one.
func (a *annealer) hastenLateJobs(keys []shop.Time) bool {
	late := make([]shop.Time, len(a.Problem.Jobs))
	for op := range a.Steps {
		if end, job := a.builder.Bookings[op].End, a.Problem.Ops[op].Job; end < shop.Never {
			late[job] = max(late[job], end-a.Steps[op].LatestEnd)
		}
	}
	for op := range keys {
		if by := late[a.Problem.Ops[op].Job]; by > 0 {
			keys[op] -= by + hasteMargin*a.MeanWork
		}
	}
	return slices.Max(late) > 0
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

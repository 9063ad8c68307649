package general

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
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

// Follow makes a schedule in which each operation that can keeps its very place in one that may break rules or lack
// operations. A plan that was good is seldom as good once all its work is brought forward.
func (im *Improver) Follow(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.prepare(t, im.units, nil)
	a.follow(s)
	return a.builder.Schedule()
}

// Repair makes a schedule that keeps the order, and as far as they serve the choices, of one that may break rules or lack
// operations. It is the best of a few ways to place that.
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

// Recombine takes each job whole from one parent, with its choices and about its times. Or it keeps a window of time of
// one parent, and orders the rest as the other does (Debels and Vanhoucke, 2007).
func (im *Improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	a, child, rng := im.annealers.Get(t.Thread), x.Clone(), t.RNG
	a.prepare(t, im.units, nil)
	n := len(x.Order)
	length := n/4 + rng.IntN(n/2+1)
	first := rng.IntN(n) - length/2
	window := shop.Span{Start: x.Start[x.Order[max(0, first)]], End: x.Start[x.Order[min(n-1, first+length)]]}
	byWindow := !a.Traits.Has(primitive.Chains) || rng.IntN(2) == 0
	for j := range int32(len(a.p.Jobs)) {
		sameRoute := x.RouteOf(j) == y.RouteOf(j)
		if byWindow && !sameRoute || !byWindow && rng.IntN(2) == 0 {
			continue
		}
		if !sameRoute {
			child.Routes[j] = y.Routes[j]
		}
		for op := a.p.Jobs[j].First; op <= a.p.Jobs[j].Last; op++ {
			switch {
			case !byWindow:
				inherit(child, y, op, 0)
			case x.Start[op] < window.Start:
				inherit(child, y, op, -shop.MaxTime)
			case x.Start[op] > window.End:
				inherit(child, y, op, shop.MaxTime)
			}
		}
	}
	child.Order = a.Order
	a.placeLoosely(a.plan.Load(child), timetable.OtherResources)
	return a.builder.Schedule()
}

// inherit gives a child an operation's choices in a parent, and its times there plus an offset.
func inherit(child, parent *shop.Schedule, op int32, offset shop.Time) {
	child.Choice[op], child.Start[op], child.End[op] = parent.Choice[op], parent.Start[op]+offset, parent.End[op]+offset
	if child.Resources != nil && parent.Resources != nil {
		child.Resources[op] = parent.Resources[op]
	}
}

// startsAfresh reports whether a task should look for a better plan far from the earlier one.
func startsAfresh(t *improve.Task) bool {
	return !t.Goal.FewestMoved && t.Index%freshPeriod == freshPeriod-1
}

// keepEarlierPlan makes the result one of two ways to keep to the earlier plan, or with both the better.
func (a *annealer) keepEarlierPlan(both bool) {
	list, shifts := a.plan.Load(timetable.EarlierPlan(a.p)), a.coin()
	b := a.builder
	b.Rechoice, b.Retreats = timetable.OtherResources, timetable.MostRetreats
	if both || shifts {
		// Each operation keeps its turn, and what is late pushes the rest.
		a.requestEarlierPlan()
		b.AppendAll(list)
		a.keepSchedule(b.Schedule(), &a.goal)
	}
	if !both && shifts {
		return
	}
	// What cannot keep its place goes last, and from there into gaps.
	a.requestEarlierPlan()
	var displaced []int32
	for _, op := range list {
		length := len(b.List())
		known := a.plan.Bookings[op].Option != none || !a.OnRoute(op, b.Routes)
		if !known || !b.Replay(a.plan, op) || b.Bookings[op].Missed > 0 {
			b.Truncate(length)
			displaced = append(displaced, op)
		}
	}
	b.Rechoice = timetable.OtherOptions
	for _, op := range displaced {
		r := &b.Requests[op]
		r.Lookback, r.Batch, r.NotBefore = timetable.Everywhere, timetable.BestBatch, 0
	}
	b.AppendAll(displaced)
	a.keepSchedule(b.Schedule(), &a.goal)
}

func (a *annealer) requestEarlierPlan() {
	b := a.builder
	b.Adopt(a.plan, timetable.FarLookback)
	for op := range b.Requests {
		if b.Requests[op].Option != none {
			b.Requests[op].NotBefore = a.p.Baseline[op].Start
		}
	}
}

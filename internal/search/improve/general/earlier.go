package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
)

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

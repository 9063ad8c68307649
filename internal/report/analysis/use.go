package analysis

import (
	"math"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Use divides a machine's time up to the makespan. For a crew it is the mean over its members.
type Use struct {
	Work, Setup, Idle, Downtime, OffShift shop.Time
	// Held is the time in which operations have the machine before and after they run, with their teardowns.
	Held shop.Time
}

// Busy returns the share of the working time that is not idle.
func (u Use) Busy() float64 {
	taken := u.Work + u.Setup + u.Held
	if taken == 0 {
		return 0
	}
	return float64(taken) / float64(taken+u.Idle)
}

// Use returns how a machine spends its time. A batch counts once.
func (a *Analysis) Use(machine int32) Use {
	use := Use{Setup: a.changeoversUntil(machine, a.Makespan())}
	for _, op := range a.Queues[machine] {
		if a.Leads(op) {
			setup, work := a.Active(op)
			use.Setup, use.Work = use.Setup+setup, use.Work+work
			occupied := shop.Span{Start: a.Held(op).Start, End: min(a.Freed(op), a.Makespan())}
			use.Held += a.worked(machine, occupied) - a.worked(machine, a.Span(op))
		}
	}
	use.Downtime, use.OffShift = a.stopped(machine, shop.Span{End: a.Makespan()})
	// Work that was reported outside the shifts leaves less than nothing.
	use.Idle = max(0, a.Makespan()-use.Work-use.Setup-use.Held-use.Downtime-use.OffShift)
	return use
}

// ResourceUse returns how a resource spends its time. All that takes it counts as Work.
func (a *Analysis) ResourceUse(resource int32) Use {
	r, plan := &a.Problem.Resources[resource], shop.Span{End: a.Makespan()}
	var taken float64
	for _, hold := range a.Holds[resource] {
		taken += float64(float64(hold.Amount) * float64(r.Calendar.Worked(hold.End)-r.Calendar.Worked(hold.Start)))
	}
	use := Use{Work: shop.Time(math.Round(taken / float64(r.Capacity))), Downtime: overlap(r.Calendar.Downtime(), plan)}
	use.Idle = max(0, shop.Time(math.Round(presence(r, plan)/float64(r.Capacity)))-use.Work)
	use.OffShift = max(0, plan.End-use.Work-use.Idle-use.Downtime)
	return use
}

// presence returns how long a resource's members are there within a span, summed over them.
// Past mostShiftChanges changes of their number, all count as there whenever any is.
func presence(r *shop.Resource, span shop.Span) float64 {
	var there float64
	t := span.Start
	for levels := 0; r.Profile != nil && t < span.End && levels < mostShiftChanges; levels++ {
		amount, next := r.CapacityAt(t)
		next = min(next, span.End)
		there, t = there+float64(float64(amount)*float64(next-t)), next
	}
	return there + float64(float64(r.Capacity)*float64(r.Calendar.Worked(span.End)-r.Calendar.Worked(t)))
}

// stopped divides the time in which a machine does not work. Downtime outside a shift counts as downtime.
func (a *Analysis) stopped(machine int32, span shop.Span) (downtime, offShift shop.Time) {
	stopped := span.End - span.Start - a.worked(machine, span)
	if stopped == 0 {
		return 0, 0
	}
	downtime = overlap(a.downtime[machine], span)
	return downtime, stopped - downtime
}

// overlap returns the time that ascending, disjoint spans share with another.
func overlap(spans []shop.Span, span shop.Span) shop.Time {
	var shared shop.Time
	for _, other := range spans[sort.Search(len(spans), func(i int) bool { return spans[i].End > span.Start }):] {
		if other.Start >= span.End {
			break
		}
		shared += min(other.End, span.End) - max(other.Start, span.Start)
	}
	return shared
}

// Stops returns the spans before the horizon in which a calendar does not work, for whatever reason.
// Where they are more than the limit, it returns none and false.
func Stops(calendar *calendar.Calendar, horizon shop.Time, limit int) ([]shop.Span, bool) {
	var stops []shop.Span
	for t := shop.Time(0); t < horizon; {
		stretch := calendar.Stretch(t)
		if stretch.Start > t {
			if len(stops) == limit {
				return nil, false
			}
			stops = append(stops, shop.Span{Start: t, End: min(stretch.Start, horizon)})
		}
		t = stretch.End
	}
	return stops, true
}

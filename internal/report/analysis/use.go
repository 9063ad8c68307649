package analysis

import (
	"math"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Use divides a machine's time up to the makespan. For a crew it is the mean over its members.
type Use struct {
	Work, Setup, Idle, Downtime, OffShift shop.Time
}

// Busy returns the share of the working time that goes to work and setups.
func (u Use) Busy() float64 {
	if u.Work+u.Setup == 0 {
		return 0
	}
	return float64(u.Work+u.Setup) / float64(u.Work+u.Setup+u.Idle)
}

// Use returns how a machine spends its time. A batch counts once.
func (a *Analysis) Use(machine int32) Use {
	use := Use{Setup: a.changeoversUntil(machine, a.Makespan())}
	for _, op := range a.Queues[machine] {
		if a.Leads(op) {
			setup, work := a.Active(op)
			use.Setup, use.Work = use.Setup+setup, use.Work+work
		}
	}
	use.Downtime, use.OffShift = a.stopped(machine, shop.Span{End: a.Makespan()})
	// Work that was reported outside the shifts leaves less than nothing.
	use.Idle = max(0, a.Makespan()-use.Work-use.Setup-use.Downtime-use.OffShift)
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
	use.Idle = max(0, meanPresence(r, plan.End)-use.Work)
	use.OffShift = max(0, plan.End-use.Work-use.Idle-use.Downtime)
	return use
}

// meanPresence returns how long a resource's members are there on average, before an instant.
// Past mostShiftChanges changes of their number, all count as there whenever any is.
func meanPresence(r *shop.Resource, until shop.Time) shop.Time {
	var there float64
	var t shop.Time
	for levels := 0; r.Profile != nil && t < until && levels < mostShiftChanges; levels++ {
		amount, next := r.CapacityAt(t)
		there, t = there+float64(float64(amount)*float64(min(next, until)-t)), min(next, until)
	}
	return shop.Time(math.Round(there/float64(r.Capacity))) + r.Calendar.Worked(until) - r.Calendar.Worked(t)
}

// What a machine or a resource needs to be a bottleneck.
const (
	// leastBusy is a share of its working time.
	leastBusy = 0.5
	// leastCritical is a share of the critical path, without the time off shift and before a replanning.
	leastCritical = 0.05
	// leastHeld is the share of that path which all machines and resources must have together.
	leastHeld = 0.5
)

// Bottleneck is a machine or a resource. Both are None where there is no bottleneck.
type Bottleneck struct {
	Machine, Resource int32
	// Critical is its working time on the critical path.
	Critical shop.Time
	Busy     float64
}

// Exists reports whether there is a bottleneck.
func (b Bottleneck) Exists() bool { return b.Machine != shop.None || b.Resource != shop.None }

// Bottleneck returns the machine or resource that works longest on a critical path, of those that are busy enough to
// hold the shop up. Of equals it is the busiest.
func (a *Analysis) Bottleneck(path Chain) Bottleneck {
	machines, resources := make([]shop.Time, len(a.Queues)), make([]shop.Time, len(a.Holds))
	var total shop.Time
	for _, step := range path {
		switch step.Cause {
		case Worker, Tool:
			resources[step.Resource] += step.Own()
		case Work, Queue, Setup:
			if step.Machine != shop.None {
				machines[step.Machine] += step.Own() + step.Setup
			}
		case Past, OffShift:
			continue
		case Release, MinWait, Pin, MaxWait:
			total += a.worked(a.Machine(step.Op), step.Span)
			continue
		}
		total += step.End - step.Start - step.OffShift
	}
	// A resource also works in the operation that others waited for it to reach.
	for _, step := range path {
		if step.Cause == Work {
			for i, resource := range a.Schedule.ResourcesOf(step.Op) {
				if resources[resource] > 0 && !a.needs(step.Op)[i].SetupOnly {
					resources[resource] += step.Own()
				}
			}
		}
	}
	best := Bottleneck{Machine: shop.None, Resource: shop.None}
	var held shop.Time
	for _, time := range slices.Concat(machines, resources) {
		held += time
	}
	if float64(held) < leastHeld*float64(total) {
		return best
	}
	consider := func(b Bottleneck, use func(int32) Use) {
		if b.Critical == 0 || b.Critical < best.Critical || float64(b.Critical) < leastCritical*float64(total) {
			return
		}
		if b.Busy = use(max(b.Machine, b.Resource)).Busy(); b.Busy >= leastBusy && (b.Critical > best.Critical || b.Busy > best.Busy) {
			best = b
		}
	}
	for machine, time := range machines {
		consider(Bottleneck{Machine: int32(machine), Resource: shop.None, Critical: time}, a.Use)
	}
	for resource, time := range resources {
		consider(Bottleneck{Machine: shop.None, Resource: int32(resource), Critical: time}, a.ResourceUse)
	}
	return best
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

package analysis

import (
	"cmp"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Use divides a machine's time up to the makespan.
type Use struct {
	Work, Setup, Idle, Downtime, OffShift shop.Time
}

// Busy returns the share of the machine's working time that goes to work and setups.
func (u Use) Busy() float64 {
	if u.Work+u.Setup == 0 {
		return 0
	}
	return float64(u.Work+u.Setup) / float64(u.Work+u.Setup+u.Idle)
}

// Use returns how a machine spends its time.
func (a *Analysis) Use(machine int32) Use {
	use := Use{Setup: a.setupUntil(machine, a.Makespan())}
	for _, op := range a.Queues[machine] {
		use.Work += a.Work(op)
	}
	use.Downtime, use.OffShift = a.stopped(machine, shop.Span{End: a.Makespan()})
	use.Idle = a.Makespan() - use.Work - use.Setup - use.Downtime - use.OffShift
	return use
}

// Uses returns the use of every machine.
func (a *Analysis) Uses() []Use {
	uses := make([]Use, len(a.Queues))
	for machine := range uses {
		uses[machine] = a.Use(int32(machine))
	}
	return uses
}

// Bottleneck returns the machine that works longest on a critical path, and for how long. Of equals it is the busiest.
func (a *Analysis) Bottleneck(path Chain) (int32, shop.Time) {
	held := make([]shop.Time, len(a.Queues))
	for _, step := range path {
		if step.Cause == Work || step.Cause == Queue || step.Cause == Setup {
			held[step.Machine] += step.Own() + step.Setup
		}
	}
	longest := slices.Max(held)
	var equals []int32
	for machine, time := range held {
		if time == longest {
			equals = append(equals, int32(machine))
		}
	}
	return slices.MaxFunc(equals, func(x, y int32) int { return cmp.Compare(a.Use(x).Busy(), a.Use(y).Busy()) }), longest
}

// stopped divides the time in which a machine does not work. Downtime outside a shift counts as downtime.
func (a *Analysis) stopped(machine int32, span shop.Span) (downtime, offShift shop.Time) {
	stopped := span.End - span.Start - a.worked(machine, span)
	if stopped == 0 {
		return 0, 0
	}
	spans := a.downtime[machine]
	first := sort.Search(len(spans), func(i int) bool { return spans[i].End > span.Start })
	for _, down := range spans[first:] {
		if down.Start >= span.End {
			break
		}
		downtime += min(down.End, span.End) - max(down.Start, span.Start)
	}
	return downtime, stopped - downtime
}

// Stops returns the spans before the horizon in which a machine does not work, for whatever reason.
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

package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// totals are what a schedule's operations add up to.
type totals struct {
	// sums holds the moved operations, and the objectives that are sums and that the goal involves.
	sums      [measures]int64
	violation shop.Time
	// overload sums the machines' loads above the ceiling.
	overload shop.Time
}

// byDegrees gives a count a slope for the search to follow. It rises from step towards 1, half of the way at half.
func byDegrees(step float64, miss shop.Time, half float64) float64 {
	return step + float64((1-step)*(float64(miss)/(float64(miss)+float64(half))))
}

func (c *prices) isMoved(op int32, booking *timetable.Booking) bool {
	was := &c.p.Baseline[op]
	return was.Planned() &&
		(booking.Start != was.Start || booking.Machine != was.Machine || booking.Option == shop.None)
}

// bookingCost returns what an operation's own place costs, were it so much later.
func (c *prices) bookingCost(op int32, booking *timetable.Booking, later shop.Time) (cost float64) {
	if booking.Missed > 0 {
		cost = cooling.Product(c.violationPrice, booking.Missed+later)
	}
	if c.rates[moved] > 0 && c.isMoved(op, booking) {
		// The old machine is the first step back to the old start.
		share := 1 + reassignedSurcharge
		if was := &c.p.Baseline[op]; was.Machine == booking.Machine {
			off := booking.Start + later - was.Start
			share = byDegrees(movedStep, max(off, -off), c.units.step)
		}
		cost += float64(share * c.rates[moved])
	}
	return cost
}

// jobCost returns what a job's end costs, were it later by so much working time. Breaks in that time count only while
// they are smoothed, since a step is no slope.
func (c *prices) jobCost(j int32, end, later shop.Time) (cost float64) {
	job, clock := &c.p.Jobs[j], c.units.clock
	worked := clock.Worked(end) + later
	if later > 0 && c.smoothing.width > 0 {
		end = max(end+later, clock.Reach(worked))
	} else {
		end += later
	}
	smooth := c.smoothing.end(end, worked)
	for _, sum := range c.completionSums {
		term := cooling.Product(c.rates[sum], sum.Term(job, smooth))
		if term > 0 && !sum.IsTime() {
			term = float64(term * byDegrees(lateStep, job.Tardiness(smooth), c.units.jobLength/2))
		}
		cost += term
	}
	// Each job beyond the ceiling of a maximum pays, which slopes the plateaus that a maximum has. It pays for working
	// time, so that a night between the ceiling and its end is no cliff.
	for _, maximum := range c.completionMaxima {
		if over := maximum.Term(job, end) - c.ceilings[maximum]; over > 0 {
			cost += cooling.Product(c.penalties[maximum], max(1, worked-clock.Worked(end-over)))
		}
	}
	return cost
}

// nextLimit returns the first instant from end on beyond which a job's cost grows faster, or Never.
func (c *prices) nextLimit(j int32, end shop.Time) shop.Time {
	job, next := &c.p.Jobs[j], shop.Never
	consider := func(limit shop.Time) {
		if limit > end {
			next = min(next, limit)
		}
	}
	if c.dueDates {
		consider(job.Due)
	}
	for _, maximum := range c.completionMaxima {
		ceiling := min(c.ceilings[maximum], shop.Never)
		if maximum.UsesDueDates() {
			ceiling += job.Due
		}
		consider(ceiling)
	}
	return next
}

// costOfWork returns the cost of setups and workloads.
func (c *prices) costOfWork(t *totals) float64 {
	cost := cooling.Product(c.penalties[objective.MaxWorkload], t.overload)
	for _, sum := range [...]objective.Objective{objective.TotalSetupTime, objective.TotalWorkload} {
		cost += cooling.Product(c.weights[sum], t.sums[sum])
		if t.sums[sum] > c.ceilings[sum] {
			cost += cooling.Product(c.penalties[sum], t.sums[sum]-c.ceilings[sum])
		}
	}
	return cost
}

// costOfTotals returns the part of the cost that is no single operation's. A binding ceiling's penalty is in the
// operations' rates, as if it held on both sides of the ceiling, and the side below is paid back here.
func (c *prices) costOfTotals(t *totals) float64 {
	cost := c.costOfWork(t)
	for _, sum := range c.capped {
		excess := t.sums[sum] - c.ceilings[sum]
		if c.binding[sum] {
			excess = -excess
		}
		cost += cooling.Product(c.penalties[sum], max(0, excess))
	}
	return cost
}

package rich

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const (
	// mostRamps bounds the breaks of one machine that get a ramp.
	mostRamps = 256
	// Ramps steepen between these two values, and are gone once a child has reached the age rampsEnd.
	firstSteepness = 3
	lastSteepness  = 100
	rampsEnd       = 0.9
)

// ramps smooth a machine's breaks for the cost of a job's end. A job that misses Friday by a minute is later by a
// weekend, and no random edit climbs that cliff or feels its pull. So while the walk is hot, the break is added bit
// by bit over the working time that follows it, and the ramps steepen into cliffs as the walk cools.
type ramps []ramp

// ramp is a working stretch: the working time before it, its start, and what a job that ends there counts as.
type ramp struct {
	worked, start, eased shop.Time
}

// rampsOf lists a calendar's stretches up to a horizon.
func rampsOf(c *calendar.Calendar, horizon shop.Time, r ramps) ramps {
	r = r[:0]
	for t := shop.Time(0); c != nil && t < horizon && len(r) < mostRamps; {
		stretch := c.Stretch(t)
		r, t = append(r, ramp{worked: c.Worked(stretch.Start), start: stretch.Start}), stretch.End
	}
	return r
}

// tilt lets each working tick count for at most steepness ticks.
func (r ramps) tilt(steepness int64) {
	for i := range r {
		r[i].eased = r[i].start
		if i > 0 {
			before, length := &r[i-1], r[i].worked-r[i-1].worked
			r[i].eased = min(before.start+length, before.eased+min(length, shop.MaxTime)*steepness)
		}
	}
}

// ease returns what an end counts as, given the working time until it.
func (r ramps) ease(end, worked shop.Time, steepness int64) shop.Time {
	if len(r) < 2 {
		return end
	}
	at := 0
	for size := len(r); size > 1; size -= size / 2 {
		if r[at+size/2].worked < worked {
			at += size / 2
		}
	}
	return min(end, r[at].eased+min(worked-r[at].worked, shop.MaxTime)*steepness)
}

package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// mostBreaks bounds the breaks of one calendar that are smoothed, and mostOverlaps those that one end can be near.
const mostBreaks, mostOverlaps = 256, 8

// smoothing spreads the calendars' breaks in the cost of a job's end. A job that misses Friday by a minute is later by a
// weekend, and no small move climbs that step or feels that it is near. So a break is added bit by bit over the working
// time that follows it: fast at first, which draws in the jobs that just miss it, and then ever more slowly, which lets
// go of those that cannot make it.
type smoothing struct {
	// width is the working time after which a break counts in full, or 0 for no smoothing.
	width shop.Time
	// breaks holds each machine's. Machines with one calendar share them.
	breaks [][]pause
}

// pause is a break, and the working time before it.
type pause struct {
	worked, length shop.Time
}

// survey lists the machines' breaks up to a horizon.
func (s *smoothing) survey(machines []machine, horizon shop.Time) {
	s.breaks = s.breaks[:0]
	listed := map[*calendar.Calendar][]pause{}
	for m := range machines {
		c := machines[m].calendar
		breaks, known := listed[c]
		if !known {
			for t := c.Stretch(0).End; t < min(horizon, shop.MaxTime) && len(breaks) < mostBreaks; {
				next := c.Stretch(t)
				breaks, t = append(breaks, pause{c.Worked(t), next.Start - t}), next.End
			}
			listed[c] = breaks
		}
		s.breaks = append(s.breaks, breaks)
	}
}

// end returns what an end counts as, given the machine's working time until it.
func (s *smoothing) end(machine int32, end, worked shop.Time) shop.Time {
	if s.width == 0 || len(s.breaks[machine]) == 0 {
		return end
	}
	breaks, at := s.breaks[machine], 0
	for size := len(breaks); size > 1; size -= size / 2 {
		if breaks[at+size/2].worked < worked {
			at += size / 2
		}
	}
	for oldest := max(0, at+1-mostOverlaps); at >= oldest; at-- {
		since := worked - breaks[at].worked
		if since <= 0 || since >= s.width {
			break
		}
		left := 1 - float64(since)/float64(s.width)
		end -= shop.Time(cooling.Product(left*left*left, breaks[at].length))
	}
	return end
}

package general

import (
	"sort"

	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// mostBreaks bounds the breaks that are smoothed, and mostOverlaps those that one end can be near.
const mostBreaks, mostOverlaps = 256, 8

// smoothing spreads the clock's breaks in the cost of a job's end. A job that misses Friday by a minute is later by a
// weekend, and no small move climbs that step or feels that it is near. So a break is added bit by bit over the working
// time that follows it: fast at first, which draws in the jobs that just miss it, and then ever more slowly, which lets
// go of those that cannot make it.
type smoothing struct {
	// width is the working time after which a break counts in full, or 0 for no smoothing.
	width  shop.Time
	breaks []pause
}

// pause is a break, and the working time before it.
type pause struct {
	worked shop.Time
	shop.Span
}

// survey lists a calendar's breaks up to a horizon.
func (s *smoothing) survey(clock *calendar.Calendar, horizon shop.Time) {
	s.breaks = s.breaks[:0]
	for t := clock.Stretch(0).End; t < min(horizon, shop.MaxTime) && len(s.breaks) < mostBreaks; {
		next := clock.Stretch(t)
		s.breaks, t = append(s.breaks, pause{clock.Worked(t), shop.Span{Start: t, End: next.Start}}), next.End
	}
}

// end returns what an end counts as, given the working time until it.
func (s *smoothing) end(end, worked shop.Time) shop.Time {
	if s.width == 0 {
		return end
	}
	past := sort.Search(len(s.breaks), func(i int) bool { return s.breaks[i].worked >= worked })
	for at := past - 1; at >= max(0, past-mostOverlaps); at-- {
		since := worked - s.breaks[at].worked
		if since >= s.width {
			break
		}
		left := 1 - float64(since)/float64(s.width)
		end -= shop.Time(cooling.Product(left*left*left, s.breaks[at].End-s.breaks[at].Start))
	}
	return end
}

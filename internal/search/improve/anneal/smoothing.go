package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// mostSmoothedBreaks bounds the breaks of one calendar that are smoothed.
const mostSmoothedBreaks = 256

// smoothing spreads the calendars' breaks in the cost of a job's end. A job that misses Friday by a minute is later by a
// weekend, and no small move climbs that step or feels that it is near. So a break is added bit by bit over the working
// time that follows it, ever more steeply as the search cools.
type smoothing struct {
	// steepness is the most ticks that one working tick counts for, or 0 for no smoothing.
	steepness int64
	// stretches holds each machine's. Machines with one calendar share them.
	stretches [][]smoothStretch
	distinct  [][]smoothStretch
}

// smoothStretch is a working stretch: the working time before it, its start, and what an end there counts as.
type smoothStretch struct {
	worked, start, counted shop.Time
}

// survey lists the machines' stretches up to a horizon.
func (s *smoothing) survey(machines []machine, horizon shop.Time) {
	*s = smoothing{stretches: s.stretches[:0]}
	listed := map[*calendar.Calendar][]smoothStretch{}
	for m := range machines {
		c := machines[m].calendar
		stretches, known := listed[c]
		if !known && c != nil {
			for t := shop.Time(0); t < horizon && len(stretches) < mostSmoothedBreaks; {
				stretch := c.Stretch(t)
				stretches, t = append(stretches, smoothStretch{worked: c.Worked(stretch.Start), start: stretch.Start}), stretch.End
			}
			listed[c], s.distinct = stretches, append(s.distinct, stretches)
		}
		s.stretches = append(s.stretches, stretches)
	}
}

func (s *smoothing) setSteepness(steepness int64) {
	if steepness == s.steepness {
		return
	}
	s.steepness = steepness
	for _, stretches := range s.distinct {
		for i := range stretches {
			if stretches[i].counted = stretches[i].start; i > 0 {
				before, length := &stretches[i-1], stretches[i].worked-stretches[i-1].worked
				stretches[i].counted = min(before.start+length, before.counted+min(length, shop.MaxTime)*steepness)
			}
		}
	}
}

// end returns what an end counts as, given the machine's working time until it.
func (s *smoothing) end(machine int32, end, worked shop.Time) shop.Time {
	if s.steepness == 0 || len(s.stretches[machine]) < 2 {
		return end
	}
	stretches, at := s.stretches[machine], 0
	for size := len(stretches); size > 1; size -= size / 2 {
		if stretches[at+size/2].worked < worked {
			at += size / 2
		}
	}
	return min(end, stretches[at].counted+min(worked-stretches[at].worked, shop.MaxTime)*s.steepness)
}

package justify

import "math"

// profile is what is free of everything over time, as a linked list of segments. It does the work of package timetable
// for the problems that fit, 25 times as fast (BenchmarkPlacing). TestTheProfilePlacesAsTheTimetableDoes holds the two equal.
type profile struct {
	*project
	segments []segment
	// start and endsAt are by operation; the latter is the segment that begins at its end.
	start, endsAt []int32
}

// segment is what is free, with all guard bits set, from an instant until the next segment.
type segment struct {
	from, next int32
	free       uint64
}

// The first segment begins at 0, and the second closes the list.
const firstSegment, closingSegment = 0, 1

func newProfile(pr *project) profile {
	n := len(pr.duration)
	return profile{pr, make([]segment, 0, n+2), make([]int32, n), make([]int32, n)}
}

func (p *profile) clear() {
	p.segments = append(p.segments[:0], segment{0, closingSegment, p.capacity | p.guards}, segment{from: math.MaxInt32})
}

// place books an operation as early as it fits behind its predecessors, and returns its end.
func (p *profile) place(op int32, predecessors []int32) int32 {
	segments, first := p.segments, int32(firstSegment)
	for _, before := range predecessors {
		if at := p.endsAt[before]; segments[at].from > segments[first].from {
			first = at
		}
	}
	duration, demand, guards := p.duration[op], p.demand[op], p.guards
	end := segments[first].from + duration
	for s := &segments[first]; s.from < end; {
		at, fits := s.next, (s.free-demand)&guards == guards
		s = &segments[at]
		later := s.from + duration
		if !fits {
			first, end = at, later
		}
	}
	p.start[op] = end - duration
	for s := &segments[first]; s.from < end; s = &segments[first] {
		if first = s.next; segments[first].from > end {
			segments = append(segments, segment{end, first, s.free})
			first = int32(len(segments) - 1)
			s.next, p.segments = first, segments
		}
		s.free -= demand
	}
	p.endsAt[op] = first
	return end
}

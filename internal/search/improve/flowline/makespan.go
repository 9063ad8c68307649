package flowline

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// farthestInsertion is the most jobs that a block passes, either way.
	farthestInsertion = 64
	// longestInsertion bounds the block, and blockShare is the chance of each job after its first, given changeovers.
	longestInsertion, blockShare = 6, 0.4
	// hopeless is the loss, in temperatures, beyond which no threshold is drawn.
	hopeless = 8
	// changeoverWeight prices the changeovers of a mean stage beside the makespan, which has wide plateaus.
	changeoverWeight = 0.7
	// makespanUnit is the unit of temperature, in mean operations' times with their changeovers.
	makespanUnit = 0.1
)

// makespanSearch takes a block of jobs out and puts it back where the makespan, less a random threshold, is least.
// Heads and tails rate each place in time proportional to the stages, as in Taillard's speed-up of insertion.
type makespanSearch struct {
	sequence
	// tails holds the longest path from each position's start at the stages, and released the longest from the release
	// of a job at that position or later. Both have one more position, of zeros.
	tails, released []shop.Time
	// Heads are up to date before headsEnd, and tails from tailsStart on.
	headsEnd, tailsStart int
	makespan             shop.Time
	// cursor is where the next block starts.
	cursor int
	// passed holds the heads or tails of the last job that the block has passed, and ends the block's own.
	passed, ends []shop.Time
}

// insertion is a place for a block: behind a position.
type insertion struct {
	behind   int
	makespan shop.Time
	cost     float64
}

func newMakespanSearch(l *line) *makespanSearch {
	positions := len(l.jobs) + 1
	return &makespanSearch{
		sequence: newSequence(l), tails: make([]shop.Time, positions*l.stages), released: make([]shop.Time, positions),
		passed: make([]shop.Time, l.stages), ends: make([]shop.Time, l.stages),
	}
}

func (s *makespanSearch) load(order []int32) {
	s.setOrder(order)
	s.headsEnd, s.tailsStart, s.cursor = 1, len(s.order), 1
	s.update(len(s.order), len(s.order))
	s.makespan = s.heads[len(s.heads)-1]
}

func (s *makespanSearch) value() int64 { return s.makespan }

func (s *makespanSearch) calibrate(*search.RNG, bool) (unit float64) {
	return makespanUnit * (s.meanWork + s.meanChangeover)
}

func (s *makespanSearch) dropGuides() {}

// update makes the heads valid before one position, and the tails from another on.
func (s *makespanSearch) update(headsEnd, tailsStart int) {
	for ; s.headsEnd < headsEnd; s.headsEnd++ {
		at := s.headsEnd
		s.follow(s.row(s.heads, at), s.row(s.heads, at-1), s.order[at-1], s.order[at])
	}
	for ; s.tailsStart > tailsStart; s.tailsStart-- {
		at := s.tailsStart - 1
		path := s.precede(s.row(s.tails, at), s.row(s.tails, at+1), s.order[at], s.jobAt(at+1))
		s.released[at] = max(s.released[at+1], path)
	}
}

// jobAt returns the job at a position, or None past the last.
func (s *makespanSearch) jobAt(position int) int32 {
	if position == len(s.order) {
		return shop.None
	}
	return s.order[position]
}

// precede is follow for tails. It returns the longest path from the job's release.
func (s *makespanSearch) precede(tails, after []shop.Time, j, next int32) shop.Time {
	steps, changeovers := s.jobs[j].steps, s.row(s.tails, len(s.order))
	if next != shop.None {
		changeovers = s.between(j, next)
	}
	changeovers, tails, after = changeovers[:len(steps)], tails[:len(steps)], after[:len(steps)]
	var t shop.Time
	for stage := len(steps) - 1; stage >= 0; stage-- {
		t = max(t, after[stage]+changeovers[stage]) + steps[stage].work
		tails[stage] = t
		t += steps[stage].wait
	}
	return t + s.jobs[j].release
}

// through returns the longest path through a block, between a job with its heads and one with its tails.
func (s *makespanSearch) through(block []int32, prev int32, heads []shop.Time, next int32, tails []shop.Time) (longest shop.Time) {
	for _, j := range block {
		longest, heads, prev = s.follow(s.ends, heads, prev, j), s.ends, j
	}
	if next == shop.None {
		return longest
	}
	changeovers, tails := s.between(prev, next)[:len(heads)], tails[:len(heads)]
	for stage, end := range heads {
		longest = max(longest, end+changeovers[stage]+tails[stage])
	}
	return longest
}

// detour returns what a block between two jobs adds to the changeovers.
func (s *makespanSearch) detour(block []int32, prev, next int32) shop.Time {
	if next == shop.None {
		return s.total(prev, block[0])
	}
	return s.total(prev, block[0]) + s.total(block[len(block)-1], next) - s.total(prev, next)
}

// step moves one block, and returns the number of places that it rated.
func (s *makespanSearch) step(temperature float64, rng *search.RNG) int {
	if s.cursor += 1 + rng.IntN(2); s.cursor >= len(s.order) {
		s.cursor = 1 + rng.IntN(min(2, len(s.order)-1))
	}
	from, to := s.cursor, s.cursor+1
	for s.near != nil && to < min(from+longestInsertion, len(s.order)) && rng.Chance(blockShare) {
		to++
	}
	s.update(from, to)
	block, weight := s.order[from:to], changeoverWeight/float64(s.stages)
	best := insertion{from - 1, s.makespan, float64(s.makespan) + cooling.Product(weight, s.detour(block, s.order[from-1], s.jobAt(to)))}
	best.cost -= cooling.Threshold(temperature, rng)
	consider := func(behind int, next int32, makespan shop.Time) {
		cost := float64(makespan) + cooling.Product(weight, s.detour(block, s.order[behind], next))
		if cost-best.cost < hopeless*temperature {
			if cost -= cooling.Threshold(temperature, rng); cost < best.cost {
				best = insertion{behind, makespan, cost}
			}
		}
	}

	last, prev, heads := min(to+farthestInsertion, len(s.order))-1, s.order[from-1], s.row(s.heads, from-1)
	for at := to; at <= last; at++ {
		s.follow(s.passed, heads, prev, s.order[at])
		prev, heads = s.order[at], s.passed
		next := s.jobAt(at + 1)
		consider(at, next, max(s.released[at+1], s.through(block, prev, heads, next, s.row(s.tails, at+1))))
	}
	first, next, tails, released := max(1, from-farthestInsertion), s.jobAt(to), s.row(s.tails, to), s.released[to]
	for at := from - 1; at >= first; at-- {
		released = max(released, s.precede(s.passed, tails, s.order[at], next))
		next, tails = s.order[at], s.passed
		consider(at-1, next, max(released, s.through(block, s.order[at-1], s.row(s.heads, at-1), next, tails)))
	}

	if s.makespan = best.makespan; best.behind >= to {
		s.rotate(from, to, best.behind+1)
	} else if best.behind < from-1 {
		s.rotate(best.behind+1, from, to)
	}
	return 1 + last - first
}

// rotate exchanges the jobs from a to b with those from b to c.
func (s *makespanSearch) rotate(a, b, c int) {
	slices.Reverse(s.order[a:b])
	slices.Reverse(s.order[b:c])
	slices.Reverse(s.order[a:c])
	s.headsEnd, s.tailsStart = min(s.headsEnd, a), max(s.tailsStart, c)
}

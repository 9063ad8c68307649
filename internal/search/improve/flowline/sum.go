package flowline

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// swapShare is the share of the moves that exchange two jobs, and guidedShare that of those which, given changeovers,
	// seek out short ones. The rest insert a block.
	swapShare, guidedShare = 0.3, 0.6
	// longestBlock bounds a block whose length is drawn.
	longestBlock = 12
	// Distances are spread evenly over the powers of two, up to that of farthestBits.
	farthestBits = 5
	// boundPeriod is the number of jobs timed between two looks at the bound.
	boundPeriod = 3
	// The unit of temperature is the mean cost of a delay of workUnit operations and changeoverUnit changeovers.
	workUnit, changeoverUnit = 0.045, 0.12
	// leastWeightShare of all weight is taken to be late, however little is.
	leastWeightShare = 0.05
	// Changeovers are priced beside the objective, at a share of that mean cost between these two.
	leastSaving, mostSaving = 0.1, 0.5
	// Annealing likes to give up one long job, which leaves all others room. So the share limitedShare of the searches
	// add surcharge times a job's cost above a limit, which lies between these shares of the greatest so far.
	limitedShare, surcharge   = 0.5, 4
	lowestLimit, highestLimit = 0.5, 0.9
	// That is only tried where one job has at least one in dominance of the cost.
	dominance = 6
)

// piece is the jobs between two positions, the second excluded.
type piece struct {
	from, to int
}

// sumSearch anneals a weighted sum of the jobs' times past due. A move puts up to three neighbouring pieces of the order
// into another order.
type sumSearch struct {
	sequence
	position []int
	// costs sums the jobs' costs up to each position.
	costs []int64
	// gradients holds what a tick's delay of each position's ends costs in the later jobs, which by convexity bounds the
	// cost of any delay from below. It is up to date from known on.
	gradients []int64
	known     int
	cursor    int
	// gapless says that there is one machine, which never waits for a job. The bound then needs no timing.
	gapless bool
	// saving is the price of a tick of changeover.
	saving float64
	// limit is the cost of one job above which it pays the surcharge.
	limit int64

	// The move on trial: its pieces, and the new order, heads and costs from its first position on.
	pieces     []piece
	trial      sequence
	trialCosts []int64
}

func newSumSearch(l *line) *sumSearch {
	n := len(l.jobs)
	s := &sumSearch{
		sequence: newSequence(l), trial: newSequence(l), position: make([]int, n), costs: make([]int64, n), trialCosts: make([]int64, n),
		gradients: make([]int64, n*l.stages), pieces: make([]piece, 0, 3), gapless: l.stages == 1, limit: shop.Never,
	}
	for j := range l.jobs {
		s.gapless = s.gapless && l.jobs[j].release == 0
	}
	return s
}

func (s *sumSearch) load(order []int32) {
	s.setOrder(order)
	for at := 1; at < len(s.order); at++ {
		j := s.order[at]
		s.position[j] = at
		s.costs[at] = s.costs[at-1] + s.cost(j, s.follow(s.row(s.heads, at), s.row(s.heads, at-1), s.order[at-1], j))
	}
	s.known, s.cursor = len(s.order)-1, 0
}

func (s *sumSearch) value() int64 { return s.costs[len(s.costs)-1] }

func (s *sumSearch) cost(j int32, end shop.Time) int64 {
	cost := s.jobs[j].weight * max(0, end-s.jobs[j].due)
	return cost + surcharge*max(0, cost-s.limit)
}

func (s *sumSearch) dropGuides() {
	if s.limit < shop.Never {
		s.limit = shop.Never
		s.load(s.jobOrder())
	}
}

func (s *sumSearch) calibrate(rng *search.RNG, vary bool) (unit float64) {
	var late, all float64
	var greatest int64
	for at, j := range s.jobOrder() {
		share := float64(at+1) / float64(s.start)
		if greatest = max(greatest, s.costs[at+1]-s.costs[at]); s.costs[at+1] > s.costs[at] {
			late += cooling.Product(share, s.jobs[j].weight)
		}
		if s.jobs[j].due < shop.Never {
			all += cooling.Product(share, s.jobs[j].weight)
		}
	}
	delay := max(1, late, float64(leastWeightShare*all))
	s.saving = cooling.Geometric(leastSaving, mostSaving, rng.Float64()) * delay / float64(s.stages)
	if vary && greatest > s.value()/dominance && rng.Chance(limitedShare) {
		s.limit = int64(cooling.Product(cooling.Geometric(lowestLimit, highestLimit, rng.Float64()), greatest))
	}
	return delay * (float64(workUnit*s.meanWork) + float64(changeoverUnit*s.meanChangeover))
}

// updateGradients makes the gradients valid from a position on.
func (s *sumSearch) updateGradients(from int) {
	for ; s.known > from; s.known-- {
		at := s.known
		j := &s.jobs[s.order[at]]
		ends, before, changeovers := s.row(s.heads, at), s.row(s.heads, at-1), s.between(s.order[at-1], s.order[at])
		own, previous := s.row(s.gradients, at), s.row(s.gradients, at-1)
		var flow int64
		if end := ends[s.stages-1]; end >= j.due {
			flow = s.cost(s.order[at], end+1) - (s.costs[at] - s.costs[at-1])
		}
		for stage := s.stages - 1; stage >= 0; stage-- {
			flow += own[stage]
			var passed int64
			if before[stage]+changeovers[stage]+j.steps[stage].work == ends[stage] {
				passed = flow
			}
			previous[stage], flow = passed, flow-passed
		}
	}
}

// step tries one move.
func (s *sumSearch) step(temperature float64, rng *search.RNG) int {
	if s.cursor--; s.cursor < 1 {
		s.cursor = len(s.order) - 1
	}
	if !s.draw(rng) {
		return 1
	}
	from, to := s.pieces[len(s.pieces)-1].from, s.pieces[0].to
	threshold := cooling.Threshold(temperature, rng)
	if s.near != nil {
		growth, least := s.estimate(from, to)
		if threshold -= cooling.Product(s.saving, growth); s.gapless && float64(least) > threshold {
			return 1
		}
	}
	s.try(from, to, int64(min(threshold, float64(shop.Never))))
	return 1
}

func (s *sumSearch) distance(rng *search.RNG) int {
	most := 2 << rng.IntN(min(farthestBits, bits.Len(uint(s.start))))
	return 1 + rng.IntN(most)
}

// draw sets the pieces of a move at the cursor, and reports whether they make one.
func (s *sumSearch) draw(rng *search.RNG) bool {
	a, end := s.cursor, len(s.order)
	if s.near != nil && rng.Chance(guidedShare) {
		return s.drawGuided(rng)
	}
	distance := s.distance(rng)
	if rng.Chance(swapShare) {
		b := a + 1 + distance
		s.pieces = append(s.pieces[:0], piece{b, b + 1}, piece{a + 1, b}, piece{a, a + 1})
		return b < end
	}
	draw := rng.Uint64()
	length := 1 + min(bits.TrailingZeros64(draw)/2, longestBlock)
	if s.near != nil && draw>>62&1 == 0 {
		length = 1 + rng.IntN(longestBlock)
	}
	if draw>>63 == 0 {
		length, distance = distance, length
	}
	return s.exchange(a, a+length, a+length+distance)
}

// exchange lets the jobs from a to b change places with those from b to c.
func (s *sumSearch) exchange(a, b, c int) bool {
	s.pieces = append(s.pieces[:0], piece{b, c}, piece{a, b})
	return 0 < a && a < b && b < c && c <= len(s.order)
}

// nearPosition returns that of a job which can follow the one at a position with short changeovers.
func (s *sumSearch) nearPosition(at int, rng *search.RNG) int {
	near := s.near[s.jobs[s.order[at]].kind]
	return s.position[near[rng.IntN(len(near))]]
}

// drawGuided makes an exchange in which one or two of the three new changeovers are short.
func (s *sumSearch) drawGuided(rng *search.RNG) bool {
	cut, draw := s.cursor+rng.IntN(2), rng.Uint64()
	other, length := s.nearPosition(cut-1, rng), 1+min(bits.TrailingZeros64(draw), longestBlock)
	twice, side := draw>>63 == 0, draw>>62&1 == 0
	switch {
	case other < cut && twice:
		return s.exchange(other, s.nearPosition(other-1, rng), cut)
	case other < cut && side:
		return s.exchange(other, other+length, cut)
	case other < cut:
		return s.exchange(other, cut-length, cut)
	case twice:
		third := s.nearPosition(other-1, rng)
		return s.exchange(third, cut, other) || s.exchange(cut, other, third)
	case side:
		return s.exchange(cut, other, other+length)
	default:
		return s.exchange(cut-length, cut, other)
	}
}

// estimate returns by how much the move lengthens the changeovers, and on a gapless line the least that it costs.
func (s *sumSearch) estimate(from, to int) (growth shop.Time, least int64) {
	if s.gapless {
		s.updateGradients(from - 1)
	}
	prev, free := s.order[from-1], s.heads[from-1]
	shift := func(p piece) {
		first := s.order[p.from]
		more := s.total(prev, first) - s.total(s.order[p.from-1], first)
		delay := free - s.heads[p.from-1] + more
		growth, least = growth+more, least+delay*(s.gradients[p.from-1]-s.gradients[p.to-1])
		prev, free = s.order[p.to-1], s.heads[p.to-1]+delay
	}
	for _, p := range s.pieces {
		shift(p)
	}
	if to < len(s.order) {
		shift(piece{to, len(s.order)})
	}
	return growth, least
}

// try times the move, and keeps it unless it costs more than the threshold.
func (s *sumSearch) try(from, to int, threshold int64) {
	t, limit := &s.trial, s.value()+threshold
	at, prev, heads, cost := from, s.order[from-1], s.row(s.heads, from-1), s.costs[from-1]
	for _, p := range s.pieces {
		for _, j := range s.order[p.from:p.to] {
			ends := s.row(t.heads, at)
			if cost += s.cost(j, s.follow(ends, heads, prev, j)); cost > limit {
				return
			}
			t.order[at], s.trialCosts[at] = j, cost
			at, prev, heads = at+1, j, ends
		}
	}
	s.updateGradients(to)
	for ; at < len(s.order); at++ {
		j, ends := s.order[at], s.row(t.heads, at)
		cost += s.cost(j, s.follow(ends, heads, prev, j))
		s.trialCosts[at], prev, heads = cost, j, ends
		if (at-to)%boundPeriod > 0 {
			continue
		}
		least, changed := cost-s.costs[at], shop.Time(0)
		kept, gradients := s.row(s.heads, at)[:len(ends)], s.row(s.gradients, at)[:len(ends)]
		for stage, end := range ends {
			least, changed = least+gradients[stage]*(end-kept[stage]), changed|(end-kept[stage])
		}
		if least > threshold {
			return
		}
		if changed == 0 {
			at++
			break
		}
	}
	if rise := cost - s.costs[at-1]; rise <= threshold {
		s.keep(from, to, at, rise)
	}
}

// keep takes over a trial that reordered the jobs up to one position, and changed their times up to another.
func (s *sumSearch) keep(from, reordered, timed int, rise int64) {
	for at := from; at < reordered; at++ {
		s.order[at], s.position[s.trial.order[at]] = s.trial.order[at], at
	}
	copy(s.heads[from*s.stages:timed*s.stages], s.trial.heads[from*s.stages:])
	copy(s.costs[from:timed], s.trialCosts[from:])
	for at := timed; at < len(s.costs); at++ {
		s.costs[at] += rise
	}
	s.known = max(s.known, timed-1)
}

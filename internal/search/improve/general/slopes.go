package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// What each operation waited for forms a forest, along which a delay costs at least its slope; and a delay beyond an
// operation's slack makes some job late. So the operations that a trial has placed estimate the cost of all of it.

// growth is how a cost grows with an operation's delay: by slope for each tick, and by rise more past the slack.
type growth struct {
	slope, rise float64
	slack       shop.Time
}

// limit takes in a slack, if it is less.
func (g *growth) limit(slack shop.Time, rise float64) {
	if slack < g.slack {
		g.slack, g.rise = slack, rise
	}
}

// backwardPass works out the slopes from the window's end, only as far as they are asked for.
type backwardPass struct {
	// known is the least position whose slope is up to date.
	known   int32
	version int
}

func (s *solution) forgetSlopes() {
	s.known = s.end
	s.version++
}

// price sets what an operation costs by itself, and how that and its job's cost grow with a delay.
func (s *solution) price(op int32) {
	n, booking, step := &s.nodes[op], &s.plan.Bookings[op], &s.Steps[op]
	n.cost, n.own = 0, growth{slack: shop.Never}
	if booking.Missed > 0 || s.countsMoves {
		n.cost = s.bookingCost(op, booking, 0)
		n.own.slope = s.bookingCost(op, booking, 1) - n.cost
	}
	if booking.Option == none {
		return
	}
	if s.windowed && s.leaving[op].rate > 0 {
		n.cost += s.edgeCost(&s.leaving[op], n.finishes)
		s.addEdgeGrowth(&n.own, &s.leaving[op], n.finishes)
	}
	if step.Pinned {
		n.own.limit(0, s.violationPrice)
	}
	if !step.Closing {
		return
	}
	clock, job := s.units.clock, &s.jobs[step.Job]
	if step.LatestEnd < shop.Never && booking.End <= step.LatestEnd {
		n.own.limit(clock.Worked(step.LatestEnd)-n.finishes, s.violationPrice)
	}
	slope := s.jobCost(step.Job, job.end, 1) - job.cost
	if booking.End == job.end {
		n.own.slope += slope
	} else if slope > 0 {
		n.own.limit(clock.Worked(job.end)-n.finishes, slope)
	}
	if limit := s.nextLimit(step.Job, job.end); limit < shop.Never {
		slack := clock.Worked(limit) - clock.Worked(job.end)
		rise := s.jobCost(step.Job, job.end, slack+1) - s.jobCost(step.Job, job.end, slack) - slope
		n.own.limit(clock.Worked(limit)-n.finishes, max(0, rise))
	}
}

// updateSlopes brings the slopes and slacks up to date from a position on. Moves are drawn from the end of the window
// to its start, so this costs little more than the trials do.
func (s *solution) updateSlopes(from int32) {
	for ; s.known > from; s.known-- {
		op := s.list[s.known-1]
		n := &s.nodes[op]
		n.all = n.own
		if n.version == s.version {
			n.all.slope += n.inherited
		}
		if s.windowed {
			s.inheritFromEdge(op, n)
		}
		if n.next != none {
			s.inheritSlack(n, n.next, s.plan.Bookings[n.next].Changeover)
		}
		links := s.Steps[op].Out
		for i := range links {
			if link := &links[i]; link.Part == 0 && s.InForce(link, s.plan.Routes) {
				s.inheritSlack(n, link.To, link.Least)
			}
		}
		if n.heldBy != none && n.all.slope > 0 {
			holder := &s.nodes[n.heldBy]
			if holder.version != s.version {
				holder.version, holder.inherited = s.version, 0
			}
			holder.inherited += n.all.slope
		}
	}
}

// inheritSlack takes in the slack of a successor that has to start so long after an operation's end.
func (s *solution) inheritSlack(n *node, successor int32, distance shop.Time) {
	next := &s.nodes[successor]
	if next.position >= s.end {
		return
	}
	leeway := max(0, next.begins-distance-n.finishes)
	if leeway > 0 && next.all.slope > 0 {
		n.all.limit(leeway, next.all.slope)
	}
	if next.all.slack < shop.Never {
		n.all.limit(leeway+next.all.slack, next.all.rise)
	}
}

// passedOn returns what an operation's delay is about to cost further on, less what its holder's delay promised.
func (s *solution) passedOn(n *node) float64 {
	var promised shop.Time
	if n.heldBy != none {
		promised = s.nodes[n.heldBy].delay
	}
	if n.all.slope == 0 || n.delay|promised == 0 {
		return 0
	}
	return cooling.Product(n.all.slope-n.own.slope, n.delay) - cooling.Product(n.all.slope, promised)
}

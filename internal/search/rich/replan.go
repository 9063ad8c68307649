package rich

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// refineShare is the part of the budget that a child may take to break a tie.
const refineShare = 0.05

// hasTies reports whether plans that are equal in what was asked for are worth telling apart: by the operations
// they move, or by their makespan where the only objective ignores time.
func (pop *population) hasTies() bool {
	if pop.p.Baseline != nil {
		return true
	}
	lead := pop.rank.lead
	return len(pop.run.Objectives) == 1 && (lead == objective.TotalSetupTime || lead == objective.TotalWorkload || lead == objective.MaxWorkload)
}

// refine makes a child that keeps the values of one point, and moves fewer operations or else ends sooner.
func (pop *population) refine(c *child) {
	points, rng := pop.run.Archive().Points(), c.rng
	point := &points[0]
	if len(pop.run.Objectives) > 1 && rng.IntN(3) > 0 {
		point = &points[rng.IntN(len(points))]
	}
	c.origin, c.length, c.share = point.Schedules[0], pop.length()/4, refineShare
	c.goal, c.heat = pop.scales.toward(objective.Makespan), 0.3
	if pop.p.Baseline != nil {
		c.goal = pop.rank
		c.goal.settle, c.heat, c.chill = true, between(0.2, 0.7, rng.Float64()), 0.12
		if pop.baseline != nil && pop.refined%3 == 0 && pop.progress < 1-2*refineShare {
			c.origin = pop.baseline
		}
	}
	c.goal.firm = true
	for _, o := range pop.run.Objectives {
		c.goal.limits[o] = point.Values[o]
		c.goal.weights[o] /= 16
	}
}

// followBaseline returns the schedule that keeps the baseline's machines and order, and starts nothing earlier than
// it did. New operations queue up at their first chance. It returns nil where an operation finds no time.
func followBaseline(p *shop.Problem) *shop.Schedule {
	n := len(p.Ops)
	s := &shop.Schedule{Order: make([]int32, 0, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	for _, job := range p.JobOrder() {
		for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
			o, was := &p.Ops[op], p.Baseline[op]
			if s.Choice[op] = o.OptionOn(was.Machine); s.Choice[op] == none {
				shortest := o.Shortest()
				s.Choice[op] = int32(slices.IndexFunc(o.Options, func(x shop.Option) bool { return x.Duration == shortest }))
			}
			s.Start[op] = max(p.Ready(op, s.End), o.Pin)
			if was.Machine != none && o.Pin == shop.Unpinned {
				s.Start[op] = max(s.Start[op], was.Start)
			}
			s.End[op] = s.Start[op] + p.Option(s, op).Duration
			if o.Started {
				s.Start[op], s.End[op] = was.Start, was.End
			}
			s.Order = append(s.Order, op)
		}
	}
	slices.SortStableFunc(s.Order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]))
	})
	for op, was := range p.Baseline {
		s.Start[op] = was.Start
	}
	pl := newPlan(p)
	if !pl.load(s, true) {
		return nil
	}
	return pl.Clone()
}

// leastMoved counts the operations of the baseline that no schedule can leave where they were.
func leastMoved(p *shop.Problem) int {
	moved := 0
	ends := make([]shop.Time, len(p.Ops))
	for _, job := range p.JobOrder() {
		for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
			o, was := &p.Ops[op], p.Baseline[op]
			ready := max(p.Ready(op, ends), o.Pin)
			if o.Started {
				ends[op] = was.End
				continue
			}
			ends[op] = ready + o.Shortest()
			stays := o.OptionOn(was.Machine) != none && was.Start >= ready && (o.Pin == shop.Unpinned || o.Pin == was.Start) &&
				p.Machines[was.Machine].Calendar.Stretch(was.Start).Start == was.Start
			moved += count(was.Machine != none && !stays)
		}
	}
	return moved
}

package compile

import (
	"cmp"
	"iter"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// plannedRoute returns the one of a job's open routes that a plan has most likely taken, by the operations that it has.
func plannedRoute(p *shop.Problem, job int32, planned func(op int32) bool) int32 {
	j := &p.Jobs[job]
	best, fewest := shop.None, 0
	for route := range j.RouteCount() {
		if !j.OpenRoutes.Has(route) {
			continue
		}
		misfits := 0
		for op := j.First; op <= j.Last && len(j.Routes) > 1; op++ {
			switch onRoute := p.Ops[op].Routes().Has(route); {
			case planned(op) && !onRoute:
				misfits += int(j.Last-j.First) + 1
			case onRoute && !planned(op):
				misfits++
			}
		}
		if best == shop.None || misfits < fewest {
			best, fewest = route, misfits
		}
	}
	return best
}

func (c *compiler) chooseRoute(job int32) {
	c.past.routeOf[job] = plannedRoute(c.p, job, func(op int32) bool { return c.past.rowOf[op] != nil })
}

// onRoute reports whether an operation is on the route that its job is taken to be on.
func (c *compiler) onRoute(op int32) bool {
	o := &c.p.Ops[op]
	return o.Routes().Has(c.past.routeOf[o.Job])
}

func (c *compiler) onOpenRoute(op int32) bool {
	o := &c.p.Ops[op]
	return o.Routes() == 0 || o.Routes()&c.p.Jobs[o.Job].Open() != 0
}

// joinRoute takes a job to be on a route with an operation that has begun.
func (c *compiler) joinRoute(op int32) {
	job := c.p.Ops[op].Job
	c.closeRoutesWithout(op)
	if !c.p.Jobs[job].OpenRoutes.Has(c.past.routeOf[job]) {
		c.chooseRoute(job)
	}
}

// closeRoutesWithout rules out the routes that lack an operation which has begun. Where that leaves none, the job has
// had steps of two routes, and the open ones gain the operation.
func (c *compiler) closeRoutesWithout(op int32) {
	o := &c.p.Ops[op]
	job := &c.p.Jobs[o.Job]
	switch {
	case o.Routes() == 0:
	case c.onOpenRoute(op):
		job.OpenRoutes = job.Open() & o.Routes()
	default:
		o.EditRules().Routes |= job.OpenRoutes
		c.p.IndexLinks()
		c.findings.offRoute.add(op)
	}
}

// closePassedRoutes rules out the routes with a waiting step that would have had to come before one that has begun.
func (c *compiler) closePassedRoutes() {
	for _, op := range c.past.order {
		if c.onRoute(op) {
			continue
		}
		for link := range c.p.LinksFrom(op) {
			if c.hasBegun(link.To) {
				job := &c.p.Jobs[c.p.Ops[op].Job]
				job.OpenRoutes = job.Open() &^ cmp.Or(link.FromRoutes, c.p.Ops[op].Routes())
			}
		}
	}
}

func (c *compiler) inForce(link shop.Link) bool {
	ops, routeOf := c.p.Ops, c.past.routeOf
	return link.FromRoutes.Has(routeOf[ops[link.From].Job]) && link.ToRoutes.Has(routeOf[ops[link.To].Job])
}

// before yields an operation's predecessors on the routes that the jobs are taken to be on.
func (c *compiler) before(op int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for link := range c.p.LinksInto(op) {
			if c.inForce(link) && !yield(link.From) {
				return
			}
		}
	}
}

// after is as before, with the successors.
func (c *compiler) after(op int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for link := range c.p.LinksFrom(op) {
			if c.inForce(link) && !yield(link.To) {
				return
			}
		}
	}
}

package store

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// layoutWithRoutes is the first layout with routes, any order within a job, handovers and changeovers.
const layoutWithRoutes = 3

// schedule writes the routes, the order as jobs and as steps, the choices, in a problem with needs the resources, how
// each start and end differs from a guess, and the helpers. Those differences are mostly 0, and compress to little.
func (e *encoder) schedule(s *shop.Schedule) {
	p := e.problem
	e.routes(s)
	for _, op := range s.Order {
		e.number(int64(p.Ops[op].Job))
	}
	e.steps(s)
	for _, choice := range s.Choice {
		e.number(int64(choice))
	}
	for op := range int32(len(p.Ops)) {
		if p.Ops[op].Needs != nil {
			e.count(len(s.ResourcesOf(op)))
			for _, resource := range s.ResourcesOf(op) {
				e.number(int64(resource))
			}
		}
	}
	g := newGuesser(p)
	for _, op := range s.Order {
		// An operation that a near miss leaves out has times from Never on.
		option, start, end := p.Option(s, op), min(s.Start[op], shop.Never), min(s.End[op], shop.Never)
		e.number(start - g.start(op, option))
		e.number(end - g.end(op, option, start))
		g.advance(op, option, end)
	}
	e.helpers(s)
}

// routes also writes how many operations they leave.
func (e *encoder) routes(s *shop.Schedule) {
	e.flag(s.Routes != nil)
	for _, route := range s.Routes {
		e.number(int64(route))
	}
	e.count(len(s.Order))
}

// steps writes how far each operation of the order lies from the one behind its job's latest.
func (e *encoder) steps(s *shop.Schedule) {
	next := firstOperations(e.problem)
	for _, op := range s.Order {
		job := e.problem.Ops[op].Job
		e.number(int64(op - next[job]))
		next[job] = op + 1
	}
}

func firstOperations(p *shop.Problem) []int32 {
	firsts := make([]int32, len(p.Jobs))
	for j := range p.Jobs {
		firsts[j] = p.Jobs[j].First
	}
	return firsts
}

func (d *decoder) schedule() *shop.Schedule {
	p, n := d.problem, len(d.problem.Ops)
	d.schedulesLeft--
	if !d.require(d.schedulesLeft >= 0) {
		return nil
	}
	s := &shop.Schedule{Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	listed := n
	if d.layout >= layoutWithRoutes {
		s.Routes, listed = d.routes(), d.count(n)
	}
	s.Order = d.order(listed)
	for op := range s.Choice {
		s.Choice[op] = int32(d.between(int64(shop.None), int64(len(p.Ops[op].Options)-1)))
	}
	if !d.require(listsTheChosen(s)) {
		return nil
	}
	s.Resources = d.resources(s.Choice)
	g := newGuesser(p)
	for _, op := range s.Order {
		option := p.Option(s, op)
		s.Start[op] = d.timeNear(g.start(op, option))
		s.End[op] = d.timeNear(g.end(op, option, s.Start[op]))
		if d.damaged {
			return nil
		}
		g.advance(op, option, s.End[op])
	}
	if d.layout >= layoutWithRoutes {
		d.helpers(s)
	}
	return s
}

func (d *decoder) routes() (routes []int32) {
	if d.flag() {
		for j := range d.problem.Jobs {
			routes = append(routes, int32(d.count(int(d.problem.Jobs[j].RouteCount())-1)))
		}
	}
	return routes
}

func (d *decoder) order(length int) []int32 {
	p, order := d.problem, make([]int32, length)
	for i := range order {
		order[i] = int32(d.count(len(p.Jobs) - 1))
	}
	next := firstOperations(p)
	for i, job := range order {
		op := next[job]
		if d.layout >= layoutWithRoutes {
			op += int32(d.between(int64(p.Jobs[job].First-op), int64(p.Jobs[job].Last-op)))
		}
		if !d.require(op <= p.Jobs[job].Last) {
			return nil
		}
		order[i], next[job] = op, op+1
	}
	return order
}

// listsTheChosen reports whether the order has each operation with a choice once, and no other.
func listsTheChosen(s *shop.Schedule) bool {
	unlisted := slices.Clone(s.Choice)
	for _, op := range s.Order {
		if unlisted[op] == shop.None {
			return false
		}
		unlisted[op] = shop.None
	}
	return slices.Max(unlisted) == shop.None
}

func (d *decoder) resources(choices []int32) [][]int32 {
	var resources [][]int32
	for op, choice := range choices {
		o := &d.problem.Ops[op]
		if o.Needs == nil {
			continue
		}
		if resources == nil {
			resources = make([][]int32, len(choices))
		}
		// An operation off its route may keep resources from an earlier choice.
		most := maxPackedNeeds
		if choice != shop.None {
			most = len(o.Needs[choice])
		}
		for range d.count(most) {
			resources[op] = append(resources[op], d.resource())
		}
	}
	return resources
}

func (d *decoder) timeNear(guess shop.Time) shop.Time {
	offset := d.between(-guess, shop.Never-guess)
	if d.damaged {
		return 0
	}
	return guess + offset
}

// guesser expects each operation as early as its job, its machine's last operation and its machine's calendar allow.
// Any time can be stored, such as a batch's or a just-in-time one. The guess is part of the stored layout, so it does
// not use shop.Problem.Slot, and must not follow a change of the timing rules.
type guesser struct {
	p *shop.Problem
	// last is by machine, and ends by operation.
	last []int32
	ends []shop.Time
}

func newGuesser(p *shop.Problem) guesser {
	return guesser{p, slices.Repeat([]int32{shop.None}, len(p.Machines)), make([]shop.Time, len(p.Ops))}
}

func (g guesser) start(op int32, option shop.Option) shop.Time {
	o, hours := &g.p.Ops[op], g.p.CalendarOf(option.Machine)
	prev, free := shop.None, shop.Time(0)
	if option.Machine != shop.None && g.last[option.Machine] != shop.None {
		prev = g.last[option.Machine]
		free = g.ends[prev]
	}
	if o.Started {
		return max(o.Pin, free)
	}
	ready := max(g.p.Ready(op, g.ends), o.Pin, hours.Advance(free, g.p.Setup(option.Machine, prev, op)))
	start, _ := hours.Place(min(ready, shop.Never), o.Setup+option.Duration, o.Uninterrupted)
	return min(start, shop.Never)
}

func (g guesser) end(op int32, option shop.Option, start shop.Time) shop.Time {
	return min(g.p.CalendarOf(option.Machine).Advance(start, g.p.Ops[op].Setup+option.Duration), shop.Never)
}

func (g guesser) advance(op int32, option shop.Option, end shop.Time) {
	g.ends[op] = end
	if option.Machine != shop.None {
		g.last[option.Machine] = op
	}
}

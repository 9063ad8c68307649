package shoptest

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// addRoutes gives some jobs a second route, which has operations of its own and lacks some of the schedule's.
func (g *planter) addRoutes() {
	p, s := g.p, g.s
	s.Routes = make([]int32, len(p.Jobs))
	// origin has each operation's former index, or None for a new one.
	var ops []shop.Operation
	var origin []int32
	for j := range p.Jobs {
		job, first := &p.Jobs[j], int32(len(ops))
		if !job.Parallel && (j == 0 || g.onceIn(2)) {
			job.Routes, s.Routes[j] = []string{"main", "other"}, g.rng.Int32N(2)
		}
		chosen, sure := shop.RouteSet(1)<<s.Routes[j], job.First+g.rng.Int32N(job.Last-job.First+1)
		for op := job.First; op <= job.Last; op++ {
			o := p.Ops[op]
			if job.Routes != nil && g.onceIn(3) {
				o.EditRules().Routes = chosen
			}
			ops, origin = append(ops, o), append(origin, op)
			if job.Routes != nil && (op == sure || g.onceIn(4)) {
				// The other operation goes before or after this one.
				at := len(ops) - g.rng.IntN(2)
				ops = slices.Insert(ops, at, g.detour(&o, job.AllRoutes()&^chosen))
				origin = slices.Insert(origin, at, shop.None)
			}
		}
		job.First, job.Last = first, int32(len(ops))-1
	}
	g.renumber(ops, origin)
	if !slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Routes != nil }) {
		s.Routes = nil
	}
}

// detour draws an operation for the route that the schedule does not take.
func (g *planter) detour(beside *shop.Operation, routes shop.RouteSet) shop.Operation {
	return shop.Operation{
		Name: beside.Name + "b", Job: beside.Job, Options: g.options(), Family: g.family(), Size: 1,
		Earliest: g.p.Jobs[beside.Job].Release, Lag: g.rng.Int64N(2), Pin: shop.Unpinned,
		Rules: &shop.OperationRules{Routes: routes, Consumes: beside.Consumes(), Produces: beside.Produces()},
	}
}

// renumber replaces the problem's operations, and moves the schedule and the links along.
func (g *planter) renumber(ops []shop.Operation, origin []int32) {
	p, s, was := g.p, g.s, g.s.Clone()
	index := make([]int32, len(p.Ops))
	s.Choice = slices.Repeat([]int32{shop.None}, len(ops))
	s.Start, s.End = make([]shop.Time, len(ops)), make([]shop.Time, len(ops))
	if s.Resources != nil {
		s.Resources = make([][]int32, len(ops))
	}
	clear(s.Handovers)
	clear(s.Changeovers)
	for op, former := range origin {
		if former == shop.None {
			continue
		}
		index[former] = int32(op)
		s.Choice[op], s.Start[op], s.End[op] = was.Choice[former], was.Start[former], was.End[former]
		if s.Resources != nil {
			s.Resources[op] = was.Resources[former]
		}
	}
	for turn, former := range was.Order {
		s.Order[turn] = index[former]
	}
	for former, handovers := range was.Handovers {
		s.Handovers[index[former]] = handovers
	}
	for former, changeover := range was.Changeovers {
		s.Changeovers[index[former]] = changeover
	}
	for op := range ops {
		for i, step := range ops[op].After() {
			if step.Op != shop.None {
				ops[op].Rules.After[i].Op = index[step.Op]
			}
		}
	}
	p.Ops = ops
	p.IndexLinks()
}

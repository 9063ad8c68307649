package compile

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Plan is a given plan in the terms of a problem. It may break rules, and lack operations.
type Plan struct {
	placements []shop.Placement
	// edited holds the operations whose rows a planner has changed.
	edited map[int32]bool
}

func newPlan(placements []shop.Placement, rowOf []*plannedRow) *Plan {
	plan := &Plan{placements: placements, edited: map[int32]bool{}}
	for op, row := range rowOf {
		if row != nil && row.edited {
			plan.edited[int32(op)] = true
		}
	}
	return plan
}

// findPlans sets the findings' earlier plan, and the one to start from, whose rows are known by their names alone.
func (c *compiler) findPlans() {
	if r := c.past; r != nil && len(r.rows) > 0 && c.p.Baseline != nil {
		c.findings.Earlier = newPlan(c.p.Baseline, r.rowOf)
	}
	if len(c.startRows) == 0 {
		return
	}
	byName, rowOf := c.operationsByName(), make([]*plannedRow, len(c.p.Ops))
	for i := range c.startRows {
		row := &c.startRows[i]
		if op, known := byName[operationName{row.Job, row.Operation}]; known {
			rowOf[op] = row
		}
	}
	placements := make([]shop.Placement, len(rowOf))
	for op, row := range rowOf {
		placements[op] = c.placement(int32(op), row)
	}
	c.findings.Start = newPlan(placements, rowOf)
}

// Schedule returns the plan for a problem, with started work as that ran. An operation that the plan lacks, or has on a
// machine that cannot run it, has the Choice None and is not in Order. An edited row goes before one with its start.
func (plan *Plan) Schedule(p *shop.Problem) *shop.Schedule {
	n := len(p.Ops)
	s := &shop.Schedule{
		Choice: slices.Repeat([]int32{shop.None}, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
		Handovers: map[int32][]shop.Handover{}, Changeovers: map[int32]shop.AttendedChangeover{},
	}
	if p.Features().Has(shop.ResourceNeeds) {
		s.Resources = make([][]int32, n)
	}
	if slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Routes != nil }) {
		for job := range int32(len(p.Jobs)) {
			s.Routes = append(s.Routes, plannedRoute(p, job, func(op int32) bool {
				return plan.placementOf(p, op).Planned()
			}))
		}
	}
	for _, op := range p.LinkOrder() {
		o, was := &p.Ops[op], plan.placementOf(p, op)
		if !was.Planned() || !o.Routes().Has(s.RouteOf(o.Job)) {
			continue
		}
		s.Choice[op] = optionFor(o, was.Machine, &was.Mode)
		if s.Choice[op] == shop.None {
			continue
		}
		s.Start[op], s.End[op], s.Order = was.Start, was.End, append(s.Order, op)
		if s.Resources != nil {
			s.Resources[op] = was.Resources
		}
		if len(was.Handovers) > 0 {
			s.Handovers[op] = was.Handovers
		}
		if was.Changeover != nil {
			s.Changeovers[op] = *was.Changeover
		}
	}
	slices.SortStableFunc(s.Order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), plan.compareEdits(a, b), cmp.Compare(s.End[a], s.End[b]))
	})
	return s
}

func (plan *Plan) placementOf(p *shop.Problem, op int32) *shop.Placement {
	if p.Ops[op].Started {
		return &p.Baseline[op]
	}
	return &plan.placements[op]
}

func (plan *Plan) compareEdits(a, b int32) int {
	switch {
	case plan.edited[a] == plan.edited[b]:
		return 0
	case plan.edited[a]:
		return -1
	}
	return 1
}

// Displaced lists the waiting operations that the plan has on a machine which cannot run them.
func (plan *Plan) Displaced(p *shop.Problem) (ops []int32) {
	for op := range int32(len(p.Ops)) {
		if was := plan.placementOf(p, op); was.Planned() && p.Ops[op].OptionOn(was.Machine) == shop.None {
			ops = append(ops, op)
		}
	}
	return ops
}

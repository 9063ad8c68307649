package bound

import (
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// withUsableRoutes returns the problem without the routes that no schedule can take.
func withUsableRoutes(p *shop.Problem) (*shop.Problem, error) {
	q := new(*p)
	q.Jobs = slices.Clone(p.Jobs)
	_, err := closeUnusableRoutes(q)
	return q, err
}

// closeUnusableRoutes closes the routes of the operations that can never run, and returns those operations.
func closeUnusableRoutes(p *shop.Problem) (dead []int32, err error) {
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		job := &p.Jobs[o.Job]
		if o.Routes()&job.Open() == 0 {
			continue
		}
		reason := whyUnusable(p, op, obstacleOrCalendar)
		if reason == "" {
			continue
		}
		open := job.Open() &^ o.Routes()
		if open == 0 {
			return nil, fmt.Errorf("%s (%s): it can never run: %s; its job has no other route left, and this is proven",
				p.Field(op), p.Label(op), reason)
		}
		job.OpenRoutes, dead = open, append(dead, op)
	}
	return dead, nil
}

// withoutRoutes returns a problem without routes whose jobs can end no later than on any of them. Each operation that
// a route may skip becomes a wait, so all keep their indexes.
func withoutRoutes(p *shop.Problem) *shop.Problem {
	if !slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return len(job.Routes) > 1 }) {
		return p
	}
	q := new(*p)
	q.Jobs, q.Ops, q.Baseline = slices.Clone(p.Jobs), slices.Clone(p.Ops), slices.Clone(p.Baseline)
	optional := func(step shop.StepRef) bool { return step.Op != shop.None && p.Optional(step.Op) }
	for op := range q.Ops {
		if o := &q.Ops[op]; o.Routes() != 0 || len(o.After()) > 0 {
			rules := o.EditRules()
			rules.Routes, rules.After = 0, slices.DeleteFunc(slices.Clone(rules.After), optional)
		}
	}
	for j := range q.Jobs {
		job := &q.Jobs[j]
		job.Routes, job.OpenRoutes = nil, 0
		for first := job.First; first <= job.Last; first++ {
			end := first
			for end <= job.Last && p.Optional(end) {
				end++
			}
			if end > first {
				replaceByWaits(p, q, first, end)
			}
			first = end
		}
	}
	q.IndexLinks()
	return q
}

// replaceByWaits turns, in q, the optional operations from first up to end into waits. The last takes the least time
// that any open route of p spends among them.
func replaceByWaits(p, q *shop.Problem, first, end int32) {
	j := p.Ops[first].Job
	job := &p.Jobs[j]
	ops := p.Ops[job.First : job.Last+1]
	least := leastTimeAmong(p.Ops[first:end], job)
	// With transfer batches the operations may overlap, and a wait hands on each piece at once.
	var transfer int64
	if slices.ContainsFunc(ops, func(o shop.Operation) bool { return o.Transfer() > 0 }) {
		least, transfer = 0, 1
	}
	earliest := shop.Never
	for op := first; op < end; op++ {
		o := &p.Ops[op]
		earliest = min(earliest, o.Earliest)
		q.Ops[op] = shop.Operation{
			Name: o.Name, Job: j, Family: shop.None, Pin: shop.Unpinned, Options: []shop.Option{{Machine: shop.None}},
			Rules: &shop.OperationRules{Produces: o.Produces(), Transfer: transfer},
		}
	}
	if least > 0 {
		last := &q.Ops[end-1]
		last.Earliest, last.Options[0].Duration = earliest, least
	}
	if first > job.First {
		// On some route, nothing may follow the operation before.
		before := &q.Ops[first-1]
		before.Lag, before.MaxLag = 0, shop.Limit{}
	}
	if !slices.ContainsFunc(ops, func(o shop.Operation) bool { return o.Started }) {
		return
	}
	// A deadline binds only the work that is left, and there may be none. Nor does a started job wait for others.
	q.Jobs[j].Deadline = shop.Limit{}
	if first == job.First {
		q.Ops[first].Started, q.Ops[first].Pin, q.Baseline[first] = true, 0, shop.Placement{Machine: shop.None}
	}
}

func leastTimeAmong(ops []shop.Operation, job *shop.Job) shop.Time {
	least := shop.Never
	for route := range job.RouteCount() {
		var sum shop.Time
		for i := range ops {
			if ops[i].Routes().Has(route) {
				sum += ops[i].Setup + ops[i].Shortest()
			}
		}
		if job.OpenRoutes.Has(route) {
			least = min(least, sum)
		}
	}
	return least
}

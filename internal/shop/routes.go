package shop

import (
	"cmp"
	"slices"
)

// MaxRoutes is the most routes that a job can have.
const MaxRoutes = 32

// RouteSet has a bit for each of a job's routes. The zero value stands for all of them.
type RouteSet uint32

// Has reports whether the set holds a route.
func (r RouteSet) Has(route int32) bool { return r == 0 || r>>route&1 != 0 }

// RouteCount returns the number of ways to make the job, which is 1 without routes.
func (j *Job) RouteCount() int32 { return int32(max(1, len(j.Routes))) }

// AllRoutes returns the set with a bit for each of the job's routes.
func (j *Job) AllRoutes() RouteSet { return RouteSet(uint64(1)<<j.RouteCount() - 1) }

// Open returns the routes that a schedule may take, with a bit for each.
func (j *Job) Open() RouteSet { return cmp.Or(j.OpenRoutes, j.AllRoutes()) }

// Optional reports whether one of its job's open routes lacks the operation.
func (p *Problem) Optional(op int32) bool {
	o := &p.Ops[op]
	return o.Routes() != 0 && p.Jobs[o.Job].Open()&^o.Routes() != 0
}

// RouteOf returns the route that a job takes, which is 0 for a job without routes.
func (s *Schedule) RouteOf(job int32) int32 {
	if s.Routes == nil {
		return 0
	}
	return s.Routes[job]
}

// OnRoutes returns the problem and the schedule without the operations off the chosen routes, and so with other indexes
// for the rest. A job with routes keeps the name of its one. Where there is no choice, it returns what it was given.
func (p *Problem) OnRoutes(s *Schedule) (*Problem, *Schedule) {
	if !slices.ContainsFunc(p.Jobs, func(job Job) bool { return len(job.Routes) > 1 }) {
		return p, s
	}
	q, kept := p.WithRoutes(s.Routes)
	index := positions(kept, len(p.Ops))
	t := &Schedule{
		Choice: pick(s.Choice, kept), Start: pick(s.Start, kept), End: pick(s.End, kept),
		Resources: pick(s.Resources, kept), Order: pick(index, s.Order), Routes: make([]int32, len(p.Jobs)),
		Handovers: rekey(s.Handovers, index), Changeovers: rekey(s.Changeovers, index), Shortfall: s.Shortfall,
	}
	return q, t
}

// WithRoutes returns the problem in which each job has the given route alone, and each of its operations' index in p.
func (p *Problem) WithRoutes(routes []int32) (q *Problem, kept []int32) {
	q = new(*p)
	q.Jobs = slices.Clone(p.Jobs)
	for j := range q.Jobs {
		job, first := &q.Jobs[j], int32(len(kept))
		for op := job.First; op <= job.Last; op++ {
			if p.Ops[op].Routes().Has(routes[j]) {
				kept = append(kept, op)
			}
		}
		job.First, job.Last, job.OpenRoutes = first, int32(len(kept))-1, 0
		if job.Routes != nil {
			job.Routes = job.Routes[routes[j] : routes[j]+1]
		}
	}
	q.Ops, q.Baseline = pick(p.Ops, kept), pick(p.Baseline, kept)
	index := positions(kept, len(p.Ops))
	for op := range q.Ops {
		if o := &q.Ops[op]; o.Routes() != 0 || len(o.After()) > 0 {
			rules := o.EditRules()
			rules.Routes, rules.After = 0, renumberSteps(rules.After, index)
		}
	}
	q.IndexLinks()
	return q, kept
}

// renumberSteps leaves out the operations whose new index is None.
func renumberSteps(steps []StepRef, index []int32) []StepRef {
	var kept []StepRef
	for _, step := range steps {
		switch {
		case step.Op == None:
			kept = append(kept, step)
		case index[step.Op] != None:
			kept = append(kept, StepRef{Job: step.Job, Op: index[step.Op]})
		}
	}
	return kept
}

// positions returns where each number below n is in a list, or None.
func positions(list []int32, n int) []int32 {
	index := slices.Repeat([]int32{None}, n)
	for i, number := range list {
		index[number] = int32(i)
	}
	return index
}

func pick[T any](values []T, indexes []int32) []T {
	if values == nil {
		return nil
	}
	picked := make([]T, len(indexes))
	for i, index := range indexes {
		picked[i] = values[index]
	}
	return picked
}

func rekey[T any](values map[int32]T, index []int32) map[int32]T {
	if len(values) == 0 {
		return nil
	}
	rekeyed := make(map[int32]T, len(values))
	for key, value := range values {
		rekeyed[index[key]] = value
	}
	return rekeyed
}

// QuickestRoute returns the open route on which a job takes the least work.
func (p *Problem) QuickestRoute(j int32) (quickest int32) {
	job, least := &p.Jobs[j], Never
	for route := range int32(len(job.Routes)) {
		var work Time
		for op := job.First; op <= job.Last; op++ {
			if o := &p.Ops[op]; o.Routes().Has(route) {
				work += o.Setup + o.Shortest()
			}
		}
		if job.OpenRoutes.Has(route) && work < least {
			quickest, least = route, work
		}
	}
	return quickest
}

package reinsert

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// outlook tells from a part of a list that the whole will be too bad, which spares placing the rest.
type outlook struct {
	aim objective.Objective
	// certain says that it judges by a lower bound on a greatest term. Otherwise it judges by the drift of a sum: the
	// change in cost if each job ended as much earlier or later as its latest placed operation does.
	certain, off bool
	drift, limit int64
}

func (a *annealer) newOutlook(allowance float64) outlook {
	goal, c := &a.task.Goal, &a.current
	o := outlook{aim: goal.Objective, certain: goal.Objective.IsMax()}
	if o.off = goal.FewestMoved || !o.aim.OfCompletions() || goal.Pareto != nil || a.breach(&c.rating) > 0; o.off {
		return o
	}
	if o.certain {
		o.limit = goal.Cost(&c.Score) + int64(allowance*a.unit)
		return o
	}
	o.limit = int64((allowance + float64(driftMargin*a.stakes)) * a.unit)
	clear(a.terms)
	return o
}

// hopeless takes in an operation that was just placed.
func (o *outlook) hopeless(a *annealer, op int32) bool {
	end, j := a.builder.End[op], a.Ops[op].Job
	switch job := &a.Jobs[j]; {
	case o.off:
		return false
	case end >= shop.Never:
		o.certain = true
		return true
	case o.aim == objective.Makespan:
		return end+a.fullTail[op] > o.limit
	case o.certain:
		return o.aim.Term(job, end+a.tail[op]) > o.limit
	case end != a.current.end[op] || a.terms[j] != 0:
		completion := a.current.end[job.Last]
		term := o.aim.Term(job, max(end+a.tail[op], completion+end-a.current.end[op])) - o.aim.Term(job, completion)
		o.drift, a.terms[j] = o.drift+term-a.terms[j], term
	}
	return o.drift > o.limit
}

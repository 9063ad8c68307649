package reinsert

import (
	"slices"

	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// mutationsForVariety is how often a later task changes the first rule.
	mutationsForVariety = 4
	// After parameterTrials, biasShare of the mutations change the biases of orders.
	parameterTrials, biasShare = 60, 0.85
)

// construct makes a first solution. The first task evolves a priority rule for so many trials, and the others take a
// random one.
func (a *annealer) construct(trials int) {
	t, rule := a.task, priorityRule{values: firstValues}
	if a.Baseline != nil && t.Index%2 == 0 {
		a.followPlan(unlimited)
		a.mendPlan(a.energy(&a.current.rating))
		if t.Index > 0 || a.pricesMoves {
			return
		}
	}
	if t.Index > 0 {
		for range mutationsForVariety {
			rule = rule.mutated(t.RNG)
		}
		trials = 0
	}
	a.tryRule(&rule, unlimited)
	for trial := 0; trial < trials && !t.Expired() && !t.Goal.Reached(&a.bestScore); trial++ {
		a.offerBest()
		// The first trial has the first rule again, now with prices.
		mutant := rule
		if trial > parameterTrials && !t.Goal.Objective.IsMax() && t.RNG.Chance(biasShare) {
			mutant = rule.rebiased(t.RNG, len(a.Jobs))
		} else if trial > 0 {
			mutant = rule.mutated(t.RNG)
		}
		if a.tryRule(&mutant, a.energy(&a.current.rating)) {
			rule = mutant
		}
	}
}

func (a *annealer) tryRule(rule *priorityRule, limit float64) bool {
	a.setKeys(rule)
	for op := range a.builder.Requests {
		a.builder.Requests[op] = a.freeRequest()
	}
	usual := a.builder.WorkWeight
	defer func() { a.builder.WorkWeight = usual }()
	a.builder.WorkWeight = int64(float64(usual) * rule.values[workPrice] / firstValues[workPrice])
	return a.tryList(a.listByKeys(), limit)
}

func (a *annealer) freeRequest() timetable.Request {
	request := timetable.Any
	if a.keepsOrders {
		request.Insertion = timetable.Last
	}
	return request
}

// followPlan keeps the earlier plan's order, options and resources, and starts nothing earlier than it did. New
// operations come last, and so fill its gaps.
func (a *annealer) followPlan(limit float64) {
	a.keyByPlan()
	a.tryList(a.listByKeys(), limit)
}

func (a *annealer) keyByPlan() {
	for op := range int32(len(a.Ops)) {
		a.keys[op], a.builder.Requests[op] = shop.Never, timetable.Planned(a.Problem, op)
		if a.Baseline[op].Planned() {
			a.keys[op] = a.Baseline[op].Start
		}
	}
}

// mendPlan leaves every operation of the earlier plan where it was if it can, and puts the others into the gaps.
func (a *annealer) mendPlan(limit float64) {
	b := a.builder
	a.keyByPlan()
	list, displaced := slices.Clone(a.listByKeys()), make([]bool, len(a.Ops))
	b.Reset()
	for _, op := range list {
		for before := range a.Predecessors(op) {
			displaced[op] = displaced[op] || displaced[before]
		}
		if displaced[op] = displaced[op] || !a.Ops[op].Started && !b.CanStay(op); !displaced[op] {
			b.Append(op)
		}
	}
	for _, op := range list {
		if displaced[op] {
			if !b.CanStay(op) {
				b.Requests[op] = timetable.Any
			}
			b.Append(op)
		}
	}
	if !a.settle(0, limit) {
		a.shared = -1
	}
}

// inherit builds the offspring of two parents, each job from one of them.
func (a *annealer) inherit(x, y *shop.Schedule) {
	a.builder.InheritJobs(x, y, a.task.RNG, a.keys)
	for op := range a.builder.Requests {
		request := &a.builder.Requests[op]
		request.Insertion = a.freeRequest().Insertion
		if a.pricesMoves && a.keys[op] == a.Baseline[op].Start {
			request.NotBefore = a.keys[op]
		}
	}
	a.tryList(a.listByKeys(), unlimited)
}

func (a *annealer) listByKeys() []int32 {
	return timetable.ListByKeys(a.Problem, a.keys, a.current.position, a.order[:0])
}

package simplify

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// usualFill is how many times less room than its share of the capacity an operation is taken to use in a batch.
const usualFill = 1.3

// A deadline becomes a due date one part in deadlineMargin sooner, with deadlineWeight times the greatest weight.
// Up to one in rareDeadline jobs keep their earlier due dates instead.
const deadlineMargin, deadlineWeight, rareDeadline = 30, 2, 50

// Relaxation says which rules a relaxation keeps, besides machines, the order of the steps and the due dates.
type Relaxation int

// The relaxations.
const (
	// KeepWaits keeps the maximum lags and the changeovers, and no release.
	KeepWaits Relaxation = iota
	// KeepChangeovers keeps those, and the releases of whole jobs.
	KeepChangeovers
	// KeepReleases keeps all releases, and of calendars and changeovers what they add on average.
	KeepReleases
)

// Relax returns a shop with fewer rules, whose good schedules make fair ones of the problem once they are repaired. It
// is nil where the order of the steps cannot be kept. Restore gives a schedule that may break the other rules, and
// Reduce must not be called.
func Relax(p *shop.Problem, goal search.Goal, kept Relaxation) *Shop {
	if p.Features().Has(shop.StepLinks | shop.Transfers) {
		return nil
	}
	m := &routeMapping{original: p, routes: quickestRoutes(p)}
	q, ops := p.WithRoutes(m.routes)
	m.kept = ops
	q.Machines, q.Materials, q.Baseline, q.MoveCost = slices.Clone(q.Machines), nil, nil, 0
	relaxDeadlines(q, goal.Objective)
	for op := range q.Ops {
		relaxOperation(p, &q.Ops[op], ops[op], kept)
		if o := &q.Ops[op]; kept == KeepChangeovers {
			o.Earliest = q.Ops[q.Jobs[o.Job].First].Earliest
		}
	}
	for i := range q.Machines {
		machine := &q.Machines[i]
		machine.BatchCapacity, machine.ChangeoverNeeds, machine.Prepared = 0, nil, nil
		machine.Setups = machine.Setups.WithoutForbidden()
	}
	q.IndexLinks()
	var s *Shop
	if kept == KeepReleases {
		s = approximate(q, goal)
	}
	if s == nil {
		s = For(q, goal)
	}
	s.mappings = slices.Insert(s.mappings, 0, mapping(m))
	return s
}

// relaxDeadlines makes each deadline a due date that outweighs all others, and leaves the repair some time.
func relaxDeadlines(q *shop.Problem, o objective.Objective) {
	var heaviest int64
	deadlines := 0
	for j := range q.Jobs {
		heaviest = max(heaviest, q.Jobs[j].Weight)
		if q.Jobs[j].Deadline.IsSet() {
			deadlines++
		}
	}
	for j := range q.Jobs {
		job := &q.Jobs[j]
		if deadline := job.Deadline.Time(); job.Deadline.IsSet() && o == objective.WeightedTardiness &&
			(deadlines > 1+len(q.Jobs)/rareDeadline || deadline < job.Due) {
			job.Due, job.Weight = deadline-(deadline-q.Now)/deadlineMargin, deadlineWeight*heaviest
		}
		job.Deadline, job.Routes = shop.Limit{}, nil
	}
}

func relaxOperation(p *shop.Problem, o *shop.Operation, source int32, kept Relaxation) {
	o.Rules, o.Options, o.Earliest, o.Pin = nil, slices.Clone(o.Options), max(o.Earliest, o.Pin), shop.Unpinned
	if kept == KeepWaits {
		o.Earliest = 0
	} else {
		o.MaxLag = shop.Limit{}
	}
	if o.Started {
		o.Started, o.Earliest, o.Setup, o.Needs = false, p.Now, 0, nil
		o.Options[0].Duration = max(0, p.Baseline[source].End-p.Now)
		return
	}
	var needs [][]shop.Need
	for i := range o.Options {
		option, own := &o.Options[i], o.NeedsOf(int32(i))
		if option.Machine == shop.None && len(own) > 0 && actsAsMachine(p, &own[0]) {
			needs = append(needs, make([][]shop.Need, len(o.Options)-len(needs))...)
			needs[i] = []shop.Need{{Candidates: own[0].Candidates, Amount: 1}}
		}
		if option.Machine != shop.None && p.Machines[option.Machine].BatchCapacity > 0 {
			share := float64(usualFill*float64(o.Size)) / float64(p.Machines[option.Machine].BatchCapacity)
			option.Duration = max(1, shop.Time(float64(option.Duration)*min(1, share)))
		}
	}
	o.Needs = needs
}

// quickestRoutes returns each job's open route with the least work.
func quickestRoutes(p *shop.Problem) []int32 {
	routes := make([]int32, len(p.Jobs))
	for j := range routes {
		routes[j] = p.QuickestRoute(int32(j))
	}
	return routes
}

// routeMapping links a problem to one in which each job has one route.
type routeMapping struct {
	original *shop.Problem
	routes   []int32
	// kept holds the original of each operation.
	kept []int32
}

func (m *routeMapping) restore(s *shop.Schedule) *shop.Schedule {
	n := len(m.original.Ops)
	restored := &shop.Schedule{
		Choice: slices.Repeat([]int32{shop.None}, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
		Resources: make([][]int32, n), Routes: m.routes, Order: make([]int32, len(s.Order)),
	}
	for i, op := range s.Order {
		source := m.kept[op]
		restored.Order[i], restored.Choice[source], restored.Resources[source] = source, s.Choice[op], s.ResourcesOf(op)
		restored.Start[source], restored.End[source] = s.Start[op], s.End[op]
	}
	return restored
}

func (m *routeMapping) reduce(*shop.Schedule) *shop.Schedule {
	return nil
}

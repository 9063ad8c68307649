package simplify

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// chainMapping links a problem to one whose jobs are the longest unbranched chains of its operations and waits.
// Schedules correspond by their orders and choices.
type chainMapping struct {
	original, simple *shop.Problem
	// source holds the original of each simple operation, or None for a wait.
	source []int32
	// image holds each original operation's simple one, and those of its lag and delivery time or else None.
	image [][3]int32
}

// activity is a node of the precedence graph: an operation, or a wait behind one.
type activity struct {
	// op is the operation, and part is 0 for itself, 1 for its lag and 2 for its delivery time.
	op, part   int32
	wait       shop.Time
	successors []int32
	// predecessors counts those activities, and continues says that the only one has no other successor.
	predecessors int32
	continues    bool
}

// newChainMapping counts releases and due dates in the working time of the hours. Deliveries and dues may be nil.
func newChainMapping(p *shop.Problem, hours *calendar.Calendar, deliveries []shop.Time, dues []improve.DueDate) *chainMapping {
	m := &chainMapping{
		original: p, image: slices.Repeat([][3]int32{{shop.None, shop.None, shop.None}}, len(p.Ops)),
		simple: &shop.Problem{Scale: p.Scale, WeightScale: p.WeightScale, Ops: make([]shop.Operation, 0, len(p.Ops))},
	}
	for i := range p.Machines {
		addMachine(m.simple, shop.Machine{Name: p.Machines[i].Name})
	}
	graph := precedenceGraph(p, deliveries)
	dated := func(a *activity) bool {
		job := p.Ops[a.op].Job
		return dues != nil && a.part == 0 && a.op == p.Jobs[job].Last && dues[job].Weight > 0
	}
	for i := range graph {
		if a := &graph[i]; len(a.successors) == 1 && !dated(a) {
			// A later release starts a job of its own.
			next := &graph[a.successors[0]]
			next.continues = next.predecessors == 1 && p.Ops[next.op].Earliest <= p.Ops[a.op].Earliest
		}
	}
	var lasts []*activity
	for i := range graph {
		if !graph[i].continues {
			lasts = append(lasts, m.addChain(graph, &graph[i], hours))
		}
	}
	jobs := m.simple.Jobs
	for j, last := range lasts {
		if dated(last) {
			due := dues[p.Ops[last.op].Job]
			jobs[j].Due, jobs[j].Weight = hours.Worked(max(0, due.Time)), due.Weight
		}
		for _, next := range last.successors {
			other := m.simple.Ops[m.image[graph[next].op][graph[next].part]].Job
			jobs[j].Before, jobs[other].After = append(jobs[j].Before, other), append(jobs[other].After, int32(j))
		}
	}
	return m
}

// precedenceGraph returns the operations, by their indexes, and then the waits.
func precedenceGraph(p *shop.Problem, deliveries []shop.Time) []activity {
	graph := slices.Repeat([]activity{{}}, len(p.Ops))
	follow := func(a, b int32) {
		graph[a].successors = append(graph[a].successors, b)
		graph[b].predecessors++
	}
	addWait := func(op, part int32, wait shop.Time) int32 {
		graph = append(graph, activity{op: op, part: part, wait: wait})
		follow(op, int32(len(graph)-1))
		return int32(len(graph) - 1)
	}
	for op := range int32(len(p.Ops)) {
		o, from := &p.Ops[op], op
		graph[op].op = op
		for next := range p.Successors(op) {
			if p.Delay(op) > 0 && from == op {
				from = addWait(op, 1, p.Delay(op))
			}
			follow(from, next)
		}
		if deliveries != nil && op == p.Jobs[o.Job].Last && deliveries[o.Job] > 0 {
			addWait(op, 2, deliveries[o.Job])
		}
	}
	return graph
}

// addChain makes a job of an activity and all that continue it, and returns the last of them.
func (m *chainMapping) addChain(graph []activity, a *activity, hours *calendar.Calendar) *activity {
	q, release := m.simple, hours.Worked(m.original.Ops[a.op].Earliest)
	first, waitingRoom := int32(len(q.Ops)), shop.None
	for {
		o := shop.Operation{Job: int32(len(q.Jobs)), Family: shop.None, Pin: shop.Unpinned, Earliest: release}
		if a.part == 0 {
			o.Options, m.source = m.original.Ops[a.op].Options, append(m.source, a.op)
		} else {
			if waitingRoom == shop.None {
				waitingRoom = addMachine(q, shop.Machine{})
			}
			o.Options, m.source = []shop.Option{{Machine: waitingRoom, Duration: a.wait}}, append(m.source, shop.None)
		}
		m.image[a.op][a.part], q.Ops = int32(len(q.Ops)), append(q.Ops, o)
		if len(a.successors) != 1 || !graph[a.successors[0]].continues {
			break
		}
		a = &graph[a.successors[0]]
	}
	q.Jobs = append(q.Jobs, shop.Job{First: first, Last: int32(len(q.Ops) - 1), Release: release, Due: shop.Never})
	return a
}

func (m *chainMapping) restore(s *shop.Schedule) *shop.Schedule {
	order, choice := make([]int32, 0, len(m.image)), make([]int32, len(m.image))
	for _, op := range s.Order {
		if source := m.source[op]; source != shop.None {
			order, choice[source] = append(order, source), s.Choice[op]
		}
	}
	return m.original.Build(order, choice)
}

func (m *chainMapping) reduce(s *shop.Schedule) *shop.Schedule {
	order, choice := make([]int32, 0, len(m.source)), make([]int32, len(m.source))
	for _, op := range s.Order {
		choice[m.image[op][0]] = s.Choice[op]
		for _, part := range m.image[op] {
			if part != shop.None {
				order = append(order, part)
			}
		}
	}
	return m.simple.Build(order, choice)
}

package tabu

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// maxNodes is the most operations and sentinels that a graph holds.
const maxNodes = 1<<16 - 1

// Window is a run of a schedule's order, with what holds it in place on either side.
type Window struct {
	// Order is the run. The search rewrites it in place.
	Order []int32
	// Choice is the whole schedule's. The search rewrites the entries of the window's operations.
	Choice []int32
	// Before and After are nil where the window is the whole schedule.
	Before, After *Border
}

// Border holds, for each job and machine, the longest path on the far side of a window's edge.
type Border struct {
	Job, Machine []shop.Time
}

// Clone returns a copy that shares nothing.
func (b *Border) Clone() Border {
	return Border{slices.Clone(b.Job), slices.Clone(b.Machine)}
}

// option is a machine, named by its sentinel, that can run a node.
type option struct {
	machine  node
	duration shop.Time
}

// layout maps between a problem's operations and a graph's nodes.
type layout struct {
	problem *shop.Problem
	// operation, choice and firstOption are indexed by node.
	operation, choice, firstOption []int32
	options                        []option
	// jobs and machines are those in the window; jobSpan and sentinel are zero for all others.
	jobs, machines []int32
	jobSpan        []jobSpan
	sentinel       []node
	// nodes is one more than the last operation's.
	nodes int
}

type jobSpan struct {
	firstOp, count int32
	firstNode      node
}

func (span jobSpan) lastNode() node { return span.firstNode + node(span.count) - 1 }

// load builds the graph of the window if all of it fits, and returns the number of operations that do.
func (s *Search) load(w Window) int {
	g := s.graph
	g.size = s.survey(w.Order)
	if g.size < len(w.Order) {
		return g.size
	}
	g.exits, g.busyAfter, g.arcs = g.exits[:0], g.busyAfter[:0], g.arcs[:0]
	s.options = s.options[:0]
	for _, m := range s.machines {
		v := s.sentinel[m]
		g.prev[v], g.next[v], g.machine[v], g.end[v], g.tail[v] = v, v, 0, 0, 0
		if w.Before != nil {
			g.end[v], g.tail[v] = w.Before.Machine[m], w.After.Machine[m]
		}
		if g.tail[v] > 0 {
			g.busyAfter = append(g.busyAfter, v)
		}
	}
	border := node(len(s.machines) + 1)
	for _, job := range s.jobs {
		border = s.loadJob(w, job, border)
	}
	s.nodes = int(border)
	s.linkJobs(w)
	for i, op := range w.Order {
		span := s.jobSpan[s.problem.Ops[op].Job]
		v := span.firstNode + node(op-span.firstOp)
		g.order[i], g.position[v] = v, node(i)
		g.link(v, g.prev[g.machine[v]])
	}
	g.retime(0, g.size-1)
	return g.size
}

// loadJob lays a job's operations out behind a sentinel, and returns the sentinel that follows them.
func (s *Search) loadJob(w Window, job int32, border node) node {
	g, span := s.graph, &s.jobSpan[job]
	span.firstNode = border + 1
	g.machine[border], g.end[border] = 0, s.problem.Ops[span.firstOp].Earliest
	v := span.firstNode
	for op := span.firstOp; op < span.firstOp+span.count; op, v = op+1, v+1 {
		s.operation[v], s.firstOption[v] = op, int32(len(s.options))
		g.inputs[v], g.outputs[v] = arcRange{}, arcRange{}
		for _, o := range s.problem.Ops[op].Options {
			s.options = append(s.options, option{s.sentinel[o.Machine], o.Duration})
		}
		s.firstOption[v+1] = int32(len(s.options))
		s.assign(v, w.Choice[op])
	}
	g.machine[v], g.tail[v] = 0, 0
	if w.Before != nil {
		g.end[border], g.tail[v] = max(g.end[border], w.Before.Job[job]), w.After.Job[job]
	}
	return v
}

// survey finds the jobs and machines of as many operations as fit into a graph, and returns how many do.
func (l *layout) survey(order []int32) int {
	for _, job := range l.jobs {
		l.jobSpan[job] = jobSpan{}
	}
	for _, m := range l.machines {
		l.sentinel[m] = 0
	}
	l.jobs, l.machines = l.jobs[:0], l.machines[:0]
	for i, op := range order {
		o := &l.problem.Ops[op]
		if i+len(l.jobs)+len(l.machines)+len(o.Options)+4 > maxNodes {
			return i
		}
		span := &l.jobSpan[o.Job]
		if span.count == 0 {
			span.firstOp = op
			l.jobs = append(l.jobs, o.Job)
		}
		span.count++
		for _, choice := range o.Options {
			if l.sentinel[choice.Machine] == 0 {
				l.machines = append(l.machines, choice.Machine)
				l.sentinel[choice.Machine] = node(len(l.machines))
			}
		}
	}
	return len(order)
}

func (l *layout) optionsOf(v node) []option {
	return l.options[l.firstOption[v]:l.firstOption[int(v)+1]]
}

func (s *Search) assign(v node, choice int32) {
	chosen := s.options[s.firstOption[v]+choice]
	s.choice[v], s.machine[v], s.duration[v] = choice, chosen.machine, chosen.duration
}

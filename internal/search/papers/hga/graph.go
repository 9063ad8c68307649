package hga

import "github.com/jobshop-operator/jobshop/internal/shop"

// graph is the disjunctive graph of a schedule of a plain shop, where Problem.Slot comes down to longest paths.
// Those rule most swaps out in constant time, and time the others faster.
type graph struct {
	s *shop.Schedule
	// prev and next are the improver's neighbours on the machines.
	prev, next []int32
	// nodes start with an empty one for shop.None, which spares a branch at each arc.
	nodes []node
}

type node struct {
	earliest, duration, end shop.Time
	// tail is the longest path from the operation's start to the end.
	tail             shop.Time
	jobPrev, jobNext int32
}

func newGraph(p *shop.Problem, prev, next []int32) *graph {
	g := &graph{prev: prev, next: next, nodes: make([]node, 1+len(p.Ops))}
	for op := range int32(len(p.Ops)) {
		*g.node(op) = node{earliest: p.Ops[op].Earliest, jobPrev: op - 1, jobNext: op + 1}
	}
	for j := range p.Jobs {
		g.node(p.Jobs[j].First).jobPrev, g.node(p.Jobs[j].Last).jobNext = shop.None, shop.None
	}
	return g
}

func (g *graph) node(op int32) *node {
	return &g.nodes[op+1]
}

func (g *graph) load(s *shop.Schedule) {
	g.s = s
	for op, end := range s.End {
		n := g.node(int32(op))
		n.duration, n.end = end-s.Start[op], end
	}
	g.measureTails(s.Order)
}

func (g *graph) retime(ops []int32) {
	nodes, prev, starts, ends := g.nodes, g.prev, g.s.Start, g.s.End
	for _, op := range ops {
		n := &nodes[op+1]
		start := max(n.earliest, nodes[n.jobPrev+1].end, nodes[prev[op]+1].end)
		n.end = start + n.duration
		starts[op], ends[op] = start, n.end
	}
}

// restore takes the operations' ends from the schedule again, after a swap was undone.
func (g *graph) restore(ops []int32) {
	for _, op := range ops {
		g.node(op).end = g.s.End[op]
	}
}

func (g *graph) measureTails(ops []int32) {
	nodes, next := g.nodes, g.next
	for i := len(ops) - 1; i >= 0; i-- {
		n := &nodes[ops[i]+1]
		n.tail = n.duration + max(nodes[n.jobNext+1].tail, nodes[next[ops[i]]+1].tail)
	}
}

// cause is improver.cause, given each operation's place in the order.
func (g *graph) cause(op int32, place []int32) int32 {
	n := g.node(op)
	start, onMachine, inJob := n.end-n.duration, g.prev[op], n.jobPrev
	waitsForJob := inJob != shop.None && g.node(inJob).end == start
	if onMachine != shop.None && g.node(onMachine).end == start && (!waitsForJob || place[onMachine] < place[inJob]) {
		return onMachine
	}
	if waitsForJob {
		return inJob
	}
	return shop.None
}

// boundAfterSwap returns the longest path through u or v once v goes before u on their machine.
func (g *graph) boundAfterSwap(u, v int32) shop.Time {
	first, second := g.node(v), g.node(u)
	firstEnd := max(first.earliest, g.node(first.jobPrev).end, g.node(g.prev[u]).end) + first.duration
	secondEnd := max(second.earliest, g.node(second.jobPrev).end, firstEnd) + second.duration
	return max(firstEnd+g.node(first.jobNext).tail, secondEnd+max(g.node(second.jobNext).tail, g.node(g.next[v]).tail))
}

package hga

import "github.com/jobshop-operator/jobshop/internal/shop"

// graph is the disjunctive graph of a schedule of a plain shop, where Problem.Slot comes down to longest paths.
// Those rule most swaps out in constant time, and time the others faster.
type graph struct {
	s *shop.Schedule
	// prev and next are the improver's neighbours on the machines.
	prev, next []int32
	nodes      []node
}

type node struct {
	earliest, duration shop.Time
	// tail is the longest path from the operation's start to the end.
	tail             shop.Time
	jobPrev, jobNext int32
}

func newGraph(p *shop.Problem, prev, next []int32) *graph {
	g := &graph{prev: prev, next: next, nodes: make([]node, len(p.Ops))}
	for op := range g.nodes {
		g.nodes[op] = node{earliest: p.Ops[op].Earliest, jobPrev: int32(op - 1), jobNext: int32(op + 1)}
	}
	for j := range p.Jobs {
		g.nodes[p.Jobs[j].First].jobPrev, g.nodes[p.Jobs[j].Last].jobNext = shop.None, shop.None
	}
	return g
}

func (g *graph) load(s *shop.Schedule) {
	g.s = s
	for op := range g.nodes {
		g.nodes[op].duration = s.End[op] - s.Start[op]
	}
	g.measureTails(s.Order)
}

func endOf(ends []shop.Time, op int32) shop.Time {
	if op < 0 {
		return 0
	}
	return ends[op]
}

func tailOf(nodes []node, op int32) shop.Time {
	if op < 0 {
		return 0
	}
	return nodes[op].tail
}

func (g *graph) retime(ops []int32) {
	nodes, prev, starts, ends := g.nodes, g.prev, g.s.Start, g.s.End
	for _, op := range ops {
		n := &nodes[op]
		start := max(n.earliest, endOf(ends, n.jobPrev), endOf(ends, prev[op]))
		starts[op], ends[op] = start, start+n.duration
	}
}

func (g *graph) measureTails(ops []int32) {
	nodes, next := g.nodes, g.next
	for i := len(ops) - 1; i >= 0; i-- {
		n := &nodes[ops[i]]
		n.tail = n.duration + max(tailOf(nodes, n.jobNext), tailOf(nodes, next[ops[i]]))
	}
}

// boundAfterSwap returns the longest path through u or v once v goes before u on their machine.
func (g *graph) boundAfterSwap(u, v int32) shop.Time {
	nodes, ends := g.nodes, g.s.End
	first, second := &nodes[v], &nodes[u]
	firstEnd := max(first.earliest, endOf(ends, first.jobPrev), endOf(ends, g.prev[u])) + first.duration
	secondEnd := max(second.earliest, endOf(ends, second.jobPrev), firstEnd) + second.duration
	return max(firstEnd+tailOf(nodes, first.jobNext), secondEnd+max(tailOf(nodes, second.jobNext), tailOf(nodes, g.next[v])))
}

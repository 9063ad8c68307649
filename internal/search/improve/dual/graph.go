package dual

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// graph is a solution: each operation's mode, and one order from which every server's sequence follows.
type graph struct {
	*model
	order, position []int32
	mode            []mode
	nodes           []node
	// end and tail are by operation: its earliest end, and the longest path from its start. Their last entries, 0,
	// are for the operation that stands for none.
	end, tail []shop.Time
	makespan  shop.Time
	last      []int32
}

// node holds an operation's neighbours in its job and on its two servers.
type node struct {
	jobPrev, jobNext int32
	prev, next       [2]int32
	// release is its earliest start, lagBefore and lagAfter the least waits within its job.
	release, lagBefore, lagAfter shop.Time
}

func newGraph(m *model) graph {
	n := len(m.modes)
	g := graph{
		model: m, order: make([]int32, n), position: make([]int32, n+1), mode: make([]mode, n), nodes: make([]node, n),
		end: make([]shop.Time, n+1), tail: make([]shop.Time, n+1), last: make([]int32, m.servers),
	}
	for _, job := range m.p.Jobs {
		for op := job.First; op <= job.Last; op++ {
			v := &g.nodes[op]
			v.jobPrev, v.jobNext, v.release = g.none(), g.none(), m.p.Ops[op].Earliest
			if op > job.First {
				v.jobPrev, v.lagBefore = op-1, m.p.Delay(op-1)
			}
			if op < job.Last {
				v.jobNext, v.lagAfter = op+1, m.p.Delay(op)
			}
		}
	}
	return g
}

func (g *graph) none() int32 {
	return int32(len(g.nodes))
}

// orderBy sorts by keys that do not fall along a job.
func (g *graph) orderBy(keys []shop.Time) {
	for i := range g.order {
		g.order[i] = int32(i)
	}
	slices.SortStableFunc(g.order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
}

// time links the operations in their order, and sets their ends and tails.
func (g *graph) time() {
	last, none, noServer := g.last, g.none(), g.noServer()
	for s := range last {
		last[s] = none
	}
	g.makespan = 0
	for _, op := range g.order {
		v, m := &g.nodes[op], &g.mode[op]
		v.prev = [2]int32{last[m.servers[0]], last[m.servers[1]]}
		last[m.servers[0]], last[m.servers[1]], last[noServer] = op, op, none
		g.end[op] = max(v.release, g.end[v.jobPrev]+v.lagBefore, g.end[v.prev[0]], g.end[v.prev[1]]) + m.duration
		g.makespan = max(g.makespan, g.end[op])
	}
	for s := range last {
		last[s] = none
	}
	for _, op := range slices.Backward(g.order) {
		v, m := &g.nodes[op], &g.mode[op]
		v.next = [2]int32{last[m.servers[0]], last[m.servers[1]]}
		last[m.servers[0]], last[m.servers[1]], last[noServer] = op, op, none
		g.tail[op] = max(g.tail[v.jobNext]+v.lagAfter, g.tail[v.next[0]], g.tail[v.next[1]]) + m.duration
	}
}

// centre sorts the order by the middle between each operation's earliest and latest time, which changes no sequence.
// A cut through it is then a good place to insert on any server.
func (g *graph) centre() {
	for i, op := range g.order {
		key := g.end[op] - g.tail[op]
		for ; i > 0 && g.end[g.order[i-1]]-g.tail[g.order[i-1]] > key; i-- {
			g.order[i] = g.order[i-1]
		}
		g.order[i] = op
	}
	for i, op := range g.order {
		g.position[op] = int32(i)
	}
}

func (g *graph) schedule() *shop.Schedule {
	n := len(g.order)
	s := &shop.Schedule{
		Order: slices.Clone(g.order), Choice: make([]int32, n), Start: make([]shop.Time, n), End: slices.Clone(g.end[:n]),
		Resources: make([][]int32, n),
	}
	resources := make([]int32, n)
	for op, m := range g.mode {
		s.Choice[op], s.Start[op] = m.option, g.end[op]-m.duration
		if m.servers[1] != g.noServer() {
			resources[op] = m.servers[1] - int32(len(g.p.Machines))
			s.Resources[op] = resources[op : op+1 : op+1]
		}
	}
	return s
}

// Package tabu shortens the makespan of job shops, flexible ones and those with assemblies, by tabu search on the critical path.
// It lowers weighted tardiness too, as a Sum.
// It works on a whole schedule or on a window of one.
package tabu

import "github.com/jobshop-operator/jobshop/internal/shop"

// node numbers an operation, or a sentinel, within the graph. Every node is a valid index into arrays of
// nodeSpace entries, so the hot loops carry no bounds checks.
type node = uint16

// nodeSpace exceeds the number of nodes by a little, so that the arrays do not share cache sets.
const nodeSpace = 1<<16 + 168

// graph is the disjunctive graph of a window.
//
// A job's operations are consecutive nodes with a sentinel on either side, so v-1 and v+1 are v's neighbours in its
// job. A sentinel's end is when the next job is ready, and its tail is what remains after the previous one.
// Each machine is a ring of nodes through a sentinel of its own, whose end and tail mean the same.
type graph struct {
	// end is the longest path up to and including a node; tail the longest from its start on.
	end, tail, duration [nodeSpace]shop.Time
	// machine is the sentinel of a node's ring, and 0 for a sentinel.
	prev, next, machine [nodeSpace]node
	// order is a topological order of the operations, and position its inverse.
	order, position, displaced [nodeSpace]node
	marked                     [nodeSpace]uint8

	size     int
	makespan shop.Time
	assemblies
	// exits holds the jobs' last nodes at which a longest path can end, and busyAfter the machines that have work after the window.
	exits, busyAfter []node
}

func (g *graph) isOperation(v node) bool { return g.machine[v] != 0 }

// mayReach reports whether a path could lead from one operation to another. False is a proof that none does.
func (g *graph) mayReach(from, to node) bool {
	return from == to || g.position[from] < g.position[to] &&
		g.end[from] <= g.end[to]-g.duration[to] && g.tail[from]-g.duration[from] >= g.tail[to]
}

// delaysSuccessor reports whether putting v behind a could make v wait for its own job's next operation.
func (g *graph) delaysSuccessor(v, a node) bool {
	if !g.isOperation(v + 1) {
		return g.assembled && g.isOperation(a) && g.outputMayReach(v, a)
	}
	return g.isOperation(a) && g.mayReach(v+1, a)
}

// overtakesPredecessor reports whether putting v before b could make its job's previous operation wait for v.
func (g *graph) overtakesPredecessor(v, b node) bool {
	if !g.isOperation(v - 1) {
		return g.assembled && g.isOperation(b) && g.mayReachInput(b, v)
	}
	return g.isOperation(b) && g.mayReach(b, v-1)
}

// fits reports whether v can safely go behind a node of another machine.
func (g *graph) fits(v, after node) bool {
	return !g.delaysSuccessor(v, after) && !g.overtakesPredecessor(v, g.next[after])
}

func (g *graph) link(v, after node) {
	before := g.next[after]
	g.prev[v], g.next[v], g.next[after], g.prev[before] = after, before, v, v
}

// relocate puts v behind another node, which must not close a cycle, and brings the graph up to date.
func (g *graph) relocate(v, after node) {
	g.next[g.prev[v]], g.prev[g.next[v]] = g.next[v], g.prev[v]
	g.link(v, after)
	before := g.next[v]
	low, high := int(g.position[v]), int(g.position[v])
	if g.isOperation(after) && int(g.position[after]) > high {
		high = int(g.position[after])
		g.postpone(low, high)
	} else if g.isOperation(before) && int(g.position[before]) < low {
		low = int(g.position[before])
		g.prepone(low, high)
	}
	g.retime(low, high)
}

// postpone moves the node at position low, and what depends on it, behind the one at high.
func (g *graph) postpone(low, high int) {
	first := g.order[node(low)]
	g.marked[first], g.displaced[0] = 1, first
	kept, count, assembled := node(low), node(1), g.assembled
	for _, v := range g.order[low+1 : high+1] {
		// Writing v to both lists and advancing one of them spares a branch that no processor predicts.
		depends := g.marked[v-1] | g.marked[g.prev[v]]
		if assembled && !g.inputs[v].empty() {
			depends |= g.anyMarked(g.inputsOf(v))
		}
		g.marked[v] = depends
		g.order[kept], g.displaced[count], g.position[v] = v, v, kept
		count += node(depends)
		kept += node(1 - depends)
	}
	for _, v := range g.displaced[:count] {
		g.order[kept], g.position[v], g.marked[v] = v, kept, 0
		kept++
	}
}

// prepone moves the node at position high, and what it depends on, before the one at low.
func (g *graph) prepone(low, high int) {
	last := g.order[node(high)]
	g.marked[last], g.displaced[0] = 1, last
	kept, count, assembled := node(high), node(1), g.assembled
	for i := high - 1; i >= low; i-- {
		v := g.order[node(i)]
		needed := g.marked[v+1] | g.marked[g.next[v]]
		if assembled && !g.outputs[v].empty() {
			needed |= g.anyMarked(g.outputsOf(v))
		}
		g.marked[v] = needed
		g.order[kept], g.displaced[count], g.position[v] = v, v, kept
		count += node(needed)
		kept -= node(1 - needed)
	}
	for _, v := range g.displaced[:count] {
		g.order[kept], g.position[v], g.marked[v] = v, kept, 0
		kept--
	}
}

// retime recomputes ends from position low on, tails from position high back, and the makespan.
func (g *graph) retime(low, high int) {
	if g.assembled {
		g.setAssembledEnds(g.order[low:g.size])
		g.setAssembledTails(g.order[:high+1])
	} else {
		g.setEnds(g.order[low:g.size])
		g.setTails(g.order[:high+1])
	}
	var makespan shop.Time
	for _, v := range g.exits {
		makespan = max(makespan, g.end[v]+g.beyond[v])
	}
	for _, machine := range g.busyAfter {
		if last := g.prev[machine]; last != machine {
			makespan = max(makespan, g.end[last]+g.tail[machine])
		}
	}
	g.makespan = makespan
}

// setEnds and setTails take half of a search's time, so they are unrolled.
func (g *graph) setEnds(order []node) {
	i := 0
	for ; i < len(order)-3; i += 4 {
		a, b, c, d := order[i], order[i+1], order[i+2], order[i+3]
		g.end[a] = max(g.end[a-1], g.end[g.prev[a]]) + g.duration[a]
		g.end[b] = max(g.end[b-1], g.end[g.prev[b]]) + g.duration[b]
		g.end[c] = max(g.end[c-1], g.end[g.prev[c]]) + g.duration[c]
		g.end[d] = max(g.end[d-1], g.end[g.prev[d]]) + g.duration[d]
	}
	for _, v := range order[i:] {
		g.end[v] = max(g.end[v-1], g.end[g.prev[v]]) + g.duration[v]
	}
}

func (g *graph) setTails(order []node) {
	i := len(order) - 1
	for ; i >= 3; i -= 4 {
		a, b, c, d := order[i], order[i-1], order[i-2], order[i-3]
		g.tail[a] = max(g.tail[int(a)+1], g.tail[g.next[a]]) + g.duration[a]
		g.tail[b] = max(g.tail[int(b)+1], g.tail[g.next[b]]) + g.duration[b]
		g.tail[c] = max(g.tail[int(c)+1], g.tail[g.next[c]]) + g.duration[c]
		g.tail[d] = max(g.tail[int(d)+1], g.tail[g.next[d]]) + g.duration[d]
	}
	for ; i >= 0; i-- {
		v := order[i]
		g.tail[v] = max(g.tail[v+1], g.tail[g.next[v]]) + g.duration[v]
	}
}

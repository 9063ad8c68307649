package tabu

import "github.com/jobshop-operator/jobshop/internal/shop"

// assemblies holds the arcs between jobs. The sentinel before a job that waits for others takes the latest of their
// ends, and the one behind a job that others wait for the longest of their tails, so the moves are rated as in any shop.
type assemblies struct {
	// assembled is false for a window without such arcs, whose loops then skip them.
	assembled bool
	// inputs holds, for a job's first node, the last nodes that it waits for. outputs is the inverse.
	inputs, outputs [nodeSpace]arcRange
	arcs            []node
	// release is what else a job's first node waits for, and beyond what else follows its last.
	release, beyond [nodeSpace]shop.Time
}

// arcRange is a part of assemblies.arcs.
type arcRange struct {
	from, to uint32
}

func (r arcRange) empty() bool { return r.from == r.to }

func (g *graph) inputsOf(v node) []node  { return g.arcs[g.inputs[v].from:g.inputs[v].to] }
func (g *graph) outputsOf(v node) []node { return g.arcs[g.outputs[v].from:g.outputs[v].to] }

// linkJobs loads the arcs between the window's jobs. Those that cross its borders become constants.
func (s *Search) linkJobs(w Window) {
	g := s.graph
	for _, j := range s.jobs {
		job, span := &s.problem.Jobs[j], s.jobSpan[j]
		first, last := span.firstNode, span.lastNode()
		g.release[first], g.beyond[last] = g.end[first-1], g.tail[last+1]
		if span.firstOp == job.First {
			from := uint32(len(g.arcs))
			for _, other := range job.After {
				if s.jobSpan[other].count > 0 {
					g.arcs = append(g.arcs, s.jobSpan[other].lastNode())
				} else {
					g.release[first] = max(g.release[first], w.Before.Job[other])
				}
			}
			g.inputs[first] = arcRange{from, uint32(len(g.arcs))}
		}
		if span.firstOp+span.count-1 == job.Last {
			from := uint32(len(g.arcs))
			for _, other := range job.Before {
				if s.jobSpan[other].count > 0 {
					g.arcs = append(g.arcs, s.jobSpan[other].firstNode)
				} else {
					g.beyond[last] = max(g.beyond[last], w.After.Job[other])
				}
			}
			g.outputs[last] = arcRange{from, uint32(len(g.arcs))}
		}
		g.end[first-1], g.tail[last+1] = g.release[first], g.beyond[last]
		if g.outputs[last].empty() || g.beyond[last] > 0 {
			g.exits = append(g.exits, last)
		}
	}
	g.assembled = len(g.arcs) > 0
}

func (g *graph) setAssembledEnds(order []node) {
	for _, v := range order {
		if !g.inputs[v].empty() {
			ready := g.release[v]
			for _, u := range g.inputsOf(v) {
				ready = max(ready, g.end[u])
			}
			g.end[v-1] = ready
		}
		g.end[v] = max(g.end[v-1], g.end[g.prev[v]]) + g.duration[v]
	}
}

func (g *graph) setAssembledTails(order []node) {
	for i := len(order) - 1; i >= 0; i-- {
		v := order[i]
		if !g.outputs[v].empty() {
			rest := g.beyond[v]
			for _, u := range g.outputsOf(v) {
				rest = max(rest, g.tail[u])
			}
			g.tail[v+1] = rest
		}
		g.tail[v] = max(g.tail[v+1], g.tail[g.next[v]]) + g.duration[v]
	}
}

// anyMarked returns 1 if one of the nodes is marked.
func (g *graph) anyMarked(nodes []node) (marked uint8) {
	for _, u := range nodes {
		marked |= g.marked[u]
	}
	return marked
}

// outputMayReach reports whether a path could lead to a from a job that waits for v.
func (g *graph) outputMayReach(v, a node) bool {
	for _, u := range g.outputsOf(v) {
		if g.mayReach(u, a) {
			return true
		}
	}
	return false
}

// mayReachInput reports whether a path could lead from b to a job that v waits for.
func (g *graph) mayReachInput(b, v node) bool {
	for _, u := range g.inputsOf(v) {
		if g.mayReach(b, u) {
			return true
		}
	}
	return false
}

// criticalInput returns, at random, one of the nodes that a job's first one waits longest for, or else its sentinel.
func (s *Search) criticalInput(v node) node {
	found, count := v-1, 0
	for _, u := range s.inputsOf(v) {
		if s.end[u] == s.end[v-1] {
			if count++; count == 1 || s.rng.IntN(count) == 0 {
				found = u
			}
		}
	}
	return found
}

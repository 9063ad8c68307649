package anneal

import "github.com/jobshop-operator/jobshop/internal/shop"

// This is Problem.Slot in each machine's working time, where a gap is a difference. TestTrialsAgreeWithBuild holds the
// two equal.

// An operation may overtake so many others to reach an idle gap: usualDepth, or holdingDepth where these wait for
// their old starts and leave many gaps.
const usualDepth, holdingDepth = 12, 128

// supplier returns the predecessor in the job, or in the jobs that it waits for, that lets op go last, and when.
func (g *graph) supplier(op int32) (supplier int32, ready shop.Time) {
	n := &g.nodes[op]
	supplier, ready = n.predecessor, g.nodes[n.predecessor].end+n.wait
	if n.joins {
		for _, part := range g.jobOf(op).After {
			if last := g.p.Jobs[part].Last; g.nodes[last].end+g.p.Delay(last) >= ready {
				supplier, ready = last, g.nodes[last].end+g.p.Delay(last)
			}
		}
	}
	return supplier, ready
}

// startOf returns the instant at which a placed operation starts.
func (g *graph) startOf(n *node) shop.Time {
	if c := g.machines[n.machine].calendar; c != nil {
		return c.Reach(n.begin()+1) - 1
	}
	return n.begin()
}

// earliestChoice returns the option on which an operation ends first, with the machine's time counted once more.
func (g *graph) earliestChoice(op int32, held bool) (best int32) {
	n, least := &g.nodes[op], shop.Never
	for choice := range int32(len(g.options[op])) {
		g.assign(op, choice, held)
		g.time(op, n, &g.machines[n.machine])
		if cost := n.end + n.work + n.changeover; cost < least {
			best, least = choice, cost
		}
	}
	return best
}

// place puts an operation on its machine: into the first gap that holds it, or else last. Its end is Never where it
// finds no time. It returns by how much the changeovers have grown.
func (g *graph) place(op int32, n *node, m *machine) shop.Time {
	ahead, idle := g.time(op, n, m)
	growth := n.changeover - n.kept.changeover
	if ahead != none {
		next := &g.nodes[ahead]
		growth -= next.changeover
		next.prev, next.changeover = op, m.setups.Between(n.family, next.family)
		g.relinked = append(g.relinked, ahead)
		return growth + next.changeover
	}
	m.last = op
	if idle >= m.shortest {
		m.gapEnd = n.begin()
	}
	return growth
}

// time sets the timing that place gives an operation, and leaves the machine as it is. It returns the operation that
// this one goes ahead of; or none, and how long the machine then idles.
func (g *graph) time(op int32, n *node, m *machine) (ahead int32, idle shop.Time) {
	ready := g.nodes[n.predecessor].end + n.wait
	if n.joins {
		_, ready = g.supplier(op)
	}
	ready = max(ready, n.floor)
	if m.calendar != nil {
		ready = m.calendar.Worked(ready)
	}
	ahead, prev := none, m.last
	if ready+n.work <= m.gapEnd && g.fillGaps {
		ahead, prev = g.findGap(op, n, m, ready)
	}
	before := &g.nodes[prev]
	changeover := m.setups.Between(before.family, n.family)
	free := before.finish + changeover
	if before.end < g.p.ChangeoversFrom {
		free = g.changeoverFrom(op, before) + changeover
	}
	begin := max(ready, free)
	end := begin + n.work
	if m.calendar != nil {
		if n.uninterrupted {
			begin = fit(m, begin, n.work)
		}
		end = endOf(m, begin, n.work)
	}
	n.timing = timing{begin + n.work, end, changeover, prev}
	return ahead, begin - free
}

// findGap returns the operations around the first gap that holds n and delays nothing; or none and the last.
func (g *graph) findGap(op int32, n *node, m *machine, ready shop.Time) (ahead, prev int32) {
	ahead, prev = none, m.last
	// An operation that takes no time must still start before the one that it overtakes, to sort ahead of it.
	room := max(n.work, 1)
	other, after := m.last, &g.nodes[m.last]
	for depth := 0; depth < g.gapDepth && after.position >= g.from && after.begin() >= ready+room; depth++ {
		before := &g.nodes[after.prev]
		if after.begin()-before.finish >= room && g.holds(op, other, ready) {
			ahead, prev = other, after.prev
		}
		other, after = after.prev, before
	}
	return ahead, prev
}

// changeoverFrom is Problem.ChangeoverFrom in working time.
func (g *graph) changeoverFrom(op int32, before *node) shop.Time {
	machine := g.nodes[op].machine
	if before.end >= g.p.ChangeoversFrom || int(machine) >= len(g.p.Machines) {
		return before.finish
	}
	return g.machines[machine].calendar.Worked(g.p.ChangeoverFrom(machine, op, before.end))
}

// holds reports whether op fits into the gap ahead of another operation, and leaves that one's start as it is.
func (g *graph) holds(op, other int32, ready shop.Time) bool {
	n, after := &g.nodes[op], &g.nodes[other]
	m, before := &g.machines[n.machine], &g.nodes[after.prev]
	begin := max(ready, g.changeoverFrom(op, before)+m.setups.Between(before.family, n.family))
	if n.uninterrupted && m.calendar != nil {
		begin = fit(m, begin, n.work)
	}
	free := begin + n.work + m.setups.Between(n.family, after.family)
	return begin < after.begin() && free <= after.begin() && free >= g.changeoverFrom(other, before)+after.changeover
}

// fit returns the first working time from begin on that the work can follow without a pause, or Never.
func fit(m *machine, begin, work shop.Time) shop.Time {
	start := m.calendar.Reach(begin+1) - 1
	switch fitted := m.calendar.Fit(start, work); {
	case fitted == start:
		return begin
	case fitted >= shop.Never:
		return shop.Never
	default:
		return m.calendar.Worked(fitted)
	}
}

func endOf(m *machine, begin, work shop.Time) shop.Time {
	switch {
	case begin >= shop.Never:
		return shop.Never
	case work == 0:
		return m.calendar.Reach(begin+1) - 1
	default:
		return m.calendar.Reach(begin + work)
	}
}

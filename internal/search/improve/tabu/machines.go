package tabu

import "github.com/jobshop-operator/jobshop/internal/shop"

// restTenure is the least number of steps for which an operation keeps a machine that it has just got.
const restTenure = 3

// scanMachines weighs, for each critical operation on each of its other machines, the slots that could be best
// (Mastrolilli and Gambardella 2000), and trading places with the operations between them.
func (s *Search) scanMachines() {
	g := s.graph
	s.reprice()
	for _, v := range s.path {
		if s.forbidden[pair(v, v)] >= s.step && s.chosen.direction != nowhere {
			continue
		}
		ready, rest, cost := g.end[v-1], g.tail[v+1], s.cost(g.machine[v], g.duration[v])
		for choice, o := range s.optionsOf(v) {
			surcharge := s.cost(o.machine, o.duration) - cost
			own := o.duration + surcharge
			if o.machine == g.machine[v] || ready+own+rest > s.chosen.estimate {
				continue
			}
			room := s.keepsLimits(g.machine[v], o.machine, -g.duration[v], o.duration)
			for after := s.lastDoneBy(o.machine, ready); ; after = g.next[after] {
				before, end := g.next[after], max(ready, g.end[after])+own
				m := move{estimate: end + max(rest, g.tail[before]), v: v, after: after, direction: elsewhere, choice: uint16(choice)}
				if m.estimate <= s.chosen.estimate && room && g.fits(v, after) {
					s.weigh(m, s.forbidden[pair(v, o.machine)])
				}
				if before == o.machine {
					break
				}
				if m.estimate = end + max(rest, g.tail[g.next[before]]); m.estimate <= s.chosen.estimate {
					s.weighTrade(m, before, surcharge)
				}
				if g.tail[before] <= rest {
					break
				}
			}
		}
	}
}

// lastDoneBy returns the last node of a machine that ends by a time. It starts from its previous answer, which is
// seldom far away.
func (s *Search) lastDoneBy(machine node, time shop.Time) node {
	g, state := s.graph, &s.states[machine]
	v := state.cursor
	for next := g.next[v]; next != machine && g.end[next] <= time; next = g.next[next] {
		v = next
	}
	for v != machine && g.end[v] > time {
		v = g.prev[v]
	}
	state.cursor = v
	return v
}

// weighTrade weighs a move whose operation takes the place of u, while u takes the place that it left. Where all
// machines are full, any single move overloads one.
func (s *Search) weighTrade(m move, u node, surcharge shop.Time) {
	g, v := s.graph, m.v
	around := max(g.end[u-1], g.end[g.prev[v]]) + max(g.tail[u+1], g.tail[g.next[v]])
	if around > s.chosen.estimate {
		return
	}
	for choice, o := range s.optionsOf(u) {
		if o.machine != g.machine[v] {
			continue
		}
		m.estimate = max(m.estimate, around+o.duration+surcharge) + s.cost(o.machine, o.duration) - s.cost(g.machine[u], g.duration[u])
		if m.estimate <= s.chosen.estimate && g.fits(v, m.after) && !g.delaysSuccessor(u, g.prev[v]) && !g.overtakesPredecessor(u, g.next[v]) &&
			s.keepsLimits(o.machine, g.machine[u], o.duration-g.duration[v], s.optionsOf(v)[m.choice].duration-g.duration[u]) {
			m.direction, m.partnerChoice = trade, uint16(choice)
			s.weigh(m, max(s.forbidden[pair(v, g.machine[u])], s.forbidden[pair(u, o.machine)]))
		}
		return
	}
}

// reassign puts v on another machine, and forbids its return.
func (s *Search) reassign(v, after node, choice uint16, tenure int) {
	s.forbidden[pair(v, s.machine[v])], s.forbidden[pair(v, v)] = s.tabuUntil(tenure), s.tabuUntil(restTenure)
	s.addLoad(s.machine[v], -s.duration[v])
	s.assign(v, int32(choice))
	s.addLoad(s.machine[v], s.duration[v])
	s.relocate(v, after)
}

// makeTrade leaves the partner where it is if the first half of the trade has made its move unsafe.
func (s *Search) makeTrade(m move, tenure int) {
	partner, left := s.next[m.after], s.prev[m.v]
	s.reassign(m.v, m.after, m.choice, tenure)
	if s.fits(partner, left) {
		s.reassign(partner, left, m.partnerChoice, tenure)
	}
}

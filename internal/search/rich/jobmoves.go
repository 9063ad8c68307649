package rich

import "github.com/jobshop-operator/jobshop/internal/shop"

// longestSwap is the most operations that a job may have to swap places with another.
const longestSwap = 24

// moveJob moves many operations of op's job. A job gains nothing until all have come forward, so single moves
// seldom get it there.
func (m *mover) moveJob(op int32) bool {
	switch m.rng.IntN(4) {
	case 0:
		return m.advanceJob(op)
	case 1:
		return m.deferJob(op)
	default:
		return m.swapJobs(op)
	}
}

// advanceJob brings op's whole job forward, on each machine by about the time that takes op past a few others.
func (m *mover) advanceJob(op int32) bool {
	job := &m.p.Jobs[m.p.Ops[op].Job]
	gain := m.Start[op] - m.Start[m.earlier(op, m.distance())]
	ready := m.ready(job.First)
	for member := job.First; member <= job.Last; member++ {
		n := &m.nodes[member]
		start := min(m.Start[member], max(ready, n.floor, m.Start[member]-gain))
		prev := m.lastBefore(member, n.machine, start)
		if prev != n.prev && !m.move(member, m.Choice[member], prev) {
			return false
		}
		if prev != none {
			start = max(start, m.End[prev])
		}
		ready = start + n.duration + m.p.Ops[member].Lag
	}
	return len(m.edits) > 0
}

// deferJob puts the rest of op's job back, on each machine by about the time that takes op past a few others.
func (m *mover) deferJob(op int32) bool {
	loss := m.End[m.later(op, m.distance())] - m.End[op]
	for member := m.p.Jobs[m.p.Ops[op].Job].Last; member >= op; member-- {
		n := &m.nodes[member]
		prev := m.lastBefore(member, n.machine, m.End[member]+loss)
		if prev != n.prev && !m.move(member, m.Choice[member], prev) {
			return false
		}
	}
	return len(m.edits) > 0
}

// slot is where a swap sends an operation: to the machine of a choice, behind prev, at about the time when.
// It is set only for an operation that is paired with one of the other job.
type slot struct {
	paired       bool
	choice, prev int32
	when         shop.Time
}

// swapJobs lets op's job and one that is ahead of it on op's machine take each other's places, on all machines
// that suit both.
func (m *mover) swapJobs(op int32) bool {
	other := m.earlier(op, m.distance()*m.distance())
	if m.p.Machines[m.nodes[op].machine].Setups != nil && m.rng.IntN(4) > 0 {
		for looks := 0; looks < familyReach && !m.akin(op, other); looks++ {
			other = m.earlier(other, 1)
		}
	}
	rising, falling := &m.p.Jobs[m.p.Ops[op].Job], &m.p.Jobs[m.p.Ops[other].Job]
	if rising == falling || m.ready(rising.First) > m.Start[other] ||
		max(rising.Last-rising.First, falling.Last-falling.First) >= longestSwap {
		return false
	}
	s := jobSwap{rising: rising, falling: falling, gap: m.Start[op] - m.Start[other]}
	m.match(&s)
	// The falling job goes first and from its end, so that no step closes a cycle needlessly.
	return m.fall(&s) && m.rise(&s)
}

// jobSwap holds the slots of two jobs' operations. Those without a partner move by the gap.
type jobSwap struct {
	rising, falling *shop.Job
	up, down        [longestSwap]slot
	gap             shop.Time
}

// match pairs, in order, the operations that can run on each other's machines, where the rising job's is the later
// and may start as early as the other.
func (m *mover) match(s *jobSwap) {
	from, ready := s.falling.First, m.ready(s.rising.First)
	for a := s.rising.First; a <= s.rising.Last; a++ {
		for b := from; b <= min(s.falling.Last, from+2); b++ {
			there, here := m.p.Ops[a].OptionOn(m.nodes[b].machine), m.p.Ops[b].OptionOn(m.nodes[a].machine)
			if there != none && here != none && m.Start[b] < m.Start[a] && m.End[b] > ready {
				s.up[a-s.rising.First] = slot{paired: true, choice: there, when: m.Start[b]}
				s.down[b-s.falling.First] = slot{paired: true, choice: here, prev: a, when: m.Start[a]}
				from, ready = b+1, max(ready, m.Start[b])
				break
			}
		}
		ready += m.nodes[a].duration
	}
}

// fall puts each operation of the falling job behind its partner, and tells that where the place is that it left.
func (m *mover) fall(s *jobSwap) bool {
	until := shop.Never
	for op := s.falling.Last; op >= s.falling.First; op-- {
		to, n := s.down[op-s.falling.First], &m.nodes[op]
		if to.paired {
			s.up[to.prev-s.rising.First].prev = n.prev
		} else {
			to.when = min(until-m.p.Ops[op].Lag-n.duration, m.Start[op]+s.gap)
			to.choice, to.prev = m.Choice[op], m.lastBefore(op, n.machine, max(to.when, m.Start[op]))
		}
		if until = to.when; !m.move(op, to.choice, to.prev) {
			return false
		}
	}
	return true
}

func (m *mover) rise(s *jobSwap) bool {
	ready := m.ready(s.rising.First)
	for op := s.rising.First; op <= s.rising.Last; op++ {
		to, n := s.up[op-s.rising.First], &m.nodes[op]
		if !to.paired {
			to.when = min(m.Start[op], max(ready, m.Start[op]-s.gap))
			to.choice, to.prev = m.Choice[op], m.lastBefore(op, n.machine, to.when)
		}
		// In a job that comes back to a machine, the operation to follow may itself have left.
		gone := to.prev != none && m.nodes[to.prev].machine != m.p.Ops[op].Options[to.choice].Machine
		if gone || to.prev == op || !m.move(op, to.choice, to.prev) {
			return false
		}
		ready = max(ready, to.when) + n.duration + m.p.Ops[op].Lag
	}
	return true
}

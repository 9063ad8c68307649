package rich

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// longestBatch bounds the operations of one family that move together, and familyReach how far they look for kin.
const (
	longestBatch = 12
	familyReach  = 24
)

// mover proposes random edits of a walk's plan. Each move reports whether it left an edited plan without a cycle.
type mover struct {
	*walk
	rng *search.RNG
	// trail is the next operation on the chain of causes being followed, or none.
	trail int32
}

// propose makes one edit. A kind of move that does not apply leaves its share to shift.
func (m *mover) propose() bool {
	op := m.pick()
	if m.goal.settle && m.rng.IntN(3) == 0 && m.p.Baseline[op].Machine != none {
		return m.restore(op)
	}
	// Moves of whole jobs take long to time, and pay only where each job's end counts.
	jobMoves := 3
	if m.goal.lead == objective.WeightedTardiness || m.goal.lead == objective.TotalFlowTime {
		jobMoves = 20
	}
	if m.rng.IntN(100) < jobMoves {
		return m.moveJob(op)
	}
	flexible := len(m.p.Ops[op].Options) > 1
	switch draw := m.rng.IntN(100); {
	case draw < 27 && flexible:
		return m.reassign(op)
	case draw < 50 && flexible:
		return m.trade(op)
	case draw >= 90:
		return m.swap(op)
	case draw >= 70 && m.p.Machines[m.nodes[op].machine].Setups != nil:
		return m.moveBatch(op)
	default:
		return m.shift(op)
	}
}

// pick returns any operation, or as often the next on a chain of causes from one whose time costs something.
func (m *mover) pick() int32 {
	if m.rng.IntN(2) == 0 {
		if m.trail == none {
			m.trail = m.costly()
		}
		if op := m.trail; op != none {
			m.trail = m.accounts[op].cause
			return op
		}
	}
	return int32(m.rng.IntN(len(m.nodes)))
}

// costly returns the dearest of a few operations whose delay costs something, or none.
func (m *mover) costly() int32 {
	const looks = 64
	dearest, slope, found := none, 0.0, 0
	for range min(looks, 2*len(m.priced)) {
		op := m.priced[m.rng.IntN(len(m.priced))]
		if a := &m.accounts[op]; a.slope > 0 {
			if a.slope > slope {
				dearest, slope = op, a.slope
			}
			if found++; found == 2 {
				break
			}
		}
	}
	return dearest
}

// distance returns 1 half of the time, and larger numbers ever more seldom.
func (m *mover) distance() int {
	draw := m.rng.Uint64()
	if draw>>60 == 0 {
		return 1 + m.rng.IntN(familyReach)
	}
	return 1 + bits.TrailingZeros64(draw)
}

// earlier returns the operation some steps before op on its machine, or the machine's first.
func (m *mover) earlier(op int32, steps int) int32 {
	for ; steps > 0 && m.nodes[op].prev != none; steps-- {
		op = m.nodes[op].prev
	}
	return op
}

// later returns the operation some steps after op on its machine, or the machine's last.
func (m *mover) later(op int32, steps int) int32 {
	for ; steps > 0 && m.nodes[op].next != none; steps-- {
		op = m.nodes[op].next
	}
	return op
}

// shift reverses op and its predecessor on the machine, and may take either of them further.
func (m *mover) shift(op int32) bool {
	prev := m.nodes[op].prev
	if prev == none {
		return false
	}
	if m.rng.IntN(2) == 0 {
		return m.move(op, m.Choice[op], m.nodes[m.earlier(op, m.distance())].prev)
	}
	return m.move(prev, m.Choice[prev], m.later(prev, m.distance()))
}

// swap exchanges two operations of one machine that are not neighbours.
func (m *mover) swap(op int32) bool {
	other, prev := m.earlier(op, 1+m.distance()), m.nodes[op].prev
	if other == op || other == prev {
		return false
	}
	return m.move(op, m.Choice[op], m.nodes[other].prev) && m.move(other, m.Choice[other], prev)
}

// otherChoice returns another of op's options, with a leaning to the quick ones.
func (m *mover) otherChoice(op int32) int32 {
	options := m.p.Ops[op].Options
	choice := none
	for range 1 + m.rng.IntN(min(4, len(options)-1)) {
		other := int32(m.rng.IntN(len(options) - 1))
		if other >= m.Choice[op] {
			other++
		}
		if choice == none || options[other].Duration < options[choice].Duration {
			choice = other
		}
	}
	return choice
}

// slotOn returns an operation of another machine for op to follow, at a time that suits op's job.
func (m *mover) slotOn(op, machine int32) int32 {
	from, until := m.ready(op), m.End[op]
	if !m.nodes[op].last {
		until = m.Start[op+1]
	}
	from -= m.nodes[op].duration / 2
	prev := m.lastBefore(op, machine, from+shop.Time(m.rng.IntN(int(until-from)+2)))
	if m.rng.IntN(8) == 0 {
		if next := m.behind(machine, prev); next != none {
			return m.later(next, m.distance()-1)
		}
	}
	if m.p.Machines[machine].Setups != nil && m.rng.IntN(2) == 0 {
		return m.besideKin(op, machine, prev)
	}
	return prev
}

// besideKin returns the slot nearest to the one behind prev that borders on op's family, or else prev.
func (m *mover) besideKin(op, machine, prev int32) int32 {
	family := m.p.Ops[op].Family
	left, right := prev, m.behind(machine, prev)
	for range familyReach / 4 {
		if left != none {
			if m.p.Ops[left].Family == family {
				return left
			}
			left = m.nodes[left].prev
		}
		if right != none {
			if m.p.Ops[right].Family == family {
				return m.nodes[right].prev
			}
			right = m.nodes[right].next
		}
	}
	return prev
}

// reassign gives op to another machine.
func (m *mover) reassign(op int32) bool {
	choice := m.otherChoice(op)
	return m.move(op, choice, m.slotOn(op, m.p.Ops[op].Options[choice].Machine))
}

// trade gives op to another machine, which passes one of its own operations back or on.
func (m *mover) trade(op int32) bool {
	home, homePrev := m.nodes[op].machine, m.nodes[op].prev
	choice := m.otherChoice(op)
	machine := m.p.Ops[op].Options[choice].Machine
	prev := m.slotOn(op, machine)
	other := m.behind(machine, prev)
	if other == none || prev != none && m.rng.IntN(2) == 0 {
		other = prev
	}
	near := m.rng.IntN(3) > 0
	if !near && other != none {
		if steps := 1 + m.rng.IntN(familyReach/2); m.rng.IntN(2) == 0 {
			other = m.earlier(other, steps)
		} else {
			other = m.later(other, steps)
		}
	}
	if other == none || len(m.p.Ops[other].Options) == 1 || !m.move(op, choice, prev) {
		return false
	}
	back := m.p.Ops[other].OptionOn(home)
	switch {
	case back == none || m.rng.IntN(4) == 0:
		return m.reassign(other)
	case near:
		return m.move(other, back, homePrev)
	default:
		return m.move(other, back, m.slotOn(other, home))
	}
}

// moveBatch moves op and neighbours of its family together: to others of the family, past other batches, or to
// another machine.
func (m *mover) moveBatch(op int32) bool {
	first, last := op, op
	sides := m.rng.IntN(4)
	if sides != 0 {
		first = m.batchStart(op)
	}
	if sides != 1 {
		last = m.batchEnd(op)
	}
	machine := m.nodes[op].machine
	var prev int32
	switch draw := m.rng.IntN(5); {
	case draw == 0 && len(m.p.Ops[first].Options) > 1:
		machine = m.p.Ops[first].Options[m.otherChoice(first)].Machine
		prev = m.slotOn(first, machine)
	case draw%2 == 0:
		if m.nodes[first].prev == none {
			return false
		}
		prev = m.slotEarlier(first)
	default:
		if m.nodes[last].next == none {
			return false
		}
		prev = m.slotLater(last)
	}
	for member := first; prev != last; {
		next, choice := m.nodes[member].next, m.p.Ops[member].OptionOn(machine)
		if choice == none || !m.move(member, choice, prev) {
			return false
		}
		prev, member = member, next
	}
	return true
}

func (m *mover) akin(a, b int32) bool {
	return b != none && m.p.Ops[a].Family == m.p.Ops[b].Family
}

func (m *mover) batchStart(op int32) int32 {
	for size := 1; size < longestBatch && m.akin(op, m.nodes[op].prev); size++ {
		op = m.nodes[op].prev
	}
	return op
}

func (m *mover) batchEnd(op int32) int32 {
	for size := 1; size < longestBatch && m.akin(op, m.nodes[op].next); size++ {
		op = m.nodes[op].next
	}
	return op
}

// slotEarlier returns a slot between two batches before op, at the latest behind the previous one of op's family.
func (m *mover) slotEarlier(op int32) int32 {
	prev := m.nodes[op].prev
	for batches := m.distance() * m.distance(); batches > 0 && prev != none; batches-- {
		if prev = m.nodes[m.batchStart(prev)].prev; m.akin(op, prev) {
			break
		}
	}
	return prev
}

// slotLater returns a slot between two batches after op, at the latest before the next one of op's family.
func (m *mover) slotLater(op int32) int32 {
	prev := op
	for batches := m.distance() * m.distance(); batches > 0 && m.nodes[prev].next != none; batches-- {
		if prev = m.batchEnd(m.nodes[prev].next); m.akin(op, m.nodes[prev].next) {
			break
		}
	}
	return prev
}

// restore puts op back where the baseline had it, or lets it go early if it is held there.
func (m *mover) restore(op int32) bool {
	was, n := m.p.Baseline[op], &m.nodes[op]
	choice := m.p.Ops[op].OptionOn(was.Machine)
	if choice == none {
		return false
	}
	if n.held && m.Start[op] == n.floor && n.machine == was.Machine {
		m.hold(op, false)
		return true
	}
	m.hold(op, true)
	if n.machine == was.Machine && m.Start[op] <= was.Start && m.rng.IntN(2) == 0 {
		return true
	}
	return m.move(op, choice, m.lastBefore(op, was.Machine, was.Start+shop.Time(m.rng.IntN(2))))
}

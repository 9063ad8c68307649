package anneal

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/search"
)

// Distances count operations on one machine.
const (
	// One in farPeriod distances is uniform up to farthest.
	farPeriod, farthest = 16, 24
	// longestBlock bounds the neighbours that move together, and longestRun those of one family.
	longestBlock, longestRun = 8, 12
	// familyReach is how far an operation looks for its family on another machine.
	familyReach = 6
	// choiceDraws is the most options drawn, of which the quickest is taken.
	choiceDraws = 3
)

// neighbourhood draws moves around an operation. A move that does not apply shifts nothing.
type neighbourhood struct {
	*evaluator
	rng *search.RNG
	// density is the number of ranks that the list has for a tick of working time.
	density float64
}

func (nb *neighbourhood) coin() bool {
	return nb.rng.Uint64()>>63 == 0
}

// distance returns 1 half of the time, and larger numbers ever more seldom.
func (nb *neighbourhood) distance() int {
	draw := nb.rng.Uint64()
	if draw>>32%farPeriod == 0 {
		return 1 + nb.rng.IntN(farthest)
	}
	return 1 + bits.TrailingZeros64(draw)
}

// earlier returns the operation some steps before op on its machine, or the first that can move.
func (nb *neighbourhood) earlier(op int32, steps int) int32 {
	for ; steps > 0 && nb.movable(nb.nodes[op].prev); steps-- {
		op = nb.nodes[op].prev
	}
	return op
}

// later returns the operation some steps after op on its machine, or the last.
func (nb *neighbourhood) later(op int32, steps int) int32 {
	for ; steps > 0 && nb.movable(nb.nodes[op].next); steps-- {
		op = nb.nodes[op].next
	}
	return op
}

// advanceBlock puts the neighbours from first to last ahead of an operation before them.
func (nb *neighbourhood) advanceBlock(first, last, target int32) {
	for op := last; target != first; op = nb.nodes[op].prev {
		nb.advance(op, nb.rankAhead(target))
		nb.include(op).held = false
		if op == first {
			return
		}
	}
}

// postponeBlock puts the neighbours from first to last behind an operation after them.
func (nb *neighbourhood) postponeBlock(first, last, target int32) {
	for op := first; target != last; op = nb.nodes[op].next {
		if nb.postpone(op, nb.rankBehind(target)); op == last {
			return
		}
	}
}

// insertEarlier takes op past its predecessor on the machine, and maybe further.
func (nb *neighbourhood) insertEarlier(op int32) {
	nb.advanceBlock(op, op, nb.earlier(op, nb.distance()))
}

// insertLater takes op's predecessor on the machine past it, and maybe further.
func (nb *neighbourhood) insertLater(op int32) {
	prev := nb.earlier(op, 1)
	nb.postponeBlock(prev, prev, nb.later(prev, nb.distance()))
}

// swap exchanges two operations of one machine that are not neighbours.
func (nb *neighbourhood) swap(op int32) {
	if other := nb.earlier(op, 1+nb.distance()); other != op {
		nb.postponeBlock(other, other, op)
		nb.advanceBlock(op, op, other)
	}
}

// moveBlock moves neighbours of any families together, which keeps the changeovers between them.
func (nb *neighbourhood) moveBlock(op int32) {
	size, distance := 1+nb.rng.IntN(longestBlock-1), nb.distance()*nb.distance()
	if nb.coin() {
		nb.advanceBlock(op, nb.later(op, size), nb.earlier(op, distance))
		return
	}
	last := nb.earlier(op, 1)
	nb.postponeBlock(nb.earlier(last, size), last, nb.later(last, distance))
}

func (nb *neighbourhood) sameFamily(op, other int32) bool {
	return nb.movable(other) && nb.nodes[op].family == nb.nodes[other].family
}

func (nb *neighbourhood) runStart(op int32) int32 {
	for size := 1; size < longestRun && nb.sameFamily(op, nb.nodes[op].prev); size++ {
		op = nb.nodes[op].prev
	}
	return op
}

func (nb *neighbourhood) runEnd(op int32) int32 {
	for size := 1; size < longestRun && nb.sameFamily(op, nb.nodes[op].next); size++ {
		op = nb.nodes[op].next
	}
	return op
}

// run returns op's run of one family, or the part of it on either side of op.
func (nb *neighbourhood) run(op int32) (first, last int32) {
	switch nb.rng.IntN(4) {
	case 0:
		return op, nb.runEnd(op)
	case 1:
		return nb.runStart(op), op
	default:
		return nb.runStart(op), nb.runEnd(op)
	}
}

// moveRun takes a run past other runs, at most until it meets its family.
func (nb *neighbourhood) moveRun(op int32) {
	first, last := nb.run(op)
	runs := nb.distance() * nb.distance()
	if nb.coin() {
		target := first
		for ; runs > 0 && nb.movable(nb.nodes[target].prev); runs-- {
			if target = nb.runStart(nb.nodes[target].prev); nb.sameFamily(op, nb.nodes[target].prev) {
				break
			}
		}
		nb.advanceBlock(first, last, target)
		return
	}
	target := last
	for ; runs > 0 && nb.movable(nb.nodes[target].next); runs-- {
		if target = nb.runEnd(nb.nodes[target].next); nb.sameFamily(op, nb.nodes[target].next) {
			break
		}
	}
	nb.postponeBlock(first, last, target)
}

// otherChoice returns another of op's options, with a leaning to the quick ones, or none.
func (nb *neighbourhood) otherChoice(op int32) int32 {
	options, choice := nb.options[op], none
	if len(options) == 1 {
		return none
	}
	for range 1 + nb.rng.IntN(min(choiceDraws, len(options)-1)) {
		other := int32(nb.rng.IntN(len(options) - 1))
		if other >= nb.Choice[op] {
			other++
		}
		if choice == none || options[other].work < options[choice].work {
			choice = other
		}
	}
	return choice
}

// slotOn returns the operation of a machine, or its head, for op to follow at a time that suits op's job.
func (nb *neighbourhood) slotOn(op, machine int32) int32 {
	n := &nb.nodes[op]
	nb.seek(n.position)
	prev := nb.machines[machine].tail
	_, ready := nb.supplier(op)
	from, until := max(ready, n.floor)-n.work/2, n.end
	if !n.last {
		until = nb.Start[op+1]
	}
	when := from + int64(nb.rng.IntN(int(max(0, until-from))+2))
	for steps := 0; steps < farthest && nb.movable(prev) && nb.Start[prev] >= when; steps++ {
		prev = nb.nodes[prev].prev
	}
	for steps := 0; steps < farthest && nb.movable(nb.nodes[prev].next) && nb.Start[nb.nodes[prev].next] < when; steps++ {
		prev = nb.nodes[prev].next
	}
	if nb.rng.IntN(farPeriod) == 0 {
		return nb.later(prev, nb.distance())
	}
	if nb.machines[machine].setups != nil && nb.coin() {
		return nb.besideFamily(op, prev)
	}
	return prev
}

// besideFamily returns the slot nearest to the one behind prev that borders on op's family, or else prev.
func (nb *neighbourhood) besideFamily(op, prev int32) int32 {
	left, right := prev, nb.nodes[prev].next
	for range familyReach {
		if nb.nodes[left].family == nb.nodes[op].family {
			return left
		}
		if nb.sameFamily(op, right) {
			return nb.nodes[right].prev
		}
		if nb.movable(left) {
			left = nb.nodes[left].prev
		}
		if nb.movable(right) {
			right = nb.nodes[right].next
		}
	}
	return prev
}

// sendBehind puts op between prev and its next on the machine of a choice, at the rank nearest to its own.
func (nb *neighbourhood) sendBehind(op, choice, prev int32) {
	rank := max(nb.rankOf(op), nb.rankBehind(prev))
	if next := nb.nodes[prev].next; nb.movable(next) {
		rank = min(rank, nb.rankAhead(next))
	}
	nb.send(op, choice, rank)
}

// reassign gives op another option.
func (nb *neighbourhood) reassign(op int32) {
	if choice := nb.otherChoice(op); choice != none {
		nb.sendBehind(op, choice, nb.slotOn(op, nb.options[op][choice].machine))
	}
}

// reassignRun gives a run of one family to another machine, as far as that can take it.
func (nb *neighbourhood) reassignRun(op int32) {
	first, last := nb.run(op)
	choice := nb.otherChoice(first)
	if choice == none {
		return
	}
	machine := nb.options[first][choice].machine
	prev := nb.slotOn(first, machine)
	for op = first; choice != none; choice = nb.choiceOn(op, machine) {
		if nb.sendBehind(op, choice, prev); op == last {
			return
		}
		op = nb.nodes[op].next
	}
}

// exchange gives op to another machine, which passes one of its own operations back or on.
func (nb *neighbourhood) exchange(op int32) {
	choice := nb.otherChoice(op)
	if choice == none {
		return
	}
	prev := nb.slotOn(op, nb.options[op][choice].machine)
	other := nb.nodes[prev].next
	if !nb.movable(other) || nb.movable(prev) && nb.coin() {
		other = prev
	}
	if !nb.movable(other) || other == op {
		return
	}
	near := nb.rng.IntN(3) > 0
	if steps := 1 + nb.rng.IntN(farthest/2); !near && nb.coin() {
		other = nb.earlier(other, steps)
	} else if !near {
		other = nb.later(other, steps)
	}
	if len(nb.options[other]) == 1 {
		return
	}
	nb.sendBehind(op, choice, prev)
	home := nb.nodes[op].machine
	switch back := nb.choiceOn(other, home); {
	case back == none || nb.rng.IntN(4) == 0:
		nb.reassign(other)
	case near:
		nb.sendBehind(other, back, nb.earlierOrHead(op))
	default:
		nb.sendBehind(other, back, nb.slotOn(other, home))
	}
}

// earlierOrHead returns a slot that is op's own once op has left it.
func (nb *neighbourhood) earlierOrHead(op int32) int32 {
	if nb.coin() {
		return op
	}
	return nb.nodes[op].prev
}

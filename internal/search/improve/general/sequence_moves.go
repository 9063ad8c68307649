package general

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
)

// neighbourhood draws moves around an operation. A move that does not apply leaves the edit empty.
type neighbourhood struct {
	trial
	rng *search.RNG
	// threshold is the most that the move may cost. One that is sure to cost more need not be made.
	threshold float64
	// density is the number of positions that the window has for a tick of working time.
	density float64
	// dragged counts the predecessors that a move has brought forward.
	dragged int
}

func (nb *neighbourhood) coin() bool {
	return nb.rng.Uint64()>>63 == 0
}

// distance returns 1 half of the time, and larger numbers ever more seldom.
func (nb *neighbourhood) distance() int {
	const farPeriod = 16
	draw := nb.rng.Uint64()
	if draw>>32%farPeriod == 0 {
		return 1 + nb.rng.IntN(farthest)
	}
	return 1 + bits.TrailingZeros64(draw)
}

func (nb *neighbourhood) position(op int32) int32 {
	return nb.nodes[op].position
}

// earlier returns the operation some turns before op on its machine, or the first that can move. A batch is one turn.
func (nb *neighbourhood) earlier(op int32, turns int) int32 {
	for op = nb.firstMate(op); turns > 0 && nb.movable(nb.nodes[op].prev); turns-- {
		op = nb.firstMate(nb.nodes[op].prev)
	}
	return op
}

// later returns the last operation of the turn so many after op's on its machine, or the last that can move.
func (nb *neighbourhood) later(op int32, turns int) int32 {
	for op = nb.lastMate(op); turns > 0 && nb.movable(nb.nodes[op].next); turns-- {
		op = nb.lastMate(nb.nodes[op].next)
	}
	return op
}

func (nb *neighbourhood) firstMate(op int32) int32 {
	for nb.plan.Bookings[op].Joined && nb.movable(nb.nodes[op].prev) {
		op = nb.nodes[op].prev
	}
	return op
}

// advance shifts an operation forward, and frees it from its earlier plan's start and from its resources.
func (nb *neighbourhood) advance(op, before int32) {
	if nb.movable(op) && before <= nb.position(op) {
		nb.shift(op, before)
		if nb.countsMoves || nb.hasHolds {
			r := nb.amend(op)
			r.NotBefore, r.KeepUntil = 0, 0
		}
	}
}

// advanceBlock puts the neighbours from first to last ahead of an operation before them.
func (nb *neighbourhood) advanceBlock(first, last, target int32) {
	if nb.position(target) >= nb.position(first) {
		return
	}
	for op := first; op != none; op = nb.nodes[op].next {
		nb.advance(op, nb.position(target))
		if op == last {
			return
		}
	}
}

// postponeBlock puts the neighbours from first to last behind an operation after them.
func (nb *neighbourhood) postponeBlock(first, last, target int32) {
	if nb.position(target) <= nb.position(last) {
		return
	}
	for op := first; op != none; op = nb.nodes[op].next {
		nb.shift(op, nb.position(target)+1)
		if op == last {
			return
		}
	}
}

// insertEarlier takes op's turn past the one before it on the machine, and maybe further.
func (nb *neighbourhood) insertEarlier(op int32) {
	nb.advanceBlock(nb.firstMate(op), nb.lastMate(op), nb.earlier(op, nb.distance()))
}

// insertLater takes the turn before op's on the machine past it, and maybe further.
func (nb *neighbourhood) insertLater(op int32) {
	prev := nb.earlier(op, 1)
	nb.postponeBlock(prev, nb.lastMate(prev), nb.later(prev, nb.distance()))
}

// swap exchanges two turns of one machine that are not neighbours.
func (nb *neighbourhood) swap(op int32) {
	other := nb.earlier(op, 1+nb.distance())
	nb.postponeBlock(other, nb.lastMate(other), nb.lastMate(op))
	nb.advanceBlock(nb.firstMate(op), nb.lastMate(op), other)
}

// moveBlock moves neighbours of any families together, which keeps the changeovers between them.
func (nb *neighbourhood) moveBlock(op int32) {
	size, distance := 1+nb.rng.IntN(longestBlock-1), nb.distance()*nb.distance()
	if nb.coin() {
		nb.advanceBlock(nb.firstMate(op), nb.later(op, size), nb.earlier(op, distance))
		return
	}
	last := nb.lastMate(nb.earlier(op, 1))
	nb.postponeBlock(nb.earlier(last, size), last, nb.later(last, distance))
}

func (nb *neighbourhood) sameFamily(op, other int32) bool {
	return nb.movable(other) && nb.Steps[op].Family == nb.Steps[other].Family
}

func (nb *neighbourhood) runStart(op int32) int32 {
	for size := 1; size < longestBlock && nb.sameFamily(op, nb.nodes[op].prev); size++ {
		op = nb.nodes[op].prev
	}
	return nb.firstMate(op)
}

func (nb *neighbourhood) runEnd(op int32) int32 {
	for size := 1; size < longestBlock && nb.sameFamily(op, nb.nodes[op].next); size++ {
		op = nb.nodes[op].next
	}
	return nb.lastMate(op)
}

// run returns op's run of one family, or the part of it on either side of op.
func (nb *neighbourhood) run(op int32) (first, last int32) {
	switch nb.rng.IntN(4) {
	case 0:
		return nb.firstMate(op), nb.runEnd(op)
	case 1:
		return nb.runStart(op), nb.lastMate(op)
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
			target = nb.runStart(nb.nodes[target].prev)
			if nb.sameFamily(op, nb.nodes[target].prev) {
				break
			}
		}
		nb.advanceBlock(first, last, target)
		return
	}
	target := last
	for ; runs > 0 && nb.movable(nb.nodes[target].next); runs-- {
		target = nb.runEnd(nb.nodes[target].next)
		if nb.sameFamily(op, nb.nodes[target].next) {
			break
		}
	}
	nb.postponeBlock(first, last, target)
}

// passRival lets op go before one that kept a resource or a material from it, or before what that one waited for.
func (nb *neighbourhood) passRival(op int32) {
	cause := nb.plan.Bookings[op].Cause
	if cause != timetable.ByResource && cause != timetable.ByStock {
		return
	}
	rival := nb.nodes[op].heldBy
	for steps := nb.distance(); steps > 1 && nb.movable(rival) && nb.movable(nb.nodes[rival].heldBy); steps-- {
		rival = nb.nodes[rival].heldBy
	}
	if cause == timetable.ByStock || nb.rng.IntN(4) == 0 {
		rival = nb.earlierUser(op)
	}
	if !nb.movable(rival) || nb.position(rival) > nb.position(op) {
		return
	}
	if nb.coin() {
		nb.advance(op, nb.position(rival))
	} else {
		nb.shift(rival, nb.position(op)+1)
	}
}

// earlierUser returns one of the last operations before op that have what it waited for, or none.
func (nb *neighbourhood) earlierUser(op int32) int32 {
	booking, found, wanted := &nb.plan.Bookings[op], none, nb.distance()
	for at := nb.position(op) - 1; at >= nb.begin && wanted > 0; at-- {
		other := nb.list[at]
		if nb.uses(other, booking.Cause, booking.Scarce) {
			found, wanted = other, wanted-1
		}
	}
	return found
}

func (nb *neighbourhood) uses(op int32, cause timetable.Cause, scarce int32) bool {
	if cause == timetable.ByStock {
		for _, flow := range nb.Steps[op].Takes {
			if flow.Material == scarce {
				return true
			}
		}
		return false
	}
	for _, resource := range nb.plan.Resources(op) {
		if resource == scarce {
			return true
		}
	}
	return false
}

// shiftAnywhere moves op along the list, whatever lies there.
func (nb *neighbourhood) shiftAnywhere(op int32) {
	leap := 1 + int32(nb.rng.IntN(min(int(nb.end-nb.begin), farthest)))
	if nb.coin() {
		nb.advance(op, nb.position(op)-leap)
	} else {
		nb.shift(op, nb.position(op)+1+leap)
	}
}

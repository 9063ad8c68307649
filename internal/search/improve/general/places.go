package general

import (
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// place is where an operation could go: on an option's machine, between two neighbours, either of which may be none.
type place struct {
	option, machine, prev, next int32
}

// positionAt returns the first position of the window that begins at an instant of the clock or later.
func (nb *neighbourhood) positionAt(worked shop.Time) int32 {
	window := nb.list[nb.begin:nb.end]
	return nb.begin + int32(sort.Search(len(window), func(i int) bool { return nb.nodes[window[i]].begins >= worked }))
}

// leeway returns the span of the clock's time in which op could begin without moving what it is linked to.
func (nb *neighbourhood) leeway(op int32) (from, until shop.Time) {
	step, n := &nb.Steps[op], &nb.nodes[op]
	from, until = nb.units.clock.Worked(step.Earliest), shop.Never
	for i := range step.In {
		if link := &step.In[i]; nb.InForce(link, nb.plan.Routes) {
			from = max(from, nb.units.clock.Worked(nb.plan.Bookings[link.From].End))
		}
	}
	for i := range step.Out {
		if link := &step.Out[i]; nb.InForce(link, nb.plan.Routes) {
			until = min(until, nb.nodes[link.To].begins)
		}
	}
	if until == shop.Never {
		until = n.finishes + min(n.all.slack, shop.Time(nb.units.jobLength))
	}
	return max(min(from, n.begins), nb.nodes[nb.list[nb.begin]].begins) - (n.finishes-n.begins)/2, until
}

// placeOn returns a place in one of op's options at a time that suits its job.
func (nb *neighbourhood) placeOn(op, option int32) place {
	from, until := nb.leeway(op)
	pl := nb.placeAt(op, option, nb.positionAt(from+int64(nb.rng.IntN(int(max(0, until-from))+2))))
	if pl.machine != none && nb.Machines[pl.machine].Setups != nil && nb.rng.IntN(4) > 0 {
		return nb.cheapestNear(op, pl)
	}
	return pl
}

// placeAt returns the place in an option that a position of the list stands for.
func (nb *neighbourhood) placeAt(op, option, position int32) place {
	pl := place{option, nb.Steps[op].Options[option].Machine, none, none}
	if pl.machine == none {
		return pl
	}
	for at := position - 1; at >= nb.begin && pl.prev == none; at-- {
		if other := nb.list[at]; nb.nodes[other].machine == pl.machine && other != op {
			pl.prev = nb.lastMate(other)
		}
	}
	for at := position; at < nb.end && pl.prev == none && pl.next == none; at++ {
		if other := nb.list[at]; nb.nodes[other].machine == pl.machine && other != op {
			pl.next, pl.prev = other, nb.skip(op, nb.nodes[other].prev, false)
		}
	}
	if pl.prev == op {
		pl.prev = nb.nodes[op].prev
	}
	if pl.prev != none {
		pl.next = nb.skip(op, nb.nodes[pl.prev].next, true)
	}
	return pl
}

// skip returns a neighbour on a machine, or where that is op the one beyond it.
func (nb *neighbourhood) skip(op, neighbour int32, forward bool) int32 {
	switch {
	case neighbour != op:
		return neighbour
	case forward:
		return nb.nodes[op].next
	}
	return nb.nodes[op].prev
}

// addedChangeover returns by how much a machine's changeovers grow with op in a place.
func (nb *neighbourhood) addedChangeover(op int32, pl place) shop.Time {
	return nb.changeoverBetween(pl.machine, pl.prev, op) + nb.changeoverBetween(pl.machine, op, pl.next) -
		nb.changeoverBetween(pl.machine, pl.prev, pl.next)
}

func (nb *neighbourhood) placeOf(op int32) place {
	n := &nb.nodes[op]
	return place{nb.plan.Bookings[op].Option, n.machine, n.prev, n.next}
}

// cheapestNear returns the place near another that adds the least changeover, other than where op is.
func (nb *neighbourhood) cheapestNear(op int32, pl place) place {
	best, least, own := pl, shop.Never, nb.placeOf(op)
	consider := func(other place) {
		if added := nb.addedChangeover(op, other); added < least && other != own {
			best, least = other, added
		}
	}
	consider(pl)
	left, right := pl, pl
	for range 1 + nb.rng.IntN(longestBlock) {
		if nb.movable(left.prev) {
			first := nb.firstMate(left.prev)
			left.prev, left.next = nb.skip(op, nb.nodes[first].prev, false), nb.skip(op, first, true)
			consider(left)
		}
		if nb.movable(right.next) {
			last := nb.lastMate(right.next)
			right.prev, right.next = nb.skip(op, last, false), nb.skip(op, nb.nodes[last].next, true)
			consider(right)
		}
	}
	return best
}

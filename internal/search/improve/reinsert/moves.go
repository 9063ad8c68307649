package reinsert

import (
	"slices"

	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// The shares of the kinds of move; the rest swap the operation at the cursor with a rival.
	reassignShare = 0.25
	jobShare      = 0.25
	batchShare    = 0.3
	restoreShare  = 0.3
	manneredShare = 0.05
	// nearerRival is the chance that a search for a rival stops at each that it meets.
	nearerRival = 0.3
	// untieShare is the share of moves in a small shop that part operations which a maximum lag ties together.
	untieShare = 0.3
	// untieOperations is the size of shop up to which that is worth the builder's retreats.
	untieOperations = 40
	// rivalReach is how far along the list a rival is sought.
	rivalReach = 400
)

// move rearranges a segment of the list, and changes some of its operations' requests.
type move struct {
	first   int
	segment []int32
	changes []change
	// unties says that operations go alone, whatever a maximum lag ties to them.
	unties bool
}

type change struct {
	op      int32
	request timetable.Request
}

// propose draws a move at the cursor. It reports false where that kind of move has nothing to change.
func (a *annealer) propose() bool {
	rng, op := a.task.RNG, a.current.list[a.cursor]
	a.first, a.segment, a.changes = a.cursor, append(a.segment[:0], op), a.changes[:0]
	if a.Ops[op].Started {
		return false
	}
	a.unties = len(a.Ops) <= untieOperations && rng.Chance(untieShare)
	switch {
	case a.pricesMoves && rng.Chance(restoreShare):
		return a.restore(op)
	case a.batches(op) && rng.Chance(batchShare):
		return a.rebatch(op)
	case a.hasChoice(op) && rng.Chance(reassignShare):
		a.reassign(op)
		if rng.IntN(2) == 0 {
			return true
		}
	case a.features.Has(shop.Changeovers|shop.Batches) && rng.Chance(manneredShare):
		r := a.change(op)
		r.Insertion = (r.Insertion + 1 + timetable.Insertion(rng.IntN(2))) % (timetable.JoinLast + 1)
		if rng.IntN(2) == 0 {
			return true
		}
	}
	rival := a.rival(op)
	if rival == shop.None {
		return len(a.changes) > 0
	}
	wholeJob := rng.Chance(jobShare)
	if rng.IntN(2) == 0 {
		a.advance(rival, a.cursor, wholeJob)
	} else {
		a.postpone(op, int(a.current.position[rival]), wholeJob)
	}
	return true
}

// change returns the request that the move gives an operation, to set.
func (a *annealer) change(op int32) *timetable.Request {
	i := slices.IndexFunc(a.changes, func(c change) bool { return c.op == op })
	if i < 0 {
		i, a.changes = len(a.changes), append(a.changes, change{op, a.current.requests[op]})
	}
	return &a.changes[i].request
}

// free lets an operation that moves start when and where it can, unless the move has decided that already.
func (a *annealer) free(op int32) {
	if a.Ops[op].Pin != shop.Unpinned || slices.ContainsFunc(a.changes, func(c change) bool { return c.op == op }) {
		return
	}
	r := a.change(op)
	r.NotBefore = 0
	if a.task.RNG.Chance(adaptShare) {
		r.KeepUntil = 0
		if !a.keepsOrders {
			r.Insertion = timetable.Earliest
		}
	}
}

func (a *annealer) machineOf(op int32) int32 {
	return a.Ops[op].Options[max(0, a.current.requests[op].Option)].Machine
}

func (a *annealer) batches(op int32) bool {
	machine := a.machineOf(op)
	return machine != shop.None && a.Machines[machine].BatchCapacity > 0
}

// rival returns a later operation of another job that takes the same machine or resource, or None.
func (a *annealer) rival(op int32) int32 {
	machine, resources, rival := a.machineOf(op), a.current.requests[op].Resources, shop.None
	if i := slices.IndexFunc(a.changes, func(c change) bool { return c.op == op }); i >= 0 && a.changes[i].request.Option != shop.None {
		machine = a.Ops[op].Options[a.changes[i].request.Option].Machine
	}
	if machine != shop.None && a.task.RNG.IntN(2) == 0 {
		resources = nil
	}
	for _, other := range a.current.list[a.cursor+1 : min(len(a.Ops), a.cursor+rivalReach)] {
		if a.Ops[other].Job == a.Ops[op].Job || a.Ops[other].Started {
			continue
		}
		shares := machine != shop.None && a.machineOf(other) == machine
		for _, resource := range resources {
			shares = shares || slices.Contains(a.current.requests[other].Resources, resource)
		}
		if shares || len(a.Ops) <= untieOperations && a.task.RNG.IntN(4) == 0 {
			if rival = other; a.task.RNG.Chance(nearerRival) {
				break
			}
		}
	}
	return rival
}

// reassign gives an operation a random option, and at times random resources.
func (a *annealer) reassign(op int32) {
	rng, o, r := a.task.RNG, &a.Ops[op], a.change(op)
	r.Option, r.Resources, r.NotBefore = int32(rng.IntN(len(o.Options))), nil, 0
	if other := int32(rng.IntN(len(o.Options))); o.Options[other].Duration < o.Options[r.Option].Duration && rng.IntN(2) == 0 {
		r.Option = other
	}
	if needs := o.NeedsOf(r.Option); len(needs) > 0 && rng.IntN(2) == 0 {
		r.Resources = make([]int32, len(needs))
		for k, need := range needs {
			r.Resources[k] = need.Candidates[rng.IntN(len(need.Candidates))]
		}
	}
}

// rebatch has a batch wait for a later operation of its family, or postpones the whole batch.
func (a *annealer) rebatch(op int32) bool {
	c, rng, machine := &a.current, a.task.RNG, a.machineOf(op)
	reach := c.list[a.cursor+1 : min(len(a.Ops), a.cursor+rivalReach)]
	if rng.IntN(3) == 0 {
		return a.swapBatches(op, reach)
	}
	for _, other := range reach {
		o := &a.Ops[other]
		if o.Family != a.Ops[op].Family || o.Job == a.Ops[op].Job || o.Pin != shop.Unpinned || a.sameBatch(op, other) {
			continue
		}
		if option := o.OptionOn(machine); option != shop.None && rng.Chance(nearerRival) {
			*a.change(other) = timetable.Request{Option: option, Insertion: timetable.JoinLast, KeepUntil: shop.Never}
			a.advance(other, a.cursor+1, false)
			return true
		}
	}
	return false
}

func (a *annealer) sameBatch(x, y int32) bool {
	return a.current.start[x] == a.current.start[y] && a.machineOf(x) == a.machineOf(y)
}

// swapBatches puts the next batch on an operation's machine before the operation's own.
func (a *annealer) swapBatches(op int32, reach []int32) bool {
	a.beginShift(a.cursor)
	leader := shop.None
	for _, other := range reach {
		if leader == shop.None && a.machineOf(other) == a.machineOf(op) && !a.sameBatch(op, other) {
			leader = other
		}
		if leader != shop.None && a.sameBatch(leader, other) {
			a.shiftTo(other, a.cursor, earlier)
		}
	}
	a.endShift(earlier)
	return leader != shop.None
}

// restore puts an operation, and at times the rest of its job, back where the earlier plan had it.
func (a *annealer) restore(op int32) bool {
	c, last := &a.current, op
	if a.task.RNG.IntN(2) == 0 {
		last = a.Jobs[a.Ops[op].Job].Last
	}
	if !a.Baseline[op].Planned() || c.start[op] == a.Baseline[op].Start && a.machineOf(op) == a.Baseline[op].Machine {
		return false
	}
	// Placed first, the operations get their old times if those are not taken for good.
	to := a.cursor
	for to > 0 && c.end[c.list[to-1]] > a.Baseline[op].Start && a.cursor-to < rivalReach {
		to--
	}
	a.beginShift(to)
	for ; op <= last && a.Baseline[op].Planned() && a.Ops[op].Pin == shop.Unpinned; op++ {
		*a.change(op) = timetable.Planned(a.Problem, op)
		a.shiftTo(op, to, earlier)
	}
	a.endShift(earlier)
	return len(a.changes) > 0
}

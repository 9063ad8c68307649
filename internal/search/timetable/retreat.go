package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// MostRetreats is a new builder's limit for one Append. The second half of them goes behind all that is booked.
	MostRetreats = 400
	// MostRetreatWork is the placements for each operation of a list past which its order is not worth the retreats.
	MostRetreatWork = 12
	// mostPushes is how often a link may push the operations between its two ends. They may be what delays its later
	// end, so after that the earlier one gives way to them.
	mostPushes = 3
	// mostGrowths is how often a batch is placed again for one operation, which may have to follow one of its members.
	mostGrowths = 3
)

// retreating is the builder's memory of what retreats have asked for.
type retreating struct {
	// floors is indexed by operation, and raised lists those that are set.
	floors   []floor
	raised   []int32
	amended  Request
	retreats int
	chain    []int32
	// hopeless is the start past which a link that still fails will never hold.
	hopeless shop.Time
}

// floor is what retreats ask of one operation.
type floor struct {
	notBefore, minEnd shop.Time
	// pushes and growths count the retreats that were made for it.
	pushes, growths int32
	// option and batch overrule the request's where batched is true.
	option       int32
	batch        BatchRule
	set, batched bool
}

func (f *floor) apply(r *Request) {
	r.NotBefore, r.MinEnd = max(r.NotBefore, f.notBefore), max(r.MinEnd, f.minEnd)
	r.rigid = r.rigid || f.growths >= mostGrowths
	if f.batched {
		r.Option, r.Batch, r.KeepUntil = f.option, f.batch, shop.Never
	}
}

func (b *Builder) floorOf(op int32) *floor {
	if b.floors == nil {
		b.floors = make([]floor, len(b.Steps))
	}
	if !b.floors[op].set {
		b.floors[op].set, b.raised = true, append(b.raised, op)
	}
	return &b.floors[op]
}

func (b *Builder) dropFloors() {
	for _, op := range b.raised {
		b.floors[op] = floor{}
		if b.heldAtLeast != nil {
			b.heldAtLeast[op] = 0
		}
	}
	b.raised = b.raised[:0]
}

// retreatTo takes out an operation and all that was placed since, to be placed again in the same order. Those that give
// way go last but one, before the operation that was placed last.
func (b *Builder) retreatTo(op int32, givingWay []int32) {
	from := int(b.position[op])
	for _, other := range givingWay {
		from = min(from, int(b.position[other]))
	}
	undone := b.list[from:]
	for i, other := range slices.Backward(undone) {
		if !slices.Contains(givingWay, other) {
			b.pending = append(b.pending, turn{op: other})
		}
		if i == len(undone)-1 {
			for _, yielding := range givingWay {
				b.pending = append(b.pending, turn{op: yielding})
			}
		}
	}
	b.Touched = min(b.Touched, from)
	b.unplace(from)
}

// mend retreats so that a link of the operation that was placed last can hold, if any retreat can.
func (b *Builder) mend(op int32, conflict Conflict) {
	earlier := conflict.Earlier
	if b.retreats >= b.Retreats || conflict.Kind == HeldTooLong && conflict.Next == op {
		return
	}
	b.retreats++
	if b.retreats == MostRetreats/2 {
		b.hopeless = b.horizon(0)
	}
	own, fixed := b.floorOf(op), b.Steps[earlier].Pinned
	own.pushes++
	if conflict.Kind == HeldTooLong && b.canPush(conflict) && (fixed || own.pushes <= mostPushes) {
		b.floorOf(earlier)
		b.heldAtLeast[earlier] = conflict.Until
		b.retreatTo(conflict.Next, nil)
		return
	}
	if fixed || b.retreats > MostRetreats/2 && b.Bookings[earlier].Start > b.hopeless {
		return
	}
	floor := b.floorOf(earlier)
	switch {
	case b.retreats == MostRetreats/2:
		// Gap after gap has been too short, and behind all bookings there is room.
		floor.notBefore = max(floor.notBefore, b.lastEnd())
	case conflict.Kind == EndsTooEarly:
		floor.minEnd = conflict.Until
	case conflict.Kind == StartsTooEarly:
		floor.notBefore = conflict.Until
	default:
		floor.notBefore, b.heldAtLeast[earlier] = b.endOf(conflict.Next), 0
	}
	if own.pushes <= mostPushes {
		b.retreatTo(earlier, nil)
		return
	}
	b.chain = b.chain[:0]
	b.collectTied(earlier)
	b.retreatTo(earlier, b.chain)
}

// canPush reports whether the operation that a hold runs into may start later for it.
func (b *Builder) canPush(conflict Conflict) bool {
	holder, next := conflict.Earlier, conflict.Next
	return !b.Steps[next].Pinned && (b.Steps[holder].Pinned || b.position[next] > b.position[holder])
}

func (b *Builder) endOf(op int32) shop.Time {
	if b.states[op] == reserved {
		return b.reserved[op].End
	}
	return b.Bookings[op].End
}

// lastEnd returns when all machines and resources are free of what is booked.
func (b *Builder) lastEnd() (end shop.Time) {
	for _, op := range b.list[max(0, len(b.list)-len(b.machines)*FarLookback-FarLookback):] {
		if b.Bookings[op].End < shop.Never {
			end = max(end, b.Bookings[op].End)
		}
	}
	return end
}

// collectTied lists an operation, and then those before it that it would push if it started later.
func (b *Builder) collectTied(op int32) {
	b.chain = append(b.chain, op)
	links := b.Steps[op].In
	for i := range links {
		link := &links[i]
		if link.Ties() && b.InForce(link, b.Routes) && !b.Steps[link.From].Pinned &&
			!slices.Contains(b.chain, link.From) {
			b.collectTied(link.From)
		}
	}
}

// growBatch retreats to the operation that opened a batch, so that the one on top can be in it. The longer of the two
// opens it this time.
func (b *Builder) growBatch(op, opener int32, pl *Placement) {
	joining, opening := b.floorOf(op), b.floorOf(opener)
	joining.growths++
	joining.batched, joining.option, joining.batch = true, pl.Option, JoinBatch
	opening.batched, opening.option, opening.batch = true, b.Bookings[opener].Option, OpenBatch
	opening.notBefore = max(opening.notBefore, pl.Start)
	longer := b.Steps[op].Options[pl.Option].Duration > b.Bookings[opener].Work
	b.retreatTo(opener, nil)
	if longer {
		joining.batch, joining.notBefore, opening.batch = OpenBatch, max(joining.notBefore, pl.Start), JoinBatch
		b.pending = append(b.pending, turn{op: op})
	}
}

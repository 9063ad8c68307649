package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// ConflictKind says how a booking breaks a link.
type ConflictKind uint8

// The kinds.
const (
	NoConflict ConflictKind = iota
	// EndsTooEarly says that the earlier operation has to end at Until or later.
	EndsTooEarly
	// StartsTooEarly says that it has to start at Until or later, when the machine that it fills is ready.
	StartsTooEarly
	// HeldTooLong says that its machine is free only at Until, which is too late for Next.
	HeldTooLong
)

// Conflict is a link that a booking breaks.
type Conflict struct {
	Kind          ConflictKind
	Earlier, Next int32
	Until         shop.Time
}

var noConflict Conflict

// fillsFrom returns when a link takes the machine of its later operation, as far as that is still to come.
func (t *Timetable) fillsFrom(link *primitive.Link) shop.Time {
	return max(t.Bookings[link.From].Start, t.Problem.Now)
}

// isBeingFilled reports whether an operation has had its machine since before the present.
func (t *Timetable) isBeingFilled(op int32) bool {
	return t.heldAtLeast != nil && slices.ContainsFunc(t.Steps[op].In, func(link primitive.Link) bool {
		before := &t.Steps[link.From]
		return link.Takes && before.Started && before.Earliest < t.Problem.Now && t.InForce(&link, t.Routes)
	})
}

// isOpen reports whether an operation keeps its machine for one that is not booked, besides that at work.
func (t *Timetable) isOpen(holder int32) bool {
	return t.Steps[holder].Holding && t.states[holder] == booked && t.awaited(holder, t.op) != shop.None
}

// awaited returns an operation that the end of a hold waits for, other than the given one, or None.
func (t *Timetable) awaited(holder, except int32) int32 {
	links := t.Steps[holder].Out
	for i := range links {
		link := &links[i]
		if link.HoldsUntil != primitive.NoEvent && link.To != except && t.states[link.To] != booked &&
			t.InForce(link, t.Routes) {
			return link.To
		}
	}
	return shop.None
}

// clashesWithOwnHold reports whether the trial would wait for a machine that is held until it has started or ended.
func (t *Timetable) clashesWithOwnHold(line *timeline, i int) bool {
	pl := t.trial
	for k := range t.step.In {
		link := &t.step.In[k]
		if link.HoldsUntil == primitive.NoEvent || t.states[link.From] != booked ||
			t.Bookings[link.From].Machine != line.id || !t.InForce(link, t.Routes) {
			continue
		}
		if i == 0 || line.slots[i-1].op != link.From || pl.OwnChangeover+t.Steps[link.From].Teardown > 0 ||
			link.HoldsUntil == primitive.End && pl.End > pl.Start {
			return true
		}
	}
	return false
}

// keepTies extends the holds that wait for an operation just booked, and counts what its links miss.
func (t *Timetable) keepTies(op int32, pl *Placement) Conflict {
	first, booking := noConflict, &t.Bookings[op]
	note := func(conflict Conflict, missed shop.Time) {
		booking.Missed = min(booking.Missed+missed, shop.MaxTime)
		booking.short = booking.short || conflict.Kind != EndsTooEarly
		if first.Kind == NoConflict {
			first = conflict
		}
	}
	if previous := booking.Previous; previous != shop.None && !t.Steps[previous].Started && t.isBeingFilled(op) {
		booking.Missed, booking.short = booking.Missed+1, true
	}
	links := t.Steps[op].In
	for i := range links {
		link := &links[i]
		if !link.Ties() || t.states[link.From] != booked || !t.InForce(link, t.Routes) {
			continue
		}
		before := &t.Bookings[link.From]
		if wait := pl.Start - before.End; wait > link.Most {
			note(Conflict{Kind: EndsTooEarly, Earlier: link.From, Until: pl.Start - link.Most}, wait-link.Most)
		}
		if early := pl.takenFrom - t.fillsFrom(link); link.Takes && pl.Machine != shop.None && early > 0 {
			note(Conflict{Kind: StartsTooEarly, Earlier: link.From, Until: pl.takenFrom}, early)
		}
		if link.HoldsUntil != primitive.NoEvent && before.Machine != shop.None {
			until := pl.Start
			if link.HoldsUntil == primitive.End {
				until = pl.End
			}
			if conflict, overlap := t.extendHold(link.From, until); overlap > 0 {
				note(conflict, overlap)
			}
		}
	}
	return first
}

// extendHold keeps an operation's machine until an instant, and returns by how much that runs into the next slot.
func (t *Timetable) extendHold(holder int32, until shop.Time) (conflict Conflict, overlap shop.Time) {
	line, step, i := &t.machines[t.Bookings[holder].Machine], &t.Steps[holder], t.slotOf(holder)
	if i < 0 && step.Started {
		// All started work of a machine shares its first slot.
		i = 0
	}
	free := line.Calendar.Advance(until, step.Teardown)
	if i < 0 || free <= line.slots[i].free {
		return noConflict, 0
	}
	t.log = append(t.log, change{kind: slotExtended, id: line.id, index: int32(i), to: line.slots[i].free})
	line.slots[i].free, t.settled = free, max(t.settled, free)
	if i+1 == len(line.slots) || t.allowsNext(line, i+1, line.slots[i].family, free) {
		return noConflict, 0
	}
	next := &line.slots[i+1]
	return Conflict{Kind: HeldTooLong, Earlier: holder, Next: next.op, Until: free}, max(1, free-next.from)
}

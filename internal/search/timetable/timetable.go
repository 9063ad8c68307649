// Package timetable is the one placer: it puts an operation in time under every primitive, takes it out, undoes both,
// and says what held it up.
//
// A Timetable finds and books one operation's time among those that are booked. A Builder places a whole list, and
// goes back where a link or a hold needs an earlier operation to start later.
package timetable

import (
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// spareTime is how long past all bookings, all exceptions and one rotation of the shifts a search for room goes on. It
// covers a change of the clocks.
const spareTime = 2 * 7 * 24 * time.Hour

// mostPatience is how many such spans past the last start a search for room goes on: over fifty years. A downtime that
// lies further ahead would otherwise be walked to shift by shift.
const mostPatience = 1000

// state says whether an operation has a place.
type state uint8

const (
	unbooked state = iota
	// reserved keeps the time of a pinned operation free until its turn.
	reserved
	booked
)

// Timetable holds the booked operations. Its Plan has their bookings, to read; a job's route may be changed while none
// of its operations is booked.
type Timetable struct {
	*primitive.Model
	*Plan
	// Rechoice says what an operation may choose anew when it would end after its request's KeepUntil.
	Rechoice Rechoice
	// WorkWeight is what a tick of work or changeover counts, in eighths of a tick of the end, when options compete.
	WorkWeight int64

	states    []state
	machines  []timeline
	resources []profile
	stocks    []stock
	batches   []batch
	// spans holds the working spans of each operation whose lot moves on in parts.
	spans [][]shop.Span
	// heldAtLeast is how long the machine of an operation is known to stay held, while that hold is open.
	heldAtLeast []shop.Time

	// log undoes all changes, and loggedAt is where each operation's begin.
	log      []change
	loggedAt []int32
	// reservations counts the pins that were reserved. With any, front is the latest start that is booked.
	reservations int
	front        shop.Time
	// settled is an instant after which all bookings have ended and all calendars only repeat.
	settled, calendarsSettled, patience shop.Time

	finder
}

// New returns an empty timetable.
func New(m *primitive.Model) *Timetable {
	p, n := m.Problem, len(m.Steps)
	t := &Timetable{
		Model: m, Plan: NewPlan(m), states: make([]state, n), loggedAt: make([]int32, n),
		finder: newFinder(len(p.Resources)),
	}
	for i := range m.Machines {
		t.machines = append(t.machines, timeline{Machine: m.Machines[i], id: int32(i)})
		t.calendarsSettled = max(t.calendarsSettled, m.Machines[i].Calendar.Settled())
	}
	for r := range p.Resources {
		t.resources = append(t.resources, newProfile(&p.Resources[r]))
		t.calendarsSettled = max(t.calendarsSettled, p.Resources[r].Settled())
	}
	for i := range m.Stocks {
		t.stocks = append(t.stocks, newStock(&m.Stocks[i]))
	}
	if m.Traits.Has(primitive.BatchChoices) {
		t.batches = make([]batch, n)
	}
	if m.Traits.Has(primitive.Ties) {
		t.heldAtLeast = make([]shop.Time, n)
	}
	if slices.ContainsFunc(m.Steps, func(step primitive.Step) bool { return step.Parted }) {
		t.spans = make([][]shop.Span, n)
	}
	if p.Clock != nil {
		t.patience = int64((time.Duration(p.Clock.RotationSeconds())*time.Second+spareTime)/p.Clock.Unit) * p.Scale
	}
	t.settled = t.calendarsSettled
	return t
}

// IsBooked reports whether an operation has its place.
func (t *Timetable) IsBooked(op int32) bool {
	return t.states[op] == booked
}

// horizon returns the instant at which a search for room that began at from is given up.
func (t *Timetable) horizon(from shop.Time) shop.Time {
	settled := max(from, t.settled)
	if t.patience > 0 {
		settled = min(settled, max(from, t.front)+mostPatience*t.patience)
	}
	return min(settled+t.patience+1, shop.Never)
}

// Book takes the time that Find has just returned for an operation. It returns the first link or hold that the booking
// breaks and that a later start of another operation could mend. The booking's Missed counts them all.
func (t *Timetable) Book(op int32, pl *Placement) Conflict {
	step := &t.Steps[op]
	t.enter(op, pl, booked)
	if pl.End >= shop.Never {
		return noConflict
	}
	t.front = max(t.front, pl.Start)
	if !step.Intricate {
		return noConflict
	}
	for _, flow := range step.Takes {
		t.changeStock(flow.Material, stockEvent{pl.Start, -flow.Amount, op})
	}
	for _, flow := range step.Gives {
		t.changeStock(flow.Material, stockEvent{pl.End, flow.Amount, op})
	}
	return t.keepTies(op, pl)
}

// enter records a placement, and holds its machine and its resources.
func (t *Timetable) enter(op int32, pl *Placement, as state) {
	t.loggedAt[op] = int32(len(t.log))
	t.log = append(t.log, change{kind: stateChanged, id: op, index: int32(t.states[op]), from: t.front})
	t.states[op], t.Bookings[op] = as, pl.Booking
	if own := t.Resources(op); len(own) > 0 {
		for i := copy(own, pl.resources); i < len(own); i++ {
			own[i] = shop.None
		}
	}
	if t.Details != nil {
		t.Details[op] = pl.detail(t.Details[op].Handovers)
	}
	if pl.End >= shop.Never || pl.Option == shop.None {
		return
	}
	t.settled = max(t.settled, pl.End)
	if pl.Machine != shop.None {
		t.holdMachine(op, pl)
	}
	for i := range pl.holds {
		t.holdResource(op, &pl.holds[i])
	}
	if t.Steps[op].Parted {
		t.spans[op] = append(t.spans[op][:0], pl.spans...)
		// What follows in parts may have to wait until the last of them has come.
		for _, link := range t.Steps[op].Out {
			t.settled = max(t.settled, pl.End+link.Least)
		}
	}
}

// Skip books an operation off its job's route, which takes nothing. Its times are only a place among the others.
func (t *Timetable) Skip(op int32, at shop.Time) {
	t.best.clear()
	t.best.Booking = Booking{
		Start: at, End: at, Option: shop.None, Machine: shop.None, Previous: shop.None, HeldBy: shop.None,
	}
	t.enter(op, t.best, booked)
}

// TakeOut frees all that a booked operation holds, and undoes its changes of stock. The others stay as they are, even
// where its batch could be shorter or its neighbours then need a longer changeover.
func (t *Timetable) TakeOut(op int32) {
	own := int(t.loggedAt[op]) + 1
	t.log = append(t.log, change{kind: stateChanged, id: op, index: int32(t.states[op]), from: t.front})
	t.states[op] = unbooked
	for ; t.log[own].kind != stateChanged; own++ {
		switch c := t.log[own]; c.kind {
		case slotAdded, batchJoined:
			t.freeMachine(op)
		case resourceHeld:
			t.holdResource(shop.None, &hold{c.id, int32(-c.amount), c.from, c.to})
		case stockChanged:
			t.changeStock(c.id, stockEvent{c.from, -c.amount, shop.None})
		}
	}
}

type changeKind uint8

const (
	stateChanged changeKind = iota
	slotAdded
	slotRemoved
	slotExtended
	batchJoined
	batchLeft
	resourceHeld
	stockChanged
)

// change is an entry of the log. Its id is an operation, a machine, a resource or a material.
type change struct {
	kind changeKind
	// splitFrom and splitTo say that a hold made new steps of its profile, at index and at other.
	splitFrom, splitTo bool
	id, index, other   int32
	amount             int64
	from, to           shop.Time
}

// Mark returns the present state, to go back to.
func (t *Timetable) Mark() int {
	return len(t.log)
}

// Undo takes back all changes since a mark. An operation that was taken out and booked anew in that time returns to
// its place, but the caller must restore its booking in the plan.
func (t *Timetable) Undo(mark int) {
	for i := len(t.log) - 1; i >= mark; i-- {
		switch c := &t.log[i]; c.kind {
		case stateChanged:
			t.states[c.id], t.front = state(c.index), c.from
		case slotAdded:
			t.machines[c.id].remove(int(c.index))
		case resourceHeld:
			t.resources[c.id].undo(c)
		case slotRemoved:
			t.machines[c.id].insert(int(c.index), slot{c.from, c.to, c.other, t.Steps[c.other].Family})
		case slotExtended:
			t.machines[c.id].slots[c.index].free = c.to
		case batchJoined, batchLeft:
			t.batches[c.id] = batch{load: c.amount, last: c.index, members: c.other}
		case stockChanged:
			t.stocks[c.id].remove(int(c.index))
		}
	}
	t.log = t.log[:mark]
}

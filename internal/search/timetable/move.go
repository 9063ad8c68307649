package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mover changes the place of one operation, or one batch, in a valid schedule while all others stay. Nothing starts
// earlier than it did, and each machine keeps its order.
type mover struct {
	*Builder
	// supplied lists, by operation, those that take what it gives. It stands in for the stocks.
	supplied map[int32][]int32

	// members are what is lifted: an operation, and the others of the batch that it opened.
	members []int32
	// gap is where they were on their machine, and inPlace the state before they were lifted.
	gap, inPlace int
	// latestStart and latestEnd are what the others allow. Callers may lower them.
	latestStart, latestEnd shop.Time
}

// newMover returns nil if the placer cannot book the schedule exactly as it is.
func newMover(p *shop.Problem, s *shop.Schedule) *mover {
	m := primitive.Lower(p)
	supplied := peg(m, s)
	for op := range m.Steps {
		m.Steps[op].Takes, m.Steps[op].Gives = nil, nil
	}
	b, exact := Load(m, s)
	if !exact {
		return nil
	}
	b.reservations = 0
	return &mover{Builder: b, supplied: supplied}
}

// lift takes out an operation that has joined no other's batch. Either putBack or settle must follow.
func (m *mover) lift(op int32) {
	m.members, m.inPlace = append(m.members[:0], op), m.Mark()
	if machine := m.Bookings[op].Machine; machine != shop.None {
		m.gap = m.slotOf(op)
		if m.Machines[machine].BatchCapacity > 0 {
			for member := m.batches[op].last; member != op; member = m.Bookings[member].Previous {
				m.members = append(m.members, member)
			}
			m.batches[op].members = 1
		}
	}
	m.TakeOut(op)
	m.latestStart, m.latestEnd = shop.Never, shop.MaxTime
	for _, member := range m.members {
		m.keepClearOfSuccessors(member)
	}
}

func (m *mover) keepClearOfSuccessors(op int32) {
	step := &m.Steps[op]
	m.latestEnd = min(m.latestEnd, step.LatestEnd)
	if step.Pinned {
		m.latestStart = min(m.latestStart, step.Earliest)
	}
	for _, link := range m.inForce(step.Out) {
		next := &m.Bookings[link.To]
		if link.Part == 0 {
			m.latestEnd = min(m.latestEnd, next.Start-link.Least)
		} else {
			m.latestEnd = min(m.latestEnd, next.End-link.Least)
		}
	}
	for _, taker := range m.supplied[op] {
		m.latestEnd = min(m.latestEnd, m.Bookings[taker].Start)
	}
}

// inForce returns those of some links that hold on the plan's routes.
func (t *Timetable) inForce(links []primitive.Link) []primitive.Link {
	if !t.Traits.Has(primitive.RouteChoices) {
		return links
	}
	return slices.DeleteFunc(slices.Clone(links), func(link primitive.Link) bool { return !t.InForce(&link, t.Routes) })
}

// keepRequest returns the request for the lifted operation's present place.
func (m *mover) keepRequest() Request {
	op := m.members[0]
	r := m.Keep(op)
	r.NotBefore, r.Lookback, r.exact, r.rigid = m.Bookings[op].Start, Everywhere, true, true
	return r
}

// try returns the earliest placement for a request, or nil if that would disturb another operation.
// It does not look at the greatest distances of links.
func (m *mover) try(r *Request) *Placement {
	pl := m.findInGap(m.members[0], r, m.gap, m.latestEnd)
	if pl == nil || pl.Start > m.latestStart || pl.takenFrom > pl.wantedFrom {
		return nil
	}
	work := m.Steps[m.members[0]].Options[pl.Option].Duration
	for i, member := range m.members {
		pauses := i > 0 && m.Steps[member].Uninterrupted && pl.End-pl.Start != work
		if pauses || !m.holdersCanWait(member, pl) || !m.partsArrive(member, pl) {
			return nil
		}
	}
	return pl
}

// findInGap is Find for the request's own option and resources, one gap of the machine and a latest end. It returns nil
// where there is no such place.
func (t *Timetable) findInGap(op int32, r *Request, gap int, latestEnd shop.Time) *Placement {
	t.op, t.step, t.request, t.lookback = op, &t.Steps[op], r, Everywhere
	t.findReady()
	t.best.cost, t.trial.takenFrom, t.trial.wantedFrom = latestEnd+1, 0, 0
	if mode := &t.step.Options[r.Option]; mode.Machine == shop.None {
		t.tryOption(r.Option, true)
	} else {
		line, from := &t.machines[mode.Machine], t.ready
		t.awaitFirstParts(mode, &from)
		t.kept = true
		t.describe(r.Option, line)
		t.tryGap(line, gap, r.Option, &from)
	}
	if t.best.cost > latestEnd {
		return nil
	}
	return t.best
}

// holdersCanWait reports whether the machines that are held for an operation can be so until a placement.
func (m *mover) holdersCanWait(op int32, pl *Placement) bool {
	for _, link := range m.inForce(m.Steps[op].In) {
		machine := m.Bookings[link.From].Machine
		if link.HoldsUntil == primitive.NoEvent || machine == shop.None {
			continue
		}
		if machine == pl.Machine {
			if heldUntil(&link, &pl.Booking) > pl.takenFrom {
				return false
			}
			continue
		}
		// All started work of a machine shares its first slot.
		line, i := &m.machines[machine], max(0, m.slotOf(link.From))
		free := line.Calendar.Advance(heldUntil(&link, &pl.Booking), m.Steps[link.From].Teardown)
		if free > line.slots[i].free && i+1 < len(line.slots) && !m.allowsNext(line, i+1, line.slots[i].family, free) {
			return false
		}
	}
	return true
}

func heldUntil(link *primitive.Link, next *Booking) shop.Time {
	if link.HoldsUntil == primitive.End {
		return next.End
	}
	return next.Start
}

// partsArrive reports whether the steps that take an operation's lot in parts get each in time from a placement.
func (m *mover) partsArrive(op int32, pl *Placement) bool {
	if !m.Steps[op].Parted {
		return true
	}
	var s swaps
	defer s.undo()
	swap(&s, &m.Bookings[op], pl.Booking)
	swap(&s, &m.spans[op], pl.spans)
	swap(&s, &m.states[op], booked)
	for _, link := range m.inForce(m.Steps[op].Out) {
		if link.Part == 0 {
			continue
		}
		next := &m.Bookings[link.To]
		m.step = &m.Steps[link.To]
		swap(&s, &m.trial, &Placement{Booking: *next, spans: m.spans[link.To]})
		var from wait
		mode := &m.step.Options[next.Option]
		m.awaitFirstParts(mode, &from)
		if from.until > next.Start || !m.followsParts(&demand{setup: m.step.Setup, duration: mode.Duration}, &from) {
			return false
		}
	}
	return true
}

func (m *mover) putBack() {
	m.Undo(m.inPlace)
}

// settle books what is lifted at the placement that try has just returned.
func (m *mover) settle(pl *Placement) {
	op := m.members[0]
	m.Book(op, pl)
	for _, member := range m.members[1:] {
		m.Bookings[member].Start, m.Bookings[member].End = pl.Start, pl.End
		m.keepTies(member, pl)
	}
	for _, member := range m.members {
		for _, link := range m.inForce(m.Steps[member].Out) {
			if link.HoldsUntil != primitive.NoEvent && pl.Machine != shop.None {
				m.extendHold(member, heldUntil(&link, &m.Bookings[link.To]))
			}
			if link.Takes {
				m.fillLater(link.To)
			}
		}
	}
}

// fillLater frees an operation's machine until what fills it starts.
func (m *mover) fillLater(op int32) {
	booking := &m.Bookings[op]
	if booking.Machine == shop.None {
		return
	}
	from := booking.Start
	for _, link := range m.inForce(m.Steps[op].In) {
		from = min(from, m.fillsFrom(&link))
	}
	m.machines[booking.Machine].slots[m.slotOf(op)].from = from
}

// isAsPlanned reports whether an operation has the earlier plan's machine and start.
func (m *mover) isAsPlanned(op int32) bool {
	baseline, booking := m.Problem.Baseline, &m.Bookings[op]
	return baseline != nil && baseline[op].Planned() && baseline[op].Start == booking.Start &&
		baseline[op].Machine == booking.Machine
}

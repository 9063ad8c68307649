package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Trial asks what if: it lifts some operations out of a schedule and places them again, while all others stay.
type Trial struct {
	// among holds the schedule, and alone only the work that has started.
	among, alone *Builder
	lifted       []lifted
	ops          []int32
	isLifted     []bool
	// loaded is the state with every operation in its place.
	loaded int
}

// lifted is what a trial overwrites of an operation.
type lifted struct {
	step               primitive.Step
	booking            Booking
	detail             Detail
	batch              batch
	resources          []int32
	spans              []shop.Span
	loggedAt, position int32
}

// Waiver is what the lifted operations need not respect in one trial.
type Waiver struct {
	// Machines and Resources are free of all other work, and Materials are ample.
	Machines, Resources, Materials []int32
	// MachineHours and ResourceHours stand in for calendars. All of such a resource is there whenever it works.
	MachineHours, ResourceHours map[int32]*calendar.Calendar
	// Ends stand in for those of operations that have started.
	Ends map[int32]shop.Time
	// Pins frees the pinned starts, and Uninterrupted lets all work pause.
	Pins, Uninterrupted bool
}

// NewTrial loads a schedule of a problem without a choice of routes. It returns nil if the placer cannot book the
// schedule exactly as it is.
func NewTrial(p *shop.Problem, s *shop.Schedule) *Trial {
	m := primitive.Lower(p)
	among, exact := Load(m, s)
	if !exact {
		return nil
	}
	among.reservations = 0
	alone := NewBuilder(m)
	alone.pinned, alone.Rechoice = nil, OtherOptions
	alone.Reset()
	// No retreat moves what is pinned.
	for op := range m.Steps {
		m.Steps[op].Pinned, m.Steps[op].LatestEnd = true, shop.Never
	}
	return &Trial{among: among, alone: alone, isLifted: make([]bool, len(m.Steps)), loaded: among.Mark()}
}

// Effort counts the placements of all trials so far.
func (t *Trial) Effort() int { return t.among.Placed + t.alone.Placed }

// Lift puts back what was lifted before, and takes out operations that have not started. They come in the order of
// their starts, in which trials place them.
func (t *Trial) Lift(ops []int32) {
	b := t.among
	t.putBack()
	t.ops = append(t.ops, ops...)
	for _, op := range ops {
		t.isLifted[op] = true
	}
	for _, op := range ops {
		t.passBatchOn(op)
	}
	for _, op := range ops {
		t.lifted = append(t.lifted, t.save(op))
	}
	var taken []int32
	for _, op := range ops {
		b.TakeOut(op)
		step := &b.Steps[op]
		step.Pinned = b.Problem.Ops[op].Pin != shop.Unpinned
		// What is only borrowed, such as floor space, comes back when it did. Else it would have to be free for good.
		returned := func(flow shop.Flow) bool { return slices.Contains(taken, flow.Material) }
		for _, flow := range step.Takes {
			taken = append(taken, flow.Material)
		}
		for _, flow := range step.Gives {
			if returned(flow) {
				b.changeStock(flow.Material, stockEvent{b.Bookings[op].End, flow.Amount, op})
			}
		}
		step.Gives = slices.DeleteFunc(slices.Clone(step.Gives), returned)
	}
}

// passBatchOn gives a batch that an operation opened to a member that stays, if any does.
func (t *Trial) passBatchOn(op int32) {
	b := t.among
	machine := b.Bookings[op].Machine
	if machine == shop.None || b.Machines[machine].BatchCapacity == 0 {
		return
	}
	slot := &b.machines[machine].slots[b.slotOf(op)]
	if slot.op != op {
		return
	}
	member := b.batches[op].last
	for range b.batches[op].members {
		if !t.isLifted[member] {
			slot.op, b.batches[member] = member, b.batches[op]
			b.Bookings[member].Work, b.Bookings[op].Joined = b.Bookings[op].Work, true
			return
		}
		member = b.Bookings[member].Previous
	}
}

func (t *Trial) save(op int32) lifted {
	b := t.among
	saved := lifted{
		step: b.Steps[op], booking: b.Bookings[op], resources: slices.Clone(b.Resources(op)),
		loggedAt: b.loggedAt[op], position: b.position[op],
	}
	if b.Details != nil {
		saved.detail = b.Details[op]
	}
	if b.batches != nil {
		saved.batch = b.batches[op]
	}
	if b.spans != nil {
		saved.spans = slices.Clone(b.spans[op])
	}
	return saved
}

func (t *Trial) putBack() {
	b := t.among
	b.Undo(t.loaded)
	for i, op := range t.ops {
		saved := &t.lifted[i]
		b.Steps[op], b.Bookings[op], t.isLifted[op] = saved.step, saved.booking, false
		b.loggedAt[op], b.position[op] = saved.loggedAt, saved.position
		copy(b.Resources(op), saved.resources)
		if b.Details != nil {
			b.Details[op] = saved.detail
		}
		if b.batches != nil {
			b.batches[op] = saved.batch
		}
		if b.spans != nil {
			b.spans[op] = saved.spans
		}
	}
	t.ops, t.lifted = t.ops[:0], t.lifted[:0]
}

// Alone places the lifted operations in a shop that has only them and the work that has started. Each takes the option
// that ends first. The plan is nil where they break a rule, and else has their bookings until the next call.
func (t *Trial) Alone() *Plan {
	for i, op := range t.ops {
		t.alone.Steps[op].Gives, t.lifted[i].step.Gives = t.lifted[i].step.Gives, t.alone.Steps[op].Gives
	}
	plan := t.place(t.alone, func(i int) Request { return Request{Option: t.lifted[i].booking.Option} })
	for i, op := range t.ops {
		t.alone.Steps[op].Gives, t.lifted[i].step.Gives = t.lifted[i].step.Gives, t.alone.Steps[op].Gives
	}
	return plan
}

// AmongOthers places the lifted operations as early as the others and a waiver let them, and returns a plan as Alone
// does. The function may change an operation's request, which keeps its option and its resources.
func (t *Trial) AmongOthers(w *Waiver, amend func(op int32, r *Request)) *Plan {
	defer t.waive(w)()
	return t.place(t.among, func(i int) Request {
		was := &t.lifted[i]
		r := Request{Option: was.booking.Option, Resources: was.resources, KeepUntil: shop.Never, rigid: true}
		amend(t.ops[i], &r)
		return r
	})
}

func (t *Trial) place(b *Builder, request func(i int) Request) *Plan {
	for i, op := range t.ops {
		b.Requests[op] = request(i)
		b.Requests[op].Lookback = Everywhere
	}
	length := len(b.list)
	b.AppendAll(t.ops)
	b.Truncate(length)
	for _, op := range t.ops {
		if booking := &b.Bookings[op]; booking.Missed > 0 || booking.End >= shop.Never {
			return nil
		}
	}
	return b.Plan
}

// swaps undoes assignments, the last first.
type swaps []func()

func swap[T any](s *swaps, field *T, value T) {
	former := *field
	*field, *s = value, append(*s, func() { *field = former })
}

func (s *swaps) undo() {
	for _, undo := range slices.Backward(*s) {
		undo()
	}
}

// waive applies a waiver, and returns what takes it back.
func (t *Trial) waive(w *Waiver) (restore func()) {
	b := t.among
	var s swaps
	for _, machine := range w.Machines {
		line := &b.machines[machine]
		var slots []slot
		if len(line.slots) > 0 && b.Steps[line.slots[0].op].Started {
			// Started work keeps a slot, though one of no time, as a hold may extend that.
			slots = []slot{{op: line.slots[0].op, family: shop.None}}
		}
		swap(&s, &line.slots, slots)
		swap(&s, &line.InitialFamily, shop.None)
	}
	for _, resource := range w.Resources {
		swap(&s, &b.resources[resource].steps, newProfile(&b.Problem.Resources[resource]).steps)
	}
	for _, material := range w.Materials {
		swap(&s, &b.stocks[material].Stock, &primitive.Stock{})
	}
	for machine, hours := range w.MachineHours {
		swap(&s, &b.machines[machine].Calendar, hours)
	}
	for resource, hours := range w.ResourceHours {
		swap(&s, &b.resources[resource].calendar, hours)
		swap(&s, &b.resources[resource].varying, nil)
	}
	for op, end := range w.Ends {
		swap(&s, &b.Bookings[op].End, end)
	}
	for _, op := range t.ops {
		if w.Pins {
			swap(&s, &b.Steps[op].Pinned, false)
			swap(&s, &b.Steps[op].Earliest, b.Problem.Ops[op].Earliest)
		}
		if w.Uninterrupted {
			swap(&s, &b.Steps[op].Uninterrupted, false)
		}
	}
	return s.undo
}

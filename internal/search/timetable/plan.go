package timetable

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Cause says what an operation's start waited for last.
type Cause uint8

// The causes.
const (
	// ByRelease is a release, a pin or the request's own earliest start.
	ByRelease Cause = iota
	ByLink
	ByMachine
	ByResource
	ByStock
)

// Booking is where and when an operation runs.
type Booking struct {
	// End is Never where the operation found no time.
	Start, End shop.Time
	// Work and Changeover are the working times that the booking added to its machine.
	Work, Changeover shop.Time
	// Missed is the time by which it breaks pins, deadlines, links, holds and stock.
	Missed shop.Time
	// Option is None for an operation off its job's route.
	Option, Machine int32
	// Previous is what was before it on its machine when it was booked, or None.
	Previous int32
	// HeldBy is the operation behind the Cause, or None.
	HeldBy int32
	// Scarce is the resource or the material of the Cause.
	Scarce int32
	Cause  Cause
	// Joined says that it entered another operation's batch.
	Joined bool
	// InGap says that something was booked behind it on its machine already.
	InGap bool
	// short says that Missed holds something that the schedule's times alone do not show.
	short bool
}

// Detail is the part of a booking that few have.
type Detail struct {
	// Changeover is when the one before the operation runs, if it has needs. Otherwise it is empty.
	Changeover shop.Span
	// Handovers is never changed, so plans share it.
	Handovers      []shop.Handover
	changeoverWork shop.Time
}

// Plan holds a booking for each operation.
type Plan struct {
	model    *primitive.Model
	Bookings []Booking
	// Routes holds each job's.
	Routes []int32
	// Details is nil for a model without that trait.
	Details []Detail
	// resources holds, from an operation's offset on, what meets its needs and then those of its changeover.
	resources, offsets []int32
}

// NewPlan returns a plan without bookings, in which each job takes its first open route.
func NewPlan(m *primitive.Model) *Plan {
	p := &Plan{
		model: m, Bookings: make([]Booking, len(m.Steps)), Routes: make([]int32, len(m.Problem.Jobs)),
		offsets: make([]int32, len(m.Steps)+1),
	}
	for op := range m.Steps {
		step, most := &m.Steps[op], 0
		for option, mode := range step.Options {
			needs := len(step.NeedsOf(int32(option)))
			if mode.Machine != shop.None {
				needs += len(m.Machines[mode.Machine].ChangeoverNeeds)
			}
			most = max(most, needs)
		}
		p.offsets[op+1] = p.offsets[op] + int32(most)
	}
	p.resources = slices.Repeat([]int32{shop.None}, int(p.offsets[len(m.Steps)]))
	if m.Traits.Has(primitive.Details) {
		p.Details = make([]Detail, len(m.Steps))
	}
	for j := range p.Routes {
		for !m.Problem.Jobs[j].OpenRoutes.Has(p.Routes[j]) {
			p.Routes[j]++
		}
	}
	return p
}

// Resources returns what meets an operation's needs, then those of its changeover, and then None.
func (p *Plan) Resources(op int32) []int32 {
	return p.resources[p.offsets[op]:p.offsets[op+1]]
}

// Completion returns when the last of some operations ends, of those that are on their routes.
func (p *Plan) Completion(ops []int32) (end shop.Time) {
	for _, op := range ops {
		if booking := &p.Bookings[op]; booking.Option != shop.None {
			end = max(end, booking.End)
		}
	}
	return end
}

// Copy overwrites the plan with another of the same problem.
func (p *Plan) Copy(from *Plan) {
	copy(p.Bookings, from.Bookings)
	copy(p.Routes, from.Routes)
	copy(p.Details, from.Details)
	copy(p.resources, from.resources)
}

// CopyBooking takes one operation's booking from another plan.
func (p *Plan) CopyBooking(from *Plan, op int32) {
	p.Bookings[op] = from.Bookings[op]
	copy(p.Resources(op), from.Resources(op))
	if p.Details != nil {
		p.Details[op] = from.Details[op]
	}
}

// SameHolds reports whether two plans give an operation the same resources, handovers and changeover.
func (p *Plan) SameHolds(other *Plan, op int32) bool {
	if p.Details != nil {
		x, y := &p.Details[op], &other.Details[op]
		if x.Changeover != y.Changeover || !slices.Equal(x.Handovers, y.Handovers) {
			return false
		}
	}
	return len(p.resources) == 0 || slices.Equal(p.Resources(op), other.Resources(op))
}

// Keep returns the request for an operation's present option, resources and batch, as early as it can have them.
// The request reads the plan, which must not change the operation in the meantime.
func (p *Plan) Keep(op int32) Request {
	booking := &p.Bookings[op]
	r := Request{Option: booking.Option, KeepUntil: booking.End, Batch: p.BatchRule(op), Resources: p.Resources(op)}
	if p.Details != nil {
		r.Detail = &p.Details[op]
	}
	return r
}

// BatchRule returns the rule that gives an operation its present batch.
func (p *Plan) BatchRule(op int32) BatchRule {
	if p.Bookings[op].Joined {
		return JoinBatch
	}
	return OpenBatch
}

// Load takes the bookings of a schedule, which may break rules, and returns its operations in the order of their
// starts. An operation that the schedule lacks gets the option None, and comes last.
func (p *Plan) Load(s *shop.Schedule) []int32 {
	m := p.model
	for j, route := range s.Routes {
		if m.Problem.Jobs[j].OpenRoutes.Has(route) {
			p.Routes[j] = route
		}
	}
	list := slices.DeleteFunc(slices.Clone(s.Order), func(op int32) bool { return s.Choice[op] == shop.None })
	// The longest operation opens its batch.
	slices.SortStableFunc(list, func(a, b int32) int {
		if s.Start[a] != s.Start[b] || s.End[a] != s.End[b] {
			return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]))
		}
		return cmp.Compare(m.Problem.Option(s, b).Duration, m.Problem.Option(s, a).Duration)
	})
	for op := range int32(len(m.Steps)) {
		p.loadBooking(s, op)
	}
	last := slices.Repeat([]int32{shop.None}, len(m.Machines))
	for _, op := range list {
		booking := &p.Bookings[op]
		if booking.Machine != shop.None {
			booking.Previous, last[booking.Machine] = last[booking.Machine], op
			booking.Joined = booking.Previous != shop.None && m.Machines[booking.Machine].BatchCapacity > 0 &&
				s.Start[booking.Previous] == booking.Start && s.End[booking.Previous] == booking.End
		}
	}
	p.giveChangeoversToOpeners(list)
	for _, op := range m.Order {
		if s.Choice[op] == shop.None {
			list = append(list, op)
		}
	}
	return list
}

// giveChangeoversToOpeners moves a batch's changeover, which any member may name, to the one that opens it.
func (p *Plan) giveChangeoversToOpeners(list []int32) {
	for _, op := range slices.Backward(list) {
		if booking := &p.Bookings[op]; p.Details != nil && booking.Joined && p.Details[op].Changeover.End > 0 {
			p.Details[booking.Previous], p.Details[op] = p.Details[op], Detail{}
			copy(p.Resources(booking.Previous), p.Resources(op))
		}
	}
}

func (p *Plan) loadBooking(s *shop.Schedule, op int32) {
	step, option, resources := &p.model.Steps[op], s.Choice[op], p.Resources(op)
	p.Bookings[op] = Booking{
		Start: s.Start[op], End: s.End[op], Option: option, Machine: step.MachineOf(option),
		Previous: shop.None, HeldBy: shop.None,
	}
	for i := range resources {
		resources[i] = shop.None
	}
	if option == shop.None {
		return
	}
	needs := step.NeedsOf(option)
	copyCandidates(resources, s.ResourcesOf(op), needs)
	if p.Details != nil {
		changeover := s.Changeovers[op]
		span := shop.Span{Start: changeover.Start, End: changeover.End}
		p.Details[op] = Detail{Changeover: span, Handovers: s.Handovers[op]}
		if machine := step.MachineOf(option); machine != shop.None {
			copyCandidates(resources[len(needs):], changeover.Resources, p.model.Machines[machine].ChangeoverNeeds)
		}
	}
}

// copyCandidates copies the resources that can meet their needs.
func copyCandidates(to, from []int32, needs []primitive.Need) {
	for i, resource := range from {
		if i < len(needs) && slices.Contains(needs[i].Candidates, resource) {
			to[i] = resource
		}
	}
}

// Schedule returns the plan as a schedule, given all operations in an order in which they can be booked.
func (p *Plan) Schedule(list []int32) *shop.Schedule {
	m, n := p.model, len(p.Bookings)
	s := &shop.Schedule{
		Order: make([]int32, 0, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
	}
	if m.Traits.Has(primitive.RouteChoices) {
		s.Routes = slices.Clone(p.Routes)
	}
	resources := slices.Clone(p.resources)
	for _, op := range list {
		booking := &p.Bookings[op]
		s.Choice[op] = booking.Option
		if booking.Option == shop.None {
			continue
		}
		s.Order, s.Start[op], s.End[op] = append(s.Order, op), booking.Start, booking.End
		if booking.short {
			s.Shortfall = min(shop.Never, s.Shortfall+booking.Missed)
		}
		p.exportHolds(s, op, resources[p.offsets[op]:p.offsets[op+1]])
	}
	slices.SortStableFunc(s.Order, func(a, b int32) int {
		if s.Start[a] != s.Start[b] {
			return cmp.Compare(s.Start[a], s.Start[b])
		}
		return cmp.Compare(s.End[a], s.End[b])
	})
	return s
}

func (p *Plan) exportHolds(s *shop.Schedule, op int32, resources []int32) {
	step, booking := &p.model.Steps[op], &p.Bookings[op]
	if step.Needs != nil && s.Resources == nil {
		s.Resources = make([][]int32, len(p.Bookings))
	}
	needs := len(step.NeedsOf(booking.Option))
	if needs > 0 {
		s.Resources[op] = resources[:needs:needs]
	}
	if p.Details == nil {
		return
	}
	detail := &p.Details[op]
	if len(detail.Handovers) > 0 {
		if s.Handovers == nil {
			s.Handovers = map[int32][]shop.Handover{}
		}
		s.Handovers[op] = detail.Handovers
	}
	if span := detail.Changeover; span.End > span.Start {
		if s.Changeovers == nil {
			s.Changeovers = map[int32]shop.AttendedChangeover{}
		}
		crew := resources[needs:][:len(p.model.Machines[booking.Machine].ChangeoverNeeds)]
		s.Changeovers[op] = shop.AttendedChangeover{Start: span.Start, End: span.End, Resources: slices.Clip(crew)}
	}
}

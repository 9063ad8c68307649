package timetable

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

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

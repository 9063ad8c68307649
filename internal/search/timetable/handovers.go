package timetable

import (
	"iter"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// handoverBudget bounds the placements that FewerHandovers tries.
const handoverBudget = 200_000

// FewerHandovers returns a valid schedule without the handovers that it can spare: one person does the work of two,
// while no other operation moves and no job ends later.
func FewerHandovers(p *shop.Problem, s *shop.Schedule) *shop.Schedule {
	if len(s.Handovers) == 0 {
		return s
	}
	m := newMover(p, s)
	if m == nil {
		return s
	}
	ends, tries := completions(p, s), 0
	// Somebody who is spared one handover may be free to spare another.
	for again := true; again; {
		again = false
		for _, op := range m.List() {
			if len(m.Details[op].Handovers) > 0 && tries < handoverBudget {
				again = m.spareHandover(op, ends[m.Steps[op].Job], &tries) || again
			}
		}
	}
	return m.Schedule()
}

// spareHandover gives an operation the staffing with the fewest handovers, and reports whether that is a new one.
func (m *mover) spareHandover(op int32, latestEnd shop.Time, tries *int) bool {
	m.lift(op)
	m.latestEnd = min(m.latestEnd, latestEnd)
	if m.isAsPlanned(op) {
		m.latestStart = m.Bookings[op].Start
	}
	kept := m.keepRequest()
	for _, link := range m.inForce(m.Steps[op].In) {
		m.latestStart = min(m.latestStart, m.Bookings[link.From].End+link.Most)
	}
	for _, link := range m.inForce(m.Steps[op].Out) {
		kept.MinEnd = max(kept.MinEnd, m.Bookings[link.To].Start-link.Most)
	}
	var best Request
	fewest := len(kept.Detail.Handovers)
	for request := range m.simplerStaffings(op, kept) {
		*tries++
		if pl := m.try(&request); pl != nil && len(pl.handovers) < fewest {
			best, fewest = request, len(pl.handovers)
		}
		if fewest == 0 {
			break
		}
	}
	if best.Detail == nil {
		m.putBack()
		return false
	}
	m.settle(m.try(&best))
	return true
}

// simplerStaffings yields a request with one person for the whole of a need, the first one first. Then it yields it
// without each single handover, and without each first person.
func (m *mover) simplerStaffings(op int32, kept Request) iter.Seq[Request] {
	handovers := kept.Detail.Handovers
	staffed := func(need, first int32, dropped func(shop.Handover) bool) Request {
		r := kept
		r.Resources = slices.Clone(kept.Resources)
		r.Resources[need] = first
		r.Detail = new(*kept.Detail)
		r.Detail.Handovers = slices.DeleteFunc(slices.Clone(handovers), dropped)
		return r
	}
	return func(yield func(Request) bool) {
		for k, need := range m.Steps[op].NeedsOf(kept.Option) {
			ofNeed := func(h shop.Handover) bool { return int(h.Need) == k }
			if !slices.ContainsFunc(handovers, ofNeed) {
				continue
			}
			for _, person := range slices.Concat(kept.Resources[k:k+1], need.Candidates) {
				if !yield(staffed(int32(k), person, ofNeed)) {
					return
				}
			}
		}
		for _, handover := range handovers {
			for _, first := range [...]int32{kept.Resources[handover.Need], handover.Resource} {
				if !yield(staffed(handover.Need, first, func(h shop.Handover) bool { return h == handover })) {
					return
				}
			}
		}
	}
}

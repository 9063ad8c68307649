package store

import (
	"maps"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// helpers writes the handovers and the changeovers with needs, with times from their operation's start, and the
// shortfall of a near miss.
func (e *encoder) helpers(s *shop.Schedule) {
	offset := func(op int32, t shop.Time) { e.number(min(t, shop.Never) - min(s.Start[op], shop.Never)) }
	e.count(len(s.Handovers))
	for _, op := range slices.Sorted(maps.Keys(s.Handovers)) {
		e.number(int64(op))
		e.count(len(s.Handovers[op]))
		for _, h := range s.Handovers[op] {
			offset(op, h.At)
			e.number(int64(h.Need))
			e.number(int64(h.Resource))
		}
	}
	e.count(len(s.Changeovers))
	for _, op := range slices.Sorted(maps.Keys(s.Changeovers)) {
		changeover := s.Changeovers[op]
		e.number(int64(op))
		offset(op, changeover.Start)
		offset(op, changeover.End)
		e.count(len(changeover.Resources))
		for _, resource := range changeover.Resources {
			e.number(int64(resource))
		}
	}
	e.number(min(s.Shortfall, shop.Never))
}

func (d *decoder) helpers(s *shop.Schedule) {
	n := len(s.Start)
	for range d.count(n) {
		if s.Handovers == nil {
			s.Handovers = map[int32][]shop.Handover{}
		}
		op := int32(d.count(n - 1))
		// Each takes three bytes at least.
		for range d.count(len(d.data) / 3) {
			h := shop.Handover{
				At: d.timeNear(s.Start[op]), Need: int32(d.count(maxPackedNeeds - 1)), Resource: d.resource(),
			}
			s.Handovers[op] = append(s.Handovers[op], h)
		}
	}
	for range d.count(n) {
		if s.Changeovers == nil {
			s.Changeovers = map[int32]shop.AttendedChangeover{}
		}
		op := int32(d.count(n - 1))
		changeover := shop.AttendedChangeover{Start: d.timeNear(s.Start[op]), End: d.timeNear(s.Start[op])}
		for range d.count(maxPackedNeeds) {
			changeover.Resources = append(changeover.Resources, d.resource())
		}
		s.Changeovers[op] = changeover
	}
	s.Shortfall = d.between(0, shop.Never)
}

// resource may be None, in a near miss.
func (d *decoder) resource() int32 {
	return int32(d.between(int64(shop.None), int64(len(d.problem.Resources)-1)))
}

package timetable

import (
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Follow empties the list and places a plan again, in the order of a list. Each operation that can keeps its very
// place. It reports whether all could.
func (b *Builder) Follow(plan *Plan, list []int32) (exact bool) {
	b.Adopt(plan, FarLookback)
	exact = true
	for i, op := range list {
		length := len(b.list)
		if b.states[op] == booked {
			continue
		}
		if plan.Bookings[op].Option == shop.None && b.OnRoute(op, b.Routes) || !b.Replay(plan, op) {
			exact = false
			b.unplace(length)
			b.Append(op, list[i+1:])
		}
	}
	return exact
}

// Adopt empties the list, and requests a plan's routes, options, resources and batches.
func (b *Builder) Adopt(plan *Plan, lookback int32) {
	b.Truncate(0)
	copy(b.Routes, plan.Routes)
	for op := range int32(len(b.Requests)) {
		b.Requests[op] = plan.Keep(op)
		b.Requests[op].Lookback = lookback
	}
	b.Reset()
}

// Load returns a builder that holds a schedule, and whether that is booked exactly as it is.
func Load(m *primitive.Model, s *shop.Schedule) (b *Builder, exact bool) {
	b, plan := NewBuilder(m), NewPlan(m)
	return b, b.Follow(plan, plan.Load(s))
}

// KeepOrder works out the times of a plan whose machines, and whose order on each, stay as they are. Only an order that
// the links rule out changes. Operations that the plan lacks come last, and go into its gaps.
func KeepOrder(p *shop.Problem, s *shop.Schedule) *shop.Schedule {
	m := primitive.Lower(p)
	b, plan := NewBuilder(m), NewPlan(m)
	// Only the starts tell the order, and which operations share a batch.
	edited := *s
	edited.End = s.Start
	list := plan.Load(&edited)
	b.Adopt(plan, 0)
	for op := range b.Requests {
		b.Requests[op].Detail = nil
		if s.Choice[op] == shop.None {
			b.Requests[op] = Any
		}
	}
	b.AppendAll(list)
	return b.Schedule()
}

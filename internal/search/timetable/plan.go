package timetable

import (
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

package shop

import "github.com/jobshop-operator/jobshop/internal/shop/calendar"

// Resource is a person, a crew or a tool.
type Resource struct {
	Name   string
	Skills []string
	// Tool is true for a resource that stays with its operation through a pause.
	Tool bool
	// Capacity is the most that is ever there.
	Capacity int32
	// Calendar says when any of it is there. It is nil for a resource that works at all times from 0.
	Calendar *calendar.Calendar
	// Profile is nil where all of it is there whenever it works.
	Profile CapacityProfile
}

// CapacityProfile says how much of a resource is there while it works.
type CapacityProfile interface {
	// At returns the amount at a working instant, and a later instant before which that amount does not change.
	At(t Time) (amount int32, until Time)
}

// CapacityAt returns how much of the resource is there at t, and a later instant before which that does not change.
func (r *Resource) CapacityAt(t Time) (amount int32, until Time) {
	stretch := r.Calendar.Stretch(t)
	switch {
	case stretch.Start > t:
		return 0, stretch.Start
	case r.Profile == nil:
		return r.Capacity, stretch.End
	}
	amount, until = r.Profile.At(t)
	return amount, min(until, stretch.End)
}

// Need takes an amount of one of its candidates.
type Need struct {
	// Candidates are the resources that can meet the need, in ascending order.
	Candidates []int32
	// Skill is empty for a need that names its resource.
	Skill  string
	Amount int32
	// SetupOnly is true for a need that ends with the operation's setup.
	SetupOnly bool
}

// NeedsOf returns the needs of one of the operation's options.
func (o *Operation) NeedsOf(option int32) []Need {
	if o.Needs == nil {
		return nil
	}
	return o.Needs[option]
}

package shop

import (
	"fmt"
	"strconv"

	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Resource is a person, a crew or a tool.
type Resource struct {
	Name   string
	Skills []string
	// Tool is true for a resource that stays with its operation through a pause.
	Tool bool
	// Capacity is all of it.
	Capacity int32
	// Calendar says when any of it is there. It is nil for a resource that works at all times from 0.
	Calendar *calendar.Calendar
	// Profile is nil where all of it is there whenever it works.
	Profile *calendar.Profile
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
	// Handover is true where another candidate may take over, when the person stops working or the operation pauses.
	Handover bool
}

// NeedsOf returns the needs of one of the operation's options.
func (o *Operation) NeedsOf(option int32) []Need {
	if o.Needs == nil {
		return nil
	}
	return o.Needs[option]
}

// Most returns an amount that the resource never passes. It is below Capacity where no shift has all of it.
func (r *Resource) Most() int32 {
	if r.Profile == nil {
		return r.Capacity
	}
	return r.Profile.Most()
}

// Settled returns the instant from which only the weekly shifts change how much of the resource is there.
func (r *Resource) Settled() Time { return max(r.Calendar.Settled(), r.Profile.Settled()) }

// Held returns the working time for which the need takes its resource.
func (n *Need) Held(setup, duration Time) Time {
	if n.SetupOnly {
		return setup
	}
	return setup + duration
}

// NeedLabel names a need in a message.
func (p *Problem) NeedLabel(need *Need) string {
	label := fmt.Sprintf("skill %q", need.Skill)
	if need.Skill == "" {
		label = fmt.Sprintf("resource %q", p.Resources[need.Candidates[0]].Name)
	}
	if need.Amount > 1 {
		return fmt.Sprintf("%d of %s", need.Amount, label)
	}
	return label
}

// Size words a size or a batch capacity for a message.
func (p *Problem) Size(size int64) string {
	return strconv.FormatFloat(float64(size)/float64(max(1, p.SizeScale)), 'f', -1, 64)
}

package timetable

import (
	"sort"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// profile is how much of a resource is held over time.
type profile struct {
	steps    []level
	calendar *calendar.Calendar
	capacity int32
	tool     bool
	// varying is nil where all of the resource is there whenever it works.
	varying *shop.Resource
}

// level is the amount that is held from an instant until the next level.
type level struct {
	from shop.Time
	held int32
	// freedBy is an operation whose hold ends at the instant, or None.
	freedBy int32
}

// hold is an amount of a resource for a span.
type hold struct {
	resource, amount int32
	from, to         shop.Time
}

func newProfile(r *shop.Resource) profile {
	p := profile{
		steps: []level{{from: -shop.Never, freedBy: shop.None}}, calendar: r.Calendar, capacity: r.Capacity,
		tool: r.Tool,
	}
	if r.Profile != nil {
		p.varying = r
	}
	return p
}

// at returns the index of the level that holds at an instant.
func (p *profile) at(instant shop.Time) int {
	steps := p.steps
	i := len(steps) - 1
	for near := max(0, i-3*nearEnd); i > near && steps[i].from > instant; {
		i--
	}
	if steps[i].from <= instant {
		return i
	}
	return sort.Search(i+1, func(k int) bool { return p.steps[k].from > instant }) - 1
}

// split makes a level begin at an instant, given the index of the one that holds there.
func (p *profile) split(i int, instant shop.Time) (index int, made bool) {
	if p.steps[i].from == instant {
		return i, false
	}
	p.steps = append(p.steps, level{})
	if i+2 < len(p.steps) {
		copy(p.steps[i+2:], p.steps[i+1:])
	}
	p.steps[i+1] = level{instant, p.steps[i].held, shop.None}
	return i + 1, true
}

func (t *Timetable) holdResource(op int32, h *hold) {
	p := &t.resources[h.resource]
	first, splitFrom := p.split(p.at(h.from), h.from)
	last := first
	for last+1 < len(p.steps) && p.steps[last+1].from <= h.to {
		last++
	}
	end, splitTo := p.split(last, h.to)
	for i := first; i < end; i++ {
		p.steps[i].held += h.amount
	}
	if splitTo {
		p.steps[end].freedBy = op
	}
	t.log = append(t.log, change{
		kind: resourceHeld, id: h.resource, index: int32(first), other: int32(end),
		splitFrom: splitFrom, splitTo: splitTo, amount: int64(h.amount), from: h.from, to: h.to,
	})
}

func (p *profile) undo(c *change) {
	for i := c.index; i < c.other; i++ {
		p.steps[i].held -= int32(c.amount)
	}
	if c.splitTo {
		p.remove(int(c.other))
	}
	if c.splitFrom {
		p.remove(int(c.index))
	}
}

func (p *profile) remove(i int) {
	last := len(p.steps) - 1
	if i < last {
		copy(p.steps[i:], p.steps[i+1:])
	}
	p.steps = p.steps[:last]
}

// shortage is why a resource cannot be held for a span. Its until is 0 where it can.
type shortage struct {
	// until is an instant before which work that includes the span cannot start.
	until   shop.Time
	freedBy int32
}

// shortageOf looks for room for an amount of a resource in a span. Where there is none, it gives up on the gaps that
// lie further back than the request's lookback, which keeps a long list from taking quadratic time.
func (t *Timetable) shortageOf(resource, amount int32, from, to shop.Time) shortage {
	p := &t.resources[resource]
	if p.varying != nil {
		return t.varyingShortage(p, amount, from, to)
	}
	most := p.capacity - amount
	if most < 0 {
		return shortage{shop.Never, shop.None}
	}
	steps, i := p.steps, p.at(to-1)
	for ; steps[i].held <= most; i-- {
		if steps[i].from <= from {
			return shortage{}
		}
	}
	i = max(i+1, t.oldestLevel(p))
	for steps[i].held > most {
		i++
	}
	// Work that never pauses passes over the gaps that are too short for it.
	for k := i + 1; !t.Traits.Has(primitive.Pauses) && k < len(steps) && steps[k].from < steps[i].from+to-from; k++ {
		if steps[k].held > most {
			for i = k; steps[i].held > most; {
				i++
			}
			k = i
		}
	}
	return shortage{steps[i].from, steps[i].freedBy}
}

func (t *Timetable) varyingShortage(p *profile, amount int32, from, to shop.Time) shortage {
	for i := p.at(from); from < to; {
		capacity, changes := p.varying.CapacityAt(from)
		found := shortage{changes, shop.None}
		if i+1 < len(p.steps) && p.steps[i+1].from <= changes {
			found = shortage{p.steps[i+1].from, p.steps[i+1].freedBy}
		}
		// Nobody lacks a tool that is away altogether, since all who hold it pause.
		if p.steps[i].held+amount > capacity && capacity > 0 {
			if oldest := t.oldestLevel(p); oldest > i+1 {
				return shortage{p.steps[oldest].from, p.steps[oldest].freedBy}
			}
			return found
		}
		from = found.until
		if i+1 < len(p.steps) && p.steps[i+1].from == from {
			i++
		}
	}
	return shortage{}
}

// oldestLevel returns the index of the first level that the present request looks back to.
func (t *Timetable) oldestLevel(p *profile) int {
	// A hold makes up to two levels, and a crew has many holds at once.
	const levelsPerHold, crewHolds = 2, 16
	newest := len(p.steps) - 1
	if t.reservations > 0 {
		newest = p.at(t.front)
	}
	return newest - levelsPerHold*(t.lookback+1)*int(min(p.capacity+1, crewHolds))
}

// ResourceFree returns when a resource is free of all holds.
func (t *Timetable) ResourceFree(resource int32) shop.Time {
	steps := t.resources[resource].steps
	return max(0, steps[len(steps)-1].from)
}

package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// matching is the memory for choosing who meets each need. It looks for augmenting paths, so many needs for one skill
// take polynomial time.
type matching struct {
	// loads holds what the needs that are met take of each resource. It is zero between calls.
	loads []int32
	// known remembers each resource's last availability, which is valid while its epoch is the present one.
	known []availability
	epoch int
	// moved marks the needs that the present path has taken a resource from.
	moved []bool
	// next is the first instant at which a resource that was passed over is free.
	next wait
}

// availability is the earliest time in which one resource alone could meet a need.
type availability struct {
	start, end, length shop.Time
	amount, freedBy    int32
	epoch              int
	relay              bool
}

func newMatching(resources int) matching {
	return matching{loads: make([]int32, resources), known: make([]availability, resources)}
}

func (m *matching) forget() {
	m.epoch++
}

// choose meets all needs with resources that are free from one instant on, and raises from to the first such instant
// before a limit. If patient, it waits for a resource with which the work would end sooner.
func (t *Timetable) choose(d *demand, from *wait, limit shop.Time, patient bool) bool {
	if patient {
		t.forget()
	}
	for from.until < limit {
		at, met := d.calendar.Stretch(from.until).Start, 0
		t.next.until = shop.Never
		for k := range d.chosen {
			d.chosen[k] = shop.None
		}
		for met < len(d.needs) {
			t.moved = append(t.moved[:0], make([]bool, len(d.needs))...)
			if !t.meet(d, met, at, limit, patient) {
				break
			}
			met++
		}
		for _, resource := range d.chosen[:met] {
			t.loads[resource] = 0
		}
		if met == len(d.needs) {
			return true
		}
		*from, patient = t.next, false
	}
	return false
}

// meet gives a need a resource that is free from an instant on, if need be one that another need can do without.
func (t *Timetable) meet(d *demand, k int, at, limit shop.Time, patient bool) bool {
	need := &d.needs[k]
	candidates := need.Candidates
	if d.given[k] != shop.None {
		candidates = d.given[k : k+1]
	}
	if d.length(need) == 0 {
		d.chosen[k] = candidates[0]
		return true
	}
	best, bestEnd := shop.None, shop.Never
	later, laterEnd := wait{}, shop.Never
	soonest := d.calendar.Advance(at, d.length(need))
	for _, resource := range candidates {
		if t.loads[resource]+need.Amount > t.resources[resource].capacity {
			continue
		}
		free := t.availabilityOf(d, need, resource, at, limit)
		if free.start > at {
			waiting := wait{free.start, free.freedBy, resource, ByResource}
			if free.start < t.next.until {
				t.next = waiting
			}
			if free.end < laterEnd {
				later, laterEnd = waiting, free.end
			}
		} else if free.end < bestEnd {
			best, bestEnd = resource, free.end
		}
		if bestEnd <= soonest {
			break
		}
	}
	if patient && laterEnd < bestEnd && (best != shop.None || len(d.needs) == 1) {
		t.next = later
		return false
	}
	if best == shop.None {
		return t.displace(d, k, candidates, at, limit)
	}
	d.chosen[k] = best
	t.loads[best] += need.Amount
	return true
}

// displace meets a need with the resource of another need, which then takes a different one.
func (t *Timetable) displace(d *demand, k int, candidates []int32, at, limit shop.Time) bool {
	need := &d.needs[k]
	t.moved[k] = true
	for other, resource := range d.chosen {
		rival := &d.needs[other]
		if resource == shop.None || t.moved[other] || d.given[other] != shop.None ||
			!slices.Contains(candidates, resource) {
			continue
		}
		t.loads[resource] -= rival.Amount
		if t.loads[resource]+need.Amount <= t.resources[resource].capacity &&
			t.availabilityOf(d, need, resource, at, limit).start <= at {
			d.chosen[k], d.chosen[other], t.moved[other] = resource, shop.None, true
			t.loads[resource] += need.Amount
			if t.meet(d, other, at, limit, false) {
				return true
			}
			d.chosen[k], d.chosen[other] = shop.None, resource
			t.loads[resource] -= need.Amount
		}
		t.loads[resource] += rival.Amount
	}
	return false
}

// availabilityOf returns the earliest time from an instant on in which a resource could meet a need, besides those that
// it meets already. It starts at Never if that is not before the limit.
func (t *Timetable) availabilityOf(d *demand, need *primitive.Need, resource int32, at, limit shop.Time) *availability {
	free, length, amount := &t.known[resource], d.length(need), t.loads[resource]+need.Amount
	relay := need.Relay && d.relayed
	if free.epoch == t.epoch && free.start >= at && free.length == length && free.amount == amount &&
		free.relay == relay {
		return free
	}
	*free = availability{length: length, amount: amount, freedBy: shop.None, epoch: t.epoch, relay: relay}
	for at < limit {
		short := t.tryAlone(d, resource, at, free)
		if short.until == 0 && free.start < limit {
			return free
		}
		if short.until == 0 {
			break
		}
		at, free.freedBy = short.until, short.freedBy
	}
	free.start, free.end = shop.Never, shop.Never
	return free
}

// tryAlone times a need on one resource and the machine. One that can be handed over counts only until it first pauses.
func (t *Timetable) tryAlone(d *demand, resource int32, at shop.Time, free *availability) shortage {
	for left := free.length; left > 0; {
		span := t.sharedStretch(d, resource, at)
		if span.Start >= shop.Never {
			return shortage{shop.Never, shop.None}
		}
		if left == free.length {
			free.start = span.Start
		} else if d.uninterrupted {
			return shortage{span.Start, shop.None}
		}
		span.End = min(span.End, span.Start+left)
		if t.resources[resource].tool && left < free.length {
			span.Start, left = at, left+span.Start-at
		}
		if short := t.shortageOf(resource, free.amount, span.Start, span.End); short.until > 0 {
			return short
		}
		at, left = span.End, left-(span.End-span.Start)
		if free.relay && left > 0 {
			// The extra tick prefers who can finish alone.
			free.end = d.calendar.Advance(at, left) + 1
			return shortage{}
		}
	}
	free.end = at
	return shortage{}
}

// sharedStretch returns the next time in which the machine and one resource both work.
func (t *Timetable) sharedStretch(d *demand, resource int32, at shop.Time) shop.Span {
	own := t.resources[resource].calendar
	if own == nil || own == d.calendar {
		return d.calendar.Stretch(at)
	}
	for horizon := t.horizon(at); at < horizon; {
		person := own.Stretch(at)
		machine := d.calendar.Stretch(person.Start)
		if machine.Start < person.End {
			return shop.Span{Start: machine.Start, End: min(machine.End, person.End)}
		}
		at = machine.Start
	}
	return shop.Span{Start: shop.Never, End: shop.Never}
}

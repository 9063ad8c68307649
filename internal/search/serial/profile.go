package serial

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// profile says how much of a resource is taken over time. The first step starts at 0, and the last takes nothing.
type profile []step

// step is the amount taken from an instant until the next step.
type step struct {
	from  shop.Time
	taken int32
}

// at returns the index of the step that holds t.
func (p profile) at(t shop.Time) int {
	low, high := 0, len(p)-1
	if p[high].from <= t {
		return high
	}
	for high-low > 1 {
		if middle := (low + high) / 2; p[middle].from <= t {
			low = middle
		} else {
			high = middle
		}
	}
	return low
}

// add takes an amount more during a span that is not empty.
func (p *profile) add(from, to shop.Time, amount int32) {
	steps := *p
	first := steps.at(from)
	if steps[first].from < from {
		first++
		steps = slices.Insert(steps, first, step{from, steps[first-1].taken})
	}
	next := first
	for ; next < len(steps) && steps[next].from < to; next++ {
		steps[next].taken += amount
	}
	if next == len(steps) || steps[next].from > to {
		steps = slices.Insert(steps, next, step{to, steps[next-1].taken - amount})
	} else if steps[next].taken == steps[next-1].taken {
		steps = append(steps[:next], steps[next+1:]...)
	}
	if first > 0 && steps[first].taken == steps[first-1].taken {
		steps = append(steps[:first], steps[first+1:]...)
	}
	*p = steps
}

// above returns the end of the last step of a span in which more than most is taken, or 0 where none is.
func (p profile) above(from, to shop.Time, most int32) shop.Time {
	if most < 0 {
		return to
	}
	var until shop.Time
	for i := p.at(from); i < len(p) && p[i].from < to; i++ {
		if p[i].taken > most {
			until = p[i+1].from
		}
	}
	return until
}

// shortUntil returns an instant before which no operation can start that would need an amount of a resource during
// the span, or 0 where the amount is free. Instants at which none of the resource is there do not count.
func (t *Timetable) shortUntil(resource, amount int32, from, to shop.Time) shop.Time {
	r, taken := &t.p.Resources[resource], t.profiles[resource]
	if amount == 0 || from >= to {
		return 0
	}
	if r.Profile == nil {
		return taken.above(from, to, r.Capacity-amount)
	}
	for from < to {
		there, next := r.CapacityAt(from)
		if there > 0 && there < amount {
			return next
		}
		if there > 0 {
			if until := taken.above(from, min(to, next), there-amount); until > 0 {
				return min(until, next)
			}
		}
		from = next
	}
	return 0
}

package timetable

import "github.com/jobshop-operator/jobshop/internal/shop"

// resume returns the next working span of work that has stopped at an instant, with so much left to do. It hands each
// need over whose holder is away then, or is busy after a pause. Work cannot wait for a holder who is there.
func (t *Timetable) resume(d *demand, stoppedAt, left shop.Time) shop.Span {
	pl, settingUp := t.trial, left > d.duration
	handovers := len(pl.handovers)
	for at, horizon := stoppedAt, t.horizon(stoppedAt); at < horizon; {
		span := t.commonStretch(d, d.holders, at, settingUp, true)
		if span.Start >= shop.Never {
			break
		}
		at, pl.handovers = span.Start, pl.handovers[:handovers]
		for k := 0; k < len(d.needs) && at == span.Start; k++ {
			if need := &d.needs[k]; need.Relay && (settingUp || !need.SetupOnly) {
				rest := left - (d.setup + d.duration - d.length(need))
				at = t.staff(d, k, &span, rest, span.Start > stoppedAt)
			}
		}
		if at == span.Start {
			for _, handover := range pl.handovers[handovers:] {
				d.holders[handover.Need] = handover.Resource
			}
			return span
		}
	}
	return shop.Span{Start: shop.Never, End: shop.Never}
}

// staff returns the first instant from a span's start on at which somebody can work on a need. If that is the start,
// it cuts the span to that person's time, and notes a handover.
func (t *Timetable) staff(d *demand, k int, span *shop.Span, rest shop.Time, paused bool) shop.Time {
	need, holder := &d.needs[k], d.holders[k]
	own := t.resources[holder].calendar.Stretch(span.Start)
	present := own.Start == span.Start
	until := min(own.End, span.End, span.Start+rest)
	if present && (!paused || t.shortageOf(holder, need.Amount, span.Start, until).until == 0) {
		span.End = min(span.End, own.End)
		return span.Start
	}
	next, nextTime := holder, own
	if present {
		// The holder is busy, and stays only if nobody can take over at once.
		nextTime.Start++
	}
	candidates, notBefore := t.successors(d, k, span.Start)
	for _, resource := range candidates {
		if resource == holder || t.isHolding(d, resource, span.Start) {
			continue
		}
		time := t.freeStretch(resource, need.Amount, notBefore, nextTime.Start, span.End, rest)
		finishes := time.Start == nextTime.Start && next != holder && time.End > nextTime.End &&
			nextTime.End-time.Start < rest
		if time.Start < nextTime.Start || finishes {
			next, nextTime = resource, time
		}
	}
	if next == holder {
		nextTime = own
	}
	if nextTime.Start > span.Start {
		return nextTime.Start
	}
	span.End = min(span.End, nextTime.End)
	if next != holder {
		t.trial.handovers = append(t.trial.handovers, shop.Handover{At: span.Start, Need: int32(k), Resource: next})
	}
	return span.Start
}

// successors returns who may take a need over, and from when: anybody, or who does so next in the request's detail.
func (t *Timetable) successors(d *demand, k int, at shop.Time) (candidates []int32, notBefore shop.Time) {
	if !t.kept || t.request.Detail == nil {
		return d.needs[k].Candidates, at
	}
	for _, handover := range t.request.Detail.Handovers {
		if int(handover.Need) != k || handover.At < at {
			continue
		}
		for i, resource := range d.needs[k].Candidates {
			if resource == handover.Resource {
				return d.needs[k].Candidates[i : i+1], handover.At
			}
		}
	}
	return nil, at
}

// isHolding reports whether a single person has another need of the demand, or takes one over at an instant.
func (t *Timetable) isHolding(d *demand, resource int32, at shop.Time) bool {
	if t.resources[resource].capacity > 1 {
		return false
	}
	for k, holder := range d.holders {
		over := d.needs[k].SetupOnly && t.worked() >= d.setup
		if holder == resource && !over {
			return true
		}
	}
	for _, handover := range t.trial.handovers {
		if handover.At == at && handover.Resource == resource {
			return true
		}
	}
	return false
}

// worked returns the working time that the trial's walk has covered.
func (t *Timetable) worked() (total shop.Time) {
	for _, span := range t.trial.spans {
		total += span.End - span.Start
	}
	return total
}

// freeStretch returns a resource's first working stretch that starts between two instants, and in which it is free for
// the rest of some work or until that must pause. It starts at Never if there is none.
func (t *Timetable) freeStretch(resource, amount int32, from, latest, pauseAt, rest shop.Time) shop.Span {
	for from <= latest && from < shop.Never {
		stretch := t.resources[resource].calendar.Stretch(from)
		if stretch.Start >= pauseAt {
			return stretch
		}
		short := t.shortageOf(resource, amount, stretch.Start, min(stretch.End, pauseAt, stretch.Start+rest))
		if short.until == 0 {
			return stretch
		}
		from = short.until
	}
	return shop.Span{Start: shop.Never, End: shop.Never}
}

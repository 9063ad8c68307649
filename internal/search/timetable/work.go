package timetable

import (
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// demand is some work that wants a machine's working time and resources: an operation in one option, or a changeover.
type demand struct {
	setup, duration shop.Time
	calendar        *calendar.Calendar
	uninterrupted   bool
	// operation is false for a changeover.
	operation bool
	needs     []primitive.Need
	// given holds the resource that each need must start with, or None. open says that some need has a choice left.
	given []int32
	open  bool
	// chosen holds who starts on each need, and holders who has it at the instant that a walk has reached.
	chosen, holders []int32
	// phased says that a need ends with the setup, and relayed that one can be handed over.
	phased, relayed bool
}

// describe makes an option the demand at work. The timeline is nil for one without a machine.
func (t *Timetable) describe(option int32, line *timeline) {
	d, step := &t.work, t.step
	d.setup, d.duration, d.uninterrupted = step.Setup, step.Options[option].Duration, step.Uninterrupted
	d.calendar, d.needs, d.operation = nil, nil, true
	if line != nil {
		d.calendar = line.Calendar
	}
	if step.Needs != nil && !t.withoutNeeds {
		t.setNeeds(d, step.Needs[option], 0)
	}
}

// setNeeds gives a demand its needs, with the request's resources from an offset on if those are kept.
func (t *Timetable) setNeeds(d *demand, needs []primitive.Need, offset int) {
	d.needs, d.given, d.open, d.phased, d.relayed = needs, d.given[:0], false, false, false
	for k := range needs {
		need, given := &needs[k], shop.None
		if t.kept && offset+k < len(t.request.Resources) {
			given = t.request.Resources[offset+k]
		}
		if given == shop.None && (len(need.Candidates) == 1 || d.length(need) == 0) {
			given = need.Candidates[0]
		}
		d.given = append(d.given, given)
		d.open = d.open || given == shop.None
		d.phased = d.phased || need.SetupOnly
		d.relayed = d.relayed || need.Relay && t.Details != nil
	}
	d.chosen = append(d.chosen[:0], d.given...)
	t.forget()
}

// length returns the working time for which a need holds its resource.
func (d *demand) length(need *primitive.Need) shop.Time {
	if need.SetupOnly {
		return d.setup
	}
	return d.setup + d.duration
}

// attendChangeover places the trial's changeover with its needs, and returns when it ends.
func (t *Timetable) attendChangeover(line *timeline, free wait) (ready wait, ok bool) {
	d, pl := &t.changeover, t.trial
	d.duration, d.calendar = pl.OwnChangeover, line.Calendar
	t.setNeeds(d, line.ChangeoverNeeds, len(t.work.needs))
	if t.request.exact && t.request.Detail != nil {
		free.until = max(free.until, t.request.Detail.Changeover.Start)
	}
	ok = t.fit(d, &free, t.best.cost)
	pl.changeover, free.until = shop.Span{Start: pl.Start, End: pl.End}, pl.End
	t.forget()
	return free, ok
}

// fit sets the trial's times and holds to the demand's earliest from an instant on, which it raises to what the start
// waited for. It reports false where that would end too late, or never.
func (t *Timetable) fit(d *demand, from *wait, latestEnd shop.Time) bool {
	pl, length := t.trial, d.setup+d.duration
	walks := length > 0 && (d.needs != nil || t.step.Parted)
	linked := d.operation && (t.step.Parted || t.request.MinEnd > 0)
	if !walks && !linked {
		pl.Start, pl.End = d.calendar.Place(from.until, length, d.uninterrupted)
		return pl.End <= latestEnd && pl.End < shop.Never
	}
	holds, horizon := len(pl.holds), t.horizon(max(from.until, t.request.MinEnd))
	for patient := true; from.until+length <= latestEnd && from.until < horizon; patient = false {
		if walks && d.needs != nil && d.open && !t.choose(d, from, min(horizon, latestEnd-length+1), patient) {
			return false
		}
		pl.holds, pl.spans, pl.handovers = pl.holds[:holds], pl.spans[:0], pl.handovers[:0]
		if !walks {
			pl.Start, pl.End = d.calendar.Place(from.until, length, d.uninterrupted)
		} else if !t.walk(d, from) {
			continue
		}
		if pl.End >= shop.Never {
			return false
		}
		if !linked || t.meetsLinks(d, from) {
			return pl.End <= latestEnd
		}
	}
	return false
}

// walk times the demand with its chosen resources, from one pause to the next. Where it cannot run from the given
// instant on, it raises that and reports false.
func (t *Timetable) walk(d *demand, from *wait) bool {
	pl, at, left := t.trial, from.until, d.setup+d.duration
	holders := d.chosen
	if d.needs != nil && d.relayed {
		d.holders = append(d.holders[:0], d.chosen...)
		holders = d.holders
	}
	for left > 0 {
		settingUp, first := left > d.duration, len(pl.spans) == 0
		var span shop.Span
		if first || d.needs == nil || !d.relayed {
			span = t.commonStretch(d, holders, at, settingUp, false)
		} else {
			span = t.resume(d, at, left)
		}
		if span.Start >= shop.Never || len(pl.spans) > calendar.MostPauses {
			from.until = shop.Never
			return false
		}
		if !first && span.Start > at && d.uninterrupted {
			from.until = span.Start
			return false
		}
		work := left
		if settingUp && d.needs != nil && d.phased {
			work -= d.duration
		}
		span.End = min(span.End, span.Start+work)
		if first {
			pl.Start, at = span.Start, span.Start
		}
		if d.needs != nil && !t.holdNeeds(d, holders, at, span, settingUp, from) {
			return false
		}
		pl.spans, at, left = append(pl.spans, span), span.End, left-(span.End-span.Start)
	}
	pl.End = at
	return true
}

// commonStretch returns the next time in which the machine and the holders all work. With unrelayed, it leaves out
// those whose needs can be handed over.
func (t *Timetable) commonStretch(d *demand, holders []int32, at shop.Time, settingUp, unrelayed bool) shop.Span {
	if !t.Traits.Has(primitive.Pauses) {
		return shop.Span{Start: at, End: shop.Never}
	}
	for horizon := t.horizon(at); at < horizon; {
		common := d.calendar.Stretch(at)
		at = common.Start
		for k := range d.needs {
			need, own := &d.needs[k], t.resources[holders[k]].calendar
			if own == nil || own == d.calendar || need.SetupOnly && !settingUp || need.Relay && unrelayed {
				continue
			}
			stretch := own.Stretch(at)
			at, common.End = stretch.Start, min(common.End, stretch.End)
		}
		if at == common.Start {
			return common
		}
	}
	return shop.Span{Start: shop.Never, End: shop.Never}
}

// holdNeeds adds the holds of one working span to the trial. A tool is held through the pause before it too. Where a
// resource is short, it raises from and reports false.
func (t *Timetable) holdNeeds(
	d *demand, holders []int32, pausedAt shop.Time, span shop.Span, settingUp bool, from *wait,
) bool {
	pl, fits := t.trial, true
	for k := range d.needs {
		need, resource := &d.needs[k], holders[k]
		if need.SetupOnly && !settingUp {
			continue
		}
		h := hold{resource, need.Amount, span.Start, span.End}
		if t.resources[resource].tool {
			h.from = pausedAt
		}
		t.loads[resource] += need.Amount
		if short := t.shortageOf(resource, t.loads[resource], h.from, h.to); short.until > 0 {
			*from, fits = wait{short.until, short.freedBy, resource, ByResource}, false
			break
		}
		pl.holds = append(pl.holds, h)
	}
	for _, resource := range holders {
		t.loads[resource] = 0
	}
	return fits
}

// meetsLinks reports whether the trial ends late enough, and begins no part of its lot too early. If not, it raises
// from by the working time that is missing.
func (t *Timetable) meetsLinks(d *demand, from *wait) bool {
	pl := t.trial
	if pl.End < t.request.MinEnd {
		*from = wait{until: pl.Start + t.workingTime(d, pl.End, t.request.MinEnd), by: shop.None}
		return false
	}
	return !t.step.Parted || t.followsParts(d, from)
}

// workingTime returns for how long the demand could run between two instants, but at least 1.
func (t *Timetable) workingTime(d *demand, from, to shop.Time) shop.Time {
	if d.needs == nil {
		return max(1, d.calendar.Worked(to)-d.calendar.Worked(from))
	}
	var total shop.Time
	for from < to {
		span := t.commonStretch(d, d.chosen, from, false, false)
		total, from = total+max(0, min(span.End, to)-span.Start), span.End
	}
	return max(1, total)
}

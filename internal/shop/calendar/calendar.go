// Package calendar is working time: shifts, holidays and downtime, on a clock with a time zone.
package calendar

import (
	"math/bits"
	"slices"
)

// nearStretches is how many stretches a calendar spells out. Most plans end within them, where a look-up takes
// no search and no division.
const nearStretches = 255

// Hours are the rules for when a machine works.
type Hours struct {
	From               Time
	Downtime, Holidays []Span
	// Overtime is worked outside the shifts and on holidays, but not in downtime or before From.
	Overtime []Span
	// Shifts count the wall clock's time from the start of a rotation. Each starts within it, and may run into the
	// next.
	// Without any, the machine works around the clock.
	Shifts []Span
	// Wall is needed with shifts.
	Wall *Wall
}

// Calendar says when a machine works. A nil Calendar works at all times from 0.
// Its size follows from the number of rules, never from how far ahead it is asked.
type Calendar struct {
	hours  Hours
	roster *roster
	// open is the time from Hours.From on that no downtime or holiday stops; the last never ends.
	open stretches
	// rosters has the shifts that hold in each part of open, which is nil for overtime.
	rosters []*roster
	// near are the first working stretches, up to nearEnd. For t before that, the one that holds t or follows it
	// is near[nearIndex[t>>nearShift]] or soon after.
	near      stretches
	nearEnd   Time
	nearIndex []uint8
	nearShift uint8
	// reachIndex and reachShift find a stretch of near in the same way, by the working time before it.
	reachIndex []uint8
	reachShift uint8
}

// New makes the calendar of a machine that works from availableFrom, outside its downtime.
func New(availableFrom Time, downtime []Span) *Calendar {
	return Hours{From: availableFrom, Downtime: downtime}.Calendar()
}

// Calendar makes the calendar that follows the rules. It is nil if they never stop the machine.
func (h Hours) Calendar() *Calendar {
	h = h.normal()
	c := &Calendar{hours: h}
	if h.From == 0 && h.Downtime == nil && h.Shifts == nil && subtract(h.Holidays, h.Overtime) == nil {
		return nil
	}
	var overtime []Span
	open := subtract([]Span{{h.From, Never}}, union(slices.Concat(h.Downtime, subtract(h.Holidays, h.Overtime))))
	if h.Shifts != nil {
		c.roster, overtime = newRoster(h.Shifts, h.Wall), h.Overtime
	}
	regular := subtract(open, overtime)
	var worked Time
	for _, span := range slices.SortedFunc(slices.Values(slices.Concat(regular, subtract(open, regular))), byStart) {
		var shifts *roster
		if len(regular) > 0 && regular[0] == span {
			shifts, regular = c.roster, regular[1:]
		}
		c.open, c.rosters = append(c.open, stretch{span, worked}), append(c.rosters, shifts)
		if span.End < Never {
			worked += shifts.worked(span.End) - shifts.worked(span.Start)
		}
	}
	c.spellOutNear()
	return c
}

// normal returns the same rules with ascending, disjoint spans, and the shifts within one week.
func (h Hours) normal() Hours {
	var shifts []Span
	for _, shift := range h.Shifts {
		shifts = append(shifts, Span{shift.Start, min(shift.End, h.Wall.Week)}, Span{0, shift.End - h.Wall.Week})
	}
	if shifts = union(shifts); len(shifts) == 1 && shifts[0] == (Span{0, h.Wall.Week}) {
		shifts = nil
	}
	return Hours{
		From: max(h.From, 0), Downtime: union(h.Downtime), Holidays: union(h.Holidays), Overtime: union(h.Overtime),
		Shifts: shifts, Wall: h.Wall,
	}
}

func (c *Calendar) spellOutNear() {
	var near stretches
	var end, last, worked Time
	for len(near) < nearStretches && end < Never {
		span := c.Stretch(end)
		near = append(near, stretch{span, worked})
		worked += span.End - span.Start
		end, last = span.End, span.Start
	}
	c.near, c.nearEnd = near, end
	c.nearShift = uint8(bits.Len64(uint64(last) / uint64(4*len(near))))
	c.nearIndex = make([]uint8, last>>c.nearShift+1)
	for bucket := range c.nearIndex {
		c.nearIndex[bucket] = uint8(near.holding(Time(bucket) << c.nearShift))
	}
	before := near[len(near)-1].before
	c.reachShift = uint8(bits.Len64(uint64(before) / uint64(4*len(near))))
	c.reachIndex = make([]uint8, before>>c.reachShift+1)
	for bucket := range c.reachIndex {
		c.reachIndex[bucket] = uint8(near.reaching(Time(bucket)<<c.reachShift + 1))
	}
}

// nearAt returns the index of the stretch that holds t or follows it, for t from 0 to nearEnd.
func (c *Calendar) nearAt(t Time) int {
	i := int(c.nearIndex[min(uint64(max(t, 0))>>c.nearShift, uint64(len(c.nearIndex)-1))])
	for c.near[i].End <= t {
		i++
	}
	return i
}

// Hours returns the calendar's rules, with ascending and disjoint spans. The caller must not change them.
func (c *Calendar) Hours() Hours {
	if c == nil {
		return Hours{}
	}
	return c.hours
}

// Downtime returns the machine's downtime and the time before it is available, without shifts and holidays.
func (c *Calendar) Downtime() []Span {
	hours := c.Hours()
	return union(append([]Span{{0, hours.From}}, hours.Downtime...))
}

// ClosedIn reports whether any of a span is downtime, or a holiday without overtime.
func (c *Calendar) ClosedIn(span Span) bool {
	if c == nil {
		return false
	}
	within := func(spans []Span) (parts []Span) {
		for i := firstEndingAfter(spans, span.Start); i < len(spans) && spans[i].Start < span.End; i++ {
			parts = append(parts, Span{max(spans[i].Start, span.Start), min(spans[i].End, span.End)})
		}
		return parts
	}
	return len(within(c.hours.Downtime)) > 0 || len(subtract(within(c.hours.Holidays), within(c.hours.Overtime))) > 0
}

// Stretch returns the rest of the working stretch that holds t, or else the next one.
func (c *Calendar) Stretch(t Time) Span {
	if c == nil {
		return Span{t, Never}
	}
	if t < c.nearEnd {
		near := &c.near[c.nearAt(t)]
		return Span{max(t, near.Start), near.End}
	}
	start := c.Reach(c.Worked(t)+1) - 1
	if max(t, start+1) >= Never {
		return Span{Never, Never}
	}
	end := start
	for i := c.open.holding(start); i < len(c.open) && c.open[i].Start <= end; i++ {
		end = min(c.rosters[i].nextPause(end), c.open[i].End)
	}
	return Span{start, end}
}

// Worked returns the working time from 0 to t.
func (c *Calendar) Worked(t Time) Time {
	if c == nil {
		return t
	}
	if t < c.nearEnd {
		near := &c.near[c.nearAt(t)]
		return near.before + max(0, t-near.Start)
	}
	t = min(t, Never-1)
	i := c.open.holding(t)
	open, shifts := &c.open[i], c.rosters[i]
	if t <= open.Start {
		return open.before
	}
	return open.before + shifts.worked(t) - shifts.worked(open.Start)
}

// Reach returns the earliest instant by which the working time from 0 is a positive total, or Never.
func (c *Calendar) Reach(total Time) Time {
	if n := len(c.near); n > 0 && total <= c.near[n-1].before {
		i := int(c.reachIndex[(total-1)>>c.reachShift])
		for c.near[i+1].before < total {
			i++
		}
		near := &c.near[i]
		return near.Start + total - near.before
	}
	i := c.open.reaching(total)
	open, shifts := &c.open[i], c.rosters[i]
	return shifts.reach(total - open.before + shifts.worked(open.Start))
}

// Advance returns the earliest instant by which the machine has worked for the given time since t.
func (c *Calendar) Advance(t, work Time) Time {
	if c == nil || work == 0 {
		return t + work
	}
	if t < c.nearEnd {
		// Most work ends in the stretch where it starts, or in one of the next.
		first, left := c.nearAt(t), work
		for _, near := range c.near[first:min(first+4, len(c.near))] {
			end := max(t, near.Start) + left
			if end <= near.End {
				return end
			}
			left = end - near.End
		}
	}
	return c.Reach(c.Worked(t) + work)
}

// Fit returns the earliest working instant from t on that is followed by the given working time without a pause, or
// Never.
func (c *Calendar) Fit(t, work Time) Time {
	if c == nil {
		return t
	}
	for from := t; t < Never; {
		span := c.Stretch(t)
		if span.End-span.Start >= work {
			return span.Start
		}
		t = c.roster.nextChance(span.End, work)
		if i := firstEndingAfter(c.hours.Overtime, span.End); i < len(c.hours.Overtime) {
			t = max(span.End, min(t, c.hours.Overtime[i].Start-work))
		}
		if c.roster != nil && t > c.repeatsAfter(from) {
			break
		}
	}
	return Never
}

// repeatsAfter returns an instant past which the shifts offer no stretch that they did not offer since t.
func (c *Calendar) repeatsAfter(t Time) Time {
	cycle := c.roster.wall.Cycle
	return max(t, cycle.Start, c.open[len(c.open)-1].Start) + cycle.End - cycle.Start
}

// Place returns the earliest start from t on, and the end, of work on a machine that is free.
func (c *Calendar) Place(t, work Time, uninterrupted bool) (start, end Time) {
	span := c.Stretch(t)
	switch {
	case span.Start+work <= span.End:
		return span.Start, span.Start + work
	case uninterrupted:
		start = c.Fit(span.End, work)
		return start, start + work
	}
	return span.Start, c.Advance(span.Start, work)
}

// Settled returns the instant from which only the shifts stop work.
func (c *Calendar) Settled() Time {
	if c == nil {
		return 0
	}
	return c.open[len(c.open)-1].Start
}

// MostElapsed bounds the time that work takes from Settled on, with all its waits for a shift, or is past MaxTime.
// Of the work, the part called unbroken must not pause.
func (c *Calendar) MostElapsed(work, unbroken Time) Time {
	if c == nil || c.roster == nil {
		return work
	}
	return c.roster.mostElapsed(work, unbroken > c.roster.longest)
}

// nextException returns the first instant after t at which downtime, a holiday or overtime begins or ends, or Never.
func (c *Calendar) nextException(t Time) Time {
	if c == nil || t >= Never {
		return Never
	}
	open := c.open[c.open.holding(t)]
	if t < open.Start {
		return open.Start
	}
	return open.End
}

package calendar

import (
	"cmp"
	"errors"
	"slices"
	"sort"
)

// Share is an amount of a resource for a span.
type Share struct {
	Span
	Amount int32
}

// Staffing is the rules for how much of a resource is there. The amount at an instant is that of the largest shift,
// or none on a holiday; plus the overtime, up to Capacity; less the downtime.
type Staffing struct {
	Capacity int32
	From     Time
	// Shifts are as in Hours. Without any, all of the resource is there around the clock.
	Shifts             []Share
	Downtime, Overtime []Share
	Holidays           []Span
	Wall               *Wall
}

// WithoutDowntime takes spans that return with every rotation out of shifts. Both are as the shifts of Hours are.
func WithoutDowntime(shifts []Share, downtime []Span, rotation Time) (rest []Share) {
	var holes []Span
	for _, span := range downtime {
		for _, shift := range []Time{-rotation, 0, rotation} {
			holes = append(holes, Span{span.Start + shift, span.End + shift})
		}
	}
	holes = union(holes)
	for _, shift := range shifts {
		for _, part := range subtract([]Span{shift.Span}, holes) {
			start := part.Start % rotation
			rest = append(rest, Share{Span{start, start + part.End - part.Start}, shift.Amount})
		}
	}
	return rest
}

// Profile says how much of a resource is there over time.
type Profile struct {
	staffing Staffing
	// levels have descending amounts.
	levels             []level
	downtime, overtime steps
}

// level holds the shifts that have at least an amount.
type level struct {
	amount   int32
	calendar *Calendar
}

// mostEmptiedShifts bounds the shifts that partial downtime may leave without anyone, as each is spelled out.
const mostEmptiedShifts = 100_000

// Build returns the calendar of the time when any of the resource is there, and its profile, which is nil where
// all of it is there in that time. It needs a shift with a positive amount, or no shifts. The function makes
// calendars, so that equal ones can be shared.
func (s Staffing) Build(calendarOf func(Hours) *Calendar) (*Calendar, *Profile, error) {
	hours := Hours{From: s.From, Holidays: s.Holidays, Wall: s.Wall, Shifts: spansFrom(s.Shifts, 1), Overtime: spansFrom(s.Overtime, 1)}
	partial := func(share Share) bool { return 0 < share.Amount && share.Amount < s.Capacity }
	if !slices.ContainsFunc(slices.Concat(s.Shifts, s.Downtime, s.Overtime), partial) {
		hours.Downtime = spansFrom(s.Downtime, 1)
		return calendarOf(hours), nil, nil
	}
	p := &Profile{staffing: s, downtime: newSteps(s.Downtime), overtime: newSteps(s.Overtime)}
	for _, amount := range s.shiftAmounts() {
		p.levels = append(p.levels, level{amount, calendarOf(Hours{Holidays: s.Holidays, Wall: s.Wall, Shifts: spansFrom(s.Shifts, amount)})})
	}
	var err error
	if hours.Downtime, err = p.emptied(); err != nil {
		return nil, nil, err
	}
	return calendarOf(hours), p, nil
}

// spansFrom returns the spans of the shares that have at least the amount.
func spansFrom(shares []Share, amount int32) []Span {
	var spans []Span
	for _, share := range shares {
		if share.Amount >= amount {
			spans = append(spans, share.Span)
		}
	}
	return spans
}

// shiftAmounts returns the distinct positive amounts, in descending order.
func (s Staffing) shiftAmounts() []int32 {
	if len(s.Shifts) == 0 {
		return []int32{s.Capacity}
	}
	var amounts []int32
	for _, shift := range s.Shifts {
		if shift.Amount > 0 {
			amounts = append(amounts, shift.Amount)
		}
	}
	slices.SortFunc(amounts, func(a, b int32) int { return cmp.Compare(b, a) })
	return slices.Compact(amounts)
}

// emptied returns the time in which downtime takes all who would be there.
func (p *Profile) emptied() ([]Span, error) {
	var spans []Span
	walked := 0
	for t := Time(0); t < Never; {
		away, until := p.downtime.at(t)
		extra, overtimeUntil := p.overtime.at(t)
		until = min(until, overtimeUntil)
		switch {
		case away == 0 || extra == 0 && away < int64(p.levels[len(p.levels)-1].amount):
		case away >= int64(p.staffing.Capacity):
			spans = append(spans, Span{t, until})
		case walked == mostEmptiedShifts:
			return nil, errors.New("downtime of a part of the resource covers too many of its shifts: lower its capacity instead")
		default:
			var amount int32
			if amount, until = p.At(t); amount == 0 {
				spans = append(spans, Span{t, until})
			}
			walked++
		}
		t = until
	}
	return spans, nil
}

// At returns the amount at an instant from Staffing.From on, and a later instant before which that does not change.
func (p *Profile) At(t Time) (amount int32, until Time) {
	there, until := p.overtime.at(t)
	for _, level := range p.levels {
		span := level.calendar.Stretch(t)
		if span.Start == t {
			there, until = there+int64(level.amount), min(until, span.End)
			break
		}
		until = min(until, span.Start)
	}
	away, back := p.downtime.at(t)
	return int32(max(0, min(there, int64(p.staffing.Capacity))-away)), min(until, back)
}

// Most returns an amount that is never passed.
func (p *Profile) Most() int32 {
	if len(p.staffing.Overtime) > 0 {
		return p.staffing.Capacity
	}
	return p.levels[0].amount
}

// Settled returns the instant from which only the shifts change the amount.
func (p *Profile) Settled() Time {
	if p == nil {
		return 0
	}
	return max(p.downtime[len(p.downtime)-1].from, p.overtime[len(p.overtime)-1].from, p.levels[0].calendar.Settled())
}

// Staffing returns the profile's rules. The caller must not change them.
func (p *Profile) Staffing() Staffing { return p.staffing }

// steps is the sum of some shares over time. The first starts at 0, and the last has the sum 0.
type steps []step

type step struct {
	from Time
	sum  int64
}

func newSteps(shares []Share) steps {
	var changes []step
	for _, share := range shares {
		changes = append(changes, step{max(0, share.Start), int64(share.Amount)}, step{max(0, share.End), -int64(share.Amount)})
	}
	slices.SortFunc(changes, func(a, b step) int { return cmp.Compare(a.from, b.from) })
	s := steps{{}}
	for _, change := range changes {
		if last := s[len(s)-1]; last.from < change.from {
			s = append(s, step{change.from, last.sum})
		}
		s[len(s)-1].sum += change.sum
	}
	return s
}

func (s steps) at(t Time) (sum int64, until Time) {
	next := max(1, sort.Search(len(s), func(i int) bool { return s[i].from > t }))
	if next == len(s) {
		return 0, Never
	}
	return s[next-1].sum, s[next].from
}

package verify

import (
	"cmp"
	"slices"
	"sort"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// wallClock is the checker's own reading of working time. It takes a calendar's rules and none of its arithmetic,
// and asks the time zone directly.
type wallClock struct {
	p *shop.Problem
	// steady is the span of the latest look-up, in which the clock does not change. Adding phase to an instant in it
	// gives the time since the start of some rotation of the shifts.
	steady shop.Span
	phase  shop.Time
}

// firstMonday begins a rotation, whatever its length.
var firstMonday = time.Date(1969, time.December, 29, 0, 0, 0, 0, time.UTC)

// inWeek returns the time since the start of t's rotation, a rotation's length, and a later instant until which the
// clock runs on.
func (w *wallClock) inWeek(t shop.Time) (at, week, until shop.Time) {
	rotation := w.p.Clock.RotationSeconds()
	if t < w.steady.Start || t >= w.steady.End {
		origin, date := w.p.Clock.Start.Unix(), w.p.Date(t)
		offset, change := calendar.ZoneAt(date.Unix(), date.Location())
		w.steady = shop.Span{Start: t, End: shop.Never}
		if change != shop.Never {
			w.steady.End = w.ticks(change - origin)
		}
		sinceFirst := origin + int64(offset) - firstMonday.Unix()
		w.phase = w.ticks((sinceFirst%rotation + rotation) % rotation)
	}
	week = w.ticks(rotation)
	return (t + w.phase) % week, week, w.steady.End
}

func (w *wallClock) ticks(seconds int64) shop.Time {
	unit := int64(w.p.Clock.Unit / time.Second)
	return seconds/unit*w.p.Scale + seconds%unit*w.p.Scale/unit
}

// within reports whether one of some ascending, disjoint spans holds t, and until when that stays so.
func within(spans []shop.Span, t shop.Time) (inside bool, until shop.Time) {
	i := sort.Search(len(spans), func(i int) bool { return spans[i].End > t })
	switch {
	case i == len(spans):
		return false, shop.Never
	case spans[i].Start > t:
		return false, spans[i].Start
	}
	return true, spans[i].End
}

// regime is which of a calendar's rules decides an instant.
type regime int

const (
	closed regime = iota
	open
	byShifts
)

func regimeAt(hours *calendar.Hours, t shop.Time) (regime, shop.Time) {
	if t < hours.From {
		return closed, hours.From
	}
	down, until := within(hours.Downtime, t)
	if down {
		return closed, until
	}
	overtime, overtimeUntil := within(hours.Overtime, t)
	holiday, holidayUntil := within(hours.Holidays, t)
	until = min(until, overtimeUntil, holidayUntil)
	switch {
	case holiday && !overtime:
		return closed, until
	case overtime || hours.Shifts == nil:
		return open, until
	}
	return byShifts, until
}

// works reports whether a calendar works at t, and a later instant before which that does not change.
func (w *wallClock) works(c *calendar.Calendar, t shop.Time) (bool, shop.Time) {
	if c == nil {
		return true, shop.Never
	}
	hours := c.Hours()
	rule, until := regimeAt(&hours, t)
	if rule != byShifts {
		return rule == open, until
	}
	at, week, steady := w.inWeek(t)
	inShift, next := within(hours.Shifts, at)
	return inShift, min(until, steady, t+min(next, week)-at)
}

// count returns a calendar's working time within a span, or some count from enough on where it is that long.
func (w *wallClock) count(c *calendar.Calendar, span shop.Span, enough shop.Time) shop.Time {
	if c == nil {
		return span.End - span.Start
	}
	hours, count := c.Hours(), shop.Time(0)
	for t := span.Start; t < span.End && count < enough; {
		rule, until := regimeAt(&hours, t)
		until = min(until, span.End)
		switch rule {
		case closed:
		case open:
			count += until - t
		case byShifts:
			from, week, steady := w.inWeek(t)
			until = min(until, steady)
			weeks, to := (until-t)/week, from+(until-t)%week
			for _, shift := range hours.Shifts {
				count += weeks * (shift.End - shift.Start)
				count += max(0, min(to, shift.End)-max(from, shift.Start))
				count += max(0, min(to, shift.End+week)-(shift.Start+week))
			}
		}
		t = until
	}
	return count
}

// change is a step in an amount.
type change struct {
	at     shop.Time
	amount int64
}

// levels are an amount over time: ascending changes, each with the amount from then on.
type levels []change

func sumShares(shares []calendar.Share) levels {
	var sums levels
	for _, share := range shares {
		sums = append(sums, change{share.Start, int64(share.Amount)}, change{share.End, -int64(share.Amount)})
	}
	slices.SortFunc(sums, func(a, b change) int { return cmp.Compare(a.at, b.at) })
	for i := 1; i < len(sums); i++ {
		sums[i].amount += sums[i-1].amount
	}
	return sums
}

func (l levels) at(t shop.Time) (amount int64, until shop.Time) {
	next := sort.Search(len(l), func(i int) bool { return l[i].at > t })
	until = shop.Never
	if next < len(l) {
		until = l[next].at
	}
	if next > 0 {
		amount = l[next-1].amount
	}
	return amount, until
}

// staffing is a resource's rules, ready for look-ups.
type staffing struct {
	calendar.Staffing
	away, extra, holidays levels
}

func newStaffing(rules calendar.Staffing) *staffing {
	holidays := make([]calendar.Share, len(rules.Holidays))
	for i, span := range rules.Holidays {
		holidays[i] = calendar.Share{Span: span, Amount: 1}
	}
	return &staffing{rules, sumShares(rules.Downtime), sumShares(rules.Overtime), sumShares(holidays)}
}

// amount returns how much of a resource is there at t, and a later instant before which that does not change.
func (w *wallClock) amount(s *staffing, t shop.Time) (int64, shop.Time) {
	if t < s.From {
		return 0, s.From
	}
	there := int64(s.Capacity)
	holiday, until := s.holidays.at(t)
	if holiday > 0 {
		there = 0
	} else if len(s.Shifts) > 0 {
		at, week, steady := w.inWeek(t)
		there, until = 0, min(until, steady)
		for _, shift := range s.Shifts {
			since := (at - shift.Start + week) % week
			if length := shift.End - shift.Start; since < length {
				there, until = max(there, int64(shift.Amount)), min(until, t+length-since)
			} else {
				until = min(until, t+week-since)
			}
		}
	}
	extra, extraUntil := s.extra.at(t)
	away, awayUntil := s.away.at(t)
	return max(0, min(there+extra, int64(s.Capacity))-away), min(until, extraUntil, awayUntil)
}

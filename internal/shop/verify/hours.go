package verify

import (
	"sort"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// countWork returns a machine's working time within a span, or some count from enough on where it is that long.
// It is the verifier's own reading of Hours, and asks the time zone directly.
func countWork(p *shop.Problem, machine *shop.Machine, span shop.Span, enough shop.Time) shop.Time {
	if machine.Calendar == nil {
		return span.End - span.Start
	}
	hours, closed := machine.Calendar.Hours(), machine.Calendar.Closed()
	t, count := max(span.Start, hours.From), shop.Time(0)
	closed = closed[sort.Search(len(closed), func(i int) bool { return closed[i].End > t }):]
	for t < span.End && count < enough {
		until := span.End
		if len(closed) > 0 {
			if closed[0].Start <= t {
				t, closed = closed[0].End, closed[1:]
				continue
			}
			until = min(until, closed[0].Start)
		}
		if hours.Shifts == nil {
			count += until - t
		} else {
			var inShifts shop.Time
			inShifts, until = countShifts(p, hours.Shifts, shop.Span{Start: t, End: until})
			count += inShifts
		}
		t = until
	}
	return count
}

// countShifts returns the time in shifts from a span's start until its end or the clock's next change, and that instant.
func countShifts(p *shop.Problem, shifts []shop.Span, span shop.Span) (count, until shop.Time) {
	origin := p.Clock.Start.Unix()
	date := p.Date(span.Start)
	offset, change := calendar.ZoneAt(date.Unix(), date.Location())
	until = span.End
	if change <= p.Date(span.End).Unix() {
		until = secondsToTicks(p, change-origin)
	}
	week := secondsToTicks(p, calendar.WeekSeconds)
	local := time.Unix(origin+int64(offset), 0).UTC()
	sinceMonday := (int(local.Weekday())+6)%7*calendar.DaySeconds + local.Hour()*3600 + local.Minute()*60 + local.Second()
	from := (span.Start + secondsToTicks(p, int64(sinceMonday))) % week
	weeks, to := (until-span.Start)/week, from+(until-span.Start)%week
	for _, shift := range shifts {
		count += weeks * (shift.End - shift.Start)
		count += max(0, min(to, shift.End)-max(from, shift.Start))
		count += max(0, min(to, shift.End+week)-(shift.Start+week))
	}
	return count, until
}

func secondsToTicks(p *shop.Problem, seconds int64) shop.Time {
	unit := int64(p.Clock.Unit / time.Second)
	return seconds/unit*p.Scale + seconds%unit*p.Scale/unit
}

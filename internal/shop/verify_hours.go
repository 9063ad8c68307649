package shop

import (
	"sort"
	"time"
)

// countWork returns a machine's working time within a span, or some count from enough on where it is that long.
// It is the verifier's own reading of Hours, and asks the time zone directly.
func (p *Problem) countWork(machine *Machine, span Span, enough Time) Time {
	if machine.Calendar == nil {
		return span.End - span.Start
	}
	hours, closed := &machine.Calendar.hours, machine.Calendar.closed
	t, count := max(span.Start, hours.From), Time(0)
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
			var inShifts Time
			inShifts, until = p.countShifts(hours.Shifts, Span{t, until})
			count += inShifts
		}
		t = until
	}
	return count
}

// countShifts returns the time in shifts from a span's start until its end or the clock's next change, and that instant.
func (p *Problem) countShifts(shifts []Span, span Span) (count, until Time) {
	origin := p.Clock.Start.Unix()
	date := p.Date(span.Start)
	offset, change := zoneAt(date.Unix(), date.Location())
	until = span.End
	if change <= p.Date(span.End).Unix() {
		until = p.secondsToTicks(change - origin)
	}
	week := p.secondsToTicks(WeekSeconds)
	local := time.Unix(origin+int64(offset), 0).UTC()
	sinceMonday := (int(local.Weekday())+6)%7*DaySeconds + local.Hour()*3600 + local.Minute()*60 + local.Second()
	from := (span.Start + p.secondsToTicks(int64(sinceMonday))) % week
	weeks, to := (until-span.Start)/week, from+(until-span.Start)%week
	for _, shift := range shifts {
		count += weeks * (shift.End - shift.Start)
		count += max(0, min(to, shift.End)-max(from, shift.Start))
		count += max(0, min(to, shift.End+week)-(shift.Start+week))
	}
	return count, until
}

func (p *Problem) secondsToTicks(seconds int64) Time {
	unit := int64(p.Clock.Unit / time.Second)
	return seconds/unit*p.Scale + seconds%unit*p.Scale/unit
}

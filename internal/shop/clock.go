package shop

import (
	"strconv"
	"time"
)

// Date returns the moment of an instant, in the shop's time zone. The problem must have a clock.
func (p *Problem) Date(t Time) time.Time {
	seconds := int64(p.Clock.Unit / time.Second)
	rest := t % p.Scale * seconds
	nanos := rest % p.Scale * int64(time.Second) / p.Scale
	start := p.Clock.Start
	return time.Unix(start.Unix()+t/p.Scale*seconds+rest/p.Scale, int64(start.Nanosecond())+nanos).In(start.Location())
}

// When words an instant for a message: as a date where there is a clock.
func (p *Problem) When(t Time) string {
	if p.Clock == nil {
		return p.Amount(t)
	}
	date := p.Date(t)
	layout := "Mon 2006-01-02 15:04"
	if date.Second() != 0 || date.Nanosecond() != 0 {
		layout += ":05.999999"
	}
	if InRepeatedHour(date) {
		layout += " MST"
	}
	return date.Format(layout)
}

// InRepeatedHour reports whether the wall clock shows a moment's time twice, as it does when summer time ends.
func InRepeatedHour(date time.Time) bool {
	// No zone has put its clocks back by more than this.
	const longestRepeat = 24 * time.Hour
	_, offset := date.Zone()
	for _, side := range []time.Duration{-longestRepeat, longestRepeat} {
		if _, other := date.Add(side).Zone(); other != offset {
			if _, twin := date.Add(time.Duration(offset-other) * time.Second).Zone(); twin == other {
				return true
			}
		}
	}
	return false
}

// Amount words a length of time for a message.
func (p *Problem) Amount(t Time) string {
	return strconv.FormatFloat(p.Units(t), 'f', -1, 64)
}

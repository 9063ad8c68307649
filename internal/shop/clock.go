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
	if date.Second() == 0 && date.Nanosecond() == 0 {
		return date.Format("Mon 2006-01-02 15:04")
	}
	return date.Format("Mon 2006-01-02 15:04:05.999999")
}

// Amount words a length of time for a message.
func (p *Problem) Amount(t Time) string {
	return strconv.FormatFloat(p.Units(t), 'f', -1, 64)
}

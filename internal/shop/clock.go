package shop

import "time"

// Clock ties ticks to dates.
type Clock struct {
	// Start is time 0, in the shop's time zone.
	Start time.Time
	// Unit is the length of one of the user's units, a whole number of seconds.
	Unit time.Duration
}

// Date returns the moment of an instant, in the shop's time zone. The problem must have a clock.
func (p *Problem) Date(t Time) time.Time {
	seconds := int64(p.Clock.Unit / time.Second)
	rest := t % p.Scale * seconds
	nanos := rest % p.Scale * int64(time.Second) / p.Scale
	start := p.Clock.Start
	return time.Unix(start.Unix()+t/p.Scale*seconds+rest/p.Scale, int64(start.Nanosecond())+nanos).In(start.Location())
}

package calendar

import (
	"sort"
	"time"
)

const (
	// DaySeconds is the length of a day on the wall clock.
	DaySeconds = 24 * 60 * 60
	// WeekSeconds is the length of a week on the wall clock.
	WeekSeconds = 7 * DaySeconds

	// cycleSeconds is 400 years, after which dates, weekdays and so daylight-saving rules repeat exactly.
	cycleSeconds = 146097 * DaySeconds
	// zonesSettled is the year 2100, past which the zone database has only rules that repeat.
	zonesSettled = 4102444800
	// epochWeekday is how far into its week, counted from Monday, Unix time begins.
	epochWeekday = 3 * DaySeconds
)

// Clock ties ticks to dates.
type Clock struct {
	// Start is time 0, in the shop's time zone.
	Start time.Time
	// Unit is the length of one of the user's units, a whole number of seconds.
	Unit time.Duration
	// Weeks is the number of weeks after which all shifts repeat, where that is more than one.
	Weeks int64
}

// RotationSeconds is the time on the wall clock after which all shifts repeat. A rotation begins with each week whose
// WeekOf is a multiple of Weeks.
func (c *Clock) RotationSeconds() int64 { return max(c.Weeks, 1) * WeekSeconds }

// WeekOf numbers the week, from Monday to Sunday, that holds a wall clock's time, given in seconds since 1970.
func WeekOf(wall int64) int64 {
	sinceMonday := wall + epochWeekday
	return (sinceMonday - modulo(sinceMonday, WeekSeconds)) / WeekSeconds
}

// modulo is never negative.
func modulo(a, b int64) int64 { return (a%b + b) % b }

// Era is a time without a change of the wall clock. It lasts until the next one starts.
type Era struct {
	// Start is the era's first instant.
	Start Time
	// Phase, added to an instant of the era, gives the time since the start of some rotation on the wall clock.
	Phase Time
}

// Wall maps instants to the wall clock's week, for all time to come, in constant space.
type Wall struct {
	// Week is the length of a rotation, which is one week unless some shifts alternate.
	Week Time
	// Eras start at 0 and end with a whole Cycle, which then repeats.
	Eras  []Era
	Cycle Span
}

// eraAt returns the index of the era that holds an instant before the cycle's end, and that era's end.
func (w *Wall) eraAt(t Time) (index int, end Time) {
	next := max(1, sort.Search(len(w.Eras), func(i int) bool { return w.Eras[i].Start > t }))
	return next - 1, w.endOfEra(next - 1)
}

func (w *Wall) endOfEra(index int) Time {
	if index+1 < len(w.Eras) {
		return w.Eras[index+1].Start
	}
	return w.Cycle.End
}

// Wall follows the clock's zone. The function converts seconds to ticks, and must do so exactly.
func (c *Clock) Wall(ticks func(seconds int64) Time) *Wall {
	origin := c.Start.Unix()
	settled := max(0, (zonesSettled-origin)/WeekSeconds+1) * WeekSeconds
	rotation, cycle := c.RotationSeconds(), int64(cycleSeconds)
	// A cycle holds whole rotations, unless no valid instant lies past it.
	for cycle%rotation != 0 && ticks(cycle) <= MaxTime {
		cycle += cycleSeconds
	}
	wall := &Wall{Week: ticks(rotation), Cycle: Span{ticks(settled), ticks(settled + cycle)}}
	for at, last := origin, 0; at < origin+settled+cycle; {
		offset, until := ZoneAt(at, c.Start.Location())
		if at == origin || offset != last {
			phase := modulo(origin+int64(offset)+epochWeekday, rotation)
			wall.Eras = append(wall.Eras, Era{Start: ticks(at - origin), Phase: ticks(phase)})
		}
		at, last = until, offset
	}
	return wall
}

// ZoneAt returns a zone's offset at a Unix time, and a later time until which it holds at least.
func ZoneAt(unix int64, zone *time.Location) (offset int, until int64) {
	moment := time.Unix(unix, 0).In(zone)
	_, offset = moment.Zone()
	_, end := moment.ZoneBounds()
	switch {
	case end.IsZero():
		return offset, Never
	case end.Unix() <= unix:
		// ZoneBounds takes every year for 365 days, so on the last day of a leap year its end has passed.
		return offset, (unix/DaySeconds + 1) * DaySeconds
	}
	return offset, end.Unix()
}

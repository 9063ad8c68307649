package compile

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // The images have no zone files.

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

var clockUnits = map[string]time.Duration{
	"second": time.Second, "sec": time.Second, "s": time.Second,
	"minute": time.Minute, "min": time.Minute, "m": time.Minute, "": time.Minute,
	"hour": time.Hour, "hr": time.Hour, "h": time.Hour,
	"day": 24 * time.Hour, "d": 24 * time.Hour,
}

func readClock(spec *v1alpha1.Clock) (*calendar.Clock, error) {
	if spec == nil {
		return nil, nil
	}
	name := strings.ToLower(strings.TrimSpace(spec.Unit))
	if len(name) > len("ms") {
		name = strings.TrimSuffix(name, "s")
	}
	unit, ok := clockUnits[name]
	if !ok {
		return nil, fmt.Errorf("clock.unit: %q is none of second, minute, hour and day", spec.Unit)
	}
	start, err := parseDate(spec.Start)
	if err != nil {
		return nil, inField("clock.start", err)
	}
	if start.wall.Year() < 1900 {
		return nil, fmt.Errorf("clock.start: %q is before the year 1900", spec.Start)
	}
	// Local is refused as it would mean one thing on a laptop and another in a pod.
	zone, err := time.LoadLocation(strings.TrimSpace(spec.TimeZone))
	if err != nil || zone == time.Local || zone.String() == "localtime" {
		return nil, fmt.Errorf("clock.timeZone: %q is not a time zone such as Europe/Berlin or UTC", spec.TimeZone)
	}
	if _, offset := start.wall.Zone(); spec.TimeZone == "" && offset != 0 {
		zone = time.FixedZone(start.wall.Format("-07:00"), offset)
	}
	return &calendar.Clock{Start: time.Unix(start.unix(zone), 0).In(zone), Unit: unit}, nil
}

// writtenDate is a date as the user wrote it. Without an offset, wall is in UTC and stands for the shop's wall clock.
type writtenDate struct {
	wall               time.Time
	hasTime, hasOffset bool
}

var (
	// dayLayouts leave out 03/04/2027, which is March in some countries and April in others.
	dayLayouts    = []string{"2006-1-2", "2006/1/2", "2.1.2006", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"}
	timeLayouts   = []string{"15:04", "15:04:05", "3:04 PM", "3:04PM", "3:04:05 PM"}
	offsetLayouts = []string{"", "Z07:00", "Z0700", "Z07", " Z07:00", " Z0700", " UTC"}
)

func parseDate(text string) (writtenDate, error) {
	upper := strings.ToUpper(strings.TrimSpace(text))
	day, clock := upper, ""
	if colon := strings.IndexByte(upper, ':'); colon >= 0 {
		if cut := strings.LastIndexAny(upper[:colon], "T "); cut >= 0 {
			day, clock = strings.TrimRight(upper[:cut], ", "), upper[cut+1:]
		}
	}
	for _, layout := range dayLayouts {
		midnight, err := time.Parse(layout, day)
		if err != nil {
			continue
		}
		if clock == "" {
			return writtenDate{wall: midnight}, nil
		}
		if date, ok := atTimeOfDay(midnight, clock); ok {
			return date, nil
		}
	}
	return writtenDate{}, fmt.Errorf("%q is not a date such as 2027-03-01 or 2027-03-01T06:00", text)
}

func atTimeOfDay(midnight time.Time, clock string) (writtenDate, bool) {
	if clock == "24:00" || clock == "24:00:00" {
		return writtenDate{wall: midnight.AddDate(0, 0, 1), hasTime: true}, true
	}
	for _, offsetLayout := range offsetLayouts {
		for _, layout := range timeLayouts {
			if t, err := time.ParseInLocation(layout+offsetLayout, clock, time.UTC); err == nil {
				wall := time.Date(midnight.Year(), midnight.Month(), midnight.Day(), t.Hour(), t.Minute(), t.Second(), t.Nanosecond(), t.Location())
				return writtenDate{wall: wall.Round(time.Second), hasTime: true, hasOffset: offsetLayout != ""}, true
			}
		}
	}
	return writtenDate{}, false
}

// unix places the date in a zone as calendar programs do: a time that the wall clock shows twice is the first, and
// one that it skips is read with the offset from before the change. time.Date promises neither.
func (d writtenDate) unix(zone *time.Location) int64 {
	wall := d.wall.Unix()
	if d.hasOffset {
		return wall
	}
	offsetAt := func(unix int64) int64 {
		_, offset := time.Unix(unix, 0).In(zone).Zone()
		return int64(offset)
	}
	before, after := offsetAt(wall-calendar.DaySeconds), offsetAt(wall+calendar.DaySeconds)
	if offsetAt(wall-before) != before && offsetAt(wall-after) == after {
		return wall - after
	}
	return wall - before
}

func (d writtenDate) nextDay() writtenDate {
	d.wall = d.wall.AddDate(0, 0, 1)
	return d
}

// dayEdge says which instant a date without a time stands for.
type dayEdge bool

const (
	startOfDay dayEdge = false
	endOfDay   dayEdge = true
)

// instant converts a number or a date. An absent one is 0.
func (c *compiler) instant(instant *v1alpha1.Instant, edge dayEdge) (shop.Time, error) {
	if instant == nil {
		return 0, nil
	}
	if instant.Date == "" {
		return c.times.ticks(instant.Number)
	}
	if number, err := strconv.ParseFloat(strings.TrimSpace(instant.Date), 64); err == nil {
		return c.times.ticks(number)
	}
	date, err := parseDate(instant.Date)
	switch {
	case err != nil && c.p.Clock == nil:
		return 0, fmt.Errorf("%q is not a number", instant.Date)
	case err != nil:
		return 0, err
	case c.p.Clock == nil:
		return 0, fmt.Errorf("%q is a date, which needs the instance's `clock`", instant.Date)
	case !date.hasTime && edge == endOfDay:
		date = date.nextDay()
	}
	c.noteUTC(instant.Date)
	return c.dateTicks(date)
}

func (c *compiler) dateTicks(date writtenDate) (shop.Time, error) {
	start := c.p.Clock.Start
	return c.times.manySeconds(date.unix(start.Location()) - start.Unix())
}

// parseTimeOfDay returns the seconds since midnight.
func parseTimeOfDay(text string) (int64, error) {
	midnight := time.Unix(0, 0).UTC()
	date, ok := atTimeOfDay(midnight, strings.ToUpper(strings.TrimSpace(text)))
	if !ok || date.hasOffset {
		return 0, fmt.Errorf("%q is not a time of day such as 06:00", text)
	}
	return date.wall.Unix(), nil
}

var weekdays = [7]string{"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"}

// parseWeekdays reads a day or a range such as Mon-Fri, and marks its days, counted from Monday.
func parseWeekdays(text string, days *[7]bool) error {
	from, to, isRange := strings.Cut(strings.ReplaceAll(text, "–", "-"), "-")
	if !isRange {
		to = from
	}
	first, firstErr := parseWeekday(from)
	last, lastErr := parseWeekday(to)
	if err := cmp.Or(firstErr, lastErr); err != nil {
		return fmt.Errorf("%q is %w", text, err)
	}
	for day := first; day != last; day = (day + 1) % len(days) {
		days[day] = true
	}
	days[last] = true
	return nil
}

func parseWeekday(text string) (int, error) {
	prefix := strings.ToLower(strings.TrimSpace(text))
	for day, name := range weekdays {
		if len(prefix) >= 2 && strings.HasPrefix(name, prefix) {
			return day, nil
		}
	}
	return 0, errors.New("not a weekday such as Mon, or a range such as Mon-Fri")
}

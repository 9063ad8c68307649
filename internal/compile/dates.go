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
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

func readClock(spec *v1alpha1.Clock) (*calendar.Clock, error) {
	if spec == nil {
		return nil, nil
	}
	unit := dates.UnitLength(cmp.Or(strings.TrimSpace(spec.Unit), "minute"))
	if unit == 0 {
		return nil, fmt.Errorf("clock.unit: %q is none of second, minute, hour and day", spec.Unit)
	}
	start, err := parseDate(spec.Start)
	if err != nil {
		return nil, inField("clock.start", err)
	}
	if start.Wall.Year() < 1900 {
		return nil, fmt.Errorf("clock.start: %q is before the year 1900", spec.Start)
	}
	// Local is refused as it would mean one thing on a laptop and another in a pod.
	zone, err := time.LoadLocation(strings.TrimSpace(spec.TimeZone))
	if err != nil || zone == time.Local || zone.String() == "localtime" {
		return nil, fmt.Errorf("clock.timeZone: %q is not a time zone such as Europe/Berlin or UTC", spec.TimeZone)
	}
	if _, offset := start.Wall.Zone(); spec.TimeZone == "" && offset != 0 {
		zone = time.FixedZone(start.Wall.Format("-07:00"), offset)
	}
	return &calendar.Clock{Start: start.In(zone), Unit: unit}, nil
}

// completeClock gives the clock what does not stand in its own fields.
func (c *compiler) completeClock() (err error) {
	if err := c.followRecordedZone(); err != nil {
		return err
	}
	c.noteUTC(c.instance.Clock.Start)
	c.p.Clock.Weeks, err = rotationOf(c.instance)
	return err
}

// parseDate refuses 03/04/2027, which is March in some countries and April in others.
func parseDate(text string) (dates.Date, error) {
	date, err := dates.Parse(text, dates.AnyOrder)
	switch {
	case errors.Is(err, dates.ErrOrder):
		return date, fmt.Errorf("%q %w: it %w", text, dates.ErrNoDate, err)
	case err != nil:
		return date, fmt.Errorf("%q %w", text, err)
	}
	return date, nil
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
	case !date.HasTime && edge == endOfDay:
		date = date.NextDay()
	}
	if edge == endOfDay {
		c.noteLostDay(instant.Date)
	}
	c.noteUTC(instant.Date)
	return c.dateTicks(date)
}

// noteLostDay warns of a due date or deadline at midnight in UTC, which is what YAML tools make of a bare day.
func (c *compiler) noteLostDay(text string) {
	day, rewritten := strings.CutSuffix(strings.TrimSpace(text), "T00:00:00Z")
	if rewritten && c.findings.utcInstant == "" {
		c.findings.utcInstant = text
		c.warnf("%s is midnight in UTC, as that day begins. If the whole day was meant, write %q in quotes; "+
			"kustomize and Flux add the time to dates that are not in quotes", text, day)
	}
}

func (c *compiler) dateTicks(date dates.Date) (shop.Time, error) {
	start := c.p.Clock.Start
	return c.times.manySeconds(date.In(start.Location()).Unix() - start.Unix())
}

// parseTimeOfDay returns the seconds since midnight.
func parseTimeOfDay(text string) (int64, error) {
	sinceMidnight, ok := dates.TimeOfDay(text)
	if !ok {
		return 0, fmt.Errorf("%q is not a time of day such as 06:00", text)
	}
	return int64(sinceMidnight / time.Second), nil
}

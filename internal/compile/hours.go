package compile

import (
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// readHours reads the rules that a machine has of its own.
func (c *compiler) readHours(spec *v1alpha1.Machine) (calendar.Hours, error) {
	hours, err := c.readWeek(spec.Shifts, spec.Holidays)
	if err != nil {
		return hours, err
	}
	if hours.From, err = c.instant(spec.AvailableFrom, startOfDay); err != nil {
		return hours, inField("availableFrom", err)
	}
	if hours.Downtime, err = c.readPeriods("downtime", spec.Downtime); err != nil {
		return hours, err
	}
	hours.Overtime, err = c.readPeriods("overtime", spec.Overtime)
	return hours, err
}

// readPeriods reads a machine's, which have no amounts.
func (c *compiler) readPeriods(field string, specs []v1alpha1.Period) ([]shop.Span, error) {
	var spans []shop.Span
	for i := range specs {
		span, err := c.readPeriod(&specs[i])
		if specs[i].Amount != nil {
			err = inField("amount", errors.New("only a resource's periods have an amount"))
		}
		if err != nil {
			return nil, inEntry(field, i, err)
		}
		spans = append(spans, span)
	}
	return spans, nil
}

func (c *compiler) readPeriod(spec *v1alpha1.Period) (span shop.Span, err error) {
	if span.Start, err = c.instant(&spec.Start, startOfDay); err != nil {
		return span, inField("start", err)
	}
	if span.End, err = c.instant(&spec.End, startOfDay); err != nil {
		return span, inField("end", err)
	}
	if span.End < span.Start {
		return span, inField("end", errors.New("it lies before the start"))
	}
	if date, err := parseDate(spec.End.Date); span.End == span.Start && err == nil && !date.HasTime {
		return span, inField("end", errors.New("the end is excluded, so this period is empty: for a whole day, end on the next"))
	}
	return span, nil
}

// readWeek reads the rules that both the shop and a machine may have.
func (c *compiler) readWeek(shifts []v1alpha1.Shift, holidays []string) (calendar.Hours, error) {
	if i := slices.IndexFunc(shifts, func(shift v1alpha1.Shift) bool { return shift.Capacity != nil }); i >= 0 {
		return calendar.Hours{}, inEntry("shifts", i, inField("capacity", errors.New("only a resource's shifts have a capacity")))
	}
	return c.readShiftsAndHolidays(shifts, holidays)
}

func (c *compiler) readShiftsAndHolidays(shifts []v1alpha1.Shift, holidays []string) (hours calendar.Hours, err error) {
	needsClock := errors.New("they need the instance's `clock`")
	switch {
	case len(shifts) > 0 && c.p.Clock == nil:
		return hours, inField("shifts", needsClock)
	case len(holidays) > 0 && c.p.Clock == nil:
		return hours, inField("holidays", needsClock)
	case len(shifts) > maxShifts:
		return hours, inField("shifts", fmt.Errorf("%d shifts are more than the limit of %d", len(shifts), maxShifts))
	case len(shifts) > 0 && c.wall == nil:
		c.wall = c.p.Clock.Wall(c.times.seconds)
	}
	for i := range shifts {
		if hours.Shifts, err = c.appendShift(hours.Shifts, &shifts[i]); err != nil {
			return hours, inEntry("shifts", i, err)
		}
	}
	for i, text := range holidays {
		span, err := c.readHoliday(text)
		if err != nil {
			return hours, inEntry("holidays", i, err)
		}
		hours.Holidays = append(hours.Holidays, span)
	}
	return hours, nil
}

func (c *compiler) appendShift(spans []shop.Span, spec *v1alpha1.Shift) ([]shop.Span, error) {
	start, err := parseTimeOfDay(spec.Start)
	if err != nil {
		return nil, inField("start", err)
	}
	end, err := parseTimeOfDay(spec.End)
	if err != nil {
		return nil, inField("end", err)
	}
	if end <= start {
		end += calendar.DaySeconds
	}
	var days [7]bool
	for i, text := range spec.Days {
		listed, ok := dates.Weekdays(text)
		if !ok {
			return nil, inEntry("days", i, fmt.Errorf("%q is not a weekday such as Mon, or a range such as Mon-Fri", text))
		}
		for _, day := range listed {
			days[day] = true
		}
	}
	for day, listed := range days {
		if listed || len(spec.Days) == 0 {
			from := (int64(day)*calendar.DaySeconds + start) % calendar.WeekSeconds
			spans = append(spans, shop.Span{Start: c.times.seconds(from), End: c.times.seconds(from + end - start)})
		}
	}
	return spans, nil
}

func (c *compiler) readHoliday(text string) (span shop.Span, err error) {
	date, err := parseDate(text)
	if err != nil {
		return span, err
	}
	if hour, minute, second := date.Wall.Clock(); hour+minute+second > 0 {
		return span, fmt.Errorf("%q has a time of day: a holiday is a whole day, and part of one is downtime", text)
	}
	if _, offset := date.Wall.Zone(); offset == 0 {
		// YAML tools rewrite a plain day as midnight in UTC.
		date.HasOffset = false
	}
	if span.Start, err = c.dateTicks(date); err != nil {
		return span, err
	}
	span.End, err = c.dateTicks(date.NextDay())
	return span, err
}

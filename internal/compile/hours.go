package compile

import (
	"errors"
	"fmt"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// readHours reads the rules that a machine has of its own.
func (c *compiler) readHours(spec *v1alpha1.Machine) (calendar.Hours, error) {
	rules := weeklyRules{Shifts: spec.Shifts, Downtime: spec.WeeklyDowntime, Inherits: len(spec.WeeklyDowntime) > 0}
	hours, err := c.readWeek(rules, spec.Holidays)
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

// readShopHours reads the patterns, and the rules that hold for all.
func (c *compiler) readShopHours() (err error) {
	if c.shifts, err = c.newShiftReader(); err != nil {
		return err
	}
	c.shopHours, err = c.readWeek(weeklyRules{Shifts: c.instance.Shifts}, c.instance.Holidays)
	return err
}

// readWeek reads the rules that both the shop and a machine may have.
func (c *compiler) readWeek(rules weeklyRules, holidays []string) (hours calendar.Hours, err error) {
	shifts, err := c.shifts.read(rules)
	if err != nil {
		return hours, err
	}
	hours.Shifts = shifts.spans
	hours.Holidays, err = c.readHolidays(holidays)
	return hours, err
}

func (c *compiler) readHolidays(holidays []string) (spans []shop.Span, err error) {
	if len(holidays) > 0 && c.p.Clock == nil {
		return nil, inField("holidays", errNoClock)
	}
	for i, text := range holidays {
		span, err := c.readHoliday(text)
		if err != nil {
			return nil, inEntry("holidays", i, err)
		}
		spans = append(spans, span)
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

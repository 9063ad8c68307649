package table

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// This file turns the calendars that the rows have filled into the instance's shifts, holidays and overtime.

var everyWeekday = []int{0, 1, 2, 3, 4, 5, 6}

func (w weeklyHours) days() []int {
	if w.weekdays == nil {
		return everyWeekday
	}
	return w.weekdays
}

func (b *builder) settleCalendars(start dates.Date) error {
	shop := &b.shopHours
	if err := b.settleWeek(shop, nil, "the shop"); err != nil {
		return err
	}
	for _, day := range slices.Sorted(maps.Keys(shop.byDate)) {
		if len(shop.byDate[day].windows) == 0 && len(shop.weekly) > 0 {
			shop.holidays = append(shop.holidays, day)
			delete(shop.byDate, day)
		}
	}
	owners := b.everyone(false)
	for _, name := range b.people.order {
		owners = append(owners, owner{name, true})
	}
	for _, o := range owners {
		c := b.calendarOf(o)
		inherited := shop
		if o.isResource && b.people.resources[o.name].Kind == v1alpha1.ResourceTool {
			inherited = &calendar{}
		}
		if c.weekly == nil && len(inherited.byDate) > 0 {
			own := c.byDate
			c.byDate = maps.Clone(inherited.byDate)
			maps.Copy(c.byDate, own)
		}
		if err := b.settleWeek(c, inherited.weekly, input.Quote(o.name)); err != nil {
			return err
		}
		week := c.weekly
		if week == nil {
			week = inherited.weekly
		}
		if c.weekly == nil || c.extendsShop {
			c.stops = append(c.stops, inherited.stops...)
		}
		if err := cmp.Or(b.settleDates(c, start, week), b.CountValues(len(c.stops))); err != nil {
			return err
		}
		c.shifts = spellShifts(c.weekly, start)
		for _, stop := range spellShifts(c.stops, start) {
			c.weeklyDowntime = append(c.weeklyDowntime,
				v1alpha1.WeeklyPeriod{Days: stop.Days, Start: stop.Start, End: stop.End, Weeks: stop.Weeks})
		}
	}
	b.Shop().Shifts, b.Shop().Holidays = spellShifts(shop.weekly, start), shop.holidays
	return nil
}

func spellShifts(week []weeklyHours, start dates.Date) (shifts []v1alpha1.Shift) {
	for _, w := range week {
		shift := v1alpha1.Shift{
			Days: spellWeekdays(w.weekdays), Start: spellTime(w.start), End: spellTime(w.end), Capacity: w.capacity,
			Weeks: w.weeks.spell(start),
		}
		for _, pause := range w.breaks {
			shift.Breaks = append(shift.Breaks,
				v1alpha1.Break{Start: spellTime(pause.start), End: spellTime(pause.end)})
		}
		shifts = append(shifts, shift)
	}
	return shifts
}

// settleWeek takes out the closed days, and starts from the shop's week where the owner's rows only add to it or close
// days.
func (b *builder) settleWeek(c *calendar, shop []weeklyHours, name string) error {
	b.closeEmptyDays(c, shop)
	isWholeDay := func(w weeklyHours) bool { return w.start == w.end && w.start != 0 }
	if at := slices.IndexFunc(c.weekly, isWholeDay); at >= 0 && len(c.weekly[at].days()) <= 2 &&
		slices.ContainsFunc(c.weekly, func(w weeklyHours) bool { return w.start != w.end }) {
		return fmt.Errorf("a shift of %s starts and ends at %s, which may be no time or a whole day: write closed, "+
			"or split it in two", name, spellTime(c.weekly[at].start))
	}
	if c.weekly == nil && c.closed == nil {
		return nil
	}
	adding := !slices.ContainsFunc(c.weekly, func(w weeklyHours) bool { return w.adds == nil || !*w.adds })
	if !adding && shop != nil && !slices.ContainsFunc(c.weekly, func(w weeklyHours) bool {
		return w.adds != nil && !*w.adds || sharesDay(w, shop)
	}) {
		adding = true
		b.Notef("the shifts of %s lie only on days when the shop is closed, and were added to the shop's as overtime; "+
			"to have them replace the shop's, write no in a column Overtime", name)
	}
	if adding && shop == nil && c.weekly == nil {
		shop = []weeklyHours{{window: window{0, dates.Day}}}
	}
	if adding {
		c.weekly, c.extendsShop = slices.Concat(shop, c.weekly), true
	}
	var open []weeklyHours
	for i, w := range c.weekly {
		// A row for one day stands, as the closed row beside it is another shift.
		if inherited := adding && i < len(shop); c.closed != nil && (inherited || len(w.days()) > 1) {
			w.weekdays = slices.DeleteFunc(slices.Clone(w.days()), func(day int) bool {
				return slices.Contains(c.closed, day)
			})
		}
		if w.weekdays == nil || len(w.weekdays) > 0 {
			open = append(open, w)
		}
	}
	if c.weekly = open; open == nil {
		return fmt.Errorf("the shifts leave %s no day to work on", name)
	}
	return b.CountValues(len(open))
}

func sharesDay(w weeklyHours, week []weeklyHours) bool {
	return slices.ContainsFunc(week, func(other weeklyHours) bool {
		return slices.ContainsFunc(w.days(), func(day int) bool { return slices.Contains(other.days(), day) })
	})
}

// closeEmptyDays reads 00:00 to 00:00 as a closed day beside shifts that end before the night. Elsewhere it is all day.
func (b *builder) closeEmptyDays(c *calendar, shop []weeklyHours) {
	isEmpty := func(w weeklyHours) bool { return w.window == window{} && len(w.days()) < len(everyWeekday)-2 }
	others := slices.DeleteFunc(slices.Clone(c.weekly), isEmpty)
	beside := others
	if len(others) == 0 {
		beside = shop
	}
	if len(others) == len(c.weekly) || len(beside) == 0 ||
		slices.ContainsFunc(beside, func(w weeklyHours) bool { return w.start == 0 || w.end%dates.Day == 0 }) {
		return
	}
	for _, w := range c.weekly {
		if isEmpty(w) {
			c.closed = append(c.closed, w.weekdays...)
		}
	}
	if c.weekly = others; len(others) == 0 {
		c.weekly = nil
	}
	b.Notef("a shift from 00:00 to 00:00 was read as a closed day; write 00:00 to 24:00 for a whole one")
}

// addsToWeek takes hours on a date for overtime if they adjoin that day's weekly ones and overlap none. Others replace
// them.
func (b *builder) addsToWeek(dated datedHours, week []weeklyHours) bool {
	adjoins, isWorked := false, false
	for _, shift := range week {
		for i := 0; i < len(dated.windows) && !dated.replaces &&
			slices.Contains(shift.days(), weekdayOf(dated.day)); i++ {
			own := dated.windows[i]
			gap := max(own.start-shift.start-shift.length(), shift.start-own.start-own.length())
			if gap < 0 {
				return false
			}
			adjoins, isWorked = adjoins || gap == 0, true
		}
	}
	switch {
	case adjoins:
		b.Notef("hours on a date that adjoin that day's shift were added to it, as on %s; to replace it, write no in "+
			"a column Overtime", dated.day)
	case isWorked:
		b.Notef("the hours on %s replace that day's shift; to add to it, write yes in a column Overtime", dated.day)
	}
	return adjoins
}

// settleDates makes each listed day a holiday with overtime. Without weekly shifts, the days that are not listed are
// closed, and the list's last week repeats after it.
func (b *builder) settleDates(c *calendar, start dates.Date, week []weeklyHours) error {
	days := slices.Sorted(maps.Keys(c.byDate))
	var lastOpen *dates.Date
	for _, key := range days {
		entry := c.byDate[key]
		for _, w := range entry.windows {
			period := w.on(entry.day)
			period.Amount = entry.amount
			c.overtime, lastOpen = append(c.overtime, period), &entry.day
		}
	}
	if len(week) > 0 || lastOpen == nil {
		for _, key := range days {
			if !b.addsToWeek(c.byDate[key], week) {
				c.holidays = append(c.holidays, key)
			}
		}
		return b.CountValues(2 * len(days))
	}
	last := c.byDate[days[len(days)-1]].day
	for back := 6; back >= 0; back-- {
		day := dates.Date{Wall: lastOpen.Wall.AddDate(0, 0, -back)}
		for _, w := range c.byDate[day.String()].windows {
			c.weekly = append(c.weekly, weeklyHours{window: w, weekdays: []int{weekdayOf(day)},
				capacity: c.byDate[day.String()].amount})
		}
	}
	b.Notef("the calendar by date ends on %s; its last week repeats after that", last)
	if start.Midnight().Wall.After(last.Wall) {
		return nil
	}
	closed, ok := b.daysFrom(dates.Date{Wall: start.Wall.AddDate(0, 0, -1)}, last)
	if !ok {
		return errors.New("the calendar by date ends more than ten years after the plan starts, or has too many days " +
			"for the limit")
	}
	for _, day := range closed {
		c.holidays = append(c.holidays, day.String())
	}
	return nil
}

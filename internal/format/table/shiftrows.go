package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file gives the rows of shifts and of overtime to the calendars of their owners.

// readShift reads hours by weekday or by date, or the names of patterns in their place.
func (b *builder) readShift(t *mapping.Table, row *cells.Row) error {
	if b.isPattern(t, row) {
		return nil
	}
	owners, all := b.ownersAt(t.At(mapping.Machine, row))
	if refersToPattern(t, row) {
		if all {
			owners = b.everyone(true)
		}
		within, err := b.readDays(t, row)
		if err != nil {
			return err
		}
		within.count = t.At(mapping.Count, row)
		if within.weeks, err = b.weeksAt(t, row, within); err != nil {
			return err
		}
		return b.followPatterns(t, row, owners, within)
	}
	entries, err := b.shiftEntries(t, row)
	if err != nil {
		return err
	}
	return b.addHours(entries, owners, all)
}

// readOvertime reads hours that add to those that there are.
func (b *builder) readOvertime(t *mapping.Table, row *cells.Row) error {
	start := t.At(mapping.Start, row)
	_, isTime := dates.TimeOfDay(start.Text())
	hasDays := !t.At(mapping.Days, row).Blank() || !t.At(mapping.Date, row).Blank() || t.Column(mapping.Weekday) != nil
	if !hasDays && (!isTime || !strings.Contains(start.Text(), ":")) || mapping.LooksLikeDate(start.Text()) {
		return b.addPeriods(t, row, true)
	}
	entries, err := b.shiftEntries(t, row)
	if err != nil {
		return err
	}
	for i := range entries {
		entries[i].adds = new(true)
	}
	owners, all := b.ownersOfRow(t, row)
	return b.addHours(entries, owners, all)
}

// addHours gives hours to some owners, or with all to the shop.
func (b *builder) addHours(entries []hours, owners []owner, all bool) error {
	for _, h := range entries {
		b.times.hasCalendar = true
		capacity, err := b.amountAt(h.count, owners, 0)
		if err != nil && (all || owners != nil) {
			return err
		}
		calendars := b.calendarsOf(owners, all)
		if all && h.dates != nil && (h.isStop || h.adds != nil && *h.adds) {
			calendars = b.calendarsOf(b.everyone(true), false)
		}
		if h.dates != nil && !h.closed {
			b.times.seeDate(h.dates[0], mapping.Date)
		}
		if err := b.CountValues(len(calendars) * (1 + len(h.dates)) * (1 + len(h.windows) +
			len(h.breaks))); err != nil {
			return err
		}
		for _, c := range calendars {
			c.add(h, capacity)
		}
	}
	return nil
}

// shiftEntries reads all that a row says of hours.
func (b *builder) shiftEntries(t *mapping.Table, row *cells.Row) ([]hours, error) {
	entries, err := b.hoursOrPeriod(t, row)
	if err != nil {
		return nil, err
	}
	mark := t.At(mapping.Adds, row)
	adds, addsErr := flag(mark)
	inWeeks, weeksErr := b.weeksAt(t, row, entries[0])
	if err := cmp.Or(addsErr, weeksErr); err != nil {
		return nil, err
	}
	for i := range entries {
		h := &entries[i]
		h.weeks, h.count = cmp.Or(inWeeks, h.weeks), cmp.Or(filled(t.At(mapping.Count, row)), h.count)
		if mark.Text() != "" {
			h.adds = &adds
		}
		if *h, err = b.repeated(*h, t.At(mapping.Repeat, row)); err != nil {
			return nil, err
		}
		if pause, isShort := shortWindow(t, row); h.closed && isShort {
			h.closed, h.isStop, h.windows = false, true, []window{pause}
		}
		if h.windows == nil || h.breaks != nil {
			continue
		}
		h.isStop = h.isStop || b.isBreakRow(t, row, h.windows)
		if h.breaks, err = b.readBreaks(t, row, h.windows); err != nil {
			return nil, err
		}
	}
	return entries, nil
}

// hoursOrPeriod is readHours, and also takes a start and an end that each have their date.
func (b *builder) hoursOrPeriod(t *mapping.Table, row *cells.Row) ([]hours, error) {
	start, end := t.At(mapping.Start, row), t.At(mapping.End, row)
	if !mapping.LooksLikeDate(start.Text()) || end.Blank() {
		entries, err := b.readHours(t, row)
		if err == nil && (entries == nil || entries[0].closed && entries[0].dates == nil &&
			entries[0].weekdays == nil) {
			err = t.Errorf(row, "the row has no working hours")
		}
		return entries, err
	}
	from, fromErr := b.date(start)
	to, toErr := b.date(end)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return nil, err
	}
	if length := to.Wall.Sub(from.Wall); !from.HasTime || length <= 0 || length > dates.Day || from.HasOffset {
		return nil, start.Errorf("a shift with dates needs local times too, and lasts a day at most")
	}
	day := from.Midnight()
	shift := window{from.Wall.Sub(day.Wall), to.Wall.Sub(to.Midnight().Wall)}
	return []hours{{dates: []dates.Date{day}, windows: []window{shift}}}, nil
}

func (c *calendar) add(h hours, capacity *int32) {
	for _, day := range h.dates {
		c.addDay(day, h, capacity)
	}
	if h.dates != nil {
		return
	}
	if h.closed && h.weeks.every > 0 { // a day off in some weeks only
		h.isStop, h.windows = true, []window{{0, dates.Day}}
	} else if h.closed {
		c.closed = append(c.closed, h.weekdays...)
	}
	for _, w := range h.windows {
		entry := weeklyHours{window: w, weekdays: h.weekdays, weeks: h.weeks, capacity: capacity, adds: h.adds}
		if h.isStop {
			c.stops = append(c.stops, entry)
			continue
		}
		entry.breaks = slices.DeleteFunc(slices.Clone(h.breaks), func(pause window) bool { return !w.holds(pause) })
		c.weekly = append(c.weekly, entry)
	}
}

func (c *calendar) addDay(day dates.Date, h hours, capacity *int32) {
	for _, pause := range h.breaks {
		if pause.start < h.windows[0].start { // after midnight
			pause = window{pause.start + dates.Day, pause.start + dates.Day + pause.length()}
		}
		c.downtime = append(c.downtime, pause.on(day))
	}
	if h.isStop || h.adds != nil && *h.adds {
		for _, w := range h.windows {
			period := w.on(day)
			if h.isStop {
				c.downtime = append(c.downtime, period)
			} else {
				period.Amount = capacity
				c.overtime = append(c.overtime, period)
			}
		}
		return
	}
	if c.byDate == nil {
		c.byDate = map[string]datedHours{}
	}
	windows := slices.DeleteFunc(slices.Clone(h.windows), func(w window) bool {
		return w == window{} || capacity != nil && *capacity == 0
	})
	key := day.String()
	c.byDate[key] = datedHours{day, append(c.byDate[key].windows, windows...), capacity, h.adds != nil}
}

package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// This file reads the rows of all sheets of working time: shifts, overtime, downtime and holidays.

// window is a stretch of a day, from midnight. One that does not end after its start ends on the next day.
type window struct{ start, end time.Duration }

func (w window) on(day dates.Date) v1alpha1.Period {
	if w.end <= w.start {
		w.end += dates.Day
	}
	at := func(since time.Duration) v1alpha1.Instant {
		return v1alpha1.Instant{Date: dates.Date{Wall: day.Wall.Add(since), HasTime: true}.String()}
	}
	return v1alpha1.Period{Start: at(w.start), End: at(w.end)}
}

func spellTime(since time.Duration) string {
	seconds := int(since / time.Second)
	return strings.TrimSuffix(fmt.Sprintf("%02d:%02d:%02d", seconds/3600, seconds/60%60, seconds%60), ":00")
}

// hours is what a row, or one weekday's cell in it, says: on which days, and when on them.
type hours struct {
	weekdays []int        // from Monday; none means every day
	dates    []dates.Date // none means every week
	windows  []window
	breaks   []window // within those
	weeks    weeks
	closed   bool
	returns  bool  // as a column says
	isStop   bool  // the windows are breaks or downtime
	adds     *bool // to the other shifts, where the row says
	count    place // of a crew
}

// timeOfDay reads 06:00, 6 or a workbook's fraction of a day.
func timeOfDay(p place) (time.Duration, error) {
	text := mapping.PlainDigits(p.Text())
	if len(text) == len("0600") && isDigits(text) {
		text = text[:2] + ":" + text[2:]
	} else if text == "1900-01-01" || text == "1899-12-31" { // a spreadsheet's 24:00
		text = "24:00"
	}
	since, ok := dates.TimeOfDay(text)
	if number, isNumber := input.ParseNumber(text); isNumber && number != math.Trunc(number) &&
		p.Cell().Kind == cells.Number {
		// 6.30 might be hours, or hours and minutes.
		since, ok = time.Duration(number*float64(dates.Day)).Round(time.Second), number > 0 && number < 1
	}
	if !ok {
		return 0, p.Errorf("%s is not a time of day such as 06:00", input.Quote(p.Text()))
	}
	return since, nil
}

func weekdayOf(date dates.Date) int { return (int(date.Wall.Weekday()) + 6) % 7 }

func spellWeekdays(days []int) (names []string) {
	for _, day := range days {
		names = append(names, time.Weekday((day + 1) % 7).String()[:3])
	}
	return names
}

// daysFrom lists the days from first to last.
func (b *builder) daysFrom(first, last dates.Date) (days []dates.Date, ok bool) {
	const mostDays = 3660
	for day := first.Midnight(); !day.Wall.After(last.Midnight().Wall); day = day.NextDay() {
		if days = append(days, day); len(days) > mostDays {
			return nil, false
		}
	}
	return days, days != nil && b.CountValues(len(days)) == nil
}

// readDays reads a row's weekdays and dates, whichever column holds them.
func (b *builder) readDays(t *mapping.Table, row *cells.Row) (h hours, err error) {
	var first place
	for _, p := range []place{t.At(mapping.Days, row), t.At(mapping.Date, row)} {
		if days, ok := mapping.ReadWeekdays(p.Text()); ok && days != nil {
			h.weekdays = days
		} else if p.Text() != "" && (p.Role == mapping.Date ||
			strings.ContainsAny(p.Text(), "0123456789") && len(p.Text()) > len("1-5")) {
			first = p
		} else if p.Text() != "" {
			return h, p.Errorf("%s is not a list of weekdays such as Mon-Fri or Mon, Wed", input.Quote(p.Text()))
		}
	}
	if first.Column == nil {
		return h, nil
	}
	last := t.At(mapping.LastDate, row)
	if from, to, isRange := strings.Cut(strings.NewReplacer(" – ", " - ", " to ", " - ", "..",
		" - ").Replace(first.Text()), " - "); isRange {
		first, last = withText(first, from), withText(first, to)
	} else if last.Blank() {
		last = first
	}
	h.dates, err = b.readDates(first, last)
	if len(h.dates) > 1 && h.weekdays != nil {
		h.dates = slices.DeleteFunc(h.dates, func(day dates.Date) bool {
			return !slices.Contains(h.weekdays, weekdayOf(day))
		})
		if len(h.dates) == 0 {
			return h, t.Errorf(row, "none of the weekdays lies between the dates")
		}
	}
	return h, err
}

func (b *builder) readDates(first, last place) ([]dates.Date, error) {
	from, fromErr := b.date(first)
	to, toErr := b.date(last)
	if err := cmp.Or(fromErr, toErr); err != nil {
		return nil, err
	}
	days, ok := b.daysFrom(from, to)
	if !ok {
		return nil, last.Errorf("the last day lies before the first, or more than ten years after it")
	}
	return days, nil
}

// readHours reads a row of a calendar, which has an entry for each weekday's column that is filled, or else one.
func (b *builder) readHours(t *mapping.Table, row *cells.Row) ([]hours, error) {
	h, err := b.readDays(t, row)
	if err != nil {
		return nil, err
	}
	if h.closed, err = isClosedRow(t, row); err != nil || h.closed {
		return []hours{h}, err
	}
	if t.Column(mapping.Weekday) == nil {
		h.windows, err = b.readWindows(t, row, t.At(mapping.Hours, row))
		h.closed = h.windows == nil
		return []hours{h}, err
	}
	var entries []hours
	for _, c := range t.Each(mapping.Weekday) {
		p := place{Column: c, Row: row}
		if b.patterns.isNamedIn(p.Text()) && !t.At(mapping.Machine, row).Blank() && t.At(mapping.Start, row).Blank() {
			users, _ := b.ownersNamed(t.At(mapping.Machine, row).Text(), false)
			named, err := b.patternHours(p, hours{weekdays: c.Weekdays(), dates: h.dates}, users)
			if err != nil {
				return nil, err
			}
			entries = append(entries, named...)
			continue
		}
		marked, isFlag := mapping.ParseFlag(p.Text())
		if isFlag && !marked || mapping.IsClosed(p.Text()) {
			continue
		}
		if marked && (p.Text() != "1" || !t.At(mapping.End, row).Blank() || !t.At(mapping.Hours, row).Blank()) {
			p = t.At(mapping.Hours, row)
		}
		entry := hours{weekdays: c.Weekdays()}
		entry.dates = slices.DeleteFunc(slices.Clone(h.dates), func(day dates.Date) bool {
			return !slices.Contains(entry.weekdays, weekdayOf(day))
		})
		if entry.windows, err = b.readWindows(t, row, p); err != nil {
			return nil, err
		}
		if entry.windows == nil && marked {
			return nil, place{Column: c, Row: row}.Errorf("the day is marked, but the row has no start and end")
		}
		if h.dates == nil || len(entry.dates) > 0 {
			entries = append(entries, entry)
		}
	}
	return entries, nil
}

func isClosedRow(t *mapping.Table, row *cells.Row) (bool, error) {
	closed, err := flag(t.At(mapping.Done, row))
	if working := t.At(mapping.Active, row); err == nil && working.Column != nil && !closed {
		var works bool
		works, err = flag(working)
		closed = !works && working.Text() != ""
	}
	return closed || mapping.IsClosed(t.At(mapping.Status, row).Text()) ||
		mapping.IsClosed(t.At(mapping.Start, row).Text()), err
}

var timeRange = regexp.MustCompile(`^(.+?) ?(?:-|–|to|bis) ?(\d.*)$`)

// readWindows takes the times from a cell of ranges such as "6:00-12:00, 13:00-17:00", or from the row's start with its
// end or with a number of hours. It returns none for a day without work.
func (b *builder) readWindows(t *mapping.Table, row *cells.Row, length place) (windows []window, err error) {
	start, end := t.At(mapping.Start, row), t.At(mapping.End, row)
	switch {
	case len(t.Each(mapping.Start)) > 1 && len(t.Each(mapping.Start)) == len(t.Each(mapping.End)):
		return readPairs(t, row, mapping.Start, mapping.End)
	case timeRange.MatchString(length.Text()):
		return readRanges(length)
	case mapping.IsClosed(length.Text()) || length.Text() == "0" || start.Blank() && end.Blank() && length.Blank():
		return nil, nil
	case start.Blank() && length.Text() == "24":
		return []window{{0, dates.Day}}, nil
	case start.Blank():
		return nil, t.Errorf(row, "the row does not say when the work starts: add a column start, or write a range "+
			"such as 06:00-14:00")
	}
	var w window
	if w.start, err = timeOfDay(start); err != nil {
		return nil, err
	}
	if !length.Blank() && (end.Blank() || length.Role == mapping.Weekday) {
		value, ok, err := b.lengthInHours(length)
		if err != nil || !ok || value > dates.Day {
			return nil, cmp.Or(err, length.Errorf("%s is neither a number of hours in a day nor a range such as "+
				"06:00-14:00", input.Quote(length.Text())))
		}
		return []window{{w.start, (w.start + value) % dates.Day}}, nil
	}
	if end.Column == nil {
		return nil, t.Errorf(row, "the row does not say when the work ends")
	}
	w.end, err = timeOfDay(end)
	return []window{w}, err
}

// lengthInHours reads a length whose bare numbers are hours, unless its title says otherwise.
func (b *builder) lengthInHours(p place) (time.Duration, bool, error) {
	before := b.times
	defer func() { b.times = before }() // a calendar says nothing about the unit of the operations
	value, ok, err := b.length(p, mapping.Measure{Unit: cmp.Or(p.Unit, time.Hour)})
	const longest = 3660 * dates.Day
	seconds := value * b.times.unit.Seconds()
	return time.Duration(math.Round(seconds)) * time.Second, ok && seconds > 0 && seconds <= longest.Seconds(), err
}

// readPairs reads the columns of two roles pair by pair, and passes over the pairs that are blank or take no time.
func readPairs(t *mapping.Table, row *cells.Row, startRole, endRole mapping.Role) (windows []window, err error) {
	starts, ends := t.Each(startRole), t.Each(endRole)
	for i := range min(len(starts), len(ends)) {
		from, to := place{Column: starts[i], Row: row}, place{Column: ends[i], Row: row}
		if from.Blank() && to.Blank() || mapping.IsClosed(from.Text()) {
			continue
		}
		start, startErr := timeOfDay(from)
		end, endErr := timeOfDay(to)
		if err := cmp.Or(startErr, endErr); err != nil {
			return nil, err
		}
		if start != end {
			windows = append(windows, window{start, end})
		}
	}
	return windows, nil
}

func readRanges(p place) (windows []window, err error) {
	for _, text := range splitList(p.Text(), ",;|/&+") {
		match := timeRange.FindStringSubmatch(text)
		if match == nil {
			return nil, p.Errorf("%s is not a range such as 06:00-14:00", input.Quote(text))
		}
		start, startErr := timeOfDay(withText(p, match[1]))
		end, endErr := timeOfDay(withText(p, match[2]))
		if err := cmp.Or(startErr, endErr); err != nil {
			return nil, err
		}
		windows = append(windows, window{start, end})
	}
	return windows, nil
}

// readPeriods reads a row of downtime, or of overtime on given dates.
func (b *builder) readPeriods(t *mapping.Table, row *cells.Row) ([]v1alpha1.Period, error) {
	start, end := t.At(mapping.Start, row), t.At(mapping.End, row)
	first, last := cmp.Or(filled(t.At(mapping.Date, row)), filled(t.At(mapping.Days, row))), t.At(mapping.LastDate, row)
	switch {
	case first.Column == nil || mapping.LooksLikeDate(start.Text()):
		return b.periodBetween(start, cmp.Or(filled(end), last), t.At(mapping.Hours, row))
	case start.Blank() && !last.Blank():
		return b.periodBetween(first, last, place{})
	}
	h, err := b.readDays(t, row)
	if err != nil {
		return nil, err
	}
	if h.dates == nil {
		return nil, first.Errorf("this takes a date")
	}
	b.times.seeDate(h.dates[0], mapping.Date)
	if h.windows, err = b.readWindows(t, row, t.At(mapping.Hours, row)); err != nil {
		return nil, err
	}
	if h.windows == nil {
		h.windows = []window{{0, dates.Day}}
	}
	var periods []v1alpha1.Period
	for _, w := range h.windows {
		if h.weekdays != nil { // on those days between the dates
			for _, day := range h.dates {
				periods = append(periods, w.on(day))
			}
			continue
		}
		period := w.on(h.dates[0])
		if len(h.dates) > 1 {
			period.End = window{-1, w.end}.on(h.dates[len(h.dates)-1]).End
		}
		periods = append(periods, period)
	}
	return periods, nil
}

func filled(p place) place {
	if p.Blank() {
		return place{}
	}
	return p
}

func (b *builder) periodBetween(from, to, length place) ([]v1alpha1.Period, error) {
	start, startErr := b.instant(from)
	if err := startErr; err != nil || start == nil || to.Blank() && length.Blank() {
		return nil, cmp.Or(err, errNoPeriod)
	}
	if to.Blank() {
		return b.periodOfLength(*start, length)
	}
	end, err := b.instant(to)
	if err != nil {
		return nil, err
	}
	startDay := start.Date[:min(len(time.DateOnly), len(start.Date))]
	switch {
	case start.Date == "" && end.Date == "" && end.Number < start.Number, end.Date != "" && end.Date < startDay:
		return nil, to.Errorf("the period ends before it starts")
	case end.Date != "" && end.Date == startDay: // that whole day
		day, _ := b.date(to)
		end.Date = day.NextDay().String()
	case len(end.Date) == len(time.DateOnly):
		b.Notef("%sa period whose end has no time ends as that day begins", to.Table.Prefix())
	}
	return []v1alpha1.Period{{Start: *start, End: *end}}, nil
}

var errNoPeriod = errors.New("a period needs a start and an end")

func (b *builder) periodOfLength(start v1alpha1.Instant, length place) ([]v1alpha1.Period, error) {
	value, err := b.duration(length)
	end := v1alpha1.Instant{Number: b.Round(start.Number + value)}
	if date, notDate := dates.Parse(start.Date, dates.AnyOrder); notDate == nil {
		date.Wall, date.HasTime = date.Wall.Add(time.Duration(math.Round(min(value*b.times.unit.Seconds(), math.MaxInt32)))*time.Second), true
		end = v1alpha1.Instant{Date: date.String()}
	}
	return []v1alpha1.Period{{Start: start, End: end}}, err
}

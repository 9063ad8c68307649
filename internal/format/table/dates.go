package table

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/format/input"
)

// date is a cell's date. Its text is ISO 8601, and has a time and an offset only where the cell had them.
type date struct {
	text string
	time time.Time
}

const (
	isoDay     = time.DateOnly
	isoMinutes = "2006-01-02T15:04"
	isoSeconds = "2006-01-02T15:04:05"
)

func newDate(t time.Time, hasTime, hasOffset bool) date {
	t, layout := t.Round(time.Second), isoMinutes
	switch {
	case !hasTime:
		layout = isoDay
	case hasOffset:
		layout = time.RFC3339
	case t.Second() != 0:
		layout = isoSeconds
	}
	return date{t.Format(layout), t}
}

// serialDate converts a spreadsheet's count of days.
func serialDate(serial float64, hasTime, from1904 bool) (date, bool) {
	const lastSerial = 2_958_465 // 9999-12-31
	if serial > lastSerial {
		return date{}, false
	}
	days, fraction := math.Modf(serial)
	midnight, err := excelize.ExcelDateToTime(days, from1904)
	seconds := time.Duration(math.Round(fraction*day)) * time.Second
	return newDate(midnight.Add(seconds), hasTime || seconds != 0, false), err == nil
}

var (
	timeOfDayPattern = regexp.MustCompile(`(?i)^(\d{1,2})(?:[:.h](\d\d)(?::(\d\d)(?:[.,]\d+)?)?)? ?(?:([ap])\.?m\.?|uhr|h)? ?(z|utc|[-+]\d\d(?::?\d\d)?)?$`)
	datePattern      = regexp.MustCompile(`^(?:\pL+\.?,? )??(\d{1,4}|\pL{3,9})([-/. ]+)(\d{1,2}|\pL{3,9})(?:st|nd|rd|th)?[-/., ]+(\d{1,4})\.?(?:(?:T|,? )(\d.*))?$`)
)

// parseTimeOfDay reads 6:00, 06:00:30, 6 pm or 24:00, and returns what follows as the offset.
func parseTimeOfDay(text string) (sinceMidnight time.Duration, offset string, ok bool) {
	match := timeOfDayPattern.FindStringSubmatch(text)
	if match == nil {
		return 0, "", false
	}
	hours, minutes, seconds := atoi(match[1]), atoi(match[2]), atoi(match[3])
	if half := strings.ToLower(match[4]); half != "" {
		if hours < 1 || hours > 12 {
			return 0, "", false
		}
		if hours %= 12; half == "p" {
			hours += 12
		}
	}
	total := hours*hour + minutes*minute + seconds
	return time.Duration(total) * time.Second, match[5], minutes < 60 && seconds < 60 && total <= day
}

// atoi is for digits that a pattern has matched. Anything else is 0.
func atoi(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

func monthNumber(text string) int {
	for month := time.January; month <= time.December; month++ {
		if len(text) >= 3 && strings.HasPrefix(strings.ToLower(month.String()), strings.ToLower(text)) {
			return int(month)
		}
	}
	return atoi(text)
}

var (
	errNoDate    = errors.New("is not a date such as 2027-03-01 or 2027-03-01 06:00")
	errDateOrder = errors.New("may have the day or the month first: give --date-order dmy or --date-order mdy")
)

// parseDate reads a date. order is dmy, mdy or empty, and matters only where day and month are numbers before the year.
func parseDate(text, order string) (date, error) {
	match := datePattern.FindStringSubmatch(text)
	if match == nil {
		return date{}, errNoDate
	}
	first, second, year := match[1], match[3], match[4]
	dayText, monthText := first, second
	switch {
	case len(first) == 4 && input.IsDigit(first[0]):
		year, dayText = first, year
	case !input.IsDigit(first[0]), input.IsDigit(second[0]) && (order == "mdy" || order == "" && atoi(second) > 12):
		dayText, monthText = second, first
	case input.IsDigit(second[0]) && order == "" && atoi(first) <= 12 && atoi(first) != atoi(second) && match[2][0] != '.':
		return date{}, errDateOrder
	}
	if len(year) == 2 {
		year = "20" + year
	}
	month := time.Month(monthNumber(monthText))
	midnight := time.Date(atoi(year), month, atoi(dayText), 0, 0, 0, 0, time.UTC)
	if len(year) != 4 || midnight.Month() != month || midnight.Day() != atoi(dayText) {
		return date{}, errNoDate
	}
	if match[5] == "" {
		return newDate(midnight, false, false), nil
	}
	sinceMidnight, offset, ok := parseTimeOfDay(match[5])
	if !ok {
		return date{}, errNoDate
	}
	digits := strings.ReplaceAll(offset, ":", "") + "00000"
	east := atoi(digits[:3])*hour + atoi(digits[:1]+digits[3:5])*minute
	if max(east, -east) > 18*hour {
		return date{}, errNoDate
	}
	t := time.Date(midnight.Year(), month, midnight.Day(), 0, 0, 0, 0, time.FixedZone("", east))
	return newDate(t.Add(sinceMidnight), true, offset != ""), nil
}

// inferDateOrder looks for a date in the column that only one order explains, and returns nothing if there is none.
func (c *column) inferDateOrder() string {
	if c.dateOrder == "" {
		c.dateOrder = "?"
		for text := range c.texts {
			_, notDMY := parseDate(text, "dmy")
			_, notMDY := parseDate(text, "mdy")
			if (notDMY == nil) != (notMDY == nil) {
				if c.dateOrder = "dmy"; notDMY != nil {
					c.dateOrder = "mdy"
				}
				break
			}
		}
	}
	return strings.TrimSuffix(c.dateOrder, "?")
}

var leadingYear = regexp.MustCompile(`^\d{4}\D`)

func (s *shopReader) date(p place) (date, error) {
	text, err := p.value()
	if err != nil {
		return date{}, err
	}
	if known, ok := p.dates[text]; ok {
		return known, nil
	}
	order := s.DateOrder
	if order == "" && !leadingYear.MatchString(text) {
		order = p.inferDateOrder()
	}
	d, err := parseDate(plainDigits(text), order)
	if coded, ok := codedDate(text); ok {
		d, err = coded, nil
	}
	if _, other := parseDate(text, ""); err != nil && other == nil {
		return date{}, p.errorf("%s does not fit the order %s, which --date-order or the column's other dates give", input.Quote(text), order)
	}
	if err != nil {
		return date{}, p.errorf("%s %w", input.Quote(text), err)
	}
	if p.dates == nil {
		p.dates = map[string]date{}
	}
	p.dates[text] = d
	return d, nil
}

// codedDate reads a number that stands for a date of our time: 20270301, or a spreadsheet's 46447.
func codedDate(text string) (date, bool) {
	const firstSerial, lastSerial = 43_831, 54_789 // 2020 to 2050
	if len(text) < len("46447") || !input.IsDigit(text[4]) {
		return date{}, false
	}
	if serial, ok := input.ParseNumber(strings.Replace(text, ",", ".", 1)); ok && serial >= firstSerial && serial < lastSerial {
		return serialDate(serial, false, false)
	}
	t, err := time.Parse("20060102", text)
	return newDate(t, false, false), err == nil && t.Year()/100 == 20
}

// holdsCodedDates tells a column of dates that lost their format from one of plain times.
func (s *shopReader) holdsCodedDates(c *column) bool {
	if c.codedDates == nil {
		isCoded := func(text string) bool { _, ok := codedDate(text); return ok }
		someCoded := !c.all(func(text string) bool { return !isCoded(text) })
		c.codedDates = new(c.unit == 0 && someCoded && c.all(func(text string) bool { return isCoded(text) || !looksLikeTime(text) }))
		if *c.codedDates {
			s.Notef("%sthe numbers in %s were read as dates; if they are times, put their unit in the header, such as (min)", c.table.prefix(), input.Quote(c.label()))
		}
	}
	return *c.codedDates
}

// instant reads a number or a date, and returns nil for an empty cell.
func (s *shopReader) instant(p place) (*v1alpha1.Instant, error) {
	if text := p.text(); text == "" || text == "-" {
		return nil, nil
	}
	if _, isDate := p.dates[p.text()]; !isDate && !s.holdsCodedDates(p.column) {
		switch value, ok, err := s.length(p); {
		case err != nil:
			return nil, err
		case ok && math.Abs(value) > input.MaxTime:
			return nil, p.errorf("%s %w", input.Quote(p.text()), input.ErrOverflow)
		case ok:
			if s.timeWithoutDate == nil && strings.Contains(p.text(), ":") {
				s.timeWithoutDate = p.errorf("%s has no date, but the plan has dates: write the date too", input.Quote(p.text()))
			}
			return &v1alpha1.Instant{Number: s.Round(value)}, nil
		}
	}
	d, err := s.date(p)
	if err != nil {
		return nil, err
	}
	s.earliest.lower(d)
	if p.role == roleRelease {
		s.earliestRelease.lower(d)
	}
	return &v1alpha1.Instant{Date: d.text}, nil
}

func (d *date) lower(other date) {
	if d.text == "" || other.time.Before(d.time) {
		*d = other
	}
}

var unitNames = map[float64]string{1: "second", minute: "minute", hour: "hour", day: "day"}

// setUnit settles the shop's unit: the flag's or the settings', else that of the column of times, else minutes.
func (s *shopReader) setUnit(times []*column) error {
	if s.clock.Unit != "" {
		if s.unit = cellUnit(strings.ToLower(s.clock.Unit)); s.unit == 0 {
			return fmt.Errorf("--unit: %s is none of second, minute, hour and day", input.Quote(s.clock.Unit))
		}
	}
	for _, c := range times {
		s.unit = cmp.Or(s.unit, c.unit)
	}
	s.unit, s.unitGiven = cmp.Or(s.unit, minute), s.unit != 0
	return nil
}

// setClock gives the instance a clock if it has dates or shifts, or if the user gave a start.
// The start never depends on today's date, so that a file always means the same problem.
func (s *shopReader) setClock() error {
	unit := unitNames[s.unit]
	dated := s.clock.Start != "" || s.earliest.text != "" || s.hasCalendar
	switch {
	case !s.unitGiven && s.bareNumbers && (dated || s.unitMatters):
		s.Notef("times without a unit were read as minutes; --unit changes that")
	case !dated && s.unitMatters:
		s.Notef("times are in %ss", unit)
	}
	if !dated {
		if s.clock.TimeZone != "" {
			s.Notef("the time zone was not used: the table has no dates, and --start gave none")
		}
		return nil
	}
	switch {
	case s.timeWithoutDate != nil:
		return s.timeWithoutDate
	case s.clock.Start != "":
		start, err := parseDate(tidy(s.clock.Start), s.DateOrder)
		if err != nil {
			return fmt.Errorf("--start: %s %w", input.Quote(s.clock.Start), err)
		}
		s.clock.Start = start.text
	case s.earliestRelease.text != "":
		s.clock.Start = s.earliestRelease.text
		s.Notef("the plan starts at the earliest release, %s; --start changes that", s.clock.Start)
	case s.earliest.text != "":
		s.clock.Start = s.earliest.time.Format(isoDay)
		s.Notef("the file does not say when the plan starts, so it starts on the file's earliest date, %s; give --start", s.clock.Start)
	default:
		return errors.New("the workbook has shifts or holidays, but no date on which the plan starts: give --start, such as --start 2027-03-01")
	}
	s.clock.Unit = unit
	s.Shop().Clock = &s.clock
	return nil
}

// Package dates reads dates, times of day, weekdays and units of time as people write them, in manifests and in tables.
package dates

import (
	"errors"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// Day is the length of a day on which the clocks do not change.
const Day = 24 * time.Hour

// Date is a date as it was written. Without an offset, Wall is in UTC and stands for the shop's wall clock.
type Date struct {
	Wall               time.Time
	HasTime, HasOffset bool
}

// Order says whether the day or the month comes first in 03/04/2027.
type Order string

// The orders. AnyOrder takes only the dates that leave no doubt.
const (
	AnyOrder   Order = ""
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
)

// The errors of Parse. Each completes a sentence that begins with the text.
var (
	ErrNoDate = errors.New("is not a date such as 2027-03-01 or 2027-03-01T06:00")
	ErrOrder  = errors.New("may have the day or the month first")
)

var (
	datePattern = regexp.MustCompile(`(?i)^(?:\pL+\.?,? )??(\d{1,4}|\pL{3,10})([-/. ]+)(\d{1,2}|\pL{3,10})(?:st|nd|rd|th)?[-/., ]+(\d{1,4})\.?(?:(?:T|,? +)(\d.*))?$`)
	timePattern = regexp.MustCompile(`(?i)^(\d{1,2})(?:[:.h](\d\d)(?::(\d\d)(?:[.,](\d+))?)?)? ?(?:([ap])\.?m\.?|uhr|h)? ?(z|utc|[-+]\d\d(?::?\d\d)?)?$`)

	eastAsianMarks = strings.NewReplacer("年", "-", "月", "-", "日", "")
)

// Parse reads a date, with or without a time and an offset. The order matters only where day and month are numbers
// before the year; with points between them and AnyOrder, the day is first.
func Parse(text string, order Order) (Date, error) {
	if strings.Contains(text, "年") {
		text = eastAsianMarks.Replace(text)
	}
	match := datePattern.FindStringSubmatch(strings.TrimSpace(text))
	if match == nil {
		return Date{}, ErrNoDate
	}
	first, second, year := match[1], match[3], match[4]
	day, month := first, second
	switch {
	case len(first) == 4 && isNumber(first):
		year, day = first, year
	case !isNumber(first), isNumber(second) && (order == MonthFirst || order == AnyOrder && atoi(second) > 12):
		day, month = second, first
	case isNumber(second) && order == AnyOrder && atoi(first) <= 12 && atoi(first) != atoi(second) && match[2][0] != '.':
		return Date{}, ErrOrder
	}
	if len(year) == 2 {
		year = "20" + year
	}
	midnight := time.Date(atoi(year), monthOf(month), atoi(day), 0, 0, 0, 0, time.UTC)
	if len(year) != 4 || midnight.Month() != monthOf(month) || midnight.Day() != atoi(day) {
		return Date{}, ErrNoDate
	}
	if match[5] == "" {
		return Date{Wall: midnight}, nil
	}
	return atTime(midnight, match[5])
}

func atTime(midnight time.Time, clock string) (Date, error) {
	const furthestOffset = 18 * time.Hour
	sinceMidnight, offset, ok := splitTime(clock)
	digits := strings.ReplaceAll(offset, ":", "") + "00000"
	east := time.Duration(atoi(digits[:3]))*time.Hour + time.Duration(atoi(digits[:1]+digits[3:5]))*time.Minute
	if !ok || east.Abs() > furthestOffset {
		return Date{}, ErrNoDate
	}
	if east != 0 {
		midnight = midnight.Add(-east).In(time.FixedZone("", int(east/time.Second)))
	}
	return Date{Wall: midnight.Add(sinceMidnight), HasTime: true, HasOffset: offset != ""}, nil
}

// TimeOfDay reads 6:00, 06:00:30, 6 pm or 24:00 as the time since midnight.
func TimeOfDay(text string) (time.Duration, bool) {
	sinceMidnight, offset, ok := splitTime(strings.TrimSpace(text))
	return sinceMidnight, ok && offset == ""
}

func splitTime(text string) (sinceMidnight time.Duration, offset string, ok bool) {
	match := timePattern.FindStringSubmatch(text)
	if match == nil {
		return 0, "", false
	}
	hours, minutes, seconds := atoi(match[1]), atoi(match[2]), atoi(match[3])
	if half := strings.ToLower(match[5]); half != "" {
		if hours < 1 || hours > 12 {
			return 0, "", false
		}
		if hours %= 12; half == "p" {
			hours += 12
		}
	}
	total := time.Duration(hours)*time.Hour + time.Duration(minutes)*time.Minute + time.Duration(seconds)*time.Second
	if match[4] >= "5" { // the fraction rounds up
		total += time.Second
	}
	return total, match[6], minutes < 60 && seconds < 60 && total <= Day
}

// String writes the date in ISO 8601, with a time and an offset only where it had them.
func (d Date) String() string {
	switch {
	case !d.HasTime:
		return d.Wall.Format(time.DateOnly)
	case d.HasOffset:
		return d.Wall.Format(time.RFC3339)
	case d.Wall.Second() != 0:
		return d.Wall.Format("2006-01-02T15:04:05")
	}
	return d.Wall.Format("2006-01-02T15:04")
}

// In places the date in a zone as calendar programs do: a time that the wall clock shows twice is the first, and
// one that it skips is read with the offset from before the change. time.Date promises neither.
func (d Date) In(zone *time.Location) time.Time {
	if d.HasOffset {
		return d.Wall.In(zone)
	}
	offsetAt := func(shift time.Duration) time.Duration {
		_, seconds := d.Wall.Add(shift).In(zone).Zone()
		return time.Duration(seconds) * time.Second
	}
	before, after := offsetAt(-Day), offsetAt(Day)
	if offsetAt(-before) != before && offsetAt(-after) == after {
		return d.Wall.Add(-after).In(zone)
	}
	return d.Wall.Add(-before).In(zone)
}

// NextDay is the same time on the following day.
func (d Date) NextDay() Date {
	d.Wall = d.Wall.AddDate(0, 0, 1)
	return d
}

// Midnight is the date without its time.
func (d Date) Midnight() Date {
	return Date{Wall: time.Date(d.Wall.Year(), d.Wall.Month(), d.Wall.Day(), 0, 0, 0, 0, time.UTC)}
}

func isNumber(text string) bool { return '0' <= text[0] && text[0] <= '9' }

// atoi is for digits that a pattern has matched. Anything else is 0.
func atoi(digits string) int {
	value, _ := strconv.Atoi(digits)
	return value
}

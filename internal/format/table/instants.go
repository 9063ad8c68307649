package table

import (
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

// numberMeaning is what the numbers in a column of instants stand for.
type numberMeaning uint8

const (
	plainTimes   numberMeaning = iota
	codedDates                 // 20270301, or a spreadsheet's 46447
	datesNoYears               // 15.03
)

func isShortDate(text string) bool {
	return slices.ContainsFunc([]string{"060102", "020106", "010206"},
		func(layout string) bool { _, err := time.Parse(layout, text); return err == nil })
}

// codedDate reads a number that stands for a date of our time.
func codedDate(text string, from1904 bool) (dates.Date, bool) {
	const firstYear, lastYear = 2020, 2049
	if len(text) < len("46447") || !input.IsDigit(text[4]) {
		return dates.Date{}, false
	}
	if day, err := time.Parse("20060102", text); err == nil {
		return dates.Date{Wall: day}, day.Year()/100 == firstYear/100
	}
	serial, isNumber := input.ParseNumber(strings.Replace(text, ",", ".", 1))
	date, ok := cells.SerialDate(serial, from1904)
	return date, isNumber && ok && firstYear <= date.Wall.Year() && date.Wall.Year() <= lastYear
}

// numbersIn tells a column of dates that lost their format or their year from one of plain times.
func (b *builder) numbersIn(c *mapping.Column) numberMeaning {
	state := b.state(c)
	if state.numbers != nil {
		return *state.numbers
	}
	state.numbers = new(plainTimes)
	isCoded := func(text string) bool { _, ok := codedDate(text, c.Table.From1904); return ok }
	allNumbersAre := func(is func(string) bool) bool {
		return c.Unit == 0 && c.Any(is) &&
			c.All(func(text string) bool { return is(text) || !mapping.LooksLikeTime(text) })
	}
	if allNumbersAre(isCoded) {
		*state.numbers = codedDates
		b.Notef("%sthe numbers in %s were read as dates; if they are times, put their unit in the header, such "+
			"as (min)", c.Table.Prefix(), input.Quote(c.Label()))
	} else if allNumbersAre(mapping.IsDateWithoutYear) {
		*state.numbers = datesNoYears
	}
	return *state.numbers
}

func (b *builder) date(p place) (dates.Date, error) {
	text, err := p.Value()
	if err != nil {
		return dates.Date{}, err
	}
	known := b.state(p.Column).dates
	date, ok := known[text]
	if ok {
		return date, nil
	}
	if date, ok = codedDate(text, p.Table.From1904); !ok {
		if date, err = b.parseDate(p, mapping.PlainDigits(text)); err != nil {
			return date, err
		}
	}
	known[text] = date
	return date, nil
}

func (b *builder) parseDate(p place, text string) (dates.Date, error) {
	if twoDigitFields.MatchString(text) && b.hasYearFirst(p.Column) {
		text = "20" + text
	}
	order := b.file.DateOrder(p.Column)
	date, err := dates.Parse(text, order)
	if err != nil && mapping.IsDateWithoutYear(text) {
		date, err = b.completeDate(p, text, order)
	}
	if _, unordered := dates.Parse(text, dates.AnyOrder); err != nil && unordered == nil {
		return date, p.Errorf("%s does not fit the order %s, which %s or the file's other dates give",
			input.Quote(text), order, b.Spell(input.DateOrderOption))
	}
	if errors.Is(err, dates.ErrOrder) {
		b.Ask(&input.Question{
			Where: p.Where(), Doubt: input.Quote(text) + " " + err.Error(),
			About: input.Subject{Option: input.DateOrderOption},
			Answers: []input.Answer{
				{Value: string(dates.DayFirst), When: "if the day is"},
				{Value: string(dates.MonthFirst), When: "if the month is"},
			},
		})
		return dates.Date{Wall: time.Date(2000, time.January, 1, 0, 0, 0, 0, time.UTC)}, nil // any, to read on
	}
	if err != nil {
		return date, p.Errorf("%s %w", input.Quote(text), err)
	}
	return date, nil
}

var twoDigitFields = regexp.MustCompile(`^\d\d[-/.]\d\d[-/.]\d\d(?:[ T]|$)`)

// hasYearFirst tells a column of dates such as 27/04/05 that lie close together, and close to the plan's start, only if
// the year comes first.
func (b *builder) hasYearFirst(c *mapping.Column) bool {
	return b.Choices.DateOrder == "" && b.fact(c, "year first", func() bool {
		const plausible = 2 * 365 * dates.Day
		// spread is the time from the first date to the last, and more than plausible where one is no date.
		spread := func(prefix string, order dates.Order) time.Duration {
			var days []time.Time
			if start, err := dates.Parse(b.times.clock.Start, dates.AnyOrder); err == nil {
				days = append(days, start.Wall)
			}
			for text := range c.Texts {
				date, err := dates.Parse(prefix+text, order)
				switch {
				case !twoDigitFields.MatchString(text):
				case err != nil:
					return 2 * plausible
				default:
					days = append(days, date.Wall)
				}
			}
			if days == nil {
				return 0
			}
			return slices.MaxFunc(days, time.Time.Compare).Sub(slices.MinFunc(days, time.Time.Compare))
		}
		if spread("20", dates.AnyOrder) > plausible ||
			min(spread("", dates.DayFirst), spread("", dates.MonthFirst)) <= plausible {
			return false
		}
		b.times.yearFirst = true
		b.Notef("%sthe dates in %s were read with the year first, as they would else lie years apart; %s changes that",
			c.Table.Prefix(), input.Quote(c.Label()), b.Spell(input.DateOrderOption))
		return true
	})
}

// completeDate takes the year that puts a day closest to the start of the plan, or to the file's other dates.
func (b *builder) completeDate(p place, text string, order dates.Order) (best dates.Date, err error) {
	near, found := b.someFullDate()
	if !found {
		return best, fmt.Errorf("looks like a date without a year: give %s, such as %s, or if it is a time, put its "+
			"unit in the header", b.Spell(input.StartOption), b.SpellWith(input.StartOption, "2027-03-01"))
	}
	const furthestBack = 120 * dates.Day // an order may be overdue
	for _, shift := range []int{-1, 0, 1} {
		full, _ := mapping.WithYear(text, near.Wall.Year()+shift)
		if best, err = dates.Parse(full, order); err == nil && near.Wall.Sub(best.Wall) < furthestBack {
			b.Notef("%sthe dates in %s have no year, and were taken to lie near %s", p.Table.Prefix(),
				input.Quote(p.Label()), near.Midnight())
			break
		}
	}
	return best, err
}

func (b *builder) someFullDate() (dates.Date, bool) {
	if start, err := dates.Parse(b.times.clock.Start, b.file.DateOrder(nil)); err == nil {
		return start, true
	}
	for _, t := range b.file.Tables() {
		for _, c := range t.Columns {
			for text := range c.Texts {
				if date, err := dates.Parse(text, b.file.DateOrder(c)); err == nil && c.Used &&
					c.Role != mapping.Label {
					return date, true
				}
				break
			}
		}
	}
	return dates.Date{}, false
}

// instant reads a number or a date, and returns nil for an empty cell.
func (b *builder) instant(p place) (*v1alpha1.Instant, error) {
	if p.Blank() {
		return nil, nil
	}
	if _, isDate := b.state(p.Column).dates[p.Text()]; !isDate && b.numbersIn(p.Column) == plainTimes {
		switch value, ok, err := b.length(p, p.Measure); {
		case err != nil:
			return nil, err
		case ok && (p.Unit > dates.Day || p.Mentions("week", "woche")):
			return nil, p.Errorf("%s may be the number of a week: write a date, or give %s", input.Quote(p.Text()),
				p.Flag(mapping.Ignore))
		case ok && p.Unit == 0 && p.Mentions("date", "datum") && len(p.Text()) == len("270315") &&
			b.fact(p.Column, "six digits", func() bool { return p.All(isShortDate) }):
			return nil, p.Errorf("%s may be a date in some order: write it as 2027-03-15, or if it is a time, put "+
				"its unit in the header", input.Quote(p.Text()))
		case ok && math.Abs(value) > input.MaxTime:
			return nil, p.Errorf("%s %w", input.Quote(p.Text()), input.ErrOverflow)
		case ok:
			if b.times.timeWithoutDate == nil && strings.Contains(p.Text(), ":") {
				b.times.timeWithoutDate = p.Errorf("%s has no date, but the plan has dates: write the date too",
					input.Quote(p.Text()))
			}
			return &v1alpha1.Instant{Number: b.Round(value)}, nil
		}
	}
	date, err := b.date(p)
	if err != nil {
		return nil, err
	}
	if p.Role == mapping.Due || p.Role == mapping.Deadline {
		date = b.wholeDay(p, date)
	}
	b.times.seeDate(date, p.Role)
	return &v1alpha1.Instant{Date: date.String()}, nil
}

// wholeDay drops a midnight that only a format has added to a day, so that the day lasts until its end.
// A workbook stores a bare date as midnight, and an export prints it so in every row.
func (b *builder) wholeDay(p place, date dates.Date) dates.Date {
	isMidnight := func(d dates.Date) bool { return d.Wall.Hour() == 0 && d.Wall.Minute() == 0 && d.Wall.Second() == 0 }
	if !date.HasTime || !isMidnight(date) || strings.Contains(p.Text(), "24:00") {
		return date
	}
	if p.Cell().Kind != cells.Date && !b.fact(p.Column, "all at midnight", func() bool {
		return p.All(func(text string) bool {
			other, err := dates.Parse(text, b.file.DateOrder(p.Column))
			return err != nil || isMidnight(other)
		})
	}) {
		return date
	}
	b.Notef("%sa date at midnight in %s was read as that whole day; for the day's start, write 00:01", p.Table.Prefix(),
		input.Quote(p.Label()))
	return date.Midnight()
}

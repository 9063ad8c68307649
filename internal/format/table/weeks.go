package table

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/dates"
	"github.com/jobshop-operator/jobshop/internal/format/input"
	"github.com/jobshop-operator/jobshop/internal/format/table/cells"
	"github.com/jobshop-operator/jobshop/internal/format/table/mapping"
)

// weeks picks one week in every few. The zero value is every week.
type weeks struct {
	every int
	// after counts from the first week: the one that holds first, else an odd one of the year, else that of the plan's
	// start.
	after    int
	first    *dates.Date
	byParity bool
}

const mostAlternatingWeeks = 8

func (w weeks) spell(start dates.Date) *v1alpha1.Weeks {
	if w.every < 2 {
		return nil
	}
	day := cmp.Or(w.first, &start).Midnight()
	if _, number := day.Wall.ISOWeek(); w.byParity && number%2 == 0 {
		w.after++
	}
	day.Wall = day.Wall.AddDate(0, 0, 7*(w.after%w.every)-weekdayOf(day))
	return &v1alpha1.Weeks{Every: int32(w.every), Including: day.String()}
}

// weeksAt reads a row's cell in the column of weeks that alternate. Beside dates, it only numbers their week.
func (b *builder) weeksAt(t *mapping.Table, row *cells.Row, days hours) (weeks, error) {
	p := t.At(mapping.Week, row)
	if p.Column == nil {
		p = t.At(mapping.WeekFromNext, row)
	}
	if isEveryWeek(p.Text()) || days.dates != nil {
		return weeks{}, nil
	}
	if b.rotations[p.Column] == nil {
		rotation, err := b.readRotation(p)
		if err != nil {
			return weeks{}, err
		}
		b.rotations[p.Column] = rotation
	}
	return b.rotations[p.Column][strings.ToLower(p.Text())], nil
}

func isEveryWeek(text string) bool {
	return isAll(text) || mapping.IsWildcard(text) ||
		isMark(strings.Fields("- both every everyweek weekly beide jede"), text)
}

// readRotation gives each name in a column of weeks its place. Names that are no numbers go in the order of their rows.
func (b *builder) readRotation(p place) (map[string]weeks, error) {
	var names []string
	numbers, byParity := map[string]int{}, false
	for text := range p.Texts {
		name := strings.ToLower(text)
		if isEveryWeek(name) || slices.Contains(names, name) {
			continue
		}
		week, known := mapping.ReadWeek(name)
		if len(names) == mostAlternatingWeeks || week.Number > mostAlternatingWeeks ||
			!known && strings.ContainsAny(name, "0123456789") {
			return nil, p.Errorf("%s is not one of a few weeks that alternate, such as A and B, or odd and even: for "+
				"given weeks, write their dates",
				input.Quote(text))
		}
		names, byParity = append(names, name), byParity || week.ByParity
		numbers[name] = week.Number
		if !known {
			numbers[name] = len(names)
		}
	}
	slices.SortFunc(names, func(x, y string) int { return numbers[x] - numbers[y] })
	least := min(numbers[names[0]], 1)
	first := weeks{every: numbers[names[len(names)-1]] - least + 1, byParity: byParity, first: b.times.firstWeek}
	switch {
	case byParity:
		first.every, first.first = 2, nil
	case first.every == 1 && !slices.ContainsFunc(p.Table.Body, func(r cells.Row) bool {
		return isEveryWeek(r.Text(p.Index))
	}):
		return map[string]weeks{}, nil
	case numbers[names[0]] > 2:
		return nil, p.Errorf("%s may be a week of the year: write its dates, or count weeks that alternate from 1",
			input.Quote(names[0]))
	case p.Role == mapping.WeekFromNext:
		first.after, first.first = 1, nil
	case p.Chosen():
		first.first = nil
	case first.first == nil:
		b.Ask(p.Ask("has weeks that alternate, but the file does not say which of them the plan starts in; "+
			firstWeekAdvice, mapping.WeekAnswers()...))
	}
	first.every = max(first.every, 2)
	rotation := map[string]weeks{}
	for _, name := range names {
		own := first
		own.after += numbers[name] - least
		rotation[name] = own
	}
	return rotation, nil
}

const firstWeekAdvice = `a row "First week" with a date on a sheet of settings says that for all plans to come`

// weeksOfTitle reads one of the columns that give a pattern for each week, such as "Week 1" and "Week 2".
func (b *builder) weeksOfTitle(c *mapping.Column, week mapping.WeekName) (weeks, error) {
	own := weeks{every: 2, after: week.Number - 1, byParity: week.ByParity}
	for _, other := range c.Table.Each(mapping.Pattern) {
		last, _ := mapping.WeekIn(other.Title)
		own.every = max(own.every, last.Number)
	}
	switch {
	case week.ByParity:
	case own.every > mostAlternatingWeeks || week.Number == 0:
		return own, c.Table.Errorf(c.Table.Header, "%s may be a week of the year: count weeks that alternate from 1",
			input.Quote(c.Title))
	case b.times.firstWeek == nil:
		return own, c.Table.Errorf(c.Table.Header, "the file does not say when %s is: %s", input.Quote(c.Title),
			firstWeekAdvice)
	default:
		own.first = b.times.firstWeek
	}
	return own, nil
}

var everyFewWeeks = regexp.MustCompile(`^(?:\pL+ )*(\d\d?) ?(\pL+)$`)

// repeated turns the dates of a row that says that it returns into weekdays and weeks. A range of dates that is longer
// than one turn says from when until when it returns.
func (b *builder) repeated(h hours, p place) (hours, error) {
	every, err := b.daysBetweenRepeats(h, p)
	if every == 0 || err != nil {
		return h, err
	}
	h.returns = true
	if h.dates == nil {
		if every > 7 || every == 7 && h.weekdays == nil {
			return h, p.Errorf("the row needs a date on which it holds")
		}
		return h, nil
	}
	first := h.dates[0]
	daysTo := func(day dates.Date) int { return int(day.Wall.Sub(first.Wall) / dates.Day) }
	if daysTo(h.dates[len(h.dates)-1]) >= every {
		turn := 1 // how many days of each it holds on
		if h.weekdays != nil {
			turn = 7
		}
		h.dates = slices.DeleteFunc(slices.Clone(h.dates), func(day dates.Date) bool {
			return daysTo(day)%every >= turn
		})
		return h, nil
	}
	if every > 1 && h.weekdays == nil {
		for _, day := range h.dates[:min(len(h.dates), 7)] {
			h.weekdays = append(h.weekdays, weekdayOf(day))
		}
	}
	if every > 7 {
		h.weeks = weeks{every: every / 7, first: &first}
	}
	h.dates = nil
	return h, nil
}

// daysBetweenRepeats is 0 for a row that does not return.
func (b *builder) daysBetweenRepeats(h hours, p place) (int, error) {
	text := strings.ToLower(p.Text())
	match := everyFewWeeks.FindStringSubmatch(text)
	returns, isFlag := mapping.ParseFlag(text)
	switch {
	case isFlag && !returns, isMark(strings.Fields("once none never einmalig unique"), text):
		return 0, nil
	case isMark(strings.Fields("daily everyday täglich quotidien diario giornaliero"), text):
		return 1, nil
	case isMark(strings.Fields("weekly everyweek wöchentlich hebdomadaire semanal settimanale"), text):
		return 7, nil
	case isMark(strings.Fields("fortnightly biweekly everyotherweek zweiwöchentlich"), text):
		return 14, nil
	case match != nil && mapping.UnitLength(match[2]) == 7*dates.Day:
		every, err := strconv.Atoi(match[1])
		return 7 * every, err
	case h.dates != nil:
		b.Notef("%sa row that repeats %s holds only on its date; give each date a row", p.Table.Prefix(),
			input.Quote(p.Text()))
		return 0, nil
	}
	return 0, p.Errorf("%s is none of daily, weekly and every 2 weeks: give each date a row", input.Quote(p.Text()))
}

package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	day       = calendar.DaySeconds * time.Second
	dayMillis = calendar.DaySeconds * 1000
	dayLayout = "Mon " + time.DateOnly
)

// Printable spells out the characters of a text that could steer a terminal or reorder the line, such as \x1b.
func Printable(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' || r > '~' }) {
		return s
	}
	var out strings.Builder
	for _, r := range s {
		if unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp, unicode.Noncharacter_Code_Point) {
			out.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// shorten makes a name printable and at most so many columns wide. It cuts the middle, since names often differ at their ends.
func shorten(name string, width int) string {
	name = Printable(name)
	if len(name) <= width || text.StringWidth(name) <= width {
		return name
	}
	runes := []rune(name)
	tail := string(runes[len(runes)-min(len(runes), width/2):])
	for text.StringWidth(tail) > width/2 {
		_, size := utf8.DecodeRuneInString(tail)
		tail = tail[size:]
	}
	head := runes[:min(len(runes), width)]
	for len(head) > 0 && text.StringWidth(string(head)+tail) >= width {
		head = head[:len(head)-1]
	}
	return string(head) + "…" + tail
}

// number has at most the six decimals that a time may be written with. A minute in hours has no end of them.
func number(value float64) string {
	const mostDecimals = 6
	shortest := strconv.FormatFloat(value, 'f', -1, 64)
	if _, decimals, _ := strings.Cut(shortest, "."); len(decimals) <= mostDecimals {
		return shortest
	}
	return strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(value, 'f', mostDecimals, 64), "0"), ".")
}

func percent(share float64) string {
	if share > 0 && share < 0.0005 {
		return "<0.1%"
	}
	return number(math.Round(share*1000)/10) + "%"
}

func capitalised(sentence string) string {
	initial, size := utf8.DecodeRuneInString(sentence)
	return string(unicode.ToUpper(initial)) + sentence[size:]
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// wording puts a problem's times and names into words.
type wording struct {
	problem *shop.Problem
	// inDays gives long times and the objectives' values in days and hours, in place of the user's unit.
	inDays bool
}

func (w wording) size() string {
	p := w.problem
	parts := []string{count(len(p.Jobs), "order"), count(len(p.Ops), "operation")}
	var workers, tools int
	for _, resource := range p.Resources {
		if resource.Tool {
			tools += int(resource.Capacity)
		} else {
			workers += int(resource.Capacity)
		}
	}
	for i, n := range []int{len(p.Machines), workers, tools} {
		if n > 0 {
			parts = append(parts, count(n, []string{"machine", "worker", "tool"}[i]))
		}
	}
	return strings.Join(parts, ", ")
}

// unit returns the name of the problem's unit of time in the plural, or nothing without a clock.
func (w wording) unit() string {
	if w.problem.Clock == nil {
		return ""
	}
	switch w.problem.Clock.Unit {
	case time.Second:
		return "seconds"
	case time.Minute:
		return "minutes"
	case time.Hour:
		return "hours"
	case day:
		return "days"
	}
	return "units of " + w.problem.Clock.Unit.String()
}

// duration counts hours past 24, because a day of work is not a day of the calendar.
func (w wording) duration(t shop.Time) string {
	clock, units := w.problem.Clock, w.problem.Units(t)
	switch {
	case clock == nil || t == 0:
		return number(units)
	case clock.Unit >= day:
		return number(units) + " d"
	}
	return inHours(w.millis(t))
}

func (w wording) millis(t shop.Time) float64 {
	return math.Round(w.problem.Units(t) * w.problem.Clock.Unit.Seconds() * 1000)
}

func inHours(millis float64) string {
	var parts []string
	if hours := math.Floor(millis / 3600e3); hours > 0 {
		parts = append(parts, number(hours)+" h")
	}
	if minutes := math.Floor(math.Mod(millis, 3600e3) / 60e3); minutes > 0 {
		parts = append(parts, number(minutes)+" min")
	}
	if seconds := math.Mod(millis, 60e3) / 1000; seconds > 0 || parts == nil {
		parts = append(parts, number(seconds)+" s")
	}
	return strings.Join(parts, " ")
}

// elapsed words time on the calendar, such as lateness.
func (w wording) elapsed(t shop.Time) string {
	if w.inDays {
		return w.days(t)
	}
	return w.duration(t)
}

// days words a time of two days or more in days and the rest. It does not round, so times that differ read differently.
func (w wording) days(t shop.Time) string {
	clock := w.problem.Clock
	if clock == nil || clock.Unit >= day || w.problem.Units(t)*clock.Unit.Hours() < longHours {
		return w.duration(t)
	}
	millis := w.millis(t)
	text := number(math.Floor(millis/dayMillis)) + " d"
	if rest := math.Mod(millis, dayMillis); rest > 0 {
		text += " " + inHours(rest)
	}
	return text
}

// sumsWork reports whether an objective adds up working time, which is counted in hours however long it is.
func sumsWork(o objective.Objective) bool { return !o.OfCompletions() }

// inWords gives an objective's value, which is in the user's unit, in days and hours where it is a time on a clock.
func (w wording) inWords(o objective.Objective, value float64) string {
	if w.problem.Clock == nil || !o.IsTime() {
		return number(value)
	}
	t := shop.Time(math.Round(min(value*float64(w.problem.Scale), float64(shop.Never))))
	if sumsWork(o) {
		return w.duration(t)
	}
	return w.days(t)
}

// figure words an objective's value where the unit goes without saying, and quantity where it does not.
func (w wording) figure(o objective.Objective, value float64) string {
	if w.inDays {
		return w.inWords(o, value)
	}
	return number(value)
}

func (w wording) quantity(o objective.Objective, value float64) string {
	if w.inDays || !o.IsTime() {
		return w.figure(o, value)
	}
	return strings.TrimSpace(number(value) + " " + w.unit())
}

// limit is a due date or a deadline. Where the user wrote a day, its instant is that day's end.
type limit struct {
	at    shop.Time
	isDay bool
}

func (w wording) dueOf(job int32) limit {
	return limit{w.problem.Jobs[job].Due, w.problem.Jobs[job].DueIsDay}
}

func (w wording) deadlineOf(job int32) limit {
	return limit{w.problem.Jobs[job].Deadline.Time(), w.problem.Jobs[job].DeadlineIsDay}
}

// dayOf returns the day that the user wrote.
func (w wording) dayOf(l limit) time.Time {
	year, month, date := w.problem.Date(l.at).Add(-day / 2).Date()
	return time.Date(year, month, date, 0, 0, 0, 0, time.UTC)
}

// asWritten words a limit as a day or as an instant.
func (w wording) asWritten(l limit) string {
	if l.isDay {
		return w.dayOf(l).Format(dayLayout)
	}
	return w.problem.When(l.at)
}

func (w wording) due(job int32) string { return w.asWritten(w.dueOf(job)) }

// amount converts an amount of a material, or a number of pieces, to the user's scale.
func (w wording) amount(amount int64) float64 {
	return float64(amount) / float64(max(1, w.problem.AmountScale))
}

func (w wording) materialName(material int32) string { return w.problem.Materials[material].Name }

// route names the one that a job takes, if it has any.
func (w wording) route(job int32) string {
	if routes := w.problem.Jobs[job].Routes; len(routes) > 0 {
		return routes[0]
	}
	return ""
}

func (w wording) weight(job *shop.Job) float64 {
	return float64(job.Weight) / float64(w.problem.WeightScale)
}

// jobName, like the other names, is empty for None.
func (w wording) jobName(job int32) string {
	if job == shop.None {
		return ""
	}
	return w.problem.Jobs[job].Name
}

func (w wording) machineName(machine int32) string { return w.problem.MachineName(machine) }

func (w wording) resourceName(resource int32) string {
	if resource == shop.None {
		return ""
	}
	return w.problem.Resources[resource].Name
}

func (w wording) resourceNames(resources []int32, separator string) string {
	names := make([]string, len(resources))
	for i, resource := range resources {
		names[i] = w.resourceName(resource)
	}
	return strings.Join(names, separator)
}

func (w wording) familyName(family int32) string {
	if family == shop.None {
		return ""
	}
	return w.problem.Families[family]
}

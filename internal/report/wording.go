package report

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/jedib0t/go-pretty/v6/text"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const day = calendar.DaySeconds * time.Second

// Printable spells out the characters of a text that could steer a terminal or reorder the line, such as \x1b.
func Printable(s string) string {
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
	if text.StringWidth(name) <= width {
		return name
	}
	runes := []rune(name)
	tail := string(runes[len(runes)-min(len(runes), width/4):])
	head := runes[:min(len(runes), width)]
	for len(head) > 0 && text.StringWidth(string(head)+tail) >= width {
		head = head[:len(head)-1]
	}
	return string(head) + "…" + tail
}

func number(value float64) string { return strconv.FormatFloat(value, 'f', -1, 64) }

func percent(share float64) string {
	if share > 0 && share < 0.0005 {
		return "<0.1%"
	}
	return number(math.Round(share*1000)/10) + "%"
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
}

func (w wording) size() string {
	p := w.problem
	return count(len(p.Jobs), "order") + ", " + count(len(p.Ops), "operation") + ", " + count(len(p.Machines), "machine")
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
	millis := math.Round(units * clock.Unit.Seconds() * 1000)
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

func (w wording) machineName(machine int32) string {
	if machine == shop.None {
		return ""
	}
	return w.problem.Machines[machine].Name
}

func (w wording) familyName(family int32) string {
	if family == shop.None {
		return ""
	}
	return w.problem.Families[family]
}

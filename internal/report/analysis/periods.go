package analysis

import (
	"math"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// evenPeriods is how many periods a plan has that is not divided by the calendar.
const evenPeriods = 12

// Periods divide the time from the present to the plan's end.
type Periods struct {
	// Bounds are their starts, and then the end of the last.
	Bounds []shop.Time
	// Days is their length on the shop's calendar, 1 or 7, and 0 for periods of equal length.
	Days int
}

// Len returns their number.
func (p Periods) Len() int { return len(p.Bounds) - 1 }

// Span returns the time of one.
func (p Periods) Span(i int) shop.Span { return shop.Span{Start: p.Bounds[i], End: p.Bounds[i+1]} }

// periodsOf divides a span into at most so many days, or else weeks, or else evenly.
func periodsOf(p *shop.Problem, span shop.Span, most int) Periods {
	if span.Start >= span.End {
		return Periods{Bounds: []shop.Time{span.Start}}
	}
	for _, days := range []int{1, 7} {
		if bounds := midnights(p, span, days, most); bounds != nil {
			return Periods{bounds, days}
		}
	}
	length := (span.End - span.Start + evenPeriods - 1) / evenPeriods
	length = (length + p.Scale - 1) / p.Scale * p.Scale
	var bounds []shop.Time
	for t := span.Start; t < span.End; t += length {
		bounds = append(bounds, t)
	}
	return Periods{Bounds: append(bounds, span.End)}
}

// midnights bounds the days of a span, or its weeks from Monday on. It returns nil for too many, and without a clock.
func midnights(p *shop.Problem, span shop.Span, days, most int) []shop.Time {
	if p.Clock == nil {
		return nil
	}
	first := p.Date(span.Start)
	day := first.Day() - (int(first.Weekday())+6)%days
	bounds := []shop.Time{span.Start}
	for range most {
		day += days
		midnight := time.Date(first.Year(), first.Month(), day, 0, 0, 0, 0, first.Location())
		seconds := float64(midnight.Unix() - p.Clock.Start.Unix())
		t := shop.Time(math.Ceil(seconds * float64(p.Scale) / p.Clock.Unit.Seconds()))
		if t >= span.End {
			return append(bounds, span.End)
		}
		if t > bounds[len(bounds)-1] {
			bounds = append(bounds, t)
		}
	}
	return nil
}

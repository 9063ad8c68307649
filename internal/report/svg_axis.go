package report

import (
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// axisSteps is the most steps that an axis has.
const axisSteps = 12

var clockSteps = []time.Duration{
	time.Second, 5 * time.Second, 15 * time.Second, time.Minute, 5 * time.Minute, 15 * time.Minute, 30 * time.Minute,
	time.Hour, 2 * time.Hour, 3 * time.Hour, 6 * time.Hour, 12 * time.Hour, day,
}

type tick struct {
	// at is a share of the horizon, since a round time of day may lie between two of the problem's instants.
	at    float64
	label string
}

// axisTicks returns round instants from 0 to the horizon: numbers, or times on the shop's wall clock.
func (w wording) axisTicks(horizon shop.Time) []tick {
	if w.problem.Clock != nil {
		return w.dateTicks(horizon)
	}
	var ticks []tick
	for t, step := shop.Time(0), RoundStep(horizon); t <= horizon; t += step {
		ticks = append(ticks, tick{shareOf(t, horizon), w.problem.When(t)})
	}
	return ticks
}

// RoundStep returns the least of 1, 2, 5, 10, 20 and so on that divides a length into few enough steps.
func RoundStep(length int64) int64 {
	for power := int64(1); ; power *= 10 {
		for _, step := range []int64{power, 2 * power, 5 * power} {
			if length/step < axisSteps {
				return step
			}
		}
	}
}

func (w wording) dateTicks(horizon shop.Time) []tick {
	start, end := w.problem.Date(0), w.problem.Date(horizon)
	length := end.Unix() - start.Unix()
	step, layout := RoundStep(length/calendar.DaySeconds)*calendar.DaySeconds, "2 Jan 2006"
	for _, candidate := range clockSteps {
		if seconds := int64(candidate.Seconds()); length/seconds < axisSteps {
			step, layout = seconds, dateLayout(candidate)
			break
		}
	}
	var ticks []tick
	for wall := int64(0); ; wall += step {
		date := time.Date(start.Year(), start.Month(), start.Day()+int(wall/calendar.DaySeconds), 0, 0, int(wall%calendar.DaySeconds), 0, start.Location())
		if date.After(end) {
			return ticks
		}
		if !date.Before(start) {
			label := date.Format(layout)
			if step < calendar.DaySeconds && shop.InRepeatedHour(date) {
				label += date.Format(" MST")
			}
			ticks = append(ticks, tick{shareOf(date.Unix()-start.Unix(), length), label})
		}
	}
}

func dateLayout(step time.Duration) string {
	switch {
	case step < time.Minute:
		return "15:04:05"
	case step < day:
		return "Mon 2 Jan 15:04"
	}
	return "Mon 2 Jan"
}

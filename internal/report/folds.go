package report

import (
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const (
	// shortestFold keeps breaks from being folded away.
	shortestFold = 3 * time.Hour
	// closedShare is how many of the machines with shifts must be off. It lets an oven run through the night.
	closedShare = 0.75
	// mostFoldSteps is how many changes of shift are followed.
	mostFoldSteps = 20_000
)

// nightsAndWeekends returns the long spans before the horizon in which nobody with shifts works, and nearly no machine
// with shifts does. Downtime does not count. The problem must have a clock.
func nightsAndWeekends(p *shop.Problem, horizon shop.Time) []shop.Span {
	machines, people := shiftCounts{}, shiftCounts{}
	for i := range p.Machines {
		machines.add(p.Machines[i].Calendar)
	}
	for i := range p.Resources {
		if !p.Resources[i].Tool {
			people.add(p.Resources[i].Calendar)
		}
	}
	if machines.total+people.total == 0 {
		return nil
	}
	var folds []shop.Span
	closedSince := shop.Never
	for t, steps := shop.Time(0), 0; t < horizon && steps < mostFoldSteps; steps++ {
		running, untilMachines := machines.working(t)
		present, untilPeople := people.working(t)
		if present == 0 && float64(running) <= (1-closedShare)*float64(machines.total) {
			closedSince = min(closedSince, t)
		} else {
			if closedSince < t && p.Date(t).Sub(p.Date(closedSince)) >= shortestFold {
				folds = append(folds, shop.Span{Start: closedSince, End: t})
			}
			closedSince = shop.Never
		}
		t = min(untilMachines, untilPeople)
	}
	return folds
}

// shiftCounts counts the owners of each calendar with shifts or holidays.
type shiftCounts struct {
	// shifts maps a calendar to itself without downtime, and owners counts by the same key.
	shifts map[*calendar.Calendar]*calendar.Calendar
	owners map[*calendar.Calendar]int
	total  int
}

func (c *shiftCounts) add(of *calendar.Calendar) {
	hours := of.Hours()
	if hours.Shifts == nil && hours.Holidays == nil {
		return
	}
	if c.total++; c.total == 1 {
		c.shifts, c.owners = map[*calendar.Calendar]*calendar.Calendar{}, map[*calendar.Calendar]int{}
	}
	if c.owners[of]++; c.owners[of] == 1 {
		hours.From, hours.Downtime = 0, nil
		c.shifts[of] = hours.Calendar()
	}
}

// working returns how many are on shift at t, and a later instant until which that holds.
func (c *shiftCounts) working(t shop.Time) (count int, until shop.Time) {
	until = shop.Never
	for of, shifts := range c.shifts {
		if stretch := shifts.Stretch(t); stretch.Start > t {
			until = min(until, stretch.Start)
		} else {
			count, until = count+c.owners[of], min(until, stretch.End)
		}
	}
	return count, until
}

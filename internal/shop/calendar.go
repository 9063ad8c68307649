package shop

import (
	"cmp"
	"slices"
	"sort"
)

// Span is the time from Start, included, to End, excluded.
type Span struct {
	Start, End Time
}

// Calendar says when a machine works. A nil Calendar works at all times from 0.
type Calendar struct {
	// stretches are disjoint and ascending; the last never ends.
	stretches []Span
	// before[i] is the working time before stretches[i].
	before []Time
}

// NewCalendar makes the calendar of a machine that works from availableFrom, outside its downtime.
func NewCalendar(availableFrom Time, downtime []Span) *Calendar {
	c := &Calendar{}
	from, worked := max(availableFrom, 0), Time(0)
	add := func(end Time) {
		c.stretches, c.before = append(c.stretches, Span{from, end}), append(c.before, worked)
		worked += end - from
	}
	byStart := func(a, b Span) int { return cmp.Compare(a.Start, b.Start) }
	for _, down := range slices.SortedFunc(slices.Values(downtime), byStart) {
		if down.End <= down.Start {
			continue
		}
		if down.Start > from {
			add(down.Start)
		}
		from = max(from, down.End)
	}
	add(Never)
	return c
}

func (c *Calendar) stretchIndex(t Time) int {
	return sort.Search(len(c.stretches)-1, func(i int) bool { return c.stretches[i].End > t })
}

// Stretch returns the rest of the working stretch that holds t, or else the next one.
func (c *Calendar) Stretch(t Time) Span {
	if c == nil {
		return Span{t, Never}
	}
	stretch := c.stretches[c.stretchIndex(t)]
	return Span{max(t, stretch.Start), stretch.End}
}

// Worked returns the working time from 0 to t.
func (c *Calendar) Worked(t Time) Time {
	if c == nil {
		return t
	}
	i := c.stretchIndex(t)
	return c.before[i] + max(0, t-c.stretches[i].Start)
}

// Advance returns the earliest instant by which the machine has worked for the given time since t.
func (c *Calendar) Advance(t, work Time) Time {
	if c == nil || work == 0 {
		return t + work
	}
	goal := c.Worked(t) + work
	i := sort.Search(len(c.before), func(i int) bool { return c.before[i] >= goal }) - 1
	return c.stretches[i].Start + goal - c.before[i]
}

// Fit returns the earliest working instant from t on that is followed by the given working time without a pause, or Never.
func (c *Calendar) Fit(t, work Time) Time {
	for t < Never {
		stretch := c.Stretch(t)
		if stretch.End-stretch.Start >= work {
			return stretch.Start
		}
		t = stretch.End
	}
	return Never
}

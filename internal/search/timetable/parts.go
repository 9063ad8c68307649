package timetable

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mostParts bounds the parts of a lot that are timed. Smaller ones count in groups, which only ever waits longer.
const mostParts = 128

// awaitFirstParts raises from to when the first part of the lot has come over each link that counts parts.
func (t *Timetable) awaitFirstParts(mode *shop.Option, from *wait) {
	for i := range t.step.In {
		link := &t.step.In[i]
		if !t.countsParts(link) {
			continue
		}
		arrives := t.Bookings[link.From].End
		if t.worksInParts(mode) && t.givesParts(link.From) {
			arrives = t.finishes(link, partSize(link))
		}
		if arrives+link.Least >= from.until {
			*from = wait{until: arrives + link.Least, by: link.From, cause: ByLink}
		}
	}
}

// followsParts reports whether the trial begins no part of the lot before that has come. If not, it raises from.
func (t *Timetable) followsParts(d *demand, from *wait) bool {
	pl, delay := t.trial, shop.Time(0)
	for i := range t.step.In {
		link := &t.step.In[i]
		if !t.countsParts(link) || pl.Start >= t.Bookings[link.From].End+link.Least {
			continue
		}
		size := partSize(link)
		for first := size; first < link.Lot; first += size {
			begins := instant(pl.spans, d.setup+share(d.duration, first, link.Lot, false))
			arrives := t.finishes(link, min(first+size, link.Lot)) + link.Least
			if arrives-begins <= delay {
				continue
			}
			if missing := t.workingTime(d, begins, arrives); missing > delay {
				delay, *from = missing, wait{until: pl.Start + missing, by: link.From, cause: ByLink}
			}
		}
	}
	return delay == 0
}

func (t *Timetable) countsParts(link *primitive.Link) bool {
	return link.Part > 0 && t.states[link.From] == booked && t.InForce(link, t.Routes)
}

// worksInParts reports false for what takes and gives the whole lot: an oven, no machine, and no time.
func (t *Timetable) worksInParts(mode *shop.Option) bool {
	return mode.Machine != shop.None && mode.Duration > 0 && t.Machines[mode.Machine].BatchCapacity == 0
}

func (t *Timetable) givesParts(op int32) bool {
	return len(t.spans[op]) > 0 && t.worksInParts(&t.Steps[op].Options[t.Bookings[op].Option])
}

func partSize(link *primitive.Link) int64 {
	parts := (link.Lot + link.Part - 1) / link.Part
	return min(link.Lot, link.Part*((parts+mostParts-1)/mostParts))
}

// finishes returns when the earlier operation of a link has finished so much of the lot.
func (t *Timetable) finishes(link *primitive.Link, done int64) shop.Time {
	step := &t.Steps[link.From]
	duration := step.Options[t.Bookings[link.From].Option].Duration
	if step.Started {
		// It need not have taken the time that it should.
		duration = -step.Setup
		for _, span := range t.spans[link.From] {
			duration += span.End - span.Start
		}
		if duration <= 0 {
			return t.Bookings[link.From].End
		}
	}
	return instant(t.spans[link.From], step.Setup+share(duration, done, link.Lot, true)-1) + 1
}

// share returns the part of a duration that part is of whole.
func share(duration shop.Time, part, whole int64, roundUp bool) shop.Time {
	high, low := bits.Mul64(uint64(duration), uint64(part))
	quotient, rest := bits.Div64(high, low, uint64(whole))
	if roundUp && rest > 0 {
		quotient++
	}
	return shop.Time(quotient)
}

// instant returns the working instant that so many others come before.
func instant(spans []shop.Span, worked shop.Time) shop.Time {
	for _, span := range spans {
		if worked < span.End-span.Start {
			return span.Start + worked
		}
		worked -= span.End - span.Start
	}
	return spans[len(spans)-1].End - 1
}

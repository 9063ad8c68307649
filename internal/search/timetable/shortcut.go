package timetable

import (
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Most placements of a local search are of one kind: the operation keeps its choices, and goes behind all that its
// machine and its resources hold. bookBehindAll books those without Find, in a third of the time, and declines all
// others. TestTheShortcutBooksWhatFindWould ties the two together.

// bookBehindAll places and enlists an operation if it is of that kind, and reports whether it was.
func (b *Builder) bookBehindAll(op int32, r *Request) bool {
	step := &b.Steps[op]
	if !b.suitsShortcut[op] || !r.suitsShortcut() {
		return false
	}
	ready, by, cause := max(step.Earliest, r.NotBefore), shop.None, ByRelease
	for i := range step.In {
		link := &step.In[i]
		if b.states[link.From] != booked {
			return false
		}
		if at := b.Bookings[link.From].End + link.Least; at >= ready {
			ready, by, cause = at, link.From, ByLink
		}
	}
	mode := &step.Options[r.Option]
	length := step.Setup + mode.Duration
	if mode.Machine == shop.None || length == 0 || ready >= shop.Never {
		return false
	}
	line := &b.machines[mode.Machine]
	if !line.ordinary || line.mayFitEarlier(ready, length, int(r.Lookback)) {
		return false
	}
	free, previous, family := shop.Time(0), shop.None, line.InitialFamily
	if n := len(line.slots); n > 0 {
		last := &line.slots[n-1]
		if b.states[last.op] == reserved || b.heldAtLeast != nil && b.awaited(last.op, shop.None) != shop.None {
			return false
		}
		free, previous, family = last.free, last.op, last.family
	}
	changeover := b.Changeover(&line.Machine, family, step.Family)
	if changeover > 0 {
		free = line.Calendar.Advance(b.Problem.ChangeoverFrom(line.id, op, free), changeover)
	}
	if free > ready || free == ready && previous != shop.None {
		ready, by, cause = free, previous, ByMachine
	}
	start, end := ready, ready+length
	if line.Calendar != nil {
		start, end = line.Calendar.Place(ready, length, step.Uninterrupted)
	}
	needs := step.NeedsOf(r.Option)
	if end > min(step.LatestEnd, shop.Never-1) || b.triesOtherOptions(step, r, end) {
		return false
	}
	if needs != nil && !b.areFree(step, r, start, end) {
		return false
	}

	b.Placed++
	b.enlist(op, len(b.log))
	b.loggedAt[op] = int32(len(b.log))
	b.log = append(b.log,
		change{kind: stateChanged, id: op, from: b.front},
		change{kind: slotAdded, id: line.id, index: int32(len(line.slots))})
	line.slots = append(line.slots, slot{start, end, op, step.Family})
	b.states[op], b.front, b.settled = booked, max(b.front, start), max(b.settled, end)
	booking := &b.Bookings[op]
	booking.Start, booking.End, booking.Missed = start, end, 0
	booking.Work, booking.Changeover = mode.Duration, changeover
	booking.Option, booking.Machine, booking.Previous = r.Option, line.id, previous
	booking.HeldBy, booking.Scarce, booking.Cause = by, 0, cause
	booking.Joined, booking.InGap, booking.short = false, false, false
	if len(b.Plan.resources) > 0 {
		b.holdAll(op, needs, r.Resources, start, end)
	}
	b.clearDetail(op)
	return true
}

func (p *Plan) clearDetail(op int32) {
	if p.Details != nil {
		p.Details[op] = Detail{}
	}
}

func (r *Request) suitsShortcut() bool {
	return r.Option != shop.None && r.MinEnd <= 0
}

// triesOtherOptions reports whether Find would look at other options for a step that ends at an instant.
func (b *Builder) triesOtherOptions(step *primitive.Step, r *Request, end shop.Time) bool {
	return end > r.KeepUntil && b.Rechoice == OtherOptions && len(step.Options) > 1
}

// mayFitEarlier reports whether one of the last gaps is long enough for some work, changeovers and pauses aside.
func (l *timeline) mayFitEarlier(ready, length shop.Time, lookback int) bool {
	first := max(0, len(l.slots)-lookback)
	for i := len(l.slots) - 1; i >= first && l.slots[i].from >= ready+length; i-- {
		if i == 0 || l.slots[i].from-l.slots[i-1].free >= length {
			return true
		}
	}
	return false
}

// areFree reports whether a request's resources can each meet their need from start to end, without a pause.
func (b *Builder) areFree(step *primitive.Step, r *Request, start, end shop.Time) bool {
	needs, resources := step.NeedsOf(r.Option), r.Resources
	if len(resources) < len(needs) || end-start > step.Setup+step.Options[r.Option].Duration {
		return false
	}
	for k := range needs {
		need, resource, until := &needs[k], resources[k], end
		if need.SetupOnly {
			until = start + step.Setup
		}
		if resource == shop.None || until == start {
			return false
		}
		for _, other := range resources[:k] {
			if other == resource {
				return false
			}
		}
		p := &b.resources[resource]
		if stretch := p.calendar.Stretch(start); stretch.Start > start || stretch.End < until {
			return false
		}
		if b.shortageOf(resource, need.Amount, start, until).until > 0 {
			return false
		}
	}
	return true
}

func (b *Builder) holdAll(op int32, needs []primitive.Need, resources []int32, start, end shop.Time) {
	own := b.Resources(op)
	for k := range own {
		own[k] = shop.None
	}
	for k := range needs {
		h := hold{resources[k], needs[k].Amount, start, end}
		if needs[k].SetupOnly {
			h.to = start + b.Steps[op].Setup
		}
		own[k] = h.resource
		b.holdResource(op, &h)
	}
}

// findShortcuts notes the operations and machines that have no primitive which the shortcut leaves out.
func (b *Builder) findShortcuts() {
	b.suitsShortcut = make([]bool, len(b.Steps))
	for op := range b.Steps {
		step := &b.Steps[op]
		b.suitsShortcut[op] = !step.Intricate && !step.Parted && !step.Pinned && step.Routes == 0 && step.Teardown == 0
	}
	for m := range b.machines {
		line := &b.machines[m]
		line.ordinary = line.BatchCapacity == 0 && line.ChangeoverNeeds == nil && !line.Setups.ForbidsAny()
	}
}

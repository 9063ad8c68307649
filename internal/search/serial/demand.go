package serial

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// demand is what an operation asks for in one option, with the resources chosen so far.
type demand struct {
	shop.Working
	claims []claim
}

// claim sums the needs that one resource meets.
type claim struct {
	resource           int32
	settingUp, running int32
	tool               bool
}

// describe fills the demand. It reports false where a resource is too small for its needs.
func (t *Timetable) describe(o *shop.Operation, option int32, chosen []int32) bool {
	d, mode := &t.demand, o.Options[option]
	d.Setup, d.Duration, d.Uninterrupted, d.claims = o.Setup, mode.Duration, o.Uninterrupted, d.claims[:0]
	d.SettingUp = d.SettingUp[:0].With(t.p.CalendarOf(mode.Machine))
	if d.Running = d.SettingUp; d.Setup+d.Duration == 0 || len(chosen) == 0 {
		return true
	}
	needs := o.Needs[option]
	for k, resource := range chosen {
		if resource == shop.None || needs[k].SetupOnly && d.Setup == 0 {
			continue
		}
		r := &t.p.Resources[resource]
		i := slices.IndexFunc(d.claims, func(c claim) bool { return c.resource == resource })
		if i < 0 {
			i, d.claims = len(d.claims), append(d.claims, claim{resource: resource, tool: r.Tool})
		}
		if d.claims[i].settingUp += needs[k].Amount; d.claims[i].settingUp > r.Capacity && !o.Started {
			return false
		}
		if !needs[k].SetupOnly {
			d.claims[i].running += needs[k].Amount
			d.SettingUp = d.SettingUp.With(r.Calendar)
		}
	}
	d.Running = d.SettingUp
	for _, c := range d.claims {
		if c.running == 0 {
			d.SettingUp = d.SettingUp.With(t.p.Resources[c.resource].Calendar)
		}
	}
	return true
}

var never = shop.Work{Start: shop.Never, SetupEnd: shop.Never, End: shop.Never}

// horizon returns the instant at which a search for room that began at from is given up.
func (t *Timetable) horizon(from shop.Time) shop.Time {
	return min(max(from, t.settled)+t.patience+1, shop.Never)
}

// time returns the demand's earliest work from an instant on, as if nothing were booked.
func (t *Timetable) time(from shop.Time) shop.Work {
	d := &t.demand
	if len(d.SettingUp) == 0 {
		return shop.Work{Start: from, SetupEnd: from + d.Setup, End: from + d.Setup + d.Duration}
	}
	return d.From(from)
}

// startEndingAt returns the earliest instant from which the demand does not end before minEnd.
func (t *Timetable) startEndingAt(from, minEnd shop.Time) shop.Time {
	high := minEnd - t.demand.Setup - t.demand.Duration
	if len(t.demand.SettingUp) == 0 {
		return max(from, high)
	}
	for from < high {
		if middle := from + (high-from)/2; t.time(middle).End >= minEnd {
			high = middle
		} else {
			from = middle + 1
		}
	}
	return from
}

// eachHold calls use for what the demand takes at a timing, until that returns false. A tool is held through pauses,
// and a worker is not.
func (t *Timetable) eachHold(at shop.Work, use func(hold) bool) {
	d := &t.demand
	pauses := at.End-at.Start > d.Setup+d.Duration
	part := func(c *claim, amount int32, from, to shop.Time, working calendar.Joint) bool {
		for amount > 0 && from < to {
			span := calendar.Span{Start: from, End: to}
			if pauses && !c.tool {
				span = working.Stretch(from)
			}
			if span.Start < to && !use(hold{c.resource, amount, span.Start, min(span.End, to)}) {
				return false
			}
			from = span.End
		}
		return true
	}
	for i := range d.claims {
		c, runsFrom := &d.claims[i], at.SetupEnd
		if c.settingUp == c.running && (!pauses || c.tool) {
			runsFrom = at.Start
		}
		if !part(c, c.settingUp, at.Start, runsFrom, d.SettingUp) || !part(c, c.running, runsFrom, at.End, d.Running) {
			return
		}
	}
}

// blockedUntil returns an instant before which the demand cannot start for lack of a resource, or 0 where it can
// run at the given timing.
func (t *Timetable) blockedUntil(at shop.Work) (until shop.Time) {
	t.eachHold(at, func(h hold) bool {
		until = t.shortUntil(h.resource, h.amount, h.from, h.to)
		return until == 0
	})
	return until
}

// workOf makes a booked operation the demand, and returns when it runs.
func (t *Timetable) workOf(op int32) shop.Work {
	o, d := &t.p.Ops[op], &t.demand
	t.describe(o, t.Choice[op], t.Resources(op))
	at := shop.Work{Start: t.Start[op], SetupEnd: min(t.End[op], d.SettingUp.Advance(t.Start[op], o.Setup)), End: t.End[op]}
	if o.Started {
		// What has started runs whatever the calendars say.
		d.SettingUp, d.Running = d.SettingUp[:0], nil
	}
	return at
}

func (t *Timetable) bookResources(op int32) {
	t.eachHold(t.workOf(op), func(h hold) bool {
		t.profiles[h.resource].add(h.from, h.to, h.amount)
		t.holds = append(t.holds, h)
		return true
	})
}

// meets reports whether a machine and a resource ever work together. Most pairs that do not are on different shifts.
func (t *Timetable) meets(machine, resource int32) bool {
	if machine == shop.None {
		return true
	}
	pair := [2]*calendar.Calendar{t.p.Machines[machine].Calendar, t.p.Resources[resource].Calendar}
	if pair[0] == nil || pair[1] == nil || pair[0] == pair[1] {
		return true
	}
	meets, known := t.meeting[pair]
	if !known {
		meets = calendar.Joint(pair[:]).Stretch(0).Start < shop.Never
		t.meeting[pair] = meets
	}
	return meets
}

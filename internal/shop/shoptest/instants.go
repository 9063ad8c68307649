package shoptest

import "github.com/jobshop-operator/jobshop/internal/shop"

// bookings counts what is taken of each resource at each instant. This file states the rules tick by tick, slowly
// and plainly, as a reference for the code that works by intervals.
type bookings map[booking]int32

type booking struct {
	resource int32
	at       shop.Time
}

// placement is an operation's option, resources and times, with what it takes.
type placement struct {
	option     int32
	resources  []int32
	start, end shop.Time
	takes      bookings
}

func capacityAt(p *shop.Problem, resource int32, t shop.Time) int32 {
	amount, _ := p.Resources[resource].CapacityAt(t)
	return amount
}

// run works through an operation from its start, for the given duration after its setup. It reports false where the
// operation cannot start then, or pauses although it may not.
func (pl *placement) run(p *shop.Problem, op int32, duration shop.Time) bool {
	o := &p.Ops[op]
	needs, hours := o.NeedsOf(pl.option), p.CalendarOf(o.Options[pl.option].Machine)
	pl.end, pl.takes = pl.start, nil
	if len(needs) > 0 {
		pl.takes = bookings{}
	}
	for worked := shop.Time(0); worked < o.Setup+duration; pl.end++ {
		works := hours.Stretch(pl.end).Start == pl.end
		for i, need := range needs {
			works = works && (need.SetupOnly && worked >= o.Setup || capacityAt(p, pl.resources[i], pl.end) > 0)
		}
		if !works && (worked == 0 || o.Uninterrupted) {
			return false
		}
		for i, need := range needs {
			resource := pl.resources[i]
			if (!need.SetupOnly || worked < o.Setup) && (works || p.Resources[resource].Tool && capacityAt(p, resource, pl.end) > 0) {
				pl.takes[booking{resource, pl.end}] += need.Amount
			}
		}
		if works {
			worked++
		}
	}
	return hours.Stretch(pl.start).Start == pl.start
}

func (b bookings) haveRoom(p *shop.Problem, more bookings) bool {
	for key, amount := range more {
		if b[key]+amount > capacityAt(p, key.resource, key.at) {
			return false
		}
	}
	return true
}

func (b bookings) add(more bookings, sign int32) {
	for key, amount := range more {
		b[key] += sign * amount
	}
}

// teams lists every choice of resources for an option's needs.
func teams(needs []shop.Need) [][]int32 {
	if len(needs) == 0 {
		return [][]int32{nil}
	}
	var all [][]int32
	for _, first := range needs[0].Candidates {
		for _, rest := range teams(needs[1:]) {
			all = append(all, append([]int32{first}, rest...))
		}
	}
	return all
}

func newSchedule(p *shop.Problem) *shop.Schedule {
	n := len(p.Ops)
	s := &shop.Schedule{Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	if p.Features().Has(shop.ResourceNeeds) {
		s.Resources = make([][]int32, n)
	}
	return s
}

func (pl *placement) enter(s *shop.Schedule, op int32) {
	if s.Choice[op], s.Start[op], s.End[op] = pl.option, pl.start, pl.end; s.Resources != nil {
		s.Resources[op] = pl.resources
	}
}

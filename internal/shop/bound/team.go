package bound

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// mostTeams is the effort, in trials of a resource or a start, for a proof that nobody can meet an option's needs
// together.
const mostTeams = 2000

// team searches for resources with which an option can run in an otherwise empty shop.
type team struct {
	p          *shop.Problem
	op, option int32
	needs      []shop.Need
	resources  []int32
	tries      int
	// lackedTime is true once a choice has failed for its calendars, and not for its capacity.
	lackedTime bool
	// weeks is how far understaffed looks, and lackedStaff is true once that has failed a choice.
	weeks       int64
	lackedStaff bool
}

// complete chooses resources for the needs from the given one on. It is true also where the effort runs out.
func (t *team) complete(next int) bool {
	if next == len(t.needs) {
		understaffed := t.understaffed()
		t.lackedStaff = t.lackedStaff || understaffed
		return !understaffed
	}
	if need := &t.needs[next]; need.Handover && len(need.Candidates) > 1 {
		// No one person's calendar limits it.
		return t.complete(next + 1)
	}
	for _, resource := range t.needs[next].Candidates {
		t.tries--
		if t.tries < 0 {
			return true
		}
		t.resources[next] = resource
		if t.taken(resource) > int64(t.p.Resources[resource].Most()) {
			continue
		}
		o := &t.p.Ops[t.op]
		work := t.p.EarliestWork(t.op, t.option, t.resources, max(o.Earliest, o.Pin))
		if work.End >= shop.Never || o.Pin != shop.Unpinned && work.Start != o.Pin || t.pausesTooOften(work) {
			t.lackedTime = true
		} else if t.complete(next + 1) {
			return true
		}
	}
	t.resources[next] = shop.None
	return false
}

// enoughPeople reports whether each need can have a candidate at once, by a matching (Kuhn 1955). A resource has as
// many places as the smallest amount fits into it.
func (t *team) enoughPeople() bool {
	if len(t.needs) == 1 {
		return true
	}
	o := &t.p.Ops[t.op]
	var held []int
	smallest := int32(math.MaxInt32)
	for i := range t.needs {
		if t.needs[i].Held(o.Setup, o.Options[t.option].Duration) > 0 {
			held, smallest = append(held, i), min(smallest, t.needs[i].Amount)
		}
	}
	m := matching{team: t, smallest: smallest, chosen: slices.Clone(t.resources)}
	return !slices.ContainsFunc(held, func(need int) bool {
		m.visited = 0
		return !m.assign(need)
	})
}

// matching gives needs their resources, whatever the calendars say.
type matching struct {
	*team
	smallest int32
	chosen   []int32
	// visited has a bit for each need that the current path has tried to move.
	visited uint64
}

func (m *matching) assign(need int) bool {
	m.visited |= 1 << need
	for _, mayMove := range [...]bool{false, true} {
		for _, resource := range m.needs[need].Candidates {
			most := m.p.Resources[resource].Most()
			if resource != m.chosen[need] && most >= m.needs[need].Amount &&
				m.makeRoom(resource, most/m.smallest, mayMove) {
				m.chosen[need] = resource
				return true
			}
		}
	}
	return false
}

// makeRoom reports whether a resource has a free place, if need be once one of its needs has moved to another.
func (m *matching) makeRoom(resource, places int32, mayMove bool) bool {
	for other, chosen := range m.chosen {
		if chosen != resource {
			continue
		}
		if mayMove && m.visited>>other&1 == 0 && m.assign(other) {
			return true
		}
		places--
	}
	return places > 0
}

// understaffed reports whether, from every start, the work meets a time at which some but too few of a resource are
// there.
func (t *team) understaffed() bool {
	p, o := t.p, &t.p.Ops[t.op]
	if t.weeks == 0 || p.Clock == nil || slices.Contains(t.resources, shop.None) {
		return false
	}
	from := max(o.Earliest, o.Pin)
	settled := max(from, p.CalendarOf(o.Options[t.option].Machine).Settled())
	for _, resource := range t.resources {
		settled = max(settled, p.Resources[resource].Settled())
	}
	last := settled + t.weeks*p.Clock.RotationSeconds()/int64(p.Clock.Unit/time.Second)*p.Scale
	for ; from < last; t.tries-- {
		work := p.EarliestWork(t.op, t.option, t.resources, from)
		if work.End >= shop.Never {
			break
		}
		from = t.shortUntil(work)
		if from == 0 || t.tries < 0 {
			return false
		}
	}
	return true
}

// shortUntil returns the end of a shortage that the work meets, as it would from any later start before that end, or 0.
func (t *team) shortUntil(work shop.Work) shop.Time {
	if slices.ContainsFunc(t.needs, func(need shop.Need) bool { return need.SetupOnly }) && work.SetupEnd > work.Start {
		// From a later start, the setup could be pausing at an instant at which this work runs.
		work.End = work.SetupEnd
	}
	for i := range t.needs {
		resource := &t.p.Resources[t.resources[i]]
		if resource.Profile == nil {
			continue
		}
		for span := range t.p.Holds(t.op, t.option, t.resources, i, work) {
			for at := span.Start; at < span.End; {
				there, until := resource.CapacityAt(at)
				if 0 < there && there < t.needs[i].Amount {
					return until
				}
				at = until
			}
		}
	}
	return 0
}

// pausesTooOften holds work with needs to its limit, since a resource is booked stretch by stretch.
func (t *team) pausesTooOften(work shop.Work) bool {
	if work.End-work.Start <= calendar.MostPauses {
		return false
	}
	pauses := -1
	for range t.p.WorkingSpans(t.op, t.option, t.resources, work) {
		pauses++
		if pauses > calendar.MostPauses {
			return true
		}
	}
	return false
}

// taken returns how much of a resource the choices so far take at the operation's start.
func (t *team) taken(resource int32) (amount int64) {
	o := &t.p.Ops[t.op]
	for i := range t.needs {
		if t.resources[i] == resource && t.needs[i].Held(o.Setup, o.Options[t.option].Duration) > 0 {
			amount += int64(t.needs[i].Amount)
		}
	}
	return amount
}

func (t *team) obstacle() string {
	p, o := t.p, &t.p.Ops[t.op]
	var labels []string
	times := map[string]int{}
	for i := range t.needs {
		label := p.NeedLabel(&t.needs[i])
		if times[label] == 0 {
			labels = append(labels, label)
		}
		times[label]++
	}
	for i, label := range labels {
		if times[label] > 1 {
			labels[i] = fmt.Sprintf("%s %d times", label, times[label])
		}
	}
	if t.lackedStaff {
		return "it needs " + strings.Join(labels, " and ") +
			", and wherever it starts, it works into a shift that has too few"
	}
	if !t.lackedTime {
		return "it needs " + strings.Join(labels, " and ") + " at once, and there are never that many"
	}
	if machine := o.Options[t.option].Machine; machine != shop.None {
		labels = append(labels, fmt.Sprintf("machine %q", p.Machines[machine].Name))
	}
	needs := "it needs " + strings.Join(labels, " and ")
	switch {
	case o.Pin != shop.Unpinned:
		return needs + ", whose shifts do not let it start at its pin at " + p.When(o.Pin)
	case o.Uninterrupted:
		return needs + ", whose shifts never meet for the " + p.Amount(o.Setup+o.Options[t.option].Duration) +
			" that it takes uninterrupted"
	}
	return fmt.Sprintf("%s, whose shifts never meet, or would make it pause over %d times", needs, calendar.MostPauses)
}

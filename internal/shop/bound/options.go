package bound

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// mostTeams is the effort, in choices of a resource, for a proof that nobody can meet an option's needs together.
const mostTeams = 2000

// obstacle says why no schedule can use an option, whatever the other operations do, or is empty.
func obstacle(p *shop.Problem, op, index int32) string {
	o := &p.Ops[op]
	option, needs := o.Options[index], o.NeedsOf(index)
	if o.Started {
		return ""
	}
	if isOven(p, option.Machine) && o.Size > p.Machines[option.Machine].BatchCapacity {
		machine := &p.Machines[option.Machine]
		return fmt.Sprintf("its size of %s is above the batchCapacity of %s of machine %q", p.Size(o.Size), p.Size(machine.BatchCapacity), machine.Name)
	}
	if len(needs) == 0 {
		return ""
	}
	for i := range needs {
		need, most := &needs[i], int32(0)
		for _, resource := range need.Candidates {
			most = max(most, p.Resources[resource].Capacity)
		}
		switch {
		case len(need.Candidates) == 0:
			return fmt.Sprintf("it needs skill %q, which no resource has", need.Skill)
		case most < need.Amount && need.Held(o.Setup, option.Duration) > 0:
			return fmt.Sprintf("it needs %s, and the capacity is at most %d", p.NeedLabel(need), most)
		}
	}
	t := team{p: p, op: op, option: index, needs: needs, resources: slices.Repeat([]int32{shop.None}, len(needs)), tries: mostTeams}
	if t.complete(0) {
		return ""
	}
	return t.obstacle()
}

func isOven(p *shop.Problem, machine int32) bool {
	return machine != shop.None && p.Machines[machine].BatchCapacity > 0
}

// team searches for resources with which an option can run in an otherwise empty shop.
type team struct {
	p          *shop.Problem
	op, option int32
	needs      []shop.Need
	resources  []int32
	tries      int
	// lackedTime is true once a choice has failed for its calendars, and not for its capacity.
	lackedTime bool
}

// complete chooses resources for the needs from the given one on. It is true also where the effort runs out.
func (t *team) complete(next int) bool {
	if next == len(t.needs) {
		return true
	}
	for _, resource := range t.needs[next].Candidates {
		if t.tries--; t.tries < 0 {
			return true
		}
		if t.resources[next] = resource; t.taken(resource) > int64(t.p.Resources[resource].Most()) {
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

// pausesTooOften holds work with needs to its limit, since a resource is booked stretch by stretch.
func (t *team) pausesTooOften(work shop.Work) bool {
	if work.End-work.Start <= calendar.MostPauses {
		return false
	}
	pauses := -1
	for range t.p.WorkingSpans(t.op, t.option, t.resources, work) {
		if pauses++; pauses > calendar.MostPauses {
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
	for i := range t.needs {
		labels = append(labels, p.NeedLabel(&t.needs[i]))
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
		return needs + ", whose shifts never meet for the " + p.Amount(o.Setup+o.Options[t.option].Duration) + " that it takes uninterrupted"
	}
	return fmt.Sprintf("%s, whose shifts never meet, or would make it pause over %d times", needs, calendar.MostPauses)
}

// unusableOptions finds an operation of which every option has an obstacle.
func unusableOptions(p *shop.Problem) error {
	for op := range int32(len(p.Ops)) {
		usable := false
		for option := int32(0); int(option) < len(p.Ops[op].Options) && !usable; option++ {
			usable = obstacle(p, op, option) == ""
		}
		if !usable {
			return fmt.Errorf("%s (%s): it can never run: %s", p.Field(op), p.Label(op),
				eachOption(p, op, func(option int32) string { return obstacle(p, op, option) }))
		}
	}
	return nil
}

// eachOption joins what there is to say about an operation's first few options.
func eachOption(p *shop.Problem, op int32, say func(option int32) string) string {
	const most = 5
	o := &p.Ops[op]
	var parts []string
	for option := range int32(min(len(o.Options), most)) {
		part := say(option)
		if o.HasModes && len(o.Options) > 1 {
			part = fmt.Sprintf("in mode %d, %s", o.Options[option].Mode, part)
		}
		if !slices.Contains(parts, part) {
			parts = append(parts, part)
		}
	}
	if len(o.Options) > most {
		kind := "machines"
		if o.HasModes {
			kind = "modes"
		}
		parts = append(parts, fmt.Sprintf("and so on for %d more %s", len(o.Options)-most, kind))
	}
	return strings.Join(parts, "; ")
}

// DropDeadOptions removes the options that no schedule can use: those with an obstacle, those without a stretch long
// enough, and those that do not work at the operation's pin. It needs a problem that Diagnose accepts.
func DropDeadOptions(p *shop.Problem) {
	obstacles := p.Features().Has(shop.ResourceNeeds | shop.Batches)
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		if len(o.Options) == 1 || o.Pin == shop.Unpinned && !o.Uninterrupted && !obstacles {
			continue
		}
		o.KeepOptions(func(index int32) bool {
			option := o.Options[index]
			start, _ := p.CalendarOf(option.Machine).Place(max(o.Earliest, o.Pin), o.Setup+option.Duration, o.Uninterrupted)
			return start < shop.Never && (o.Pin == shop.Unpinned || start == o.Pin) && obstacle(p, op, index) == ""
		})
	}
}

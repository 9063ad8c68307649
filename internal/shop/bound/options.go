package bound

import (
	"fmt"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// obstacle says why no schedule can use an option, whatever the other operations do, or is empty.
func obstacle(p *shop.Problem, op, index int32) string { return obstacleWithin(p, op, index, 0) }

// obstacleWithin also follows the amounts in each shift, for the given number of weeks after the last exception.
func obstacleWithin(p *shop.Problem, op, index int32, weeks int64) string {
	o := &p.Ops[op]
	option, needs := o.Options[index], o.NeedsOf(index)
	if o.Started {
		return ""
	}
	if isOven(p, option.Machine) && o.Size > p.Machines[option.Machine].BatchCapacity {
		machine := &p.Machines[option.Machine]
		return fmt.Sprintf("its size of %s is above the batchCapacity of %s of machine %q",
			p.Size(o.Size), p.Size(machine.BatchCapacity), machine.Name)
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
	t := team{p: p, op: op, option: index, needs: needs, tries: mostTeams, weeks: weeks}
	t.resources = slices.Repeat([]int32{shop.None}, len(needs))
	if t.enoughPeople() && t.complete(0) {
		return ""
	}
	return t.obstacle()
}

func isOven(p *shop.Problem, machine int32) bool {
	return machine != shop.None && p.Machines[machine].BatchCapacity > 0
}

// unusableOptions finds an operation that every schedule has, and of which every option has an obstacle.
func unusableOptions(p *shop.Problem) error {
	for op := range int32(len(p.Ops)) {
		if p.Optional(op) {
			continue
		}
		if reason := whyUnusable(p, op, obstacleWithin); reason != "" {
			return fmt.Errorf("%s (%s): it can never run: %s; this is proven", p.Field(op), p.Label(op), reason)
		}
	}
	return nil
}

// whyUnusable words the obstacles of an operation that has one in every option, or is empty.
func whyUnusable(p *shop.Problem, op int32, find func(p *shop.Problem, op, index int32, weeks int64) string) string {
	// A short look clears nearly every operation. A proof takes a year, for the night in which the clocks go back.
	const shortLook, proof = 2, 54
	for _, weeks := range [...]int64{shortLook, proof} {
		for option := range int32(len(p.Ops[op].Options)) {
			if find(p, op, option, weeks) == "" {
				return ""
			}
		}
	}
	return eachOption(p, op, func(option int32) string { return find(p, op, option, proof) })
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

// obstacleOrCalendar is obstacleWithin, and also asks whether the machine's calendar has room for the option.
func obstacleOrCalendar(p *shop.Problem, op, index int32, weeks int64) string {
	o := &p.Ops[op]
	option := o.Options[index]
	start, _ := p.CalendarOf(option.Machine).Place(max(o.Earliest, o.Pin), o.Setup+option.Duration, o.Uninterrupted)
	switch {
	case o.Started:
		return ""
	case start >= shop.Never:
		return fmt.Sprintf("it is longer than any working stretch of machine %q", p.MachineName(option.Machine))
	case o.Pin != shop.Unpinned && start != o.Pin:
		return "it cannot start at its pin at " + p.When(o.Pin)
	}
	return obstacleWithin(p, op, index, weeks)
}

// DropDeadOptions removes the options that no schedule can use: those with an obstacle, those without a stretch long
// enough, and those that do not work at the operation's pin. It returns the operations that have no other: they keep
// theirs, and their routes are closed. It needs a problem that Diagnose accepts.
func DropDeadOptions(p *shop.Problem) (dead []int32) {
	features := p.Features()
	if features.Has(shop.Routes) {
		dead, _ = closeUnusableRoutes(p)
	}
	obstacles := features.Has(shop.ResourceNeeds | shop.Batches)
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		if len(o.Options) == 1 || o.Pin == shop.Unpinned && !o.Uninterrupted && !obstacles {
			continue
		}
		if o.Routes() == 0 || o.Routes()&p.Jobs[o.Job].Open() != 0 {
			o.KeepOptions(func(index int32) bool { return obstacleOrCalendar(p, op, index, 0) == "" })
		}
	}
	return dead
}

package bound

import (
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Diagnose looks for a proof that the problem has no schedule, and words it. Nil does not promise a schedule:
// pins, deadlines and maximum lags can rule one out in ways that only a search would show.
func Diagnose(p *shop.Problem) error {
	if err := Cycle(p); err != nil {
		return err
	}
	features := p.Features()
	if features.Has(shop.Routes) {
		closed, err := withUsableRoutes(p)
		if err != nil {
			return err
		}
		p = closed
	}
	obstacles := features.Has(shop.ResourceNeeds | shop.Batches)
	if obstacles {
		if err := unusableOptions(p); err != nil {
			return err
		}
	}
	if features.Has(shop.Materials) {
		if err := shortage(p); err != nil {
			return err
		}
	}
	if features.Has(shop.MachineHolds) {
		if err := blockedByOwnHold(p); err != nil {
			return err
		}
	}
	uninterrupted := slices.ContainsFunc(p.Ops, func(o shop.Operation) bool { return o.Uninterrupted })
	if !features.Has(shop.Pins|shop.Deadlines|shop.MaxLags) && !uninterrupted {
		return nil
	}
	heads := newHeads(withoutRoutes(p))
	heads.obstacles = obstacles
	if err := brokenLimit(heads, features.Has(shop.Deadlines)); err != nil {
		return err
	}
	return pinsWithoutSetupTime(p, heads.reserved)
}

// brokenLimit finds a pin, a deadline or a maximum lag that cannot hold. It places the heads.
func brokenLimit(heads *heads, deadlines bool) error {
	p := heads.p
	if err := overlappingPins(p, heads.reserved); err != nil {
		return err
	}
	order := p.LinkOrder()
	for _, op := range order {
		if !heads.place(op) {
			return unplaceableError(p, op, heads)
		}
		if err := missedLimit(p, op, heads); err != nil {
			return err
		}
	}
	if deadlines {
		return crowdedDeadlines(p, heads, order)
	}
	return nil
}

func overlappingPins(p *shop.Problem, reserved [][]reservation) error {
	for machine, list := range reserved {
		for i := 1; i < len(list); i++ {
			history := p.Ops[list[i].op].Started && p.Ops[list[i-1].op].Started
			if list[i].Start < list[i-1].End && !history {
				pinned, other := &list[i], &list[i-1]
				if p.Ops[pinned.op].Started {
					pinned, other = other, pinned
				}
				return pinError(p, pinned.op, overlap(p, int32(machine), other))
			}
		}
	}
	return nil
}

func overlap(p *shop.Problem, machine int32, other *reservation) string {
	holds := "is pinned"
	if p.Ops[other.op].Started {
		holds = "has started and runs"
	}
	return fmt.Sprintf("it overlaps %s, which %s on machine %q from %s to %s",
		p.Label(other.op), holds, p.Machines[machine].Name, p.When(other.Start), p.When(other.End))
}

// pinsWithoutSetupTime finds a pin too soon after the last, or after time 0, for its setup.
func pinsWithoutSetupTime(p *shop.Problem, reserved [][]reservation) error {
	// Each search for a detour looks at all operations.
	searches := 1 + 10_000_000/len(p.Ops)
	for index, list := range reserved {
		machine, last := &p.Machines[index], reservation{op: shop.None}
		for _, next := range list {
			gap := machine.Calendar.Worked(next.Start) - machine.Calendar.Worked(last.End)
			setup := p.Setup(int32(index), last.op, next.op)
			// Two that take no time at one instant may also run the other way round.
			tied := last.op != shop.None && last.Span == next.Span
			if setup > gap && !tied && !p.Ops[next.op].Started && searches > 0 {
				searches--
				if !hasDetour(p, int32(index), next.op, gap) {
					return pinError(p, next.op,
						fmt.Sprintf("its setup on machine %q takes %s, and the machine has only %s for it from %s on",
							machine.Name, p.Amount(setup), p.Amount(gap), p.When(last.End)))
				}
			}
			last = next
		}
	}
	return nil
}

// hasDetour reports whether another operation and the setup from it to op fit into the given working time.
func hasDetour(p *shop.Problem, machine, op int32, gap shop.Time) bool {
	for other := range int32(len(p.Ops)) {
		for _, option := range p.Ops[other].Options {
			if other != op && option.Machine == machine && option.Duration+p.Setup(machine, other, op) <= gap {
				return true
			}
		}
	}
	return false
}

func pinError(p *shop.Problem, op int32, reason string) error {
	return fmt.Errorf("%s.pinned (%s): the pin at %s cannot hold: %s; this is proven",
		p.Field(op), p.Label(op), p.When(p.Ops[op].Pin), reason)
}

// unplaceableError says why an operation has no start, even with every machine free but for the pins.
func unplaceableError(p *shop.Problem, op int32, heads *heads) error {
	o := &p.Ops[op]
	if o.Pin == shop.Unpinned {
		return fmt.Errorf("%s.uninterrupted (%s): it is longer than any working stretch that it can reach: "+
			"it takes %s; this is proven",
			p.Field(op), p.Label(op), eachOption(p, op, func(index int32) string {
				option := o.Options[index]
				if option.Machine == shop.None {
					return p.Amount(o.Setup+option.Duration) + " without a machine"
				}
				return fmt.Sprintf("%s on machine %q",
					p.Amount(o.Setup+option.Duration), p.Machines[option.Machine].Name)
			}))
	}
	if o.Pin < p.Jobs[o.Job].Release {
		return pinError(p, op, "the job's release is at "+p.When(p.Jobs[o.Job].Release))
	}
	if o.Pin < p.Now {
		return pinError(p, op, "it has not started, and it is now "+p.When(p.Now))
	}
	if o.Pin < o.Earliest {
		return pinError(p, op, "its release is at "+p.When(o.Earliest))
	}
	for before := range p.Predecessors(op) {
		if ready := heads.after(before, op); ready > o.Pin {
			return pinError(p, op, "it follows "+p.Label(before)+", so it cannot start before "+p.When(ready))
		}
	}
	for _, flow := range o.Consumes() {
		if ready := heads.supplies[flow.Material].arrival(flow.Amount); ready > o.Pin {
			return pinError(p, op, fmt.Sprintf("it takes %s of material %q, which is not there before %s",
				p.Quantity(flow.Amount), p.Materials[flow.Material].Name, p.When(ready)))
		}
	}
	return pinError(p, op, eachOption(p, op, func(option int32) string { return pinObstacle(p, op, option, heads) }))
}

func pinObstacle(p *shop.Problem, op, index int32, heads *heads) string {
	o := &p.Ops[op]
	option := o.Options[index]
	hours, machine := p.CalendarOf(option.Machine), p.MachineName(option.Machine)
	span := hours.Stretch(o.Pin)
	if reason := obstacle(p, op, index); reason != "" {
		return reason
	}
	start, end := heads.alone(op, index, o.Pin)
	switch {
	case span.Start != o.Pin:
		return fmt.Sprintf("machine %q does not work until %s", machine, p.When(span.Start))
	case start != o.Pin:
		return fmt.Sprintf("it is uninterrupted, and machine %q stops at %s", machine, p.When(span.End))
	}
	return overlap(p, option.Machine, heads.collision(op, option.Machine, shop.Span{Start: start, End: end}))
}

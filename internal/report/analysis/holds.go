package analysis

import (
	"cmp"
	"iter"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Purpose is what a resource is taken for.
type Purpose uint8

// The purposes.
const (
	ForWork Purpose = iota
	ForSetup
	// ForChangeover is that before the operation.
	ForChangeover
)

// Hold is an amount of a resource that an operation takes for a span.
type Hold struct {
	shop.Span
	Op, Resource, Amount int32
	Purpose              Purpose
	// Skill is empty for a need that names its resource.
	Skill string
}

func (a *Analysis) needs(op int32) []shop.Need {
	return a.Problem.Ops[op].NeedsOf(a.Schedule.Choice[op])
}

// Skill returns the skill for which an operation takes a resource, or nothing.
func (a *Analysis) Skill(op, resource int32) string {
	if i := slices.Index(a.Schedule.ResourcesOf(op), resource); i >= 0 {
		return a.needs(op)[i].Skill
	}
	return ""
}

// Handover is an instant at which one person takes an operation over from another.
type Handover struct {
	At       shop.Time
	From, To int32
}

// Handovers returns those of an operation, in order.
func (a *Analysis) Handovers(op int32) []Handover {
	var handovers []Handover
	var has []int32
	for _, h := range a.Schedule.Handovers[op] {
		if has == nil {
			has = slices.Clone(a.Schedule.ResourcesOf(op))
		}
		handovers = append(handovers, Handover{h.At, has[h.Need], h.Resource})
		has[h.Need] = h.Resource
	}
	return handovers
}

// appendHolds appends what some needs take in the stints of an operation or its changeover. Holds of one need that
// touch become one, and a tool stays taken through the pauses.
func (a *Analysis) appendHolds(holds []Hold, op int32, purpose Purpose, needs []shop.Need, stints []shop.Stint) []Hold {
	for i, need := range needs {
		first, hold := len(holds), Hold{Op: op, Amount: need.Amount, Purpose: purpose, Skill: need.Skill}
		if need.SetupOnly && purpose == ForWork {
			hold.Purpose = ForSetup
		}
		for _, stint := range stints {
			hold.Span, hold.Resource = stint.Span, stint.Resources[i]
			last := len(holds) - 1
			switch {
			case hold.Resource == shop.None || hold.Purpose == ForSetup && !stint.Setup:
			case last >= first && holds[last].Resource == hold.Resource &&
				(holds[last].End == hold.Start || a.Problem.Resources[hold.Resource].Tool):
				holds[last].End = hold.End
			default:
				holds = append(holds, hold)
			}
		}
	}
	return holds
}

func (a *Analysis) indexHolds() {
	p, s := a.Problem, a.Schedule
	a.Holds, a.heldUntil = make([][]Hold, len(p.Resources)), make([][]shop.Time, len(p.Resources))
	var holds []Hold
	for op := range int32(len(p.Ops)) {
		holds = holds[:0]
		if len(s.ResourcesOf(op)) > 0 {
			holds = a.appendHolds(holds, op, ForWork, a.needs(op), p.Stints(s, op))
		}
		if attended, has := a.Attended(op); has && a.Leads(op) {
			machine := a.Machine(op)
			stints := p.ChangeoverStints(machine, attended)
			holds = a.appendHolds(holds, op, ForChangeover, p.Machines[machine].ChangeoverNeeds, stints)
		}
		for _, hold := range holds {
			a.Holds[hold.Resource] = append(a.Holds[hold.Resource], hold)
		}
	}
	for resource, holds := range a.Holds {
		slices.SortFunc(holds, func(x, y Hold) int { return cmp.Or(cmp.Compare(x.Start, y.Start), cmp.Compare(x.Op, y.Op)) })
		var latest shop.Time
		for _, hold := range holds {
			latest = max(latest, hold.End)
			a.heldUntil[resource] = append(a.heldUntil[resource], latest)
		}
	}
}

// holdsDuring yields the holds of a resource that overlap a span.
func (a *Analysis) holdsDuring(resource int32, span shop.Span) iter.Seq[Hold] {
	return func(yield func(Hold) bool) {
		holds, until := a.Holds[resource], a.heldUntil[resource]
		for i := sort.Search(len(holds), func(i int) bool { return until[i] > span.Start }); i < len(holds) && holds[i].Start < span.End; i++ {
			if holds[i].End > span.Start && !yield(holds[i]) {
				return
			}
		}
	}
}

// shortage is a resource of which too little is free. Behind is the operation that gives some back first, or None
// where more of it has to come on shift.
type shortage struct {
	resource, behind int32
	until            shop.Time
}

// shortage finds an instant at which the wanted holds do not fit beside the others, and returns how long that lasts.
// The others are the schedule's holds that count. The resource is None where all fit.
func (a *Analysis) shortage(wanted []Hold, counts func(Hold) bool) shortage {
	var room [16]Hold
	for _, want := range wanted {
		present := room[:0]
		for hold := range a.holdsDuring(want.Resource, want.Span) {
			if counts(hold) {
				present = append(present, hold)
			}
		}
		for _, hold := range wanted {
			if hold.Resource == want.Resource && hold.Start < want.End && hold.End > want.Start {
				present = append(present, hold)
			}
		}
		if short := firstShortage(&a.Problem.Resources[want.Resource], want, present); short.resource != shop.None {
			return short
		}
	}
	return shortage{resource: shop.None}
}

// firstShortage sweeps over a hold. The present holds include it.
func firstShortage(resource *shop.Resource, want Hold, present []Hold) shortage {
	for t := want.Start; t < want.End; {
		there, until := resource.CapacityAt(t)
		short, next, taken := shortage{want.Resource, shop.None, until}, until, int32(0)
		for _, hold := range present {
			if hold.Start > t {
				next = min(next, hold.Start)
			} else if hold.End > t {
				taken += hold.Amount
				if hold.Op != want.Op && hold.End <= short.until {
					short.behind, short.until = hold.Op, hold.End
				} else if hold.Op != want.Op && short.behind == shop.None {
					short.behind = hold.Op
				}
			}
		}
		// A tool is kept through its own downtime.
		if taken > there && there > 0 {
			return short
		}
		t = next
	}
	return shortage{resource: shop.None}
}

// Level says how much of a resource is taken and how much is there, from an instant until the next level.
type Level struct {
	From         shop.Time
	Taken, There int32
}

// mostShiftChanges is how often the amount there is followed as it changes, since a plan may span millions of shifts.
const mostShiftChanges = 20_000

// Levels yields a resource's levels up to the makespan. Past mostShiftChanges, a level changes only
// with the amount taken.
func (a *Analysis) Levels(resource int32) iter.Seq[Level] {
	return func(yield func(Level) bool) {
		starts := a.Holds[resource]
		ends := slices.SortedFunc(slices.Values(starts), func(x, y Hold) int { return cmp.Compare(x.End, y.End) })
		last, changes := Level{Taken: -1}, 0
		for t, taken := shop.Time(0), int32(0); t < a.Makespan(); {
			for ; len(starts) > 0 && starts[0].Start <= t; starts = starts[1:] {
				taken += starts[0].Amount
			}
			for ; len(ends) > 0 && ends[0].End <= t; ends = ends[1:] {
				taken -= ends[0].Amount
			}
			there, next := a.Problem.Resources[resource].CapacityAt(t)
			if level := (Level{t, min(taken, there), there}); level.Taken != last.Taken || level.There != last.There {
				if last = level; !yield(level) {
					return
				}
			}
			if changes++; changes > mostShiftChanges+2*len(a.Holds[resource]) {
				next = shop.Never
			}
			if len(starts) > 0 {
				next = min(next, starts[0].Start)
			}
			if len(ends) > 0 {
				next = min(next, ends[0].End)
			}
			t = next
		}
	}
}

// Absences returns the pauses of an operation in which its machine works, and a person or a tool does not, in order.
func (a *Analysis) Absences(op int32) []shop.Span {
	if len(a.Schedule.ResourcesOf(op)) == 0 {
		return nil
	}
	var absences []shop.Span
	machine, t := a.Problem.CalendarOf(a.Machine(op)), a.Schedule.Start[op]
	for _, stint := range a.Problem.Stints(a.Schedule, op) {
		for open := machine.Stretch(t); open.Start < stint.Start; open = machine.Stretch(open.End) {
			open.End = min(open.End, stint.Start)
			absences = append(absences, open)
		}
		t = stint.End
	}
	return absences
}

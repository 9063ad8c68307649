package verify

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// mostSteps bounds the walk through one operation's time, which a schedule may claim to be of any length.
const mostSteps = 50 * calendar.MostPauses

// hold is an amount of a resource that an operation takes for a span, whenever any of the resource is there.
type hold struct {
	shop.Span
	op, amount int32
}

// there returns how much of a resource is there at t, and a later instant before which that does not change.
func (v *verifier) there(index int32, t shop.Time) (int64, shop.Time) {
	resource := &v.p.Resources[index]
	if resource.Profile == nil {
		works, until := v.clock.works(resource.Calendar, t)
		if !works {
			return 0, until
		}
		return int64(resource.Capacity), until
	}
	if v.staffing[index] == nil {
		v.staffing[index] = newStaffing(resource.Profile.Staffing())
	}
	return v.clock.amount(v.staffing[index], t)
}

// needsMet checks that each need has a resource that can meet it.
func (v *verifier) needsMet(op int32) bool {
	needs, resources, started := v.p.Ops[op].NeedsOf(v.s.Choice[op]), v.s.ResourcesOf(op), v.p.Ops[op].Started
	if len(needs) != len(resources) {
		if !started || len(resources) > 0 {
			v.fault(op, "has %d needs, and names %d resources", len(needs), len(resources))
		}
		return false
	}
	for i := range needs {
		if !started && !slices.Contains(needs[i].Candidates, resources[i]) {
			v.fault(op, "resource %q cannot meet its need for %s", v.p.Resources[resources[i]].Name, v.p.NeedLabel(&needs[i]))
			return false
		}
	}
	return true
}

// idler returns who keeps an operation from working at t: its machine, one of its resources, or neither (None).
// That does not change before until.
func (v *verifier) idler(op int32, t shop.Time, settingUp bool) (machine, resource int32, until shop.Time) {
	machine = v.p.Option(v.s, op).Machine
	works, until := v.clock.works(v.p.CalendarOf(machine), t)
	if !works {
		return machine, shop.None, until
	}
	for i, need := range v.p.Ops[op].NeedsOf(v.s.Choice[op]) {
		if settingUp || !need.SetupOnly {
			amount, steady := v.there(v.s.Resources[op][i], t)
			if amount == 0 {
				return shop.None, v.s.Resources[op][i], steady
			}
			until = min(until, steady)
		}
	}
	return shop.None, shop.None, until
}

func (v *verifier) idlerName(machine, resource int32) string {
	if machine != shop.None {
		return fmt.Sprintf("machine %q", v.p.Machines[machine].Name)
	}
	return fmt.Sprintf("resource %q", v.p.Resources[resource].Name)
}

// workWithNeeds checks an operation's times, and notes what it takes.
func (v *verifier) workWithNeeds(op int32) {
	if !v.needsMet(op) {
		return
	}
	p, o, start := v.p, &v.p.Ops[op], v.s.Start[op]
	work := o.Setup + p.Option(v.s, op).Duration
	if o.Started {
		v.walk(op, shop.Never)
		return
	}
	if work == 0 {
		v.work(op, false)
		return
	}
	if machine, resource, _ := v.idler(op, start, o.Setup > 0); machine != shop.None || resource != shop.None {
		v.fault(op, "starts at %s, when %s does not work", p.When(start), v.idlerName(machine, resource))
		return
	}
	switch end, worked := v.walk(op, work); {
	case worked != work || end != v.s.End[op]:
		v.wrongEnd(op)
	case o.Uninterrupted && end-start != work:
		v.fault(op, "is uninterrupted, but its machine or a resource pauses between %s and %s", p.When(start), p.When(end))
	}
}

// walk follows an operation from its start until it has done the given work or reached its claimed end, and notes its holds.
func (v *verifier) walk(op int32, work shop.Time) (t, worked shop.Time) {
	o, end := &v.p.Ops[op], v.s.End[op]
	t = v.s.Start[op]
	for steps := 0; t < end && worked < work && steps < mostSteps; steps++ {
		settingUp := worked < o.Setup
		machine, resource, until := v.idler(op, t, settingUp)
		working := machine == shop.None && resource == shop.None
		if until = min(until, end); working {
			left := work - worked
			if settingUp {
				left = o.Setup - worked
			}
			until = min(until, t+left)
			worked += until - t
		}
		for i, need := range o.NeedsOf(v.s.Choice[op]) {
			if resource := v.s.Resources[op][i]; (settingUp || !need.SetupOnly) && (working || v.p.Resources[resource].Tool) {
				v.holds[resource] = append(v.holds[resource], hold{shop.Span{Start: t, End: until}, op, need.Amount})
			}
		}
		t = until
	}
	return t, worked
}

// capacity sweeps over a resource's holds. It blames an operation once, and none that has started.
func (v *verifier) capacity(resource int32) {
	starts := v.holds[resource]
	slices.SortStableFunc(starts, func(a, b hold) int { return cmp.Compare(a.Start, b.Start) })
	ends := slices.SortedFunc(slices.Values(starts), func(a, b hold) int { return cmp.Compare(a.End, b.End) })
	var load int64
	// planned has the holds so far of operations that have not started; the latest that is in force gets the blame.
	var planned []hold
	blamed := map[int32]bool{}
	for t := shop.Time(0); len(ends) > 0 && !v.report.More; {
		for ; len(starts) > 0 && starts[0].Start <= t; starts = starts[1:] {
			if load += int64(starts[0].amount); !v.p.Ops[starts[0].op].Started {
				planned = append(planned, starts[0])
			}
		}
		for ; len(ends) > 0 && ends[0].End <= t; ends = ends[1:] {
			load -= int64(ends[0].amount)
		}
		for len(planned) > 0 && planned[len(planned)-1].End <= t {
			planned = planned[:len(planned)-1]
		}
		next := shop.Never
		if len(starts) > 0 {
			next = starts[0].Start
		}
		if len(planned) > 0 {
			amount, until := v.there(resource, t)
			if op := planned[len(planned)-1].op; 0 < amount && amount < load && !blamed[op] {
				blamed[op] = true
				v.overbooked(op, resource, t, load, amount)
			}
			next = min(next, until, ends[0].End)
		}
		t = next
	}
}

func (v *verifier) overbooked(op, resource int32, t shop.Time, load, amount int64) {
	shared := ""
	for _, other := range v.holds[resource] {
		if other.op != op && other.Start <= t && t < other.End {
			shared = ", also by " + v.p.Label(other.op)
			break
		}
	}
	v.fault(op, "overbooks resource %q at %s: it has %d, and %d are taken%s", v.p.Resources[resource].Name, v.p.When(t), amount, load, shared)
}

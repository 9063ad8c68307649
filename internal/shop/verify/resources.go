package verify

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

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
			load += int64(starts[0].amount)
			if !v.p.Ops[starts[0].op].Started {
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
	v.fault(op, "overbooks resource %q at %s: it has %d, and %d are taken%s",
		v.p.Resources[resource].Name, v.p.When(t), amount, load, shared)
}

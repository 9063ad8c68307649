package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Recombine takes each job whole from one parent, with its choices and about its times. Or it keeps a window of time of
// one parent, and orders the rest as the other does (Debels and Vanhoucke, 2007).
func (im *Improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	a, child, rng := im.annealers.Get(t.Thread), x.Clone(), t.RNG
	a.prepare(t, im.units, nil)
	n := len(x.Order)
	length := n/4 + rng.IntN(n/2+1)
	first := rng.IntN(n) - length/2
	window := shop.Span{Start: x.Start[x.Order[max(0, first)]], End: x.Start[x.Order[min(n-1, first+length)]]}
	byWindow := !a.Traits.Has(primitive.Chains) || rng.IntN(2) == 0
	for j := range int32(len(a.p.Jobs)) {
		sameRoute := x.RouteOf(j) == y.RouteOf(j)
		if byWindow && !sameRoute || !byWindow && rng.IntN(2) == 0 {
			continue
		}
		if !sameRoute {
			child.Routes[j] = y.Routes[j]
		}
		for op := a.p.Jobs[j].First; op <= a.p.Jobs[j].Last; op++ {
			switch {
			case !byWindow:
				inherit(child, y, op, 0)
			case x.Start[op] < window.Start:
				inherit(child, y, op, -shop.MaxTime)
			case x.Start[op] > window.End:
				inherit(child, y, op, shop.MaxTime)
			}
		}
	}
	child.Order = a.Order
	a.placeLoosely(a.plan.Load(child), timetable.OtherResources)
	return a.builder.Schedule()
}

// inherit gives a child an operation's choices in a parent, and its times there plus an offset.
func inherit(child, parent *shop.Schedule, op int32, offset shop.Time) {
	child.Choice[op], child.Start[op], child.End[op] = parent.Choice[op], parent.Start[op]+offset, parent.End[op]+offset
	if child.Resources != nil && parent.Resources != nil {
		child.Resources[op] = parent.Resources[op]
	}
}

package sweep

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// liftLapsedWaits lifts the maximum waits after started work that can no longer hold.
func (t *Task) liftLapsedWaits() {
	p, waits := t.Problem, openWaits(t.Problem)
	var lapsed []int32
	switch {
	case len(waits) == 0:
	case t.claimedPast == nil:
		lapsed = t.lapsedWaits(waits)
	case t.claimedPast.LiftedWaits > 0:
		// A result does not say which.
		for _, wait := range waits {
			lapsed = append(lapsed, wait.From)
		}
	}
	if len(lapsed) == 0 {
		return
	}
	slices.Sort(lapsed)
	lapsed = slices.Compact(lapsed)
	for _, op := range lapsed {
		p.Ops[op].MaxLag = shop.Limit{}
	}
	t.replan.LiftedWaits = int32(len(lapsed))
	t.Warnings = append(t.Warnings, p.Labels(lapsed)+
		": will wait longer than its maxLag, which cannot be kept and is lifted; check whether the lot is still good")
}

// openWaits returns the links with a maximum wait from started to waiting work, by when that ends.
func openWaits(p *shop.Problem) (waits []shop.Link) {
	for op := range int32(len(p.Baseline)) {
		if !p.Ops[op].Started || !p.Ops[op].MaxLag.IsSet() {
			continue
		}
		for link := range p.LinksFrom(op) {
			if !p.Ops[link.To].Started {
				waits = append(waits, link)
			}
		}
	}
	limit := func(wait shop.Link) shop.Time { return p.Baseline[wait.From].End + p.Ops[wait.From].MaxLag.Time() }
	slices.SortStableFunc(waits, func(a, b shop.Link) int { return cmp.Compare(limit(a), limit(b)) })
	return waits
}

// lapsedWaits places the waiting operations ahead of all other work: in the order of their limits, with those that
// this fails first, and in the order of the earlier plan, on any machine and on its own. It returns the started
// operations that the best of those fails.
func (t *Task) lapsedWaits(waits []shop.Link) []int32 {
	p := t.Problem
	model := primitive.Lower(p)
	b, plan := timetable.NewBuilder(model), timetable.NewPlan(model)
	if t.given.earlier != nil {
		earlier := t.given.earlier.Schedule(p)
		if t.checkStart(earlier) == nil {
			return nil
		}
		plan.Load(earlier)
		copy(b.Routes, plan.Routes)
	}
	best := tryWaits(b, waits)
	if len(best) > 0 {
		if lapsed := tryWaits(b, lapsedFirst(waits, best)); len(lapsed) < len(best) {
			best = lapsed
		}
	}
	slices.SortStableFunc(waits, func(a, b shop.Link) int {
		return cmp.Compare(p.Baseline[a.To].Start, p.Baseline[b.To].Start)
	})
	for _, keepsMachines := range []bool{false, true} {
		if len(best) == 0 || t.given.earlier == nil {
			break
		}
		if keepsMachines {
			b.Adopt(plan, timetable.FarLookback)
		}
		if lapsed := tryWaits(b, waits); len(lapsed) < len(best) {
			best = lapsed
		}
	}
	return best
}

// lapsedFirst returns the waits with those after some operations in front.
func lapsedFirst(waits []shop.Link, lapsed []int32) []shop.Link {
	var first, rest []shop.Link
	for _, wait := range waits {
		if slices.Contains(lapsed, wait.From) {
			first = append(first, wait)
		} else {
			rest = append(rest, wait)
		}
	}
	return append(first, rest...)
}

// tryWaits places each waiting operation in turn, and returns the started ones whose limit that misses.
func tryWaits(b *timetable.Builder, waits []shop.Link) (lapsed []int32) {
	p := b.Problem
	inForce := func(link shop.Link) bool {
		return link.FromRoutes.Has(b.Routes[p.Ops[link.From].Job]) && link.ToRoutes.Has(b.Routes[p.Ops[link.To].Job])
	}
	missed := func(link shop.Link) bool {
		return b.Bookings[link.To].Start-b.Bookings[link.From].End > p.Ops[link.From].MaxLag.Time()
	}
	// Other work may have to come first, to give a material or to bridge a forbidden changeover.
	others := slices.DeleteFunc(slices.Clone(p.LinkOrder()), func(op int32) bool { return p.Ops[op].Started })
	b.Reset()
	for _, wait := range waits {
		if !inForce(wait) {
			continue
		}
		// An operation with a maximum wait of its own can only start when what follows it has room too.
		length, chain, seen := len(b.List()), []shop.Link{wait}, map[int32]bool{}
		for i := 0; i < len(chain); i++ {
			op := chain[i].To
			b.Append(op, others)
			for link := range p.LinksFrom(op) {
				if p.Ops[op].MaxLag.IsSet() && !seen[op] && inForce(link) && !p.Ops[link.To].Started {
					chain = append(chain, link)
				}
			}
			seen[op] = true
		}
		if slices.ContainsFunc(chain, missed) {
			lapsed = append(lapsed, wait.From)
			b.Truncate(length)
		}
	}
	return lapsed
}

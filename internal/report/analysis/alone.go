package analysis

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// endAlone builds a schedule of the order and its parts alone, each operation done in the way that ends first, and
// returns its end or Never. Only work that has started stays in the shop.
func (w *whatIf) endAlone() shop.Time {
	if !w.whole {
		return shop.Never
	}
	w.without = nil
	return w.timeMembers(w.placeAlone)
}

func (w *whatIf) placeAlone(m *member, from shop.Time) shop.Work {
	p, op := w.p, m.op
	pin := p.Ops[op].Pin
	started := func(hold Hold) bool { return p.Ops[hold.Op].Started }
	best, bestFrom := shop.Work{End: shop.Never}, from
	for choice, option := range p.Ops[op].Options {
		choice := int32(choice)
		ready := w.afterMembers(op, choice, from)
		if _, used := w.lastOn[option.Machine]; !used && option.Machine != shop.None {
			last, free := w.lastStarted(option.Machine)
			ready = max(ready, changeoverSpan(p, option.Machine, last, op, free).End)
		}
		ways, _ := w.bounds().assignments(op, choice)
		if slices.ContainsFunc(p.Ops[op].NeedsOf(choice), func(need shop.Need) bool { return need.Handover }) {
			continue
		}
		for as := range ways {
			at, _ := w.fit(m, newTask(p, op, as), ready, started)
			asPlanned := choice == w.Schedule.Choice[op] && at.End == best.End
			if at.End < shop.Never && (at.End < best.End || asPlanned) && (pin == shop.Unpinned || at.Start == pin) {
				best, bestFrom, m.best = at, ready, assignment{choice, slices.Clone(as.resources)}
			}
		}
	}
	if best.End >= shop.Never {
		return best
	}
	return w.book(m, newTask(p, op, m.best), bestFrom, started)
}

// lastStarted returns the last operation that has started on a machine and its end, or None and 0.
func (w *whatIf) lastStarted(machine int32) (int32, shop.Time) {
	queue := w.Queues[machine]
	for i := min(w.firstEndingAfter(machine, w.p.Now), len(queue)-1); i >= 0; i-- {
		if w.p.Ops[queue[i]].Started {
			return queue[i], w.Schedule.End[queue[i]]
		}
	}
	return shop.None, 0
}

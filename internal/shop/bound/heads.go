package bound

import (
	"cmp"
	"math/bits"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// reservation is the time for which a pinned operation is sure to hold a machine.
type reservation struct {
	shop.Span
	op int32
}

// heads holds each operation's earliest start and end if it had the machines to itself, but for their calendars and
// reservations, and the materials too. No schedule is earlier, which makes them proofs for Diagnose and the ground of
// the lower bounds.
type heads struct {
	p          *shop.Problem
	start, end []shop.Time
	// reserved is by machine, and ascending.
	reserved [][]reservation
	// obstacles is true where options that no schedule can use have yet to be dropped.
	obstacles bool
	// certain is scratch space for the resources that have no rival.
	certain []int32
	// supplies are by material, with all that is produced there from the start.
	supplies []supply
}

func newHeads(p *shop.Problem) *heads {
	h := &heads{
		p: p, start: make([]shop.Time, len(p.Ops)), end: make([]shop.Time, len(p.Ops)),
		reserved: make([][]reservation, len(p.Machines)),
	}
	h.supplies = newSupplies(p, nil)
	for op := range p.Ops {
		o := &p.Ops[op]
		if o.Pin == shop.Unpinned || len(o.Options) > 1 {
			continue
		}
		machine := o.Options[0].Machine
		if machine == shop.None || isOven(p, machine) {
			continue
		}
		start, end := h.alone(int32(op), 0, o.Pin)
		if o.Started {
			start, end = o.Pin, p.Baseline[op].End
		}
		if start == o.Pin {
			h.reserved[machine] = append(h.reserved[machine], reservation{shop.Span{Start: start, End: end}, int32(op)})
		}
	}
	for _, list := range h.reserved {
		slices.SortFunc(list, func(a, b reservation) int {
			return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.op, b.op))
		})
	}
	return h
}

// place sets an operation's earliest times from those of its predecessors. It reports false if it has none.
func (h *heads) place(op int32) bool {
	o := &h.p.Ops[op]
	if o.Started {
		h.start[op], h.end[op] = o.Pin, h.p.Baseline[op].End
		return true
	}
	ready, leastEnd := max(o.Earliest, o.Pin), shop.Time(0)
	for before := range h.p.Predecessors(op) {
		ready = max(ready, h.after(before, op))
		if size := h.p.TransferSize(before, op); size > 0 {
			leastEnd = max(leastEnd, h.end[before]+h.p.Ops[before].Lag+lastBatch(h.p, op, size))
		}
	}
	for _, flow := range o.Consumes() {
		ready = max(ready, h.supplies[flow.Material].arrival(flow.Amount))
	}
	first, last := shop.Never, shop.Never
	for option := range int32(len(o.Options)) {
		if h.obstacles && len(o.Options) > 1 && obstacle(h.p, op, option) != "" {
			continue
		}
		start, end := h.earliestOn(op, option, ready)
		if o.Pin == shop.Unpinned || start == o.Pin {
			first, last = min(first, start), min(last, end)
		}
	}
	h.start[op], h.end[op] = first, min(shop.Never, max(last, leastEnd))
	return last < shop.Never
}

// after returns the earliest start that a predecessor leaves to an operation.
func (h *heads) after(before, op int32) shop.Time {
	o := &h.p.Ops[before]
	size := h.p.TransferSize(before, op)
	switch {
	case size == 0:
		return min(shop.Never, h.end[before]+o.Lag)
	case o.Started:
		return h.start[before] + o.Lag
	}
	return min(shop.Never, h.start[before]+o.Setup+share(o.Shortest(), size, h.p.Jobs[o.Job].Quantity)+o.Lag)
}

// lastBatch returns the least time that an operation runs once the last transfer batch of the given size has come.
func lastBatch(p *shop.Problem, op int32, size int64) shop.Time {
	quantity := p.Jobs[p.Ops[op].Job].Quantity
	return share(p.Ops[op].Shortest(), (quantity-1)%size+1, quantity)
}

// share returns the time for a part of a lot, rounded up.
func share(duration shop.Time, part, whole int64) shop.Time {
	high, low := bits.Mul64(uint64(duration), uint64(part))
	quotient, rest := bits.Div64(high, low, uint64(whole))
	return shop.Time(quotient + min(rest, 1))
}

// alone times an option by the calendars of its machine, and of the resources that are a need's only candidate.
func (h *heads) alone(op, index int32, ready shop.Time) (start, end shop.Time) {
	o := &h.p.Ops[op]
	option, needs := o.Options[index], o.NeedsOf(index)
	if len(needs) == 0 {
		return h.p.CalendarOf(option.Machine).Place(ready, o.Setup+option.Duration, o.Uninterrupted)
	}
	h.certain = slices.Grow(h.certain[:0], len(needs))[:len(needs)]
	for i := range needs {
		h.certain[i] = shop.None
		if len(needs[i].Candidates) == 1 {
			h.certain[i] = needs[i].Candidates[0]
		}
	}
	work := h.p.EarliestWork(op, index, h.certain, ready)
	return work.Start, work.End
}

func (h *heads) earliestOn(op, option int32, ready shop.Time) (start, end shop.Time) {
	// Giving up early keeps the work linear, and only weakens the result.
	const mostCollisions = 16
	machine := h.p.Ops[op].Options[option].Machine
	if machine == shop.None || h.reserved[machine] == nil {
		return h.alone(op, option, ready)
	}
	for range mostCollisions {
		start, end = h.alone(op, option, ready)
		other := h.collision(op, machine, shop.Span{Start: start, End: end})
		if other == nil {
			break
		}
		ready = other.End
	}
	return start, end
}

// collision returns another operation's reservation that can be neither before nor after the span, or nil.
func (h *heads) collision(op, machine int32, span shop.Span) *reservation {
	list := h.reserved[machine]
	i := sort.Search(len(list), func(i int) bool { return list[i].End > span.Start })
	if i < len(list) && list[i].op != op && list[i].Start < span.End {
		return &list[i]
	}
	return nil
}

package decode

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// pins is what a Builder needs for a problem with pinned starts.
type pins struct {
	// pinned lists the operations in the order in which they reserve their slots.
	pinned   []int32
	reserved []bool
	// urgent lists the pinned operations and all that precede them, by the latest start that keeps the pins.
	urgent []int32
	latest []shop.Time
	// asked is the order of placing and the choices of the first attempt, and best the best attempt so far.
	asked, best shop.Schedule
}

func newPins(p *shop.Problem) *pins {
	if !slices.ContainsFunc(p.Ops, func(o shop.Operation) bool { return o.Pin != shop.Unpinned }) {
		return nil
	}
	n := len(p.Ops)
	ps := &pins{
		reserved: make([]bool, n),
		asked:    shop.Schedule{Order: make([]int32, n), Choice: make([]int32, n)},
		best:     emptySchedule(p),
	}
	jobs := p.JobOrder()
	ps.latest = latestStarts(p, jobs)
	for _, j := range jobs {
		for op := p.Jobs[j].First; op <= p.Jobs[j].Last && ps.latest[op] != shop.Never; op++ {
			ps.urgent = append(ps.urgent, op)
			if p.Ops[op].Pin != shop.Unpinned {
				ps.pinned = append(ps.pinned, op)
			}
		}
	}
	slices.SortStableFunc(ps.urgent, func(a, b int32) int { return cmp.Compare(ps.latest[a], ps.latest[b]) })
	// Those with the fewest machines to go to reserve first.
	slices.SortStableFunc(ps.pinned, func(a, b int32) int {
		x, y := &p.Ops[a], &p.Ops[b]
		return cmp.Or(cmp.Compare(len(x.Options), len(y.Options)), cmp.Compare(x.Pin, y.Pin), cmp.Compare(x.Shortest(), y.Shortest()))
	})
	return ps
}

// latestStarts returns the instant after which each operation makes a pin fail, or Never.
func latestStarts(p *shop.Problem, jobs []int32) []shop.Time {
	latest := make([]shop.Time, len(p.Ops))
	for _, j := range slices.Backward(jobs) {
		job, limit := &p.Jobs[j], shop.Never
		for _, next := range job.Before {
			limit = min(limit, latest[p.Jobs[next].First])
		}
		for op := job.Last; op >= job.First; op-- {
			o := &p.Ops[op]
			if limit != shop.Never {
				limit -= p.Delay(op) + o.Shortest()
			}
			if o.Pin != shop.Unpinned {
				limit = min(limit, o.Pin)
			}
			latest[op] = limit
		}
	}
	return latest
}

// Reserved reports whether Begin has kept a slot for a pinned operation. Place then ignores its choice.
func (b *Builder) Reserved(op int32) bool {
	return b.pins != nil && b.pins.reserved[op]
}

// MissesPin reports whether the finished schedule starts an operation after its pin.
func (b *Builder) MissesPin() bool {
	return b.pins != nil && b.p.PinDelay(&b.schedule) > 0
}

func (b *Builder) reservePins(choices []int32) {
	for _, op := range b.pins.pinned {
		o, choice := &b.p.Ops[op], EarliestEnd
		if choices != nil {
			choice = choices[op]
		}
		at := b.choose(op, choice, o.Pin)
		if at.start != o.Pin {
			at = b.choose(op, EarliestEnd, o.Pin)
		}
		if b.pins.reserved[op] = at.start == o.Pin; b.pins.reserved[op] {
			b.occupy(op, at, true)
		}
	}
}

// claim takes up a reserved slot. An operation that comes too late for it gets a time that settle makes valid.
func (b *Builder) claim(op int32, ready shop.Time) {
	if s := &b.schedule; ready > s.Start[op] {
		s.Start[op], s.End[op] = b.p.Slot(op, b.p.Option(s, op), ready, shop.None, 0)
	}
}

// rescuePins tries two other ways to build a schedule that has missed a pin, and keeps the one that misses by least.
func (b *Builder) rescuePins() {
	ps, s := b.pins, &b.schedule
	least := b.p.PinDelay(s)
	if least == 0 {
		return
	}
	Copy(&ps.best, s)
	copy(ps.asked.Order, b.placed)
	copy(ps.asked.Choice, s.Choice)
	for _, attempt := range [...]func(*Builder){(*Builder).placeUrgentFirst, (*Builder).placeAsAsked} {
		attempt(b)
		delay := b.p.PinDelay(s)
		if delay == 0 {
			return
		}
		if delay < least {
			least = delay
			Copy(&ps.best, s)
		}
	}
	Copy(s, &ps.best)
}

// placeUrgentFirst gives the work that leads up to a pin the first pick of the machines.
func (b *Builder) placeUrgentFirst() {
	ps := b.pins
	b.Begin(Active, nil)
	for _, op := range ps.urgent {
		b.Place(op, EarliestEnd)
	}
	for _, op := range ps.asked.Order {
		if ps.latest[op] == shop.Never {
			b.Place(op, ps.asked.Choice[op])
		}
	}
	b.settle()
}

// placeAsAsked reserves and inserts nothing, so that some order reaches every feasible schedule: also one where
// a pin holds only behind another operation that shortens its setup.
func (b *Builder) placeAsAsked() {
	Copy(&b.schedule, &b.pins.asked)
	b.retime()
}

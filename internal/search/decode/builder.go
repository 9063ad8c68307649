// Package decode turns the choices of an algorithm into schedules, by shop's one rule for timing.
// No decoder allocates once it is made, and each takes time in proportion to the number of operations.
package decode

import "github.com/jobshop-operator/jobshop/internal/shop"

// EarliestEnd is the choice that leaves an operation's machine open: it takes the one where it ends first.
const EarliestEnd = shop.None

// Kind is the class of schedules that a Builder makes.
type Kind bool

const (
	// SemiActive puts each operation behind those placed on its machine before.
	SemiActive Kind = false
	// Active puts each operation into the first idle gap that holds it.
	Active Kind = true
)

// Builder makes one schedule at a time: Begin, Place for each operation after its predecessors, then Finish.
type Builder struct {
	p        *shop.Problem
	plain    bool
	kind     Kind
	schedule shop.Schedule
	// placed lists the operations in the order of the calls to Place.
	placed   []int32
	machines []timeline
	// waiting counts, for each job, the unfinished jobs that it comes after.
	waiting  []int32
	unlocked []int32
	// last holds each machine's latest operation while retiming.
	last   []int32
	sorter Sorter
	pins   *pins
}

// NewBuilder returns a builder for the problem.
func NewBuilder(p *shop.Problem) *Builder {
	return &Builder{
		p:        p,
		plain:    p.Features() == 0,
		schedule: emptySchedule(p),
		placed:   make([]int32, 0, len(p.Ops)),
		machines: newTimelines(p),
		waiting:  make([]int32, len(p.Jobs)),
		unlocked: make([]int32, 0, len(p.Jobs)),
		last:     make([]int32, len(p.Machines)),
		sorter:   NewSorter(len(p.Ops)),
		pins:     newPins(p),
	}
}

func emptySchedule(p *shop.Problem) shop.Schedule {
	n := len(p.Ops)
	return shop.Schedule{
		Order: make([]int32, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n),
	}
}

// Begin starts a schedule that holds only the slots of the pinned operations, each on the option that choices
// gives it where that keeps the pin. Choices may be nil. It returns the operations without predecessors, in a slice
// that is valid until the next Place.
func (b *Builder) Begin(kind Kind, choices []int32) []int32 {
	b.kind, b.placed, b.unlocked = kind, b.placed[:0], b.unlocked[:0]
	for m := range b.machines {
		b.machines[m].reset()
	}
	for j := range b.p.Jobs {
		job := &b.p.Jobs[j]
		if b.waiting[j] = int32(len(job.After)); b.waiting[j] == 0 {
			b.unlocked = append(b.unlocked, job.First)
		}
	}
	if b.pins != nil {
		b.reservePins(choices)
	}
	return b.unlocked
}

// Place schedules an operation as early as it can on the chosen option, or on that of EarliestEnd. It returns the
// operations whose predecessors are now all placed, in a slice that is valid until the next Place.
func (b *Builder) Place(op, choice int32) []int32 {
	ready := b.Ready(op)
	if b.Reserved(op) {
		b.claim(op, ready)
	} else {
		b.occupy(op, b.choose(op, choice, ready), b.kind == Active)
	}
	b.placed = append(b.placed, op)

	b.unlocked = b.unlocked[:0]
	job := &b.p.Jobs[b.p.Ops[op].Job]
	if op != job.Last {
		return append(b.unlocked, op+1)
	}
	for _, next := range job.Before {
		if b.waiting[next]--; b.waiting[next] == 0 {
			b.unlocked = append(b.unlocked, b.p.Jobs[next].First)
		}
	}
	return b.unlocked
}

// Ready returns the earliest start that its release and placed predecessors allow an operation.
func (b *Builder) Ready(op int32) shop.Time {
	return b.p.Ready(op, b.schedule.End)
}

// Start returns when an operation would start if it were placed next. Placing others never makes that earlier,
// setups aside.
func (b *Builder) Start(op, choice int32) shop.Time {
	if b.Reserved(op) {
		return b.Ready(op)
	}
	return b.choose(op, choice, b.Ready(op)).start
}

// End returns the end of a placed operation.
func (b *Builder) End(op int32) shop.Time {
	return b.schedule.End[op]
}

// Finish returns the schedule, which is valid until the next Begin.
func (b *Builder) Finish() *shop.Schedule {
	b.settle()
	if b.pins != nil {
		b.rescuePins()
	}
	return &b.schedule
}

// settle derives the order from the times. Operations that take no time go first among those that start together,
// and then the order of placing decides, so that predecessors always come first.
func (b *Builder) settle() {
	s := &b.schedule
	keys := b.sorter.Keys()
	for i, op := range b.placed {
		keys[i] = uint64(2*s.Start[op] + min(1, s.End[op]-s.Start[op]))
	}
	for rank, i := range b.sorter.Sort() {
		s.Order[rank] = b.placed[i]
	}
	// An insertion may have shortened a setup, and a missed pin overlaps others.
	if !b.plain {
		b.retime()
	}
}

// retime is Problem.Retime without its allocation.
func (b *Builder) retime() {
	p, s := b.p, &b.schedule
	for m := range b.last {
		b.last[m] = shop.None
	}
	for _, op := range s.Order {
		option := p.Option(s, op)
		Retime(p, s, op, b.last[option.Machine])
		b.last[option.Machine] = op
	}
}

// Retime sets an operation's start and end, given the one before it on its machine, or None.
func Retime(p *shop.Problem, s *shop.Schedule, op, prev int32) {
	var prevEnd shop.Time
	if prev != shop.None {
		prevEnd = s.End[prev]
	}
	s.Start[op], s.End[op] = p.Slot(op, p.Option(s, op), p.Ready(op, s.End), prev, prevEnd)
}

// Copy overwrites a schedule with another of the same problem.
func Copy(to, from *shop.Schedule) {
	copy(to.Order, from.Order)
	copy(to.Choice, from.Choice)
	copy(to.Start, from.Start)
	copy(to.End, from.End)
}

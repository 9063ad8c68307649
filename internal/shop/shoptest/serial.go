package shoptest

import (
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// longestWait is how many ticks the serial builder looks for a start.
const longestWait = 100_000

// serial gives operations, one after another, their earliest start behind their machine's last.
type serial struct {
	p     *shop.Problem
	s     *shop.Schedule
	rng   *rand.Rand
	taken bookings
	// last is by machine, and placed by operation.
	last   []int32
	placed []bool
}

// buildSerially is Problem.Build for a problem with needs or batches. It draws the resources, and fills each batch.
func buildSerially(p *shop.Problem, order, choice []int32, rng *rand.Rand) *shop.Schedule {
	b := serial{p, newSchedule(p), rng, bookings{}, slices.Repeat([]int32{shop.None}, len(p.Machines)), make([]bool, len(p.Ops))}
	b.s.Choice = choice
	for i, op := range order {
		if !b.placed[op] {
			b.place(b.batch(op, order[i+1:]))
		}
	}
	return b.s
}

// batch returns an operation and some of the later ones that are ready to join it.
func (b *serial) batch(op int32, later []int32) []int32 {
	p, members := b.p, []int32{op}
	machine := p.Option(b.s, op).Machine
	if machine == shop.None || p.Machines[machine].BatchCapacity == 0 || p.Ops[op].Pin != shop.Unpinned {
		return members
	}
	room := p.Machines[machine].BatchCapacity - p.Ops[op].Size
	for _, other := range later {
		o := &p.Ops[other]
		joins := !b.placed[other] && p.Option(b.s, other).Machine == machine && o.Family == p.Ops[op].Family && o.Size <= room && o.Pin == shop.Unpinned
		for before := range p.Predecessors(other) {
			joins = joins && b.placed[before]
		}
		if joins && b.rng.IntN(4) > 0 {
			members, room = append(members, other), room-o.Size
		}
	}
	return members
}

func (b *serial) place(members []int32) {
	p, s, op := b.p, b.s, members[0]
	var from, duration shop.Time
	for _, member := range members {
		from, duration = max(from, p.Ready(member, s.End), p.Ops[member].Pin), max(duration, p.Option(s, member).Duration)
		if p.Ops[member].Uninterrupted {
			op = member
		}
	}
	if machine := p.Option(s, op).Machine; machine != shop.None {
		prev, free := b.last[machine], shop.Time(0)
		if prev != shop.None {
			free = s.End[prev]
		}
		from = max(from, p.Machines[machine].Calendar.Advance(p.ChangeoverFrom(machine, op, free), p.Setup(machine, prev, op)))
		if duration == 0 && prev != shop.None && s.Start[prev] == from && p.Machines[machine].BatchCapacity > 0 {
			// Two batches that take no time at one instant would be one.
			from++
		}
		b.last[machine] = op
	}
	pl := b.earliest(op, from, duration)
	b.taken.add(pl.takes, 1)
	for _, member := range members {
		pl.option = s.Choice[member]
		pl.enter(s, member)
		s.Order, b.placed[member] = append(s.Order, member), true
	}
}

func (b *serial) earliest(op int32, from, duration shop.Time) placement {
	o, option := &b.p.Ops[op], b.s.Choice[op]
	all := teams(o.NeedsOf(option))
	if o.Started {
		pl := placement{option: option, resources: all[0], start: o.Pin}
		pl.run(b.p, op, duration)
		pl.end = b.p.Baseline[op].End
		return pl
	}
	b.rng.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	for start := from; start < from+longestWait; start++ {
		for _, resources := range all {
			pl := placement{option: option, resources: resources, start: start}
			if pl.run(b.p, op, duration) && b.taken.haveRoom(b.p, pl.takes) {
				return pl
			}
		}
	}
	panic(fmt.Sprintf("%s has no start", b.p.Label(op)))
}

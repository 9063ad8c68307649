package shoptest

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// EachTiming visits every choice of options, resources and starts that ends by the horizon and keeps the jobs' order,
// and says whether it keeps all the other rules. Unlike Each it suits every feature, but only about four short
// operations. Jobs must follow those in their After. It reuses the schedule.
func EachTiming(p *shop.Problem, horizon shop.Time, visit func(s *shop.Schedule, feasible bool)) {
	e := timings{p: p, s: newSchedule(p), visit: visit, taken: bookings{}}
	for op := range int32(len(p.Ops)) {
		e.placements, e.s.Order = append(e.placements, placements(p, op, horizon)), append(e.s.Order, op)
	}
	e.extend(0, true)
}

func placements(p *shop.Problem, op int32, horizon shop.Time) []placement {
	var all []placement
	for index, option := range p.Ops[op].Options {
		for _, resources := range teams(p.Ops[op].NeedsOf(int32(index))) {
			for _, duration := range batchDurations(p, option) {
				for start := range horizon + 1 {
					pl := placement{option: int32(index), resources: resources, start: start}
					if pl.run(p, op, duration) && pl.end <= horizon {
						all = append(all, pl)
					}
				}
			}
		}
	}
	return all
}

// batchDurations returns an option's duration, and the longer ones of those with whom it could share a batch.
func batchDurations(p *shop.Problem, own shop.Option) []shop.Time {
	durations := []shop.Time{own.Duration}
	if own.Machine == shop.None || p.Machines[own.Machine].BatchCapacity == 0 {
		return durations
	}
	for i := range p.Ops {
		for _, option := range p.Ops[i].Options {
			if option.Machine == own.Machine && option.Duration > own.Duration && !slices.Contains(durations, option.Duration) {
				durations = append(durations, option.Duration)
			}
		}
	}
	return durations
}

type timings struct {
	p          *shop.Problem
	s          *shop.Schedule
	visit      func(*shop.Schedule, bool)
	placements [][]placement
	taken      bookings
}

func (e *timings) extend(op int32, fits bool) {
	p, s := e.p, e.s
	if int(op) == len(p.Ops) {
		slices.SortFunc(s.Order, func(a, b int32) int {
			return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]), cmp.Compare(a, b))
		})
		e.visit(s, fits && p.Violation(s) == 0 && e.machinesFit())
		return
	}
	ready := max(p.Ready(op, s.End), p.Ops[op].Pin)
	for i := range e.placements[op] {
		if pl := &e.placements[op][i]; pl.start >= ready {
			room := fits && e.taken.haveRoom(p, pl.takes)
			pl.enter(s, op)
			e.taken.add(pl.takes, 1)
			e.extend(op+1, room)
			e.taken.add(pl.takes, -1)
		}
	}
}

func (e *timings) machinesFit() bool {
	p, s := e.p, e.s
	for machine := range int32(len(p.Machines)) {
		prev, free := shop.None, shop.Time(0)
		for _, op := range s.Order {
			if p.Option(s, op).Machine != machine || p.SameBatch(s, prev, op) {
				continue
			}
			if s.Start[op] < p.Machines[machine].Calendar.Advance(free, p.Setup(machine, prev, op)) || !e.batchFits(op, machine) {
				return false
			}
			prev, free = op, s.End[op]
		}
	}
	return true
}

func (e *timings) batchFits(op, machine int32) bool {
	p, s := e.p, e.s
	if p.Machines[machine].BatchCapacity == 0 {
		return true
	}
	var size, longest int64
	for _, other := range s.Order {
		if p.SameBatch(s, op, other) {
			if size, longest = size+p.Ops[other].Size, max(longest, p.Option(s, other).Duration); p.Ops[other].Family != p.Ops[op].Family {
				return false
			}
		}
	}
	return size <= p.Machines[machine].BatchCapacity && s.End[op] == p.Machines[machine].Calendar.Advance(s.Start[op], longest)
}

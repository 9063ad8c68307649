package analysis

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Parts returns the other jobs that a job or one of its operations follows.
func (a *Analysis) Parts(job int32) []int32 {
	p := a.Problem
	var parts []int32
	for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
		for before := range p.Predecessors(op) {
			if p.Ops[before].Job != job {
				parts = append(parts, p.Ops[before].Job)
			}
		}
	}
	slices.Sort(parts)
	return slices.Compact(parts)
}

// inTransferBatches reports whether a lot moves over a link in parts. An oven, or no machine, has it whole.
func (a *Analysis) inTransferBatches(before, op int32) bool {
	byPiece := func(op int32) bool {
		option := a.Problem.Option(a.Schedule, op)
		return option.Machine != shop.None && a.Problem.Machines[option.Machine].BatchCapacity == 0 &&
			option.Duration > 0
	}
	return a.Problem.TransferSize(before, op) > 0 && byPiece(before) && byPiece(op)
}

// firstDone returns when an operation has finished the first pieces for one that follows it.
func (a *Analysis) firstDone(before, op int32) shop.Time {
	p, s := a.Problem, a.Schedule
	if !a.inTransferBatches(before, op) {
		return s.End[before]
	}
	share := float64(p.TransferSize(before, op)) / float64(p.Jobs[p.Ops[op].Job].Quantity)
	left := shop.Time(math.Ceil(float64(share * float64(p.Option(s, before).Duration))))
	for _, stint := range p.Stints(s, before) {
		if stint.Setup {
			continue
		}
		if left <= stint.End-stint.Start {
			return min(stint.Start+left, s.Start[op])
		}
		left -= stint.End - stint.Start
	}
	return s.End[before]
}

// lastPredecessor returns the predecessor whose first pieces arrive last and that instant, or None and 0.
func (a *Analysis) lastPredecessor(op int32) (int32, shop.Time) {
	p := a.Problem
	latest, arrives := shop.None, shop.Time(0)
	for before := range p.Predecessors(op) {
		// What has started out of order waited for nothing.
		if p.Ops[op].Started && !p.Ops[before].Started {
			continue
		}
		if t := a.firstDone(before, op) + p.Delay(before); t >= arrives {
			latest, arrives = before, t
		}
	}
	return latest, arrives
}

// arrived returns when an operation is released, and the first pieces have come from all that it follows.
func (a *Analysis) arrived(op int32) shop.Time {
	_, arrives := a.lastPredecessor(op)
	return max(arrives, a.Problem.Ops[op].Earliest)
}

// ready returns when an operation has arrived and has its materials.
func (a *Analysis) ready(op int32) shop.Time { return max(a.arrived(op), a.lastSupply(op).at) }

// feeder returns the predecessor whose last transfer batch reaches an operation last and that instant, or None and 0.
func (a *Analysis) feeder(op int32) (int32, shop.Time) {
	latest, arrives := shop.None, shop.Time(0)
	for before := range a.Problem.Predecessors(op) {
		if t := a.Schedule.End[before] + a.Problem.Delay(before); t > arrives && a.inTransferBatches(before, op) {
			latest, arrives = before, t
		}
	}
	return latest, arrives
}

// filled returns the successor that takes its machine at an operation's start, and when that machine is ready.
// Of several it is the last, and without any None and 0.
func (a *Analysis) filled(op int32) (int32, shop.Time) {
	latest, ready := shop.None, shop.Time(0)
	for next := range a.Problem.Successors(op) {
		if !a.Problem.Ops[next].TakesMachine() || a.Machine(next) == shop.None {
			continue
		}
		if t := a.ChangeoverSpan(next).End; t > ready {
			latest, ready = next, t
		}
	}
	return latest, ready
}

// keeper returns the successor for which an operation holds its machine after its end, or None.
func (a *Analysis) keeper(op int32) int32 {
	s, until := a.Schedule, a.Held(op).End
	for next := range a.Problem.Successors(op) {
		if until > s.End[op] && (s.Start[next] == until || s.End[next] == until) {
			return next
		}
	}
	return shop.None
}

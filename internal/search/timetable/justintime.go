package timetable

import (
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// mostLagPasses bounds the passes that look for the latest starts within maximum waits, and lagPassBudget the
	// operations that they shift together. After them, an operation with such a limit before it stays where it was.
	mostLagPasses = 32
	lagPassBudget = 300_000
)

// JustInTime returns a valid schedule with each operation as late as the work that follows it, its resources and its
// job's due date allow. A late job ends when it did, and one without a due date by the makespan. Routes, options,
// batches, who starts on each need and the order on each machine stay.
func JustInTime(p *shop.Problem, s *shop.Schedule) *shop.Schedule {
	r := rightShift{
		from: s, makespan: slices.Max(s.End), lastInstant: p.LastInstant(), completions: completions(p, s),
		startBy: slices.Repeat([]shop.Time{shop.Never}, len(p.Ops)),
	}
	passes := min(mostLagPasses, lagPassBudget/len(p.Ops))
	for pass := 0; ; pass++ {
		r.mover = newMover(p, s)
		if r.mover == nil {
			return s
		}
		// Each can at worst stay, since those that moved before it have kept clear of its place.
		for _, op := range slices.Backward(r.List()) {
			if booking := &r.Bookings[op]; booking.Option != shop.None && !booking.Joined {
				r.shift(op)
			}
		}
		if r.limitWaits(pass >= passes) {
			return r.Schedule()
		}
	}
}

func completions(p *shop.Problem, s *shop.Schedule) []shop.Time {
	ends := make([]shop.Time, len(p.Jobs))
	for j := range ends {
		ends[j] = p.Completion(int32(j), s.End)
	}
	return ends
}

type rightShift struct {
	*mover
	from                  *shop.Schedule
	makespan, lastInstant shop.Time
	completions           []shop.Time
	// startBy is what maximum waits allow, as far as earlier passes have shown.
	startBy []shop.Time
}

// shift moves one operation, or the batch that it opened, and then its changeover.
func (r *rightShift) shift(op int32) {
	was := r.Bookings[op]
	r.lift(op)
	for _, member := range r.members {
		r.latestStart, r.latestEnd = min(r.latestStart, r.startBy[member]), min(r.latestEnd, r.endBy(member))
		if r.Problem.MoveCost > 0 && r.isAsPlanned(member) {
			r.latestStart = was.Start
		}
	}
	if was.Machine != shop.None && r.gap < len(r.machines[was.Machine].slots) {
		r.latestEnd = min(r.latestEnd, r.machines[was.Machine].slots[r.gap].from)
	}
	request := r.keepRequest()
	request.MinEnd = was.End
	if request.Detail != nil && len(request.Detail.Handovers) > 0 {
		// At another time, others may have to take over. Work that one person did is not split to start later.
		request.Detail = nil
	}
	work := r.Steps[op].Setup + r.Steps[op].Options[was.Option].Duration
	request.NotBefore = lastWhere(was.Start, min(r.latestStart, r.latestEnd-work), func(from shop.Time) bool {
		request.NotBefore = from
		return r.try(&request) != nil
	})
	if request.NotBefore == was.Start {
		request = r.keepRequest()
	}
	pl := r.try(&request)
	if pl != nil && pl.changeover.End > pl.changeover.Start && !r.Problem.Ops[op].Frozen {
		pl = r.delayChangeover(&request, pl)
	}
	if pl == nil || pl.End < was.End {
		r.putBack()
		return
	}
	r.settle(pl)
}

// endBy is the latest end that an operation's job allows.
func (r *rightShift) endBy(op int32) shop.Time {
	step := &r.Steps[op]
	due := r.Problem.Jobs[step.Job].Due
	if due == shop.Never && len(r.inForce(step.Out)) == 0 {
		return r.makespan
	}
	return min(r.lastInstant, max(due, r.completions[step.Job]))
}

// delayChangeover returns a placement with its changeover as late as it can be, which makes room for the work before.
func (r *rightShift) delayChangeover(request *Request, pl *Placement) *Placement {
	detail, start, end := pl.detail(nil), pl.Start, pl.End
	request.Detail, request.NotBefore = &detail, start
	detail.Changeover.Start = lastWhere(pl.changeover.Start, pl.takenFrom-pl.OwnChangeover, func(from shop.Time) bool {
		detail.Changeover.Start = from
		later := r.try(request)
		return later != nil && later.Start == start && later.End == end
	})
	return r.try(request)
}

// lastWhere returns the last instant up to high at which a condition still holds. It is low where there is none later.
func lastWhere(low, high shop.Time, holds func(shop.Time) bool) shop.Time {
	if high <= low || holds(high) {
		return max(low, high)
	}
	return low + shop.Time(sort.Search(int(high-low), func(i int) bool { return !holds(low + shop.Time(i) + 1) }))
}

// limitWaits reports whether every maximum wait holds. If not, it limits the starts for the next pass: to what the
// predecessors have reached, or at last to what they were.
func (r *rightShift) limitWaits(last bool) (hold bool) {
	hold = true
	for op := range r.Steps {
		for _, link := range r.inForce(r.Steps[op].In) {
			if link.Most >= shop.Never {
				continue
			}
			latest := max(r.Bookings[link.From].End+link.Most, r.from.Start[op])
			if r.Bookings[op].Start > latest {
				hold, r.startBy[op] = false, min(r.startBy[op], latest)
			}
			if last {
				r.startBy[op] = r.from.Start[op]
			}
		}
	}
	return hold
}

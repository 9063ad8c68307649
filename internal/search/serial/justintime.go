package serial

import (
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mostLagPasses bounds the passes that look for the latest starts within maximum lags. After them, an operation
// with such a limit before it stays where it was.
const mostLagPasses = 32

// JustInTime returns the schedule with each operation as late as its successors on its job and its machine, its
// resources and its job's due date allow. A late job ends when it did, and one without a due date by the makespan.
// Options, resources, batches and the order on each machine stay.
func JustInTime(p *shop.Problem, s *shop.Schedule) *shop.Schedule {
	r := rightShift{
		p: p, from: s, order: s.ByStart(), makespan: slices.Max(s.End),
		latestStart: slices.Repeat([]shop.Time{shop.Never}, len(p.Ops)),
	}
	for pass := 0; ; pass++ {
		if r.shiftAll(); r.limitWaits(pass >= mostLagPasses) {
			return r.s
		}
	}
}

// rightShift moves operations one by one, the last first. Each can at worst stay, since those that moved before it
// have kept clear of its place.
type rightShift struct {
	p        *shop.Problem
	from, s  *shop.Schedule
	order    []int32
	makespan shop.Time
	// latestStart is what maximum lags allow, as far as earlier passes have shown.
	latestStart []shop.Time
	// table holds only what is taken of each resource.
	table *Timetable
}

func (r *rightShift) shiftAll() {
	p := r.p
	r.s = r.from.Clone()
	if r.s.Resources != nil {
		r.table = New(p)
	}
	queues := make([][]int32, len(p.Machines))
	for _, op := range r.order {
		r.take(r.holds(op, r.workOf(op)), 1)
		if machine := p.Option(r.s, op).Machine; machine != shop.None {
			queues[machine] = append(queues[machine], op)
		}
	}
	next := slices.Repeat([]int32{shop.None}, len(p.Machines))
	for i, op := range slices.Backward(r.order) {
		machine := p.Option(r.s, op).Machine
		if machine == shop.None {
			r.shift(r.order[i:i+1], shop.None)
			continue
		}
		queue := queues[machine]
		first := len(queue) - 1
		if first < 0 || queue[first] != op {
			// It has moved with its batch.
			continue
		}
		for first > 0 && p.SameBatch(r.from, queue[first-1], op) {
			first--
		}
		r.shift(queue[first:], next[machine])
		queues[machine], next[machine] = queue[:first], op
	}
}

// stays tells whether an operation's start is fixed, or is the earlier plan's where a move has a price.
func (r *rightShift) stays(op int32) bool {
	if r.p.Ops[op].Pin != shop.Unpinned {
		return true
	}
	return r.p.MoveCost > 0 && r.p.Baseline[op].Start == r.from.Start[op] && r.p.Baseline[op].Planned() &&
		r.p.Baseline[op].Machine == r.p.Option(r.from, op).Machine
}

// latestEnd is what an operation's job and successors allow.
func (r *rightShift) latestEnd(op int32) shop.Time {
	o, end := &r.p.Ops[op], r.p.LastInstant()
	if job := &r.p.Jobs[o.Job]; op == job.Last {
		end = min(end, max(job.Due, r.from.End[op]), job.Deadline.Time())
		if job.Due == shop.Never && len(job.Before) == 0 {
			end = min(end, r.makespan)
		}
	}
	for next := range r.p.Successors(op) {
		end = min(end, r.s.Start[next]-r.p.Delay(op))
	}
	return end
}

// shift moves one operation, or one batch, up to the machine's next operation.
func (r *rightShift) shift(members []int32, next int32) {
	if slices.ContainsFunc(members, r.stays) {
		return
	}
	p, op := r.p, members[0]
	machine, timing := p.Option(r.s, op).Machine, r.timing(members)
	latest := shop.Work{Start: shop.Never, SetupEnd: shop.Never, End: shop.Never}
	var work shop.Time
	for _, member := range members {
		latest.Start, latest.End = min(latest.Start, r.latestStart[member]), min(latest.End, r.latestEnd(member))
		work = max(work, p.Ops[member].Setup+p.Option(r.s, member).Duration)
	}
	if next != shop.None {
		calendar, changeover := p.Machines[machine].Calendar, p.Setup(machine, op, next)
		latest.End = lastWhere(r.s.End[op], min(latest.End, r.s.Start[next]-changeover), func(end shop.Time) bool {
			return calendar.Advance(end, changeover) <= r.s.Start[next]
		})
	}
	was := r.workOf(op)
	r.take(r.holds(op, was), -1)
	var at shop.Work
	for {
		from := lastWhere(was.Start, min(latest.Start, latest.End-work), func(from shop.Time) bool {
			at := timing(from)
			return at.Start <= latest.Start && at.SetupEnd <= latest.SetupEnd && at.End <= latest.End
		})
		if from == was.Start {
			at = was
			break
		}
		if at = timing(from); r.fits(op, at, &latest) {
			break
		}
	}
	r.take(r.holds(op, at), 1)
	for _, member := range members {
		r.s.Start[member], r.s.End[member] = at.Start, at.End
	}
}

// lastWhere returns the last instant up to high at which a condition still holds. It is low where there is none later.
func lastWhere(low, high shop.Time, holds func(shop.Time) bool) shop.Time {
	if high <= low || holds(high) {
		return max(low, high)
	}
	return low + shop.Time(sort.Search(int(high-low), func(i int) bool { return !holds(low + shop.Time(i) + 1) }))
}

// timing returns the rule for when an operation or a batch runs, from an instant on.
func (r *rightShift) timing(members []int32) func(from shop.Time) shop.Work {
	p, op := r.p, members[0]
	if len(members) == 1 {
		return func(from shop.Time) shop.Work { return p.EarliestWork(op, r.s.Choice[op], r.s.ResourcesOf(op), from) }
	}
	longest, uninterrupted := shop.Time(0), false
	for _, member := range members {
		longest, uninterrupted = max(longest, p.Option(r.s, member).Duration), uninterrupted || p.Ops[member].Uninterrupted
	}
	return func(from shop.Time) shop.Work {
		start, end := p.CalendarOf(p.Option(r.s, op).Machine).Place(from, longest, uninterrupted)
		return shop.Work{Start: start, SetupEnd: start, End: end}
	}
}

func (r *rightShift) workOf(op int32) shop.Work {
	at := shop.Work{Start: r.s.Start[op], SetupEnd: r.s.Start[op], End: r.s.End[op]}
	if r.p.Ops[op].Setup > 0 {
		at.SetupEnd = min(at.End, r.p.EarliestWork(op, r.s.Choice[op], r.s.ResourcesOf(op), at.Start).SetupEnd)
	}
	return at
}

// needHold is a hold with the part of the operation that it ends with.
type needHold struct {
	hold
	setupOnly bool
}

func (r *rightShift) holds(op int32, at shop.Work) (holds []needHold) {
	resources := r.s.ResourcesOf(op)
	for k, need := range r.p.Ops[op].NeedsOf(r.s.Choice[op]) {
		for span := range r.p.Holds(op, r.s.Choice[op], resources, k, at) {
			holds = append(holds, needHold{hold{resources[k], need.Amount, span.Start, span.End}, need.SetupOnly})
		}
	}
	return holds
}

func (r *rightShift) take(holds []needHold, sign int32) {
	for _, h := range holds {
		r.table.profiles[h.resource].add(h.from, h.to, sign*h.amount)
	}
}

// fits reports whether an operation's resources are free for it. If not, it lowers latest to before the shortage.
func (r *rightShift) fits(op int32, at shop.Work, latest *shop.Work) bool {
	holds := r.holds(op, at)
	for i, h := range holds {
		free := lastWhere(h.from, h.to, func(to shop.Time) bool { return r.table.shortUntil(h.resource, h.amount, h.from, to) == 0 })
		if free == h.to {
			r.take(holds[i:i+1], 1)
			continue
		}
		if r.take(holds[:i], -1); h.setupOnly {
			latest.SetupEnd = free
		} else {
			latest.End = free
		}
		return false
	}
	r.take(holds, -1)
	return true
}

// limitWaits reports whether every maximum lag holds. If not, it limits the starts for the next pass: to what the
// predecessors have reached, or at last to what they were.
func (r *rightShift) limitWaits(last bool) (hold bool) {
	hold = true
	for op := range int32(len(r.p.Ops)) {
		limit := r.p.Ops[op].MaxLag
		if !limit.IsSet() {
			continue
		}
		for next := range r.p.Successors(op) {
			if latest := max(r.s.End[op]+limit.Time(), r.from.Start[next]); r.s.Start[next] > latest {
				hold, r.latestStart[next] = false, min(r.latestStart[next], latest)
			}
			if last {
				r.latestStart[next] = r.from.Start[next]
			}
		}
	}
	return hold
}

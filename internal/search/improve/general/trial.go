package general

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// trial places the list again behind a move, and adds up what that changes.
type trial struct {
	edit
	// lowest is the first position that was placed again, and counted the first that is not in the sums yet.
	lowest, counted int32
	changed         []changedOp
	changedJobs     []changedJob
	totals          totals
	// rise is by how much the operations and jobs that are placed cost more, and ahead the least rise still to come.
	rise, ahead float64
	// The rest of the list stays as it is, once it lies behind the position reach and starts after the instant quiet.
	reach int32
	quiet shop.Time
	// lost says that an operation has found no time.
	lost bool
	// newServersCost is the edge's, for a trial that got that far.
	newServersCost float64
}

type changedOp struct {
	op, machine int32
	work        shop.Time
}

type changedJob struct {
	job    int32
	former jobState
}

// evaluate places the edited list, and returns by how much that costs more. It gives up, and reports false, once it
// expects more than the threshold.
func (t *trial) evaluate(threshold float64, estimates bool) (cost float64, complete bool) {
	b := t.builder
	t.lowest, t.counted, t.reach, t.quiet = t.from, t.from, t.to, -1
	t.totals, t.rise, t.lost, t.newServersCost = t.kept, 0, false, t.serversCost
	b.Touched = int(t.from)
	// A changeover with needs can take them long before its operation starts.
	settles := t.sorted && !t.placesAll && !t.hasAttendedChangeovers
	threshold += cooling.Product(t.rates[moved], min(t.kept.sums[moved], likelyReturns))
	budget, estimating := b.Placed+timetable.MostRetreatWork*int(t.end-t.from+timetable.FarLookback), false
	for at := t.from; at < t.end; at++ {
		b.Append(t.list[at], t.list[at+1:t.end])
		if b.Touched < int(t.counted) {
			t.lowest, estimating = min(t.lowest, int32(b.Touched)), false
			t.discardSums()
		}
		placed := b.List()
		b.Touched = len(placed)
		if len(placed) > int(t.end) || b.Placed > budget {
			return 0, false
		}
		var excess float64
		for ; int(t.counted) < len(placed); t.counted++ {
			op := placed[t.counted]
			n := &t.nodes[op]
			t.count(op, n)
			if estimating {
				t.ahead += t.passedOn(n)
				if n.delay > n.all.slack {
					excess = max(excess, cooling.Product(n.all.rise, n.delay-n.all.slack))
				}
			}
		}
		if t.lost {
			return 0, false
		}
		if at < t.checkFrom || t.counted != at+1 {
			continue
		}
		if settles && at >= t.reach && at+1 < t.end && t.nodes[t.list[at+1]].begins > t.quiet {
			return t.rise + t.costOfTotals(&t.totals) - t.costOfTotals(&t.kept), true
		}
		if !estimates {
			continue
		}
		if !estimating {
			estimating, t.ahead = true, t.costOfWork(&t.totals)-t.costOfTotals(&t.kept)
			for _, op := range placed[t.lowest:] {
				t.ahead += t.passedOn(&t.nodes[op])
			}
		}
		if t.rise+t.ahead+excess > threshold {
			return 0, false
		}
	}
	t.newServersCost = t.costOfServers()
	return t.rise + t.newServersCost - t.serversCost + t.costOfTotals(&t.totals) - t.costOfTotals(&t.kept), true
}

// count enters an operation's new booking in the trial's sums.
func (t *trial) count(op int32, n *node) {
	was, now := &t.plan.Bookings[op], &t.builder.Bookings[op]
	t.totals.sums[objective.TotalSetupTime] += now.Changeover - was.Changeover
	if now.Start == was.Start && now.End == was.End && now.Option == was.Option && now.Missed == was.Missed &&
		now.Joined == was.Joined && (!t.hasHolds || t.plan.SameHolds(t.builder.Plan, op)) {
		// Others may have gone behind it before its turn, or behind its reservation, and so before what follows it.
		if now.Previous != n.prev || t.Steps[op].Pinned || now.InGap && t.hasGapsBetweenTurns {
			t.reachNeighbours(n, now)
		}
		return
	}
	if now.Option == none && was.Option == none {
		return
	}
	if now.End >= shop.Never {
		t.lost = true
		return
	}
	step, finishes := &t.Steps[op], t.units.clock.Worked(now.End)
	t.changed = append(t.changed, changedOp{op, now.Machine, now.Work})
	n.delay, t.quiet = finishes-n.finishes, max(t.quiet, finishes, n.finishes)
	t.reachNeighbours(n, now)
	for i := range step.Out {
		t.reach = max(t.reach, t.nodes[step.Out[i].To].position)
	}
	if step.Intricate {
		t.reachBehindHolds(step)
	}
	if now.Option != was.Option || now.Work != was.Work {
		t.countWork(step, was, now)
	}
	t.countCost(op, n, was, now, finishes)
	if step.Closing {
		t.countJob(step.Job)
	}
}

// reachNeighbours makes the trial go on to the operations that followed one on its machine, and that follow it now.
func (t *trial) reachNeighbours(n *node, now *timetable.Booking) {
	if n.next != none {
		t.reach = max(t.reach, t.nodes[n.next].position)
	}
	if now.Machine == none || now.Previous == n.prev && now.Machine == n.machine {
		return
	}
	prev := now.Previous
	if prev != none && t.nodes[prev].machine != now.Machine {
		if !t.Steps[prev].Started {
			return
		}
		prev = none
	}
	if next := *t.behind(prev, now.Machine); next != none {
		t.reach = max(t.reach, t.nodes[next].position)
	}
}

// reachBehindHolds makes the trial go on to what waits for the machines that are held for a step.
func (t *trial) reachBehindHolds(step *primitive.Step) {
	for i := range step.In {
		if next := t.nodes[step.In[i].From].next; step.In[i].HoldsUntil != primitive.NoEvent && next != none {
			t.reach = max(t.reach, t.nodes[next].position)
		}
	}
}

func (t *trial) countWork(step *primitive.Step, was, now *timetable.Booking) {
	t.totals.sums[objective.TotalWorkload] += now.Work - was.Work
	if was.Option == none {
		t.totals.sums[objective.TotalSetupTime] += step.Setup
	} else if now.Option == none {
		t.totals.sums[objective.TotalSetupTime] -= step.Setup
	}
	if t.countsLoads {
		t.addLoad(was.Machine, -was.Work)
		t.addLoad(now.Machine, now.Work)
	}
}

func (t *trial) addLoad(machine int32, work shop.Time) {
	if machine != none {
		ceiling, load := t.ceilings[objective.MaxWorkload], &t.loads[machine]
		t.totals.overload += max(0, *load+work-ceiling) - max(0, *load-ceiling)
		*load += work
	}
}

func (t *trial) countCost(op int32, n *node, was, now *timetable.Booking, finishes shop.Time) {
	t.totals.violation += now.Missed - was.Missed
	if t.p.Baseline != nil {
		t.totals.sums[moved] += count(t.isMoved(op, now)) - count(t.isMoved(op, was))
	}
	var cost float64
	if now.Missed > 0 || t.countsMoves {
		cost = t.bookingCost(op, now, 0)
	}
	if t.windowed && t.leaving[op].rate > 0 {
		cost += t.edgeCost(&t.leaving[op], finishes)
	}
	t.rise += cost - n.cost
}

func count(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

// countJob enters a job's new end. Its operations that are still to be placed count as they were.
func (t *trial) countJob(j int32) {
	var end shop.Time
	for _, op := range t.Closing[j] {
		booking := &t.plan.Bookings[op]
		if t.builder.IsBooked(op) {
			booking = &t.builder.Bookings[op]
		}
		if booking.Option != none {
			end = max(end, min(booking.End, shop.MaxTime))
		}
	}
	job := &t.jobs[j]
	if end == job.end {
		return
	}
	t.changedJobs = append(t.changedJobs, changedJob{j, *job})
	for _, sum := range t.completionSums {
		t.totals.sums[sum] += sum.Term(&t.p.Jobs[j], end) - sum.Term(&t.p.Jobs[j], job.end)
	}
	cost := t.jobCost(j, end, 0)
	t.rise += cost - job.cost
	*job = jobState{end, cost}
}

// discardSums takes back all that count has entered.
func (t *trial) discardSums() {
	for _, c := range t.changed {
		t.nodes[c.op].delay = 0
		if was := &t.plan.Bookings[c.op]; t.countsLoads {
			t.addLoad(c.machine, -c.work)
			t.addLoad(was.Machine, was.Work)
		}
	}
	for _, c := range slices.Backward(t.changedJobs) {
		t.jobs[c.job] = c.former
	}
	t.changed, t.changedJobs = t.changed[:0], t.changedJobs[:0]
	t.counted, t.totals, t.rise = t.lowest, t.kept, 0
}

// reject returns to the solution.
func (t *trial) reject() {
	t.discardSums()
	t.builder.Truncate(int(t.lowest))
	t.undoEdit()
}

// commit makes a complete trial the solution.
func (t *trial) commit() {
	b := t.builder
	placed := b.List()[t.lowest:]
	stop := t.lowest + int32(len(placed))
	copy(t.list[t.lowest:], placed)
	copy(t.plan.Routes, b.Routes)
	t.relinked = t.relinked[:0]
	for _, op := range placed {
		t.plan.CopyBooking(b.Plan, op)
		if oldNext, newNext := t.link(op); oldNext&newNext != none {
			t.relinked = append(t.relinked, oldNext, newNext)
		}
	}
	for _, op := range placed {
		t.refresh(op)
		r := &b.Requests[op]
		r.Option, r.KeepUntil, r.Batch = t.plan.Bookings[op].Option, t.plan.Bookings[op].End, t.plan.BatchRule(op)
	}
	for _, op := range t.relinked {
		if op != none {
			t.refreshChangeover(op)
		}
	}
	t.keepEdit()
	for _, c := range t.changed {
		t.nodes[c.op].delay = 0
		t.price(c.op)
	}
	for _, c := range t.changedJobs {
		if closing := t.Closing[c.job]; len(closing) > 1 {
			for _, op := range closing {
				t.price(op)
			}
		}
	}
	from := t.lowest
	if t.sorted {
		disturbed := t.sortByStart(t.lowest, stop)
		from = min(from, disturbed)
		b.Truncate(int(disturbed))
	}
	for at := from; at < stop; at++ {
		t.nodes[t.list[at]].position = at
	}
	t.changed, t.changedJobs = t.changed[:0], t.changedJobs[:0]
	t.kept, t.serversCost = t.totals, t.newServersCost
	t.forgetSlopes()
}

// sortByStart sorts a part of the list that is nearly in order into what lies before it. It returns the first position
// that changed, or else the part's end.
func (t *trial) sortByStart(from, to int32) (disturbed int32) {
	list, bookings := t.list, t.plan.Bookings
	disturbed = to
	for i := max(1, from); i < to; i++ {
		op, at := list[i], i
		start, end := bookings[op].Start, bookings[op].End
		for ; at > 0; at-- {
			before := &bookings[list[at-1]]
			if before.Start < start || before.Start == start && before.End <= end {
				break
			}
			list[at] = list[at-1]
		}
		if at < i {
			list[at], disturbed = op, min(disturbed, at)
		}
	}
	return disturbed
}

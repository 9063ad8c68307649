package timetable

import "github.com/jobshop-operator/jobshop/internal/shop"

// growthReach is how many changes of the log a batch may lie back for an operation that was not asked to join it to
// make it wait. All of them have to be placed again.
const growthReach = 256

// BatchRule says which batch an operation goes into.
type BatchRule uint8

// The rules.
const (
	// BestBatch joins a batch where that gains more than it delays the members.
	BestBatch BatchRule = iota
	OpenBatch
	// JoinBatch joins the machine's last batch, which waits for it. Where it cannot, it is BestBatch.
	JoinBatch
)

// batch belongs to the operation that opened it. That one is the longest, so a batch never outlasts its members.
type batch struct {
	load          int64
	last, members int32
}

// tryBatches considers the batches that the operation could join. It reports whether the request then leaves it no
// batch of its own to consider.
func (t *Timetable) tryBatches(line *timeline, option int32, from wait) (settled bool) {
	rule, end := t.request.Batch, t.behindLast(line)
	if !t.kept {
		rule = BestBatch
	}
	if rule == OpenBatch {
		return false
	}
	if rule == JoinBatch && end > 0 && t.tryJoining(line, end-1, option, from, true) {
		return true
	}
	for i := end - 1; i >= 0 && i >= end-1-t.lookback && line.slots[i].free >= from.until; i-- {
		t.tryJoining(line, i, option, from, false)
	}
	return false
}

// tryJoining considers a batch, and reports whether the operation can be in it.
func (t *Timetable) tryJoining(line *timeline, i int, option int32, from wait, asked bool) bool {
	step, pl, opener := t.step, t.trial, line.slots[i].op
	b, booking := &t.batches[opener], &t.Bookings[opener]
	if line.slots[i].family != step.Family || b.load+step.Size > line.BatchCapacity ||
		t.Steps[opener].Started || t.states[opener] == reserved {
		return false
	}
	pl.clear()
	work, start := max(booking.Work, step.Options[option].Duration), max(from.until, booking.Start)
	if booking.End < t.request.MinEnd {
		short := line.Calendar.Worked(t.request.MinEnd) - line.Calendar.Worked(booking.End)
		start = max(start, booking.Start+max(1, short))
	}
	pl.Start, pl.End = line.Calendar.Place(start, work, step.Uninterrupted)
	pl.slot, pl.grows = i, pl.Start != booking.Start || pl.End != booking.End
	var delay shop.Time
	if pl.grows {
		near := len(t.log)-int(t.loggedAt[opener]) <= growthReach && from.until < booking.End
		if t.request.rigid || pl.End >= shop.Never || !asked && !near && !step.Pinned ||
			t.Steps[opener].Pinned && pl.Start != booking.Start {
			return false
		}
		delay = min(pl.End-booking.End, shop.MaxTime/int64(b.members)) * int64(b.members)
	}
	if from.until < booking.Start {
		from = wait{until: booking.Start, by: opener, cause: ByMachine}
	}
	t.work.needs = nil
	if t.consider(option, &from, delay) {
		t.best.Joined, t.best.takenFrom, t.best.wantedFrom = true, pl.Start, pl.Start
	}
	return true
}

func (t *Timetable) joinBatch(op, opener int32) {
	b := &t.batches[opener]
	t.log = append(t.log, change{kind: batchJoined, id: opener, amount: b.load, index: b.last, other: b.members})
	t.Bookings[op].Previous = b.last
	*b = batch{load: b.load + t.Steps[op].Size, last: op, members: b.members + 1}
}

func (t *Timetable) leaveBatch(op, opener int32) {
	b := &t.batches[opener]
	t.log = append(t.log, change{kind: batchLeft, id: opener, amount: b.load, index: b.last, other: b.members})
	b.load, b.members = b.load-t.Steps[op].Size, b.members-1
}

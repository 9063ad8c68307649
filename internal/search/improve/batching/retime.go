package batching

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// critical is an operation's place in the forest of critical paths. It may be a few moves old, so it only tells which
// trials to give up; the cost of an accepted one is exact.
type critical struct {
	// cause is the operation whose end sets this one's start, or none.
	cause, effects int32
	// slope is what a tick of delay costs in its own job's term, and sensitivity that plus the same in all its effects.
	slope, sensitivity int64
	// formerEnd and share hold for the trial that saved the operation. share is its part of the trial's estimate.
	formerEnd shop.Time
	share     int64
}

// retimer passes a move's changes on through the graph.
type retimer struct {
	queue decode.Heap[int64]
}

// mostVisits, for each operation, is where a retiming is taken to run around a cycle.
const mostVisits = 3

// traceCriticalPaths renews every operation's cause and sensitivity.
func (a *annealer) traceCriticalPaths() {
	for op := range a.steps {
		s := &a.steps[op]
		if s.effects, s.slope = 0, 0; s.after == none {
			job := &a.p.Jobs[a.p.Ops[op].Job]
			s.slope = a.aim.Term(job, s.end+1) - a.aim.Term(job, s.end)
		}
		s.sensitivity = s.slope
	}
	for op := range a.steps {
		s := &a.steps[op]
		if _, _, s.cause = a.time(&a.batches[s.batch]); s.cause != none {
			a.steps[s.cause].effects++
		}
	}
	for op := range a.steps {
		for s := &a.steps[op]; s.effects == 0 && s.cause != none; {
			cause := &a.steps[s.cause]
			s.effects--
			cause.effects--
			cause.sensitivity += s.sensitivity
			s = cause
		}
	}
}

func (a *annealer) enqueue(id int32) {
	if b := &a.batches[id]; b.queuedIn != a.trial && b.first != none {
		b = a.editBatch(id)
		b.queuedIn = a.trial
		a.queue.Push(decode.Entry[int64]{Key: b.start, ID: id})
	}
}

// retime times what the trial's edits affect, in order of start. It returns the change in cost, or false once that is
// likely to pass the allowance.
func (a *annealer) retime(allowance int64) (change int64, within bool) {
	a.queue = a.queue[:0]
	var lastEdit shop.Time
	for _, edited := range a.savedBatches {
		b := &a.batches[edited.index]
		// All but those that only have another successor.
		if b.first != none && (b.prev != edited.was.prev || b.first != edited.was.first || b.next == edited.was.next || a.regrouped(b)) {
			a.enqueue(edited.index)
			lastEdit = max(lastEdit, b.start)
		}
	}
	var estimate int64
	for visits := 0; len(a.queue) > 0; visits++ {
		if estimate > allowance && a.queue[0].Key > lastEdit || visits > mostVisits*len(a.steps) {
			return 0, false
		}
		b := &a.batches[a.queue.Pop().ID]
		start, end, _ := a.time(b)
		if end != b.end {
			a.enqueue(b.next)
		}
		b.start, b.end, b.queuedIn = start, end, 0
		for op := b.first; op != none; op = a.steps[op].sibling {
			exact, estimated := a.setEnd(op, end)
			change, estimate = change+exact, estimate+estimated
		}
	}
	return change, change <= allowance
}

// regrouped reports whether a batch has a member that the move has touched.
func (a *annealer) regrouped(b *batch) bool {
	for op := b.first; op != none; op = a.steps[op].sibling {
		if a.steps[op].savedIn == a.trial {
			return true
		}
	}
	return false
}

// setEnd returns what an operation's new end adds to the cost, and to the estimate. The estimate has all that follows
// on a critical path end as much later as its cause does.
func (a *annealer) setEnd(op int32, end shop.Time) (exact, estimated int64) {
	s := a.editStep(op)
	delay := end - s.formerEnd
	if s.cause != none {
		if cause := &a.steps[s.cause]; cause.savedIn == a.trial {
			delay -= cause.end - cause.formerEnd
		}
	}
	share := delay * s.sensitivity
	estimated, s.share = share-s.share, share
	if end == s.end {
		return 0, estimated
	}
	if s.after != none {
		a.enqueue(a.steps[s.after].batch)
	} else {
		job := &a.p.Jobs[a.p.Ops[op].Job]
		exact = a.aim.Term(job, end) - a.aim.Term(job, s.end)
		estimated += exact - s.slope*(end-s.end)
	}
	s.end = end
	return exact, estimated
}

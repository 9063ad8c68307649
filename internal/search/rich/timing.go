package rich

import "github.com/jobshop-operator/jobshop/internal/shop"

// ready returns the earliest start that all but the operation's machine allow.
func (pl *plan) ready(op int32) shop.Time {
	n := &pl.nodes[op]
	if n.first {
		return max(n.floor, pl.p.Ready(op, pl.End))
	}
	return max(n.floor, pl.End[op-1]+n.wait)
}

// time sets an operation's start and end from its predecessors' ends, and reports whether it found a time.
//
// The calendar has no say while an operation and its setup stay inside one working stretch. That is the common
// case, and it needs no search of the calendar; every other goes to Problem.Slot.
func (pl *plan) time(op int32) bool {
	n := &pl.nodes[op]
	var ready, free shop.Time
	if n.first {
		ready = pl.ready(op)
	} else {
		ready = max(n.floor, pl.End[op-1]+n.wait)
	}
	if n.prev != none {
		free = pl.End[n.prev]
	}
	start := max(ready, free+n.setup)
	end := start + n.duration
	if start-n.setup < n.stretch.Start || end >= n.stretch.End {
		return pl.timeByCalendar(op, ready, free)
	}
	pl.Start[op], pl.End[op], n.worked = start, end, end-n.idle
	return true
}

func (pl *plan) timeByCalendar(op int32, ready, free shop.Time) bool {
	n := &pl.nodes[op]
	start, end := pl.p.Slot(op, shop.Option{Machine: n.machine, Duration: n.duration}, ready, n.prev, free)
	if end >= shop.Never {
		return false
	}
	calendar := pl.p.Machines[n.machine].Calendar
	pl.Start[op], pl.End[op] = start, end
	if pl.p.Ops[op].Started {
		// It runs as it did, whatever the calendar says, so it never gets a stretch.
		n.worked = calendar.Worked(end)
		return true
	}
	if start < n.stretch.Start || start >= n.stretch.End {
		// Stretch returns only the rest of one, so look from some way back.
		n.stretch = calendar.Stretch(max(0, start-8*(n.setup+n.duration)))
		for probes := 0; n.stretch.End <= start; probes++ {
			if probes < 3 {
				n.stretch = calendar.Stretch(n.stretch.End)
			} else {
				n.stretch = calendar.Stretch(start)
			}
		}
		n.idle = start - calendar.Worked(start)
	}
	n.worked = start - n.idle + n.duration
	return true
}

// timeFrom times the operations from a position in the order on.
func (pl *plan) timeFrom(position int32) bool {
	for _, op := range pl.Order[position:] {
		if !pl.time(op) {
			return false
		}
	}
	return true
}

// waitsForMachine reports whether op starts as soon as its machine's previous operation and the setup are done.
func (pl *plan) waitsForMachine(op int32) bool {
	n := &pl.nodes[op]
	return n.prev != none && n.worked-n.duration-n.setup == pl.nodes[n.prev].worked
}

// supplier returns the predecessor in op's job, or in the jobs that it waits for, that lets op go last; or none.
func (pl *plan) supplier(op int32) int32 {
	if !pl.nodes[op].first {
		return op - 1
	}
	supplier, latest := none, shop.Time(-1)
	for _, job := range pl.jobsBefore(op) {
		if last := pl.p.Jobs[job].Last; pl.End[last]+pl.p.Ops[last].Lag > latest {
			supplier, latest = last, pl.End[last]+pl.p.Ops[last].Lag
		}
	}
	return supplier
}

// cause returns the predecessor that any delay would pass from to op, or none.
func (pl *plan) cause(op int32) int32 {
	if pl.waitsForMachine(op) {
		return pl.nodes[op].prev
	}
	if supplier := pl.supplier(op); supplier != none && pl.End[supplier]+pl.p.Ops[supplier].Lag == pl.Start[op] {
		return supplier
	}
	return none
}

// makespan returns the latest end.
func (pl *plan) makespan() shop.Time {
	var makespan shop.Time
	for i := range pl.p.Jobs {
		makespan = max(makespan, pl.End[pl.p.Jobs[i].Last])
	}
	return makespan
}

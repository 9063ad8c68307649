package rich

import "slices"

// journal records the edits of a plan since it was last kept, to take them back.
type journal struct {
	edits []edit
	// oldOrder holds, end to end, the parts of the order that the edits rearranged.
	oldOrder []int32
	// relinked lists the operations whose machine, place or predecessor on the machine changed.
	relinked []int32
}

// edit is where an operation was, and the part of the order that its move rearranged.
type edit struct {
	op, choice, prev int32
	from, length     int32
	held             bool
}

// forget makes the edits final.
func (j *journal) forget() {
	j.edits, j.oldOrder, j.relinked = j.edits[:0], j.oldOrder[:0], j.relinked[:0]
}

// move puts op behind prev on the machine of the given choice, or first where prev is none. It reports false
// where an operation would have to wait for itself; the caller must then undo.
func (pl *plan) move(op, choice, prev int32) bool {
	n := &pl.nodes[op]
	e := edit{op: op, choice: pl.Choice[op], prev: n.prev, held: n.held}
	oldNext := n.next
	pl.unlink(op)
	pl.link(op, choice, prev)
	pl.relinked = append(pl.relinked, op, oldNext, n.next)

	acyclic := true
	if prev != none && pl.nodes[prev].position > n.position {
		e.from, e.length = n.position, pl.nodes[prev].position-n.position+1
		acyclic = pl.dragLater(pl.saveOrder(e), e.from)
	} else if n.next != none && pl.nodes[n.next].position < n.position {
		e.from = pl.nodes[n.next].position
		e.length = n.position - e.from + 1
		acyclic = pl.dragEarlier(pl.saveOrder(e), e.from)
	}
	pl.edits = append(pl.edits, e)
	return acyclic
}

// hold sets whether op waits for its start in the baseline.
func (pl *plan) hold(op int32, held bool) {
	n := &pl.nodes[op]
	was := n.held
	n.held = held
	pl.move(op, pl.Choice[op], n.prev)
	pl.edits[len(pl.edits)-1].held = was
}

func (pl *plan) saveOrder(e edit) []int32 {
	window := pl.Order[e.from : e.from+e.length]
	pl.oldOrder = append(pl.oldOrder, window...)
	return window
}

// dragLater moves the window's first operation, and all that wait for it, behind the window's last.
func (pl *plan) dragLater(window []int32, from int32) bool {
	pl.stamp++
	stamp, dragged, carried := pl.stamp, pl.dragged, pl.carried[:0]
	dragged[window[0]] = stamp
	last, at := window[len(window)-1], int32(0)
	for _, op := range window {
		n := &pl.nodes[op]
		if dragged[op] != stamp {
			window[at], n.position = op, from+at
			at++
			continue
		}
		carried = append(carried, op)
		if n.next != none {
			dragged[n.next] = stamp
		}
		if !n.last {
			dragged[op+1] = stamp
			continue
		}
		for _, job := range pl.jobsAfter(op) {
			dragged[pl.p.Jobs[job].First] = stamp
		}
	}
	pl.carried = carried
	pl.place(carried, from+at)
	return dragged[last] != stamp
}

// dragEarlier moves the window's last operation, and all that it waits for, ahead of the window's first.
func (pl *plan) dragEarlier(window []int32, from int32) bool {
	pl.stamp++
	stamp, dragged, carried := pl.stamp, pl.dragged, pl.carried[:0]
	first, at := window[0], int32(len(window)-1)
	dragged[window[at]] = stamp
	for i := at; i >= 0; i-- {
		op := window[i]
		n := &pl.nodes[op]
		if dragged[op] != stamp {
			window[at], n.position = op, from+at
			at--
			continue
		}
		carried = append(carried, op)
		if n.prev != none {
			dragged[n.prev] = stamp
		}
		if !n.first {
			dragged[op-1] = stamp
			continue
		}
		for _, job := range pl.jobsBefore(op) {
			dragged[pl.p.Jobs[job].Last] = stamp
		}
	}
	slices.Reverse(carried)
	pl.carried = carried
	pl.place(carried, from)
	return dragged[first] != stamp
}

func (pl *plan) place(ops []int32, from int32) {
	for i, op := range ops {
		pl.Order[from+int32(i)], pl.nodes[op].position = op, from+int32(i)
	}
}

// undo takes back the edits. It leaves starts and ends alone.
func (pl *plan) undo() {
	saved := pl.oldOrder
	for _, e := range slices.Backward(pl.edits) {
		pl.unlink(e.op)
		pl.nodes[e.op].held = e.held
		pl.link(e.op, e.choice, e.prev)
		rest := len(saved) - int(e.length)
		pl.place(saved[rest:], e.from)
		saved = saved[:rest]
	}
	pl.forget()
}

// disturbed returns the first and the last position in the order of the operations that the edits relinked.
func (pl *plan) disturbed() (first, last int32) {
	first = int32(len(pl.Order))
	for _, op := range pl.relinked {
		if op != none {
			first, last = min(first, pl.nodes[op].position), max(last, pl.nodes[op].position)
		}
	}
	return first, last
}

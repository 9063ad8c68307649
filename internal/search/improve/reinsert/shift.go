package reinsert

// direction says whether shifted operations go before or behind the one that has their new position.
type direction int64

const (
	earlier direction = -1
	later   direction = 1
)

// advance moves an operation to an earlier position, and with wholeJob the rest of its job by as much.
func (a *annealer) advance(op int32, to int, wholeJob bool) {
	position := a.current.position
	for !a.unties && to > 0 && a.tiedToNext(to-1) && to <= a.cursor {
		to--
	}
	job, by := &a.Jobs[a.Ops[op].Job], int(position[op])-to
	first := op
	for wholeJob && first > job.First && !a.Ops[first-1].Started && int(position[op]-position[first-1]) < rivalReach {
		first--
	}
	a.beginShift(min(a.cursor, max(0, int(position[first])-by)))
	for ; first <= job.Last; first++ {
		if first == job.First || !a.waitsLimited(first-1) || a.unties {
			to = max(a.first, int(position[first])-by)
		}
		a.shiftTo(first, max(to, a.first), earlier)
		a.free(first)
		if first >= op && !wholeJob && (a.unties || !a.waitsLimited(first)) {
			break
		}
	}
	a.endShift(earlier)
}

// postpone moves the operation at the cursor behind a later position, and with wholeJob the rest of its job by as much.
func (a *annealer) postpone(op int32, to int, wholeJob bool) {
	position, job := a.current.position, &a.Jobs[a.Ops[op].Job]
	for !a.unties && op > job.First && a.waitsLimited(op-1) && !a.Ops[op-1].Started {
		op--
	}
	by := to - int(position[op])
	a.beginShift(int(position[op]))
	for ; op <= job.Last; op++ {
		if op == job.First || !a.waitsLimited(op-1) || a.unties || int(position[op]) == a.first {
			for to = min(len(a.Ops)-1, int(position[op])+by); !a.unties && a.tiedToNext(to); {
				to++
			}
		}
		a.shiftTo(op, max(to, int(position[op])), later)
		a.free(op)
		if !wholeJob && (a.unties || !a.waitsLimited(op)) {
			break
		}
	}
	a.endShift(later)
}

// tiedToNext reports whether a maximum lag ties the operations at a position and the next.
func (a *annealer) tiedToNext(position int) bool {
	op := a.current.list[position]
	return a.waitsLimited(op) && int(a.current.position[op+1]) == position+1
}

// beginShift starts a rearrangement that touches nothing before a position. Until endShift, the segment is in its
// old order, and keys hold the new one.
func (a *annealer) beginShift(first int) {
	a.first, a.segment = first, a.segment[:0]
	a.cover(a.cursor)
}

// cover extends the segment up to a position.
func (a *annealer) cover(position int) {
	for i := a.first + len(a.segment); i <= position; i++ {
		op := a.current.list[i]
		a.segment, a.keys[op] = append(a.segment, op), 4*int64(i)
	}
}

func (a *annealer) shiftTo(op int32, position int, d direction) {
	a.cover(max(position, int(a.current.position[op])))
	a.keys[op] = 4*int64(position) + int64(d)
}

// endShift takes along the predecessors of what went earlier, or the successors of what went later, and sorts the segment.
func (a *annealer) endShift(d direction) {
	inside := func(op int32) bool { return uint(int(a.current.position[op])-a.first) < uint(len(a.segment)) }
	for i := range a.segment {
		if d == earlier {
			op := a.segment[len(a.segment)-1-i]
			for before := range a.Predecessors(op) {
				if inside(before) {
					a.keys[before] = min(a.keys[before], a.keys[op])
				}
			}
			continue
		}
		op := a.segment[i]
		for after := range a.Successors(op) {
			if inside(after) {
				a.keys[after] = max(a.keys[after], a.keys[op])
			}
		}
	}
	// Few operations are out of order, which suits an insertion sort.
	for i, op := range a.segment {
		for ; i > 0 && a.keys[a.segment[i-1]] > a.keys[op]; i-- {
			a.segment[i] = a.segment[i-1]
		}
		a.segment[i] = op
	}
}

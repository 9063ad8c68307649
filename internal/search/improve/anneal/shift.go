package anneal

// earliestEnd is the choice that leaves the option open until the operation is placed.
const earliestEnd = none

// shift is one operation's part in a move.
//
// A rank is a place in the list: the operation at position p has the rank 2p+1, so 2p is just ahead of it and 2p+2
// just behind. Operations of one rank keep their order.
type shift struct {
	op, rank, choice int32
	held             bool
	// origin and wasHeld are as in the kept schedule, and position is in its list.
	origin, position int32
	wasHeld          bool
	// placed says that the trial got as far as this operation.
	placed bool
}

// move is a change of a graph's list and choices that keeps every job's order. The graph only learns of it in a trial.
type move struct {
	*graph
	shifts []shift
}

func (mv *move) rankOf(op int32) int32 {
	n := &mv.nodes[op]
	if n.shift != none {
		return mv.shifts[n.shift].rank
	}
	return 2*n.position + 1
}

func (mv *move) rankAhead(op int32) int32  { return 2 * mv.nodes[op].position }
func (mv *move) rankBehind(op int32) int32 { return 2*mv.nodes[op].position + 2 }

// include returns an operation's shift, which is valid until another is included.
func (mv *move) include(op int32) *shift {
	n := &mv.nodes[op]
	if n.shift == none {
		n.shift = int32(len(mv.shifts))
		mv.shifts = append(mv.shifts, shift{
			op: op, rank: 2*n.position + 1, choice: mv.Choice[op], held: n.held,
			origin: n.machine, position: n.position, wasHeld: n.held,
		})
	}
	return &mv.shifts[n.shift]
}

// advance gives an operation a rank if that is an earlier one, and takes along the predecessors in its way.
func (mv *move) advance(op, rank int32) {
	for rank = max(rank, 2*mv.first); mv.rankOf(op) > rank; op = mv.nodes[op].predecessor {
		mv.include(op).rank = rank
		if mv.nodes[op].joins {
			for _, part := range mv.jobOf(op).After {
				mv.advance(mv.p.Jobs[part].Last, rank)
			}
		}
	}
}

// postpone gives an operation a rank if that is a later one, and takes along the successors in its way.
func (mv *move) postpone(op, rank int32) {
	for rank = min(rank, 2*int32(len(mv.Order))); mv.movable(op) && mv.rankOf(op) < rank; op = mv.nodes[op].successor {
		mv.include(op).rank = rank
		if mv.nodes[op].feeds {
			for _, assembly := range mv.jobOf(op).Before {
				mv.postpone(mv.p.Jobs[assembly].First, rank)
			}
		}
	}
}

// send gives an operation a choice and any rank.
func (mv *move) send(op, choice, rank int32) {
	mv.include(op).choice = choice
	mv.advance(op, rank)
	mv.postpone(op, rank)
}

// sortShifts puts the shifts in the order of the new list.
func (mv *move) sortShifts() {
	for i := 1; i < len(mv.shifts); i++ {
		s, at := mv.shifts[i], i
		for ; at > 0 && (mv.shifts[at-1].rank > s.rank || mv.shifts[at-1].rank == s.rank && mv.shifts[at-1].position > s.position); at-- {
			mv.shifts[at] = mv.shifts[at-1]
		}
		mv.shifts[at] = s
	}
	for i := range mv.shifts {
		mv.nodes[mv.shifts[i].op].shift = int32(i)
	}
}

func (mv *move) forget() {
	for i := range mv.shifts {
		mv.nodes[mv.shifts[i].op].shift = none
	}
	mv.shifts = mv.shifts[:0]
}

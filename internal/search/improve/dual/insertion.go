package dual

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// gap is a place on a server, with the head and tail that it gives an operation. It holds for the cuts of the order
// up to the one before position until.
type gap struct {
	head, tail shop.Time
	until      int32
}

// anchor says that the critical path survives a move which keeps the operation on a server, on one side of a position.
type anchor struct {
	server, position int32
}

func (a anchor) heldBy(m *mode) bool {
	return a.server == byJob || a.server == m.servers[0] || a.server == m.servers[1]
}

// tryInsertions rates every mode and place of the i-th operation of the path, by the longest path through it there.
func (ts *tabuSearch) tryInsertions(i int) {
	op := ts.path[i].op
	v, now := &ts.nodes[op], &ts.mode[op]
	low, high := int32(0), int32(len(ts.order))
	if v.jobPrev != ts.none() {
		low = ts.position[v.jobPrev] + 1
	}
	if v.jobNext != ts.none() {
		high = ts.position[v.jobNext]
	}
	head, tail := max(v.release, ts.end[v.jobPrev]+v.lagBefore), ts.tail[v.jobNext]+v.lagAfter
	if ts.cost(head+tail, &ts.modes[op][0], now) > ts.chosen.cost {
		return
	}
	ts.findGaps(op, low, high, head, tail)
	in, out := ts.anchors(i)
	for k := range ts.modes[op] {
		m := &ts.modes[op][k]
		if ts.cost(head+tail, m, now) > ts.chosen.cost {
			break
		}
		if ts.cost(max(ts.shortest[m.servers[0]], ts.shortest[m.servers[1]]), m, now) > ts.chosen.cost {
			continue
		}
		anchored := m.duration >= now.duration && in.heldBy(m) && out.heldBy(m)
		first, second := ts.gaps[m.servers[0]], ts.gaps[m.servers[1]]
		for len(first) > 0 && len(second) > 0 {
			cut := min(first[0].until, second[0].until)
			if !anchored || cut <= in.position || cut > out.position {
				ts.consider(move{op, cut, m, ts.cost(max(first[0].head, second[0].head)+max(first[0].tail, second[0].tail), m, now)})
			}
			if first[0].until == cut {
				first = first[1:]
			}
			if second[0].until == cut {
				second = second[1:]
			}
		}
	}
}

func (ts *tabuSearch) cost(headAndTail shop.Time, m, now *mode) int64 {
	return costScale*(headAndTail+m.duration) + ts.workWeight*(m.duration-now.duration)
}

func (ts *tabuSearch) consider(m move) {
	if m.cost < ts.chosen.cost {
		ts.chosen, ts.ties = m, 1
	} else if m.cost == ts.chosen.cost {
		if ts.ties++; ts.rng.IntN(ts.ties) == 0 {
			ts.chosen = m
		}
	}
}

// anchors returns what ties the i-th operation to the path before and after it. Inside a block, those are the block's ends.
func (ts *tabuSearch) anchors(i int) (in, out anchor) {
	path := ts.path
	in, out = anchor{path[i].server, -1}, anchor{byJob, int32(len(ts.order))}
	if i+1 < len(path) {
		out.server = path[i+1].server
	}
	first, last := i-1, i+1
	if in.server == out.server && in.server != byJob {
		for path[first].server == in.server {
			first--
		}
		for last+1 < len(path) && path[last+1].server == in.server {
			last++
		}
	}
	if in.server != byJob {
		in.position = ts.position[path[first].op]
	}
	if out.server != byJob {
		out.position = ts.position[path[last].op]
	}
	return in, out
}

// findGaps lists, for each server of an operation, the places between the cuts low and high, as if it were absent.
func (ts *tabuSearch) findGaps(op, low, high int32, head, tail shop.Time) {
	at, v := ts.position[op], &ts.nodes[op]
	ends, tails := ts.endWithout, ts.tailWithout
	for _, other := range ts.order[at+1 : high] {
		w := &ts.nodes[other]
		ends[other] = max(w.release, ends[w.jobPrev]+w.lagBefore, ends[bypass(w.prev[0], op, v.prev[0])], ends[bypass(w.prev[1], op, v.prev[1])]) +
			ts.mode[other].duration
	}
	for _, other := range slices.Backward(ts.order[low:at]) {
		w := &ts.nodes[other]
		tails[other] = max(tails[w.jobNext]+w.lagAfter, tails[bypass(w.next[0], op, v.next[0])], tails[bypass(w.next[1], op, v.next[1])]) +
			ts.mode[other].duration
	}
	for _, server := range ts.eligible[op] {
		sequence, gaps := ts.sequences[server], ts.gaps[server][:0]
		k, end := 0, len(sequence)
		for k < end {
			if middle := (k + end) / 2; ts.position[sequence[middle]] < low {
				k = middle + 1
			} else {
				end = middle
			}
		}
		next, shortest := gap{head, tail, high}, shop.Never
		if k > 0 {
			next.head = max(head, ends[sequence[k-1]])
		}
		for _, other := range sequence[k:] {
			if other == op {
				continue
			}
			if next.tail = max(tail, tails[other]); ts.position[other] >= high {
				break
			}
			next.until = ts.position[other]
			gaps, shortest = append(gaps, next), min(shortest, next.head+next.tail)
			next = gap{max(head, ends[other]), tail, high}
		}
		ts.gaps[server], ts.shortest[server] = append(gaps, next), min(shortest, next.head+next.tail)
	}
	for _, other := range ts.order[low:high] {
		ends[other], tails[other] = ts.end[other], ts.tail[other]
	}
}

// bypass returns a neighbour, or what lies beyond it if it is the absent operation.
func bypass(neighbour, absent, beyond int32) int32 {
	if neighbour == absent {
		return beyond
	}
	return neighbour
}

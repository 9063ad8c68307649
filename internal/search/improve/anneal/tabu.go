package anneal

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// A reversed pair stays reversed for tenure steps, and up to as long again.
	tenure = 5
	// tabuBits is the size of the tabu list, which hashes pairs.
	tabuBits = 14
)

// tabuSearch reorders the blocks of a critical path, to lower the greatest lateness against a target for each job.
//
// It is package tabu's search for what that one's graph cannot hold: changeovers, and calendars that differ between
// machines. It changes no choice. On plain shops its moves take 4.4 times as long as that package's
// (BenchmarkTabuSearches), and find schedules as short (TestTabuSearchMatchesThatOfPlainShops).
type tabuSearch struct {
	*graph
	rng *search.RNG
	// targets holds, by job, the instant by which it is meant to end.
	targets []shop.Time
	latest  []latest
	path    []int32
	block   []blockOp
	// stays and dragged are the two parts of a stretch of the list that a move reorders.
	stays, dragged []int32

	// forbidden holds, by pair, the step until which one operation may not precede another.
	forbidden [1 << tabuBits]int
	step      int
	// chosen is the best allowed move so far in this step, and fallback a random forbidden one.
	chosen, fallback insertion
	ties, refused    int
	// aspiration is the lateness below which a forbidden move is allowed.
	aspiration shop.Time
	// lateness is that of the path. Behind a break, a block can be less late by unseen, which its moves then add.
	lateness, unseen shop.Time
}

// insertion puts op behind prev. Lateness is by how much the paths through what it changes would miss their targets.
type insertion struct {
	op, prev int32
	lateness shop.Time
}

func newTabuSearch(g *graph) *tabuSearch {
	return &tabuSearch{graph: g, targets: make([]shop.Time, len(g.p.Jobs)), latest: make([]latest, len(g.nodes))}
}

// advance makes the best move on the critical path to a job's end. It reports false where there is none, or where an
// operation then finds no time.
func (t *tabuSearch) advance(job int32, lateness shop.Time) bool {
	t.step, t.lateness = t.step+1, lateness
	t.chosen, t.fallback, t.ties, t.refused = insertion{op: none, lateness: shop.Never}, insertion{op: none}, 0, 0
	t.tracePath(t.p.Jobs[job].Last)
	t.rateBlocks()
	if t.chosen.op == none {
		t.chosen = t.fallback
	}
	return t.chosen.op != none && t.insert(t.chosen.op, t.chosen.prev)
}

// tracePath lists, from op back, the operations that each held up the one after it.
func (t *tabuSearch) tracePath(op int32) {
	t.path = t.path[:0]
	for coins := t.rng.Uint64(); t.movable(op); coins = coins>>1 | coins<<63 {
		t.path = append(t.path, op)
		n := &t.nodes[op]
		supplier, ready := t.supplier(op)
		if ready < n.floor {
			supplier, ready = t.void, n.floor
		}
		if op = supplier; t.nodes[n.prev].finish+n.changeover+shop.Time(coins&1) > t.machines[n.machine].calendar.Worked(ready) {
			op = n.prev
		}
	}
}

func pair(first, second int32) uint32 {
	return (uint32(first)*0x9e3779b1 + uint32(second)*0x85ebca6b) >> (32 - tabuBits)
}

func (t *tabuSearch) isForbidden(first, second int32) bool {
	return t.forbidden[pair(first, second)] > t.step
}

// consider weighs a move against the best so far.
func (t *tabuSearch) consider(move insertion, forbidden bool) {
	switch {
	case move.lateness > t.chosen.lateness:
	case forbidden && (move.lateness >= t.aspiration || t.unseen != 0):
		if t.refused++; t.chosen.op == none && t.rng.IntN(t.refused) == 0 {
			t.fallback = move
		}
	case move.lateness < t.chosen.lateness:
		t.chosen, t.ties = move, 1
	default:
		if t.ties++; t.rng.IntN(t.ties) == 0 {
			t.chosen = move
		}
	}
}

// insert makes a move and forbids its reverse. One that would close a cycle is forbidden itself instead.
func (t *tabuSearch) insert(op, prev int32) bool {
	n, until := &t.nodes[op], t.step+1+tenure+t.rng.IntN(tenure+1)
	later := t.nodes[prev].position > n.position
	first, last := t.nodes[prev].next, op
	if later {
		first, last = op, prev
	}
	from, to := t.nodes[first].position, t.nodes[last].position
	acyclic := t.reorder(t.Order[from:to+1], later)
	for passed := first; ; passed = t.nodes[passed].next {
		if later == acyclic {
			t.forbidden[pair(op, passed)] = until
		} else {
			t.forbidden[pair(passed, op)] = until
		}
		if passed == last {
			break
		}
	}
	if !acyclic {
		return true
	}
	t.nodes[n.prev].next, t.nodes[n.next].prev = n.next, n.prev
	n.prev, n.next = prev, t.nodes[prev].next
	t.nodes[prev].next, t.nodes[n.next].prev = op, op
	for at := from; at <= to; at++ {
		t.nodes[t.Order[at]].position = at
	}
	for _, other := range t.Order[from:] {
		o := &t.nodes[other]
		m := &t.machines[o.machine]
		m.last = o.prev
		if t.time(other, o, m); o.end >= shop.Never {
			return false
		}
	}
	t.updateLatest(to)
	return true
}

// reorder takes a window's first operation and all that wait for it to the window's end, or its last and all that it
// waits for to the start. It reports false, and changes nothing, where that would take along the other end too.
func (t *tabuSearch) reorder(window []int32, later bool) bool {
	t.trial++
	t.stays, t.dragged = t.stays[:0], t.dragged[:0]
	for i := range window {
		op := window[i]
		if !later {
			op = window[len(window)-1-i]
		}
		if i > 0 && t.nodes[op].affected != t.trial {
			t.stays = append(t.stays, op)
			continue
		}
		if i == len(window)-1 {
			return false
		}
		t.dragged = append(t.dragged, op)
		t.markNeighbours(op, later, i > 0)
	}
	copy(window[copy(window, t.stays):], t.dragged)
	if !later {
		slices.Reverse(window)
	}
	return true
}

// markNeighbours marks an operation's successors or predecessors, with machine also the one on its machine.
func (t *tabuSearch) markNeighbours(op int32, later, machine bool) {
	n, job := &t.nodes[op], t.jobOf(op)
	inJob, onMachine := n.predecessor, n.prev
	if later {
		inJob, onMachine = n.successor, n.next
	}
	if t.nodes[inJob].affected = t.trial; machine {
		t.nodes[onMachine].affected = t.trial
	}
	if later && n.feeds {
		for _, assembly := range job.Before {
			t.nodes[t.p.Jobs[assembly].First].affected = t.trial
		}
	}
	if !later && n.joins {
		for _, part := range job.After {
			t.nodes[t.p.Jobs[part].Last].affected = t.trial
		}
	}
}

package dual

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// A moved operation is tabu for leastTenure moves, plus up to tenureShare of the critical path's length.
	leastTenure = 2
	tenureShare = 0.5
	// mostCandidates is how many operations of the critical path are tried for one move.
	mostCandidates = 12
	// Added work counts against a move by up to mostWorkWeight, in a shop whose scarcest kind of server is always busy,
	// and not at all where it is busy for less than idleLoad of the time.
	mostWorkWeight = 4
	idleLoad       = 0.5
	// costScale is the cost of one tick of path length.
	costScale = 16
	// byJob marks an arc of the critical path that no server makes.
	byJob = -1
)

// tabuSearch is one thread's search.
type tabuSearch struct {
	graph
	rng        *search.RNG
	workWeight int64
	tabuUntil  []int
	path       []pathStep
	// sequences holds each server's operations, and gaps the places on it for the operation under trial.
	sequences [][]int32
	gaps      [][]gap
	// shortest is, by server, the least head plus tail of those places.
	shortest []shop.Time
	// endWithout and tailWithout are end and tail, but for the absence of that operation.
	endWithout, tailWithout []shop.Time
	candidates              []int

	chosen    move
	ties      int
	bestOrder []int32
	bestModes []mode
}

// pathStep is an operation of the critical path, and the server that leads to it.
type pathStep struct {
	op, server int32
}

// move gives an operation a mode, and puts it before a position.
type move struct {
	op, before int32
	mode       *mode
	cost       int64
}

func newTabuSearch(m *model) *tabuSearch {
	n := len(m.modes)
	return &tabuSearch{
		graph: newGraph(m), tabuUntil: make([]int, n), sequences: make([][]int32, m.servers), gaps: make([][]gap, m.servers),
		shortest: make([]shop.Time, m.servers), endWithout: make([]shop.Time, n+1), tailWithout: make([]shop.Time, n+1),
	}
}

// run leaves the graph at the best solution that it meets.
func (ts *tabuSearch) run(t *improve.Task) {
	ts.rng = t.RNG
	clear(ts.tabuUntil)
	best, moves := shop.Never, 0
	for ; ; moves++ {
		if ts.time(); ts.makespan < best {
			best, ts.bestOrder, ts.bestModes = ts.makespan, append(ts.bestOrder[:0], ts.order...), append(ts.bestModes[:0], ts.mode...)
			ts.weighWork()
		}
		if moves >= t.Moves || best <= t.Goal.Target || t.Expired() {
			break
		}
		ts.centre()
		ts.tracePath()
		if ts.choose(moves); ts.chosen.mode != nil {
			ts.apply(&ts.chosen)
			ts.tabuUntil[ts.chosen.op] = moves + 1 + leastTenure + t.RNG.IntN(1+int(tenureShare*float64(len(ts.path))))
		}
	}
	t.CountMoves(moves)
	copy(ts.order, ts.bestOrder)
	copy(ts.mode, ts.bestModes)
	ts.time()
}

func (ts *tabuSearch) weighWork() {
	load := min(1, float64(ts.leastWork)/float64(max(1, ts.makespan)*shop.Time(ts.width)))
	pressure := max(0, load-idleLoad) / (1 - idleLoad)
	ts.workWeight = int64(costScale * mostWorkWeight * pressure * pressure)
}

// tracePath picks a critical path at random, from its first operation to its last.
func (ts *tabuSearch) tracePath() {
	op, ties := ts.none(), 0
	for _, job := range ts.p.Jobs {
		if ts.end[job.Last] == ts.makespan {
			if ties++; ts.rng.IntN(ties) == 0 {
				op = job.Last
			}
		}
	}
	for ts.path = ts.path[:0]; op != ts.none(); {
		v, start := &ts.nodes[op], ts.end[op]-ts.mode[op].duration
		step, before := pathStep{op, byJob}, ts.none()
		if ties = 0; v.jobPrev != ts.none() && ts.end[v.jobPrev]+v.lagBefore == start {
			before, ties = v.jobPrev, 1
		}
		for side, prev := range v.prev {
			if prev != ts.none() && prev != v.jobPrev && ts.end[prev] == start {
				if ties++; ties == 1 || ts.rng.IntN(ties) == 0 {
					before, step.server = prev, ts.mode[op].servers[side]
				}
			}
		}
		ts.path, op = append(ts.path, step), before
	}
	slices.Reverse(ts.path)
}

// choose finds the best move among a sample of the path's operations that are not tabu.
func (ts *tabuSearch) choose(now int) {
	for s := range ts.sequences {
		ts.sequences[s] = ts.sequences[s][:0]
	}
	for _, op := range ts.order {
		for _, s := range ts.mode[op].servers {
			ts.sequences[s] = append(ts.sequences[s], op)
		}
	}
	ts.sequences[ts.noServer()] = ts.sequences[ts.noServer()][:0]
	copy(ts.endWithout, ts.end)
	copy(ts.tailWithout, ts.tail)

	ts.chosen, ts.candidates = move{cost: shop.Never}, ts.candidates[:0]
	for i, step := range ts.path {
		if ts.tabuUntil[step.op] <= now {
			ts.candidates = append(ts.candidates, i)
		}
	}
	search.Shuffle(ts.rng, ts.candidates)
	for tried, i := range ts.candidates {
		if tried >= mostCandidates && ts.chosen.mode != nil {
			break
		}
		ts.tryInsertions(i)
	}
	if ts.chosen.mode == nil {
		ts.tryInsertions(ts.rng.IntN(len(ts.path)))
	}
}

func (ts *tabuSearch) apply(m *move) {
	from, to := int(ts.position[m.op]), int(m.before)
	if to > from {
		to--
		copy(ts.order[from:], ts.order[from+1:to+1])
	} else {
		copy(ts.order[to+1:], ts.order[to:from])
	}
	ts.order[to], ts.mode[m.op] = m.op, *m.mode
}

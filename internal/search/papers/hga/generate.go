package hga

import (
	"math"
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// deferralBudget keeps long queues from costing the square of their length.
const deferralBudget = 200_000

// generator builds parameterized active schedules.
type generator struct {
	delays
	p       *shop.Problem
	builder *decode.Builder
	// deferralsEach is how often, for each step, an operation may be passed over because its machine is taken.
	deferralsEach int

	sorter decode.Sorter
	// ranks holds each operation's place by falling priority.
	ranks    []int32
	choices  []int32
	open     readyTree
	finishes decode.Heap[int64]
}

func newGenerator(p *shop.Problem, a Algorithm) *generator {
	n := len(p.Ops)
	g := &generator{
		p: p, builder: decode.NewBuilder(p), sorter: decode.NewSorter(n), ranks: make([]int32, n), choices: make([]int32, n),
		open: newReadyTree(n), finishes: make(decode.Heap[int64], 0, n), delays: newDelays(p, a),
	}
	if g.waitForMachine {
		g.deferralsEach = max(2, deferralBudget/n)
	}
	return g
}

// generate returns a chromosome's schedule, valid until the next call. Where it misses a pin, the delays give way:
// a machine may have to wait for longer than they allow.
func (g *generator) generate(keys []key) *shop.Schedule {
	byPriority := g.read(keys)
	s := g.build(keys, byPriority, g.least)
	if g.builder.MissesPin() && g.least != shop.Never {
		return g.build(keys, byPriority, shop.Never)
	}
	return s
}

// build is Fig. 6.
func (g *generator) build(keys []key, byPriority []int32, leastDelay shop.Time) *shop.Schedule {
	n := len(g.p.Ops)
	g.finishes = g.finishes[:0]
	unlocked := g.builder.Begin(decode.Active, g.choices)
	now, credit := shop.Time(0), 0
	for _, delayKey := range keys[n : 2*n] {
		for _, op := range unlocked {
			g.open.set(g.ranks[op], g.builder.Ready(op))
		}
		delay := leastDelay + g.delay(delayKey)
		var rank int32
		for credit += g.deferralsEach; ; credit-- {
			now = g.advance(now, delay)
			rank = g.open.firstReadyBy(now + delay)
			if credit == 0 {
				break
			}
			// The tree learns that a machine is taken only when an operation that waits for it comes up.
			start := g.builder.Start(byPriority[rank], g.choices[byPriority[rank]])
			if start <= now+delay {
				break
			}
			g.open.set(rank, start)
		}
		g.open.set(rank, closed)
		op := byPriority[rank]
		unlocked = g.builder.Place(op, g.choices[op])
		g.finishes.Push(decode.Entry[int64]{Key: g.builder.End(op)})
	}
	return g.builder.Finish()
}

// read takes the machines and ranks from the keys, and returns the operations by falling priority.
func (g *generator) read(keys []key) []int32 {
	n := len(g.p.Ops)
	for op, k := range keys[2*n:] {
		g.choices[op] = k.choice(len(g.p.Ops[op].Options))
	}
	for op, k := range keys[:n] {
		g.sorter.Keys()[op] = uint64(one - 1 - k)
	}
	byPriority := g.sorter.Sort()
	for rank, op := range byPriority {
		g.ranks[op] = int32(rank)
	}
	return byPriority
}

// advance goes from one finish time to the next until an operation is ready within the delay. With releases and
// lags, an operation may become ready between two finishes.
func (g *generator) advance(now, delay shop.Time) shop.Time {
	earliest := g.open.earliest()
	for now+delay < earliest {
		if len(g.finishes) == 0 || g.finishes[0].Key > earliest {
			return earliest
		}
		now = max(now, g.finishes.Pop().Key)
	}
	return now
}

// closed stands in a readyTree for an operation that is placed, or whose predecessors are not.
const closed = math.MaxInt64

// readyTree finds the eligible operation of the highest priority without a scan of all jobs. Its leaves are ready
// times by rank, and each node holds the least below it.
type readyTree []shop.Time

func newReadyTree(n int) readyTree {
	tree := make(readyTree, 2<<bits.Len(uint(n-1)))
	for i := range tree {
		tree[i] = closed
	}
	return tree
}

func (t readyTree) earliest() shop.Time {
	return t[1]
}

func (t readyTree) set(rank int32, ready shop.Time) {
	node := len(t)/2 + int(rank)
	for t[node] = ready; node > 1; node >>= 1 {
		ready = min(ready, t[node^1])
		t[node>>1] = ready
	}
}

func (t readyTree) firstReadyBy(limit shop.Time) int32 {
	node := 1
	for node < len(t)/2 {
		// The sign bit steps right without a branch, which the processor could not predict.
		node = 2*node + int(uint64(limit-t[2*node])>>63)
	}
	return int32(node - len(t)/2)
}

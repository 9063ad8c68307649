package rich

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// A move stays forbidden for its tenure, and up to as long again.
	orderTenure   = 6
	machineTenure = 10
	banBits       = 15
)

// tabuSearch shortens the makespan of a plan. Each step rates the moves of one critical path from the operations'
// earliest and latest times, without timing any of them, and makes the best that is not forbidden.
type tabuSearch struct {
	*plan
	rng *search.RNG
	// deadline is the makespan that the latest times keep to.
	deadline shop.Time
	latest   []latest
	pinned   []int32
	path     []int32
	block    []blockOp

	// bans holds, by a hash of a pair, the step until which one operation may not precede another or take a machine.
	bans [1 << banBits]int32
	step int32
	// chosen is the best allowed move so far in this step, and fallback a random forbidden one.
	chosen, fallback tabuMove
	ties, forbidden  int
	// aspiration is the lateness below which a forbidden move is allowed, as it promises a new best.
	aspiration shop.Time
}

// tabuMove puts op behind prev. Lateness is by how much the paths through what it changes would pass the deadline.
type tabuMove struct {
	op, choice, prev int32
	lateness         shop.Time
}

func newTabuSearch(pl *plan) *tabuSearch {
	t := &tabuSearch{plan: pl, latest: make([]latest, len(pl.nodes))}
	for op := range pl.p.Ops {
		if pl.p.Ops[op].Pin != shop.Unpinned {
			t.pinned = append(t.pinned, int32(op))
		}
	}
	return t
}

// begin starts a search of the plan as it now is.
func (t *tabuSearch) begin(rng *search.RNG) {
	t.rng, t.step, t.deadline = rng, 0, -1
	clear(t.bans[:])
	t.aimAt(t.makespan())
}

// suitsTabu reports whether the next child is better served by tabu search than by annealing.
func (pop *population) suitsTabu() bool {
	return pop.rank.lead == objective.Makespan && len(pop.p.Ops) > smallShop && len(pop.run.Archive().Points()) > 0 && pop.predictable
}

// predictable reports whether latest times tell what a move does. They do not where much work must wait for a
// stretch that is long enough for it.
func predictable(p *shop.Problem) bool {
	waiting := 0
	for i := range p.Ops {
		o := &p.Ops[i]
		waiting += count(o.Uninterrupted && slices.ContainsFunc(o.Options, func(x shop.Option) bool {
			return p.Machines[x.Machine].Calendar.Hours().Shifts != nil || len(p.Machines[x.Machine].Calendar.Hours().Downtime) > 3
		}))
	}
	return waiting*50 <= len(p.Ops)
}

// searchTabu makes tabu moves until the child has gone its length without a gain.
func (l *lane) searchTabu() {
	if l.search == nil {
		l.search = newTabuSearch(l.plan)
	}
	t := l.search
	if l.steps == 0 {
		t.begin(l.rng)
	}
	for l.busy() {
		if l.steps-l.lastGain >= l.child.length || t.step == math.MaxInt32/2 || !t.advance(l.bestScore.values[objective.Makespan]) {
			l.grown = true
			break
		}
		l.steps++
		l.work += len(l.nodes)/2 + 4*len(t.path)
		_, pinDelay := t.missedPin()
		makespan, best := l.makespan(), &l.bestScore
		if pinDelay < best.pinDelay || pinDelay == best.pinDelay && makespan < best.values[objective.Makespan] {
			s := score{pinDelay: pinDelay}
			s.values[objective.Makespan], s.values[objective.TotalWorkload] = makespan, l.workload
			l.keepBest(&s)
			t.aimAt(makespan)
		}
	}
	l.sortByStart()
	l.reprice()
	l.finds.consider(l.plan, l.measure())
}

// missedPin returns the operation that is furthest past its pin, or none, and the sum of all such delays.
func (t *tabuSearch) missedPin() (worst int32, sum shop.Time) {
	worst = none
	var most shop.Time
	for _, op := range t.pinned {
		delay := t.Start[op] - t.p.Ops[op].Pin
		if sum += delay; delay > most {
			worst, most = op, delay
		}
	}
	return worst, sum
}

// advance makes one move, and reports whether there was any.
func (t *tabuSearch) advance(best shop.Time) bool {
	t.step++
	last, pinDelay := t.missedPin()
	if last == none {
		last = t.lastToEnd()
	}
	if len(t.pinned) > 0 {
		// Measured against the present makespan, a move that misses a pin is worse than any that gains time.
		t.aimAt(t.makespan())
	}
	t.aspiration = best - t.deadline
	t.chosen, t.fallback, t.ties, t.forbidden = tabuMove{op: none, lateness: shop.Never}, tabuMove{op: none}, 0, 0
	t.tracePath(last)
	t.rateBlocks()
	t.rateMachines()
	m := t.chosen
	if m.op == none {
		m = t.fallback
	}
	if m.op == none {
		return false
	}
	t.ban(m)
	t.make(m, pinDelay)
	return true
}

// make applies a move, unless it closes a cycle or misses the pins by more than now; then it forbids it.
func (t *tabuSearch) make(m tabuMove, pinDelay shop.Time) {
	left := t.nodes[m.op].prev
	acyclic := t.move(m.op, m.choice, m.prev)
	first, last := t.disturbed()
	if e := t.edits[0]; e.length > 0 {
		first, last = min(first, e.from), max(last, e.from+e.length-1)
	}
	if acyclic && t.timeFrom(first) {
		if _, delay := t.missedPin(); delay == 0 || pinDelay > 0 {
			t.forget()
			if left != none {
				last = max(last, t.nodes[left].position)
			}
			t.setLatest(last)
			return
		}
	}
	t.undo()
	t.timeFrom(first)
	t.bans[pair(m.op, ^m.prev<<8)] = t.banEnd(machineTenure)
}

func pair(a, b int32) uint32 {
	return (uint32(a)*0x9e3779b1 + uint32(b)*0x85ebca6b) >> (32 - banBits)
}

func (t *tabuSearch) banned(a, b int32) bool {
	return t.bans[pair(a, b)] > t.step
}

func (t *tabuSearch) banEnd(tenure int) int32 {
	return t.step + int32(1+tenure+t.rng.IntN(tenure+1))
}

// ban forbids what would undo a move.
func (t *tabuSearch) ban(m tabuMove) {
	n := &t.nodes[m.op]
	if m.choice != t.Choice[m.op] {
		t.bans[pair(m.op, ^n.machine)] = t.banEnd(machineTenure)
		return
	}
	until := t.banEnd(orderTenure)
	if m.prev != none && t.nodes[m.prev].position > n.position {
		for passed := m.op; passed != m.prev; {
			passed = t.nodes[passed].next
			t.bans[pair(m.op, passed)] = until
		}
		return
	}
	for passed := n.prev; passed != m.prev; passed = t.nodes[passed].prev {
		t.bans[pair(passed, m.op)] = until
	}
}

// weigh considers a move.
func (t *tabuSearch) weigh(m tabuMove, forbidden bool) {
	switch {
	case m.lateness > t.chosen.lateness || t.banned(m.op, ^m.prev<<8):
	case forbidden && (m.lateness >= t.aspiration || m.choice != t.Choice[m.op]):
		if t.forbidden++; t.chosen.op == none && t.rng.IntN(t.forbidden) == 0 {
			t.fallback = m
		}
	case m.lateness < t.chosen.lateness:
		t.chosen, t.ties = m, 1
	default:
		if t.ties++; t.rng.IntN(t.ties) == 0 {
			t.chosen = m
		}
	}
}

// lastToEnd returns one of the operations that end the plan.
func (t *tabuSearch) lastToEnd() int32 {
	last, ties := t.p.Jobs[0].Last, 0
	for i := range t.p.Jobs {
		switch op := t.p.Jobs[i].Last; {
		case t.End[op] > t.End[last]:
			last, ties = op, 1
		case t.End[op] == t.End[last]:
			if ties++; t.rng.IntN(ties) == 0 {
				last = op
			}
		}
	}
	return last
}

// tracePath lists, from op back, the operations that each held up the one after it.
func (t *tabuSearch) tracePath(op int32) {
	t.path = t.path[:0]
	for coins := t.rng.Uint64(); op != none; coins = coins>>1 | coins<<63 {
		t.path = append(t.path, op)
		n, supplier := &t.nodes[op], t.supplier(op)
		byJob, byMachine := n.floor, shop.Time(-1)
		if supplier != none && t.End[supplier]+t.p.Ops[supplier].Lag >= byJob {
			byJob = t.End[supplier] + t.p.Ops[supplier].Lag
		} else {
			supplier = none
		}
		if t.waitsForMachine(op) {
			byMachine = t.Start[op]
		} else if n.prev != none {
			byMachine = t.End[n.prev] + n.setup
		}
		if op = supplier; byMachine+shop.Time(coins&1) > byJob {
			op = n.prev
		}
	}
}

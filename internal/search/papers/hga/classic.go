package hga

import (
	"math/bits"

	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The largest shop of a classicGenerator, which scans all jobs at each step and has a bit for each instant.
const (
	classicJobs       = 64
	classicOperations = 1000
	classicHorizon    = 1 << 17
)

// classicGenerator builds the schedules of generator on small textbook job shops, 2.6 times as fast
// (BenchmarkGenerateClassic). A test holds the two equal.
type classicGenerator struct {
	delays
	p        *shop.Problem
	schedule shop.Schedule
	// slots are by operation, and end with one that stands before the first on every machine.
	slots []slot
	// By job: its next operation, that one's priority, and the instant that must lie within the delay.
	heads      []head
	priorities []int64
	eligibleAt []shop.Time
	// By machine: its last operation, and a bit for each job whose next operation needs it.
	last    []int32
	waiting []uint64
	// finishes has a bit for each instant at which a placed operation ends.
	finishes []uint64
	placed   []int32
	sorter   decode.Sorter
}

type slot struct {
	start, end, duration shop.Time
	machine              int32
	// prev and next are the neighbours on the machine. Until it is placed, an operation has those that it would get.
	prev, next int32
}

type head struct {
	op    int32
	ready shop.Time
}

// newClassicGenerator returns nil for any other shop.
func newClassicGenerator(p *shop.Problem, a Algorithm) *classicGenerator {
	n, jobs := len(p.Ops), len(p.Jobs)
	if p.Features() != 0 || p.Flexible() || jobs > classicJobs || n > classicOperations {
		return nil
	}
	slots, horizon := make([]slot, n+1), shop.Time(0)
	for op := range p.Ops {
		option := p.Ops[op].Options[0]
		if horizon += option.Duration; horizon > classicHorizon || option.Duration == 0 || p.Ops[op].Earliest > 0 {
			return nil
		}
		slots[op] = slot{duration: option.Duration, machine: option.Machine}
	}
	return &classicGenerator{
		delays: newDelays(p, a), p: p, slots: slots,
		schedule: shop.Schedule{Order: make([]int32, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)},
		heads:    make([]head, jobs), priorities: make([]int64, jobs), eligibleAt: make([]shop.Time, jobs),
		last: make([]int32, len(p.Machines)), waiting: make([]uint64, len(p.Machines)),
		finishes: make([]uint64, horizon/64+1), placed: make([]int32, n), sorter: decode.NewSorter(n),
	}
}

func (g *classicGenerator) generate(keys []key) *shop.Schedule {
	n := len(g.placed)
	clear(g.finishes)
	for m := range g.last {
		g.last[m] = int32(n)
	}
	for job := range g.heads {
		g.open(job, g.p.Jobs[job].First, 0, keys)
	}
	now, starts := shop.Time(0), g.sorter.Keys()
	for step, delayKey := range keys[n : 2*n] {
		delay := g.least + g.delay(delayKey)
		job := g.firstEligibleBy(now + delay)
		if job < 0 {
			now = g.firstFinishFrom(g.earliest() - delay)
			job = g.firstEligibleBy(now + delay)
		}
		op := g.heads[job].op
		g.place(job, op)
		g.placed[step], starts[step] = op, uint64(g.slots[op].start)
		if op != g.p.Jobs[job].Last {
			g.open(job, op+1, g.slots[op].end, keys)
		}
	}
	for rank, step := range g.sorter.Sort() {
		g.schedule.Order[rank] = g.placed[step]
	}
	return &g.schedule
}

// open makes an operation its job's next. The low bits of its priority name the job, and favour the first in a tie.
func (g *classicGenerator) open(job int, op int32, ready shop.Time, keys []key) {
	g.heads[job], g.eligibleAt[job] = head{op, ready}, ready
	g.priorities[job] = int64(keys[op])*classicJobs + int64(classicJobs-1-job)
	g.waiting[g.slots[op].machine] |= 1 << job
	g.findSlot(job)
}

// findSlot gives a job's next operation the first gap that holds it.
func (g *classicGenerator) findSlot(job int) {
	slots, ready := g.slots, g.heads[job].ready
	s := &slots[g.heads[job].op]
	later := g.last[s.machine]
	s.start, s.prev, s.next = max(ready, slots[later].end), later, shop.None
	for slots[later].start >= ready+s.duration {
		earlier := slots[later].prev
		if start := max(ready, slots[earlier].end); start+s.duration <= slots[later].start {
			s.start, s.prev, s.next = start, earlier, later
		}
		later = earlier
	}
	if g.waitForMachine {
		g.eligibleAt[job] = s.start
	}
}

func (g *classicGenerator) place(job int, op int32) {
	s := &g.slots[op]
	s.end = s.start + s.duration
	g.schedule.Start[op], g.schedule.End[op] = s.start, s.end
	g.finishes[s.end>>6] |= 1 << (s.end & 63)
	if s.next == shop.None {
		g.last[s.machine] = op
	} else {
		g.slots[s.next].prev = op
	}
	g.eligibleAt[job] = closed
	g.waiting[s.machine] &^= 1 << job
	for others := g.waiting[s.machine]; others != 0; others &= others - 1 {
		g.findSlot(bits.TrailingZeros64(others))
	}
}

// firstEligibleBy returns the eligible job of the highest priority, or -1. The sign bit stands in for a branch,
// which the processor could not predict; inlined, this scan and the next would be compiled to such branches.
//
//go:noinline
func (g *classicGenerator) firstEligibleBy(limit shop.Time) int {
	best, priorities := int64(-1), g.priorities[:len(g.eligibleAt)]
	for job, at := range g.eligibleAt {
		best = max(best, priorities[job]|(limit-at)>>63)
	}
	if best < 0 {
		return -1
	}
	return classicJobs - 1 - int(best%classicJobs)
}

//go:noinline
func (g *classicGenerator) earliest() shop.Time {
	earliest := shop.Time(closed)
	for _, at := range g.eligibleAt {
		earliest = min(earliest, at)
	}
	return earliest
}

func (g *classicGenerator) firstFinishFrom(t shop.Time) shop.Time {
	for g.finishes[t>>6]>>(t&63) == 0 {
		t = (t>>6 + 1) << 6
	}
	return t + shop.Time(bits.TrailingZeros64(g.finishes[t>>6]>>(t&63)))
}

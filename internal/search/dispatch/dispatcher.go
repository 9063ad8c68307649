// Package dispatch builds schedules by dispatching rules. An operation that becomes ready joins the queue of the
// machine that would end it first, and a machine that becomes free takes from its queue what the rule prefers.
package dispatch

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Build returns the schedule of a rule. Ties go by a random order of the jobs, or by their own where rng is nil.
// It keeps pinned slots free, but may miss a pin that is hard to reach: see Problem.PinDelay.
func Build(p *shop.Problem, rule Rule, rng *search.RNG) *shop.Schedule {
	schedule := *New(p).Build(rule, rng)
	return &schedule
}

// Dispatcher builds one schedule after another for a problem. Each is valid until the next.
type Dispatcher struct {
	p *shop.Problem
	// Either builder or timelines is set.
	builder   *decode.Builder
	timelines *timetable.Builder
	outlook   *outlook
	queues    []queue
	choices   []int32
	// ranks holds each job's place in the order that breaks ties.
	ranks []int32
	// events are keyed by twice their time, plus one for a machine's choice, which so sees all arrivals of its instant.
	events decode.Heap[int64]

	rule      Rule
	setupCost float64
	composite bool
}

// New returns a dispatcher for the problem.
func New(p *shop.Problem) *Dispatcher {
	d := &Dispatcher{
		p:       p,
		outlook: newOutlook(p),
		queues:  make([]queue, len(p.Machines)),
		choices: make([]int32, len(p.Ops)),
		ranks:   make([]int32, len(p.Jobs)),
	}
	if p.Features().Within(queueFeatures) {
		d.builder = decode.NewBuilder(p)
	} else {
		d.timelines = timetable.NewBuilder(p)
	}
	return d
}

// Build is the package's Build.
func (d *Dispatcher) Build(rule Rule, rng *search.RNG) *shop.Schedule {
	d.rankJobs(rng)
	return d.simulate(rule, false)
}

// Composite is the CDR-Bootstrap algorithm of Ho and Tay (2004, Fig. 3). It differs from Build in two ways: an
// operation that finds its machine idle starts at once, and a job's first takes the first idle machine that can run it.
func (d *Dispatcher) Composite(rule Rule, rng *search.RNG) *shop.Schedule {
	d.rankJobs(rng)
	return d.simulate(rule, true)
}

func (d *Dispatcher) rankJobs(rng *search.RNG) {
	for j := range d.ranks {
		d.ranks[j] = int32(j)
	}
	if rng != nil {
		search.Shuffle(rng, d.ranks)
	}
}

func (d *Dispatcher) rank(op int32) int32 {
	return d.ranks[d.p.Ops[op].Job]
}

func (d *Dispatcher) option(op int32) shop.Option {
	return d.p.Ops[op].Options[d.choices[op]]
}

func (d *Dispatcher) simulate(rule Rule, composite bool) *shop.Schedule {
	d.rule, d.setupCost, d.composite = rule, d.outlook.setupCost(d.p, rule), composite
	if d.timelines != nil {
		return d.onTimelines()
	}
	for m := range d.queues {
		families, count := d.queues[m].families, 1
		if d.setupCost > 0 && d.p.Machines[m].Setups != nil {
			count = min(len(d.p.Families)+1, maxFamilies)
		}
		if cap(families) < count {
			families = make([]familyQueue, count)
		}
		d.queues[m] = queue{families: families[:count]}
	}
	d.expect(d.builder.Begin(decode.Active, nil))
	for len(d.events) > 0 {
		if event := d.events.Pop(); event.Key%2 == 0 {
			d.arrive(event.ID, event.Key/2)
		} else {
			d.serve(event.ID, event.Key/2)
		}
	}
	return d.builder.Finish()
}

func (d *Dispatcher) expect(ops []int32) {
	for _, op := range ops {
		ready := max(d.builder.Ready(op), d.p.Ops[op].Pin)
		d.events.Push(decode.Entry[int64]{Key: 2 * ready, Tie: d.rank(op), ID: op})
	}
}

func (d *Dispatcher) arrive(op int32, now shop.Time) {
	if d.p.Ops[op].Pin != shop.Unpinned {
		d.expect(d.builder.Place(op, decode.EarliestEnd))
		return
	}
	d.choices[op] = d.route(op, now)
	option := d.option(op)
	if d.composite && d.idle(option.Machine, now) {
		d.start(op)
		return
	}
	d.enqueue(op, option, now)
	d.call(option.Machine, now)
}

func (d *Dispatcher) idle(machine int32, now shop.Time) bool {
	return d.queues[machine].length == 0 && d.queues[machine].free <= now
}

// route returns the option on which an operation would end first behind all that waits there.
func (d *Dispatcher) route(op int32, now shop.Time) int32 {
	o := &d.p.Ops[op]
	if len(o.Options) == 1 {
		return 0
	}
	best, bestEnd := 0, shop.Never
	for choice, option := range o.Options {
		if d.composite && op == d.p.Jobs[o.Job].First && d.idle(option.Machine, now) {
			return int32(choice)
		}
		q := &d.queues[option.Machine]
		free, prev := d.builder.Idle(option.Machine, max(now, q.free))
		if q.length > 0 {
			free, prev = d.p.Machines[option.Machine].Calendar.Advance(free, q.work), q.newest
		}
		if _, end := d.p.Slot(op, option, now, prev, free); end < bestEnd {
			best, bestEnd = choice, end
		}
	}
	return int32(best)
}

// call has a machine choose from its queue at its first idle working instant.
func (d *Dispatcher) call(machine int32, now shop.Time) {
	if q := &d.queues[machine]; !q.called && q.length > 0 {
		q.called = true
		free, _ := d.builder.Idle(machine, max(now, q.free))
		at := d.p.Machines[machine].Calendar.Stretch(free).Start
		d.events.Push(decode.Entry[int64]{Key: 2*at + 1, Tie: machine, ID: machine})
	}
}

func (d *Dispatcher) serve(machine int32, now shop.Time) {
	_, prev := d.builder.Idle(machine, now)
	d.start(d.dequeue(machine, prev, now))
	d.queues[machine].called = false
	d.call(machine, now)
}

func (d *Dispatcher) start(op int32) {
	d.expect(d.builder.Place(op, d.choices[op]))
	q := &d.queues[d.option(op).Machine]
	q.free = max(q.free, d.builder.End(op))
}

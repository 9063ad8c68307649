package dispatch

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// machineQueues is the dispatching of the literature. An operation that becomes ready joins the queue of the machine
// that would end it first, and a machine that becomes free takes from its queue what the rule prefers.
//
// It places with the decoder of the published algorithms, which needs a tenth of the timetable's memory.
type machineQueues struct {
	*Dispatcher
	builder *decode.Builder
	queues  []machineQueue
}

type machineQueue struct {
	queue
	// free is when the machine ends what it has taken; called says that an event for its next choice is pending.
	free   shop.Time
	called bool
}

// build keys events by twice their time, plus one for a machine's choice, which so sees all arrivals of its instant.
func (d *machineQueues) build() *shop.Schedule {
	for m := range d.queues {
		q := &d.queues[m]
		q.free = 0
		d.clearQueue(&q.queue, int32(m))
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

func (d *machineQueues) expect(ops []int32) {
	for _, op := range ops {
		ready := max(d.builder.Ready(op), d.p.Ops[op].Pin)
		d.events.Push(decode.Entry[int64]{Key: 2 * ready, Tie: d.rank(op), ID: op})
	}
}

func (d *machineQueues) arrive(op int32, now shop.Time) {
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
	d.enqueue(&d.queues[option.Machine].queue, op, now)
	d.call(option.Machine, now)
}

func (d *machineQueues) idle(machine int32, now shop.Time) bool {
	return d.queues[machine].length == 0 && d.queues[machine].free <= now
}

// route returns the option on which an operation would end first behind all that waits there.
func (d *machineQueues) route(op int32, now shop.Time) int32 {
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
func (d *machineQueues) call(machine int32, now shop.Time) {
	if q := &d.queues[machine]; !q.called && q.length > 0 {
		q.called = true
		free, _ := d.builder.Idle(machine, max(now, q.free))
		at := d.p.Machines[machine].Calendar.Stretch(free).Start
		d.events.Push(decode.Entry[int64]{Key: 2*at + 1, Tie: machine, ID: machine})
	}
}

func (d *machineQueues) serve(machine int32, now shop.Time) {
	_, prev := d.builder.Idle(machine, now)
	d.start(d.dequeue(&d.queues[machine].queue, machine, prev, now))
	d.queues[machine].called = false
	d.call(machine, now)
}

func (d *machineQueues) start(op int32) {
	d.expect(d.builder.Place(op, d.choices[op]))
	q := &d.queues[d.option(op).Machine]
	q.free = max(q.free, d.builder.End(op))
}

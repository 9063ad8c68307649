package dispatch

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// maxFamilies bounds the cost of a choice by setup. Families past this many share their queues.
const maxFamilies = 64

type entry = decode.Entry[float64]

// queue holds the operations that wait at one machine.
type queue struct {
	// families holds a queue for each family where the rule looks at setups. Otherwise there is one.
	families []familyQueue
	length   int
	// work sums the waiting operations' durations, and newest is the last of them to come.
	work   shop.Time
	newest int32
	// free is when the machine ends what it has taken; called says that an event for its next choice is pending.
	free   shop.Time
	called bool
}

// familyQueue ranks operations whose costs fall at one rate until they are urgent, and then stay. So the order within
// each heap never changes with time.
type familyQueue struct {
	urgent decode.Heap[float64]
	// relaxed is keyed by the cost at time 0.
	relaxed decode.Heap[float64]
}

func (d *Dispatcher) enqueue(op int32, option shop.Option, now shop.Time) {
	q := &d.queues[option.Machine]
	q.length, q.work, q.newest = q.length+1, q.work+option.Duration, op
	l := &q.families[int(d.p.Ops[op].Family+1)%len(q.families)]
	cost, urgentFrom := d.outlook.cost(d.p, d.rule, op, option.Duration, now)
	if urgentFrom <= now {
		l.urgent.Push(entry{Key: cost, Tie: d.rank(op), ID: op})
	} else {
		l.relaxed.Push(entry{Key: cost + d.discount(urgentFrom), Tie: d.rank(op), ID: op})
	}
}

func (d *Dispatcher) discount(slack shop.Time) float64 {
	return float64(slack) / (lookAhead * d.outlook.meanDuration)
}

// dequeue takes the operation that the rule prefers behind prev.
func (d *Dispatcher) dequeue(machine, prev int32, now shop.Time) int32 {
	q := &d.queues[machine]
	var best entry
	var from *decode.Heap[float64]
	consider := func(heap *decode.Heap[float64], discount float64) {
		if len(*heap) == 0 {
			return
		}
		top := (*heap)[0]
		top.Key += float64(d.setupCost*float64(d.p.Setup(machine, prev, top.ID))) - discount
		if from == nil || top.Before(best) {
			best, from = top, heap
		}
	}
	for i := range q.families {
		l := &q.families[i]
		d.promote(l, now)
		consider(&l.urgent, 0)
		consider(&l.relaxed, d.discount(now))
	}
	op := from.Pop().ID
	q.length, q.work = q.length-1, q.work-d.option(op).Duration
	return op
}

// promote moves the operations that have become urgent off the top of the relaxed heap. Those further down cost
// more than their keys say, and so cannot be the best.
func (d *Dispatcher) promote(l *familyQueue, now shop.Time) {
	for len(l.relaxed) > 0 {
		top := l.relaxed[0]
		cost, urgentFrom := d.outlook.cost(d.p, d.rule, top.ID, d.option(top.ID).Duration, now)
		if urgentFrom > now {
			return
		}
		l.relaxed.Pop()
		l.urgent.Push(entry{Key: cost, Tie: top.Tie, ID: top.ID})
	}
}

package dispatch

import (
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// maxFamilies bounds the cost of a choice by setup. Families past this many share their queues.
const maxFamilies = 64

type entry = decode.Entry[float64]

// queue holds the operations that wait, in the rule's order.
type queue struct {
	// families holds a queue for each family where the rule looks at setups. Otherwise there is one.
	families []familyQueue
	length   int
	// work sums the waiting operations' durations, and newest is the last of them to come.
	work   shop.Time
	newest int32
}

// familyQueue ranks operations whose costs fall at one rate until they are urgent, and then stay. So the order within
// each heap never changes with time.
type familyQueue struct {
	urgent decode.Heap[float64]
	// relaxed is keyed by the cost at time 0.
	relaxed decode.Heap[float64]
}

// clearQueue prepares a machine's queue, or another with the machine None, for the present rule.
func (d *Dispatcher) clearQueue(q *queue, machine int32) {
	families, count := q.families, 1
	if d.setupCost > 0 && machine != shop.None && d.p.Machines[machine].Setups != nil {
		count = min(len(d.p.Families)+1, maxFamilies)
	}
	if cap(families) < count {
		families = make([]familyQueue, count)
	}
	*q = queue{families: families[:count]}
}

// cost ranks an operation on its chosen option.
func (d *Dispatcher) cost(op int32, ready shop.Time) (cost float64, urgentFrom shop.Time) {
	return d.outlook.cost(d.p, d.rule, op, d.p.Ops[op].Setup+d.option(op).Duration, ready)
}

func (d *Dispatcher) enqueue(q *queue, op int32, now shop.Time) {
	q.length, q.work, q.newest = q.length+1, q.work+d.option(op).Duration, op
	l := &q.families[int(d.p.Ops[op].Family+1)%len(q.families)]
	cost, urgentFrom := d.cost(op, now)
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
func (d *Dispatcher) dequeue(q *queue, machine, prev int32, now shop.Time) int32 {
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
		cost, urgentFrom := d.cost(top.ID, now)
		if urgentFrom > now {
			return
		}
		l.relaxed.Pop()
		l.urgent.Push(entry{Key: cost, Tie: top.Tie, ID: top.ID})
	}
}

package dispatch

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/decode"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// queueFeatures are the rules that a queue at each machine can keep. With any other, operations wait for more than a
// machine, and are dispatched on timelines.
const queueFeatures = shop.Calendars | shop.Changeovers | shop.Assemblies | shop.Lags | shop.Pins | shop.Replanning | shop.Deadlines

const (
	// lookBudget bounds how often waiting operations are looked at, in a whole schedule. One that has used its share,
	// or leastLooks if that is more, is placed at its next look.
	lookBudget = 300_000
	leastLooks = 4
)

// contender is an operation that could start now.
type contender struct {
	op   int32
	cost float64
}

// onTimelines is non-delay dispatching: whenever operations could start, they do so in the rule's order for as long as
// their machines and resources are free.
func (d *Dispatcher) onTimelines() *shop.Schedule {
	p, b := d.p, d.timelines
	for op := range b.Requests {
		b.Requests[op] = timetable.Any
	}
	b.Reset()
	looks, waiting := make([]int, len(p.Ops)), make([]int, len(p.Jobs))
	for j := range p.Jobs {
		if waiting[j] = len(p.Jobs[j].After); waiting[j] == 0 {
			d.await(p.Jobs[j].First, b.Ready(p.Jobs[j].First))
		}
	}
	var contenders []contender
	for len(d.events) > 0 {
		now := d.events[0].Key
		for contenders = contenders[:0]; len(d.events) > 0 && d.events[0].Key == now; {
			op := d.events.Pop().ID
			contenders = append(contenders, contender{op, d.costAt(op, now)})
		}
		slices.SortStableFunc(contenders, func(x, y contender) int { return cmp.Compare(x.cost, y.cost) })
		for _, c := range contenders {
			if looks[c.op]++; p.Ops[c.op].Pin == shop.Unpinned && looks[c.op] <= max(leastLooks, lookBudget/len(p.Ops)) {
				if found := b.Find(c.op, b.Ready(c.op), &timetable.Any); found.Start-found.Changeover > now {
					d.await(c.op, found.Start-found.Changeover)
					continue
				}
			}
			d.placeOnTimelines(c.op, waiting)
		}
	}
	return b.Schedule()
}

func (d *Dispatcher) await(op int32, at shop.Time) {
	d.events.Push(decode.Entry[int64]{Key: at, Tie: d.rank(op), ID: op})
}

func (d *Dispatcher) costAt(op int32, now shop.Time) float64 {
	ready := d.timelines.Ready(op)
	cost, urgentFrom := d.outlook.cost(d.p, d.rule, op, d.p.Ops[op].Setup+d.p.Ops[op].Shortest(), ready)
	cost += d.discount(max(0, urgentFrom-now))
	if d.setupCost > 0 {
		cost += float64(d.setupCost * float64(d.timelines.Find(op, ready, &timetable.Any).Changeover))
	}
	return cost
}

// placeOnTimelines places an operation, and at once what a maximum lag ties to it.
func (d *Dispatcher) placeOnTimelines(op int32, waiting []int) {
	d.timelines.Append(op)
	for next := range d.p.Successors(op) {
		if job := d.p.Ops[next].Job; job != d.p.Ops[op].Job {
			if waiting[job]--; waiting[job] > 0 {
				continue
			}
		}
		if d.p.Ops[op].MaxLag.IsSet() {
			d.placeOnTimelines(next, waiting)
		} else {
			d.await(next, d.timelines.Ready(next))
		}
	}
}

package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// firstRule forgets all that was learnt of the shop, and returns the rule to begin with.
func (l *lister) firstRule(aim objective.Objective) rule {
	l.use, l.pricedBy = nil, -1
	l.horizon = float64(l.MeanWork) * float64(len(l.Steps)) / float64(max(1, len(l.Machines)))
	r := rule{values: firstValues, routes: slices.Clone(l.quickestRoutes)}
	if aim.IsMax() {
		r.values[span] /= 8
	}
	l.sequenceOrders(&r, aim)
	l.placed.copy(&r)
	l.steps = l.steps[:0]
	return r
}

// learn takes a plan to tell what is scarce.
func (l *lister) learn(plan *timetable.Plan) {
	var makespan shop.Time
	for op := range plan.Bookings {
		makespan = max(makespan, plan.Bookings[op].End)
	}
	if makespan >= shop.Never {
		return
	}
	if l.sample == nil {
		l.sample = timetable.NewPlan(l.Model)
	}
	l.sample.Copy(plan)
	p, use := l.Problem, make([]float64, len(l.Machines)+len(l.Problem.Resources))
	for op := range int32(len(l.Steps)) {
		l.eachUse(op, func(server int, time float64) { use[server] += time })
	}
	for m := range l.Machines {
		use[m] /= float64(max(1, l.Machines[m].Calendar.Worked(makespan)))
	}
	for r := range p.Resources {
		worked, units := max(1, p.Resources[r].Calendar.Worked(makespan)), max(1, p.Resources[r].Most())
		use[len(l.Machines)+r] /= float64(worked) * float64(units)
	}
	l.horizon, l.use, l.pricedBy = float64(max(1, makespan-p.Now)), use, -1
}

// eachUse yields the time for which the sample has an operation take each machine and resource.
func (l *lister) eachUse(op int32, use func(server int, time float64)) {
	step, booking := &l.Steps[op], &l.sample.Bookings[op]
	if booking.Option == none || step.Started {
		return
	}
	duration := step.Options[booking.Option].Duration
	if booking.Machine != none {
		share := 1.0
		if capacity := l.Machines[booking.Machine].BatchCapacity; capacity > 0 {
			share = float64(step.Size) / float64(capacity)
		}
		use(int(booking.Machine), float64(float64(step.Setup+duration+booking.Changeover)*share))
	}
	for k, need := range step.NeedsOf(booking.Option) {
		held := step.Setup
		if !need.SetupOnly {
			held += duration
		}
		use(len(l.Machines)+int(l.sample.Resources(op)[k]), float64(float64(need.Amount)*float64(held)))
	}
}

// priceWork sets each order's work, where a tick of each machine and resource is worth a power of its utilisation.
func (l *lister) priceWork(r *rule) {
	const highestPower = 12
	power := min(int(r.values[scarcity]), highestPower)
	if power == l.pricedBy {
		return
	}
	prices := slices.Repeat([]float64{1}, len(l.use))
	busiest := faintest
	for _, use := range l.use {
		busiest = max(busiest, use)
	}
	for server := range prices {
		for range power {
			prices[server] *= l.use[server] / busiest
		}
	}
	clear(l.work)
	for op := range int32(len(l.Steps)) {
		work := &l.work[l.orderOf[l.Steps[op].Job]]
		if len(l.use) == 0 {
			*work += float64(l.LeastWork(op))
		} else {
			l.eachUse(op, func(server int, time float64) { *work += float64(prices[server] * time) })
		}
	}
	l.totalWork, l.pricedBy = 0, power
	for _, order := range l.orders {
		l.totalWork += l.work[order]
	}
}

// faintest stands in for a weight or a use of 0.
const faintest = 1e-6

// timePerWork returns the time that the shop takes for a unit of priced work, when it works at a steady pace.
func (l *lister) timePerWork(r *rule) float64 {
	return float64(l.horizon*r.values[span]) / max(1, l.totalWork)
}

// sequenceOrders sets a rule's sequence by apparent tardiness costs (Vepsäläinen and Morton, 1987), in a shop that
// works off its orders one by one.
func (l *lister) sequenceOrders(r *rule, aim objective.Objective) {
	l.priceWork(r)
	jobs := l.Problem.Jobs
	urgentFrom := func(order int32) float64 {
		if !aim.UsesDueDates() {
			return 0
		}
		return float64(min(jobs[order].Due, shop.MaxTime)) - float64(float64(l.chain[order])*r.values[leadTime])
	}
	cost := func(order int32) float64 {
		if aim.IsWeighted() {
			return search.Log((l.work[order] + 1) / max(float64(jobs[order].Weight), faintest))
		}
		return search.Log(l.work[order] + 1)
	}
	byRelease := slices.Clone(l.orders)
	r.sequence = r.sequence[:0]
	if aim.IsMax() {
		slices.SortStableFunc(byRelease, func(a, b int32) int {
			return cmp.Or(cmp.Compare(urgentFrom(a), urgentFrom(b)), cmp.Compare(l.chain[b], l.chain[a]))
		})
		r.sequence = append(r.sequence, byRelease...)
		return
	}
	slices.SortStableFunc(byRelease, func(a, b int32) int { return cmp.Compare(l.release[a], l.release[b]) })
	queues := make([]orderQueue, min(len(l.Problem.Families)+1, mostQueues))
	now, reach := float64(l.Problem.Now), max(1, float64(float64(l.horizon*r.values[span])*r.values[lookAhead]))
	var last *orderQueue
	for waiting := 0; len(r.sequence) < len(l.orders); waiting-- {
		if waiting == 0 {
			now = max(now, float64(l.release[byRelease[0]]))
		}
		for ; len(byRelease) > 0 && float64(l.release[byRelease[0]]) <= now; byRelease = byRelease[1:] {
			order := byRelease[0]
			queue := &queues[int(l.family[order]+1)%len(queues)]
			queue.slack.Push(decode.Entry[float64]{Key: cost(order) + urgentFrom(order)/reach, Tie: order, ID: order})
			waiting++
		}
		var from *decode.Heap[float64]
		least, next := math.Inf(1), last
		for i := range queues {
			queue := &queues[i]
			for len(queue.slack) > 0 && urgentFrom(queue.slack[0].ID) <= now {
				order := queue.slack.Pop().ID
				queue.urgent.Push(decode.Entry[float64]{Key: cost(order), Tie: order, ID: order})
			}
			heap, key := queue.first(now / reach)
			if queue == last {
				key -= r.values[loyalty]
			}
			if key < least {
				from, least, next = heap, key, queue
			}
		}
		order := from.Pop().ID
		r.sequence, last = append(r.sequence, order), next
		now += float64(l.work[order] * l.timePerWork(r))
	}
}

// mostQueues bounds the cost of a choice by family. Families past so many share their queues.
const mostQueues = 32

// orderQueue holds the released orders of one family. Those with slack are keyed by their cost at time 0.
type orderQueue struct {
	urgent, slack decode.Heap[float64]
}

// first returns the heap with the cheapest order and that cost, which is infinite for an empty queue.
func (q *orderQueue) first(discount float64) (heap *decode.Heap[float64], cost float64) {
	heap, cost = &q.urgent, math.Inf(1)
	if len(q.urgent) > 0 {
		cost = q.urgent[0].Key
	}
	if len(q.slack) > 0 && q.slack[0].Key-discount < cost {
		return &q.slack, q.slack[0].Key - discount
	}
	return heap, cost
}

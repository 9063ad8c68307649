package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// The parameters of a priority rule. The first few decide the sequence of the orders.
const (
	// lookAhead is the slack, as a share of the span, that divides an order's urgency by e.
	lookAhead = iota
	// leadTime is the time that an order is expected to take, for each unit of its longest chain of work.
	leadTime
	// loyalty is the logarithm of the factor by which an order is more urgent behind one of its family.
	loyalty
	// scarcity is how much more the time of a busier machine or resource counts: the power of its utilisation.
	scarcity
	// span is the time in which the shop is expected to do all orders, as a share of the first schedule's makespan.
	span
	// lead is how far ahead of its order's turn an operation is listed, for each unit of the work that follows it.
	lead
	// fairness is the odds with which the time at which an operation is ready counts against its order's turn.
	fairness
	// queueing, above 1, lets operations wait for their machines, which then take the one whose order is first.
	queueing
	// caution is how far ahead of its latest start an operation with a hard limit is listed, as a share of the span.
	caution
	// workPrice is the timetable's WorkWeight.
	workPrice
	parameters
)

var firstValues = [parameters]float64{
	lookAhead: 0.04, leadTime: 1.5, loyalty: 0.3, scarcity: 3, span: 0.65, lead: 1, fairness: 0.2, queueing: 0.3, caution: 2, workPrice: 6,
}

// valueRange is the factor by which a parameter may differ from its first value.
const valueRange = 100

// listingStyles counts the first styles, which decide how a sequence becomes a list.
const listingStyles = 5

// styles are ways to list the operations that lie too far apart for mutations to get from one to another soon.
var styles = []func(values *[parameters]float64){
	// Whatever is ready first, from a steady stream of orders.
	func(v *[parameters]float64) { v[fairness] = 20 },
	func(v *[parameters]float64) { v[fairness], v[span] = 20, v[span]/16 },
	// No machine waits while it has work.
	func(v *[parameters]float64) { v[fairness], v[queueing] = 20, 3 },
	func(v *[parameters]float64) { v[fairness], v[queueing], v[span] = 20, 3, v[span]/16 },
	// One order after the other.
	func(v *[parameters]float64) { v[fairness], v[lead], v[queueing] = 0.002, 0.01, 0.3 },
	func(v *[parameters]float64) { v[workPrice] *= 5 },
	func(v *[parameters]float64) { v[loyalty] *= 5 },
	func(v *[parameters]float64) { v[caution] /= 20 },
}

// rule makes a list of all operations from a sequence of the orders. An order is a job that no other waits for, with its
// parts.
type rule struct {
	values   [parameters]float64
	sequence []int32
	// routes holds each job's.
	routes []int32
}

func (r *rule) copy(from *rule) {
	r.values, r.sequence, r.routes = from.values, append(r.sequence[:0], from.sequence...), append(r.routes[:0], from.routes...)
}

// mutateValues changes some of the parameters from first on.
func (r *rule) mutateValues(first int, rng *search.RNG) {
	const mostFactor, changeShare = 4, 0.3
	surely := first + rng.IntN(parameters-first)
	for i := first; i < parameters; i++ {
		if i != surely && !rng.Chance(changeShare) {
			continue
		}
		factor := 1 + float64((mostFactor-1)*float64(rng.Float64()*rng.Float64()))
		if i == fairness || i == caution {
			factor = float64(factor * factor)
		}
		if rng.IntN(2) == 0 {
			factor = 1 / factor
		}
		r.values[i] = min(max(r.values[i]*factor, firstValues[i]/valueRange), firstValues[i]*valueRange)
	}
}

// outlook is what a rule reads of a shop. Threads share it.
type outlook struct {
	*primitive.Model
	// orders lists the jobs that no other waits for, and orderOf gives each job one that does.
	orders, orderOf []int32
	// tail is, by operation, its own least work and that which follows it.
	tail []shop.Time
	// latest is the last start that the hard limits leave it, or Never.
	latest []shop.Time
	// chain and release are, by job, the longest chain of work to its end and its earliest start, parts included.
	chain, release []shop.Time
	// family is, by order, that of its operation on the machine with the longest changeovers, or none.
	family []int32
	// quickestRoutes holds each job's route with the least work.
	quickestRoutes []int32
	rerouted       []int32
}

func newOutlook(m *primitive.Model) *outlook {
	n, jobs := len(m.Steps), len(m.Problem.Jobs)
	o := &outlook{
		Model: m, tail: make([]shop.Time, n), latest: make([]shop.Time, n), orderOf: make([]int32, jobs),
		chain: make([]shop.Time, jobs), release: make([]shop.Time, jobs), quickestRoutes: make([]int32, jobs),
	}
	for j := range int32(jobs) {
		o.orderOf[j], o.quickestRoutes[j] = j, m.Problem.QuickestRoute(j)
		if len(m.Problem.Jobs[j].Routes) > 1 && len(m.OpenRoutes(j)) > 1 {
			o.rerouted = append(o.rerouted, j)
		}
	}
	for _, op := range slices.Backward(m.Order) {
		o.lookAhead(op)
	}
	for j := range int32(jobs) {
		if o.orderOf[j] == j {
			o.orders = append(o.orders, j)
		}
	}
	o.family = slices.Repeat([]int32{none}, jobs)
	longest := make([]shop.Time, jobs)
	for op := range int32(n) {
		step := &m.Steps[op]
		order, machine := o.orderOf[step.Job], step.Options[0].Machine
		if machine != none && step.Family != none && m.Machines[machine].Setups.Longest() > longest[order] {
			o.family[order], longest[order] = step.Family, m.Machines[machine].Setups.Longest()
		}
		o.chain[order], o.release[order] = max(o.chain[order], o.tail[op]), max(o.release[order], m.Problem.Jobs[step.Job].Release)
	}
	return o
}

// lookAhead sets what follows an operation, once that is known of its successors.
func (o *outlook) lookAhead(op int32) {
	step, work := &o.Steps[op], o.LeastWork(op)
	latestEnd := step.LatestEnd
	if step.Pinned {
		latestEnd = step.Earliest + work
	}
	var tail shop.Time
	for _, link := range step.Out {
		tail = max(tail, link.Least+o.tail[link.To])
		if o.latest[link.To] < shop.Never {
			latestEnd = min(latestEnd, o.latest[link.To]-link.Least)
		}
		// A part that is due by itself is an order too.
		next := o.Steps[link.To].Job
		if next != step.Job && step.Closing && len(o.Closing[step.Job]) == 1 && o.Problem.Jobs[step.Job].Due == shop.Never &&
			o.orderOf[step.Job] == step.Job && o.orderOf[next] != step.Job {
			o.orderOf[step.Job] = o.orderOf[next]
		}
	}
	o.tail[op], o.latest[op] = work+tail, shop.Never
	if latestEnd < shop.Never {
		o.latest[op] = latestEnd - work
	}
}

// lister turns rules into schedules.
type lister struct {
	*outlook
	// horizon is the length of the first schedule, and use the utilisation there of each machine and then each resource.
	horizon float64
	use     []float64
	// sample is the first schedule's plan, and work each order's working time in it, priced by the last rule's scarcity.
	sample    *timetable.Plan
	work      []float64
	totalWork float64
	pricedBy  int

	turns    []shop.Time
	keys     []shop.Time
	waiting  []int32
	eligible decode.Heap[int64]
	upcoming []int32
	looks    []int32
	queues   []decode.Heap[int64]
	// placed is the rule that the builder holds, and steps are how it got there.
	placed rule
	steps  []listingStep
}

// listingStep is an operation's key at its turn, and the length of the builder's list after it.
type listingStep struct {
	key    shop.Time
	length int
}

func newLister(o *outlook) lister {
	n, jobs := len(o.Steps), len(o.Problem.Jobs)
	return lister{
		outlook: o, work: make([]float64, jobs), turns: make([]shop.Time, jobs), keys: make([]shop.Time, n),
		waiting: make([]int32, n), looks: make([]int32, n), queues: make([]decode.Heap[int64], len(o.Machines)),
	}
}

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
		use[len(l.Machines)+r] /= float64(max(1, p.Resources[r].Calendar.Worked(makespan))) * float64(max(1, p.Resources[r].Most()))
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
	for server := range prices {
		for range power {
			prices[server] *= l.use[server] / max(slices.Max(l.use), faintest)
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

// sequenceOrders sets a rule's sequence by apparent tardiness costs (Vepsäläinen and Morton, 1987), in a shop that works
// off its orders one by one.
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

// setKeys gives each operation the time by which its order's turn asks for it. It returns the least key that differs
// from the last rule's.
func (l *lister) setKeys(r *rule) (changed shop.Time) {
	l.priceWork(r)
	now, pace := l.Problem.Now, l.timePerWork(r)
	for _, order := range r.sequence {
		l.turns[order] = max(now, l.release[order])
		now = min(now+1+shop.Time(float64(l.work[order]*pace)), shop.MaxTime)
	}
	margin := shop.Time(min(float64(l.horizon*r.values[caution]), float64(shop.MaxTime)))
	changed = shop.Never
	for _, op := range slices.Backward(l.Order) {
		step := &l.Steps[op]
		ahead := min(float64(float64(l.tail[op])*r.values[lead]), float64(shop.MaxTime))
		key := min(l.turns[l.orderOf[step.Job]]-shop.Time(ahead), l.latest[op]-margin)
		for i := range step.Out {
			key = min(key, l.keys[step.Out[i].To])
		}
		if key != l.keys[op] || r.routes[step.Job] != l.placed.routes[step.Job] {
			changed, l.keys[op] = min(changed, key, l.keys[op]), key
		}
	}
	return changed
}

// place has a builder place all operations by a rule. What a link ties to an operation follows it at once, which keeps
// retreats short and holds from waiting for each other.
func (l *lister) place(r *rule, b *timetable.Builder) {
	changed, same := l.setKeys(r), 0
	if r.values == l.placed.values && r.values[queueing] <= 1 {
		// What was placed before any changed key had its turn stays as it is.
		for same < len(l.steps) && l.steps[same].key < changed {
			same++
		}
	}
	l.steps = l.steps[:same]
	l.placed.copy(r)
	b.Truncate(l.lengthAfterSteps())
	for i, op := range b.List() {
		if job := l.Steps[op].Job; r.routes[job] != b.Routes[job] {
			l.steps = l.steps[:0]
			b.Truncate(i)
			break
		}
	}
	copy(b.Routes, r.routes)
	b.WorkWeight = int64(r.values[workPrice])
	l.eligible, l.upcoming = l.eligible[:0], l.upcoming[:0]
	if l.Traits.Has(primitive.Limits) {
		l.listUpcoming()
	}
	readiness := r.values[fairness] / (1 + r.values[fairness])
	for op := range int32(len(l.Steps)) {
		l.waiting[op], l.looks[op] = int32(len(l.Steps[op].In)), 0
		if l.waiting[op] == 0 {
			l.admit(op, b, readiness)
		}
	}
	for upcoming := l.upcoming; len(l.eligible) > 0; {
		entry := l.eligible.Pop()
		op := entry.ID
		if r.values[queueing] > 1 {
			op = l.dispatch(entry, b, readiness)
		}
		if op == none {
			continue
		}
		fresh := !b.IsBooked(op)
		for len(upcoming) > 0 && b.IsBooked(upcoming[0]) {
			upcoming = upcoming[1:]
		}
		if fresh {
			b.Append(op, upcoming)
			l.steps = append(l.steps, listingStep{entry.Key, len(b.List())})
		}
		links := l.Steps[op].Out
		for i := range links {
			next := links[i].To
			l.waiting[next]--
			if l.waiting[next] == 0 {
				l.admit(next, b, readiness)
			}
		}
	}
}

// dispatch returns the operation to place at an event, or none. An operation joins the queue of its first machine, and
// that queue's event, whose ID is the machine's complement, comes when a machine is free for the first in it.
func (l *lister) dispatch(event decode.Entry[int64], b *timetable.Builder, readiness float64) int32 {
	machine := ^event.ID
	if op := event.ID; op >= 0 {
		machine = l.Steps[op].Options[0].Machine
		if machine == none || event.Key == -shop.Never || b.IsBooked(op) || !l.OnRoute(op, b.Routes) {
			return op
		}
		l.queues[machine].Push(decode.Entry[int64]{Key: l.keys[op], Tie: op, ID: op})
		if len(l.queues[machine]) == 1 {
			l.eligible.Push(decode.Entry[int64]{Key: event.Key, Tie: math.MaxInt32, ID: ^machine})
		}
		return none
	}
	queue := &l.queues[machine]
	first, free := (*queue)[0], shop.Never
	for _, option := range l.Steps[first.ID].Options {
		if option.Machine != none {
			free = min(free, l.Machines[option.Machine].Calendar.Stretch(b.MachineFree(option.Machine)).Start)
		}
	}
	if due := delayedKey(first.Key, free, readiness); due > event.Key {
		event.Key = due
		l.eligible.Push(event)
		return none
	}
	queue.Pop()
	if len(*queue) > 0 {
		l.eligible.Push(event)
	}
	if op := first.ID; l.Steps[op].Needs != nil && l.looks[op] < mostLooks && !b.IsBooked(op) {
		// One that has to wait for a resource lets the others have the machine.
		l.looks[op]++
		found := b.Find(op, &b.Requests[op])
		if due := delayedKey(first.Key, found.Start-found.OwnChangeover, readiness); due > event.Key && found.Start-found.OwnChangeover > free {
			l.eligible.Push(decode.Entry[int64]{Key: due, Tie: op, ID: op})
			return none
		}
	}
	return first.ID
}

// delayedKey moves a key a share of the way to a later instant.
func delayedKey(key, instant shop.Time, share float64) shop.Time {
	return key + shop.Time(float64(max(0, min(instant, shop.MaxTime)-key))*share)
}

func (l *lister) lengthAfterSteps() int {
	if len(l.steps) == 0 {
		return 0
	}
	return l.steps[len(l.steps)-1].length
}

// listUpcoming lists the operations that can supply another or bridge its changeover, by their keys.
func (l *lister) listUpcoming() {
	bridges := slices.ContainsFunc(l.Machines, func(m primitive.Machine) bool { return m.Setups.ForbidsAny() })
	for op := range int32(len(l.Steps)) {
		if bridges || len(l.Steps[op].Gives) > 0 {
			l.upcoming = append(l.upcoming, op)
		}
	}
	slices.SortFunc(l.upcoming, func(a, b int32) int { return cmp.Or(cmp.Compare(l.keys[a], l.keys[b]), cmp.Compare(a, b)) })
}

func (l *lister) admit(op int32, b *timetable.Builder, readiness float64) {
	step, key := &l.Steps[op], l.keys[op]
	ready, tied := step.Earliest, false
	for i := range step.In {
		link := &step.In[i]
		before := &b.Bookings[link.From]
		if !l.InForce(link, b.Routes) {
			continue
		}
		if link.Part > 0 && before.End < shop.Never {
			ready = max(ready, before.Start+(before.End-before.Start)/(link.Lot/link.Part)+link.Least)
		} else {
			ready = max(ready, before.End+link.Least)
		}
		tied = tied || step.Intricate && link.Ties()
	}
	key = delayedKey(key, ready, readiness)
	if tied {
		key = -shop.Never
	}
	l.eligible.Push(decode.Entry[int64]{Key: key, Tie: op, ID: op})
}

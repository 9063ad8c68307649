package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// An operation that takes longRetreat placements is hard to place. Once the time is up, a list spends mostOvertime
// placements on those, and then lets their links fail.
const longRetreat, mostOvertime = 1000, 10_000

// lister turns rules into schedules.
type lister struct {
	*outlook
	// expired reports whether the task's time is up, and retreated counts a list's placements in long retreats.
	expired   func() bool
	retreated int
	// horizon is the length of the first schedule, and use the utilisation there of each machine and then each
	// resource.
	horizon float64
	use     []float64
	// sample is the first schedule's plan, and work each order's working time in it, priced by the last rule's
	// scarcity.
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
	l.placeByKeys(r, b)
}

// placeNonDelay has an empty builder place all operations with no machine waiting, by given keys.
func (l *lister) placeNonDelay(keys []shop.Time, b *timetable.Builder) {
	r := rule{values: firstValues}
	nonDelay(&r.values)
	copy(l.keys, keys)
	l.placeByKeys(&r, b)
	l.steps = l.steps[:0]
}

func (l *lister) placeByKeys(r *rule, b *timetable.Builder) {
	l.eligible, l.upcoming, l.retreated = l.eligible[:0], l.upcoming[:0], 0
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
			l.append(op, upcoming, b)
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

// append places an operation. Retreats that find no room can take minutes in all, so the time limit ends them.
func (l *lister) append(op int32, upcoming []int32, b *timetable.Builder) {
	placed, retreats := b.Placed, b.Retreats
	if l.retreated > mostOvertime && l.expired() {
		b.Retreats = 0
	}
	b.Append(op, upcoming)
	b.Retreats = retreats
	if b.Placed-placed >= longRetreat {
		l.retreated += b.Placed - placed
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
		taken := found.Start - found.OwnChangeover
		if due := delayedKey(first.Key, taken, readiness); due > event.Key && taken > free {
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
	slices.SortFunc(l.upcoming, func(a, b int32) int {
		return cmp.Or(cmp.Compare(l.keys[a], l.keys[b]), cmp.Compare(a, b))
	})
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

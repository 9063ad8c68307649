package reinsert

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// solution is an activity list, with the requests that make the builder repeat its schedule.
type solution struct {
	list, position []int32
	requests       []timetable.Request
	// resources backs the requests' slices.
	resources  []int32
	start, end []shop.Time
	rating
}

// rating is a solution's score, and how early its work lies, which guides the search where the score is level.
type rating struct {
	search.Score
	meanEnd float64
}

func newSolution(f *facts) solution {
	n := len(f.Ops)
	return solution{
		list: make([]int32, n), position: make([]int32, n), requests: make([]timetable.Request, n),
		resources: make([]int32, n*f.mostNeeds), start: make([]shop.Time, n), end: make([]shop.Time, n),
	}
}

// adopt makes the builder's list the current solution. It differs from the old one only from a position on.
func (a *annealer) adopt(from int) {
	b, c := a.builder, &a.current
	list := b.List()
	for i := from; i < len(list); i++ {
		op := list[i]
		c.list[i], c.position[op] = op, int32(i)
		request := &c.requests[op]
		*request = b.Requests[op]
		request.Option, request.KeepUntil = b.Choice[op], shop.Never
		kept := c.resources[int(op)*a.mostNeeds:]
		request.Resources = kept[:copy(kept, b.Resources(op))]
		if b.End[op] >= shop.Never {
			request.Option = shop.None
		}
	}
	a.shared = len(list)
	if len(list) == len(c.list) {
		copy(c.start, b.Start)
		copy(c.end, b.End)
	}
}

// rewind leaves the builder with the first operations of the current list.
func (a *annealer) rewind(length int) {
	b, c := a.builder, &a.current
	if a.shared < 0 {
		copy(b.Requests, c.requests)
		b.Reset()
		a.shared = 0
	}
	b.Truncate(min(length, a.shared))
	for _, op := range c.list[len(b.List()):length] {
		b.Requests[op] = c.requests[op]
		b.Append(op)
	}
	a.shared, b.Retreated = length, length
}

// tryList builds a whole list by the builder's requests, and adopts it unless its energy is above the limit.
func (a *annealer) tryList(list []int32, limit float64) bool {
	a.builder.Reset()
	for _, op := range list {
		a.builder.Append(op)
	}
	if a.settle(0, limit) {
		return true
	}
	a.shared = -1
	return false
}

// settle rates the builder's full list, and adopts it unless its energy is above the limit.
func (a *annealer) settle(from int, limit float64) bool {
	r := a.rate()
	accepted := a.energy(&r) <= limit
	if accepted {
		a.adopt(from)
		a.current.rating = r
	}
	isBest := a.best == nil || a.task.Goal.Compare(&r.Score, &a.bestScore) < 0
	if !isBest && (a.task.Goal.Pareto == nil || !a.task.Wants(&r.Score)) {
		return accepted
	}
	if a.builder.Overrun() > 0 {
		a.shared = -1
	}
	s := a.builder.Schedule()
	if isBest {
		a.best, a.bestScore, a.unoffered = s, r.Score, true
	} else {
		a.task.Offer(s)
	}
	return accepted
}

// load makes a schedule the current solution. It first repeats it exactly, and then lets its operations take earlier
// gaps unless that is worse.
func (a *annealer) load(s *shop.Schedule) {
	list, requests := s.ByStart(), a.builder.Requests
	onMachine := slices.Repeat([]int32{shop.None}, len(a.Machines))
	for _, op := range list {
		requests[op] = timetable.Request{Option: s.Choice[op], Insertion: timetable.Last, KeepUntil: shop.Never, NotBefore: s.Start[op]}
		if s.Resources != nil {
			requests[op].Resources = s.Resources[op]
		}
		if s.End[op] >= shop.Never {
			requests[op] = timetable.Any
		}
		if machine := a.Option(s, op).Machine; machine != shop.None {
			if prev := onMachine[machine]; prev != shop.None && s.Start[prev] == s.Start[op] && s.End[prev] == s.End[op] {
				requests[op].Insertion = timetable.JoinLast
			}
			onMachine[machine] = op
		}
	}
	a.tryList(list, unlimited)
	a.relax(func(op int32, r *timetable.Request) { r.NotBefore = a.keptStart(op) })
	if !a.keepsOrders {
		a.relax(func(_ int32, r *timetable.Request) {
			if r.Insertion == timetable.Last {
				r.Insertion = timetable.Earliest
			}
		})
		a.relax(func(_ int32, r *timetable.Request) { r.Insertion = timetable.Earliest })
	}
	if a.features.Has(shop.MaxLags) {
		a.resort(a.energy(&a.current.rating))
	}
}

// keptStart returns the start at which an operation is held so that it does not move, or 0.
func (a *annealer) keptStart(op int32) shop.Time {
	if a.pricesMoves && a.Baseline[op].Planned() && a.current.start[op] == a.Baseline[op].Start {
		return a.current.start[op]
	}
	return 0
}

// relax changes every request, unless that makes the solution worse.
func (a *annealer) relax(change func(op int32, r *timetable.Request)) {
	copy(a.builder.Requests, a.current.requests)
	for op := range a.builder.Requests {
		change(int32(op), &a.builder.Requests[op])
	}
	a.tryList(append(a.order[:0], a.current.list...), a.energy(&a.current.rating))
}

// resort puts the list in order of start, so that neighbours in the list compete for the same time. Operations that
// a maximum lag ties together stay side by side.
func (a *annealer) resort(limit float64) {
	c := &a.current
	copy(a.keys, c.start)
	order := a.listByKeys()
	if slices.Equal(order, c.list) {
		return
	}
	copy(a.builder.Requests, c.requests)
	a.tryList(order, limit)
}

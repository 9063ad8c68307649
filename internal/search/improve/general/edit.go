package general

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// edit is a move: operations that shift along the list, and requests and a route that change.
type edit struct {
	solution
	shifts []shift
	// shiftedTo holds, by operation, the position that it goes before, plus 1, while it waits for that.
	shiftedTo []int32
	amended   []amendment
	// rerouted is the job that takes another route, or none.
	rerouted, route int32
	// from and to bound the positions that the edit rearranges, and replaced is what they held.
	from, to int32
	replaced []int32
	// checkFrom is the position up to which the slopes of the solution say nothing about the edited list.
	checkFrom int32
	// placesAll makes the trial go on to the window's end.
	placesAll bool

	hasHolds, hasAttendedChangeovers bool
	// hasGapsBetweenTurns says that a machine may need time between one operation's end and the next one's start.
	hasGapsBetweenTurns bool
	relinked            []int32
	// forced is memory for the resources that a move asks for.
	forced []int32
}

// shift puts an operation before what a position holds now.
type shift struct {
	op, before int32
}

type amendment struct {
	op     int32
	former timetable.Request
}

func newEdit(m *primitive.Model) edit {
	attended := func(machine primitive.Machine) bool { return machine.ChangeoverNeeds != nil }
	tornDown := func(step primitive.Step) bool { return step.Teardown > 0 }
	return edit{
		solution: newSolution(m), shiftedTo: make([]int32, len(m.Steps)), rerouted: none,
		hasHolds:               m.Traits.Has(primitive.ResourceHolds),
		hasAttendedChangeovers: slices.ContainsFunc(m.Machines, attended),
		hasGapsBetweenTurns: m.Traits.Has(primitive.Sequences) || m.Traits.Has(primitive.Ties) ||
			slices.ContainsFunc(m.Steps, tornDown),
	}
}

// movable reports whether an operation is in the window. It may be none.
func (e *edit) movable(op int32) bool {
	return op != none && e.nodes[op].position >= e.begin && e.nodes[op].position < e.end
}

// shift moves an operation of the window before a position, unless it is on its way already. Those that go to the same
// position keep the order of the calls.
func (e *edit) shift(op, before int32) {
	if !e.movable(op) || e.shiftedTo[op] != 0 {
		return
	}
	before = min(max(before, e.begin), e.end)
	e.shiftedTo[op] = before + 1
	at := len(e.shifts)
	for at > 0 && e.shifts[at-1].before > before {
		at--
	}
	e.shifts = slices.Insert(e.shifts, at, shift{op, before})
}

// amend returns the request of an operation of the window, to change.
func (e *edit) amend(op int32) *timetable.Request {
	e.amended = append(e.amended, amendment{op, e.builder.Requests[op]})
	return &e.builder.Requests[op]
}

func (e *edit) isEmpty() bool {
	return len(e.shifts)+len(e.amended) == 0
}

// apply rearranges the list, and makes the builder hold what lies before the edit. It reports false, and drops the
// edit, where the builder could not.
func (e *edit) apply() bool {
	e.from, e.to, e.checkFrom = e.end, e.begin, e.begin
	for _, s := range e.shifts {
		e.cover(s.op)
		e.from, e.to = min(e.from, s.before), max(e.to, s.before-1)
	}
	for _, a := range e.amended {
		e.cover(a.op)
	}
	if e.rerouted != none {
		e.coverLinksOf(&e.p.Jobs[e.rerouted])
	}
	e.checkFrom = max(e.checkFrom, e.to)
	e.replaced = e.replaced[:0]
	e.updateSlopes(e.from)
	if !e.seek(e.from) {
		e.undoEdit()
		return false
	}
	if len(e.shifts) > 0 {
		e.rearrange()
	}
	if e.rerouted != none {
		e.builder.Routes[e.rerouted], e.placesAll = e.route, true
	}
	return true
}

// applyNothing prepares a trial that places the list again from a position on.
func (e *edit) applyNothing(from int32) bool {
	e.from, e.to, e.checkFrom, e.replaced, e.placesAll = from, from, from, e.replaced[:0], true
	return e.seek(from)
}

// cover widens the edit to an operation, and to those before it that wait for it.
func (e *edit) cover(op int32) {
	n := &e.nodes[op]
	e.from, e.to = min(e.from, n.position), max(e.to, n.position)
	if e.movable(n.next) {
		e.checkFrom = max(e.checkFrom, e.nodes[n.next].position)
	}
	if e.plan.Bookings[op].Joined {
		e.from = min(e.from, max(e.begin, e.nodes[e.opener(op)].position))
	}
	for e.Steps[op].Intricate {
		tied := slices.IndexFunc(e.Steps[op].In, func(link primitive.Link) bool {
			return (link.Most < shop.Never || link.Takes) && e.movable(link.From) && e.nodes[link.From].heldBy == none
		})
		if tied < 0 {
			return
		}
		op = e.Steps[op].In[tied].From
		e.from = min(e.from, e.nodes[op].position)
	}
}

// coverLinksOf widens the edit to the links of a job that hold on some routes only.
func (e *edit) coverLinksOf(job *shop.Job) {
	for op := job.First; op <= job.Last; op++ {
		for _, link := range slices.Concat(e.Steps[op].In, e.Steps[op].Out) {
			if link.FromRoutes|link.ToRoutes != 0 && link.Ties() && e.movable(link.From) {
				e.cover(link.From)
			}
		}
	}
}

// rearrange merges the shifts into the list. What follows an operation that goes later goes along.
func (e *edit) rearrange() {
	e.replaced = append(e.replaced, e.list[e.from:e.to+1]...)
	write, next, postponed := e.from, 0, 0
	emit := func(before int32) {
		for ; next < len(e.shifts) && e.shifts[next].before <= before; next++ {
			s := e.shifts[next]
			e.list[write], write = s.op, write+1
			if e.nodes[s.op].position < s.before {
				postponed--
			}
		}
	}
	for i, op := range e.replaced {
		at := e.from + int32(i)
		emit(at)
		if e.shiftedTo[op] == 0 && postponed > 0 {
			e.followPredecessors(op, at)
		}
		switch {
		case e.shiftedTo[op] == 0:
			e.list[write], write = op, write+1
		case e.shiftedTo[op]-1 > at:
			postponed++
		}
	}
	emit(e.end)
}

// followPredecessors shifts an operation behind those of its predecessors that go later than its position.
func (e *edit) followPredecessors(op, position int32) {
	before := position
	for i := range e.Steps[op].In {
		before = max(before, e.shiftedTo[e.Steps[op].In[i].From]-1)
	}
	if before > position {
		e.shift(op, before)
	}
}

func (e *edit) undoEdit() {
	copy(e.list[e.from:], e.replaced)
	for _, a := range slices.Backward(e.amended) {
		e.builder.Requests[a.op] = a.former
	}
	if e.rerouted != none {
		e.builder.Routes[e.rerouted] = e.plan.Routes[e.rerouted]
	}
	e.clearEdit()
}

// keepEdit makes the amended operations ask for what they got.
func (e *edit) keepEdit() {
	for _, a := range e.amended {
		r := e.builder.Requests[a.op]
		e.request(a.op, r.NotBefore)
		e.builder.Requests[a.op].MinEnd = r.MinEnd
	}
	e.clearEdit()
}

func (e *edit) clearEdit() {
	for _, s := range e.shifts {
		e.shiftedTo[s.op] = 0
	}
	e.shifts, e.amended, e.rerouted, e.placesAll = e.shifts[:0], e.amended[:0], none, false
}

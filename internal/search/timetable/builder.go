package timetable

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// mostHelpers bounds the operations that one Append tries to bring forward, to supply another or to bridge its
	// forbidden changeover.
	mostHelpers = 64
	// mateReach is how far along the list a batch looks for its members, to wait for them from the start.
	mateReach = 24
)

// Builder places the operations of a list one by one, each as early as it fits: a serial schedule generation scheme.
//
// Any order makes a schedule. An operation brings forward what it cannot do without: its predecessors, what frees its
// machine, and what supplies it. Where a link needs an earlier operation to start later, the builder retreats to that.
type Builder struct {
	*Timetable
	// Requests say, by operation, how to place it.
	Requests []Request
	// Touched is the least position of the list to which a retreat went back. Callers reset it.
	Touched int
	// Retreats is the most that one Append makes. A link that then still fails counts as missed.
	Retreats int
	// Placed counts all placements, as a measure of effort.
	Placed int

	list []int32
	// marks holds the state before each position of the list.
	marks           []int32
	position        []int32
	started, pinned []int32
	reserved        map[int32]reservation
	relying         []int32
	suitsShortcut   []bool

	pending  []turn
	waiting  []bool
	upcoming []int32
	helpers  int
	retreating
}

// turn is an operation that waits to be placed.
type turn struct {
	op int32
	// pull says why it was brought forward.
	pull pull
	// unaided says that it goes behind an open hold, and helpersTried counts the upcoming operations that were of no
	// use.
	unaided      bool
	helpersTried int32
}

type pull uint8

const (
	notPulled pull = iota
	asPredecessor
	toFreeMachine
	asHelper
)

// NewBuilder returns a builder with an empty list, and Any as every request.
func NewBuilder(m *primitive.Model) *Builder {
	n := len(m.Steps)
	b := &Builder{
		Timetable: New(m), Requests: slices.Repeat([]Request{Any}, n), Retreats: MostRetreats,
		position: make([]int32, n), waiting: make([]bool, n), reserved: map[int32]reservation{},
	}
	b.started, b.pinned = b.fixedOperations()
	b.findShortcuts()
	b.Reset()
	return b
}

// Reset empties the list, and reserves the pinned operations' times by their present requests.
func (b *Builder) Reset() {
	b.Truncate(0)
	b.Undo(0)
	b.reservations, b.settled = 0, b.calendarsSettled
	b.bookStarted(b.started)
	for _, op := range b.pinned {
		b.reserve(op)
	}
}

// List returns the operations in the order in which they were placed, without those that have started. It is to read.
func (b *Builder) List() []int32 {
	return b.list
}

// Truncate keeps the first operations of the list, and forgets what retreats have asked for.
func (b *Builder) Truncate(length int) {
	b.unplace(length)
	b.dropFloors()
}

func (b *Builder) unplace(length int) {
	if length < len(b.list) {
		b.Undo(int(b.marks[length]))
		b.list, b.marks = b.list[:length], b.marks[:length]
	}
}

// Schedule returns a copy of the schedule of a full list.
func (b *Builder) Schedule() *shop.Schedule {
	return b.ScheduleOf(b.Plan, b.list)
}

// ScheduleOf returns a plan as a schedule, given the list that made it.
func (b *Builder) ScheduleOf(plan *Plan, list []int32) *shop.Schedule {
	return plan.Schedule(slices.Concat(b.started, list))
}

// AppendAll places a whole list. Where retreats take too long, what links tie to an operation follows it at once.
func (b *Builder) AppendAll(list []int32) {
	placed := b.Placed
	for i, op := range list {
		b.Append(op, list[i+1:])
		if b.Placed-placed > MostRetreatWork*(i+FarLookback+len(list)/4) {
			rest := b.WithTies(list[i+1:])
			for k, op := range rest {
				b.Append(op, rest[k+1:])
			}
			return
		}
	}
}

// Append places an operation, unless it is placed already. Upcoming is the rest of the caller's list, from which it may
// bring others forward.
func (b *Builder) Append(op int32, upcoming []int32) {
	if b.states[op] == booked || (len(b.raised) == 0 || !b.floors[op].set) && b.bookBehindAll(op, &b.Requests[op]) {
		return
	}
	b.upcoming, b.helpers, b.retreats = upcoming, 0, 0
	b.pending = append(b.pending[:0], turn{op: op})
	for len(b.pending) > 0 {
		b.placeNext()
	}
}

// Replay places an operation exactly as a plan has it, and reports whether it could. Replaying a plan in the order of
// its starts always can, if the plan keeps all rules.
func (b *Builder) Replay(plan *Plan, op int32) bool {
	was, mark := &plan.Bookings[op], b.Mark()
	if b.states[op] == booked {
		return b.Steps[op].Started
	}
	request := &b.amended
	request.Option, request.Resources, request.NotBefore, request.MinEnd = was.Option, plan.Resources(op), was.Start, 0
	request.KeepUntil, request.Lookback = shop.Never, Everywhere
	if b.bookBehindAll(op, request) {
		return b.Bookings[op].Start == was.Start && b.Bookings[op].End == was.End
	}
	if !b.OnRoute(op, b.Routes) {
		b.Skip(op, was.Start)
		b.enlist(op, mark)
		return true
	}
	if b.missingPredecessor(op) != shop.None {
		return false
	}
	*request = plan.Keep(op)
	request.NotBefore, request.KeepUntil, request.Lookback = was.Start, shop.Never, Everywhere
	request.exact, request.rigid = true, true
	if was.Joined {
		request.Batch, request.MinEnd = BestBatch, was.End
	}
	pl := b.findInTurn(op, request)
	b.Book(op, pl)
	b.enlist(op, mark)
	now := &b.Bookings[op]
	return now.Start == was.Start && now.End == was.End && now.Option == was.Option && now.Missed <= was.Missed
}

func (b *Builder) enlist(op int32, mark int) {
	b.position[op] = int32(len(b.list))
	b.list, b.marks = append(b.list, op), append(b.marks, int32(mark))
}

// placeNext books the turn on top, or puts above it what has to come first.
func (b *Builder) placeNext() {
	top := &b.pending[len(b.pending)-1]
	op, mark := top.op, b.Mark()
	b.waiting[op] = false
	if b.states[op] == booked {
		b.pending = b.pending[:len(b.pending)-1]
		return
	}
	if !b.OnRoute(op, b.Routes) {
		b.Skip(op, b.front)
		b.enlist(op, mark)
		return
	}
	if before := b.missingPredecessor(op); before != shop.None {
		b.bringForward(before, asPredecessor)
		return
	}
	request := b.requestOf(op)
	if len(b.pending) > 1 && b.bookBehindAll(op, request) {
		return
	}
	pl := b.findInTurn(op, request)
	if (pl.OpenHold != shop.None || pl.Lacks != shop.None || pl.Forbidden) && b.seekHelp(top, pl) {
		b.Undo(mark)
		return
	}
	if pl.grows {
		opener := b.machines[pl.Machine].slots[pl.slot].op
		b.Undo(mark)
		b.growBatch(op, opener, pl)
		return
	}
	conflict := b.Book(op, pl)
	b.enlist(op, mark)
	b.pending = b.pending[:len(b.pending)-1]
	if conflict.Kind != NoConflict {
		b.mend(op, conflict)
	}
}

// findInTurn is Find for an operation whose reservation, if it has one, ends now.
func (b *Builder) findInTurn(op int32, request *Request) *Placement {
	b.Placed++
	if b.reservations == 0 || !b.Steps[op].Pinned && (b.batches == nil || request.NotBefore == 0) {
		return b.Find(op, request)
	}
	b.request = request
	b.release(op)
	pl := b.Find(op, request)
	if slices.ContainsFunc(b.relying, func(machine int32) bool { return machine != pl.Machine }) {
		pl.Missed, pl.short = pl.Missed+b.MeanWork, true
	}
	return pl
}

func (b *Builder) missingPredecessor(op int32) int32 {
	links := b.Steps[op].In
	for i := range links {
		if link := &links[i]; b.states[link.From] != booked && b.InForce(link, b.Routes) {
			return link.From
		}
	}
	return shop.None
}

// bringForward makes the turn on top wait for another operation. Where that one waits for it in turn, the latest pull
// that was not needed is given up.
func (b *Builder) bringForward(op int32, why pull) {
	if b.waiting[op] && b.abandon(toFreeMachine, asHelper) {
		return
	}
	b.waiting[b.pending[len(b.pending)-1].op] = true
	b.pending = append(b.pending, turn{op: op, pull: why})
}

// abandon gives up the latest pull of either kind that the turn on top is part of, and reports whether there is one.
func (b *Builder) abandon(either, or pull) bool {
	for i := len(b.pending) - 1; b.pending[i].pull != notPulled; i-- {
		if why := b.pending[i].pull; why == either || why == or {
			for _, dropped := range b.pending[i:] {
				b.waiting[dropped.op] = false
			}
			b.pending = b.pending[:i]
			b.pending[i-1].unaided = b.pending[i-1].unaided || why == toFreeMachine
			return true
		}
	}
	return false
}

// seekHelp brings forward what could spare a placement its open hold, shortage or forbidden changeover. It reports
// whether the turn has to wait.
func (b *Builder) seekHelp(top *turn, pl *Placement) bool {
	if pl.OpenHold != shop.None && !top.unaided {
		// Where the holder waits for what waits for this one, their jobs may still swap machines.
		if awaited := b.awaited(pl.OpenHold, top.op); !b.waiting[awaited] {
			b.bringForward(awaited, toFreeMachine)
			return true
		}
	}
	if pl.Lacks == shop.None && !pl.Forbidden {
		return false
	}
	for b.helpers < mostHelpers && int(top.helpersTried) < len(b.upcoming) {
		helper := b.upcoming[top.helpersTried]
		top.helpersTried++
		if b.states[helper] != booked && !b.waiting[helper] && helper != top.op && b.helps(helper, top.op, pl) {
			b.helpers++
			b.bringForward(helper, asHelper)
			return true
		}
	}
	// A helper that would itself break a rule is of no use.
	return b.abandon(asHelper, asHelper)
}

func (b *Builder) helps(helper, op int32, pl *Placement) bool {
	step := &b.Steps[helper]
	if !b.OnRoute(helper, b.Routes) {
		return false
	}
	if pl.Lacks != shop.None {
		return slices.ContainsFunc(step.Gives, func(flow shop.Flow) bool { return flow.Material == pl.Lacks })
	}
	line, option := &b.machines[pl.Machine], b.Requests[helper].Option
	onMachine := step.MachineOf(option) == pl.Machine || option == shop.None &&
		slices.ContainsFunc(step.Options, func(mode shop.Option) bool { return mode.Machine == pl.Machine })
	return onMachine && !line.Setups.Forbids(line.familyBefore(pl.slot), step.Family) &&
		!line.Setups.Forbids(step.Family, b.Steps[op].Family)
}

// requestOf returns an operation's request, with what retreats and the members of its batch ask for.
func (b *Builder) requestOf(op int32) *Request {
	request := &b.Requests[op]
	opens := b.batches != nil && request.Batch == OpenBatch
	if !opens && (len(b.raised) == 0 || !b.floors[op].set) {
		return request
	}
	b.amended = *request
	if opens {
		b.amended.NotBefore = max(request.NotBefore, b.matesReady(op))
	}
	if len(b.raised) > 0 {
		b.floors[op].apply(&b.amended)
	}
	return &b.amended
}

// matesReady returns when the upcoming operations that ask to join an operation's batch are ready, as far as is known.
func (b *Builder) matesReady(op int32) (ready shop.Time) {
	step := &b.Steps[op]
	machine := step.MachineOf(b.Requests[op].Option)
	if machine == shop.None || b.Machines[machine].BatchCapacity == 0 || len(b.pending) > 1 || step.Pinned {
		return 0
	}
	load := step.Size
	for _, mate := range b.upcoming[:min(len(b.upcoming), mateReach)] {
		other, request := &b.Steps[mate], &b.Requests[mate]
		if other.MachineOf(request.Option) != machine {
			continue
		}
		load += other.Size
		if request.Batch != JoinBatch || other.Family != step.Family || load > b.Machines[machine].BatchCapacity {
			break
		}
		ready = max(ready, other.Earliest)
		for i := range other.In {
			if link := &other.In[i]; b.states[link.From] == booked && b.InForce(link, b.Routes) {
				ready = max(ready, b.Bookings[link.From].End+link.Least)
			}
		}
	}
	return ready
}

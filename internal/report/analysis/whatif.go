package analysis

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Limits that keep a question about one order cheap. Reaching one can only make the answer later, never earlier.
const (
	// mostPartOperations is how many operations of an assembly's parts are timed again.
	mostPartOperations = 200
	// mostShortages is how many holds an operation tries to get past, before it keeps its start.
	mostShortages = 24
	// mostRetreats is how often an order is timed again to keep its maximum waits.
	mostRetreats = 64
)

// Wait is something that holds an order up, and that can be thought away.
type Wait struct {
	// Cause Queue stands for all that keeps a machine from being ready, and Worker for a busy tool too.
	// Cause Work is the choice of a slow option for Op.
	Cause                 Cause
	Machine, Resource, Op int32
}

func waitOn(cause Cause, machine, resource int32) Wait {
	return Wait{cause, machine, resource, shop.None}
}

// WaitOf returns the wait that a share by machine belongs to. It reports false for time that cannot be thought away.
func WaitOf(share Share) (Wait, bool) {
	switch share.Cause {
	case Queue, Held, Setup, Batch, Worker, Tool, MaxWait:
		if share.Resource != shop.None {
			return waitOn(Worker, shop.None, share.Resource), true
		}
		return waitOn(Queue, share.Machine, shop.None), share.Machine != shop.None
	case Downtime, Absence:
		return waitOn(share.Cause, share.Machine, share.Resource), true
	case Work, Release, MinWait, Past, Transfer, Material:
		return Wait{}, false
	}
	return waitOn(share.Cause, shop.None, shop.None), true
}

// member is an operation of the order in question, or of one of its parts.
type member struct {
	op int32
	// chosen is the cause for which it starts later than it could by choice, if any.
	chosen Cause
	// best is how it would be done alone.
	best assignment
	// notBefore keeps a maximum wait.
	notBefore shop.Time
	// heldBy is the machine or resource that decided its last start, if any.
	heldBy Wait
}

// whatIf times one order and its parts again under other circumstances, while all other work stays where it is.
type whatIf struct {
	*Analysis
	// p is the problem with calendars of its own, to change.
	p       *shop.Problem
	job     int32
	members []member
	// whole is false where some parts are not among the members.
	whole bool
	// position is one more than an operation's index in members, or 0.
	position []int32
	// rank is an operation's index in the schedule's order.
	rank       []int32
	start, end []shop.Time
	without    []Wait
	// lastOn holds the member that was last put on each machine, and holds what the members take.
	lastOn map[int32]int32
	holds  []Hold
	// gaps holds the idle times of the machines that have been asked about.
	gaps      map[int32][]gap
	calendars map[relaxation]*calendar.Calendar
	// interruptible are the operations if all may pause.
	interruptible []shop.Operation
	timings       int
	// aroundTheClock is the problem's machines and resources without shifts.
	aroundTheClock *shop.Problem
}

func (a *Analysis) ask() *whatIf {
	if a.whatIf == nil {
		p := *a.Problem
		p.Machines, p.Resources = slices.Clone(p.Machines), slices.Clone(p.Resources)
		a.whatIf = &whatIf{
			Analysis: a, p: &p, position: make([]int32, len(p.Ops)), start: slices.Clone(a.Schedule.Start), end: slices.Clone(a.Schedule.End),
			lastOn: map[int32]int32{}, gaps: map[int32][]gap{},
			calendars: map[relaxation]*calendar.Calendar{},
			rank:      make([]int32, len(p.Ops)),
		}
		for i, op := range a.Schedule.Order {
			a.whatIf.rank[op] = int32(i)
		}
	}
	return a.whatIf
}

// about makes a job the order in question. Of its operations that have started, only those that run on a machine
// alone can end sooner.
func (w *whatIf) about(job int32) {
	p, s := w.p, w.Schedule
	for _, m := range w.members {
		w.position[m.op], w.start[m.op], w.end[m.op] = 0, s.Start[m.op], s.End[m.op]
	}
	w.job, w.members, w.whole = job, w.members[:0], true
	jobs, room := []int32{job}, mostPartOperations
	for i := 0; i < len(jobs); i++ {
		for op := p.Jobs[jobs[i]].First; op <= p.Jobs[jobs[i]].Last; op++ {
			if !p.Ops[op].Started || s.End[op] > p.Now && len(s.ResourcesOf(op)) == 0 && len(w.Batch(op)) == 1 {
				w.members = append(w.members, member{op: op, chosen: w.chosenWait(op), best: assignment{choice: shop.None}})
			}
		}
		for _, part := range p.Jobs[jobs[i]].After {
			if size := int(p.Jobs[part].Last-p.Jobs[part].First) + 1; size > room {
				w.whole = false
			} else if !slices.Contains(jobs, part) {
				jobs, room = append(jobs, part), room-size
			}
		}
	}
	slices.SortFunc(w.members, func(x, y member) int {
		return cmp.Or(cmp.Compare(s.Start[x.op], s.Start[y.op]), cmp.Compare(w.rank[x.op], w.rank[y.op]))
	})
	for i, m := range w.members {
		w.position[m.op] = int32(i + 1)
	}
}

func (w *whatIf) chosenWait(op int32) Cause {
	if w.p.Ops[op].Pin != shop.Unpinned {
		return ""
	}
	for _, delay := range w.delays(op, max(w.p.Ready(op, w.Schedule.End), w.ChangeoverSpan(op).End)) {
		if delay.Cause == Slack || delay.Cause == EarlierPlan || delay.Cause == JustInTime {
			return delay.Cause
		}
	}
	return ""
}

func (w *whatIf) lacks(wait Wait) bool { return slices.Contains(w.without, wait) }

func (w *whatIf) pin(op int32) shop.Time {
	if w.lacks(waitOn(Pin, shop.None, shop.None)) {
		return shop.Unpinned
	}
	return w.p.Ops[op].Pin
}

// endWithout returns when the order would end without the given waits.
func (w *whatIf) endWithout(waits []Wait) shop.Time {
	w.without = waits
	w.relax()
	defer w.restore()
	return min(w.timeMembers(w.placeAmongOthers), w.Completion(w.job))
}

// timeMembers places the members in their order, and returns the order's end or Never.
// Where one comes too long after its predecessor, that is put off and all are placed again.
func (w *whatIf) timeMembers(place func(m *member, from shop.Time) shop.Work) shop.Time {
	p := w.p
	for i := range w.members {
		w.members[i].notBefore = 0
	}
	for range mostRetreats {
		clear(w.lastOn)
		w.holds = w.holds[:0]
		kept := true
		for i := 0; i < len(w.members) && kept; i++ {
			m := &w.members[i]
			if p.Ops[m.op].Started {
				w.finish(m.op)
				continue
			}
			at := place(m, max(p.Ready(m.op, w.end), m.notBefore, w.pin(m.op)))
			if at.End >= shop.Never || w.pin(m.op) != shop.Unpinned && at.Start != w.pin(m.op) {
				return shop.Never
			}
			w.start[m.op], w.end[m.op] = at.Start, at.End
			for before := range p.Predecessors(m.op) {
				if excess := at.Start - w.end[before] - maxWait(p, before).Time(); excess > 0 && w.position[before] > 0 && !p.Ops[before].Started {
					w.members[w.position[before]-1].notBefore, kept = w.putOff(before, excess), false
				}
			}
		}
		if kept {
			return w.end[p.Jobs[w.job].Last]
		}
	}
	return shop.Never
}

// finish times the rest of an operation that is running.
func (w *whatIf) finish(op int32) {
	machine, rest := w.Machine(op), shop.Span{Start: max(w.p.Now, w.Schedule.Start[op]), End: w.Schedule.End[op]}
	w.end[op], w.lastOn[machine] = rest.End, op
	if work := w.worked(machine, rest); work > 0 {
		w.end[op] = w.p.CalendarOf(machine).Advance(rest.Start, work)
	}
}

// putOff returns a later start for an operation that ends too early. It stops at the planned one, which is known to work.
func (w *whatIf) putOff(op int32, excess shop.Time) shop.Time {
	if planned := w.Schedule.Start[op]; w.start[op] < planned {
		return min(planned, w.start[op]+excess)
	}
	return w.start[op] + excess
}

// afterMembers returns the first instant from the given one on at which the order's own work leaves a machine ready.
func (w *whatIf) afterMembers(op, choice int32, from shop.Time) shop.Time {
	machine := w.p.Ops[op].Options[choice].Machine
	last, used := w.lastOn[machine]
	if !used || machine == shop.None {
		return from
	}
	if w.p.Machines[machine].BatchCapacity > 0 && w.start[last] == w.end[last] && w.p.Ops[op].Options[choice].Duration == 0 {
		// Two operations that take no time would be a batch at the same instant.
		from = max(from, w.end[last]+1)
	}
	return max(from, changeoverSpan(w.p, machine, last, op, w.end[last]).End)
}

// book gives a member the first timing at which its resources are free of the order's own holds and of those that count.
func (w *whatIf) book(m *member, task task, from shop.Time, counts func(Hold) bool) shop.Work {
	at, holds := w.fit(m, task, from, counts)
	w.holds, w.lastOn[task.machine()] = holds, m.op
	return at
}

// fit finds the timing for book, and returns the order's holds with those of that timing.
func (w *whatIf) fit(m *member, task task, from shop.Time, counts func(Hold) bool) (shop.Work, []Hold) {
	for shortages := 0; shortages <= 2*mostShortages && from < shop.Never; shortages++ {
		w.timings++
		at := task.from(from)
		if len(task.resources) == 0 || at.End >= shop.Never {
			return at, w.holds
		}
		holds := task.appendHolds(w.Analysis, w.holds, at)
		short := w.shortage(w.p, holds[len(w.holds):], w.holds, counts)
		if short.resource == shop.None {
			return at, holds
		}
		from, m.heldBy = short.until, waitOn(Worker, shop.None, short.resource)
		if planned := w.Schedule.Start[m.op]; at.Start < planned && (from > planned || shortages >= mostShortages) {
			from = planned
		}
	}
	return shop.Work{Start: shop.Never, SetupEnd: shop.Never, End: shop.Never}, w.holds
}

// nextWait returns the last wait that decided the order's end when it was last timed.
func (w *whatIf) nextWait() (Wait, bool) {
	for op := w.p.Jobs[w.job].Last; op != shop.None && w.position[op] > 0; op, _ = w.lastPredecessor(op) {
		if wait := w.members[w.position[op]-1].heldBy; wait.Cause != "" && !w.lacks(wait) {
			return wait, true
		}
	}
	return Wait{}, false
}

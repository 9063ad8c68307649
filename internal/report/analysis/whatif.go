package analysis

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

const (
	// mostPartOperations is how many operations of an assembly's parts are placed again. The others stay, which can
	// only make the answer later.
	mostPartOperations = 200
	// turnsPerPlacement is about how many turns on a machine cost as much to move aside as one placement does.
	turnsPerPlacement = 500
)

// member is an operation of the order in question, or of one of its parts, that has not started.
type member struct {
	// chosen is the cause for which it starts no earlier than planned, if any.
	chosen Cause
	// alone is how it would be done alone. Its choice is None where that is not known.
	alone assignment
}

// whatIf asks the placer when one order and its parts would end under other circumstances, while all other work stays.
type whatIf struct {
	*Analysis
	// trial is nil where the placer cannot book the schedule.
	trial   *timetable.Trial
	job     int32
	ops     []int32
	members map[int32]*member
	// running holds the order's started operations that a better calendar would let end sooner.
	running []int32
	// whole is false where some parts are not among the members.
	whole bool
	// plan has the members' bookings in the latest trial, or is nil where that failed.
	plan *timetable.Plan
	// rank is an operation's index in the schedule's order.
	rank      []int32
	calendars map[relaxation]*calendar.Calendar
	// turns counts those on the members' machines, and moved sums that over all trials.
	turns, moved int
}

func (a *Analysis) ask() *whatIf {
	if a.whatIf == nil {
		a.whatIf = &whatIf{
			Analysis: a, trial: timetable.NewTrial(a.Problem, a.Schedule), rank: make([]int32, len(a.Problem.Ops)),
			members: map[int32]*member{}, calendars: map[relaxation]*calendar.Calendar{},
		}
		for i, op := range a.Schedule.Order {
			a.whatIf.rank[op] = int32(i)
		}
	}
	return a.whatIf
}

// Effort measures the work of Lateness so far in placements, which no clock changes.
func (a *Analysis) Effort() int {
	if a.whatIf == nil || a.whatIf.trial == nil {
		return 0
	}
	return a.whatIf.trial.Effort() + a.whatIf.moved/turnsPerPlacement
}

// about makes a job the order in question.
func (w *whatIf) about(job int32) {
	p, s := w.Problem, w.Schedule
	w.job, w.ops, w.running, w.turns = job, w.ops[:0], w.running[:0], 0
	clear(w.members)
	for _, j := range w.withParts(job) {
		for op := p.Jobs[j].First; op <= p.Jobs[j].Last; op++ {
			if !p.Ops[op].Started {
				w.ops, w.members[op] = append(w.ops, op), &member{alone: assignment{choice: shop.None}}
			} else if s.End[op] > p.Now && w.Machine(op) != shop.None &&
				len(s.ResourcesOf(op)) == 0 && len(w.Batch(op)) == 1 {
				w.running = append(w.running, op)
			}
		}
	}
	slices.SortFunc(w.ops, func(x, y int32) int {
		return cmp.Or(cmp.Compare(s.Start[x], s.Start[y]), cmp.Compare(w.rank[x], w.rank[y]))
	})
	for _, op := range w.ops {
		w.members[op].chosen = w.chosenWait(op)
		if machine := w.Machine(op); machine != shop.None {
			w.turns += len(w.Queues[machine])
		}
	}
	w.trial.Lift(w.ops)
}

// withParts lists a job and as many of its parts as are placed again, and sets whole.
func (w *whatIf) withParts(job int32) []int32 {
	jobs, room := []int32{job}, mostPartOperations
	w.whole = true
	for i := 0; i < len(jobs); i++ {
		for _, part := range w.Parts(jobs[i]) {
			size := int(w.Problem.Jobs[part].Last-w.Problem.Jobs[part].First) + 1
			switch {
			case slices.Contains(jobs, part):
			case size > room:
				w.whole = false
			default:
				jobs, room = append(jobs, part), room-size
			}
		}
	}
	return jobs
}

// chosenWait also keeps in place what another order's operation is tied to, since that one stays.
func (w *whatIf) chosenWait(op int32) Cause {
	p, o := w.Problem, &w.Problem.Ops[op]
	for next := range p.Successors(op) {
		if w.members[next] == nil && w.ties(op, next) {
			return MaxWait
		}
	}
	if cause := w.deliberate(op); cause != Slack && o.Pin == shop.Unpinned {
		for _, delay := range w.delays(op, max(w.ready(op), w.ChangeoverSpan(op).End)) {
			if delay.Cause == cause {
				return cause
			}
		}
	}
	return ""
}

// end returns the order's end in the latest trial, or Never.
func (w *whatIf) end(running map[int32]shop.Time) shop.Time {
	if w.plan == nil {
		return shop.Never
	}
	var end shop.Time
	for op := w.Problem.Jobs[w.job].First; op <= w.Problem.Jobs[w.job].Last; op++ {
		end = max(end, cmp.Or(running[op], w.plan.Bookings[op].End))
	}
	return end
}

// endAlone returns the end of a schedule of the order and its parts alone, or Never. Work that has started stays.
func (w *whatIf) endAlone() shop.Time {
	if !w.whole {
		return shop.Never
	}
	w.plan = w.trial.Alone()
	for i := 0; w.plan != nil && i < len(w.ops); i++ {
		op := w.ops[i]
		choice := w.plan.Bookings[op].Option
		needs := len(w.Problem.Ops[op].NeedsOf(choice))
		w.members[op].alone = assignment{choice, slices.Clone(w.plan.Resources(op)[:needs])}
	}
	return w.end(nil)
}

// endWithout returns when the order would end without the given waits.
func (w *whatIf) endWithout(waits []Wait) shop.Time {
	waiver := w.waiver(waits)
	w.moved += w.turns
	w.plan = w.trial.AmongOthers(waiver, func(op int32, r *timetable.Request) {
		m := w.members[op]
		if m.chosen != "" && !slices.Contains(waits, waitFor(m.chosen)) {
			r.NotBefore = w.Schedule.Start[op]
		}
		if slices.Contains(waits, slowOption(op)) {
			r.Option, r.Resources = m.alone.choice, m.alone.resources
		}
	})
	return min(w.end(waiver.Ends), w.Completion(w.job))
}

// nextWait returns the last wait that decided the order's end in the latest trial, other than those that were gone.
func (w *whatIf) nextWait(gone []Wait) (Wait, bool) {
	if w.plan == nil {
		return Wait{}, false
	}
	var waits []Wait
	job := &w.Problem.Jobs[w.job]
	own := slices.DeleteFunc(slices.Clone(w.ops), func(op int32) bool { return op < job.First || op > job.Last })
	var path []int32
	for op := w.endsLast(own); op != shop.None; op = w.endsLast(slices.Collect(w.Problem.Predecessors(op))) {
		path, waits = append(path, op), append(waits, w.heldBy(op)...)
	}
	// A machine that is not free for an operation holds back what that is tied to, and then leaves no trace.
	for _, op := range path {
		if machine := w.plan.Bookings[op].Machine; machine != shop.None && w.isTied(op) {
			waits = append(waits, onMachine(Queue, machine))
		}
	}
	i := slices.IndexFunc(waits, func(wait Wait) bool { return !slices.Contains(gone, wait) })
	if i < 0 {
		return Wait{}, false
	}
	return waits[i], true
}

// endsLast returns the member among some operations that ended last in the latest trial, or None.
func (w *whatIf) endsLast(ops []int32) int32 {
	last := shop.None
	for _, op := range ops {
		if w.members[op] != nil && (last == shop.None || w.plan.Bookings[op].End >= w.plan.Bookings[last].End) {
			last = op
		}
	}
	return last
}

// heldBy returns what the placer says held a member up, unless that is the order's own work.
func (w *whatIf) heldBy(op int32) []Wait {
	booking := &w.plan.Bookings[op]
	switch chosen := w.members[op].chosen; {
	case chosen != "" && chosen != MaxWait && booking.Start == w.Schedule.Start[op]:
		return []Wait{waitFor(chosen)}
	case w.members[booking.HeldBy] != nil || booking.Start == 0:
	case booking.Cause == timetable.ByMachine:
		return []Wait{onMachine(Queue, booking.Machine)}
	case booking.Cause == timetable.ByResource:
		return []Wait{onResource(Worker, booking.Scarce)}
	case booking.Cause == timetable.ByStock:
		return []Wait{onMaterial(booking.Scarce)}
	}
	return nil
}

// ties reports whether an operation's time depends on that of one that follows it.
func (a *Analysis) ties(before, op int32) bool {
	o := &a.Problem.Ops[before]
	return o.MaxLag.IsSet() || o.HoldsMachine() != shop.HoldNone || a.Problem.Ops[op].TakesMachine()
}

func (w *whatIf) isTied(op int32) bool {
	for before := range w.Problem.Predecessors(op) {
		if w.ties(before, op) {
			return true
		}
	}
	return false
}

// everyWait lists the waits for all that the members take.
func (w *whatIf) everyWait() []Wait {
	var waits []Wait
	seen := map[Wait]bool{}
	add := func(wait Wait) {
		if !seen[wait] {
			seen[wait], waits = true, append(waits, wait)
		}
	}
	for _, op := range w.ops {
		if machine := w.Machine(op); machine != shop.None {
			add(onMachine(Queue, machine))
		}
		for _, resource := range w.resourcesOf(op) {
			add(onResource(Worker, resource))
		}
		for _, flow := range w.Problem.Ops[op].Consumes() {
			add(onMaterial(flow.Material))
		}
	}
	return waits
}

// resourcesOf lists all that an operation and its changeover take in the schedule.
func (a *Analysis) resourcesOf(op int32) []int32 {
	attended, _ := a.Attended(op)
	resources := slices.Concat(a.Schedule.ResourcesOf(op), attended.Resources)
	for _, handover := range a.Schedule.Handovers[op] {
		resources = append(resources, handover.Resource)
	}
	return resources
}

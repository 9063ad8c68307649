package analysis

import (
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// blocker is the operation and the resource that another operation waits for. Either may be None.
type blocker struct {
	Op, Resource int32
}

var nothing = blocker{shop.None, shop.None}

// step makes a step on the machine of op, and sets apart the time in which that is stopped or being changed over.
func (a *Analysis) step(cause Cause, op int32, by blocker, span shop.Span) Step {
	step := Step{Span: span, Cause: cause, Op: op, Machine: a.Machine(op), Resource: by.Resource, Behind: by.Op}
	downtime, offShift := a.stopped(step.Machine, span)
	if cause != Downtime {
		step.Downtime = downtime
	}
	if cause != OffShift {
		step.OffShift = offShift
	}
	if cause == Queue || cause == Held {
		step.Setup = a.changeoversUntil(step.Machine, span.End) - a.changeoversUntil(step.Machine, span.Start)
	}
	return step
}

// obstacleAt returns what keeps something from starting at an instant, and a later instant until which it does.
type obstacleAt func(op int32, t shop.Time) (Cause, blocker, shop.Time)

// delays says why an operation does not start between the instant at which it and its machine are ready, and its start.
func (a *Analysis) delays(op int32, from shop.Time) []Step {
	return a.stepsPast(a.obstacle, op, from, a.Schedule.Start[op])
}

// changeoverDelays says why the changeover before an operation does not start on its free machine.
func (a *Analysis) changeoverDelays(op int32, from shop.Time) []Step {
	attended, _ := a.Attended(op)
	steps := a.stepsPast(a.changeoverObstacle, op, from, attended.Start)
	for i := range steps {
		steps[i].Changeover = true
	}
	return steps
}

func (a *Analysis) stepsPast(obstacle obstacleAt, op int32, from, start shop.Time) []Step {
	var steps []Step
	for t, named := from, 0; t < start; {
		cause, by, until := obstacle(op, t)
		if cause == Worker || cause == Tool {
			if named++; named > namedAhead {
				by.Op, until = shop.None, start
			}
		}
		span := shop.Span{Start: t, End: min(until, start)}
		if cause == MaxWait {
			return append(steps, a.maxWaitStep(op, span))
		}
		if last := len(steps) - 1; last >= 0 && steps[last].Cause == cause && (blocker{steps[last].Behind, steps[last].Resource}) == by {
			span.Start, steps = steps[last].Start, steps[:last]
		}
		steps, t = append(steps, a.step(cause, op, by, span)), span.End
	}
	return steps
}

// closed returns why a machine does not work from an instant on, and when it does again.
func (a *Analysis) closed(machine int32, t, before shop.Time) (Cause, shop.Time) {
	opens := a.Problem.CalendarOf(machine).Stretch(t).Start
	if downtime, offShift := a.stopped(machine, shop.Span{Start: t, End: min(opens, before)}); downtime > offShift {
		return Downtime, opens
	}
	return OffShift, opens
}

// obstacle is the obstacleAt of an operation on its free machine.
func (a *Analysis) obstacle(op int32, t shop.Time) (Cause, blocker, shop.Time) {
	p := a.Problem
	if cause, opens := a.closed(a.Machine(op), t, a.Schedule.Start[op]); opens > t {
		return cause, nothing, opens
	}
	task, resources := a.planned(op), a.Schedule.ResourcesOf(op)
	at := task.from(t)
	if at.Start > t {
		for i, resource := range resources {
			comes := p.Resources[resource].Calendar.Stretch(t).Start
			if comes > t && (p.Ops[op].Setup > 0 || !a.needs(op)[i].SetupOnly) {
				return Absence, blocker{shop.None, resource}, comes
			}
		}
		return Uninterrupted, nothing, at.Start
	}
	others := func(hold Hold) bool { return hold.Op != op || hold.Purpose == ForChangeover }
	if short := a.shortage(task.appendHolds(a, nil, at), others); short.resource != shop.None {
		return a.shortageCause(short), blocker{short.behind, short.resource}, short.until
	}
	if last, ready := a.lastOfBatch(op); ready > t && last != op {
		return Batch, blocker{last, shop.None}, ready
	}
	cause := a.choiceToWait(op, at)
	if feeder, arrives := a.feeder(op); arrives > t && cause != MaxWait {
		return Transfer, blocker{feeder, shop.None}, arrives
	}
	return cause, nothing, shop.Never
}

// changeoverObstacle is the obstacleAt of the attended changeover before an operation.
func (a *Analysis) changeoverObstacle(op int32, t shop.Time) (Cause, blocker, shop.Time) {
	p, machine := a.Problem, a.Machine(op)
	early, _ := a.Attended(op)
	if cause, opens := a.closed(machine, t, early.Start); opens > t {
		return cause, nothing, opens
	}
	hours := calendar.Joint(nil).With(p.CalendarOf(machine))
	for _, resource := range early.Resources {
		if comes := p.Resources[resource].Calendar.Stretch(t).Start; comes > t {
			return Absence, blocker{shop.None, resource}, comes
		}
		hours = hours.With(p.Resources[resource].Calendar)
	}
	early.Start, early.End = t, min(early.End, hours.Advance(t, a.Changeover(a.Batch(op)[0])))
	stints := p.ChangeoverStints(machine, early)
	wanted := a.appendHolds(nil, op, ForChangeover, p.Machines[machine].ChangeoverNeeds, stints)
	others := func(hold Hold) bool { return hold.Op != a.Batch(op)[0] }
	if short := a.shortage(wanted, others); short.resource != shop.None {
		return a.shortageCause(short), blocker{short.behind, short.resource}, short.until
	}
	// It could be done sooner, so the operation waits for something else.
	cause, by, until := a.obstacle(op, t)
	if cause == MaxWait || cause == Transfer || cause == Batch {
		return cause, by, until
	}
	return a.deliberate(op), nothing, shop.Never
}

func (a *Analysis) shortageCause(short shortage) Cause {
	switch {
	case short.behind == shop.None:
		return Absence
	case a.Problem.Resources[short.resource].Tool:
		return Tool
	}
	return Worker
}

// lastOfBatch returns the member of an operation's batch that is ready last, and when. A pinned one is ready at its pin.
func (a *Analysis) lastOfBatch(op int32) (last int32, ready shop.Time) {
	last = op
	for _, member := range a.Batch(op) {
		if t := max(a.ready(member), a.Problem.Ops[member].Pin); t > ready {
			last, ready = member, t
		}
	}
	return last, ready
}

// choiceToWait says why an operation waits although it could run at the given timing.
func (a *Analysis) choiceToWait(op int32, at shop.Work) Cause {
	p := a.Problem
	for _, member := range a.Batch(op) {
		for next := range p.Successors(member) {
			if a.Schedule.Start[next]-at.End > maxWait(p, member).Time() {
				return MaxWait
			}
		}
	}
	return a.deliberate(op)
}

// deliberate says why an operation waits where no rule asks for it.
func (a *Analysis) deliberate(op int32) Cause {
	switch p := a.Problem; {
	case p.Baseline != nil && p.Baseline[op].Planned() && p.Baseline[op].Start == a.Schedule.Start[op]:
		return EarlierPlan
	case a.JustInTime:
		return JustInTime
	}
	return Slack
}

// maxWaitStep names what holds up the operations that must follow in time: the first machine, resource or
// material along them that comes free only just before it is needed.
func (a *Analysis) maxWaitStep(op int32, span shop.Span) Step {
	p := a.Problem
	step := Step{Span: span, Cause: MaxWait, Op: op, Machine: shop.None, Resource: shop.None, Behind: shop.None}
	for followed := 0; followed < namedAhead && maxWait(p, op).IsSet(); followed++ {
		latest := op
		for next := range p.Successors(op) {
			if latest == op || a.Schedule.Start[next] > a.Schedule.Start[latest] {
				latest = next
			}
		}
		if latest == op {
			break
		}
		op = latest
		start := a.Schedule.Start[op]
		if prepared := a.ChangeoverSpan(op).End; prepared > 0 && a.planned(op).from(prepared).Start == start {
			step.Machine = a.Machine(op)
			step.Behind, _ = a.ahead(op)
			if step.Behind != shop.None && a.Freed(step.Behind) > a.Schedule.End[step.Behind] {
				step.Cause = Held
			}
			break
		}
		if supply := a.lastSupply(op); supply.at == start && start > 0 {
			step.Cause, step.Material, step.Supplied, step.Behind = Material, supply.material, supply.at, supply.by
			break
		}
		if next, ready := a.filled(op); next != shop.None && ready == start {
			step.Cause, step.Machine = Held, a.Machine(next)
			step.Behind, _ = a.ahead(next)
			break
		}
		if cause, by, _ := a.obstacle(op, max(0, start-1)); cause == Worker || cause == Tool {
			step.Resource, step.Behind = by.Resource, by.Op
			break
		}
	}
	return step
}

// lastHolder returns the operation that gave a resource back to end a wait. It, or its changeover, started before that.
func (a *Analysis) lastHolder(wait Step) blocker {
	if wait.Behind != shop.None && a.Schedule.Start[wait.Behind] < wait.End {
		return blocker{wait.Behind, wait.Resource}
	}
	last := Hold{Op: shop.None}
	for _, resource := range append([]int32{wait.Resource}, a.Schedule.ResourcesOf(wait.Op)...) {
		holds := a.Holds[resource]
		next := sort.Search(len(holds), func(i int) bool { return holds[i].Start >= wait.End })
		for _, hold := range holds[max(0, next-namedAhead):next] {
			if hold.End <= wait.End && hold.End > max(last.End, wait.Start) {
				last = hold
			}
		}
	}
	return blocker{last.Op, last.Resource}
}

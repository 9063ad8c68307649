package analysis

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// namedAhead is how many operations of one queue get a step each. The others share a step,
// so that explaining every order of a large shop does not take quadratic time.
const namedAhead = 30

// OrderChain follows a job from time 0 to its end: its work, and what it waits for in between.
// Before an assembly, it follows the part that arrives last.
func (a *Analysis) OrderChain(job int32) Chain {
	b := backtrace{Analysis: a, t: a.Completion(job)}
	for op := a.Problem.Jobs[job].Last; op != shop.None; op = b.toPredecessor(op, true) {
		b.work(op)
		b.wait(op)
	}
	return b.chain()
}

// CriticalPath returns the chain that ends at the makespan, and its operations: each starts when it does because of
// the one before it. An operation counts as Queue, Worker or Tool where the next one waits for its machine or resource,
// and otherwise as Work.
func (a *Analysis) CriticalPath() (Chain, []int32) {
	b := backtrace{Analysis: a, t: a.Makespan()}
	var ops []int32
	op := a.lastOperation()
	if op != shop.None {
		b.work(op)
	}
	for op != shop.None {
		ops = append(ops, op)
		op = b.toCause(op)
	}
	slices.Reverse(ops)
	return b.chain(), ops
}

func (a *Analysis) lastOperation() int32 {
	for _, op := range slices.Backward(a.Schedule.Order) {
		if a.Schedule.End[op] == a.Makespan() {
			return op
		}
	}
	return shop.None
}

// backtrace builds a chain from its end. Each step reaches from an earlier instant to t and moves t there, so none leaves a gap.
type backtrace struct {
	*Analysis
	t     shop.Time
	steps Chain
}

func (b *backtrace) chain() Chain {
	slices.Reverse(b.steps)
	return b.steps
}

// toCause goes back from an operation's start to that of the operation which made it start no earlier, and returns
// that one. Where there is none, it goes back to time 0 and returns None.
func (b *backtrace) toCause(op int32) int32 {
	if b.Problem.Ops[op].Pin != shop.Unpinned {
		b.offMachine(b.pinCause(op), op, 0)
		return shop.None
	}
	ready, prepared := b.Problem.Ready(op, b.Schedule.End), b.ChangeoverSpan(op).End
	for _, delay := range slices.Backward(b.delays(op, max(ready, prepared))) {
		switch delay.Cause {
		case Batch:
			return delay.Behind
		case Worker, Tool:
			if holder := b.lastHolder(delay); holder.Op != shop.None && holder.Op != op {
				b.onMachine(delay.Cause, op, holder, b.Schedule.Start[holder.Op])
				return holder.Op
			}
		}
		b.add(delay)
	}
	if ready < prepared {
		ahead, free := b.ahead(op)
		if changeover := b.ChangeoverSpan(op); changeover.Start < changeover.End && b.Problem.ChangeoverFrom(b.Machine(op), op, free) > free {
			b.onMachine(Setup, op, nothing, b.Problem.ChangeoverFrom(b.Machine(op), op, free))
			b.offMachine(Past, op, 0)
			return shop.None
		}
		b.onMachine(Setup, op, nothing, free)
		if ahead != shop.None {
			b.onMachine(Queue, op, blocker{ahead, shop.None}, b.Schedule.Start[ahead])
		}
		return ahead
	}
	predecessor := b.toPredecessor(op, false)
	if predecessor != shop.None {
		b.work(predecessor)
	}
	return predecessor
}

// wait goes back from an operation's start to the instant at which it is ready.
func (b *backtrace) wait(op int32) {
	ready := b.Problem.Ready(op, b.Schedule.End)
	if b.Problem.Ops[op].Pin != shop.Unpinned {
		b.offMachine(b.pinCause(op), op, ready)
		return
	}
	for _, delay := range slices.Backward(b.delays(op, max(ready, b.ChangeoverSpan(op).End))) {
		b.add(delay)
	}
	ahead, free := b.ahead(op)
	b.onMachine(Setup, op, nothing, max(ready, free))
	for named := 0; b.t > ready && named < namedAhead; named++ {
		next, free := b.ahead(ahead)
		b.onMachine(Queue, op, blocker{ahead, shop.None}, max(ready, free))
		ahead = next
	}
	b.onMachine(Queue, op, nothing, ready)
}

// toPredecessor goes back from the instant at which an operation is ready to the end of the predecessor that arrives
// last, and returns that. Where there is none, or it did not decide and the chain is not the order's own, it goes back
// to time 0 and returns None.
func (b *backtrace) toPredecessor(op int32, ownChain bool) int32 {
	predecessor, arrives := b.lastPredecessor(op)
	release := b.release(op)
	if !ownChain && b.t > max(arrives, release) {
		b.offMachine(Past, op, 0)
		return shop.None
	}
	b.offMachine(Past, op, max(arrives, release))
	withinJob := op != b.Problem.Jobs[b.Problem.Ops[op].Job].First
	if predecessor == shop.None || arrives < b.t && (!ownChain || !withinJob) {
		b.offMachine(Release, op, 0)
		return shop.None
	}
	b.offMachine(Release, op, arrives)
	b.offMachine(MinWait, predecessor, b.Schedule.End[predecessor])
	return predecessor
}

// lastPredecessor returns the predecessor that lets an operation start last and that instant, or None and 0.
func (a *Analysis) lastPredecessor(op int32) (int32, shop.Time) {
	return lastPredecessor(a.Problem, op, a.Schedule.End)
}

func lastPredecessor(p *shop.Problem, op int32, ends []shop.Time) (int32, shop.Time) {
	latest, arrives := shop.None, shop.Time(0)
	for before := range p.Predecessors(op) {
		if t := ends[before] + p.Delay(before); t >= arrives {
			latest, arrives = before, t
		}
	}
	return latest, arrives
}

// pinCause tells the user's pins from those that hold started operations in place.
func (a *Analysis) pinCause(op int32) Cause {
	if a.Problem.Ops[op].Started {
		return Past
	}
	return Pin
}

// release returns the operation's own release where that lies ahead, and else its job's.
func (a *Analysis) release(op int32) shop.Time {
	o := &a.Problem.Ops[op]
	if !o.Started && o.Earliest > a.Problem.Now {
		return o.Earliest
	}
	return a.Problem.Jobs[o.Job].Release
}

// add prepends a step, cut to end at t.
func (b *backtrace) add(step Step) {
	if step.Start < b.t {
		step.End = b.t
		b.steps, b.t = append(b.steps, step), step.Start
	}
}

func (b *backtrace) offMachine(cause Cause, op int32, from shop.Time) {
	b.add(Step{Span: shop.Span{Start: from}, Cause: cause, Op: op, Machine: shop.None, Resource: shop.None, Behind: shop.None})
}

func (b *backtrace) onMachine(cause Cause, op int32, by blocker, from shop.Time) {
	if from < b.t {
		b.add(b.step(cause, op, by, shop.Span{Start: from, End: b.t}))
	}
}

// work goes back over an operation. Of a pause, what its machine does not account for goes to the resource that is away longest.
func (b *backtrace) work(op int32) {
	span := shop.Span{Start: b.Schedule.Start[op], End: b.t}
	if span.Start >= span.End {
		return
	}
	step := b.step(Work, op, nothing, span)
	setup, work := b.Active(op)
	pause := max(0, span.End-span.Start-setup-work)
	step.Downtime = min(step.Downtime, pause)
	step.OffShift = min(step.OffShift, pause-step.Downtime)
	if rest := pause - step.Downtime - step.OffShift; rest > 0 {
		least := shop.Never
		for _, resource := range b.Schedule.ResourcesOf(op) {
			calendar := b.Problem.Resources[resource].Calendar
			if there := calendar.Worked(span.End) - calendar.Worked(span.Start); there < least {
				step.Resource, step.Absence, least = resource, rest, there
			}
		}
	}
	b.add(step)
}

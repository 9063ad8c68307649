package analysis

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// namedAhead is how many operations of one queue get a step each. The others share a step,
// so that explaining every order of a large shop does not take quadratic time.
const namedAhead = 30

// OrderChain follows a job from time 0 to its end: its work, and what it waits for in between.
// Where an operation follows several, it follows the one that arrives last.
func (a *Analysis) OrderChain(job int32) Chain {
	b := backtrace{Analysis: a, t: a.Completion(job)}
	b.alongOrder(a.LastOf(job))
	return b.chain()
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

func (b *backtrace) alongOrder(op int32) {
	for ; op != shop.None; op = b.toPredecessor(op, true) {
		b.work(op)
		b.wait(op)
	}
}

// wait goes back from an operation's start to the instant at which it has arrived.
func (b *backtrace) wait(op int32) {
	arrived := b.arrived(op)
	if b.Problem.Ops[op].Pin != shop.Unpinned {
		b.offMachine(b.pinCause(op), op, arrived)
		return
	}
	supply, prepared := b.lastSupply(op), b.ChangeoverSpan(op).End
	ready := max(arrived, supply.at)
	next, nextPrepared := b.filled(op)
	b.addAll(b.delays(op, max(ready, prepared, nextPrepared)))
	if nextPrepared > max(ready, prepared) {
		b.queue(next, Held, op, max(ready, prepared))
	}
	b.queue(op, Queue, op, ready)
	b.material(op, supply, arrived)
}

// queue goes back over the changeover before an operation and the turns ahead of it, for which the waiter waits.
func (b *backtrace) queue(op int32, cause Cause, waiter int32, until shop.Time) {
	first := len(b.steps)
	ahead, free := b.ahead(op)
	if attended, has := b.Attended(op); has {
		b.onMachine(Setup, op, nothing, max(until, attended.Start))
		b.addAll(b.changeoverDelays(op, max(until, free)))
	}
	b.onMachine(Setup, op, nothing, max(until, free))
	for named := 0; b.t > until && named < namedAhead && ahead != shop.None; named++ {
		next, free := b.ahead(ahead)
		if cause == Queue {
			b.onMachine(Held, op, blocker{ahead, shop.None}, max(until, b.Schedule.End[ahead]))
		}
		b.onMachine(cause, op, blocker{ahead, shop.None}, max(until, free))
		ahead = next
	}
	b.onMachine(cause, op, nothing, until)
	for i := range b.steps[first:] {
		b.steps[first+i].Op = waiter
	}
}

func (b *backtrace) material(op int32, supply supply, from shop.Time) {
	b.add(Step{
		Span: shop.Span{Start: from}, Cause: Material, Op: op,
		Machine: shop.None, Resource: shop.None, Material: supply.material, Supplied: supply.at, Behind: supply.by,
	})
}

// toPredecessor goes back from the instant at which an operation has arrived to that at which the predecessor that
// arrives last is done with it, and returns that one. Where there is none, or it did not decide and the chain is not
// the order's own, it goes back to time 0 and returns None.
func (b *backtrace) toPredecessor(op int32, ownChain bool) int32 {
	predecessor, arrives := b.lastPredecessor(op)
	release := b.release(op)
	if !ownChain && b.t > max(arrives, release) {
		b.offMachine(Past, op, 0)
		return shop.None
	}
	b.offMachine(Past, op, max(arrives, release))
	if predecessor == shop.None ||
		arrives < b.t && (!ownChain || b.Problem.Ops[predecessor].Job != b.Problem.Ops[op].Job) {
		b.offMachine(Release, op, 0)
		return shop.None
	}
	b.offMachine(Release, op, arrives)
	b.offMachine(MinWait, predecessor, b.firstDone(predecessor, op))
	return predecessor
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

func (b *backtrace) addAll(steps []Step) {
	for _, step := range slices.Backward(steps) {
		b.add(step)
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
	if span.End < b.Schedule.End[op] && !b.Problem.Ops[op].Started {
		pause = span.End - span.Start - working(b.Problem.Stints(b.Schedule, op), span)
	}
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

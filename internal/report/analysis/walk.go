package analysis

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// namedAhead is how many operations of one queue get a step each. Those further ahead share a step,
// so that explaining every order of a large shop does not take quadratic time.
const namedAhead = 30

// OrderChain follows a job from time 0 to its end: its work, and what it waits for in between.
// Before an assembly, it follows the part that arrives last.
func (a *Analysis) OrderChain(job int32) Chain {
	w := walk{Analysis: a, t: a.Completion(job)}
	for op := a.Problem.Jobs[job].Last; op != shop.None; op = w.toPredecessor(op) {
		w.onMachine(Work, op, shop.None, a.Schedule.Start[op])
		w.wait(op)
	}
	return w.chain()
}

// CriticalPath returns the chain that ends at the makespan, and its operations: each starts when it does because of
// the one before it. An operation counts as Queue where the next one waits for its machine, and otherwise as Work.
func (a *Analysis) CriticalPath() (Chain, []int32) {
	w := walk{Analysis: a, t: a.Makespan()}
	var ops []int32
	op, waiting := a.lastOperation(), shop.None
	for op != shop.None {
		ops = append(ops, op)
		if waiting == shop.None {
			w.onMachine(Work, op, shop.None, a.Schedule.Start[op])
		} else {
			w.onMachine(Queue, waiting, op, a.Schedule.Start[op])
		}
		if a.Problem.Ops[op].Pin != shop.Unpinned {
			w.offMachine(a.pinCause(op), op, 0)
			break
		}
		ready, prepared := a.Problem.Ready(op, a.Schedule.End), a.SetupSpan(op).End
		w.delay(op, max(ready, prepared))
		if _, arrives := a.lastPredecessor(op); ready >= prepared && ready > max(arrives, a.release(op)) {
			w.offMachine(Past, op, 0)
			break
		}
		if ready >= prepared {
			op, waiting = w.toPredecessor(op), shop.None
			continue
		}
		ahead, free := a.ahead(op)
		w.onMachine(Setup, op, shop.None, free)
		op, waiting = ahead, op
	}
	slices.Reverse(ops)
	return w.chain(), ops
}

func (a *Analysis) lastOperation() int32 {
	for _, op := range slices.Backward(a.Schedule.Order) {
		if a.Schedule.End[op] == a.Makespan() {
			return op
		}
	}
	return shop.None
}

// walk builds a chain from its end. Each step reaches from an earlier instant to t and moves t there, so none leaves a gap.
type walk struct {
	*Analysis
	t     shop.Time
	steps Chain
}

func (w *walk) chain() Chain {
	slices.Reverse(w.steps)
	return w.steps
}

// wait goes back from an operation's start to the instant at which it is ready.
func (w *walk) wait(op int32) {
	ready := w.Problem.Ready(op, w.Schedule.End)
	if w.Problem.Ops[op].Pin != shop.Unpinned {
		w.offMachine(w.pinCause(op), op, ready)
		return
	}
	w.delay(op, max(ready, w.SetupSpan(op).End))
	ahead, free := w.ahead(op)
	w.onMachine(Setup, op, shop.None, max(ready, free))
	for named := 0; w.t > ready && named < namedAhead; named++ {
		next, free := w.ahead(ahead)
		w.onMachine(Queue, op, ahead, max(ready, free))
		ahead = next
	}
	w.onMachine(Queue, op, shop.None, ready)
}

// delay goes back from an operation's start to the instant at which both it and its machine are ready.
func (w *walk) delay(op int32, ready shop.Time) {
	calendar := w.Problem.Machines[w.Machine(op)].Calendar
	opens := calendar.Stretch(ready).Start
	earliest := opens
	if w.Problem.Ops[op].Uninterrupted {
		earliest = calendar.Fit(ready, w.Problem.Option(w.Schedule, op).Duration)
	}
	w.onMachine(Slack, op, shop.None, earliest)
	w.onMachine(Uninterrupted, op, shop.None, opens)
	if ready < w.t {
		cause := OffShift
		if downtime, offShift := w.stopped(w.Machine(op), shop.Span{Start: ready, End: w.t}); downtime > offShift {
			cause = Downtime
		}
		w.onMachine(cause, op, shop.None, ready)
	}
}

// toPredecessor goes back from the instant at which an operation is ready to the end of the predecessor that
// makes it so, and returns that. Where there is none, it goes back to time 0 and returns None.
func (w *walk) toPredecessor(op int32) int32 {
	predecessor, arrives := w.lastPredecessor(op)
	w.offMachine(Past, op, max(arrives, w.release(op)))
	if predecessor == shop.None || arrives < w.t {
		w.offMachine(Release, op, 0)
		return shop.None
	}
	w.offMachine(Lag, predecessor, w.Schedule.End[predecessor])
	return predecessor
}

// lastPredecessor returns the predecessor whose lag ends last and that instant, or None and 0.
func (a *Analysis) lastPredecessor(op int32) (int32, shop.Time) {
	latest, arrives := shop.None, shop.Time(0)
	for before := range a.Problem.Predecessors(op) {
		if t := a.Schedule.End[before] + a.Problem.Ops[before].Lag; t >= arrives {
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

func (a *Analysis) release(op int32) shop.Time { return a.Problem.Jobs[a.Problem.Ops[op].Job].Release }

func (w *walk) offMachine(cause Cause, op int32, from shop.Time) {
	if from < w.t {
		w.steps = append(w.steps, Step{Span: shop.Span{Start: from, End: w.t}, Cause: cause, Op: op, Machine: shop.None, Behind: shop.None})
		w.t = from
	}
}

// onMachine adds a step on the machine of op, and sets apart the time in which that is stopped or being set up.
func (w *walk) onMachine(cause Cause, op, behind int32, from shop.Time) {
	if from >= w.t {
		return
	}
	step := Step{Span: shop.Span{Start: from, End: w.t}, Cause: cause, Op: op, Machine: w.Machine(op), Behind: behind}
	downtime, offShift := w.stopped(step.Machine, step.Span)
	if cause != Downtime {
		step.Downtime = downtime
	}
	if cause != OffShift {
		step.OffShift = offShift
	}
	if cause == Queue {
		step.Setup = w.setupUntil(step.Machine, w.t) - w.setupUntil(step.Machine, from)
	}
	w.steps, w.t = append(w.steps, step), from
}

package analysis

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// CriticalPath returns the chain that ends at the makespan, and its operations: each starts when it does because of
// the one before it. An operation counts as Queue, Worker, Tool or Material where the next one waits for its machine,
// its resource or what it gives, and otherwise as Work.
func (a *Analysis) CriticalPath() (Chain, []int32) {
	b := backtrace{Analysis: a, t: a.Makespan()}
	var ops []int32
	op, onPath := a.lastOperation(), make([]bool, len(a.Problem.Ops))
	if op != shop.None {
		b.work(op)
	}
	for op != shop.None && !onPath[op] {
		ops, onPath[op] = append(ops, op), true
		op = b.toCause(op)
	}
	// Orders that swap machines at one instant wait for each other. The rest of the path is that of one of them.
	b.alongOrder(op)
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

// toCause goes back from an operation's start to that of the operation which made it start no earlier, and returns
// that one. Where there is none, it goes back to time 0 and returns None.
func (b *backtrace) toCause(op int32) int32 {
	if b.Problem.Ops[op].Pin != shop.Unpinned {
		b.offMachine(b.pinCause(op), op, 0)
		return shop.None
	}
	arrived, supply, prepared := b.arrived(op), b.lastSupply(op), b.ChangeoverSpan(op).End
	next, nextPrepared := b.filled(op)
	latest := max(arrived, supply.at, prepared, nextPrepared)
	if cause, found := b.throughDelays(op, b.delays(op, latest)); found {
		return cause
	}
	switch latest {
	case arrived:
		return b.throughWork(b.toPredecessor(op, false))
	case supply.at:
		var from shop.Time
		if supply.by != shop.None {
			from = b.Schedule.Start[supply.by]
		}
		b.material(op, supply, from)
		return supply.by
	case prepared:
		return b.toMachine(op)
	}
	return b.toMachine(next)
}

// throughWork goes back over an operation, if there is one, and returns it.
func (b *backtrace) throughWork(op int32) int32 {
	if op != shop.None {
		b.work(op)
	}
	return op
}

// throughDelays goes back over delays as far as the last that another operation causes, and on as toCause does.
// It reports false where it went over them all.
func (b *backtrace) throughDelays(op int32, delays []Step) (int32, bool) {
	for _, delay := range slices.Backward(delays) {
		switch delay.Cause {
		case Batch:
			return delay.Behind, true
		case Transfer:
			b.offMachine(MinWait, delay.Behind, b.Schedule.End[delay.Behind])
			return b.throughWork(delay.Behind), true
		case Worker, Tool:
			holder := b.lastHolder(delay)
			if holder.Op == shop.None || holder.Op == op {
				break
			}
			attended, has := b.Attended(holder.Op)
			if has && b.Schedule.Start[holder.Op] >= b.t && attended.Start < b.t {
				b.behindHolder(delay, holder, attended.Start)
				return b.toMachine(holder.Op), true
			}
			b.behindHolder(delay, holder, b.Schedule.Start[holder.Op])
			return holder.Op, true
		}
		b.add(delay)
	}
	return shop.None, false
}

// behindHolder widens a wait for a resource to all the time from an instant on.
func (b *backtrace) behindHolder(wait Step, holder blocker, from shop.Time) {
	step := b.step(wait.Cause, wait.Op, holder, shop.Span{Start: min(from, b.t), End: b.t})
	step.Changeover = wait.Changeover
	b.add(step)
}

// toMachine is toCause from an instant at which an operation's machine is being made ready for it.
func (b *backtrace) toMachine(op int32) int32 {
	ahead, free := b.ahead(op)
	from := free
	if changeover := b.ChangeoverSpan(op); changeover.Start < changeover.End {
		from = b.Problem.ChangeoverFrom(b.Machine(op), op, free)
	}
	if attended, has := b.Attended(op); has {
		b.onMachine(Setup, op, nothing, attended.Start)
		if cause, found := b.throughDelays(op, b.changeoverDelays(op, from)); found {
			return cause
		}
	}
	b.onMachine(Setup, op, nothing, from)
	if from > free {
		b.offMachine(Past, op, 0)
		return shop.None
	}
	if ahead == shop.None {
		return shop.None
	}
	b.onMachine(Held, op, blocker{ahead, shop.None}, b.Held(ahead).End)
	if keeper := b.keeper(ahead); keeper != shop.None {
		return b.throughWork(keeper)
	}
	b.onMachine(Queue, op, blocker{ahead, shop.None}, b.Schedule.Start[ahead])
	return ahead
}

package compile

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mostWaitTrials bounds the operations that are timed to see whether one maximum wait can hold.
const mostWaitTrials = 200

// dropLapsedWaits lifts the maximum waits after started work that can no longer hold. The operations that wait take
// their machines in the order of the earlier plan or of their limits, whichever keeps more of them.
func (c *compiler) dropLapsedWaits() {
	p := c.p
	var waits []shop.Link
	for _, op := range c.past.order {
		o := &p.Ops[op]
		if !o.Started || !o.MaxLag.IsSet() {
			continue
		}
		for next := range c.after(op) {
			switch {
			case p.Ops[next].Resumed:
				o.MaxLag = shop.Limit{}
			case !p.Ops[next].Started:
				waits = append(waits, shop.Link{From: op, To: next})
			}
		}
	}
	if len(waits) == 0 {
		return
	}
	slices.SortStableFunc(waits, func(a, b shop.Link) int { return cmp.Compare(c.latestStart(a), c.latestStart(b)) })
	lapsed := c.newWaitTrial(false).lapsed(waits)
	slices.SortStableFunc(waits, func(a, b shop.Link) int { return cmp.Compare(p.Baseline[a.To].Start, p.Baseline[b.To].Start) })
	if asPlanned := c.newWaitTrial(true).lapsed(waits); len(asPlanned) <= len(lapsed) {
		lapsed = asPlanned
	}
	for _, op := range lapsed {
		p.Ops[op].MaxLag = shop.Limit{}
		c.findings.lapsed.addOnce(op)
	}
}

func (c *compiler) latestStart(wait shop.Link) shop.Time {
	return c.p.Baseline[wait.From].End + c.p.Ops[wait.From].MaxLag.Time()
}

// waitTrial times waiting operations as if only the started ones, and those that it has timed, were in their way.
type waitTrial struct {
	*compiler
	keepsMachines bool
	// free and last are by machine, busy by resource, and ready by operation.
	free, busy, ready []shop.Time
	last              []int32
	trials            int
}

func (c *compiler) newWaitTrial(keepsMachines bool) *waitTrial {
	p := c.p
	t := &waitTrial{
		compiler: c, keepsMachines: keepsMachines, last: slices.Repeat([]int32{shop.None}, len(p.Machines)),
		free: make([]shop.Time, len(p.Machines)), busy: make([]shop.Time, len(p.Resources)), ready: make([]shop.Time, len(p.Ops)),
	}
	for m, turns := range c.past.taken {
		if len(turns) > 0 {
			last := turns[len(turns)-1]
			t.last[m], t.free[m] = last.ops[0], p.Machines[m].Calendar.Advance(last.End, p.Ops[last.ops[0]].Teardown())
		}
	}
	for op := range int32(len(p.Ops)) {
		if !c.isRunning(op) {
			continue
		}
		for _, h := range c.holdsOf(op, shop.Span{Start: p.Baseline[op].Start, End: p.Baseline[op].End}) {
			if h.Start <= max(p.Now, t.busy[h.resource]) && h.amount >= p.Resources[h.resource].Capacity {
				t.busy[h.resource] = max(t.busy[h.resource], h.End)
			}
		}
	}
	for _, op := range c.past.order {
		end := p.Baseline[op].End
		if !p.Ops[op].Started {
			t.ready[op] = max(t.ready[op], p.Ops[op].Earliest, p.Now)
			_, work := t.soonest(op, t.ready[op], 0)
			end = work.End
		}
		for next := range c.after(op) {
			if p.TransferSize(op, next) == 0 {
				t.ready[next] = max(t.ready[next], min(end+p.Ops[op].Lag, shop.Never))
			}
		}
	}
	return t
}

// lapsed gives the waiting operations their machines in turn, and returns the started ones that would wait too long.
func (t *waitTrial) lapsed(waits []shop.Link) (ops []int32) {
	starts := map[int32]shop.Time{}
	for _, wait := range waits {
		start, timed := starts[wait.To]
		if !timed {
			t.trials = 0
			machine, work := t.withFollowers(wait.To, t.ready[wait.To], t.latestStart(wait))
			start = work.Start
			if start <= t.latestStart(wait) && machine != shop.None && !t.takesBatches(machine) {
				starts[wait.To], t.free[machine], t.last[machine] = start, work.End, wait.To
			}
		}
		if start > t.latestStart(wait) {
			ops = append(ops, wait.From)
		}
	}
	return ops
}

// withFollowers is soonest, but late enough for the operation's own maximum wait to hold.
func (t *waitTrial) withFollowers(op int32, from, latest shop.Time) (machine int32, work shop.Work) {
	o := &t.p.Ops[op]
	for {
		machine, work = t.soonest(op, from, latest)
		t.trials++
		if !o.MaxLag.IsSet() || work.End >= shop.Never || t.trials > mostWaitTrials {
			return machine, work
		}
		var excess shop.Time
		for next := range t.after(op) {
			if !t.p.Ops[next].Started {
				_, later := t.withFollowers(next, max(t.ready[next], work.End+o.Lag), 0)
				excess = max(excess, later.Start-work.End-o.MaxLag.Time())
			}
		}
		if excess == 0 || work.Start+excess >= shop.MaxTime {
			return machine, work
		}
		from = work.Start + excess
	}
}

// soonest returns the option that starts first, or the planned one if that starts by the latest and the trial keeps it.
func (t *waitTrial) soonest(op int32, from, latest shop.Time) (machine int32, work shop.Work) {
	machine, work = shop.None, shop.Work{Start: shop.Never, End: shop.Never}
	for i, option := range t.p.Ops[op].Options {
		if from >= shop.Never {
			break
		}
		other := t.onOption(op, int32(i), from)
		if t.keepsMachines && option.Machine == t.p.Baseline[op].Machine && other.Start <= latest {
			return option.Machine, other
		}
		if other.Start < work.Start {
			machine, work = option.Machine, other
		}
	}
	return machine, work
}

func (t *waitTrial) onOption(op, option int32, from shop.Time) shop.Work {
	p, was := t.p, &t.p.Baseline[op]
	if machine := p.Ops[op].Options[option].Machine; machine != shop.None {
		calendar, changeover := p.CalendarOf(machine), p.Setup(machine, t.last[machine], op)
		setUp := calendar.Advance(max(t.free[machine], p.Now), changeover)
		if machine == was.Machine && was.Start >= p.Now {
			// The changeover may be under way.
			setUp = min(setUp, max(was.Start, calendar.Advance(t.free[machine], changeover)))
		}
		from = max(from, setUp)
	}
	var resources []int32
	start := from
	for _, need := range p.Ops[op].NeedsOf(option) {
		there := func(resource int32) shop.Time {
			return p.Resources[resource].Calendar.Stretch(max(from, t.busy[resource])).Start
		}
		first := shop.None
		if len(need.Candidates) > 0 {
			first = slices.MinFunc(need.Candidates, func(a, b int32) int { return cmp.Compare(there(a), there(b)) })
			start = max(start, t.busy[first])
		}
		resources = append(resources, first)
	}
	return p.EarliestWork(op, option, resources, start)
}

package compile

import (
	"cmp"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// turn is a span in which a machine runs started operations: one, or a batch.
type turn struct {
	shop.Span
	ops []int32
}

func (c *compiler) takesBatches(machine int32) bool {
	return machine != shop.None && c.p.Machines[machine].BatchCapacity > 0
}

// narrow leaves an operation one option on a machine, and tells whether the instance lists that. It changes nothing
// that the operation shared before. The resources go into the baseline, with None for those that are not known.
func (c *compiler) narrow(op, machine int32, mode *int32, resources []string) (listed bool) {
	o, was := &c.p.Ops[op], &c.p.Baseline[op]
	option, needs := shop.Option{Machine: machine}, []shop.Need(nil)
	i := optionFor(o, machine, mode)
	switch {
	case i != shop.None:
		option, needs = o.Options[i], slices.Clone(o.NeedsOf(i))
	case mode != nil:
		option.Mode = *mode
	}
	o.Options, o.Needs, o.Uninterrupted = []shop.Option{option}, nil, false
	*was = shop.Placement{
		Machine: machine, Outside: machine == shop.None, Mode: option.Mode, PlannedEnd: was.PlannedEnd,
	}
	if len(needs) > 0 {
		o.Needs = [][]shop.Need{needs}
	}
	for k, need := range needs {
		resource := shop.None
		if len(need.Candidates) == 1 {
			resource = need.Candidates[0]
		}
		if len(resources) == len(needs) {
			if named, known := c.resources[resources[k]]; known {
				resource = named
			}
		}
		was.Resources = append(was.Resources, resource)
	}
	return i != shop.None
}

// narrowAsPlanned is narrow with all that a row says.
func (c *compiler) narrowAsPlanned(op int32, row *plannedRow) (listed bool) {
	handovers := c.p.Baseline[op].Handovers
	listed = c.narrow(op, row.machine, row.Mode, row.Resources)
	c.p.Baseline[op].Handovers = handovers
	return listed
}

// workFrom times a narrowed operation, with its handovers.
func (c *compiler) workFrom(op int32, start shop.Time) shop.Work {
	p, o := c.p, &c.p.Ops[op]
	if len(p.Baseline[op].Handovers) == 0 {
		return p.EarliestWork(op, 0, p.Baseline[op].Resources, start)
	}
	setup, duration := o.Setup, o.Options[0].Duration
	defer func() { o.Setup, o.Options[0].Duration = setup, duration }()
	whole := shop.Work{Start: shop.Never, SetupEnd: shop.Never, End: shop.Never}
	for resources, part := range c.crews(op, shop.Span{Start: start, End: shop.Never}) {
		work := p.EarliestWork(op, 0, resources, part.Start)
		if work.Start >= part.End {
			continue
		}
		whole.Start = min(whole.Start, work.Start)
		if work.SetupEnd <= part.End {
			whole.SetupEnd = min(whole.SetupEnd, work.SetupEnd)
		}
		if work.End <= part.End {
			whole.End = work.End
			break
		}
		work.End = part.End
		var worked shop.Time
		for span := range p.WorkingSpans(op, 0, resources, work) {
			worked += span.End - span.Start
		}
		o.Options[0].Duration -= max(0, worked-o.Setup)
		o.Setup = max(0, o.Setup-worked)
	}
	return whole
}

// endOfWork returns when a narrowed operation ends that needs some more working time, and no setup, from an instant on.
func (c *compiler) endOfWork(op int32, from, work shop.Time) shop.Time {
	if work == 0 {
		return from
	}
	o := &c.p.Ops[op]
	setup := o.Setup
	defer func() { o.Setup = setup }()
	o.Setup = 0
	return c.endAfter(op, from, work)
}

// endAfter returns when a narrowed operation would end if all its work, with its setup, took another time.
func (c *compiler) endAfter(op int32, start, work shop.Time) shop.Time {
	o := &c.p.Ops[op]
	setup, duration := o.Setup, o.Options[0].Duration
	defer func() { o.Setup, o.Options[0].Duration = setup, duration }()
	o.Setup = min(setup, work)
	o.Options[0].Duration = work - o.Setup
	return c.workFrom(op, start).End
}

// markStarted fixes a narrowed operation's times, and makes its duration the working time between them.
func (c *compiler) markStarted(op int32, start, end shop.Time) {
	o, was := &c.p.Ops[op], &c.p.Baseline[op]
	o.Started, o.Resumed, o.Pin, o.Earliest, was.Start, was.End = true, false, start, start, start, end
	c.trimHandovers(op)
	option, present := &o.Options[0], c.workFrom(op, start)
	machine := c.p.CalendarOf(option.Machine)
	switch {
	case present.Start == start && present.End == end:
	case present.Start > start && end <= c.p.Now:
		// It ran outside the working time of today's calendars.
		option.Duration = max(0, min(end-start-o.Setup, cmp.Or(option.Duration, shop.Never)))
	case o.Needs == nil:
		option.Duration = max(0, machine.Worked(end)-machine.Worked(start)-o.Setup)
	default:
		tooMuch := func(work int) bool { return c.endAfter(op, start, shop.Time(work)+1) > end }
		option.Duration = max(0, shop.Time(sort.Search(int(end-start), tooMuch))-o.Setup)
	}
}

// takeMachine gives a started operation its turn. It returns an operation that is in its way, or None.
func (c *compiler) takeMachine(op int32) (other int32) {
	was := &c.p.Baseline[op]
	if was.Machine == shop.None {
		return shop.None
	}
	turns := c.past.taken[was.Machine]
	i := sort.Search(len(turns), func(i int) bool { return turns[i].End > was.Start })
	switch {
	case i == len(turns) || turns[i].Start >= was.End:
		c.past.taken[was.Machine] = slices.Insert(turns, i, turn{
			shop.Span{Start: was.Start, End: was.End}, []int32{op},
		})
		return shop.None
	case !c.takesBatches(was.Machine) || turns[i].Start != was.Start:
		return turns[i].ops[0]
	}

	// A batch ends with its longest operation, unless an actual has said when.
	batch := &turns[i]
	end := max(batch.End, was.End)
	reportedEnd := func(member int32) bool {
		r := c.past.reportOf[member]
		return r != nil && r.end != unknown && r.end != end
	}
	if i+1 < len(turns) && turns[i+1].Start < end || reportedEnd(op) || slices.ContainsFunc(batch.ops, reportedEnd) {
		return batch.ops[0]
	}
	was.End = end
	if batch.End != end {
		for _, member := range batch.ops {
			c.p.Baseline[member].End = end
		}
	}
	batch.End, batch.ops = end, append(batch.ops, op)
	return shop.None
}

// bookMachine gives its turn to an operation that is known to have run, even where that overlaps others.
func (c *compiler) bookMachine(op int32) {
	if other := c.takeMachine(op); other != shop.None {
		c.findings.sharedMachine.addOnce(other)
		c.findings.sharedMachine.add(op)
		c.takeFreeParts(op)
	}
}

// takeFreeParts gives a started operation those parts of its time in which no other has its machine.
func (c *compiler) takeFreeParts(op int32) {
	was := &c.p.Baseline[op]
	for was.Machine != shop.None {
		free, _ := c.freePart(was.Machine, shop.Span{Start: was.Start, End: was.End})
		turns := c.past.taken[was.Machine]
		i := sort.Search(len(turns), func(i int) bool { return turns[i].End > free.Start })
		if free.Start == free.End || i < len(turns) && turns[i].Span == free {
			return
		}
		c.past.taken[was.Machine] = slices.Insert(turns, i, turn{free, []int32{op}})
	}
}

// freePart returns the longest part of a span, perhaps an instant, in which no started operation has the machine.
// On a batch machine, a batch that fills just that span has room.
func (c *compiler) freePart(machine int32, span shop.Span) (free shop.Span, found bool) {
	if machine == shop.None {
		return span, true
	}
	consider := func(start, end shop.Time) {
		if start <= end && (!found || end-start >= free.End-free.Start) {
			free, found = shop.Span{Start: start, End: end}, true
		}
	}
	turns, from := c.past.taken[machine], span.Start
	first := sort.Search(len(turns), func(i int) bool { return turns[i].End > span.Start })
	for i := first; i < len(turns) && turns[i].Start < span.End; i++ {
		if turns[i].Span == span && c.takesBatches(machine) {
			return span, true
		}
		consider(from, turns[i].Start)
		from = turns[i].End
	}
	consider(from, span.End)
	return free, found
}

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
	*was = shop.Placement{Machine: machine, Outside: machine == shop.None, Mode: option.Mode}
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

// workFrom times a narrowed operation.
func (c *compiler) workFrom(op int32, start shop.Time) shop.Work {
	return c.p.EarliestWork(op, 0, c.p.Baseline[op].Resources, start)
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
	o.Started, o.Pin, o.Earliest, was.Start, was.End = true, start, start, start, end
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
		c.past.taken[was.Machine] = slices.Insert(turns, i, turn{shop.Span{Start: was.Start, End: was.End}, []int32{op}})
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
	for i := sort.Search(len(turns), func(i int) bool { return turns[i].End > span.Start }); i < len(turns) && turns[i].Start < span.End; i++ {
		if turns[i].Span == span && c.takesBatches(machine) {
			return span, true
		}
		consider(from, turns[i].Start)
		from = turns[i].End
	}
	consider(from, span.End)
	return free, found
}

// chooseResources gives the needs of started operations their one candidate. Where nobody has said who or what met a
// need, that is the candidate which was there, and had the least else to do.
func (c *compiler) chooseResources(started []int32) {
	p := c.p
	var holders map[int32][]int32
	for _, op := range started {
		was := &p.Baseline[op]
		for k := range was.Resources {
			need := &p.Ops[op].Needs[0][k]
			if was.Resources[k] == shop.None {
				if holders == nil {
					holders = c.holders()
				}
				was.Resources[k] = c.likeliestCandidate(need, shop.Span{Start: was.Start, End: was.End}, holders)
				holders[was.Resources[k]] = append(holders[was.Resources[k]], op)
			}
			need.Candidates = []int32{was.Resources[k]}
		}
	}
}

// holders lists, for each resource, the started operations that are known to have it.
func (c *compiler) holders() map[int32][]int32 {
	holders := map[int32][]int32{}
	for op := range int32(len(c.p.Ops)) {
		for k, resource := range c.p.Baseline[op].Resources {
			if c.p.Ops[op].Started && !slices.Contains(c.p.Baseline[op].Resources[:k], resource) {
				holders[resource] = append(holders[resource], op)
			}
		}
	}
	return holders
}

func (c *compiler) likeliestCandidate(need *shop.Need, span shop.Span, holders map[int32][]int32) int32 {
	spare := func(resource int32) int32 {
		there, _ := c.p.Resources[resource].CapacityAt(span.Start)
		return min(need.Amount, there-c.takenBy(holders[resource], resource, span))
	}
	return slices.MaxFunc(need.Candidates, func(a, b int32) int { return cmp.Compare(spare(a), spare(b)) })
}

// takenBy returns the most of a resource that some started operations take at once during a span, pauses included.
func (c *compiler) takenBy(ops []int32, resource int32, span shop.Span) (most int32) {
	type hold struct {
		shop.Span
		amount int32
	}
	var holds []hold
	for _, op := range ops {
		o, was := &c.p.Ops[op], &c.p.Baseline[op]
		for k, held := range was.Resources {
			need, end := o.NeedsOf(0)[k], was.End
			if need.SetupOnly {
				end = min(end, was.Start+o.Setup)
			}
			if held == resource && was.Start < span.End && span.Start < end {
				holds = append(holds, hold{shop.Span{Start: was.Start, End: end}, need.Amount})
			}
		}
	}
	for _, first := range holds {
		var taken int32
		for _, other := range holds {
			if other.Start <= first.Start && first.Start < other.End {
				taken += other.amount
			}
		}
		most = max(most, taken)
	}
	return most
}

package compile

import (
	"cmp"
	"iter"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// crews cuts a span at a narrowed operation's handovers, and yields each part with the resources that then meet its
// needs.
func (c *compiler) crews(op int32, span shop.Span) iter.Seq2[[]int32, shop.Span] {
	return func(yield func([]int32, shop.Span) bool) {
		was := &c.p.Baseline[op]
		resources, from := was.Resources, span.Start
		for _, handover := range was.Handovers {
			if handover.At >= span.End {
				break
			}
			if handover.At > from && !yield(resources, shop.Span{Start: from, End: handover.At}) {
				return
			}
			resources, from = slices.Clone(resources), max(from, handover.At)
			resources[handover.Need] = handover.Resource
		}
		yield(resources, shop.Span{Start: from, End: span.End})
	}
}

// trimHandovers keeps those that lie within a started operation's time. Who has taken over by its start begins it.
func (c *compiler) trimHandovers(op int32) {
	was := &c.p.Baseline[op]
	var kept []shop.Handover
	for _, handover := range was.Handovers {
		switch {
		case handover.At <= was.Start:
			was.Resources[handover.Need] = handover.Resource
		case handover.At < was.End:
			kept = append(kept, handover)
		}
	}
	was.Handovers = kept
}

// everyResource lists those that a narrowed operation takes at any time, each once.
func (c *compiler) everyResource(op int32) []int32 {
	was := &c.p.Baseline[op]
	resources := slices.Clone(was.Resources)
	for _, handover := range was.Handovers {
		resources = append(resources, handover.Resource)
	}
	slices.Sort(resources)
	return slices.Compact(resources)
}

// chooseResources gives the needs of started operations no candidates but those who met them. Where nobody has said who
// or what met a need, that is the candidate which was there, and had the least else to do.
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
			for _, handover := range was.Handovers {
				if int(handover.Need) == k && !slices.Contains(need.Candidates, handover.Resource) {
					need.Candidates = append(need.Candidates, handover.Resource)
				}
			}
			slices.Sort(need.Candidates)
			need.Handover = len(need.Candidates) > 1
		}
	}
}

// holders lists, for each resource, the started operations that are known to have it.
func (c *compiler) holders() map[int32][]int32 {
	holders := map[int32][]int32{}
	for op := range int32(len(c.p.Ops)) {
		if c.p.Ops[op].Started {
			for _, resource := range c.everyResource(op) {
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

// hold is an amount of a resource that is taken for a span.
type hold struct {
	shop.Span
	resource, amount int32
}

// holdsOf returns what a narrowed operation takes if it runs for a span. Its people are free while it pauses.
func (c *compiler) holdsOf(op int32, span shop.Span) (holds []hold) {
	p := c.p
	setupEnd := c.workFrom(op, span.Start).SetupEnd
	for resources, part := range c.crews(op, span) {
		work := shop.Work{Start: part.Start, SetupEnd: min(max(setupEnd, part.Start), part.End), End: part.End}
		for k, resource := range resources {
			if resource == shop.None {
				continue
			}
			for held := range p.Holds(op, 0, resources, k, work) {
				holds = append(holds, hold{held, resource, p.Ops[op].NeedsOf(0)[k].Amount})
			}
		}
	}
	return holds
}

// overtaxes reports whether some started operations leave too little of a resource for a hold.
func (c *compiler) overtaxes(h hold, ops []int32) bool {
	return h.amount+c.takenBy(ops, h.resource, h.Span) > c.p.Resources[h.resource].Capacity
}

// takenBy returns the most of a resource that some started operations take at once during a span.
func (c *compiler) takenBy(ops []int32, resource int32, span shop.Span) (most int32) {
	var holds []hold
	for _, op := range ops {
		was := &c.p.Baseline[op]
		if was.Start >= span.End || was.End <= span.Start {
			continue
		}
		for _, h := range c.holdsOf(op, shop.Span{Start: was.Start, End: was.End}) {
			if h.resource == resource && h.Start < span.End && span.Start < h.End {
				holds = append(holds, h)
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

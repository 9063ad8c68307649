package serial

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mostAssignments bounds the combinations of resources that are timed for one option, once one of them works.
const mostAssignments = 256

// Insertion says where on its machine an operation may go.
type Insertion uint8

const (
	// Earliest takes the first gap that is long enough, or joins a batch where that gains more than it delays.
	Earliest Insertion = iota
	// Last goes behind all that the machine was given before.
	Last
	// JoinLast joins the batch that the machine was given last, which waits for it. Where it cannot, it is Earliest.
	JoinLast
)

// Request says how to place an operation.
type Request struct {
	// Option is tried first, with Resources if there are any. With None, all options are compared.
	Option    int32
	Insertion Insertion
	Resources []int32
	// KeepUntil is the latest end at which the option and the resources are kept without a look at the others.
	KeepUntil shop.Time
	// NotBefore and MinEnd hold the start and the end back.
	NotBefore, MinEnd shop.Time
}

// Any is the request for whatever ends first.
var Any = Request{Option: shop.None}

// Placement is a time at which an operation fits. Its End is Never where there is none.
type Placement struct {
	Option    int32
	Resources []int32
	shop.Work
	// Changeover is the working time that the machine needs before it.
	Changeover shop.Time

	// slot is the index on the machine's timeline: of the batch that it joins, or else of what it goes before.
	slot  int
	joins bool
}

// finder is the memory of Find.
type finder struct {
	demand  demand
	chosen  []int32
	op      int32
	request *Request
	best    Placement
	// bestCost is the best placement's end, plus its weighted work.
	bestCost    shop.Time
	assignments int
}

// Find returns the best placement from ready on, which is valid until the next call.
func (t *Timetable) Find(op int32, ready shop.Time, r *Request) *Placement {
	o := &t.p.Ops[op]
	if o.Started {
		return t.history(op)
	}
	t.op, t.request, t.bestCost, t.best.End = op, r, shop.Never, shop.Never
	from := max(ready, r.NotBefore, o.Pin)
	if r.Option != shop.None && from < shop.Never {
		t.tryOption(o, r.Option, r.Resources, from)
		if t.best.End < shop.Never && (t.best.End <= r.KeepUntil || len(o.Options) == 1 && o.Needs == nil) {
			return &t.best
		}
	}
	for option := range int32(len(o.Options)) {
		if from < shop.Never && (option != r.Option || len(r.Resources) > 0 && hasChoice(o.Needs[option])) {
			t.tryOption(o, option, nil, from)
		}
	}
	if t.best.End >= shop.Never {
		t.best = Placement{Resources: t.best.Resources[:0], Work: never}
		for _, need := range o.NeedsOf(0) {
			t.best.Resources = append(t.best.Resources, need.Candidates[0])
		}
	}
	return &t.best
}

func hasChoice(needs []shop.Need) bool {
	return slices.ContainsFunc(needs, func(need shop.Need) bool { return len(need.Candidates) > 1 })
}

// history returns where an operation that has started ran. Such operations are booked first, in order of start.
func (t *Timetable) history(op int32) *Placement {
	o, was := &t.p.Ops[op], &t.p.Baseline[op]
	t.best = Placement{Resources: t.best.Resources[:0], Work: shop.Work{Start: o.Pin, End: was.End}}
	for _, need := range o.NeedsOf(0) {
		t.best.Resources = append(t.best.Resources, need.Candidates[0])
	}
	if machine := o.Options[0].Machine; machine != shop.None {
		t.best.slot = len(t.machines[machine].slots)
	}
	return &t.best
}

func (t *Timetable) weigh(work shop.Time) shop.Time {
	return work * t.WorkWeight / 8
}

func (t *Timetable) tryOption(o *shop.Operation, option int32, resources []int32, from shop.Time) {
	mode := o.Options[option]
	if from+o.Setup+mode.Duration+t.weigh(mode.Duration) >= t.bestCost {
		return
	}
	if mode.Machine != shop.None {
		if capacity := t.p.Machines[mode.Machine].BatchCapacity; capacity > 0 && (o.Size > capacity || t.tryBatches(o, option, from)) {
			return
		}
		if t.request.Insertion == Last {
			from = max(from, t.machines[mode.Machine].frontier)
		}
	}
	needs := o.NeedsOf(option)
	chosen := t.chosen[:len(needs)]
	for k := range needs {
		switch {
		case len(resources) > 0:
			chosen[k] = resources[k]
		case len(needs[k].Candidates) == 1:
			chosen[k] = needs[k].Candidates[0]
		default:
			chosen[k] = shop.None
		}
	}
	t.assignments = 0
	t.assign(o, option, chosen, from)
}

// assign is a branch and bound over the needs that have no resource yet.
func (t *Timetable) assign(o *shop.Operation, option int32, chosen []int32, from shop.Time) {
	mode := o.Options[option]
	t.assignments++
	if !t.describe(o, option, chosen) {
		return
	}
	start, penalty := from, t.weigh(mode.Duration)
	if t.request.MinEnd > 0 {
		start = t.startEndingAt(from, t.request.MinEnd)
	}
	at, slot := t.earliest(mode.Machine, o.Family, start, t.bestCost-penalty)
	if at.End >= shop.Never {
		return
	}
	var changeover shop.Time
	if mode.Machine != shop.None && t.p.Machines[mode.Machine].Setups != nil {
		_, changeover = t.freeFor(mode.Machine, slot)
	}
	cost := at.End + penalty + t.weigh(changeover) + t.pinMiss(o, at.Start)
	open := slices.Index(chosen, shop.None)
	if open < 0 {
		t.consider(cost, Placement{Option: option, Resources: chosen, Work: at, Changeover: changeover, slot: slot})
		return
	}
	if t.request.MinEnd == 0 {
		from = at.Start
	}
	for _, candidate := range o.Needs[option][open].Candidates {
		if t.bestCost <= cost || t.assignments > mostAssignments && t.bestCost < shop.Never {
			break
		}
		if o.Needs[option][open].Held(o.Setup, mode.Duration) == 0 || t.meets(mode.Machine, candidate) {
			chosen[open] = candidate
			t.assign(o, option, chosen, from)
		}
	}
	chosen[open] = shop.None
}

// pinMiss makes every placement that keeps a pin cheaper than one that does not.
func (t *Timetable) pinMiss(o *shop.Operation, start shop.Time) shop.Time {
	if o.Pin != shop.Unpinned && start > o.Pin {
		return shop.Never / 2
	}
	return 0
}

func (t *Timetable) consider(cost shop.Time, pl Placement) {
	if cost < t.bestCost {
		pl.Resources = append(t.best.Resources[:0], pl.Resources...)
		t.best, t.bestCost = pl, cost
	}
}

package analysis

import (
	"iter"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mostAssignments is how many ways to meet one option's needs are tried.
const mostAssignments = 16

// bounds works out how soon operations could run in an empty shop, each when it is first asked about.
type bounds struct {
	*Analysis
	soonest            []shop.Span
	known              []bool
	distinctCandidates map[needKey][]int32
}

// needKey identifies a need by its list of candidates, which the operations that ask for one skill share.
type needKey struct {
	first         *int32
	length, needs int
	amount        int32
}

// distinct returns the candidates that are large enough for one of so many needs. Of those that keep the same hours,
// it takes only as many as there are needs.
func (b *bounds) distinct(candidates []int32, amount int32, needs int) []int32 {
	key := needKey{&candidates[0], len(candidates), needs, amount}
	kept, known := b.distinctCandidates[key]
	if known {
		return kept
	}
	resources := b.Problem.Resources
	for _, resource := range candidates {
		r, alike := &resources[resource], 0
		for _, other := range kept {
			if o := &resources[other]; o.Calendar == r.Calendar && o.Profile == r.Profile && o.Capacity >= r.Capacity {
				alike++
			}
		}
		if alike < needs && r.Capacity >= amount {
			kept = append(kept, resource)
		}
	}
	b.distinctCandidates[key] = kept
	return kept
}

// assignments yields ways to meet an option's needs, each valid until the next.
// It reports whether they are all that differ.
func (b *bounds) assignments(op, choice int32) (iter.Seq[assignment], bool) {
	o := &b.Problem.Ops[op]
	needs := o.NeedsOf(choice)
	candidates, ways := make([][]int32, len(needs)), 1
	for i, need := range needs {
		if need.Held(o.Setup, o.Options[choice].Duration) == 0 {
			need.Amount = 0
		}
		if need.Handover {
			// People may relieve each other, so no one's calendar stops the work.
			candidates[i] = []int32{shop.None}
		} else if len(need.Candidates) > 0 {
			candidates[i] = b.distinct(need.Candidates, need.Amount, len(needs))
		}
		ways = min(ways*len(candidates[i]), mostAssignments+1)
	}
	return func(yield func(assignment) bool) {
		resources := make([]int32, len(needs))
		for way := range min(ways, mostAssignments) {
			for i, among := range candidates {
				resources[i], way = among[way%len(among)], way/len(among)
			}
			if !yield(assignment{choice, resources}) {
				return
			}
		}
	}, ways <= mostAssignments
}

// LeastEnd returns an instant before which a job cannot end on its route, even if the shop had nothing else to do.
// It is the exact end for a chain of operations without changeovers, maximum waits and needs that compete.
func (a *Analysis) LeastEnd(job int32) shop.Time {
	b, j := a.bounds(), &a.Problem.Jobs[job]
	var end shop.Time
	for op := j.First; op <= j.Last; op++ {
		end = max(end, b.of(op).End)
	}
	return end
}

func (a *Analysis) bounds() *bounds {
	if a.least == nil {
		n := len(a.Problem.Ops)
		a.least = &bounds{a, make([]shop.Span, n), make([]bool, n), map[needKey][]int32{}}
	}
	return a.least
}

// of returns a start and an end that an operation cannot beat.
func (b *bounds) of(op int32) shop.Span {
	p, o := b.Problem, &b.Problem.Ops[op]
	if o.Started {
		return b.Span(op)
	}
	if b.known[op] {
		return b.soonest[op]
	}
	ready, end := max(o.Earliest, o.Pin), shop.Time(0)
	for before := range p.Predecessors(op) {
		ready, end = max(ready, b.firstDone(before, op)+p.Delay(before)), max(end, b.of(before).End+p.Delay(before))
	}
	for _, flow := range o.Consumes() {
		ready = max(ready, b.supplied(flow))
	}
	least := shop.Span{Start: shop.MaxTime, End: shop.MaxTime}
	for choice := range int32(len(o.Options)) {
		for at := range b.timings(op, choice, max(ready, b.prepared(op, choice))) {
			least = shop.Span{Start: min(least.Start, at.Start), End: min(least.End, at.End)}
		}
	}
	least.End = max(least.End, end)
	b.soonest[op], b.known[op] = least, true
	return least
}

// firstDone bounds when an operation has finished the first pieces for one that follows it.
func (b *bounds) firstDone(before, op int32) shop.Time {
	o, least := &b.Problem.Ops[before], b.of(before)
	size := b.Problem.TransferSize(before, op)
	switch {
	case size == 0:
		return least.End
	case o.Started:
		return least.Start
	}
	share := float64(size) / float64(b.Problem.Jobs[o.Job].Quantity)
	return least.Start + o.Setup + shop.Time(share*float64(o.Shortest()))
}

// supplied bounds when there is so much of a material. What operations give counts from the start.
func (b *bounds) supplied(flow shop.Flow) shop.Time {
	material := &b.Problem.Materials[flow.Material]
	level := material.Stock + b.Stocks[flow.Material].Made
	var at shop.Time
	for _, receipt := range material.Receipts {
		if level < flow.Amount {
			level, at = level+receipt.Amount, receipt.At
		}
	}
	if level < flow.Amount {
		at = shop.Never
	}
	return min(at, material.LeadTime.Time(), shop.MaxTime)
}

// timings yields an option's times by the calendars alone, among which are its earliest start and end.
func (b *bounds) timings(op, choice int32, from shop.Time) iter.Seq[shop.Work] {
	return func(yield func(shop.Work) bool) {
		ways, all := b.assignments(op, choice)
		if !all {
			yield(newTask(b.Problem, op, assignment{choice: choice}).from(from))
			return
		}
		for as := range ways {
			if !yield(newTask(b.Problem, op, as).from(from)) {
				return
			}
		}
	}
}

// prepared bounds the end of the changeover for an operation, if its job is alone. It follows only the first operation
// of a job that no other is linked to, and one that stays on its predecessor's only machine.
func (b *bounds) prepared(op, choice int32) shop.Time {
	p := b.Problem
	job, machine := &p.Jobs[p.Ops[op].Job], p.Ops[op].Options[choice].Machine
	switch {
	case len(job.After) > 0 || len(job.Before) > 0 || p.Baseline != nil || !p.Chains() || len(p.Materials) > 0:
		return 0
	case op == job.First:
		return changeoverSpan(p, machine, shop.None, op, 0).End
	case len(p.Ops[op-1].Options) == 1 && p.Ops[op-1].Options[0].Machine == machine:
		return changeoverSpan(p, machine, op-1, op, b.of(op-1).End).End
	}
	return 0
}

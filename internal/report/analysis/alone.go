package analysis

import (
	"iter"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// mostAssignments is how many ways to meet one option's needs are tried.
const mostAssignments = 16

// needKey identifies a need by its list of candidates, which the operations that ask for one skill share.
type needKey struct {
	first         *int32
	length, needs int
	amount        int32
}

// distinct returns the candidates that are large enough for one of so many needs. Of those that keep the same hours,
// it takes only as many as there are needs.
func (w *whatIf) distinct(candidates []int32, amount int32, needs int) []int32 {
	key := needKey{&candidates[0], len(candidates), needs, amount}
	kept, known := w.distinctCandidates[key]
	if known {
		return kept
	}
	resources := w.Problem.Resources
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
	w.distinctCandidates[key] = kept
	return kept
}

// assignments yields ways to meet an option's needs, each valid until the next. It reports whether they are all that differ.
func (w *whatIf) assignments(op, choice int32) (iter.Seq[assignment], bool) {
	o := &w.Problem.Ops[op]
	needs := o.NeedsOf(choice)
	candidates, ways := make([][]int32, len(needs)), 1
	for i, need := range needs {
		if need.Held(o.Setup, o.Options[choice].Duration) == 0 {
			need.Amount = 0
		}
		if len(need.Candidates) > 0 {
			candidates[i] = w.distinct(need.Candidates, need.Amount, len(needs))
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

// leastEnd returns an instant before which a job cannot end, even if the shop had nothing else to do.
// It is the exact end for a job without parts, changeovers, maximum waits and needs that compete.
func (w *whatIf) leastEnd(job int32) shop.Time {
	p, j := w.Problem, &w.Problem.Jobs[job]
	if w.bounded[job] {
		return w.soonest[j.Last]
	}
	w.bounded[job] = true
	for _, part := range j.After {
		w.leastEnd(part)
	}
	for op := j.First; op <= j.Last; op++ {
		w.soonest[op] = w.Schedule.End[op]
		if p.Ops[op].Started {
			continue
		}
		ready, soonest := max(p.Ready(op, w.soonest), p.Ops[op].Pin), shop.Never
		for choice := range int32(len(p.Ops[op].Options)) {
			soonest = min(soonest, w.leastEndIn(op, choice, max(ready, w.leastPrepared(op, choice))))
		}
		w.soonest[op] = min(soonest, shop.MaxTime)
	}
	return w.soonest[j.Last]
}

func (w *whatIf) leastEndIn(op, choice int32, from shop.Time) shop.Time {
	withoutNeeds := newTask(w.Problem, op, assignment{choice: choice})
	if len(w.Problem.Ops[op].NeedsOf(choice)) == 0 {
		return withoutNeeds.from(from).End
	}
	ways, all := w.assignments(op, choice)
	if !all {
		return withoutNeeds.from(from).End
	}
	end := shop.Never
	for as := range ways {
		end = min(end, newTask(w.Problem, op, as).from(from).End)
	}
	return end
}

// leastPrepared returns an instant before which no changeover for an operation can end, if its job is alone.
// It follows only a job's first operation, and one that stays on its predecessor's only machine.
func (w *whatIf) leastPrepared(op, choice int32) shop.Time {
	p := w.Problem
	job, machine := &p.Jobs[p.Ops[op].Job], p.Ops[op].Options[choice].Machine
	switch {
	case len(job.After) > 0 || len(job.Before) > 0 || p.Baseline != nil:
		return 0
	case op == job.First:
		return changeoverSpan(p, machine, shop.None, op, 0).End
	case len(p.Ops[op-1].Options) == 1 && p.Ops[op-1].Options[0].Machine == machine:
		return changeoverSpan(p, machine, op-1, op, w.soonest[op-1]).End
	}
	return 0
}

// endAlone builds a schedule of the order and its parts alone, each operation done in the way that ends first, and
// returns its end or Never. Only work that has started stays in the shop.
func (w *whatIf) endAlone() shop.Time {
	if !w.whole {
		return shop.Never
	}
	w.without = nil
	return w.timeMembers(w.placeAlone)
}

func (w *whatIf) placeAlone(m *member, from shop.Time) shop.Work {
	p, op := w.p, m.op
	pin := p.Ops[op].Pin
	started := func(hold Hold) bool { return p.Ops[hold.Op].Started }
	best, bestFrom := shop.Work{End: shop.Never}, from
	for choice, option := range p.Ops[op].Options {
		choice := int32(choice)
		ready := w.afterMembers(op, choice, from)
		if _, used := w.lastOn[option.Machine]; !used && option.Machine != shop.None {
			last, free := w.lastStarted(option.Machine)
			ready = max(ready, changeoverSpan(p, option.Machine, last, op, free).End)
		}
		ways, _ := w.assignments(op, choice)
		for as := range ways {
			at, _ := w.fit(m, newTask(p, op, as), ready, started)
			asPlanned := choice == w.Schedule.Choice[op] && at.End == best.End
			if at.End < shop.Never && (at.End < best.End || asPlanned) && (pin == shop.Unpinned || at.Start == pin) {
				best, bestFrom, m.best = at, ready, assignment{choice, slices.Clone(as.resources)}
			}
		}
	}
	if best.End >= shop.Never {
		return best
	}
	return w.book(m, newTask(p, op, m.best), bestFrom, started)
}

// lastStarted returns the last operation that has started on a machine and its end, or None and 0.
func (w *whatIf) lastStarted(machine int32) (int32, shop.Time) {
	queue := w.Queues[machine]
	for i := min(w.firstEndingAfter(machine, w.p.Now), len(queue)-1); i >= 0; i-- {
		if w.p.Ops[queue[i]].Started {
			return queue[i], w.Schedule.End[queue[i]]
		}
	}
	return shop.None, 0
}

package anneal

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Where moves have a price, one in freshPeriod searches is as hot as if they had none.
const freshPeriod = 4

// startsAfresh reports whether a task should look for a better plan far from the baseline.
func (im *Improver) startsAfresh(t *improve.Task) bool {
	return !t.Goal.FewestMoved && t.Index%freshPeriod == freshPeriod-1
}

// fromBaseline returns one of two ways to keep to the baseline, for the first task the better. It may be nil.
func (im *Improver) fromBaseline(t *improve.Task) *shop.Schedule {
	g := im.annealers.Get(t.Thread).graph
	build := func(s *shop.Schedule, fillGaps bool) *shop.Schedule {
		if g.fillGaps = fillGaps; !g.load(s, true) {
			return nil
		}
		return g.Clone()
	}
	listed := g.listBaseline()
	shifted, repaired := build(listed, false), build(g.displacedLast(listed), true)
	switch {
	case shifted == nil || repaired == nil:
		return cmp.Or(shifted, repaired)
	case t.Index > 0 && t.RNG.IntN(2) == 0:
		return shifted
	case t.Index > 0:
		return repaired
	}
	if x, y := search.Evaluate(im.p, shifted), search.Evaluate(im.p, repaired); t.Goal.Compare(&x, &y) <= 0 {
		return shifted
	}
	return repaired
}

// baselineChoice returns the option that an operation had in the baseline, or none.
func (g *graph) baselineChoice(op int32) int32 {
	found := none
	for choice, x := range g.p.Ops[op].Options {
		if g.wasOn(op, int32(choice)) && (found == none || x.Mode == g.p.Baseline[op].Mode) {
			found = int32(choice)
		}
	}
	return found
}

// listBaseline returns the baseline's order and machines, with starts that are no earlier than the baseline's and heed
// only the jobs. New operations come at their first chance.
func (g *graph) listBaseline() *shop.Schedule {
	p, n := g.p, len(g.p.Ops)
	s := &shop.Schedule{Order: make([]int32, 0, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	for _, job := range p.JobOrder() {
		for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
			o, was := &p.Ops[op], &p.Baseline[op]
			if s.Choice[op] = g.baselineChoice(op); s.Choice[op] == none {
				shortest := o.Shortest()
				s.Choice[op] = int32(slices.IndexFunc(o.Options, func(x shop.Option) bool { return x.Duration == shortest }))
			}
			s.Start[op] = max(p.Ready(op, s.End), o.Pin)
			if was.Planned() && o.Pin == shop.Unpinned {
				s.Start[op] = max(s.Start[op], was.Start)
			}
			s.End[op] = s.Start[op] + g.options[op][s.Choice[op]].work
			if o.Started {
				s.Start[op], s.End[op] = was.Start, was.End
			}
			s.Order = append(s.Order, op)
		}
	}
	slices.SortStableFunc(s.Order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]))
	})
	return s
}

// displacedLast lists the operations that cannot keep their slots in the baseline after all others, with the rest of
// their jobs and their machines left open. They then go into gaps, and push nothing aside.
func (g *graph) displacedLast(listed *shop.Schedule) *shop.Schedule {
	p, s := g.p, listed.Clone()
	last, displaced := slices.Repeat([]int32{none}, len(g.machines)), make([]bool, len(p.Ops))
	var kept, rest []int32
	for _, op := range listed.Order {
		o, was, machine := &p.Ops[op], &p.Baseline[op], g.options[op][s.Choice[op]].machine
		prev, prevEnd := last[machine], shop.Time(0)
		if prev != none {
			prevEnd = s.End[prev]
		}
		start, end := p.Slot(op, p.Option(s, op), max(was.Start, o.Earliest), prev, prevEnd)
		lost := !g.wasOn(op, s.Choice[op]) || start != was.Start || end > was.End
		for predecessor := range p.Predecessors(op) {
			displaced[op] = displaced[op] || displaced[predecessor] || s.End[predecessor]+p.Delay(predecessor) > start
		}
		if displaced[op] = !o.Started && (displaced[op] || lost && o.Pin == shop.Unpinned); !displaced[op] {
			kept, last[machine], s.End[op] = append(kept, op), op, end
			continue
		}
		if rest = append(rest, op); lost {
			s.Choice[op] = earliestEnd
		}
	}
	s.Order = slices.Concat(kept, rest)
	return s
}

// restore puts op back where the baseline had it, or lets it go early if it is held there.
func (nb *neighbourhood) restore(op int32) {
	if nb.isMoved(op, nb.Choice[op], nb.Start[op]) {
		nb.sendBack(op)
	} else if nb.p.Baseline[op].Planned() {
		nb.include(op).held = !nb.nodes[op].held
	}
}

func (nb *neighbourhood) sendBack(op int32) {
	if choice := nb.baselineChoice(op); choice != none {
		nb.send(op, choice, 2*nb.positionAt(nb.p.Baseline[op].Start+int64(nb.rng.IntN(2))))
		nb.include(op).held = true
	}
}

// restoreJob puts op's job back where the baseline had it, up to op or as a whole.
func (nb *neighbourhood) restoreJob(op int32) {
	first, last := nb.span(op)
	if nb.coin() {
		last = op
	}
	for op := first; op <= last; op++ {
		if nb.isMoved(op, nb.Choice[op], nb.Start[op]) {
			nb.sendBack(op)
		}
	}
}

// evict takes out what pushes op off its old start, near or at the root of that chain. The rest of that job goes to the
// end of the list, and from there into gaps.
func (nb *neighbourhood) evict(op int32) {
	pushing := none
	for steps := nb.distance() * nb.distance(); steps > 0 && nb.isMoved(op, nb.Choice[op], nb.Start[op]); steps-- {
		if op = nb.nodes[op].critical; !nb.movable(op) {
			break
		}
		pushing = op
	}
	if pushing != none {
		_, last := nb.span(pushing)
		nb.postponeOperations(pushing, last, 2*int32(len(nb.Order)), true)
	}
}

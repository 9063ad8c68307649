package batching

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const none = shop.None

// graph is a schedule as a circular list of batches on each machine. On a machine without batches, each has one member.
// Between begin and commit or revert, it remembers what it was.
type graph struct {
	p   *shop.Problem
	aim objective.Objective
	// batches holds each machine's list head, and then the batches, used or spare.
	batches []batch
	spare   []int32
	steps   []step
	cost    int64

	trial        uint64
	savedBatches []saved[batch]
	savedSteps   []saved[member]
	// taken counts the spare batches that the trial uses, and emptied lists those that it has given up.
	taken   int
	emptied []int32
}

type saved[T any] struct {
	index int32
	was   T
}

type batch struct {
	start, end, work, load int64
	// machine is none for a spare batch, and first, its first member, is none for a list head.
	machine, family, first int32
	prev, next             int32
	savedIn, queuedIn      uint64
}

// step is an operation.
type step struct {
	member
	// before and after are its neighbours in its job, or none.
	before, after int32
	// release is its earliest start, and wait the lag after before.
	release, wait shop.Time
	size          int64
	critical
}

// member is what a trial changes of an operation.
type member struct {
	end, work              shop.Time
	batch, sibling, choice int32
	savedIn                uint64
}

func newGraph(p *shop.Problem) graph {
	g := graph{p: p, batches: make([]batch, len(p.Machines)+len(p.Ops)+mostNewBatches), steps: make([]step, len(p.Ops))}
	for _, job := range p.Jobs {
		for op := job.First; op <= job.Last; op++ {
			s := &g.steps[op]
			s.before, s.after, s.release, s.size = none, none, p.Ops[op].Earliest, p.Ops[op].Size
			if op > job.First {
				s.before, s.wait = op-1, p.Delay(op-1)
			}
			if op < job.Last {
				s.after = op + 1
			}
		}
	}
	return g
}

// mostNewBatches is how many batches one trial can make before those that it empties are spare again.
const mostNewBatches = 4

// load takes over a schedule's batches and sequences, and times them.
func (g *graph) load(s *shop.Schedule) {
	g.spare = g.spare[:0]
	for b := range int32(len(g.batches)) {
		if g.batches[b] = (batch{machine: none}); int(b) >= len(g.p.Machines) {
			g.spare = append(g.spare, b)
		} else {
			g.batches[b] = batch{machine: b, family: g.p.Machines[b].InitialFamily, first: none, prev: b, next: b}
		}
	}
	var made []int32
	for _, op := range s.ByStart() {
		g.begin()
		machine := g.p.Option(s, op).Machine
		if last := g.batches[machine].prev; last == machine || !g.p.SameBatch(s, g.batches[last].first, op) {
			made = append(made, g.open(machine, last, g.p.Ops[op].Family, 0))
		}
		g.join(op, s.Choice[op], g.batches[machine].prev)
		g.commit()
	}
	for _, id := range made {
		b := &g.batches[id]
		b.start, b.end, _ = g.time(b)
		for op := b.first; op != none; op = g.steps[op].sibling {
			g.steps[op].end = b.end
		}
	}
	g.cost = 0
	for j := range g.p.Jobs {
		g.cost += g.aim.Term(&g.p.Jobs[j], g.steps[g.p.Jobs[j].Last].end)
	}
}

// time returns a batch's earliest start and end, and the operation whose end sets them, or none.
func (g *graph) time(b *batch) (start, end shop.Time, cause int32) {
	prev, machine := &g.batches[b.prev], &g.p.Machines[b.machine]
	start, cause = prev.end+machine.Setups.Between(prev.family, b.family), prev.first
	if machine.Calendar != nil {
		start = machine.Calendar.Advance(prev.end, start-prev.end)
	}
	for op := b.first; op != none; op = g.steps[op].sibling {
		s := &g.steps[op]
		if s.release > start {
			start, cause = s.release, none
		}
		if s.before != none && g.steps[s.before].end+s.wait > start {
			start, cause = g.steps[s.before].end+s.wait, s.before
		}
	}
	if machine.Calendar == nil {
		return start, start + b.work, cause
	}
	start, end = machine.Calendar.Place(start, b.work, false)
	return start, end, cause
}

func (g *graph) begin() {
	g.trial++
	g.savedBatches, g.savedSteps, g.taken, g.emptied = g.savedBatches[:0], g.savedSteps[:0], 0, g.emptied[:0]
}

func (g *graph) commit() {
	g.spare = append(g.spare[:len(g.spare)-g.taken], g.emptied...)
}

func (g *graph) revert() {
	for i := range g.savedBatches {
		g.batches[g.savedBatches[i].index] = g.savedBatches[i].was
	}
	for i := range g.savedSteps {
		g.steps[g.savedSteps[i].index].member = g.savedSteps[i].was
	}
}

// editBatch and editStep return what the trial is about to change.

func (g *graph) editBatch(id int32) *batch {
	b := &g.batches[id]
	if b.savedIn != g.trial {
		g.savedBatches = append(g.savedBatches, saved[batch]{id, *b})
		b.savedIn = g.trial
	}
	return b
}

func (g *graph) editStep(op int32) *step {
	s := &g.steps[op]
	if s.savedIn != g.trial {
		g.savedSteps = append(g.savedSteps, saved[member]{op, s.member})
		s.savedIn, s.formerEnd, s.share = g.trial, s.end, 0
	}
	return s
}

// open makes an empty batch behind another, at about the given time.
func (g *graph) open(machine, behind, family int32, at shop.Time) int32 {
	g.taken++
	id, next := g.spare[len(g.spare)-g.taken], g.batches[behind].next
	b := g.editBatch(id)
	b.start, b.end, b.work, b.load, b.machine, b.family, b.first, b.prev, b.next = at, at, 0, 0, machine, family, none, behind, next
	g.editBatch(behind).next, g.editBatch(next).prev = id, id
	return id
}

func (g *graph) join(op, choice, id int32) {
	s, b, o := g.editStep(op), g.editBatch(id), &g.p.Ops[op]
	s.batch, s.sibling, s.choice, s.work = id, b.first, choice, o.Setup+o.Options[choice].Duration
	b.first, b.work, b.load = op, max(b.work, s.work), b.load+s.size
}

// leave takes an operation out of its batch, and an empty batch off its machine.
func (g *graph) leave(op int32) {
	g.part(op)
	if id := g.steps[op].batch; g.batches[id].first == none {
		b := &g.batches[id]
		g.editBatch(b.prev).next, g.editBatch(b.next).prev = b.next, b.prev
		b.machine, g.emptied = none, append(g.emptied, id)
	}
}

func (g *graph) part(op int32) {
	s := g.editStep(op)
	b := g.editBatch(s.batch)
	if b.first == op {
		b.first = s.sibling
	}
	b.work, b.load = 0, b.load-s.size
	for other := b.first; other != none; other = g.steps[other].sibling {
		if g.steps[other].sibling == op {
			g.editStep(other).sibling = s.sibling
		}
		b.work = max(b.work, g.steps[other].work)
	}
}

// snapshot is the little that a schedule is made from.
type snapshot struct {
	choice     []int32
	start, end []shop.Time
}

func (g *graph) copyTo(s *snapshot) {
	for op := range g.steps {
		step := &g.steps[op]
		s.choice[op], s.start[op], s.end[op] = step.choice, g.batches[step.batch].start, step.end
	}
}

func (s *snapshot) schedule() *shop.Schedule {
	order := make([]int32, len(s.choice))
	for i := range order {
		order[i] = int32(i)
	}
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(s.start[a], s.start[b]) })
	return &shop.Schedule{Order: order, Choice: slices.Clone(s.choice), Start: slices.Clone(s.start), End: slices.Clone(s.end)}
}

package hga

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// swapBudget bounds the swaps tried on one schedule, times the operations, so that large shops do not cost the square.
const swapBudget = 2_000_000

// improver is the local search of Fig. 9, in the neighbourhood of Nowicki and Smutnicki.
type improver struct {
	run   *search.Run
	p     *shop.Problem
	judge genetic.Judge
	// classic is nil unless the makespan counts first and the shop is plain.
	classic *graph

	s, undo *shop.Schedule
	score   search.Score
	tried   int
	// By operation: neighbours on the machine, and place in the order.
	prev, next, place []int32
	last              []int32
	path, delayed     []int32
	isDelayed         []bool
}

func newImprover(run *search.Run) *improver {
	p, n := run.Problem, len(run.Problem.Ops)
	l := &improver{
		run: run, p: p, judge: genetic.NewJudge(run),
		undo: &shop.Schedule{Order: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)},
		prev: make([]int32, n), next: make([]int32, n), place: make([]int32, n),
		last: make([]int32, len(p.Machines)), isDelayed: make([]bool, n),
	}
	if p.Features() == 0 && run.Objectives[0] == objective.Makespan {
		l.classic = newGraph(p, l.prev, l.next)
	}
	return l
}

func (l *improver) improve(s *shop.Schedule) {
	l.s, l.tried = s, 0
	l.score = l.measure()
	l.link()
	if l.classic != nil {
		l.classic.load(s)
	}
	for l.swapOnce() {
	}
	l.run.CountMoves(l.tried)
}

func (l *improver) measure() search.Score {
	if l.classic != nil {
		return search.Score{Values: objective.Values{objective.Makespan: l.s.End[l.lastToEnd()]}}
	}
	return l.judge.Measure(l.s)
}

func (l *improver) lastToEnd() int32 {
	latest := l.p.Jobs[0].Last
	for j := range l.p.Jobs {
		if op := l.p.Jobs[j].Last; l.s.End[op] > l.s.End[latest] {
			latest = op
		}
	}
	return latest
}

func (l *improver) link() {
	for m := range l.last {
		l.last[m] = shop.None
	}
	for i, op := range l.s.Order {
		last := &l.last[l.p.Option(l.s, op).Machine]
		l.prev[op], l.next[op], l.place[op] = *last, shop.None, int32(i)
		if *last != shop.None {
			l.next[*last] = op
		}
		*last = op
	}
}

// swapOnce makes the first swap at an inner end of a critical block that improves the schedule.
func (l *improver) swapOnce() bool {
	path := l.criticalPath()
	for rest := path; len(rest) > 0; {
		size := 1
		for size < len(rest) && l.next[rest[size-1]] == rest[size] {
			size++
		}
		block, isFirst, isLast := rest[:size], len(rest) == len(path), size == len(rest)
		rest = rest[size:]
		if len(block) < 2 {
			continue
		}
		// With setups, calendars or another objective, a swap at an outer end can gain too.
		if l.classic == nil {
			isFirst, isLast = false, false
		}
		if !isFirst && l.trySwap(block[0], block[1]) {
			return true
		}
		if !isLast && (isFirst || len(block) > 2) && l.trySwap(block[len(block)-2], block[len(block)-1]) {
			return true
		}
	}
	return false
}

func (l *improver) criticalPath() []int32 {
	l.path = l.path[:0]
	for op := l.lastToEnd(); op != shop.None; op = l.cause(op) {
		l.path = append(l.path, op)
	}
	slices.Reverse(l.path)
	return l.path
}

// cause returns the predecessor that an operation waits for, the earlier in the order where it waits for both.
func (l *improver) cause(op int32) int32 {
	if l.classic != nil {
		return l.classic.cause(op, l.place)
	}
	cause, until := shop.None, max(l.p.Ops[op].Earliest, l.p.Ops[op].Pin)
	consider := func(other int32, holds shop.Time) {
		if holds > until || holds == until && (cause == shop.None || l.place[other] < l.place[cause]) {
			cause, until = other, holds
		}
	}
	if prev := l.prev[op]; prev != shop.None {
		consider(prev, l.s.End[prev]+l.p.Setup(l.p.Option(l.s, op).Machine, prev, op))
	}
	for before := range l.p.Predecessors(op) {
		consider(before, l.s.End[before]+l.p.Delay(before))
	}
	return cause
}

// trySwap puts v before u, its predecessor on the machine, if that improves the schedule.
func (l *improver) trySwap(u, v int32) bool {
	if l.classic != nil && l.classic.boundAfterSwap(u, v) >= l.score.Values[objective.Makespan] {
		return false
	}
	if l.tried*len(l.p.Ops) >= swapBudget || l.run.Expired() {
		return false
	}
	l.tried++
	decode.Copy(l.undo, l.s)
	from, to := l.place[u], l.place[v]
	if l.reorder(l.s.Order[from : to+1]) {
		l.relink(u, v)
		l.retime(l.s.Order[from:])
		if score := l.measure(); l.judge.Compare(&score, &l.score) < 0 {
			for i := from; i <= to; i++ {
				l.place[l.s.Order[i]] = i
			}
			if l.score = score; l.classic != nil {
				l.classic.measureTails(l.s.Order[:to+1])
			}
			return true
		}
		l.relink(v, u)
	}
	if decode.Copy(l.s, l.undo); l.classic != nil {
		l.classic.restore(l.s.Order[from:])
	}
	return false
}

func (l *improver) retime(ops []int32) {
	if l.classic != nil {
		l.classic.retime(ops)
		return
	}
	for _, op := range ops {
		decode.Retime(l.p, l.s, op, l.prev[op])
	}
}

// reorder moves the window's first operation, and all that follow from it, behind its last. It returns false where
// the last follows from the first by another way than the machine, so that a swap would close a cycle.
func (l *improver) reorder(window []int32) bool {
	u, v := window[0], window[len(window)-1]
	l.delayed, l.isDelayed[u] = append(l.delayed[:0], u), true
	kept := window[:0]
	for _, op := range window[1 : len(window)-1] {
		if prev := l.prev[op]; prev != shop.None && l.isDelayed[prev] || l.jobIsDelayed(op) {
			l.delayed, l.isDelayed[op] = append(l.delayed, op), true
		} else {
			kept = append(kept, op)
		}
	}
	possible := !l.jobIsDelayed(v)
	window[len(kept)] = v
	copy(window[len(kept)+1:], l.delayed)
	for _, op := range l.delayed {
		l.isDelayed[op] = false
	}
	return possible
}

func (l *improver) jobIsDelayed(op int32) bool {
	job := &l.p.Jobs[l.p.Ops[op].Job]
	if op != job.First {
		return l.isDelayed[op-1]
	}
	return slices.ContainsFunc(job.After, func(part int32) bool { return l.isDelayed[l.p.Jobs[part].Last] })
}

// relink swaps two neighbours on a machine.
func (l *improver) relink(first, second int32) {
	before, after := l.prev[first], l.next[second]
	l.prev[second], l.next[second], l.prev[first], l.next[first] = before, first, second, after
	if before != shop.None {
		l.next[before] = second
	}
	if after != shop.None {
		l.prev[after] = first
	}
}

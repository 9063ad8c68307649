package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// evaluator times and prices moves, and keeps or takes back each.
//
// A trial goes down the new list from the first change, and places only the operations that the move can have reached.
// It ends where the change has died out, or where the delays so far bound the cost above the threshold: see bound.go.
type evaluator struct {
	move
	prices
	// totals are those of the move on trial, and equal keptTotals between trials.
	totals, keptTotals totals

	// sequence is the new list from the trial's first position on, and placed the part of it that was timed again.
	sequence, placed []int32
	openMachines     []int32
	// horizon is the last position that the changes have reached so far. From settled on, all operations that the move
	// itself gives other neighbours are placed.
	horizon, settled int32
	// rise is what the placed operations' own times add to the cost.
	rise float64
	// completed says that the end of some job has changed.
	completed bool
	// known is the first position whose sensitivity and slack are up to date.
	known int32
	// effort counts roughly the operations touched, as a measure of time that is the same on every computer.
	effort int
}

func newEvaluator(p, complete *shop.Problem) *evaluator {
	return &evaluator{
		move:     move{graph: newGraph(p, complete)},
		sequence: make([]int32, 0, len(p.Ops)), placed: make([]int32, 0, len(p.Ops)),
	}
}

// evaluate times the move, and returns what it adds to the cost. It gives up where an operation finds no time, or, with
// bounded, as soon as the cost seems sure to pass the threshold. A commit or an undo must follow.
func (e *evaluator) evaluate(threshold float64, bounded bool) (cost float64, complete bool) {
	e.beginTrial(bounded)
	at, ok := e.placeShifts()
	if ok && bounded {
		ok = e.placeWithin(at, threshold)
	} else if ok {
		ok = e.placeRest(at)
	}
	e.effort += len(e.sequence)/4 + len(e.placed) + 4*len(e.shifts)
	if !ok {
		return 0, false
	}
	return e.rise + e.costOfTotals(&e.totals) - e.costOfTotals(&e.keptTotals), true
}

func (e *evaluator) beginTrial(bounded bool) {
	e.sortShifts()
	e.trial++
	e.from, e.settled = e.shifts[0].rank/2, 0
	for i := range e.shifts {
		s := &e.shifts[i]
		e.from = min(e.from, s.position)
		e.settled = max(e.settled, s.position, s.rank/2, e.nodes[e.nodes[s.op].next].position)
	}
	e.seek(e.from)
	if bounded {
		e.updateSensitivities(e.from)
	}
	e.sequence, e.placed, e.openMachines = e.sequence[:0], e.placed[:0], e.openMachines[:0]
	e.horizon, e.rise, e.completed = 0, 0, false
	for i := range e.shifts {
		s := &e.shifts[i]
		e.openAtCursor(s.origin)
		if s.choice != earliestEnd {
			e.openAtCursor(e.options[s.op][s.choice].machine)
			continue
		}
		for _, x := range e.options[s.op] {
			e.openAtCursor(x.machine)
		}
	}
}

func (e *evaluator) openAtCursor(machine int32) {
	if m := &e.machines[machine]; m.opened != e.trial {
		e.open(machine, m.tail)
	}
}

// open lets the trial place operations on a machine, behind last.
func (e *evaluator) open(machine, last int32) {
	m, n := &e.machines[machine], &e.nodes[last]
	m.opened, m.last, m.upcoming, m.gapEnd = e.trial, last, n.next, 0
	if n.position >= e.from {
		m.gapEnd = n.begin()
	}
	e.openMachines = append(e.openMachines, machine)
}

// placeShifts goes down the list until the move has settled, and returns the next position.
func (e *evaluator) placeShifts() (at int32, ok bool) {
	shifts := e.shifts
	for at = e.from; ; at++ {
		for ; len(shifts) > 0 && shifts[0].rank <= 2*at; shifts = shifts[1:] {
			if !e.placeShift(&shifts[0]) {
				return at, false
			}
		}
		if at > e.settled || int(at) == len(e.Order) {
			return at, true
		}
		op := e.Order[at]
		n := &e.nodes[op]
		if n.shift != none {
			e.machines[e.shifts[n.shift].origin].upcoming = n.next
			continue
		}
		e.sequence = append(e.sequence, op)
		if e.reached(n) && !e.placeAgain(op, n) {
			return at, false
		}
	}
}

// placeRest goes on until the changes have died out.
func (e *evaluator) placeRest(at int32) bool {
	for ; at <= e.horizon; at++ {
		op := e.Order[at]
		e.sequence = append(e.sequence, op)
		if n := &e.nodes[op]; e.reached(n) && !e.placeAgain(op, n) {
			return false
		}
	}
	return true
}

func (e *evaluator) reached(n *node) bool {
	return e.machines[n.machine].opened == e.trial || n.affected == e.trial
}

// placeAgain times an operation that the move leaves in its place in the list.
func (e *evaluator) placeAgain(op int32, n *node) bool {
	m := &e.machines[n.machine]
	if m.opened != e.trial {
		e.open(n.machine, n.prev)
	}
	e.totals.sums[objective.TotalSetupTime] += e.place(op, n, m)
	e.placed = append(e.placed, op)
	m.upcoming = n.next
	n.delay = n.finish - n.kept.finish
	if n.delay == 0 && m.last == op {
		return true
	}
	if n.end >= shop.Never {
		return false
	}
	e.horizon = max(e.horizon, e.nodes[n.next].position)
	e.passOn(op, n)
	if n.priced {
		e.reprice(op, n, e.Choice[op])
	}
	return true
}

func (e *evaluator) placeShift(s *shift) bool {
	op, n := s.op, &e.nodes[s.op]
	if s.choice == earliestEnd {
		s.choice, e.effort = e.earliestChoice(op, s.held), e.effort+len(e.options[op])
	}
	e.assign(op, s.choice, s.held)
	e.transfer(op, e.Choice[op], s.choice)
	s.placed = true
	m := &e.machines[n.machine]
	e.totals.sums[objective.TotalSetupTime] += e.place(op, n, m)
	e.sequence, e.placed = append(e.sequence, op), append(e.placed, op)
	if n.end >= shop.Never {
		return false
	}
	if n.delay = n.finish - n.kept.finish; n.machine != s.origin {
		n.delay = e.machines[s.origin].calendar.Worked(n.end) - n.kept.finish
	}
	e.settled = max(e.settled, e.nodes[m.upcoming].position)
	if n.end != n.kept.end {
		e.passOn(op, n)
	}
	if n.priced {
		e.reprice(op, n, s.choice)
	}
	return true
}

// passOn tells the successors in the job that an operation's end has changed.
func (e *evaluator) passOn(op int32, n *node) {
	successor := &e.nodes[n.successor]
	successor.affected, e.horizon = e.trial, max(e.horizon, successor.position)
	if n.feeds {
		for _, assembly := range e.jobOf(op).Before {
			successor = &e.nodes[e.p.Jobs[assembly].First]
			successor.affected, e.horizon = e.trial, max(e.horizon, successor.position)
		}
	}
}

// transfer moves an operation's workload from one option to another.
func (e *evaluator) transfer(op, from, to int32) {
	if from != to {
		e.addLoad(e.options[op][from].machine, -e.options[op][from].load)
		e.addLoad(e.options[op][to].machine, e.options[op][to].load)
	}
}

func (e *evaluator) addLoad(machine int32, load shop.Time) {
	m, ceiling := &e.machines[machine], e.ceilings[objective.MaxWorkload]
	e.totals.overload += max(0, m.load+load-ceiling) - max(0, m.load-ceiling)
	e.totals.sums[objective.TotalWorkload] += load
	m.load += load
}

// undo takes back a trial.
func (e *evaluator) undo() {
	for i := range e.shifts {
		if s := &e.shifts[i]; s.placed {
			e.transfer(s.op, s.choice, e.Choice[s.op])
			e.assign(s.op, e.Choice[s.op], s.wasHeld)
		}
	}
	for _, op := range e.placed {
		n := &e.nodes[op]
		n.timing, n.delay = n.kept, 0
	}
	for _, op := range e.relinked {
		e.nodes[op].timing = e.nodes[op].kept
	}
	e.totals, e.relinked = e.keptTotals, e.relinked[:0]
	e.forget()
}

// commit keeps a complete trial.
func (e *evaluator) commit() {
	for i := range e.shifts {
		e.Choice[e.shifts[i].op] = e.shifts[i].choice
	}
	for _, op := range e.relinked {
		e.keep(op)
	}
	for _, op := range e.placed {
		n := &e.nodes[op]
		changed := n.end != n.kept.end || n.shift != none
		if e.keep(op); n.priced && changed {
			e.settlePrice(op, n)
		}
	}
	for _, machine := range e.openMachines {
		m := &e.machines[machine]
		e.nodes[m.last].next = m.upcoming
	}
	window := e.Order[e.from : int(e.from)+len(e.sequence)]
	for i, op := range e.sequence {
		start := e.Start[op]
		for ; i > 0 && e.Start[window[i-1]] > start; i-- {
			window[i] = window[i-1]
		}
		window[i] = op
	}
	for i, op := range window {
		e.nodes[op].position = e.from + int32(i)
	}
	e.known = max(e.known, e.from+int32(len(window)))
	e.keptTotals, e.relinked = e.totals, e.relinked[:0]
	e.effort += len(window) + len(e.placed)
	e.forget()
}

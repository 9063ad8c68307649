package rich

import (
	"math/bits"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// account is an operation as it was when the plan was last kept, and its part in the cost.
type account struct {
	start, end, worked shop.Time
	// charge is the cost of the operation's own time, and slope what each further tick adds to it.
	charge, slope float64
	// pull is what each tick of delay costs here and in all the operations that this one is the cause of.
	pull   float64
	cause  int32
	priced bool
	moved  bool
}

// walk prices edits of a plan for a goal, and keeps or takes back each.
//
// An edit re-times only what it changes, and mostly stops long before the end: the causes form a forest, along
// which a delay costs at least its pull, so the operations timed so far bound the whole cost from below. Delays
// count in working time. The bound is exact without calendars, and a good guess with them.
type walk struct {
	*plan
	goal     goal
	accounts []account
	// priced lists the operations whose time can cost something.
	priced []int32
	// score is that of the kept plan, and trial that of the edited one. Their maxima are set by measure.
	score, trial score
	// overhead is the kept plan's cost that does not depend on time, and fines its penalties on sums of times.
	overhead, fines float64
	// charges sums the accounts' charges.
	charges float64
	// pinPrice is the cost of each tick past a pin, and penalties are the goal's under the present pressure.
	pinPrice  float64
	penalties [objective.Count]float64
	// deadlines holds the limit on the makespan in each machine's working time.
	deadlines []shop.Time
	// ramps are each machine's, and in use while steepness is above 0.
	ramps     []ramps
	steepness int64

	// pending has a bit for each position in the order that waits for a visit.
	pending []uint64
	visited []int32
	rebased []workedAt
	// work counts roughly the operations touched, as a measure of time that is the same on every computer.
	work int
}

// workedAt is an operation's end in the working time of the machine that it left.
type workedAt struct {
	op     int32
	worked shop.Time
}

func newWalk(pl *plan) *walk {
	return &walk{
		plan:      pl,
		accounts:  make([]account, len(pl.nodes)),
		deadlines: make([]shop.Time, len(pl.heads)),
		ramps:     make([]ramps, len(pl.heads)),
		pending:   make([]uint64, len(pl.nodes)/64+1),
		visited:   make([]int32, 0, len(pl.nodes)),
	}
}

// reprice opens all accounts anew, after the plan was loaded or a price has changed.
func (w *walk) reprice() {
	for m := range w.deadlines {
		if limit := w.goal.limits[objective.Makespan]; limit != unlimited {
			w.deadlines[m] = w.p.Machines[m].Calendar.Worked(max(0, limit))
		}
	}
	w.priced, w.trial, w.charges = w.priced[:0], score{}, 0
	for i := range w.accounts {
		op, a, n := int32(i), &w.accounts[i], &w.nodes[i]
		*a = account{start: w.Start[op], end: w.End[op], worked: n.worked, cause: w.cause(op)}
		pin := w.p.Ops[op].Pin
		if a.priced = n.last || pin != shop.Unpinned || w.p.Baseline != nil; !a.priced {
			continue
		}
		a.charge, a.slope = w.price(op)
		a.pull, a.moved = a.slope, w.isMoved(op)
		w.charges += a.charge
		w.trial.moved += count(a.moved)
		if pin != shop.Unpinned {
			w.trial.pinDelay += a.start - pin
		}
		if n.last {
			job := &w.p.Jobs[w.p.Ops[op].Job]
			w.trial.values[objective.TotalFlowTime] += a.end - job.Release
			w.trial.values[objective.WeightedTardiness] += job.Weight * max(0, a.end-job.Due)
		}
		if n.last || a.slope > 0 {
			w.priced = append(w.priced, op)
		}
	}
	for _, op := range slices.Backward(w.Order) {
		if a := &w.accounts[op]; a.cause != none {
			w.accounts[a.cause].pull += a.pull
		}
	}
	w.score, w.overhead, w.fines = w.trial, w.priceOverhead(), w.priceFines()
	w.work += 2 * len(w.accounts)
}

// measure completes the kept plan's score.
func (w *walk) measure() *score {
	v := &w.score.values
	v[objective.Makespan], v[objective.MaxWorkload] = w.makespan(), slices.Max(w.loads)
	v[objective.TotalSetupTime], v[objective.TotalWorkload] = w.setupTime, w.workload
	return &w.score
}

// try keeps the plan's edits if they raise the cost by no more than allowance, and otherwise takes them back.
// With guess it gives up as soon as the pulls say so.
func (w *walk) try(allowance float64, guess bool) bool {
	w.work += len(w.oldOrder)/2 + 8*len(w.edits)
	overhead := w.priceOverhead()
	allowance -= overhead - w.overhead
	if allowance+w.charges+w.fines < 0 {
		w.undo()
		return false
	}
	w.trial = w.score
	w.rebase()
	rise, complete := w.retime(allowance+w.fines, guess)
	w.work += len(w.visited)
	if fines := w.priceFines(); complete && rise+fines-w.fines <= allowance {
		w.score, w.overhead, w.fines = w.trial, overhead, fines
		w.charges = max(0, w.charges+rise)
		w.keep()
		return true
	}
	w.reject()
	return false
}

// rebase states the kept end of each operation that changed machines in its new machine's working time.
func (w *walk) rebase() {
	w.rebased = w.rebased[:0]
	for _, e := range w.edits {
		if a := &w.accounts[e.op]; e.choice != w.Choice[e.op] {
			w.rebased = append(w.rebased, workedAt{e.op, a.worked})
			a.worked = w.p.Machines[w.nodes[e.op].machine].Calendar.Worked(a.end)
		}
	}
}

// retime times what the edits change, and returns the rise in charges. It stops short where an operation finds no
// time, or, with guess, where the rise is bound to pass the allowance.
func (w *walk) retime(allowance float64, guess bool) (rise float64, complete bool) {
	for _, op := range w.relinked {
		w.expect(op)
	}
	first, last := w.disturbed()
	w.visited = w.visited[:0]
	// ahead is the least rise still to come, and counted the number of visits that it accounts for.
	ahead, counted := 0.0, 0
	for word := int(first) / 64; word < len(w.pending); word++ {
		for w.pending[word] != 0 {
			position := int32(word*64 + bits.TrailingZeros64(w.pending[word]))
			w.pending[word] &= w.pending[word] - 1
			op := w.Order[position]
			w.visited = append(w.visited, op)
			if !w.time(op) {
				clear(w.pending[word:])
				return rise, false
			}
			a := &w.accounts[op]
			if w.End[op] != a.end {
				w.expectSuccessors(op)
			}
			if a.priced {
				rise += w.recharge(op)
			}
			if !guess || position < last {
				continue
			}
			for ; counted < len(w.visited); counted++ {
				ahead += w.passedOn(w.visited[counted])
			}
			if rise+ahead > allowance {
				clear(w.pending[word:])
				return rise, false
			}
		}
	}
	return rise, true
}

// passedOn returns what an operation's delay is about to cost further on, less what its cause's delay promised.
func (w *walk) passedOn(op int32) float64 {
	a := &w.accounts[op]
	if a.pull == 0 {
		return 0
	}
	cost := product(a.pull-a.slope, w.nodes[op].worked-a.worked)
	if a.cause != none {
		cost -= product(a.pull, w.nodes[a.cause].worked-w.accounts[a.cause].worked)
	}
	return cost
}

func (w *walk) expect(op int32) {
	if op != none {
		position := uint32(w.nodes[op].position)
		w.pending[position/64] |= 1 << (position % 64)
	}
}

func (w *walk) expectSuccessors(op int32) {
	n := &w.nodes[op]
	w.expect(n.next)
	if !n.last {
		w.expect(op + 1)
		return
	}
	for _, job := range w.jobsAfter(op) {
		w.expect(w.p.Jobs[job].First)
	}
}

func (w *walk) reject() {
	for _, op := range w.visited {
		a := &w.accounts[op]
		w.Start[op], w.End[op], w.nodes[op].worked = a.start, a.end, a.worked
	}
	for _, was := range slices.Backward(w.rebased) {
		w.accounts[was.op].worked, w.nodes[was.op].worked = was.worked, was.worked
	}
	w.undo()
}

// keep brings the accounts up to the edited plan.
func (w *walk) keep() {
	for _, op := range w.visited {
		a := &w.accounts[op]
		a.start, a.end, a.worked = w.Start[op], w.End[op], w.nodes[op].worked
		if cause := w.cause(op); cause != a.cause {
			w.expect(a.cause)
			w.expect(cause)
			a.cause = cause
		}
		if a.priced {
			slope := a.slope
			a.charge, a.slope = w.price(op)
			if a.moved = w.isMoved(op); slope != a.slope {
				w.expect(op)
			}
		}
	}
	for word := int(w.nodes[w.visited[len(w.visited)-1]].position) / 64; word >= 0; word-- {
		for w.pending[word] != 0 {
			bit := bits.Len64(w.pending[word]) - 1
			w.pending[word] &^= 1 << bit
			w.sumPull(w.Order[word*64+bit])
		}
	}
	w.work += len(w.visited) + len(w.p.Jobs)/4
	w.forget()
}

func (w *walk) sumPull(op int32) {
	a, n := &w.accounts[op], &w.nodes[op]
	pull := a.slope
	add := func(successor int32) {
		if s := &w.accounts[successor]; s.cause == op {
			pull += s.pull
		}
	}
	if n.next != none {
		add(n.next)
	}
	if n.last {
		for _, job := range w.jobsAfter(op) {
			if first := w.p.Jobs[job].First; first != n.next {
				add(first)
			}
		}
	} else if op+1 != n.next {
		add(op + 1)
	}
	if pull != a.pull {
		a.pull = pull
		w.expect(a.cause)
	}
	w.work++
}

package verify

import (
	"math/bits"
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// findLinkedSteps notes where each parallel job ends.
func (v *verifier) findLinkedSteps() {
	for j := range int32(len(v.p.Jobs)) {
		job := &v.p.Jobs[j]
		if !job.Parallel {
			continue
		}
		followed := make([]bool, job.Last-job.First+1)
		for op := job.First; op <= job.Last; op++ {
			for _, step := range v.p.Ops[op].After() {
				if step.Job == j {
					followed[step.Op-job.First] = true
				}
			}
		}
		if v.parallelEnds == nil {
			v.parallelEnds = map[int32][]int32{}
		}
		for op := job.First; op <= job.Last; op++ {
			if !followed[op-job.First] {
				v.parallelEnds[j] = append(v.parallelEnds[j], op)
			}
		}
	}
}

// routes checks that no job takes a route that is ruled out.
func (v *verifier) routes() {
	for j, route := range v.s.Routes {
		if job := &v.p.Jobs[j]; !job.OpenRoutes.Has(route) {
			v.fault(v.lastOnRoute(int32(j)), "its job takes route %q, which lacks work that has begun, or cannot run",
				job.Routes[route])
		}
	}
}

// previousOnRoute returns a job's last scheduled operation before the given index, or None.
func (v *verifier) previousOnRoute(job, before int32) int32 {
	for op := before - 1; op >= v.p.Jobs[job].First; op-- {
		if v.turns[op] != 0 {
			return op
		}
	}
	return shop.None
}

func (v *verifier) lastOnRoute(job int32) int32 { return v.previousOnRoute(job, v.p.Jobs[job].Last+1) }

// appendEnds adds the operations with which a job ends.
func (v *verifier) appendEnds(ops []int32, job int32) []int32 {
	if v.p.Jobs[job].Parallel {
		return append(ops, v.parallelEnds[job]...)
	}
	return append(ops, v.lastOnRoute(job))
}

// predecessors reads from the jobs what an operation follows on the chosen routes. The list lasts until the next call.
func (v *verifier) predecessors(op int32) []int32 {
	o, before := &v.p.Ops[op], v.before[:0]
	job := &v.p.Jobs[o.Job]
	if previous := v.previousOnRoute(o.Job, op); previous != shop.None && !job.Parallel {
		before = append(before, previous)
	}
	first := len(before) == 0
	for _, step := range o.After() {
		switch {
		case step.Op == shop.None:
			before = v.appendEnds(before, step.Job)
		case v.turns[step.Op] != 0:
			before, first = append(before, step.Op), first && step.Job != o.Job
		}
	}
	if first {
		for _, other := range job.After {
			before = v.appendEnds(before, other)
		}
	}
	if len(o.After()) > 0 {
		slices.Sort(before)
		before = slices.Compact(before)
	}
	v.before = before
	return before
}

func (v *verifier) precedences(op int32) {
	p, start := v.p, v.s.Start[op]
	if p.Ops[op].Started {
		return
	}
	for _, before := range v.predecessors(op) {
		earlier, end := &p.Ops[before], v.s.End[before]
		switch wait := start - end; {
		case wait > earlier.MaxLag.Time():
			v.fault(op, "starts at %s, which is %s after %s ends, and the maxLag is %s",
				p.When(start), p.Amount(wait), p.Label(before), p.Amount(earlier.MaxLag.Time()))
		case wait < earlier.Lag && earlier.Transfer() > 0 && earlier.Job == p.Ops[op].Job:
			v.transferBatches(before, op)
		case wait < 0:
			v.fault(op, "starts at %s, before %s ends at %s", p.When(start), p.Label(before), p.When(end))
		case wait < earlier.Lag:
			v.fault(op, "starts at %s, within the lag of %s after %s, which ends at %s",
				p.When(start), p.Amount(earlier.Lag), p.Label(before), p.When(end))
		case v.turns[before] > v.turns[op]:
			v.fault(op, "takes its turn before %s, which precedes it", p.Label(before))
		}
	}
}

// transferBatches checks that an operation begins no batch before its predecessor has finished it.
func (v *verifier) transferBatches(before, op int32) {
	p, earlier := v.p, &v.p.Ops[before]
	size, quantity := earlier.Transfer(), p.Jobs[earlier.Job].Quantity
	giver, taker := v.lotOf(before), v.lotOf(op)
	arrives := func(batch int64) shop.Time { return giver.finishes(min((batch+1)*size, quantity)) + earlier.Lag }
	begins := func(batch int64) shop.Time { return taker.begins(batch * size) }
	// Both only grow, so the batches that have arrived when one begins need no look.
	batches := (quantity-1)/size + 1
	for batch := int64(0); batch < batches; {
		begun := begins(batch)
		if arrives(batch) > begun {
			v.fault(op, "begins transfer batch %d of %d at %s, and that comes from %s at %s",
				batch+1, batches, p.When(begun), p.Label(before), p.When(arrives(batch)))
			return
		}
		batch += int64(sort.Search(int(batches-batch), func(i int) bool { return arrives(batch+int64(i)) > begun }))
	}
	if v.turns[before] > v.turns[op] {
		v.fault(op, "takes its turn before %s, which precedes it", p.Label(before))
	}
}

// lot is a job's pieces, spread evenly over an operation's running time.
type lot struct {
	shop.Span
	quantity int64
	// duration is 0 where the lot is taken and given whole.
	duration shop.Time
	// running holds the spans after the setup in which the operation works, and ranBy the time run by each one's end.
	running []shop.Span
	ranBy   []shop.Time
}

func (v *verifier) lotOf(op int32) lot {
	w := v.taskOf(op)
	l := lot{Span: w.Span, quantity: v.p.Jobs[v.p.Ops[op].Job].Quantity}
	if w.machine == shop.None || v.p.Machines[w.machine].BatchCapacity > 0 || len(w.needs) != len(w.resources) {
		return l
	}
	for step := range v.steps(&w) {
		if step.working && !step.settingUp {
			l.duration += step.End - step.Start
			l.running, l.ranBy = append(l.running, step.Span), append(l.ranBy, l.duration)
		}
	}
	return l
}

// timeFor returns the running time of some pieces, rounded down, and whether that is exact.
func (l *lot) timeFor(pieces int64) (t shop.Time, exact bool) {
	high, low := bits.Mul64(uint64(l.duration), uint64(pieces))
	quotient, rest := bits.Div64(high, low, uint64(l.quantity))
	return shop.Time(quotient), rest == 0
}

// tick returns the instant at which the operation runs after having run for the given time.
func (l *lot) tick(ran shop.Time) shop.Time {
	i, _ := slices.BinarySearch(l.ranBy, ran+1)
	return l.running[i].End - (l.ranBy[i] - ran)
}

// begins returns when the piece after so many is begun. The first must be there for the setup.
func (l *lot) begins(pieces int64) shop.Time {
	if pieces == 0 || l.duration == 0 {
		return l.Start
	}
	ran, _ := l.timeFor(pieces)
	return l.tick(ran)
}

// finishes returns when so many pieces are finished.
func (l *lot) finishes(pieces int64) shop.Time {
	if pieces == l.quantity || l.duration == 0 {
		return l.End
	}
	ran, exact := l.timeFor(pieces)
	if exact {
		ran--
	}
	return l.tick(ran) + 1
}

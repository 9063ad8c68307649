package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
)

// A job gains nothing until all its operations have come forward, so single moves seldom get it there. These moves
// shift many of them along the list, and leave it to the filling of gaps to mend what that tears.

// leap draws a number of positions for a job to move by.
func (nb *neighbourhood) leap() int32 {
	step := float64(nb.density * nb.units.step)
	most := min(float64(longestLeap*step), float64(nb.end-nb.begin))
	return 1 + int32(cooling.Geometric(min(float64(shortestLeap*step), most), most, nb.rng.Float64()))
}

// span returns the operations of op's job that a move may shift.
func (nb *neighbourhood) span(op int32) (first, last int32) {
	job := &nb.p.Jobs[nb.Steps[op].Job]
	return max(job.First, op-farthest), min(job.Last, op+farthest)
}

func (nb *neighbourhood) isShiftable(op int32) bool {
	return nb.movable(op) && nb.plan.Bookings[op].Option != none && nb.shiftedTo[op] == 0
}

// advanceWithPredecessors brings op and what it follows forward, but none before it could be ready. It returns the
// position by which op has about ended.
func (nb *neighbourhood) advanceWithPredecessors(op, leap int32, rechoose bool) int32 {
	n, step := &nb.nodes[op], &nb.Steps[op]
	length := int32(min(cooling.Product(nb.density, n.finishes-n.begins), float64(nb.end)))
	if nb.shiftedTo[op] != 0 {
		return nb.shiftedTo[op] - 1 + length
	}
	if !nb.isShiftable(op) || nb.dragged >= 2*farthest {
		return n.position + length
	}
	nb.dragged++
	before := n.position - leap
	if step.Earliest > nb.p.Now {
		before = max(before, nb.positionAt(nb.units.clock.Worked(step.Earliest)))
	}
	for i := range step.In {
		if link := &step.In[i]; nb.InForce(link, nb.plan.Routes) && nb.position(link.From) >= 0 {
			before = max(before, nb.advanceWithPredecessors(link.From, leap, rechoose))
		}
	}
	before = min(max(before, nb.begin), n.position)
	nb.shift(op, before)
	nb.loosen(op, rechoose)
	return before + length
}

func (nb *neighbourhood) advanceOperations(first, last, leap int32, rechoose bool) {
	nb.dragged = 0
	for op := last; op >= first; op-- {
		if nb.isShiftable(op) {
			nb.advanceWithPredecessors(op, leap, rechoose)
		}
	}
}

func (nb *neighbourhood) postponeOperations(first, last, leap int32, rechoose bool) {
	for op := first; op <= last; op++ {
		if nb.isShiftable(op) {
			nb.shift(op, nb.position(op)+1+leap)
			nb.loosen(op, rechoose)
		}
	}
}

// loosen frees an operation from its old start, its resources and its batch, and with rechoose from its option.
func (nb *neighbourhood) loosen(op int32, rechoose bool) {
	option := nb.plan.Bookings[op].Option
	if rechoose && len(nb.Steps[op].Options) > 1 {
		option = none
	}
	r := nb.choose(op, option)
	if nb.lookback > 0 {
		r.Lookback = timetable.FarLookback / 2
	}
}

func (nb *neighbourhood) rechoose() bool {
	return nb.rng.Float64() < rechooseShare
}

// blocker returns the operation that op waits behind on its machine or for a resource, or else op.
func (nb *neighbourhood) blocker(op int32) int32 {
	if holder := nb.nodes[op].heldBy; nb.plan.Bookings[op].Cause == timetable.ByResource && nb.movable(holder) {
		return holder
	}
	return nb.earlier(op, 1)
}

// advanceJob brings op's whole job forward.
func (nb *neighbourhood) advanceJob(op int32) {
	first, last := nb.span(op)
	nb.advanceOperations(first, last, nb.leap(), nb.rechoose())
}

// advanceJobStart brings op's job forward up to op.
func (nb *neighbourhood) advanceJobStart(op int32) {
	nb.advanceOperations(op, op, nb.leap(), nb.rechoose())
}

// postponeJob puts back the whole job that op waits behind.
func (nb *neighbourhood) postponeJob(op int32) {
	first, last := nb.span(nb.blocker(op))
	nb.postponeOperations(first, last, nb.leap(), nb.rechoose())
}

// postponeJobEnd puts back the rest of the job that op waits behind.
func (nb *neighbourhood) postponeJobEnd(op int32) {
	blocker := nb.blocker(op)
	_, last := nb.span(blocker)
	nb.postponeOperations(blocker, last, nb.leap(), nb.rechoose())
}

// overtake brings op's job forward, and puts back the one that it waits behind.
func (nb *neighbourhood) overtake(op int32) {
	leap, rechoose := nb.leap(), nb.rechoose()
	first, last := nb.span(nb.blocker(op))
	nb.postponeOperations(first, last, leap, rechoose)
	first, last = nb.span(op)
	nb.advanceOperations(first, last, leap, rechoose)
}

// partnerReach is how many operations of a job may be passed over to find one on the same machine.
const partnerReach = 2

// passJob lets op's job go ahead of one that is before it on op's machine, also on the machines that the two share
// before that one, after it, or both. Either the one job comes forward or the other falls back.
func (nb *neighbourhood) passJob(op int32) {
	other := nb.earlier(op, nb.distance())
	if nb.Steps[op].Job == nb.Steps[other].Job {
		return
	}
	first, last := nb.span(op)
	switch nb.rng.IntN(4) {
	case 0:
		first = op
	case 1:
		last = op
	case 2:
		first, last = max(first, op+1-int32(nb.distance())), min(last, op+int32(nb.distance()))
	}
	otherFirst, otherLast := nb.span(other)
	forward := nb.coin()
	for a := first; a <= last; a++ {
		for b := max(otherFirst, other+a-op-partnerReach); b <= min(otherLast, other+a-op+partnerReach); b++ {
			machine := nb.nodes[a].machine
			switch {
			case machine != nb.nodes[b].machine || machine == none || !nb.movable(a) || !nb.movable(b):
			case forward:
				nb.advanceBlock(a, a, b)
			default:
				nb.postponeBlock(b, b, a)
			}
		}
	}
}

// swapJobs lets op's job and one that is ahead of it on op's machine take each other's places, on all machines that
// suit both. Their other operations move as far as these two do.
func (nb *neighbourhood) swapJobs(op int32) {
	other := nb.earlier(op, nb.distance()*nb.distance())
	if machine := nb.nodes[op].machine; machine != none && nb.Machines[machine].Setups != nil && nb.rng.IntN(4) > 0 {
		for looks := 0; looks < farthest && !nb.sameFamily(op, other); looks++ {
			other = nb.earlier(other, 1)
		}
	}
	if nb.Steps[op].Job == nb.Steps[other].Job || nb.Steps[op].Earliest > nb.plan.Bookings[other].Start {
		return
	}
	rising, risingLast := nb.span(op)
	falling, fallingLast := nb.span(other)
	leap := nb.position(op) - nb.position(other)
	for a := rising; a <= risingLast; a++ {
		if !nb.isShiftable(a) {
			continue
		}
		b := nb.partner(a, falling, fallingLast)
		if b == none {
			nb.advanceOperations(a, a, leap, true)
			continue
		}
		nb.postponeOperations(falling, b-1, leap, true)
		nb.takePlace(b, a)
		nb.takePlace(a, b)
		falling = b + 1
	}
	nb.postponeOperations(falling, fallingLast, leap, true)
}

func (nb *neighbourhood) takePlace(op, other int32) {
	nb.shift(op, nb.position(other))
	nb.choose(op, nb.optionOn(op, nb.nodes[other].machine))
}

// partner returns one of the next operations from first to last that is ahead of op and can change machines with it.
func (nb *neighbourhood) partner(op, first, last int32) int32 {
	n := &nb.nodes[op]
	for other := first; other <= min(last, first+partnerReach); other++ {
		o := &nb.nodes[other]
		if nb.isShiftable(other) && o.position < n.position && nb.plan.Bookings[other].End > nb.Steps[op].Earliest &&
			nb.p.Ops[op].OptionOn(o.machine) != none && nb.p.Ops[other].OptionOn(n.machine) != none {
			return other
		}
	}
	return none
}

// restore puts op back where the earlier plan had it, or lets it go early if it waits there.
func (nb *neighbourhood) restore(op int32) {
	if nb.isMoved(op, &nb.plan.Bookings[op]) {
		nb.sendBack(op)
	} else if was := &nb.p.Baseline[op]; was.Planned() {
		r := nb.amend(op)
		r.NotBefore = was.Start - r.NotBefore
	}
}

func (nb *neighbourhood) sendBack(op int32) {
	if planned := timetable.Planned(nb.Model, op); planned.Option != none && nb.isShiftable(op) {
		nb.shift(op, nb.positionAt(nb.units.clock.Worked(planned.NotBefore)+int64(nb.rng.IntN(2))))
		*nb.choose(op, planned.Option) = planned
	}
}

// restoreJob puts op's job back where the earlier plan had it, up to op or as a whole.
func (nb *neighbourhood) restoreJob(op int32) {
	first, last := nb.span(op)
	if nb.coin() {
		last = op
	}
	for op := first; op <= last; op++ {
		if nb.isMoved(op, &nb.plan.Bookings[op]) {
			nb.sendBack(op)
		}
	}
}

// evict takes out what pushes op off its old start, near or at the root of that chain. The rest of that job goes to the
// end of the window, and from there into gaps.
func (nb *neighbourhood) evict(op int32) {
	pushing := none
	for steps := nb.distance() * nb.distance(); steps > 0 && nb.isMoved(op, &nb.plan.Bookings[op]); steps-- {
		op = nb.nodes[op].heldBy
		if !nb.movable(op) {
			break
		}
		pushing = op
	}
	if pushing == none {
		return
	}
	_, last := nb.span(pushing)
	nb.postponeOperations(pushing, last, nb.end, true)
	for _, s := range nb.shifts {
		nb.builder.Requests[s.op].Lookback = timetable.Everywhere
	}
}

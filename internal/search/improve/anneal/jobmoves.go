package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// A job gains nothing until all its operations have come forward, so single moves seldom get it there. These moves
// shift many of them along the list, and leave it to the filling of gaps to mend what that tears.

// longestJobMove bounds the operations of one job that a move shifts on either side of the picked one, and mostShifts
// those after which it leaves the parts of an assembly to be dragged along.
const longestJobMove, mostShifts = 24, 64

// A job moves by at least shortestLeap and at most longestLeap mean operations' times.
const shortestLeap, longestLeap = 0.4, 64

// leap draws a number of ranks for a job to move by.
func (nb *neighbourhood) leap() int32 {
	step := float64(nb.density * nb.units.step)
	most := min(float64(longestLeap*step), float64(2*len(nb.Order)))
	return 2 + int32(cooling.Geometric(min(float64(shortestLeap*step), most), most, nb.rng.Float64()))&^1
}

// span returns the operations of op's job that a move may shift.
func (nb *neighbourhood) span(op int32) (first, last int32) {
	job := nb.jobOf(op)
	first, last = max(job.First, op-longestJobMove), min(job.Last, op+longestJobMove)
	for first < op && !nb.movable(first) {
		first++
	}
	return first, last
}

// advanceOperations brings a job's operations from first to last forward, but none before it could be ready.
func (nb *neighbourhood) advanceOperations(first, last, leap int32, rechoose bool) {
	var ready int32
	if n := &nb.nodes[first]; n.joins {
		for _, part := range nb.jobOf(first).After {
			end := nb.p.Jobs[part].Last
			if nb.movable(end) && len(nb.shifts) < mostShifts {
				from, _ := nb.span(end)
				nb.advanceOperations(from, end, leap, rechoose)
			}
			ready = max(ready, nb.rankAtEnd(end))
		}
	} else {
		ready = nb.rankAtEnd(n.predecessor)
	}
	if release := nb.p.Ops[first].Earliest; release > 0 {
		ready = max(ready, 2*nb.positionAt(release))
	}
	for op := first; op <= last; op++ {
		nb.advance(op, max(ready, nb.rankAhead(op)-leap))
		nb.loosen(op, rechoose)
		ready = nb.rankAtEnd(op)
	}
}

// rankAtEnd estimates the rank at which a node has ended.
func (nb *neighbourhood) rankAtEnd(op int32) int32 {
	length := min(cooling.Product(nb.density, nb.nodes[op].work), float64(2*len(nb.Order)))
	return (nb.rankOf(op) + int32(length)) &^ 1
}

func (nb *neighbourhood) postponeOperations(first, last, leap int32, rechoose bool) {
	for op := last; op >= first; op-- {
		nb.postpone(op, nb.rankAhead(op)+leap)
		nb.loosen(op, rechoose)
	}
}

// loosen frees an operation from its old start, and with rechoose from its option.
func (nb *neighbourhood) loosen(op int32, rechoose bool) {
	if nb.nodes[op].held {
		nb.include(op).held = false
	}
	if rechoose && len(nb.options[op]) > 1 {
		nb.include(op).choice = earliestEnd
	}
}

func (nb *neighbourhood) rechoose() bool {
	return nb.rng.Float64() < rechooseShare
}

// rechooseShare is the share of job moves that choose the job's machines anew.
const rechooseShare = 0.7

// advanceJob brings op's whole job forward.
func (nb *neighbourhood) advanceJob(op int32) {
	first, last := nb.span(op)
	nb.advanceOperations(first, last, nb.leap(), nb.rechoose())
}

// advanceJobStart brings op's job forward up to op.
func (nb *neighbourhood) advanceJobStart(op int32) {
	first, _ := nb.span(op)
	nb.advanceOperations(first, op, nb.leap(), nb.rechoose())
}

// postponeJob puts back the whole job that op waits behind.
func (nb *neighbourhood) postponeJob(op int32) {
	first, last := nb.span(nb.earlier(op, 1))
	nb.postponeOperations(first, last, nb.leap(), nb.rechoose())
}

// postponeJobEnd puts back the rest of the job that op waits behind.
func (nb *neighbourhood) postponeJobEnd(op int32) {
	prev := nb.earlier(op, 1)
	_, last := nb.span(prev)
	nb.postponeOperations(prev, last, nb.leap(), nb.rechoose())
}

// overtake brings op's job forward, and puts back the one that it waits behind.
func (nb *neighbourhood) overtake(op int32) {
	leap, rechoose := nb.leap(), nb.rechoose()
	first, last := nb.span(nb.earlier(op, 1))
	nb.postponeOperations(first, last, leap, rechoose)
	first, last = nb.span(op)
	nb.advanceOperations(first, last, leap, rechoose)
}

// passJob lets op's job go ahead of one that is before it on op's machine, also on the machines that the two share
// before that one, after it, or both. Either the one job comes forward or the other falls back.
func (nb *neighbourhood) passJob(op int32) {
	other := nb.earlier(op, nb.distance())
	if nb.jobOf(op) == nb.jobOf(other) {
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
			switch {
			case nb.nodes[a].machine != nb.nodes[b].machine || nb.nodes[b].position > nb.nodes[a].position:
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
	if nb.machines[nb.nodes[op].machine].setups != nil && nb.rng.IntN(4) > 0 {
		for looks := 0; looks < farthest && !nb.sameFamily(op, other); looks++ {
			other = nb.earlier(other, 1)
		}
	}
	if nb.jobOf(op) == nb.jobOf(other) || nb.p.Ops[op].Earliest > nb.Start[other] {
		return
	}
	rising, risingLast := nb.span(op)
	falling, fallingLast := nb.span(other)
	leap := nb.rankAhead(op) - nb.rankAhead(other)
	for a := rising; a <= risingLast; a++ {
		b := nb.partner(a, falling, fallingLast)
		if b == none {
			nb.advanceOperations(a, a, leap, true)
			continue
		}
		nb.postponeOperations(falling, b-1, leap, true)
		nb.send(b, nb.choiceOn(b, nb.nodes[a].machine), nb.rankAhead(a))
		nb.send(a, nb.choiceOn(a, nb.nodes[b].machine), nb.rankAhead(b))
		falling = b + 1
	}
	nb.postponeOperations(falling, fallingLast, leap, true)
}

// partnerReach is how many operations of a job may be passed over to find one to swap with.
const partnerReach = 2

// partner returns one of the next operations from first to last that is ahead of op and can change machines with it.
func (nb *neighbourhood) partner(op, first, last int32) int32 {
	n := &nb.nodes[op]
	for other := first; other <= min(last, first+partnerReach); other++ {
		o := &nb.nodes[other]
		if o.position < n.position && o.end > nb.p.Ops[op].Earliest && nb.choiceOn(op, o.machine) != shop.None && nb.choiceOn(other, n.machine) != shop.None {
			return other
		}
	}
	return none
}

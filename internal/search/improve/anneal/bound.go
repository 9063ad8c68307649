package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// The critical predecessors form a forest, along which a delay costs at least its sensitivity; and a delay beyond an
// operation's slack makes some job late. So the operations placed so far bound the cost of the whole move from below.
// The bound is exact for costs that are convex in time while no gap is filled, and otherwise a good guess.

// likelyReturns is the number of moved operations that a move may yet bring back to their old starts, unforeseen.
const likelyReturns = 6

// placeWithin is placeRest, but gives up once the bound passes the threshold.
func (e *evaluator) placeWithin(at int32, threshold float64) bool {
	threshold -= e.leastCostOfTotals(&e.totals) - e.costOfTotals(&e.keptTotals)
	threshold += cooling.Product(e.rates[moved], min(e.keptTotals.sums[moved], likelyReturns))
	// ahead is the least rise still to come.
	ahead := 0.0
	for _, op := range e.placed {
		ahead += e.passedOn(&e.nodes[op])
	}
	if e.rise+ahead > threshold {
		return false
	}
	for ; at <= e.horizon; at++ {
		op := e.Order[at]
		e.sequence = append(e.sequence, op)
		n := &e.nodes[op]
		if !e.reached(n) {
			continue
		}
		if !e.placeAgain(op, n) {
			return false
		}
		ahead += e.passedOn(n)
		if e.rise+ahead+cooling.Product(n.rise, max(0, n.delay-n.slack)) > threshold {
			return false
		}
	}
	return true
}

// passedOn returns what an operation's delay is about to cost further on, less what its critical predecessor's promised.
func (e *evaluator) passedOn(n *node) float64 {
	return cooling.Product(n.sensitivity-n.slope, n.delay) - cooling.Product(n.sensitivity, e.nodes[n.critical].delay)
}

// updateSensitivities brings sensitivities and slacks up to date from a position on. The search picks its moves from the
// end of the list to the start, so this costs little more than the trials do.
func (e *evaluator) updateSensitivities(from int32) {
	e.effort += int(max(0, e.known-from)) / 2
	for ; e.known > from; e.known-- {
		op := e.Order[e.known-1]
		n := &e.nodes[op]
		n.sensitivity, n.slack = n.slope, shop.Never
		next := &e.nodes[n.next]
		n.inherit(op, next, max(0, next.begin()-next.changeover-n.finish))
		if n.successor != n.next {
			successor := &e.nodes[n.successor]
			n.inherit(op, successor, successor.queued)
		}
		if n.feeds {
			e.inheritFromAssemblies(op, n)
		}
	}
}

func (e *evaluator) inheritFromAssemblies(op int32, n *node) {
	for _, assembly := range e.jobOf(op).Before {
		if first := e.p.Jobs[assembly].First; first != n.next {
			successor := &e.nodes[first]
			n.inherit(op, successor, max(0, successor.begin()-e.machines[successor.machine].calendar.Worked(n.end)))
		}
	}
}

// inherit takes in what a delay costs through a successor that can bear some of it unmoved.
func (n *node) inherit(op int32, successor *node, leeway shop.Time) {
	if successor.critical == op {
		n.sensitivity += successor.sensitivity
	}
	slack, rise := successor.slack, successor.rise
	if successor.ownSlack < slack {
		slack, rise = successor.ownSlack, successor.ownRise
	}
	if slack+leeway < n.slack {
		n.slack, n.rise = slack+leeway, rise
	}
}

package flowline

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// A round has one temperature. It has at most roundMoves moves, and a task at least fewestRounds.
	roundMoves, fewestRounds = 4096, 64
	// A search with nothing known to go by measures its unit anew until the age calibrationEnds.
	calibrationEnds = 0.02
	// guidanceEnds is the age from which a search minimises the true objective.
	guidanceEnds = 0.85
	// offerPeriod is the least number of moves for each job between two offers of the best order.
	offerPeriod = 200
)

// orderSearch changes an order of the jobs by random moves.
type orderSearch interface {
	load(order []int32)
	jobOrder() []int32
	// value is never below the objective's, and equals it after dropGuides.
	value() int64
	// calibrate takes the loaded order for a good one. It sets the prices that guide the search, with vary also such as
	// lead away from that order, and returns the cost that counts as large for one move.
	calibrate(rng *search.RNG, vary bool) (unit float64)
	dropGuides()
	// step returns the number of moves that it rated.
	step(temperature float64, rng *search.RNG) int
}

// annealer is one search, which in a lineage outlasts its task.
type annealer struct {
	orderSearch
	schedule   cooling.Schedule
	unit       float64
	calibrated bool
	moves      int

	best      []int32
	bestValue int64
}

// begin starts from an order. The other is a good one to calibrate by, or nil.
func (a *annealer) begin(order, known []int32, rng *search.RNG) {
	a.dropGuides()
	if a.calibrated = known != nil; a.calibrated {
		a.load(known)
		a.unit = a.calibrate(rng, true)
	}
	a.load(order)
	a.best, a.bestValue = order, a.value()
}

func (a *annealer) anneal(t *improve.Task, build func(order []int32) *shop.Schedule) {
	offered, offeredAt := a.bestValue, 0
	for moves := 0; moves < t.Moves && a.bestValue > t.Goal.Target && !t.Expired(); {
		age := a.schedule.Age(t, moves)
		switch {
		case age >= 1:
			return
		case !a.calibrated:
			a.unit, a.calibrated = a.calibrate(t.RNG, false), age >= calibrationEnds
		case age >= guidanceEnds:
			a.dropGuides()
		}
		made := a.round(float64(a.unit*a.schedule.Temperature(t, age, a.moves)), min(roundMoves, t.Moves/fewestRounds+1), t)
		moves, a.moves = moves+made, a.moves+made
		t.CountMoves(made)
		if a.bestValue < offered && moves-offeredAt > max(offerPeriod*len(a.best), fewestRounds*roundMoves) {
			offered, offeredAt = a.bestValue, moves
			t.Offer(build(a.best))
		}
	}
}

func (a *annealer) round(temperature float64, moves int, t *improve.Task) (made int) {
	for made < moves && a.bestValue > t.Goal.Target {
		made += a.step(temperature, t.RNG)
		if value := a.value(); value < a.bestValue {
			a.bestValue, a.best = value, append(a.best[:0], a.jobOrder()...)
		}
	}
	return made
}

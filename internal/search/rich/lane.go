package rich

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// generationWork is what a lane does in one generation, in the units of walk.work: some 10 to 20 ms.
const generationWork = 1_000_000

// child is a schedule to be improved, and how.
type child struct {
	origin *shop.Schedule
	goal   goal
	rng    *search.RNG
	// tabu selects tabu search in place of annealing.
	tabu bool
	// heat is the temperature that annealing starts at, and chill the one it ends at.
	heat, chill float64
	// length is the most edits to try; in tabu search, the most moves without a gain.
	length int
	// The child is born when the run's progress is at began, and may take the given share of the budget.
	began, share float64
	// member says whether the grown child competes for a place in the population.
	member bool
}

// lane improves one child at a time, and touches nothing that another lane does.
type lane struct {
	mover
	run   *search.Run
	child *child
	// steps counts the child's trials or moves, and lastGain is the step of its best schedule.
	steps, lastGain int
	grown           bool

	best      shop.Schedule
	bestScore score
	// improved says that best has changed since it was last offered.
	improved bool
	finds    finds
	search   *tabuSearch
}

func newLane(run *search.Run) *lane {
	return &lane{mover: mover{walk: newWalk(newPlan(run.Problem))}, run: run, finds: newFinds(run)}
}

func (l *lane) adopt(c *child) {
	l.child, l.goal, l.rng = c, c.goal, c.rng
	l.steps, l.lastGain, l.grown, l.trail = 0, 0, false, none
}

// grow gives the child one generation's work, during which the run's progress goes from one value to another.
func (l *lane) grow(from, to float64) {
	c := l.child
	l.work = 0
	if c.origin != nil && !l.begin() {
		l.grown, c.member = true, false
		return
	}
	before := l.steps
	from, to = (from-c.began)/c.share, (to-c.began)/c.share
	if c.tabu {
		l.searchTabu()
	} else {
		l.anneal(from, to)
	}
	l.grown = l.grown || to >= 1
	l.run.CountMoves(l.steps - before)
}

func (l *lane) begin() bool {
	origin := l.child.origin
	l.child.origin = nil
	if !l.load(origin, l.goal.settle) {
		return false
	}
	l.penalties, l.pinPrice = l.goal.penalties, firstPinPressure*l.goal.penalties[objective.Makespan]
	l.steepness = 0
	l.reprice()
	l.keepBest(l.measure())
	return true
}

func (l *lane) keepBest(s *score) {
	l.copyInto(&l.best)
	l.bestScore, l.improved, l.lastGain = *s, true, l.steps
	l.work += len(l.nodes) / 8
}

// busy reports whether the lane is to go on in this generation.
func (l *lane) busy() bool {
	s := &l.bestScore
	atGoal := l.improved && s.pinDelay == 0 && s.moved == 0 && s.values[l.run.Objectives[0]] <= l.run.Goal()
	return l.work < generationWork && !atGoal && !l.run.Expired()
}

// offer shows the run what the lane has found in this generation.
func (l *lane) offer() {
	if l.improved {
		l.run.Offer(&l.best)
		l.improved = false
	}
	l.finds.offer()
}

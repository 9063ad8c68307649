package anneal

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// tinyShop is the number of operations up to which every move is timed to the end.
	tinyShop = 24
	// A round has trialsPerOperation trials for each operation and roundTrials more, at one temperature and price.
	trialsPerOperation, roundTrials = 2, 32
	// clockPeriod is the number of trials between two looks at the clock.
	clockPeriod = 64
	// smoothingEnds is the age at which breaks count in full.
	smoothingEnds = 0.9
	// One in exactPeriod moves is timed to the end against the bound, which cannot see a job slip in before a break.
	exactPeriod = 16
	// offPathShare is the chance that an operation on no critical path is picked.
	offPathShare = 0.15
	// The smoothing of breaks narrows between these two widths, in mean operations' times.
	firstWidth, lastWidth = 30.0, 5.0
)

// annealer is one thread's simulated annealing.
type annealer struct {
	neighbourhood
	selection selection
	// tabu works on the same graph, and is made when it is first needed.
	tabu *tabuSearch
	task *improve.Task
	// trials counts those of the task, and earlier those of a lineage's tasks before it.
	trials, earlier int
	// pick is the position of the operation that was picked last.
	pick int32
	// bounded says that trials may end early, and smoothed that breaks are smoothed.
	bounded, smoothed bool

	// offered is the score of the best schedule that the run has seen.
	score, bestScore, offered search.Score
	best                      *shop.Schedule
	// atBest says that the kept schedule is the best, and is not copied yet.
	atBest, reached bool
}

func newAnnealer(p, complete *shop.Problem) *annealer {
	return &annealer{neighbourhood: neighbourhood{evaluator: newEvaluator(p, complete)}}
}

// begin loads a schedule and prices the task's goal. It reports false where an operation finds no time.
func (a *annealer) begin(s *shop.Schedule, t *improve.Task, u *units) bool {
	p, goal := a.p, &t.Goal
	a.task, a.rng, a.trials, a.earlier, a.pick = t, t.RNG, 0, 0, 0
	// Filling a gap delays nothing, but may add changeovers.
	harmless := !goal.Involves(objective.TotalSetupTime)
	a.fillGaps = harmless && t.Origin == improve.Recombined
	if !a.load(s, countsMoves(p, goal)) {
		return false
	}
	a.fillGaps = harmless && (len(p.Ops) > tinyShop || a.coin())
	known := a.End
	if t.Incumbent != nil {
		known = t.Incumbent.End
	}
	a.setGoal(p, goal, u.withLateJobs(p, known), a.rng)
	a.selection.reset(needsMet(p, u.features, goal))
	a.bounded = len(p.Ops) > tinyShop
	a.smoothed = len(p.Ops) > tinyShop && u.features.Has(shop.Calendars) && len(a.completionSums) > 0 && len(a.capped) == 0 && !countsMoves(p, goal)
	if a.smoothing.width = 0; a.smoothed {
		a.smoothing.survey(a.machines, 2*slices.Max(a.End))
	}
	a.priceAll()
	a.score = search.Score{}
	a.measure(&a.score, true)
	a.best, a.bestScore, a.offered, a.atBest, a.reached = a.Clone(), a.score, a.score, false, goal.Reached(&a.score)
	return true
}

// resume goes on with a lineage's next task.
func (a *annealer) resume(t *improve.Task) {
	a.task, a.rng, a.trials, a.earlier, a.best = t, t.RNG, 0, a.earlier+a.trials, a.best.Clone()
}

// anneal accepts each move that costs no more than a random threshold, which falls with the temperature. It returns the
// best schedule that it has met.
func (a *annealer) anneal(schedule *cooling.Schedule) *shop.Schedule {
	t := a.task
	for age := schedule.Age(t, 0); age < 1 && a.busy(); age = schedule.Age(t, a.trials) {
		if a.smoothing.width = 0; a.smoothed && age < smoothingEnds {
			// A search that starts cool starts narrow.
			first := max(firstWidth*min(1, schedule.First/founderTemperature), lastWidth)
			a.smoothing.width = shop.Time(a.units.step * cooling.Geometric(first, lastWidth, age/smoothingEnds))
		}
		a.adjust(&a.score, &a.bestScore)
		a.sortByStart()
		a.priceAll()
		a.measureDensity()
		before := a.trials
		a.round(schedule.Temperature(t, age, a.earlier+a.trials))
		t.CountMoves(a.trials - before)
		a.offer()
	}
	a.copyBest()
	return a.best
}

func (a *annealer) busy() bool {
	return !a.reached && int(a.first) < len(a.Order) && a.trials < a.task.Moves && !a.task.Expired()
}

func (a *annealer) measureDensity() {
	n := &a.nodes[a.Order[len(a.Order)-1]]
	span := n.finish - a.machines[n.machine].calendar.Worked(a.Start[a.Order[a.first]])
	a.density = float64(2*(len(a.Order)-int(a.first))) / float64(max(1, span))
}

// round makes trials at one temperature.
func (a *annealer) round(temperature float64) {
	for trial := range trialsPerOperation*len(a.Order) + roundTrials {
		if a.reached || a.trials >= a.task.Moves || trial%clockPeriod == 0 && !a.busy() {
			return
		}
		a.trials++
		k, effort, gain := a.selection.draw(a.rng), a.effort, 0.0
		if kinds[k].draw(&a.neighbourhood, a.pickOperation()); len(a.shifts) > 0 {
			gain = a.try(cooling.Threshold(temperature, a.rng))
		}
		a.selection.learn(k, gain, a.effort-effort)
	}
}

// pickOperation goes back through the list to an operation that waits for its machine on a critical path, or now and
// then to another.
func (a *annealer) pickOperation() int32 {
	for {
		if a.pick--; a.pick < a.first {
			a.pick = int32(len(a.Order)) - 1
		}
		a.updateSensitivities(a.pick)
		op := a.Order[a.pick]
		n := &a.nodes[op]
		if n.sensitivity > 0 && (n.critical == n.prev || len(a.options[op]) > 1) || a.rng.Chance(offPathShare) {
			return op
		}
	}
}

// try keeps the move if it costs no more than the threshold, and returns what it gains.
func (a *annealer) try(threshold float64) (gain float64) {
	cost, complete := a.evaluate(threshold, a.bounded && a.trials%exactPeriod != 0)
	if !complete || cost > threshold {
		a.undo()
		return 0
	}
	a.measure(&a.score, false)
	better := a.goal.Compare(&a.score, &a.bestScore) < 0
	if better {
		a.bestScore, a.reached = a.score, a.goal.Reached(&a.score)
	} else {
		a.copyBest()
	}
	a.commit()
	a.atBest = better
	if a.goal.Pareto != nil && a.task.Wants(&a.score) {
		a.task.Offer(&a.Schedule)
	}
	return max(0, -cost)
}

func (a *annealer) copyBest() {
	if a.atBest {
		decode.Copy(a.best, &a.Schedule)
		a.atBest = false
	}
}

// offer shows the run what a round has found. The points of a front also collect the schedules that equal them.
func (a *annealer) offer() {
	if a.goal.Pareto != nil {
		a.task.Offer(&a.Schedule)
	} else if a.goal.Compare(&a.bestScore, &a.offered) < 0 {
		a.copyBest()
		a.task.Offer(a.best)
		a.offered = a.bestScore
	}
}

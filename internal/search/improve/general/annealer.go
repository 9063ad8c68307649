package general

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// annealer is one thread's simulated annealing.
type annealer struct {
	neighbourhood
	record
	orders            orderSearch
	moves, rechoices  roulette
	task              *improve.Task
	schedule          cooling.Schedule
	thermostat        thermostat
	regulated, heated bool
	// trials counts those of the task, and earlier those of a lineage's tasks before it.
	trials, earlier int
	// ordering says that the order of whole jobs is being searched, which took until the age orderedAt otherwise.
	ordering  bool
	orderedAt float64
	// stuck says that no schedule gives every operation a time.
	stuck bool
	score search.Score
	// pick is the position of the operation that was picked last, and nextWindow where the next window begins.
	pick, nextWindow int32
	// mendingRetreats is the most retreats of a placement while the solution breaks a limit.
	mendingRetreats int
	// silent says that another thread offers the results.
	silent bool
	// builders place forwards and, where the makespan is all that counts, backwards.
	builders [2]*timetable.Builder
	mirror   *primitive.Model
	turns    bool
}

func newAnnealer(m, mirror *primitive.Model) *annealer {
	a := &annealer{mirror: mirror}
	a.edit = newEdit(m)
	a.builders[0] = a.builder
	a.record = newRecord(m)
	return a
}

// prepare prices a task's goal. Known holds the ends of a fair schedule, and may be nil.
func (a *annealer) prepare(t *improve.Task, u units, known []shop.Time) {
	a.task, a.rng, a.trials, a.earlier, a.pick, a.nextWindow = t, t.RNG, 0, 0, 0, 0
	a.ordering, a.orderedAt, a.stuck = false, 0, false
	a.orders.expired = t.Expired
	a.face(0)
	if t.Incumbent != nil {
		known = t.Incumbent.End
	}
	if known == nil {
		known = slices.Repeat([]shop.Time{shop.MaxTime}, len(a.Steps))
	}
	a.setGoal(a.Model, &t.Goal, u.withLateJobs(a.Problem, known), a.rng)
	a.lookback = nearLookback
	// Filling a gap delays nothing, but may add changeovers.
	if t.Goal.Involves(objective.TotalSetupTime) || !a.sorted && a.coin() {
		a.lookback = 0
	}
	a.turns = a.mirror != nil && len(a.completionSums) == 0 && a.sorted && len(a.Steps) <= wholeShop &&
		slices.Equal(a.completionMaxima, []objective.Objective{objective.Makespan}) && t.Goal.Pareto == nil
	if a.units.clock != nil {
		a.smoothing.survey(a.units.clock, 2*min(slices.Max(known), shop.MaxTime))
	}
	a.moves.reset(moveShares(a.Traits, a.countsMoves))
	a.rechoices.reset(rechoiceShares(a.Traits))
	a.thermostat.reset()
	a.heated, a.silent, a.mendingRetreats = false, false, 2*trialRetreats
	if !a.sorted && a.rng.IntN(4) > 0 {
		a.mendingRetreats = 0
	}
	a.forgetBest()
}

// face makes time run forwards (0) or backwards (1).
func (a *annealer) face(direction int) {
	if a.builders[direction] == nil {
		a.builders[direction] = timetable.NewBuilder(a.mirror)
	}
	a.builder = a.builders[direction]
	a.Model, a.builder.WorkWeight = a.builder.Model, usualWorkWeight
}

// load makes a schedule the solution, as it is where it can be.
func (a *annealer) load(s *shop.Schedule) {
	a.follow(s)
	a.adopt()
}

func (a *annealer) follow(s *shop.Schedule) {
	a.face(0)
	a.builder.Rechoice, a.builder.Retreats = timetable.OtherResources, timetable.MostRetreats
	list := a.plan.Load(s)
	a.builder.Follow(a.plan, list)
}

// adopt makes the builder's full list the solution.
func (a *annealer) adopt() {
	a.stuck = !a.takeOver()
	if a.stuck {
		a.keepSchedule(a.builder.Schedule(), &a.goal)
		return
	}
	a.priceAll()
	a.noteScore()
}

// placeAnew places the list from its start, with the plan's choices.
func (a *annealer) placeAnew() {
	b := a.builder
	b.Adopt(a.plan, a.lookback)
	for _, op := range a.list {
		b.Requests[op].NotBefore = a.waitsForPlan(op)
	}
	b.Rechoice, b.Retreats = timetable.OtherResources, timetable.MostRetreats
	b.AppendAll(a.list)
	a.adopt()
}

// turn places the solution again from its other end, which closes the gaps on that side (Valls et al., 2005).
func (a *annealer) turn() {
	a.saveBest(&a.solution)
	mirrorPlan(a.plan, a.list)
	a.face(int(count(!a.Mirrored)))
	a.placeAnew()
}

// noteScore measures the solution, and notes whether it is the best.
func (a *annealer) noteScore() {
	a.score = a.measure()
	a.atBest = a.goal.Compare(&a.score, &a.bestScore) < 0
	if a.atBest {
		a.bestScore = a.score
	}
}

// resume goes on with a lineage's next task.
func (a *annealer) resume(t *improve.Task) {
	a.task, a.rng, a.trials, a.earlier = t, t.RNG, 0, a.earlier+a.trials
}

// anneal accepts each move that costs no more than a random threshold, which falls with the temperature. It returns the
// best schedule that it has met.
func (a *annealer) anneal() *shop.Schedule {
	t := a.task
	for age := a.schedule.Age(t, 0); age < 1 && a.busy(); age = a.schedule.Age(t, a.trials) {
		before := a.trials
		if a.ordering {
			a.searchOrders(age)
		} else {
			age = (age - a.orderedAt) / (1 - a.orderedAt)
			a.smooth(age)
			a.round(a.temperature(age))
		}
		t.CountMoves(a.trials - before)
		if !a.silent {
			a.offer()
		}
	}
	return a.bestSchedule(&a.solution)
}

// temperature follows the schedule, which holds shares of kept moves where the thermostat is on.
func (a *annealer) temperature(age float64) float64 {
	scheduled := a.schedule.Temperature(a.task, age, a.earlier+a.trials)
	if a.bestScore.Violation > 0 && len(a.list) <= wholeShop && (age > mendingPatience || !a.sorted) {
		// Until all limits are kept, nothing else is worth keeping cool for.
		hottest := float64(mendingShare)
		if !a.sorted {
			hottest = tinyMendingShare
		}
		a.heated = true
		return a.thermostat.adjust(cooling.Geometric(hottest, hottest/mendingCooling, age))
	}
	if a.heated {
		a.heated, a.thermostat.temperature = false, min(a.thermostat.temperature, firstTemperature)
	}
	if !a.regulated {
		return scheduled
	}
	return float64(a.thermostat.adjust(scheduled) * min(1, scheduled/a.schedule.Last))
}

func (a *annealer) busy() bool {
	return !a.stuck && !a.goal.Reached(&a.bestScore) && len(a.list) > 0 && a.trials < a.task.Moves && !a.task.Expired()
}

// smooth sets how far breaks are smoothed at an age. A search that starts cool starts narrow.
func (a *annealer) smooth(age float64) {
	a.smoothing.width = 0
	if a.sorted && a.units.clock != nil && len(a.completionSums) > 0 && len(a.capped) == 0 && !a.countsMoves &&
		age < smoothingEnds {
		first := max(firstWidth*min(1, a.schedule.First/founderShare), lastWidth)
		a.smoothing.width = shop.Time(a.units.step * cooling.Geometric(first, lastWidth, age/smoothingEnds))
	}
}

// round makes trials at one temperature and one set of prices, in one window.
func (a *annealer) round(temperature float64) {
	a.adjust(&a.score, &a.bestScore)
	switch {
	case a.outOfStep:
		a.saveBest(&a.solution)
		a.placeAnew()
	case a.turns:
		a.turn()
	default:
		a.priceAll()
	}
	if a.stuck {
		return
	}
	a.builder.Retreats = trialRetreats
	if a.kept.violation > 0 {
		// With few retreats a link that fails only costs, which gives the search a slope to follow.
		a.builder.Retreats = a.mendingRetreats >> a.rng.IntN(4)
	}
	if len(a.list) <= wholeShop {
		if !a.turns && a.applyNothing(0) {
			a.decide(cooling.Threshold(temperature, a.rng), false)
		}
		trials := 2*len(a.list) + timetable.FarLookback
		if a.turns {
			trials /= turnsPerRound
		}
		a.makeTrials(trials, temperature)
		return
	}
	a.saveBest(&a.solution)
	begin, end := a.chooseWindow()
	a.openWindow(begin, end)
	a.makeTrials(max(windowTrials*int(end-begin), len(a.list)/8), temperature)
	a.closeWindow()
}

func (a *annealer) makeTrials(count int, temperature float64) {
	const clockPeriod = 16
	span := a.nodes[a.list[a.end-1]].finishes - a.nodes[a.list[a.begin]].begins
	a.density = float64(a.end-a.begin) / float64(max(1, span))
	for trial := range count {
		if a.outOfStep || a.atBest && a.goal.Reached(&a.bestScore) || a.trials >= a.task.Moves ||
			trial%clockPeriod == 0 && a.task.Expired() {
			return
		}
		a.trials++
		k, rechoice, placed, gain := a.moves.draw(a.rng), a.rechoices.draw(a.rng), a.builder.Placed, 0.0
		a.threshold, a.builder.Rechoice = cooling.Threshold(temperature, a.rng), timetable.Rechoice(rechoice)
		if op := a.pickOperation(); a.plan.Bookings[op].Option != none {
			moves[k].draw(&a.neighbourhood, op)
		}
		if !a.isEmpty() && a.apply() {
			gain = a.decide(a.threshold, a.sorted && a.rerouted == none && a.trials%exactPeriod != 0)
		}
		a.moves.learn(k, gain, a.builder.Placed-placed)
		a.rechoices.learn(rechoice, gain, a.builder.Placed-placed)
	}
}

// pickOperation goes back through the window to an operation that waits on a critical path, or now and then to another.
func (a *annealer) pickOperation() int32 {
	offPath := float64(offPathShare)
	if a.windowed {
		offPath /= 3
	}
	for {
		a.pick--
		if a.pick < a.begin || a.pick >= a.end {
			a.pick = a.end - 1
		}
		a.updateSlopes(a.pick)
		op := a.list[a.pick]
		waits := a.plan.Bookings[op].Cause > timetable.ByLink || len(a.Steps[op].Options) > 1 || a.nodes[op].cost > 0
		if waits && a.nodes[op].all.slope > float64(a.rng.Float64()*a.notableSlope()) || a.rng.Chance(offPath) {
			return op
		}
	}
}

// notableSlope is the slope from which an operation is sure to be picked. The edge of a window gives some slope to all.
func (a *annealer) notableSlope() float64 {
	if !a.windowed {
		return 0
	}
	return float64(a.steepest*notableShare) / float64(max(1, len(a.Machines)))
}

// decide keeps the edit if it costs no more than the threshold, and returns what it gains.
func (a *annealer) decide(threshold float64, estimates bool) (gain float64) {
	cost, complete := a.evaluate(threshold, estimates)
	if !complete || len(a.changed) > 0 {
		a.thermostat.note(cost, complete && cost <= threshold)
	}
	if !complete || cost > threshold || a.sorted && len(a.changed) == 0 {
		a.reject()
		return 0
	}
	if a.windowed {
		a.commit()
		return max(0, -cost)
	}
	if a.atBest {
		// The score needs the commit, and the best needs saving before it. Most moves from the best are to an equal
		// one.
		a.saveTrialBase(&a.trial)
	}
	a.commit()
	a.noteScore()
	if a.goal.Pareto != nil && a.task.Wants(&a.score) {
		a.task.Offer(a.export(a.plan, a.list, a.Mirrored))
	}
	return max(0, -cost)
}

// offer shows the run what a round has found. The points of a front also collect the schedules that equal them.
func (a *annealer) offer() {
	if a.goal.Pareto != nil && !a.stuck && !a.ordering {
		a.task.Offer(a.export(a.plan, a.list, a.Mirrored))
	} else if a.hasNews(&a.goal) && a.trials+a.earlier >= a.offeredAt+len(a.Steps) {
		a.offeredAt = a.trials + a.earlier
		a.task.Offer(a.bestSchedule(&a.solution))
	}
}

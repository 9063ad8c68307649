package general

import (
	"cmp"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// orderSearch is the coarse part of the search. It evolves a priority rule, and then anneals the sequence of the orders
// in it. That decides which orders go first and which are given up, which moves of single operations seldom change.
type orderSearch struct {
	lister
	current, candidate, best rule
	// energy is the current rule's cost, and leastEnergy the best one's.
	energy, leastEnergy float64
	// missing is an order that breaks a hard limit under the current rule, or none.
	missing, candidateMissing int32
	// tried counts the rules that were placed, which takes until the age ends.
	tried, gainedAt int
	// sequenced says that the sequence is annealed, and no longer follows from the parameters.
	sequenced bool
	// rules are the dispatching rules that are still to be tried, and dispatched is the best schedule of the others.
	rules            []dispatch.Rule
	dispatcher       *dispatch.Dispatcher
	dispatched       *shop.Schedule
	dispatchedEnergy float64
	thermostat       thermostat
	// pick is the first place in the sequence that the last move changed.
	pick int
	ends float64
}

// beginOrders starts the coarse search, to go on until an age. The first task takes the usual rule, and others vary it.
func (a *annealer) beginOrders(until float64, varied bool) {
	const mutationsForVariety = 3
	o, b := &a.orders, a.builder
	o.current, o.tried, o.pick, o.ends = o.firstRule(a.goal.Objective), 0, 0, until
	for op := range b.Requests {
		b.Requests[op] = timetable.Any
		if a.lookback == 0 {
			b.Requests[op].Lookback = 0
		}
	}
	o.sequenced, o.gainedAt, o.dispatched, o.rules = false, 0, nil, nil
	if !varied {
		o.rules = dispatch.RulesFor(a.p, a.goal.Objective)
	}
	o.thermostat.reset()
	b.Retreats = timetable.MostRetreats
	// The reservations must not depend on the routes that this thread's last task left.
	copy(b.Routes, o.current.routes)
	b.Reset()
	if varied {
		for range mutationsForVariety {
			o.current.mutateValues(0, a.rng)
		}
		o.sequenceOrders(&o.current, a.goal.Objective)
		for range a.rng.IntN(len(o.orders) + 1) {
			if !a.sorted || a.coin() {
				a.moveOrder(&o.current)
			}
		}
	}
	o.energy = a.rate(&o.current)
	o.learn(b.Plan)
	o.best.copy(&o.current)
	o.leastEnergy, o.missing, a.ordering = o.energy, o.candidateMissing, true
	a.keepSchedule(b.Schedule(), &a.goal)
}

// searchOrders tries one rule, or ends the coarse search.
func (a *annealer) searchOrders(age float64) {
	o := &a.orders
	// The sequence is worth annealing only if each order can be moved a few times.
	affordable := float64(o.tried)*o.ends >= float64(age*float64(movesPerOrder*float64(len(o.orders))))
	overdue := age >= o.ends && (a.resultScore.Violation == 0 || age >= o.ends+orderShare)
	stalled := !o.sequenced && o.tried > parameterTrials+3*o.gainedAt
	exhausted := o.tried > parameterTrials+mostOrderMoves*len(o.orders)*len(o.orders)
	if overdue || stalled || exhausted || a.goal.Reached(&a.resultScore) {
		a.endOrders(age)
		return
	}
	// The dispatching rules come after the first rule, for as long as they take a small part of the time.
	if len(o.rules) > 0 && (o.dispatched == nil || age < o.ends/3 || a.resultScore.Violation > 0) {
		a.dispatchNext()
		return
	}
	temperature := 0.0
	o.candidate.copy(&o.current)
	switch {
	case o.missing != none && a.coin():
		a.advanceOrder(&o.candidate, o.missing)
	case o.tried >= parameterTrials && affordable && !o.sequenced:
		a.beginSequencing()
		return
	case !o.sequenced:
		if o.tried > len(styles) {
			o.candidate.mutateValues(0, a.rng)
		} else if o.tried > 0 {
			styles[o.tried-1](&o.candidate.values)
		}
		o.sequenceOrders(&o.candidate, a.goal.Objective)
	case a.rng.IntN(parameterTrials) == 0:
		o.candidate.mutateValues(span, a.rng)
	default:
		a.moveOrder(&o.candidate)
		share := cooling.Geometric(sequenceShare, sequenceShare/sequenceCooling, min(1, age/o.ends))
		temperature = o.thermostat.adjust(share)
	}
	o.tried++
	a.tryCandidate(temperature)
}

// tryCandidate makes the candidate the current rule if it costs less, or little more for the temperature.
func (a *annealer) tryCandidate(temperature float64) {
	o, placed := &a.orders, a.builder.Placed
	energy := a.rate(&o.candidate)
	a.trials += 1 + (a.builder.Placed-placed)/placementsPerTrial
	kept := energy <= o.energy+cooling.Threshold(temperature, a.rng)
	if temperature > 0 {
		o.thermostat.note(energy-o.energy, kept)
	}
	if !kept {
		return
	}
	o.current, o.candidate, o.energy, o.missing = o.candidate, o.current, energy, o.candidateMissing
	if energy < o.leastEnergy {
		o.leastEnergy, o.gainedAt = energy, o.tried
		o.best.copy(&o.current)
		a.keepAndOffer(a.builder.Schedule())
	}
}

// dispatchNext tries a dispatching rule. The routes of the first, which balance the loads, are tried in the current
// rule.
func (a *annealer) dispatchNext() {
	o := &a.orders
	if o.dispatcher == nil {
		o.dispatcher = dispatch.New(a.p)
	}
	s := o.dispatcher.Build(o.rules[0], a.rng).Clone()
	o.rules, a.trials = o.rules[1:], a.trials+1+len(s.Order)/placementsPerTrial
	if o.dispatched == nil && s.Routes != nil {
		o.candidate.copy(&o.current)
		copy(o.candidate.routes, s.Routes)
		a.tryCandidate(0)
	}
	energy := a.energyOf(s)
	if o.dispatched == nil || energy < o.dispatchedEnergy {
		o.dispatched, o.dispatchedEnergy = s, energy
	}
	a.keepAndOffer(s)
}

func (a *annealer) keepAndOffer(s *shop.Schedule) {
	a.keepSchedule(s, &a.goal)
	if a.result == s {
		a.task.Offer(s)
	}
}

// beginSequencing takes the sequence in which the current rule starts the orders, and the style that makes the most of
// that sequence alone.
func (a *annealer) beginSequencing() {
	o, b := &a.orders, a.builder
	o.place(&o.current, b)
	starts := slices.Repeat([]shop.Time{shop.Never}, len(a.jobs))
	for op := range b.Bookings {
		if order := o.orderOf[a.Steps[op].Job]; b.Bookings[op].Option != none && !a.Steps[op].Started {
			starts[order] = min(starts[order], b.Bookings[op].Start)
		}
	}
	var bases [2]rule
	for i := range bases {
		bases[i].copy(&o.current)
		bases[i].values[lead], bases[i].values[queueing] = firstValues[lead]/valueRange, firstValues[queueing]
		bases[i].values[span] = firstValues[span]
	}
	slices.SortStableFunc(bases[1].sequence, func(x, y int32) int { return cmp.Compare(starts[x], starts[y]) })
	o.sequenced, o.energy = true, math.Inf(1)
	for i := range bases {
		for _, style := range styles[:listingStyles] {
			o.candidate.copy(&bases[i])
			style(&o.candidate.values)
			energy := a.rate(&o.candidate)
			if energy < o.energy {
				o.current, o.candidate, o.energy, o.missing = o.candidate, o.current, energy, o.candidateMissing
			}
		}
	}
}

func (a *annealer) endOrders(age float64) {
	o := &a.orders
	a.ordering, a.orderedAt = false, age
	if o.dispatched != nil && o.dispatchedEnergy < o.leastEnergy {
		a.load(o.dispatched)
	} else {
		o.place(&o.best, a.builder)
		a.builder.WorkWeight = usualWorkWeight
		a.adopt()
	}
}

// moveOrder changes a job's route, or swaps two orders, or moves one along the sequence.
func (a *annealer) moveOrder(r *rule) {
	o := &a.orders
	if len(o.rerouted) > 0 && a.rng.IntN(len(o.rerouted)+3*len(o.orders)) < len(o.rerouted) {
		job := o.rerouted[a.rng.IntN(len(o.rerouted))]
		open := o.OpenRoutes(job)
		r.routes[job] = open[a.rng.IntN(len(open))]
		return
	}
	n := len(r.sequence)
	// Going back through the sequence keeps the most of what is placed.
	o.pick = (o.pick + n - 1) % n
	first := o.pick
	last := min(n-1, first+int(cooling.Geometric(1, float64(n), a.rng.Float64())))
	sameFamily := func(i, k int) bool { return i >= 0 && k < n && o.family[r.sequence[i]] == o.family[r.sequence[k]] }
	loyal, size := a.Traits.Has(primitive.Sequences) && a.rng.IntN(4) > 0, 1
	switch a.rng.IntN(3) {
	case 0:
		for loyal && last > first+1 && !sameFamily(first, last) {
			last--
		}
		r.sequence[first], r.sequence[last] = r.sequence[last], r.sequence[first]
	case 1:
		for loyal && last > first+1 && !sameFamily(first, last) {
			last--
		}
		for whole := loyal && a.coin(); whole && first+size < last && sameFamily(first, first+size); {
			size++
		}
		rotate(r.sequence[first:last+1], size)
	default:
		for loyal && last > first+1 && !sameFamily(first-1, last) {
			last--
		}
		for whole := loyal && a.coin(); whole && last-size > first && sameFamily(last-size, last); {
			size++
		}
		rotate(r.sequence[first:last+1], last+1-first-size)
	}
}

// rotate takes the first few items to the end.
func rotate(items []int32, few int) {
	slices.Reverse(items[:few])
	slices.Reverse(items[few:])
	slices.Reverse(items)
}

// advanceOrder moves an order forward in the sequence, and now and then to another route.
func (a *annealer) advanceOrder(r *rule, order int32) {
	from := slices.Index(r.sequence, order)
	r.sequence = slices.Insert(slices.Delete(r.sequence, from, from+1), a.rng.IntN(from+1), order)
	if open := a.OpenRoutes(order); len(open) > 1 && a.coin() {
		r.routes[order] = open[a.rng.IntN(len(open))]
	}
}

// rate places a rule's list, and returns its cost.
func (a *annealer) rate(r *rule) float64 {
	o, b := &a.orders, a.builder
	o.place(r, b)
	var sums totals
	missing := 0
	o.candidateMissing = none
	for op := range int32(len(b.Bookings)) {
		booking := &b.Bookings[op]
		sums.sums[objective.TotalWorkload] += booking.Work
		sums.sums[objective.TotalSetupTime] += booking.Changeover
		if booking.Missed == 0 && booking.End < shop.Never {
			continue
		}
		sums.violation = min(sums.violation+max(booking.Missed, booking.End-shop.MaxTime), shop.Never)
		missing++
		if a.rng.IntN(missing) == 0 {
			o.candidateMissing = o.orderOf[a.Steps[op].Job]
		}
	}
	return a.energy(&sums, func(job int32) shop.Time { return b.Completion(a.Closing[job]) })
}

// energyOf is rate for a schedule.
func (a *annealer) energyOf(s *shop.Schedule) float64 {
	sums := totals{violation: a.p.Violation(s)}
	for _, usage := range a.p.Usages(s) {
		sums.sums[objective.TotalWorkload] += usage.Work
		sums.sums[objective.TotalSetupTime] += usage.Setup
	}
	for _, op := range s.Order {
		sums.sums[objective.TotalSetupTime] -= a.Steps[op].Setup
	}
	return a.energy(&sums, func(job int32) shop.Time { return a.p.Completion(job, s.End) })
}

func (a *annealer) energy(sums *totals, completion func(job int32) shop.Time) float64 {
	lead := a.goal.Objective
	cost := cooling.Product(float64(a.violationPrice*orderPenalty), sums.violation) + a.costOfWork(sums)
	var greatest, all int64
	for j := range int32(len(a.jobs)) {
		end := min(completion(j), shop.MaxTime)
		cost += a.jobCost(j, end, 0)
		if lead.IsMax() && lead.OfCompletions() {
			term := lead.Term(&a.p.Jobs[j], end)
			greatest, all = max(greatest, term), min(all+term, shop.Never)
		}
	}
	// The mean slopes the plateaus that a maximum has.
	return cost + (float64(greatest)+cooling.Product(meanForMaximum/float64(len(a.jobs)), all))/a.units.of[lead]
}

package general

import (
	"fmt"
	"os"
	"slices"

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
	tried      int
	thermostat thermostat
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
	o.thermostat.reset()
	b.Retreats = timetable.MostRetreats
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
	if age >= o.ends && (a.resultScore.Violation == 0 || age >= 2*o.ends) || o.tried >= 2*parameterTrials && !affordable ||
		o.tried > parameterTrials+mostOrderMoves*len(o.orders)*len(o.orders) || a.goal.Reached(&a.resultScore) {
		a.endOrders(age)
		return
	}
	temperature := 0.0
	o.candidate.copy(&o.current)
	switch {
	case o.missing != none && a.coin():
		a.advanceOrder(&o.candidate, o.missing)
	case o.tried < parameterTrials || !affordable:
		if o.tried > len(styles) {
			o.candidate.mutateValues(0, a.rng)
		} else if o.tried > 0 {
			styles[o.tried-1](&o.candidate.values)
		}
		o.sequenceOrders(&o.candidate, a.goal.Objective)
	case a.rng.IntN(parameterTrials) == 0:
		o.candidate.mutateValues(scarcity, a.rng)
	default:
		a.moveOrder(&o.candidate)
		temperature = o.thermostat.adjust(cooling.Geometric(orderTemperature, orderTemperature/8, min(1, age/o.ends)))
	}
	placed := a.builder.Placed
	energy := a.rate(&o.candidate)
	o.tried++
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
		o.leastEnergy = energy
		o.best.copy(&o.current)
		s := a.builder.Schedule()
		a.keepSchedule(s, &a.goal)
		if a.result == s {
			a.task.Offer(s)
		}
	}
}

func (a *annealer) endOrders(age float64) {
	o := &a.orders
	o.place(&o.best, a.builder)
	a.builder.WorkWeight, a.ordering, a.orderedAt = usualWorkWeight, false, age
	a.adopt()
	if debug {
		fmt.Fprintf(os.Stderr, "orders: tried %d age %.2f value %d viol %d params %.2f\n", o.tried, age, a.score.Values[a.goal.Objective], a.score.Violation, o.best.values)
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
	o, b, lead := &a.orders, a.builder, a.goal.Objective
	o.place(r, b)
	var sums totals
	var cost float64
	missing := 0
	o.candidateMissing = none
	for op := range int32(len(b.Bookings)) {
		booking := &b.Bookings[op]
		sums.sums[objective.TotalWorkload] += booking.Work
		sums.sums[objective.TotalSetupTime] += booking.Changeover
		if booking.Missed == 0 && booking.End < shop.Never {
			continue
		}
		cost += cooling.Product(float64(a.violationPrice*highestPenalty), booking.Missed+max(0, booking.End-shop.Never+a.MeanWork))
		missing++
		if a.rng.IntN(missing) == 0 {
			o.candidateMissing = o.orderOf[a.Steps[op].Job]
		}
	}
	var greatest, all int64
	for j := range int32(len(a.jobs)) {
		var end shop.Time
		for _, op := range a.Closing[j] {
			if booking := &b.Bookings[op]; booking.Option != none {
				end = max(end, min(booking.End, shop.MaxTime))
			}
		}
		cost += a.jobCost(j, end, 0)
		if lead.IsMax() && lead.OfCompletions() {
			term := lead.Term(&a.p.Jobs[j], end)
			greatest, all = max(greatest, term), min(all+term, shop.Never)
		}
	}
	// The mean slopes the plateaus that a maximum has.
	maximum := float64(greatest) + cooling.Product(compactness/float64(len(a.jobs)), all)
	return cost + a.costOfWork(&sums) + maximum/a.units.of[lead]
}

const (
	mostOrderMoves     = 30
	placementsPerTrial = 30
)

// Package general is the one search for every rule and every objective. It anneals a list of all operations, which
// package timetable places, and knows the rules only as primitives.
package general

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Method supports everything.
var Method = improve.Method{
	Name:       "general",
	Features:   shop.AllFeatures,
	Objectives: everyObjective(),
	Ceilings:   true,
	New:        func(p *shop.Problem) improve.Improver { return New(p) },
}

func everyObjective() []objective.Objective {
	var all []objective.Objective
	for o := range objective.Count {
		all = append(all, o)
	}
	return all
}

// Improver searches the schedules of one problem.
type Improver struct {
	model     *primitive.Model
	units     units
	annealers improve.PerThread[*annealer]
	lineage   bool
	// justifies says that the shop has no machines, and can be placed from either end.
	justifies bool
	// ongoing says that the lineage has begun.
	ongoing bool
}

// New returns the improver of a problem.
func New(p *shop.Problem) *Improver {
	m := primitive.Lower(p)
	im := &Improver{model: m, units: unitsOf(m)}
	outlook := newOutlook(m)
	var mirror *primitive.Model
	if len(m.Steps) <= wholeShop {
		mirror = m.Mirror()
	}
	im.justifies = mirror != nil && !m.Traits.Has(primitive.MachineHolds) && len(m.Steps) > tinyShop
	im.annealers.New = func() *annealer {
		a := newAnnealer(m, mirror)
		a.orders.lister = newLister(outlook)
		return a
	}
	return im
}

// Plan gives a full search trials for each pair of operations.
func (im *Improver) Plan(b improve.Budget) improve.Plan {
	n := len(im.model.Steps)
	shortest := n * min(max(n, fewestTrials), mostTrials)
	if b.Refining {
		if b.Iterations > 0 {
			shortest = min(shortest, mostCountedTrials)
		}
		return improve.Plan{Moves: shortest}
	}
	if im.justifies && b.Goal.Objective == objective.Makespan && b.Population == 0 && b.Seconds > 0 {
		// Justifying makes good offspring at once, and crossover then gains more than long annealing.
		return improve.Plan{Population: justifyingPopulation, Moves: n * justifyingTrials / 100}
	}
	full := trialsPerPair * n * n
	if b.Goal.MoveCost > 0 {
		full /= pricedHaste
	}
	if (n > wholeShop || b.Cooperating) && b.Population == 0 {
		b.Population = 1
	}
	seconds := trialSeconds + cooling.Product(operationSeconds, int64(min(n, wholeShop)))
	plan := cooling.Plan(b, max(shortest, full), 1/seconds)
	im.lineage = plan.Population == 1
	return plan
}

// Improve anneals from a temperature that suits where the schedule came from.
func (im *Improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	if im.ongoing {
		long := len(a.list) > max(wholeShop, 4*a.windowSize())
		if t.Threads > 1 && !t.Repeatable && !a.ordering && a.regulated && long {
			return im.annealStretches(s, t)
		}
		a.resume(t)
		return a.anneal()
	}
	if im.lineage {
		// The members of a population come here at once, so they must not write.
		im.ongoing = true
	}
	a.prepare(t, im.units, s.End)
	fixed, isFixed := im.fixedCooling(a, t)
	a.schedule, a.regulated = fixed, !isFixed
	if a.regulated {
		a.schedule = im.cooling(t)
	}
	if len(a.Steps) > wholeShop {
		a.thermostat.temperature = firstTemperature / 16
	} else if t.Origin != improve.Constructed {
		a.thermostat.temperature = firstTemperature / 4
	}
	a.keepSchedule(s, &a.goal)
	a.load(s)
	if t.Origin == improve.Constructed && (!a.countsMoves || startsAfresh(t)) && a.sorted && !t.Goal.HasCeilings() {
		a.saveBest(&a.solution)
		a.stuck = false
		a.smooth(0)
		share := orderShare
		if len(a.Steps) > wholeShop {
			share = longOrderShare
		}
		a.beginOrders(share, t.Index > 1)
	}
	return a.anneal()
}

// Distance counts the operations whose option differs, and how many mean operations' times their starts lie apart.
func (im *Improver) Distance(x, y *shop.Schedule) int {
	const farthestStart = 8
	unit, distance := im.model.MeanWork, 0
	for op, start := range x.Start {
		distance += int(min((max(start-y.Start[op], y.Start[op]-start)+unit-1)/unit, farthestStart))
		if x.Choice[op] != y.Choice[op] {
			distance++
		}
	}
	return distance
}

// Package general is the one search for every rule and every objective. It anneals a list of all operations, which
// package timetable places, and knows the rules only as primitives.
package general

import (
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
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

const (
	offspringHaste, pricedHaste    = 3, 30
	fewestTrials, mostTrials       = 40, 300
	mostCountedTrials              = 5000
	trialSeconds, operationSeconds = 1e-6, 1e-8
)

// Improver searches the schedules of one problem.
type Improver struct {
	model     *primitive.Model
	units     units
	annealers improve.PerThread[*annealer]
	lineage   bool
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
		return improve.Plan{Population: int(tune("POP", 16)), Moves: int(tune("SHORT", 0.4) * float64(n))}
	}
	full := int(trialsPerPair * float64(n*n))
	if b.Goal.MoveCost > 0 {
		full /= pricedHaste
	}
	if (n > wholeShop || b.Cooperating) && b.Population == 0 {
		b.Population = 1
	}
	plan := cooling.Plan(b, max(shortest, full), 1/(trialSeconds+cooling.Product(operationSeconds, int64(min(n, wholeShop)))))
	im.lineage = plan.Population == 1
	return plan
}

// Construct starts from the earlier plan where there is one, and otherwise from a priority rule.
func (im *Improver) Construct(t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.prepare(t, im.units, nil)
	if a.p.Baseline != nil && (t.Index == 0 || a.countsMoves) {
		a.keepEarlierPlan(t.Index == 0)
		if a.countsMoves && !startsAfresh(t) && a.resultScore.Violation == 0 {
			return a.result
		}
	}
	a.beginOrders(0, t.Index > 0)
	return a.result
}

// Sketch is the coarse part of the search alone, for as long as the task lasts.
func (im *Improver) Sketch(t *improve.Task) *shop.Schedule {
	t.Offer(im.Construct(t))
	a := im.annealers.Get(t.Thread)
	a.orders.ends = 1
	for a.ordering && t.Age(a.trials) < 1 && !t.Expired() {
		a.searchOrders(t.Age(a.trials))
	}
	t.CountMoves(a.trials)
	return a.result
}

// SketchMoves returns the moves for a Sketch.
func (im *Improver) SketchMoves(byClock bool) int {
	if byClock {
		return math.MaxInt32
	}
	return mostCountedTrials
}

// Repair makes a schedule that keeps the order, and as far as they serve the choices, of one that may break rules or lack
// operations.
func (im *Improver) Repair(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.prepare(t, im.units, nil)
	list := a.plan.Load(s)
	for _, rechoice := range []timetable.Rechoice{timetable.OtherResources, timetable.OtherOptions} {
		a.placeLoosely(list, rechoice)
		a.keepSchedule(a.builder.Schedule(), &a.goal)
		if !a.Traits.Has(primitive.OptionChoices) {
			break
		}
	}
	return a.result
}

// placeLoosely places a list with the options of the plan, and with whatever batches and resources suit.
func (a *annealer) placeLoosely(list []int32, rechoice timetable.Rechoice) {
	b := a.builder
	b.Adopt(a.plan, timetable.FarLookback)
	for op := range b.Requests {
		r := &b.Requests[op]
		r.Batch, r.Detail = timetable.BestBatch, nil
		if a.lookback == 0 {
			r.Lookback = 0
		}
	}
	b.Rechoice, b.Retreats = rechoice, timetable.MostRetreats
	b.AppendAll(list)
}

// Recombine takes each job whole from one parent, with its choices and about its times. Or it keeps a window of time of
// one parent, and orders the rest as the other does (Debels and Vanhoucke, 2007).
func (im *Improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	a, child, rng := im.annealers.Get(t.Thread), x.Clone(), t.RNG
	a.prepare(t, im.units, nil)
	n := len(x.Order)
	length := n/4 + rng.IntN(n/2+1)
	first := rng.IntN(n) - length/2
	window := shop.Span{Start: x.Start[x.Order[max(0, first)]], End: x.Start[x.Order[min(n-1, first+length)]]}
	byWindow := !a.Traits.Has(primitive.Chains) || rng.IntN(2) == 0
	for j := range int32(len(a.p.Jobs)) {
		sameRoute := x.RouteOf(j) == y.RouteOf(j)
		if byWindow && !sameRoute || !byWindow && rng.IntN(2) == 0 {
			continue
		}
		if !sameRoute {
			child.Routes[j] = y.Routes[j]
		}
		for op := a.p.Jobs[j].First; op <= a.p.Jobs[j].Last; op++ {
			switch {
			case !byWindow:
				inherit(child, y, op, 0)
			case x.Start[op] < window.Start:
				inherit(child, y, op, -shop.MaxTime)
			case x.Start[op] > window.End:
				inherit(child, y, op, shop.MaxTime)
			}
		}
	}
	child.Order = a.Order
	a.placeLoosely(a.plan.Load(child), timetable.OtherResources)
	return a.builder.Schedule()
}

// inherit gives a child an operation's choices in a parent, and its times there plus an offset.
func inherit(child, parent *shop.Schedule, op int32, offset shop.Time) {
	child.Choice[op], child.Start[op], child.End[op] = parent.Choice[op], parent.Start[op]+offset, parent.End[op]+offset
	if child.Resources != nil && parent.Resources != nil {
		child.Resources[op] = parent.Resources[op]
	}
}

// Improve anneals from a temperature that suits where the schedule came from.
func (im *Improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	if im.ongoing {
		if t.Threads > 1 && !t.Repeatable && !a.ordering && a.regulated && len(a.list) > max(wholeShop, 4*a.windowSize()) {
			return im.annealStretches(s, t)
		}
		a.resume(t)
		return a.anneal()
	}
	im.ongoing = im.lineage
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
	if t.Origin == improve.Constructed && (!a.countsMoves || startsAfresh(t)) && a.sorted && !t.Goal.HasCeilings() && orderShare > 0 {
		a.saveBest(&a.solution)
		a.stuck = false
		a.smooth(0)
		a.beginOrders(orderShare, t.Index > 1)
	}
	return a.anneal()
}

// cooling returns how the share of kept moves falls in a task.
func (im *Improver) cooling(t *improve.Task) cooling.Schedule {
	n, draw := len(im.model.Steps), t.RNG.Float64()
	s := cooling.Schedule{First: founderShare, Last: lastShare, Ample: float64(min(ampleTrials, 3*n) * n), Lineage: im.lineage}
	switch {
	case t.Origin == improve.Seeded:
		s.First, s.Last = seededShare, seededShare/seededCooling
	case t.Origin == improve.Constructed || im.lineage:
	case t.Origin == improve.Recombined:
		s.First = cooling.Geometric(coolestRestart, founderShare, draw)
		if !im.justifies {
			s.Haste = offspringHaste
		}
	case t.Generation <= 1 && !t.Goal.HasCeilings():
		// A checkpoint's schedule is as far on as the run.
		s.First = cooling.Geometric(s.First, s.Last, t.Progress(0))
	default:
		s.First, s.Ample = cooling.Geometric(coolestRestart, founderShare, draw), float64(fewestTrials*n)
	}
	if n > wholeShop {
		s.First, s.Last = s.First/windowCoolness, s.Last/windowCoolness
	}
	return s
}

// fixedCooling returns the temperatures of a search that a thermostat would spoil, and false for any other. It would melt
// the earlier plan, which few moves leave at little cost, and a tiny shop has too few moves to go by.
func (im *Improver) fixedCooling(a *annealer, t *improve.Task) (cooling.Schedule, bool) {
	s, draw := cooling.Schedule{Ample: float64(fewestTrials * len(a.Steps)), Lineage: im.lineage}, t.RNG.Float64()
	switch price := a.weights[moved]; {
	case t.Goal.FewestMoved:
		s.First, s.Last = cooling.Geometric(coolestSettling, hottestSettling, draw), lastSettling
	case t.Goal.MoveCost > 0 && price*hottestPriced > lastTemperature && !startsAfresh(t):
		s.First = min(firstTemperature*2, price*cooling.Geometric(coolestPriced, hottestPriced, draw))
		s.Last = min(lastTemperature, price*lastPriced)
	case !a.sorted || t.Goal.HasCeilings():
		s.First = cooling.Geometric(firstTemperature/2, firstTemperature*2, draw)
		s.Last = max(lastTemperature, leastTickTemperature/max(1, a.units.of[t.Goal.Objective]))
	default:
		return s, false
	}
	return s, true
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

// startsAfresh reports whether a task should look for a better plan far from the earlier one.
func startsAfresh(t *improve.Task) bool {
	return !t.Goal.FewestMoved && t.Index%freshPeriod == freshPeriod-1
}

// keepEarlierPlan makes the result one of two ways to keep to the earlier plan, or with both the better.
func (a *annealer) keepEarlierPlan(both bool) {
	list, shifts := a.plan.Load(timetable.EarlierPlan(a.p)), a.coin()
	b := a.builder
	b.Rechoice, b.Retreats = timetable.OtherResources, timetable.MostRetreats
	if both || shifts {
		// Each operation keeps its turn, and what is late pushes the rest.
		a.requestEarlierPlan()
		b.AppendAll(list)
		a.keepSchedule(b.Schedule(), &a.goal)
	}
	if !both && shifts {
		return
	}
	// What cannot keep its place goes last, and from there into gaps.
	a.requestEarlierPlan()
	var displaced []int32
	for _, op := range list {
		length := len(b.List())
		known := a.plan.Bookings[op].Option != none || !a.OnRoute(op, b.Routes)
		if !known || !b.Replay(a.plan, op) || b.Bookings[op].Missed > 0 {
			b.Truncate(length)
			displaced = append(displaced, op)
		}
	}
	b.Rechoice = timetable.OtherOptions
	for _, op := range displaced {
		r := &b.Requests[op]
		r.Lookback, r.Batch, r.NotBefore = timetable.Everywhere, timetable.BestBatch, 0
	}
	b.AppendAll(displaced)
	a.keepSchedule(b.Schedule(), &a.goal)
}

func (a *annealer) requestEarlierPlan() {
	b := a.builder
	b.Adopt(a.plan, timetable.FarLookback)
	for op := range b.Requests {
		if b.Requests[op].Option != none {
			b.Requests[op].NotBefore = a.p.Baseline[op].Start
		}
	}
}

var _ = slices.Max[[]int]
var _ search.Goal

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

// Stretch is a part of a plan, from one share of its operations by start to another.
type Stretch struct {
	From, To float64
}

func (s Stretch) bounds(n int32) (first, last int32) {
	first = min(int32(s.From*float64(n)), n-1)
	return first, max(first+1, int32(s.To*float64(n)))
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
	full := int(trialsPerPair * float64(n*n))
	if b.Goal.MoveCost > 0 {
		full /= pricedHaste
	}
	if n > wholeShop && b.Population == 0 {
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
	a.beginOrders(1, false)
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

// Recombine takes each job whole from one parent, with its choices and about its times. Or it takes the start of one
// parent, and the order of the rest from the other.
func (im *Improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	a, child := im.annealers.Get(t.Thread), x.Clone()
	a.prepare(t, im.units, nil)
	cut, byTime := x.Start[x.Order[t.RNG.IntN(len(x.Order))]], t.RNG.IntN(2) == 0
	for j := range a.p.Jobs {
		job := &a.p.Jobs[j]
		sameRoute := x.RouteOf(int32(j)) == y.RouteOf(int32(j))
		if byTime && !sameRoute || !byTime && t.RNG.IntN(2) == 0 {
			continue
		}
		if !sameRoute {
			child.Routes[j] = y.Routes[j]
		}
		for op := job.First; op <= job.Last; op++ {
			if byTime && x.Start[op] < cut {
				continue
			}
			child.Choice[op], child.Start[op], child.End[op] = y.Choice[op], y.Start[op], y.End[op]
			if byTime {
				child.Start[op] += cut
			}
			if child.Resources != nil && y.Resources != nil {
				child.Resources[op] = y.Resources[op]
			}
		}
	}
	child.Order = a.Order
	a.placeLoosely(a.plan.Load(child), timetable.OtherResources)
	return a.builder.Schedule()
}

// Improve anneals from a temperature that suits where the schedule came from.
func (im *Improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	if im.ongoing {
		a.resume(t)
		return a.anneal()
	}
	im.ongoing = im.lineage
	a.prepare(t, im.units, s.End)
	a.schedule = im.cooling(a, t)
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

func (im *Improver) cooling(a *annealer, t *improve.Task) cooling.Schedule {
	n, draw := len(im.model.Steps), t.RNG.Float64()
	s := cooling.Schedule{
		First: founderTemperature, Last: lastTemperature,
		Ample: float64(min(ampleTrials, int(trialsPerPair)*n/2/offspringHaste) * n), Lineage: im.lineage,
	}
	switch {
	case t.Goal.FewestMoved:
		s.First, s.Last, s.Ample = cooling.Geometric(coolestSettling, hottestSettling, draw), lastSettling, float64(fewestTrials*n)
		return s
	case t.Origin == improve.Seeded:
		s.First, s.Last = seededTemperature, min(s.Last, seededTemperature/4)
	case t.Origin == improve.Constructed:
	case t.Origin == improve.Recombined:
		s.First, s.Haste = cooling.Geometric(coolestRestart, hottestRestart, draw), offspringHaste
	case t.Generation <= 1 && !t.Goal.HasCeilings():
		// A checkpoint's schedule is as far on as the run.
		s.First = cooling.Geometric(s.First, s.Last, t.Progress(0))
	default:
		s.First, s.Ample = cooling.Geometric(coolestRestart, founderTemperature, draw), float64(fewestTrials*n)
	}
	s.Last = max(s.Last, leastTickTemperature/max(1, a.units.of[t.Goal.Objective]))
	if price := a.weights[moved]; t.Goal.MoveCost > 0 && price*hottestPriced > s.Last && !startsAfresh(t) {
		// Any hotter, and the earlier plan would melt for good.
		s.First = min(s.First, price*cooling.Geometric(coolestPriced, hottestPriced, t.RNG.Float64()))
		s.Last = min(s.Last, price*lastPriced)
	}
	return s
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

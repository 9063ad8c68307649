// Package anneal improves machine sequences by simulated annealing, for any objective and for the rules that leave an
// operation's time to its job and its one machine.
//
// A schedule is a list of all operations. A move shifts operations, blocks or whole jobs along it, or gives them other
// machines. Each operation then goes into the first idle gap that holds it, which mends much of what a large move tears.
//
// Job shops with few choices of machine get a tabu search on the same graph instead: see tabuSearch.
package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Method is simulated annealing on machine sequences.
var Method = improve.Method{
	Name: "anneal",
	Features: shop.Calendars | shop.Changeovers | shop.Assemblies | shop.Lags | shop.Pins | shop.Replanning |
		shop.OperationSetups | shop.MachinelessModes | shop.Deadlines,
	Objectives: []objective.Objective{
		objective.Makespan, objective.WeightedTardiness, objective.TotalFlowTime, objective.TotalSetupTime,
		objective.TotalWorkload, objective.MaxWorkload, objective.LateJobs, objective.MaxTardiness, objective.WeightedFlowTime,
	},
	Ceilings: true,
	New:      func(p *shop.Problem) improve.Improver { return New(p) },
}

// Temperatures are in the goal's unit: see units.
const (
	founderTemperature, lastTemperature = 0.65, 0.08
	// A schedule that is good already starts between these two.
	coolestRestart, hottestRestart = 0.15, 0.5
	// leastTickTemperature is the last temperature in ticks of the objective. Any colder, and no move that loses a single
	// tick would ever be kept.
	leastTickTemperature = 0.15
	// Moved operations are counted at these.
	coolestSettling, hottestSettling, lastSettling = 0.2, 0.7, 0.12
	// Where a move has a price, temperatures are these multiples of it.
	coolestPriced, hottestPriced, lastPriced = 0.7, 4.0, 0.2
)

const (
	// A full search has trialsPerPair trials for the square of the number of operations, and an offspring's is
	// offspringHaste times shorter.
	trialsPerPair, offspringHaste = 20, 3
	// One that stays near the baseline is pricedHaste times shorter.
	pricedHaste = 30
	// The shortest useful search has as many trials for each operation as there are, within these limits.
	fewestTrials, mostTrials = 40, 300
	// mostCountedTrials bounds that where generations are counted.
	mostCountedTrials = 5000
	// ampleTrials for each operation let a search recover from any heat.
	ampleTrials = 1000
	// A trial takes about trialSeconds, and operationSeconds more for each operation.
	trialSeconds, operationSeconds = 5e-7, 6e-9
)

// Improver anneals the schedules of one problem.
type Improver struct {
	// complete is p with stand-ins for the machines that options lack.
	p, complete *shop.Problem
	units       units
	annealers   improve.PerThread[*annealer]
	lineage     bool
	// tabu says that tabu search improves the offspring, and tabuAlone that annealing has no part in it.
	tabu, tabuAlone bool
	// ongoing is the cooling of a lineage that has begun.
	ongoing *cooling.Schedule
}

// New returns the improver of a problem.
func New(p *shop.Problem) *Improver {
	im := &Improver{p: p, complete: withStandIns(p), units: unitsOf(p)}
	im.annealers.New = func() *annealer { return newAnnealer(p, im.complete) }
	return im
}

// Plan gives a full search trials for each pair of operations.
func (im *Improver) Plan(b improve.Budget) improve.Plan {
	n := len(im.p.Ops)
	shortest := n * min(max(n, fewestTrials), mostTrials)
	if b.Refining {
		if b.Iterations > 0 {
			shortest = min(shortest, mostCountedTrials)
		}
		return improve.Plan{Moves: shortest}
	}
	if im.tabu, im.tabuAlone = im.suitsTabu(&b.Goal); im.tabu {
		return im.planTabu(b)
	}
	full := trialsPerPair * n * n
	if b.Goal.MoveCost > 0 {
		full /= pricedHaste
	}
	plan := cooling.Plan(b, max(shortest, full), 1/(trialSeconds+cooling.Product(operationSeconds, int64(n))))
	im.lineage = plan.Population == 1
	return plan
}

// Improve anneals from a temperature that suits where the schedule came from.
func (im *Improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	if im.tabu {
		return im.searchTabu(s, t)
	}
	return im.ImproveBy(im.cooling(t), s, t)
}

// ImproveBy is Improve with the caller's cooling. A lineage keeps that of its first task.
func (im *Improver) ImproveBy(schedule cooling.Schedule, s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	if im.ongoing != nil {
		a.resume(t)
		return a.anneal(im.ongoing)
	}
	if !a.begin(s, t, &im.units) {
		im.p.Retime(s)
		return s
	}
	if !t.Goal.FewestMoved {
		schedule.Last = max(schedule.Last, leastTickTemperature/max(1, a.units.of[t.Goal.Objective]))
	}
	if price := a.weights[moved]; t.Goal.MoveCost > 0 && price*hottestPriced > schedule.Last && !im.startsAfresh(t) {
		// Any hotter, and the baseline would melt for good.
		schedule.First = min(schedule.First, price*cooling.Geometric(coolestPriced, hottestPriced, t.RNG.Float64()))
		schedule.Last = min(schedule.Last, price*lastPriced)
	}
	if schedule.Lineage {
		im.ongoing = &schedule
	}
	return a.anneal(&schedule)
}

func (im *Improver) cooling(t *improve.Task) cooling.Schedule {
	n, draw := len(im.p.Ops), t.RNG.Float64()
	s := cooling.Schedule{
		First: founderTemperature, Last: lastTemperature,
		Ample: float64(min(ampleTrials, trialsPerPair*n/2/offspringHaste) * n), Lineage: im.lineage,
	}
	switch {
	case t.Goal.FewestMoved:
		s.First, s.Last, s.Ample = cooling.Geometric(coolestSettling, hottestSettling, draw), lastSettling, float64(fewestTrials*n)
	case im.lineage || t.Origin == improve.Constructed:
	case t.Origin == improve.Recombined:
		s.First, s.Haste = cooling.Geometric(coolestRestart, hottestRestart, draw), offspringHaste
	case t.Generation == 0 && !t.Goal.HasCeilings():
		// A checkpoint's schedule is as far on as the run.
		s.First = cooling.Geometric(s.First, s.Last, t.Progress(0))
	default:
		s.First, s.Ample = cooling.Geometric(coolestRestart, founderTemperature, draw), float64(fewestTrials*n)
	}
	return s
}

// Distance sums how far the operations' turns on their machines differ.
func (im *Improver) Distance(x, y *shop.Schedule) int {
	a, b := breed.NewGenome(im.complete, x), breed.NewGenome(im.complete, y)
	return a.Distance(&b)
}

// Package batching anneals the batches and sequences of shops with ovens, for sums of tardiness or flow time. A move
// retimes only what it delays or frees, and stops as soon as the critical paths show that it costs too much.
package batching

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// The temperature falls from firstTemperature to lastTemperature, in mean durations times the mean weight.
	firstTemperature = 2.5
	lastTemperature  = 0.1
	// ampleTrials for each operation let a search recover from the first temperature. With fewer it starts cooler.
	ampleTrials = 3000
	// coolingTrials for each operation are enough for one cooling. A larger budget cools several times.
	coolingTrials = 100_000
	// reheat is the share of the first temperature from which a later cooling starts.
	reheat = 0.7
	// leastOperations is the size up to which an activity list does better: it forms all later batches anew after a
	// move, which takes it across what single moves cannot, but costs as much as the shop is large.
	leastOperations = 300
	// trialsPerSecond is the pace on a common core, by which a time limit is shared out.
	trialsPerSecond = 2_500_000
	// almostOne keeps the very end of the budget in the last cooling.
	almostOne = 0.999999
	// generationTrials is the length of a generation for each operation, up to mostGenerationTrials.
	generationTrials     = 200
	mostGenerationTrials = 100_000
)

// Method takes shops with batch machines in which all work takes time.
var Method = improve.Method{
	Name:       "batching",
	Features:   shop.Batches | shop.Changeovers | shop.Lags | shop.OperationSetups | shop.Calendars,
	Objectives: []objective.Objective{objective.WeightedTardiness, objective.TotalFlowTime, objective.WeightedFlowTime},
	Suits:      func(p *shop.Problem, _ *search.Goal) bool { return suits(p) },
	New:        func(p *shop.Problem) improve.Improver { return newImprover(p) },
}

func suits(p *shop.Problem) bool {
	for op := range p.Ops {
		// A cycle of such operations would go unnoticed, and so would one that finds no stretch long enough.
		if o := &p.Ops[op]; o.Shortest() == 0 || o.Uninterrupted {
			return false
		}
	}
	return p.Features().Has(shop.Batches) && len(p.Ops) > leastOperations
}

type improver struct {
	p         *shop.Problem
	annealers improve.PerThread[*annealer]
	lineage   bool
	// coolings is how many times a lineage cools, and heat scales the first temperature to the trials of one cooling.
	coolings, heat float64
	returned       *shop.Schedule
}

func newImprover(p *shop.Problem) *improver {
	im := &improver{p: p}
	im.annealers.New = func() *annealer { return newAnnealer(p) }
	return im
}

// Plan has one lineage, unless the user asks for a population.
func (im *improver) Plan(b improve.Budget) improve.Plan {
	n := float64(len(im.p.Ops))
	moves := min(mostGenerationTrials, generationTrials*len(im.p.Ops))
	trials := max(b.Seconds*trialsPerSecond, float64(b.Iterations)*float64(moves))
	if im.lineage = b.Population == 0 && !b.Refining; !im.lineage {
		trials = float64(moves)
	}
	im.coolings, im.heat = max(1, float64(int(trials/n/coolingTrials))), min(1, trials/n/ampleTrials)
	return improve.Plan{Population: 1, Moves: moves}
}

// Construct dispatches by the rule that suits the objective, with random ties.
func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	return dispatch.Build(im.p, dispatch.RulesFor(im.p, t.Goal.Objective)[0], t.RNG)
}

func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	b := timetable.NewBuilder(im.p)
	keys := make([]int64, len(im.p.Ops))
	b.InheritJobs(x, y, t.RNG, keys)
	for _, op := range timetable.ListByKeys(im.p, keys, nil, nil) {
		b.Append(op)
	}
	return b.Schedule()
}

// Improve anneals. A lineage goes on from where it was, which need not be its best.
func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a, pace := im.annealers.Get(t.Thread), t.Age
	if !im.lineage || s != im.returned {
		a.load(s, t.Goal.Objective)
	}
	if im.lineage {
		pace = t.Progress
	}
	best := a.anneal(t, func(trials int) float64 {
		progress := float64(min(pace(trials), almostOne) * im.coolings)
		done := float64(int(progress))
		first := max(firstTemperature*im.heat, 2*lastTemperature)
		if done > 0 {
			first *= reheat
		}
		return cooling.Geometric(first, lastTemperature, progress-done)
	})
	if im.lineage {
		im.returned = best
	}
	return best
}

func (im *improver) Distance(x, y *shop.Schedule) int {
	return improve.StartDistance(x, y, im.annealers.Get(0).meanWork)
}

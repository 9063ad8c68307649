// Package reinsert anneals an activity list: it takes operations, batches or whole jobs out of the list, puts them
// back elsewhere, and has the serial builder place the rest again. It keeps every rule, and serves every objective.
//
// The first list comes from an evolved priority rule. Placing the rest again costs too much in a large shop, so there
// a sum is lowered by ruin and recreate, in windows of time.
package reinsert

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// placementsPerSecond is the builder's pace on a common core, by which a time limit is shared out.
	placementsPerSecond = 10_000_000
	// lineageTrials is the number of trials for each operation below which one long annealing beats a population.
	lineageTrials = 20_000
	// lineageOperations takes that role where the budget is in iterations.
	lineageOperations = 100
	populationSize    = 6
	// tasksPerRun is how many offspring a population makes within a time limit.
	tasksPerRun = 48
	// generationPlacements is about the work of one generation of a lineage, and of one task under an iteration limit.
	generationPlacements = 1_000_000
	// leastTrials keeps a generation of a very large shop from being mostly overhead.
	leastTrials = 64
	// refiningTrials is the shortest useful search, in trials for each operation.
	refiningTrials = 20
	// The first task tries a priority rule for each trialsPerRule trials of the budget, up to rulesPerJob.
	trialsPerRule, rulesPerJob = 150, 30
	// ruinTrials is the number of trials for each operation below which ruin and recreate gains more than the list.
	ruinTrials = 80
	// restartFromPlan is the share of the searches for few moves that begin at the earlier plan, and not at their origin.
	restartFromPlan = 0.25
	// mostCooled is the latest point of the cooling at which a task starts.
	mostCooled = 0.6
)

// Method supports everything, so it comes last.
var Method = improve.Method{
	Name:       "reinsert",
	Features:   shop.AllFeatures,
	Objectives: everyObjective(),
	Ceilings:   true,
	New:        newImprover,
}

func everyObjective() []objective.Objective {
	var all []objective.Objective
	for o := range objective.Count {
		all = append(all, o)
	}
	return all
}

type improver struct {
	shop      *facts
	annealers improve.PerThread[*annealer]
	ruiners   improve.PerThread[*ruiner]
	lineage   bool
	// windows is the number of windows in which a lineage ruins and recreates, or 0 where it anneals its list.
	windows int
	// ruleTrials is how many priority rules the first task tries.
	ruleTrials int
	// returned is the lineage's last result, behind which its annealer has gone on.
	returned *shop.Schedule
}

func newImprover(p *shop.Problem) improve.Improver {
	im := &improver{shop: newFacts(p)}
	im.annealers.New = func() *annealer { return newAnnealer(im.shop) }
	im.ruiners.New = func() *ruiner { return &ruiner{facts: im.shop, builder: timetable.NewBuilder(p)} }
	return im
}

// Plan chooses between one lineage and a population by how many trials each operation can get.
func (im *improver) Plan(b improve.Budget) improve.Plan {
	n := len(im.shop.Ops)
	generation := max(leastTrials, min(generationPlacements/n, lineageTrials))
	trials := int(b.Seconds*placementsPerSecond) / n * b.Threads
	budget := max(trials/b.Threads, int(min(b.Iterations, lineageTrials))*generation)
	im.ruleTrials = min(budget/trialsPerRule, rulesPerJob*len(im.shop.Jobs))
	mends := im.shop.mends(&b.Goal)
	switch {
	case b.Refining:
		return improve.Plan{Population: populationSize, Moves: min(generation, refiningTrials*n)}
	case b.Population == 0 && (mends || b.Seconds > 0 && trials < lineageTrials*n || b.Seconds == 0 && n > lineageOperations):
		if im.lineage = true; im.shop.ruinable(&b.Goal) && (mends || budget < ruinTrials*n) {
			im.windows, generation = min(b.Threads, 1+n/windowOperations), max(min(ruinMoves, n), n/operationsPerRuin)
		}
		return improve.Plan{Population: 1, Moves: generation}
	case b.Seconds == 0:
		return improve.Plan{Population: populationSize, Moves: min(generation, refiningTrials*n*n)}
	}
	return improve.Plan{Population: populationSize, Moves: max(leastTrials, min(trials/tasksPerRun, refiningTrials*n*n))}
}

// Construct builds a schedule from priorities.
func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.begin(t)
	a.construct(im.ruleTrials)
	return a.best
}

// Recombine gives each job the starts, options and resources that it has in one of the parents.
func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.begin(t)
	a.inherit(x, y)
	return a.best
}

// Improve anneals. A lineage goes on from where it was, which need not be its best.
func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	if im.lineage && s == im.returned {
		a.task = t
	} else {
		a.begin(t)
		a.load(s)
		if a.pricesMoves && !im.lineage && t.RNG.Chance(restartFromPlan) {
			a.mendPlan(unlimited)
		}
	}
	if !im.lineage {
		// What was improved before starts part of the way down, so that some of it survives.
		cooled := 0.0
		if t.Origin != improve.Constructed {
			cooled = float64(t.RNG.Float64() * mostCooled)
		}
		a.anneal(func(trials int) float64 { return cooled + float64((1-cooled)*t.Age(trials)) })
		return a.best
	}
	if im.ruins(t, a) {
		im.ruinAndRecreate(a)
	} else {
		a.anneal(t.Progress)
	}
	im.returned = a.best
	return a.best
}

func (im *improver) Distance(x, y *shop.Schedule) int {
	return improve.StartDistance(x, y, im.shop.meanWork)
}

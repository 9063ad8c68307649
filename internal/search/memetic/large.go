package memetic

import (
	"cmp"
	"math"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// The shares of the budget by which the recipes, and then the relaxation, give way.
	recipeShare, relaxationShare = 0.15, 0.6
	// Each also gives way after this many trials, or rounds, without gain.
	recipePatience, relaxationPatience = 100, 100
	roundsEachGeneration               = 10

	// A window starts this many operations deep for each machine that is busy at a time, within these limits.
	windowDepth, smallestWindow, largestWindow = 12, 1000, 30_000
	firstPatience                              = 100
	// A sweep that gains less than this part of the makespan is followed by a more thorough one.
	worthwhileGain = 2000
	// replayableStretches is the number of stretches where it may not depend on the threads.
	replayableStretches = 4
	// A stretch of fewer windows loses more at its borders than another thread gains.
	windowsEachStretch = 8
)

// lineage searches a shop too large for a population of schedules, in three stages: it evolves dispatching recipes,
// relaxes a shop that has no slack, and then sweeps the best schedule with windows of tabu search.
type lineage struct {
	run     *search.Run
	workers []*worker
	// stage makes one generation, and replaces itself when its turn is over.
	stage func()

	settings tabu.Settings
	window   int
}

func newLineage(run *search.Run, a Algorithm) *lineage {
	l := &lineage{run: run, workers: newWorkers(run, run.Threads), settings: tabuSettings(run)}
	l.settings.Moves, l.settings.Patience = cmp.Or(a.TabuMoves, math.MaxInt32), firstPatience
	book := newCookbook(run, l.workers)
	book.try(1)
	l.stage = func() { l.evolveRecipes(book) }
	return l
}

// Evolve makes one generation of the current stage.
func (l *lineage) Evolve() bool {
	l.stage()
	return true
}

func (l *lineage) best() *search.Point {
	return &l.run.Archive().Points()[0]
}

func (l *lineage) evolveRecipes(book *cookbook) {
	book.try(recipesEachGeneration)
	if book.tried-book.lastGain < recipePatience && l.run.Progress() < recipeShare {
		return
	}
	bound, best := l.run.Bounds[objective.Makespan], l.best().Values
	// The relaxation beats dispatching only where the machines must hardly idle, and dispatching fell well short.
	tight := best[objective.TotalWorkload]/int64(len(l.run.Problem.Machines)) >= bound-bound/20
	if !tight || best[objective.Makespan] <= bound+bound/50 {
		l.startSweeping()
		return
	}
	x := newRelaxation(book.kept[0].routing, bound)
	l.stage = func() { l.relax(x) }
}

func (l *lineage) relax(x *relaxation) {
	for range roundsEachGeneration {
		if l.run.Expired() {
			return
		}
		x.round()
	}
	l.run.Offer(x.schedule())
	if x.rounds-x.lastGain >= relaxationPatience || l.run.Progress() >= relaxationShare {
		l.startSweeping()
	}
}

func (l *lineage) startSweeping() {
	best := l.best()
	busy := int(best.Values[objective.TotalWorkload] / max(1, best.Values[objective.Makespan]))
	l.window = min(max(windowDepth*busy, smallestWindow), largestWindow)
	var w *sweeper
	l.stage = func() {
		if w == nil {
			w = newSweeper(l.run, l.workers, l.best().Schedules[0])
		}
		l.sweep(w)
	}
}

func (l *lineage) sweep(w *sweeper) {
	stretches := len(l.workers)
	if l.run.Stop.Iterations > 0 {
		stretches = replayableStretches
	}
	before := w.makespan
	w.sweep(max(1, min(stretches, len(w.schedule.Order)/(windowsEachStretch*l.window))), l.window, l.settings)
	l.run.Offer(w.schedule)
	if before-w.makespan <= before/worthwhileGain {
		l.window = min(l.window+l.window/12, largestWindow)
		l.settings.Patience = min(l.settings.Patience+l.settings.Patience/4, 10_000)
	}
}

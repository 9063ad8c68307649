package anneal

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// An offspring gets tabuMoves for each operation in a budget of baseBudget seconds for the square of their number.
	// A larger budget goes in equal factors to that, to the basePopulation and to the generations, up to largestScale.
	tabuMoves, basePopulation, baseBudget, largestScale = 10, 6, 5e-5, 4.0
	// mostCountedMoves bounds an offspring's moves times the operations, where generations are counted.
	mostCountedMoves = 600_000
	// Tabu search suits shops of fewestForTabu to mostForTabu operations, where at most one in exceptionPeriod has a
	// choice, or may not pause.
	fewestForTabu, mostForTabu, exceptionPeriod = 40, 1200, 8
	// Where any has, one in annealingPeriod offspring is annealed instead, with trialsPerTabuMove trials for each move.
	annealingPeriod, trialsPerTabuMove = 4, 3
	// For a sum, the targets change every retargetPeriod moves, by a step that falls between these multiples of tabu.UnitStep.
	retargetPeriod      = 6
	firstStep, lastStep = 0.4, 0.08
)

// suitsTabu reports whether the latest times tell well what a move does to a goal, and whether annealing is needed too.
func (im *Improver) suitsTabu(goal *search.Goal) (suits, alone bool) {
	p, exceptions := im.p, 0
	for op := range p.Ops {
		o := &p.Ops[op]
		if len(o.Options) > 1 || o.Uninterrupted && p.CalendarOf(o.Options[0].Machine) != nil {
			exceptions++
		}
	}
	pursued := goal.Objective == objective.Makespan || slices.Contains(improve.TardinessSums, goal.Objective)
	return pursued && goal.Pareto == nil && !im.units.features.Has(shop.Pins|shop.Deadlines|shop.Replanning) && len(p.Ops) >= fewestForTabu &&
		len(p.Ops) <= mostForTabu && exceptions*exceptionPeriod <= len(p.Ops) && !tabu.IsFlowShop(p), exceptions == 0
}

func (im *Improver) planTabu(b improve.Budget) improve.Plan {
	n := len(im.p.Ops)
	if b.Iterations > 0 {
		return improve.Plan{Population: basePopulation, Offspring: b.Threads, Moves: min(tabuMoves*n, mostCountedMoves/n)}
	}
	const cubeRoot = 1.0 / 3
	scale := min(cooling.Geometric(1, b.Seconds*float64(b.Threads)/float64(n*n)/baseBudget, cubeRoot), largestScale)
	return improve.Plan{Population: max(2, b.Threads, int(float64(basePopulation)*scale)), Moves: int(scale*float64(tabuMoves*n)) + 1}
}

// searchTabu is Improve by tabu search.
func (im *Improver) searchTabu(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	if t.Origin == improve.Elite && t.Generation == 0 && t.Index > 0 {
		// Founders that all start from the run's best would leave nothing to recombine.
		s = im.Construct(t)
	}
	if !im.tabuAlone && t.Index%annealingPeriod == annealingPeriod-1 {
		longer := *t
		longer.Moves *= trialsPerTabuMove * offspringHaste
		s = im.ImproveBy(im.cooling(&longer), s, &longer)
	}
	a := im.annealers.Get(t.Thread)
	if a.fillGaps = t.Origin == improve.Recombined; !a.load(s, false) {
		im.p.Retime(s)
		return s
	}
	if a.tabu == nil {
		a.tabu = newTabuSearch(a.graph)
	}
	s = a.tabu.minimise(t)
	a.sorter.Sort(s.Order, func(op int32) shop.Time { return s.Start[op] })
	return s
}

// minimise returns the best schedule that the search meets from the graph's, by the makespan or by a sum of tardiness.
// For a sum the targets adapt as those of a tabu.Sum do.
func (t *tabuSearch) minimise(task *improve.Task) *shop.Schedule {
	p, o := t.p, task.Goal.Objective
	t.rng, t.fillGaps = task.RNG, false
	t.step += 2*tenure + 2
	best, bestValue, sum, unit := t.Clone(), o.AtEnds(p, t.End), &tabu.Sum{}, 0.0
	if dues := improve.DueDates(p, o); dues != nil {
		sum, unit = tabu.NewSum(p, dues, best), tabu.UnitStep(p, dues)
	}
	turns, moves := make([]int, len(p.Jobs)), 0
	t.aim(sum, bestValue)
	for age := 0.0; age < 1 && bestValue > task.Goal.Target && !task.Expired(); age = task.Age(moves) {
		job, lateness := t.latestJob()
		t.aspiration = lateness
		if unit == 0 {
			t.aspiration = 0
		}
		for range min(retargetPeriod, task.Moves-moves) {
			turns[job]++
			moves++
			if !t.advance(job, lateness) && (unit == 0 || t.chosen.op != none) {
				task.CountMoves(moves)
				return p.Build(best.Order, best.Choice)
			}
			job, lateness = t.latestJob()
			t.aspiration = min(t.aspiration, lateness)
			if value := t.value(sum, bestValue+lateness); value < bestValue {
				bestValue = value
				if copy(best.Order, t.Order); unit == 0 {
					t.aim(sum, bestValue)
					t.aspiration, lateness = 0, 0
				}
			}
		}
		if unit > 0 {
			step := tabu.FallingStep(float64(firstStep*unit), float64(lastStep*unit), age)
			for j := range sum.Targets {
				sum.Targets[j].Follow(t.aspiration, turns[j], step)
			}
			clear(turns)
			t.aim(sum, 0)
		}
	}
	task.CountMoves(moves)
	return p.Build(best.Order, best.Choice)
}

// aim sets the targets: those of the sum, or without any the makespan.
func (t *tabuSearch) aim(sum *tabu.Sum, makespan shop.Time) {
	for j := range t.targets {
		switch {
		case sum.Targets == nil:
			t.targets[j] = makespan
		case sum.Targets[j].Weight == 0:
			t.targets[j] = shop.MaxTime
		default:
			t.targets[j] = shop.Time(min(sum.Targets[j].At, float64(shop.MaxTime)))
		}
	}
	t.updateLatest(int32(len(t.Order)) - 1)
}

// latestJob returns one of the jobs that are furthest past their targets.
func (t *tabuSearch) latestJob() (job int32, lateness shop.Time) {
	lateness = -shop.Never
	for j, ties := 0, 0; j < len(t.targets); j++ {
		switch late := t.nodes[t.p.Jobs[j].Last].end - t.targets[j]; {
		case late > lateness:
			job, lateness, ties = int32(j), late, 1
		case late == lateness:
			if ties++; t.rng.IntN(ties) == 0 {
				job = int32(j)
			}
		}
	}
	return job, lateness
}

func (t *tabuSearch) value(sum *tabu.Sum, makespan shop.Time) (value int64) {
	if sum.Targets == nil {
		return makespan
	}
	for j := range sum.Targets {
		value = min(shop.Never, value+sum.Targets[j].Cost(t.nodes[t.p.Jobs[j].Last].end))
	}
	return value
}

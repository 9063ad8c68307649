// Package reassign trades the makespan of a flexible shop against its workloads. The workloads depend on the choice of
// machines alone, so it first anneals that choice until it keeps their ceilings, which needs no timing. Tabu search then
// shortens the schedule within the same ceilings, and the two take turns.
package reassign

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/priority"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// A turn of tabu search ends after so many moves without a gain for each operation.
	patienceEachOperation = 4
	// The shortest useful search has this many moves for each operation.
	movesEachOperation = 40
	// mostShaken is the most operations that are forced onto other machines before a turn.
	mostShaken = 3
	// mostFailures is the number of turns in a row that may find no machines within the ceilings.
	mostFailures = 3
	// A turn that lengthens the schedule by a tick is kept at this rate.
	worseningRate = 0.1
)

// Method takes the goals that have ceilings.
var Method = improve.Method{
	Name:       "reassignment",
	Features:   tabu.Method.Features,
	Objectives: []objective.Objective{objective.Makespan, objective.TotalWorkload, objective.MaxWorkload},
	Ceilings:   true,
	Suits: func(p *shop.Problem, goal *search.Goal) bool {
		return goal.HasCeilings() && p.Flexible() && len(p.Ops) <= improve.LargeShop && !p.ReleasesMidJob()
	},
	New: newImprover,
}

type improver struct {
	problem *shop.Problem
	workers improve.PerThread[*worker]
}

// worker is the working memory of one thread.
type worker struct {
	dispatcher priority.Dispatcher
	tabu       *tabu.Search
	assignment *assignment
}

func newImprover(p *shop.Problem) improve.Improver {
	im := &improver{problem: p}
	im.workers.New = func() *worker { return &worker{tabu: tabu.New(p), assignment: newAssignment(p)} }
	return im
}

func (im *improver) Plan(improve.Budget) improve.Plan {
	return improve.Plan{Moves: movesEachOperation * len(im.problem.Ops)}
}

func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	return im.workers.Get(t.Thread).dispatcher.Noisy(im.problem, nil, t.RNG)
}

func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	return im.problem.Build(breed.Relink(x, y, 0.5, t.RNG))
}

func (im *improver) Distance(x, y *shop.Schedule) int {
	return new(breed.NewGenome(im.problem, x)).Distance(new(breed.NewGenome(im.problem, y)))
}

// Improve asks for a schedule under the ceilings, and for a better one each time it has found one.
func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	p, w := im.problem, im.workers.Get(t.Thread)
	best, bestScore, asked := s, search.Evaluate(p, s), t.Goal
	length := shop.Never
	for moves, failures := 0, 0; moves < t.Moves && failures < mostFailures && !t.Expired() && !t.Goal.Reached(&bestScore); {
		if t.Goal.Excess(&bestScore) == 0 && bestScore.Values[asked.Objective] <= asked.Ceilings[asked.Objective] {
			asked.Ceilings[asked.Objective], length = bestScore.Values[asked.Objective]-1, shop.Never
		}
		next, made := w.turn(s, &asked, t.Moves-moves, length < shop.Never || failures > 0, t)
		if moves += max(1, made); next == nil {
			failures++
			continue
		}
		failures = 0
		score := search.Evaluate(p, next)
		if t.Wants(&score) {
			t.Offer(next)
		}
		if t.Goal.Compare(&score, &bestScore) < 0 {
			best, bestScore = next, score
		}
		if end := score.Values[objective.Makespan]; end <= length || t.RNG.Chance(worseningRate/float64(end-length)) {
			s, length = next, end
		}
	}
	return best
}

// turn returns a schedule near s that keeps the ceilings on workloads, or nil, and the number of tabu moves it made.
func (w *worker) turn(s *shop.Schedule, asked *search.Goal, moves int, shake bool, t *improve.Task) (*shop.Schedule, int) {
	p, ceilings := w.assignment.problem, &asked.Ceilings
	limits := tabu.LoadLimits{
		Total: min(ceilings[objective.TotalWorkload], shop.Never),
		Each:  min(ceilings[objective.MaxWorkload], ceilings[objective.Makespan], shop.Never),
	}
	order, choice, shaken := s.ByStart(), slices.Clone(s.Choice), 0
	if shake {
		shaken = 1 + t.RNG.IntN(mostShaken)
	}
	if !w.assignment.fit(choice, limits, shaken, t.RNG) {
		return nil, 0
	}
	settings := tabu.DefaultSettings(moves)
	settings.Patience, settings.Limits = patienceEachOperation*len(p.Ops), &limits
	if asked.Objective == objective.Makespan {
		settings.Goal = asked.Target
	}
	_, made := w.tabu.Improve(tabu.Window{Order: order, Choice: choice}, settings, t.RNG, t.Expired)
	t.CountMoves(made)
	return p.Build(order, choice), made
}

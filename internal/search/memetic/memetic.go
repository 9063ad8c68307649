// Package memetic is the default solver: a genetic algorithm whose offspring are each improved by local search.
//
// A run is a series of stages, each with one goal and the local search that suits it. The first evolves a population
// for the first objective. Later ones refine the best schedule, or fill in a Pareto front.
package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
)

// Algorithm holds the parameters. One that is 0 follows from the problem's size and the budget.
type Algorithm struct {
	// Population is the number of schedules that survive each generation.
	Population int
	// TabuMoves is the most moves of local search for each offspring.
	TabuMoves int
}

// DefaultStop gives each run the default time limit.
func (Algorithm) DefaultStop() search.Stop {
	return search.Stop{TimeLimit: search.DefaultTimeLimit}
}

// Start makes the first generation of the first stage.
func (a Algorithm) Start(run *search.Run) search.Population {
	s := &solver{Algorithm: a, run: run, agenda: agendaOf(run)}
	run.BreakTies()
	goal := s.agenda[0].goal(run)
	if rough := approximation(run, goal); rough != nil {
		// The approximation's first schedules are poor, and the run may be cut short.
		dispatch.Algorithm{Rule: dispatch.RulesFor(run.Problem, goal.Objective)[0]}.Start(run)
		s.warm = true
		s.current = newPopulation(newStage(run, a, goal, rough, approximationShare*s.deadline(0)))
	}
	s.Evolve()
	return s
}

// phase is the search of one stage.
type phase interface {
	// evolve makes one generation.
	evolve()
	// over reports whether the stage has reached its goal or spent its budget.
	over() bool
	// extend lets the stage run until the given progress of the run.
	extend(until float64)
}

// solver works through the agenda.
type solver struct {
	Algorithm
	run            *search.Run
	agenda         []step
	at             int
	first, current phase
	// warm says that the search began on an approximation of the problem, before the first step.
	warm bool
}

// Evolve makes one generation of the current stage, and moves on if that one is over.
func (s *solver) Evolve() bool {
	if s.current == nil {
		if s.current = s.open(s.at); s.at == 0 {
			s.first = s.current
		}
	}
	s.current.evolve()
	if !s.run.Stopped() && s.current.over() {
		s.advance()
	}
	return true
}

// advance skips the steps that have nothing to gain. Budget that is left after the last goes to the first again.
func (s *solver) advance() {
	if s.first == nil {
		s.at, s.current = 0, nil
		return
	}
	feasible := len(s.run.Archive().Points()) > 0
	for s.at++; feasible && s.at < len(s.agenda); s.at++ {
		if s.agenda[s.at].worthwhile(s.run) {
			s.current = nil
			return
		}
	}
	if s.run.AtBounds() && s.run.Problem.MoveCost == 0 || s.settled() {
		s.run.Conclude()
		return
	}
	s.at, s.current = 0, s.first
	s.first.extend(s.deadline(0))
}

// settled reports whether no step can gain anything.
func (s *solver) settled() bool {
	for i := range s.agenda {
		if s.agenda[i].worthwhile(s.run) {
			return false
		}
	}
	return true
}

func (s *solver) open(at int) phase {
	step := &s.agenda[at]
	goal := step.goal(s.run)
	st := newStage(s.run, s.Algorithm, goal, simplify.For(s.run.Problem, goal), s.deadline(at))
	if at == 0 {
		// A checkpoint's search goes on from where it was.
		st.from, st.warm = 0, s.warm
	}
	st.impatient = (step.kind == breakTie || step.kind == ignoreDueDates) && s.run.AtBounds()
	switch step.kind {
	case minimise, ignoreDueDates:
		return newPopulation(st)
	case fillFront:
		return newFront(st)
	default:
		return newRefinement(st)
	}
}

// deadline returns the run's progress at which a step ends: it gets its share of the budget that is left.
func (s *solver) deadline(at int) float64 {
	var shares float64
	for _, step := range s.agenda[at:] {
		shares += step.share
	}
	later, share := int64(len(s.agenda)-1-at), s.agenda[at].share/shares
	if later == 0 {
		return 1
	}
	now := s.run.Progress()
	if s.run.ByClock() {
		return now + float64((1-now)*share)
	}
	// Each later step keeps a generation, as far as there are any.
	left, all := s.run.IterationsLeft(), s.run.Stop.Iterations
	generations := max(1, min(int64(float64(left)*share), left-later))
	return float64(all-left+generations) / float64(all)
}

// Package memetic is the default solver: a genetic algorithm whose offspring are each improved by local search.
//
// A run is a series of stages, each with one goal and the local search that suits it. The first evolves a population
// for the first objective. Later ones refine the best schedule, or fill in a Pareto front.
package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/general"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
	"github.com/jobshop-operator/jobshop/internal/shop"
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
	s.begin(s.agenda[0].goal(run))
	if s.seeding != nil {
		s.current = s.seeding
	}
	if !run.Stopped() || len(run.Archive().Points()) == 0 {
		s.Evolve()
	}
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
	// seeding goes before the first step, and is nil where none does. seeds are the schedules that the step starts
	// from.
	seeding *seeding
	seeds   []*shop.Schedule
}

// Evolve makes one generation of the current stage, and moves on if that one is over.
func (s *solver) Evolve() bool {
	if s.current == nil {
		s.current = s.open(s.at)
		if s.at == 0 {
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
		s.at, s.current, s.seeds = 0, nil, bestFirst(s.run, s.seeding.wanted, append(s.seeds, s.seeding.finish()...))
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
	simple := simplify.For(s.run.Problem, goal)
	method := methodFor(simple.Problem, &simple.Goal)
	if at == 0 && s.seeding != nil {
		method = &general.Method
	}
	st := newStageWith(s.run, s.Algorithm, goal, simple, method.New(simple.Problem), s.deadline(at))
	if at == 0 {
		st.warm, st.seeds = s.seeding != nil, s.seeds
	}
	if at == 0 && !st.warm {
		// A checkpoint's search goes on from where it was.
		st.from = 0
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

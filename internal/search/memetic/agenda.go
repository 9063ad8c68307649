package memetic

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// The steps' shares of the budget, relative to that of the first objective.
const (
	firstShare = 1
	// laterShare is for each later objective of a lexicographic order.
	laterShare = 0.5
	// frontShare is for a front's inside, relative to the extremes of all its objectives together.
	frontShare       = 1.5
	fewestMovedShare = 0.4
	// A tie gets wideTieShare where the objectives before it leave much of the plan open, as a makespan does with due
	// dates, and a workload with all times.
	tieShare, wideTieShare = 0.015, 0.15
)

// mostForTies is the number of operations past which a search for ties would take more memory than all else, and
// change next to nothing in its time.
const mostForTies = 250_000

type stepKind int

const (
	// minimise evolves a population for one objective alone.
	minimise stepKind = iota
	// fillFront looks for the trade-offs between the extremes.
	fillFront
	// ignoreDueDates evolves a population for the makespan alone, where the due dates are loose enough that a short
	// schedule may well keep them. The ranking drops the schedules that do not.
	ignoreDueDates
	// nextObjective, moveFewest and breakTie refine the best schedule, and keep what earlier steps reached.
	nextObjective
	moveFewest
	breakTie
)

// step is a stage to come. Its goal is known only once the earlier ones are over.
type step struct {
	kind      stepKind
	objective objective.Objective
	share     float64
	// kept lists the objectives that may not get worse.
	kept []objective.Objective
}

// agendaOf turns the run's ranking into steps.
func agendaOf(run *search.Run) []step {
	requested := run.Objectives
	var agenda []step
	for i, o := range requested {
		switch {
		case run.Ranking.Pareto():
			agenda = append(agenda, step{kind: minimise, objective: o, share: firstShare / float64(len(requested))})
		case i == 0:
			agenda = append(agenda, step{kind: minimise, objective: o, share: firstShare})
		default:
			agenda = append(agenda, step{kind: nextObjective, objective: o, share: laterShare, kept: requested[:i]})
		}
	}
	if run.Ranking.Pareto() {
		agenda = append(agenda, step{kind: fillFront, objective: requested[0], share: frontShare})
	}
	if run.Problem.Baseline != nil {
		agenda = append(agenda, step{kind: moveFewest, objective: requested[0], share: fewestMovedShare, kept: requested})
	}
	kept := slices.Clone(requested)
	for _, o := range search.TieBreakers {
		if !slices.Contains(kept, o) && varies(run.Problem, o) && len(run.Problem.Ops) <= mostForTies {
			agenda = append(agenda, step{kind: breakTie, objective: o, share: shareOfTie(o, kept), kept: slices.Clone(kept)})
			kept = append(kept, o)
		}
	}
	at := slices.IndexFunc(agenda, func(s step) bool { return s.objective == objective.Makespan })
	if at > 0 && agenda[at].kept != nil && !run.Ranking.Pareto() && dueDatesAreLoose(run, agenda[at].kept) {
		agenda = slices.Insert(agenda, at, step{kind: ignoreDueDates, objective: objective.Makespan, share: 2 * agenda[at].share})
	}
	return agenda
}

// dueDatesAreLoose reports whether the objectives only count late jobs, and no job is due before the makespan's bound.
func dueDatesAreLoose(run *search.Run, kept []objective.Objective) bool {
	early := func(job shop.Job) bool { return job.Due < run.Bounds[objective.Makespan] && job.Weight > 0 }
	countsMore := func(o objective.Objective) bool { return !o.UsesDueDates() }
	return run.Problem.Baseline == nil && !slices.ContainsFunc(kept, countsMore) && !slices.ContainsFunc(run.Problem.Jobs, early)
}

// varies reports whether the problem's schedules can differ in a tie-breaker.
func varies(p *shop.Problem, o objective.Objective) bool {
	switch o {
	case objective.WeightedTardiness:
		return slices.ContainsFunc(p.Jobs, func(job shop.Job) bool { return job.Due < shop.Never && job.Weight > 0 })
	case objective.TotalSetupTime:
		return p.Features().Has(shop.Changeovers)
	default:
		return true
	}
}

func shareOfTie(o objective.Objective, kept []objective.Objective) float64 {
	// A sum over the jobs' ends leaves few ties.
	narrow := slices.ContainsFunc(kept, func(k objective.Objective) bool { return k.OfCompletions() && k.IsTime() && !k.IsMax() })
	if narrow || o == objective.TotalSetupTime && slices.Contains(kept, objective.Makespan) {
		return tieShare
	}
	return wideTieShare
}

// goal returns what the step minimises, given the run's best schedule so far.
func (s *step) goal(run *search.Run) search.Goal {
	if s.kind == fillFront {
		return frontGoal(run)
	}
	p, g := run.Problem, search.Minimise(s.objective)
	g.Target = run.Bounds[s.objective]
	if s.kind == minimise || s.kind == ignoreDueDates {
		if run.Ranking.Pareto() {
			g.Pareto = run.Objectives
		}
		if s.objective == run.Objectives[0] {
			g.MoveCost = p.MoveCost
			g.Target = max(g.Target, run.Goal())
		}
		return g
	}
	best := &run.Archive().Points()[0]
	for _, o := range s.kept {
		g.Ceilings[o] = best.Values[o]
	}
	switch {
	case s.kind == moveFewest:
		g.FewestMoved, g.Target = true, int64(leastMoved(p))
	case p.Baseline != nil && (s.kind == breakTie || p.MoveCost > 0):
		g.MaxMoved = best.Moved
	}
	return g
}

// worthwhile reports whether the step could still gain something.
func (s *step) worthwhile(run *search.Run) bool {
	points := run.Archive().Points()
	if len(points) == 0 {
		return true
	}
	goal := s.goal(run)
	if s.kind != minimise {
		points = points[:1]
	}
	return !slices.ContainsFunc(points, func(point search.Point) bool { return goal.Reached(point.Score()) })
}

// leastMoved counts the operations of the baseline that no schedule can leave where they were.
func leastMoved(p *shop.Problem) int {
	moved := 0
	ends := make([]shop.Time, len(p.Ops))
	for _, job := range p.JobOrder() {
		for op := p.Jobs[job].First; op <= p.Jobs[job].Last; op++ {
			o, was := &p.Ops[op], &p.Baseline[op]
			if o.Started {
				ends[op] = was.End
				continue
			}
			ready := max(p.Ready(op, ends), o.Pin)
			ends[op] = ready + o.Shortest()
			stays := o.OptionOn(was.Machine) != shop.None && was.Start >= ready && (o.Pin == shop.Unpinned || o.Pin == was.Start) &&
				(was.Machine == shop.None || p.Machines[was.Machine].Calendar.Stretch(was.Start).Start == was.Start)
			if was.Planned() && !stays {
				moved++
			}
		}
	}
	return moved
}

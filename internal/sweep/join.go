package sweep

import (
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/memetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// Join gathers the results of one round. What it makes of them does not depend on the order in which they arrive.
type Join struct {
	task   *Task
	round  int
	base   *search.Outcome
	merged *Sweep
	// results holds the best schedule of each seed, or nil.
	results []*shop.Schedule
	// replayable counts the seeds whose result a replay would give too.
	replayable int
}

// NewJoin returns the join of a round, counted from 1, that began from base. That is nil in the first.
func (t *Task) NewJoin(round int, base *search.Outcome) *Join {
	return &Join{
		task: t, round: round, base: base, merged: t.newSweep(1), results: make([]*shop.Schedule, t.cooperation.Seeds),
	}
}

// Add verifies a seed's latest outcome, and takes it in. A seed that has failed is not added.
func (j *Join) Add(seed int64, outcome *search.Outcome) error {
	if err := j.merged.Add(seed, v1alpha1.PhaseSuspended, outcome); err != nil {
		return err
	}
	if len(outcome.Points) > 0 {
		j.results[seed-j.task.cooperation.FirstSeed] = outcome.Points[0].Schedules[0]
	}
	if outcome.Replayable {
		j.replayable++
	}
	return nil
}

// Next returns what the next round begins from: the plan that joins the seeds' gains, and then the merged Pareto set.
// It has no points where no seed has a schedule yet.
func (j *Join) Next() *search.Outcome {
	next := &search.Outcome{Replayable: j.replayable == len(j.results)}
	plan := j.plan()
	if plan == nil {
		return next
	}
	joined := j.task.pointOf(plan)
	next.Points = []search.Point{joined}
	j.merged.AddJoined(next)
	for _, point := range j.merged.thinnedFront(j.task.frontLimit()) {
		if !j.task.Ranking().SamePoint(&point.Values, &joined.Values) {
			next.Points = append(next.Points, search.Point{Values: point.Values, Moved: point.Moved, Schedules: point.Schedules})
		}
	}
	return next
}

// Last returns the plan that joins the gains of the last round.
func (j *Join) Last() *search.Outcome {
	last := &search.Outcome{}
	if plan := j.plan(); plan != nil {
		last.Points = j.task.finalPoints([]search.Point{j.task.pointOf(plan)})
	}
	return last
}

func (j *Join) plan() *shop.Schedule {
	var base *shop.Schedule
	if j.base != nil && len(j.base.Points) > 0 {
		base = j.base.Points[0].Schedules[0]
		j.merged.AddJoined(j.base)
	}
	best := j.merged.best
	if best == nil {
		return nil
	}
	t := j.task
	plan := memetic.Join(t.Problem, *t.Ranking(), j.round-1, base, j.results)
	// Like any schedule of the search, it counts only once it is verified.
	if verify.Schedule(t.Problem, plan) != nil || t.compare(new(t.pointOf(plan)), best) > 0 {
		return best.Schedules[0]
	}
	return plan
}

func (t *Task) pointOf(s *shop.Schedule) search.Point {
	score := search.Evaluate(t.Problem, s)
	return search.Point{
		Values: score.Values, Moved: score.Moved,
		Schedules: []*shop.Schedule{s}, Fingerprints: []uint64{s.Fingerprint()},
	}
}

// AddJoined merges the verified points of a join, as far as they gain anything. No single seed has found them, so
// they go to the credit of the best one.
func (s *Sweep) AddJoined(joined *search.Outcome) {
	seed := s.task.cooperation.FirstSeed
	if s.best != nil {
		seed = s.best.Seed
	}
	for _, point := range joined.Points {
		point.Seed = seed
		switch {
		case s.best == nil || s.task.compare(&point, s.best) < 0:
			s.best = new(point)
			step := search.Improvement{Elapsed: s.elapsed, Value: point.Values[s.task.Objectives[0]]}
			s.history = withImprovement(slices.Clone(s.history), step)
			s.front.Add(point)
		case s.front.Gains(point.Score()):
			s.front.Add(point)
		}
	}
}

// SetRound records the round that the seeds are in, or in which they ended.
func (s *Sweep) SetRound(round int) {
	s.round = round
}

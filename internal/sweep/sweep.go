package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Keep says which schedules a sweep holds on to.
type Keep int

const (
	// BestScheduleOnly suits a controller: the schedules of the front stay with the runs that found them.
	BestScheduleOnly Keep = iota
	// EverySchedule keeps a schedule and a few alternatives for each point of the front.
	EverySchedule
)

const (
	maxSchedulesEachPoint = 10
	// alternativesBudget bounds a point's alternatives on large shops, in scheduled operations.
	alternativesBudget = 10_000
)

// Sweep merges the outcomes of seeds. What it holds does not depend on the order in which they arrive.
type Sweep struct {
	task *Task
	rows map[int64]v1alpha1.RunSummary
	// front holds every point that no other dominates, since a point thinned out early might be needed later.
	front *search.Archive
	// best ranks first, and has its first schedule alone.
	best    *search.Point
	history []search.Improvement
	// elapsed is how long the best seed has searched.
	elapsed time.Duration
	round   int
}

// NewSweep returns a sweep without runs.
func (t *Task) NewSweep(keep Keep) *Sweep {
	schedulesEachPoint := 0
	if keep == EverySchedule {
		schedulesEachPoint = min(maxSchedulesEachPoint, max(1, alternativesBudget/len(t.Problem.Ops)))
	}
	return t.newSweep(schedulesEachPoint)
}

func (t *Task) newSweep(schedulesEachPoint int) *Sweep {
	return &Sweep{task: t, rows: map[int64]v1alpha1.RunSummary{}, front: t.Ranking().NewMerger(t.Problem, schedulesEachPoint)}
}

// Clone returns a sweep to which more runs can be added without changing this one.
func (s *Sweep) Clone() *Sweep {
	clone := *s
	clone.rows, clone.front = maps.Clone(s.rows), s.front.Clone()
	return &clone
}

// Add verifies a seed's outcome and merges it. The phase is Succeeded for a finished run, and another for a
// checkpoint. An outcome that is wrong, or finished without a schedule, counts as a failed seed and gives an error.
func (s *Sweep) Add(seed int64, phase v1alpha1.Phase, outcome *search.Outcome) error {
	row := s.task.Summary(seed, phase, outcome)
	fail := func(reason string, err error) error {
		row.Phase, row.Reason, row.Value = v1alpha1.PhaseFailed, reason, nil
		s.SetRow(row)
		return err
	}
	if err := s.task.Verify(outcome); err != nil {
		return fail("InvalidResult", fmt.Errorf("the result of seed %d is rejected: %w", seed, err))
	}
	if err := s.task.NoSchedule(outcome); err != nil && phase == v1alpha1.PhaseSucceeded {
		return fail(v1alpha1.ReasonNoSchedule, err)
	}
	s.SetRow(row)
	for i, point := range outcome.Points {
		point.Seed = seed
		if i == 0 && (s.best == nil || cmp.Or(s.task.compare(&point, s.best), cmp.Compare(seed, s.best.Seed)) < 0) {
			s.best, s.history, s.elapsed = new(point), outcome.History, outcome.Elapsed
			s.best.Schedules = []*shop.Schedule{point.Schedules[0]}
		}
		s.front.Add(point)
	}
	return nil
}

// SetRow records a seed that has no outcome, or replaces the row that Add made.
func (s *Sweep) SetRow(row v1alpha1.RunSummary) {
	s.rows[row.Seed] = row
}

// Best returns the best schedule in the first objective, or nil.
func (s *Sweep) Best() *shop.Schedule {
	if s.best == nil {
		return nil
	}
	return s.best.Schedules[0]
}

// TargetReached reports whether a verified schedule meets the spec's target.
func (s *Sweep) TargetReached() bool {
	target := s.task.stop.Target
	return target != nil && s.best != nil && s.best.Values[s.task.Objectives[0]] <= *target
}

// compare ranks two points, the better first.
func (t *Task) compare(p, q *search.Point) int {
	return t.Ranking().Compare(p.Score(), q.Score())
}

// points returns the Pareto set, best first. It always holds the best schedule: where that one is dominated, as it
// can be for the sake of moving less or of a tie-breaker, it takes the place of the points that dominate it.
func (s *Sweep) points() []search.Point {
	points := slices.Clone(s.front.Points())
	// Points that rank alike lie in the order in which they came.
	slices.SortFunc(points, func(p, q search.Point) int {
		return cmp.Or(s.task.compare(&p, &q), cmp.Compare(p.Seed, q.Seed), slices.Compare(p.Values[:], q.Values[:]))
	})
	if s.best == nil || s.task.Ranking().SamePoint(&points[0].Values, &s.best.Values) {
		return points
	}
	points = slices.DeleteFunc(points, func(p search.Point) bool { return search.Covers(s.task.Front, &p.Values, &s.best.Values) })
	return slices.Insert(points, 0, *s.best)
}

// thinnedFront returns at most limit points, best first, among them the best in each objective.
func (s *Sweep) thinnedFront(limit int) []search.Point {
	points := s.points()
	if len(points) <= limit {
		return points
	}

	// Thinning takes quadratic time, so it gets an even sample and the extremes.
	extremes := map[objective.Values]bool{}
	for _, o := range s.task.Front {
		extremes[slices.MinFunc(points, func(p, q search.Point) int { return cmp.Compare(p.Values[o], q.Values[o]) }).Values] = true
	}
	stride := max(1, len(points)/(2*limit))
	var sample []search.Point
	for i, point := range points {
		if i%stride == 0 || extremes[point.Values] {
			sample = append(sample, point)
		}
	}
	return search.Thin(sample, s.task.Front, limit)
}

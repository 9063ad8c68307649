package sweep

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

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
	// schedulesEachPoint is 0 for BestScheduleOnly.
	schedulesEachPoint int

	rows map[int64]v1alpha1.RunSummary
	// front holds every point that no other dominates, since a point thinned out early might be needed later.
	// Its entries are replaced and never changed, so that clones can share them.
	front   []*frontPoint
	best    *frontPoint
	history []search.Improvement
}

// frontPoint is a point whose Values and Moved are those of the preferred schedule, which seed found.
type frontPoint struct {
	search.Point
	seed  int64
	finds []find
}

// find is a schedule with what ranks it among those of the same point.
type find struct {
	schedule *shop.Schedule
	// score is that of the point's first schedule, but for the operations moved.
	score *search.Score
	seed  int64
	index int
}

// NewSweep returns a sweep without runs.
func (t *Task) NewSweep(keep Keep) *Sweep {
	s := &Sweep{task: t, rows: map[int64]v1alpha1.RunSummary{}}
	if keep == EverySchedule {
		s.schedulesEachPoint = min(maxSchedulesEachPoint, max(1, alternativesBudget/len(t.Problem.Ops)))
	}
	return s
}

// Clone returns a sweep to which more runs can be added without changing this one.
func (s *Sweep) Clone() *Sweep {
	clone := *s
	clone.rows, clone.front = maps.Clone(s.rows), slices.Clone(s.front)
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
		return fail("NoSchedule", err)
	}
	s.SetRow(row)
	for i, point := range outcome.Points {
		if i == 0 && (s.best == nil || cmp.Or(s.task.compare(&point, &s.best.Point), cmp.Compare(seed, s.best.seed)) < 0) {
			s.best = &frontPoint{Point: point, seed: seed}
			s.best.Schedules, s.history = []*shop.Schedule{point.Schedules[0]}, outcome.History
		}
		s.addToFront(s.newFrontPoint(seed, point))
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

func (s *Sweep) newFrontPoint(seed int64, point search.Point) *frontPoint {
	p := &frontPoint{seed: seed, Point: search.Point{Values: point.Values, Moved: point.Moved, Fingerprints: point.Fingerprints}}
	for i, schedule := range point.Schedules[:min(len(point.Schedules), s.schedulesEachPoint)] {
		score := point.Score()
		score.Moved = max(point.Moved, s.task.Problem.Moved(schedule))
		p.finds = append(p.finds, find{schedule, score, seed, i})
	}
	return p
}

func (s *Sweep) addToFront(point *frontPoint) {
	ranking := s.task.Ranking()
	for i, held := range s.front {
		if ranking.SamePoint(&held.Values, &point.Values) {
			s.front[i] = s.join(held, point)
			return
		}
		if ranking.Covers(held.Score(), point.Score()) {
			return
		}
	}
	s.front = slices.DeleteFunc(s.front, func(held *frontPoint) bool { return ranking.Covers(point.Score(), held.Score()) })
	s.front = append(s.front, point)
}

func (s *Sweep) join(a, b *frontPoint) *frontPoint {
	if cmp.Or(s.task.compare(&b.Point, &a.Point), cmp.Compare(b.seed, a.seed)) < 0 {
		a, b = b, a
	}
	joined := &frontPoint{seed: a.seed, Point: search.Point{Values: a.Values, Moved: a.Moved}}

	fingerprints := slices.Concat(a.Fingerprints, b.Fingerprints)
	slices.Sort(fingerprints)
	fingerprints = slices.Compact(fingerprints)
	joined.Fingerprints = slices.Clone(fingerprints[:min(len(fingerprints), search.MaxDistinct)])

	finds := slices.Concat(a.finds, b.finds)
	slices.SortFunc(finds, func(f, g find) int {
		return cmp.Or(s.task.Ranking().Compare(f.score, g.score), cmp.Compare(f.seed, g.seed), cmp.Compare(f.index, g.index))
	})
	for _, f := range finds {
		same := func(g find) bool { return g.schedule.Equal(f.schedule) }
		if len(joined.finds) < s.schedulesEachPoint && !slices.ContainsFunc(joined.finds, same) {
			joined.finds = append(joined.finds, f)
		}
	}
	return joined
}

// compare ranks two points, the better first.
func (t *Task) compare(p, q *search.Point) int {
	return t.Ranking().Compare(p.Score(), q.Score())
}

// thinnedFront returns at most limit points, best first, among them the best in each objective.
func (s *Sweep) thinnedFront(limit int) []*frontPoint {
	front := slices.Clone(s.front)
	slices.SortFunc(front, func(p, q *frontPoint) int { return s.task.compare(&p.Point, &q.Point) })
	if len(front) <= limit {
		return front
	}

	// Thinning takes quadratic time, so it gets an even sample and the extremes.
	extremes := map[*frontPoint]bool{}
	for _, o := range s.task.Front {
		extremes[slices.MinFunc(front, func(p, q *frontPoint) int { return cmp.Compare(p.Values[o], q.Values[o]) })] = true
	}
	stride := max(1, len(front)/(2*limit))
	var sample []search.Point
	byValues := map[objective.Values]*frontPoint{}
	for i, point := range front {
		if i%stride == 0 || extremes[point] {
			sample, byValues[point.Values] = append(sample, point.Point), point
		}
	}
	front = front[:0]
	for _, point := range search.Thin(sample, s.task.Front, limit) {
		front = append(front, byValues[point.Values])
	}
	return front
}

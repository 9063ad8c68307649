package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// RunOptions are what a run needs besides its task and its seed.
type RunOptions struct {
	Threads int
	// Spent is the part of the time limit that goes to reading and writing.
	Spent time.Duration
	// Resume is what the same seed has found so far: a checkpoint, or the result of its last round.
	Resume *search.Outcome
	// Round counts from 1, and Joined is what the round before it gave. Only cooperating seeds have them.
	Round  int
	Joined *search.Outcome
}

// Run is one seed's search, or one round of it.
type Run struct {
	run     *search.Run
	task    *Task
	options RunOptions
}

// NewRun prepares a seed's search, whose clock starts now.
func (t *Task) NewRun(seed int64, options RunOptions) *Run {
	config := search.Config{
		Problem:       t.Problem,
		Objectives:    t.Objectives,
		Lexicographic: t.Lexicographic,
		Bounds:        *cmp.Or(t.frozenBounds, &t.Bounds),
		Seed:          seed,
		Threads:       options.Threads,
		Stop:          t.stop,
		Spent:         options.Spent,
		Resume:        options.Resume,
	}
	if t.Cooperates() {
		options.Round = max(1, options.Round)
		t.enterRound(&config, &options)
	}
	config.Starts = slices.Concat(config.Starts, t.given.valid)
	config.Hints = slices.Concat(config.Hints, t.given.hints)
	run := search.NewRun(config)
	if t.firstSchedule != nil {
		run.Offer(t.firstSchedule)
	}
	return &Run{run: run, task: t, options: options}
}

// Solve searches until a stop rule holds or the context ends.
func (r *Run) Solve(ctx context.Context) search.Outcome {
	outcome := r.withEarlierRounds(r.run.Solve(ctx, r.task.algorithm))
	if outcome.Reason == search.Interrupted || r.task.EndsSeed(r.options.Round, &outcome) {
		outcome.Points = r.task.finalPoints(outcome.Points)
	}
	return outcome
}

// finalPoints returns points that no round will build on, as the user asked for them.
func (t *Task) finalPoints(points []search.Point) []search.Point {
	if t.justInTime && len(points) > 0 {
		points = t.asLateAsPossible(points)
	}
	if slices.ContainsFunc(points, func(point search.Point) bool { return len(point.Schedules[0].Handovers) > 0 }) {
		points = t.withFewerHandovers(points)
	}
	return points
}

// withFewerHandovers takes the handovers out of each point's schedules that they can spare, and ranks them anew.
func (t *Task) withFewerHandovers(points []search.Point) []search.Point {
	ranking := t.Ranking()
	archive := ranking.NewArchive(t.Problem)
	for _, point := range points {
		var spared []*shop.Schedule
		for _, s := range point.Schedules {
			spared = append(spared, t.validOr(timetable.FewerHandovers(t.Problem, s), s))
		}
		// Of equal plans, the archive keeps the first in front.
		slices.SortStableFunc(spared, func(a, b *shop.Schedule) int { return a.CountHandovers() - b.CountHandovers() })
		for _, s := range spared {
			measured := t.pointOf(s)
			if ranking.SamePoint(&measured.Values, &point.Values) {
				measured.Fingerprints = point.Fingerprints
			}
			archive.Add(measured)
		}
	}
	return archive.Points()
}

// validOr returns a changed schedule, unless it breaks a rule. No finishing touch may cost a run its plan.
func (t *Task) validOr(changed, original *shop.Schedule) *shop.Schedule {
	if changed != original && verify.Schedule(t.Problem, changed) != nil {
		return original
	}
	return changed
}

// asLateAsPossible shifts the points that trade requested objectives against each other, and ranks them anew.
func (t *Task) asLateAsPossible(points []search.Point) []search.Point {
	if len(t.Objectives) == 1 || t.Lexicographic {
		points = points[:1]
	}
	archive := t.Ranking().NewArchive(t.Problem)
	for _, point := range points {
		s := point.Schedules[0]
		archive.Add(t.pointOf(t.validOr(timetable.JustInTime(t.Problem, s), s)))
	}
	return archive.Points()
}

// Snapshot returns what the run has found so far, as progress or as a checkpoint. Any goroutine may call it.
func (r *Run) Snapshot() search.Outcome {
	return r.withEarlierRounds(r.run.Snapshot())
}

// Budget returns the limits under which each seed runs: the spec's, or else the algorithm's own.
func (t *Task) Budget() search.Stop {
	if t.stop.Limited() {
		return t.stop
	}
	return t.algorithm.DefaultStop()
}

// Summary returns a seed's row in the status.
func (t *Task) Summary(seed int64, phase v1alpha1.Phase, outcome *search.Outcome) v1alpha1.RunSummary {
	row := v1alpha1.RunSummary{
		Seed:       seed,
		Phase:      phase,
		Iterations: outcome.Iterations,
		Seconds:    seconds(outcome.Elapsed),
		Reason:     string(outcome.Reason),
		Replayable: outcome.Replayable,
	}
	if len(outcome.Points) > 0 {
		row.Value = new(t.units(outcome.Points[0].Values[t.Objectives[0]]))
	}
	return row
}

// NoSchedule says why an outcome has no schedule. It returns nil for one that has.
func (t *Task) NoSchedule(outcome *search.Outcome) error {
	if len(outcome.Points) > 0 {
		return nil
	}
	if outcome.NearMiss != nil {
		if err := bound.NearMiss(t.Problem, outcome.NearMiss); err != nil {
			return err
		}
	}
	return errors.New("the search ended before it found a schedule")
}

// Verify checks every schedule of an outcome, and the values that are claimed for it.
func (t *Task) Verify(outcome *search.Outcome) error {
	for i, point := range outcome.Points {
		if len(point.Schedules) == 0 {
			return fmt.Errorf("point %d has no schedule", i+1)
		}
		for k, s := range point.Schedules {
			values, err := t.measure(s)
			if err != nil {
				return err
			}
			for o := range objective.Count {
				if values[o] != point.Values[o] && (k == 0 || slices.Contains(t.Front, o)) {
					return t.wrongValue(o, o.Units(t.Problem, point.Values[o]), values[o])
				}
			}
		}
		if moved := t.Problem.Moved(point.Schedules[0]); moved != point.Moved {
			return fmt.Errorf("claims to move %d operations, but moves %d", point.Moved, moved)
		}
		// Outcomes of earlier versions broke ties otherwise.
		if i > 0 && t.Ranking().CompareRequested(point.Score(), outcome.Points[0].Score()) < 0 {
			return fmt.Errorf("point %d is better than the one that is claimed to be the best", i+1)
		}
	}
	return nil
}

// measure returns the values of a schedule that keeps every rule.
func (t *Task) measure(s *shop.Schedule) (objective.Values, error) {
	if err := verify.Schedule(t.Problem, s); err != nil {
		return objective.Values{}, err
	}
	return objective.Measure(t.Problem, s), nil
}

func (t *Task) wrongValue(o objective.Objective, claimed float64, actual int64) error {
	return fmt.Errorf("claims %s %s, but the schedule has %s", o, Number(claimed), Number(o.Units(t.Problem, actual)))
}

// Number writes a time or a value in full, never with an exponent.
func Number(value float64) string {
	return strconv.FormatFloat(value, 'f', -1, 64)
}

func seconds(d time.Duration) float64 {
	return float64(d.Milliseconds()) / 1000
}

package sweep

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	maxFrontPoints = 200
	// pointBytes is more than any entry of paretoSet takes in a cluster.
	pointBytes = 320
	// leastRowBytes is less than any row of a schedule takes.
	leastRowBytes = 50
)

// Status returns the status of a sweep over total seeds, but for its phase, conditions and generation. To fit
// maxBytes of JSON it thins the front, lists only the failed and the best runs, and leaves out the schedule.
func (s *Sweep) Status(total int32, maxBytes int) v1alpha1.ScheduleProblemStatus {
	frontLimit := min(maxFrontPoints, max(len(s.task.Front), maxBytes/3/pointBytes))
	status := s.status(total, s.thinnedFront(frontLimit))
	runs := status.Runs
	status.Runs = nil
	room := maxBytes - len(`,"runs":,"schedule":`) - jsonSize(json.Marshal(status))

	// The schedule may take the room of all but the first few hundred runs.
	runsSize := jsonSize(json.Marshal(runs))
	if best := s.Best(); best != nil && len(best.Order)*leastRowBytes < room {
		rows := s.task.Rows(best)
		if size := jsonSize(json.Marshal(rows)); size <= room-min(runsSize, room/4) {
			status.Schedule, room = rows, room-size
		}
	}
	status.Runs = runs
	if runsSize > room {
		status.Runs = fittingRuns(runs, room)
	}
	return status
}

// jsonSize ignores the error, since a status holds no value that JSON lacks.
func jsonSize(data []byte, _ error) int {
	return len(data)
}

func fittingRuns(runs []v1alpha1.RunSummary, room int) []v1alpha1.RunSummary {
	interest := func(row *v1alpha1.RunSummary) float64 {
		switch {
		case row.Phase == v1alpha1.PhaseFailed:
			return -1
		case row.Value != nil:
			return *row.Value
		default:
			return math.MaxFloat64
		}
	}
	slices.SortStableFunc(runs, func(a, b v1alpha1.RunSummary) int { return cmp.Compare(interest(&a), interest(&b)) })
	room -= len("[]")
	for i := range runs {
		if room -= jsonSize(json.Marshal(&runs[i])) + len(","); room < 0 {
			runs = runs[:i]
			break
		}
	}
	slices.SortFunc(runs, bySeed)
	return runs
}

func bySeed(a, b v1alpha1.RunSummary) int { return cmp.Compare(a.Seed, b.Seed) }

// status returns all but the rows of schedules.
func (s *Sweep) status(total int32, front []search.Point) v1alpha1.ScheduleProblemStatus {
	t := s.task
	status := v1alpha1.ScheduleProblemStatus{
		FormatVersion:  FormatVersion,
		SolverVersion:  Version(),
		InstanceHash:   t.InstanceHash,
		Algorithm:      t.algorithmName,
		Minimised:      t.objectiveNames(),
		Lexicographic:  t.Lexicographic,
		Warnings:       t.Warnings,
		JustInTime:     t.justInTime,
		Replan:         t.replan,
		ReplannedAt:    t.replannedAt,
		LowerBound:     new(t.Problem.Units(t.Bounds[objective.Makespan])),
		ObjectiveBound: new(t.units(t.Bounds[t.Objectives[0]])),
		Seeds:          &v1alpha1.SeedCounts{Total: total},
		Runs:           slices.SortedFunc(maps.Values(s.rows), bySeed),
	}

	if t.Cooperates() {
		status.Seeds.Cooperating = true
		status.Rounds = &v1alpha1.RoundCounts{Current: int32(max(1, s.round)), Total: int32(t.Rounds())}
	}

	var values []float64
	for _, row := range status.Runs {
		switch row.Phase {
		case v1alpha1.PhaseRunning:
			status.Seeds.Running++
		case v1alpha1.PhaseFailed:
			status.Seeds.Failed++
		case v1alpha1.PhaseSucceeded:
			status.Seeds.Succeeded++
			if row.Value != nil {
				values = append(values, *row.Value)
			}
		}
	}
	status.Statistics = Statistics(values)

	if s.best != nil {
		status.BestSeed = new(s.best.Seed)
		t.describe(&status, s.Best())
		last := slices.Max(s.Best().End)
		for _, point := range front {
			last = max(last, point.Values[objective.Makespan])
		}
		status.TimeZone = compile.RecordZone(t.Problem, last)
	}
	for _, step := range s.history {
		status.History = append(status.History, v1alpha1.Improvement{Seconds: seconds(step.Elapsed), Value: t.units(step.Value)})
	}
	for _, point := range front {
		status.ParetoSet = append(status.ParetoSet, v1alpha1.ParetoPoint{
			Objectives:        t.objectiveValues(&point.Values),
			Seed:              point.Seed,
			DistinctSchedules: int32(min(search.MaxDistinct, max(1, len(point.Fingerprints)))),
		})
	}
	return status
}

// describe sets the fields of a status that speak of its schedule.
func (t *Task) describe(status *v1alpha1.ScheduleProblemStatus, s *shop.Schedule) {
	values := objective.Measure(t.Problem, s)
	status.Objectives = new(t.objectiveValues(&values))
	status.BestMakespan = new(t.Problem.Units(values[objective.Makespan]))
	status.Optimal = values[t.Objectives[0]] <= min(t.Bounds[t.Objectives[0]], shop.Never-1)
	if t.hasEarlierPlan {
		status.MovedOperations = new(int32(t.Problem.Moved(s)))
	}
}

func (t *Task) objectiveValues(values *objective.Values) v1alpha1.ObjectiveValues {
	var out v1alpha1.ObjectiveValues
	for _, o := range slices.Concat(t.Objectives, []objective.Objective{objective.Makespan, objective.TotalWorkload, objective.MaxWorkload}) {
		out.Set(v1alpha1.Objective(o.String()), o.Units(t.Problem, values[o]))
	}
	return out
}

// Statistics describes the values of several seeds, which it sorts. It returns nil for none.
func Statistics(values []float64) *v1alpha1.Statistics {
	if len(values) == 0 {
		return nil
	}
	slices.Sort(values)
	n := len(values)
	stats := &v1alpha1.Statistics{Best: values[0], Worst: values[n-1]}

	// Summing the excess over the best keeps equal values from showing a spread.
	var excess, squares float64
	for _, value := range values {
		excess += value - stats.Best
		if value == stats.Best {
			stats.Hits++
		}
	}
	stats.Mean = stats.Best + excess/float64(n)
	stats.Median = (values[(n-1)/2] + values[n/2]) / 2
	for _, value := range values {
		// The conversion rounds the product, so that every processor gives the same sum.
		squares += float64((value - stats.Mean) * (value - stats.Mean))
	}
	stats.StandardDeviation = math.Sqrt(squares / float64(max(1, n-1)))
	return stats
}

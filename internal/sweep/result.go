package sweep

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// frontBudget bounds the front of a result on large shops, in scheduled operations.
const frontBudget = 400_000

// Result is a status with verified schedules, which become rows only as they are written.
type Result struct {
	Task *Task
	// Status has no rows, unless Schedule is nil.
	Status v1alpha1.ScheduleProblemStatus
	// Schedule is nil for a stored plan that does not fit today's reading of its input. Task may then be nil too.
	Schedule *shop.Schedule
	// Points holds each Pareto point's schedule and then its alternatives. It is empty for a point that came without.
	Points [][]*shop.Schedule
}

// Result returns the finished result of a sweep over total seeds, which has kept EverySchedule.
func (s *Sweep) Result(total int32) *Result {
	front := s.thinnedFront(s.task.frontLimit())
	r := &Result{Task: s.task, Status: s.status(total, front), Schedule: s.Best()}
	r.Status.Phase = v1alpha1.PhaseSucceeded
	for _, point := range front {
		r.Points = append(r.Points, schedulesInOneOrder(point))
	}
	return r
}

func (t *Task) frontLimit() int {
	return min(maxFrontPoints, max(len(t.Front), frontBudget/len(t.Problem.Ops)))
}

// ResultFor joins a cluster's status to the schedules of a sweep that holds the runs which the status names.
func (s *Sweep) ResultFor(status *v1alpha1.ScheduleProblemStatus) (*Result, error) {
	if s.best == nil {
		return nil, errors.New("no run holds a schedule")
	}
	r := &Result{Task: s.task, Status: *status.DeepCopy(), Schedule: s.Best()}
	r.Status.Schedule, r.Status.BestSeed = nil, new(s.best.Seed)
	s.task.describe(&r.Status, r.Schedule)
	points := s.points()
	for _, listed := range status.ParetoSet {
		i := slices.IndexFunc(points, func(point search.Point) bool {
			return s.task.checkValues(&listed.Objectives, &point.Values, s.task.Front) == nil
		})
		if i < 0 {
			// A run has moved on since the status was written.
			newer := s.Result(0)
			r.Status.ParetoSet, r.Points = newer.Status.ParetoSet, newer.Points
			break
		}
		r.Points = append(r.Points, schedulesInOneOrder(points[i]))
	}
	return r, nil
}

// schedulesInOneOrder lists each alternative's operations by their times alone. Several seeds may have found it, each
// with an order of its own, and it must not matter which came first.
func schedulesInOneOrder(point search.Point) []*shop.Schedule {
	schedules := slices.Clone(point.Schedules)
	for i := 1; i < len(schedules); i++ {
		s := new(*schedules[i])
		s.Order = slices.Clone(s.Order)
		slices.SortStableFunc(s.Order, func(a, b int32) int {
			if s.Start[a] == s.Start[b] && s.End[a] == s.End[b] && s.End[a] > s.Start[a] {
				return cmp.Compare(a, b)
			}
			return cmp.Or(cmp.Compare(s.Start[a], s.Start[b]), cmp.Compare(s.End[a], s.End[b]))
		})
		schedules[i] = s
	}
	return schedules
}

// Select makes a Pareto point, counted from 1, the result's schedule. Alternative 0 is the point's own schedule.
func (r *Result) Select(point, alternative int) error {
	if r.Schedule == nil {
		return errors.New("only the best schedule of this result can still be read")
	}
	if point < 1 || point > len(r.Points) {
		return fmt.Errorf("there is no point %d: the Pareto set has %d", point, len(r.Points))
	}
	schedules := r.Points[point-1]
	if len(schedules) == 0 {
		return fmt.Errorf("point %d comes without its schedule: `jobshop get` fetches it from the cluster", point)
	}
	if alternative < 0 || alternative >= len(schedules) {
		return fmt.Errorf("there is no alternative %d: point %d has %d", alternative, point, len(schedules)-1)
	}
	r.Schedule = schedules[alternative]
	r.Status.BestSeed = new(r.Status.ParetoSet[point-1].Seed)
	r.Task.describe(&r.Status, r.Schedule)
	return nil
}

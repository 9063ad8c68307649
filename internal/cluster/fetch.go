package cluster

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// runsForAlternatives is how many runs Fetch reads at least, where there are that many.
const runsForAlternatives = 16

// ErrNoSchedule marks a problem whose status has no schedule.
var ErrNoSchedule = errors.New("has no schedule")

// Fetch returns a problem's result with every schedule, each verified here against the input that the pods solved.
func (c *Client) Fetch(ctx context.Context, problem *v1alpha1.ScheduleProblem) (*sweep.Result, error) {
	status := &problem.Status
	if status.Sweep == nil || status.BestSeed == nil {
		state := StateOf(problem)
		if state.Stalled {
			return nil, &StalledError{problem.Name, state}
		}
		return nil, fmt.Errorf("%s %w yet (%s: %s): --wait waits for it", problem.Name, ErrNoSchedule, state.Reason, state.Message)
	}
	task, err := c.task(ctx, status.Sweep)
	if err != nil {
		return nil, err
	}
	merged := task.NewSweep(sweep.EverySchedule)
	needed := seedsOfSchedules(status)
	for _, seed := range needed {
		if err := c.addRun(ctx, task, merged, status.Sweep, seed); err != nil {
			return nil, err
		}
	}
	spare := runsForAlternatives - len(needed)
	for _, row := range status.Runs {
		if spare > 0 && row.Phase == v1alpha1.PhaseSucceeded && !slices.Contains(needed, row.Seed) {
			spare--
			// Such a run adds only alternatives, so the result can do without it.
			_ = c.addRun(ctx, task, merged, status.Sweep, row.Seed)
		}
	}
	return merged.ResultFor(status)
}

func (c *Client) task(ctx context.Context, names *v1alpha1.SweepStatus) (*sweep.Task, error) {
	data, err := store.Read(ctx, c.api, c.namespace, names.Input)
	if err != nil {
		return nil, err
	}
	in, err := store.DecodeInput(data)
	if err != nil {
		return nil, err
	}
	return sweep.Prepare(in, compile.Limits{})
}

func seedsOfSchedules(status *v1alpha1.ScheduleProblemStatus) []int64 {
	seeds := []int64{*status.BestSeed}
	for _, point := range status.ParetoSet {
		seeds = append(seeds, point.Seed)
	}
	slices.Sort(seeds)
	return slices.Compact(seeds)
}

func (c *Client) addRun(ctx context.Context, task *sweep.Task, merged *sweep.Sweep, names *v1alpha1.SweepStatus, seed int64) error {
	var run v1alpha1.SolverRun
	if err := c.api.Get(ctx, c.key(names.RunName(seed)), &run); err != nil {
		return fmt.Errorf("reading the run of seed %d: %w", seed, err)
	}
	outcome, err := store.Unpack(task, run.Status.Outcome)
	if err != nil {
		return fmt.Errorf("SolverRun %s: %w", run.Name, err)
	}
	return merged.Add(seed, run.Status.Phase, outcome)
}

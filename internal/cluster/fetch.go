package cluster

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	apierrors "k8s.io/apimachinery/pkg/api/errors"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// runsForAlternatives is how many runs Fetch reads at least, where there are that many.
const runsForAlternatives = 16

// ErrNoSchedule marks a problem whose status has no schedule.
var ErrNoSchedule = errors.New("has no schedule")

// ErrNoRevision marks a revision that a problem does not keep.
var ErrNoRevision = errors.New("is not there")

// errRunLost marks a run that was deleted, or restored without its status.
var errRunLost = errors.New("its SolverRun is gone or empty")

// misfitError marks a stored input that is refused, or a stored result that does not fit its input.
type misfitError struct{ error }

func (e misfitError) Unwrap() error { return e.error }

// Fetch returns a problem's result with every schedule, each verified here against the input that the pods solved.
// Where the spec is refused or held up, it returns the last good plan: see Stale.
func (c *Client) Fetch(ctx context.Context, problem *v1alpha1.ScheduleProblem) (*sweep.Result, error) {
	status, state := &problem.Status, StateOf(problem)
	switch {
	case Stale(problem):
		return c.fetchLastPlan(ctx, status)
	case hasSchedule(status):
	case state.Stalled:
		return nil, &StalledError{problem.Name, state}
	default:
		return nil, fmt.Errorf("%s %w yet (%s: %s): --wait waits for it", problem.Name, ErrNoSchedule, state.Reason, state.Message)
	}
	result, err := c.fetchRuns(ctx, status)
	switch plans := status.Plans(); {
	case len(plans) == 0 || plans[0].Sweep != status.Sweep.ID:
	case errors.Is(err, errRunLost):
		return c.fetchLastPlan(ctx, status)
	case errors.As(err, &misfitError{}) && plans[0].IsFromEarlierRelease():
		return c.fetchReleased(ctx, &plans[0], *status.DeepCopy())
	}
	return result, err
}

// FetchRevision returns one of the plans that a problem keeps, verified here against the input that it was made for.
func (c *Client) FetchRevision(
	ctx context.Context, problem *v1alpha1.ScheduleProblem, revision int32,
) (*sweep.Result, error) {
	plan := problem.Status.Plan(revision)
	if plan == nil {
		return nil, noSuchRevision(problem, revision)
	}
	if len(plan.Input) == 0 {
		return nil, fmt.Errorf("the input of revision %d of %s is lost, so it cannot be verified", revision, problem.Name)
	}
	return c.fetchPlan(ctx, plan)
}

func noSuchRevision(problem *v1alpha1.ScheduleProblem, revision int32) error {
	var kept []string
	for _, plan := range problem.Status.Plans() {
		kept = append(kept, strconv.Itoa(int(plan.Revision)))
	}
	return fmt.Errorf("revision %d %w: the problem keeps %s",
		revision, ErrNoRevision, cmp.Or(strings.Join(kept, ", "), "none"))
}

// Stale reports whether all that a problem has to fetch is the plan for an earlier spec. A sweep that is simply on its
// way does not count, since its own plan is moments off.
func Stale(problem *v1alpha1.ScheduleProblem) bool {
	plans := problem.Status.Plans()
	return !hasSchedule(&problem.Status) && len(plans) > 0 && len(plans[0].Input) > 0 &&
		IsHoldUp(StateOf(problem).Reason)
}

func hasSchedule(status *v1alpha1.ScheduleProblemStatus) bool {
	return status.Sweep != nil && status.BestSeed != nil
}

// fetchLastPlan shows the plan under the problem's present conditions.
func (c *Client) fetchLastPlan(ctx context.Context, status *v1alpha1.ScheduleProblemStatus) (*sweep.Result, error) {
	result, err := c.fetchPlan(ctx, &status.Plans()[0])
	if err != nil {
		return nil, err
	}
	plan := &result.Status
	plan.Phase, plan.Conditions, plan.SolverVersion = status.Phase, status.Conditions, status.SolverVersion
	return result, nil
}

// fetchPlan needs no run, and so knows nothing of seeds or of the Pareto set.
func (c *Client) fetchPlan(ctx context.Context, stored *v1alpha1.StoredSchedule) (*sweep.Result, error) {
	result, err := c.verifyPlan(ctx, stored)
	if errors.As(err, &misfitError{}) && stored.IsFromEarlierRelease() {
		return c.fetchReleased(ctx, stored, v1alpha1.ScheduleProblemStatus{})
	}
	return result, err
}

func (c *Client) verifyPlan(ctx context.Context, stored *v1alpha1.StoredSchedule) (*sweep.Result, error) {
	task, err := c.task(ctx, stored.Input, stored.TimeZone)
	if err != nil {
		return nil, err
	}
	rows, err := store.ReadRows(ctx, c.api.ConfigMap, stored.ConfigMaps)
	if err != nil {
		return nil, err
	}
	outcome, err := store.OutcomeOfRows(task, rows)
	if err != nil {
		return nil, misfitError{err}
	}
	merged := task.NewSweep(sweep.EverySchedule)
	if err := merged.Add(0, v1alpha1.PhaseSuspended, outcome); err != nil {
		return nil, misfitError{err}
	}
	result := merged.Result(0)
	plan := &result.Status
	plan.MadeAt, plan.SolverVersion = stored.MadeAt, ""
	plan.BestSeed, plan.Seeds, plan.Runs, plan.ParetoSet, result.Points = nil, nil, nil, nil, nil
	return result, nil
}

func (c *Client) fetchRuns(ctx context.Context, status *v1alpha1.ScheduleProblemStatus) (*sweep.Result, error) {
	task, err := c.task(ctx, status.Sweep.Input, status.TimeZone)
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
	if task.Cooperates() {
		if err := c.addJoined(ctx, task, merged, status); err != nil {
			return nil, err
		}
	}
	result, err := merged.ResultFor(status)
	if err == nil {
		// It would not follow the choice of another point.
		result.Status.BestValue = nil
	}
	return result, err
}

// task compiles an input with the offsets that the cluster's zone data gave.
func (c *Client) task(ctx context.Context, configMaps []string, zone *v1alpha1.ZoneOffsets) (*sweep.Task, error) {
	input, err := store.ReadInput(ctx, c.api.ConfigMap, configMaps)
	if err != nil {
		return nil, err
	}
	input.Zone = cmp.Or(zone, input.Zone)
	task, err := sweep.Prepare(input, compile.Limits{})
	if err != nil {
		return nil, misfitError{err}
	}
	return task, nil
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
	err := c.api.Get(ctx, names.RunName(seed), &run)
	if apierrors.IsNotFound(err) || err == nil && len(run.Status.Outcome) == 0 {
		return fmt.Errorf("seed %d: %w", seed, errRunLost)
	}
	if err != nil {
		return fmt.Errorf("reading the run of seed %d: %w", seed, err)
	}
	outcome, err := store.Unpack(task, run.Status.Outcome)
	if err != nil {
		return misfitError{fmt.Errorf("SolverRun %s: %w", run.Name, err)}
	}
	return merged.Add(seed, run.Status.Phase, outcome)
}

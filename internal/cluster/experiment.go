package cluster

import (
	"context"
	"errors"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	metav1 "k8s.io/apimachinery/pkg/apis/meta/v1"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// leastPodWork keeps the start of a pod, which takes about two seconds, under a fifth of its life.
const leastPodWork = 10 * time.Second

// Experiment is a set of problems, each with the same seeds, that share a name and a limit on pods.
type Experiment struct {
	Name        string
	Problems    []Submission
	Parallelism int
	// SeedTime is about how long a seed takes. Without it, seeds are spread over as many pods as the limit allows.
	SeedTime time.Duration

	// The functions get the index of a problem, and are called from several goroutines.
	// Show tells of its state while it is being solved.
	Show func(problem int, state State)
	// Take gets the verified outcome of each seed that has had its budget, with or without a schedule.
	Take func(problem int, task *sweep.Task, seed int64, outcome *search.Outcome)
	// Done follows a problem's last outcome. It names the seeds that gave none.
	Done func(problem int, lost []LostSeed)
}

// LostSeed is a seed whose pods failed, or whose run is gone.
type LostSeed struct {
	Seed  int64
	Cause string
}

// RunExperiment submits the problems in order, each as soon as the limit has room for it, and waits for them all.
// To submit a problem again changes nothing, so the same call picks up where an interrupted one has left off.
func (c *Client) RunExperiment(ctx context.Context, e *Experiment) error {
	_, seeds := sweep.Seeds(&e.Problems[0].Problem.Spec)
	pods := e.podsEachProblem(int(seeds))
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(e.Parallelism / pods)
	for i, submission := range e.Problems {
		problem := submission.Problem
		metav1.SetMetaDataLabel(&problem.ObjectMeta, v1alpha1.ExperimentLabel, e.Name)
		problem.Spec.Parallelism, problem.Spec.SeedsPerPod = new(int32(pods)), new(int32(ceilDiv(int(seeds), pods)))
		group.Go(func() error { return c.solveAndCollect(ctx, e, i) })
	}
	return group.Wait()
}

// podsEachProblem returns the fewest pods with which the experiment ends soonest.
func (e *Experiment) podsEachProblem(seeds int) int {
	most := min(e.Parallelism, seeds)
	if e.SeedTime > 0 {
		most = min(most, seeds/int((leastPodWork-1)/e.SeedTime+1))
	}
	seedsInTurn := func(pods int) int { return ceilDiv(len(e.Problems), e.Parallelism/pods) * ceilDiv(seeds, pods) }
	best := 1
	for pods := 2; pods <= most; pods++ {
		if seedsInTurn(pods) < seedsInTurn(best) {
			best = pods
		}
	}
	return best
}

func ceilDiv(a, b int) int {
	return (a + b - 1) / b
}

func (c *Client) solveAndCollect(ctx context.Context, e *Experiment, index int) error {
	submitted, err := c.Submit(ctx, e.Problems[index])
	if err != nil {
		return err
	}
	solved, err := c.Wait(ctx, submitted, func(state State) { e.Show(index, state) })
	var status *v1alpha1.ScheduleProblemStatus
	switch stalled, isStalled := errors.AsType[*StalledError](err); {
	case err == nil:
		status = &solved.Status
	case isStalled && stalled.Reason == v1alpha1.ReasonSeedsFailed && stalled.Status.Sweep != nil:
		// To find no schedule is a result too.
		status = stalled.Status
	default:
		return err
	}

	task, err := c.task(ctx, status.Sweep.Input, status.TimeZone)
	if err != nil {
		return err
	}
	var lost []LostSeed
	first, count := sweep.Seeds(&submitted.Spec)
	for seed := first; seed < first+int64(count); seed++ {
		var run v1alpha1.SolverRun
		if err := c.api.Get(ctx, status.Sweep.RunName(seed), &run); err != nil && !apierrors.IsNotFound(err) {
			return fmt.Errorf("reading the run of seed %d: %w", seed, err)
		}
		if run.Status.Phase != v1alpha1.PhaseSucceeded && run.Status.Reason != v1alpha1.ReasonNoSchedule {
			lost = append(lost, LostSeed{seed, causeOfLoss(&run.Status)})
			continue
		}
		outcome, err := store.Unpack(task, run.Status.Outcome)
		if err != nil {
			return fmt.Errorf("SolverRun %s: %w", run.Name, err)
		}
		e.Take(index, task, seed, outcome)
	}
	e.Done(index, lost)
	return nil
}

func causeOfLoss(status *v1alpha1.SolverRunStatus) string {
	if status.Phase != v1alpha1.PhaseFailed {
		return errRunLost.Error()
	}
	return status.Reason + ": " + status.Message
}

// DeleteExperiment deletes an experiment's problems, and with them all that they own. It returns how many there were.
func (c *Client) DeleteExperiment(ctx context.Context, name string) (int, error) {
	problems, err := c.api.ListMetadata(ctx, &v1alpha1.ScheduleProblem{}, v1alpha1.ExperimentLabel+"="+name)
	if err != nil {
		return 0, c.explained(err)
	}
	for i := range problems {
		err := c.api.Delete(ctx, &v1alpha1.ScheduleProblem{ObjectMeta: problems[i].ObjectMeta})
		if err != nil && !apierrors.IsNotFound(err) {
			return i, err
		}
	}
	return len(problems), nil
}

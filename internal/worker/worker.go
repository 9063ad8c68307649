// Package worker is what a solver pod does: it takes up each of its seeds' SolverRuns, solves, and writes checkpoints and
// the result to that run's status. It also defines the pod's command line, which the controller writes.
package worker

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/go-logr/logr"
	apierrors "k8s.io/apimachinery/pkg/api/errors"
	"k8s.io/utils/ptr"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/kube"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/store"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

const (
	// The pause between checkpoints doubles from the first to the longest, as gains grow rare.
	firstCheckpoint   = 2 * time.Second
	longestCheckpoint = 30 * time.Second
	// startPatience outlasts an API server's restart, and still lets a blocked network show up as a failure.
	startPatience = 3 * time.Minute
	// savePatience fits into a pod's 30 s of grace.
	savePatience = 25 * time.Second
	// MaxOutcomeBytes keeps a run under etcd's 1.5 MiB, in base64.
	MaxOutcomeBytes = 1_000_000
)

// ErrInterrupted means that the seed is unfinished and another pod should go on with it.
var ErrInterrupted = errors.New("interrupted")

type worker struct {
	Config
	api *kube.Client
	// task and joined are loaded once for all seeds, in the time that preparation holds.
	task        *sweep.Task
	joined      *search.Outcome
	preparation time.Duration

	seed int64
	// run is the seed's SolverRun as it was last read or written.
	run *v1alpha1.SolverRun
}

// Run solves the pod's seeds in turn, each from its checkpoint if it has one. When ctx ends, it saves a checkpoint and
// returns ErrInterrupted. A seed that has finished, or finished this round, is not solved again.
func Run(ctx context.Context, api *kube.Client, config Config) error {
	w := &worker{Config: config, api: api}
	for _, seed := range config.Own {
		w.seed = seed
		err := w.work(logr.NewContext(ctx, logr.FromContextOrDiscard(ctx).WithValues("seed", seed)))
		if err != nil && ctx.Err() != nil && !errors.Is(err, ErrInterrupted) {
			return fmt.Errorf("%w: %w", ErrInterrupted, err)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (w *worker) work(ctx context.Context) error {
	log := logr.FromContextOrDiscard(ctx)
	starting, started := context.WithTimeout(ctx, startPatience)
	defer started()
	if err := persist(starting, ctx, w.claim); err != nil {
		return fmt.Errorf("taking up seed %d: %w", w.seed, err)
	}
	if w.done() {
		log.Info("The seed has finished already")
		return nil
	}
	if w.task == nil {
		if err := w.prepare(starting, ctx); err != nil {
			return err
		}
	}

	run := w.task.NewRun(w.seed, sweep.RunOptions{
		Threads: w.Threads, Spent: w.preparation, Resume: w.soFar(log), Round: w.Round, Joined: w.joined,
	})
	log.Info("Solving", "operations", len(w.task.Problem.Ops), "threads", w.Threads, "round", max(1, w.Round))
	outcome := w.solve(ctx, run)
	if err := w.report(ctx, &outcome); err != nil {
		return fmt.Errorf("reporting seed %d: %w", w.seed, err)
	}
	log.Info("Saved", "reason", outcome.Reason, "value", ptr.Deref(w.run.Status.Value, math.NaN()), "iterations", outcome.Iterations)
	if outcome.Reason == search.Interrupted {
		return ErrInterrupted
	}
	return nil
}

// done reports whether the run has nothing left for this pod to do.
func (w *worker) done() bool {
	status := &w.run.Status
	return status.Finished() || w.Round > 0 && int(status.FinishedRound) >= w.Round
}

// soFar returns the outcome that the seed goes on from, or nil.
func (w *worker) soFar(log logr.Logger) *search.Outcome {
	status := &w.run.Status
	if len(status.Outcome) == 0 || w.task.RepeatsRounds() && status.FinishedRound == 0 {
		return nil
	}
	outcome, err := store.Unpack(w.task, status.Outcome)
	if err != nil {
		log.Error(err, "Starting afresh, since the checkpoint is unusable")
		return nil
	}
	log.Info("Resuming from a checkpoint", "elapsed", outcome.Elapsed.String())
	return outcome
}

// checkpoints is false where a checkpoint would overwrite the result from which the round must be able to begin again.
func (w *worker) checkpoints() bool {
	return !w.task.RepeatsRounds() || w.run.Status.FinishedRound == 0
}

// claim writes this pod's name into an unfinished run, which shuts out any earlier pod that still lives.
func (w *worker) claim(ctx context.Context) (err error) {
	w.run, err = w.read(ctx)
	if err != nil || w.done() {
		return err
	}
	status := &w.run.Status
	status.Phase, status.Pod, status.Reason, status.Message = v1alpha1.PhaseRunning, w.Pod, "", ""
	return w.api.UpdateStatus(ctx, w.run)
}

// read goes through the status subresource, which is all that the pod's Role names.
func (w *worker) read(ctx context.Context) (*v1alpha1.SolverRun, error) {
	sweep := v1alpha1.SweepStatus{ID: w.Sweep}
	run := &v1alpha1.SolverRun{}
	return run, w.api.GetStatus(ctx, sweep.RunName(w.seed), run)
}

// prepare loads the task and what the round begins from. What that takes apart from the network counts against the
// time limit of each seed, so that a seed's place in the pod makes no difference.
func (w *worker) prepare(ctx, pod context.Context) error {
	var snapshot, joined []byte
	err := persist(ctx, pod, func(ctx context.Context) (err error) {
		snapshot, err = store.Read(ctx, w.api.ConfigMap, w.Input)
		if err == nil {
			joined, err = store.Read(ctx, w.api.ConfigMap, w.Joined)
		}
		return err
	})
	if err != nil {
		return err
	}
	began := time.Now()
	input, err := store.DecodeInput(snapshot)
	if err != nil {
		return err
	}
	w.task, err = sweep.Prepare(input, compile.Limits{})
	if err == nil && len(joined) > 0 {
		w.joined, err = store.Unpack(w.task, joined)
	}
	w.preparation = time.Since(began)
	return err
}

// solve searches and saves checkpoints meanwhile. The search never waits for the API server.
func (w *worker) solve(ctx context.Context, run *sweep.Run) search.Outcome {
	if !w.checkpoints() {
		return run.Solve(ctx)
	}
	searching, stop := context.WithCancel(ctx)
	defer stop()
	done := make(chan search.Outcome, 1)
	go func() {
		done <- run.Solve(searching)
		stop()
	}()
	for pause := firstCheckpoint; ; pause = min(2*pause, longestCheckpoint) {
		select {
		case outcome := <-done:
			return outcome
		case <-time.After(pause):
		}
		checkpoint := run.Snapshot()
		status, err := w.status(v1alpha1.PhaseRunning, &checkpoint)
		if err == nil {
			err = w.save(searching, status)
		}
		if final(err) {
			stop()
		} else if err != nil && searching.Err() == nil {
			logr.FromContextOrDiscard(ctx).Error(err, "Searching on without this checkpoint")
		}
	}
}

// report saves the last outcome. It keeps trying for as long as the pod lives.
func (w *worker) report(pod context.Context, outcome *search.Outcome) error {
	status, err := w.lastStatus(outcome)
	if err != nil {
		return err
	}
	ctx, giveUp := context.WithCancel(context.WithoutCancel(pod))
	defer giveUp()
	defer context.AfterFunc(pod, func() { time.AfterFunc(savePatience, giveUp) })()
	return persist(ctx, pod, func(ctx context.Context) error { return w.save(ctx, status) })
}

func (w *worker) lastStatus(outcome *search.Outcome) (v1alpha1.SolverRunStatus, error) {
	switch interrupted := outcome.Reason == search.Interrupted; {
	case interrupted && w.checkpoints():
		return w.status(v1alpha1.PhaseSuspended, outcome)
	case interrupted:
		status := w.run.Status
		status.Phase, status.Reason = v1alpha1.PhaseSuspended, string(search.Interrupted)
		return status, nil
	}
	status, err := w.status(v1alpha1.PhaseSucceeded, outcome)
	status.FinishedRound = int32(w.Round)
	if !w.task.EndsSeed(w.Round, outcome) {
		status.Phase, status.Reason = v1alpha1.PhaseSuspended, v1alpha1.ReasonRoundFinished
	}
	return status, err
}

func (w *worker) status(phase v1alpha1.Phase, outcome *search.Outcome) (v1alpha1.SolverRunStatus, error) {
	packed, err := store.Pack(w.task, outcome, MaxOutcomeBytes)
	row := w.task.Summary(w.seed, phase, outcome)
	return v1alpha1.SolverRunStatus{
		Phase: phase, Reason: row.Reason, Pod: w.Pod, FinishedRound: w.run.Status.FinishedRound,
		Value: row.Value, Iterations: row.Iterations, Seconds: row.Seconds, Outcome: packed,
	}, err
}

// save writes the status, unless another pod has taken the run over.
func (w *worker) save(ctx context.Context, status v1alpha1.SolverRunStatus) error {
	for {
		status.CrashedPods = w.run.Status.CrashedPods
		next := &v1alpha1.SolverRun{ObjectMeta: *w.run.ObjectMeta.DeepCopy(), Spec: w.run.Spec, Status: status}
		err := w.api.UpdateStatus(ctx, next)
		if err == nil {
			w.run = next
		}
		if !apierrors.IsConflict(err) {
			return err
		}
		// The conflict may be with this pod's own write, whose answer was lost.
		current, err := w.read(ctx)
		if err != nil {
			return err
		}
		if current.Status.Pod != w.Pod {
			return fmt.Errorf("%w: pod %q has taken the seed over", ErrInterrupted, current.Status.Pod)
		}
		if w.run = current; current.Status.Finished() {
			return nil
		}
	}
}

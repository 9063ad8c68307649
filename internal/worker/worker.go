// Package worker is what a solver pod does: it takes up one seed's SolverRun, solves, and writes checkpoints and the
// result to that run's status. It also defines the pod's command line, which the controller writes.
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
	api  *kube.Client
	task *sweep.Task
	// run is the SolverRun as it was last read or written.
	run *v1alpha1.SolverRun
}

// Run solves the configured seed, from its checkpoint if it has one. When ctx ends, it saves a checkpoint and
// returns ErrInterrupted. A seed that has finished is not solved again.
func Run(ctx context.Context, api *kube.Client, config Config) error {
	err := (&worker{Config: config, api: api}).work(ctx)
	if err != nil && ctx.Err() != nil && !errors.Is(err, ErrInterrupted) {
		return fmt.Errorf("%w: %w", ErrInterrupted, err)
	}
	return err
}

func (w *worker) work(ctx context.Context) error {
	log := logr.FromContextOrDiscard(ctx)
	starting, started := context.WithTimeout(ctx, startPatience)
	defer started()
	if err := persist(starting, ctx, w.claim); err != nil {
		return fmt.Errorf("taking up seed %d: %w", w.Seed, err)
	}
	if w.run.Status.Finished() {
		log.Info("The seed has finished already")
		return nil
	}
	preparation, err := w.prepare(starting, ctx)
	if err != nil {
		return err
	}

	options := sweep.RunOptions{Threads: w.Threads, Spent: preparation}
	if packed := w.run.Status.Outcome; len(packed) > 0 {
		if options.Resume, err = store.Unpack(w.task, packed); err != nil {
			log.Error(err, "Starting afresh, since the checkpoint is unusable")
		} else {
			log.Info("Resuming from a checkpoint", "elapsed", options.Resume.Elapsed.String())
		}
	}
	log.Info("Solving", "operations", len(w.task.Problem.Ops), "threads", w.Threads)
	outcome := w.solve(ctx, w.task.NewRun(w.Seed, options))
	if err := w.report(ctx, &outcome); err != nil {
		return fmt.Errorf("reporting seed %d: %w", w.Seed, err)
	}
	log.Info("Saved", "reason", outcome.Reason, "value", ptr.Deref(w.run.Status.Value, math.NaN()), "iterations", outcome.Iterations)
	if outcome.Reason == search.Interrupted {
		return ErrInterrupted
	}
	return nil
}

// claim writes this pod's name into an unfinished run, which shuts out any earlier pod that still lives.
func (w *worker) claim(ctx context.Context) (err error) {
	if w.run, err = w.read(ctx); err != nil || w.run.Status.Finished() {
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
	return run, w.api.GetStatus(ctx, sweep.RunName(w.Seed), run)
}

// prepare loads the task. It returns how long that took apart from the network, which counts against the time limit.
func (w *worker) prepare(ctx, pod context.Context) (time.Duration, error) {
	var snapshot []byte
	err := persist(ctx, pod, func(ctx context.Context) (err error) {
		snapshot, err = store.Read(ctx, w.api.ConfigMap, w.Input)
		return err
	})
	if err != nil {
		return 0, err
	}
	began := time.Now()
	input, err := store.DecodeInput(snapshot)
	if err != nil {
		return 0, err
	}
	w.task, err = sweep.Prepare(input, compile.Limits{})
	return time.Since(began), err
}

// solve searches and saves checkpoints meanwhile. The search never waits for the API server.
func (w *worker) solve(ctx context.Context, run *sweep.Run) search.Outcome {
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
	phase := v1alpha1.PhaseSucceeded
	if outcome.Reason == search.Interrupted {
		phase = v1alpha1.PhaseSuspended
	}
	status, err := w.status(phase, outcome)
	if err != nil {
		return err
	}
	ctx, giveUp := context.WithCancel(context.WithoutCancel(pod))
	defer giveUp()
	defer context.AfterFunc(pod, func() { time.AfterFunc(savePatience, giveUp) })()
	return persist(ctx, pod, func(ctx context.Context) error { return w.save(ctx, status) })
}

func (w *worker) status(phase v1alpha1.Phase, outcome *search.Outcome) (v1alpha1.SolverRunStatus, error) {
	packed, err := store.Pack(w.task, outcome, MaxOutcomeBytes)
	row := w.task.Summary(w.Seed, phase, outcome)
	return v1alpha1.SolverRunStatus{
		Phase: phase, Reason: row.Reason, Pod: w.Pod,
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

// Package compare runs several algorithms on the same instances, seeds and budget, and tests whether they differ.
package compare

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// Experiment is the runs to make: each algorithm on each instance with each seed.
type Experiment struct {
	// Algorithms are the names to show.
	Algorithms []string
	Instances  []Instance
	FirstSeed  int64
	Seeds      int

	finished atomic.Int64
}

// Instance has a task for each algorithm. The tasks differ in nothing else.
type Instance struct {
	Name  string
	Tasks []*sweep.Task
}

// Run is one seed's outcome. It has no value where it found no schedule.
type Run struct {
	v1alpha1.RunSummary
	History []v1alpha1.Improvement `json:"history,omitempty"`
}

// ErrNothingFinished is the error of an experiment that was interrupted too soon to compare anything.
var ErrNothingFinished = errors.New("no seed was finished by every algorithm")

// Progress returns how many runs are finished, and how many there are. Any goroutine may call it.
func (e *Experiment) Progress() (finished, total int) {
	return int(e.finished.Load()), len(e.Instances) * e.Seeds * len(e.Algorithms)
}

// Run gives each run one thread, and verifies its schedules. The algorithms take turns, so that a change in the
// machine's load meets all alike. Once the context ends, only the seeds that every algorithm has finished count.
func (e *Experiment) Run(ctx context.Context, threads int) (*Comparison, error) {
	ctx, abort := context.WithCancel(ctx)
	defer abort()
	_, total := e.Progress()
	algorithms := len(e.Algorithms)
	runs, failures := make([]*Run, total), make([]error, total)
	search.Parallel(threads, total, func(_, i int) {
		if ctx.Err() != nil {
			return
		}
		instance, seed := e.Instances[i/algorithms/e.Seeds], e.FirstSeed+int64(i/algorithms%e.Seeds)
		var err error
		if runs[i], err = solve(ctx, instance.Tasks[i%algorithms], seed); err != nil {
			failures[i] = fmt.Errorf("%s on %s, seed %d: %w: %w", e.Algorithms[i%algorithms], instance.Name, seed, sweep.ErrWrongResult, err)
			abort()
		}
		e.finished.Add(1)
	})
	if err := errors.Join(failures...); err != nil {
		return nil, err
	}

	var results []InstanceResult
	for i, instance := range e.Instances {
		if samples := e.samples(runs[i*e.Seeds*algorithms:][:e.Seeds*algorithms]); len(samples[0].Runs) > 0 {
			results = append(results, newInstanceResult(instance, samples))
		}
	}
	if results == nil {
		return nil, ErrNothingFinished
	}
	return newComparison(results), nil
}

// samples sorts one instance's runs by algorithm.
func (e *Experiment) samples(runs []*Run) []Sample {
	samples := make([]Sample, len(e.Algorithms))
	for a, name := range e.Algorithms {
		samples[a].Algorithm = name
	}
	for ofSeed := range slices.Chunk(runs, len(samples)) {
		if slices.Contains(ofSeed, nil) {
			continue
		}
		for a, run := range ofSeed {
			samples[a].Runs = append(samples[a].Runs, *run)
		}
	}
	return samples
}

// solve returns nil for a run that was interrupted, since it has not had its budget.
func solve(ctx context.Context, task *sweep.Task, seed int64) (*Run, error) {
	outcome := task.NewRun(seed, sweep.RunOptions{Threads: 1}).Solve(ctx)
	if outcome.Reason == search.Interrupted {
		return nil, nil
	}
	if err := task.Verify(&outcome); err != nil {
		return nil, err
	}
	run := &Run{RunSummary: task.Summary(seed, v1alpha1.PhaseSucceeded, &outcome)}
	if run.Value == nil {
		run.Phase, run.Reason = v1alpha1.PhaseFailed, "NoSchedule"
	}
	for _, step := range outcome.History {
		run.History = append(run.History, v1alpha1.Improvement{Seconds: step.Elapsed.Seconds(), Value: task.Objectives[0].Units(task.Problem, step.Value)})
	}
	return run, nil
}

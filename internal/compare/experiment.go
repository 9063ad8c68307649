// Package compare runs several algorithms on the same instances, seeds and budget, and tests whether they differ.
package compare

import (
	"context"
	"errors"
	"fmt"
	"sync"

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

	mutex sync.Mutex
	runs  map[runKey]Run
}

type runKey struct {
	instance, algorithm int
	seed                int64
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
	e.mutex.Lock()
	defer e.mutex.Unlock()
	return len(e.runs), len(e.Instances) * e.Seeds * len(e.Algorithms)
}

// Record takes in a finished run. Any goroutine may call it.
func (e *Experiment) Record(instance, algorithm int, run Run) {
	e.mutex.Lock()
	defer e.mutex.Unlock()
	if e.runs == nil {
		e.runs = map[runKey]Run{}
	}
	e.runs[runKey{instance, algorithm, run.Seed}] = run
}

// Run gives each run one thread, and verifies its schedules. The algorithms take turns, so that a change in the
// machine's load meets all alike. A run that the end of the context interrupts has not had its budget, and does not count.
func (e *Experiment) Run(ctx context.Context, threads int) (*Comparison, error) {
	ctx, abort := context.WithCancel(ctx)
	defer abort()
	_, total := e.Progress()
	algorithms := len(e.Algorithms)
	failures := make([]error, total)
	search.Parallel(threads, total, func(_, i int) {
		if ctx.Err() != nil {
			return
		}
		instance, algorithm, seed := i/algorithms/e.Seeds, i%algorithms, e.FirstSeed+int64(i/algorithms%e.Seeds)
		task := e.Instances[instance].Tasks[algorithm]
		outcome := task.NewRun(seed, sweep.RunOptions{Threads: 1}).Solve(ctx)
		if outcome.Reason == search.Interrupted {
			return
		}
		if err := task.Verify(&outcome); err != nil {
			failures[i] = fmt.Errorf("%s on %s, seed %d: %w: %w",
				e.Algorithms[algorithm], e.Instances[instance].Name, seed, sweep.ErrWrongResult, err)
			abort()
			return
		}
		e.Record(instance, algorithm, RunOf(task, seed, &outcome))
	})
	if err := errors.Join(failures...); err != nil {
		return nil, err
	}
	return e.Comparison()
}

// Comparison compares the seeds that every algorithm has finished. The runs must have ended.
func (e *Experiment) Comparison() (*Comparison, error) {
	var results []InstanceResult
	for i, instance := range e.Instances {
		if samples := e.samples(i); len(samples[0].Runs) > 0 {
			results = append(results, newInstanceResult(instance, samples))
		}
	}
	if results == nil {
		return nil, ErrNothingFinished
	}
	return newComparison(results), nil
}

// samples sorts one instance's runs by algorithm.
func (e *Experiment) samples(instance int) []Sample {
	samples := make([]Sample, len(e.Algorithms))
	for a, name := range e.Algorithms {
		samples[a].Algorithm = name
	}
	for seed := e.FirstSeed; seed < e.FirstSeed+int64(e.Seeds); seed++ {
		var ofSeed []Run
		for a := range samples {
			if run, finished := e.runs[runKey{instance, a, seed}]; finished {
				ofSeed = append(ofSeed, run)
			}
		}
		if len(ofSeed) < len(samples) {
			continue
		}
		for a, run := range ofSeed {
			samples[a].Runs = append(samples[a].Runs, run)
		}
	}
	return samples
}

// RunOf describes a verified outcome.
func RunOf(task *sweep.Task, seed int64, outcome *search.Outcome) Run {
	run := Run{RunSummary: task.Summary(seed, v1alpha1.PhaseSucceeded, outcome)}
	if run.Value == nil {
		run.Phase, run.Reason = v1alpha1.PhaseFailed, v1alpha1.ReasonNoSchedule
	}
	for _, step := range outcome.History {
		value := task.Objectives[0].Units(task.Problem, step.Value)
		run.History = append(run.History, v1alpha1.Improvement{Seconds: step.Elapsed.Seconds(), Value: value})
	}
	return run
}

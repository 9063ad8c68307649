package main

import (
	"context"
	"fmt"
	"math"
	"sync"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/sweep"
)

// localSweep runs a task's seeds in this process.
type localSweep struct {
	task       *sweep.Task
	firstSeed  int64
	seeds      int32
	onFirstHit bool
	// writingTime is kept back from the time limit.
	writingTime time.Duration

	mutex    sync.Mutex
	merged   *sweep.Sweep
	running  map[int64]*sweep.Run
	finished int
	// best is the least value of the first objective so far, to show.
	best float64
	// failure is why failedSeed, the lowest that failed, gave no schedule.
	failure    error
	failedSeed int64
}

func newLocalSweep(task *sweep.Task, spec *v1alpha1.ScheduleProblemSpec, writingTime time.Duration) *localSweep {
	s := &localSweep{
		task:        task,
		onFirstHit:  spec.Stop.OnFirstHit,
		writingTime: writingTime,
		merged:      task.NewSweep(sweep.EverySchedule),
		running:     map[int64]*sweep.Run{},
		best:        math.Inf(1),
	}
	s.firstSeed, s.seeds = sweep.Seeds(spec)
	return s
}

// run gives each seed a thread, and shares out the threads that are left. It fails where no seed finds a schedule.
func (s *localSweep) run(ctx context.Context, threads int) (*sweep.Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	workers := min(threads, int(s.seeds))
	search.Parallel(workers, int(s.seeds), func(_, index int) {
		if index > 0 && ctx.Err() != nil {
			return
		}
		options := sweep.RunOptions{Threads: 1}
		if index < workers {
			options.Threads = (threads + workers - 1 - index) / workers
			options.Spent = time.Since(began) + s.writingTime
		}
		seed := s.firstSeed + int64(index)
		outcome := s.start(seed, options).Solve(ctx)
		if s.finish(seed, &outcome) && s.onFirstHit {
			cancel()
		}
	})
	if s.merged.Best() == nil {
		return nil, s.failure
	}
	return s.merged.Result(s.seeds), nil
}

func (s *localSweep) start(seed int64, options sweep.RunOptions) *sweep.Run {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.running[seed] = s.task.NewRun(seed, options)
	return s.running[seed]
}

func (s *localSweep) finish(seed int64, outcome *search.Outcome) (targetReached bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.running, seed)
	s.finished++
	s.observe(seed, outcome)
	if err := s.merged.Add(seed, v1alpha1.PhaseSucceeded, outcome); err != nil && (s.failure == nil || seed < s.failedSeed) {
		s.failure, s.failedSeed = err, seed
	}
	return s.merged.TargetReached()
}

func (s *localSweep) observe(seed int64, outcome *search.Outcome) {
	if value := s.task.Summary(seed, v1alpha1.PhaseRunning, outcome).Value; value != nil {
		s.best = min(s.best, *value)
	}
}

// progress returns the share of the sweep's budget that is spent, and a line on where it stands.
func (s *localSweep) progress() (share float64, line string) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	done, budget := float64(s.finished), s.task.Budget()
	for seed, run := range s.running {
		snapshot := run.Snapshot()
		s.observe(seed, &snapshot)
		done += max(shareOf(int64(snapshot.Elapsed), int64(budget.TimeLimit)), shareOf(snapshot.Iterations, budget.Iterations))
	}

	first := s.task.Objectives[0]
	line = "looking for a first schedule"
	if !math.IsInf(s.best, 1) {
		line = fmt.Sprintf("%s %s, bound %s", first, sweep.Number(s.best), sweep.Number(first.Units(s.task.Problem, s.task.Bounds[first])))
	}
	if s.seeds > 1 {
		line += fmt.Sprintf(", seeds %d/%d", s.finished, s.seeds)
	}
	return done / float64(s.seeds), line
}

func shareOf(spent, limit int64) float64 {
	if limit == 0 {
		return 0
	}
	return min(1, float64(spent)/float64(limit))
}

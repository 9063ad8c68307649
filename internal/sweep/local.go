package sweep

import (
	"context"
	"math"
	"sync"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
)

// Local runs a task's seeds in this process.
type Local struct {
	task       *Task
	firstSeed  int64
	seeds      int32
	onFirstHit bool

	mutex    sync.Mutex
	merged   *Sweep
	running  map[int64]*Run
	finished int
	// best is the least value of the first objective so far, to show.
	best float64
	// failure is why failedSeed, the lowest that failed, gave no schedule.
	failure    error
	failedSeed int64
}

// NewLocal prepares the seeds that the spec asks for.
func NewLocal(task *Task, spec *v1alpha1.ScheduleProblemSpec) *Local {
	s := &Local{
		task:       task,
		onFirstHit: spec.Stop.OnFirstHit,
		merged:     task.NewSweep(EverySchedule),
		running:    map[int64]*Run{},
		best:       math.Inf(1),
	}
	s.firstSeed, s.seeds = Seeds(spec)
	return s
}

// Run gives each seed a thread, and shares out the threads that are left. It fails where no seed finds a schedule.
// The time limit of the first seeds counts from began.
func (s *Local) Run(ctx context.Context, threads int, began time.Time) (*Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	workers := min(threads, int(s.seeds))
	search.Parallel(workers, int(s.seeds), func(_, index int) {
		if index > 0 && ctx.Err() != nil {
			return
		}
		options := RunOptions{Threads: 1}
		if index < workers {
			options.Threads = (threads + workers - 1 - index) / workers
			options.Spent = time.Since(began)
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

func (s *Local) start(seed int64, options RunOptions) *Run {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.running[seed] = s.task.NewRun(seed, options)
	return s.running[seed]
}

func (s *Local) finish(seed int64, outcome *search.Outcome) (targetReached bool) {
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

func (s *Local) observe(seed int64, outcome *search.Outcome) {
	if value := s.task.Summary(seed, v1alpha1.PhaseRunning, outcome).Value; value != nil {
		s.best = min(s.best, *value)
	}
}

// Failure says, after Run, why the lowest seed that failed gave no schedule. It is nil where none failed.
func (s *Local) Failure() error {
	return s.failure
}

// Progress is where a local sweep stands.
type Progress struct {
	// Share is the part of the budget that is spent.
	Share float64
	// Best is the least value of the first objective so far, or nil.
	Best            *float64
	Finished, Seeds int
}

// Progress may be called from any goroutine.
func (s *Local) Progress() Progress {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	done, budget := float64(s.finished), s.task.Budget()
	for seed, run := range s.running {
		snapshot := run.Snapshot()
		s.observe(seed, &snapshot)
		done += max(shareOf(int64(snapshot.Elapsed), int64(budget.TimeLimit)), shareOf(snapshot.Iterations, budget.Iterations))
	}

	progress := Progress{Share: done / float64(s.seeds), Finished: s.finished, Seeds: int(s.seeds)}
	if !math.IsInf(s.best, 1) {
		progress.Best = new(s.best)
	}
	return progress
}

func shareOf(spent, limit int64) float64 {
	if limit == 0 {
		return 0
	}
	return min(1, float64(spent)/float64(limit))
}

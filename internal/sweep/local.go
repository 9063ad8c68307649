package sweep

import (
	"context"
	"maps"
	"math"
	"slices"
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
	// joined is what the present round began from.
	joined *search.Outcome

	mutex   sync.Mutex
	merged  *Sweep
	round   int
	running map[int64]*Run
	// latest holds the last outcome of each cooperating seed, ended or not.
	latest map[int64]*search.Outcome
	ended  map[int64]bool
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
		round:      1,
		running:    map[int64]*Run{},
		latest:     map[int64]*search.Outcome{},
		ended:      map[int64]bool{},
		best:       math.Inf(1),
	}
	s.firstSeed, s.seeds = Seeds(spec)
	return s
}

// Run solves all seeds, round by round. It fails where no seed finds a schedule. The time limit of the first seeds
// counts from began.
func (s *Local) Run(ctx context.Context, threads int, began time.Time) (*Result, error) {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	spent := time.Since(began)
	s.runRound(ctx, cancel, threads, spent)
	for s.task.Cooperates() {
		joining := time.Now()
		join := s.join()
		if ctx.Err() != nil || len(s.ended) == int(s.seeds) {
			s.conclude(join)
			break
		}
		s.beginRound(join.Next())
		spent += time.Since(joining)
		s.runRound(ctx, cancel, threads, spent)
	}
	if s.merged.Best() == nil {
		return nil, s.failure
	}
	return s.merged.Result(s.seeds), nil
}

// runRound gives each seed that has not ended a thread, and shares out the threads that are left.
func (s *Local) runRound(ctx context.Context, cancel func(), threads int, spent time.Duration) {
	var seeds []int64
	for seed := s.firstSeed; seed < s.firstSeed+int64(s.seeds); seed++ {
		if !s.ended[seed] {
			seeds = append(seeds, seed)
		}
	}
	workers := min(threads, len(seeds))
	search.Parallel(workers, len(seeds), func(_, index int) {
		if index > 0 && ctx.Err() != nil {
			return
		}
		options := RunOptions{Threads: 1, Round: s.round, Joined: s.joined}
		if index < workers {
			options.Threads = (threads + workers - 1 - index) / workers
			options.Spent = spent
		}
		outcome := s.start(seeds[index], options).Solve(ctx)
		if s.finish(seeds[index], &outcome) && s.onFirstHit {
			cancel()
		}
	})
}

func (s *Local) start(seed int64, options RunOptions) *Run {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	options.Resume = s.latest[seed]
	s.running[seed] = s.task.NewRun(seed, options)
	return s.running[seed]
}

func (s *Local) finish(seed int64, outcome *search.Outcome) (targetReached bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	delete(s.running, seed)
	s.observe(seed, outcome)
	if s.task.Cooperates() {
		s.latest[seed] = outcome
	}
	if outcome.Reason == search.Interrupted || s.task.EndsSeed(s.round, outcome) {
		s.end(seed, outcome)
	}
	return s.merged.TargetReached()
}

// end takes a seed's last outcome into the result.
func (s *Local) end(seed int64, outcome *search.Outcome) {
	s.ended[seed] = true
	err := s.merged.Add(seed, v1alpha1.PhaseSucceeded, outcome)
	if err != nil && (s.failure == nil || seed < s.failedSeed) {
		s.failure, s.failedSeed = err, seed
	}
}

func (s *Local) join() *Join {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	join := s.task.NewJoin(s.round, s.joined)
	for seed, outcome := range s.latest {
		if join.Add(seed, outcome) != nil {
			// The result rejects it too, and records why.
			s.end(seed, outcome)
			delete(s.latest, seed)
		}
	}
	return join
}

func (s *Local) beginRound(joined *search.Outcome) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.observe(s.firstSeed, joined)
	s.joined = joined
	s.round++
}

// conclude completes the result with the seeds that an interruption has left between two rounds, and the last join.
func (s *Local) conclude(join *Join) {
	last := join.Last()
	s.mutex.Lock()
	defer s.mutex.Unlock()
	for _, seed := range slices.Sorted(maps.Keys(s.latest)) {
		if outcome := s.latest[seed]; !s.ended[seed] {
			outcome.Reason, outcome.Replayable = search.Interrupted, false
			outcome.Points = s.task.finalPoints(outcome.Points)
			s.end(seed, outcome)
		}
	}
	s.merged.AddJoined(last)
	s.merged.SetRound(s.round)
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
	Round, Rounds   int
}

// Progress may be called from any goroutine.
func (s *Local) Progress() Progress {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	done, budget := float64(len(s.ended)), s.task.Budget()
	spentBy := func(outcome *search.Outcome) float64 {
		return max(shareOf(int64(outcome.Elapsed), int64(budget.TimeLimit)), shareOf(outcome.Iterations, budget.Iterations))
	}
	for seed, outcome := range s.latest {
		if !s.ended[seed] && s.running[seed] == nil {
			done += spentBy(outcome)
		}
	}
	for seed, run := range s.running {
		snapshot := run.Snapshot()
		s.observe(seed, &snapshot)
		done += spentBy(&snapshot)
	}

	progress := Progress{
		Share: done / float64(s.seeds), Finished: len(s.ended), Seeds: int(s.seeds),
		Round: s.round, Rounds: s.task.Rounds(),
	}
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

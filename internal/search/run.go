// Package search is what all algorithms share: the evolution loop, stop rules, Pareto archive and random numbers.
package search

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Algorithm is a search that improves a population generation by generation.
type Algorithm interface {
	// DefaultStop applies when the user gives neither a time nor an iteration limit.
	DefaultStop() Stop
	// Start builds the first population. It offers at least one schedule, even to a run that has stopped.
	Start(run *Run) Population
}

// Population is an algorithm's state within one run.
type Population interface {
	// Evolve makes one generation, and returns early once the run has stopped. It returns false when the
	// algorithm has nothing more to try.
	Evolve() bool
}

// Config describes one run.
type Config struct {
	Problem *shop.Problem
	// Objectives are the requested ones. There is at least one.
	Objectives []objective.Objective
	// Lexicographic minimises the objectives in their order, in place of a Pareto set.
	Lexicographic bool
	// Bounds holds a lower bound for each objective.
	Bounds  objective.Values
	Seed    int64
	Threads int
	Stop    Stop
	// Spent is the part of the time limit that is gone before the search starts, or kept back for after it.
	Spent time.Duration
	// Resume is the checkpoint of an interrupted run to go on from.
	Resume *Outcome
	// Starts are verified plans to begin from, the most promising first. The run ends no worse than any of them.
	Starts []*shop.Schedule
	// Hints are plans that may break rules or lack operations. The search takes their order, options and resources.
	Hints []*shop.Schedule
	// Round is zero for a run that stands alone.
	Round Round
}

// Round places a run among seeds that build on each other's results.
type Round struct {
	// Index counts the rounds from 0, and Member the seeds.
	Index, Count    int
	Member, Members int
}

// Improvement is a moment at which the first objective fell.
type Improvement struct {
	Elapsed time.Duration
	Value   int64
}

// Outcome is what a run has found. That of an unfinished run is its checkpoint.
type Outcome struct {
	// Points are the archive's. They are empty where no schedule kept every hard limit.
	Points []Point
	// NearMiss is the schedule that misses the hard limits by least, where none keeps them.
	NearMiss   *shop.Schedule
	History    []Improvement
	Iterations int64
	// Moves counts the steps of local search.
	Moves   int64
	Elapsed time.Duration
	Reason  Reason
	// Replayable is true when neither the clock nor an interruption had a say in the result.
	Replayable bool
}

// Run is one seed's search. Its methods may be called from any thread, but RNG and Archive belong to the one that solves.
type Run struct {
	Config
	Ranking Ranking
	RNG     *RNG
	// OwnStop is true where Stop is the algorithm's default, as the user gave no limit.
	OwnStop bool

	began   time.Time
	expired atomic.Bool
	reached atomic.Bool
	moves   atomic.Int64
	// unrepeatable is set once the clock or a checkpoint has had a say.
	unrepeatable atomic.Bool
	// overdue is set once a run with both limits has fallen behind the clock.
	overdue atomic.Bool

	mutex          sync.Mutex
	archive        *Archive
	nearMiss       *shop.Schedule
	leastViolation shop.Time
	breaksTies     bool
	history        []Improvement
	iterations     int64
}

// NewRun prepares a run, whose clock starts now.
func NewRun(config Config) *Run {
	config.Threads = max(1, config.Threads)
	ranking := NewRanking(config.Problem, config.Objectives, config.Lexicographic)
	r := &Run{
		Config:  config,
		Ranking: ranking,
		RNG:     NewRNG(uint64(config.Seed)),
		began:   time.Now(),
		archive: ranking.NewArchive(config.Problem),
	}
	if from := config.Resume; from != nil {
		r.began = r.began.Add(-from.Elapsed)
		r.iterations, r.history = from.Iterations, slices.Clone(from.History)
		r.unrepeatable.Store(true)
		r.moves.Store(from.Moves)
		// A fresh stream, or the run would repeat what it tried before.
		r.RNG = NewRNG(r.RNG.Uint64() + uint64(from.Elapsed))
		for _, point := range from.Points {
			r.add(point)
		}
	}
	for _, start := range config.Starts {
		r.Offer(start)
	}
	return r
}

// Solve evolves the algorithm's population until a stop rule holds or the context ends.
func (r *Run) Solve(ctx context.Context, algorithm Algorithm) Outcome {
	if r.OwnStop = !r.Stop.Limited(); r.OwnStop {
		own := algorithm.DefaultStop()
		r.Stop.TimeLimit, r.Stop.Iterations = own.TimeLimit, own.Iterations
	}
	expire := func() { r.expired.Store(true) }
	defer context.AfterFunc(ctx, expire)()
	if r.Stop.TimeLimit > 0 {
		defer time.AfterFunc(r.TimeLeft(), expire).Stop()
	}

	population := algorithm.Start(r)
	more := true
	for more && !r.Stopped() && !r.iterationsSpent() {
		more = population.Evolve()
		if !r.Expired() {
			r.mutex.Lock()
			r.iterations++
			r.mutex.Unlock()
		}
	}

	cutShort := r.Expired()
	outcome := r.Snapshot()
	outcome.Reason = r.reason(ctx, more)
	outcome.Replayable = !r.unrepeatable.Load() && !cutShort
	return outcome
}

func (r *Run) reason(ctx context.Context, more bool) Reason {
	switch {
	case r.reached.Load() && r.onTarget():
		return TargetReached
	case r.reached.Load() && r.atBounds():
		return BoundReached
	case r.reached.Load() || !more && !r.Expired():
		return Completed
	case r.iterationsSpent():
		return IterationLimit
	case ctx.Err() != nil:
		return Interrupted
	default:
		return TimeLimit
	}
}

func (r *Run) iterationsSpent() bool {
	return r.Stop.Iterations > 0 && r.iterations >= r.Stop.Iterations
}

// Expired reports whether the time is up or the run was interrupted. It is cheap enough for an inner loop.
func (r *Run) Expired() bool {
	return r.expired.Load()
}

// Stopped reports whether the run has expired or an offered schedule has met the goal.
func (r *Run) Stopped() bool {
	return r.expired.Load() || r.reached.Load()
}

// Goal returns the value of the first objective that ends the run, or -1 where none does.
func (r *Run) Goal() int64 {
	goal := int64(-1)
	if len(r.Objectives) == 1 {
		goal = r.Bounds[r.Objectives[0]]
	}
	if r.Stop.Target != nil {
		goal = max(goal, *r.Stop.Target)
	}
	return goal
}

// BreakTies keeps the run going once the objective is at its bound, for an algorithm that then breaks ties and ends
// by itself. A target still ends it.
func (r *Run) BreakTies() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	r.breaksTies = true
	r.reached.Store(r.onTarget())
}

// Conclude ends the run, for an algorithm that has nothing left to gain.
func (r *Run) Conclude() {
	r.reached.Store(true)
}

// AtBounds reports whether the best schedule is proven optimal in every requested objective.
func (r *Run) AtBounds() bool {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	return r.atBounds()
}

func (r *Run) atBounds() bool {
	points := r.archive.points
	return len(points) > 0 && !r.Ranking.Pareto() && Covers(r.Objectives, &points[0].Values, &r.Bounds)
}

func (r *Run) onTarget() bool {
	points := r.archive.points
	return len(points) > 0 && r.Stop.Target != nil && points[0].Values[r.Objectives[0]] <= *r.Stop.Target
}

// CountMoves adds steps of local search to the run's count.
func (r *Run) CountMoves(moves int) {
	r.moves.Add(int64(moves))
}

// Archive returns the best trade-offs so far, to read. After a checkpoint it starts with that one's.
func (r *Run) Archive() *Archive {
	return r.archive
}

// Offer shows the run a schedule, which it copies if it is worth keeping. It returns the schedule's values and
// by how much it misses the hard limits.
func (r *Run) Offer(s *shop.Schedule) (values objective.Values, violation shop.Time) {
	score := Evaluate(r.Problem, s)
	r.mutex.Lock()
	defer r.mutex.Unlock()
	switch points := r.archive.points; {
	case len(points) > 0 && points[0].Values == score.Values && points[0].Schedules[0].Equal(s):
		// A lineage offers its best schedule again in each generation that fails.
	case score.Violation == 0 && r.archive.Admits(&score.Values, score.Moved):
		r.add(Point{Values: score.Values, Moved: score.Moved, Schedules: []*shop.Schedule{s.Clone()}, Fingerprints: []uint64{s.Fingerprint()}})
	case len(r.archive.points) == 0 && (r.nearMiss == nil || score.Violation < r.leastViolation):
		r.nearMiss, r.leastViolation = s.Clone(), score.Violation
	}
	return score.Values, score.Violation
}

func (r *Run) add(point Point) {
	r.nearMiss = nil
	r.archive.Add(point)
	best := &r.archive.points[0]
	r.recordImprovement(best.Values[r.Objectives[0]])
	// When replanning, a plan at the bound may still move more than it has to.
	if r.onTarget() || !r.breaksTies && r.atBounds() && best.Moved == 0 {
		r.reached.Store(true)
	}
}

const maxHistory = 64

func (r *Run) recordImprovement(value int64) {
	// Where moves have a price, the best plan can give up some of the objective.
	for len(r.history) > 0 && value > r.history[len(r.history)-1].Value {
		r.history = r.history[:len(r.history)-1]
	}
	if len(r.history) > 0 && value == r.history[len(r.history)-1].Value {
		return
	}
	if len(r.history) >= maxHistory {
		for i := range len(r.history) / 2 {
			r.history[i] = r.history[2*i]
		}
		r.history = r.history[:len(r.history)/2]
	}
	r.history = append(r.history, Improvement{time.Since(r.began), value})
}

// Snapshot returns what the run has found so far.
func (r *Run) Snapshot() Outcome {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	points := slices.Clone(r.archive.points)
	for i := range points {
		points[i].Fingerprints = slices.Clone(points[i].Fingerprints)
	}
	return Outcome{
		Points:     points,
		NearMiss:   r.nearMiss,
		History:    slices.Clone(r.history),
		Iterations: r.iterations,
		Moves:      r.moves.Load(),
		Elapsed:    time.Since(r.began),
	}
}

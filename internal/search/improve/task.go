package improve

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Origin says where the schedule to improve came from.
type Origin int

const (
	// Constructed is a schedule from Construct.
	Constructed Origin = iota
	// Recombined is a schedule from Recombine.
	Recombined
	// Elite is a schedule that was improved before: by its lineage, in an earlier stage, or up to a checkpoint.
	Elite
	// Seeded is a schedule that a seeder has made, or that the run was given to start from.
	Seeded
)

// Task is the making of one offspring.
type Task struct {
	Goal   search.Goal
	RNG    *search.RNG
	Origin Origin
	// Index counts the stage's tasks from 0, and Generation its generations.
	Index, Generation int
	// Moves is the most moves of local search to make.
	Moves int
	// Thread numbers the caller. Threads is how many the task may use, which is 1 but in a lineage.
	Thread, Threads int
	// Repeatable says that the result may depend neither on Threads nor on the clock.
	Repeatable bool
	// Stretch is the part of a large plan to improve.
	Stretch Stretch
	// Incumbent is the run's best schedule when the generation began, to read. It may be nil.
	Incumbent *shop.Schedule
	// Host links the task to a run. Without one, only Moves ends the task and offers are dropped.
	Host Host
}

// Host is a run as one task sees it. Task's methods describe it. Any thread may call Expired and CountMoves.
type Host interface {
	Expired() bool
	// Pace returns the task's age and the stage's progress, given the share of its moves that the task has made.
	Pace(done float64) (age, progress float64)
	CountMoves(moves int)
	Wants(score *search.Score) bool
	Offer(s *shop.Schedule)
}

// Expired reports whether the task's time is up. It is cheap enough for an inner loop.
func (t *Task) Expired() bool {
	return t.Host != nil && t.Host.Expired()
}

// Age returns how much of the task is over after so many moves, from 0 to 1: by its moves or by its time, whichever
// runs out first.
func (t *Task) Age(moves int) float64 {
	age, _ := t.pace(moves)
	return age
}

// Progress is Age for the whole stage, over all rounds of cooperating seeds, by which a lineage paces itself.
func (t *Task) Progress(moves int) float64 {
	_, progress := t.pace(moves)
	return progress
}

func (t *Task) pace(moves int) (age, progress float64) {
	done := min(1, float64(moves)/float64(max(1, t.Moves)))
	if t.Host == nil {
		return done, done
	}
	return t.Host.Pace(done)
}

// CountMoves adds moves of local search to the run's count.
func (t *Task) CountMoves(moves int) {
	if t.Host != nil {
		t.Host.CountMoves(moves)
	}
}

// Wants reports whether a schedule with this score would be a new best or a new trade-off.
func (t *Task) Wants(score *search.Score) bool {
	return t.Host != nil && t.Host.Wants(score)
}

// Offer shows the run a timed schedule met on the way, at the cost of measuring and copying it. A long task offers its
// best now and then, so that progress and checkpoints have it. What Improve returns is offered anyway.
func (t *Task) Offer(s *shop.Schedule) {
	if t.Host != nil {
		t.Host.Offer(s)
	}
}

package memetic

import (
	"sync/atomic"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// publishInterval is how often a long task passes what it has found on to the run, where the clock sets the pace.
const publishInterval = 100 * time.Millisecond

// task is an improver's task and its improve.Host. It keeps what it finds to itself until it is published.
type task struct {
	improve.Task
	stage *stage
	// share is the most of the stage that the task may take, and from and until are the run's progress at its ends.
	share, from, until float64
	late               atomic.Bool

	found       *search.Archive
	publishedAt time.Time
	child       *individual
	// unpublished is true while the run has not seen the child.
	unpublished bool
}

// begin starts the task's clock, and returns the function that stops it.
func (t *task) begin() (end func()) {
	st := t.stage
	t.from, t.until = st.run.Progress(), st.until
	if t.Repeatable {
		return func() {}
	}
	// A task takes the rest of the stage rather than leave too little for another.
	if allowed := float64(t.share * (st.until - st.from)); t.from+float64(1.5*allowed) < st.until {
		t.until = t.from + allowed
	}
	timer := time.AfterFunc(time.Duration((t.until-t.from)*float64(st.run.SearchTime())), func() { t.late.Store(true) })
	return func() { timer.Stop() }
}

func (t *task) finish(s *shop.Schedule) {
	t.child, t.unpublished = &individual{Schedule: s}, true
	if t.stage.plan.Population > 1 {
		t.child.score = search.Evaluate(t.stage.problem, s)
	}
	if !t.Repeatable {
		t.publish()
	}
}

// publish offers the run the child, and what was found on the way to it.
func (t *task) publish() {
	st := t.stage
	if t.unpublished {
		st.offer(t.child.Schedule, t.Thread)
	}
	found := t.found.Points()
	for i := range found {
		for _, s := range found[i].Schedules {
			st.offer(s, t.Thread)
		}
	}
	t.found, t.unpublished, t.publishedAt = t.found.Outline(), false, time.Now()
}

func (st *stage) offer(s *shop.Schedule, thread int) {
	if st.seeding == nil {
		s = st.simple.Restore(s)
	} else {
		st.seeding.note(s)
		s = st.seeding.repair(s, thread, false)
	}
	if s == nil {
		return
	}
	score := search.Score{Moved: st.run.Problem.Moved(s)}
	score.Values, score.Violation = st.run.Offer(s)
	if st.wanted.Reached(&score) {
		st.reached.Store(true)
	}
}

func (t *task) Expired() bool {
	st := t.stage
	return st.run.Expired() || !t.Repeatable && (t.late.Load() || st.reached.Load() || st.run.Stopped())
}

func (t *task) Pace(done float64) (age, progress float64) {
	st := t.stage
	now := st.run.ProgressWithin(done)
	switch {
	case !st.run.ByClock():
		return done, st.progressOverRounds(now)
	case now >= t.until:
		return 1, st.progressOverRounds(now)
	default:
		return max(done, (now-t.from)/(t.until-t.from)), st.progressOverRounds(now)
	}
}

func (t *task) CountMoves(moves int) {
	t.stage.run.CountMoves(moves)
}

func (t *task) Wants(score *search.Score) bool {
	return t.found.Gains(score)
}

func (t *task) Offer(s *shop.Schedule) {
	score := search.Evaluate(t.stage.problem, s)
	if score.Violation > 0 || !t.found.Admits(&score.Values, score.Moved) {
		return
	}
	t.found.Add(search.Point{Values: score.Values, Moved: score.Moved, Schedules: []*shop.Schedule{s.Clone()}})
	if !t.Repeatable && time.Since(t.publishedAt) >= publishInterval {
		t.publish()
	}
}

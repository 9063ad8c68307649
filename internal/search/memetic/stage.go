package memetic

import (
	"cmp"
	"slices"
	"sync/atomic"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// countedThreads is the number of threads that a plan assumes where iterations are counted, since the result may then
// not depend on the real number.
const countedThreads = 2

// A proven optimum's ties are left alone after so many generations without a gain. Those of a lineage are short.
const tiePatience, lineageTiePatience = 8, 200

// stage pursues one goal with one improver, for a part of the run's budget.
type stage struct {
	Algorithm
	run *search.Run
	// wanted is the goal in the run's problem. The improver sees only problem and goal, their simple forms.
	wanted   search.Goal
	simple   *simplify.Shop
	problem  *shop.Problem
	goal     search.Goal
	improver improve.Improver
	plan     improve.Plan
	// from and until are the run's progress at the stage's start and end.
	from, until float64

	// best is the last incumbent, and simpleBest its simple form.
	best, simpleBest *shop.Schedule
	// seeding is set where the problem is a relaxation. Its simpleBest is its own best, with simpleScore.
	seeding     *seeding
	simpleScore search.Score

	// warm says that a seeding has gone before, and seeds are the schedules to start from.
	warm  bool
	seeds []*shop.Schedule
	// impatient says that nothing else waits for the budget, so the stage should end once it stops gaining.
	impatient bool
	// failures counts the generations that left the run's best schedule as it was, and halves with each gain.
	failures int

	tasks, generations int
	reached            atomic.Bool
}

// individual is a schedule that an improver has returned.
type individual struct {
	*shop.Schedule
	// score is set only where individuals compete, in a population.
	score search.Score
}

func newStage(run *search.Run, a Algorithm, goal search.Goal, simple *simplify.Shop, until float64) *stage {
	return newStageWith(run, a, goal, simple, methodFor(simple.Problem, &simple.Goal).New(simple.Problem), until)
}

func newStageWith(
	run *search.Run, a Algorithm, goal search.Goal, simple *simplify.Shop, improver improve.Improver, until float64,
) *stage {
	return &stage{
		Algorithm: a, run: run, wanted: goal, simple: simple, problem: simple.Problem, goal: simple.Goal,
		from: run.Progress(), until: until, improver: improver,
	}
}

// makePlan asks the improver for a plan, which the user's parameters overrule.
func (st *stage) makePlan(refining bool) {
	run, share := st.run, st.until-st.run.Progress()
	budget := improve.Budget{
		Goal: st.goal, Population: st.Population, Refining: refining, Cooperating: run.Round.Count > 1,
	}
	if run.ByClock() {
		budget.Seconds, budget.Threads = max(share*run.SearchTime().Seconds(), 1e-3), run.Threads
	} else {
		budget.Iterations = max(1, int64(float64(share*float64(run.Stop.Iterations))+0.5))
		budget.Threads = countedThreads
	}
	plan := st.improver.Plan(budget)
	switch {
	case refining:
		plan.Population, plan.Offspring = 0, budget.Threads
	case st.Population > 0 && st.Population != plan.Population:
		plan.Population, plan.Offspring = st.Population, st.Population
	case plan.Population == 1 || plan.Offspring == 0:
		plan.Offspring = plan.Population
	}
	plan.Moves, plan.Share = cmp.Or(st.TabuMoves, plan.Moves), cmp.Or(plan.Share, 1)
	st.plan = plan
}

// progressAt converts the run's progress to the stage's.
func (st *stage) progressAt(run float64) float64 {
	if run >= st.until {
		return 1
	}
	return (run - st.from) / (st.until - st.from)
}

// progressOverRounds is progressAt for a search that goes on through all rounds.
func (st *stage) progressOverRounds(run float64) float64 {
	round := st.run.Round
	if round.Count <= 1 || st.seeding != nil {
		return st.progressAt(run)
	}
	return (float64(round.Index) + st.progressAt(run)) / float64(round.Count)
}

func (st *stage) progress() float64 {
	return st.progressAt(st.run.Progress())
}

func (st *stage) over() bool {
	// The generation that has just been made is not counted yet, unless it was the run's first.
	done := 1.0
	if st.from == 0 && st.generations == 1 && !st.warm {
		done = 0
	}
	patience := tiePatience
	if st.plan.Population == 1 {
		patience = lineageTiePatience
	}
	spent := st.until < 1 && st.run.ProgressWithin(done) >= st.until
	return st.reached.Load() || st.impatient && st.failures >= patience || spent
}

func (st *stage) extend(until float64) {
	st.until = until
	st.reached.Store(false)
}

// bestCost returns what the run's best schedule costs by the stage's goal.
func (st *stage) bestCost() int64 {
	if points := st.run.Archive().Points(); len(points) > 0 {
		return st.wanted.Cost(points[0].Score())
	}
	return shop.Never
}

// incumbent returns the run's best schedule for the stage's goal, or nil.
func (st *stage) incumbent() *shop.Schedule {
	points := st.run.Archive().Points()
	if len(points) == 0 || st.seeding != nil {
		return st.simpleBest
	}
	best := slices.MinFunc(points, func(p, q search.Point) int { return st.wanted.Compare(p.Score(), q.Score()) })
	if s := best.Schedules[0]; s != st.best {
		st.best, st.simpleBest = s, st.simple.Reduce(s)
	}
	return st.simpleBest
}

// newTasks returns the tasks of one generation.
func (st *stage) newTasks(count int) []*task {
	tasks, incumbent := make([]*task, count), st.incumbent()
	for i := range tasks {
		t := &task{stage: st, share: st.plan.Share, found: st.newArchive()}
		t.Task = improve.Task{
			Goal: st.goal, RNG: st.run.RNG.Split(), Index: st.tasks + i, Generation: st.generations,
			Moves: st.plan.Moves, Threads: 1, Repeatable: !st.run.ByClock(), Incumbent: incumbent, Host: t,
			Stretch: stretchOf(st.run.Problem, st.run.Round),
		}
		if st.plan.Population == 1 {
			t.Threads = st.run.Threads
		}
		tasks[i] = t
	}
	st.tasks += count
	st.generations++
	return tasks
}

// newArchive returns the archive for what one task finds on its way.
func (st *stage) newArchive() *search.Archive {
	if st.goal.Pareto != nil {
		return st.run.Archive().Outline()
	}
	return st.run.Ranking.NewArchive(st.problem)
}

// raise makes each task's offspring, on all threads, and offers them to the run in the tasks' order.
func (st *stage) raise(tasks []*task, offspring func(t *task) *shop.Schedule) []*individual {
	before := st.bestCost()
	search.Parallel(st.run.Threads, len(tasks), func(thread, i int) {
		t := tasks[i]
		t.Thread = thread
		defer t.begin()()
		// The run's first task is done whatever the clock says, so that there is a schedule.
		if !t.Expired() || i == 0 && t.Incumbent == nil {
			t.finish(offspring(t))
		}
	})
	var children []*individual
	for _, t := range tasks {
		t.publish()
		if t.child != nil {
			children = append(children, t.child)
		}
	}
	st.failures++
	if st.bestCost() < before {
		st.failures /= 2
	}
	if learner, learns := st.improver.(improve.Learner); learns {
		learner.Learn()
	}
	return children
}

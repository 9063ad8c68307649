// Package improve is the contract between the default solver and the local searches that improve its offspring.
// Each search lives in a package below this one, and declares a Method.
package improve

import (
	"slices"
	"sync"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// LargeShop is the number of operations beyond which one lineage gains more than a population.
const LargeShop = 2500

// Method says what a local search supports. It is given nothing else.
type Method struct {
	Name       string
	Features   shop.Features
	Objectives []objective.Objective
	// Ceilings says that it keeps a goal's ceilings on those objectives, and offers the trade-offs between them.
	Ceilings bool
	// Suits narrows the lists further. It may be nil.
	Suits func(p *shop.Problem, goal *search.Goal) bool
	// Share is the part of the first objective's budget that a seeder takes, before the general search goes on from its
	// best. It is nil where the general search has nothing to add.
	Share func(p *shop.Problem) float64
	// New returns an improver for one stage of a run.
	New func(p *shop.Problem) Improver
}

// Supports reports whether the method can pursue a goal on a problem with the given features.
func (m *Method) Supports(p *shop.Problem, features shop.Features, goal *search.Goal) bool {
	if !features.Within(m.Features) || goal.HasCeilings() && !m.Ceilings {
		return false
	}
	for o := range objective.Count {
		needed := o == goal.Objective || m.Ceilings && goal.Involves(o)
		if needed && !slices.Contains(m.Objectives, o) {
			return false
		}
	}
	return m.Suits == nil || m.Suits(p, goal)
}

// Improver makes and improves the schedules of one problem. Tasks with different Thread numbers call it at once.
// With an iteration limit, what it returns may depend only on its arguments and on earlier generations.
type Improver interface {
	// Plan suggests how to spend a budget. It is called once, first.
	Plan(Budget) Plan
	// Construct returns a new, timed schedule, even for a task that has expired. The task with Index 0 asks for a
	// good one quickly, and later tasks for varied ones.
	Construct(t *Task) *shop.Schedule
	// Recombine returns an offspring for Improve, and leaves the parents as they are.
	Recombine(x, y *shop.Schedule, t *Task) *shop.Schedule
	// Improve returns the best timed schedule that it finds from s, which it may change. The caller keeps the result.
	Improve(s *shop.Schedule, t *Task) *shop.Schedule
	// Distance measures how much two schedules differ, in any unit.
	Distance(x, y *shop.Schedule) int
}

// Learner is an Improver that adapts to what its tasks found.
type Learner interface {
	// Learn is called after each generation, while no task runs.
	Learn()
}

// Budget is what one stage of a run may spend.
type Budget struct {
	Goal search.Goal
	// Seconds is the time on the clock. It is 0 where Iterations counts the generations instead.
	Seconds    float64
	Iterations int64
	// Threads does not depend on the computer where Iterations is set.
	Threads int
	// Population is the user's, which overrules the plan's, or 0.
	Population int
	// Cooperating says that the stage is one round of several, between which seeds share their results.
	Cooperating bool
	// Refining says that there is no population: each task is a whole search of its own, mostly from an Elite schedule
	// and under ceilings that differ from task to task. Plan.Moves is then the shortest useful search, and tasks
	// get multiples of it.
	Refining bool
}

// Plan is how an improver would spend a budget.
type Plan struct {
	// Population is the number of survivors. With 1 there is one lineage: each generation is one call of Improve on
	// its previous result, with all threads, so the improver may keep state from call to call.
	Population int
	// Offspring is the number of tasks in a generation. It defaults to Population.
	Offspring int
	// Moves is the most moves of local search for one task.
	Moves int
	// Share is the most of the stage's time that one task may take. It defaults to all that is left.
	Share float64
}

// PerThread holds an improver's working memory, made when a thread first needs it.
type PerThread[T any] struct {
	New func() T

	mutex sync.Mutex
	made  map[int]T
}

// Get returns the memory of a thread.
func (p *PerThread[T]) Get(thread int) T {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	memory, made := p.made[thread]
	if !made {
		if p.made == nil {
			p.made = map[int]T{}
		}
		memory = p.New()
		p.made[thread] = memory
	}
	return memory
}

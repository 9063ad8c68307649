package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// longestRefinement is the most moves of a refining task, as a multiple of the plan's.
	longestRefinement = 12
	// refinementShare is the most of a stage's time that one task may take.
	refinementShare = 0.34
	// One in freshStartPeriod tasks starts from a constructed schedule.
	freshStartPeriod = 3
)

// refinement improves the run's best schedule under ceilings, by searches that get longer while they fail.
type refinement struct {
	*stage
}

func newRefinement(st *stage) *refinement {
	st.makePlan(true)
	return &refinement{stage: st}
}

func (r *refinement) evolve() {
	tasks := r.newTasks(r.plan.Offspring)
	for _, t := range tasks {
		t.share, t.Moves = min(t.share, refinementShare), r.movesAfter(r.failures)
	}
	r.raise(tasks, func(t *task) *shop.Schedule {
		// A fresh start pays where it can be the earlier plan, or once the best schedule has proved hard to leave.
		if t.Index%freshStartPeriod == freshStartPeriod-1 && (r.goal.FewestMoved || r.failures > 1) {
			return r.improver.Improve(r.improver.Construct(&t.Task), &t.Task)
		}
		t.Origin = improve.Elite
		return r.improver.Improve(t.Incumbent.Clone(), &t.Task)
	})
}

// movesAfter returns the moves for a task whose goal others have failed at.
func (st *stage) movesAfter(failures int) int {
	if st.TabuMoves > 0 {
		return st.TabuMoves
	}
	return st.plan.Moves * min(1+failures, longestRefinement)
}

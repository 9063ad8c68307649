package general

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// record keeps a search's best solution. A trial places only a part of the list, so what leaves the search is placed
// once more as a whole.
type record struct {
	bestScore search.Score
	// atBest says that the solution is the best, and is not saved yet.
	atBest bool
	// bestPlan and bestList are the best that was saved. unexported says that result is older than they are.
	bestPlan     *timetable.Plan
	bestList     []int32
	bestMirrored bool
	unexported   bool
	result       *shop.Schedule
	resultScore  search.Score
	offeredAt    int
	exporter     *timetable.Builder
	scratchPlan  *timetable.Plan
}

var worstScore = search.Score{Violation: shop.Never + 1}

func newRecord(m *primitive.Model) record {
	return record{bestPlan: timetable.NewPlan(m), exporter: timetable.NewBuilder(m)}
}

func (r *record) forgetBest() {
	r.bestScore, r.atBest, r.unexported = worstScore, false, false
	r.resultScore, r.result, r.offeredAt = worstScore, nil, 0
}

// saveBest copies the solution if it is the best, before it changes.
func (r *record) saveBest(s *solution) {
	if r.atBest {
		r.bestPlan.Copy(s.plan)
		r.bestList, r.bestMirrored = append(r.bestList[:0], s.list...), s.Mirrored
		r.atBest, r.unexported = false, true
	}
}

// saveTrialBase is saveBest while a trial has rearranged the list.
func (r *record) saveTrialBase(t *trial) {
	r.saveBest(&t.solution)
	copy(r.bestList[t.from:], t.replaced)
}

func (r *record) hasNews(goal *search.Goal) bool {
	return (r.atBest || r.unexported) && goal.Compare(&r.bestScore, &r.resultScore) < 0
}

// bestSchedule returns the best schedule so far, which nobody may change.
func (r *record) bestSchedule(s *solution) *shop.Schedule {
	r.saveBest(s)
	if r.unexported {
		r.unexported = false
		r.keepSchedule(r.export(r.bestPlan, r.bestList, r.bestMirrored), &s.goal)
	}
	return r.result
}

// keepSchedule makes a schedule the result if it is better.
func (r *record) keepSchedule(s *shop.Schedule, goal *search.Goal) {
	score := search.Evaluate(r.exporter.Problem, s)
	if goal.Compare(&score, &r.resultScore) < 0 {
		r.result, r.resultScore = s, score
	}
}

// export places a plan as a whole. One that ran backwards is turned round, and its work brought forward.
func (r *record) export(plan *timetable.Plan, list []int32, mirrored bool) *shop.Schedule {
	b := r.exporter
	b.Rechoice = timetable.OtherResources
	if !mirrored {
		b.Follow(plan, list)
		return b.Schedule()
	}
	if r.scratchPlan == nil {
		r.scratchPlan = timetable.NewPlan(b.Model)
	}
	r.scratchPlan.Copy(plan)
	list = slices.Clone(list)
	makespan := mirrorPlan(r.scratchPlan, list)
	b.Adopt(r.scratchPlan, 0)
	b.AppendAll(list)
	s := b.Schedule()
	if objective.Makespan.AtEnds(b.Problem, s.End) > makespan || b.Problem.Violation(s) > 0 {
		b.Follow(r.scratchPlan, list)
		s = b.Schedule()
	}
	return s
}

// mirrorPlan turns a plan and its list round in time, and returns the makespan.
func mirrorPlan(plan *timetable.Plan, list []int32) (makespan shop.Time) {
	for _, op := range list {
		makespan = max(makespan, plan.Bookings[op].End)
	}
	for _, op := range list {
		booking := &plan.Bookings[op]
		booking.Start, booking.End = makespan-booking.End, makespan-booking.Start
	}
	slices.Reverse(list)
	slices.SortStableFunc(list, func(a, b int32) int {
		x, y := &plan.Bookings[a], &plan.Bookings[b]
		if x.Start != y.Start {
			return cmp.Compare(x.Start, y.Start)
		}
		// What opened a batch opens it again.
		return cmp.Or(cmp.Compare(x.End, y.End), cmp.Compare(y.Work, x.Work))
	})
	return makespan
}

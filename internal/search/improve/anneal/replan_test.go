package anneal_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/anneal"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

var replanned = anneal.Replanned

func TestUnchangedOptimalPlanStays(t *testing.T) {
	for seed := range uint64(*tinyShops / 2) {
		p, o := tinyShop(seed), objective.Objective(seed)%objective.Count
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			earlier := solve(t, configFor(p, tinyIterations, o)).Points[0]
			again := solve(t, configFor(replanned(p, earlier.Schedules[0], shop.Time(seed%8)), tinyIterations, o)).Points[0]
			if again.Moved != 0 || again.Values[o] != earlier.Values[o] {
				t.Errorf("moved %d, and went from %d to %d", again.Moved, earlier.Values[o], again.Values[o])
			}
		})
	}
}

// fewestMoved tries every order and choice with every set of operations held back to their earlier starts.
func fewestMoved(p *shop.Problem, o objective.Objective) (value int64, moved int) {
	value = shop.Never
	for holds := range 1 << len(p.Ops) {
		q := *p
		q.Ops = slices.Clone(p.Ops)
		for op := range q.Ops {
			if holds>>op&1 == 1 {
				q.Ops[op].Earliest = max(q.Ops[op].Earliest, p.Baseline[op].Start)
			}
		}
		shoptest.Each(&q, func(s *shop.Schedule) {
			if v, m := objective.Measure(p, s)[o], p.Moved(s); v < value || v == value && m < moved {
				value, moved = v, m
			}
		})
	}
	return value, moved
}

func TestBreakdownMovesTheFewestOperations(t *testing.T) {
	for seed := range uint64(*tinyShops / 2) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 3, Machines: 2, Ops: 6, Features: shoptest.All &^ shoptest.Pins})
		p, o := replanned(p, shoptest.RandomSchedule(p, seed), shop.Time(seed%5)), objective.Objective(seed)%objective.Count
		p.Machines[0].Calendar = calendar.New(0, []shop.Span{{Start: 10, End: 16}})
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			value, moved := fewestMoved(p, o)
			if got := solve(t, configFor(p, tinyIterations, o)).Points[0]; got.Values[o] != value || got.Moved != moved {
				t.Errorf("got %d with %d moved, want %d with %d", got.Values[o], got.Moved, value, moved)
			}
		})
	}
}

func TestReplanningEndsWhenOnlyForcedMovesAreLeft(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 12, Machines: 6, Ops: 48})
	earlier := shoptest.RandomSchedule(p, 1)
	p = replanned(p, earlier, 0)
	// The last operation loses its start, and every plan has the same workload.
	last := int32(slices.Index(earlier.End, slices.Max(earlier.End)))
	p.Ops[last].Earliest = earlier.Start[last] + 1
	outcome := solve(t, configFor(p, 1000, objective.TotalWorkload))
	if outcome.Reason != search.BoundReached || outcome.Points[0].Moved != 1 {
		t.Errorf("ended with %s and %d moved", outcome.Reason, outcome.Points[0].Moved)
	}
}

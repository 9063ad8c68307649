package nowait

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/improvetest"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/search/timetable"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// randomLine has, with extras, fixed lags, setups, changeovers and a common release.
func randomLine(seed uint64, jobs, machines int, extras bool) *shop.Problem {
	rng, routes := search.NewRNG(seed), make([][][]shop.Option, jobs)
	for j := range routes {
		for m := range int32(machines) {
			routes[j] = append(routes[j], []shop.Option{{Machine: m, Duration: shop.Time(1 + rng.IntN(99))}})
		}
	}
	p := shoptest.FromRoutes(machines, routes)
	for op := range p.Ops {
		o := &p.Ops[op]
		if extras {
			o.Lag, o.Setup, o.Family, o.Earliest = shop.Time(rng.IntN(9)), shop.Time(rng.IntN(9)), int32(rng.IntN(2)), 5
		}
		o.MaxLag = shop.AtMost(o.Lag)
	}
	if extras {
		p.Families = []string{"red", "blue"}
		p.Machines[1].Setups = shop.NewSetups(2, []shop.Changeover{{From: 0, To: 1, Duration: 90}, {From: 1, To: 0, Duration: 10}})
		p.Machines[1].InitialFamily = 0
	}
	return p
}

// leastOverOrders appends the jobs that are left in every order.
func leastOverOrders(p *shop.Problem, b *timetable.Builder, used []bool) shop.Time {
	length, least := len(b.List()), shop.Never
	if length == len(p.Ops) {
		return objective.Makespan.AtEnds(p, b.Schedule().End)
	}
	for j, job := range p.Jobs {
		if !used[j] {
			for op := job.First; op <= job.Last; op++ {
				b.Requests[op] = timetable.Request{}
				b.Append(op, nil)
			}
			used[j] = true
			least = min(least, leastOverOrders(p, b, used))
			used[j] = false
			b.Truncate(length)
		}
	}
	return least
}

func TestFindsTheBestOrderOfShortLines(t *testing.T) {
	for seed := range uint64(60) {
		p := randomLine(seed, 1+int(seed%6), 2+int(seed%3), seed%4 > 1)
		want := leastOverOrders(p, timetable.NewBuilder(primitive.Lower(p)), make([]bool, len(p.Jobs)))
		if got := improvetest.Run(t, &Method, p, objective.Makespan, 50).Best; got != want {
			t.Errorf("seed %d: makespan %d, optimum %d", seed, got, want)
		}
	}
}

func TestALongLineEndsNearTheAssignmentBound(t *testing.T) {
	p := randomLine(1, 100, 10, false)
	bound := newLine(p).reduction
	if got := improvetest.Run(t, &Method, p, objective.Makespan, 2000).Best; got < bound || got > bound+bound/200 {
		t.Errorf("makespan %d, bound %d", got, bound)
	}
}

func TestAJobThatMayWaitIsLeftToOthers(t *testing.T) {
	p := randomLine(1, 4, 3, false)
	if p.Ops[4].MaxLag = shop.AtMost(1); isLine(p) {
		t.Error("a line with a free wait is taken as a tour")
	}
}

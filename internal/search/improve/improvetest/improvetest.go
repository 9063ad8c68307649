// Package improvetest runs one local search on its own, for tests.
package improvetest

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// Result holds the values of the first schedule and of the best. The best is Never where none kept the hard limits.
type Result struct {
	First, Best int64
}

// Run improves two founders and their offspring by so many moves each. It verifies every schedule that claims to keep
// the hard limits.
func Run(t testing.TB, method *improve.Method, p *shop.Problem, aim objective.Objective, moves int) Result {
	t.Helper()
	goal, rng := search.Minimise(aim), search.NewRNG(1)
	if !method.Supports(p, p.Features(), &goal) {
		t.Fatalf("%s does not support the problem", method.Name)
	}
	improver := method.New(p)
	improver.Plan(improve.Budget{Goal: goal, Iterations: 1, Threads: 1, Population: 2})
	task := func(index int, origin improve.Origin) *improve.Task {
		return &improve.Task{Goal: goal, RNG: rng.Split(), Index: index, Origin: origin, Moves: moves, Threads: 1, Repeatable: true}
	}
	result := Result{Best: shop.Never}
	checked := func(s *shop.Schedule) *shop.Schedule {
		t.Helper()
		score := search.Evaluate(p, s)
		if score.Violation == 0 && score.Values[aim] < shop.Never {
			if err := verify.Schedule(p, s); err != nil {
				t.Fatal(err)
			}
			result.Best = min(result.Best, score.Values[aim])
		}
		return s
	}
	x := checked(improver.Construct(task(0, improve.Constructed)))
	result.First = result.Best
	x = checked(improver.Improve(x, task(0, improve.Constructed)))
	y := checked(improver.Improve(checked(improver.Construct(task(1, improve.Constructed))), task(1, improve.Constructed)))
	checked(improver.Improve(checked(improver.Recombine(x, y, task(2, improve.Recombined))), task(2, improve.Recombined)))
	return result
}

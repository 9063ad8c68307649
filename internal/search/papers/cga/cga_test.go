package cga

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

const x = decodetest.X

// flowShop has its least makespan, 10, for the order 0, 1, 2 alone.
var flowShop = decodetest.Table(decodetest.Job{{1, x}, {x, 4}}, decodetest.Job{{4, x}, {x, 4}}, decodetest.Job{{4, x}, {x, 1}})

// mutated returns what mutation makes of a string, given the best one, and its makespan.
func mutated(jobs, best []int32) ([]int32, int64) {
	a := Paper()
	a.Mutation = 1
	run := search.NewRun(search.Config{Problem: flowShop, Objectives: []objective.Objective{objective.Makespan}})
	g := a.Start(run).(*population)
	g.beliefs.Held[0].Jobs = best
	w := &genetic.Breeder{Tools: genetic.NewTools(flowShop), RNG: run.RNG}
	c := &genetic.Chromosome{Jobs: jobs, Choices: make([]int32, 6)}
	g.mutate(w, c)
	return c.Jobs, objective.Measure(flowShop, w.Tools.Decoder.Decode(c.Jobs, c.Choices))[objective.Makespan]
}

func TestTwoDifferingGenesAreSwapped(t *testing.T) {
	best := []int32{0, 1, 2, 0, 1, 2}
	if got, _ := mutated([]int32{0, 2, 1, 0, 1, 2}, best); !slices.Equal(got, best) {
		t.Errorf("got %v, want %v", got, best)
	}
}

func TestThreeDifferingGenesGetTheirBestOrder(t *testing.T) {
	if got, makespan := mutated([]int32{2, 0, 1, 0, 1, 2}, []int32{1, 2, 0, 0, 1, 2}); makespan != 10 {
		t.Errorf("got %v with makespan %d", got, makespan)
	}
}

func TestOnlyAHeuristicStartHasDispatchedMembers(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 8, Machines: 4, Ops: 40})
	for _, heuristic := range []bool{true, false} {
		a := Paper()
		a.HeuristicStart = heuristic
		g := a.Start(search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}})).(*population)
		// A dispatched schedule is encoded in the order of its starts, which a shuffled string of this length never is.
		first := g.members.Members[0]
		s := genetic.NewTools(p).Decoder.Decode(first.Jobs, first.Choices)
		inOrder := slices.EqualFunc(first.Jobs, s.Order, func(job, op int32) bool { return p.Ops[op].Job == job })
		if inOrder != heuristic {
			t.Errorf("heuristicStart %v: the first member is %v", heuristic, first.Jobs)
		}
	}
}

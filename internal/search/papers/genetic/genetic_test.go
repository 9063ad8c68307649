package genetic

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// The example of Wang and Li, with jobs counted from 0.
func TestTwoPointCrossoverImplantsOperations(t *testing.T) {
	tools := NewTools(decodetest.Table(decodetest.Job{{1}, {1}, {1}}, decodetest.Job{{1}, {1}}))
	child := make([]int32, 5)
	tools.implant(child, []int32{1, 0, 1, 0, 0}, []int32{0, 0, 0, 1, 1}, 1, 4)
	if want := []int32{0, 0, 1, 0, 1}; !slices.Equal(child, want) {
		t.Errorf("child %v, want %v", child, want)
	}
}

func member(makespan int64, jobs ...int32) *Chromosome {
	return &Chromosome{Jobs: jobs, Choices: make([]int32, len(jobs)), Score: search.Score{Values: objective.Values{makespan}}}
}

func TestTheNearestBeliefReplacesTheWorstMember(t *testing.T) {
	p := decodetest.Table(decodetest.Job{{1}, {1}}, decodetest.Job{{1}, {1}})
	run := search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}})
	pop := &Population{Evaluator: NewEvaluator(run, func() *Tools { return nil })}
	pop.Members = []*Chromosome{member(9, 1, 0, 1, 0), member(5, 0, 0, 1, 1), member(5, 0, 0, 1, 1), member(6, 1, 1, 0, 0)}
	beliefs := NewBeliefs(pop, 3)
	if len(beliefs.Held) != 2 || beliefs.Held[0].Score.Values[0] != 5 {
		t.Fatalf("%d beliefs, the first with %v", len(beliefs.Held), beliefs.Held[0].Score)
	}
	pop.Members = []*Chromosome{member(20, 0, 1, 0, 1), member(7, 1, 1, 0, 0), member(8, 0, 1, 1, 0)}
	beliefs.Influence(pop, 1)
	if got := pop.Members[0]; !slices.Equal(got.Jobs, []int32{1, 1, 0, 0}) || got.Score.Values[0] != 6 {
		t.Errorf("the worst member became %v", got)
	}
}

func TestLargeShopsGetSmallerPopulations(t *testing.T) {
	for ops, want := range map[int]int{1000: 2000, 10_000: 200, 600_000: 4} {
		if got := Size(&shop.Problem{Ops: make([]shop.Operation, ops)}, 2*ops); got != want {
			t.Errorf("%d members for %d operations, want %d", got, ops, want)
		}
	}
}

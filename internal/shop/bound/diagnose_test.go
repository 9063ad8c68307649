package bound_test

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func TestDiagnoseNeverCallsAFeasibleProblemImpossible(t *testing.T) {
	impossible, proven := 0, 0
	for seed := range uint64(3000) {
		p, rng := shoptest.Random(seed, tinyShape(seed)), rand.New(rand.NewPCG(seed, 3))
		for range 2 {
			p.Ops[rng.IntN(len(p.Ops))].Pin = rng.Int64N(40)
		}
		optimum, feasible := shoptest.Optimum(p)
		err := bound.Diagnose(p)
		switch {
		case feasible && err != nil:
			t.Fatalf("seed %d has a schedule, but: %v", seed, err)
		case feasible:
			bound.DropDeadOptions(p)
			if after, _ := shoptest.Optimum(p); after != optimum {
				t.Fatalf("seed %d: dropping options changes the optimum from %v to %v", seed, optimum, after)
			}
			for o, bound := range bound.Lower(p) {
				if bound > optimum[o] {
					t.Fatalf("seed %d: the bound on %v passes the optimum", seed, objective.Objective(o))
				}
			}
		case err != nil:
			impossible, proven = impossible+1, proven+1
		default:
			impossible++
		}
	}
	t.Logf("%d of %d impossible problems have a proof", proven, impossible)
	if impossible < 500 || proven < impossible*8/10 {
		t.Errorf("only %d of %d impossible problems have a proof", proven, impossible)
	}
}

func TestNearMissNamesThePinAndClaimsNoProof(t *testing.T) {
	p := oneStepJobs(1, 2, []shop.Option{{Duration: 5}})
	p.Jobs[1].Name, p.Ops[1].Name, p.Ops[1].Pin = "frame", "cut", 2
	if err := bound.NearMiss(p, p.Build([]int32{1, 0}, []int32{0, 0})); err != nil {
		t.Errorf("the pin holds, but: %v", err)
	}
	const want = `job "frame", operation "cut": the search found no way to keep its pin at 2`
	if err := bound.NearMiss(p, p.Build([]int32{0, 1}, []int32{0, 0})); err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v, want %s", err, want)
	}
}

package genace

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
)

const x = decodetest.X

var tableI = decodetest.Table(decodetest.Job{{4, 5, x}, {9, 2, 2}, {x, 6, 3}}, decodetest.Job{{6, 5, x}, {3, 3, 5}})

// beliefsOfFig4 has learnt from the schedule of makespan 9.
func beliefsOfFig4() *operationBeliefs {
	b := newOperationBeliefs(tableI)
	b.learn([]*genetic.Chromosome{{Choices: []int32{0, 2, 1, 1, 0}}})
	return b
}

// Fig. 11: O12 may take M2 or M3, where it needs 2, and not M1, where it needs 9.
func TestOperationBeliefsRuleOutSlowMachines(t *testing.T) {
	b := beliefsOfFig4()
	if got := b.believed[b.first[1]:b.first[2]]; !slices.Equal(got, []int32{1, 2}) {
		t.Errorf("O12 has the options %v", got)
	}
}

// Fig. 13.
func TestMutationTakesAnotherBelievedMachine(t *testing.T) {
	choices := []int32{0, 2, 0, 1, 0}
	beliefsOfFig4().influence(search.NewRNG(1), choices)
	if want := []int32{0, 1, 1, 1, 1}; !slices.Equal(choices, want) {
		t.Errorf("choices %v, want %v", choices, want)
	}
}

func TestCutsLeaveAStringsEndsOut(t *testing.T) {
	for inner, want := range map[bool][2]int{true: {1, 4}, false: {0, 5}} {
		rng, reach := search.NewRNG(1), [2]int{5, 0}
		for range 100 {
			from, to := Algorithm{InnerCuts: inner}.cut(rng, 5)
			reach = [2]int{min(reach[0], from), max(reach[1], to)}
		}
		if reach != want {
			t.Errorf("innerCuts %v: parts reach over %v, want %v", inner, reach, want)
		}
	}
}

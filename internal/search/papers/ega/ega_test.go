package ega

import (
	"fmt"
	"maps"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const x = decodetest.X

var table1 = decodetest.Table(
	decodetest.Job{{2, 6, 5, 3, 4}, {x, 8, x, 4, x}},
	decodetest.Job{{3, x, 6, x, 5}, {4, 6, 5, x, x}, {x, 7, 11, 5, 8}},
)

// outcomes returns the machine selections, as the paper writes them, that all ways to break ties give.
func outcomes(selection func(*search.RNG, []int32)) []string {
	seen := map[string]bool{}
	for seed := range uint64(50) {
		c := make([]int32, 5)
		selection(search.NewRNG(seed), c)
		seen[fmt.Sprintf("%d-%d-%d-%d-%d", c[0]+1, c[1]+1, c[2]+1, c[3]+1, c[4]+1)] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

// Fig. 5 takes J1 first and gives a tie to M1. The other outcome gives that tie to M5.
func TestGlobalSelection(t *testing.T) {
	got := outcomes(func(rng *search.RNG, choices []int32) { GlobalSelection(table1, rng, choices) })
	if !slices.Contains(got, "1-2-1-3-1") || !slices.Contains(got, "1-2-3-3-1") || slices.Contains(got, "1-2-1-3-3") {
		t.Errorf("selections %v", got)
	}
}

// Fig. 6.
func TestLocalSelection(t *testing.T) {
	got := outcomes(func(rng *search.RNG, choices []int32) { LocalSelection(table1, rng, choices) })
	if !slices.Equal(got, []string{"1-2-1-3-3"}) {
		t.Errorf("selections %v", got)
	}
}

// The machine selection 4-1-2-2-4 and the sequence 2-2-1-1-2 of Figs. 2 and 3 give the matrices 1 and 2.
func TestDecoding(t *testing.T) {
	s := decode.NewSequence(table1).Decode([]int32{1, 1, 0, 0, 1}, []int32{3, 0, 1, 1, 3})
	for op, want := range [][2]int64{{4, 3}, {2, 8}, {3, 6}, {2, 6}, {5, 8}} {
		if got := [2]int64{int64(table1.Option(s, int32(op)).Machine) + 1, s.End[op] - s.Start[op]}; got != want {
			t.Errorf("operation %d has machine and time %v, want %v", op, got, want)
		}
	}
	if want := []shop.Time{0, 12, 0, 6, 12}; !slices.Equal(s.Start, want) {
		t.Errorf("starts %v, want %v", s.Start, want)
	}
}

// Fig. 9.
func TestMutationTakesTheFastestMachine(t *testing.T) {
	if allele := fastest(&table1.Ops[4]) + 1; allele != 3 {
		t.Errorf("allele %d, want 3", allele)
	}
}

func TestPOXKeepsOneSetInPlaceAndTheOtherInOrder(t *testing.T) {
	child := make([]int32, 6)
	pox(child, []int32{0, 1, 2, 0, 1, 2}, []int32{2, 2, 0, 1, 0, 1}, []int32{1, 0, 0}, 1)
	if want := []int32{0, 2, 2, 0, 1, 1}; !slices.Equal(child, want) {
		t.Errorf("child %v, want %v", child, want)
	}
}

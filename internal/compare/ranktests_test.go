package compare

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
)

func near(x, y, tolerance float64) bool { return math.Abs(x-y) <= tolerance }

func draw(rng *search.RNG, n, values int, shift float64) []float64 {
	sample := make([]float64, n)
	for i := range sample {
		sample[i] = float64(rng.IntN(values)) + shift
	}
	return sample
}

// wins counts pairs, and so needs no ranks.
func wins(x, y []float64) (count float64) {
	for _, a := range x {
		for _, b := range y {
			if a < b {
				count++
			} else if a == b {
				count += 0.5
			}
		}
	}
	return count
}

func TestRankSumEqualsACountOfAllSplits(t *testing.T) {
	for seed := range uint64(200) {
		rng := search.NewRNG(seed)
		x, y := draw(rng, 1+rng.IntN(5), 1+rng.IntN(8), 0), draw(rng, 1+rng.IntN(5), 4, 1)
		all, pairs := slices.Concat(x, y), float64(len(x)*len(y))
		var splits, asExtreme float64
		for set := range uint(1) << len(all) {
			if bits.OnesCount(set) != len(x) {
				continue
			}
			var sides [2][]float64
			for i, value := range all {
				sides[set>>i&1] = append(sides[set>>i&1], value)
			}
			if splits++; math.Abs(wins(sides[1], sides[0])-pairs/2) >= math.Abs(wins(x, y)-pairs/2) {
				asExtreme++
			}
		}
		got := rankSum(x, y)
		if !near(got.p, asExtreme/splits, 1e-12) || !near(got.wins, wins(x, y)/pairs, 1e-12) || got.favoursFirst != (wins(x, y) > pairs/2) {
			t.Fatalf("%v against %v: %+v, want p %v", x, y, got, asExtreme/splits)
		}
	}
}

func TestSignedRanksByHand(t *testing.T) {
	for _, c := range []struct {
		differences []float64
		want        rankTest
	}{
		// Of the 64 ways to give six ranks their signs, two are this one-sided.
		{[]float64{-1, -2, -3, -4, -5, -6}, rankTest{2.0 / 64, 1, true}},
		// The sets {}, {1} and {2} add up to at most 2, and as many lie in the other tail.
		{[]float64{1, -2, 3, 4, 5}, rankTest{6.0 / 32, 0.2, false}},
		// The ranks are 1.5, 1.5 and 3, and the 0 is a tie.
		{[]float64{0, 1, -1, -7}, rankTest{6.0 / 8, 0.625, true}},
		{[]float64{0, 0}, rankTest{1, 0.5, false}},
	} {
		if got := signedRanks(c.differences); !near(got.p, c.want.p, 1e-12) || !near(got.wins, c.want.wins, 1e-12) || got.favoursFirst != c.want.favoursFirst {
			t.Errorf("%v: %+v, want %+v", c.differences, got, c.want)
		}
	}
}

// One more value, which ranks in the middle or weighs least, takes a test past the limit and changes little else.
func TestTheApproximationsContinueTheExactTests(t *testing.T) {
	for seed := range uint64(5) {
		rng := search.NewRNG(seed)
		x, y, differences := draw(rng, exactLimit/2, 21, 0), draw(rng, exactLimit/2, 21, 2), draw(rng, exactLimit, 20, -8.5)
		for name, p := range map[string][2]float64{
			"rank sum":     {rankSum(x, y).p, rankSum(append(x, 11), y).p},
			"signed ranks": {signedRanks(differences).p, signedRanks(append(differences, 0.1)).p},
		} {
			if !near(p[1], p[0], p[0]/5+1e-4) {
				t.Errorf("%s, seed %d: exactly %v, and approximately %v", name, seed, p[0], p[1])
			}
		}
	}
	if equal := make([]float64, exactLimit); rankSum(equal, equal).p != 1 {
		t.Error("equal samples differ")
	}
}

func TestHolm(t *testing.T) {
	if got, want := holm([]float64{0.25, 0.0625, 0.1875, 0.75}), []float64{0.5625, 0.25, 0.5625, 0.75}; !slices.Equal(got, want) {
		t.Errorf("%v, want %v", got, want)
	}
}

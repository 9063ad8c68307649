package compare

import (
	"cmp"
	"math"
	"slices"
)

// exactLimit is the most values for which a test counts every arrangement. Makespans tie often, which the normal
// approximation serves badly in small samples, and Go's libraries offer no exact two-sided test with ties.
const exactLimit = 100

// rankTest is the result of a two-sided test in which less is better.
type rankTest struct {
	p, wins      float64
	favoursFirst bool
}

// doubledRanks returns twice each value's rank from 1, so that the mean rank of tied values is whole.
func doubledRanks(values []float64) []int {
	sorted, ranks := slices.Sorted(slices.Values(values)), make([]int, len(values))
	for i, value := range values {
		below, _ := slices.BinarySearch(sorted, value)
		upTo, _ := slices.BinarySearchFunc(sorted, value, func(other, value float64) int { return cmp.Or(cmp.Compare(other, value), -1) })
		ranks[i] = below + 1 + upTo
	}
	return ranks
}

func sum(ranks []int) (total int) {
	for _, rank := range ranks {
		total += rank
	}
	return total
}

// rankSum is the test of Mann and Whitney for two independent samples.
func rankSum(x, y []float64) rankTest {
	n, all := len(x), len(x)+len(y)
	ranks := doubledRanks(slices.Concat(x, y))
	observed, centre := sum(ranks[:n]), n*(all+1)
	t := rankTest{wins: 0.5 - float64(observed-centre)/float64(2*n*len(y)), favoursFirst: observed < centre}
	if all > exactLimit {
		var squares float64
		for _, rank := range ranks {
			squares += float64(rank-all-1) * float64(rank-all-1)
		}
		t.p = normalTails(observed-centre, squares*float64(n*len(y))/float64(all*(all-1)))
		return t
	}
	// ways[k][s] counts the sets of k ranks that add up to s.
	ways := make([][]float64, n+1)
	for k := range ways {
		ways[k] = make([]float64, 2*all*k+1)
	}
	ways[0][0] = 1
	for _, rank := range ranks {
		for k := n; k > 0; k-- {
			for s, count := range ways[k-1] {
				ways[k][s+rank] += count
			}
		}
	}
	t.p = exactTails(ways[n], observed, centre)
	return t
}

// signedRanks is Wilcoxon's test for the differences within pairs. It leaves out those that are 0.
func signedRanks(differences []float64) rankTest {
	var sizes []float64
	unequal := slices.DeleteFunc(slices.Clone(differences), func(d float64) bool { return d == 0 })
	for _, d := range unequal {
		sizes = append(sizes, math.Abs(d))
	}
	ranks, observed, losses := doubledRanks(sizes), 0, 0
	for i, d := range unequal {
		if d > 0 {
			observed, losses = observed+ranks[i], losses+1
		}
	}
	centre := sum(ranks) / 2
	t := rankTest{wins: 0.5 + float64(len(unequal)-2*losses)/float64(2*len(differences)), favoursFirst: observed < centre}
	if len(ranks) > exactLimit {
		var squares float64
		for _, rank := range ranks {
			squares += float64(rank) * float64(rank)
		}
		t.p = normalTails(observed-centre, squares/4)
		return t
	}
	// ways[s] counts the sets of ranks that add up to s.
	ways := make([]float64, sum(ranks)+1)
	ways[0] = 1
	for _, rank := range ranks {
		for s := len(ways) - 1; s >= rank; s-- {
			ways[s] += ways[s-rank]
		}
	}
	t.p = exactTails(ways, observed, centre)
	return t
}

// exactTails returns the share of the ways whose sum lies at least as far from the centre as the observed one.
func exactTails(ways []float64, observed, centre int) float64 {
	distance := func(s int) int { return max(s-centre, centre-s) }
	var tails, total float64
	for s, count := range ways {
		if total += count; distance(s) >= distance(observed) {
			tails += count
		}
	}
	return tails / total
}

// normalTails approximates exactTails. Half a rank, which is 1 when doubled, is the correction for continuity.
func normalTails(deviation int, variance float64) float64 {
	distance := math.Abs(float64(deviation)) - 1
	if distance <= 0 {
		return 1
	}
	return math.Erfc(distance / math.Sqrt(2*variance))
}

// holm adjusts p-values, so that the chance of any false finding among them stays within the level.
func holm(pValues []float64) []float64 {
	order, adjusted := make([]int, len(pValues)), make([]float64, len(pValues))
	for i := range order {
		order[i] = i
	}
	slices.SortFunc(order, func(i, j int) int { return cmp.Compare(pValues[i], pValues[j]) })
	var least float64
	for place, i := range order {
		least = max(least, min(1, float64(len(order)-place)*pValues[i]))
		adjusted[i] = least
	}
	return adjusted
}

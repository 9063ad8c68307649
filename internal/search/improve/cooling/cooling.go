// Package cooling is the arithmetic of simulated annealing. It gives the same bits on every processor, which the
// functions of package math do not promise.
package cooling

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/search"
)

const (
	mantissaRange = 1 << 52
	bitsOfOne     = 1023 << 52
)

// Product rounds before the caller can add, which forbids a fused multiply-add.
func Product(price float64, amount int64) float64 {
	return float64(price * float64(amount))
}

// Threshold draws the most that a move may cost and be accepted. Drawing it before the move is timed lets the timing
// stop early. It is exponentially distributed, with a mean of the temperature.
func Threshold(temperature float64, rng *search.RNG) float64 {
	return float64(temperature * quantiles[rng.IntN(len(quantiles))])
}

// quantiles tabulate the exponential distribution, since a logarithm takes longer than most moves do.
var quantiles = func() (q [1024]float64) {
	for i := range q {
		q[i] = -search.Log((float64(i) + 0.5) / float64(len(q)))
	}
	return q
}()

// Geometric goes from one positive number to another at a steady ratio as share goes from 0 to 1.
func Geometric(from, to, share float64) float64 {
	return float64(from * Exp2(float64(Log2(to/from)*share)))
}

// Log2 is the binary logarithm, with straight lines between the powers of two.
func Log2(x float64) float64 {
	return float64(float64(int64(math.Float64bits(x))-bitsOfOne) / mantissaRange)
}

// Exp2 is the inverse of Log2.
func Exp2(x float64) float64 {
	return math.Float64frombits(uint64(int64(x*mantissaRange) + bitsOfOne))
}

package rich

import "math"

// The functions here give the same bits on every processor, which those of package math do not promise.

// product rounds before the caller can add, which forbids a fused multiply-add.
func product(price float64, amount int64) float64 {
	return float64(price * float64(amount))
}

const (
	mantissaRange = 1 << 52
	bitsOfOne     = 1023 << 52
)

// log2 is the binary logarithm, with straight lines between the powers of two.
func log2(x float64) float64 {
	return float64(float64(int64(math.Float64bits(x))-bitsOfOne) / mantissaRange)
}

// exp2 is the inverse of log2.
func exp2(x float64) float64 {
	return math.Float64frombits(uint64(int64(x*mantissaRange) + bitsOfOne))
}

// between goes from one positive number to another at a steady ratio as share goes from 0 to 1.
func between(from, to, share float64) float64 {
	return float64(from * exp2(float64(log2(to/from)*share)))
}

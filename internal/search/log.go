package search

import "math"

// Log is the natural logarithm to five decimals. Unlike math.Log, it gives the same bits on every processor:
// each conversion keeps the compiler from fusing a product with a sum.
func Log(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	z := (fraction - 1) / (fraction + 1)
	sum, power := 0.0, z
	for odd := 1.0; odd < 10; odd += 2 {
		sum += power / odd
		power = float64(power * float64(z*z))
	}
	return float64(2*sum) + float64(float64(exponent)*math.Ln2)
}

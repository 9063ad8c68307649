package search

import "math/bits"

// RNG is a SplitMix64 generator. It is ours, and not math/rand's, so that a seed gives the same schedule
// whichever Go release built the solver.
type RNG struct {
	state uint64
}

// NewRNG returns the generator of a seed.
func NewRNG(seed uint64) *RNG {
	scrambler := RNG{seed}
	return &RNG{scrambler.Uint64()}
}

// Uint64 returns 64 random bits.
func (r *RNG) Uint64() uint64 {
	r.state += 0x9e3779b97f4a7c15
	z := r.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// IntN returns a number from 0 to n-1.
func (r *RNG) IntN(n int) int {
	high, _ := bits.Mul64(r.Uint64(), uint64(n))
	return int(high)
}

// Float64 returns a number from 0 up to, but not including, 1.
func (r *RNG) Float64() float64 {
	return float64(r.Uint64()>>11) / (1 << 53)
}

// Chance returns true with the given probability.
func (r *RNG) Chance(probability float64) bool {
	return r.Float64() < probability
}

// Split returns an independent generator, for work that may run on another thread.
func (r *RNG) Split() *RNG {
	return NewRNG(r.Uint64())
}

// Shuffle puts the items in a random order.
func Shuffle[T any](r *RNG, items []T) {
	for i := len(items) - 1; i > 0; i-- {
		j := r.IntN(i + 1)
		items[i], items[j] = items[j], items[i]
	}
}

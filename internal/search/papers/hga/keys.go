package hga

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// key is a random key: a fraction of one, in fixed point. A chromosome has n priorities by operation, then n delays
// by step, and on a flexible shop n machines by operation.
type key uint32

const (
	keyBits = 24
	one     = 1 << keyBits
	half    = one / 2
)

func randomize(rng *search.RNG, keys []key) {
	for i := range keys {
		keys[i] = key(rng.IntN(one))
	}
}

// cross is parameterized uniform crossover.
func cross(child, first, second []key, rng *search.RNG, bias float64) {
	heads := int(bias * one)
	for i := range child {
		gene, other := first[i], second[i]
		if rng.IntN(one) >= heads {
			gene = other
		}
		child[i] = gene
	}
}

// choice reads a machine key. Its lower half leaves the operation to the machine where it ends first, and its upper
// half is shared evenly among the options.
func (k key) choice(options int) int32 {
	if k < half {
		return decode.EarliestEnd
	}
	return int32(int64(k-half) * int64(options) / half)
}

// encode sets the keys to those that come closest to a schedule.
func encode(p *shop.Problem, s *shop.Schedule, keys []key) {
	n := len(p.Ops)
	for rank, op := range s.Order {
		keys[op], keys[n+rank] = key(int64(n-1-rank)*one/int64(n)), one-1
		if len(keys) > 2*n {
			keys[2*n+int(op)] = half + key(int64(2*s.Choice[op]+1)*half/int64(2*len(p.Ops[op].Options)))
		}
	}
}

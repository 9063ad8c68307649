package tabu

import (
	"cmp"

	"github.com/jobshop-operator/jobshop/internal/search"
)

// logWeights holds the logarithms of Weights. The best weights differ a hundredfold between shops, so each offspring
// varies them and the population follows the winners.
type logWeights struct {
	work, scarcity int
}

// doubling is the step of a logarithm that doubles its weight.
const doubling = 16

var (
	firstWeights   = logWeights{work: 3 * doubling, scarcity: 6 * doubling}
	largestWeights = logWeights{work: 7 * doubling, scarcity: 9 * doubling}
)

// weightTrial is the cost that a search reached with its weights.
type weightTrial struct {
	logWeights
	cost int64
}

func (w *logWeights) varied(rng *search.RNG) logWeights {
	step := func() int { return (2*rng.IntN(2) - 1) * doubling }
	return logWeights{w.work + step(), w.scarcity + step()}
}

func (w *logWeights) linear() Weights {
	power := func(level int) int64 { return int64(doubling+level%doubling)<<(level/doubling)/doubling - 1 }
	return Weights{Work: power(max(0, w.work)), Scarcity: power(max(0, w.scarcity))}
}

// learn moves towards the weights of the trials that beat the others. Their order does not matter.
func (w *logWeights) learn(trials []weightTrial) {
	var shift logWeights
	for _, x := range trials {
		for _, y := range trials {
			won := cmp.Compare(y.cost, x.cost)
			shift.work += won * (x.work - w.work)
			shift.scarcity += won * (x.scarcity - w.scarcity)
		}
	}
	pairs := max(1, len(trials)*len(trials))
	w.work = min(max(w.work+shift.work/pairs, 0), largestWeights.work)
	w.scarcity = min(max(w.scarcity+shift.scarcity/pairs, 0), largestWeights.scarcity)
}

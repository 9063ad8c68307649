package memetic

import (
	"cmp"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/tabu"
)

// thrift holds the logarithms of a tabu.Thrift. The best weights differ a hundredfold between shops, so each child
// varies them and the population follows the winners.
type thrift struct {
	work, scarcity int
}

// octave is what doubles a weight.
const octave = 16

var (
	firstThrift = thrift{work: 3 * octave, scarcity: 6 * octave}
	mostThrift  = thrift{work: 7 * octave, scarcity: 9 * octave}
)

func (t thrift) varied(rng *search.RNG) thrift {
	step := func() int { return (2*rng.IntN(2) - 1) * octave }
	return thrift{t.work + step(), t.scarcity + step()}
}

func (t thrift) weights() tabu.Thrift {
	power := func(level int) int64 { return int64(octave+level%octave)<<(level/octave)/octave - 1 }
	return tabu.Thrift{Work: power(max(0, t.work)), Scarcity: power(max(0, t.scarcity))}
}

// learn moves towards the thrifts of the children that beat their siblings.
func (t *thrift) learn(children []*individual) {
	var pull thrift
	for _, x := range children {
		for _, y := range children {
			won := cmp.Compare(y.makespan, x.makespan)
			pull.work += won * (x.thrift.work - t.work)
			pull.scarcity += won * (x.thrift.scarcity - t.scarcity)
		}
	}
	pairs := len(children) * len(children)
	t.work = min(max(t.work+pull.work/pairs, 0), mostThrift.work)
	t.scarcity = min(max(t.scarcity+pull.scarcity/pairs, 0), mostThrift.scarcity)
}

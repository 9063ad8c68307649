package reinsert

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// ruinMoves is the length of one generation in each window. A very large shop, which takes longer to load, gets a
	// move for each operationsPerRuin.
	ruinMoves, operationsPerRuin = 1500, 4
	// windowOperations is the size of shop that earns another window.
	windowOperations = 1000
)

// ruinAndRecreate cuts the current schedule into windows of time, improves each on a thread of its own, and makes the
// result current. Loading it mends a changeover that two windows left too short, and closes the gaps.
func (im *improver) ruinAndRecreate(a *annealer) {
	t := a.task
	a.rewind(len(a.Ops))
	s := a.builder.Schedule()
	windows, rngs := make([]shop.Span, im.windows), make([]*search.RNG, im.windows)
	// The cuts differ from one generation to the next, so that no job straddles one for good.
	shift := t.RNG.Float64() - 0.5
	for i := range windows {
		windows[i].End, rngs[i] = shop.MaxTime, t.RNG.Split()
		if i > 0 {
			cut := s.Start[s.Order[int((float64(i)+shift)/float64(len(windows))*float64(len(s.Order)))]]
			windows[i-1].End, windows[i].Start = cut, cut
		}
	}
	results, cooled := make([]*shop.Schedule, len(windows)), t.Progress(0)
	search.Parallel(t.Threads, len(windows), func(thread, i int) {
		results[i] = im.ruiners.Get(thread).improve(s, windows[i], t, rngs[i], t.Moves, cooled)
	})
	merged := results[0]
	for i, result := range results[1:] {
		for op, start := range s.Start {
			if window := windows[i+1]; start >= window.Start && start < window.End {
				merged.Choice[op], merged.Start[op], merged.End[op] = result.Choice[op], result.Start[op], result.End[op]
				if merged.Resources != nil {
					merged.Resources[op] = result.Resources[op]
				}
			}
		}
	}
	a.load(merged)
}

func (im *improver) ruins(t *improve.Task, a *annealer) bool {
	return im.windows > 0 && im.shop.ruinable(&t.Goal) && a.current.Violation == 0
}

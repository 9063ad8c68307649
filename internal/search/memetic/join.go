package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Join returns a plan that is no worse than the base of a round or any of its results, or nil if there is none.
// The base is nil in the first round, and so is the result of a member that failed.
func Join(p *shop.Problem, ranking search.Ranking, base *shop.Schedule, results []*shop.Schedule) *shop.Schedule {
	best := base
	for _, s := range results {
		if s == nil {
			continue
		}
		if best == nil {
			best = s
			continue
		}
		fresh, known := search.Evaluate(p, s), search.Evaluate(p, best)
		if ranking.Compare(&fresh, &known) < 0 {
			best = s
		}
	}
	return best
}

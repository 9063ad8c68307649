package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/general"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// shortestStretch is the fewest operations that a cooperating seed improves. Any fewer, and the borders lose more than
// the seed gains.
const shortestStretch = 1000

// stretchOf returns the part of a round's first plan that a seed improves. The borders move from round to round.
func stretchOf(p *shop.Problem, round search.Round) improve.Stretch {
	count := min(round.Members, len(p.Ops)/shortestStretch)
	if round.Index == 0 || count < 2 || len(p.Ops) <= improve.LargeShop {
		return improve.Stretch{}
	}
	if round.Index%2 == 0 && count > 2 {
		count--
	}
	return improve.Stretch{Index: round.Member % count, Count: count}
}

// Join returns the best of a round's base, its results, and the plan that takes each stretch from the best result for
// it. It is nil if there is none. The base is nil in the first round, and so is the result of a seed that has failed.
func Join(
	p *shop.Problem, ranking search.Ranking, round int, base *shop.Schedule, results []*shop.Schedule,
) *shop.Schedule {
	better := func(x, y *shop.Schedule) *shop.Schedule {
		if x == nil || y != nil && ranking.Compare(new(search.Evaluate(p, y)), new(search.Evaluate(p, x))) < 0 {
			return y
		}
		return x
	}
	best, parts := base, make([]general.Part, len(results))
	for member, s := range results {
		stretch := stretchOf(p, search.Round{Index: round, Member: member, Members: len(results)})
		parts[stretch.Index] = general.Part{Schedule: better(parts[stretch.Index].Schedule, s), Stretch: stretch}
	}
	improved := parts[:0]
	for _, part := range parts {
		if part.Schedule != nil {
			best, improved = better(best, part.Schedule), append(improved, part)
		}
	}
	if base == nil || len(improved) < 2 {
		return best
	}
	spliced := general.Splice(p, base, improved)
	if p.Features().Within(shop.Assemblies) {
		// The placer takes ten times the memory, which counts in the largest shops.
		return better(best, p.Build(spliced.Order, spliced.Choice))
	}
	return better(best, general.New(p).Retime(spliced))
}

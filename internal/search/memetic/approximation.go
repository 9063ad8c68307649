package memetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/anneal"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
)

const (
	// approximationShare is the part of the first step's budget that goes to an approximation.
	approximationShare = 0.35
	// Annealing alone does better on shops of fewer operations than these, the first for jobs of at least longJob operations.
	fewestInLongJobs, fewestInShortJobs, longJob = 200, 1500, 8
)

// approximation returns a plain shop that tabu search should take first, or nil. On a shop too large for annealing to
// settle, a good order for nearly the right times beats what it would reach from a priority rule.
func approximation(run *search.Run, goal search.Goal) *simplify.Shop {
	p, fewest := run.Problem, fewestInShortJobs
	if len(p.Ops) >= longJob*len(p.Jobs) {
		fewest = fewestInLongJobs
	}
	if run.Resume != nil || len(p.Ops) < fewest {
		return nil
	}
	if exact := simplify.For(p, goal); methodFor(exact.Problem, &exact.Goal) != &anneal.Method {
		return nil
	}
	rough := simplify.Approximate(p, goal)
	if rough == nil || methodFor(rough.Problem, &rough.Goal) == &anneal.Method {
		return nil
	}
	return rough
}

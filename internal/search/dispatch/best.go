package dispatch

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Best returns the best of the rules' schedules for a goal. It tries the first rule even when the time is up.
func Best(p *shop.Problem, goal *search.Goal, rng *search.RNG, expired func() bool) *shop.Schedule {
	var best *shop.Schedule
	var bestScore search.Score
	d := New(p)
	for _, rule := range RulesFor(p, goal.Objective) {
		if best != nil && (expired() || goal.Reached(&bestScore)) {
			break
		}
		s := d.Build(rule, rng)
		score := search.Evaluate(p, s)
		if best == nil || goal.Compare(&score, &bestScore) < 0 {
			best, bestScore = s.Clone(), score
		}
	}
	return best
}

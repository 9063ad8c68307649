package compare

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// verdict says which algorithm is best, and over which others the tests bear that out. It is empty for one algorithm.
func (c *Comparison) verdict() string {
	samples := c.Instances[0].Samples
	if len(samples) < 2 {
		return ""
	}
	tests, measure, scores := c.Tests, "mean rank", make([]float64, len(samples))
	for i := range samples {
		if c.Standings == nil {
			tests, measure, scores[i] = c.Instances[0].Tests, "mean", samples[i].mean()
		} else {
			scores[i] = c.Standings[i].MeanRank
		}
	}
	least := slices.Min(scores)
	if math.IsInf(least, 1) {
		return "No algorithm is best: each has a run without a schedule."
	}
	var leaders []string
	for i, score := range scores {
		if score == least {
			leaders = append(leaders, samples[i].Algorithm)
		}
	}
	if len(leaders) > 1 {
		return fmt.Sprintf("No algorithm is best: %s share the best %s.", strings.Join(leaders, " and "), measure)
	}
	return leaderVerdict(leaders[0], measure, tests)
}

func leaderVerdict(leader, measure string, tests []Test) string {
	var others []string
	var weakest float64
	for _, test := range tests {
		other := test.Second
		if other == leader {
			other = test.First
		} else if test.First != leader {
			continue
		}
		weakest = max(weakest, test.AdjustedP)
		if test.Better != leader {
			others = append(others, other)
		}
	}
	p := "p"
	if len(tests) > 1 {
		p = "Holm's p at most"
	}
	if others == nil {
		return fmt.Sprintf("%s is best: it has the best %s, and the tests find it better than every other (%s %.3g).",
			leader, measure, p, weakest)
	}
	return fmt.Sprintf("%s has the best %s, but the tests do not show at %g%% that it is better than %s.",
		leader, measure, 100*significance, strings.Join(others, " or "))
}

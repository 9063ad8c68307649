package genetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Scope is embedded in each published algorithm. They all decode with a decode.Builder and rank with a Judge, so
// they keep the same rules.
type Scope struct{}

// Supports implements search.Restricted.
func (Scope) Supports() search.Support {
	return search.Support{
		Features: shop.Calendars | shop.Changeovers | shop.Assemblies | shop.Lags | shop.Pins | shop.Replanning,
		Objectives: []objective.Objective{
			objective.Makespan, objective.WeightedTardiness, objective.TotalFlowTime, objective.TotalSetupTime, objective.TotalWorkload,
			objective.MaxWorkload, objective.LateJobs, objective.MaxTardiness, objective.WeightedFlowTime,
		},
	}
}

// Judge scores and compares schedules for a run.
type Judge struct {
	run     *search.Run
	ranking search.Ranking
	// pinned says whether a schedule can miss a hard limit: pins are the only ones in Scope.
	pinned bool
}

// NewJudge returns the judge of a run.
func NewJudge(run *search.Run) Judge {
	return Judge{run, search.NewRanking(run.Problem, run.Objectives, run.Lexicographic), run.Problem.Features().Has(shop.Pins)}
}

// Measure returns a schedule's score.
func (j *Judge) Measure(s *shop.Schedule) search.Score {
	p := j.run.Problem
	if j.pinned {
		return search.Evaluate(p, s)
	}
	return search.Score{Values: objective.Measure(p, s), Moved: p.Moved(s)}
}

// Compare is negative where a is the fitter. Ties stay ties, as in the papers.
func (j *Judge) Compare(a, b *search.Score) int {
	return j.ranking.CompareRequested(a, b)
}

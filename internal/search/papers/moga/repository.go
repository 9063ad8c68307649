package moga

import (
	"maps"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// repositoryBudget bounds the repository's memory, in scheduled operations.
const repositoryBudget = 2_000_000

// repository is the external repository of section 5.6: every distinct schedule of each non-dominated point.
// The run's archive is its controller, which decides what is dominated.
type repository struct {
	run        *search.Run
	objectives []objective.Objective
	extractor  *extractor
	points     map[objective.Values]*point
	size       int
}

type point struct {
	// schedules are filed by characteristic value, which two of them can share.
	schedules   map[uint64][]*shop.Schedule
	size, moved int
}

func newRepository(run *search.Run) *repository {
	return &repository{run: run, objectives: search.FrontObjectives(run.Objectives), points: map[objective.Values]*point{}}
}

// deposit keeps a schedule and offers it to the run, unless it is dominated or known.
func (r *repository) deposit(s *shop.Schedule, score *search.Score) {
	if score.Violation > 0 || (r.size+1)*len(s.Order) > repositoryBudget {
		r.run.Offer(s)
		r.dropDominated()
		return
	}
	if !r.run.Archive().Admits(&score.Values, score.Moved) {
		return
	}
	if r.extractor == nil {
		r.extractor = newExtractor(r.run.Problem)
	}
	var values objective.Values
	for _, o := range r.objectives {
		values[o] = score.Values[o]
	}
	at, characteristic := r.points[values], r.extractor.characteristic(s)
	if at != nil && slices.ContainsFunc(at.schedules[characteristic], s.Equal) {
		return
	}
	r.run.Offer(s)
	if at == nil {
		r.dropDominated()
		at = &point{schedules: map[uint64][]*shop.Schedule{}, moved: score.Moved}
		r.points[values] = at
	}
	at.schedules[characteristic] = append(at.schedules[characteristic], s)
	at.size, at.moved, r.size = at.size+1, min(at.moved, score.Moved), r.size+1
}

func (r *repository) dropDominated() {
	maps.DeleteFunc(r.points, func(values objective.Values, at *point) bool {
		dominated := !r.run.Archive().Admits(&values, at.moved)
		if dominated {
			r.size -= at.size
		}
		return dominated
	})
}

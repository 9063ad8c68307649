package rich

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// mostFinds bounds the schedules that a lane offers each generation, and findsBudget their operations.
	mostFinds   = 12
	findsBudget = 30_000
)

// finds collects the trade-offs that a lane meets during a generation, while the run's archive stands still.
type finds struct {
	run        *search.Run
	objectives []objective.Objective
	// everywhere says to consider each plan that a walk keeps, and not only the generation's last.
	everywhere bool
	// kept has room beyond its length for schedules whose memory is used again.
	kept []find
}

type find struct {
	shop.Schedule
	score score
	// known says that the values are in the archive or among the finds already, with another schedule.
	known bool
}

func newFinds(run *search.Run) finds {
	return finds{
		run:        run,
		objectives: search.FrontObjectives(run.Objectives),
		everywhere: len(run.Objectives) > 1 || len(run.Problem.Ops) <= smallShop,
		kept:       make([]find, 0, min(mostFinds, 1+findsBudget/len(run.Problem.Ops))),
	}
}

// covers reports whether a is as good as b in every objective of the front.
func (f *finds) covers(a, b *objective.Values) bool {
	for _, o := range f.objectives {
		if a[o] > b[o] {
			return false
		}
	}
	return true
}

// consider keeps a copy of the plan if nothing dominates it. New values displace mere alternatives.
func (f *finds) consider(pl *plan, s *score) {
	if s.pinDelay > 0 || !f.run.Archive().Admits(&s.values, s.moved) {
		return
	}
	known, spare := false, len(f.kept)-1
	for i := range f.kept {
		other := &f.kept[i]
		ahead, behind := f.covers(&s.values, &other.score.values), f.covers(&other.score.values, &s.values)
		switch {
		case ahead && (!behind || s.moved < other.score.moved):
			f.put(i, pl, s, false)
			return
		case behind && !ahead:
			return
		case other.known:
			spare = i
		}
		known = known || behind
	}
	known = known || f.archived(s)
	if len(f.kept) < cap(f.kept) {
		f.kept = f.kept[:len(f.kept)+1]
		f.put(len(f.kept)-1, pl, s, known)
	} else if !known {
		f.put(spare, pl, s, false)
	}
}

func (f *finds) archived(s *score) bool {
	points := f.run.Archive().Points()
	for i := range points {
		if f.covers(&points[i].Values, &s.values) && points[i].Moved <= s.moved {
			return true
		}
	}
	return false
}

func (f *finds) put(i int, pl *plan, s *score, known bool) {
	pl.copyInto(&f.kept[i].Schedule)
	f.kept[i].score, f.kept[i].known = *s, known
}

func (f *finds) offer() {
	for i := range f.kept {
		f.run.Offer(&f.kept[i].Schedule)
	}
	f.kept = f.kept[:0]
}

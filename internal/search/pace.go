package search

import "time"

// overdueShare is how far the clock may run ahead of the iterations, as a share of the budget, before it sets the
// pace. A generous time limit thus leaves a run repeatable.
const overdueShare = 0.1

// Progress returns the share of the budget that is spent, from 0 to 1. It goes by iterations where they are limited,
// unless the time is running out sooner. Going by the clock makes the run unrepeatable.
func (r *Run) Progress() float64 {
	return r.ProgressWithin(0)
}

// ProgressWithin is Progress once the given share of the present generation is done.
func (r *Run) ProgressWithin(generation float64) float64 {
	var counted float64
	if r.Stop.Iterations > 0 {
		counted = min(1, (float64(r.iterations)+generation)/float64(r.Stop.Iterations))
		if r.Stop.TimeLimit == 0 {
			return counted
		}
	}
	timed := min(1, float64(time.Since(r.began))/float64(r.SearchTime()))
	if r.Stop.Iterations > 0 && timed > counted+overdueShare {
		r.overdue.Store(true)
	}
	if !r.ByClock() {
		return counted
	}
	r.unrepeatable.Store(true)
	return max(counted, timed)
}

// ByClock reports whether the clock sets the pace. Otherwise nothing may depend on it, or on the number of threads.
func (r *Run) ByClock() bool {
	return r.Stop.Iterations == 0 || r.overdue.Load()
}

// IterationsLeft returns the generations that an iteration limit still allows, the present one included.
func (r *Run) IterationsLeft() int64 {
	return max(0, r.Stop.Iterations-r.iterations)
}

// SearchTime returns the part of the time limit that the search has.
func (r *Run) SearchTime() time.Duration {
	return max(1, r.Stop.TimeLimit-r.Spent)
}

// TimeLeft returns what remains of the time limit.
func (r *Run) TimeLeft() time.Duration {
	return r.Stop.TimeLimit - r.Spent - time.Since(r.began)
}

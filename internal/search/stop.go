package search

import "time"

// DefaultTimeLimit is the budget of the default solver where the user sets no limit.
const DefaultTimeLimit = 10 * time.Second

// Stop holds the rules that end a run. A zero limit is no limit.
type Stop struct {
	TimeLimit  time.Duration
	Iterations int64
	// Target ends the run once the first objective is at most this.
	Target *int64
}

// Limited reports whether a time or iteration limit is set.
func (s Stop) Limited() bool {
	return s.TimeLimit > 0 || s.Iterations > 0
}

// Reason says why a run ended. It is empty while the run goes on.
type Reason string

// The reasons.
const (
	TimeLimit      Reason = "TimeLimit"
	IterationLimit Reason = "IterationLimit"
	TargetReached  Reason = "TargetReached"
	// BoundReached means that each requested objective met its lower bound: the schedule is optimal.
	BoundReached Reason = "BoundReached"
	// Completed means that the algorithm ended by a rule of its own.
	Completed   Reason = "Completed"
	Interrupted Reason = "Interrupted"
)

package sweep

import (
	"fmt"
	"slices"
	"time"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	maxRounds = 1000
	// maxCooperatingSeeds bounds a join, which reads the result of every seed.
	maxCooperatingSeeds = 1000
	// seedBits is the width of a seed. The bits above it give each round other random numbers.
	seedBits = 53
	// maxHistory is the most improvements that a seed keeps of all its rounds.
	maxHistory = 64
)

// cooperation says which seeds build on each other, and in how many rounds.
type cooperation struct {
	Rounds    int   `json:"rounds"`
	FirstSeed int64 `json:"firstSeed"`
	Seeds     int   `json:"seeds"`
}

// Cooperates reports whether a spec's seeds build on each other. Then the seeds are part of each one's work.
func Cooperates(spec *v1alpha1.ScheduleProblemSpec) bool {
	return spec.Rounds != nil && *spec.Rounds > 1
}

// cooperationOf returns the zero value for independent seeds.
func cooperationOf(spec *v1alpha1.ScheduleProblemSpec) cooperation {
	if !Cooperates(spec) {
		return cooperation{}
	}
	first, count := Seeds(spec)
	return cooperation{Rounds: int(*spec.Rounds), FirstSeed: first, Seeds: int(count)}
}

func validateRounds(spec *v1alpha1.ScheduleProblemSpec) error {
	if spec.Rounds == nil {
		return nil
	}
	rounds, iterations, algorithm := *spec.Rounds, spec.Stop.Iterations, spec.Algorithm.Name
	_, seeds := Seeds(spec)
	switch {
	case rounds < 1 || rounds > maxRounds:
		return fmt.Errorf("spec.rounds: %d is not between 1 and %d", rounds, maxRounds)
	case rounds == 1:
	case algorithm != "" && algorithm != v1alpha1.AlgorithmMemetic:
		return fmt.Errorf("spec.rounds: %s keeps to its published method, which takes no plans from other seeds; choose %s",
			algorithm, v1alpha1.AlgorithmMemetic)
	case iterations != nil && *iterations < int64(rounds):
		return fmt.Errorf("spec.rounds: %d rounds need as many iterations, and spec.stop.iterations is %d", rounds, *iterations)
	case seeds > maxCooperatingSeeds:
		return fmt.Errorf("spec.rounds: up to %d seeds can cooperate, and spec.seeds is %d", maxCooperatingSeeds, seeds)
	}
	return nil
}

// Cooperates reports whether the task's seeds build on each other.
func (t *Task) Cooperates() bool {
	return t.cooperation.Rounds > 0
}

// Rounds returns the number of rounds, which is 1 for independent seeds.
func (t *Task) Rounds() int {
	return max(1, t.cooperation.Rounds)
}

// RepeatsRounds reports whether an interrupted round begins again. Going on from a checkpoint would give another
// result than the iteration limit promises.
func (t *Task) RepeatsRounds() bool {
	return t.Cooperates() && t.stop.Iterations > 0
}

// EndsSeed reports whether a seed that has finished a round with this outcome takes part in no further one.
func (t *Task) EndsSeed(round int, outcome *search.Outcome) bool {
	return !t.Cooperates() || round >= t.Rounds() ||
		outcome.Reason == search.TargetReached || outcome.Reason == search.BoundReached
}

// enterRound turns the configuration of a seed's whole search into that of one round.
func (t *Task) enterRound(config *search.Config, options *RunOptions) {
	index := options.Round - 1
	config.Round = search.Round{
		Index: index, Count: t.Rounds(),
		Member: int(config.Seed - t.cooperation.FirstSeed), Members: t.cooperation.Seeds,
	}
	config.Seed += int64(index) << seedBits
	config.Stop = t.roundBudget(options)
	config.Spent, config.Resume = 0, nil

	var own, shared []*shop.Schedule
	if earlier := options.Resume; earlier != nil {
		own = firstSchedules(earlier.Points[:min(1, len(earlier.Points))])
		if earlier.NearMiss != nil {
			config.Hints = append(config.Hints, earlier.NearMiss)
		}
	}
	if options.Joined != nil {
		shared = firstSchedules(options.Joined.Points)
	}
	joined := min(1, len(shared))
	config.Starts = slices.Concat(shared[:joined], own, shared[joined:], config.Starts)
}

func firstSchedules(points []search.Point) []*shop.Schedule {
	schedules := make([]*shop.Schedule, len(points))
	for i := range points {
		schedules[i] = points[i].Schedules[0]
	}
	return schedules
}

// roundBudget gives each round an equal share. Time that the seed has used beyond its earlier shares, as it has
// before an interruption, comes off this one.
func (t *Task) roundBudget(options *RunOptions) search.Stop {
	whole := t.Budget()
	round, rounds := int64(options.Round), int64(t.Rounds())
	budget := search.Stop{
		Iterations: whole.Iterations*round/rounds - whole.Iterations*(round-1)/rounds,
		Target:     t.stop.Target,
	}
	if whole.TimeLimit > 0 {
		share := (whole.TimeLimit - options.Spent) / time.Duration(rounds)
		left := share * time.Duration(round)
		if options.Resume != nil {
			left -= options.Resume.Elapsed
		}
		budget.TimeLimit = max(1, min(share, left))
	}
	return budget
}

// withEarlierRounds makes the outcome of one round that of the seed's whole search so far.
func (r *Run) withEarlierRounds(outcome search.Outcome) search.Outcome {
	if !r.task.Cooperates() {
		return outcome
	}
	earlier, joined := r.options.Resume, r.options.Joined
	if r.options.Round > 1 && (earlier == nil || joined == nil || !joined.Replayable) {
		outcome.Replayable = false
	}
	if earlier == nil {
		return outcome
	}
	history := slices.Clone(earlier.History)
	for _, step := range outcome.History {
		history = withImprovement(history, search.Improvement{Elapsed: earlier.Elapsed + step.Elapsed, Value: step.Value})
	}
	outcome.History = history
	outcome.Iterations += earlier.Iterations
	outcome.Moves += earlier.Moves
	outcome.Elapsed += earlier.Elapsed
	outcome.Replayable = outcome.Replayable && earlier.Replayable
	return outcome
}

// withImprovement keeps a history falling, and short. It reuses the slice.
func withImprovement(history []search.Improvement, step search.Improvement) []search.Improvement {
	// Where moves have a price, the best plan can give up some of the objective.
	history = slices.DeleteFunc(history, func(earlier search.Improvement) bool { return earlier.Value < step.Value })
	if len(history) > 0 && history[len(history)-1].Value == step.Value {
		return history
	}
	if len(history) >= maxHistory {
		for i := range len(history) / 2 {
			history[i] = history[2*i]
		}
		history = history[:len(history)/2]
	}
	return append(history, step)
}

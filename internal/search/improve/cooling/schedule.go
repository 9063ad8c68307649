package cooling

import (
	"github.com/jobshop-operator/jobshop/internal/search/improve"
)

const (
	// A population pays once the budget holds fewestSearches full searches. Its founders take foundingShare of the
	// budget, and are at most largestPopulation.
	fewestSearches, foundingShare, largestPopulation = 4, 0.4, 16
	// generationSeconds is about how long a task takes where generations are counted.
	generationSeconds = 0.015
	// mostCut is the factor by which that may cut the tasks of a population short.
	mostCut = 16
	// quench is the first part of a run's first search, which is cold, so that an interrupted run has something to
	// show.
	quench = 0.02
	// freezing is the last part of a search, in which the temperature falls to nothing.
	freezing = 0.04
	// endless is more moves than any clock allows.
	endless = 1 << 50
)

// Plan spends a budget on searches of about the given number of moves: a population of them, or a single one that
// takes all the budget. The rate of moves per second need only be roughly right.
func Plan(b improve.Budget, moves int, rate float64) improve.Plan {
	slice := int(rate*generationSeconds) + 1
	if b.Iterations > 0 {
		if b.Population == 1 || b.Population == 0 && moves > mostCut*slice {
			return improve.Plan{Population: 1, Moves: slice}
		}
		size := int(foundingShare * float64(b.Iterations) / 2)
		return improve.Plan{
			Population: min(max(2, size), largestPopulation), Offspring: b.Threads, Moves: min(moves, slice),
		}
	}
	searches := float64(b.Seconds*rate) / float64(moves)
	switch {
	case b.Population == 1:
		return improve.Plan{Population: 1, Moves: slice}
	case b.Population > 1:
		return improve.Plan{
			Population: b.Population, Moves: moves, Share: foundingShare / float64(b.Population) * float64(b.Threads),
		}
	case searches < fewestSearches:
		return improve.Plan{Population: max(2, b.Threads), Offspring: b.Threads, Moves: endless}
	}
	founders := float64(foundingShare*searches) * float64(b.Threads)
	size := min(max(2, int(founders)), max(largestPopulation, b.Threads))
	// What a larger population would have got makes each search longer, in part.
	longer := Geometric(1, max(1, founders/float64(size)), 0.5)
	return improve.Plan{Population: size, Offspring: b.Threads, Moves: int(longer * float64(moves))}
}

// Schedule is how the temperature falls during one search.
type Schedule struct {
	First, Last float64
	// Ample is the number of moves that let a search recover from any heat. One that gets fewer starts cooler.
	Ample float64
	// Haste is the factor by which the search is shorter than its task allows, or 0.
	Haste int
	// Lineage says that the search goes on through all tasks of the stage.
	Lineage bool
}

// Age returns how much of the search is over after so many moves of the task, from 0 to 1.
func (s *Schedule) Age(t *improve.Task, moves int) float64 {
	if s.Lineage {
		return t.Progress(moves)
	}
	return t.Age(moves * max(1, s.Haste))
}

// Temperature returns the temperature at an age that the search took so many moves to reach.
func (s *Schedule) Temperature(t *improve.Task, age float64, moves int) float64 {
	if moves == 0 || age <= 0 || age < quench && (s.Lineage || t.Index == 0 && t.Origin == improve.Constructed) {
		return s.Last
	}
	affordable := s.First * Geometric(1, min(1, float64(moves)/age/s.Ample), 0.5)
	return float64(Geometric(max(affordable, s.Last), s.Last, age) * min(1, (1-age)/freezing))
}

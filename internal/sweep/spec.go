package sweep

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// MaxSeeds is the most seeds in one sweep.
	MaxSeeds = 100_000
	// maxFirstSeed keeps every seed exact for readers that take JSON numbers as floats.
	maxFirstSeed = 1<<53 - 1 - MaxSeeds
)

// Seeds returns the first seed and the number of seeds that a spec asks for.
func Seeds(spec *v1alpha1.ScheduleProblemSpec) (first int64, count int32) {
	first, count = 1, 1
	if spec.FirstSeed != nil {
		first = *spec.FirstSeed
	}
	if spec.Seeds != nil {
		count = *spec.Seeds
	}
	return first, count
}

// ObjectiveNames lists the objectives that a spec may ask for.
func ObjectiveNames() []string {
	names := make([]string, objective.Count)
	for o := range objective.Count {
		names[o] = o.String()
	}
	return names
}

func parseObjectives(names []v1alpha1.Objective) ([]objective.Objective, error) {
	if len(names) == 0 {
		return []objective.Objective{objective.Makespan}, nil
	}
	known := ObjectiveNames()
	objectives := make([]objective.Objective, 0, len(names))
	for i, name := range names {
		o := objective.Objective(slices.Index(known, string(name)))
		if o < 0 {
			return nil, fmt.Errorf("spec.objectives[%d]: %q is none of %s", i, name, strings.Join(known, ", "))
		}
		if slices.Contains(objectives, o) {
			return nil, fmt.Errorf("spec.objectives[%d]: %s is listed twice", i, name)
		}
		objectives = append(objectives, o)
	}
	return objectives, nil
}

func validateSweep(spec *v1alpha1.ScheduleProblemSpec) error {
	first, count := Seeds(spec)
	stop := &spec.Stop
	switch {
	case count < 1 || count > MaxSeeds:
		return fmt.Errorf("spec.seeds: %d is not between 1 and %d", count, MaxSeeds)
	case first < 0 || first > maxFirstSeed:
		return fmt.Errorf("spec.firstSeed: %d is not between 0 and %d", first, int64(maxFirstSeed))
	case spec.Parallelism != nil && *spec.Parallelism < 1:
		return fmt.Errorf("spec.parallelism: %d is less than 1", *spec.Parallelism)
	case spec.MaxFailedSeeds != nil && *spec.MaxFailedSeeds < 0:
		return fmt.Errorf("spec.maxFailedSeeds: %d is less than 0", *spec.MaxFailedSeeds)
	case stop.TimeLimit != nil && stop.TimeLimit.Duration <= 0:
		return fmt.Errorf("spec.stop.timeLimit: %s is not more than 0", stop.TimeLimit.Duration)
	case stop.Iterations != nil && *stop.Iterations < 1:
		return fmt.Errorf("spec.stop.iterations: %d is less than 1", *stop.Iterations)
	case stop.Target != nil && !isLength(*stop.Target):
		return fmt.Errorf("spec.stop.target: %v is not a number from 0 up", *stop.Target)
	case spec.Replan != nil && !isLength(spec.Replan.FrozenFor):
		return fmt.Errorf("spec.replan.frozenFor: %v is not a number from 0 up", spec.Replan.FrozenFor)
	case spec.Replan != nil && !isLength(spec.Replan.MoveCost):
		return fmt.Errorf("spec.replan.moveCost: %v is not a number from 0 up", spec.Replan.MoveCost)
	case spec.Replan != nil && !slices.Contains(append(UnreportedValues(), ""), spec.Replan.Unreported):
		return fmt.Errorf("spec.replan.unreported: %q is neither asPlanned nor notStarted", spec.Replan.Unreported)
	case stop.OnFirstHit && stop.Target == nil:
		return errors.New("spec.stop.onFirstHit: needs a target")
	}
	return nil
}

func isLength(value float64) bool {
	return value >= 0 && !math.IsInf(value, 0)
}

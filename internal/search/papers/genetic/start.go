package genetic

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// populationBudget bounds a population's memory, in operations summed over its members.
	populationBudget = 2_000_000
	leastBounded     = 4
)

// Size returns the size of a population: the wanted one, unless the shop is too large for so many.
func Size(p *shop.Problem, wanted int) int {
	return min(wanted, max(leastBounded, populationBudget/len(p.Ops)))
}

// Share returns a fraction of a count, rounded to the nearest, but not down to nothing.
func Share(fraction float64, count int) int {
	if fraction == 0 {
		return 0
	}
	return max(1, int(float64(fraction*float64(count))+0.5))
}

// Inherited returns the schedules that a first population of the given size starts from: those of a checkpoint,
// and the earlier plan when replanning. They fill half of it at most.
func Inherited(run *search.Run, size int) []*shop.Schedule {
	var schedules []*shop.Schedule
	for _, point := range run.Archive().Points() {
		schedules = append(schedules, point.Schedules[0])
	}
	if run.Problem.Baseline != nil {
		plan := earlierPlan(run.Problem)
		// Not every decoder can give it back exactly.
		run.Offer(plan)
		schedules = append(schedules, plan)
	}
	return schedules[:min(len(schedules), (size+1)/2)]
}

// earlierPlan keeps the baseline's machines and order, with new operations behind the others.
func earlierPlan(p *shop.Problem) *shop.Schedule {
	byStart := decode.NewSorter(len(p.Ops))
	priorities, choices := make([]int32, len(p.Ops)), make([]int32, len(p.Ops))
	for op, was := range p.Baseline {
		if was.Machine == shop.None {
			was.Start = shop.Never
		}
		byStart.Keys()[op], choices[op] = uint64(max(0, was.Start)), p.Ops[op].OptionOn(was.Machine)
	}
	for rank, op := range byStart.Sort() {
		priorities[op] = int32(-rank)
	}
	return decode.NewPriority(p).Decode(priorities, choices)
}

package anneal

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func dueJobShop(seed uint64) *shop.Problem {
	return shoptest.WithDueDates(shoptest.JobShop(seed, 16, 8), 150)
}

// withFamilies gives the jobs families in turn, and every machine changeovers of 10 to 59 ticks between them.
func withFamilies(p *shop.Problem, families int32) *shop.Problem {
	rng := search.NewRNG(uint64(families))
	p.Families = make([]string, families)
	for op := range p.Ops {
		p.Ops[op].Family = p.Ops[op].Job % families
	}
	for m := range p.Machines {
		var changeovers []shop.Changeover
		for pair := range families * families {
			if from, to := pair/families, pair%families; from != to {
				changeovers = append(changeovers, shop.Changeover{From: from, To: to, Duration: int64(10 + rng.IntN(50))})
			}
		}
		p.Machines[m].Setups = shop.NewSetups(int(families), changeovers)
	}
	return p
}

// parallelShop draws jobs that pass stages of equal machines, at about equal speeds.
func parallelShop(seed uint64, jobs, stages, machines int) *shop.Problem {
	rng, routes := search.NewRNG(seed), make([][][]shop.Option, jobs)
	for j := range routes {
		for stage := range stages {
			usual, options := 20+rng.IntN(80), make([]shop.Option, machines)
			for m := range options {
				options[m] = shop.Option{Machine: int32(stage*machines + m), Duration: int64(usual + rng.IntN(20))}
			}
			routes[j] = append(routes[j], options)
		}
	}
	return shoptest.FromRoutes(stages*machines, routes)
}

// beforeAWeekend makes all jobs due when the machines stop for long, which is a little too soon for all.
func beforeAWeekend(seed uint64) *shop.Problem {
	const friday, monday = 950, 6000
	p := parallelShop(seed, 26, 4, 2)
	for m := range p.Machines {
		p.Machines[m].Calendar = calendar.New(0, []shop.Span{{Start: friday, End: monday}})
	}
	for j := range p.Jobs {
		p.Jobs[j].Due = friday
	}
	return p
}

// afterABreakdown stops a machine for a while under a good plan.
func afterABreakdown(seed uint64) *shop.Problem {
	p := shoptest.WithDueDates(parallelShop(seed, 24, 4, 2), 250)
	p = Replanned(p, improved(New(p), search.Minimise(objective.WeightedTardiness), seed, 10_000), 100)
	p.Machines[2].Calendar, p.MoveCost = calendar.New(0, []shop.Span{{Start: 200, End: 300}}), 100
	return p
}

func improved(im *Improver, goal search.Goal, seed uint64, moves int) *shop.Schedule {
	task := &improve.Task{Goal: goal, RNG: search.NewRNG(seed), Moves: moves}
	return im.Improve(im.Construct(task), task)
}

// Each limit lies between what the search reaches and what it reaches without the part that the case is named after.
func TestQualityAtFixedMoves(t *testing.T) {
	for name, c := range map[string]struct {
		problem   func(seed uint64) *shop.Problem
		objective objective.Objective
		moves     int
		tabu      bool
		// limit is for the sum over the shops.
		limit int64
	}{
		"filling gaps": {dueJobShop, objective.WeightedTardiness, 8000, false, 28_600},
		"job moves":    {dueJobShop, objective.LateJobs, 8000, false, 92},
		"blocks and runs": {
			func(seed uint64) *shop.Problem { return withFamilies(parallelShop(seed, 60, 1, 2), 6) }, objective.TotalFlowTime, 8000, false, 372_800,
		},
		"exchanges between machines": {
			func(seed uint64) *shop.Problem { return parallelShop(seed, 40, 1, 8) }, objective.MaxWorkload, 8000, false, 1953,
		},
		"smoothing":       {beforeAWeekend, objective.WeightedTardiness, 10_000, false, 150_000},
		"repair of plans": {afterABreakdown, objective.WeightedTardiness, 1500, false, 34_800},
		"tabu list": {
			func(seed uint64) *shop.Problem { return withFamilies(shoptest.JobShop(seed, 12, 10), 4) }, objective.Makespan, 3000, true, 7080,
		},
		"adaptive targets": {
			func(seed uint64) *shop.Problem { return withFamilies(dueJobShop(seed), 4) }, objective.WeightedTardiness, 3000, true, 82_500,
		},
	} {
		t.Run(name, func(t *testing.T) {
			var sum int64
			for seed := range uint64(6) {
				p, goal := c.problem(seed), search.Minimise(c.objective)
				im := New(p)
				goal.MoveCost, im.tabu, im.tabuAlone = p.MoveCost, c.tabu, c.tabu
				s := improved(im, goal, seed, c.moves)
				if err := verify.Schedule(p, s); err != nil {
					t.Fatal(err)
				}
				sum += goal.Cost(new(search.Evaluate(p, s)))
			}
			if sum > c.limit {
				t.Errorf("%s sums to %d, want at most %d", c.objective, sum, c.limit)
			}
		})
	}
}

func TestOffspringInheritWholeJobsFromBothParents(t *testing.T) {
	p, goal := parallelShop(1, 30, 4, 3), search.Minimise(objective.TotalFlowTime)
	im := New(p)
	x, y := improved(im, goal, 1, 3000), improved(im, goal, 2, 3000)
	child := im.Recombine(x, y, &improve.Task{Goal: goal, RNG: search.NewRNG(1)})
	var from [2]int
	for _, job := range p.Jobs {
		at := slices.IndexFunc([]*shop.Schedule{x, y}, func(parent *shop.Schedule) bool {
			return slices.Equal(parent.Choice[job.First:job.Last+1], child.Choice[job.First:job.Last+1]) &&
				slices.Equal(parent.Start[job.First:job.Last+1], child.Start[job.First:job.Last+1])
		})
		if at < 0 {
			t.Fatalf("the job from operation %d on is neither parent's", job.First)
		}
		from[at]++
	}
	if min(from[0], from[1]) < len(p.Jobs)/5 {
		t.Errorf("the parents gave %v jobs", from)
	}
	if err := verify.Schedule(p, p.Build(child.Order, child.Choice)); err != nil {
		t.Error(err)
	}
}

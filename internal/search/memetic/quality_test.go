package memetic

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// parallelMachines draws short jobs whose operations can run on any of a few machines, all of which are full.
func parallelMachines(seed uint64, jobs, machines int) *shop.Problem {
	rng, routes := search.NewRNG(seed), make([][][]shop.Option, jobs)
	for j := range routes {
		for range 2 {
			usual, options := 40+rng.IntN(60), make([]shop.Option, machines)
			for m := range options {
				options[m] = shop.Option{Machine: int32(m), Duration: int64(usual + rng.IntN(30))}
			}
			routes[j] = append(routes[j], options)
		}
	}
	return shoptest.FromRoutes(machines, routes)
}

func withStaggeredBreaks(p *shop.Problem) *shop.Problem {
	const day = 480
	for m := range p.Machines {
		var breaks []shop.Span
		for end := shop.Time(day); end < 40*day; end += day {
			breaks = append(breaks, shop.Span{Start: end - 40 - 20*shop.Time(m%3), End: end})
		}
		p.Machines[m].Calendar = calendar.New(0, breaks)
	}
	return p
}

// Each limit lies between what the solver reaches and what it reaches without the part that the case is named after.
func TestQualityAtFixedIterations(t *testing.T) {
	for name, c := range map[string]struct {
		problem    func(seed uint64) *shop.Problem
		objective  objective.Objective
		algorithm  Algorithm
		iterations int64
		// limit is for the sum over the shops.
		shops uint64
		limit int64
	}{
		"recombination": {
			problem:   func(seed uint64) *shop.Problem { return shoptest.JobShop(seed, 15, 15) },
			algorithm: Algorithm{Population: 6, TabuMoves: 60}, iterations: 50, shops: 3, limit: 3928,
		},
		"tabu list": {
			problem:   func(seed uint64) *shop.Problem { return shoptest.JobShop(seed, 15, 15) },
			algorithm: Algorithm{Population: 2, TabuMoves: 3000}, iterations: 1, shops: 3, limit: 4000,
		},
		"trades between machines": {
			problem:   func(seed uint64) *shop.Problem { return parallelMachines(seed, 24, 8) },
			algorithm: Algorithm{Population: 2, TabuMoves: 200}, iterations: 1, shops: 6, limit: 2663,
		},
		"adaptive targets": {
			problem:   func(seed uint64) *shop.Problem { return shoptest.WithDueDates(shoptest.JobShop(seed, 15, 10), 150) },
			objective: objective.WeightedTardiness, algorithm: Algorithm{Population: 4}, iterations: 2, shops: 2, limit: 3400,
		},
		"windows": {
			problem:    func(seed uint64) *shop.Problem { return shoptest.JobShop(seed, 52, 52) },
			iterations: 40, shops: 1, limit: 4350,
		},
		"approximation": {
			problem: func(seed uint64) *shop.Problem {
				return withStaggeredBreaks(shoptest.WithDueDates(shoptest.JobShop(seed, 104, 25), 300))
			},
			objective: objective.WeightedTardiness, iterations: 30, shops: 1, limit: 195_000,
		},
		"windows for tardiness": {
			problem:   func(seed uint64) *shop.Problem { return shoptest.WithDueDates(shoptest.JobShop(seed, 104, 25), 300) },
			objective: objective.WeightedTardiness, iterations: 30, shops: 1, limit: 92_000,
		},
	} {
		t.Run(name, func(t *testing.T) {
			var sum int64
			for seed := range c.shops {
				config := configFor(c.problem(seed), c.iterations, 1)
				config.Objectives = []objective.Objective{c.objective}
				sum += verifiedBest(t, config.Problem, search.NewRun(config).Solve(t.Context(), c.algorithm)).Values[c.objective]
			}
			if sum > c.limit {
				t.Errorf("%s sums to %d, want at most %d", c.objective, sum, c.limit)
			}
		})
	}
}

func TestFindsTheWholeFrontOfMakespanAndWorkloads(t *testing.T) {
	objectives := []objective.Objective{objective.Makespan, objective.TotalWorkload, objective.MaxWorkload}
	for seed := range uint64(10) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 3, Machines: 3, Ops: 7, Features: shoptest.Flexible | shoptest.Assemblies | shoptest.Releases})
		checkWholeFront(t, p, objectives)
	}
}

package ega

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// GlobalSelection takes the jobs in a random order, and chooses for each operation the machine whose load would
// be least with it (section 4.3.1).
func GlobalSelection(p *shop.Problem, rng *search.RNG, choices []int32) {
	order := make([]int32, len(p.Jobs))
	for j := range order {
		order[j] = int32(j)
	}
	search.Shuffle(rng, order)
	loads := make([]shop.Time, len(p.Machines))
	for _, j := range order {
		assign(p, &p.Jobs[j], loads, rng, choices)
	}
}

// LocalSelection is GlobalSelection with loads that count one job at a time (section 4.3.2).
func LocalSelection(p *shop.Problem, rng *search.RNG, choices []int32) {
	loads := make([]shop.Time, len(p.Machines))
	for j := range p.Jobs {
		job := &p.Jobs[j]
		assign(p, job, loads, rng, choices)
		for op := job.First; op <= job.Last; op++ {
			loads[p.Ops[op].Options[choices[op]].Machine] = 0
		}
	}
}

// assign chooses the machines of one job, at random among equals.
func assign(p *shop.Problem, job *shop.Job, loads []shop.Time, rng *search.RNG, choices []int32) {
	for op := job.First; op <= job.Last; op++ {
		least, ties := shop.Never, 0
		for choice, option := range p.Ops[op].Options {
			load := loads[option.Machine] + option.Duration
			if load > least {
				continue
			}
			if load < least {
				least, ties = load, 0
			}
			if ties++; rng.IntN(ties) == 0 {
				choices[op] = int32(choice)
			}
		}
		loads[p.Ops[op].Options[choices[op]].Machine] = least
	}
}

package shoptest

import (
	"math/rand/v2"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// FromRoutes returns a plain shop. routes[j][o] holds the options of operation o of job j.
func FromRoutes(machines int, routes [][][]shop.Option) *shop.Problem {
	p := &shop.Problem{Scale: 1, WeightScale: 1, Machines: slices.Repeat([]shop.Machine{{InitialFamily: shop.None}}, machines)}
	for j, route := range routes {
		first := int32(len(p.Ops))
		for _, options := range route {
			p.Ops = append(p.Ops, shop.Operation{Options: options, Job: int32(j), Family: shop.None, Pin: shop.Unpinned})
		}
		p.Jobs = append(p.Jobs, shop.Job{First: first, Last: int32(len(p.Ops)) - 1, Due: shop.Never, Weight: 1})
	}
	return p
}

// JobShop draws a shop whose jobs visit every machine once, in a random order, for 1 to 99 ticks.
func JobShop(seed uint64, jobs, machines int) *shop.Problem {
	rng, routes := rand.New(rand.NewPCG(seed, 0)), make([][][]shop.Option, jobs)
	for j := range routes {
		for _, m := range rng.Perm(machines) {
			routes[j] = append(routes[j], []shop.Option{{Machine: int32(m), Duration: 1 + rng.Int64N(99)}})
		}
	}
	return FromRoutes(machines, routes)
}

// WithDueDates makes each job of the problem due after a percentage of its own work, with weights of 4, 2, 2, 2 and 1 in turn.
func WithDueDates(p *shop.Problem, percent int64) *shop.Problem {
	for j := range p.Jobs {
		job := &p.Jobs[j]
		var work shop.Time
		for op := job.First; op <= job.Last; op++ {
			work += p.Ops[op].Shortest()
		}
		job.Due, job.Weight = work*percent/100, []int64{4, 2, 2, 2, 1}[j%5]
	}
	return p
}

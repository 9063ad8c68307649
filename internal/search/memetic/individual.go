package memetic

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// individual is a schedule whose order runs by start time.
type individual struct {
	breed.Genome
	makespan shop.Time
	workload shop.Time
	// thrift is what its tabu search ran with.
	thrift thrift
}

func newIndividual(p *shop.Problem, order, choice []int32, sorter *orderSorter) *individual {
	s := p.Build(order, choice)
	sorter.sort(order, func(op int32) shop.Time { return s.Start[op] })
	x := &individual{Genome: breed.NewGenome(p, s), makespan: slices.Max(s.End)}
	for _, op := range order {
		x.workload += p.Option(s, op).Duration
	}
	return x
}

func compareFitness(x, y *individual) int {
	return cmp.Or(cmp.Compare(x.makespan, y.makespan), cmp.Compare(x.workload, y.workload))
}

func distance(x, y *individual) int {
	return x.Distance(&y.Genome)
}

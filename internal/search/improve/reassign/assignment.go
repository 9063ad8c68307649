package reassign

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

const (
	// trialsEachOperation bounds the annealing of an assignment.
	trialsEachOperation = 400
	// The temperature rises between these shares of the mean duration, so that near assignments are found first.
	coolest, hottest = 0.03, 0.25
	// exchangeRate is the share of trials in which another operation leaves the machine that one moves to.
	exchangeRate = 0.5
)

// assignment is a choice of machines, and their loads.
type assignment struct {
	problem *shop.Problem
	// flexible lists the operations with a choice, and candidates those that each machine can run.
	flexible     []int32
	candidates   [][]int32
	meanDuration float64

	choice []int32
	limits tabu.LoadLimits
	loads  []shop.Time
	// total sums the loads, and overload their parts above the limit.
	total, overload shop.Time
}

func newAssignment(p *shop.Problem) *assignment {
	a := &assignment{problem: p, candidates: make([][]int32, len(p.Machines)), loads: make([]shop.Time, len(p.Machines))}
	var work shop.Time
	for op := range int32(len(p.Ops)) {
		o := &p.Ops[op]
		if work += o.Shortest(); len(o.Options) > 1 {
			a.flexible = append(a.flexible, op)
			for _, option := range o.Options {
				a.candidates[option.Machine] = append(a.candidates[option.Machine], op)
			}
		}
	}
	a.meanDuration = max(1, float64(work)/float64(len(p.Ops)))
	return a
}

// fit moves so many operations at random, and then changes the choices until they keep the limits. It reports whether they do.
func (a *assignment) fit(choice []int32, limits tabu.LoadLimits, shaken int, rng *search.RNG) bool {
	a.choice, a.limits, a.total, a.overload = choice, limits, 0, 0
	clear(a.loads)
	if limits.Each < 0 {
		return false
	}
	for op := range int32(len(choice)) {
		a.book(op, 1)
	}
	for range shaken {
		a.moveElsewhere(a.flexible[rng.IntN(len(a.flexible))], rng)
	}
	var temperature float64
	trials := trialsEachOperation * len(a.flexible)
	for trial := 0; trial < trials && a.excess() > 0; trial++ {
		if trial%len(a.flexible) == 0 {
			temperature = a.meanDuration * cooling.Geometric(coolest, hottest, float64(trial)/float64(trials))
		}
		a.try(cooling.Threshold(temperature, rng), rng)
	}
	return a.excess() == 0
}

// try makes a random move, and takes it back if it adds more than the threshold to the excess.
func (a *assignment) try(threshold float64, rng *search.RNG) {
	before, op := a.excess(), a.flexible[rng.IntN(len(a.flexible))]
	was, partner, partnerWas := a.moveElsewhere(op, rng), shop.None, shop.None
	if rng.Chance(exchangeRate) {
		rivals := a.candidates[a.option(op).Machine]
		if other := rivals[rng.IntN(len(rivals))]; other != op && a.option(other).Machine == a.option(op).Machine {
			partner, partnerWas = other, a.moveElsewhere(other, rng)
		}
	}
	if float64(a.excess()-before) > threshold {
		if a.choose(op, was); partner != shop.None {
			a.choose(partner, partnerWas)
		}
	}
}

func (a *assignment) excess() shop.Time {
	return a.overload + max(0, a.total-a.limits.Total)
}

func (a *assignment) option(op int32) shop.Option {
	return a.problem.Ops[op].Options[a.choice[op]]
}

// moveElsewhere gives an operation another of its options, and returns the one that it had.
func (a *assignment) moveElsewhere(op int32, rng *search.RNG) int32 {
	was := a.choice[op]
	other := int32(rng.IntN(len(a.problem.Ops[op].Options) - 1))
	if other >= was {
		other++
	}
	a.choose(op, other)
	return was
}

func (a *assignment) choose(op, choice int32) {
	a.book(op, -1)
	a.choice[op] = choice
	a.book(op, 1)
}

// book adds an operation to the loads, or with the sign -1 takes it out.
func (a *assignment) book(op int32, sign shop.Time) {
	option := a.option(op)
	load := &a.loads[option.Machine]
	a.overload -= max(0, *load-a.limits.Each)
	*load, a.total = *load+sign*option.Duration, a.total+sign*option.Duration
	a.overload += max(0, *load-a.limits.Each)
}

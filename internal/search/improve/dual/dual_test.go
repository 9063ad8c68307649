package dual

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/improvetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// staffedShop gives each operation of a job shop a second machine, and on each a few workers of different speeds.
// With extras, some operations have a setup, a lag, a release, a skill, no worker or no machine.
func staffedShop(seed uint64, jobs, machines, workers int, extras bool) *shop.Problem {
	p, rng := shoptest.JobShop(seed, jobs, machines), search.NewRNG(seed)
	p.Resources = make([]shop.Resource, workers)
	for w := range p.Resources {
		p.Resources[w].Capacity = 1
	}
	for op := range p.Ops {
		o := &p.Ops[op]
		own := o.Options[0]
		o.Options, o.HasModes = nil, true
		for mode := range int32(4) {
			option := shop.Option{Machine: (own.Machine + mode/2) % int32(machines), Mode: mode, Duration: own.Duration + shop.Time(rng.IntN(int(own.Duration)/3+1))}
			needs := []shop.Need{{Candidates: []int32{int32(rng.IntN(workers))}, Amount: 1}}
			if extras && op > 0 {
				switch rng.IntN(8) {
				case 0:
					option.Machine = shop.None
				case 1:
					needs = nil
				case 2:
					needs[0].Candidates = []int32{0, 1}
				case 3:
					o.Setup, o.Lag, o.Earliest = 7, 20, 90
				}
			}
			o.Options, o.Needs = append(o.Options, option), append(o.Needs, needs)
		}
	}
	return p
}

func TestEveryScheduleIsValid(t *testing.T) {
	for seed := range uint64(150) {
		p := staffedShop(seed, 1+int(seed%5), 1+int(seed%4), 2+int(seed%3), true)
		if r := improvetest.Run(t, &Method, p, objective.Makespan, 150); r.Best > r.First {
			t.Errorf("seed %d: %+v", seed, r)
		}
	}
}

// The limit lies between what the search reaches and what it does without its tabu list.
func TestQualityAtFixedMoves(t *testing.T) {
	var sum int64
	for seed := range uint64(3) {
		sum += improvetest.Run(t, &Method, staffedShop(seed, 15, 8, 7, false), objective.Makespan, 2500).Best
	}
	if sum > 3185 {
		t.Errorf("the makespans sum to %d", sum)
	}
}

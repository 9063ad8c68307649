package genace

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/papers/genetic"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// operationBeliefs is the OB-Space: for each operation, the machines that can make a schedule shorter. The paper
// gives an example and no rule. Here they are those that good chromosomes use, and all that are no slower.
type operationBeliefs struct {
	p *shop.Problem
	// believed[first[op]:first[op+1]] are the options of op.
	believed, first []int32
}

func newOperationBeliefs(p *shop.Problem) *operationBeliefs {
	return &operationBeliefs{p: p, first: make([]int32, len(p.Ops)+1)}
}

func (b *operationBeliefs) learn(teachers []*genetic.Chromosome) {
	b.believed = b.believed[:0]
	for op := range b.p.Ops {
		options, slowest := b.p.Ops[op].Options, shop.Time(0)
		for _, teacher := range teachers {
			slowest = max(slowest, options[teacher.Choices[op]].Duration)
		}
		for choice, option := range options {
			if option.Duration <= slowest {
				b.believed = append(b.believed, int32(choice))
			}
		}
		b.first[op+1] = int32(len(b.believed))
	}
}

// influence is Fig. 13: every operation moves to another of its believed machines, where there is one.
func (b *operationBeliefs) influence(rng *search.RNG, choices []int32) {
	for op, current := range choices {
		believed := b.believed[b.first[op]:b.first[op+1]]
		if len(believed) == 1 {
			choices[op] = believed[0]
			continue
		}
		for choices[op] == current {
			choices[op] = believed[rng.IntN(len(believed))]
		}
	}
}

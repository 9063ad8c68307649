package serial

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// ListByKeys appends the operations to a list by their keys, and then by their ties if there are any, as far as
// precedences allow. What a maximum lag ties to an operation follows it at once, which keeps retreats short.
func ListByKeys(p *shop.Problem, keys []int64, ties, list []int32) []int32 {
	waiting := make([]int, len(p.Jobs))
	var eligible decode.Heap[int64]
	admit := func(op int32, tied bool) {
		entry := decode.Entry[int64]{Key: keys[op], Tie: op, ID: op}
		if tied {
			entry.Key = -shop.Never
		}
		if ties != nil {
			entry.Tie = ties[op]
		}
		eligible.Push(entry)
	}
	for j := range p.Jobs {
		if waiting[j] = len(p.Jobs[j].After); waiting[j] == 0 {
			admit(p.Jobs[j].First, false)
		}
	}
	for len(eligible) > 0 {
		op := eligible.Pop().ID
		list = append(list, op)
		job, tied := &p.Jobs[p.Ops[op].Job], p.Ops[op].MaxLag.IsSet()
		if op < job.Last {
			admit(op+1, tied)
			continue
		}
		for _, next := range job.Before {
			if waiting[next]--; waiting[next] == 0 {
				admit(p.Jobs[next].First, tied)
			}
		}
	}
	return list
}

// InheritJobs is a crossover. Each job requests the options that it has in one of the parents, and gets its starts
// there as keys.
func (b *Builder) InheritJobs(x, y *shop.Schedule, rng *search.RNG, keys []int64) {
	for _, job := range b.p.Jobs {
		parent := x
		if rng.IntN(2) == 0 {
			parent = y
		}
		for op := job.First; op <= job.Last; op++ {
			keys[op], b.Requests[op] = parent.Start[op], Request{Option: parent.Choice[op], KeepUntil: parent.End[op]}
		}
	}
}

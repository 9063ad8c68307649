// Package decodetest writes down the small problems of the papers' worked examples, for tests.
package decodetest

import "github.com/jobshop-operator/jobshop/internal/shop"

// X marks a machine that cannot run an operation.
const X = -1

// Job holds, for each operation, its duration on each machine.
type Job [][]shop.Time

// Table returns the flexible job shop of a table of durations.
func Table(jobs ...Job) *shop.Problem {
	p := &shop.Problem{Scale: 1, WeightScale: 1, Machines: make([]shop.Machine, len(jobs[0][0]))}
	for m := range p.Machines {
		p.Machines[m].InitialFamily = shop.None
	}
	for j, job := range jobs {
		first := int32(len(p.Ops))
		p.Jobs = append(p.Jobs, shop.Job{First: first, Last: first + int32(len(job)) - 1, Due: shop.Never, Weight: 1})
		for _, durations := range job {
			o := shop.Operation{Job: int32(j), Family: shop.None, Pin: shop.Unpinned}
			for m, duration := range durations {
				if duration != X {
					o.Options = append(o.Options, shop.Option{Machine: int32(m), Duration: duration})
				}
			}
			p.Ops = append(p.Ops, o)
		}
	}
	return p
}

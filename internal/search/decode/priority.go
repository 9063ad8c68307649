package decode

import "github.com/jobshop-operator/jobshop/internal/shop"

// Priority decodes a priority for each operation into semi-active schedules.
type Priority struct {
	builder *Builder
	open    Heap[int64]
}

// NewPriority returns a decoder for the problem.
func NewPriority(p *shop.Problem) *Priority {
	return &Priority{NewBuilder(p), make(Heap[int64], 0, len(p.Jobs))}
}

// Decode places, again and again, the operation of the highest priority among those whose predecessors are placed.
// The schedule is valid until the next Decode.
func (d *Priority) Decode(priorities, choices []int32) *shop.Schedule {
	unlocked := d.builder.Begin(SemiActive, choices)
	for {
		for _, op := range unlocked {
			d.open.Push(Entry[int64]{-int64(priorities[op]), op, op})
		}
		if len(d.open) == 0 {
			return d.builder.Finish()
		}
		op := d.open.Pop().ID
		unlocked = d.builder.Place(op, choices[op])
	}
}

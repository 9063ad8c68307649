package decode

import "github.com/jobshop-operator/jobshop/internal/shop"

// Sequence decodes strings that name each job once for each of its operations into active schedules.
type Sequence struct {
	builder *Builder
	// next is each job's first unplaced operation, and owed counts its genes that are read but not yet placed.
	next, owed []int32
	due        []int32
}

// NewSequence returns a decoder for the problem.
func NewSequence(p *shop.Problem) *Sequence {
	n := len(p.Jobs)
	return &Sequence{NewBuilder(p), make([]int32, n), make([]int32, n), make([]int32, 0, n)}
}

// Decode places the operations in the order of the string, each into the first gap that holds it on its chosen
// option. The genes of an assembly wait until its parts are placed. The schedule is valid until the next Decode.
func (d *Sequence) Decode(jobs, choices []int32) *shop.Schedule {
	b := d.builder
	b.Begin(Active, choices)
	for j := range d.next {
		d.next[j] = b.p.Jobs[j].First
	}
	for _, job := range jobs {
		d.owed[job]++
		if b.waiting[job] == 0 {
			d.placeOwed(job, choices)
		}
	}
	return b.Finish()
}

// placeOwed places what a job is owed, and then the same for the assemblies that this completes the parts of.
func (d *Sequence) placeOwed(job int32, choices []int32) {
	b := d.builder
	for due := d.due; ; job, due = due[len(due)-1], due[:len(due)-1] {
		for ; d.owed[job] > 0; d.owed[job]-- {
			op := d.next[job]
			d.next[job]++
			if unlocked := b.Place(op, choices[op]); op == b.p.Jobs[job].Last {
				for _, first := range unlocked {
					due = append(due, b.p.Ops[first].Job)
				}
			}
		}
		if len(due) == 0 {
			return
		}
	}
}

package bound

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// boundByOvens looks at the operations that have one option, on a machine with batches. It returns the least sum of
// the ovens' workloads.
func (r *relaxation) boundByOvens() (total shop.Time) {
	p := r.p
	members := make([][]int32, len(p.Machines))
	for op := range int32(len(p.Ops)) {
		if o := &p.Ops[op]; len(o.Options) == 1 && !o.Started && isOven(p, o.Options[0].Machine) {
			members[o.Options[0].Machine] = append(members[o.Options[0].Machine], op)
		}
	}
	for machine, ops := range members {
		if len(ops) == 0 {
			continue
		}
		head, tail := shop.Never, shop.Never
		for _, op := range ops {
			head, tail = min(head, r.head[op]), min(tail, r.tail[op])
		}
		work := r.leastBatchTime(ops, p.Machines[machine].BatchCapacity)
		r.makespan = max(r.makespan, p.Machines[machine].Calendar.Advance(head, work)+tail)
		r.maxWorkload = max(r.maxWorkload, work)
		total += work
	}
	return total
}

// leastBatchTime counts, for every duration, the batches that a family's operations of at least that duration need:
// by the sum of their sizes (Uzsoy 1994), or by those that take over half the room.
func (r *relaxation) leastBatchTime(ops []int32, capacity int64) (total shop.Time) {
	p := r.p
	slices.SortFunc(ops, func(a, b int32) int {
		return cmp.Or(cmp.Compare(p.Ops[a].Family, p.Ops[b].Family), cmp.Compare(r.work[b], r.work[a]))
	})
	var batches, full, rest, large int64
	for i, op := range ops {
		o := &p.Ops[op]
		if i > 0 && o.Family != p.Ops[ops[i-1]].Family {
			batches, full, rest, large = 0, 0, 0, 0
		}
		full, rest = full+(rest+o.Size)/capacity, (rest+o.Size)%capacity
		if 2*o.Size > capacity {
			large++
		}
		needed := max(1, full+min(rest, 1), large)
		total, batches = total+(needed-batches)*r.work[op], needed
	}
	return total
}

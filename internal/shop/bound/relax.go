package bound

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// beyondMachines are the features with which an option is more than one machine for its duration.
const beyondMachines = shop.OperationSetups | shop.MachinelessModes | shop.Batches

// relaxation is a problem without changeovers and upper limits, where each operation takes its shortest duration.
type relaxation struct {
	p *shop.Problem
	// head is an operation's earliest start, and tail the least time from its end to the makespan.
	head, work, tail []shop.Time
	// ownTail is the least time from an operation's end to that of its job.
	ownTail []shop.Time
	// offMachines is nil, or the work that onMachines has turned into a wait.
	offMachines []shop.Time
	// makespan and maxWorkload are the bounds so far.
	makespan, maxWorkload shop.Time
}

// relax takes heads that are complete, and the problem's LinkOrder.
func relax(p *shop.Problem, heads *heads, order []int32) *relaxation {
	n := len(p.Ops)
	r := &relaxation{
		p: p, head: heads.start, work: make([]shop.Time, n), tail: make([]shop.Time, n), ownTail: make([]shop.Time, n),
	}
	for _, op := range slices.Backward(order) {
		o := &p.Ops[op]
		r.work[op] = o.Shortest()
		if !o.Started {
			r.work[op] += o.Setup
		}
		for next := range p.Successors(op) {
			if p.Ops[next].Started {
				continue
			}
			between := o.Lag + r.work[next]
			if size := p.TransferSize(op, next); size > 0 {
				between = o.Lag + lastBatch(p, next, size)
			}
			r.tail[op] = max(r.tail[op], between+r.tail[next])
			if p.Ops[next].Job == o.Job {
				r.ownTail[op] = max(r.ownTail[op], between+r.ownTail[next])
			}
		}
	}
	return r
}

// wait returns the least time from an operation's end to its successors' starts.
func (r *relaxation) wait(op int32) shop.Time {
	if r.offMachines == nil {
		return r.p.Delay(op)
	}
	return r.p.Delay(op) + r.offMachines[op]
}

// onMachines restates the relaxation as a flexible job shop: an operation has each of its machines once, in ascending
// order, for the least of the times that the function gives. One with an option for which it gives none takes no time,
// on a further machine, and its work becomes a wait.
func (r *relaxation) onMachines(time func(o *shop.Operation, option shop.Option) (shop.Time, bool)) *relaxation {
	p := *r.p
	p.Ops, p.Machines = slices.Clone(p.Ops), append(slices.Clone(p.Machines), shop.Machine{})
	restated := &relaxation{
		p: &p, head: r.head, work: make([]shop.Time, len(p.Ops)), tail: slices.Clone(r.tail), makespan: r.makespan,
	}
	restated.offMachines = make([]shop.Time, len(p.Ops))
	nowhere := []shop.Option{{Machine: int32(len(r.p.Machines))}}
	for op := range p.Ops {
		o := &p.Ops[op]
		options, confined := slices.Clone(o.Options), true
		for i := 0; i < len(options) && confined; i++ {
			options[i].Duration, confined = time(o, options[i])
		}
		if !confined {
			o.Options, restated.offMachines[op] = nowhere, r.work[op]
			restated.tail[op] += r.work[op]
			continue
		}
		slices.SortFunc(options, func(a, b shop.Option) int {
			return cmp.Or(cmp.Compare(a.Machine, b.Machine), cmp.Compare(a.Duration, b.Duration))
		})
		o.Options = slices.CompactFunc(options, func(a, b shop.Option) bool { return a.Machine == b.Machine })
		restated.work[op] = o.Shortest()
	}
	return restated
}

// exclusiveTime is the time for which an option has a machine to itself.
func (r *relaxation) exclusiveTime(o *shop.Operation, option shop.Option) (shop.Time, bool) {
	if !o.Started {
		option.Duration += o.Setup
	}
	return option.Duration, option.Machine != shop.None && !isOven(r.p, option.Machine)
}

// workloadShare is the least that an option adds to a machine's workload: in an oven, its part of a full batch.
func (r *relaxation) workloadShare(o *shop.Operation, option shop.Option) (shop.Time, bool) {
	if option.Machine == shop.None || o.Started && isOven(r.p, option.Machine) {
		return 0, false
	}
	capacity := r.p.Machines[option.Machine].BatchCapacity
	if capacity == 0 {
		return option.Duration, true
	}
	high, low := bits.Mul64(uint64(option.Duration), uint64(min(o.Size, capacity)))
	share, _ := bits.Div64(high, low, uint64(capacity))
	return shop.Time(share), true
}

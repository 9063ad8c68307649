package memetic

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/shop"
)

// relaxation looks for start times that fit a given makespan by alternating projections with memory (ADMM): it
// moves the times as little as possible to suit the jobs, then the machines, and again.
//
// Dispatching decides by the moment, and fails where jobs and machines both have little slack. There the places of
// the operations follow from the whole, and this finds them.
type relaxation struct {
	*routing
	horizon shop.Time
	// byJob suits the jobs and byMachine the machines. debt accumulates their difference.
	byJob, byMachine, debt []shop.Time
	queues                 [][]int32
	pools                  []pool
	// operations lists all in their jobs' order.
	operations []int32
	sorter     orderSorter

	// closest is how near the two have come, in the round lastGain.
	closest          shop.Time
	rounds, lastGain int
}

// pool is a run of operations that are pushed together.
type pool struct {
	// sum is a float only for its range: it is never multiplied and added in one step.
	sum   float64
	count int
}

func newRelaxation(r *routing, horizon shop.Time) *relaxation {
	n := len(r.steps)
	x := &relaxation{
		routing: r, horizon: horizon, queues: make([][]int32, len(r.load)),
		byJob: make([]shop.Time, n), byMachine: make([]shop.Time, n), debt: make([]shop.Time, n),
		operations: make([]int32, n), sorter: newOrderSorter(n), closest: shop.Never,
	}
	for _, job := range r.problem.Jobs {
		var work shop.Time
		for op := job.First; op <= job.Last; op++ {
			x.byJob[op] = work
			work += r.steps[op].duration
		}
		release := max(0, job.Release)
		for op := job.First; op <= job.Last; op++ {
			x.byJob[op] += release + max(0, horizon-release-work)/shop.Time(job.Last-job.First+2)*shop.Time(op-job.First+1)
		}
	}
	for op, s := range r.steps {
		x.queues[s.machine] = append(x.queues[s.machine], int32(op))
		x.operations[op] = int32(op)
	}
	return x
}

// round suits the machines and then the jobs.
func (x *relaxation) round() {
	wanted := x.byMachine
	for op := range wanted {
		wanted[op] = x.byJob[op] + x.debt[op]
	}
	for m, queue := range x.queues {
		slices.SortFunc(queue, func(a, b int32) int {
			return cmp.Or(cmp.Compare(2*wanted[a]+x.steps[a].duration, 2*wanted[b]+x.steps[b].duration), cmp.Compare(a, b))
		})
		x.space(queue, x.byMachine, 0, x.load[m])
	}
	var apart shop.Time
	for op := range x.debt {
		apart += max(x.byJob[op]-x.byMachine[op], x.byMachine[op]-x.byJob[op])
		// Without the leak, the debt keeps the order from settling.
		x.debt[op] = (x.debt[op] + x.byJob[op] - x.byMachine[op]) * 15 / 16
		x.byJob[op] = x.byMachine[op] - x.debt[op]
	}
	for _, job := range x.problem.Jobs {
		var work shop.Time
		for _, s := range x.steps[job.First : job.Last+1] {
			work += s.duration
		}
		x.space(x.operations[job.First:job.Last+1], x.byJob, max(0, job.Release), work)
	}
	if x.rounds++; apart < x.closest-x.closest/32 {
		x.closest, x.lastGain = apart, x.rounds
	}
}

// space moves the starts of a chain of operations as little as it can, in the sense of least squares, so that they
// follow one another between from and the horizon. It pools adjacent violators.
func (x *relaxation) space(chain []int32, start []shop.Time, from, work shop.Time) {
	pools := x.pools[:0]
	var done shop.Time
	for _, op := range chain {
		last := pool{float64(start[op] - done), 1}
		for len(pools) > 0 && pools[len(pools)-1].sum*float64(last.count) > last.sum*float64(pools[len(pools)-1].count) {
			last = pool{last.sum + pools[len(pools)-1].sum, last.count + pools[len(pools)-1].count}
			pools = pools[:len(pools)-1]
		}
		pools = append(pools, last)
		done += x.steps[op].duration
	}
	x.pools, done = pools, 0
	idle := from
	for _, p := range pools {
		idle = max(idle, min(shop.Time(p.sum/float64(p.count)), x.horizon-work))
		for _, op := range chain[:p.count] {
			start[op] = idle + done
			done += x.steps[op].duration
		}
		chain = chain[p.count:]
	}
}

// schedule runs the operations in the order of their midpoints.
func (x *relaxation) schedule() *shop.Schedule {
	order := slices.Clone(x.operations)
	x.sorter.sort(order, func(op int32) shop.Time { return 2*x.byJob[op] + x.steps[op].duration })
	return x.problem.Build(order, x.choice)
}

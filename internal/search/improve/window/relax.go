package window

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/priority"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// relaxation looks for start times that fit a given makespan by alternating projections with memory (ADMM): it
// moves the times as little as possible to suit the jobs, then the machines, and again.
//
// Dispatching decides by the moment, and fails where jobs and machines both have little slack. There the places of
// the operations follow from the whole, and this finds them.
type relaxation struct {
	*priority.Routing
	horizon shop.Time
	// byJob suits the jobs and byMachine the machines. dual accumulates their difference.
	byJob, byMachine, dual []shop.Time
	queues                 [][]int32
	pools                  []pool
	// operations lists all in their jobs' order.
	operations []int32
	sorter     improve.OrderSorter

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

func newRelaxation(r *priority.Routing, horizon shop.Time) *relaxation {
	n := len(r.Steps)
	x := &relaxation{
		Routing: r, horizon: horizon, queues: make([][]int32, len(r.Load)),
		byJob: make([]shop.Time, n), byMachine: make([]shop.Time, n), dual: make([]shop.Time, n),
		operations: make([]int32, n), sorter: improve.NewOrderSorter(n), closest: shop.Never,
	}
	for _, job := range r.Problem.Jobs {
		var work shop.Time
		for op := job.First; op <= job.Last; op++ {
			x.byJob[op] = work
			work += r.Steps[op].Duration
		}
		release := max(0, job.Release)
		for op := job.First; op <= job.Last; op++ {
			x.byJob[op] += release + max(0, horizon-release-work)/shop.Time(job.Last-job.First+2)*shop.Time(op-job.First+1)
		}
	}
	for op, s := range r.Steps {
		x.queues[s.Machine] = append(x.queues[s.Machine], int32(op))
		x.operations[op] = int32(op)
	}
	return x
}

// round suits the machines and then the jobs.
func (x *relaxation) round() {
	wanted := x.byMachine
	for op := range wanted {
		wanted[op] = x.byJob[op] + x.dual[op]
	}
	for m, queue := range x.queues {
		slices.SortFunc(queue, func(a, b int32) int {
			return cmp.Or(cmp.Compare(2*wanted[a]+x.Steps[a].Duration, 2*wanted[b]+x.Steps[b].Duration), cmp.Compare(a, b))
		})
		x.space(queue, x.byMachine, 0, x.Load[m])
	}
	var apart shop.Time
	for op := range x.dual {
		apart += max(x.byJob[op]-x.byMachine[op], x.byMachine[op]-x.byJob[op])
		// Without the leak, the dual keeps the order from settling.
		x.dual[op] = (x.dual[op] + x.byJob[op] - x.byMachine[op]) * 15 / 16
		x.byJob[op] = x.byMachine[op] - x.dual[op]
	}
	for _, job := range x.Problem.Jobs {
		var work shop.Time
		for _, s := range x.Steps[job.First : job.Last+1] {
			work += s.Duration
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
		done += x.Steps[op].Duration
	}
	x.pools, done = pools, 0
	idle := from
	for _, p := range pools {
		idle = max(idle, min(shop.Time(p.sum/float64(p.count)), x.horizon-work))
		for _, op := range chain[:p.count] {
			start[op] = idle + done
			done += x.Steps[op].Duration
		}
		chain = chain[p.count:]
	}
}

// schedule runs the operations in the order of their midpoints.
func (x *relaxation) schedule() *shop.Schedule {
	order := slices.Clone(x.operations)
	x.sorter.Sort(order, func(op int32) shop.Time { return 2*x.byJob[op] + x.Steps[op].Duration })
	return x.Problem.Build(order, slices.Clone(x.Choice))
}

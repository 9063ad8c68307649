package general

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// outlook is what a rule reads of a shop. Threads share it.
type outlook struct {
	*primitive.Model
	// orders lists the jobs that no other waits for, and orderOf gives each job one that does.
	orders, orderOf []int32
	// tail is, by operation, its own least work and that which follows it.
	tail []shop.Time
	// earliest is the first start that the releases leave it, and latest the last that the hard limits do, or Never.
	earliest, latest []shop.Time
	// chain and release are, by job, the longest chain of work to its end and its earliest start, parts included.
	chain, release []shop.Time
	// family is, by order, that of its operation on the machine with the longest changeovers, or none.
	family []int32
	// quickestRoutes holds each job's route with the least work.
	quickestRoutes []int32
	rerouted       []int32
}

func newOutlook(m *primitive.Model) *outlook {
	n, jobs := len(m.Steps), len(m.Problem.Jobs)
	o := &outlook{
		Model: m, tail: make([]shop.Time, n), latest: make([]shop.Time, n), orderOf: make([]int32, jobs),
		chain: make([]shop.Time, jobs), release: make([]shop.Time, jobs), quickestRoutes: make([]int32, jobs),
	}
	for j := range int32(jobs) {
		o.orderOf[j], o.quickestRoutes[j] = j, m.Problem.QuickestRoute(j)
		if len(m.Problem.Jobs[j].Routes) > 1 && len(m.OpenRoutes(j)) > 1 {
			o.rerouted = append(o.rerouted, j)
		}
	}
	o.earliest = make([]shop.Time, n)
	for _, op := range m.Order {
		o.earliest[op] = m.Steps[op].Earliest
		for _, link := range m.Steps[op].In {
			if link.Part == 0 && link.FromRoutes == 0 {
				o.earliest[op] = max(o.earliest[op], o.earliest[link.From]+m.LeastWork(link.From)+link.Least)
			}
		}
	}
	for _, op := range slices.Backward(m.Order) {
		o.lookAhead(op)
	}
	for j := range int32(jobs) {
		if o.orderOf[j] == j {
			o.orders = append(o.orders, j)
		}
	}
	o.family = slices.Repeat([]int32{none}, jobs)
	longest := make([]shop.Time, jobs)
	for op := range int32(n) {
		step := &m.Steps[op]
		order, machine := o.orderOf[step.Job], step.Options[0].Machine
		if machine != none && step.Family != none && m.Machines[machine].Setups.Longest() > longest[order] {
			o.family[order], longest[order] = step.Family, m.Machines[machine].Setups.Longest()
		}
		o.chain[order] = max(o.chain[order], o.tail[op])
		o.release[order] = max(o.release[order], m.Problem.Jobs[step.Job].Release)
	}
	return o
}

// lookAhead sets what follows an operation, once that is known of its successors.
func (o *outlook) lookAhead(op int32) {
	step, work := &o.Steps[op], o.LeastWork(op)
	latestEnd := step.LatestEnd
	if step.Pinned {
		latestEnd = step.Earliest + work
	}
	var tail shop.Time
	for _, link := range step.Out {
		tail = max(tail, link.Least+o.tail[link.To])
		if o.latest[link.To] < shop.Never {
			latestEnd = min(latestEnd, o.latest[link.To]-link.Least)
		}
		if link.Most < shop.Never && link.FromRoutes|link.ToRoutes == 0 {
			o.earliest[op] = max(o.earliest[op], o.earliest[link.To]-link.Most-work)
		}
		// A part that is due by itself is an order too.
		next := o.Steps[link.To].Job
		if next != step.Job && step.Closing && len(o.Closing[step.Job]) == 1 &&
			o.Problem.Jobs[step.Job].Due == shop.Never &&
			o.orderOf[step.Job] == step.Job && o.orderOf[next] != step.Job {
			o.orderOf[step.Job] = o.orderOf[next]
		}
	}
	o.tail[op], o.latest[op] = work+tail, shop.Never
	if latestEnd < shop.Never {
		o.latest[op] = latestEnd - work
	}
}

// withinLimits returns a schedule in which each operation has moved to between its release and the latest start that
// the hard limits leave it. Its times then only say an order.
func (o *outlook) withinLimits(s *shop.Schedule) *shop.Schedule {
	moved := s.Clone()
	for op, start := range s.Start {
		moved.Start[op] = max(min(start, o.latest[op]-o.MeanWork), o.earliest[op])
		moved.End[op] += moved.Start[op] - start
	}
	return moved
}

// Package analysis finds where a schedule's time goes: the waits of an order, the critical path and the use of machines.
package analysis

import (
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Analysis indexes one feasible schedule by machine.
type Analysis struct {
	Problem  *shop.Problem
	Schedule *shop.Schedule
	Values   objective.Values
	// Queues lists each machine's operations in their turns.
	Queues [][]int32

	// turn is an operation's index in its queue.
	turn []int32
	// setupSum[machine][i] is the setup time of the first i turns, and nil for a machine without setups.
	setupSum [][]shop.Time
	downtime [][]shop.Span
}

// New indexes a schedule in linear time.
func New(p *shop.Problem, s *shop.Schedule) *Analysis {
	a := &Analysis{
		Problem: p, Schedule: s, Values: objective.Measure(p, s),
		Queues:   make([][]int32, len(p.Machines)),
		turn:     make([]int32, len(p.Ops)),
		setupSum: make([][]shop.Time, len(p.Machines)),
	}
	for _, op := range s.Order {
		machine := a.Machine(op)
		a.turn[op] = int32(len(a.Queues[machine]))
		a.Queues[machine] = append(a.Queues[machine], op)
	}
	for machine, queue := range a.Queues {
		a.downtime = append(a.downtime, p.Machines[machine].Calendar.Downtime())
		if p.Machines[machine].Setups == nil {
			continue
		}
		sums := make([]shop.Time, len(queue)+1)
		for i, op := range queue {
			sums[i+1] = sums[i] + a.Setup(op)
		}
		a.setupSum[machine] = sums
	}
	return a
}

// Makespan returns the end of the last operation.
func (a *Analysis) Makespan() shop.Time { return a.Values[objective.Makespan] }

// Machine returns the machine that runs an operation.
func (a *Analysis) Machine(op int32) int32 { return a.Problem.Option(a.Schedule, op).Machine }

// Setup returns the working time of the changeover before an operation.
func (a *Analysis) Setup(op int32) shop.Time {
	ahead, free := a.ahead(op)
	setup := a.Problem.Setup(a.Machine(op), ahead, op)
	if a.Problem.Ops[op].Started {
		// It started under earlier rules, which may have left less room.
		return min(setup, a.worked(a.Machine(op), shop.Span{Start: free, End: a.Schedule.Start[op]}))
	}
	return setup
}

// Span returns an operation's time from start to end, with any pause.
func (a *Analysis) Span(op int32) shop.Span {
	return shop.Span{Start: a.Schedule.Start[op], End: a.Schedule.End[op]}
}

// Work returns an operation's time without its pauses.
func (a *Analysis) Work(op int32) shop.Time { return a.worked(a.Machine(op), a.Span(op)) }

func (a *Analysis) worked(machine int32, span shop.Span) shop.Time {
	calendar := a.Problem.Machines[machine].Calendar
	return calendar.Worked(span.End) - calendar.Worked(span.Start)
}

// SetupSpan returns when the changeover before an operation runs: as soon as the machine is free.
// It is empty where there is none.
func (a *Analysis) SetupSpan(op int32) shop.Span {
	_, free := a.ahead(op)
	setup := a.Setup(op)
	if setup == 0 {
		return shop.Span{Start: free, End: free}
	}
	calendar := a.Problem.Machines[a.Machine(op)].Calendar
	return shop.Span{Start: calendar.Stretch(free).Start, End: calendar.Advance(free, setup)}
}

// ahead returns the previous operation on the machine and its end, or None and 0.
func (a *Analysis) ahead(op int32) (int32, shop.Time) {
	if a.turn[op] == 0 {
		return shop.None, 0
	}
	previous := a.Queues[a.Machine(op)][a.turn[op]-1]
	return previous, a.Schedule.End[previous]
}

// turnAt returns the first turn on a machine that ends after t.
func (a *Analysis) turnAt(machine int32, t shop.Time) int {
	queue := a.Queues[machine]
	return sort.Search(len(queue), func(i int) bool { return a.Schedule.End[queue[i]] > t })
}

// setupUntil returns the working time that a machine spends on setups before t.
func (a *Analysis) setupUntil(machine int32, t shop.Time) shop.Time {
	sums := a.setupSum[machine]
	if sums == nil {
		return 0
	}
	turn := a.turnAt(machine, t)
	if turn == len(a.Queues[machine]) {
		return sums[turn]
	}
	_, free := a.ahead(a.Queues[machine][turn])
	return min(sums[turn+1], sums[turn]+a.worked(machine, shop.Span{Start: free, End: t}))
}

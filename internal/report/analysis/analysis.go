// Package analysis finds where a schedule's time goes: the waits of an order and what they cost it, the critical path,
// and the use of machines and resources.
package analysis

import (
	"slices"
	"sort"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Analysis indexes one feasible schedule by machine, resource and material. It is not safe for concurrent use.
type Analysis struct {
	// Problem and Schedule have only the operations on the chosen routes.
	Problem  *shop.Problem
	Schedule *shop.Schedule
	Values   objective.Values
	// Queues lists each machine's operations in their turns. Those of a batch share a turn, and stand side by side.
	Queues [][]int32
	// Holds lists what takes each resource, in order of start.
	Holds [][]Hold
	// Stocks is by material.
	Stocks []Stock
	// JustInTime says that work starts late on purpose.
	JustInTime bool

	// turn is the index in its queue of the first operation of an operation's batch, or of the operation itself.
	turn []int32
	// changeoverSum[machine][i] is the changeover time before the first i operations, and nil for a machine without any.
	changeoverSum [][]shop.Time
	// downtime is by machine.
	downtime [][]shop.Span
	// heldUntil[resource][i] is the latest end among the holds up to i.
	heldUntil [][]shop.Time
	least     *bounds
	loads     *Loads
	whatIf    *whatIf
}

// New indexes a schedule.
func New(p *shop.Problem, s *shop.Schedule) *Analysis {
	p, s = p.OnRoutes(s)
	a := &Analysis{
		Problem: p, Schedule: s, Values: objective.Measure(p, s),
		Queues:        make([][]int32, len(p.Machines)),
		turn:          make([]int32, len(p.Ops)),
		changeoverSum: make([][]shop.Time, len(p.Machines)),
	}
	for _, op := range s.Order {
		machine := a.Machine(op)
		if machine == shop.None {
			continue
		}
		queue := a.Queues[machine]
		a.turn[op] = int32(len(queue))
		if len(queue) > 0 && p.SameBatch(s, queue[len(queue)-1], op) {
			a.turn[op] = a.turn[queue[len(queue)-1]]
		}
		a.Queues[machine] = append(queue, op)
	}
	if p.ChangeoversFrom < p.Now {
		a.dateChangeovers()
	}
	for machine, queue := range a.Queues {
		a.downtime = append(a.downtime, p.Machines[machine].Calendar.Downtime())
		if p.Machines[machine].Setups == nil {
			continue
		}
		sums := make([]shop.Time, len(queue)+1)
		for i, op := range queue {
			sums[i+1] = sums[i] + a.Changeover(op)
		}
		a.changeoverSum[machine] = sums
	}
	a.indexHolds()
	a.indexStocks()
	return a
}

// dateChangeovers is for a replanned result that was read back, and so does not say when its first changeovers began.
// Each begins at the present, or else just early enough for its operation.
func (a *Analysis) dateChangeovers() {
	p := *a.Problem
	p.Machines, p.ChangeoversFrom = slices.Clone(p.Machines), p.Now
	for machine, queue := range a.Queues {
		i := slices.IndexFunc(queue, func(op int32) bool { return !p.Ops[op].Started })
		if i < 0 {
			continue
		}
		op, m := queue[i], &p.Machines[machine]
		ahead, _ := a.ahead(op)
		changeover := p.Setup(int32(machine), ahead, op)
		tooLate := sort.Search(int(p.Now)+1, func(t int) bool {
			return m.Calendar.Advance(shop.Time(t), changeover) > a.Held(op).Start
		})
		m.Prepared = &shop.PreparedChangeover{Family: p.Ops[op].Family, From: max(0, shop.Time(tooLate)-1)}
	}
	a.Problem = &p
}

// Makespan returns the end of the last operation.
func (a *Analysis) Makespan() shop.Time { return a.Values[objective.Makespan] }

// Machine returns the machine that runs an operation, or None.
func (a *Analysis) Machine(op int32) int32 { return a.Problem.Option(a.Schedule, op).Machine }

// Batch returns the operations that run together with the given one, itself among them.
func (a *Analysis) Batch(op int32) []int32 {
	machine := a.Machine(op)
	if machine == shop.None {
		return []int32{op}
	}
	queue := a.Queues[machine][a.turn[op]:]
	size := 1
	for size < len(queue) && a.turn[queue[size]] == a.turn[op] {
		size++
	}
	return queue[:size]
}

// Leads reports whether an operation is the first of its batch, as one on its own is.
func (a *Analysis) Leads(op int32) bool {
	machine := a.Machine(op)
	return machine == shop.None || a.Queues[machine][a.turn[op]] == op
}

// Span returns an operation's time from start to end, with any pause.
func (a *Analysis) Span(op int32) shop.Span {
	return shop.Span{Start: a.Schedule.Start[op], End: a.Schedule.End[op]}
}

// Active returns an operation's time without its pauses: its own setup, and the rest.
// One that has started may have taken more or less than planned, and may have run outside the shifts.
func (a *Analysis) Active(op int32) (setup, work shop.Time) {
	o, span := &a.Problem.Ops[op], a.Span(op)
	active := min(o.Setup+a.planned(op).duration, span.End-span.Start)
	if o.Started && len(a.Schedule.ResourcesOf(op)) == 0 {
		active = max(active, a.worked(a.Machine(op), span))
	}
	setup = min(o.Setup, active)
	return setup, active - setup
}

// Held returns the time for which an operation has its machine, without the teardown.
func (a *Analysis) Held(op int32) shop.Span {
	if a.Problem.Ops[op].Rules == nil || a.Machine(op) == shop.None {
		return a.Span(op)
	}
	return a.Problem.Held(a.Schedule, op)
}

// Freed returns when an operation's machine is free again.
func (a *Analysis) Freed(op int32) shop.Time {
	if a.Problem.Ops[op].Rules == nil || a.Machine(op) == shop.None {
		return a.Schedule.End[op]
	}
	return a.Problem.Freed(a.Schedule, op)
}

// SetupEnd returns when an operation has been set up.
func (a *Analysis) SetupEnd(op int32) shop.Time {
	end := a.Schedule.Start[op]
	if a.Problem.Ops[op].Setup == 0 {
		return end
	}
	for _, stint := range a.Problem.Stints(a.Schedule, op) {
		if stint.Setup {
			end = stint.End
		}
	}
	return end
}

func (a *Analysis) worked(machine int32, span shop.Span) shop.Time {
	calendar := a.Problem.CalendarOf(machine)
	return calendar.Worked(span.End) - calendar.Worked(span.Start)
}

// Changeover returns the working time of the changeover before an operation. That before a batch counts for its first.
func (a *Analysis) Changeover(op int32) shop.Time {
	if a.Machine(op) == shop.None || !a.Leads(op) {
		return 0
	}
	if attended, has := a.Attended(op); has {
		return working(a.Problem.ChangeoverStints(a.Machine(op), attended), a.ChangeoverSpan(op))
	}
	return a.worked(a.Machine(op), a.ChangeoverSpan(op))
}

// working returns the time that stints have within a span.
func working(stints []shop.Stint, span shop.Span) shop.Time {
	var time shop.Time
	for _, stint := range stints {
		time += max(0, min(stint.End, span.End)-max(stint.Start, span.Start))
	}
	return time
}

// Attended returns the changeover before an operation or its batch, if that has needs.
func (a *Analysis) Attended(op int32) (shop.AttendedChangeover, bool) {
	if len(a.Schedule.Changeovers) > 0 {
		for _, member := range a.Batch(op) {
			if attended, has := a.Schedule.Changeovers[member]; has {
				return attended, true
			}
		}
	}
	return shop.AttendedChangeover{}, false
}

// ChangeoverSpan returns when the changeover before an operation or its batch runs: unless it has needs, as soon as the
// machine is free. It is empty where there is none, and ends when the machine is ready.
func (a *Analysis) ChangeoverSpan(op int32) shop.Span {
	if attended, has := a.Attended(op); has {
		return shop.Span{Start: attended.Start, End: attended.End}
	}
	ahead, free := a.ahead(op)
	span := changeoverSpan(a.Problem, a.Machine(op), ahead, op, free)
	// An operation that has started may have done so under rules that left less room.
	start := a.Held(op).Start
	return shop.Span{Start: min(span.Start, start), End: min(span.End, start)}
}

func changeoverSpan(p *shop.Problem, machine, ahead, op int32, free shop.Time) shop.Span {
	changeover := p.Setup(machine, ahead, op)
	if changeover == 0 {
		return shop.Span{Start: free, End: free}
	}
	if !p.Ops[op].Started {
		free = p.ChangeoverFrom(machine, op, free)
	}
	calendar := p.CalendarOf(machine)
	return shop.Span{Start: calendar.Stretch(free).Start, End: calendar.Advance(free, changeover)}
}

// ahead returns the last operation of the previous turn on the machine and when it frees that, or None and 0.
func (a *Analysis) ahead(op int32) (int32, shop.Time) {
	if a.turn[op] == 0 {
		return shop.None, 0
	}
	previous := a.Queues[a.Machine(op)][a.turn[op]-1]
	return previous, a.Freed(previous)
}

// firstEndingAfter returns the index in a machine's queue of the first operation that ends after t.
func (a *Analysis) firstEndingAfter(machine int32, t shop.Time) int {
	queue := a.Queues[machine]
	return sort.Search(len(queue), func(i int) bool { return a.Schedule.End[queue[i]] > t })
}

// changeoversUntil returns the working time that a machine spends on changeovers before t.
func (a *Analysis) changeoversUntil(machine int32, t shop.Time) shop.Time {
	sums := a.changeoverSum[machine]
	if sums == nil {
		return 0
	}
	next := a.firstEndingAfter(machine, t)
	if next == len(a.Queues[machine]) {
		return sums[next]
	}
	start := a.ChangeoverSpan(a.Queues[machine][next]).Start
	return min(sums[next+1], sums[next]+a.worked(machine, shop.Span{Start: min(start, t), End: t}))
}

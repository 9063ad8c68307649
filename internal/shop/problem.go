// Package shop is the scheduling domain: problems, schedules, and the timing of an order of operations.
package shop

import (
	"fmt"
	"math"
	"strings"

	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Time counts ticks from time 0. Problem.Scale ticks make one of the user's units.
type Time = calendar.Time

// Span is the time from Start, included, to End, excluded.
type Span = calendar.Span

const (
	// Never is later than every instant of a valid problem, and far enough from overflow to add durations to.
	Never = calendar.Never
	// MaxTime bounds the instants of a valid problem, so that a float64 in the user's unit holds each exactly.
	MaxTime = calendar.MaxTime
	// Unpinned is the Pin of an operation whose start is free.
	Unpinned Time = -1
	// None stands for no operation, machine or family.
	None int32 = -1
)

// Problem is an instance in integers. Operations, jobs, machines and families are indexes into its slices.
// It is read-only once built, so searches share it.
type Problem struct {
	Machines  []Machine
	Resources []Resource
	Jobs      []Job
	// Ops holds each job's operations side by side, in order.
	Ops       []Operation
	Families  []string
	Materials []Material

	// Scale is the number of ticks in one of the user's units.
	Scale int64
	// WeightScale is the Job.Weight that stands for the user's 1.
	WeightScale int64
	// SizeScale is the Operation.Size that stands for the user's 1.
	SizeScale int64
	// AmountScale is the amount of a material, and the quantity of a job, that stands for the user's 1.
	AmountScale int64
	// Clock is nil where times are plain numbers.
	Clock *calendar.Clock
	// Baseline is the earlier plan when replanning, by operation, and otherwise nil.
	Baseline []Placement
	// Now is the present when replanning.
	Now Time
	// ChangeoversFrom is the instant before which only a machine's Prepared changeover can have begun.
	ChangeoversFrom Time
	// MoveCost is what each moved operation adds to the first objective, in that objective's scale.
	MoveCost int64

	// links is nil where every job is a plain chain. IndexLinks sets it.
	links *linkIndex
}

// Machine runs one operation at a time, or one batch.
type Machine struct {
	Name string
	// Calendar is nil for a machine that works at all times from 0.
	Calendar      *calendar.Calendar
	InitialFamily int32
	// Setups is nil for a machine without changeovers.
	Setups *Setups
	// BatchCapacity is the most that the sizes in a batch may sum to, and 0 for a machine without batches.
	BatchCapacity int64
	// Prepared is, when replanning, the changeover that the earlier plan had next, or nil.
	Prepared *PreparedChangeover
	// ChangeoverNeeds are taken by each changeover that takes time.
	ChangeoverNeeds []Need
}

// PreparedChangeover is a changeover that may have begun before the present.
type PreparedChangeover struct {
	// Family is what the machine changes to.
	Family int32
	// From is the earliest that it can have begun.
	From Time
}

// Job is the operations First to Last of Problem.Ops.
type Job struct {
	Name        string
	First, Last int32
	Release     Time
	// Due is Never for a job that cannot be late.
	Due Time
	// DueIsDay is true where the user wrote a day, whose end Due is.
	DueIsDay bool
	Weight   int64
	// After lists the jobs that end before this one starts; Before is its inverse.
	After, Before []int32
	// Deadline is the latest end.
	Deadline Limit
	// DeadlineIsDay is as DueIsDay.
	DeadlineIsDay bool
	Labels        map[string]string
	// Quantity is the lot's size in AmountScale, or 0.
	Quantity int64
	// Routes name the ways to make the job, of which a schedule takes one. It is nil for a job with a single way.
	Routes []string
	// OpenRoutes are those that are not ruled out, by started work or by an operation that can never run.
	OpenRoutes RouteSet
	// Parallel is true where operations follow only what their After names.
	Parallel bool
}

// Limit is an upper limit on a time. The zero value is no limit.
type Limit struct {
	// short is how far the limit lies below Never.
	short Time
}

// AtMost returns the limit t.
func AtMost(t Time) Limit { return Limit{Never - t} }

// IsSet reports whether there is a limit.
func (l Limit) IsSet() bool { return l.short != 0 }

// Time returns the limit, or Never.
func (l Limit) Time() Time { return Never - l.short }

// Operation is one step of a job.
type Operation struct {
	Name string
	// Step is the operation's number in the user's routing, or empty.
	Step string
	// Options are the modes in their order, or else the eligible machines in ascending order. A pinned machine leaves
	// only its own.
	Options []Option
	// Needs holds, for each option, the operation's needs and then the mode's. It is nil where no option has any.
	Needs  [][]Need
	Job    int32
	Family int32
	// Earliest is the later of the job's release and the operation's, or the present when replanning, and never
	// negative.
	Earliest Time
	// Lag separates this operation's end from its successors' starts.
	Lag Time
	// MaxLag is the most time between this operation's end and its successors' starts.
	MaxLag Limit
	// Setup is the working time before the option's duration. Changeovers are the machine's, and come before the start.
	Setup Time
	// Size is the room taken on a batch machine, in the scale of BatchCapacity.
	Size int64
	// Pin is the start that the operation must have, or Unpinned.
	Pin           Time
	Uninterrupted bool
	// HasModes is true where rows name the option by its Mode.
	HasModes bool
	// Started marks an operation that began before a replanning. It has one option and a pin, and runs as Baseline
	// says: what has happened stands, even against a release, lag, setup or calendar that has changed since.
	Started bool
	// Reported is true for a started operation of which an actual speaks. The others are assumed from the earlier plan.
	Reported bool
	// Resumed marks the waiting rest of an operation that began elsewhere. Its durations are those of the rest.
	Resumed bool
	// Frozen is true where the one option and the pin are not the user's, and come from a replanning's frozen window.
	Frozen bool
	// Rules is nil for most operations. Read it through the methods of the same names.
	Rules *OperationRules
}

// Option is a machine that can run an operation, and the working time it takes there.
type Option struct {
	// Machine is None for work that needs no machine.
	Machine int32
	// Mode is the option's index among the modes that the user wrote.
	Mode     int32
	Duration Time
}

// Placement is where and when an earlier plan had an operation or, for one that has started, where and when it runs.
// Machine is None for one that was not in it,
// and for one that needed none.
type Placement struct {
	Machine int32
	Start   Time
	End     Time
	// Outside is true for an operation that was in the plan without a machine.
	Outside bool
	// Mode is the option's.
	Mode int32
	// Resources met the needs.
	Resources []int32
	// Handovers lie between Start and End. Like Resources, those of a started operation are part of every schedule.
	Handovers []Handover
	// Changeover is the one with needs that the earlier plan had before a waiting operation, or nil.
	Changeover *AttendedChangeover
	// PlannedEnd is the earlier plan's end, also of an operation that has started, and 0 for one that was not in it.
	PlannedEnd Time
}

// Planned reports whether the operation was in the earlier plan.
func (pl *Placement) Planned() bool {
	return pl.Machine != None || pl.Outside
}

// OptionOn returns the index of the option that uses the machine, or None.
func (o *Operation) OptionOn(machine int32) int32 {
	for i, option := range o.Options {
		if option.Machine == machine {
			return int32(i)
		}
	}
	return None
}

// KeepOptions removes, in place, the options for which keep is false, with their needs.
func (o *Operation) KeepOptions(keep func(option int32) bool) {
	kept := 0
	for i := range int32(len(o.Options)) {
		if !keep(i) {
			continue
		}
		o.Options[kept] = o.Options[i]
		if o.Needs != nil {
			o.Needs[kept] = o.Needs[i]
		}
		kept++
	}
	o.Options = o.Options[:kept:kept]
	if o.Needs != nil {
		o.Needs = o.Needs[:kept:kept]
	}
}

// Shortest returns the least duration among the options.
func (o *Operation) Shortest() Time {
	shortest := Never
	for _, option := range o.Options {
		shortest = min(shortest, option.Duration)
	}
	return shortest
}

// Flexible reports whether any operation has a choice of machine.
func (p *Problem) Flexible() bool {
	for i := range p.Ops {
		if len(p.Ops[i].Options) > 1 {
			return true
		}
	}
	return false
}

// ReleasesMidJob reports whether an operation is released later than the one before it in its job.
func (p *Problem) ReleasesMidJob() bool {
	for op := 1; op < len(p.Ops); op++ {
		if o, before := &p.Ops[op], &p.Ops[op-1]; o.Job == before.Job && o.Earliest > before.Earliest {
			return true
		}
	}
	return false
}

// CalendarOf returns a machine's calendar. Work without a machine has none.
func (p *Problem) CalendarOf(machine int32) *calendar.Calendar {
	if machine == None {
		return nil
	}
	return p.Machines[machine].Calendar
}

// MachineName returns a machine's name, which is empty for None.
func (p *Problem) MachineName(machine int32) string {
	if machine == None {
		return ""
	}
	return p.Machines[machine].Name
}

// Units converts ticks to the user's unit.
func (p *Problem) Units(t Time) float64 {
	return float64(t) / float64(p.Scale)
}

// Ticks converts from the user's unit. It reports false for a value that lies between ticks or beyond MaxTime.
func (p *Problem) Ticks(units float64) (Time, bool) {
	exact := float64(units * float64(p.Scale))
	ticks := math.Round(exact)
	// A millionth of a unit allows for results that were printed with six decimals.
	if math.Abs(ticks) <= float64(MaxTime) && math.Abs(exact-ticks) <= 0.51e-6*float64(p.Scale) {
		return Time(ticks), true
	}
	return 0, false
}

// Label names an operation in a message.
func (p *Problem) Label(op int32) string {
	return fmt.Sprintf("job %q, operation %q", p.Jobs[p.Ops[op].Job].Name, p.Ops[op].Name)
}

// Labels names the first few of some operations in a message.
func (p *Problem) Labels(ops []int32) string {
	const named = 3
	var labels []string
	for _, op := range ops[:min(len(ops), named)] {
		labels = append(labels, p.Label(op))
	}
	if len(ops) > named {
		labels = append(labels, fmt.Sprintf("and %d more", len(ops)-named))
	}
	return strings.Join(labels, "; ")
}

// Field returns the path of an operation within its instance.
func (p *Problem) Field(op int32) string {
	job := p.Ops[op].Job
	return fmt.Sprintf("jobs[%d].operations[%d]", job, op-p.Jobs[job].First)
}

// JobOrder lists the jobs so that each follows those in its After. Jobs on or behind a cycle are left out.
func (p *Problem) JobOrder() []int32 {
	order, waiting := make([]int32, 0, len(p.Jobs)), make([]int32, len(p.Jobs))
	for j := range p.Jobs {
		waiting[j] = int32(len(p.Jobs[j].After))
		if waiting[j] == 0 {
			order = append(order, int32(j))
		}
	}
	for i := 0; i < len(order); i++ {
		for _, next := range p.Jobs[order[i]].Before {
			waiting[next]--
			if waiting[next] == 0 {
				order = append(order, next)
			}
		}
	}
	return order
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// Package primitive lowers a shop's rules to the four things that the placer knows: links between events, holds on
// machines and resources, changes of stock, and choices. No search reads a rule from the problem itself.
package primitive

import (
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
)

// Model is a problem in primitives. It is read-only, so threads share it.
type Model struct {
	Problem *shop.Problem
	// Steps and Machines have the indexes of the problem's operations and machines.
	Steps    []Step
	Machines []Machine
	// Stocks has the indexes of the materials.
	Stocks []Stock
	// Closing lists, by job, the operations that can be its last to end.
	Closing [][]int32
	// Order lists the operations so that each follows its predecessors.
	Order []int32
	// MeanWork is the mean of the operations' least working times, and at least 1.
	MeanWork shop.Time
	Traits   Traits
	// Mirrored says that time runs from the end of the plan to its start.
	Mirrored bool
}

// Traits say which primitives a model uses, for moves to say what they apply to.
type Traits uint16

// The traits.
const (
	// OptionChoices, ResourceChoices, RouteChoices and BatchChoices are the four kinds of choice.
	OptionChoices Traits = 1 << iota
	ResourceChoices
	RouteChoices
	BatchChoices
	// Chains are links within a job, and Ties the links that can push their earlier operation, or keep its machine.
	Chains
	Ties
	// Sequences are machines on which an operation's time depends on the family before it.
	Sequences
	MachineHolds
	ResourceHolds
	StockChanges
	Pauses
	// Limits are the constraints that a list of operations can break.
	Limits
	// Details are handovers and changeovers with needs.
	Details
)

// Has reports whether the model has all of some traits.
func (t Traits) Has(all Traits) bool { return t&all == all }

// Event is an operation's start or end.
type Event uint8

// The events.
const (
	NoEvent Event = iota
	Start
	End
)

// Link limits the distance from one operation's end to another's start.
type Link struct {
	From, To int32
	// Most is Never where the distance has no upper limit.
	Least, Most shop.Time
	// The link holds only where the two jobs are on these routes.
	FromRoutes, ToRoutes shop.RouteSet
	// Part, unless it is 0, lets Least hold between the parts of a lot of size Lot, in place of the whole.
	Part, Lot int64
	// HoldsUntil is the event of To until which From keeps its machine.
	HoldsUntil Event
	// Takes says that To has its machine from the start of From.
	Takes bool
}

// Ties reports whether placing To can make From, or what follows From on its machine, start later.
func (l *Link) Ties() bool {
	return l.Most < shop.Never || l.HoldsUntil != NoEvent || l.Takes
}

// Step is an operation.
type Step struct {
	Options []shop.Option
	// In and Out are the links that end and begin at the operation.
	In, Out []Link
	// Earliest is the earliest start, and LatestEnd is Never without a deadline.
	Earliest, LatestEnd shop.Time
	// Setup is working time before the option's duration, and Teardown the machine's after all its holds.
	Setup, Teardown shop.Time
	Job, Family     int32
	Routes          shop.RouteSet
	// Pinned makes Earliest the latest start too.
	Pinned, Uninterrupted, Started bool
	// Closing says that the operation is in Model.Closing.
	Closing bool
	// Holding says that a link keeps its machine after its end, and Parted that a link counts parts of its lot.
	Holding, Parted bool
	// Intricate says that more than the ends of its predecessors decide when it is ready, or that it changes a stock.
	Intricate bool
	// Needs holds each option's, or is nil. Neighbouring options with equal needs share them.
	Needs [][]Need
	// Size is the room that it takes in a batch.
	Size int64
	// Takes leaves stock at the start, and Gives enters it at the end.
	Takes, Gives []shop.Flow
}

// NeedsOf returns the needs of an option.
func (s *Step) NeedsOf(option int32) []Need {
	if s.Needs == nil {
		return nil
	}
	return s.Needs[option]
}

// MachineOf returns the machine of an option, or None for the option None.
func (s *Step) MachineOf(option int32) int32 {
	if option == shop.None {
		return shop.None
	}
	return s.Options[option].Machine
}

// Need holds an amount of one of its candidates while its operation works.
type Need struct {
	// Candidates come in the order of preference: those that other work wants least are first.
	Candidates []int32
	Amount     int32
	// SetupOnly ends the hold with the setup. Relay lets it pass to another candidate.
	SetupOnly, Relay bool
}

// Machine is held by one operation, or one batch, at a time.
type Machine struct {
	Calendar      *calendar.Calendar
	Setups        *shop.Setups
	InitialFamily int32
	// BatchCapacity is 0 for a machine without batches.
	BatchCapacity int64
	// ChangeoverNeeds are held by each changeover that takes time.
	ChangeoverNeeds []Need
}

// Stock is a material that can run short.
type Stock struct {
	Initial  int64
	Receipts []shop.Receipt
	// AmpleFrom is the instant from which it cannot, or Never.
	AmpleFrom shop.Time
}

// Changeover returns the working time that a machine needs between two families.
func (m *Model) Changeover(machine *Machine, from, to int32) shop.Time {
	if m.Mirrored {
		from, to = to, from
	}
	return machine.Setups.Between(from, to)
}

// InForce reports whether a link holds on the given routes, which may be nil.
func (m *Model) InForce(link *Link, routes []int32) bool {
	if link.FromRoutes|link.ToRoutes == 0 {
		return true
	}
	return link.FromRoutes.Has(routes[m.Steps[link.From].Job]) && link.ToRoutes.Has(routes[m.Steps[link.To].Job])
}

// OnRoute reports whether an operation is part of its job on the given routes.
func (m *Model) OnRoute(op int32, routes []int32) bool {
	step := &m.Steps[op]
	return step.Routes == 0 || step.Routes.Has(routes[step.Job])
}

// OpenRoutes lists the routes that a job can take.
func (m *Model) OpenRoutes(job int32) []int32 {
	var open []int32
	for route := range m.Problem.Jobs[job].RouteCount() {
		if m.Problem.Jobs[job].OpenRoutes.Has(route) {
			open = append(open, route)
		}
	}
	return open
}

// LeastWork returns an operation's shortest working time.
func (m *Model) LeastWork(op int32) shop.Time {
	return m.Steps[op].Setup + m.Problem.Ops[op].Shortest()
}

// WithTies returns a list in which what a link ties to an operation follows it at once.
func (m *Model) WithTies(list []int32) []int32 {
	tied, listed := make([]int32, 0, len(list)), make([]bool, len(m.Steps))
	var add func(op int32)
	add = func(op int32) {
		if listed[op] {
			return
		}
		tied, listed[op] = append(tied, op), true
		for _, link := range m.Steps[op].Out {
			if link.Ties() {
				add(link.To)
			}
		}
	}
	for _, op := range list {
		add(op)
	}
	return tied
}

package reinsert

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// The temperature falls from firstTemperature to lastTemperature, in units of the objective.
	firstTemperature = 0.7
	lastTemperature  = 0.06
	// Where jobs are very late, a move costs more: each unit of the cost per job widens the temperature by so much.
	stakeWeight = 0.7
	// coolOperations is the size of shop beyond which the temperature falls with the size: it gets few trials.
	coolOperations = 200
	// adaptShare is the share of trials in which a delayed operation may take another option or resource.
	adaptShare = 0.9
	// driftMargin is how many units worse than acceptable a trial may look before it is given up.
	driftMargin = 6
	// workWeight is Timetable.WorkWeight, and workloadWeight that for an objective of the machines.
	workWeight     = 4
	workloadWeight = 64
	// paceInterval is the number of trials between two looks at the clock.
	paceInterval = 16
)

// annealer is one thread's search. It sweeps a cursor along the list, so that the builder can keep all before it.
type annealer struct {
	*facts
	task    *improve.Task
	builder *timetable.Builder
	current solution
	// shared is the number of operations that the builder has placed as current does, or -1 where it needs a Reset.
	shared, cursor int

	best      *shop.Schedule
	bestScore search.Score
	unoffered bool

	unit, stakes, penalty, earliness float64
	// ratesMachines says that the goal involves setups or workloads, keepsOrders that list order is machine order, and
	// pricesMoves that it matters what moves from the earlier plan.
	ratesMachines, keepsOrders, pricesMoves bool

	move
	// keys and order are scratch space by operation, and terms by job.
	keys             []int64
	order, byMachine []int32
	terms            []int64
}

func newAnnealer(f *facts) *annealer {
	n := len(f.Ops)
	return &annealer{
		facts: f, builder: timetable.NewBuilder(f.Problem), current: newSolution(f),
		keys: make([]int64, n), order: make([]int32, n), terms: make([]int64, len(f.Jobs)),
	}
}

// begin forgets the last task.
func (a *annealer) begin(t *improve.Task) {
	goal := &t.Goal
	a.task, a.best, a.shared, a.cursor, a.penalty = t, nil, -1, 0, firstPenalty
	clear(a.current.position)
	a.stakes = 1
	a.unit, a.earliness, a.ratesMachines = a.unitOf(goal.Objective), 0, false
	if goal.FewestMoved {
		a.unit = 1
	} else if goal.Objective.IsMax() || !goal.Objective.IsTime() || !goal.Objective.OfCompletions() {
		a.earliness = earlinessWeight
	}
	for o := range objective.Count {
		a.ratesMachines = a.ratesMachines || goal.Involves(o) && !o.OfCompletions()
	}
	a.keepsOrders = goal.Objective == objective.TotalSetupTime && !goal.FewestMoved
	a.pricesMoves = a.Baseline != nil && (goal.FewestMoved || goal.MoveCost > 0 || goal.MaxMoved < len(a.Ops))
	a.builder.WorkWeight = workWeight
	if !goal.Objective.OfCompletions() {
		a.builder.WorkWeight = workloadWeight
	}
}

// anneal makes the task's trials. The pace says how far the cooling has come after so many.
func (a *annealer) anneal(pace func(trials int) float64) {
	t, trials, temperature := a.task, 0, 0.0
	for ; trials < t.Moves && !t.Expired() && !t.Goal.Reached(&a.bestScore); trials++ {
		if trials%paceInterval == 0 {
			if t.Age(trials) >= 1 {
				break
			}
			temperature = a.temperature(pace(trials))
		}
		allowance := cooling.Threshold(temperature, t.RNG)
		if a.cursor == len(a.Ops) {
			a.adaptPenalty()
			a.resort(a.energy(&a.current.rating) + allowance)
			a.cursor = 0
			a.offerBest()
		}
		if a.propose() {
			a.try(allowance)
		}
		a.cursor++
	}
	t.CountMoves(trials)
}

// offerBest shows the run a new best of a shop whose tasks are long.
func (a *annealer) offerBest() {
	if a.unoffered && len(a.Ops) > lineageOperations {
		a.task.Offer(a.best)
		a.unoffered = false
	}
}

// temperature falls so that its inverse grows evenly, after Lundy and Mees.
func (a *annealer) temperature(progress float64) float64 {
	if aim := a.task.Goal.Objective; aim.OfCompletions() && !aim.IsMax() && !a.task.Goal.FewestMoved && a.bestScore.Values[aim] < shop.Never {
		a.stakes = 1 + stakeWeight*float64(a.bestScore.Values[aim])/float64(a.unit*float64(len(a.Jobs)))
	}
	temperature := a.stakes / (float64((1-progress)/firstTemperature) + float64(progress/lastTemperature))
	return temperature * min(1, coolOperations/float64(len(a.Ops)))
}

// try builds the list that the move proposes, and adopts it if its energy is at most the allowance higher.
func (a *annealer) try(allowance float64) {
	b, c := a.builder, &a.current
	from := a.firstAffected()
	a.rewind(from)
	if a.repins() {
		from = 0
		copy(b.Requests, c.requests)
		for _, change := range a.changes {
			b.Requests[change.op] = change.request
		}
		b.Reset()
		a.shared = -1
	}
	adapts, same := a.flexible && a.task.RNG.Chance(adaptShare), true
	outlook := a.newOutlook(allowance)
	last := a.first + len(a.segment) - 1
	for i := from; i < len(c.list); i++ {
		op := c.list[i]
		if i >= a.first && i <= last {
			op = a.segment[i-a.first]
		}
		a.request(op, adapts, i <= last)
		b.Append(op)
		if i <= last {
			same = same && a.unchanged(op)
		}
		if i == last && same && b.Retreated >= from && a.shared >= 0 && !a.features.Has(shop.MaxLags) {
			// The rest would repeat itself.
			a.adopt(from)
			return
		}
		if outlook.hopeless(a, op) && (i >= last || outlook.certain) {
			a.shared = min(a.shared, b.Retreated)
			return
		}
	}
	if retreated := b.Retreated; !a.settle(min(from, retreated), a.energy(&c.rating)+allowance) {
		a.shared = min(a.shared, retreated)
	}
}

// request sets the builder's request for an operation: the current one, unless the move changes it.
func (a *annealer) request(op int32, adapts, mayChange bool) {
	r := &a.builder.Requests[op]
	if mayChange {
		for i := range a.changes {
			if a.changes[i].op == op {
				*r = a.changes[i].request
				r.MinEnd = 0
				return
			}
		}
	}
	*r = a.current.requests[op]
	r.MinEnd = 0
	if adapts {
		r.KeepUntil = a.current.end[op]
	}
}

func (a *annealer) unchanged(op int32) bool {
	b, was := a.builder, &a.current.requests[op]
	if b.Start[op] != a.current.start[op] || b.End[op] != a.current.end[op] || b.Choice[op] != was.Option {
		return false
	}
	return a.mostNeeds == 0 || slices.Equal(b.Resources(op), was.Resources)
}

// firstAffected returns the position from which the list is placed again: that of the move, or of an earlier
// operation that may have been held back for one of the move's.
func (a *annealer) firstAffected() int {
	from := a.first
	if !a.features.Has(shop.MaxLags) {
		return from
	}
	for i := a.first + len(a.segment) - 1; i >= from; i-- {
		for before := range a.Predecessors(a.current.list[i]) {
			if a.Ops[before].MaxLag.IsSet() {
				from = min(from, int(a.current.position[before]))
			}
		}
	}
	return from
}

// repins reports whether the move changes how a pinned operation's time is reserved.
func (a *annealer) repins() bool {
	return slices.ContainsFunc(a.changes, func(c change) bool { return a.Ops[c.op].Pin != shop.Unpinned })
}

// Package flowline searches shops whose jobs all take one route: flow lines, and single machines.
//
// Good schedules of such a shop keep nearly one order of the jobs on all machines. So it anneals that order first, where
// a move is cheap and takes a whole job along, and leaves the last part of the budget to the general search, which
// lets jobs overtake between machines.
package flowline

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/breed"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// Method is annealing on the order of the jobs.
var Method = improve.Method{
	Name:       "flowline",
	Features:   shop.Changeovers | shop.Lags | shop.OperationSetups,
	Objectives: []objective.Objective{objective.Makespan, objective.WeightedTardiness, objective.TotalFlowTime, objective.WeightedFlowTime},
	Suits:      suits,
	Share:      share,
	New:        func(p *shop.Problem) improve.Improver { return newImprover(p) },
}

const (
	// fewestJobs is the size from which the order of the jobs is worth a search of its own.
	fewestJobs = 8
	// Temperatures are in the search's unit.
	founderTemperature, lastTemperature = 1.0, 0.25
	coolestRestart, hottestRestart      = 0.45, 0.8
	// A full search rates movesPerPair moves for the square of the number of jobs, and an offspring's is offspringHaste
	// times shorter. With ampleMoves for each job it recovers from any heat.
	movesPerPair, offspringHaste, ampleMoves = 300, 2, 3000
	// A move takes about moveSeconds, and more for each stage: insertionSeconds for the makespan, or else sumSeconds.
	moveSeconds, insertionSeconds, sumSeconds = 4e-8, 5e-9, 3e-8
)

// Overtaking gets the last part of the budget, between these two shares. It gains more the longer the changeovers are.
const leastOvertaking, mostOvertaking = 0.35, 0.8

func share(p *shop.Problem) float64 {
	l := newLine(p, objective.Makespan, search.NewRNG(0))
	if l.stages == 1 {
		return 1
	}
	return 1 - cooling.Geometric(leastOvertaking, mostOvertaking, l.changeoverShare())
}

func suits(p *shop.Problem, _ *search.Goal) bool {
	if len(p.Jobs) < fewestJobs || !sharesRoute(p) {
		return false
	}
	_, kinds := kindsOf(p)
	var weights, horizon float64
	for j := range p.Jobs {
		weights, horizon = weights+float64(max(1, p.Jobs[j].Weight)), max(horizon, float64(p.Ops[p.Jobs[j].First].Earliest))
	}
	for op := range p.Ops {
		horizon += float64(p.Ops[op].Setup + p.Ops[op].Options[0].Duration + p.Delay(int32(op)))
	}
	for m := range p.Machines {
		var longest shop.Time
		for changeover := range p.Machines[m].Setups.All() {
			longest = max(longest, changeover.Duration)
		}
		horizon += cooling.Product(float64(longest), int64(len(p.Jobs)))
	}
	// The searches add up costs without a check for overflow.
	return len(kinds)*max(len(kinds)*len(p.Ops)/len(p.Jobs), len(p.Jobs)) <= mostChangeovers && (1+surcharge)*weights*horizon < float64(shop.Never)
}

type improver struct {
	p        *shop.Problem
	line     *line
	searches improve.PerThread[orderSearch]
	lineage  bool
	// ongoing is the state of a lineage that has begun.
	ongoing *annealer
}

func newImprover(p *shop.Problem) *improver {
	return &improver{p: p}
}

// Plan gives a full search moves for each pair of jobs.
func (im *improver) Plan(b improve.Budget) improve.Plan {
	l := newLine(im.p, b.Goal.Objective, search.NewRNG(0))
	im.line = l
	stageSeconds := sumSeconds
	im.searches.New = func() orderSearch { return newSumSearch(l) }
	if b.Goal.Objective == objective.Makespan {
		stageSeconds = insertionSeconds
		im.searches.New = func() orderSearch { return newMakespanSearch(l) }
	}
	plan := cooling.Plan(b, movesPerPair*len(l.jobs)*len(l.jobs), 1/(moveSeconds+cooling.Product(stageSeconds, int64(l.stages))))
	im.lineage = plan.Population == 1
	return plan
}

// Distance sums how far the operations' turns on their machines differ.
func (im *improver) Distance(x, y *shop.Schedule) int {
	return new(breed.NewGenome(im.p, x)).Distance(new(breed.NewGenome(im.p, y)))
}

// Construct starts from the priority rules, and later from random orders.
func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	if t.Index == 0 || len(im.p.Ops) > improve.LargeShop {
		return dispatch.Best(im.p, &t.Goal, t.RNG, t.Expired)
	}
	order := make([]int32, len(im.p.Jobs))
	for j := range order {
		order[j] = int32(j)
	}
	search.Shuffle(t.RNG, order)
	return im.build(order)
}

// Recombine keeps a stretch of one parent's order in its place, and gives the other jobs the other parent's order.
func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	child := im.orderOf(x)
	a, b := t.RNG.IntN(len(child)), t.RNG.IntN(len(child))
	inherited := make([]bool, len(child))
	for _, j := range child[min(a, b) : max(a, b)+1] {
		inherited[j] = true
	}
	at := 0
	for _, j := range im.orderOf(y) {
		if at == min(a, b) {
			at = max(a, b) + 1
		}
		if !inherited[j] {
			child[at] = j
			at++
		}
	}
	return im.build(child)
}

// Improve anneals the order of the jobs.
func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.ongoing
	if a == nil {
		a = im.begin(s, t)
	}
	if im.lineage {
		im.ongoing = a
	}
	a.anneal(t, im.build)
	if built := im.build(a.best); t.Goal.Objective.AtEnds(im.p, built.End) <= t.Goal.Objective.AtEnds(im.p, s.End) {
		return built
	}
	return s
}

func (im *improver) begin(s *shop.Schedule, t *improve.Task) *annealer {
	a := &annealer{orderSearch: im.searches.Get(t.Thread), schedule: cooling.Schedule{
		First: founderTemperature, Last: lastTemperature, Ample: float64(ampleMoves * len(im.p.Jobs)), Lineage: im.lineage,
	}}
	switch {
	case im.lineage || t.Origin == improve.Constructed:
	case t.Origin == improve.Recombined:
		a.schedule.First, a.schedule.Haste = cooling.Geometric(coolestRestart, hottestRestart, t.RNG.Float64()), offspringHaste
	default:
		// A checkpoint's schedule is as far on as the run.
		a.schedule.First = cooling.Geometric(founderTemperature, lastTemperature, t.Progress(0))
	}
	var known []int32
	if t.Incumbent != nil && t.Generation > 0 && !im.lineage {
		known = im.orderOf(t.Incumbent)
	}
	a.begin(im.orderOf(s), known, t.RNG)
	return a
}

// orderOf returns the order of the jobs on the middle machine.
func (im *improver) orderOf(s *shop.Schedule) []int32 {
	order, middle := make([]int32, 0, len(im.p.Jobs)), int32(im.line.stages/2)
	for _, op := range s.Order {
		if j := im.p.Ops[op].Job; op == im.p.Jobs[j].First+middle {
			order = append(order, j)
		}
	}
	return order
}

func (im *improver) build(order []int32) *shop.Schedule {
	ops := make([]int32, 0, len(im.p.Ops))
	for _, j := range order {
		for op := im.p.Jobs[j].First; op <= im.p.Jobs[j].Last; op++ {
			ops = append(ops, op)
		}
	}
	return im.p.Build(ops, make([]int32, len(ops)))
}

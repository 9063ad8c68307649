// Package justify minimises the makespan of projects and of shops with crews. It anneals an activity list, and after
// each accepted move schedules from the other end, which never lengthens a schedule and often shortens it
// (justification; Valls, Ballestín and Quintanilla, 2005).
package justify

import (
	"cmp"
	"math"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// placementsPerSecond is the pace on a common core, by which a time limit is shared out.
	placementsPerSecond = 25_000_000.0
	// A population has the square root of the budget's trials over populationDivisor members, within limits.
	populationDivisor                     = 45
	smallestPopulation, largestPopulation = 10, 100
	// generationsPerRun is how many generations a time limit is meant to hold. Crossover gains more than long annealing.
	generationsPerRun = 250
	// priorityNoise is the most by which a later founder's priorities are off, as a share of the critical path.
	priorityNoise = 0.4
)

// Method takes problems without a choice of mode or resource, whose capacities fit into one word.
var Method = improve.Method{
	Name:       "justify",
	Features:   shop.ResourceNeeds | shop.MachinelessModes | shop.Assemblies | shop.OperationSetups,
	Objectives: []objective.Objective{objective.Makespan},
	Suits: func(p *shop.Problem, _ *search.Goal) bool {
		return len(p.Ops) <= improve.LargeShop && p.Features().Has(shop.ResourceNeeds) && newProject(p) != nil
	},
	New: func(p *shop.Problem) improve.Improver {
		im := &improver{project: newProject(p)}
		im.annealers.New = func() *annealer { return newAnnealer(im.project) }
		return im
	},
}

type improver struct {
	*project
	annealers improve.PerThread[*annealer]
}

func (im *improver) Plan(b improve.Budget) improve.Plan {
	n := len(im.duration)
	if b.Seconds == 0 {
		return improve.Plan{Population: smallestPopulation, Moves: n}
	}
	trials := b.Seconds * placementsPerSecond * float64(b.Threads) / float64(n)
	size := min(max(int(math.Sqrt(trials)/populationDivisor), smallestPopulation), largestPopulation)
	return improve.Plan{Population: size, Moves: max(n/4+1, int(trials/generationsPerRun)/size)}
}

// Construct goes by the longest path to the end, with noise.
func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	forward := &im.directions[0]
	keys, noise := make([]int64, len(im.duration)), 0
	if t.Index > 0 {
		noise = int(priorityNoise * float64(slices.Max(forward.tail)))
	}
	for _, op := range im.topological {
		keys[op] = int64(t.RNG.IntN(noise+1)) - int64(forward.tail[op]+im.duration[op])
		for _, before := range forward.predecessors[op] {
			keys[op] = max(keys[op], keys[before])
		}
	}
	return im.build(keys, t)
}

// Recombine keeps a window of one parent, and orders the rest as the other does
// (Debels and Vanhoucke, 2007).
func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	keys, makespan := make([]int64, len(x.Start)), slices.Max(x.End)
	span := makespan + slices.Max(y.End)
	length := makespan/4 + int64(t.RNG.IntN(int(makespan/2)+1))
	from := int64(t.RNG.IntN(int(makespan))) - length/2
	for op, start := range x.Start {
		switch {
		case start < from:
			keys[op] = y.Start[op] - span
		case start < from+length:
			keys[op] = start
		default:
			keys[op] = y.Start[op] + span
		}
	}
	return im.build(keys, t)
}

// build schedules the operations by keys that do not fall along a precedence.
func (im *improver) build(keys []int64, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.load(im.listBy(keys))
	return im.schedule(a.best)
}

func (im *improver) listBy(keys []int64) []int32 {
	list := slices.Clone(im.topological)
	slices.SortStableFunc(list, func(x, y int32) int { return cmp.Compare(keys[x], keys[y]) })
	return list
}

func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	a := im.annealers.Get(t.Thread)
	a.load(im.listBy(s.Start))
	a.anneal(t)
	// The best may have been built from the end.
	a.load(im.listBy(a.best))
	return im.schedule(a.best)
}

// Distance sums how far the starts lie apart.
func (im *improver) Distance(x, y *shop.Schedule) int {
	var distance shop.Time
	for op, start := range x.Start {
		distance += max(start-y.Start[op], y.Start[op]-start)
	}
	return int(distance)
}

func (im *improver) schedule(starts []shop.Time) *shop.Schedule {
	n := len(starts)
	s := &shop.Schedule{Order: im.listBy(starts), Choice: make([]int32, n), Start: slices.Clone(starts), End: make([]shop.Time, n), Resources: im.resources}
	for op, start := range starts {
		s.End[op] = start + shop.Time(im.duration[op])
	}
	return s
}

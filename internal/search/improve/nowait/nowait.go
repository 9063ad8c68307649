// Package nowait sequences a flow line in which no job may wait. Each job then starts a fixed time after the one
// before it, so the least makespan is the shortest tour of an asymmetric travelling salesman (Wismer, 1972).
package nowait

import (
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// mostJobs bounds the work on the table of delays, and mostPairs the steps of filling it.
	mostJobs  = 600
	mostPairs = 100_000_000
	// kicksPerJob is the length of one generation, up to mostKicks.
	kicksPerJob = 20
	mostKicks   = 2000
)

// Method takes lines whose jobs all follow one route, with every wait fixed.
var Method = improve.Method{
	Name:       "nowait",
	Features:   shop.MaxLags | shop.Lags | shop.Changeovers | shop.OperationSetups,
	Objectives: []objective.Objective{objective.Makespan},
	Suits:      func(p *shop.Problem, _ *search.Goal) bool { return isLine(p) },
	New:        func(p *shop.Problem) improve.Improver { return newLine(p) },
}

func isLine(p *shop.Problem) bool {
	route := p.Ops[:p.Jobs[0].Last+1]
	if len(route) < 2 || len(p.Jobs) > mostJobs || len(p.Jobs)*len(p.Ops) > mostPairs {
		return false
	}
	visited := make([]bool, len(p.Machines))
	for _, step := range route {
		if visited[step.Options[0].Machine] {
			return false
		}
		visited[step.Options[0].Machine] = true
	}
	for _, job := range p.Jobs {
		if int(job.Last-job.First)+1 != len(route) {
			return false
		}
		for k := range route {
			o := &p.Ops[job.First+int32(k)]
			fixed := k == len(route)-1 || o.MaxLag.Time() == p.Delay(job.First+int32(k))
			// Work that takes no time would let one job pass another.
			if !fixed || len(o.Options) > 1 || o.Options[0].Machine != route[k].Options[0].Machine || o.Options[0].Duration == 0 ||
				o.Earliest > p.Ops[0].Earliest || k == 0 && o.Earliest != p.Ops[0].Earliest {
				return false
			}
		}
	}
	return true
}

// line is a problem as a tour. Its last city is the empty line, before the first job and after the last.
type line struct {
	p *shop.Problem
	// offset is, by operation, the time from its job's start to its own.
	offset []shop.Time
	graph
}

func newLine(p *shop.Problem) *line {
	l := &line{p: p, offset: make([]shop.Time, len(p.Ops))}
	for _, job := range p.Jobs {
		for op := job.First; op < job.Last; op++ {
			l.offset[op+1] = l.endOffset(op) + p.Delay(op)
		}
	}
	l.graph = newGraph(len(p.Jobs)+1, l.delay)
	return l
}

func (l *line) endOffset(op int32) shop.Time {
	return l.offset[op] + l.p.Ops[op].Setup + l.p.Ops[op].Options[0].Duration
}

// delay returns the least time between the starts of two jobs in a row.
func (l *line) delay(from, to int) shop.Time {
	p, empty := l.p, len(l.p.Jobs)
	switch {
	case from == to:
		return 0
	case to == empty:
		return l.endOffset(p.Jobs[from].Last)
	}
	var delay shop.Time
	if from == empty {
		delay = p.Ops[0].Earliest
	}
	for op := p.Jobs[to].First; op <= p.Jobs[to].Last; op++ {
		prev, free := shop.None, shop.Time(0)
		if from != empty {
			prev = p.Jobs[from].First + op - p.Jobs[to].First
			free = l.endOffset(prev)
		}
		delay = max(delay, free+p.Setup(p.Ops[op].Options[0].Machine, prev, op)-l.offset[op])
	}
	return delay
}

func (l *line) Plan(improve.Budget) improve.Plan {
	return improve.Plan{Population: populationSize, Moves: min(mostKicks, kicksPerJob*len(l.p.Jobs))}
}

// populationSize is small, since a generation only kicks each member further.
const populationSize = 4

// Construct takes the nearest neighbour, from a random job on.
func (l *line) Construct(t *improve.Task) *shop.Schedule {
	return l.schedule(l.nearestNeighbours(int32(t.RNG.IntN(l.size))))
}

// Recombine takes a stretch of jobs from one parent, and the rest in the order of the other.
func (l *line) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	donor, from := l.tourOf(y), t.RNG.IntN(l.size)
	stretch := donor[from:min(l.size, from+1+t.RNG.IntN(longestStretch))]
	var tour []int32
	for _, city := range l.tourOf(x) {
		if city == stretch[0] {
			tour = append(tour, stretch...)
		} else if !slices.Contains(stretch, city) {
			tour = append(tour, city)
		}
	}
	return l.schedule(tour)
}

// longestStretch is the most jobs that an offspring takes from its second parent.
const longestStretch = 30

func (l *line) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	return l.schedule(l.shorten(l.tourOf(s), t))
}

// Distance counts the jobs that have another successor.
func (l *line) Distance(x, y *shop.Schedule) int {
	next, distance := make([]int32, l.size), 0
	first, second := l.tourOf(x), l.tourOf(y)
	for i, city := range first {
		next[city] = first[(i+1)%l.size]
	}
	for i, city := range second {
		if next[city] != second[(i+1)%l.size] {
			distance++
		}
	}
	return distance
}

func (l *line) tourOf(s *shop.Schedule) []int32 {
	tour := make([]int32, 0, l.size)
	for _, op := range s.Order {
		if job := l.p.Ops[op].Job; op == l.p.Jobs[job].First {
			tour = append(tour, job)
		}
	}
	return append(tour, int32(len(l.p.Jobs)))
}

func (l *line) schedule(tour []int32) *shop.Schedule {
	n := len(l.p.Ops)
	s := &shop.Schedule{Order: make([]int32, 0, n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	empty, start := slices.Index(tour, int32(len(l.p.Jobs))), shop.Time(0)
	for i := empty + 1; i < empty+l.size; i++ {
		job := tour[i%l.size]
		start += l.delay(int(tour[(i-1)%l.size]), int(job))
		for op := l.p.Jobs[job].First; op <= l.p.Jobs[job].Last; op++ {
			s.Order, s.Start[op], s.End[op] = append(s.Order, op), start+l.offset[op], start+l.endOffset(op)
		}
	}
	return s
}

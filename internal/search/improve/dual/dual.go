// Package dual minimises the makespan of dual-resource constrained shops, in which an operation takes a machine and
// one person or tool. It is a tabu search that reinserts a critical operation into both sequences at once.
package dual

import (
	"cmp"
	"slices"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// operationsPerSecond is the pace on a common core, in moves times the shop's operations.
	operationsPerSecond = 12_000_000.0
	populationSize      = 8
	// generationsPerRun is how many generations a time limit is meant to hold.
	generationsPerRun = 20
	// leastMoves and mostMoves bound a task, for each operation.
	leastMoves, mostMoves = 5, 200.0
	// blendShare is the share of offspring whose starts are the mean of their parents'.
	blendShare = 0.5
)

// Method takes problems whose options each have at most one need, of a resource that serves one operation at a time.
var Method = improve.Method{
	Name:       "dual",
	Features:   shop.ResourceNeeds | shop.MachinelessModes | shop.OperationSetups | shop.Lags,
	Objectives: []objective.Objective{objective.Makespan},
	Suits:      func(p *shop.Problem, _ *search.Goal) bool { return suits(p) },
	New: func(p *shop.Problem) improve.Improver {
		im := &improver{model: newModel(p)}
		im.searches.New = func() *tabuSearch { return newTabuSearch(im.model) }
		return im
	},
}

func suits(p *shop.Problem) bool {
	if len(p.Ops) > improve.LargeShop || !p.Features().Has(shop.ResourceNeeds) {
		return false
	}
	for op := range p.Ops {
		for _, needs := range p.Ops[op].Needs {
			if len(needs) > 1 || len(needs) == 1 && !exclusive(p, &needs[0]) {
				return false
			}
		}
		// Work that takes no time takes no resource either.
		if p.Ops[op].Needs != nil && p.Ops[op].Setup+p.Ops[op].Shortest() == 0 {
			return false
		}
	}
	return true
}

func exclusive(p *shop.Problem, need *shop.Need) bool {
	return !need.SetupOnly && !slices.ContainsFunc(need.Candidates, func(r int32) bool {
		return p.Resources[r].Capacity != 1 || need.Amount != 1 || p.Resources[r].Profile != nil
	})
}

// model is a problem in which machines and resources alike are servers.
type model struct {
	p *shop.Problem
	// modes are each operation's, the shortest first.
	modes [][]mode
	// eligible lists the servers of each operation's modes.
	eligible [][]int32
	// servers counts the machines, the resources, and last the server that stands for none.
	servers int
	// leastWork is the sum of the shortest durations, and width the most operations that can run at once.
	leastWork shop.Time
	width     int
}

// mode is an option, with the resource that meets its need.
type mode struct {
	duration shop.Time
	servers  [2]int32
	option   int32
}

func newModel(p *shop.Problem) *model {
	m := &model{p: p, modes: make([][]mode, len(p.Ops)), eligible: make([][]int32, len(p.Ops)), servers: len(p.Machines) + len(p.Resources) + 1}
	for op := range p.Ops {
		o := &p.Ops[op]
		for k, option := range o.Options {
			one := mode{o.Setup + option.Duration, [2]int32{option.Machine, m.noServer()}, int32(k)}
			if option.Machine == shop.None {
				one.servers[0] = m.noServer()
			}
			needs := o.NeedsOf(int32(k))
			if len(needs) == 0 {
				m.modes[op] = append(m.modes[op], one)
				continue
			}
			for _, resource := range needs[0].Candidates {
				one.servers[1] = int32(len(p.Machines)) + resource
				m.modes[op] = append(m.modes[op], one)
			}
		}
		slices.SortStableFunc(m.modes[op], func(a, b mode) int { return cmp.Compare(a.duration, b.duration) })
		for _, one := range m.modes[op] {
			m.eligible[op] = append(m.eligible[op], one.servers[:]...)
		}
		slices.Sort(m.eligible[op])
		m.eligible[op] = slices.Clone(slices.Compact(m.eligible[op]))
		m.leastWork += m.modes[op][0].duration
	}
	m.width = min(len(p.Jobs), cmp.Or(len(p.Machines), len(p.Jobs)), len(p.Resources))
	return m
}

func (m *model) noServer() int32 {
	return int32(m.servers - 1)
}

// modeIn returns the mode that an operation has in a schedule.
func (m *model) modeIn(s *shop.Schedule, op int) mode {
	resource := m.noServer()
	if len(s.Resources[op]) > 0 {
		resource = int32(len(m.p.Machines)) + s.Resources[op][0]
	}
	return m.modes[op][slices.IndexFunc(m.modes[op], func(one mode) bool { return one.option == s.Choice[op] && one.servers[1] == resource })]
}

type improver struct {
	*model
	searches improve.PerThread[*tabuSearch]
}

func (im *improver) Plan(b improve.Budget) improve.Plan {
	n := float64(len(im.modes))
	moves := b.Seconds * operationsPerSecond * float64(b.Threads) / (n * float64(populationSize) * generationsPerRun)
	return improve.Plan{Population: populationSize, Moves: int(min(max(moves, leastMoves*n), mostMoves*n))}
}

// Construct takes turns among the jobs, mostly by the work that they have left, and gives each operation the mode that
// ends soonest for its duration.
func (im *improver) Construct(t *improve.Task) *shop.Schedule {
	g := &im.searches.Get(t.Thread).graph
	keys := make([]shop.Time, len(im.modes))
	for _, job := range im.p.Jobs {
		key := shop.Time(0)
		for op := job.Last; op >= job.First; op-- {
			duration := im.modes[op][0].duration
			key -= duration/2 + shop.Time(t.RNG.IntN(int(duration)+1))
			keys[op] = key
		}
	}
	g.orderBy(keys)
	free, ends := make([]shop.Time, im.servers), make([]shop.Time, len(keys))
	for _, op := range g.order {
		ready, least := im.p.Ready(op, ends), shop.Never
		for _, one := range im.modes[op] {
			end := max(ready, free[one.servers[0]], free[one.servers[1]]) + one.duration
			if cost := end + constructionWorkWeight*one.duration; cost < least {
				least, ends[op], g.mode[op] = cost, end, one
			}
		}
		free[g.mode[op].servers[0]], free[g.mode[op].servers[1]], free[im.noServer()] = ends[op], ends[op], 0
	}
	g.time()
	return g.schedule()
}

// constructionWorkWeight is what a tick of duration counts against a tick of an operation's end.
const constructionWorkWeight = 3

// Recombine takes each job's modes from one parent. Its starts come from the same, or are the mean of both.
func (im *improver) Recombine(x, y *shop.Schedule, t *improve.Task) *shop.Schedule {
	g := &im.searches.Get(t.Thread).graph
	keys, blends := make([]shop.Time, len(im.modes)), t.RNG.Chance(blendShare)
	for _, job := range im.p.Jobs {
		parent := x
		if t.RNG.IntN(2) == 0 {
			parent = y
		}
		for op := int(job.First); op <= int(job.Last); op++ {
			if g.mode[op], keys[op] = im.modeIn(parent, op), parent.Start[op]; blends {
				keys[op] = x.Start[op] + y.Start[op]
			}
		}
	}
	g.orderBy(keys)
	g.time()
	return g.schedule()
}

func (im *improver) Improve(s *shop.Schedule, t *improve.Task) *shop.Schedule {
	ts := im.searches.Get(t.Thread)
	copy(ts.order, s.Order)
	for op := range ts.mode {
		ts.mode[op] = im.modeIn(s, op)
	}
	ts.run(t)
	return ts.schedule()
}

// Distance counts the operations whose option differs, and how far their starts lie apart in mean durations.
func (im *improver) Distance(x, y *shop.Schedule) int {
	return improve.StartDistance(x, y, max(1, im.leastWork/shop.Time(len(im.modes))))
}

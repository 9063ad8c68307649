package tabu

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// retargetPeriod is the number of moves between two updates of the target times.
const retargetPeriod = 6

// Sum is a weighted tardiness to minimise.
//
// Each job has a target time, and the tabu search works on the greatest lateness against the targets, which is one
// longest path. A job's target gets later whenever the path ends at it, by less the more the job weighs. All targets
// follow the greatest lateness down, as far as their due dates. Late jobs thus get moves in proportion to their
// weights, which is the condition for a minimum of the sum.
type Sum struct {
	// Targets is indexed by job. The search rewrites those of the jobs that end in its window.
	Targets []Target
	// Rest stands for all jobs that end after the window. Its times are their greatest lateness.
	Rest Target
	// Horizon is later than every target. The window's far border holds paths to it, by way of the targets.
	Horizon shop.Time
	// FirstStep and LastStep are how much later a move makes the target of a job of weight 1, at the search's start and end.
	FirstStep, LastStep float64
	// KeepLast leaves the window as the last move did, in place of the best one, for a search that goes on from these targets.
	KeepLast bool
}

// FallingStep returns the step at an age from 0 to 1. It falls fast at first.
func FallingStep(first, last, age float64) float64 {
	return first * last / (last + float64(age*(first-last)))
}

// Target is the time by which a job is meant to end.
type Target struct {
	improve.DueDate
	At float64
}

// Tail returns the path from a job's end to the horizon.
func (t *Target) Tail(horizon shop.Time) shop.Time {
	if t.Weight == 0 {
		return 0
	}
	return max(0, horizon-shop.Time(t.At))
}

// Follow moves a target with the greatest lateness, and back by a step for each of the job's turns on the longest path.
func (t *Target) Follow(lateness shop.Time, turns int, step float64) {
	if t.Weight > 0 {
		t.At = max(float64(t.Time), t.At+float64(lateness)+float64(float64(turns)*step)/float64(t.Weight))
	}
}

// NewSum returns the sum whose targets are the jobs' completions in a schedule, or their due dates if later.
func NewSum(p *shop.Problem, dues []improve.DueDate, s *shop.Schedule) *Sum {
	sum := &Sum{Targets: make([]Target, len(dues))}
	for j, due := range dues {
		end := s.End[p.Jobs[j].Last]
		sum.Targets[j], sum.Horizon = Target{due, float64(max(due.Time, end))}, max(sum.Horizon, 2*end)
	}
	return sum
}

// UnitStep returns the step that moves the target of a job of mean weight by an operation's mean duration.
func UnitStep(p *shop.Problem, dues []improve.DueDate) float64 {
	var work, weights, dated float64
	for op := range p.Ops {
		work += float64(p.Ops[op].Shortest())
	}
	for _, due := range dues {
		weights, dated = weights+float64(due.Weight), dated+float64(min(1, due.Weight))
	}
	return max(1, work/float64(len(p.Ops))) * max(1, weights/max(1, dated))
}

// sumState is the search's memory for a Sum.
type sumState struct {
	*Sum
	// endings are the jobs that end in the window, and departures the arcs that leave it.
	endings    []ending
	departures []departure
	// turns counts, by node, the longest paths of this period that ended with its job. The rest's are at node 0.
	turns []int
	// ownTail is the path from a job's last node to the horizon by its own target, or -1.
	ownTail []shop.Time
}

type ending struct {
	last   node
	target *Target
}

// departure is a path from a node's end to the horizon. For a machine's sentinel, it leaves the machine's last node.
type departure struct {
	from node
	tail shop.Time
}

// ImproveSum is Improve for a sum. It returns what the jobs cost, with the rest, and the number of moves it made.
func (s *Search) ImproveSum(w Window, sum *Sum, settings Settings, rng *search.RNG, expired func() bool) (cost int64, moves int) {
	if !s.begin(w, settings, rng) {
		return shop.Never, 0
	}
	s.loadSum(w, sum)
	cost = s.costOfSum()
	s.remember()
	for ; moves < settings.Moves && cost > settings.Goal; moves++ {
		if moves%retargetPeriod == 0 && moves > 0 {
			if expired() {
				break
			}
			age := float64(moves) / float64(settings.Moves)
			s.retarget(s.best-sum.Horizon, FallingStep(sum.FirstStep, sum.LastStep, age))
		}
		s.advance(&settings)
		s.best = min(s.best, s.makespan)
		s.sum.turns[s.pathOwner]++
		if sum.KeepLast {
			continue
		}
		if now := s.costOfSum(); now < cost {
			cost = now
			s.rememberOrder()
		}
	}
	if sum.KeepLast {
		cost = s.costOfSum()
		s.rememberOrder()
	}
	s.writeBest(w)
	return cost, moves
}

func (s *Search) loadSum(w Window, sum *Sum) {
	g, state := s.graph, &s.sum
	if state.turns == nil {
		state.turns, state.ownTail = make([]int, len(s.operation)), make([]shop.Time, len(s.operation))
	}
	state.Sum, state.endings, state.departures, state.turns[0] = sum, state.endings[:0], state.departures[:0], 0
	g.exits = g.exits[:0]
	for _, j := range s.jobs {
		job, span := &s.problem.Jobs[j], s.jobSpan[j]
		last, outside := span.lastNode(), g.beyond[span.lastNode()]
		g.exits, state.turns[last], state.ownTail[last] = append(g.exits, last), 0, -1
		if span.firstOp+span.count-1 == job.Last {
			state.endings, outside = append(state.endings, ending{last, &sum.Targets[j]}), 0
			for _, other := range job.Before {
				if s.jobSpan[other].count == 0 {
					outside = max(outside, w.After.Job[other])
				}
			}
		}
		if outside > 0 {
			state.departures = append(state.departures, departure{last, outside})
		}
	}
	for _, machine := range g.busyAfter {
		state.departures = append(state.departures, departure{machine, g.tail[machine]})
	}
	s.retarget(0, 0)
}

// retarget updates the targets, and the tails that follow from them.
func (s *Search) retarget(lateness shop.Time, step float64) {
	g, state := s.graph, &s.sum
	for _, e := range state.endings {
		e.target.Follow(lateness, state.turns[e.last], step)
		tail := e.target.Tail(state.Horizon)
		state.turns[e.last], state.ownTail[e.last], g.beyond[e.last], g.tail[e.last+1] = 0, tail, tail, tail
	}
	state.Rest.Follow(lateness, state.turns[0], step)
	state.turns[0] = 0
	for _, d := range state.departures {
		tail := max(0, d.tail-shop.Time(state.Rest.At))
		if g.isOperation(d.from) {
			tail = max(tail, state.ownTail[d.from])
			g.beyond[d.from], g.tail[d.from+1] = tail, tail
		} else {
			g.tail[d.from] = tail
		}
	}
	g.retime(g.size, g.size-1)
	s.best = g.makespan
}

// ownerOf returns the node if the longest path ends there by its job's own target, and otherwise 0 for the rest.
func (s *Search) ownerOf(v node) node {
	if s.sum.Sum != nil && s.isOperation(v) && !s.isOperation(v+1) && s.end[v]+s.sum.ownTail[v] == s.makespan {
		return v
	}
	return 0
}

func (s *Search) costOfSum() (cost int64) {
	g, state := s.graph, &s.sum
	for _, e := range state.endings {
		cost += e.target.Cost(g.end[e.last])
	}
	var longest shop.Time
	for _, d := range state.departures {
		v := d.from
		if !g.isOperation(v) {
			v = g.prev[v]
		}
		longest = max(longest, g.end[v]+d.tail)
	}
	return cost + state.Rest.Cost(longest-state.Horizon)
}

package batching

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/cooling"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

const (
	// retraceShare is how many moves are accepted before the critical paths are traced again, for each operation.
	retraceShare = 0.02
	// workPrice is what a tick of machine time counts, in mean weights. It keeps machines free for what matters.
	workPrice = 0.5
)

const paceInterval = 1024

// annealer is one thread's search.
type annealer struct {
	graph
	retimer
	rng *search.RNG
	// hints holds, for each option of each operation, a batch that was near it on that machine.
	hints                [][]int32
	meanWork, meanWeight int64

	best     snapshot
	bestCost int64
}

func newAnnealer(p *shop.Problem) *annealer {
	n := len(p.Ops)
	a := &annealer{
		graph: newGraph(p), hints: make([][]int32, n),
		best: snapshot{make([]int32, n), make([]shop.Time, n), make([]shop.Time, n)},
	}
	for op := range p.Ops {
		a.hints[op] = make([]int32, len(p.Ops[op].Options))
		a.meanWork += p.Ops[op].Shortest()
	}
	a.meanWork /= int64(n)
	return a
}

func (a *annealer) load(s *shop.Schedule, aim objective.Objective) {
	a.aim, a.meanWeight = aim, 1
	if aim.IsWeighted() {
		for j := range a.p.Jobs {
			a.meanWeight += a.p.Jobs[j].Weight
		}
		a.meanWeight = max(1, a.meanWeight/int64(len(a.p.Jobs)))
	}
	for _, hints := range a.hints {
		clear(hints)
	}
	a.graph.load(s)
	a.bestCost = a.cost
	a.copyTo(&a.best)
}

// anneal makes the task's trials, and returns the best schedule since load.
func (a *annealer) anneal(t *improve.Task, temperatureAfter func(trials int) float64) *shop.Schedule {
	a.rng = t.RNG
	trials, untilRetrace, temperature := 0, 0, 0.0
	for ; trials < t.Moves && a.bestCost > t.Goal.Target; trials++ {
		if trials%paceInterval == 0 {
			if t.Expired() {
				break
			}
			temperature = temperatureAfter(trials) * float64(a.meanWork*a.meanWeight)
		}
		if untilRetrace <= 0 {
			a.traceCriticalPaths()
			untilRetrace = 1 + int(retraceShare*float64(len(a.steps)))
		}
		a.begin()
		if !a.propose() {
			a.revert()
			continue
		}
		allowance := cooling.Threshold(temperature, a.rng) - float64(workPrice*float64(a.meanWeight*a.addedWork()))
		change, within := a.retime(int64(allowance))
		if !within {
			a.revert()
			continue
		}
		a.commit()
		untilRetrace--
		if a.cost += change; a.cost < a.bestCost {
			a.bestCost = a.cost
			a.copyTo(&a.best)
		}
	}
	t.CountMoves(trials)
	return a.best.schedule()
}

// addedWork returns how much longer the machines work and change over after the trial's edits.
func (a *annealer) addedWork() shop.Time {
	var added shop.Time
	for i := range a.savedBatches {
		was, now := &a.savedBatches[i].was, &a.batches[a.savedBatches[i].index]
		added += a.busy(now) - a.busy(was)
	}
	return added
}

func (a *annealer) busy(b *batch) shop.Time {
	if b.machine == none || b.first == none {
		return 0
	}
	return b.work + a.p.Machines[b.machine].Setups.Between(a.batches[b.prev].family, b.family)
}

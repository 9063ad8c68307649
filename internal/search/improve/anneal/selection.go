package anneal

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// need is what a kind of move requires of the problem or the goal.
type need uint8

const (
	choices need = 1 << iota
	changeovers
	routes
	baseline
)

// kind is a kind of move, and its share of the trials before anything is known of it.
type kind struct {
	draw  func(nb *neighbourhood, op int32)
	needs need
	share float64
}

// jobShare is the share of each kind of move that shifts a job far, and passShare that of passJob.
const jobShare, passShare = 6.0, 20.0

// kinds lists the moves.
var kinds = [...]kind{
	{(*neighbourhood).insertEarlier, 0, 30},
	{(*neighbourhood).insertLater, 0, 30},
	{(*neighbourhood).swap, 0, 8},
	{(*neighbourhood).moveBlock, changeovers, 10},
	{(*neighbourhood).moveRun, changeovers, 20},
	{(*neighbourhood).reassign, choices, 30},
	{(*neighbourhood).exchange, choices, 30},
	{(*neighbourhood).reassignRun, choices | changeovers, 5},
	{(*neighbourhood).restore, baseline, 50},
	{(*neighbourhood).restoreJob, baseline, 25},
	{(*neighbourhood).evict, baseline, 15},
	{(*neighbourhood).advanceJob, routes, jobShare},
	{(*neighbourhood).advanceJobStart, routes, jobShare},
	{(*neighbourhood).postponeJob, routes, jobShare},
	{(*neighbourhood).postponeJobEnd, routes, jobShare},
	{(*neighbourhood).overtake, routes, jobShare},
	{(*neighbourhood).passJob, routes, passShare},
	{(*neighbourhood).swapJobs, routes, jobShare},
}

const (
	// wheelSize is the number of slots on the roulette wheel. Each kind that applies keeps one at least.
	wheelSize = 256
	// learningPeriod is the number of trials between two updates of the wheel, each of which keeps the share memory of
	// what was learnt.
	learningPeriod, memory = 4096, 0.9
	// trialEffort is the effort of drawing a move.
	trialEffort = 8
)

// A kind's share of the trials changes by at most this factor, either way.
const mostAdaptation = 3.0

// selection draws kinds of moves, more often those whose accepted moves have gained much for the effort of all.
type selection struct {
	shares, gains, efforts [len(kinds)]float64
	wheel                  []uint8
	trials                 int
}

func needsMet(p *shop.Problem, features shop.Features, goal *search.Goal) (met need) {
	for need, holds := range map[need]bool{
		choices: p.Flexible(), changeovers: features.Has(shop.Changeovers), routes: len(p.Ops) > len(p.Jobs), baseline: countsMoves(p, goal),
	} {
		if holds {
			met |= need
		}
	}
	return met
}

func (s *selection) reset(met need) {
	*s = selection{wheel: s.wheel}
	for k := range kinds {
		if kinds[k].needs&^met == 0 {
			s.shares[k] = kinds[k].share
		}
	}
	s.fillWheel()
}

func (s *selection) draw(rng *search.RNG) uint8 {
	return s.wheel[rng.IntN(len(s.wheel))]
}

// learn notes a trial.
func (s *selection) learn(k uint8, gain float64, effort int) {
	s.gains[k] += gain
	s.efforts[k] += float64(effort + trialEffort)
	if s.trials++; s.trials%learningPeriod == 0 {
		s.fillWheel()
	}
}

func (s *selection) fillWheel() {
	var gain, effort, total float64
	for k := range kinds {
		gain, effort = gain+s.gains[k], effort+s.efforts[k]
	}
	shares := s.shares
	for k := range kinds {
		if gain > 0 && s.efforts[k] > 0 {
			shares[k] = float64(shares[k] * min(max(s.gains[k]/s.efforts[k]/(gain/effort), 1/mostAdaptation), mostAdaptation))
		}
		total += shares[k]
		s.gains[k], s.efforts[k] = float64(memory*s.gains[k]), float64(memory*s.efforts[k])
	}
	s.wheel = s.wheel[:0]
	for k, share := range shares {
		for slot := 0.0; slot < share/total*wheelSize; slot++ {
			s.wheel = append(s.wheel, uint8(k))
		}
	}
}

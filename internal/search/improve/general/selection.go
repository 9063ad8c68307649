package general

import (
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
)

// move is a kind of move, what it applies to, and its share of the trials before anything is known of it.
type move struct {
	draw   func(nb *neighbourhood, op int32)
	traits primitive.Traits
	// restores says that it applies only where moved operations count.
	restores bool
	share    float64
}

var moves = [...]move{
	{draw: (*neighbourhood).insertEarlier, traits: primitive.MachineHolds, share: 30},
	{draw: (*neighbourhood).insertLater, traits: primitive.MachineHolds, share: 30},
	{draw: (*neighbourhood).swap, traits: primitive.MachineHolds, share: 8},
	{draw: (*neighbourhood).moveBlock, traits: primitive.Sequences, share: 10},
	{draw: (*neighbourhood).moveRun, traits: primitive.Sequences, share: 15},
	{draw: (*neighbourhood).resequence, traits: primitive.Sequences, share: 10},
	{draw: (*neighbourhood).passRival, traits: primitive.ResourceHolds, share: 50},
	{draw: (*neighbourhood).passRival, traits: primitive.StockChanges, share: 20},
	{draw: (*neighbourhood).shiftAnywhere, traits: primitive.ResourceHolds, share: 10},
	{draw: (*neighbourhood).shiftAnywhere, traits: primitive.Limits, share: 3},
	{draw: (*neighbourhood).reassign, traits: primitive.OptionChoices, share: 30},
	{draw: (*neighbourhood).exchange, traits: primitive.OptionChoices | primitive.MachineHolds, share: 30},
	{draw: (*neighbourhood).takeBestOption, traits: primitive.OptionChoices, share: 10},
	{draw: (*neighbourhood).reassignRun, traits: primitive.OptionChoices | primitive.Sequences, share: 5},
	{draw: (*neighbourhood).changeResource, traits: primitive.ResourceChoices, share: 15},
	{draw: (*neighbourhood).changeBatch, traits: primitive.BatchChoices, share: 50},
	{draw: (*neighbourhood).changeRoute, traits: primitive.RouteChoices, share: 8},
	{draw: (*neighbourhood).restore, restores: true, share: 50},
	{draw: (*neighbourhood).restoreJob, restores: true, share: 25},
	{draw: (*neighbourhood).evict, restores: true, share: 15},
	{draw: (*neighbourhood).advanceJob, traits: primitive.Chains, share: 6},
	{draw: (*neighbourhood).advanceJobStart, share: 6},
	{draw: (*neighbourhood).postponeJob, traits: primitive.Chains, share: 6},
	{draw: (*neighbourhood).postponeJobEnd, share: 6},
	{draw: (*neighbourhood).overtake, traits: primitive.Chains, share: 6},
	{draw: (*neighbourhood).passJob, traits: primitive.Chains | primitive.MachineHolds, share: 20},
	{draw: (*neighbourhood).swapJobs, traits: primitive.Chains | primitive.MachineHolds, share: 6},
}

// wheelSize is the number of slots on a roulette wheel. Each choice that applies keeps one at least.
const wheelSize = 256

// roulette draws choices, more often those whose accepted moves have gained much for the effort of all.
type roulette struct {
	shares, gains, efforts []float64
	wheel                  []uint8
	trials                 int
}

func (r *roulette) reset(shares []float64) {
	r.shares, r.gains, r.efforts, r.trials = shares, make([]float64, len(shares)), make([]float64, len(shares)), 0
	r.fillWheel()
}

func (r *roulette) draw(rng *search.RNG) uint8 {
	return r.wheel[rng.IntN(len(r.wheel))]
}

// learn notes a trial, whose effort is in placements.
func (r *roulette) learn(choice uint8, gain float64, effort int) {
	r.gains[choice] += gain
	r.efforts[choice] += float64(effort + drawingEffort)
	r.trials++
	if r.trials%learningPeriod == 0 {
		r.fillWheel()
	}
}

func (r *roulette) fillWheel() {
	var gain, effort, total float64
	for k := range r.shares {
		gain, effort = gain+r.gains[k], effort+r.efforts[k]
	}
	shares := make([]float64, len(r.shares))
	for k, share := range r.shares {
		if gain > 0 && r.efforts[k] > 0 {
			merit := r.gains[k] / r.efforts[k] / (gain / effort)
			share = float64(share * min(max(merit, 1/mostAdaptation), mostAdaptation))
		}
		shares[k], total = share, total+share
		r.gains[k], r.efforts[k] = float64(learningMemory*r.gains[k]), float64(learningMemory*r.efforts[k])
	}
	r.wheel = r.wheel[:0]
	for k, share := range shares {
		for slot := 0.0; slot < share/total*wheelSize; slot++ {
			r.wheel = append(r.wheel, uint8(k))
		}
	}
}

// moveShares returns the first shares of the moves that apply.
func moveShares(traits primitive.Traits, countsMoves bool) []float64 {
	shares := make([]float64, len(moves))
	for k, m := range moves {
		if traits.Has(m.traits) && (countsMoves || !m.restores) {
			shares[k] = m.share
		}
	}
	return shares
}

// rechoiceShares returns the first shares of what delayed operations may choose anew, by timetable.Rechoice.
func rechoiceShares(traits primitive.Traits) []float64 {
	shares := []float64{1, 0, 0}
	if traits.Has(primitive.ResourceChoices) {
		shares[1] = otherResourcesShare
	}
	if traits.Has(primitive.OptionChoices) {
		shares[2] = otherOptionsShare
	}
	return shares
}

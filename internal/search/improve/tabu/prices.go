package tabu

import "github.com/jobshop-operator/jobshop/internal/shop"

const (
	// priceBits is the number of binary places in a price.
	priceBits = 8
	// Prices are renewed every pricePeriod steps, as a moving mean over up to priceMemory periods.
	pricePeriod, priceMemory = 16, 64
)

// machineState is what the search keeps for a machine, by its sentinel.
type machineState struct {
	cursor node
	// load is kept only under LoadLimits.
	load shop.Time
	// price is what a tick of processing time here counts against a move. precisePrice has priceBits more places.
	price, precisePrice int64
	// criticalWork sums the machine's part in the critical paths of this period.
	criticalWork shop.Time
}

func (s *Search) cost(machine node, duration shop.Time) shop.Time {
	return duration * s.states[machine].price >> priceBits
}

func (s *Search) resetPrices(weights Weights) {
	s.weights, s.pricedSteps = weights, 0
	for m := range len(s.machines) + 1 {
		s.states[m] = machineState{price: weights.Work << (priceBits - weightBits)}
	}
}

// reprice readies the machines for a step. One is dear as far as its work is often critical: that share is what a tick
// more of it would add to the makespan, which the estimate of one path cannot see.
func (s *Search) reprice() {
	g := s.graph
	for _, v := range s.path {
		s.states[g.machine[v]].criticalWork += g.duration[v]
	}
	s.pricedSteps++
	for m := node(1); m <= node(len(s.machines)); m++ {
		state := &s.states[m]
		if state.cursor = m; s.pricedSteps%pricePeriod != 0 {
			continue
		}
		load := shop.Time(1)
		for v := g.next[m]; v != m; v = g.next[v] {
			load += g.duration[v]
		}
		critical := min(1<<priceBits, state.criticalWork*(1<<priceBits/pricePeriod)/load)
		price := (s.weights.Work<<priceBits + s.weights.Scarcity*critical) >> weightBits
		state.precisePrice += (price<<priceBits - state.precisePrice) / min(s.pricedSteps/pricePeriod, priceMemory)
		state.price, state.criticalWork = state.precisePrice>>priceBits, 0
	}
}

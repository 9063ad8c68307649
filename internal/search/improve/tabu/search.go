package tabu

import (
	"math"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Settings steer one search.
type Settings struct {
	// Moves is the most steps to take; Patience the most without a better schedule.
	Moves, Patience int
	// Goal is a makespan that is good enough to stop at.
	Goal shop.Time
	// Tenure is the least number of steps for which a reversed pair stays reversed, and MachineTenure the least for
	// which an operation stays off a machine it left. Each is stretched at random to up to twice that.
	Tenure, MachineTenure int
	Weights
	// Limits, if not nil, are kept by every change of machine. The schedule must be whole, and within them.
	Limits *LoadLimits
}

// Weights say how much processing time counts against a change of machine, in sixteenths: Work on any machine, and
// Scarcity more on one that is always critical.
type Weights struct {
	Work, Scarcity int64
}

const (
	weightBits = 4
	// usualTenure is the least number of steps for which a move may not be undone.
	usualTenure = 5
)

// DefaultSettings returns the settings of a search of so many moves.
func DefaultSettings(moves int) Settings {
	return Settings{Moves: moves, Patience: moves, Goal: -1, Tenure: usualTenure, MachineTenure: usualTenure, Weights: firstWeights.linear()}
}

// Search is the working memory of one thread. Its results do not depend on what it searched before.
type Search struct {
	*graph
	layout
	rng      search.RNG
	flexible bool

	// forbidden holds, by pair, the step until which one node may not come before another, or onto a machine.
	// A node's pair with itself forbids it any other machine.
	forbidden *[1 << 16]uint32
	step      uint32

	weights     Weights
	states      []machineState
	pricedSteps int64

	limits *LoadLimits
	// overloaded sums the machines' loads above their limit.
	totalLoad, overloaded shop.Time

	path, pathSpace []node
	// pathOwner is the last node of the job whose target ends the path, in a sum.
	pathOwner node
	sum       sumState
	// chosen is the best allowed move so far in this step, and fallback the forbidden one that is released first.
	chosen, fallback move
	ties             int
	fallbackUntil    uint32

	best       shop.Time
	bestOrder  []node
	bestChoice []int32
}

type direction uint8

const (
	nowhere direction = iota
	earlier
	later
	elsewhere
	trade
)

type move struct {
	estimate  shop.Time
	v, after  node
	direction direction
	// choice is v's new option, and partnerChoice that of the operation it trades with.
	choice, partnerChoice uint16
}

// pair hashes two nodes. A collision only forbids one more move for a few steps.
func pair(first, second node) uint16 {
	return first*40503 + second
}

// New returns a search for a problem that Method supports.
func New(p *shop.Problem) *Search {
	nodes := min(maxNodes, len(p.Ops)+len(p.Jobs)+len(p.Machines)+2) + 1
	return &Search{
		graph: new(graph),
		layout: layout{
			problem:     p,
			operation:   make([]int32, nodes),
			choice:      make([]int32, nodes),
			firstOption: make([]int32, nodes),
			jobSpan:     make([]jobSpan, len(p.Jobs)),
			sentinel:    make([]node, len(p.Machines)),
		},
		forbidden: new([1 << 16]uint32),
		pathSpace: make([]node, nodes),
		states:    make([]machineState, len(p.Machines)+1),
	}
}

// Improve rewrites the window with the best arrangement that it finds before the settings or expired end it.
// It returns the longest path through the window, and the number of moves it made.
// A window too large for a graph is left as it is.
func (s *Search) Improve(w Window, settings Settings, rng *search.RNG, expired func() bool) (shop.Time, int) {
	if !s.begin(w, settings, rng) {
		return shop.Never, 0
	}
	s.remember()
	moves, lastGain := 0, 0
	for moves < settings.Moves && moves-lastGain < settings.Patience && s.best > settings.Goal {
		if moves%64 == 0 && expired() || !s.advance(&settings) {
			break
		}
		if moves++; !s.withinLimits() {
			continue
		}
		if s.makespan < s.best {
			lastGain = moves
		}
		// A flexible shop has wide plateaus, and their far side makes for more varied children.
		if lastGain == moves || s.flexible && s.makespan == s.best {
			s.remember()
		}
	}
	s.writeBest(w)
	return s.best, moves
}

// begin loads a window, and reports whether it fits into a graph.
func (s *Search) begin(w Window, settings Settings, rng *search.RNG) bool {
	if s.load(w) < len(w.Order) {
		return false
	}
	s.rng, s.flexible, s.sum.Sum = *rng.Split(), len(s.options) > s.size, nil
	s.resetPrices(settings.Weights)
	s.measureLoads(settings.Limits)
	s.forget(settings)
	return true
}

func (s *Search) writeBest(w Window) {
	for i, v := range s.bestOrder {
		w.Order[i] = s.operation[v]
		if s.flexible {
			w.Choice[w.Order[i]] = s.bestChoice[v]
		}
	}
}

// forget empties the tabu list, by skipping past the step at which its last entry expires.
func (s *Search) forget(settings Settings) {
	const longestTenure = 1 << 16
	if int64(s.step)+int64(settings.Moves) > math.MaxInt32 {
		clear(s.forbidden[:])
		s.step = 0
	}
	s.step += longestTenure
}

func (s *Search) remember() {
	s.best = s.makespan
	s.rememberOrder()
}

func (s *Search) rememberOrder() {
	s.bestOrder = append(s.bestOrder[:0], s.order[:s.size]...)
	if s.flexible {
		s.bestChoice = append(s.bestChoice[:0], s.choice[:s.nodes]...)
	}
}

// advance makes the most promising move, and reports whether there was any.
func (s *Search) advance(settings *Settings) bool {
	s.step++
	s.chosen, s.fallback, s.fallbackUntil = move{estimate: shop.Never}, move{}, math.MaxUint32
	s.tracePath()
	s.scanBlocks()
	if s.flexible {
		s.scanMachines()
	}
	m := s.chosen
	if m.direction == nowhere {
		m = s.fallback
	}
	switch m.direction {
	case nowhere:
		return false
	case later:
		until := s.tabuUntil(settings.Tenure)
		for passed := m.v; passed != m.after; {
			passed = s.next[passed]
			s.forbidden[pair(m.v, passed)] = until
		}
	case earlier:
		until := s.tabuUntil(settings.Tenure)
		for passed := s.prev[m.v]; passed != m.after; passed = s.prev[passed] {
			s.forbidden[pair(passed, m.v)] = until
		}
	case elsewhere:
		s.reassign(m.v, m.after, m.choice, settings.MachineTenure)
		return true
	case trade:
		s.makeTrade(m, settings.MachineTenure)
		return true
	}
	s.relocate(m.v, m.after)
	return true
}

func (s *Search) tabuUntil(tenure int) uint32 {
	return s.step + uint32(tenure+s.rng.IntN(tenure+1))
}

// weigh considers a move that is no worse than the chosen one, and forbidden until the given step.
func (s *Search) weigh(m move, until uint32) {
	switch {
	case until >= s.step && (m.estimate >= s.best || m.direction >= elsewhere):
		if until < s.fallbackUntil {
			s.fallback, s.fallbackUntil = m, until
		}
	case m.estimate < s.chosen.estimate:
		s.chosen, s.ties = m, 1
	default:
		if s.ties++; s.rng.IntN(s.ties) == 0 {
			s.chosen = m
		}
	}
}

// tracePath finds one of the longest paths, at random.
func (s *Search) tracePath() {
	g, v := s.graph, s.pathEnd()
	coins := s.rng.Uint64()
	s.pathOwner = s.ownerOf(v)
	at := len(s.pathSpace)
	for g.isOperation(v) {
		at--
		s.pathSpace[at] = v
		onMachine := g.prev[v]
		if v--; g.assembled && !g.inputs[v+1].empty() {
			v = s.criticalInput(v + 1)
		}
		if 2*g.end[onMachine]+int64(coins>>(at&63)&1) > 2*g.end[v] {
			v = onMachine
		}
	}
	s.path = s.pathSpace[at:]
}

func (s *Search) pathEnd() node {
	g := s.graph
	var found node
	count := 0
	for _, v := range g.exits {
		if g.end[v]+g.beyond[v] == g.makespan {
			if count++; count == 1 || s.rng.IntN(count) == 0 {
				found = v
			}
		}
	}
	for _, machine := range g.busyAfter {
		if v := g.prev[machine]; v != machine && g.end[v]+g.tail[machine] == g.makespan {
			if count++; count == 1 || s.rng.IntN(count) == 0 {
				found = v
			}
		}
	}
	return found
}

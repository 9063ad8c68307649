package memetic

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/general"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

// Shares of the first step's budget.
const (
	// rivalShare goes to the general search's own start, for a relaxation to beat by the time of probeEnds.
	rivalShare, probeEnds = 0.03, 0.12
	// A relaxation that does goes on until seedingEnds, or until losslessEnds where its repair costs next to nothing.
	seedingEnds, losslessEnds = 0.35, 0.8
)

const (
	// littleLoss is the most that a lossless repair adds to the cost, as a share. Past greatLoss, a better schedule of
	// the relaxation is no better once repaired.
	littleLoss, greatLoss = 0.01, 0.5
	// repairShare is the most of the seeding's time that repairs take, where the clock sets the pace.
	repairShare = 0.2
	// Where generations are counted, a relaxation gets probeGenerations at least, and its lineage makes seederPace in
	// one.
	probeGenerations, seederPace = 8, 4
	// mostSeeds is how many repaired schedules the general search gets.
	mostSeeds = 4
	// fewestToSeed is the number of operations below which the general search needs no help.
	fewestToSeed = 40
)

// seeding has a seeder solve a relaxation, and the general search repair what it finds. Relaxations compete: one whose
// repairs do not soon beat the general search's own start gives up its budget.
type seeding struct {
	*population
	repairer *general.Improver
	// budget is the run's progress at which the first step ends.
	budget float64
	// rival is the cost of the general search's own start. probed says that the relaxation has been held against it.
	rival  float64
	probed bool

	mutex sync.Mutex
	// seeds are the best repaired schedules, the best first.
	seeds []seed
	// leastLoss is the least that a repair has added to a cost, as a share.
	leastLoss float64
	began     time.Time
	repairing time.Duration
}

type seed struct {
	*shop.Schedule
	cost float64
}

// newSeeding returns the seeding for a part of a run's budget by a seeder on a relaxed shop. A rival of 0 says that the
// shop is not relaxed at all, so the seeder has nothing to prove.
func newSeeding(st *stage, repairer *general.Improver, budget, rival float64) *seeding {
	s := &seeding{repairer: repairer, budget: budget, rival: rival, probed: rival == 0, leastLoss: 1, began: time.Now()}
	st.seeding, s.population = s, newPopulation(st)
	return s
}

// relaxation returns the least relaxed shop that a seeder supports, or nil.
func relaxation(p *shop.Problem, goal search.Goal) *simplify.Shop {
	kinds := []simplify.Relaxation{simplify.KeepReleases}
	if p.Baseline == nil && tabu.IsFlowShop(p) {
		kinds = []simplify.Relaxation{simplify.KeepWaits, simplify.KeepChangeovers, simplify.KeepReleases}
	}
	for _, kind := range kinds {
		relaxed := simplify.Relax(p, goal, kind)
		if relaxed == nil {
			return nil
		}
		keepsNothing := kind == simplify.KeepWaits && !relaxed.Problem.Features().Has(shop.MaxLags)
		if !keepsNothing && methodFor(relaxed.Problem, &relaxed.Goal) != &general.Method {
			return relaxed
		}
	}
	return nil
}

// penalisedCost is a schedule's cost, raised by the share of its length by which it misses the hard limits. The general
// search mends small misses, so those should not rule a seed out.
func penalisedCost(p *shop.Problem, goal *search.Goal, s *shop.Schedule) float64 {
	score := search.Evaluate(p, s)
	return float64(goal.Cost(&score)+1) * (1 + float64(score.Violation)/float64(max(1, slices.Max(s.End)-p.Now)))
}

// repair returns the run's schedule for one of the relaxation, or nil where that is not worth the time.
func (s *seeding) repair(relaxed *shop.Schedule, thread int, isLast bool) *shop.Schedule {
	p, goal, began := s.run.Problem, &s.wanted, time.Now()
	s.mutex.Lock()
	allowed := time.Duration(repairShare * float64(time.Since(s.began)))
	overspent := s.run.ByClock() && len(s.seeds) > 0 && s.repairing > allowed
	s.mutex.Unlock()
	if overspent && !isLast {
		return nil
	}
	task := &improve.Task{Goal: *goal, RNG: search.NewRNG(0), Thread: thread}
	repaired := s.repairer.Repair(s.simple.Restore(relaxed), task)
	found := seed{repaired, penalisedCost(p, goal, repaired)}
	loss := found.cost/float64(s.goal.Objective.AtEnds(s.problem, relaxed.End)+1) - 1

	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.repairing, s.leastLoss = s.repairing+time.Since(began), min(s.leastLoss, loss)
	at, known := slices.BinarySearchFunc(s.seeds, found, func(x, y seed) int { return cmp.Compare(x.cost, y.cost) })
	if !known && at < mostSeeds {
		s.seeds = slices.Insert(s.seeds[:min(len(s.seeds), mostSeeds-1)], at, found)
	}
	return repaired
}

// evolve makes a counted generation of a seeder's lineage about as long as one of the general search.
func (s *seeding) evolve() {
	generations := 1
	if !s.run.ByClock() && s.plan.Population == 1 && s.rival > 0 {
		generations = seederPace
	}
	for range generations {
		s.population.evolve()
	}
}

func (s *seeding) over() bool {
	probes := !s.probed && s.isProbeDue()
	if probes {
		s.probed = true
		if len(s.winners()) == 0 || s.leastLoss > greatLoss {
			return true
		}
	}
	lossless := s.probed && s.rival > 0 && s.leastLoss <= littleLoss
	if lossless && !s.reached.Load() && (probes || s.population.over()) {
		s.extend(max(s.until, losslessEnds*s.budget))
	}
	return s.population.over()
}

func (s *seeding) isProbeDue() bool {
	return s.run.ProgressWithin(1) >= probeEnds*s.budget && (s.run.ByClock() || s.generations >= probeGenerations)
}

// winners returns the seeds that beat the general search's own start.
func (s *seeding) winners() []*shop.Schedule {
	var winners []*shop.Schedule
	for _, found := range s.seeds {
		if s.rival == 0 || found.cost < s.rival {
			winners = append(winners, found.Schedule)
		}
	}
	return winners
}

// finish repairs the seeder's best, which may have been passed over, and returns the winners.
func (s *seeding) finish() []*shop.Schedule {
	if s.simpleBest != nil && !s.run.Expired() {
		s.run.Offer(s.repair(s.simpleBest, 0, true))
	}
	return s.winners()
}

// note keeps the best of the seeder's schedules, and ends the stage at one that meets the problem's bound.
func (s *seeding) note(relaxed *shop.Schedule) {
	score := search.Evaluate(s.problem, relaxed)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.simpleBest == nil || s.goal.Compare(&score, &s.simpleScore) < 0 {
		s.simpleBest, s.simpleScore = relaxed.Clone(), score
	}
	if s.goal.Reached(&score) {
		s.reached.Store(true)
	}
}

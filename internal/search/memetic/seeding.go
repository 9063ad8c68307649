package memetic

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strconv"
	"sync"
	"time"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/general"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
	"github.com/jobshop-operator/jobshop/internal/shop"
)

func tune(name string, value float64) float64 {
	if v, err := strconv.ParseFloat(os.Getenv(name), 64); err == nil {
		return v
	}
	return value
}

// Shares of the first step's budget.
var (
	// rivalShare goes to the general search's own start, for a relaxation to beat by the time of probeEnds.
	rivalShare, probeEnds = tune("RIVAL", 0.03), tune("PROBE", 0.12)
	// A relaxation that does goes on until seedingEnds, or until losslessEnds where its repair costs next to nothing.
	seedingEnds, losslessEnds = tune("SEEDEND", 0.35), tune("LOSSLESS", 0.8)
	debug                     = tune("DEBUG", 0) > 0
)

const (
	// littleLoss is the most that a lossless repair adds to the cost, as a share.
	littleLoss = 0.01
	// repairShare is the most of the seeding's time that repairs take, where the clock sets the pace.
	repairShare = 0.2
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

// seedingFor returns the seeding of a run's first goal, or nil where a single search takes it whole.
func seedingFor(run *search.Run, a Algorithm, goal search.Goal, budget float64) *seeding {
	exact := simplify.For(run.Problem, goal)
	method := methodFor(exact.Problem, &exact.Goal)
	if method.Share == nil && method != &general.Method || len(run.Problem.Ops) < fewestToSeed || goal.MoveCost > 0 ||
		run.Resume != nil || run.Round.Index > 0 {
		return nil
	}
	s := &seeding{budget: budget, leastLoss: 1}
	// Only the first round is seeded, so it gives the seeder the others' shares too.
	relaxed, share := exact, min(seedingEnds*float64(max(1, run.Round.Count)), max(seedingEnds, losslessEnds))
	if method == &general.Method {
		relaxed = relaxation(run.Problem, goal)
	} else {
		share, s.probed = method.Share(exact.Problem), true
	}
	if relaxed == nil || share >= 1 || share <= 0 {
		return nil
	}
	s.repairer = general.New(run.Problem)
	if !s.probed {
		s.startRival(run, a, goal)
	}
	if run.Stopped() {
		return nil
	}
	st := newStage(run, a, goal, relaxed, share*budget)
	st.seeding, s.population, s.began = s, newPopulation(st), time.Now()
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

// startRival gives the run a first plan of the general search's own.
func (s *seeding) startRival(run *search.Run, a Algorithm, goal search.Goal) {
	st := newStageWith(run, a, goal, simplify.Unchanged(run.Problem, goal), s.repairer, rivalShare*s.budget)
	st.plan = improve.Plan{Offspring: 1, Moves: cmp.Or(a.TabuMoves, s.repairer.SketchMoves(run.ByClock())), Share: 1}
	st.raise(st.newTasks(1), func(t *task) *shop.Schedule {
		sketch := s.repairer.Sketch(&t.Task)
		s.rival = penalisedCost(run.Problem, &goal, sketch)
		return sketch
	})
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
	overspent := s.run.ByClock() && len(s.seeds) > 0 && s.repairing > time.Duration(repairShare*float64(time.Since(s.began)))
	s.mutex.Unlock()
	if overspent && !isLast {
		return nil
	}
	repaired := s.repairer.Repair(s.simple.Restore(relaxed), &improve.Task{Goal: *goal, RNG: search.NewRNG(0), Thread: thread})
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

func (s *seeding) over() bool {
	if !s.probed && s.run.ProgressWithin(1) >= probeEnds*s.budget {
		s.probed = true
		if debug {
			fmt.Fprintf(os.Stderr, "probe: rival %.0f seed %.0f loss %.3f\n", s.rival, s.seeds[0].cost, s.leastLoss)
		}
		if len(s.winners()) == 0 {
			return true
		}
		if s.leastLoss <= littleLoss {
			s.extend(losslessEnds * s.budget)
		}
	}
	return s.population.over()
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
	if debug && len(s.seeds) > 0 {
		fmt.Fprintf(os.Stderr, "seeded at %.2f: rival %.0f relaxed %d seed %.0f viol %d loss %.3f repairing %v\n", s.run.Progress(), s.rival, s.goal.Cost(&s.simpleScore), s.seeds[0].cost, s.run.Problem.Violation(s.seeds[0].Schedule), s.leastLoss, s.repairing)
	}
	return s.winners()
}

// note keeps the best of the seeder's schedules, and ends the stage at one that is as good as any of the problem can be.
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

// givenSeeds returns the plans that the run was given to start from, with its hints repaired.
func givenSeeds(run *search.Run, goal search.Goal) []*shop.Schedule {
	seeds := slices.Clone(run.Starts)
	if len(run.Hints) > 0 {
		repairer := general.New(run.Problem)
		for _, hint := range run.Hints {
			repaired := repairer.Repair(hint, &improve.Task{Goal: goal, RNG: search.NewRNG(0)})
			run.Offer(repaired)
			seeds = append(seeds, repaired)
		}
	}
	if goal.MoveCost > 0 {
		// The general search has its own ways to keep to the earlier plan.
		return nil
	}
	return bestFirst(run, goal, seeds)
}

// bestFirst sorts seeds by their penalised costs, and drops those in which an operation has no time.
func bestFirst(run *search.Run, goal search.Goal, seeds []*shop.Schedule) []*shop.Schedule {
	seeds = slices.DeleteFunc(seeds, func(s *shop.Schedule) bool { return slices.Max(s.End) >= shop.Never })
	slices.SortStableFunc(seeds, func(x, y *shop.Schedule) int {
		return cmp.Compare(penalisedCost(run.Problem, &goal, x), penalisedCost(run.Problem, &goal, y))
	})
	return seeds
}

package anneal

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/search/improve/tabu"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const supported = shoptest.All | shoptest.Overtime | shoptest.OperationReleases | shoptest.OperationSetups | shoptest.Modes | shoptest.Deadlines

// Replanned returns the problem as it stands at a time when an earlier plan has been followed.
func Replanned(p *shop.Problem, earlier *shop.Schedule, now shop.Time) *shop.Problem {
	q := *p
	q.Ops, q.Machines, q.Jobs, q.Now = slices.Clone(p.Ops), slices.Clone(p.Machines), slices.Clone(p.Jobs), now
	for op := range q.Ops {
		o, option := &q.Ops[op], p.Option(earlier, int32(op))
		q.Baseline = append(q.Baseline, shop.Placement{Machine: option.Machine, Start: earlier.Start[op], End: earlier.End[op]})
		if earlier.Start[op] < now {
			o.Started, o.Pin, o.Options = true, earlier.Start[op], []shop.Option{option}
		} else {
			o.Earliest = max(o.Earliest, now)
		}
	}
	return &q
}

// annealerFor returns an annealer that holds a rule's schedule.
func annealerFor(p *shop.Problem, goal search.Goal) *annealer {
	im := New(p)
	task := &improve.Task{Goal: goal, RNG: search.NewRNG(1), Moves: math.MaxInt}
	s, a := im.Construct(task), im.annealers.Get(0)
	a.begin(s, task, &im.units)
	a.adjust(&a.score, &a.bestScore)
	a.priceAll()
	a.measureDensity()
	return a
}

// draw makes a move of any kind.
func (a *annealer) draw() {
	for a.trials++; len(a.shifts) == 0; {
		kinds[a.selection.draw(a.rng)].draw(&a.neighbourhood, a.pickOperation())
	}
}

func TestTrialsAgreeWithBuild(t *testing.T) {
	for seed := range uint64(18) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p, known := shoptest.Solved(seed, shoptest.Shape{Jobs: 12, Machines: 5, Ops: 60, Features: supported})
			if seed%3 == 0 {
				p = Replanned(p, known, 25)
				p.ChangeoversFrom = p.Now
			}
			goal := search.Minimise(objective.Objective(seed) % objective.Count)
			for o := range objective.Count {
				goal.Pareto = append(goal.Pareto, o)
			}
			a := annealerFor(p, goal)
			a.fillGaps = seed%4 > 0
			first := a.Clone()
			for trial := range 400 {
				a.draw()
				a.try(2)
				built := p.Build(slices.Clone(a.Order), slices.Clone(a.Choice))
				if !built.Equal(&a.Schedule) || !slices.Equal(built.End, a.End) {
					t.Fatalf("trial %d: the times are not those of Problem.Build", trial)
				}
				if want := search.Evaluate(p, built); a.score != want {
					t.Fatalf("trial %d: got %v, want %v", trial, a.score, want)
				}
			}
			if first.Equal(&a.Schedule) {
				t.Error("no move was kept")
			}
			a.updateSensitivities(a.first)
			got := slices.Clone(a.nodes)
			a.priceAll()
			a.updateSensitivities(a.first)
			for _, op := range a.Order[a.first:] {
				if math.Abs(got[op].sensitivity-a.nodes[op].sensitivity) > 1e-6 {
					t.Fatalf("operation %d has a stale sensitivity", op)
				}
			}
		})
	}
}

func TestBoundIsNeverWrongWithoutCalendarsAndGaps(t *testing.T) {
	features := supported &^ (shoptest.Downtime | shoptest.Shifts | shoptest.Overtime)
	for _, o := range []objective.Objective{objective.WeightedTardiness, objective.Makespan} {
		p := shoptest.Random(1, shoptest.Shape{Jobs: 20, Machines: 6, Ops: 120, Features: features})
		bounded, exact := annealerFor(p, search.Minimise(o)), annealerFor(p, search.Minimise(o))
		bounded.fillGaps, exact.fillGaps, exact.bounded = false, false, false
		for trial := range 5000 {
			for _, a := range []*annealer{bounded, exact} {
				a.draw()
				a.try(0.03456)
			}
			if !bounded.Equal(&exact.Schedule) {
				t.Fatalf("%v: trial %d was judged differently", o, trial)
			}
		}
		if bounded.effort >= exact.effort {
			t.Errorf("%v: the bound took an effort of %d, and timing to the end %d", o, bounded.effort, exact.effort)
		}
	}
}

func TestTabuMovesAgreeWithBuild(t *testing.T) {
	for seed := range uint64(12) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 12, Machines: 5, Ops: 60, Features: supported &^ (shoptest.Pins | shoptest.Deadlines)})
		a := annealerFor(p, search.Minimise(objective.Makespan))
		s, first := newTabuSearch(a.graph), slices.Clone(a.Order)
		s.rng, s.fillGaps = a.rng, false
		s.aim(&tabu.Sum{}, slices.Max(a.End))
		for step := range 200 {
			s.advance(int32(step%len(p.Jobs)), 0)
			built := p.Build(slices.Clone(s.Order), s.Choice)
			if err := verify.Schedule(p, built); err != nil {
				t.Fatalf("seed %d, step %d: %v", seed, step, err)
			}
			for op, end := range built.End {
				if s.nodes[op].end != end {
					t.Fatalf("seed %d, step %d: the times are not those of Problem.Build", seed, step)
				}
			}
			got := slices.Clone(s.latest)
			if s.updateLatest(int32(len(s.Order)) - 1); !slices.Equal(got, s.latest) {
				t.Fatalf("seed %d, step %d: the latest times are stale", seed, step)
			}
		}
		if slices.Equal(first, s.Order) {
			t.Errorf("seed %d: no move was made", seed)
		}
	}
}

// The two tabu searches must find equally short schedules where both apply.
func TestTabuSearchMatchesThatOfPlainShops(t *testing.T) {
	var own, plain int64
	for seed := range uint64(8) {
		p := shoptest.JobShop(seed, 10, 10)
		for sum, im := range map[*int64]improve.Improver{&own: New(p), &plain: tabu.Method.New(p)} {
			task := &improve.Task{Goal: search.Minimise(objective.Makespan), RNG: search.NewRNG(seed), Moves: 4000}
			im.Plan(improve.Budget{Goal: task.Goal, Seconds: 1, Threads: 1})
			*sum += slices.Max(im.Improve(im.Construct(task), task).End)
		}
	}
	if 100*max(own-plain, plain-own) > plain {
		t.Errorf("the makespans sum to %d here, and to %d in package tabu", own, plain)
	}
}

func BenchmarkTabuSearches(b *testing.B) {
	p := shoptest.JobShop(1, 20, 15)
	for name, im := range map[string]improve.Improver{"with rules": New(p), "plain": tabu.Method.New(p)} {
		b.Run(name, func(b *testing.B) {
			task := &improve.Task{Goal: search.Minimise(objective.Makespan), RNG: search.NewRNG(1), Moves: 10_000}
			im.Plan(improve.Budget{Goal: task.Goal, Seconds: 1, Threads: 1})
			for s := im.Construct(task); b.Loop(); {
				im.Improve(s.Clone(), task)
			}
		})
	}
}

func busyAnnealer() *annealer {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 60, Machines: 12, Ops: 300, Features: shoptest.All &^ shoptest.Pins})
	return annealerFor(p, search.Minimise(objective.WeightedTardiness))
}

func TestRoundsDoNotAllocate(t *testing.T) {
	a := busyAnnealer()
	round := func() { a.round(0.3) }
	for range 10 {
		round()
	}
	if allocations := testing.AllocsPerRun(10, round); allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkTrial(b *testing.B) {
	a := busyAnnealer()
	b.ReportAllocs()
	for b.Loop() {
		a.draw()
		a.try(0.1)
	}
}

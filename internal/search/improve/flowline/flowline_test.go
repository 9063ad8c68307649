package flowline

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

type shape struct {
	jobs, stages int
	// families is 0 for a line without changeovers, which take up to changeover ticks.
	families, changeover int
	// extras adds releases, lags and operations' own setups.
	extras bool
}

// drawLine draws a line whose jobs are due in the second half of its work.
func drawLine(seed uint64, s shape) *shop.Problem {
	rng, routes := rand.New(rand.NewPCG(seed, 2)), make([][][]shop.Option, s.jobs)
	for j := range routes {
		for m := range int32(s.stages) {
			routes[j] = append(routes[j], []shop.Option{{Machine: m, Duration: 1 + rng.Int64N(99)}})
		}
	}
	p, length := shoptest.FromRoutes(s.stages, routes), int64(50*(s.jobs+s.stages))
	for j := range p.Jobs {
		job := &p.Jobs[j]
		job.Due, job.Weight = length/2+rng.Int64N(length/2), rng.Int64N(10)
		if s.extras {
			job.Release = rng.Int64N(length)
		}
		for op := job.First; op <= job.Last; op++ {
			o := &p.Ops[op]
			if o.Earliest = job.Release; s.families > 0 {
				o.Family = int32(j % s.families)
			}
			if s.extras {
				o.Lag, o.Setup = rng.Int64N(20), rng.Int64N(5)
			}
		}
	}
	p.Families = make([]string, s.families)
	for m := 0; m < s.stages && s.families > 0; m++ {
		var changeovers []shop.Changeover
		for pair := range int32(s.families * s.families) {
			if from, to := pair/int32(s.families), pair%int32(s.families); from != to {
				changeovers = append(changeovers, shop.Changeover{From: from, To: to, Duration: rng.Int64N(int64(s.changeover))})
			}
		}
		p.Machines[m].Setups, p.Machines[m].InitialFamily = shop.NewSetups(s.families, changeovers), 0
	}
	return p
}

func improverFor(p *shop.Problem, o objective.Objective) *improver {
	im := newImprover(p)
	im.Plan(improve.Budget{Goal: search.Minimise(o), Seconds: 1, Threads: 1})
	return im
}

func taskFor(o objective.Objective, moves int) *improve.Task {
	return &improve.Task{Goal: search.Minimise(o), RNG: search.NewRNG(1), Index: 1, Moves: moves, Repeatable: true}
}

func TestSearchesAgreeWithBuild(t *testing.T) {
	for seed := range uint64(48) {
		o := Method.Objectives[seed%4]
		s := shape{jobs: 14, stages: 1 + int(seed/4%3), families: []int{0, 3, 14, 14}[seed/12], changeover: 40, extras: seed%5 < 2}
		t.Run(fmt.Sprint(o, s), func(t *testing.T) {
			p := drawLine(seed, s)
			im, task := improverFor(p, o), taskFor(o, 1)
			searcher := im.searches.Get(0)
			searcher.load(im.orderOf(im.Construct(task)))
			first, unit := slices.Clone(searcher.jobOrder()), searcher.calibrate(task.RNG, false)
			for step := range 400 {
				searcher.step(3*unit, task.RNG)
				if want := o.AtEnds(p, im.build(searcher.jobOrder()).End); searcher.value() != want {
					t.Fatalf("step %d: got %d, want %d", step, searcher.value(), want)
				}
			}
			if slices.Equal(first, searcher.jobOrder()) {
				t.Error("no move was kept")
			}
		})
	}
}

func TestBoundsRejectNoMoveThatWouldBeAccepted(t *testing.T) {
	for stages := 1; stages <= 3; stages++ {
		p := drawLine(1, shape{jobs: 20, stages: stages, families: 20, changeover: 40})
		im, rng := improverFor(p, objective.WeightedTardiness), search.NewRNG(1)
		s := newSumSearch(im.line)
		s.load(im.orderOf(im.Construct(taskFor(objective.WeightedTardiness, 1))))
		for range 2000 {
			if s.cursor = 1 + rng.IntN(len(p.Jobs)); !s.draw(rng) {
				continue
			}
			from, to := s.pieces[len(s.pieces)-1].from, s.pieces[0].to
			order := slices.Clone(s.order[1:from])
			for _, piece := range s.pieces {
				order = append(order, s.order[piece.from:piece.to]...)
			}
			order = append(order, s.order[to:]...)
			rise := objective.WeightedTardiness.AtEnds(p, im.build(order).End) - s.value()
			if _, least := s.estimate(from, to); s.gapless && least > rise {
				t.Fatalf("the estimate %d is above the rise %d", least, rise)
			}
			if s.try(from, to, min(rise, 50)); rise <= 50 != slices.Equal(s.jobOrder(), order) {
				t.Fatalf("%d stages: a rise of %d was misjudged", stages, rise)
			}
		}
	}
}

func TestSuitsOnlyOneRoute(t *testing.T) {
	for name, c := range map[string]struct {
		change func(p *shop.Problem)
		want   bool
	}{
		"a line":              {func(*shop.Problem) {}, true},
		"another route":       {func(p *shop.Problem) { p.Ops[3], p.Ops[4] = p.Ops[4], p.Ops[3] }, false},
		"a choice of machine": {func(p *shop.Problem) { p.Ops[3].Options = append(p.Ops[3].Options, p.Ops[4].Options...) }, false},
		"a later release":     {func(p *shop.Problem) { p.Ops[4].Earliest = 5 }, false},
		"costs that overflow": {func(p *shop.Problem) { p.Jobs[0].Weight = 1 << 50 }, false},
		"a machine visited twice": {func(p *shop.Problem) {
			for j := range p.Jobs {
				p.Ops[p.Jobs[j].Last].Options[0].Machine = 0
			}
		}, false},
	} {
		p, goal := drawLine(1, shape{jobs: 10, stages: 3}), search.Minimise(objective.Makespan)
		if c.change(p); Method.Supports(p, p.Features(), &goal) != c.want {
			t.Errorf("%s: want %v", name, c.want)
		}
	}
}

func TestOffspringKeepAStretchOfOneParentAndTheOrderOfTheOther(t *testing.T) {
	im, task := improverFor(drawLine(1, shape{jobs: 20, stages: 2}), objective.Makespan), taskFor(objective.Makespan, 1)
	x, y := im.Construct(task), im.Construct(task)
	mixed := 0
	for range 20 {
		child, first, second := im.orderOf(im.Recombine(x, y, task)), im.orderOf(x), im.orderOf(y)
		var rest []int32
		for at, j := range child {
			if j != first[at] {
				rest = append(rest, j)
			}
		}
		if !slices.IsSortedFunc(rest, func(a, b int32) int { return slices.Index(second, a) - slices.Index(second, b) }) {
			t.Fatalf("%v is no offspring of %v and %v", child, first, second)
		}
		if len(rest) > 0 && !slices.Equal(child, second) {
			mixed++
		}
	}
	if mixed < 10 {
		t.Errorf("only %d of 20 offspring have both parents' traits", mixed)
	}
}

// Each limit lies between what the search reaches and what it reaches without the part that the case is named after.
func TestQualityAtFixedMoves(t *testing.T) {
	for name, c := range map[string]struct {
		shape     shape
		objective objective.Objective
		moves     int
		// limit is for the sum over the lines.
		limit int64
	}{
		"moves to short changeovers": {shape{jobs: 60, stages: 1, families: 60, changeover: 80}, objective.WeightedTardiness, 60_000, 39_500},
		"swaps":                      {shape{jobs: 50, stages: 5}, objective.TotalFlowTime, 60_000, 411_500},
		"blocks":                     {shape{jobs: 40, stages: 3, families: 40, changeover: 120}, objective.Makespan, 100_000, 19_400},
	} {
		t.Run(name, func(t *testing.T) {
			var sum int64
			for seed := range uint64(6) {
				p := drawLine(seed, c.shape)
				im, task := improverFor(p, c.objective), taskFor(c.objective, c.moves)
				s := im.Improve(im.Construct(task), task)
				if err := verify.Schedule(p, s); err != nil {
					t.Fatal(err)
				}
				sum += c.objective.AtEnds(p, s.End)
			}
			if sum > c.limit {
				t.Errorf("%s sums to %d, want at most %d", c.objective, sum, c.limit)
			}
		})
	}
}

func BenchmarkStep(b *testing.B) {
	for _, o := range []objective.Objective{objective.Makespan, objective.TotalFlowTime} {
		b.Run(o.String(), func(b *testing.B) {
			im, task := improverFor(drawLine(1, shape{jobs: 50, stages: 10, families: 50, changeover: 50}), o), taskFor(o, 1)
			searcher := im.searches.Get(0)
			searcher.load(im.orderOf(im.Construct(task)))
			temperature := searcher.calibrate(task.RNG, false) / 2
			b.ReportAllocs()
			for b.Loop() {
				searcher.step(temperature, task.RNG)
			}
		})
	}
}

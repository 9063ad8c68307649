package window

import (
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

const supported = shoptest.Flexible | shoptest.Releases | shoptest.ZeroDurations | shoptest.Assemblies | shoptest.DueDates

func planned(p *shop.Problem, o objective.Objective) (*improver, *improve.Task) {
	im, goal := newImprover(p), search.Minimise(o)
	plan := im.Plan(improve.Budget{Goal: goal, Iterations: 1, Threads: 2})
	return im, &improve.Task{Goal: goal, RNG: search.NewRNG(1), Threads: 2, Moves: plan.Moves, Repeatable: true}
}

func TestSweepsNeverLengthenASchedule(t *testing.T) {
	for seed := range uint64(40) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 3 + int(seed), Machines: 6, Ops: 200, Features: supported})
		im, task := planned(p, objective.Makespan)
		w, s := newSweeper(im), shoptest.RandomSchedule(p, seed)
		first := slices.Max(s.End)
		for sweep := range 8 {
			before := slices.Max(s.End)
			w.sweep(s, effort{size: 10 + 5*sweep, stretches: 1 + sweep%4, settings: tabu.DefaultSettings(30)}, task)
			if err := verify.Schedule(p, s); err != nil || slices.Max(s.End) > before {
				t.Fatalf("seed %d, sweep %d: from %d to %d, %v", seed, sweep, before, slices.Max(s.End), err)
			}
		}
		if slices.Max(s.End) == first {
			t.Errorf("seed %d: no sweep improved a random schedule", seed)
		}
	}
}

func TestSweepsLowerASum(t *testing.T) {
	for seed := range uint64(30) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 10 + int(seed), Machines: 6, Ops: 200, Features: supported})
		o := improve.TardinessSums[seed%3]
		im, task := planned(p, o)
		w, s := newSweeper(im), shoptest.RandomSchedule(p, seed)
		first := o.AtEnds(p, s.End)
		for sweep := range 8 {
			w.sweep(s, effort{size: 20 + 10*sweep, stretches: 1 + sweep%3, settings: tabu.DefaultSettings(30), step: 1}, task)
			if err := verify.Schedule(p, s); err != nil {
				t.Fatalf("seed %d, sweep %d: %v", seed, sweep, err)
			}
		}
		if last := o.AtEnds(p, s.End); last >= first {
			t.Errorf("seed %d: %s went from %d to %d", seed, o, first, last)
		}
	}
}

package hga

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const x = decodetest.X

var table1 = decodetest.Table(decodetest.Job{{x, 4}, {2, x}}, decodetest.Job{{1, x}, {x, 3}})

func keysOf(fractions ...float64) (keys []key) {
	for _, fraction := range fractions {
		keys = append(keys, key(fraction*one))
	}
	return keys
}

func improverFor(p *shop.Problem, o objective.Objective) *improver {
	return newImprover(search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{o}}))
}

// Figs. 13 and 14. The third priority is Table 2's; the makespan after the swap is 7, where the paper says 8.
func TestThePapersExample(t *testing.T) {
	s := newGenerator(table1, Paper()).generate(keysOf(0.20, 0.22, 0.25, 0.90, 0.14, 0.24, 0.25, 0.70))
	if want := []shop.Time{8, 10, 1, 4}; !slices.Equal(s.End, want) {
		t.Errorf("ends %v, want %v", s.End, want)
	}
	improverFor(table1, objective.Makespan).improve(s)
	if want := []shop.Time{4, 6, 1, 7}; !slices.Equal(s.End, want) {
		t.Errorf("ends after the local search %v, want %v", s.End, want)
	}
}

func TestTheDelayDecidesWhetherAMachineWaits(t *testing.T) {
	for class, want := range map[Schedules]shop.Time{NonDelay: 0, Parameterized: 0, Active: 4} {
		a := Paper()
		a.Schedules = class
		if got := newGenerator(table1, a).generate(keysOf(0.20, 0.22, 0.25, 0.90, 0.1, 0.1, 0.1, 0.1)).Start[0]; got != want {
			t.Errorf("%s starts operation 1 at %d, want %d", class, got, want)
		}
	}
}

func TestPrioritiesOrderTheQueueOfANonDelaySchedule(t *testing.T) {
	// While the first job holds machine 1, the second comes at 1 and the third, of higher priority, at 2.
	p := decodetest.Table(decodetest.Job{{5, x}}, decodetest.Job{{x, 1}, {1, x}}, decodetest.Job{{x, 1}, {1, x}})
	a := Paper()
	a.Schedules = NonDelay
	s := newGenerator(p, a).generate(keysOf(0.9, 0.8, 0.1, 0.7, 0.2, 0, 0, 0, 0, 0))
	if want := []shop.Time{0, 0, 6, 1, 5}; !slices.Equal(s.Start, want) {
		t.Errorf("starts %v, want %v", s.Start, want)
	}
}

// The same queue: only the test of the machine keeps the second job from booking it before the third arrives.
func TestEligibilityCanWaitForTheMachine(t *testing.T) {
	p := decodetest.Table(decodetest.Job{{5, x}}, decodetest.Job{{x, 1}, {1, x}}, decodetest.Job{{x, 1}, {1, x}})
	for eligibility, want := range map[Eligibility][]shop.Time{JobReady: {0, 0, 5, 1, 6}, MachineReady: {0, 0, 6, 1, 5}} {
		a := Default()
		a.Eligibility = eligibility
		if s := newGenerator(p, a).generate(keysOf(0.9, 0.8, 0.1, 0.7, 0.2, 0, 0, 0, 0, 0)); !slices.Equal(s.Start, want) {
			t.Errorf("%s: starts %v, want %v", eligibility, s.Start, want)
		}
	}
}

func TestTheExponentShortensDelays(t *testing.T) {
	for exponent, want := range map[int]shop.Time{1: 40, 3: 10} {
		if got := (&delays{span: 80, exponent: exponent}).delay(half); got != want {
			t.Errorf("exponent %d: half a key is %d, want %d", exponent, got, want)
		}
	}
}

func TestParentsComeFromTheBest(t *testing.T) {
	a := Default()
	a.Population, a.Parents, a.Immigrants = 10, 0.1, 0
	p := shoptest.Random(1, shoptest.Shape{Jobs: 4, Machines: 3, Ops: 12})
	h := a.Start(search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}})).(*population)
	best := slices.Clone(h.members[0].keys)
	h.Evolve()
	for i, member := range h.members {
		if !slices.Equal(member.keys, best) {
			t.Fatalf("member %d has another parent than the best", i)
		}
	}
}

func TestBothGeneratorsBuildTheSameSchedules(t *testing.T) {
	for seed := range uint64(400) {
		a, rng := Default(), search.NewRNG(seed)
		a.Schedules = []Schedules{Parameterized, Parameterized, NonDelay, Active}[seed%4]
		a.Eligibility, a.DelayFactor = []Eligibility{JobReady, MachineReady}[rng.IntN(2)], 2*rng.Float64()
		jobs := 1 + rng.IntN(classicJobs)
		p := shoptest.Random(seed, shoptest.Shape{Jobs: jobs, Machines: 1 + rng.IntN(6), Ops: jobs + rng.IntN(80)})
		classic, general, keys := newClassicGenerator(p, a), newGenerator(p, a), make([]key, 2*len(p.Ops))
		for range 3 {
			randomize(rng, keys)
			keys[0] = keys[len(p.Ops)-1]
			if got, want := classic.generate(keys), general.generate(keys); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: %v, want %v", seed, got, want)
			}
		}
	}
}

func TestLocalSearchKeepsTheRuleOfTimingAndNeverLoses(t *testing.T) {
	gains := 0
	for seed := range uint64(600) {
		features, o := shoptest.Flexible|shoptest.ZeroDurations|shoptest.Releases, objective.Makespan
		if seed%2 == 1 {
			features, o = shoptest.All&^shoptest.Pins, objective.Objective(seed/2%4)
		}
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 6, Machines: 3, Ops: 24, Features: features})
		s := shoptest.RandomSchedule(p, seed)
		before := objective.Measure(p, s)[o]
		improverFor(p, o).improve(s)
		after := objective.Measure(p, s)[o]
		if err := verify.Schedule(p, s); err != nil || after > before || !s.Equal(p.Build(s.Order, s.Choice)) {
			t.Fatalf("seed %d: %d became %d: %v", seed, before, after, err)
		}
		gains += int(min(1, before-after))
	}
	if gains < 300 {
		t.Errorf("only %d random schedules gained", gains)
	}
}

func BenchmarkGenerateClassic(b *testing.B) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 15, Machines: 15, Ops: 225})
	for name, generate := range map[string]func([]key) *shop.Schedule{
		"classic": newClassicGenerator(p, Default()).generate, "general": newGenerator(p, Default()).generate,
	} {
		b.Run(name, func(b *testing.B) {
			rng, keys := search.NewRNG(1), make([]key, 2*len(p.Ops))
			for b.Loop() {
				randomize(rng, keys)
				generate(keys)
			}
		})
	}
}

func BenchmarkGenerate(b *testing.B) {
	for _, n := range []int{100, 10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			g, keys := newGenerator(shoptest.Random(1, shoptest.Shape{Jobs: n / 10, Machines: 10, Ops: n}), Paper()), make([]key, 2*n)
			randomize(search.NewRNG(1), keys)
			b.ReportAllocs()
			for b.Loop() {
				g.generate(keys)
			}
		})
	}
}

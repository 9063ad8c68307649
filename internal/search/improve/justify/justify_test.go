package justify

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/improve/improvetest"
	timetable "github.com/jobshop-operator/jobshop/internal/search/serial"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

func withCrew(p *shop.Problem, crew int32) *shop.Problem {
	p.Resources = []shop.Resource{{Name: "crew", Capacity: crew}}
	for op := range p.Ops {
		p.Ops[op].Needs = [][]shop.Need{{{Candidates: []int32{0}, Amount: 1}}}
	}
	return p
}

// randomProject has activities that each take some of four resources. A few take no time.
func randomProject(seed uint64, activities int) *shop.Problem {
	rng, routes := search.NewRNG(seed), make([][][]shop.Option, activities)
	for j := range routes {
		routes[j] = [][]shop.Option{{{Machine: shop.None, Duration: shop.Time(rng.IntN(11))}}}
	}
	p := shoptest.FromRoutes(0, routes)
	p.Resources = slices.Repeat([]shop.Resource{{Capacity: 20}}, 4)
	for j := range int32(activities) {
		p.Ops[j].Needs = make([][]shop.Need, 1)
		for r := range int32(len(p.Resources)) {
			p.Ops[j].Needs[0] = append(p.Ops[j].Needs[0], shop.Need{Candidates: []int32{r}, Amount: int32(1 + rng.IntN(10))})
		}
		for before := max(0, j-12); before < j; before++ {
			if rng.Chance(0.12) {
				p.Jobs[j].After, p.Jobs[before].Before = append(p.Jobs[j].After, before), append(p.Jobs[before].Before, j)
			}
		}
	}
	return p
}

func TestTheProfilePlacesAsTheTimetableDoes(t *testing.T) {
	for seed := range uint64(60) {
		for _, p := range []*shop.Problem{randomProject(seed, 30), withCrew(shoptest.JobShop(seed, 6, 5), 3)} {
			rng, keys := search.NewRNG(seed), make([]int64, len(p.Ops))
			for op := range keys {
				keys[op] = int64(rng.IntN(100))
			}
			list, a, b := timetable.ListByKeys(p, keys, nil, nil), newAnnealer(newProject(p)), timetable.NewBuilder(p)
			a.load(list)
			for _, op := range list {
				b.Append(op)
			}
			if !slices.Equal(a.best, b.Start) {
				t.Fatalf("seed %d: starts %v, the timetable has %v", seed, a.best, b.Start)
			}
		}
	}
}

func TestEveryScheduleIsValid(t *testing.T) {
	for seed := range uint64(100) {
		if r := improvetest.Run(t, &Method, randomProject(seed, 3+int(seed%20)), objective.Makespan, 200); r.Best > r.First {
			t.Errorf("seed %d: %+v", seed, r)
		}
	}
}

// The limits lie between what the search reaches and what it does without scheduling from the other end.
func TestQualityAtFixedTrials(t *testing.T) {
	var projects, crews int64
	for seed := range uint64(4) {
		projects += improvetest.Run(t, &Method, randomProject(seed, 90), objective.Makespan, 2000).Best
		crews += improvetest.Run(t, &Method, withCrew(shoptest.JobShop(seed, 15, 10), 7), objective.Makespan, 2000).Best
	}
	if projects > 603 || crews > 4420 {
		t.Errorf("the makespans sum to %d for projects and %d for crews", projects, crews)
	}
}

func BenchmarkPlacing(b *testing.B) {
	p := randomProject(1, 120)
	a, builder := newAnnealer(newProject(p)), timetable.NewBuilder(p)
	b.Run("profile", func(b *testing.B) {
		for b.Loop() {
			a.load(a.topological)
		}
	})
	b.Run("timetable", func(b *testing.B) {
		for b.Loop() {
			builder.Truncate(0)
			for _, op := range a.topological {
				builder.Append(op)
			}
		}
	})
}

package moga

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// parse reads genes as the paper writes them, for a shop where every machine can run every operation.
func parse(genes ...float64) *chromosome {
	c := &chromosome{}
	for _, gene := range genes {
		machine := int32(gene)
		c.choices, c.fractions = append(c.choices, machine-1), append(c.fractions, int32((gene-float64(machine))*one))
	}
	return c
}

// Table 1: 0.55, 0.18 and 0.27.
func TestProbabilityTable(t *testing.T) {
	options := []shop.Option{{Duration: 1}, {Duration: 3}, {Duration: 2}}
	for point, want := range map[float64]int32{0: 0, 0.54: 0, 0.55: 1, 0.72: 1, 0.73: 2, 0.999: 2} {
		if got := machineAt(options, point); got != want {
			t.Errorf("%v gives option %d, want %d", point, got, want)
		}
	}
}

// Table 3 gives the turns O21 O12 on M1, O22 O13 on M2 and O11 O31 on M3.
func TestLargerFractionsGoFirst(t *testing.T) {
	two := []shop.Time{2, 2, 2}
	p := decodetest.Table(decodetest.Job{two, two, two}, decodetest.Job{two, two}, decodetest.Job{two})
	s := parse(3.65, 1.18, 2.39, 1.77, 2.57, 3.26).decode(decode.NewPriority(p))
	if !slices.Equal(s.Order, []int32{3, 0, 4, 5, 1, 2}) || !slices.Equal(s.Start, []shop.Time{0, 2, 4, 0, 2, 2}) {
		t.Errorf("order %v, starts %v", s.Order, s.Start)
	}
}

// Tables 4 and 5.
func TestNormalization(t *testing.T) {
	sorter, want := decode.NewSorter(5), parse(3.20, 1.40, 2.00, 4.80, 4.60)
	for _, c := range []*chromosome{parse(3.65, 1.75, 2.58, 4.99, 4.80), parse(3.15, 1.23, 2.04, 4.50, 4.39)} {
		if c.normalize(&sorter); !slices.Equal(c.fractions, want.fractions) || !slices.Equal(c.choices, want.choices) {
			t.Errorf("fractions %v, want %v", c.fractions, want.fractions)
		}
	}
}

func TestPrioritiesFallAlongEachJob(t *testing.T) {
	two := []shop.Time{2, 2, 2}
	c, want := parse(3.25, 1.125, 2.5, 1.75, 2.875), parse(3.5, 1.25, 2.125, 1.875, 2.75)
	c.sortWithinJobs(decodetest.Table(decodetest.Job{two, two, two}, decodetest.Job{two, two}))
	if !slices.Equal(c.fractions, want.fractions) || !slices.Equal(c.choices, want.choices) {
		t.Errorf("fractions %v, want %v", c.fractions, want.fractions)
	}
}

func TestSortedPrioritiesGiveShorterSchedules(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 10, Machines: 8, Ops: 100, Features: shoptest.Flexible})
	makespan := func(a Algorithm) int64 {
		a.Population = 30
		config := search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}, Stop: search.Stop{Iterations: 10}}
		return search.NewRun(config).Solve(t.Context(), a).Points[0].Values[objective.Makespan]
	}
	sorting := Paper()
	sorting.SortedPriorities = true
	if sorted, unsorted := makespan(sorting), makespan(Paper()); 10*sorted > 8*unsorted {
		t.Errorf("makespan %d with sorting, and %d without", sorted, unsorted)
	}
}

func TestOtherMachinesOutrankARepeat(t *testing.T) {
	for diverse, want := range map[bool][]int32{false: {0, 0, 1}, true: {0, 1, 0}} {
		all := []*chromosome{parse(1), parse(1), parse(2)}
		r := ranking{diverseMachines: diverse, sorter: decode.NewSorter(len(all)), assignments: map[uint64]int{}}
		r.sort(all, 0)
		if got := slices.Concat(all[0].choices, all[1].choices, all[2].choices); !slices.Equal(got, want) {
			t.Errorf("diverseMachines %v: machines %v, want %v", diverse, got, want)
		}
	}
}

// Equations 1 and 2.
func TestExplorationLeavesTheParentsAndExploitationStaysBetween(t *testing.T) {
	child := make([]int32, 2)
	for alpha, want := range map[int64][]int32{one / 2: {70, -10}, -one / 2: {50, 30}} {
		if blend(child, []int32{60, 10}, []int32{40, 50}, alpha); !slices.Equal(child, want) {
			t.Errorf("child %v, want %v", child, want)
		}
	}
}

func TestTheClosedFormEqualsThePapersMatrix(t *testing.T) {
	for seed := range uint64(100) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 3, Machines: 3, Ops: 8, Features: shoptest.Flexible | shoptest.ZeroDurations | shoptest.Releases})
		s := shoptest.RandomSchedule(p, seed)
		height, width := int64(len(p.Machines)), slices.Max(s.End)
		sums := make([]int64, height+width)
		for op := range s.Start {
			m := int64(p.Option(s, int32(op)).Machine)
			for unit := s.Start[op]; unit < s.End[op]; unit++ {
				cell := int64(op+1) * (m*width + unit + 1)
				sums[m] += cell
				sums[height+unit] += cell
			}
		}
		var want uint64
		for i, sum := range sums {
			weighted := uint64(int64(i+1) * sum)
			want += 60 * weighted * weighted
		}
		if got := newExtractor(p).characteristic(s); got != want {
			t.Fatalf("seed %d: %d, want %d", seed, got, want)
		}
	}
}

func TestTheRepositoryKeepsEachDistinctScheduleOnce(t *testing.T) {
	// An operation that takes no time leaves no trace in the matrix, so schedules that differ in it share their value.
	p := decodetest.Table(decodetest.Job{{2, 3}}, decodetest.Job{{0, 0}})
	run := search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}})
	r := newRepository(run)
	for i, step := range []struct {
		choices []int32
		size    int
	}{{[]int32{1, 0}, 1}, {[]int32{0, 0}, 1}, {[]int32{0, 1}, 2}, {[]int32{0, 0}, 2}, {[]int32{1, 1}, 2}} {
		s := p.Build([]int32{1, 0}, step.choices)
		if r.deposit(s, &search.Score{Values: objective.Measure(p, s)}); r.size != step.size {
			t.Fatalf("step %d: %d schedules, want %d", i, r.size, step.size)
		}
	}
}

func TestARunEndsAtItsNumberOfSolutions(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 5, Machines: 3, Ops: 12, Features: shoptest.Flexible})
	a := Paper()
	a.Population, a.Solutions = 50, 10
	outcome := search.NewRun(search.Config{Problem: p, Objectives: []objective.Objective{objective.Makespan}}).Solve(t.Context(), a)
	distinct := 0
	for _, point := range outcome.Points {
		distinct += len(point.Fingerprints)
	}
	if outcome.Reason != search.Completed || distinct < 10 {
		t.Errorf("ended by %s with %d schedules", outcome.Reason, distinct)
	}
}

package decode

import (
	"cmp"
	"fmt"
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/decode/decodetest"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

const x = decodetest.X

type job = decodetest.Job

func wantStarts(t *testing.T, s *shop.Schedule, want ...shop.Time) {
	t.Helper()
	if !slices.Equal(s.Start, want) {
		t.Errorf("starts %v, want %v", s.Start, want)
	}
}

// withGap leaves the first machine idle from 1 to 5, and has a last job of the given duration for it.
func withGap(duration shop.Time) *shop.Problem {
	return decodetest.Table(job{{1, x}, {x, 4}, {2, x}}, job{{duration, x}})
}

var gapOrder = []int32{0, 0, 0, 1}

// Figs. 8 and 9 of Ho and Tay, and equations 3 and 4 of Zhang, Gao and Shi.
func TestAnOperationFillsAGapThatHoldsIt(t *testing.T) {
	choices := make([]int32, 4)
	wantStarts(t, NewSequence(withGap(4)).Decode(gapOrder, choices), 0, 1, 5, 1)
	wantStarts(t, NewSequence(withGap(5)).Decode(gapOrder, choices), 0, 1, 5, 7)
	late := withGap(3)
	late.Ops[3].Earliest = 3
	wantStarts(t, NewSequence(late).Decode(gapOrder, choices), 0, 1, 5, 7)
	wantStarts(t, NewPriority(withGap(4)).Decode([]int32{4, 3, 2, 1}, choices), 0, 1, 5, 7)
}

func TestAnInsertionLeavesTimeForTheNextSetup(t *testing.T) {
	for setup, start := range map[shop.Time]shop.Time{2: 1, 3: 7} {
		p := withGap(2)
		p.Families, p.Ops[3].Family, p.Ops[2].Family = []string{"a", "b"}, 0, 1
		p.Machines[0].Setups = shop.NewSetups(2, []shop.Changeover{{From: 0, To: 1, Duration: setup}})
		wantStarts(t, NewSequence(p).Decode(gapOrder, make([]int32, 4)), 0, 1, 5, start)
	}
}

func TestAPinnedSlotStaysFree(t *testing.T) {
	p := decodetest.Table(job{{4}}, job{{2}}, job{{1}})
	p.Ops[2].Pin = 3
	wantStarts(t, NewSequence(p).Decode([]int32{0, 1, 2}, make([]int32, 3)), 4, 0, 3)
	wantStarts(t, NewPriority(p).Decode([]int32{3, 2, 1}, make([]int32, 3)), 4, 0, 3)
}

func TestWorkThatLeadsToAPinGoesFirstWhereItMust(t *testing.T) {
	p := decodetest.Table(job{{4, x}}, job{{2, x}, {x, 1}})
	p.Ops[2].Pin = 3
	wantStarts(t, NewSequence(p).Decode([]int32{0, 1, 1}, make([]int32, 3)), 2, 0, 3)
}

func TestAPinMayNeedAnOperationThatShortensItsSetup(t *testing.T) {
	p := decodetest.Table(job{{1}}, job{{1}}, job{{1}})
	p.Families, p.Ops[0].Family, p.Ops[2].Family = []string{"a", "b"}, 0, 1
	p.Machines[0].Setups = shop.NewSetups(2, []shop.Changeover{{From: 0, To: 1, Duration: 9}})
	p.Ops[0].Pin, p.Ops[2].Pin = 0, 2
	wantStarts(t, NewSequence(p).Decode([]int32{0, 1, 2}, make([]int32, 3)), 0, 1, 2)
}

type genes struct{ jobs, priorities, choices []int32 }

func randomGenes(p *shop.Problem, rng *search.RNG) (g genes) {
	for _, o := range p.Ops {
		g.jobs, g.priorities = append(g.jobs, o.Job), append(g.priorities, int32(rng.IntN(1000)))
		g.choices = append(g.choices, int32(rng.IntN(len(o.Options)+1))-1)
	}
	search.Shuffle(rng, g.jobs)
	return g
}

func TestDecodersObeyEveryConstraint(t *testing.T) {
	for seed := range uint64(1000) {
		rng := search.NewRNG(seed)
		shape := shoptest.Shape{Jobs: 1 + rng.IntN(6), Machines: 1 + rng.IntN(4), Ops: 6 + rng.IntN(20), Features: shoptest.All}
		if seed%2 == 1 {
			shape.Features &= shoptest.Features(rng.Uint64())
		}
		if seed%500 < 2 {
			// Enough for a machine to forget gaps.
			shape.Jobs, shape.Ops, shape.Features = 8, 5000, shape.Features&^shoptest.Pins
		}
		p := shoptest.Random(seed, shape)
		sequence, priority := NewSequence(p), NewPriority(p)
		for range 3 {
			g := randomGenes(p, rng)
			for _, s := range []*shop.Schedule{sequence.Decode(g.jobs, g.choices), priority.Decode(g.priorities, g.choices)} {
				if !s.Equal(p.Build(s.Order, s.Choice)) {
					t.Fatalf("seed %d: the times are not those of the order", seed)
				}
				if err := verify.Schedule(p, s); err != nil && p.PinDelay(s) == 0 {
					t.Fatalf("seed %d: %v", seed, err)
				}
			}
		}
	}
}

func TestDecodersDoNotAllocate(t *testing.T) {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 20, Machines: 5, Ops: 200, Features: shoptest.All})
	sequence, priority, g := NewSequence(p), NewPriority(p), randomGenes(p, search.NewRNG(1))
	if n := testing.AllocsPerRun(3, func() {
		sequence.Decode(g.jobs, g.choices)
		priority.Decode(g.priorities, g.choices)
	}); n > 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestSorterIsStable(t *testing.T) {
	rng := search.NewRNG(1)
	for bits := range 65 {
		sorter, want := NewSorter(64-bits%50), make([]int32, 64-bits%50)
		keys := sorter.Keys()
		for i := range keys {
			keys[i], want[i] = rng.Uint64()>>(64-bits), int32(i)
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
		if !slices.Equal(sorter.Sort(), want) {
			t.Errorf("keys of %d bits are out of order", bits)
		}
	}
}

// The machines stay ten, which is the hard case for the search for gaps.
func BenchmarkDecode(b *testing.B) {
	for _, n := range []int{100, 10_000, 100_000, 1_000_000} {
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			p := shoptest.Random(1, shoptest.Shape{Jobs: n / 10, Machines: 10, Ops: n})
			sequence, priority, g := NewSequence(p), NewPriority(p), randomGenes(p, search.NewRNG(1))
			b.Run("sequence", func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					sequence.Decode(g.jobs, g.choices)
				}
			})
			b.Run("priority", func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					priority.Decode(g.priorities, g.choices)
				}
			})
		})
	}
}

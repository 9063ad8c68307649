package serial

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func randomList(p *shop.Problem, b *Builder, rng *search.RNG) []int32 {
	keys := make([]int64, len(p.Ops))
	for op := range keys {
		keys[op] = int64(rng.IntN(100))
		b.Requests[op] = Request{Option: int32(rng.IntN(len(p.Ops[op].Options)+1)) - 1, Insertion: Insertion(rng.IntN(3))}
		if rng.IntN(2) == 0 {
			b.Requests[op].KeepUntil = shop.Never
		}
	}
	return ListByKeys(p, keys, nil, nil)
}

func build(b *Builder, list []int32) *shop.Schedule {
	b.Reset()
	for _, op := range list {
		b.Append(op)
	}
	return b.Schedule()
}

func TestEveryListGivesAValidScheduleOrOwnsUpToAMissedLimit(t *testing.T) {
	valid := 0
	for seed := range uint64(1500) {
		features := shoptest.Everything
		if seed%2 == 0 {
			features &^= shoptest.Pins | shoptest.Deadlines
		}
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 2 + int(seed%5), Machines: 1 + int(seed%4), Ops: 16, Features: features})
		b, rng := NewBuilder(p), search.NewRNG(seed)
		for range 3 {
			s := build(b, randomList(p, b, rng))
			if p.Violation(s) > 0 || objective.Makespan.AtEnds(p, s.End) >= shop.Never {
				continue
			}
			if err := verify.Schedule(p, s); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			valid++
		}
	}
	if valid < 2000 {
		t.Errorf("only %d lists of 4500 kept the hard limits", valid)
	}
}

func TestTruncatingLeavesNoTrace(t *testing.T) {
	for seed := range uint64(300) {
		p := shoptest.Random(seed, shoptest.Shape{Jobs: 5, Machines: 3, Ops: 20, Features: shoptest.Everything &^ (shoptest.MaxLags | shoptest.Pins)})
		b, rng := NewBuilder(p), search.NewRNG(seed)
		list := randomList(p, b, rng)
		want, kept := build(b, list), rng.IntN(len(list))
		b.Truncate(kept)
		for _, op := range list[kept:] {
			b.Append(op)
		}
		if !b.Schedule().Equal(want) {
			t.Fatalf("seed %d: the same list gave another schedule", seed)
		}
		b.Truncate(0)
		if slices.ContainsFunc(b.profiles, func(p profile) bool { return len(p) != 1 }) {
			t.Fatalf("seed %d: an empty timetable has the profiles %v", seed, b.profiles)
		}
	}
}

func on(machine int32, duration shop.Time) []shop.Option {
	return []shop.Option{{Machine: machine, Duration: duration}}
}

func TestAJobThatCannotWaitStartsLater(t *testing.T) {
	p := shoptest.FromRoutes(2, [][][]shop.Option{{on(1, 10)}, {on(0, 3), on(1, 2)}})
	p.Ops[1].MaxLag = shop.AtMost(1)
	if s := build(NewBuilder(p), []int32{0, 1, 2}); !slices.Equal(s.Start, []shop.Time{0, 6, 10}) {
		t.Errorf("starts %v, want 0, 6 and 10", s.Start)
	}
}

func TestABatchWaitsForAndTakesTheLongestOfItsMembers(t *testing.T) {
	p := shoptest.FromRoutes(1, [][][]shop.Option{{on(0, 10)}, {on(0, 12)}, {on(0, 5)}})
	p.Machines[0].BatchCapacity = 2
	for op := range p.Ops {
		p.Ops[op].Size = 1
	}
	p.Ops[1].Earliest = 1
	s := build(NewBuilder(p), []int32{0, 1, 2})
	if !slices.Equal(s.Start, []shop.Time{1, 1, 13}) || !slices.Equal(s.End, []shop.Time{13, 13, 18}) {
		t.Errorf("starts %v and ends %v, want a batch from 1 to 13 and another to 18", s.Start, s.End)
	}
}

func TestAPauseFreesAWorkerButNotATool(t *testing.T) {
	for tool, want := range map[bool]shop.Time{false: 2, true: 12} {
		p := shoptest.FromRoutes(2, [][][]shop.Option{{on(0, 4)}, {on(1, 3)}})
		p.Machines[0].Calendar = calendar.New(0, []shop.Span{{Start: 2, End: 10}})
		p.Resources = []shop.Resource{{Name: "shared", Capacity: 1, Tool: tool}}
		for op := range p.Ops {
			p.Ops[op].Needs = [][]shop.Need{{{Candidates: []int32{0}, Amount: 1}}}
		}
		if s := build(NewBuilder(p), []int32{0, 1}); s.Start[1] != want {
			t.Errorf("tool %v: the second operation starts at %d, want %d", tool, s.Start[1], want)
		}
	}
}

func TestNoWaitHoldsHoweverManyGapsAreOutOfStep(t *testing.T) {
	var routes [][][]shop.Option
	for range 2 * mostRetreats {
		routes = append(routes, [][]shop.Option{on(0, 5)}, [][]shop.Option{on(1, 5)})
	}
	p := shoptest.FromRoutes(2, append(routes, [][]shop.Option{on(0, 3), on(1, 3)}))
	for op := range routes {
		p.Ops[op].Earliest = shop.Time(op/2*10 + op%2*7)
	}
	p.Ops[len(routes)].MaxLag = shop.AtMost(0)
	s := build(NewBuilder(p), ListByKeys(p, make([]int64, len(p.Ops)), nil, nil))
	if err := verify.Schedule(p, s); err != nil {
		t.Error(err)
	}
}

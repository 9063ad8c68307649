package timetable

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// randomList shuffles all operations, and gives each a random request and its job a random route.
func randomList(b *Builder, rng *search.RNG) []int32 {
	b.Truncate(0)
	list := make([]int32, len(b.Steps))
	for op := range list {
		list[op], b.Requests[op] = int32(op), Any
		if rng.IntN(2) == 0 {
			b.Requests[op] = Request{
				Option: int32(rng.IntN(len(b.Steps[op].Options))), Batch: BatchRule(rng.IntN(3)),
				Lookback: int32(rng.IntN(4)),
			}
		}
	}
	for job := range b.Routes {
		open := b.OpenRoutes(int32(job))
		b.Routes[job] = open[rng.IntN(len(open))]
	}
	b.Rechoice = Rechoice(rng.IntN(3))
	b.Reset()
	search.Shuffle(rng, list)
	return list
}

func TestAnyListMakesAScheduleThatKeepsTheRulesOrSaysWhatItMisses(t *testing.T) {
	feasible, all := 0, 0
	for seed := range uint64(600) {
		p, _ := shoptest.Planted(seed, 4+int(seed%40))
		b, rng := NewBuilder(primitive.Lower(p)), search.NewRNG(seed)
		for range 8 {
			b.AppendAll(randomList(b, rng))
			s := b.Schedule()
			var missed shop.Time
			for op := range b.Bookings {
				missed += b.Bookings[op].Missed
			}
			all++
			violation := p.Violation(s)
			if violation < shop.Never && (missed == 0) != (violation == 0) {
				t.Fatalf("seed %d: the bookings miss %d, and the schedule %d", seed, missed, violation)
			}
			if violation > 0 {
				continue
			}
			feasible++
			if err := verify.Schedule(p, s); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
	}
	if feasible < all/5 {
		t.Errorf("only %d of %d lists kept all rules", feasible, all)
	}
}

// Operations that take no time can supply each other within one instant, which no list can say.
func hasTimelessWork(s *shop.Schedule) bool {
	return slices.ContainsFunc(s.Order, func(op int32) bool { return s.Start[op] == s.End[op] })
}

func TestLoadBooksAValidScheduleAsItIs(t *testing.T) {
	for seed := range uint64(600) {
		p, planted := shoptest.Planted(seed, 4+int(seed%60))
		if hasTimelessWork(planted) {
			continue
		}
		b, exact := Load(primitive.Lower(p), planted)
		if s := b.Schedule(); !exact || p.Violation(s) > 0 || verify.Schedule(p, s) != nil {
			t.Errorf("seed %d: exact is %t, violation %d, %v", seed, exact, p.Violation(s), verify.Schedule(p, s))
		}
	}
}

func TestTruncateRestoresWhatTheShorterListHeld(t *testing.T) {
	for seed := range uint64(200) {
		p, planted := shoptest.Planted(seed, 30)
		m := primitive.Lower(p)
		b, plan, rng := NewBuilder(m), NewPlan(m), search.NewRNG(seed)
		list := plan.Load(planted)
		b.Follow(plan, list)
		want := b.Schedule()
		for range 4 {
			b.AppendAll(randomList(b, rng))
		}
		b.Rechoice = KeepChoices
		b.Follow(plan, list)
		if got := b.Schedule(); !got.Equal(want) {
			t.Fatalf("seed %d: undone lists have left a trace", seed)
		}
	}
}

func TestTheShortcutBooksWhatFindWould(t *testing.T) {
	for seed := range uint64(300) {
		p, planted := shoptest.Planted(seed, 40)
		m := primitive.Lower(p)
		quick, slow, plan := NewBuilder(m), NewBuilder(m), NewPlan(m)
		clear(slow.suitsShortcut)
		list := plan.Load(planted)
		for _, b := range []*Builder{quick, slow} {
			b.Adopt(plan, int32(seed%3))
			b.Rechoice = Rechoice(seed / 3 % 3)
			b.AppendAll(list)
		}
		for op := range quick.Bookings {
			if x, y := quick.Bookings[op], slow.Bookings[op]; x != y || !quick.SameHolds(slow.Plan, int32(op)) {
				t.Fatalf("seed %d, %s: the shortcut books %+v, and Find %+v", seed, p.Label(int32(op)), x, y)
			}
		}
	}
}

package timetable

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestFewerHandoversCostNothing(t *testing.T) {
	had, left := 0, 0
	for seed := range uint64(500) {
		p, s := plantedShop(seed)
		if len(s.Handovers) == 0 {
			continue
		}
		for _, s := range []*shop.Schedule{s, JustInTime(p, s)} {
			fewer := FewerHandovers(p, s)
			if err := verify.Schedule(p, fewer); err != nil || p.Violation(fewer) > 0 {
				t.Fatalf("seed %d: %v, violation %d", seed, err, p.Violation(fewer))
			}
			was, now := objective.Measure(p, s), objective.Measure(p, fewer)
			for o := range objective.Count {
				if now[o] > was[o] || p.Moved(fewer) > p.Moved(s) || fewer.CountHandovers() > s.CountHandovers() {
					t.Fatalf("seed %d: the plan is worse, and its %s goes from %d to %d", seed, o, was[o], now[o])
				}
			}
			had, left = had+s.CountHandovers(), left+fewer.CountHandovers()
		}
	}
	if left > had*19/20 {
		t.Errorf("%d of %d handovers are left", left, had)
	}
}

func TestAHandoverStaysOnlyWhereItGainsTime(t *testing.T) {
	const ann, bob, cy = 0, 1, 2
	away := func(from, to shop.Time) *calendar.Calendar {
		return calendar.New(0, []shop.Span{{Start: from, End: to}})
	}
	for name, c := range map[string]struct {
		annReturns, cyLeaves shop.Time
		first                int32
		handovers            int
	}{
		"the first is back in time": {annReturns: 10, cyLeaves: 5, first: ann},
		"another can do it alone":   {annReturns: 11, cyLeaves: 10, first: cy},
		"nobody can":                {annReturns: 11, cyLeaves: 9, first: ann, handovers: 1},
	} {
		p := shoptest.FromRoutes(2, [][][]shop.Option{{on(0, 10), on(1, 1)}})
		p.Resources = []shop.Resource{
			{Name: "ann", Capacity: 1, Calendar: away(5, c.annReturns)},
			{
				Name: "bob", Capacity: 1,
				Calendar: calendar.New(0, []shop.Span{{Start: 0, End: 5}, {Start: 10, End: 50}}),
			},
			{Name: "cy", Capacity: 1, Calendar: away(c.cyLeaves, 50)},
		}
		p.Ops[0].Needs = [][]shop.Need{{{Candidates: []int32{ann, bob, cy}, Skill: "weld", Amount: 1, Handover: true}}}
		s := &shop.Schedule{
			Order: []int32{0, 1}, Choice: []int32{0, 0}, Start: []shop.Time{0, 15}, End: []shop.Time{10, 16},
			Resources: [][]int32{{ann}, nil}, Handovers: map[int32][]shop.Handover{0: {{At: 5, Resource: bob}}},
		}
		fewer := FewerHandovers(p, s)
		if !slices.Equal(fewer.Resources[0], []int32{c.first}) || fewer.CountHandovers() != c.handovers {
			t.Errorf("%s: %v starts, and hands over %v", name, fewer.Resources[0], fewer.Handovers)
		}
	}
}

package verify_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func TestVerifyAgreesWithTheRulesTickByTick(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(120) {
		p := shoptest.Random(seed, shoptest.Tiny(seed))
		shoptest.EachTiming(p, 11, func(s *shop.Schedule, feasible bool) {
			if err := verify.Schedule(p, s); (err == nil) != feasible {
				t.Fatalf("seed %d: %+v is feasible: %v, but the checker says %v", seed, s, feasible, err)
			}
			verdicts[feasible]++
		})
	}
	if min(verdicts[true], verdicts[false]) < 2000 {
		t.Errorf("the verdicts are too one-sided: %v", verdicts)
	}
}

func TestVerifyTakesOnlyTheTrueEnd(t *testing.T) {
	for seed := range uint64(200) {
		p, built := shoptest.Solved(seed, shoptest.Shape{Jobs: 6, Machines: 3, Ops: 20, Features: shoptest.Everything})
		if err := verify.Schedule(p, built); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		for op := range int32(len(p.Ops)) {
			for _, shift := range []shop.Time{-1, 1, 24} {
				s := built.Clone()
				// One that takes no time may leave its batch.
				if s.End[op] += shift; s.End[op] != s.Start[op] && verify.Schedule(p, s) == nil {
					t.Fatalf("seed %d: %s may end at %d and at %d", seed, p.Label(op), built.End[op], s.End[op])
				}
			}
		}
	}
}

// TestTimingAgreesWithTheSchedulesThatPass holds shop's own timing of needs against the checker's.
func TestTimingAgreesWithTheSchedulesThatPass(t *testing.T) {
	for seed := range uint64(200) {
		p, s := shoptest.Solved(seed, shoptest.Shape{Jobs: 6, Machines: 3, Ops: 20, Features: shoptest.Everything &^ shoptest.Batches})
		for op := range int32(len(p.Ops)) {
			work := p.EarliestWork(op, s.Choice[op], s.ResourcesOf(op), s.Start[op])
			if work.Start != s.Start[op] || work.End != s.End[op] {
				t.Fatalf("seed %d: %s runs from %d to %d, and not as %+v", seed, p.Label(op), s.Start[op], s.End[op], work)
			}
			for i, need := range p.Ops[op].NeedsOf(s.Choice[op]) {
				var held shop.Time
				for span := range p.Holds(op, s.Choice[op], s.Resources[op], i, work) {
					held += span.End - span.Start
				}
				if want := need.Held(p.Ops[op].Setup, p.Option(s, op).Duration); held < want || held > want && !p.Resources[s.Resources[op][i]].Tool {
					t.Fatalf("seed %d: %s holds need %d for %d, want %d", seed, p.Label(op), i, held, want)
				}
			}
		}
	}
}

// workshop has two welds for one welder, who is away from 4 to 6, and two loads for an oven.
func workshop() (*shop.Problem, *shop.Schedule) {
	weld := [][]shop.Need{{{Skill: "weld", Candidates: []int32{0}, Amount: 1}}}
	p := &shop.Problem{
		Scale: 1, SizeScale: 1, Families: []string{"steel", "brass"},
		Machines: []shop.Machine{{Name: "bay 1"}, {Name: "bay 2"}, {Name: "oven", BatchCapacity: 3}},
		Resources: []shop.Resource{
			{Name: "ana", Capacity: 1, Calendar: calendar.New(0, []shop.Span{{Start: 4, End: 6}})}, {Name: "ben", Capacity: 1},
		},
		Jobs: []shop.Job{{Name: "a", Last: 1}, {Name: "b", First: 2, Last: 3}},
		Ops: []shop.Operation{
			{Name: "weld", Options: []shop.Option{{Duration: 2}}, Needs: weld, Pin: shop.Unpinned},
			{Name: "bake", Options: []shop.Option{{Machine: 2, Duration: 4}}, Size: 1, Pin: shop.Unpinned},
			{Name: "weld", Job: 1, Options: []shop.Option{{Machine: 1, Duration: 3}}, Needs: weld, Pin: shop.Unpinned},
			{Name: "bake", Job: 1, Options: []shop.Option{{Machine: 2, Duration: 5}}, Size: 2, Pin: shop.Unpinned},
		},
	}
	return p, &shop.Schedule{
		Order: []int32{0, 2, 1, 3}, Choice: make([]int32, 4), Start: []shop.Time{0, 7, 2, 7}, End: []shop.Time{2, 12, 7, 12},
		Resources: [][]int32{{0}, nil, {0}, nil},
	}
}

func TestVerifyNamesTheBrokenRule(t *testing.T) {
	for want, spoil := range map[string]func(*shop.Problem, *shop.Schedule){
		`"b", operation "weld": overbooks resource "ana" at 1: it has 1, and 2 are taken, also by job "a"`: func(_ *shop.Problem, s *shop.Schedule) {
			s.Start[2], s.End[2] = 1, 4
		},
		`starts at 4, when resource "ana" does not work`:       func(_ *shop.Problem, s *shop.Schedule) { s.Start[2] = 4 },
		`resource "ben" cannot meet its need for skill "weld"`: func(_ *shop.Problem, s *shop.Schedule) { s.Resources[0] = []int32{1} },
		`has 1 needs, and names 0 resources`:                   func(_ *shop.Problem, s *shop.Schedule) { s.Resources = nil },
		`a resource that the problem does not have`:            func(_ *shop.Problem, s *shop.Schedule) { s.Resources[0] = []int32{2} },
		`is uninterrupted, but its machine or a resource`:      func(p *shop.Problem, _ *shop.Schedule) { p.Ops[2].Uninterrupted = true },
		`does not match its setup of 1 and duration of 2`:      func(p *shop.Problem, _ *shop.Schedule) { p.Ops[0].Setup = 1 },
		`a batch of size 4 at 7 on machine "oven"`:             func(p *shop.Problem, _ *shop.Schedule) { p.Ops[1].Size = 2 },
		`which is of another family`:                           func(p *shop.Problem, _ *shop.Schedule) { p.Ops[3].Family = 1 },
		`does not match its duration of 5 on machine "oven"`:   func(_ *shop.Problem, s *shop.Schedule) { s.End[1], s.End[3] = 11, 11 },
		`which is 5 after job "a", operation "weld" ends`:      func(p *shop.Problem, _ *shop.Schedule) { p.Ops[0].MaxLag = shop.AtMost(4) },
		`ends at 12, after the job's deadline at 11`:           func(p *shop.Problem, _ *shop.Schedule) { p.Jobs[1].Deadline = shop.AtMost(11) },
		`starts at 7, before its release at 8`:                 func(p *shop.Problem, _ *shop.Schedule) { p.Ops[1].Earliest = 8 },
	} {
		p, s := workshop()
		if err := verify.Schedule(p, s); err != nil {
			t.Fatal(err)
		}
		spoil(p, s)
		if err := verify.Schedule(p, s); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v\nwant %s", err, want)
		}
	}
}

func TestCheckListsFaultsUpToALimitAndCountsWhatItTrusts(t *testing.T) {
	p, s := workshop()
	p.Baseline = slices.Repeat([]shop.Placement{{End: 2}}, 4)
	p.Ops[0].Started, p.Ops[0].Pin, p.Ops[0].Options[0].Duration = true, 0, 50
	p.Ops[1].Size, p.Ops[1].Earliest, p.Jobs[1].Deadline = 2, 8, shop.AtMost(11)
	for limit, want := range map[int]int{2: 2, 3: 3, 9: 3} {
		if report := verify.Check(p, s, limit); len(report.Faults) != want || report.More != (limit < 3) || report.Trusted != 1 {
			t.Errorf("with a limit of %d: %+v", limit, report)
		}
	}
}

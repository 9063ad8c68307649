package timetable

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search/primitive"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func on(machine int32, duration shop.Time) []shop.Option {
	return []shop.Option{{Machine: machine, Duration: duration}}
}

func earliestSchedule(p *shop.Problem) *shop.Schedule {
	p.IndexLinks()
	b := NewBuilder(primitive.Lower(p))
	b.AppendAll(b.Order)
	return b.Schedule()
}

func TestAJobThatCannotWaitStartsLater(t *testing.T) {
	p := shoptest.FromRoutes(2, [][][]shop.Option{{on(1, 10)}, {on(0, 3), on(1, 2)}})
	p.Ops[1].MaxLag = shop.AtMost(1)
	if s := earliestSchedule(p); !slices.Equal(s.Start, []shop.Time{0, 6, 10}) {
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
	s := earliestSchedule(p)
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
		if s := earliestSchedule(p); s.Start[1] != want {
			t.Errorf("tool %v: the second operation starts at %d, want %d", tool, s.Start[1], want)
		}
	}
}

func TestNoWaitHoldsHoweverManyGapsAreOutOfStep(t *testing.T) {
	var routes [][][]shop.Option
	for range 2 * MostRetreats {
		routes = append(routes, [][]shop.Option{on(0, 5)}, [][]shop.Option{on(1, 5)})
	}
	p := shoptest.FromRoutes(2, append(routes, [][]shop.Option{on(0, 3), on(1, 3)}))
	for op := range routes {
		p.Ops[op].Earliest = shop.Time(op/2*10 + op%2*7)
	}
	p.Ops[len(routes)].MaxLag = shop.AtMost(0)
	s := earliestSchedule(p)
	if err := verify.Schedule(p, s); err != nil {
		t.Error(err)
	}
}

func TestAStartedOperationHoldsItsMachineWhileTheNextOneRuns(t *testing.T) {
	earlier := shoptest.FromRoutes(2, [][][]shop.Option{{on(0, 4), on(1, 10)}, {on(0, 3)}})
	earlier.Ops[0].EditRules().HoldsMachine = shop.HoldUntilNextEnd
	p := shoptest.Replanned(earlier, earliestSchedule(earlier), 6)
	if s := earliestSchedule(p); s.Start[2] != 14 {
		t.Errorf("the tank is taken at %d, and is empty at 14", s.Start[2])
	}
}

func TestLoadBooksBatchesThatTakeNoTime(t *testing.T) {
	p := shoptest.FromRoutes(1, [][][]shop.Option{{on(0, 0)}, {on(0, 0)}})
	p.Families, p.Ops[0].Family, p.Ops[1].Family = []string{"a", "b"}, 0, 1
	p.Machines[0].BatchCapacity = 2
	p.Machines[0].Setups = shop.NewSetups(2, []shop.Changeover{{From: 0, To: 1, Duration: 5}})
	s := &shop.Schedule{Order: []int32{0, 1}, Choice: []int32{0, 0}, Start: []shop.Time{0, 5}, End: []shop.Time{0, 5}}
	if b, exact := Load(primitive.Lower(p), s); !exact {
		t.Errorf("starts %v, want %v", b.Schedule().Start, s.Start)
	}
}

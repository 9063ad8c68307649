package timetable

import (
	"slices"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// plantedShop is a shop with a mix of all rules and a valid schedule. Every third is under way.
func plantedShop(seed uint64) (*shop.Problem, *shop.Schedule) {
	p, s := shoptest.Planted(seed, 4+int(seed%40))
	if seed%3 != 0 {
		return p, s
	}
	replanned := shoptest.Replanned(p, s, slices.Max(s.End)/3)
	s = s.Clone()
	for _, op := range s.Order {
		s.Choice[op] = int32(slices.Index(replanned.Ops[op].Options, p.Option(s, op)))
	}
	return replanned, s
}

func TestJustInTimeKeepsEveryRuleAndDelaysNoOrder(t *testing.T) {
	const shops = 500
	shifted := 0
	for seed := range uint64(shops) {
		p, s := plantedShop(seed)
		if err := verify.Schedule(p, s); err != nil {
			t.Fatalf("seed %d, before: %v", seed, err)
		}
		if newMover(p, s) == nil {
			t.Errorf("seed %d: the placer cannot book the schedule", seed)
		}
		late := JustInTime(p, s)
		if err := verify.Schedule(p, late); err != nil || p.Violation(late) > 0 {
			t.Errorf("seed %d: %v, violation %d", seed, err, p.Violation(late))
		}
		for j, job := range p.Jobs {
			if job.Tardiness(p.Completion(int32(j), late.End)) != job.Tardiness(p.Completion(int32(j), s.End)) {
				t.Fatalf("seed %d: job %s is later than it was", seed, job.Name)
			}
		}
		if !slices.Equal(late.Start, s.Start) {
			shifted++
		}
	}
	if shifted < shops*3/4 {
		t.Errorf("only %d of %d schedules have changed", shifted, shops)
	}
}

func TestJustInTimeLeavesNoOperationThatCouldStartLater(t *testing.T) {
	const features = shoptest.Everything &^
		(shoptest.ZeroDurations | shoptest.Batches | shoptest.Needs | shoptest.MaxLags)
	for seed := range uint64(200) {
		p, s := shoptest.Solved(seed, shoptest.Shape{Jobs: 4, Machines: 3, Ops: 10, Features: features})
		late := JustInTime(p, s)
		for op := range int32(len(p.Ops)) {
			later, work := late.Clone(), p.EarliestWork(op, late.Choice[op], nil, late.Start[op]+1)
			later.Start[op], later.End[op] = work.Start, work.End
			job := &p.Jobs[p.Ops[op].Job]
			if work.End < shop.Never && verify.Schedule(p, later) == nil && job.Due < shop.Never &&
				later.End[job.Last] <= max(job.Due, s.End[job.Last]) {
				t.Fatalf("seed %d: %s starts at %d, and could at %d", seed, p.Label(op), late.Start[op], work.Start)
			}
		}
	}
}

func TestJustInTimeUnderThePlantsRules(t *testing.T) {
	for name, c := range map[string]struct {
		rule func(p *shop.Problem)
		want []shop.Time
	}{
		"none": {func(*shop.Problem) {}, []shop.Time{80, 90, 190}},
		"transfer": {func(p *shop.Problem) {
			p.Jobs[0].Quantity, p.Ops[0].EditRules().Transfer = 10, 2
		}, []shop.Time{88, 90, 190}},
		"material": {func(p *shop.Problem) {
			p.Materials, p.Jobs[1].Due = []shop.Material{{Name: "frame"}}, 60
			p.Ops[1].EditRules().Produces = []shop.Flow{{Amount: 1}}
			p.Ops[2].EditRules().Consumes = []shop.Flow{{Amount: 1}}
			p.Ops[2].Options = on(2, 10)
		}, []shop.Time{30, 40, 50}},
		"tank": {func(p *shop.Problem) {
			p.Jobs[1].Due, p.Ops[0].EditRules().HoldsMachine = 60, shop.HoldUntilNextEnd
		}, []shop.Time{30, 40, 50}},
		"teardown": {func(p *shop.Problem) {
			p.Jobs[1].Due, p.Ops[0].EditRules().Teardown = 60, 7
		}, []shop.Time{33, 90, 50}},
		"attended changeover": {func(p *shop.Problem) {
			p.Jobs[1].Due, p.Families, p.Ops[0].Family, p.Ops[2].Family = 60, []string{"a", "b"}, 0, 1
			p.Resources = []shop.Resource{
				{Name: "setter", Capacity: 1, Calendar: calendar.New(0, []shop.Span{{Start: 40, End: 70}})},
			}
			p.Machines[0].Setups = shop.NewSetups(2, []shop.Changeover{{From: 0, To: 1, Duration: 5}})
			p.Machines[0].ChangeoverNeeds = []shop.Need{{Candidates: []int32{0}, Amount: 1}}
		}, []shop.Time{25, 90, 50}},
	} {
		p := shoptest.FromRoutes(3, [][][]shop.Option{{on(0, 10), on(1, 10)}, {on(0, 10)}})
		p.Jobs[0].Due, p.Jobs[1].Due = 100, 200
		c.rule(p)
		if got := JustInTime(p, earliestSchedule(p)).Start; !slices.Equal(got, c.want) {
			t.Errorf("%s: starts %v, want %v", name, got, c.want)
		}
	}
}

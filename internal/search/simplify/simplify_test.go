package simplify_test

import (
	"testing"

	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/simplify"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

func nights() *calendar.Calendar {
	var downtime []shop.Span
	for day := range shop.Time(200) {
		downtime = append(downtime, shop.Span{Start: 11*day + 7, End: 11*day + 11})
	}
	return calendar.New(0, downtime)
}

func withSharedCalendar(p *shop.Problem) {
	for m := range p.Machines {
		p.Machines[m].Calendar = nights()
	}
}

// withPeopleForMachines has a person with a calendar of their own do the work of each machine.
func withPeopleForMachines(p *shop.Problem) {
	for m := range p.Machines {
		p.Resources = append(p.Resources, shop.Resource{Capacity: 1, Calendar: p.Machines[m].Calendar})
	}
	for op := range p.Ops {
		o := &p.Ops[op]
		o.HasModes = true
		for i := range o.Options {
			option := &o.Options[i]
			o.Needs = append(o.Needs, []shop.Need{{Candidates: []int32{option.Machine}, Amount: 1}})
			option.Machine, option.Mode = shop.None, int32(i)
		}
	}
}

// withOneOperatorEach gives each machine a person who works nowhere else.
func withOneOperatorEach(p *shop.Problem) {
	p.Resources = make([]shop.Resource, len(p.Machines))
	for m := range p.Resources {
		p.Resources[m].Capacity = 1
	}
	for op := range p.Ops {
		o := &p.Ops[op]
		for _, option := range o.Options {
			o.Needs = append(o.Needs, []shop.Need{{Candidates: []int32{option.Machine}, Amount: 1}})
		}
	}
}

func withOneDueDate(p *shop.Problem) {
	for j := range p.Jobs {
		p.Jobs[j].Due = shop.Never
	}
	p.Jobs[1].Due, p.Jobs[1].Weight = 6, 3
}

func withIdleRules(p *shop.Problem) {
	p.Families = []string{"red", "blue"}
	p.Machines[0].Setups = shop.NewSetups(2, []shop.Changeover{{From: 0, To: 1, Duration: 5}})
	p.Machines[1].BatchCapacity, p.Machines[1].Calendar = 3, calendar.New(0, []shop.Span{{Start: 1e6, End: 2e6}})
	p.Jobs[0].Deadline = shop.AtMost(1e6)
	for op := range p.Ops {
		p.Ops[op].Size, p.Ops[op].MaxLag = 2, shop.AtMost(1e6)
	}
}

const flexible = shoptest.Flexible | shoptest.Releases | shoptest.Assemblies | shoptest.DueDates

// Each kind of shop becomes a makespan problem with no rule but assemblies, whose best schedule is the original's.
func TestTheBestScheduleSurvives(t *testing.T) {
	for name, c := range map[string]struct {
		features  shoptest.Features
		dress     []func(*shop.Problem)
		objective objective.Objective
	}{
		"lags and releases":    {features: shoptest.Lags | shoptest.OperationReleases | shoptest.ZeroDurations},
		"one calendar":         {features: shoptest.OperationReleases, dress: []func(*shop.Problem){withSharedCalendar}},
		"operations' setups":   {features: shoptest.OperationSetups},
		"people as machines":   {dress: []func(*shop.Problem){withSharedCalendar, withPeopleForMachines}},
		"one operator each":    {dress: []func(*shop.Problem){withOneOperatorEach}},
		"idle rules":           {dress: []func(*shop.Problem){withIdleRules}},
		"greatest tardiness":   {features: shoptest.Lags, dress: []func(*shop.Problem){func(p *shop.Problem) { p.Jobs[0].Due = 3 }}, objective: objective.MaxTardiness},
		"one due date":         {features: shoptest.Lags, dress: []func(*shop.Problem){withOneDueDate}, objective: objective.WeightedTardiness},
		"one due date, shifts": {dress: []func(*shop.Problem){withSharedCalendar, withOneDueDate}, objective: objective.WeightedTardiness},
	} {
		t.Run(name, func(t *testing.T) {
			for seed := range uint64(40) {
				shape := shoptest.Shape{Jobs: 3, Machines: 2, Ops: 5, Features: flexible | c.features}
				p := shoptest.Random(seed, shape)
				var want objective.Values
				for i := 0; i <= len(c.dress); i++ {
					// The exhaustive search knows no resources or batches, and those that are added here change nothing.
					if !p.Features().Has(shop.ResourceNeeds | shop.Batches) {
						want, _ = shoptest.Optimum(p)
					}
					if i < len(c.dress) {
						c.dress[i](p)
					}
				}
				goal := search.Minimise(c.objective)
				goal.Target = want[c.objective]
				checkOptimum(t, p, goal)
			}
		})
	}
}

func checkOptimum(t *testing.T, p *shop.Problem, goal search.Goal) {
	t.Helper()
	simple := simplify.For(p, goal)
	if q := simple.Problem; !q.Features().Within(shop.Assemblies) || q.ReleasesMidJob() || simple.Goal.Objective != objective.Makespan {
		t.Fatalf("left with %s and %s", simple.Goal.Objective, q.Features())
	}
	reached := false
	shoptest.Each(simple.Problem, func(s *shop.Schedule) {
		restored := simple.Restore(s)
		if err := verify.Schedule(p, restored); err != nil {
			t.Fatal(err)
		}
		score, simpleScore := search.Evaluate(p, restored), search.Evaluate(simple.Problem, s)
		if simple.Goal.Reached(&simpleScore) && !goal.Reached(&score) {
			t.Fatalf("%d meets the simple target, but %d misses %d", simple.Goal.Cost(&simpleScore), goal.Cost(&score), goal.Target)
		}
		if back := simple.Restore(simple.Reduce(restored)); !back.Equal(restored) {
			t.Fatalf("%+v came back as %+v", restored, back)
		}
		reached = reached || simple.Goal.Reached(&simpleScore)
	})
	if !reached {
		t.Fatalf("no simple schedule reaches the optimum %d", goal.Target)
	}
}

// Whatever is left of the rules, schedules stay valid both ways and the goal's values are not changed by the options.
func TestSchedulesOfAnyShopMapBothWays(t *testing.T) {
	for seed := range uint64(1500) {
		features := shoptest.Everything & shoptest.Features(seed*0x9e3779b97f4a7c15>>40)
		p, known := shoptest.Solved(seed, shoptest.Shape{Jobs: 1 + int(seed%4), Machines: 1 + int(seed%3), Ops: 7, Features: features})
		goal := search.Minimise(objective.Objective(seed % uint64(objective.Count)))
		simple := simplify.For(p, goal)

		if s := shoptest.RandomSchedule(simple.Problem, seed); simple.Problem.Violation(s) == 0 {
			restored := simple.Restore(s)
			if err := verify.Schedule(p, restored); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			o := goal.Objective
			if got, want := objective.Measure(simple.Problem, s)[o], objective.Measure(p, restored)[o]; got != want && !o.OfCompletions() {
				t.Fatalf("seed %d: %s is %d in the simple shop and %d in the original", seed, o, got, want)
			}
		}
		if err := verify.Schedule(p, simple.Restore(simple.Reduce(known))); err != nil {
			t.Fatalf("seed %d, there and back: %v", seed, err)
		}
	}
}

func TestARelaxationHasOnlyMachinesAndKeepsTheOrderOfSteps(t *testing.T) {
	relaxations := 0
	for seed := range uint64(300) {
		p, _ := shoptest.Planted(seed, 20)
		o := []objective.Objective{objective.Makespan, objective.WeightedTardiness, objective.TotalFlowTime}[seed%3]
		relaxed := simplify.Relax(p, search.Minimise(o), simplify.KeepReleases)
		if relaxed == nil {
			continue
		}
		relaxations++
		if q := relaxed.Problem; !q.Features().Within(shop.Assemblies) || q.ReleasesMidJob() {
			t.Fatalf("seed %d: left with %s", seed, q.Features())
		}
		s := relaxed.Restore(shoptest.RandomSchedule(relaxed.Problem, seed))
		for link := range p.Links() {
			if p.InForce(s, link) && s.Start[link.To] < s.End[link.From] {
				t.Fatalf("seed %d: %s starts before %s ends", seed, p.Label(link.To), p.Label(link.From))
			}
		}
	}
	if relaxations < 50 {
		t.Errorf("only %d shops had a relaxation", relaxations)
	}
}

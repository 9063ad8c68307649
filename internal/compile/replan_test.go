package compile_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/bound"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// earlierPlan is replanned at 7, when a/cut and b/cut have ended, a/face is running and b/face has not begun.
func earlierPlan(t *testing.T) (*v1alpha1.Instance, *compile.Replan) {
	instance := flowInstance(t, `machines: [{name: saw}, {name: mill}], jobs: [
		{name: a, operations: [{name: cut, durations: {saw: 4}, family: steel}, {name: face, durations: {mill: 5}}]},
		{name: b, operations: [{name: cut, durations: {saw: 2}, family: brass}, {name: face, durations: {mill: 3}}]}]`)
	return instance, &compile.Replan{Now: v1alpha1.Instant{Number: 7}, Rows: []v1alpha1.ScheduledOperation{
		{Job: "a", Operation: "cut", Machine: "saw", Start: 0, End: 4}, {Job: "a", Operation: "face", Machine: "mill", Start: 4, End: 9},
		{Job: "b", Operation: "cut", Machine: "saw", Start: 4, End: 6}, {Job: "b", Operation: "face", Machine: "mill", Start: 9, End: 12},
	}}
}

func breakdown(start, end float64) []v1alpha1.Period {
	return []v1alpha1.Period{{Start: v1alpha1.Instant{Number: start}, End: v1alpha1.Instant{Number: end}}}
}

// bestReplan words the schedule with the least flow time, and how many operations it moves.
func bestReplan(t *testing.T, p *shop.Problem) string {
	t.Helper()
	var best *shop.Schedule
	bounds := bound.Lower(p)
	shoptest.Each(p, func(s *shop.Schedule) {
		if err := verify.Schedule(p, s); err != nil {
			t.Fatal(err)
		}
		values := objective.Measure(p, s)
		for o, bound := range bounds {
			if bound > values[o] {
				t.Fatalf("the bound %d on %v passes a schedule's %d", bound, objective.Objective(o), values[o])
			}
		}
		if best == nil || values[objective.TotalFlowTime] < objective.Measure(p, best)[objective.TotalFlowTime] {
			best = s.Clone()
		}
	})
	if best == nil {
		t.Fatal("there is no schedule")
	}
	var text strings.Builder
	for op := range int32(len(p.Ops)) {
		fmt.Fprintf(&text, "%s %s-%s, ", p.Machines[p.Option(best, op).Machine].Name, p.When(best.Start[op]), p.When(best.End[op]))
	}
	return fmt.Sprint(text.String(), "moved ", p.Moved(best))
}

func TestReplanningSurvivesThePlannersChanges(t *testing.T) {
	const unchanged = "saw 0-4, mill 4-9, saw 4-6, mill 9-12, moved 0"
	type instance = v1alpha1.Instance
	for name, test := range map[string]struct {
		change func(*instance)
		want   string
	}{
		"nothing": {func(*instance) {}, unchanged},
		"a breakdown during a running operation": {func(i *instance) {
			i.Machines[1].Downtime, i.Jobs[0].Operations[1].Uninterrupted = breakdown(6.5, 10), true
		}, "saw 0-4, mill 4-12.5, saw 4-6, mill 12.5-15.5, moved 1"},
		"a breakdown since before it should have begun": {func(i *instance) { i.Machines[1].Downtime = breakdown(3, 10) },
			"saw 0-4, mill 13-18, saw 4-6, mill 10-13, moved 2"},
		"a later availableFrom": {func(i *instance) { i.Machines[0].AvailableFrom = &v1alpha1.Instant{Number: 20} }, unchanged},
		"a rush order": {func(i *instance) {
			i.Jobs = append(i.Jobs, flowInstance(t, `jobs: [{name: rush, operations: [{durations: {saw: 1}}, {durations: {mill: 1}}]}]`).Jobs...)
		}, "saw 0-4, mill 4-9, saw 4-6, mill 10-13, saw 7-8, mill 9-10, moved 1"},
		"a removed order": {func(i *instance) { i.Jobs = i.Jobs[1:] }, "saw 4-6, mill 7-10, moved 1"},
		"longer durations": {func(i *instance) {
			i.Jobs[0].Operations[0].Durations["saw"], i.Jobs[0].Operations[1].Durations["mill"] = 6, 7
		}, "saw 0-4, mill 4-11, saw 4-6, mill 11-14, moved 1"},
		"a removed machine": {func(i *instance) {
			i.Machines = i.Machines[:1]
			i.Jobs[0].Operations[1].Durations, i.Jobs[1].Operations[1].Durations = map[string]float64{"saw": 1}, map[string]float64{"saw": 1}
		}, "saw 0-4, mill 4-9, saw 4-6, saw 7-8, moved 1"},
		"new rules that the past breaks": {func(i *instance) {
			i.Machines[0].Setups = []v1alpha1.Setup{{From: "steel", To: "brass", Duration: 9}}
			i.Jobs[0].Release, i.Jobs[0].Operations[0].Lag = &v1alpha1.Instant{Number: 2}, 30
			i.Jobs[1].Operations[0].Pinned = &v1alpha1.Pin{Start: &v1alpha1.Instant{Number: 1}}
		}, unchanged},
	} {
		t.Run(name, func(t *testing.T) {
			changed, replan := earlierPlan(t)
			test.change(changed)
			if got := bestReplan(t, mustCompile(t, changed, compile.Options{Replan: replan})); got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
		})
	}
}

func TestReplanningRefusesContradictions(t *testing.T) {
	pin := func(start float64) *v1alpha1.Pin { return &v1alpha1.Pin{Start: &v1alpha1.Instant{Number: start}} }
	for want, change := range map[string]func(*v1alpha1.Instance, *compile.Replan){
		`which has started and runs on machine "mill" from 4 to 9`: func(i *v1alpha1.Instance, _ *compile.Replan) { i.Jobs[1].Operations[1].Pinned = pin(8) },
		`has job "a", operation "cut" twice`:                       func(_ *v1alpha1.Instance, r *compile.Replan) { r.Rows[1] = r.Rows[0] },
		`in the earlier plan: it ends before it starts`:            func(_ *v1alpha1.Instance, r *compile.Replan) { r.Rows[1].End = 1 },
		`replan.now: "soon" is not a number`:                       func(_ *v1alpha1.Instance, r *compile.Replan) { r.Now.Date = "soon" },
	} {
		instance, replan := earlierPlan(t)
		change(instance, replan)
		if _, err := compile.Compile(instance, compile.Options{Replan: replan}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestReplanningFollowsAClockThatWasMoved(t *testing.T) {
	replan := &compile.Replan{Now: v1alpha1.Instant{Date: "2027-03-01T06:30"}, Rows: []v1alpha1.ScheduledOperation{{
		Job: "a", Operation: "O1", Machine: "saw", Start: 30, End: 31, StartTime: "2027-03-01T06:00:00+01:00", EndTime: "2027-03-01T07:00:00+01:00",
	}}}
	p := mustCompile(t, flowInstance(t, inBerlin+sawJob), compile.Options{Replan: replan})
	if got, want := bestReplan(t, p), "saw Mon 2027-03-01 06:00-Mon 2027-03-01 07:00, moved 0"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestReplanningAlwaysLeavesASchedule(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		instance, replan := earlierPlan(t)
		replan.Now.Number = float64(rng.IntN(28)) / 2
		for m := range instance.Machines {
			start := float64(rng.IntN(12))
			instance.Machines[m].Downtime = breakdown(start, start+float64(rng.IntN(6)))
			instance.Machines[m].Setups = []v1alpha1.Setup{{From: "steel", To: "brass", Duration: float64(rng.IntN(3))}}
		}
		for _, job := range instance.Jobs {
			step := &job.Operations[rng.IntN(2)]
			step.Durations[instance.Machines[rng.IntN(2)].Name], step.Lag = float64(rng.IntN(9)), float64(rng.IntN(3))
		}
		p := mustCompile(t, instance, compile.Options{Replan: replan})
		bestReplan(t, p)
		for op, was := range p.Baseline {
			if o := &p.Ops[op]; o.Started {
				calendar := p.Machines[was.Machine].Calendar
				if calendar.Stretch(was.Start).Start > was.Start || calendar.Worked(was.End)-calendar.Worked(was.Start) != o.Options[0].Duration {
					t.Errorf("seed %d: %s is taken to have run while its machine was down", seed, p.Label(int32(op)))
				}
			}
		}
	}
}

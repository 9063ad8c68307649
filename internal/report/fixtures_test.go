package report

import (
	"bytes"
	"io"
	"testing"
	_ "time/tzdata"

	"sigs.k8s.io/yaml"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/factory"
	"github.com/jobshop-operator/jobshop/internal/search"
	"github.com/jobshop-operator/jobshop/internal/search/dispatch"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
	"github.com/jobshop-operator/jobshop/internal/shop/verify"
)

// In the order written, frame runs 0-4 on the saw and 5-11 on the mill. Rush is released at 1, queues for the saw
// until 4, and runs 4-6. On the mill it queues until 11, waits for a setup 11-13, and runs 13-19 around the downtime.
const smallShop = `
machines:
  - {name: saw}
  - {name: mill, downtime: [{start: 14, end: 17}], setups: [{from: steel, to: brass, duration: 2}]}
jobs:
  - name: frame
    due: 20
    operations: [{name: cut, durations: {saw: 4}, lag: 1}, {name: face, durations: {mill: 6}, family: steel}]
  - name: rush
    release: 1
    due: 12.5
    operations: [{name: cut, durations: {saw: 2}}, {name: face, durations: {mill: 3}, family: brass}]
`

// The clocks go forward during the bake, so its four hours end at 05:00.
const springShop = `
clock: {start: "2027-03-28T00:00", unit: hour, timeZone: Europe/Berlin}
jobs: [{name: loaf, due: 3, operations: [{name: bake, durations: {oven: 4}}]}]
`

var hostileNames = []string{
	`</script><script>window.hacked=1</script>`, `<img src=x onerror="window.hacked=1">`, "=1+1", "<!--<script>", "\x1b[2Jwipe\r\n\u202e\ufffe", "a&b]]>",
}

func compileYAML(t testing.TB, instance string, opts compile.Options) *shop.Problem {
	t.Helper()
	var parsed v1alpha1.Instance
	if err := yaml.UnmarshalStrict([]byte(instance), &parsed); err != nil {
		t.Fatal(err)
	}
	p, err := compile.Compile(&parsed, opts)
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// inOrder schedules the operations in the order in which they are written.
func inOrder(t testing.TB, p *shop.Problem) Plan {
	t.Helper()
	s := p.Build(indexes(len(p.Ops)), make([]int32, len(p.Ops)))
	if err := verify.Schedule(p, s); err != nil {
		t.Fatal(err)
	}
	return Plan{Name: "week-12", Problem: p, Schedule: s}
}

func planOf(t testing.TB, instance string) Plan {
	t.Helper()
	return inOrder(t, compileYAML(t, instance, compile.Options{}))
}

// hostilePlan has every hostile name as a late job, an operation, a machine and a family.
func hostilePlan(t testing.TB) Plan {
	t.Helper()
	var instance v1alpha1.Instance
	for _, name := range hostileNames {
		instance.Jobs = append(instance.Jobs, v1alpha1.Job{Name: name, Due: &v1alpha1.Instant{Number: 1}, Operations: []v1alpha1.Operation{
			{Name: name, Family: name, Durations: map[string]float64{name: 2}},
			{Durations: map[string]float64{hostileNames[0]: 2}},
		}})
	}
	p, err := compile.Compile(&instance, compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	plan := inOrder(t, p)
	plan.Name = "</title>" + hostileNames[0]
	return plan
}

// factoryPlan has the schedules of three dispatching rules as its points and seeds.
func factoryPlan(t testing.TB) Plan {
	t.Helper()
	p, err := compile.Compile(factory.New(1, 1), compile.Options{})
	if err != nil {
		t.Fatal(err)
	}
	status := &v1alpha1.ScheduleProblemStatus{BestSeed: new(int64(1)), History: []v1alpha1.Improvement{{Seconds: 0.1, Value: 9000}, {Seconds: 1, Value: 8000}}}
	plan := Plan{Name: "factory", Problem: p, Status: status}
	for i, rule := range []dispatch.Rule{dispatch.EDD, dispatch.SPT, dispatch.MWKR} {
		s := dispatch.Build(p, rule, search.NewRNG(1))
		values := objective.Measure(p, s)
		units := func(o objective.Objective) *float64 { return new(o.Units(p, values[o])) }
		status.ParetoSet = append(status.ParetoSet, v1alpha1.ParetoPoint{
			Seed: int64(i + 1), Objectives: v1alpha1.ObjectiveValues{Makespan: units(objective.Makespan), TotalWorkload: units(objective.TotalWorkload)},
		})
		status.Runs = append(status.Runs, v1alpha1.RunSummary{Seed: int64(i + 1), Phase: v1alpha1.PhaseSucceeded, Value: units(objective.Makespan), Seconds: 2})
		plan.Points = append(plan.Points, s)
	}
	plan.Schedule = plan.Points[0]
	return plan
}

// largePlan has 100,000 operations.
func largePlan(features shoptest.Features) Plan {
	p := shoptest.Random(1, shoptest.Shape{Jobs: 2000, Machines: 50, Ops: 100_000, Features: features})
	return Plan{Name: "large", Problem: p, Schedule: dispatch.Build(p, dispatch.MWKR, search.NewRNG(1))}
}

func render(t testing.TB, write func(io.Writer, Plan) error, plan Plan) string {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out, plan); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func explaining(jobs ...string) func(io.Writer, Plan) error {
	return func(w io.Writer, plan Plan) error { return WriteExplanation(w, plan, jobs...) }
}

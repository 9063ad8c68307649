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

// startingAt gives the operations, in the order written, these starts, their first options and first candidates.
func startingAt(t testing.TB, p *shop.Problem, starts ...float64) Plan {
	t.Helper()
	n := len(p.Ops)
	s := &shop.Schedule{Order: indexes(n), Choice: make([]int32, n), Start: make([]shop.Time, n), End: make([]shop.Time, n)}
	if p.Features().Has(shop.ResourceNeeds) {
		s.Resources = make([][]int32, n)
	}
	for op := range int32(n) {
		for _, need := range p.Ops[op].NeedsOf(0) {
			s.Resources[op] = append(s.Resources[op], need.Candidates[0])
		}
		s.Start[op], _ = p.Ticks(starts[op])
		s.End[op] = p.EarliestWork(op, 0, s.ResourcesOf(op), s.Start[op]).End
	}
	s.Order = s.ByStart()
	if err := verify.Schedule(p, s); err != nil {
		t.Fatal(err)
	}
	return Plan{Name: "week-12", Problem: p, Schedule: s}
}

func planStartingAt(t testing.TB, instance string, starts ...float64) Plan {
	t.Helper()
	return startingAt(t, compileYAML(t, instance, compile.Options{}), starts...)
}

// staffedPlan has gate welded 0-4 and frame, which waits for Ana, 4-8. Both bake 8-13, and frame is plated outside 13-15.
func staffedPlan(t testing.TB) Plan {
	t.Helper()
	return planStartingAt(t, `
resources: [{name: mould, kind: tool}, {name: crew, capacity: 2}, {name: Ana, skills: [weld]}]
machines: [{name: oven, batchCapacity: 2}]
jobs:
  - name: gate
    due: 10
    deadline: 14
    labels: {customer: Northside, start: soon}
    operations:
      - {name: weld, durations: {bay 10: 4}, needs: [{skill: weld}, {resource: mould}]}
      - {name: bake, durations: {oven: 5}}
  - name: frame
    due: 12
    labels: {customer: Eastgate}
    operations:
      - {name: weld, durations: {bay 2: 3}, setup: 1, needs: [{skill: weld}, {resource: crew, during: setup}]}
      - {name: bake, durations: {oven: 5}}
      - {name: plate, modes: [{duration: 2}]}
`, 0, 8, 4, 8, 13)
}

// replannedPlan is made on Tuesday at 07:00. Hub was reported done, and axle is assumed to run until 10:00.
// A new order then takes the lathe, and cap moves from 10:00 to 12:00.
func replannedPlan(t testing.TB) Plan {
	t.Helper()
	p := compileYAML(t, `
clock: {start: "2027-03-01T06:00", unit: hour}
shifts: [{days: [Mon-Fri], start: "06:00", end: "14:00"}]
jobs:
  - {name: hub, operations: [{name: turn, durations: {lathe: 6}, actual: {machine: lathe, start: 0, end: 6}}]}
  - {name: axle, operations: [{name: turn, durations: {lathe: 6}}]}
  - {name: rush, operations: [{name: turn, durations: {lathe: 2}}]}
  - {name: cap, due: "2027-03-02", operations: [{name: turn, durations: {lathe: 3}}]}
`, compile.Options{Replan: &compile.Replan{Now: v1alpha1.Instant{Number: 25}, Rows: []v1alpha1.ScheduledOperation{
		{Job: "hub", Operation: "turn", Machine: "lathe", Start: 0, End: 6}, {Job: "axle", Operation: "turn", Machine: "lathe", Start: 6, End: 28},
		{Job: "cap", Operation: "turn", Machine: "lathe", Start: 28, End: 31},
	}}})
	plan := inOrder(t, p)
	plan.Status = &v1alpha1.ScheduleProblemStatus{Warnings: []string{"the lathe is due for a service"}}
	return plan
}

// The clocks go back during b, which so ends at an earlier time of day than it starts.
const autumnShop = `
clock: {start: "2027-10-31T02:00:00+02:00", unit: minute, timeZone: Europe/Berlin}
jobs: [{name: A, operations: [{name: a, durations: {m: 45}}, {name: b, durations: {m: 30}}, {name: c, durations: {m: 60}}]}]
`

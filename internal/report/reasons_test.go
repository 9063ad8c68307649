package report

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
	"github.com/jobshop-operator/jobshop/internal/shop/shoptest"
)

// In each shop the last job is late.
func TestReasonsAreChecked(t *testing.T) {
	const ahead = "{name: other, operations: [{durations: {saw: 10}}]}, "
	for _, test := range []struct {
		name, instance string
		starts         []float64
		want           string
	}{
		{
			"a queue that decides", `jobs: [` + ahead + `{name: a, due: 12, operations: [{durations: {saw: 5}}]}]`, []float64{0, 10},
			"10 queue on saw behind other (without it: on time); alone it would be on time, ending at 5",
		},
		{
			"a queue before a machine that is down anyway",
			`{machines: [{name: gauge, availableFrom: 40}], jobs: [` + ahead + `{name: a, due: 30, operations: [{durations: {saw: 5}}, {durations: {gauge: 5}}]}]}`,
			[]float64{0, 10, 40}, "late by 15 even alone; 25 downtime on gauge (without it: on time)",
		},
		{
			"a queue before a night shift",
			`{clock: {start: "2027-03-01T00:00", unit: hour}, machines: [{name: kiln, shifts: [{start: "20:00", end: "24:00"}]}], jobs: [` + ahead +
				`{name: a, due: 21, operations: [{durations: {saw: 1}}, {durations: {kiln: 3}}]}]}`,
			[]float64{0, 10, 20}, "late by 2 h even alone; 9 h off shift on kiln (without it: on time)",
		},
		{
			"a queue before a longer one",
			`jobs: [` + ahead + `{name: slab, operations: [{durations: {mill: 40}}]}, {name: a, due: 30, operations: [{durations: {saw: 5}}, {durations: {mill: 5}}]}]`,
			[]float64{0, 0, 10, 40}, "25 queue on mill behind slab (without it: on time); alone it would be on time, ending at 10",
		},
		{
			"a queue before a pin", `jobs: [` + ahead + `{name: a, due: 30, operations: [{durations: {saw: 5}}, {durations: {mill: 5}, pinned: {start: 40}}]}]`,
			[]float64{0, 10, 40}, "late by 15 even alone; 25 wait for a pinned start (without it: on time)",
		},
		{
			"a queue of the part that is not the last",
			`jobs: [` + ahead + `{name: leg, operations: [{durations: {saw: 5}}]}, {name: top, operations: [{durations: {mill: 40}}]}, ` +
				`{name: a, due: 30, after: [leg, top], operations: [{durations: {bench: 5}}]}]`,
			[]float64{0, 10, 0, 40}, "late by 15 even alone with its parts; it follows its part top, which ends at 40",
		},
		{
			"two queues that add up",
			`jobs: [` + ahead + `{name: slab, operations: [{durations: {mill: 20}}]}, {name: a, due: 12, operations: [{durations: {saw: 5}}, {durations: {mill: 5}}]}]`,
			[]float64{0, 0, 10, 20},
			"10 queue on saw behind other (without it and any wait for mill: on time); alone it would be on time, ending at 10",
		},
		{
			"a slow machine", `{machines: [{name: old}], jobs: [` + ahead + `{name: a, due: 6, operations: [{durations: {old: 9, saw: 3}}]}]}`, []float64{0, 0},
			"operation O1 takes 9 on old, against 3 on saw, which other holds (the faster way: on time); alone it would be on time, ending at 3",
		},
		{
			"a late release", `jobs: [{name: a, release: 9, due: 5, operations: [{durations: {saw: 1}}]}]`, []float64{9},
			"late by 5 even alone: it is released only at 9",
		},
		{
			"the first changeover",
			`{machines: [{name: saw, initialFamily: x, setups: [{from: x, to: z, duration: 9}]}], jobs: [{name: a, due: 5, operations: [{family: z, durations: {saw: 1}}]}]}`,
			[]float64{9}, "late by 5 even alone; 9 setup on saw (without it: on time)",
		},
		{
			"idle time that the plan leaves", `jobs: [{name: other, release: 6, operations: [{durations: {saw: 4}}]}, {name: a, due: 12, operations: [{durations: {saw: 5}}]}]`,
			[]float64{6, 10}, "there is idle time for it earlier, with no other order moved (taking it: on time); alone it would be on time, ending at 5",
		},
		{
			"a queue that hides a longer one",
			`jobs: [{name: slab, operations: [{durations: {mill: 12}}]}, {name: other, release: 9, operations: [{durations: {saw: 1}}]}, ` +
				`{name: a, due: 9, operations: [{durations: {saw: 2}}, {durations: {mill: 5}}]}]`,
			[]float64{0, 9, 10, 12}, "mill is not free for it earlier (without it: on time); alone it would be on time, ending at 7",
		},
		{
			"a link to another order's step",
			`jobs: [{name: legs, operations: [{name: weld, durations: {bay: 8}}, {durations: {booth: 9}}]}, ` +
				`{name: a, due: 9, operations: [{durations: {line: 5}, after: [{job: legs, operation: weld}]}]}]`,
			[]float64{0, 8, 8}, "late by 4 even alone with its parts; it follows operation weld of legs, which ends at 8",
		},
		{
			"a tool",
			`{resources: [{name: jig, kind: tool}], jobs: [{name: other, operations: [{durations: {mill: 7}, needs: [{resource: jig}]}]}, ` +
				`{name: a, due: 9, operations: [{durations: {saw: 5}, needs: [{resource: jig}]}]}]}`,
			[]float64{0, 7}, "waited 7 for jig behind other (without it: on time); alone it would be on time, ending at 5",
		},
		{
			"a worker who is away",
			`{resources: [{name: Bo, downtime: [{start: 2, end: 8}]}], jobs: [{name: a, due: 9, operations: [{durations: {saw: 5}, needs: [{resource: Bo}]}]}]}`,
			[]float64{0}, "late by 2 even alone; 6 with Bo away or off shift (without it: on time)",
		},
		{
			"a maximum wait", `jobs: [` + ahead + `{name: a, due: 9, operations: [{durations: {vat: 2}, maxLag: 1}, {durations: {saw: 5}}]}]`, []float64{0, 7, 10},
			"7 held back by a maximum wait, for a later turn with saw behind other, plus 1 queue on saw behind other (without it: on time); " +
				"alone it would be on time, ending at 7",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			e, err := Explain(planStartingAt(t, test.instance, test.starts...), "a")
			if err != nil {
				t.Fatal(err)
			}
			if got := e.Orders[0].Reason; got != test.want {
				t.Errorf("got  %s\nwant %s", got, test.want)
			}
		})
	}
}

func TestExplainNamesPeopleBatchesAndDeadlines(t *testing.T) {
	plan := staffedPlan(t)
	wantText(t, render(t, explaining("gate", "frame"), plan),
		"waited 4 for oven to fill with frame (without it: on time)", "It meets its hard deadline, 14, with 1 to spare.",
		"waited 4 for Ana (weld) behind gate (hard deadline) (without it and any wait for oven: on time)",
		"work on bay 2 with Ana, crew (with 1 setting up)", "work on oven in a batch of 2", "13 2 frame plate work")
	e, err := Explain(plan, "frame")
	if err != nil {
		t.Fatal(err)
	}
	encoded, err := json.Marshal(e)
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, string(encoded), `"labels":{"customer":"Eastgate"}`, `"alone":{"lowerBound":11,"end":11}`,
		`"findings":[{"waits":[{"cause":"worker","resource":"Ana"},{"cause":"queue","machine":"oven"}],"end":11}]`, `{"cause":"worker","resource":"Ana","behind":"gate","time":4}`)
}

func TestEveryLateOrderHasAReasonPastTheAllowance(t *testing.T) {
	instance := "jobs:\n"
	for job := range alwaysThorough + 2 {
		instance += fmt.Sprintf("- {name: j%d, due: 1, operations: [{durations: {saw: 1}}]}\n", job)
	}
	for allowance, want := range map[int]string{10: "1 queue on saw behind j0 (without it: on time)", 0: "its longest wait: 1 queue on saw behind j0"} {
		v := newView(planOf(t, instance))
		v.allowance = allowance
		if got := v.allReasons()[1][0]; got != want {
			t.Errorf("the least late order has %q, want %q", got, want)
		}
		wantText(t, v.explainOrder(1, alwaysThorough, true).Reason, "(without it: on time)")
	}
}

func TestEveryWriterTakesEveryRule(t *testing.T) {
	for seed := range uint64(60) {
		p, s := shoptest.Solved(seed, shoptest.Shape{Jobs: 1 + int(seed%5), Machines: 1 + int(seed%3), Ops: 4 + int(seed%9), Features: shoptest.Everything})
		plan := Plan{Problem: p, Schedule: s, Objectives: []objective.Objective{objective.Objective(seed) % objective.Count}}
		for _, write := range []func(io.Writer, Plan) error{WriteSummary, explaining(), explaining(p.Jobs[0].Name), WriteSVG} {
			if text := render(t, write, plan); strings.Contains(text, "%!") || strings.Contains(text, "NaN") || strings.Contains(text, "  (without") {
				t.Fatalf("seed %d:\n%s", seed, text)
			}
		}
		if seed%6 == 0 {
			render(t, WritePage, plan)
			openWorkbook(t, WriteWorkbook, plan)
		}
	}
}

func TestARunningOperationIsLateForItsBrokenMachine(t *testing.T) {
	plan := inOrder(t, compileYAML(t, `{machines: [{name: m, downtime: [{start: 5, end: 50}]}], jobs: [{name: a, due: 30, operations: [{durations: {m: 20}}]}]}`,
		compile.Options{Replan: &compile.Replan{Now: v1alpha1.Instant{Number: 10}, Rows: []v1alpha1.ScheduledOperation{{Job: "a", Operation: "O1", Machine: "m", End: 20}}}}))
	wantText(t, render(t, explaining("a"), plan), "late by 35 even alone from now on 45 downtime on m (without it: on time)",
		"operation O1 has started, and ends 45 later than in the earlier plan")
}

func TestAResultThatIsReadBackKeepsChangeoversOutOfThePast(t *testing.T) {
	const instance = `{machines: [{name: m, initialFamily: red, setups: [{from: red, to: blue, duration: 6}]}], jobs: [{name: a, operations: [{family: blue, durations: {m: 1}}]}]}`
	for start, want := range map[float64]string{16: "10 6 a O1 setup on m 16 1", 12: "0 10 a O1 before the replanning 10 2 a O1 setup on m 12 1"} {
		p := compileYAML(t, instance, compile.Options{Replan: &compile.Replan{Now: v1alpha1.Instant{Number: 10}, OnTrust: true}})
		wantText(t, render(t, explaining("a"), startingAt(t, p, start)), want)
	}
}

package report

import (
	"encoding/json"
	"io"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode"

	"github.com/jobshop-operator/jobshop/api/v1alpha1"
	"github.com/jobshop-operator/jobshop/internal/compile"
	"github.com/jobshop-operator/jobshop/internal/report/analysis"
	"github.com/jobshop-operator/jobshop/internal/shop"
	"github.com/jobshop-operator/jobshop/internal/shop/calendar"
	"github.com/jobshop-operator/jobshop/internal/shop/objective"
)

// wantText takes every run of white space for one space.
func wantText(t testing.TB, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func TestSummary(t *testing.T) {
	wantText(t, render(t, WriteSummary, planOf(t, smallShop)),
		"week-12: 2 orders, 4 operations, 2 machines", "Makespan 19", "Late orders 1 of 2 worst: rush, by 6.5", "Bottleneck mill", "rush face mill 13 19")
	wantText(t, render(t, WriteSummary, planOf(t, springShop)), "Makespan 4 hours, optimal, ends Sun 2027-03-28 05:00")

	long := render(t, WriteSummary, factoryPlan(t))
	wantText(t, long, "Pareto set POINT MAKESPAN TOTAL WORKLOAD")
	if lines := strings.Count(long, "\n"); lines > 30 {
		t.Errorf("the summary of a factory has %d lines", lines)
	}
}

func TestOnlyTheProvenValueIsCalledOptimal(t *testing.T) {
	plan := planOf(t, smallShop)
	plan.Objectives = []objective.Objective{objective.WeightedTardiness}
	for proven, want := range map[float64]bool{6.5: true, 3: false} {
		plan.Status = &v1alpha1.ScheduleProblemStatus{Optimal: true, LowerBound: new(10.0), Objectives: &v1alpha1.ObjectiveValues{WeightedTardiness: &proven}}
		if text := render(t, WriteSummary, plan); strings.Contains(text, "optimal") != want {
			t.Errorf("with a proof for %v:\n%s", proven, text)
		}
	}
}

func TestExplain(t *testing.T) {
	plan := planOf(t, smallShop)
	plan.Status = &v1alpha1.ScheduleProblemStatus{LowerBound: new(9.5)}
	e, err := Explain(plan)
	if err != nil {
		t.Fatal(err)
	}
	wantOrder := []Share{
		{analysis.Queue, "mill", "", "frame", 5, ""}, {analysis.Queue, "saw", "", "frame", 3, ""}, {analysis.Work, "mill", "", "", 3, ""}, {analysis.Downtime, "mill", "", "", 3, ""},
		{analysis.Work, "saw", "", "", 2, ""}, {analysis.Setup, "mill", "", "", 2, ""}, {analysis.Release, "", "", "", 1, ""},
	}
	if len(e.Orders) != 1 || !reflect.DeepEqual(e.Orders[0].Details, wantOrder) {
		t.Errorf("orders: %+v", e.Orders)
	}
	encoded, err := json.Marshal(e)
	if err != nil {
		t.Fatal(err)
	}
	wantText(t, string(encoded),
		`{"formatVersion":1,"makespan":{"value":19,"lowerBound":9.5,"gap":1,"optimal":false,"bottleneck":{"machine":"mill","criticalTime":11,"busy":0.6875},`,
		`"causes":[{"cause":"work","time":7},{"cause":"queue","time":6},{"cause":"downtime","time":3},{"cause":"setup","time":2},{"cause":"lag","time":1}]`,
		`{"job":"rush","due":12.5,"end":19,"tardiness":6.5,`,
		`{"cause":"work","machine":"mill","time":3,"job":"rush","operation":"face","start":13,"end":19,"downtime":3}`)

	wantText(t, render(t, explaining(), plan), "100% above the lower bound of 9.5", "The bottleneck is mill", "total 19",
		"rush 6.5 5 queue on mill behind frame, plus 2 setup (without it: on time) alone it would be on time, ending at 6")
	wantText(t, render(t, explaining("rush", "frame"), plan), "rush is late by 6.5", "queue 8 42.1% on mill 5 behind frame on saw 3 behind frame",
		"13 6 rush face work on mill (with 3 downtime)", "frame is on time")
	wantText(t, render(t, explaining(), planOf(t, springShop)), "No schedule is shorter", "late by 1 h even alone")

	if _, err := Explain(plan, "Rush"); err == nil || !strings.Contains(err.Error(), `no job is named "Rush"`) {
		t.Errorf("an unknown job gives %v", err)
	}
}

func TestAnAssemblyIsExplainedThroughItsLastPart(t *testing.T) {
	plan := planOf(t, smallShop+"  - {name: cart, due: 19, after: [frame, rush], operations: [{name: fit, durations: {bench: 1}}]}")
	wantText(t, render(t, explaining("cart"), plan), "3 downtime on mill (without it: on time)", "its part rush, which ends at 19 and whose waits count", "total 20")
}

// The rows break the present lag, setup and downtime, as work that ran under earlier rules may.
func TestExplainAfterReplanning(t *testing.T) {
	for now, want := range map[float64]string{2: "2 2 rush cut queue on saw behind frame", 12: "total 19", 15: "total 18", 30: "total 18"} {
		plan := inOrder(t, compileYAML(t, smallShop, compile.Options{Replan: &compile.Replan{Now: v1alpha1.Instant{Number: now}, Rows: []v1alpha1.ScheduledOperation{
			{Job: "frame", Operation: "cut", Machine: "saw", Start: 0, End: 4}, {Job: "frame", Operation: "face", Machine: "mill", Start: 4, End: 11},
			{Job: "rush", Operation: "cut", Machine: "saw", Start: 4, End: 6}, {Job: "rush", Operation: "face", Machine: "mill", Start: 12, End: 15},
		}}}))
		text := render(t, explaining("rush", "frame"), plan) + render(t, explaining(), plan)
		wantText(t, text, "before the replanning", want)
		if strings.Contains(text, " -1") || strings.Contains(text, "slack") {
			t.Errorf("now %v:\n%s", now, text)
		}
	}
}

func TestNamesCannotSteerTheTerminal(t *testing.T) {
	plan := hostilePlan(t)
	for _, write := range []func(io.Writer, Plan) error{WriteSummary, explaining(), explaining(hostileNames...)} {
		text := render(t, write, plan)
		wantText(t, text, `\x1b[2Jwipe\r\n\u202e`)
		if strings.ContainsFunc(text, func(r rune) bool { return r != '\n' && !unicode.IsGraphic(r) }) {
			t.Errorf("a control character in %q", text)
		}
	}
}

func TestShorten(t *testing.T) {
	for name, want := range map[string]string{"short": "short", "customer-order-0017": "custo…r-0017", "旋盤旋盤旋盤旋盤A01": "旋盤旋…盤A01"} {
		if got := shorten(name, 12); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNumbersHaveAtMostSixDecimals(t *testing.T) {
	for value, want := range map[float64]string{70 + 49.0/60: "70.816667", 1200: "1200", 0.000001: "0.000001", 9.99999999: "10"} {
		if got := number(value); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestDuration(t *testing.T) {
	for _, test := range []struct {
		unit  time.Duration
		ticks shop.Time
		want  string
	}{{time.Minute, 30_105, "50 h 10 min 30 s"}, {time.Hour, 15, "1 h 30 min"}, {time.Second, 5, "0.5 s"}, {day, 25, "2.5 d"}, {time.Minute, 0, "0"}} {
		w := wording{problem: &shop.Problem{Scale: 10, Clock: &calendar.Clock{Unit: test.unit}}}
		if got := w.duration(test.ticks); got != test.want {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestSummaryShowsPeopleBatchesAndLabels(t *testing.T) {
	wantText(t, render(t, WriteSummary, staffedPlan(t)), "3 machines, 3 workers, 1 tool", "ORDER CUSTOMER START DUE ENDS LATE BY gate Northside soon 10 13 3",
		"frame weld bay 2 4 8 Ana, crew Eastgate", "gate bake oven 8 13 1 Northside", "frame plate 13 15 Eastgate")
}

func TestSummaryOfAReplanning(t *testing.T) {
	wantText(t, render(t, WriteSummary, replannedPlan(t)),
		"Replanned at Tue 2027-03-02 07:00", "Already started 2 1 assumed running, 1 reported done", "Moved operations 1",
		"cap turn lathe at Tue 2027-03-02 10:00 lathe at Tue 2027-03-02 12:00", "Tue 2027-03-02 12:00 new",
		"cap Tue 2027-03-02 Wed 2027-03-03 07:00 7 h")
}

func TestADueDateIsShownAsWritten(t *testing.T) {
	for due, want := range map[string]string{"2027-03-28": "due on Sun 2027-03-28,", "2027-03-29T00:00": "due at Mon 2027-03-29 00:00,", "2027-10-31": "due on Sun 2027-10-31,"} {
		wantText(t, render(t, explaining("loaf"), planOf(t, strings.Replace(springShop, "due: 3", `due: "`+due+`"`, 1))), want)
	}
}

func TestTheRepeatedHourIsMarked(t *testing.T) {
	wantText(t, render(t, WriteSummary, planOf(t, autumnShop)), "02:45 CEST Sun 2027-10-31 02:15 CET", "02:15 CET Sun 2027-10-31 03:15")
	if text := render(t, WriteSummary, planOf(t, springShop)); strings.Contains(text, "CE") {
		t.Errorf("no hour repeats in spring:\n%s", text)
	}
}

func TestTheFirstObjectiveHasItsBound(t *testing.T) {
	for o, want := range map[objective.Objective]string{
		objective.WeightedTardiness: "Lower bound 0.5 on weighted tardiness",
		objective.MaxTardiness:      "tardiness 6.5 Makespan 19 Lower bound 0.5",
		objective.LateJobs:          "Lower bound 0.5 the late",
		objective.WeightedFlowTime:  "Weighted flow time 29",
	} {
		plan := planOf(t, smallShop)
		plan.Objectives, plan.Status = []objective.Objective{o}, &v1alpha1.ScheduleProblemStatus{LowerBound: new(10.0), ObjectiveBound: new(0.5)}
		wantText(t, render(t, WriteSummary, plan), want)
		wantText(t, render(t, explaining(), plan), "its lower bound is 0.5")
	}
}

func TestAdviceNamesTheObjectiveThatWouldHelp(t *testing.T) {
	late, weighted := planOf(t, smallShop), planOf(t, `jobs: [{name: a, operations: [{durations: {m: 1}}]}, {name: b, weight: 9, operations: [{durations: {m: 1}}]}]`)
	wantText(t, render(t, WriteSummary, late), "--objectives weightedTardiness")
	wantText(t, render(t, WriteSummary, weighted), "--objectives weightedFlowTime")
	late.Objectives, weighted.Objectives = []objective.Objective{objective.Makespan, objective.LateJobs}, []objective.Objective{objective.WeightedFlowTime}
	for _, plan := range []Plan{late, weighted, planOf(t, autumnShop)} {
		if advice := Advice(plan); advice != nil {
			t.Errorf("needless advice: %q", advice)
		}
	}
}

func TestNaturalOrder(t *testing.T) {
	want := []string{"lathe", "M01", "M2", "M10", "Mill 1", "mill 2", "Mill 10", "Mill 10 a", "Öfen", "Saw"}
	names := slices.Clone(want)
	slices.Reverse(names)
	var got []string
	for _, i := range naturalOrder(len(names), func(i int32) string { return names[i] }) {
		got = append(got, names[i])
	}
	if !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}

func TestNightsAndWeekendsAreFoldedButNotBreaks(t *testing.T) {
	p := compileYAML(t, `
clock: {start: "2027-03-04T06:00", unit: hour}
shifts: [{days: [Mon-Fri], start: "06:00", end: "12:00"}, {days: [Mon-Fri], start: "13:00", end: "18:00"}]
machines: [{name: oven, shifts: [{start: "00:00", end: "24:00"}]}, {name: saw, downtime: [{start: 0, end: 5}]}]
jobs: [{name: a, operations: [{durations: {saw: 1, oven: 1}}]}]`, compile.Options{})
	if got, want := nightsAndWeekends(p, 100), []shop.Span{{Start: 12, End: 24}, {Start: 36, End: 96}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

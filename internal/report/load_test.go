package report

import (
	"fmt"
	"strings"
	"testing"

	"github.com/jobshop-operator/jobshop/internal/compile"
)

// fullWeekPlan keeps two CNCs full from Monday to the next Monday. A last order, released weeks later, ends the plan.
func fullWeekPlan(t testing.TB) Plan {
	t.Helper()
	instance := `
clock: {start: "2027-03-01T06:00", unit: hour}
shifts: [{days: [Mon-Fri], start: "06:00", end: "14:00"}]
jobs:
  - {name: tag, release: "2027-03-29T06:00", operations: [{durations: {saw: 5}}]}
`
	for job := range 12 {
		instance += fmt.Sprintf("  - {name: j%d, operations: [{durations: {CNC-1: 8, CNC-2: 8}}]}\n", job)
	}
	p := compileYAML(t, instance, compile.Options{})
	choices := make([]int32, len(p.Ops))
	for op := 2; op < len(choices); op += 2 {
		choices[op] = 1
	}
	return Plan{Name: "week-9", Problem: p, Schedule: p.Build(indexes(len(p.Ops)), choices)}
}

func TestTheBottleneckIsWhatIsFullForLongest(t *testing.T) {
	plan := fullWeekPlan(t)
	wantText(t, render(t, WriteSummary, plan), "Bottleneck CNC (2 machines) full for 6 working days from Mon 2027-03-01")
	wantText(t, render(t, explaining(), plan), "It is not on the critical path. The release of tag is the longest part")
	e, err := Explain(plan)
	if err != nil || e.Makespan.Bottleneck.Machine != "CNC-1" || len(e.Makespan.Bottleneck.WorkCentre) != 2 {
		t.Errorf("%+v, %v", e.Makespan.Bottleneck, err)
	}
	wantText(t, sheetText(t, openWorkbook(t, WriteWorkbook, plan), "Load"),
		"Figure|In all|Mon 2027-03-01|Tue 2027-03-02|", "CNC|2 machines|Share|29%|100%|100%|100%|100%|100%|||100%|0%|",
		"CNC|2 machines|Load (hours)|96|16|16|16|16|16|0|0|16|0|", "saw||Capacity (hours)|165|8|")
}

func TestBottlenecks(t *testing.T) {
	welders := func(need string) string {
		job := "{name: %s, operations: [{durations: {%s: 5}, needs: [{" + need + "}]}]}"
		return "{resources: [{name: Bo, skills: [weld]}], jobs: [" + fmt.Sprintf(job+", "+job, "a", "m1", "b", "m2") + "]}"
	}
	for want, plan := range map[string]Plan{
		"Bo busy 100%":                       planStartingAt(t, welders("resource: Bo"), 0, 5),
		"weld (skill of 1 worker) busy 100%": planStartingAt(t, welders("skill: weld"), 0, 5),
		"none nothing is more than half full": planOf(t,
			`jobs: [{name: a, operations: [{durations: {saw: 1}, lag: 90}, {durations: {saw: 1}}]}]`),
	} {
		wantText(t, render(t, WriteSummary, plan), "Bottleneck "+want)
	}
}

func TestWorkCentresAreMachinesThatStandInForEachOther(t *testing.T) {
	plan := planOf(t, `jobs: [{name: a, operations: [
  {durations: {Mill 1: 1, Mill 2: 1}}, {durations: {Mill 1: 1}}, {durations: {Mill 1: 1}}, {durations: {Mill 2: 1, drill: 1}},
  {durations: {drill: 1}}, {durations: {drill: 1}}, {durations: {Okuma: 1, Haas: 1}}, {durations: {saw 1: 1}}, {durations: {saw 2: 1}}]}]`)
	_, names := newView(plan).sortedLoads()
	if got, want := strings.Join(names, "|"), "drill|Haas, Okuma|Mill|saw 1|saw 2"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestADayOfLoadFollowsTheClockChange(t *testing.T) {
	plan := planOf(t, strings.Replace(springShop, "oven: 4", "oven: 30", 1))
	wantText(t, sheetText(t, openWorkbook(t, WriteWorkbook, plan), "Load"), "Load (hours)|30|23|7")
}
